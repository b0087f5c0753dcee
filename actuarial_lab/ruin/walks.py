"""Simulated runs of the classical model, many claims at a time.

Ruin can come only at a claim, so it is enough to follow the random walk of the loss from one claim to the next.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arguments import Floats
from ..simulation import CLAIMS_AT_ONCE, RUNS_PER_BLOCK

MOST_CLAIMS_PER_RUN = 1e7


def runs_per_block(claims_per_run: float) -> int:
    """A block size that keeps each block short, so that a run shares its work out and stops when asked."""
    if claims_per_run > MOST_CLAIMS_PER_RUN:
        raise ValueError(
            f"one run would take about {claims_per_run:.2g} claims; the limit is {MOST_CLAIMS_PER_RUN:.0g}"
        )
    # A block takes about four batches of claims, as in `compound_sums`.
    return int(np.clip(4 * CLAIMS_AT_ONCE / (claims_per_run + 1), 1, RUNS_PER_BLOCK))


@dataclass(frozen=True)
class Walk:
    """The loss, claims less premiums, followed until it passes the largest capital or time runs out."""

    claims: Any
    intensity: float
    premium_rate: float
    capital: Floats
    horizon: float
    claims_per_run: float

    def ruined(self, size: int, rng: np.random.Generator) -> np.ndarray:
        """Whether each run was ruined, at each capital."""
        return np.greater.outer(self._worst_losses(size, rng)[0], self.capital)

    def weighted_ruin(self, rate: float, growth: float, size: int, rng: np.random.Generator) -> Floats:
        """For runs tilted by `rate`: the likelihood ratio at ruin, over exp(-rate * capital), or 0 with no ruin.

        Before the tilt, E exp(rate * loss) is exp(growth * time).
        """
        losses, times = self._worst_losses(size, rng)
        exponents = growth * times - rate * (losses - self.capital)
        return np.exp(np.where(losses > self.capital, exponents, -np.inf))

    def _worst_losses(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """The greatest loss of each run, and the time at which it stopped."""
        worst, loss, time = np.zeros((3, size))
        running, largest_capital = np.arange(size), self.capital.max(initial=0)
        while running.size:
            # A quarter of a typical run at a time, so that few claims are drawn after a run has stopped.
            length = int(min(CLAIMS_AT_ONCE / running.size, self.claims_per_run / 4)) + 4
            waits = rng.exponential(1 / self.intensity, (running.size, length))
            claims = self.claims.rvs(size=waits.size, random_state=rng).reshape(waits.shape)
            times = time[running, None] + waits.cumsum(axis=1)
            losses = loss[running, None] + (claims - self.premium_rate * waits).cumsum(axis=1)
            late = times > self.horizon
            losses[late] = -np.inf
            stops = late | (losses > largest_capital)
            stopped = stops.any(axis=1)
            last = np.arange(running.size), np.where(stopped, stops.argmax(axis=1), length - 1)
            time[running], loss[running] = times[last], losses[last]
            highest = np.where(losses[last] > largest_capital, losses[last], losses.max(axis=1))
            worst[running] = np.maximum(worst[running], highest)
            running = running[~stopped]
        return worst, time
