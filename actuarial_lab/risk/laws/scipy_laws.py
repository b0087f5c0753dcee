"""scipy.stats distributions behind the interface of `Engine`."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

from ...arguments import Floats
from ...simulation import generator
from .discrete import sums_from_right
from .engine import LEAST_INDEX_TO_SUBTRACT, Engine, Kernel, Tail
from .families import SIZES
from .quadrature import cell_integrals
from .tails import count_before_underflow, measure_tail

# Quadrature starts from cells between the quantiles at these levels from either end, which span the law's body.
_LEVELS = np.array([1e-6, 1e-4, 1e-2, 0.1, 0.3])
# Beyond the body, cells start at this fraction of its width and double, for up to 60 powers of ten.
_FIRST_OUTER_CELL = 1 / 64
_DOUBLINGS = 2.0 ** np.arange(200)
_LIGHT_INDEX = 50  # a tail this light underflows within a few cells, so the cell where it does so still counts
_CELLS_TO_SETTLE = 20  # after this many doublings, a power tail's cells have a constant ratio
_LEAST_SHARE_OF_MEAN = 0.05  # below this, subtracting the stop-loss premium from the mean would lose digits


class NewStyle:
    """A distribution like scipy.stats.Normal(), under the method names of the frozen ones."""

    _NAMES = {"sf": "ccdf", "ppf": "icdf", "isf": "iccdf", "var": "variance"}

    def __init__(self, distribution: Any) -> None:
        self.distribution = distribution

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "dist":
            raise AttributeError(name)
        return getattr(self.distribution, self._NAMES.get(name, name))

    def rvs(self, size: Any, random_state: Any) -> Any:
        return self.distribution.sample(size, rng=generator(random_state))


def _is_scipys_own(family: Any) -> bool:
    """A user's class may bear the name of one of scipy's families without being it."""
    return type(family) is type(getattr(stats, str(family.name), None))


class ScipyEngine(Engine):
    """What continuous and discrete scipy distributions share."""

    def __init__(self, frozen: Any, name: str) -> None:
        self._frozen = frozen
        self.family, self.loc, self.scale = "", 0.0, 1.0
        self.shapes: tuple[Any, ...] = ()
        family: Any = getattr(frozen, "dist", None)
        if family is not None and _is_scipys_own(family):
            self.family = family.name
            names = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
            given = dict(zip(names, frozen.args, strict=False)) | frozen.kwds
            self.shapes = tuple(given[shape] for shape in names[:-2])
            self.loc, self.scale = given.get("loc", 0.0), given.get("scale", 1.0)
        with np.errstate(invalid="ignore"):
            low, high = frozen.support()
        if np.ndim(low):
            raise ValueError(f"{name} must be one distribution, but its parameters are arrays")
        if not low <= high or not all(np.isfinite(shape).all() for shape in self.shapes):
            raise ValueError(f"{name} has parameters that its family does not allow: {self!r}")
        self._support = float(low), float(high)

    def __repr__(self) -> str:
        if isinstance(self._frozen, NewStyle):
            return str(self._frozen.distribution)
        given = [*map(str, self._frozen.args), *(f"{k}={v}" for k, v in self._frozen.kwds.items())]
        return f"{self._frozen.dist.name}({', '.join(given)})"

    def support(self) -> tuple[float, float]:
        return self._support

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        return self._frozen.rvs(size=size, random_state=generator(random_state))

    def _call(self, method: str, *arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return np.asarray(getattr(self._frozen, method)(*arguments), dtype=float)

    def cdf(self, x: Floats) -> Floats:
        return self._call("cdf", x)

    def sf(self, x: Floats) -> Floats:
        return self._call("sf", x)

    def ppf(self, p: Floats) -> Floats:
        return self._call("ppf", p)

    def isf(self, q: Floats) -> Floats:
        return self._call("isf", q)


class ContinuousEngine(ScipyEngine):
    """A scipy distribution with a density: by the closed forms of `families`, or else by adaptive quadrature."""

    is_discrete = False

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        return np.empty(0), np.empty(0)

    def rough_isf(self, q: float) -> float:
        if self.family not in SIZES:
            return super().rough_isf(q)
        # The parameters are checked already, and scipy's checks take longer than its formula.
        return self.loc + self.scale * float(SIZES[self.family].isf(np.float64(q), *self.shapes))

    def pmf(self, x: Floats) -> Floats:
        return np.zeros_like(x)

    @cached_property
    def _knots(self) -> Floats:
        """Quantiles that divide the body of the law into smooth pieces."""
        knots = np.concatenate([self._support, self.ppf(np.append(_LEVELS, 0.5)), self.isf(_LEVELS)])
        if (bins := getattr(getattr(self._frozen, "dist", None), "_hbins", None)) is not None:
            knots = np.append(knots, np.interp(bins, bins[[0, -1]], self._support))  # a histogram's corners
        return np.unique(knots[np.isfinite(knots)])

    @cached_property
    def tail(self) -> Tail:
        if self.family in SIZES:
            index, rate = SIZES[self.family].tail(*self.shapes)
            return Tail(index, rate / self.scale)
        return self._tail_towards(1)

    def _tail_towards(self, side: int) -> Tail:
        """The right tail for side 1, and the left for -1."""
        if math.isfinite(self._support[side > 0]):
            return Tail()
        low, middle, high = self.ppf(np.array([0.25, 0.5, 0.75]))
        return measure_tail(lambda x: self._call("logpdf", middle + side * x), high - low)

    @cached_property
    def _moments(self) -> dict[tuple[int, float], float]:
        return {}

    def moment(self, order: int, about: float = 0.0) -> float:
        if (order, about) not in self._moments:
            find = self._moment_by_formula if self.family in SIZES else super().moment
            self._moments[order, about] = find(order, about)
        return self._moments[order, about]

    def _moment_by_formula(self, order: int, about: float) -> float:
        if order >= self.tail.index:
            return math.inf
        moment, shift = SIZES[self.family].moment, self.loc - about
        return math.fsum(
            math.comb(order, k) * shift ** (order - k) * float(self.scale) ** k * moment(k, *self.shapes)
            for k in range(order + 1)
        )

    def mgf(self, r: Floats) -> Floats:
        formula = SIZES[self.family].mgf if self.family in SIZES else None
        if formula is None:
            return super().mgf(r)
        inside = r < self.tail.rate
        with np.errstate(divide="ignore"):
            values = np.exp(r * self.loc) * formula(np.where(inside, r * self.scale, 0), *self.shapes)
        return np.where(inside, values, math.inf)

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        low, high = max(low, self._support[0]), min(high, self._support[1])
        if low >= high:
            return 0.0
        if high == math.inf and kernel.diverges(self.tail):
            return math.inf
        if low == -math.inf and kernel.after(0, -1).diverges(self._tail_towards(-1)):
            return math.inf * (-1) ** kernel.power
        edges = np.unique(np.clip(self._knots, low, high))
        # In the body, integrate by parts, because the density may be infinite there.
        beyond = float(self.sf(edges[-1]))
        total = float(kernel(edges[0])) * (float(self.sf(edges[0])) - beyond)
        with np.errstate(invalid="ignore"):
            total += cell_integrals(lambda x: kernel.derivative(x) * (self.sf(x) - beyond), edges).sum()
        total += self._outer_part(kernel, edges[-1], high) + self._outer_part(kernel, edges[0], low)
        return math.inf if math.isnan(total) else float(total)

    def _outer_part(self, kernel: Kernel, start: float, end: float) -> float:
        """The integral of kernel times density between start and end, on cells that double in width."""
        if start == end:
            return 0.0
        reach = (self._knots[-1] - self._knots[0]) * _FIRST_OUTER_CELL * (_DOUBLINGS - 1)
        edges = start + math.copysign(1, end - start) * np.unique(np.minimum(reach, abs(end - start)))
        if math.isinf(end):
            edges = edges[: count_before_underflow(self._call("logpdf", edges)) + (self.tail.index > _LIGHT_INDEX)]

        def integrand(x: Floats) -> Floats:
            return kernel(x, np.nan_to_num(self._call("logpdf", x), nan=-np.inf, neginf=-np.inf))

        cells = cell_integrals(integrand, edges) * math.copysign(1, end - start)
        total = float(cells.sum())
        if math.isinf(end) and cells.size > _CELLS_TO_SETTLE and 0 < abs(cells[-1]) < abs(cells[-2]):
            # What is left of a power tail is a geometric series.
            total += cells[-1] / (cells[-2] / cells[-1] - 1)
        return total

    def _areas(self, x: Floats) -> tuple[Floats, Floats, Any]:
        """Edges that include x, the area under the survival function in each cell, and where x stands."""
        doubling = self._knots[-1] + (self._knots[-1] - self._knots[0]) * _FIRST_OUTER_CELL * _DOUBLINGS
        knots = np.clip(np.append(self._knots, doubling), x.min(), x.max())
        edges = np.unique(np.append(x, knots))
        return edges, cell_integrals(self.sf, edges), np.searchsorted(edges, x)

    def _has_formula_up_to(self, x: float) -> bool:
        return (
            self.family in SIZES
            and self.tail.index > LEAST_INDEX_TO_SUBTRACT
            and x > _LEAST_SHARE_OF_MEAN * self.mean()
        )

    def limited_square(self, x: float) -> float:
        if self._support[0] < 0 or not self._has_formula_up_to(x):
            return super().limited_square(x)
        if not self.loc and (formula := SIZES[self.family].limited_square):
            return float(self.scale**2 * formula(x / self.scale, *self.shapes))
        # Twice the area under the stop-loss premium above its value at x, on cells that shrink towards 0.
        beyond = self.stop_loss(np.array([x]))
        edges = np.append(0.0, x * 2.0 ** np.arange(-16, 0.1, 0.25))
        return 2 * float(cell_integrals(lambda y: self.stop_loss(y) - beyond, edges, slack=1e-10).sum())

    def limited_mean(self, x: Floats) -> Floats:
        if self._has_formula_up_to(x.max()):
            return np.where(x <= self._support[0], x, self.mean() - self.stop_loss(x))
        edges, areas, places = self._areas(x)
        first = edges[0] + self.expect(Kernel(power=1, shift=-edges[0]), high=edges[0])
        return first + np.append(0.0, np.cumsum(areas))[places]

    def stop_loss(self, x: Floats) -> Floats:
        if self.tail.index <= 1:
            return np.full_like(x, math.inf)
        if self.family in SIZES:
            inside = np.maximum(x, self._support[0])
            with np.errstate(divide="ignore", over="ignore"):
                excess = SIZES[self.family].stop_loss((inside - self.loc) / self.scale, *self.shapes)
            return self.scale * np.maximum(excess, 0) + (inside - x)
        edges, areas, places = self._areas(x)
        last = self.expect(Kernel(power=1, shift=-edges[-1]), low=edges[-1])
        return last + sums_from_right(areas)[places]
