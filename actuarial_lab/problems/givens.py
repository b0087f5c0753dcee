"""The numbers that a problem is given, and the ranges in which they make sense."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from functools import cached_property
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
    """These numbers leave the problem without a solution; the message says why in a sentence."""


@dataclass(frozen=True)
class Given:
    """A datum with its label. With `low`, `high` and `step`, or with `choices`, it gets a slider and varies.

    `unit="%"` marks a fraction that is shown as a percentage; above both `most` and its range, it is taken for
    5 typed in place of 0.05. `whole` marks a count. `draw` narrows the range from which variants are drawn, or keeps
    the value in all of them if it is False. `text` shows the value in words of your own, such as a month's name.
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
        elif self.low is None or self.high is None or self.step is None or self.step <= 0:
            raise ValueError(f"{self.label}: a range needs low, high and a positive step")
        elif not self.low <= self.value <= self.high:
            raise ValueError(f"{self.label}: {self.value} is outside its range, {self.low} to {self.high}")
        elif (self.high - self.low) / self.step >= _MAX_POSITIONS:
            raise ValueError(f"{self.label}: a slider has at most {_MAX_POSITIONS} positions; widen the step")

    @cached_property
    def _grid(self) -> tuple[Any, ...]:
        """The round values of the range; empty for a given that cannot move."""
        if self.step is None:
            return tuple(self.choices)
        low, high, step = (Decimal(str(bound)) for bound in (self.low, self.high, self.step))
        kind = int if self.whole or (isinstance(self.low, int) and isinstance(self.step, int)) else float
        return tuple(kind(low + k * step) for k in range(int((high - low) / step) + 1))


@dataclass(frozen=True)
class Derived:
    """A datum that follows from the others, such as the last of several probabilities. It has no slider."""

    label: str
    rule: Callable[[Values], Any]
    unit: str = ""
    _: KW_ONLY
    text: Callable[[Any], str] | None = None


def shown(given: Given | Derived, value: Any) -> str:
    return given.text(value) if given.text else show(value, given.unit, digits=10)


def positions(given: Given, value: Any) -> list[Any]:
    """The stops of a slider that starts at `value`; none for a given that cannot move."""
    if not given._grid or value in given._grid:
        return list(given._grid)
    return sorted([*given._grid, value])


def drawn(given: Given, key: str) -> Any:
    """A round value picked by a hash of `key`, so that no machine or library release draws another."""
    pool = given._grid if given.draw else ()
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
    sensible = given._grid or (given.value,)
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
