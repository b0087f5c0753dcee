"""A stream of random amounts whose intensity follows a Markov chain."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...arguments import Floats, numbers
from ...risk.laws.conversion import as_amounts
from .matrices import MOST_STATES, as_generator, stationary_law


class Stream:
    """Independent `sizes` that arrive at rate `intensities[i]` while a Markov chain is in state i.

    `generator[i][j]` is the rate at which the chain switches from state i to j, and each row adds up to 0.
    With one intensity and no generator the stream is compound Poisson.

    >>> from scipy import stats
    >>> bursts = Stream(stats.expon(), generator=[[-3, 3], [3, -3]], intensities=[10, 0])
    >>> bursts.mean_rate(), round(bursts.variance_rate(), 4)
    (5.0, 18.3333)
    """

    def __init__(
        self, sizes: Any, *, intensities: ArrayLike, generator: ArrayLike | None = None, _name: str = "sizes"
    ) -> None:
        self._sizes = as_amounts(sizes, _name)
        self._size = self._sizes.mean()
        if not 0 < self._size < math.inf:
            raise ValueError(f"{_name} must have a positive, finite mean, got {self._size:g}")
        self._intensities = np.array(numbers("intensities", intensities, at_least=0), ndmin=1)
        states = self._intensities.size
        if self._intensities.ndim != 1 or not 1 <= states <= MOST_STATES:
            raise ValueError(f"intensities must be a flat list of 1 to {MOST_STATES} numbers, one per state")
        if not self._intensities.any():
            raise ValueError("at least one of the intensities must be positive")
        if generator is None and states > 1:
            raise ValueError(f"{states} intensities need a generator: the rates of switching between them")
        self._generator = as_generator([[0]] if generator is None else generator, states)
        self._stationary = stationary_law(self._generator)
        self._intensity = float(self._stationary @ self._intensities)

    def __repr__(self) -> str:
        return f"Stream({self._sizes!r}, intensities={self._intensities.tolist()})"

    @property
    def stationary(self) -> Floats:
        """The long-run share of time in each state."""
        return self._stationary.copy()

    def mean_rate(self) -> float:
        """The long-run mean of the total, per unit of time."""
        return self._intensity * self._size

    def variance_rate(self) -> float:
        """The long-run variance of the total, per unit of time: the Poisson part plus that of the chain."""
        return self._intensity * self._sizes.moment(2) + 2 * self._size**2 * self._burstiness

    def _accumulated(self, by_state: Floats) -> Floats:
        """From each state, the expected integral over all time of a function of the state less its mean."""
        scale = np.abs(self._generator).max() or 1.0
        centred = by_state - self._stationary @ by_state
        return np.linalg.solve(scale * self._stationary - self._generator, centred)

    @cached_property
    def _head_start(self) -> Floats:
        """How many more arrivals than average are to be expected in all, from each state."""
        return self._accumulated(self._intensities)

    @cached_property
    def _burstiness(self) -> float:
        return float(self._stationary @ (self._intensities * self._head_start))

    @cached_property
    def _tail_rule(self) -> tuple[Floats, Floats]:
        """Points and weights that integrate smooth functions times P(size > x), up to a tail of 1e-15."""
        sizes = self._sizes
        quantiles = sizes.ppf(special.expit(np.arange(-34.5, 35, 0.5)))
        spread = quantiles[-1] * np.append(np.linspace(0, 1, 65) ** 2, 0.5 ** np.arange(13, 50))
        edges = np.unique(np.concatenate([quantiles, spread, sizes.atoms(quantiles[-1])[0]]))
        nodes, weights = np.polynomial.legendre.leggauss(8 if edges.size < 2000 else 2)
        halves = np.diff(edges)[:, None] / 2
        points = (edges[:-1, None] + halves * (1 + nodes)).ravel()
        return points, (halves * weights).ravel() * sizes.sf(points)

    def _mgf_less_one(self, r: Any) -> Any:
        """E exp(r size) - 1, at complex r too, for the law without that tail."""
        points, weights = self._tail_rule
        return r * np.reshape([np.exp(rate * points) @ weights for rate in np.ravel(r)], np.shape(r))
