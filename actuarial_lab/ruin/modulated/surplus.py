"""Claims and premiums on one joint environment: what every method starts from."""

from typing import NamedTuple

import numpy as np

from ...arguments import Floats
from .streams import Arrivals

LEAST_LOADING = 1e-6  # round-off in the exact methods grows as the loading falls


class Flow(NamedTuple):
    """A stream, whether it raises (1) or lowers (-1) the capital, and its intensity in each joint state."""

    stream: Arrivals
    direction: int
    intensities: Floats


class Surplus:
    """The insurer's capital. With random premiums a state is a pair, ordered by the premiums' state first."""

    def __init__(self, claims: Arrivals, income: float | Arrivals) -> None:
        self.claims = claims
        if isinstance(income, Arrivals):
            self.premiums: Arrivals | None = income
            self.slope, self.premium_rate = 0.0, income.mean_rate()
            outer, inner = income.states, claims.states
            # Two independent chains, taken together, have the Kronecker sum of their generators.
            self.environment: Floats = np.kron(income.generator, np.eye(inner)).astype(float)
            self.environment += np.kron(np.eye(outer), claims.generator)
            self.flows = [
                Flow(claims, -1, np.tile(claims.intensities, outer)),
                Flow(income, 1, np.repeat(income.intensities, inner)),
            ]
        else:
            self.premiums, self.slope, self.premium_rate = None, income, income
            self.environment = claims.generator
            self.flows = [Flow(claims, -1, claims.intensities)]
        self.states = len(self.environment)
        self.loading = self.premium_rate / claims.mean_rate() - 1

    def half_variance(self) -> float:
        """Half the long-run variance of the capital per unit of time, for the methods that need it finite."""
        variance = sum(flow.stream.variance_rate() for flow in self.flows)
        if np.isinf(variance):
            raise ValueError("this method needs sizes with a finite variance; use simulate() with a horizon")
        return variance / 2
