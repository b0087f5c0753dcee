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

GREATEST_MEAN = 1e6  # every count up to the greatest mean gets a row in a table
_NEGLIGIBLE_MEANS = 1e-12  # the probability of the means that may exceed that limit
_NEGLIGIBLE_WEIGHT = 1e-15  # a mean this unlikely does not lengthen the table
_ROOT_STEP = 1.5  # three standard deviations of the square root of a Poisson count, whatever its mean
_NODES_PER_CELL = 10
_NEGLIGIBLE_EXPONENT = 60  # a term exp(-60) times the first is left out
_LARGEST_EXPONENT = 700  # exp overflows at 710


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
    """Probabilities come from a finite mixture of Poisson laws; moments come from those of the mixing law."""

    is_discrete = True

    def __init__(self, mixing: Engine) -> None:
        self._mixing = mixing

    def __repr__(self) -> str:
        return f"MixedPoisson({self._mixing!r})"

    @cached_property
    def _means(self) -> tuple[Floats, Floats]:
        """Poisson means and their weights: the atoms of the mixing law, or else a quadrature rule.

        The rule is composite Gauss-Legendre in the tail probability q, with the mean isf(q). Its cells end at equal
        steps of the root of the mean and at the atoms, and shrink geometrically towards q = 0 and q = 1,
        where isf is steep.
        """
        mixing = Law(self._mixing)  # it takes empty arrays too
        if self._mixing.is_discrete:
            return mixing.atoms()
        top = float(self._mixing.isf(np.array([_NEGLIGIBLE_MEANS]))[0])
        if top > GREATEST_MEAN:
            raise ValueError(
                f"mean exceeds {GREATEST_MEAN:,.0f}, the limit, with a probability above {_NEGLIGIBLE_MEANS:g}. "
                f"Cap it with Payment(mean, limit={GREATEST_MEAN:.0f})."
            )
        atoms, masses = mixing.atoms(top)
        spaced = mixing.sf(np.arange(0, math.sqrt(top), _ROOT_STEP) ** 2)
        graded = 4.0 ** -np.arange(0.5, 25)  # down to 2e-15; the first 20 stop at 2e-12, as 1 - q has fewer digits
        ends = mixing.sf(atoms)
        levels = np.concatenate([[0, 1], spaced, graded, 1 - graded[:20], ends, np.minimum(ends + masses, 1)])
        levels = np.unique(levels)
        nodes, weights = np.polynomial.legendre.leggauss(_NODES_PER_CELL)
        half = np.diff(levels)[:, None] / 2
        return self._mixing.isf((levels[:-1, None] + half * (nodes + 1)).ravel()), (half * weights).ravel()

    @cached_property
    def _table(self) -> DiscreteEngine:
        means, weights = self._means
        reach = 10 * np.sqrt(means) + 25  # ten standard deviations, and more for the skewed laws of small means
        if (last := (means + reach)[weights > _NEGLIGIBLE_WEIGHT].max()) > 2 * GREATEST_MEAN:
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
        # The moments of the mean are the factorial moments of the counts; Stirling numbers turn them into raw ones.
        raw = [
            sum(special.stirling2(k, j, exact=True) * (self._mixing.moment(j) if j else 1.0) for j in range(k + 1))
            for k in range(order + 1)
        ]
        return math.fsum(math.comb(order, k) * (-about) ** (order - k) * raw[k] for k in range(order + 1))

    def mgf(self, r: Floats) -> Floats:
        return self._mixing.mgf(np.expm1(np.minimum(r, _LARGEST_EXPONENT)))

    def log_pgf(self, u: Any) -> Any:
        if isinstance(mixing := self._mixing, ContinuousEngine) and mixing.family in ("gamma", "erlang", "expon"):
            # A gamma mixture of Poisson laws is negative binomial.
            return mixing.loc * u + log_power(-mixing.scale * u, -(mixing.shapes or (1,))[0])
        means, weights = self._means
        least, total = means.min(), np.full_like(u, TINY)
        order = np.argsort(-u.real)
        ranked = u[order]
        # A large mean matters only where u is near zero.
        needed = np.searchsorted(
            -ranked.real, _NEGLIGIBLE_EXPONENT / (means - least + 1e-9) - 2 * min(ranked[0].real, 0)
        )
        refuse_long_sum(means.size, int(needed.mean()))
        for mean, weight, count in zip(means, weights, needed, strict=True):
            total[:count] += weight * np.exp((mean - least) * ranked[:count])
        return least * u + np.log(total)[np.argsort(order)]
