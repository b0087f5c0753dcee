"""The distribution of a random time, from its Laplace transform."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import FloatOrArray, Floats, numbers, plain
from .inversion import Transform, invert

LONGEST_TIME = 1e15  # far beyond 1 / loading**2, the time scale of ruin in claims, even at the least loading
# Near 0 a Brownian passage has terms in sqrt(t), which no cubic follows. So the approximations invert down to this
# share of their time scale.
SHORTEST_DIFFUSION_TIME = 1e-12


class Duration:
    """The distribution of a random time, with `mean()`, `var()`, `pdf(time)` and `cdf(time)`.

    If it depends on the starting state, results have the states on their last axis.
    """

    def __init__(
        self,
        transform: Transform,  # of the time less `delay`
        moments: Callable[[], Floats],  # the first two, with axes (order, distance, state)
        distances: Floats,
        shortest_time: float,  # the density is close to a cubic over a few times this
        *,
        states: tuple[int, ...] = (),
        delay: float = 0.0,
        density_before_delay: float = 0.0,  # a constant, which the transform leaves out
        infinite_at_zero: bool = False,
    ) -> None:
        self._transform, self._moments, self._distances = transform, moments, distances
        self._shortest_time, self._states, self._delay = shortest_time, states, delay
        self._density_before_delay, self._infinite_at_zero = density_before_delay, infinite_at_zero

    def __repr__(self) -> str:
        return f"Duration(mean={np.array2string(np.asarray(self.mean()), precision=4, separator=', ')})"

    @cached_property
    def _first_two(self) -> Floats:
        return np.reshape(self._moments(), (2, *self._distances.shape, *self._states))

    def mean(self) -> FloatOrArray:
        """The mean, in the model's units of time."""
        return plain(self._first_two[0].copy())

    def var(self) -> FloatOrArray:
        """The variance."""
        return plain(self._first_two[1] - self._first_two[0] ** 2)

    def _inverse(self, time: ArrayLike, power: int) -> Floats:
        """The density (power 0) or the distribution function (power 1)."""
        given = numbers("time", time, at_least=0, at_most=LONGEST_TIME)
        try:
            times, distances = np.broadcast_arrays(given - self._delay, self._distances)
        except ValueError:
            raise ValueError(
                f"time, of shape {given.shape}, does not broadcast with capital, {self._distances.shape}"
            ) from None
        values = np.zeros((*times.shape, math.prod(self._states)))
        late = times >= self._shortest_time
        if late.any():
            values[late] = invert(self._transform, times[late], distances[late], power)
        early = ~late & (times > 0 if power else times >= 0)
        if early.any():
            # The series cannot reach time 0, so the cubic through four early values is extrapolated.
            knots, count, unit = np.arange(1, 5), early.sum(), self._shortest_time
            known = invert(self._transform, np.tile(knots * unit, count), distances[early].repeat(4), power)
            weights = np.vander(times[early] / unit, 4) @ np.linalg.inv(np.vander(knots))
            values[early] = np.einsum("tk,tks->ts", weights, known.reshape(count, 4, -1))
        result = np.maximum(values, 0).reshape(times.shape + self._states)
        if self._density_before_delay:
            result += self._density_before_delay * (np.minimum(given, self._delay) if power else given < self._delay)
        return np.where(given == 0, math.inf, result) if self._infinite_at_zero and not power else result

    def pdf(self, time: ArrayLike) -> FloatOrArray:
        """The density at this time.

        Parameters
        ----------
        time
            In the model's units of time, at least 0. It may be an array, and broadcasts with the capital.
        """
        return plain(self._inverse(time, 0))

    def cdf(self, time: ArrayLike) -> FloatOrArray:
        """The probability that the random time is at most `time`.

        Parameters
        ----------
        time
            In the model's units of time, at least 0. It may be an array, and broadcasts with the capital.
        """
        return plain(np.minimum(self._inverse(time, 1), 1))
