"""A fund that steers its capital by switching between two levels of spending."""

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
    """A non-profit fund that spends `low` when it is poor and `high` when it is rich.

    `income` is a `Stream`. `low` and `high` are both steady rates of spending, or both `Stream`s of payouts.
    With `thresholds=(lower, upper)` the high regime begins when the capital exceeds the upper one and lasts
    until it falls below the lower one (hysteresis). One number sets both (relay control). The fund is
    insolvent while its capital is below zero, and carries on.

    The methods describe the long run, exactly.

    >>> from scipy import stats
    >>> fund = Fund(Stream(stats.expon(), intensities=3), low=2.7, high=3.3, thresholds=(0, 5))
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
        """The density of the capital, or the part of it that belongs to the "low" or the "high" regime."""
        capitals, lower, upper = numbers("capital", capital), self._rules.lower, self._rules.upper
        between, time = (capitals >= lower) & (capitals < upper), np.zeros(capitals.shape)
        for name in REGIMES if regime is None else [one_of("regime", regime, REGIMES)]:
            past = capitals < lower if name == "low" else capitals >= upper
            end, start = (upper, lower) if name == "low" else (lower, upper)
            time[between] += self._regimes[name].density_within(np.abs(capitals[between] - end))
            time[past] += self._regimes[name].density_past(np.abs(capitals[past] - start))
        return plain(np.maximum(time, 0) / self._cycle)

    def cdf(self, capital: ArrayLike) -> FloatOrArray:
        """The share of time with less capital than this."""
        capitals, (low, high) = numbers("capital", capital), self._regimes.values()
        above_lower = capitals.ravel() - self._rules.lower
        time = np.where(above_lower > 0, high.total - high.beyond(above_lower), 0)
        time += low.beyond(self._rules.gap - above_lower)
        return plain(np.clip(time / self._cycle, 0, 1).reshape(capitals.shape))

    def mean(self) -> float:
        """The mean capital."""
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
        """The length of a whole spell that is "insolvent", "low" or "high"."""
        return spell(*self._passage(period))

    def remaining(self, period: str) -> Duration:
        """The time left at a random moment within such a spell, which is more likely to be a long one."""
        return remainder(*self._passage(period))

    def approximation(self) -> FundApproximation:
        """The formulas for spending close to income: `pdf`, `mean`, `insolvency_probability`, `remaining`."""
        return FundApproximation(self._rules)

    def simulate(self, duration: float | None = None, *, random_state: Seed = None) -> FundHistory:
        """Follow the fund event by event; by default for 200 times as long as it remembers its past."""
        return FundHistory(self._rules, duration, random_state)
