"""Cells and sheets: what every kind of file is read into."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

MAX_ROWS = 200_000
MAX_COLUMNS = 2_000
MAX_CELLS = 2_000_000


class Cell(NamedTuple):
    """One cell. `text` is what was typed, less the spaces around it.

    Every cell of a text file is of kind "text". Only a workbook has the other kinds, with a `value`:
    a "number" (text "0.25"), a "percent" (text "25%", value 0.25) and a "date" (text "2026-01-02").
    """

    text: str
    kind: Literal["text", "number", "percent", "date"] = "text"
    value: float | datetime | None = None


EMPTY = Cell("")
Row = tuple[Cell, ...]


@dataclass(frozen=True)
class Sheet:
    """Rows of equal length. Titles and empty rows stay, so `rows[k]` is the user's row k + 1."""

    name: str  # empty for a text file
    rows: tuple[Row, ...]
    separator: str = ""  # " " for aligned columns; empty for a workbook or a single column
    ends_mid_line: bool = False  # a text file with no line end after its last line

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def texts(self, row: int) -> list[str]:
        return [cell.text for cell in self.rows[row]]

    def filled_rows(self) -> list[int]:
        """The positions of the rows that are not empty."""
        return [k for k, row in enumerate(self.rows) if any(cell.text for cell in row)]

    def header_row(self) -> int:
        """The position of the first row that is wide enough to head the table, and so is no title.

        A reader that knows which headings it wants does better to search for them.
        """
        filled = self.filled_rows()[:200]
        counts = [sum(bool(cell.text) for cell in self.rows[k]) for k in filled]
        usual = sorted(counts)[len(counts) // 2]
        for k, count in zip(filled, counts, strict=True):
            if count >= min(max(usual - 1, 2), max(counts)) and count > max(counts) / 2:
                return k
        return filled[0]


def check_size(rows: int, columns: int, cells_before: int = 0) -> None:
    for count, limit, things in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells_before + rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise ValueError(f"the file is too large: it has more than {limit:,} {things}")


def rectangle(rows: list[list[Cell]], cells_before: int = 0) -> tuple[Row, ...]:
    """`rows` at one length, without the empty rows below them and the empty columns to their right."""
    for row in rows:
        while row and not row[-1].text:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    check_size(len(rows), width, cells_before)
    return tuple((*row, *(EMPTY,) * (width - len(row))) for row in rows)
