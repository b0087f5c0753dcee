"""Sums of claims on a circular grid, by the fast Fourier transform."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from ...arguments import Floats
from ..laws.discrete import sums_from_right
from ..laws.engine import Engine

MOST_POINTS = 2**22
MOST_WORK = 2**26  # points times the number of different claim laws
# Mass that wraps round the grid is damped by exp(-TILT). That magnifies round-off towards the grid's end,
# so only its first half is read.
TILT = 23.0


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


def _circle(size: int, tilt: float) -> tuple[Floats, Any, Any]:
    """The damping of each point; and ln z and z - 1 for the z at which transforms are taken."""
    log_z = (-tilt - 2j * math.pi * np.arange(size // 2 + 1)) / size
    return np.exp(np.arange(size) * (-tilt / size)), log_z, np.expm1(log_z)


_small_circle = lru_cache(maxsize=16)(_circle)


class Grid:
    """The amounts (first + j) * step for j below size. A claim's transform is kept as E z**(X/step) - 1."""

    def __init__(self, first: int, step: float, size: int, tilt: float = TILT) -> None:
        self.first, self.step, self.size, self.tilt = first, step, size, tilt
        circle = _small_circle if size <= 2**14 else _circle
        self._damping, self._log_z, self._z_less_one = circle(size, tilt)

    def of_layers(self, survival: Floats) -> Any:
        """The transform from the mean of P(X > x) in each cell, which keeps the claim's mean.

        Claims beyond the grid are left out: they take the total beyond it too.
        """
        return self._z_less_one * fft.rfft(survival * self._damping) - survival[-1] * math.exp(-self.tilt)

    def of_atoms(self, values: Floats, masses: Floats, left_out: float) -> Any:
        """The transform of atoms alone, each shared between its two neighbours on the grid."""
        places = values / self.step
        places = np.where(np.abs(places - np.round(places)) <= 4e-12 * places, np.round(places), places)
        below = np.minimum(places, self.size).astype(int)
        upper = masses * np.minimum(places - below, 1)
        shared = np.bincount(below, masses - upper, self.size + 2) + np.bincount(below + 1, upper, self.size + 2)
        survival = sums_from_right(shared[: self.size])[1:]
        return self.of_layers(survival) - (left_out + shared[self.size :].sum())

    def sharpened(self, transform: Any, excess_variance: float) -> Any:
        """The transform with the variance that rounding to the grid added taken out again."""
        return transform - (1 + transform) * self._second_difference * (excess_variance / self.step**2 / 2)

    @cached_property
    def _second_difference(self) -> Any:
        return self._z_less_one**2 / (1 + self._z_less_one)

    def exp(self, log_transform: Any) -> Any:
        """A total's transform from its logarithm, measured from the grid's first point."""
        shifted = log_transform - self.first * self._log_z
        return np.exp(shifted, out=np.zeros_like(shifted), where=shifted.real > -60)

    def masses(self, transform: Any) -> Floats:
        """The probabilities of the first half of the grid's points, and of one more."""
        half = self.size // 2 + 1
        return fft.irfft(transform, self.size)[:half] / self._damping[:half]


class Window(NamedTuple):
    """The amounts from `low`, below which the total almost never falls, to `low + width`."""

    low: float
    width: float


def first_window(parts: Sequence[Part]) -> Window:
    """A window that holds the bulk of the total, judged from claims capped at a high quantile."""
    rounded = [_rounded_claims(part) for part in parts]
    mean = variance = largest = 0.0
    for (counts, _), (values, masses) in zip(parts, rounded, strict=True):
        first, second, count = float(masses @ values), float(masses @ values**2), _typical_count(counts)
        mean += count * first
        variance += count * (second - first**2) + min(counts.var(), 100 * count**2 + count) * first**2
        largest = max(largest, values[-1])
    spread = math.sqrt(max(variance, 1e-12 * mean**2)) or 1.0

    # Chernoff's bound, for the total less any one claim: so a claim wider than the window takes it beyond.
    rates = 2.0 ** np.arange(-3, 6, 0.5) / spread
    exponent, least = np.zeros(rates.size), np.ones(rates.size)
    for (counts, _), (values, masses) in zip(parts, rounded, strict=True):
        laplace = np.maximum(np.expm1(-rates[:, None] * values) @ masses, -1 + 1e-15)
        exponent += counts.log_pgf(laplace.astype(complex)).real
        least = np.minimum(least, 1 + laplace)
    low = max(float(((-36 - exponent + np.log(least)) / rates).max()), 0.0)
    return Window(low, max(mean + 4.5 * spread - low, largest))


def _typical_count(counts: Engine) -> float:
    mean = counts.mean()
    return mean if mean < math.inf else max(counts.rough_isf(0.1), 1.0)


def _rounded_claims(part: Part) -> tuple[Floats, Floats]:
    """The capped claim, spread to a coarse geometric grid with its mean kept."""
    level = 0.01 / max(_typical_count(part.counts), 1)
    cap = part.claims.rough_isf(level) or part.claims.rough_isf(level * part.claims.sf_at(0.0))
    values = np.append(0.0, cap * 2.0 ** np.arange(-20, 0.1, 0.25))
    survival = np.diff(part.claims.limited_mean(values)) / np.diff(values)
    return values, -np.diff(np.concatenate([[1.0], survival, [0.0]]))
