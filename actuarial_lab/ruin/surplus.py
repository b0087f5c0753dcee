"""Capital whose claims are seasonal, and whose premiums and payments depend on time and on the capital."""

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
from .claim_table import ClaimTable
from .paths import SurplusPath, path_count, split_paths
from .rules import apply_rule, as_rule

MOST_CLAIMS_PER_RUN = 100_000
_RUNGE_KUTTA = integrate.RK45  # only its coefficients: each path takes steps of its own


class SurplusProcess:
    """Capital that grows at `premium_rate` between claims and falls by `payment` at each one.

    Parameters
    ----------
    claims
        The law of a claim's size.
    premium_rate
        A number, or a function of (time, capital).
    intensity
        The rate at which claims arrive: a number, or a function of time.
    payment
        What a claim costs, as a function of (time, capital just before, claim). By default, the claim.

    The functions are called with arrays.

    >>> from scipy import stats
    >>> model = SurplusProcess(stats.uniform(0.5, 1), premium_rate=2)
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
        self._premium = as_rule("premium_rate", premium_rate, "time, capital")
        self._intensity = as_rule("intensity", intensity, "time")
        self._payment = None if payment is None else as_rule("payment", payment, "time, capital, claim")

    def __repr__(self) -> str:
        return f"SurplusProcess({self._claims!r}, ...)"

    def paths(self, capital: float, horizon: float, count: int = 1, *, random_state: Seed = None) -> list[SurplusPath]:
        """Simulated paths up to the horizon. They go on after ruin: see `SurplusPath.until_ruin`."""
        capital, horizon, peak = self._setting(capital, horizon)
        count = path_count(count, peak * horizon + 200)
        history: list = []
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
        """The share of simulated paths ruined by the horizon."""
        sample = partial(self._ruined, *self._setting(capital, horizon))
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
        """The mean capital at the horizon, over paths that go on after ruin."""
        sample = partial(self._run, *self._setting(capital, horizon), False)
        return monte_carlo(sample, runs, random_state=random_state, executor=executor)

    def safe_premium_rate(self, time: ArrayLike = 0, capital: ArrayLike = 0, *, r: float = 1) -> FloatOrArray:
        """intensity * E[exp(r payment) - 1] / r. Premiums never below it keep ruin under exp(-r capital)."""
        times, capitals = numbers("time", time, at_least=0), numbers("capital", capital)
        r = number("r", r, above=0)
        gain = self._claims.mgf(r) - 1 if self._payment is None else self._mean_gain(times, capitals, r)
        intensity = self._intensity_at(times)
        shape = np.broadcast_shapes(times.shape, capitals.shape)
        return plain(np.broadcast_to(intensity * np.where(intensity > 0, gain, 0.0) / r, shape).copy())

    def ruin_bound(self, capital: float, horizon: float, *, r: float = 1) -> float:
        """The martingale bound exp(-r (capital - shortfall)) on the probability of ruin by the horizon.

        The shortfall is the most by which premiums to date ever fall behind the safe ones, at the worst
        capital; it is zero when they keep up. Times and capitals are checked on a grid.
        """
        capital, horizon, _ = self._setting(capital, horizon)
        without_claims: list = []
        self._run(capital, horizon, 0.0, False, 1, generator(0), without_claims)
        highest = split_paths(without_claims)[0].capital.max()
        levels = np.append(0.0, highest * np.geomspace(1e-3, 1, 24))
        # An irregular spacing cannot fall in step with a season.
        times = horizon * np.linspace(0, 1, 1025 if self._payment is None else 129)[:, None] ** 1.1
        lack = self.safe_premium_rate(times, levels, r=r) - self._premium_at(times, levels)
        if not np.isfinite(lack).all():
            return 1.0
        shortfall = integrate.cumulative_trapezoid(lack.max(axis=1), times[:, 0], initial=0).max()
        return math.exp(min(r * (shortfall - capital), 0))

    @cached_property
    def _table(self) -> ClaimTable:
        return ClaimTable.of(self._claims)

    def _mean_gain(self, times: Floats, capitals: Floats, r: float) -> Floats:
        """E exp(r payment) - 1; infinite if the sum has not died out where the table of claims ends."""
        table = self._table
        payments = apply_rule("payment", self._payment, times[..., None], capitals[..., None], table.middles)
        with np.errstate(over="ignore"):
            terms = np.exp(r * payments + np.log(table.masses))
            total = terms.sum(axis=-1)
        open_ended = self._claims.support()[1] == math.inf
        return np.where(open_ended & (terms[..., -1] > 1e-8 * total), math.inf, total - table.masses.sum())

    def _premium_at(self, times: Floats, capitals: Floats) -> Floats:
        return apply_rule("premium_rate", self._premium, times, capitals)

    def _intensity_at(self, times: Floats) -> Floats:
        return numbers("intensity", apply_rule("intensity", self._intensity, times), at_least=0)

    def _setting(self, capital: float, horizon: float) -> tuple[float, float, float]:
        """The checked arguments, and a rate of arrivals that the intensity never exceeds."""
        capital, horizon = number("capital", capital, at_least=0), number("horizon", horizon, above=0)
        peak = float(self._intensity_at(horizon * np.linspace(0, 1, 2**14) ** 1.1).max())
        if peak * horizon > MOST_CLAIMS_PER_RUN:
            raise ValueError(f"one run takes about {peak * horizon:,.0f} claims; the limit is {MOST_CLAIMS_PER_RUN:,}")
        return capital, horizon, peak * (1.05 if callable(self._intensity) else 1)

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
        history: list | None = None,
    ) -> Floats:
        """The final capitals. In each round every path takes one step, at most up to its next arrival."""

        def waits(count: int) -> Floats:
            return rng.exponential(1 / peak, count) if peak else np.full(count, math.inf)

        longest = horizon if history is None else horizon / 200
        owners, time, capital = np.arange(size), np.zeros(size), np.full(size, start)
        arrival, stride, final = waits(size), np.full(size, longest), np.empty(size)
        if history is not None:
            history.append((owners, time, capital))
        for _ in range(int(100 * peak * horizon) + 20_000):
            target = np.minimum(np.minimum(arrival, horizon), time + np.minimum(stride, longest))
            time, capital, stride = self._earn(time, capital, target, stride)
            if history is not None:
                history.append((owners, time, capital.copy()))
            due = np.flatnonzero((time == arrival) & ((capital >= 0) | (not stop_at_ruin)))
            arrival[due] += waits(due.size)
            due = self._thin(due, time[due], peak, rng)
            if due.size:
                claims = self._claims.rvs(size=due.size, random_state=rng)
                if self._payment is not None:
                    claims = apply_rule("payment", self._payment, time[due], capital[due], claims)
                capital[due] -= claims
                if history is not None:
                    history.append((owners[due], time[due], capital[due]))
            going = (time < horizon) & ((capital >= 0) | (not stop_at_ruin))
            if not going.all():
                final[owners] = capital
                owners, time, capital = owners[going], time[going], capital[going]
                arrival, stride = arrival[going], stride[going]
                if not owners.size:
                    return final
        raise ValueError("premium_rate changes too abruptly, or drives the capital to infinity, to be followed")

    def _thin(self, due: np.ndarray, times: Floats, peak: float, rng: np.random.Generator) -> np.ndarray:
        """Arrivals come at the peak rate, and each is a claim with probability intensity / peak."""
        if not callable(self._intensity) or not due.size:
            return due
        intensity = self._intensity_at(times)
        if (intensity > peak).any():
            raise ValueError(
                f"intensity has a spike near time {times[intensity.argmax()]:g} that is too narrow for this "
                "horizon: a peak must last at least a ten-thousandth of it"
            )
        return due[rng.random(due.size) * peak < intensity]

    def _earn(self, time: Floats, capital: Floats, target: Floats, stride: Floats) -> tuple[Floats, Floats, Floats]:
        """One Dormand–Prince step to `target`, not taken if inaccurate, and the next stride."""
        step = target - time
        if not callable(self._premium):
            return target, capital + self._premium * step, stride
        slopes = np.empty((7, time.size))
        for stage, (weights, share) in enumerate(zip(_RUNGE_KUTTA.A, _RUNGE_KUTTA.C, strict=True)):
            guess = capital + step * (weights[:stage] @ slopes[:stage])
            slopes[stage] = self._premium_at(time + share * step, guess)
        reached = capital + step * (_RUNGE_KUTTA.B @ slopes[:6])
        slopes[6] = self._premium_at(target, reached)
        allowed = 1e-6 * (np.abs(capital) + np.abs(reached) + self._typical_claim)
        error = np.maximum(np.abs(step * (_RUNGE_KUTTA.E @ slopes)) / allowed, 1e-10)
        good, proposed = error <= 1, step * np.clip(0.9 * error**-0.2, 0.1, 10)
        stride = np.where(good & (step < stride / 2), np.maximum(stride, proposed), proposed)
        return np.where(good, target, time), np.where(good, reached, capital), stride

    @cached_property
    def _typical_claim(self) -> float:
        return float(self._claims.ppf(1 - self._claims.sf(0) / 2)) or 1.0
