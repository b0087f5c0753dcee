"""Dates in hand-ins: when a form was sent, and answers that a spreadsheet mistook for dates."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone

from ..files.grid import Cell

_MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "січ лют бер кві тра чер лип сер вер жов лис гру",
        "янв фев мар апр май июн июл авг сен окт ноя дек",
    )
    for number, name in enumerate(names.split(), 1)
}
_MONTH = rf"({'|'.join(_MONTHS)})[^\W\d]{{0,6}}\.?"
_DAY_AND_MONTH = re.compile(rf"(\d\d?)[-. ]{_MONTH}(?:[-. ]\d{{2,4}})?")
_MONTH_AND_YEAR = re.compile(rf"{_MONTH}[-. ](\d\d)")
# Only with a year of this century, since 1/2/4 and 1200-10-5 may be honest arithmetic.
_YEAR_FIRST = re.compile(r"(20\d\d)[-/.](\d\d)[-/.](\d\d)(?:[ t]00:00(?::00)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)[/.](\d\d?)[/.](20[2-9]\d)(?: 0?0:00(?::00)?)?")
_MOMENT = re.compile(
    r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4}),?[ T]+(\d\d?):(\d\d)(?::(\d\d))?"
    r"\s*([AP]M)?\s*(?:(?:GMT|UTC)?([-+]\d\d?):?(\d\d)?)?",
    re.I,
)


def typed_before_date(cell: Cell) -> list[str] | None:
    """What may have been typed in a cell that now holds a date; None if it holds no date."""
    text = cell.text.lower()
    if isinstance(cell.value, datetime):
        year, month, day = cell.value.year, cell.value.month, cell.value.day
    elif cell.kind == "date":
        return []
    elif found := _YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, found.groups())
    elif found := _YEAR_LAST.fullmatch(text):
        day, month, year = map(int, found.groups())
    elif found := _DAY_AND_MONTH.fullmatch(text):
        day, month, year = int(found[1]), _MONTHS[found[2]], None
    elif found := _MONTH_AND_YEAR.fullmatch(text):
        day, month, year = None, _MONTHS[found[1]], int(found[2])
    else:
        return None
    guesses = [f"{month}/{day}", f"{day}/{month}", f"{day}.{month}", f"{day}.{month:02}"] if day else []
    if year is not None and day in (1, None):  # 5/32 becomes 1 May 1932, and 12.46 becomes 1 December 1946
        guesses += [f"{month}/{year % 100}", f"{month}.{year % 100:02}", f"{month}.{year}"]
    return guesses


def moments(texts: Sequence[str]) -> list[datetime | None]:
    """The times in a column. Where nothing shows whether 3/4 is in March or April, they stay unknown."""
    found = [_MOMENT.match(text) for text in texts]
    slashed = [match for match in found if match and match[2] == "/" and len(match[1]) < 4]
    month_first = any(int(match[3]) > 12 for match in slashed)
    if not month_first and slashed and not any(int(match[1]) > 12 for match in slashed):
        return [None] * len(texts)
    return [_moment(match, month_first) if match else None for match in found]


def _moment(match: re.Match[str], month_first: bool) -> datetime | None:
    first, second, third, hour, minute = (int(match[group]) for group in (1, 3, 4, 5, 6))
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        year = third if third > 99 else 2000 + third
        month, day = (first, second) if month_first else (second, first)
    if match[8]:
        hour = hour % 12 + 12 * (match[8].upper() == "PM")
    try:
        zone = None
        if match[9]:
            zone = timezone(timedelta(hours=int(match[9]), minutes=int(match[9][0] + (match[10] or "0"))))
        return datetime(year, month, day, hour, minute, int(match[7] or 0), tzinfo=zone).astimezone()
    except (ValueError, OverflowError, OSError):
        return None
