"""Paths of capital, for pictures."""

from __future__ import annotations

import math
from collections import namedtuple

import numpy as np

from ..arguments import Floats, number

MOST_POINTS = 2_000_000

# Records, in order of time, of (which paths, their times, their capitals).
History = list[tuple[np.ndarray, Floats, Floats]]


# Not typing.NamedTuple, whose signature would spell out numpy's types under Shift+Tab.
class SurplusPath(namedtuple("SurplusPath", ["times", "capital"])):
    """One path of the capital against time. `plot(*path)` draws it, and a model's `paths` method simulates some.

    Parameters
    ----------
    times
        An array of times, in order. A jump is two points at the same time.
    capital
        An array with the capital at each of those times, in units of money.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> import numpy as np
    >>> path = al.SurplusPath(times=np.array([0, 2, 2, 5]), capital=np.array([1, 3, -1, 2]))
    >>> path.ruin_time
    2.0
    >>> path.until_ruin().capital
    array([ 1,  3, -1])
    """

    __slots__ = ()

    times: Floats
    capital: Floats

    @property
    def ruin_time(self) -> float:
        """When the capital is first negative; infinity if it never is."""
        return float(np.min(self.times[self.capital < 0].astype(float), initial=math.inf))

    def until_ruin(self) -> SurplusPath:
        """The path up to its first negative point."""
        ruined = np.flatnonzero(self.capital < 0)
        end = ruined[0] + 1 if ruined.size else None
        return SurplusPath(self.times[:end], self.capital[:end])


def path_count(count: int, events_each: float) -> int:
    """`count` as a whole number, refused if that many paths would be too much to keep."""
    count = int(number("count", count, at_least=1, at_most=10_000, whole=True))
    if count * events_each > MOST_POINTS:
        raise ValueError(
            f"these paths would hold about {count * events_each:,.0f} jumps; the limit is {MOST_POINTS:,}. "
            "Ask for fewer paths or a shorter horizon."
        )
    return count


def split_paths(history: History) -> list[SurplusPath]:
    """The records of each path, gathered together."""
    which, times, capital = (np.concatenate(column) for column in zip(*history, strict=True))
    order = np.argsort(which, kind="stable")
    rows = np.split(order, np.cumsum(np.bincount(which))[:-1])
    return [SurplusPath(times[row], capital[row]) for row in rows]
