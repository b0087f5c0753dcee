"""Sums of claims by the fast Fourier transform, with exponential tilting.

A claim is discretised to multiples of a step. The transform of its probabilities goes into the probability
generating function of the number of claims, and the inverse transform gives the probabilities of the total.

The transform treats the grid as a circle, so totals beyond its end wrap round to its start (aliasing). Tilting
multiplies the probability at point j by exp(-tilt * j / size) beforehand and divides afterwards, which leaves what
wrapped round smaller by exp(-tilt). The division magnifies round-off, so only the grid's first half is read.
"""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from ...arguments import Floats
from ..laws.discrete import sums_from_right
from ..laws.engine import SAME, Engine

MOST_POINTS = 2**22  # 32 MB for each array
MOST_WORK = 2**26  # points times the number of different claim laws
# Aliasing is at most exp(-23) = 1e-10, and round-off in the first half at most 1e-16 * exp(23 / 2) = 1e-11.
TILT = 23.0
_MOST_CACHED_POINTS = 2**14  # small grids recur, and 16 of them take 6 MB
_LEAST_EXPONENT = -60  # exp of less is 1e-26 and is taken as 0, which saves most of the work on a smooth total


class Part(NamedTuple):
    """A random number of claims with one law. A total is a sum of independent parts."""

    counts: Engine
    claims: Engine


def most_points(parts: Sequence[Part]) -> int:
    return min(MOST_POINTS, MOST_WORK // len(parts))


def log_pgf(parts: Sequence[Part], arguments: Sequence[float]) -> float:
    """ln E of the product of (1 + u)**count over the parts, for one real u each."""
    return sum(
        float(part.counts.log_pgf(np.array([u], dtype=complex))[0].real)
        for part, u in zip(parts, arguments, strict=True)
    )


def _evaluation_points(size: int, tilt: float) -> tuple[Floats, Any, Any]:
    """The damping of each point; and ln z and z - 1 for the z at which transforms are taken."""
    log_z = (-tilt - 2j * math.pi * np.arange(size // 2 + 1)) / size
    return np.exp(np.arange(size) * (-tilt / size)), log_z, np.expm1(log_z)


_cached_points = lru_cache(maxsize=16)(_evaluation_points)


class Grid:
    """The amounts (first + j) * step for j below size. A claim's transform is kept as E z**(X/step) - 1."""

    def __init__(self, first: int, step: float, size: int, tilt: float = TILT) -> None:
        self.first, self.step, self.size, self.tilt = first, step, size, tilt
        points = _cached_points if size <= _MOST_CACHED_POINTS else _evaluation_points
        self._damping, self._log_z, self._z_less_one = points(size, tilt)

    def of_layers(self, survival: Floats) -> Any:
        """A claim's transform, from the mean of P(X > x) in each cell: differences of E min(X, x), over the step.

        This is the discretisation that keeps the claim's mean, known as local matching of the first moment, or as the
        unbiased method. Claims beyond the grid are left out: they take the total beyond it too.
        """
        return self._z_less_one * fft.rfft(survival * self._damping) - survival[-1] * math.exp(-self.tilt)

    def of_atoms(self, values: Floats, masses: Floats, left_out: float) -> Any:
        """The same for atoms alone, each shared between its two neighbours. `left_out` is the rest of the mass."""
        places = values / self.step
        # An atom that misses a point only by round-off is on it.
        places = np.where(np.abs(places - np.round(places)) <= 4 * SAME * places, np.round(places), places)
        below = np.minimum(places, self.size).astype(int)
        upper = masses * np.minimum(places - below, 1)
        shared = np.bincount(below, masses - upper, self.size + 2) + np.bincount(below + 1, upper, self.size + 2)
        survival = sums_from_right(shared[: self.size])[1:]
        return self.of_layers(survival) - (left_out + shared[self.size :].sum())

    def with_less_variance(self, transform: Any, excess_variance: float) -> Any:
        """A claim's transform, less the variance that discretisation added, in the manner of Sheppard's correction.

        Subtracting a multiple of the probabilities' second difference keeps their sum and their mean.
        """
        return transform - (1 + transform) * self._second_difference * (excess_variance / self.step**2 / 2)

    @cached_property
    def _second_difference(self) -> Any:
        return self._z_less_one**2 / (1 + self._z_less_one)

    def exp(self, log_transform: Any) -> Any:
        """A total's transform from its logarithm, measured from the grid's first point."""
        shifted = log_transform - self.first * self._log_z
        return np.exp(shifted, out=np.zeros_like(shifted), where=shifted.real > _LEAST_EXPONENT)

    def masses(self, transform: Any) -> Floats:
        """The probabilities of the first half of the grid's points, and of one more."""
        half = self.size // 2 + 1
        return fft.irfft(transform, self.size)[:half] / self._damping[:half]
