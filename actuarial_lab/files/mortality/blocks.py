"""Blocks: runs of rows whose ages count up, with the columns of numbers beside them."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...arguments import Floats
from ..choices import shown
from ..numerals import Numerals, is_numeral
from ..sheet import Sheet
from . import words
from .ages import Age, read_age
from .grouping import keys_of, tables_in
from .headings import Header, is_numbering, read_header

MAX_TABLES = 5_000
_YEAR = re.compile(r"(1[89]|2[01])\d\d")


@dataclass(frozen=True, eq=False)
class Column:
    number: int  # counted from 1
    headings: tuple[str, ...]
    values: Floats  # NaN where a cell holds no number
    texts: tuple[str, ...]

    @cached_property
    def role(self) -> words.Role | None:
        return words.role(reversed(self.headings))

    @property
    def heading(self) -> str:
        return self.headings[-1] if self.headings else ""

    def __str__(self) -> str:
        return f"column {self.number}" + (f' "{shown(" / ".join(self.headings), 110)}"' if self.headings else "")


@dataclass(frozen=True, eq=False)
class Block:
    sheet: Sheet
    rows: tuple[int, ...]
    ages: tuple[Age, ...]
    age_column: int
    age_headings: tuple[str, ...]
    columns: tuple[Column, ...]
    keys: tuple[str, ...]  # such as the year and sex that each row repeats
    titles: tuple[str, ...]
    file_titles: tuple[str, ...]  # those at the top of the sheet, which may speak of later blocks too
    is_across: bool = False  # the ages run along a row, and `sheet` is the transposed one

    @cached_property
    def starts(self) -> Floats:
        return np.array([age.start for age in self.ages], dtype=float)


@dataclass
class _Run:
    column: int
    rows: list[int]
    groups: list[list[int]]  # the rows of each table in the run, in order of age


def find_blocks(sheet: Sheet) -> list[Block]:
    numerals = Numerals(sheet)
    filled = [row for row in sheet.filled_rows() if not is_numbering(sheet.texts(row))]
    runs = [run for column in range(sheet.width) for run in _runs(sheet, column, filled)]
    if sum(len(run.groups) for run in runs) > MAX_TABLES:
        raise ValueError(f"the file is too large: a sheet holds more than {MAX_TABLES:,} runs of ages")
    taken = 0  # how many of the filled rows lie in or above earlier tables
    blocks: list[Block] = []
    header = top = Header((), {})
    for beside in _side_by_side(runs):
        first = min(run.rows[0] for run in beside)
        sample = [row for run in beside for row in run.rows[:150]]
        used = [c for c in range(sheet.width) if any(sheet.rows[row][c].text for row in sample)]
        own = read_header(sheet, filled[taken : bisect_left(filled, first)], used)
        taken = bisect_left(filled, max(run.rows[-1] for run in beside)) + 1
        header = _inheriting(own, header)
        top = top if blocks else header
        for run, columns in _with_their_columns(sheet, beside, used, header):
            keys = keys_of(sheet, run.groups)
            for rows, key in zip(run.groups, keys, strict=True):
                found = [_column(sheet, numerals, c, rows, header) for c in columns]
                block = Block(
                    sheet,
                    tuple(rows),
                    tuple(_ages(sheet, run.column, rows)),
                    run.column,
                    header.headings.get(run.column, ()),
                    tuple(column for column in found if np.isfinite(column.values).sum() > 1),
                    key,
                    header.titles,
                    top.titles,
                )
                _add(blocks, block)
    return [block for block in blocks if block.columns]


def _inheriting(own: Header, previous: Header) -> Header:
    """A table stacked under another may have only a label of its own, such as "Women"."""
    texts = tuple(dict.fromkeys(text for texts in own.headings.values() for text in texts))
    if len(texts) > 1 or not previous.headings:
        return own
    lowest = {column: texts[-1:] for column, texts in previous.headings.items()}
    return Header(own.titles + texts, lowest if texts else previous.headings)


def _column(sheet: Sheet, numerals: Numerals, column: int, rows: list[int], header: Header) -> Column:
    texts = tuple(sheet.rows[row][column].text for row in rows)
    values = numerals.column(column, rows, any_scale=True)
    return Column(column + 1, header.headings.get(column, ()), values, texts)


def _ages(sheet: Sheet, column: int, rows: Sequence[int]) -> list[Age]:
    return [age for row in rows if (age := read_age(sheet.rows[row][column].text))]


def _runs(sheet: Sheet, column: int, filled: list[int]) -> Iterator[_Run]:
    """The stretches of one column that hold ages. Headings repeated on a new page do not end a stretch."""
    stretches: list[list[int]] = []
    previous: Age | None = None
    skipped, under_number = 0, False
    for above, row in zip([None, *filled], filled, strict=False):
        text = sheet.rows[row][column].text
        age = read_age(text)
        follows = age and previous and not skipped and 0 < age.start - previous.start <= 10
        if age is None or not (follows or _has_a_number(sheet, row, besides=column)):
            skipped += 1
            if text:
                under_number = age is None and is_numeral(text) and not _YEAR.fullmatch(text)
            continue
        goes_on = previous and (not skipped or (skipped < 7 and 0 < age.start - previous.start <= 15))
        if goes_on and stretches:
            stretches[-1].append(row)
        elif not under_number:
            # A first row whose numbers are spoiled is still the first row, and no heading.
            earlier = None if above is None else read_age(sheet.rows[above][column].text)
            stretches.append([above, row] if above is not None and earlier and earlier.start < age.start else [row])
        else:
            previous = None
            continue
        previous, skipped, under_number = age, 0, False
    for rows in stretches:
        if len(rows) > 2 and (groups := tables_in(sheet, column, rows)):
            yield _Run(column, rows, groups)


def _has_a_number(sheet: Sheet, row: int, besides: int) -> bool:
    return any(is_numeral(cell.text) for column, cell in enumerate(sheet.rows[row]) if column != besides)


def _side_by_side(runs: list[_Run]) -> list[list[_Run]]:
    bands: list[list[_Run]] = []
    for run in sorted(runs, key=lambda run: run.rows[0]):
        if bands and run.rows[0] <= max(other.rows[-1] for other in bands[-1]):
            bands[-1].append(run)
        else:
            bands.append([run])
    return [sorted(band, key=lambda run: run.column) for band in bands]


def _with_their_columns(
    sheet: Sheet, runs: list[_Run], used: list[int], header: Header
) -> list[tuple[_Run, list[int]]]:
    """The runs that are ages and not row numbers, each with the columns up to the next one."""

    def lowest(run: _Run) -> str:
        return (header.headings.get(run.column) or ("",))[-1]

    ages = [run for run in runs if words.names_age([lowest(run)])]
    if not ages:
        longest = max(runs, key=lambda run: len(run.rows))
        ages = [run for run in runs if len(run.rows) > len(longest.rows) / 2 or lowest(run) == lowest(longest)]
        counters = [
            run
            for run in ages
            if words.names_counter(lowest(run)) and sheet.rows[run.rows[0]][run.column].text in ("0", "1")
        ]
        ages = [run for run in ages if run not in counters] or [run for run in ages if not lowest(run)]
        neighbours = [(a, b) for a, b in pairwise(ages) if b.column == a.column + 1 and a.rows == b.rows]
        for left, right in neighbours:
            # Neither is called age. A count from 1 numbers the rows; otherwise they are a band's two ends.
            counts = [age.start for age in _ages(sheet, left.column, left.rows)]
            ages.remove(left if counts == list(range(1, len(counts) + 1)) and left in ages else right)
    free = [column for column in used if column not in {run.column for run in ages}]
    ages = [run for k, run in enumerate(ages) if not k or any(ages[k - 1].column < c < run.column for c in free)]
    if len(ages) > 1 and free and free[-1] < ages[-1].column and free[0] > ages[0].column:
        ages.pop()  # the age again at the right margin
    if len(ages) > 1 and free and free[-1] < ages[-1].column:
        edges = [-1, *(run.column for run in ages)]
    else:
        edges = [-1, *(run.column for run in ages[1:]), sheet.width]
    counting = {run.column for run in runs if words.names_counter(lowest(run)) and lowest(run)}
    return [
        (run, [column for column in free if left < column < right and column not in counting])
        for run, (left, right) in zip(ages, pairwise(edges), strict=False)
    ]


def _add(blocks: list[Block], block: Block) -> None:
    """A printed table may go on in a second set of columns, under the same headings."""
    for k, earlier in enumerate(blocks[-4:], max(len(blocks) - 4, 0)):
        same = [c.headings for c in earlier.columns] == [c.headings for c in block.columns]
        goes_on = 0 < block.ages[0].start - earlier.ages[-1].start <= 5
        if same and goes_on and (earlier.keys, earlier.titles) == (block.keys, block.titles):
            columns = tuple(
                replace(a, values=np.append(a.values, b.values), texts=a.texts + b.texts)
                for a, b in zip(earlier.columns, block.columns, strict=True)
            )
            blocks[k] = replace(
                earlier, rows=earlier.rows + block.rows, ages=earlier.ages + block.ages, columns=columns
            )
            return
    blocks.append(block)
