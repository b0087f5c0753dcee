"""A distribution of claims as a fine histogram, to tilt it or to average any function over it.

Each slice has its exact probability, spread evenly over it. A mean over the slices is the midpoint rule.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arguments import Floats
from ..risk.laws.conversion import Law

SLICES = 4096
_LEAST_TAIL = 1e-250  # slices go this far out, because tilting moves the weight to rare claims


class ClaimSlices(NamedTuple):
    """Slices [start, start + width] and their probabilities. An atom is a slice of no width."""

    starts: Floats
    widths: Floats
    masses: Floats

    @classmethod
    def of(cls, claims: Law) -> ClaimSlices:
        values, masses = claims.atoms()
        if claims.internal.is_discrete:
            return cls(values, np.zeros(values.size), masses)
        low, high = claims.support()
        # The median of the claims above the least, measured from it.
        scale = float(claims.ppf(1 - claims.sf(low) / 2)) - low or claims.mean() - low
        if high == math.inf:
            far = low + scale * 2.0 ** np.arange(100)
            high = far[min(int((claims.sf(far) > _LEAST_TAIL).sum()), far.size - 1)]
        # Even near the start and geometric beyond the median.
        edges = low + scale * np.sinh(np.linspace(0, math.asinh((high - low) / scale), SLICES + 1))
        edges[-1] = high
        above = claims.sf(edges)
        in_slice = np.bincount(np.searchsorted(edges, values), masses, SLICES + 2)[1:-1]
        spread = -np.diff(above) - in_slice
        kept = spread > 1e-14 * in_slice  # less is the round-off of taking the atoms out
        return cls(
            np.append(values, edges[:-1][kept]),
            np.append(np.zeros(values.size), np.diff(edges)[kept]),
            np.append(masses, spread[kept]),
        )

    @property
    def middles(self) -> Floats:
        return self.starts + self.widths / 2

    def positive_tilted(self, rate: float) -> ClaimSlices:
        """The Esscher transform of the positive claims: their probabilities reweighted by exp(rate * claim)."""
        logs = np.where(self.middles > 0, np.log(self.masses) + rate * self.middles, -np.inf)
        masses = np.exp(logs - logs.max())
        return self._replace(masses=masses / masses.sum())

    def rvs(self, size: int, random_state: np.random.Generator) -> Floats:
        # Counting the draws in each slice and shuffling them is quicker than looking each one up.
        chosen = np.repeat(np.arange(self.masses.size), random_state.multinomial(size, self.masses))
        random_state.shuffle(chosen)
        return self.starts[chosen] + self.widths[chosen] * random_state.random(size)
