"""The law of a random time, from its Laplace transform."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...arguments import FloatOrArray, Floats, numbers, plain
from .matrices import Matrices

# Takes the points u, then distances, and gives values with axes (u, distance, state).
Transform = Callable[[Matrices], Callable[[Floats], Matrices]]

TOLERANCE = 1e-7
LONGEST_TIME = 1e15
_DAMPING = 9.5  # the Fourier series repeats the function with the weight exp(-2 * _DAMPING)
_BAND = 4  # times within this ratio share their values of the transform


def invert(transform: Transform, times: Floats, distances: Floats, power: int) -> Floats:
    """The inverse of transform(u) / u**power at each pair of a positive time and a distance, by state.

    The Bromwich integral becomes a Fourier series. Fading its terms out smoothly makes it converge
    exponentially, and all the times of a band share the terms, so a curve costs little more than a point.
    """
    bands = np.floor((np.log(times.max()) - np.log(times)) / math.log(_BAND))
    places = [np.flatnonzero(bands == band) for band in np.unique(bands)]
    values = np.concatenate([_invert_band(transform, times[at], distances[at], power) for at in places])
    return values[np.argsort(np.concatenate(places))]


def _invert_band(transform: Transform, times: Floats, distances: Floats, power: int) -> Floats:
    # Undoing the damping magnifies round-off most at the end of the period, so the times stop short of it.
    period = 1.3 * times.max()
    fade = 2.3 * period / times.min()
    for flat in (0, 30, 100, 300, 1000):
        k = np.arange(flat + 17 * fade)
        u = (_DAMPING + 1j * math.pi * k) / period
        fine, rough = (special.ndtr((flat + middle * fade - k) / fade) for middle in (9, 8))
        weights = np.where(k, 1, 0.5) * np.stack([fine, rough]) / (u**power * period)
        at_distances, sums = transform(u), []
        for batch in np.array_split(np.arange(times.size), times.size * k.size // 10**5 + 1):
            distinct, which = np.unique(distances[batch], return_inverse=True)
            terms = at_distances(distinct)[:, which] * np.exp(np.outer(u, times[batch]))[:, :, None]
            sums.append(np.tensordot(weights, terms, axes=1).real)
        values, check = np.concatenate(sums, axis=1)
        if (np.abs(values - check) <= TOLERANCE / 10 * period ** (power - 1.0)).all():
            return values
    raise ValueError(f"the law of the time cannot be found to {TOLERANCE:g} near {times.max():g}; use simulate()")


@dataclass(frozen=True, repr=False, eq=False)
class Duration:
    """The law of a random time. Where it depends on the starting state, states are on the last axis."""

    _transform: Transform  # of the time less `_delay`
    _moments: Callable[[], Floats]  # the first two, with axes (order, distance, state)
    _distances: Floats
    _instant: float  # the density is close to a cubic over a few times this
    _states: tuple[int, ...] = ()
    _delay: float = 0.0

    def __repr__(self) -> str:
        return f"Duration(mean={np.array2string(np.asarray(self.mean()), precision=4, separator=', ')})"

    @cached_property
    def _first_two(self) -> Floats:
        return np.reshape(self._moments(), (2, *self._distances.shape, *self._states))

    def mean(self) -> FloatOrArray:
        return plain(self._first_two[0].copy())

    def var(self) -> FloatOrArray:
        return plain(self._first_two[1] - self._first_two[0] ** 2)

    def _inverse(self, time: ArrayLike, power: int) -> Floats:
        """The density (power 0) or its repeated integrals."""
        times = numbers("time", time, at_least=0, at_most=LONGEST_TIME) - self._delay
        try:
            times, distances = np.broadcast_arrays(times, self._distances)
        except ValueError:
            raise ValueError(
                f"time, of shape {times.shape}, does not broadcast with capital, {self._distances.shape}"
            ) from None
        values = np.zeros((*times.shape, math.prod(self._states)))
        late = times >= self._instant
        if late.any():
            values[late] = invert(self._transform, times[late], distances[late], power)
        early = ~late & (times > 0 if power else times >= 0)
        if early.any():
            # The series cannot reach time 0, so the cubic through four early values is followed back.
            knots, count = np.arange(1, 5), early.sum()
            known = invert(self._transform, np.tile(knots * self._instant, count), distances[early].repeat(4), power)
            weights = np.vander(times[early] / self._instant, 4) @ np.linalg.inv(np.vander(knots))
            values[early] = np.einsum("tk,tks->ts", weights, known.reshape(count, 4, -1))
        return np.maximum(values, 0).reshape(times.shape + self._states)

    def pdf(self, time: ArrayLike) -> FloatOrArray:
        """The density."""
        return plain(self._inverse(time, 0))

    def cdf(self, time: ArrayLike) -> FloatOrArray:
        """The probability of being over by that time."""
        return plain(np.minimum(self._inverse(time, 1), 1))
