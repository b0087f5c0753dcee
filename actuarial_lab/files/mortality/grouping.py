"""Several tables in the same columns: stacked one on another, or mixed and told apart by year or sex."""

import re
from collections import defaultdict
from itertools import pairwise

from ..numerals import is_numeral
from ..sheet import Sheet
from .ages import counts_up, read_age
from .words import names_age

Groups = list[list[int]]
_MOST_KEY_COLUMNS = 60
# Some tables go through the first year by weeks and months before they start again at age 0.
_UNDER_A_YEAR = re.compile(r"day|week|month|[日週月]", re.I)


def tables_in(sheet: Sheet, column: int, rows: list[int]) -> Groups:
    """The rows of each table in order of age, or nothing if `column` does not hold the ages of tables."""
    ages = {row: age for row in rows if (age := read_age(sheet.rows[row][column].text))}
    start = {row: age.start for row, age in ages.items()}
    distinct = len(set(start.values()))
    if distinct < 3:
        return []

    def all_count_up(groups: Groups) -> bool:
        whole = groups if len(groups) == 1 or len(groups[-1]) > 2 else groups[:-1]
        return all(counts_up([ages[row] for row in group]) for group in whole)

    stacked = [[rows[0]]]
    for before, row in pairwise(rows):
        if start[row] < start[before] and start[row] <= max(start[stacked[-1][0]] + 20, start[before] - 10):
            stacked.append([])
        stacked[-1].append(row)
    if _UNDER_A_YEAR.search(sheet.rows[rows[0]][column].text):
        stacked = [group for group in stacked if len(group) > 15] or stacked
    if all_count_up(stacked) and len(rows) < 1.5 * distinct * len(stacked):
        return stacked
    steps = [start[row] - start[before] for before, row in pairwise(rows[:500])]
    is_orderly = sum(step in (0, 1, -1, 4, 5, -5) for step in steps) > 0.65 * len(steps)
    if not is_orderly and not names_age(sheet.rows[row][column].text for row in range(rows[0])[-3:]):
        return []
    groups = [rows]
    for key in range(min(sheet.width, _MOST_KEY_COLUMNS)):
        if key != column and _may_be_key(sheet, key, rows[:5000], len(rows) / distinct):
            parted = _parted(sheet, groups, key)
            # A column of remarks parts the rows too, but leaves each age as crowded as it was.
            if _repeats(parted, start) < _repeats(groups, start) and min(map(len, parted)) > 4:
                groups = parted
    groups = [sorted(group, key=start.__getitem__) for group in groups]
    return groups if not _repeats(groups, start) and distinct > 4 and all_count_up(groups) else []


def _parted(sheet: Sheet, groups: Groups, key: int) -> Groups:
    parts = defaultdict(list)
    for k, group in enumerate(groups):
        for row in group:
            parts[k, sheet.rows[row][key].text].append(row)
    return list(parts.values())


def _repeats(groups: Groups, start: dict[int, int]) -> int:
    return sum(len(group) - len({start[row] for row in group}) for group in groups)


def _may_be_key(sheet: Sheet, column: int, rows: list[int], tables: float) -> bool:
    texts = {sheet.rows[row][column].text for row in rows}
    return len(texts) <= 2 * tables and all(map(_is_name, texts))


def _is_name(text: str) -> bool:
    return text.removesuffix(".0").removesuffix(",0").isdecimal() or bool(text and not is_numeral(text))


def keys_of(sheet: Sheet, groups: Groups) -> list[tuple[str, ...]]:
    """For each table, the texts that all its rows repeat, or that stand in its first row alone."""
    columns = []
    for column in range(sheet.width):
        found = []
        for rows in groups:
            first = sheet.rows[rows[0]][column].text
            if not _is_name(first) or any(sheet.rows[row][column].text not in (first, "") for row in rows):
                break
            found.append(first)
        else:
            if len(set(found)) > 1 or not found[0].isdecimal() or len(found[0]) == 4:
                columns.append(found)
    short = [found for found in columns if max(map(len, found)) <= 30]
    if len(set(zip(*short, strict=True))) == len(groups) or len(groups) == 1:
        columns = short  # the rest are remarks
    return [tuple(found[k] for found in columns) for k in range(len(groups))]
