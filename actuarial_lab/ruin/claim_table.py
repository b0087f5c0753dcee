"""A claim law cut into thin slices, to tilt it or to average any function over it."""

import math
from typing import NamedTuple

import numpy as np

from ..arguments import Floats
from ..risk.laws.conversion import Law

SLICES = 4096


class ClaimTable(NamedTuple):
    """Slices [start, start + width] and their probabilities. An atom is a slice of no width."""

    starts: Floats
    widths: Floats
    masses: Floats

    @classmethod
    def of(cls, claims: Law) -> "ClaimTable":
        values, masses = claims.atoms()
        if claims.internal.is_discrete:
            return cls(values, np.zeros(values.size), masses)
        low, high = claims.support()
        scale = float(claims.ppf(1 - claims.sf(low) / 2)) - low or claims.mean() - low
        if high == math.inf:
            far = low + scale * 2.0 ** np.arange(100)
            high = far[min(int((claims.sf(far) > 1e-250).sum()), far.size - 1)]
        # Even near the start and geometric beyond the median.
        edges = low + scale * np.sinh(np.linspace(0, math.asinh((high - low) / scale), SLICES + 1))
        edges[-1] = high
        above = claims.sf(edges)
        in_slice = np.bincount(np.searchsorted(edges, values), masses, SLICES + 2)[1:-1]
        spread = -np.diff(above) - in_slice
        kept = spread > 1e-14 * in_slice
        return cls(
            np.append(values, edges[:-1][kept]),
            np.append(np.zeros(values.size), np.diff(edges)[kept]),
            np.append(masses, spread[kept]),
        )

    @property
    def middles(self) -> Floats:
        return self.starts + self.widths / 2

    def positive_tilted(self, rate: float) -> "ClaimTable":
        """The law of a positive claim, with its probabilities reweighted by exp(rate * claim)."""
        logs = np.where(self.middles > 0, np.log(self.masses) + rate * self.middles, -np.inf)
        masses = np.exp(logs - logs.max())
        return self._replace(masses=masses / masses.sum())

    def rvs(self, size: int, random_state: np.random.Generator) -> Floats:
        # Counting the draws in each slice and shuffling them is quicker than looking each one up.
        chosen = np.repeat(np.arange(self.masses.size), random_state.multinomial(size, self.masses))
        random_state.shuffle(chosen)
        return self.starts[chosen] + self.widths[chosen] * random_state.random(size)
