"""Paths of capital, ruin curves, and the crossing that gives the adjustment coefficient."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..arguments import Floats
from ..ruin.paths import SurplusPath
from .limits import drawn_on
from .picture import Picture

_MOST_LABELS = 6  # in one year of a tree; more would overlap


def surplus_paths(paths: Iterable[SurplusPath], *, xlabel: str = "Time", ylabel: str = "Capital") -> Picture:
    """Survivors in blue; ruined paths in red, each ending in a dot where it first falls below zero."""
    cut = [path.until_ruin() for path in paths]
    ruined = [path for path in cut if path.capital[-1] < 0]
    picture = Picture(xlabel, ylabel).paths([path for path in cut if path.capital[-1] >= 0], "Solvent", "blue")
    picture.paths(ruined, "Ruined", "red").hline(0, colour="black")
    return picture.points([path.times[-1] for path in ruined], [path.capital[-1] for path in ruined], colour="red")


def ruin_curve(
    capitals: Floats,
    ruin: Floats,
    *,
    bound: Floats | None = None,
    log: bool = False,
    xlabel: str = "Initial capital u",
) -> Picture:
    """The probability of ruin against capital, under Lundberg's `bound` if one is given."""
    picture = Picture(xlabel, "Probability of ruin", ylim=(None if log else 0, 1.05), log="y" * log)
    picture.line(capitals, ruin, "Exact", "blue")
    return picture if bound is None else picture.line(capitals, bound, "Lundberg's bound", "grey", dashed=True)


def adjustment_crossing(s: Floats, h: Callable[[Floats], Floats], slope: float, root: float) -> Picture:
    """The curve h(s) = E exp(sY) - 1 overtaking the premium line at `root`."""
    picture = Picture("s", "Height", xlim=(0, s[-1]), ylim=(0, 1.15 * slope * s[-1]))
    s = drawn_on(s)
    picture.line(s, h(s), "Claims: h(s)", "orange").line(s, slope * s, "Premiums: cs/λ", "blue")
    return picture.points(root, slope * root, "Adjustment coefficient", "red")


def capital_tree(
    capital: float, years: int, outcomes: Callable[[float], Sequence[tuple[float, float]]], *, ruin_at_zero: bool
) -> Picture:
    """Every course that the capital can take. `outcomes` lists next year's capitals with their probabilities."""
    states = {capital: 1.0}
    safe, fatal, labels = [], [], []
    for year in range(years):
        following: dict[float, float] = defaultdict(float)
        for start, chance in states.items():
            for end, probability in outcomes(start):
                end = round(end, 9)
                if probability <= 0:
                    continue
                if end < 0 or (ruin_at_zero and end == 0):
                    fatal.append(((year, year + 1), (start, end)))
                else:
                    safe.append(((year, year + 1), (start, end)))
                    following[end] += chance * probability
        states = following
        # No branches leave the last year, so it has room for more.
        if len(states) <= _MOST_LABELS * (2 if year + 1 == years else 1):
            labels += [(year + 1, end, f"{chance:.3f}") for end, chance in _apart(states)]
    xticks = {year: str(year) for year in range(years + 1)}
    picture = Picture("End of year", "Capital", xlim=(-0.1, 1.15 * years), xticks=xticks)
    for branches, label, colour in ((safe, "Solvent, with its probability", "blue"), (fatal, "Ruined", "red")):
        picture.paths(branches, colour=colour)
        picture.points([x[1] for x, _ in branches], [y[1] for _, y in branches], label, colour)
    for x, y, text in labels:
        picture.note(x, y, text, side="right" if x == years else "above")
    return picture.hline(0, colour="black")


def _apart(states: dict[float, float]) -> list[tuple[float, float]]:
    """Capitals too close for a label each share one, with their total probability."""
    capitals = np.sort(list(states))
    groups = np.split(capitals, np.flatnonzero(np.diff(capitals) > 0.1 * capitals.max(initial=0)) + 1)
    return [(group[-1], sum(states[capital] for capital in group)) for group in groups if group.size]
