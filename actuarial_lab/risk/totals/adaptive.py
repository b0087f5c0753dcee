"""Adaptive refinement: each question about a total gets a window and a grid that answer it accurately.

The windows share their lower end. That of level 0 holds the bulk of the total, and each level is four times as wide
as the one below, so every scale of amounts has its grid. A question starts in the narrowest window, from level 0
up, that holds it. While its error estimate is too large, it moves down a level if it fits there, and otherwise gets
more points.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ...arguments import Floats
from ..laws.engine import HUGE, TINY
from .atoms import Atoms, atoms_of_total, lattice_span
from .transforms import Part, most_points
from .window_cdf import WindowCdf
from .windows import Window, first_window

RELATIVE = 5e-5  # half of what is promised, because errors are only estimated
FLOOR = 1e-10  # probabilities are not resolved below this
_LOWEST_LEVEL, _LEVELS_UP = -40, 120  # 1e-24 and 1e72 times the first window; they only end a hopeless search
_MOST_POINTS = 2**21  # bounds the memory and the wait; each try takes three grids, where a lattice takes one
_KEPT_POINTS = 2**20  # in the grids that are kept for later questions

_FIRST_SIZE = 2048  # sets the speed: 512 and 8192 meet the accuracy too on gamma claims, as the grid is refined

# Detail that is too fine for all three steps escapes the error estimate, so three cases start on a larger grid.
# The sizes are rules of thumb. The errors quoted are against exact series, in tests/risk/test_first_grid.py.
# Discrete claims give small jumps that are not listed. With 2048 points, 3000 claims have an error of 7e-3.
_FIRST_SIZE_FOR_JUMPS = 2**15
# Very many claims give a narrow window far from zero. Without this, 10 million claims have an error of 2e-4.
_POINTS_PER_WIDTH_BELOW, _MOST_FIRST_POINTS = 256, 2**17  # for each window's width that lies below its lower end
# Claims of nearly one size give peaks. With 16 points for each, 40,000 claims have an error of 4e-4.
_POINTS_PER_PEAK = 32

# Rules of thumb for when a lattice is cheap enough to be given a wider window than it needs.
_CHEAP_LATTICE_POINTS = 2**16
_CHEAP_LATTICE_ATOMS = 1000

# From a grid and the arguments asked about: the answers, their errors over what is allowed, and the amounts that a
# window must hold to give them.
Evaluation = Callable[[WindowCdf, Floats], tuple[Floats, Floats, Floats]]


class AdaptiveCdf:
    """The distribution of a sum of parts, at amounts inside its support."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts, self._bulk = parts, first_window(parts)
        self._most_points = 2 ** int(math.log2(min(most_points(parts), _MOST_POINTS)))
        self._atoms_by_level: dict[int, Atoms] = {}
        self._cdfs: dict[tuple[int, int], WindowCdf] = {}
        self._discrete = all(part.claims.is_discrete for part in parts)
        # A cheap lattice starts wide, where its tail is lighter and so its round-off smaller.
        self._start_level = int(
            self._discrete and lattice_span(parts, self._window(1), _CHEAP_LATTICE_POINTS) is not None
        )

    def _window(self, level: int) -> Window:
        return Window(self._bulk.low, self._bulk.width * 4.0**level)

    def _top(self, level: int) -> float:
        return self._bulk.low + self._window(level).width

    @cached_property
    def _first_size(self) -> int:
        size = _FIRST_SIZE_FOR_JUMPS if self._discrete else _FIRST_SIZE
        # With very many claims, the variance that discretisation adds to each must not swamp that of their total.
        while size < min(_POINTS_PER_WIDTH_BELOW * self._bulk.low / self._bulk.width, _MOST_FIRST_POINTS):
            size *= 2
        for part in self._parts:
            if peaks := _peaks_to_resolve(part, self._bulk):
                size = max(size, 2 ** math.ceil(math.log2(_POINTS_PER_PEAK * peaks)))
        return min(size, self._most_points)

    def _cdf(self, level: int, size: int) -> WindowCdf:
        if level not in self._atoms_by_level:
            self._atoms_by_level[level] = atoms_of_total(self._parts, self._window(level))
        cdf = self._cdfs.get((level, size))
        if cdf is None:
            cdf = WindowCdf(self._parts, self._window(level), self._atoms_by_level[level], size)
            if size + sum(kept for _, kept in self._cdfs) > _KEPT_POINTS:
                self._cdfs = {}
            self._cdfs[level, size] = cdf
        return cdf

    def _first_level_where(self, name: str, enough: Callable[[WindowCdf, float], bool]) -> int:
        """The first level whose first grid and top satisfy the condition."""
        for level in range(self._start_level, _LEVELS_UP):
            if enough(self._cdf(level, self._first_size), self._top(level)):
                return level
        raise ValueError(f"{name} lies beyond {self._top(level):.3g}, the limit for this total")

    def _answer(self, name: str, evaluate: Evaluation, asked: Floats, levels: Floats) -> Floats:
        """Refine each question, from its level, until it is answered. A level of -inf marks one that needs no more."""
        answers, levels = np.empty(asked.size), levels.copy()
        while (level := levels.max()) > -math.inf:
            pending, size = np.flatnonzero(levels == level), self._first_size
            while True:
                answers[pending], error_ratio, amounts = evaluate(self._cdf(int(level), size), asked[pending])
                failed = ~(error_ratio <= 1)
                narrower = failed & (amounts < self._top(int(level) - 1)) & (level > _LOWEST_LEVEL)
                levels[pending] = np.where(failed, level - narrower, -math.inf)
                pending, error_ratio = pending[failed & ~narrower], error_ratio[failed & ~narrower]
                if not pending.size:
                    break
                if 2 * size > (limit := self._most_points):
                    raise ValueError(
                        f"cannot find {name}({asked[pending[0]]:.10g}) to a relative accuracy of 1e-4 within "
                        f"the limit of {limit:,} grid points: it is too far in the tail, or at a jump. Round "
                        "the claims to a common unit, or use approximation() or rvs()."
                    )
                # Errors fall at least fourfold with each halving of the step, except at corners.
                # So guess the halvings that are needed; a wrong guess costs only time.
                size = min(size * (2 if error_ratio.max() < 6 else 4 if error_ratio.max() < 40 else 8), limit)
        return answers

    def _levels_holding(self, x: Floats) -> Floats:
        widths = np.maximum((x - self._bulk.low) / self._bulk.width, 1)
        return np.maximum(np.ceil(np.log2(widths) / 2), self._start_level)

    def _tail_is_negligible(self, cdf: WindowCdf, top: float) -> bool:
        """Whether no probability to speak of lies beyond the top."""
        value, error = cdf.cdf(np.array([top]))
        return bool(1 - value[0] + error[0] < FLOOR / 2)

    def _last_level(self, name: str, highest: float, tail_is_negligible: Callable[[WindowCdf, float], bool]) -> int:
        """The level that holds `highest`, or an earlier one beyond which nothing is left."""
        if highest <= self._top(self._start_level):
            return self._start_level
        level = self._first_level_where(name, lambda cdf, top: top >= highest or tail_is_negligible(cdf, top))
        # A small lattice can afford to follow its tail down to round-off.
        cdf = self._cdf(level, self._first_size)
        return level + (self._top(level) < highest and cdf.exact and cdf.atoms.values.size < _CHEAP_LATTICE_ATOMS)

    def cdf(self, x: Floats) -> Floats:
        def evaluate(cdf: WindowCdf, x: Floats) -> tuple[Floats, Floats, Floats]:
            values, errors = cdf.cdf(x)
            return values, errors / (RELATIVE * np.minimum(values, 1 - values) + FLOOR / 2), x

        last = self._last_level("x", x.max(), self._tail_is_negligible)
        levels = self._levels_holding(x)
        values = self._answer("cdf", evaluate, x, np.where(levels > last, -math.inf, levels))
        values[levels > last] = 1.0
        # Neighbours may come from different grids.
        order = np.argsort(x, kind="stable")
        values[order] = np.maximum.accumulate(values[order])
        return values

    def stop_loss(self, x: Floats, mean: float) -> Floats:
        # The premium is E S - x + E max(x - S, 0), which needs no tail. Its error is that of the probabilities times
        # a range of amounts: the window's width, but no more than 1000 means when claims are rare.
        floor = 10 * FLOOR * max(mean, min(self._bulk.width, 1e3 * mean))

        def evaluate(cdf: WindowCdf, x: Floats) -> tuple[Floats, Floats, Floats]:
            shortfall, errors = cdf.shortfall(x)
            values = np.maximum(mean - x + shortfall, 0)
            round_off = 1e-15 * x
            return values, (errors + round_off) / (RELATIVE * values + floor), x

        def tail_is_negligible(cdf: WindowCdf, top: float) -> bool:
            shortfall, error = cdf.shortfall(np.array([top]))
            return bool(mean - top + shortfall[0] + error[0] < floor)

        last, levels = self._last_level("x", x.max(), tail_is_negligible), self._levels_holding(x)
        values = self._answer("stop_loss", evaluate, x, np.where(levels > last, -math.inf, levels))
        values[levels > last] = 0.0
        return values

    def limited_mean(self, x: Floats) -> Floats:
        def evaluate(cdf: WindowCdf, x: Floats) -> tuple[Floats, Floats, Floats]:
            shortfall, errors = cdf.shortfall(x)
            return x - shortfall, errors / (RELATIVE * np.abs(x - shortfall) + TINY), x

        return self._answer("limited_mean", evaluate, x, self._levels_holding(x))

    def ppf(self, p: Floats) -> Floats:
        def evaluate(cdf: WindowCdf, p: Floats) -> tuple[Floats, Floats, Floats]:
            values, errors = cdf.ppf(p)
            finite = np.minimum(values, HUGE)
            error_ratio = np.minimum(errors, finite) / (RELATIVE * finite + TINY)
            # The true quantile may lie a little higher, so a narrower window must have a tenth to spare.
            return values, np.where(values < math.inf, error_ratio, math.inf), 1.1 * finite

        last = self._first_level_where("the quantile", lambda cdf, top: _surely_below(cdf, top) >= p.max())
        levels = np.full(p.size, float(last))
        for level in range(last - 1, self._start_level - 1, -1):
            levels[p <= _surely_below(self._cdf(level, self._first_size), self._top(level))] = level
        return self._answer("ppf", evaluate, p, levels)

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        level = self._last_level("the last atom", up_to, self._tail_is_negligible)
        atoms = self._cdf(level, self._first_size).atoms
        if not atoms.complete:
            raise ValueError(
                f"the total has too many values to list: the claims share no unit that covers it in "
                f"{most_points(self._parts):,} points, the limit. Round the claims to a coarser unit."
            )
        kept = atoms.values <= min(up_to, self._top(level))
        return atoms.values[kept], atoms.masses[kept]


def _peaks_to_resolve(part: Part, window: Window) -> float:
    """How many separate peaks the total's density has in the window, or 0 if the first grid needs no help.

    Claims of nearly one size give a peak for each number of claims, which a coarse grid would smooth away unnoticed.
    The peaks stay apart while the standard deviation of the sum of that many claims is less than one claim.
    """
    counts, claims = part
    mean = claims.mean()
    if not (0 < mean < window.width / 32 and claims.var() < math.inf):  # up to 32 peaks have 64 points each already
        return 0.0
    square, positive = claims.var() + mean**2, 1 - claims.atoms(0.0)[1].sum()
    fewest = min(counts.mean() * positive, window.low * positive / mean + 1)  # positive claims, in the window
    # The squared coefficient of variation of a positive claim. From 0.2 up, one claim has no narrow peak itself.
    variation = square * positive / mean**2 - 1
    if not (fewest * variation < 1 and square * positive < 1.2 * mean**2):
        return 0.0
    # The last factor is a rule of thumb: beyond 1000 claims, their discretisation errors add up to blur the peaks.
    # Without it, the 40,000 claims above have the same error as with 16 points for each peak.
    return window.width * mean / square * max(fewest / 1000, 1) ** 0.25


def _surely_below(cdf: WindowCdf, top: float) -> float:
    """A lower bound on the probability of a total up to `top`."""
    value, error = cdf.cdf(np.array([top]))
    return float(value[0] - error[0])
