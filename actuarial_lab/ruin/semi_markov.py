"""A semi-Markov process of capital, and the curve that it follows on average.

As jumps and waits shrink together, the paths tend to the solution of a differential equation whose slope is the mean
jump over the mean wait. That is the averaging principle, and the solution is called the fluid limit.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from ..arguments import FloatOrArray, Floats, number, numbers, plain
from ..simulation import Estimate, Seed, generator, monte_carlo
from .paths import History, SurplusPath, path_count, split_paths
from .user_functions import evaluate, number_or_function

MOST_JUMPS_PER_RUN = 200_000
_MOST_SLOPES = 20_000  # a drift that jumps can make the solver's steps shrink without end
_CELLS = 1024  # of the midpoint rule; a rough cell is cut into as many again
# A cell is rough if a second difference beside it exceeds this share of the mean size. A lower jump may go
# unnoticed, and moves the mean by at most 3e-4 / (2 * _CELLS) = 1.5e-7 of that size.
_ROUGH = 3e-4
Quantiles = float | Callable[[Floats, Floats], ArrayLike]


class SemiMarkovCapital:
    """Capital that waits and then jumps, again and again, by distributions that depend on the capital.

    At the capital u it waits for `scale * wait(u, z)` and then changes by `scale * jump(u, z)`. Each z is a new
    uniform random number between 0 and 1. As the scale gets smaller, the paths come closer to the curve `limit`.

    Parameters
    ----------
    jump
        The change of capital, in units of money: a number, or a function of (capital, z) such as a quantile
        function. It is called with arrays, so use `np.where` in place of `if`.
    wait
        The time until the next jump, never negative: a number, or a function of (capital, z) like `jump`.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> import numpy as np
    >>> model = al.SemiMarkovCapital(jump=lambda u, z: np.where(z < u / 4, -1, 1), wait=lambda u, z: z)
    >>> round(model.drift(1), 4), round(model.limit(1, time=1), 4)
    (1.0, 1.6321)
    """

    def __init__(self, jump: Quantiles, wait: Quantiles) -> None:
        self._jump = number_or_function("jump", jump, "capital, z")
        self._wait = number_or_function("wait", wait, "capital, z")

    def __repr__(self) -> str:
        return "SemiMarkovCapital(...)"

    def drift(self, capital: ArrayLike) -> FloatOrArray:
        """The mean jump divided by the mean wait: the slope of `limit`, in money per unit of time.

        Parameters
        ----------
        capital
            The present capital, in units of money. It may be an array.
        """
        capitals = numbers("capital", capital)
        slopes = [_mean("jump", self._jump, u) / self._mean_wait(u) for u in capitals.flat]
        return plain(np.reshape(slopes, capitals.shape))

    def limit(self, capital: float, time: ArrayLike) -> FloatOrArray:
        """The curve that the paths follow when the scale is small: the solution of u' = drift(u).

        Parameters
        ----------
        capital
            The capital at time 0, in units of money.
        time
            When to find the value of the curve, at least 0. It may be an array.
        """
        capital, times = number("capital", capital), numbers("time", time, at_least=0)
        if not times.any():
            return plain(np.full(times.shape, capital))
        # A typical amount, so that the tolerance does not depend on the unit of money.
        size = abs(capital) or abs(self.drift(capital)) * min(times.max(), self._mean_wait(capital)) or 1.0
        evaluations = iter(range(_MOST_SLOPES))

        def slope(_: float, u: Floats) -> Floats:
            if next(evaluations, None) is None:
                raise ValueError("the limit cannot be followed that far: the drift jumps, or the time is too long")
            return self.drift(u)

        curve = integrate.solve_ivp(slope, (0, times.max()), [capital], dense_output=True, rtol=1e-6, atol=1e-6 * size)
        if not curve.success:
            raise ValueError(f"the limit runs off to infinity near time {curve.t[-1]:g}")
        return plain(curve.sol(times.ravel())[0].reshape(times.shape))

    def paths(
        self, capital: float, horizon: float, count: int = 1, *, scale: float = 1, random_state: Seed = None
    ) -> list[SurplusPath]:
        """Simulated paths up to the horizon.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money.
        horizon
            The length of each path, in units of time, greater than 0.
        count
            The number of paths, from 1 to 10,000.
        scale
            The factor on every wait and every jump, greater than 0. With 0.01 there are 100 times as many jumps.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.

        Returns
        -------
        A list of `SurplusPath`.
        """
        capital, horizon, scale, jumps = self._checked(capital, horizon, scale)
        history: History = []
        self._run(capital, horizon, scale, path_count(count, jumps), generator(random_state), history)
        return split_paths(history)

    def simulate_capital(
        self,
        capital: float,
        horizon: float,
        runs: int = 1_000,
        *,
        scale: float = 1,
        random_state: Seed = None,
        executor: Executor | None = None,
    ) -> Estimate:
        """Estimate the mean capital at the horizon, from simulated paths.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money.
        horizon
            The length of each path, in units of time, greater than 0.
        runs
            The number of simulated paths, at least 2. Four times as many halve the standard error.
        scale
            The factor on every wait and every jump, greater than 0. With 0.01 there are 100 times as many jumps.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.
        executor
            A `concurrent.futures.Executor` to do the work, such as a pool of processes. None uses a thread for
            each core. It does not change the result.

        Returns
        -------
        An `Estimate`. Its standard error times sqrt(runs) is the standard deviation of the capital.
        """
        sample = partial(self._run, *self._checked(capital, horizon, scale)[:3])
        return monte_carlo(sample, runs, random_state=random_state, executor=executor)

    def _mean_wait(self, capital: float) -> float:
        return number(f"the mean wait at capital {capital:g}", _mean("wait", self._wait, capital), above=0)

    def _checked(self, capital: float, horizon: float, scale: float) -> tuple[float, float, float, float]:
        """The checked arguments, and about how many jumps a path makes."""
        capital, horizon = number("capital", capital), number("horizon", horizon, above=0)
        scale = number("scale", scale, above=0)
        jumps = horizon / scale / self._mean_wait(capital)
        if jumps > MOST_JUMPS_PER_RUN:
            raise ValueError(
                f"one run would take about {jumps:,.0f} jumps, and the limit is {MOST_JUMPS_PER_RUN:,}. "
                "Use a larger scale or a shorter horizon."
            )
        return capital, horizon, scale, jumps

    def _run(
        self,
        start: float,
        horizon: float,
        scale: float,
        size: int,
        rng: np.random.Generator,
        history: History | None = None,
    ) -> Floats:
        """The final capitals. In each round every path waits and jumps once."""
        running, time, capital, final = np.arange(size), np.zeros(size), np.full(size, start), np.empty(size)
        for _ in range(2 * MOST_JUMPS_PER_RUN):  # twice, because the number of jumps was only estimated
            for_wait, for_jump = rng.random((2, running.size))
            waits = evaluate("wait", self._wait, capital, for_wait)
            if waits.min() < 0:
                raise ValueError(f"wait must not be negative, got {waits.min():g}")
            following = time + scale * waits
            if history is not None:
                history += [(running, time, capital), (running, np.minimum(following, horizon), capital)]
            # A jump that is due at the horizon counts, whatever the round-off in the sum of the waits.
            time, going = np.minimum(following, horizon), following <= horizon * (1 + 1e-10)
            if not going.all():
                final[running] = capital
                running, time, capital, for_jump = running[going], time[going], capital[going], for_jump[going]
                if not running.size:
                    return final
            capital = capital + scale * evaluate("jump", self._jump, capital, for_jump)
        raise ValueError("the waits shrink so fast that a path never reaches the horizon")


def _mean(name: str, function: Any, capital: float) -> float:
    """The integral of function(capital, z) over z, by the midpoint rule, refined wherever the values bend."""

    def integrand(s: Floats) -> Floats:
        # Korobov's change of variable, dz = 30 s**2 (1 - s)**2 ds, crowds the points at both ends, where a quantile
        # function may be unbounded. Round-off must not put z on an end.
        z = np.clip(s**3 * (10 - 15 * s + 6 * s * s), 1e-300, 1 - 2**-53)
        return evaluate(name, function, np.full(s.shape, capital), z) * 30 * (s * (1 - s)) ** 2

    middles = (np.arange(_CELLS) + 0.5) / _CELLS
    values = integrand(middles)
    bends = np.abs(np.diff(values, 2)) > _ROUGH * np.abs(values).mean()
    rough = np.convolve(bends, np.ones(3)) > 0
    if rough.any():
        values[rough] = integrand(middles[rough, None] + (middles - 0.5) / _CELLS).mean(axis=1)
    return float(values.mean())
