"""Capital whose claims are seasonal, and whose premiums and payments depend on time and on the capital.

Claims are simulated by thinning (Lewis and Shedler): candidates arrive at a constant peak rate, and each is kept with
the probability intensity / peak. Between them the capital obeys a differential equation, which is followed by the
Dormand-Prince Runge-Kutta method. All paths advance together, but each with its own step size.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Executor
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from ..arguments import FloatOrArray, Floats, number, numbers, plain
from ..risk.laws.conversion import as_amounts
from ..simulation import Estimate, Seed, generator, monte_carlo
from .paths import History, SurplusPath, path_count, split_paths
from .slices import ClaimSlices
from .user_functions import evaluate, number_or_function

MOST_CLAIMS_PER_RUN = 100_000
_RUNGE_KUTTA = integrate.RK45  # only its coefficients: each path takes steps of its own
_STEP_TOLERANCE = 1e-6  # of one step, as a share of the capital
_POINTS_TO_DRAW = 200  # a path for a picture has at least this many steps, so that its curves look smooth
# The intensity is searched at this many times, and may be 5% higher between them. `_thin` refuses more.
_PEAK_SEARCH_TIMES, _PEAK_MARGIN = 2**14, 1.05


def _uneven_times(horizon: float, count: int) -> Floats:
    """Times up to the horizon. The spacing grows slowly, so that it cannot fall in step with a season."""
    return horizon * np.linspace(0, 1, count) ** 1.1


class SurplusProcess:
    """An insurer whose premiums and payments may depend on the time and the capital, and whose claims have seasons.

    The capital grows at `premium_rate` between claims, and falls by `payment` at each claim. Ruin is negative
    capital. Your functions are called with arrays, so use `np.where` in place of `if`.

    Parameters
    ----------
    claims
        The distribution of one claim, in units of money: a `scipy.stats` distribution, a table
        {amount: probability}, or one of this package's.
    premium_rate
        The income, in money per unit of time: a number, or a function of (time, capital).
    intensity
        The mean number of claims per unit of time: a number, or a function of time.
    payment
        What the insurer pays for a claim, as a function of (time, capital just before, claim). None pays the claim.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> model = al.SurplusProcess(stats.uniform(0.5, 1), premium_rate=2)
    >>> round(model.safe_premium_rate(), 5), round(model.ruin_bound(2, horizon=10), 5)
    (1.83297, 0.13534)
    """

    def __init__(
        self,
        claims: Any,
        premium_rate: float | Callable[[Floats, Floats], ArrayLike],
        *,
        intensity: float | Callable[[Floats], ArrayLike] = 1,
        payment: Callable[[Floats, Floats, Floats], ArrayLike] | None = None,
    ) -> None:
        self._claims = as_amounts(claims, "claims")
        self._premium = number_or_function("premium_rate", premium_rate, "time, capital")
        self._intensity = number_or_function("intensity", intensity, "time")
        self._payment = None if payment is None else number_or_function("payment", payment, "time, capital, claim")

    def __repr__(self) -> str:
        return f"SurplusProcess({self._claims!r}, ...)"

    def paths(self, capital: float, horizon: float, count: int = 1, *, random_state: Seed = None) -> list[SurplusPath]:
        """Simulated paths up to the horizon. They go on after ruin: see `SurplusPath.until_ruin`.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The length of each path, in units of time, greater than 0.
        count
            The number of paths, from 1 to 10,000.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.

        Returns
        -------
        A list of `SurplusPath`.
        """
        capital, horizon, peak = self._checked(capital, horizon)
        count = path_count(count, peak * horizon + _POINTS_TO_DRAW)
        history: History = []
        self._run(capital, horizon, peak, False, count, generator(random_state), history)
        return split_paths(history)

    def simulate_ruin(
        self,
        capital: float,
        horizon: float,
        runs: int = 10_000,
        *,
        random_state: Seed = None,
        executor: Executor | None = None,
    ) -> Estimate:
        """Estimate the probability of ruin by the horizon, as the share of simulated paths that are ruined.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The length of each path, in units of time, greater than 0.
        runs
            The number of simulated paths, at least 2. Four times as many halve the standard error.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.
        executor
            A `concurrent.futures.Executor` to do the work, such as a pool of processes. None uses a thread for
            each core. It does not change the result.

        Returns
        -------
        An `Estimate`, with its standard error.
        """
        sample = partial(self._ruined, *self._checked(capital, horizon))
        return monte_carlo(sample, runs, random_state=random_state, executor=executor)

    def simulate_capital(
        self,
        capital: float,
        horizon: float,
        runs: int = 10_000,
        *,
        random_state: Seed = None,
        executor: Executor | None = None,
    ) -> Estimate:
        """Estimate the mean capital at the horizon, from simulated paths that go on after ruin.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The length of each path, in units of time, greater than 0.
        runs
            The number of simulated paths, at least 2. Four times as many halve the standard error.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.
        executor
            A `concurrent.futures.Executor` to do the work, such as a pool of processes. None uses a thread for
            each core. It does not change the result.

        Returns
        -------
        An `Estimate`, with its standard error.
        """
        sample = partial(self._run, *self._checked(capital, horizon), False)
        return monte_carlo(sample, runs, random_state=random_state, executor=executor)

    def safe_premium_rate(self, time: ArrayLike = 0, capital: ArrayLike = 0, *, r: float = 1) -> FloatOrArray:
        """The premium rate intensity * E[exp(r * payment) - 1] / r, in money per unit of time.

        If the premiums never fall below it, the probability of ruin from the capital u is at most exp(-r u).

        Parameters
        ----------
        time
            The present time, at least 0. It may be an array.
        capital
            The present capital, in units of money. It may be an array, and broadcasts with `time`.
        r
            The rate in the bound exp(-r * capital), per unit of money, greater than 0.
        """
        times, capitals = numbers("time", time, at_least=0), numbers("capital", capital)
        r = number("r", r, above=0)
        mgf_less_one = self._claims.mgf(r) - 1 if self._payment is None else self._mgf_less_one(times, capitals, r)
        intensity = self._intensity_at(times)
        shape = np.broadcast_shapes(times.shape, capitals.shape)
        return plain(np.broadcast_to(intensity * np.where(intensity > 0, mgf_less_one, 0.0) / r, shape).copy())

    def ruin_bound(self, capital: float, horizon: float, *, r: float = 1) -> float:
        """An upper bound on the probability of ruin by the horizon: exp(-r * (capital - shortfall)), at most 1.

        The shortfall is the most by which the premiums so far ever fall behind those of `safe_premium_rate`, at the
        worst capital. It is zero when they keep up. Only a grid of times and capitals is checked.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The length of time, greater than 0.
        r
            The rate in the bound exp(-r * capital), per unit of money, greater than 0.
        """
        capital, horizon, _ = self._checked(capital, horizon)
        # Doob's inequality for the supermartingale exp(-r (capital + the lack of premiums so far)) gives the bound.
        without_claims: History = []
        self._run(capital, horizon, 0.0, False, 1, generator(0), without_claims)
        highest = split_paths(without_claims)[0].capital.max()
        levels = np.append(0.0, highest * np.geomspace(1e-3, 1, 24))
        # With a payment, each point costs a sum over all the slices of the claims, so there are fewer.
        times = _uneven_times(horizon, 1025 if self._payment is None else 129)[:, None]
        lack = self.safe_premium_rate(times, levels, r=r) - self._premium_at(times, levels)
        if not np.isfinite(lack).all():
            return 1.0
        shortfall = integrate.cumulative_trapezoid(lack.max(axis=1), times[:, 0], initial=0).max()
        return math.exp(min(r * (shortfall - capital), 0))

    @cached_property
    def _slices(self) -> ClaimSlices:
        return ClaimSlices.of(self._claims)

    def _mgf_less_one(self, times: Floats, capitals: Floats, r: float) -> Floats:
        """E exp(r payment) - 1; infinite if the last slice of unbounded claims still adds 1e-8 of the sum."""
        slices = self._slices
        payments = evaluate("payment", self._payment, times[..., None], capitals[..., None], slices.middles)
        with np.errstate(over="ignore"):
            terms = np.exp(r * payments + np.log(slices.masses))
            total = terms.sum(axis=-1)
        open_ended = self._claims.support()[1] == math.inf
        return np.where(open_ended & (terms[..., -1] > 1e-8 * total), math.inf, total - slices.masses.sum())

    def _premium_at(self, times: Floats, capitals: Floats) -> Floats:
        return evaluate("premium_rate", self._premium, times, capitals)

    def _intensity_at(self, times: Floats) -> Floats:
        return numbers("intensity", evaluate("intensity", self._intensity, times), at_least=0)

    def _checked(self, capital: float, horizon: float) -> tuple[float, float, float]:
        """The checked arguments, and a rate of arrivals that the intensity never exceeds."""
        capital, horizon = number("capital", capital, at_least=0), number("horizon", horizon, above=0)
        peak = float(self._intensity_at(_uneven_times(horizon, _PEAK_SEARCH_TIMES)).max())
        if peak * horizon > MOST_CLAIMS_PER_RUN:
            raise ValueError(f"one run takes about {peak * horizon:,.0f} claims; the limit is {MOST_CLAIMS_PER_RUN:,}")
        return capital, horizon, peak * (_PEAK_MARGIN if callable(self._intensity) else 1)

    def _ruined(self, capital: float, horizon: float, peak: float, size: int, rng: np.random.Generator) -> Any:
        return self._run(capital, horizon, peak, True, size, rng) < 0

    def _run(
        self,
        start: float,
        horizon: float,
        peak: float,
        stop_at_ruin: bool,
        size: int,
        rng: np.random.Generator,
        history: History | None = None,
    ) -> Floats:
        """The final capitals. In each round every path takes one step, at most up to its next arrival."""

        def waits(count: int) -> Floats:
            return rng.exponential(1 / peak, count) if peak else np.full(count, math.inf)

        longest = horizon if history is None else horizon / _POINTS_TO_DRAW
        running, time, capital = np.arange(size), np.zeros(size), np.full(size, start)
        arrival, step_size, final = waits(size), np.full(size, longest), np.empty(size)
        if history is not None:
            history.append((running, time, capital))
        # Only a guard against steps that shrink without end: a smooth premium takes a few for each arrival.
        for _ in range(int(100 * peak * horizon) + 20_000):
            target = np.minimum(np.minimum(arrival, horizon), time + np.minimum(step_size, longest))
            time, capital, step_size = self._runge_kutta_step(time, capital, target, step_size)
            if history is not None:
                history.append((running, time, capital.copy()))
            due = np.flatnonzero((time == arrival) & ((capital >= 0) | (not stop_at_ruin)))
            arrival[due] += waits(due.size)
            due = self._thin(due, time[due], peak, rng)
            if due.size:
                claims = self._claims.rvs(size=due.size, random_state=rng)
                if self._payment is not None:
                    claims = evaluate("payment", self._payment, time[due], capital[due], claims)
                capital[due] -= claims
                if history is not None:
                    history.append((running[due], time[due], capital[due]))
            going = (time < horizon) & ((capital >= 0) | (not stop_at_ruin))
            if not going.all():
                final[running] = capital
                running, time, capital = running[going], time[going], capital[going]
                arrival, step_size = arrival[going], step_size[going]
                if not running.size:
                    return final
        raise ValueError("premium_rate changes too abruptly, or drives the capital to infinity, to be followed")

    def _thin(self, due: np.ndarray, times: Floats, peak: float, rng: np.random.Generator) -> np.ndarray:
        """The arrivals that are kept as claims."""
        if not callable(self._intensity) or not due.size:
            return due
        intensity = self._intensity_at(times)
        if (intensity > peak).any():
            raise ValueError(
                f"intensity has a spike near time {times[intensity.argmax()]:g} that is too narrow for this "
                "horizon: a peak must last at least a ten-thousandth of it"
            )
        return due[rng.random(due.size) * peak < intensity]

    def _runge_kutta_step(
        self, time: Floats, capital: Floats, target: Floats, step_size: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """One Dormand–Prince step to `target`, not taken if inaccurate, and the size of the next step."""
        step = target - time
        if not callable(self._premium):
            return target, capital + self._premium * step, step_size
        slopes = np.empty((7, time.size))
        for stage, (weights, share) in enumerate(zip(_RUNGE_KUTTA.A, _RUNGE_KUTTA.C, strict=True)):
            guess = capital + step * (weights[:stage] @ slopes[:stage])
            slopes[stage] = self._premium_at(time + share * step, guess)
        reached = capital + step * (_RUNGE_KUTTA.B @ slopes[:6])
        slopes[6] = self._premium_at(target, reached)
        allowed = _STEP_TOLERANCE * (np.abs(capital) + np.abs(reached) + self._typical_claim)
        error = np.maximum(np.abs(step * (_RUNGE_KUTTA.E @ slopes)) / allowed, 1e-10)
        # The usual control of the step: the error goes as step**5, aim 10% short, and change at most tenfold.
        good, proposed = error <= 1, step * np.clip(0.9 * error**-0.2, 0.1, 10)
        # A step that an arrival cut short is no reason to shorten the next.
        step_size = np.where(good & (step < step_size / 2), np.maximum(step_size, proposed), proposed)
        return np.where(good, target, time), np.where(good, reached, capital), step_size

    @cached_property
    def _typical_claim(self) -> float:
        """The median positive claim. It keeps the allowed error above zero when the capital is near zero."""
        return float(self._claims.ppf(1 - self._claims.sf(0) / 2)) or 1.0
