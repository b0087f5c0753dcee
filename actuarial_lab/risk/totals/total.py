"""What the collective and the individual model share: the distribution of a year's total claims."""

from __future__ import annotations

import math
from abc import abstractmethod
from concurrent.futures import Executor
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

from ...arguments import Floats
from ...simulation import Seed
from ..laws.engine import Engine, Kernel, just_above
from ..laws.law import Law
from .adaptive import FLOOR, AdaptiveCdf
from .transforms import Part

_LEAST_SKEWNESS = 1e-6  # below it the gamma shape passes 4e12, and the law is as good as normal
_LEAST_SHARE_BEYOND = 0.003  # a moment of the tail is a difference, and a smaller one would be mostly the grid's error
_INTEGRATION_EDGES = np.linspace(0, 1, 8193) ** 2  # closer together near the start, where a heavy tail has its bulk


class Total(Law):
    """Moments come from formulas; probabilities from a grid, to a relative accuracy of 1e-4."""

    internal: TotalEngine

    def rvs(self, size: int, random_state: Seed = None, executor: Executor | None = None) -> Floats:
        """Simulated totals, each from its own random claims.

        Parameters
        ----------
        size
            How many totals: one whole number.
        random_state
            A whole number or a numpy Generator, to get the same values again. None gives new values each time.
        executor
            A `concurrent.futures` executor to do the work; by default, threads on this computer.
            It does not change the result.
        """
        return self.internal.rvs(size, random_state, executor)

    def approximation(self, kind: str) -> Any:
        """A `scipy.stats` distribution with the same mean and variance as the total.

        Parameters
        ----------
        kind
            "normal", "gamma" or "translated gamma". The last has the same skewness too.
        """
        if kind not in ("normal", "gamma", "translated gamma"):
            raise ValueError(f'kind must be "normal", "gamma" or "translated gamma", got {kind!r:.60}')
        mean, variance = self.mean(), self.var()
        if not 0 < variance < math.inf:
            raise ValueError(f"the {kind} approximation needs a positive, finite variance, not {variance:g}")
        if kind == "normal":
            return stats.norm(mean, math.sqrt(variance))
        if kind == "gamma":
            return stats.gamma(mean**2 / variance, scale=variance / mean)
        if not _LEAST_SKEWNESS < (skewness := self.skewness()) < math.inf:
            raise ValueError(f"the {kind} approximation needs a positive, finite skewness, not {skewness:g}")
        shape, scale = 4 / skewness**2, math.sqrt(variance) * skewness / 2
        return stats.gamma(shape, loc=mean - shape * scale, scale=scale)


class TotalEngine(Engine):
    """A model supplies its parts, its cumulants and its support. `AdaptiveCdf` answers inside the support."""

    @abstractmethod
    def rvs(self, size: int, random_state: Seed = None, executor: Executor | None = None) -> Floats: ...

    @abstractmethod
    def _parts(self) -> list[Part]: ...

    @abstractmethod
    def _cumulant(self, order: int) -> float:
        """The mean, the variance or the third central moment."""

    @cached_property
    def _inside(self) -> AdaptiveCdf:
        return AdaptiveCdf(self._parts())

    def mean(self) -> float:
        return self._cumulant(1)

    def central_moment(self, order: int) -> float:
        return self._cumulant(order)

    def moment(self, order: int, about: float = 0.0) -> float:
        if order >= self.tail.index:
            return math.inf
        if order > 3:
            raise ValueError(f"moments of a total are available up to the third, not of order {order}")
        shift, central = self.mean() - about, [self._cumulant(k) for k in range(2, order + 1)]
        return shift**order + sum(math.comb(order, k) * shift ** (order - k) * c for k, c in enumerate(central, 2))

    def cdf(self, x: Floats) -> Floats:
        low, high = self.support()
        values = (just_above(x) >= high).astype(float)
        if (inside := (x > low) & (values == 0)).any():
            values[inside] = self._inside.cdf(x[inside])
        if low < high and (least := (x <= low) & (just_above(x) >= low)).any():
            values[least] = min(self._chance_of_least, values[inside].min(initial=1))
        return values

    @property
    @abstractmethod
    def _chance_of_least(self) -> float:
        """The probability of the least possible total."""

    def sf(self, x: Floats) -> Floats:
        return 1 - self.cdf(x)

    def ppf(self, p: Floats) -> Floats:
        low, high = self.support()
        values = np.full(p.size, low)
        if low < high and (inside := p > just_above(self._chance_of_least)).any():
            if min(p[inside].min(), 1 - p.max()) < 9 * FLOOR:  # not 10, so that 1 - 1e-9 passes after rounding
                raise ValueError("quantiles of a total are limited to probabilities from 1e-9 to 1 - 1e-9")
            values[inside] = np.clip(self._inside.ppf(p[inside]), low, high)
        return values

    def rough_isf(self, q: float) -> float:
        # A quantile far in the tail is slow to find or is refused, and a scale does not need it.
        return super().rough_isf(max(q, 1e-4 * (1 - self._chance_of_least), 1e-8))

    def stop_loss(self, x: Floats) -> Floats:
        (low, high), mean = self.support(), self.mean()
        values = np.where(x < high, mean - x, 0.0)
        if mean < math.inf and (inside := (x > low) & (x < high)).any():
            values[inside] = self._inside.stop_loss(x[inside], mean)
        return values

    def limited_mean(self, x: Floats) -> Floats:
        low, mean = self.support()[0], self.mean()
        values = x.copy()
        if (far := x > mean).any():
            values[far] = mean - self.stop_loss(x[far])
        if (near := (x > low) & ~far).any():
            values[near] = self._inside.limited_mean(x[near])
        return values

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        low, high = self.support()
        if up_to < low:
            return np.empty(0), np.empty(0)
        if low == high:
            return np.array([low]), np.ones(1)
        return self._inside.atoms(min(up_to, just_above(high)))

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        if high == math.inf and kernel.diverges(self.tail):
            return math.inf
        if high >= self.support()[1] and (kernel.rate > 0 or self.tail.rate == 0):
            # The far tail matters here, and only the exact moments know it.
            if kernel.power:
                whole = kernel.slope**kernel.power * self.moment(kernel.power, -kernel.shift / kernel.slope)
            else:
                whole = math.exp(kernel.rate * kernel.shift) * Law(self).mgf(kernel.rate * kernel.slope)
            below = self._integral(kernel, -math.inf, low)
            if abs(whole - below) < _LEAST_SHARE_BEYOND * abs(below):
                raise ValueError(f"{low:g} is too far in the total's tail for an accurate moment; use rvs()")
            return whole - below
        return self._integral(kernel, low, min(high, self.support()[1]))

    def _integral(self, kernel: Kernel, low: float, high: float) -> float:
        """E[kernel(S); low < S <= high]. Unless the values can be listed, by parts and the midpoint rule."""
        if self.is_discrete:
            with suppress(ValueError):  # raised when the values are too many to list
                values, masses = self.atoms(just_above(high))
                return float(kernel(values) @ (masses * (values > just_above(low))))
        start = max(low, self.support()[0])
        if high == math.inf:
            high = start + self.mean() + math.sqrt(self.var())
            while self.sf_at(high) > FLOOR:
                high += (high - start) / 2
        if high < start:
            return 0.0
        edges = start + (high - start) * _INTEGRATION_EDGES
        finite_mean = self.mean() < math.inf
        areas = -np.diff(self.stop_loss(edges)) if finite_mean else np.diff(self.limited_mean(edges))
        ends = float(kernel(start)) * self.sf_at(low) - float(kernel(high)) * self.sf_at(high)
        return ends + float(kernel.derivative((edges[1:] + edges[:-1]) / 2) @ areas)
