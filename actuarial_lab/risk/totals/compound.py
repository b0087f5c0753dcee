"""The collective model: a random number of independent claims with one law."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np

from ...arguments import Floats, number
from ...simulation import Seed, compound_sums
from ..laws.conversion import as_amounts, as_counts
from ..laws.engine import TINY, Engine, Tail, least_where
from .total import Total, TotalEngine
from .transforms import Part, log_pgf

GREATEST_MEAN_COUNT = 1e7  # the most at which the accuracy is tested
MOST_SIMULATED_CLAIMS = 1e10  # minutes of work


class Compound(Total):
    """The total claims S = X1 + ... + XN in the collective model: a random number N of independent claims.

    Moments come from formulas. Probabilities, quantiles and stop-loss premiums have a relative accuracy of 1e-4.

    Parameters
    ----------
    counts
        The distribution of N, the number of claims in the period, such as `stats.poisson(9)`.
    claims
        The distribution of one claim X, in units of money: a `scipy.stats` distribution, a table
        {value: probability}, or one of this package's.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> total = al.Compound(stats.poisson(100), stats.lognorm(1))
    >>> round(total.mean(), 2), round(total.ppf(0.995), 1), round(total.stop_loss(200), 3)
    (164.87, 247.0, 1.668)
    """

    def __init__(self, counts: Any, claims: Any) -> None:
        self.internal = CompoundEngine(as_counts(counts).internal, as_amounts(claims).internal)


class CompoundEngine(TotalEngine):
    def __init__(self, counts: Engine, claims: Engine) -> None:
        self._counts, self._claims = counts, claims

    def __repr__(self) -> str:
        return f"Compound({self._counts!r}, {self._claims!r})"

    def _parts(self) -> list[Part]:
        if GREATEST_MEAN_COUNT < (mean := self._counts.mean()) < math.inf:
            raise ValueError(
                f"the mean number of claims is {mean:.3g}, and the limit is {GREATEST_MEAN_COUNT:,.0f}. "
                'With so many, use approximation("translated gamma").'
            )
        return [Part(self._counts, self._claims)]

    @cached_property
    def _support(self) -> tuple[float, float]:
        (fewest, most), (least, greatest) = self._counts.support(), self._claims.support()
        return fewest * least, most * greatest if self._counts.mean() and greatest else 0.0

    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _chance_of_least(self) -> float:
        fewest, least = self._counts.support()[0], self._claims.support()[0]
        if least:
            return self._counts.pmf_at(fewest) * self._claims.pmf_at(least) ** fewest
        return math.exp(log_pgf([Part(self._counts, self._claims)], [self._claims.pmf_at(0.0) - 1]))

    @property
    def is_discrete(self) -> bool:
        return self._claims.is_discrete or not self._support[1]

    @cached_property
    def tail(self) -> Tail:
        if not self._support[1]:
            return Tail()
        counts, claims = self._counts.tail, self._claims.tail
        rate = claims.rate if counts.rate else 0.0
        if rate and counts.rate < math.inf:
            # By Jensen's inequality, the claims' mgf has left the domain of the counts' by this rate.
            high = np.array([min(rate, counts.rate / self._claims.mean())])
            with np.errstate(over="ignore"):
                rate = least_where(lambda r: self._claims.mgf(r) >= math.exp(counts.rate), high * 0, high)[0]
        return Tail(min(counts.index, claims.index), rate)

    def _cumulant(self, order: int) -> float:
        if not self._support[1]:
            return 0.0
        counts, claims = self._counts, self._claims
        if order >= min(counts.tail.index, claims.tail.index):
            return math.inf
        count, mean = counts.mean(), claims.mean()
        if order == 1:
            return count * mean
        if order == 2:
            return count * claims.var() + counts.var() * mean**2
        third = counts.central_moment(3) * mean**3
        return count * claims.central_moment(3) + 3 * counts.var() * mean * claims.var() + third

    def mgf(self, r: Floats) -> Floats:
        if not self._support[1]:
            return np.ones_like(r)
        inner = self._claims.mgf(r)
        finite = inner < math.inf
        return np.where(finite, self._counts.mgf(np.log(np.where(finite, inner, 1) + TINY)), math.inf)

    def rvs(self, size: int, random_state: Seed = None, executor: Executor | None = None) -> Floats:
        if MOST_SIMULATED_CLAIMS < (claims := number("size", size) * self._counts.mean()) < math.inf:
            raise ValueError(f"that would simulate {claims:.3g} claims, and the limit is {MOST_SIMULATED_CLAIMS:.0e}")
        return compound_sums(self._counts, self._claims, size, random_state, executor)
