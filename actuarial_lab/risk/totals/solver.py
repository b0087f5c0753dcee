"""Chooses a window and a grid for each question about a total, and refines them until it is answered."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ...arguments import Floats
from .atoms import Atoms, atoms_of_total, lattice_span
from .curve import Curve
from .transforms import Part, Window, first_window, most_points

RELATIVE = 5e-5  # half of what is promised, because errors are only estimated
FLOOR = 1e-10  # probabilities are not resolved below this
_FIRST_SIZE = 2048
_KEPT_POINTS = 2**20

# From a curve and questions: the answers, their errors over what is allowed, and the amounts involved.
Reading = Callable[[Curve, Floats], tuple[Floats, Floats, Floats]]


class Solver:
    """Windows form a ladder, each rung four times as wide as the last, so every scale has its grid."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts, self._home = parts, first_window(parts)
        self._most_points = 2 ** int(math.log2(min(most_points(parts), 2**21)))
        self._atoms_by_rung: dict[int, Atoms] = {}
        self._curves: dict[tuple[int, int], Curve] = {}
        self._discrete = all(part.claims.is_discrete for part in parts)
        # A cheap lattice starts wide, where its tail is lighter and so its round-off smaller.
        self._first_rung = int(self._discrete and lattice_span(parts, self._window(1), 2**16) is not None)

    def _window(self, rung: int) -> Window:
        return Window(self._home.low, self._home.width * 4.0**rung)

    def _top(self, rung: int) -> float:
        return self._home.low + self._window(rung).width

    @cached_property
    def _first_size(self) -> int:
        """Claims of nearly one size add up to a comb, which a coarse grid would take for a smooth curve."""
        size = 2**15 if self._discrete else _FIRST_SIZE
        # With very many claims, the rounding of each must not swamp the spread of their total.
        while size < min(256 * self._home.low / self._home.width, 2**17):
            size *= 2
        for counts, claims in self._parts:
            mean = claims.mean()
            if 0 < mean < self._home.width / 32 and claims.var() < math.inf:
                square, positive = claims.var() + mean**2, 1 - claims.atoms(0.0)[1].sum()
                count = min(counts.mean() * positive, self._home.low * positive / mean + 1)
                if count * (square * positive / mean**2 - 1) < 1 and square * positive < 1.2 * mean**2:
                    teeth = self._home.width * mean / square * max(count / 1000, 1) ** 0.25
                    size = max(size, 2 ** math.ceil(math.log2(32 * teeth)))
        return min(size, self._most_points)

    def _curve(self, rung: int, size: int) -> Curve:
        if rung not in self._atoms_by_rung:
            self._atoms_by_rung[rung] = atoms_of_total(self._parts, self._window(rung))
        curve = self._curves.get((rung, size))
        if curve is None:
            curve = Curve(self._parts, self._window(rung), self._atoms_by_rung[rung], size)
            if size + sum(kept for _, kept in self._curves) > _KEPT_POINTS:
                self._curves = {}
            self._curves[rung, size] = curve
        return curve

    def _climb(self, name: str, enough: Callable[[Curve, float], bool]) -> int:
        """The first rung whose curve and top satisfy the condition."""
        for rung in range(self._first_rung, 120):
            if enough(self._curve(rung, self._first_size), self._top(rung)):
                return rung
        raise ValueError(f"{name} lies beyond {self._top(rung):.3g}, the limit for this total")

    def _answer(self, name: str, read: Reading, asked: Floats, rungs: Floats) -> Floats:
        answers, rungs = np.empty(asked.size), rungs.copy()
        while (rung := rungs.max()) > -math.inf:
            pending, size = np.flatnonzero(rungs == rung), self._first_size
            while True:
                answers[pending], excess, amounts = read(self._curve(int(rung), size), asked[pending])
                failed = ~(excess <= 1)
                narrower = failed & (amounts < self._top(int(rung) - 1)) & (rung > -40)
                rungs[pending] = np.where(failed, rung - narrower, -math.inf)
                pending, excess = pending[failed & ~narrower], excess[failed & ~narrower]
                if not pending.size:
                    break
                if 2 * size > (limit := self._most_points):
                    raise ValueError(
                        f"cannot find {name}({asked[pending[0]]:.10g}) to a relative accuracy of 1e-4 within "
                        f"the limit of {limit:,} grid points: it is too far in the tail, or at a jump. Round "
                        "the claims to a common unit, or use approximation() or rvs()."
                    )
                # Errors fall at least fourfold with each halving of the step, except at corners.
                size = min(size * (2 if excess.max() < 6 else 4 if excess.max() < 40 else 8), limit)
        return answers

    def _rungs(self, x: Floats) -> Floats:
        widths = np.maximum((x - self._home.low) / self._home.width, 1)
        return np.maximum(np.ceil(np.log2(widths) / 2), self._first_rung)

    def _is_spent(self, curve: Curve, top: float) -> bool:
        """Whether no probability to speak of lies beyond the top."""
        value, error = curve.cdf(np.array([top]))
        return bool(1 - value[0] + error[0] < FLOOR / 2)

    def _last_rung(self, name: str, highest: float, spent: Callable[[Curve, float], bool]) -> int:
        if highest <= self._top(self._first_rung):
            return self._first_rung
        rung = self._climb(name, lambda curve, top: top >= highest or spent(curve, top))
        # A small lattice can afford to follow its tail down to round-off.
        curve = self._curve(rung, self._first_size)
        return rung + (self._top(rung) < highest and curve.exact and curve.atoms.values.size < 1000)

    def cdf(self, x: Floats) -> Floats:
        def read(curve: Curve, x: Floats) -> tuple[Floats, Floats, Floats]:
            values, errors = curve.cdf(x)
            return values, errors / (RELATIVE * np.minimum(values, 1 - values) + FLOOR / 2), x

        last = self._last_rung("x", x.max(), self._is_spent)
        rungs = self._rungs(x)
        values = self._answer("cdf", read, x, np.where(rungs > last, -math.inf, rungs))
        values[rungs > last] = 1.0
        # Neighbours may come from different grids.
        order = np.argsort(x, kind="stable")
        values[order] = np.maximum.accumulate(values[order])
        return values

    def stop_loss(self, x: Floats, mean: float) -> Floats:
        floor = 10 * FLOOR * max(mean, min(self._home.width, 1e3 * mean))

        def read(curve: Curve, x: Floats) -> tuple[Floats, Floats, Floats]:
            shortfall, errors = curve.shortfall(x)
            values = np.maximum(mean - x + shortfall, 0)
            return values, (errors + 1e-15 * x) / (RELATIVE * values + floor), x

        def spent(curve: Curve, top: float) -> bool:
            shortfall, error = curve.shortfall(np.array([top]))
            return bool(mean - top + shortfall[0] + error[0] < floor)

        last, rungs = self._last_rung("x", x.max(), spent), self._rungs(x)
        values = self._answer("stop_loss", read, x, np.where(rungs > last, -math.inf, rungs))
        values[rungs > last] = 0.0
        return values

    def limited_mean(self, x: Floats) -> Floats:
        def read(curve: Curve, x: Floats) -> tuple[Floats, Floats, Floats]:
            shortfall, errors = curve.shortfall(x)
            return x - shortfall, errors / (RELATIVE * np.abs(x - shortfall) + 1e-300), x

        return self._answer("limited_mean", read, x, self._rungs(x))

    def ppf(self, p: Floats) -> Floats:
        def read(curve: Curve, p: Floats) -> tuple[Floats, Floats, Floats]:
            values, errors = curve.ppf(p)
            finite = np.minimum(values, 1e300)
            excess = np.minimum(errors, finite) / (RELATIVE * finite + 1e-300)
            return values, np.where(values < math.inf, excess, math.inf), 1.1 * finite

        last = self._climb("the quantile", lambda curve, top: _surely_below(curve, top) >= p.max())
        rungs = np.full(p.size, float(last))
        for rung in range(last - 1, self._first_rung - 1, -1):
            rungs[p <= _surely_below(self._curve(rung, self._first_size), self._top(rung))] = rung
        return self._answer("ppf", read, p, rungs)

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        rung = self._last_rung("the last atom", up_to, self._is_spent)
        atoms = self._curve(rung, self._first_size).atoms
        if not atoms.complete:
            raise ValueError(
                f"the total has too many values to list: the claims share no unit that covers it in "
                f"{most_points(self._parts):,} points, the limit. Round the claims to a coarser unit."
            )
        kept = atoms.values <= min(up_to, self._top(rung))
        return atoms.values[kept], atoms.masses[kept]


def _surely_below(curve: Curve, top: float) -> float:
    value, error = curve.cdf(np.array([top]))
    return float(value[0] - error[0])
