"""A fund that steers its capital by switching between two levels of spending."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import FloatOrArray, Floats, numbers, plain
from ...simulation import Seed
from ..modulated.durations import Duration
from ..modulated.fluid import Fluid
from ..modulated.streams import Stream
from .approximation import FundApproximation
from .exact import Occupation, occupations, remainder, spell
from .rules import PERIODS, REGIMES, Rules, Spending, one_of
from .simulator import FundHistory


class Fund:
    """A non-profit fund that spends less when its capital is low, and more when it is high.

    The high regime begins when the capital exceeds the upper threshold, and lasts until it falls below the lower
    one. Then the low regime begins. While its capital is below zero the fund is insolvent, but it carries on.

    The methods describe the long run. Most are exact, and need phase-type sizes: exponential, gamma with a whole
    shape, a `PhaseType`, or a `Mixture` of these. For other sizes use `approximation` or `simulate`.

    Parameters
    ----------
    income
        A `Stream` of the amounts that the fund receives.
    low
        The spending in the low regime: a steady rate, in money per unit of time, or a `Stream` of payouts with
        one intensity. Its mean must be below the mean income.
    high
        The spending in the high regime, of the same kind as `low`. Its mean must be above the mean income.
    thresholds
        A pair (lower, upper), in units of money, at least 0. Two different thresholds are called hysteresis.
        One number sets both, which is called relay control.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> fund = al.Fund(al.Stream(stats.expon(), intensities=3), low=2.7, high=3.3, thresholds=(0, 5))
    >>> round(fund.insolvency_probability(), 4), round(fund.mean(), 4)
    (0.403, 3.0833)
    """

    def __init__(self, income: Stream, *, low: Spending, high: Spending, thresholds: ArrayLike) -> None:
        self._rules = Rules(income, low, high, thresholds)

    def __repr__(self) -> str:
        rules = self._rules
        return (
            f"Fund(mean income {rules.income.mean_rate():.6g}, spending {rules.outflow['low']:.6g} or "
            f"{rules.outflow['high']:.6g}, thresholds {rules.lower:g} and {rules.upper:g})"
        )

    @cached_property
    def _regimes(self) -> dict[str, Occupation]:
        return occupations(self._rules)

    @property
    def _cycle(self) -> float:
        return sum(regime.total for regime in self._regimes.values())

    def pdf(self, capital: ArrayLike, regime: str | None = None) -> FloatOrArray:
        """The long-run density of the capital.

        Parameters
        ----------
        capital
            In units of money. It may be negative, and it may be an array.
        regime
            "low" or "high" gives only the part of the density in that regime. None gives the sum of the two.
        """
        capitals, lower, upper = numbers("capital", capital), self._rules.lower, self._rules.upper
        between, time = (capitals >= lower) & (capitals < upper), np.zeros(capitals.shape)
        for name in REGIMES if regime is None else [one_of("regime", regime, REGIMES)]:
            past = capitals < lower if name == "low" else capitals >= upper
            end, start = (upper, lower) if name == "low" else (lower, upper)
            time[between] += self._regimes[name].density_within(np.abs(capitals[between] - end))
            time[past] += self._regimes[name].density_past(np.abs(capitals[past] - start))
        return plain(np.maximum(time, 0) / self._cycle)

    def cdf(self, capital: ArrayLike) -> FloatOrArray:
        """The long-run share of time with less capital than this.

        Parameters
        ----------
        capital
            In units of money. It may be negative, and it may be an array.
        """
        capitals, (low, high) = numbers("capital", capital), self._regimes.values()
        above_lower = capitals.ravel() - self._rules.lower
        time = np.where(above_lower > 0, high.total - high.beyond(above_lower), 0)
        time += low.beyond(self._rules.gap - above_lower)
        return plain(np.clip(time / self._cycle, 0, 1).reshape(capitals.shape))

    def mean(self) -> float:
        """The long-run mean of the capital."""
        low, high = self._regimes.values()
        at_thresholds = self._rules.upper * low.total + self._rules.lower * high.total
        return (at_thresholds + high.first_moment() - low.first_moment()) / self._cycle

    def insolvency_probability(self) -> float:
        """The share of time with capital below zero."""
        return self.cdf(0.0)

    def high_share(self) -> float:
        """The share of time in the high regime, for any sizes. The rest is spent in the low one."""
        return self._rules.share("high")

    def _passage(self, period: str) -> tuple[Fluid, Floats, float]:
        if one_of("period", period, PERIODS) == "insolvent":
            low = self._regimes["low"]
            return low.fluid, low.crossings_past(self._rules.lower), 0.0
        return self._regimes[period].fluid, self._regimes[period].entry, self._rules.gap

    def spell(self, period: str) -> Duration:
        """The distribution of the length of a spell: an unbroken time of insolvency, or in one regime.

        Parameters
        ----------
        period
            "insolvent" (capital below zero), "low" (the low regime) or "high" (the high regime).

        Returns
        -------
        A distribution with `mean()`, `var()`, `pdf(time)` and `cdf(time)`.
        """
        return spell(*self._passage(period))

    def remaining(self, period: str) -> Duration:
        """The distribution of the time left in a spell, seen from a random moment within one.

        A random moment is more likely to fall in a long spell, so the mean can exceed that of a whole spell.

        Parameters
        ----------
        period
            "insolvent" (capital below zero), "low" (the low regime) or "high" (the high regime).

        Returns
        -------
        A distribution with `mean()`, `var()`, `pdf(time)` and `cdf(time)`.
        """
        return remainder(*self._passage(period))

    def approximation(self) -> FundApproximation:
        """The formulas for spending close to income: `pdf`, `mean`, `insolvency_probability`, `remaining`."""
        return FundApproximation(self._rules)

    def simulate(self, duration: float | None = None, *, random_state: Seed = None) -> FundHistory:
        """Simulate one long path of the fund, for any sizes with a finite variance.

        Parameters
        ----------
        duration
            The length of the path, in units of time. None chooses one that is long enough for standard errors:
            200 times the time after which the capital hardly depends on where it started.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.

        Returns
        -------
        A history with the path (`capital`, `is_high`, `spells`) and estimates of the long-run results (`mean`,
        `insolvency_probability`, `high_share`, `histogram`, `mean_spell`, `mean_remaining`).
        """
        return FundHistory(self._rules, duration, random_state)
