"""Bublik's formulas for a small loading. Equation numbers are those of the dissertation (Tomsk, 2014)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...arguments import FloatOrArray, Floats, numbers, plain
from ..modulated.durations import Duration
from ..modulated.matrices import Matrices
from .rules import PERIODS, REGIMES, Rules, one_of


@dataclass(frozen=True, repr=False, eq=False)
class _WithPole(Duration):
    """A duration whose density is infinite at 0."""

    def pdf(self, time: ArrayLike) -> FloatOrArray:
        return plain(np.where(numbers("time", time) == 0, math.inf, super().pdf(time)))


class FundApproximation:
    """The capital treated as a Brownian motion whose drift switches at the thresholds."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._half_variance = {regime: rules.half_variance(regime) for regime in REGIMES}
        if rules.payouts and not rules.gap:
            # (3.37) has one variance: that with payouts resized to balance the income.
            inflow = rules.income.mean_rate()
            payouts = [each.variance_rate() * (inflow / each.mean_rate()) ** 2 for each in rules.payouts.values()]
            balanced = (rules.income.variance_rate() + sum(payouts) / 2) / 2
            self._half_variance = dict.fromkeys(REGIMES, balanced)
        self._decay = {regime: rules.drift[regime] / self._half_variance[regime] for regime in REGIMES}
        # (3.166) weighs each regime by the other's rate of decay.
        self._weight = {regime: 1 - rate / sum(self._decay.values()) for regime, rate in self._decay.items()}

    def __repr__(self) -> str:
        return f"FundApproximation(mean={self.mean():.6g})"

    def _height(self, regime: str, distances: Floats) -> Floats:
        """A regime's part of the density, at distances from the threshold that ends it."""
        rate, gap = self._decay[regime], self._rules.gap
        within = np.clip(distances, 0, gap)
        rise = rate * special.exprel(-rate * within) * (within / gap if gap else 1)
        return self._weight[regime] * rise * np.exp(-rate * np.maximum(distances - gap, 0))

    def pdf(self, capital: ArrayLike, formula: str = "leading") -> FloatOrArray:
        """The stationary density.

        "leading" is (3.37), (3.109) or (3.166). "refined" is (3.140), for one threshold, income that is not
        modulated, and steady spending at rates equally far below and above the mean income.
        """
        rules, capitals = self._rules, numbers("capital", capital)
        low = self._height("low", rules.upper - capitals) * (capitals < rules.upper)
        density = low + self._height("high", capitals - rules.lower) * (capitals >= rules.lower)
        if one_of("formula", formula, ("leading", "refined")) == "leading":
            return plain(density)
        symmetric = math.isclose(rules.drift["low"], rules.drift["high"])
        if rules.gap or rules.payouts or rules.income.stationary.size > 1 or not symmetric:
            raise ValueError(
                'formula="refined" needs one threshold, income with one intensity, and steady spending '
                "at rates equally far below and above the mean income"
            )
        sizes, rate, offsets = rules.income._sizes, self._decay["low"], capitals - rules.lower
        if math.isinf(skew := rate * sizes.moment(3) / (3 * sizes.moment(2))):
            raise ValueError('formula="refined" needs income with a finite third moment')
        return plain(density * (1 + skew * (rate * offsets - np.where(offsets < 0, -1, 1))))

    def mean(self) -> float:
        """The mean of the leading density."""
        middle = (self._rules.lower + self._rules.upper) / 2
        low, high = (self._weight[regime] / self._decay[regime] for regime in REGIMES)
        return middle + high - low

    def insolvency_probability(self) -> float:
        """The share of time with capital below zero, by the leading density."""
        return float(self.pdf(0.0) / self._decay["low"])

    def remaining(self, period: str) -> Duration:
        """The time left, at a random moment in a period that is "insolvent", "low" or "high".

        For insolvency, and for either regime under relay control, this is (3.64). Under hysteresis the same
        Brownian motion has the gap to cross as well.
        """
        regime = "high" if one_of("period", period, PERIODS) == "high" else "low"
        gap = 0.0 if period == "insolvent" else self._rules.gap
        drift, spread = self._rules.drift[regime], self._half_variance[regime]
        crossing, wandering = gap / drift, spread / drift**2
        moments = [crossing / 2 + wandering, crossing**2 / 3 + 2 * crossing * wandering + 4 * wandering**2]

        def transform(u: Matrices) -> Callable[[Floats], Matrices]:
            values = 2 / (1 + np.sqrt(1 + 4 * wandering * u))
            if gap:
                values = -np.expm1(-crossing * u * values) / (crossing * u)
            return lambda _: values[:, None, None]

        kind = Duration if gap else _WithPole
        return kind(transform, lambda: np.array(moments), np.zeros(()), 1e-12 * wandering)
