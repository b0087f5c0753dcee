"""Signs that a table has lost something: a row at either end, or all that followed a break."""

import re

from ..choices import Choice, ChoiceNeeded, shown
from ..numerals import is_numeral
from . import arithmetic as sums
from . import words
from .ages import read_age
from .rates import Told
from .series import Series

OLD_AGE = 80  # whole tables reach at least this age


def rows_left_out(series: Series) -> list[str]:
    """Rows at either end that look like part of the table, yet lack a readable age or a rate."""
    block, column = series.block, series.column.number - 1
    found = []
    for edge, row in ((block.rows[0], block.rows[0] - 1), (block.rows[-1], block.rows[-1] + 1)):
        if not 0 <= row < len(block.sheet.rows) or row in block.rows:
            continue
        inside, beyond = block.sheet.texts(edge), block.sheet.texts(row)
        is_like = is_numeral(beyond[column]) and sum(map(is_numeral, beyond)) >= sum(map(is_numeral, inside)) - 1
        is_heading = re.fullmatch(r"\d\d?|[12]\d{3}", beyond[column]) and row < edge
        if is_like and not is_heading and read_age(beyond[block.age_column]) is None:
            found.append(f"Row {row + 1} is left out: {shown(beyond[block.age_column], 30)!r} is not an age.")
    if not series.column.texts[0]:
        found.append(f"Age {block.ages[0].start} is left out: {series.column} is empty in row {block.rows[0] + 1}.")
    return found


def refuse_if_cut(series: Series, told: Told) -> None:
    block = series.block
    last = block.ages[-1]
    declared = (words.stated(block.titles, "maxscalevalue") or "").split()
    if told.is_extract or last.is_open:
        return
    if declared and declared[0].isdecimal() and int(declared[0]) > last.start:
        cause = f"it announces ages up to {declared[0]}"
    elif block.sheet.ends_mid_line and _breaks_off(series):
        cause = "its last line breaks off"
    else:
        return
    raise ChoiceNeeded(
        f"The file seems truncated: the table stops at age {last.start}, and {cause}.",
        [Choice("it is meant to stop there", kind="extract")],
    )


def _breaks_off(series: Series) -> bool:
    """Many whole files lack a last line end too, so there must be a second sign."""
    block = series.block
    before, final = block.sheet.texts(block.rows[-2]), block.sheet.texts(len(block.sheet.rows) - 1)
    lines_after = len(block.sheet.rows) - 1 - block.rows[-1]
    if lines_after:
        return lines_after == 1 and final[0].isdecimal() and len(final[0]) < 5
    if block.ages[-1].start < OLD_AGE and block.ages[0].start <= 20 and len(block.rows) > 10:
        return True
    if sum(map(bool, final)) < sum(map(bool, before)) - 1 or not series.column.texts[-1]:
        return series.values[-1] != 1 and series.values[-2] != 0 and series.values[-2] != 1
    rest = slice(series.column.number, None)
    return not any(final[rest]) and (any(before[rest]) and series.values[-1] != 1 or _has_lost_digits(series))


def _has_lost_digits(series: Series) -> bool:
    *earlier, final = series.column.texts[-7:]
    values = sums.known(series.values)
    if len(values) > 2 and sums.falls(values):
        return 0 < values[-1] < 0.11 * values[-2] and values[-2] > max(0.5 * values[-3], 50)
    lengths = set(map(len, earlier))
    is_shorter = len(earlier) > 5 and len(lengths) == 1 and len(final) < min(lengths) - 1
    return values[-1] == 0 < values[-2] or (is_shorter and values[-1] < values[-2])
