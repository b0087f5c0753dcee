"""A stream of random amounts whose intensity follows a Markov chain: a Markov-modulated compound Poisson process."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...arguments import Floats, numbers
from ...risk.laws.conversion import as_amounts
from .matrices import MOST_STATES, as_generator, stationary_distribution


class Stream:
    """Random amounts that arrive at random times, more often in some states of a Markov chain than in others.

    While the chain is in state i, amounts arrive as a Poisson process with rate `intensities[i]`. With one
    intensity and no generator this is a compound Poisson process. A stream gives the premiums of a
    `ModulatedRisk`, or the income and the payouts of a `Fund`.

    Parameters
    ----------
    sizes
        The distribution of one amount, in units of money: a `scipy.stats` distribution, a table
        {amount: probability}, or one of this package's. Amounts are independent, and never negative.
    intensities
        The mean number of arrivals per unit of time: one number, or a list with one for each state.
    generator
        A square matrix. `generator[i][j]` is the rate, per unit of time, at which the chain moves from state i
        to state j. The diagonal makes each row add up to 0. Leave it out if there is one state.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> bursts = al.Stream(stats.expon(), generator=[[-3, 3], [3, -3]], intensities=[10, 0])
    >>> round(bursts.mean_rate(), 4), round(bursts.variance_rate(), 4)
    (5.0, 18.3333)
    """

    def __init__(self, sizes: Any, *, intensities: ArrayLike, generator: ArrayLike | None = None) -> None:
        self.internal = Arrivals("sizes", sizes, intensities, generator)  # no part of the public surface

    def __repr__(self) -> str:
        return f"Stream({self.internal.sizes!r}, intensities={self.internal.intensities.tolist()})"

    @property
    def stationary(self) -> Floats:
        """The long-run share of time in each state."""
        return self.internal.stationary.copy()

    def mean_rate(self) -> float:
        """The long-run mean of the total amount, per unit of time."""
        return self.internal.mean_rate()

    def variance_rate(self) -> float:
        """The long-run variance of the total amount, per unit of time. The changes of state add to it."""
        return self.internal.variance_rate()


class Arrivals:
    """The checked givens of a `Stream`, and what the models work out from them. Errors call the sizes `name`."""

    def __init__(self, name: str, sizes: Any, intensities: ArrayLike, generator: ArrayLike | None) -> None:
        self.sizes = as_amounts(sizes, name)
        self.mean_size = self.sizes.mean()
        if not 0 < self.mean_size < math.inf:
            raise ValueError(f"{name} must have a positive, finite mean, got {self.mean_size:g}")
        self.intensities = np.array(numbers("intensities", intensities, at_least=0), ndmin=1)
        self.states = self.intensities.size
        if self.intensities.ndim != 1 or not 1 <= self.states <= MOST_STATES:
            raise ValueError(f"intensities must be a flat list of 1 to {MOST_STATES} numbers, one per state")
        if not self.intensities.any():
            raise ValueError("at least one of the intensities must be positive")
        if generator is None and self.states > 1:
            raise ValueError(f"{self.states} intensities need a generator: the rates of switching between them")
        self.generator = as_generator([[0]] if generator is None else generator, self.states)
        self.stationary = stationary_distribution(self.generator)
        self.mean_intensity = float(self.stationary @ self.intensities)

    def mean_rate(self) -> float:
        return self.mean_intensity * self.mean_size

    def variance_rate(self) -> float:
        """The compound Poisson part, plus the part that comes from the changing intensity."""
        return self.mean_intensity * self.sizes.moment(2) + 2 * self.mean_size**2 * self.integrated_autocovariance

    def deviation(self, by_state: Floats) -> Floats:
        """From each state, the expected integral over all time of a function of the state less its mean.

        This is the chain's deviation matrix times the function, and solves Poisson's equation. The generator is
        singular; the stationary row, scaled to the same size, picks the solution that has mean 0.
        """
        scale = np.abs(self.generator).max() or 1.0
        centred = by_state - self.stationary @ by_state
        return np.linalg.solve(scale * self.stationary - self.generator, centred)

    @cached_property
    def extra_arrivals(self) -> Floats:
        """How many more arrivals than average are to be expected in all, from each state."""
        return self.deviation(self.intensities)

    @cached_property
    def integrated_autocovariance(self) -> float:
        """The covariance of the intensities at times 0 and t, integrated over t > 0."""
        return float(self.stationary @ (self.intensities * self.extra_arrivals))

    @cached_property
    def survival_quadrature(self) -> tuple[Floats, Floats]:
        """Points and weights that integrate a smooth function times P(size > x), up to a tail of 1e-15.

        It is composite Gauss-Legendre quadrature. Panels end at quantiles and atoms, so that P(size > x) is
        smooth on each, and at a second set of points, so that none is too wide for the other factor.
        """
        # Evenly spaced log-odds reach far into both tails: expit(-34.5) is 1e-15.
        quantiles = self.sizes.ppf(special.expit(np.arange(-34.5, 35, 0.5)))
        # 64 panels that narrow toward 0. The first, 2**-12 of the range, is halved down to round-off.
        graded = quantiles[-1] * np.append(np.linspace(0, 1, 65) ** 2, 0.5 ** np.arange(13, 50))
        edges = np.unique(np.concatenate([quantiles, graded, self.sizes.atoms(quantiles[-1])[0]]))
        # Only atoms make thousands of panels, and then fewer nodes in each keep the cost down.
        nodes, weights = np.polynomial.legendre.leggauss(8 if edges.size < 2000 else 2)
        halves = np.diff(edges)[:, None] / 2
        points = (edges[:-1, None] + halves * (1 + nodes)).ravel()
        return points, (halves * weights).ravel() * self.sizes.sf(points)

    def mgf_less_one(self, r: Any) -> Any:
        """E exp(r size) - 1, as r times the integral of exp(r x) P(size > x) by that rule. r may be complex."""
        points, weights = self.survival_quadrature
        return r * np.reshape([np.exp(rate * points) @ weights for rate in np.ravel(r)], np.shape(r))
