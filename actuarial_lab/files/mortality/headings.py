"""The rows above a table, sorted into titles and into headings for each column."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..sheet import Sheet

_MOST_HEADING_ROWS = 6
_MOST_TITLES = 40


@dataclass(frozen=True)
class Header:
    titles: tuple[str, ...]
    headings: dict[int, tuple[str, ...]]  # by column, from the top down


def is_numbering(texts: Sequence[str]) -> bool:
    """Printed tables often number their columns in a row of its own: 1, 2, 3 or (1), (2), (3)."""
    numbers = [text.strip("()") for text in texts if text]
    return len(numbers) > 2 and all(text == str(k) for k, text in enumerate(numbers, 1))


def read_header(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> Header:
    """What `rows` say of `columns`, which are those that hold data."""
    titles: list[str] = []
    lines: list[list[str]] = []
    for row in reversed(rows[-_MOST_TITLES:]):
        texts = [text.lstrip("# ") if len(text) > 1 else text for text in sheet.texts(row)]
        texts = [text if text.strip("-–=_") else "" for text in texts]
        filled = [text for text in texts if text]
        if not filled or (is_numbering(texts) and texts[columns[0]]):
            continue
        is_note = filled[0].endswith(":") or (lines and sum(": " in title for title in titles) > 3)
        is_alone = len(filled) == 1 and any(texts[: columns[0] + 1])
        is_prose = lines and any(text[:1] == " " or len(text) > 150 for text in filled)
        if is_note or is_alone or is_prose or len(lines) == _MOST_HEADING_ROWS:
            titles.insert(0, " ".join(filled))
        else:
            lines.insert(0, texts)
    spread: list[dict[int, str]] = []
    edges: set[int] = set()
    for k, line in enumerate(lines):
        is_lowest = k == len(lines) - 1
        spread.append(_by_repeats(line, lines[k + 1 :], columns) or _rightwards(line, edges, is_lowest))
        edges |= {column for column, text in enumerate(line) if text}
    headings = {column: tuple(text for line in spread if (text := line.get(column))) for column in columns}
    return Header(tuple(titles), headings)


def _rightwards(line: list[str], edges: set[int], is_lowest: bool) -> dict[int, str]:
    """A merged cell is saved as its text followed by empty cells, up to the edge of a heading above it."""
    spread, current = {}, ""
    for column, text in enumerate(line):
        current = text or ("" if is_lowest or column in edges else current)
        spread[column] = current
    return spread


def _by_repeats(line: list[str], below: list[list[str]], columns: Sequence[int]) -> dict[int, str] | None:
    """Where the headings below repeat (l, q, l, q), each repeat takes the one text that stands over it."""
    for lower in below:
        names = [lower[column] for column in columns]
        repeated = [column for column, name in zip(columns, names, strict=True) if name and names.count(name) > 1]
        starts = [column for column in repeated if lower[column] == lower[repeated[0]]]
        groups = [range(start, end) for start, end in zip(starts, [*starts[1:], len(line)], strict=False)]
        over = [[line[column] for column in group if line[column]] for group in groups]
        if len(groups) > 1 and all(len(texts) == 1 for texts in over):
            spread = {column: texts[0] for group, texts in zip(groups, over, strict=True) for column in group}
            return dict(enumerate(line)) | spread
    return None
