"""Bublik's formulas for a fund with a small loading: the diffusion approximation.

Equation numbers are those of Ya. S. Bublik's dissertation (Tomsk, 2014), with the corrections in the errata.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...arguments import FloatOrArray, Floats, numbers, plain
from ..modulated.durations import SHORTEST_DIFFUSION_TIME, Duration
from ..modulated.matrices import Matrices
from .rules import PERIODS, REGIMES, Rules, one_of


class FundApproximation:
    """Approximate long-run results for a fund whose spending is close to its income.

    The capital is treated as a Brownian motion whose drift changes at the thresholds. Equation numbers are those of
    Bublik's dissertation.
    """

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

    def _density(self, regime: str, distances: Floats) -> Floats:
        """A regime's part of the density, at distances from the threshold that ends it."""
        rate, gap = self._decay[regime], self._rules.gap
        within = np.clip(distances, 0, gap)
        rise = rate * special.exprel(-rate * within) * (within / gap if gap else 1)
        return self._weight[regime] * rise * np.exp(-rate * np.maximum(distances - gap, 0))

    def pdf(self, capital: ArrayLike, formula: str = "leading") -> FloatOrArray:
        """The approximate long-run density of the capital.

        Parameters
        ----------
        capital
            In units of money. It may be negative, and it may be an array.
        formula
            "leading" is (3.37), (3.109) or (3.166). "refined" is (3.140). It needs one threshold, income with one
            intensity, and steady spending at rates equally far below and above the mean income.
        """
        rules, capitals = self._rules, numbers("capital", capital)
        low = self._density("low", rules.upper - capitals) * (capitals < rules.upper)
        density = low + self._density("high", capitals - rules.lower) * (capitals >= rules.lower)
        if one_of("formula", formula, ("leading", "refined")) == "leading":
            return plain(density)
        symmetric = math.isclose(rules.drift["low"], rules.drift["high"])
        if rules.gap or rules.payouts or rules.income.states > 1 or not symmetric:
            raise ValueError(
                'formula="refined" needs one threshold, income with one intensity, and steady spending '
                "at rates equally far below and above the mean income"
            )
        sizes, rate, offsets = rules.income.sizes, self._decay["low"], capitals - rules.lower
        if math.isinf(skew := rate * sizes.moment(3) / (3 * sizes.moment(2))):
            raise ValueError('formula="refined" needs income with a finite third moment')
        return plain(density * (1 + skew * (rate * offsets - np.where(offsets < 0, -1, 1))))

    def mean(self) -> float:
        """The mean capital, by the "leading" density."""
        middle = (self._rules.lower + self._rules.upper) / 2
        low, high = (self._weight[regime] / self._decay[regime] for regime in REGIMES)
        return middle + high - low

    def insolvency_probability(self) -> float:
        """The share of time with capital below zero, by the "leading" density."""
        return float(self.pdf(0.0) / self._decay["low"])

    def remaining(self, period: str) -> Duration:
        """The approximate distribution of the time left in a spell, seen from a random moment within one.

        For insolvency, and for either regime with one threshold, this is (3.64). With two thresholds the same
        Brownian motion must also cross the gap between them.

        Parameters
        ----------
        period
            "insolvent" (capital below zero), "low" (the low regime) or "high" (the high regime).

        Returns
        -------
        A distribution with `mean()`, `var()`, `pdf(time)` and `cdf(time)`.
        """
        regime = "high" if one_of("period", period, PERIODS) == "high" else "low"
        gap = 0.0 if period == "insolvent" else self._rules.gap
        drift, half_variance = self._rules.drift[regime], self._half_variance[regime]
        crossing_time, diffusion_time = gap / drift, half_variance / drift**2
        mean = crossing_time / 2 + diffusion_time
        mean_square = crossing_time**2 / 3 + 2 * crossing_time * diffusion_time + 4 * diffusion_time**2

        def transform(u: Matrices) -> Callable[[Floats], Matrices]:
            values = 2 / (1 + np.sqrt(1 + 4 * diffusion_time * u))
            if gap:
                values = -np.expm1(-crossing_time * u * values) / (crossing_time * u)
            return lambda _: values[:, None, None]

        moments, shortest_time = np.array([mean, mean_square]), SHORTEST_DIFFUSION_TIME * diffusion_time
        return Duration(transform, lambda: moments, np.zeros(()), shortest_time, infinite_at_zero=not gap)
