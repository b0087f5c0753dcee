"""Capital that waits and jumps by laws that depend on it, and the curve that it follows on average."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from ..arguments import FloatOrArray, Floats, number, numbers, plain
from ..simulation import Estimate, Seed, generator, monte_carlo
from .paths import SurplusPath, path_count, split_paths
from .rules import apply_rule, as_rule

MOST_JUMPS_PER_RUN = 200_000
Quantiles = float | Callable[[Floats, Floats], ArrayLike]


class SemiMarkovCapital:
    """At capital u, wait `scale * wait(u, z)`, then jump by `scale * jump(u, z')`.

    z and z' are independent and uniform on (0, 1), so `wait` and `jump` sample their laws by inversion.
    They are called with arrays. As the scale shrinks, paths close in on `limit`.

    >>> model = SemiMarkovCapital(jump=lambda u, z: np.where(z < u / 4, -1, 1), wait=lambda u, z: z)
    >>> round(model.drift(1), 4), round(model.limit(1, time=1), 4)
    (1.0, 1.6321)
    """

    def __init__(self, jump: Quantiles, wait: Quantiles) -> None:
        self._jump, self._wait = as_rule("jump", jump, "capital, z"), as_rule("wait", wait, "capital, z")

    def __repr__(self) -> str:
        return "SemiMarkovCapital(...)"

    def drift(self, capital: ArrayLike) -> FloatOrArray:
        """The mean jump over the mean wait: the slope of the limit at this capital."""
        capitals = numbers("capital", capital)
        slopes = [_mean("jump", self._jump, u) / self._mean_wait(u) for u in capitals.flat]
        return plain(np.reshape(slopes, capitals.shape))

    def limit(self, capital: float, time: ArrayLike) -> FloatOrArray:
        """The solution of u' = drift(u) that starts from `capital`."""
        capital, times = number("capital", capital), numbers("time", time, at_least=0)
        if not times.any():
            return plain(np.full(times.shape, capital))
        size = abs(capital) or abs(self.drift(capital)) * min(times.max(), self._mean_wait(capital)) or 1.0
        evaluations = iter(range(20_000))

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
        """Simulated paths up to the horizon."""
        capital, horizon, scale, jumps = self._setting(capital, horizon, scale)
        history: list = []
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
        """The mean capital at the horizon. The paths' spread is its standard error times sqrt(runs)."""
        sample = partial(self._run, *self._setting(capital, horizon, scale)[:3])
        return monte_carlo(sample, runs, random_state=random_state, executor=executor)

    def _mean_wait(self, capital: float) -> float:
        return number(f"the mean wait at capital {capital:g}", _mean("wait", self._wait, capital), above=0)

    def _setting(self, capital: float, horizon: float, scale: float) -> tuple[float, float, float, float]:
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
        history: list | None = None,
    ) -> Floats:
        owners, time, capital, final = np.arange(size), np.zeros(size), np.full(size, start), np.empty(size)
        for _ in range(2 * MOST_JUMPS_PER_RUN):
            for_wait, for_jump = rng.random((2, owners.size))
            waits = apply_rule("wait", self._wait, capital, for_wait)
            if waits.min() < 0:
                raise ValueError(f"wait must not be negative, got {waits.min():g}")
            following = time + scale * waits
            if history is not None:
                history += [(owners, time, capital), (owners, np.minimum(following, horizon), capital)]
            # A jump that is due at the horizon counts, whatever the round-off in the sum of the waits.
            time, going = np.minimum(following, horizon), following <= horizon * (1 + 1e-10)
            if not going.all():
                final[owners] = capital
                owners, time, capital, for_jump = owners[going], time[going], capital[going], for_jump[going]
                if not owners.size:
                    return final
            capital = capital + scale * apply_rule("jump", self._jump, capital, for_jump)
        raise ValueError("the waits shrink so fast that a path never reaches the horizon")


def _mean(name: str, rule: Any, capital: float) -> float:
    """The integral of rule(capital, z) over z, by the midpoint rule, refined wherever the values bend."""

    def heights(s: Floats) -> Floats:
        # This change of variable crowds the points at both ends, where a quantile function may be unbounded.
        z = np.clip(s**3 * (10 - 15 * s + 6 * s * s), 1e-300, 1 - 2**-53)
        return apply_rule(name, rule, np.full(s.shape, capital), z) * 30 * (s * (1 - s)) ** 2

    middles = (np.arange(1024) + 0.5) / 1024
    values = heights(middles)
    bends = np.abs(np.diff(values, 2)) > 3e-4 * np.abs(values).mean()
    rough = np.convolve(bends, np.ones(3)) > 0
    if rough.any():
        values[rough] = heights(middles[rough, None] + (middles - 0.5) / 1024).mean(axis=1)
    return float(values.mean())
