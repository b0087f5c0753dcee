"""A fund's income, its two levels of spending and the thresholds between them."""

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import number, numbers
from ..modulated.streams import Arrivals, Stream

LEAST_LOADING = 1e-4  # round-off in the exact methods grows as the loading falls
_HIGHEST_THRESHOLD = 1e9  # in mean sizes of the income; one amount still changes such a capital in its ninth digit
REGIMES = ("low", "high")
PERIODS = (*REGIMES, "insolvent")

Spending = float | Stream


def one_of(name: str, value: str, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {list(choices)}, got {value!r:.60}")
    return value


class Rules:
    """The checked givens of a fund. Mappings are by regime, "low" or "high"."""

    def __init__(self, income: Stream, low: Spending, high: Spending, thresholds: ArrayLike) -> None:
        if not isinstance(income, Stream):
            raise TypeError(f"income must be a Stream(sizes, intensities=...), got {income!r:.60}")
        self.income = income.internal
        self.payouts: dict[str, Arrivals] = {}
        self.steady = dict.fromkeys(REGIMES, 0.0)
        for regime, spending in zip(REGIMES, (low, high), strict=True):
            if not isinstance(spending, Stream):
                self.steady[regime] = number(regime, spending, above=0)
            elif spending.internal.states > 1:
                raise ValueError(f"{regime} must have one intensity: only the income can be modulated")
            else:
                self.payouts[regime] = spending.internal
        if len(self.payouts) == 1:
            raise TypeError("low and high must both be rates of spending, or both be Streams of payouts")
        self.outflow = self.steady | {regime: stream.mean_rate() for regime, stream in self.payouts.items()}
        inflow = self.income.mean_rate()
        # How fast the capital moves toward the threshold that ends the regime.
        self.drift = {"low": inflow - self.outflow["low"], "high": self.outflow["high"] - inflow}
        # The limit itself must pass, whatever the round-off.
        if min(self.drift.values()) < LEAST_LOADING * inflow * (1 - 1e-6):
            raise ValueError(
                f"the capital settles only if spending averages below the income, {inflow:.6g}, in the low "
                f"regime and above it in the high one, by at least {LEAST_LOADING:.2%}; "
                f"got {self.outflow['low']:.6g} and {self.outflow['high']:.6g}"
            )
        levels = numbers("thresholds", thresholds, at_least=0, at_most=_HIGHEST_THRESHOLD * self.income.mean_size)
        if levels.shape not in ((), (1,), (2,)) or levels.flat[0] > levels.flat[-1]:
            raise ValueError(f"thresholds must be one number or a pair (lower, upper), got {thresholds!r:.60}")
        self.lower, self.upper = float(levels.flat[0]), float(levels.flat[-1])
        self.gap = self.upper - self.lower

    def half_variance(self, regime: str) -> float:
        """Half the long-run variance of the capital per unit of time."""
        streams = [self.income, self.payouts[regime]] if self.payouts else [self.income]
        variance = sum(stream.variance_rate() for stream in streams)
        if np.isinf(variance):
            raise ValueError("the approximation and the simulation need sizes with a finite variance")
        return variance / 2

    def share(self, regime: str) -> float:
        """The share of time in a regime: in the long run the fund spends what it receives."""
        return 1 - self.drift[regime] / sum(self.drift.values())
