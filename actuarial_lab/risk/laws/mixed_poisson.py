"""Poisson counts with a random mean."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from ...arguments import Floats
from ...simulation import generator
from .conversion import as_amounts
from .discrete import Discrete, DiscreteEngine
from .engine import TINY, Engine, Kernel, Tail, log_power, refuse_long_sum
from .law import Law
from .scipy_laws import ContinuousEngine

GREATEST_MEAN = 1e6


class MixedPoisson(Law):
    """A number of claims that is Poisson with a random mean, as when some drivers are worse than others.

    Parameters
    ----------
    mean
        The distribution of the mean number of claims in the period: a `scipy.stats` distribution, a table
        {value: probability}, or one of this package's.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> round(al.MixedPoisson(stats.uniform(0, 5)).sf(1), 6)  # more than one claim
    0.609433
    """

    def __init__(self, mean: Any) -> None:
        self.internal = MixedPoissonEngine(as_amounts(mean, "mean").internal)


class MixedPoissonEngine(Engine):
    is_discrete = True

    def __init__(self, mixing: Engine) -> None:
        self._mixing = mixing

    def __repr__(self) -> str:
        return f"MixedPoisson({self._mixing!r})"

    @cached_property
    def _means(self) -> tuple[Floats, Floats]:
        """Poisson means and weights: the atoms of the mixing law, or Gauss nodes among its quantiles."""
        mixing = Law(self._mixing)  # it takes empty arrays too
        if self._mixing.is_discrete:
            return mixing.atoms()
        top = float(self._mixing.isf(np.array([1e-12]))[0])
        if top > GREATEST_MEAN:
            raise ValueError(
                f"mean exceeds {GREATEST_MEAN:,.0f}, the limit, with a probability above 1e-12. "
                f"Cap it with Payment(mean, limit={GREATEST_MEAN:.0f})."
            )
        # On the scale of square roots, every Poisson law has the same width.
        atoms, masses = mixing.atoms(top)
        spaced = mixing.sf(np.arange(0, math.sqrt(top), 1.5) ** 2)
        graded = 4.0 ** -np.arange(0.5, 25)
        ends = mixing.sf(atoms)
        levels = np.concatenate([[0, 1], spaced, graded, 1 - graded[:20], ends, np.minimum(ends + masses, 1)])
        levels = np.unique(levels)
        nodes, weights = np.polynomial.legendre.leggauss(10)
        half = np.diff(levels)[:, None] / 2
        return self._mixing.isf((levels[:-1, None] + half * (nodes + 1)).ravel()), (half * weights).ravel()

    @cached_property
    def _table(self) -> DiscreteEngine:
        means, weights = self._means
        reach = 10 * np.sqrt(means) + 25
        if (last := (means + reach)[weights > 1e-15].max()) > 2 * GREATEST_MEAN:
            raise ValueError(f"mean is limited to {GREATEST_MEAN:,.0f}, and reaches {last:,.0f}")
        counts = np.arange(int(last) + 1.0)
        log_factorials, masses = special.gammaln(counts + 1), np.zeros(counts.size)
        for mean, weight, spread in zip(means, weights, reach, strict=True):
            near = slice(max(int(mean - spread), 0), int(mean + spread))
            masses[near] += weight * np.exp(special.xlogy(counts[near], mean) - mean - log_factorials[near])
        return Discrete(counts, masses / masses.sum()).internal

    @property
    def tail(self) -> Tail:
        return Tail(self._mixing.tail.index, math.log1p(self._mixing.tail.rate))

    def support(self) -> tuple[float, float]:
        return 0.0, math.inf if self._mixing.support()[1] else 0.0

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        rng = generator(random_state)
        return rng.poisson(self._mixing.rvs(size, rng))

    def cdf(self, x: Floats) -> Floats:
        return self._table.cdf(x)

    def sf(self, x: Floats) -> Floats:
        return self._table.sf(x)

    def ppf(self, p: Floats) -> Floats:
        return self._table.ppf(p)

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        return self._table.atoms(up_to)

    def limited_mean(self, x: Floats) -> Floats:
        return self._table.limited_mean(x)

    def stop_loss(self, x: Floats) -> Floats:
        return self._table.stop_loss(x)

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        if high == math.inf and kernel.diverges(self.tail):
            return math.inf
        return self._table.expect(kernel, low, high)

    def moment(self, order: int, about: float = 0.0) -> float:
        if order >= self.tail.index:
            return math.inf
        mean = self._mixing.mean()
        if order in (2, 3) and about == mean:
            return mean + (
                self._mixing.var() if order == 2 else 3 * self._mixing.var() + self._mixing.central_moment(3)
            )
        # The moments of the mean are the factorial moments of the counts.
        raw = [
            sum(special.stirling2(k, j, exact=True) * (self._mixing.moment(j) if j else 1.0) for j in range(k + 1))
            for k in range(order + 1)
        ]
        return math.fsum(math.comb(order, k) * (-about) ** (order - k) * raw[k] for k in range(order + 1))

    def mgf(self, r: Floats) -> Floats:
        return self._mixing.mgf(np.expm1(np.minimum(r, 700)))

    def log_pgf(self, u: Any) -> Any:
        if isinstance(mixing := self._mixing, ContinuousEngine) and mixing.family in ("gamma", "erlang", "expon"):
            return mixing.loc * u + log_power(-mixing.scale * u, -(mixing.shapes or (1,))[0])
        means, weights = self._means
        least, total = means.min(), np.full_like(u, TINY)
        order = np.argsort(-u.real)
        ranked = u[order]
        # A large mean matters only where u is near zero.
        needed = np.searchsorted(-ranked.real, 60 / (means - least + 1e-9) - 2 * min(ranked[0].real, 0))
        refuse_long_sum(means.size, int(needed.mean()))
        for mean, weight, count in zip(means, weights, needed, strict=True):
            total[:count] += weight * np.exp((mean - least) * ranked[:count])
        return least * u + np.log(total)[np.argsort(order)]
