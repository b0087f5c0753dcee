"""The insurer in a changing environment."""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, number, numbers
from ...simulation import Seed
from .approximation import RuinApproximation
from .durations import LONGEST_TIME, Duration
from .fluid import Fluid, Jumps
from .matrices import MOST_STATES, Matrices, stationary_distribution
from .phases import phases_of
from .series import MOST_TERMS, series_solution
from .simulator import RuinSample, simulate
from .streams import Arrivals, Stream
from .surplus import LEAST_LOADING, Surplus

_NEGLIGIBLE = 1e-200  # the time to ruin divides by the probability, which must stay well clear of underflow


class ModulatedRisk:
    """An insurer whose claims arrive more often in some states of a changing environment than in others.

    The environment is a Markov chain: think of dry and icy weather. Ruin is negative capital. Give the income in
    exactly one of three ways: `premium_rate`, `loading` or `premiums`. Its mean must exceed the mean claims.
    Results have the starting state on their last axis.

    `ruin_probability` and `ruin_time` are exact, and need phase-type sizes: exponential, gamma with a whole
    shape, a `PhaseType`, or a `Mixture` of these. For other sizes use `series`, `approximation` or `simulate`.

    Parameters
    ----------
    claims
        The distribution of one claim, in units of money: a `scipy.stats` distribution, a table
        {amount: probability}, or one of this package's.
    generator
        A square matrix. `generator[i][j]` is the rate, per unit of time, at which the environment moves from
        state i to state j. The diagonal makes each row add up to 0. Leave it out if there is one state.
    intensities
        The mean number of claims per unit of time: one number, or a list with one for each state.
    premium_rate
        A steady income, in money per unit of time.
    loading
        A steady income, given by how much it exceeds the mean claims: 0.1 means 10% more.
    premiums
        A `Stream` of random premiums, with its own independent environment. The model's states are then the
        pairs (premiums' state, claims' state), in the order (0, 0), (0, 1), ..., (1, 0), ...

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> model = al.ModulatedRisk(stats.expon(), generator=[[-3, 3], [3, -3]], intensities=[10, 0], loading=0.1)
    >>> model.ruin_probability(10).round(4)
    array([0.5724, 0.5238])
    >>> model.ruin_probability(10, horizon=20).round(4)
    array([0.4287, 0.3681])
    """

    def __init__(
        self,
        claims: Any,
        generator: ArrayLike | None = None,
        intensities: ArrayLike = 1.0,
        *,
        premium_rate: float | None = None,
        loading: float | None = None,
        premiums: Stream | None = None,
    ) -> None:
        stream = Arrivals("claims", claims, intensities, generator)
        if sum(income is not None for income in (premium_rate, loading, premiums)) != 1:
            raise TypeError("give exactly one of premium_rate, loading and premiums")
        if premium_rate is not None:
            self._surplus = Surplus(stream, number("premium_rate", premium_rate, at_least=0))
        elif loading is not None:
            self._surplus = Surplus(stream, (1 + number("loading", loading)) * stream.mean_rate())
        elif not isinstance(premiums, Stream):
            raise TypeError(f"premiums must be a Stream(sizes, intensities=...), got {premiums!r:.60}")
        elif (pairs := premiums.internal.states * stream.states) > MOST_STATES:
            raise ValueError(f"premiums and claims may have {MOST_STATES} pairs of states at most, got {pairs}")
        else:
            self._surplus = Surplus(stream, premiums.internal)
        if self.loading < LEAST_LOADING * (1 - 1e-6):  # the limit itself must pass, whatever the round-off
            raise ValueError(
                f"the loading must be at least {LEAST_LOADING:g}, got {self.loading:.6g}: premiums bring "
                f"{self.premium_rate:.6g} per unit of time and claims average {stream.mean_rate():.6g}. "
                "Without a positive loading ruin is certain; raise the premium."
            )

    def __repr__(self) -> str:
        claims = self._surplus.claims.sizes
        return f"ModulatedRisk({claims!r}, {self._surplus.states} states, loading={self.loading:.6g})"

    @property
    def premium_rate(self) -> float:
        """The mean income per unit of time."""
        return self._surplus.premium_rate

    @property
    def loading(self) -> float:
        """The fraction by which mean income exceeds mean claims."""
        return self._surplus.loading

    @property
    def stationary(self) -> Floats:
        """The long-run share of time in each state. `result @ model.stationary` averages over the start."""
        return stationary_distribution(self._surplus.environment)

    @cached_property
    def _fluid(self) -> Fluid:
        instead = "use simulate(), series() or approximation()"
        jumps = [
            Jumps(phases_of(stream.sizes, "premiums" if sign > 0 else "claims", instead), intensities, sign)
            for stream, sign, intensities in self._surplus.flows
        ]
        return Fluid(self._surplus.environment, self._surplus.slope, jumps)

    def _ever(self, capitals: Floats) -> Floats:
        probabilities = np.clip(self._fluid.reaches(capitals.ravel()), 0, 1)
        return probabilities.reshape(*capitals.shape, self._surplus.states)

    def ruin_probability(self, capital: ArrayLike, horizon: ArrayLike = math.inf) -> Floats:
        """The exact probability that the capital falls below zero by the horizon. Sizes must be phase-type.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        horizon
            The length of time, at least 0; `math.inf` means ever. It may be an array, and broadcasts with `capital`.

        Returns
        -------
        An array with the starting state on its last axis.
        """
        capitals = numbers("capital", capital, at_least=0)
        horizons = numbers("horizon", horizon, at_least=0, infinite=True)
        try:
            capitals, horizons = np.broadcast_arrays(capitals, horizons)
        except ValueError:
            raise ValueError(
                f"capital, of shape {capitals.shape}, does not broadcast with horizon, {horizons.shape}"
            ) from None
        probabilities = self._ever(capitals)
        limited = np.isfinite(horizons)
        probabilities[limited & (probabilities.min(axis=-1) < _NEGLIGIBLE)] = 0
        limited = limited & probabilities.any(axis=-1)
        if limited.any():
            times = numbers("a finite horizon", horizons[limited], at_most=LONGEST_TIME)
            probabilities[limited] *= self.ruin_time(capitals[limited]).cdf(times)
        return probabilities

    def ruin_time(self, capital: ArrayLike) -> Duration:
        """The exact distribution of the time to ruin, given that ruin comes. Sizes must be phase-type.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.

        Returns
        -------
        A distribution with `mean()`, `var()`, `pdf(time)` and `cdf(time)`, by starting state.
        """
        capitals, fluid = numbers("capital", capital, at_least=0).copy(), self._fluid
        if (self._ever(capitals) < _NEGLIGIBLE).any():
            raise ValueError(
                f"with capital {capitals.max():g} ruin has a probability below {_NEGLIGIBLE:g}, "
                "too small to condition on"
            )

        def moments() -> Floats:
            ever, *higher = fluid.moments(capitals.ravel(), 2)
            return np.array(higher) / ever

        def transform(u: Matrices) -> Callable[[Floats], Matrices]:
            discounted = fluid.transform(u)
            return lambda distances: discounted(distances) / fluid.reaches(distances)

        return Duration(transform, moments, capitals, fluid.shortest_time, states=(self._surplus.states,))

    def series(self, capital: ArrayLike, terms: int) -> Floats:
        """The probability that ruin ever comes, approximated by an exponential times a polynomial.

        It takes any sizes with a finite variance. It does not check its own error: compare two numbers of terms.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        terms
            The number of terms of the polynomial, from 1 to 200.

        Returns
        -------
        An array with the starting state on its last axis.
        """
        terms = int(number("terms", terms, at_least=1, at_most=MOST_TERMS, whole=True))
        return series_solution(self._surplus, numbers("capital", capital, at_least=0), terms)

    def approximation(self) -> RuinApproximation:
        """The formulas for a small loading, with their own `ruin_probability` and `ruin_time`."""
        return RuinApproximation(self._surplus)

    def simulate(
        self,
        capital: ArrayLike,
        horizon: float = math.inf,
        *,
        runs: int = 10_000,
        random_state: Seed = None,
        executor: Executor | None = None,
    ) -> RuinSample:
        """Simulate the time of ruin from each starting state, for any sizes.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array: all share the same paths.
        horizon
            The length of time, at least 0. With `math.inf` a path stops when it is so rich that ruin is negligible.
        runs
            The number of paths from each starting state, at least 2.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.
        executor
            A `concurrent.futures.Executor` to do the work, such as a pool of processes. None uses a thread for
            each core. It does not change the result.

        Returns
        -------
        A sample with the `times` of ruin, and the estimates `ruin_probability()` and `mean_ruin_time()`.
        """
        return simulate(self._surplus, capital, horizon, runs, random_state, executor)
