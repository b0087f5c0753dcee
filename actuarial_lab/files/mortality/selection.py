"""Select tables: a column for each year since selection, and then the ultimate rates."""

from dataclasses import dataclass, replace

import numpy as np

from ..choices import Choice, ChoiceNeeded
from . import arithmetic as sums
from . import words
from .ages import widths
from .rates import LAYOUTS, Rates, Told, check_survivors, filled_part, find_unit, read_rates, scaled
from .series import Series

ByAge = dict[int, float]


@dataclass(eq=False)
class SelectSeries:
    durations: list[Series]
    ultimate: Series | None

    @property
    def members(self) -> list[Series]:
        return [*self.durations, *([self.ultimate] if self.ultimate else [])]

    @property
    def titles(self) -> tuple[str, ...]:
        return self.durations[0].titles

    @property
    def labels(self) -> tuple[str, ...]:
        first = self.durations[0]
        return first.labels[:-1] if first.column.headings else first.labels


def find_select(every: list[Series], told: Told) -> list[SelectSeries]:
    """The select tables among one block's columns. Their ultimate rates may lie in another block."""
    block = every[0].block
    if len(every) > 1 and words.names_ultimate(every[0].column.heading):
        every = every[::-1]
    headings = [text for series in every for text in series.column.headings]
    found: list[SelectSeries] = []
    if told.layout or words.names_selection([*headings, *block.age_headings, *block.titles]):
        expected = None
        for series in every:
            heading = series.column.heading
            year = words.duration(heading)
            is_plain = words.role([heading]) in ("q", "survivors") and "[" not in heading
            after_brackets = found and "[" in found[-1].durations[-1].column.heading and is_plain
            if expected is not None and (words.names_ultimate(heading) or after_brackets):
                found[-1].ultimate, expected = series, None
            elif year is not None and year == expected:
                found[-1].durations.append(series)
                expected = year + 1
            elif year in (0, 1) and not words.names_ultimate(heading):
                found.append(SelectSeries([series], None))
                expected = year + 1
            else:
                expected = None
    is_alone = len(every) == 1 and words.names_selection(headings)
    found = [table for table in found if len(table.members) > 1 or is_alone]
    if told.layout and not found:
        rates = [series for series in every if series.is_offered]
        return [SelectSeries(rates[:-1], rates[-1])] if len(rates) > 1 else []
    return found


def read_select(table: SelectSeries, told: Told) -> tuple[Rates, dict[int, list[float]], str]:
    """The ultimate rates, the select rates by issue age, and a sentence on the layout."""
    first, last, period = table.durations[0], table.ultimate, len(table.durations)
    if last is None:
        raise ValueError(
            "the select rates have no ultimate rates beside or below them. Is the file truncated? "
            'If the last column holds them, head it "ultimate"'
        )
    if max(widths(first.block.ages, first.block.rows)) > 1:
        raise ValueError("a select table must have a row for every age")
    of_survivors = told.role == "survivors" or (not told.role and first.role == "survivors")
    role: words.Role = "survivors" if of_survivors else "q"
    last = replace(last, role=role, evidence="by the select table's headings")
    unit = 1 if of_survivors else told.unit or (1 if told.role else find_unit(last))
    rates = read_rates(last, replace(told, role=None) if of_survivors else told)
    columns = [_by_age(series, unit, of_survivors) for series in table.durations]
    ultimate = _by_age(last, unit, of_survivors)
    is_beside = last.block is first.block
    layout, evidence = (told.layout, "as you said") if told.layout else _layout(table, columns, ultimate)
    if layout == "attained age":
        columns = [{age - year: value for age, value in column.items()} for year, column in enumerate(columns)]
    elif (
        not _is_by_own_age(last, columns[-1], ultimate, period)
        if is_beside
        else _is_by_issue_age(columns[-1], ultimate, period)
    ):
        rates.ages = [age + period for age in rates.ages]
        ultimate = {age + period: value for age, value in ultimate.items()}
        evidence += f"; the ultimate column is for age x + {period}"
    if of_survivors:
        following = [*columns[1:], {age - period: value for age, value in ultimate.items()}]
        columns = [
            {age: 1 - after[age] / alive for age, alive in column.items() if age in after and alive}
            for column, after in zip(columns, following, strict=True)
        ]
    select = {}
    for age in columns[0]:
        years = next((year for year, column in enumerate(columns) if age not in column), period)
        if (years == period or age + years > rates.ages[-1]) and age + years >= rates.ages[0]:
            select[age] = [column[age] for column in columns[:years]]
    if not select:
        raise ValueError("no issue age has all its select rates, followed by ultimate ones")
    return rates, select, f"rows are by {layout} ({evidence})"


def _by_age(series: Series, unit: int, of_survivors: bool) -> ByAge:
    block, column = series.block, series.column
    part = filled_part(block, column)
    values = column.values[part]
    if of_survivors:
        check_survivors(column, values, block.rows[part])
    else:
        values = scaled(column, values, block.rows[part], unit)
    return {age.start: float(value) for age, value in zip(block.ages[part], values, strict=True)}


def _layout(table: SelectSeries, columns: list[ByAge], ultimate: ByAge) -> tuple[str, str]:
    block = table.durations[0].block
    headings = [series.column.heading for series in table.members]
    is_beside = table.ultimate is not None and table.ultimate.block is block
    if len(columns) == 1 and not is_beside:
        return "issue age", "one select year"
    ends, starts = [max(column) for column in columns], [min(column) for column in columns]
    if len(columns) > 1 and (set(np.diff(ends)) == {1} or set(np.diff(starts)) == {1}):
        return "attained age", "each column is set one row lower than the one before"
    shifted = ["[x]+1"] if headings[-1].replace(" ", "").rstrip(")}").endswith(f"x+{len(columns)}") else []
    for texts in (headings + shifted, block.age_headings, block.titles):
        if layout := words.layout(texts):
            return layout, "as the file says"
    # Where selection lowers mortality, no select rate should exceed the ultimate one at the same age.
    lag = -1 if is_beside else len(columns) - 1
    is_lowered = not sums.falls(table.durations[0].values) and _exceeds(columns[0], ultimate, 0) < 0.1
    if is_lowered and _exceeds(columns[-1], ultimate, 0) > 0.6 and _exceeds(columns[-1], ultimate, lag) < 0.1:
        return "issue age", "read by attained age, select rates would exceed the ultimate ones"
    raise ChoiceNeeded(
        "This is a select table, and the file does not settle which age its rows stand for.",
        [Choice(meaning, kind=name) for name, meaning in LAYOUTS.items()],
    )


def _exceeds(select: ByAge, ultimate: ByAge, lag: int) -> float:
    """The share of adult rows in which the select rate is clearly above the ultimate rate `lag` rows on."""
    above = [rate > 1.02 * ultimate[age + lag] for age, rate in select.items() if age >= 35 and age + lag in ultimate]
    return float(np.mean(above)) if above else 0.5


def _is_by_own_age(ultimate: Series, last_select: ByAge, rates: ByAge, period: int) -> bool:
    """Beside rows by issue age x, the ultimate column is for age x + period, unless it shows otherwise."""
    heading = ultimate.column.heading.casefold()
    if "+" in heading and "x" in heading:
        return False
    if "".join(filter(str.isalpha, heading)) in ("qx", "lx"):
        return True
    is_rates = ultimate.role == "q"
    if is_rates and _exceeds(last_select, rates, -1) > 0.6 and _exceeds(last_select, rates, period - 1) < 0.1:
        return True
    return len(rates) > len(last_select) + period and not _has_shifted_ages(ultimate, period)


def _is_by_issue_age(last_select: ByAge, rates: ByAge, period: int) -> bool:
    """Ultimate rates in a table of their own are by attained age, unless each just goes on from its select row."""
    return period > 4 and rates.keys() == last_select.keys() and _exceeds(last_select, rates, -1) < 0.1


def _has_shifted_ages(ultimate: Series, period: int) -> bool:
    block = ultimate.block
    return str(block.ages[0].start + period) in block.sheet.texts(block.rows[0])[ultimate.column.number :]
