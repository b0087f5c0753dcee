"""The numbers that a problem is given, and the ranges in which they make sense."""

from __future__ import annotations

import functools
import hashlib
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from numbers import Real
from types import SimpleNamespace
from typing import Any, cast

from .text import show

# The givens as attributes; after solving, the solver's named results too.
Values = SimpleNamespace

_MAX_POSITIONS = 1001
# How far beyond its slider a given may be set. Counts size the solver's arrays, so they get less room.
_ROOM_FOR_COUNTS = 100
_ROOM_FOR_AMOUNTS = 1e9


class NoSolution(ValueError):
    """The error for numbers that leave a problem without a solution.

    Its message says why, in a sentence. A solver of your own may raise it: the explorer then shows the sentence,
    and `variant` draws other numbers.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> try:
    ...     al.problem("mp1.1").with_givens(divisor=50).answers
    ... except al.NoSolution:
    ...     print("Try other numbers.")
    Try other numbers.
    """


@dataclass(frozen=True)
class Given:
    """A number that a problem or an explorer is given, and the range of its slider.

    With `low`, `high` and `step`, or with `choices`, it gets a slider and differs between variants. With neither
    it stays fixed.

    Parameters
    ----------
    value
        The starting value. A percentage is a fraction: 0.05 means 5%.
    label
        What the number is, in a few words.
    low, high, step
        The two ends of the slider and the distance between its stops, in the units of `value`. At most 1,001 stops.
    unit
        Written after it, such as "UAH" or "years". The unit "%" shows 0.05 as 5%.
    whole
        True for a count, which only whole numbers fit.
    most
        For a percentage: `with_givens` refuses a value above both this and `high`, as 5 typed in place of 0.05.
    choices
        The values to choose from, in place of a range.
    draw
        A narrower range (low, high) for variants, or False to keep `value` in all of them.
    text
        A function that puts the value into words of your own, such as the name of a month.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> rate = al.Given(0.05, "Interest rate", 0.01, 0.15, 0.005, "%")
    >>> payments = al.Given(12, "Payments a year", choices=(1, 2, 4, 12))
    """

    value: Any
    label: str
    low: float | None = None
    high: float | None = None
    step: float | None = None
    unit: str = ""
    _: KW_ONLY
    whole: bool = False
    most: float = 1
    choices: Sequence[Any] = ()
    draw: tuple[float, float] | bool = True
    text: Callable[[Any], str] | None = None

    def __post_init__(self) -> None:
        if (self.low, self.high, self.step) == (None, None, None):
            if self.choices and self.value not in self.choices:
                raise ValueError(f"{self.label}: the value {self.value!r} is not among the choices")
        elif self.low is None or self.high is None or self.step is None or isinstance(self.step, str) or self.step <= 0:
            raise ValueError(f"{self.label}: a range needs low, high and a positive step")
        elif not self.low <= self.value <= self.high:
            raise ValueError(f"{self.label}: {self.value} is outside its range, {self.low} to {self.high}")
        elif (self.high - self.low) / self.step >= _MAX_POSITIONS:
            raise ValueError(f"{self.label}: a slider has at most {_MAX_POSITIONS} positions; widen the step")


@dataclass(frozen=True)
class Derived:
    """A number in a problem that follows from the other givens, and so has no slider.

    Parameters
    ----------
    label
        What the number is, in a few words.
    rule
        A function that takes the givens, `g`, and returns the number.
    unit
        Written after it, such as "UAH". The unit "%" shows 0.05 as 5%.
    text
        A function that puts the value into words of your own.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> survives = al.Derived("Probability of surviving", lambda g: 1 - g.q, "%")
    """

    label: str
    rule: Callable[[Values], Any]
    unit: str = ""
    _: KW_ONLY
    text: Callable[[Any], str] | None = None


def _grid(given: Given) -> tuple[Any, ...]:
    """The round values of the range; empty for a given that cannot move."""
    return tuple(given.choices) if given.step is None else _stops(given.low, given.high, given.step, given.whole)


@functools.lru_cache(maxsize=4096, typed=True)  # typed, since 1 to 5 gives whole numbers and 1.0 to 5.0 does not
def _stops(low: float, high: float, step: float, whole: bool) -> tuple[float, ...]:
    kind = int if whole or (isinstance(low, int) and isinstance(step, int)) else float
    start, end, stride = (Decimal(str(bound)) for bound in (low, high, step))
    return tuple(kind(start + k * stride) for k in range(int((end - start) / stride) + 1))


def shown(given: Given | Derived, value: Any) -> str:
    return given.text(value) if given.text else show(value, given.unit, digits=10)


def positions(given: Given, value: Any) -> list[Any]:
    """The stops of a slider that starts at `value`; none for a given that cannot move."""
    grid = _grid(given)
    return list(grid) if not grid or value in grid else sorted([*grid, value])


def drawn(given: Given, key: str) -> Any:
    """A round value picked by a hash of `key`, so that no machine or library release draws another."""
    pool = _grid(given) if given.draw else ()
    if isinstance(given.draw, tuple):
        pool = tuple(value for value in pool if given.draw[0] <= value <= given.draw[1])
    if not pool:
        return given.value
    digest = hashlib.sha256(key.encode("utf-8", "surrogatepass")).digest()
    return pool[int.from_bytes(digest[:8]) % len(pool)]


def accepted(name: str, given: Given, value: Any) -> Any:
    """`value` as the solver takes it. It may lie off the slider, but must be the same kind of thing."""
    who = f"{name} ({given.label})"
    if isinstance(given.value, str):
        if value not in (given.choices or [given.value]):
            raise ValueError(f"{who} must be one of: {', '.join(given.choices or [given.value])}")
        return value
    if isinstance(given.value, tuple):
        if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != len(given.value):
            raise ValueError(f"{who} must be a sequence of {len(given.value)} numbers")
        return tuple(_finite(who, item) for item in value)
    value = _finite(who, value)
    sensible = _grid(given) or (given.value,)
    largest = max(abs(min(sensible)), abs(max(sensible)))
    if given.whole and value != int(value):
        raise ValueError(f"{who} must be a whole number, got {value:g}")
    if value < 0 <= min(sensible):
        raise ValueError(f"{who} cannot be negative, got {value:g}")
    if given.unit == "%" and abs(value) > max(given.most, largest):
        raise ValueError(f"{who} is a fraction: {value:g} would mean {value:.0%}. Write {value / 100:g}")
    limit = max(largest, 1) * (_ROOM_FOR_COUNTS if given.whole else _ROOM_FOR_AMOUNTS)
    if abs(value) > limit:
        raise ValueError(f"{who} is limited to {show(limit)}, got {value:g}")
    return int(value) if given.whole else value


def _finite(who: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not -1e300 < cast(float, value) < 1e300:
        raise ValueError(f"{who} must be a finite number, got {value!r:.40}")
    return value if isinstance(value, int) else float(value)
