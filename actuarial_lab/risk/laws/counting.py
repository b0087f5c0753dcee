"""scipy.stats distributions on the whole numbers."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ...arguments import Floats
from .discrete import Discrete
from .engine import Kernel, Tail, just_above, log_power
from .families import COUNTS
from .scipy_laws import ScipyEngine
from .tails import measure_tail

MOST_ATOMS = 2**22  # 32 MB for each array
_NEGLIGIBLE_TERM = 1e-20  # of a sum; well below round-off, because a whole tail of such terms is left out
_NEGLIGIBLE_ATOM = 1e-25  # of the atoms asked for
_LARGEST_ACCURATE_COUNT = 1e8  # beyond about this, scipy's differences of log-gamma functions lose their digits


class CountingEngine(ScipyEngine):
    """A scipy distribution on the whole numbers, perhaps shifted. Expectations are summed term by term."""

    is_discrete = True

    def _rounded_down(self, x: Any) -> Any:
        return np.floor(just_above(x) - self.loc) + self.loc

    def cdf(self, x: Floats) -> Floats:
        return self._call("cdf", self._rounded_down(x))

    def sf(self, x: Floats) -> Floats:
        return self._call("sf", self._rounded_down(x))

    def pmf(self, x: Floats) -> Floats:
        whole = self._rounded_down(x)
        return np.where(just_above(whole) >= x, self._call("pmf", whole), 0.0)

    @cached_property
    def tail(self) -> Tail:
        if math.isfinite(self._support[1]) or self.family == "poisson":
            return Tail()
        if self.family in ("nbinom", "geom"):
            return Tail(rate=-math.log1p(-self.shapes[-1]) if self.shapes[-1] < 1 else math.inf)
        return measure_tail(
            lambda x: np.where(x < _LARGEST_ACCURATE_COUNT, self._call("logpmf", x + self.loc), np.nan), 1.0
        )

    def _points(self, high: float, kernel: Kernel) -> Floats:
        """The values up to `high` that matter to the expectation of the kernel.

        A range about the median is widened until the terms at both its ends are negligible.
        """
        middle, reach = self._median, 64
        while True:
            first, last = max(middle - reach, self._support[0]), min(middle + reach, self._support[1], high)
            points = np.arange(first, last + 0.5 if last < high else self._rounded_down(last) + 0.5)
            terms = np.abs(kernel(points, self._call("logpmf", points)))
            small = terms <= _NEGLIGIBLE_TERM * terms.sum()
            if not points.size or (
                (first == self._support[0] or small[:2].all()) and (last < middle + reach or small[-2:].all())
            ):
                return points
            if (reach := reach * 4) > MOST_ATOMS:
                raise ValueError(
                    f"{self!r} spreads over more than {MOST_ATOMS:,} values, the most that can be summed. "
                    "Give it a limit, or use a continuous law."
                )

    @cached_property
    def _median(self) -> float:
        return float(self.ppf(np.array(0.5)))

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        points = self._points(up_to, Kernel())
        masses = self._call("pmf", points)
        kept = masses > _NEGLIGIBLE_ATOM * masses.sum()
        return points[kept], masses[kept]

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        if high == math.inf and kernel.diverges(self.tail):
            return math.inf
        points = self._points(high, kernel)
        points = points[points > just_above(low)]
        return float(kernel(points, self._call("logpmf", points)).sum())

    @cached_property
    def _mean_and_variance(self) -> tuple[float, float]:
        if self.family == "poisson":
            return float(self.shapes[0] + self.loc), float(self.shapes[0])
        mean = float(self._call("mean")) if self.tail.index > 1 else math.inf
        return mean, float(self._call("var")) if self.tail.index > 2 else math.inf

    def moment(self, order: int, about: float = 0.0) -> float:
        mean, variance = self._mean_and_variance
        if order > 2:
            return super().moment(order, about)
        return mean - about if order == 1 else variance + (mean - about) ** 2

    def limited_mean(self, x: Floats) -> Floats:
        values, masses = self.atoms(just_above(x.max()))
        count = np.searchsorted(values, just_above(x), side="right")
        return np.append(0.0, np.cumsum(values * masses))[count] + x * self.sf(x)

    def stop_loss(self, x: Floats) -> Floats:
        if self.tail.rate > 0:
            return Discrete(*self.atoms(math.inf)).internal.stop_loss(x)
        return np.maximum(self.mean() - self.limited_mean(x), 0)

    def log_pgf(self, u: Any) -> Any:
        if self.family not in COUNTS:
            return super().log_pgf(u)
        values = COUNTS[self.family](u, *self.shapes)
        return values + log_power(u, self.loc) if self.loc else values
