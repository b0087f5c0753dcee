"""Dates for statements whose times are counted in months."""

from datetime import date, timedelta

# Not the calendar module's names, which follow the machine's locale.
_MONTHS = "January February March April May June July August September October November December"


def _start(year: int, months: float) -> date:
    years, month = divmod(round(months), 12)
    return date(year + years, month + 1, 1)


def _in_words(day: date) -> str:
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"


def first_day(year: int, months: float) -> str:
    """The day that is `months` months after 1 January of `year`."""
    return _in_words(_start(year, months))


def last_day(year: int, months: float) -> str:
    """The day on which `months` months from 1 January of `year` run out."""
    return _in_words(_start(year, months) - timedelta(days=1))


def months_between(year: int, start: float, end: float) -> str:
    """The calculation that counts the months between two first days, from their years and the months' numbers."""
    earlier, later = _start(year, start), _start(year, end)
    return f"12*({later.year} - {earlier.year}) + {later.month} - {earlier.month}"


def days_between(year: int, start: float, end: float) -> int:
    """The days between two times in months from 1 January of `year`. A half month stands for the 15th."""
    earlier, later = (_start(year, time // 1).replace(day=15 if time % 1 else 1) for time in (start, end))
    return (later - earlier).days
