"""Ruin simulated event by event, for any distribution of sizes."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, number, numbers, plain
from ...simulation import Estimate, Seed, run_blocks
from .events import Events, amounts
from .surplus import Surplus

MOST_EVENTS = 5e9
MOST_TIMES = 5e7  # 400 MB of results
# A batch of events is a megabyte. Larger ones make fewer numpy calls, but draw more events after a path has ended.
_PATHS_AT_ONCE = 1000
_STEPS_AT_ONCE = 128


@dataclass(frozen=True, repr=False, eq=False)
class RuinSample:
    """The result of a simulation of ruin, with the estimates `ruin_probability()` and `mean_ruin_time()`.

    Attributes
    ----------
    times
        The time of ruin in each run, or infinity if it did not come. The axes are (run, capital, starting state);
        for a single capital there is no middle axis.
    """

    times: Floats

    def __repr__(self) -> str:
        return f"RuinSample(ruin probability {self.ruin_probability()})"

    def ruin_probability(self) -> Estimate:
        """The share of runs that were ruined, with its standard error, by capital and starting state."""
        runs, share = len(self.times), np.isfinite(self.times).mean(axis=0)
        return Estimate(plain(share), plain(np.sqrt(share * (1 - share) / (runs - 1))), runs)

    def mean_ruin_time(self) -> Estimate:
        """The mean time of ruin among the runs that were ruined, with its standard error."""
        ruined = np.isfinite(self.times)
        count = ruined.sum(axis=0)
        if count.min() < 2:
            raise ValueError(
                f"from one of the starts only {count.min()} runs were ruined, too few for a mean time: "
                "ask for more runs or less capital"
            )
        error = self.times.std(axis=0, where=ruined, ddof=1) / np.sqrt(count)
        return Estimate(plain(self.times.mean(axis=0, where=ruined)), plain(error), len(self.times))


def safe_capital(surplus: Surplus, risk: float) -> float:
    """A capital from which ruin has at most the probability `risk`, by Lundberg's inequality.

    With an environment the bound is exp(-r capital) max(h) / min(h), for any r at which E exp(-r capital) does not
    grow. That rate of growth is the Perron-Frobenius eigenvalue of the tilted generator, and h is its eigenvector.
    Sizes beyond a tail of 1e-15 are left out, which no run could notice, so heavy tails have a bound too.
    """

    def growth(r: float) -> tuple[float, Floats]:
        """The rate at which E exp(-r capital) grows, and the factor for each state."""
        with np.errstate(over="ignore", invalid="ignore"):
            jumps = sum(flow.intensities * flow.stream.mgf_less_one(-flow.direction * r) for flow in surplus.flows)
        if not (np.abs(jumps) < 1e100).all():  # overflow, or near it
            return math.inf, np.empty(0)
        roots, vectors = np.linalg.eig(surplus.environment + np.diag(jumps - surplus.slope * r))
        return roots.real.max(), np.abs(vectors[:, roots.real.argmax()])

    # Any such r gives a true bound, so the largest need only be found to 10%. The search ends at 4e-11 / mean claim.
    for r in 0.9 ** np.arange(250) * 10 / surplus.claims.mean_size:
        rate, factors = growth(r)
        if rate < 0:
            return math.log(factors.max() / factors.min() / risk) / r
    return math.inf


def simulate(
    surplus: Surplus, capital: ArrayLike, horizon: float, runs: int, seed: Seed, executor: Executor | None
) -> RuinSample:
    capitals = numbers("capital", capital, at_least=0)
    horizon = number("horizon", horizon, at_least=0, infinite=True)
    runs = int(number("runs", runs, at_least=2, whole=True))
    if not 0 < runs * capitals.size * surplus.states <= MOST_TIMES:
        raise ValueError(f"runs times capitals times states must be from 1 to {MOST_TIMES:,.0f}")
    events = Events(surplus.environment, np.array([flow.intensities for flow in surplus.flows]))
    # A run stops once it is so rich that all the runs together would miss under a tenth of one ruin.
    safe_gain = max(safe_capital(surplus, 0.1 / runs) - capitals.min(), 0)
    drift = surplus.premium_rate - surplus.claims.mean_rate()
    steps = events.per_unit_time * min(horizon, safe_gain / drift)
    if (work := steps * max(runs * surplus.states, _PATHS_AT_ONCE)) > MOST_EVENTS:
        raise ValueError(
            f"this simulation would take about {work:.0e} events, and the limit is {MOST_EVENTS:.0e}. "
            "Small loadings and heavy tails make runs long: give a shorter horizon or fewer runs."
        )
    task = partial(_ruin_times, surplus, events, capitals.ravel(), horizon, safe_gain)
    blocks = run_blocks(task, runs, seed, executor, max(_PATHS_AT_ONCE // surplus.states, 1))
    return RuinSample(np.concatenate(list(blocks)).reshape(runs, *capitals.shape, surplus.states))


def _ruin_times(
    surplus: Surplus,
    events: Events,
    capitals: Floats,
    horizon: float,
    safe_gain: float,
    runs: int,
    rng: np.random.Generator,
) -> Floats:
    """One path of gains serves every capital: ruin comes when the loss first exceeds it."""
    states = np.tile(np.arange(surplus.states), runs)
    paths, clock, gain = np.arange(states.size), np.zeros(states.size), np.zeros(states.size)
    ruin = np.full((paths.size, capitals.size), math.inf)
    while paths.size:
        # The fewer paths are left, the more steps each takes at once, up to eight times as many.
        steps = _STEPS_AT_ONCE * min(max(_PATHS_AT_ONCE // paths.size, 1), 8)
        waits, kinds, states = events.draw(states, steps, rng)
        changes = surplus.slope * waits
        for kind, flow in enumerate(surplus.flows):
            changes += flow.direction * amounts(flow.stream.sizes, kinds == kind, rng)
        times, gains = clock + np.cumsum(waits, axis=0), gain + np.cumsum(changes, axis=0)
        newly = (gains.min(axis=0)[:, None] < -capitals) & np.isinf(ruin[paths])
        for place in np.flatnonzero(newly.any(axis=0)):
            fallen = np.flatnonzero(newly[:, place])
            ruin[paths[fallen], place] = times[(gains[:, fallen] < -capitals[place]).argmax(axis=0), fallen]
        going = (times[-1] < horizon) & (gains[-1] < safe_gain) & np.isinf(ruin[paths, capitals.argmax()])
        paths, states, clock, gain = paths[going], states[going], times[-1, going], gains[-1, going]
    ruin[ruin > horizon] = math.inf
    return ruin.reshape(runs, surplus.states, capitals.size).transpose(0, 2, 1)
