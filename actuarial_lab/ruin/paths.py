"""Paths of capital, for pictures."""

import math
from typing import NamedTuple

import numpy as np

from ..arguments import Floats, number

MOST_POINTS = 2_000_000


class SurplusPath(NamedTuple):
    """Capital against time, ready for `plot(*path)`. A jump is two points at the same time."""

    times: Floats
    capital: Floats

    @property
    def ruin_time(self) -> float:
        """When the capital is first negative; infinity if it never is."""
        return float(np.min(self.times[self.capital < 0], initial=math.inf))

    def until_ruin(self) -> "SurplusPath":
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


def split_paths(history: list[tuple[np.ndarray, Floats, Floats]]) -> list[SurplusPath]:
    """Paths from records (which paths, their times, their capitals), made in order of time."""
    owners, times, capital = (np.concatenate(column) for column in zip(*history, strict=True))
    order = np.argsort(owners, kind="stable")
    rows = np.split(order, np.cumsum(np.bincount(owners))[:-1])
    return [SurplusPath(times[row], capital[row]) for row in rows]
