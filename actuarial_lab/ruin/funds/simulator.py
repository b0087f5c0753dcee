"""One long history of a fund, simulated event by event, and the averages along it."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...arguments import FloatOrArray, Floats, number, numbers, plain
from ...simulation import Estimate, Seed, generator
from ..modulated.events import Events, amounts
from .rules import PERIODS, REGIMES, Rules, one_of

MOST_EVENTS = 2e7  # each is kept, as three numbers
# More batches give a steadier standard error, but shorter ones are less nearly independent.
BATCHES = 20
_USUAL_BATCH, _SHORTEST_BATCH = 10, 2  # in relaxation times
_SAMPLE_TIMES = BATCHES * 10_000
_EVENTS_AT_ONCE = 2**16


def relaxation_time(rules: Rules) -> float:
    """About how long it takes until the capital hardly depends on where it started.

    It is the sum of three times: the relaxation time 2 variance / drift**2 of a reflected Brownian motion, the time
    to cross the gap, and the relaxation time of the income's chain, which is 1 over its spectral gap.
    """
    diffusion = max(4 * rules.half_variance(regime) / rules.drift[regime] ** 2 for regime in REGIMES)
    switching = np.sort(-np.linalg.eigvals(rules.income.generator).real)[1:]
    return diffusion + rules.gap / min(rules.drift.values()) + float(np.sum(1 / switching[:1]))


class FundHistory:
    """One simulated path of a fund, and the long-run averages that it estimates.

    The path starts at the lower threshold, in the low regime. Nearby moments have similar capital, so standard
    errors come from batch means: the path is cut into 20 long parts, and each part counts as one run.

    Attributes
    ----------
    duration
        The time at which the path ends.
    """

    def __init__(self, rules: Rules, duration: float | None, seed: Seed) -> None:
        self._rules = rules
        if duration is None:
            self.duration = _USUAL_BATCH * BATCHES * relaxation_time(rules)
        else:
            self.duration = number("duration", duration, above=0)
        income = rules.income
        payouts = [np.full(income.states, stream.mean_intensity) for stream in rules.payouts.values()]
        events = Events(income.generator, np.array([income.intensities, *payouts]))
        if (work := events.per_unit_time * self.duration) > MOST_EVENTS:
            raise ValueError(
                f"a duration of {self.duration:.3g} takes about {work:.0e} events, and the limit is "
                f"{MOST_EVENTS:.0e}: give a shorter duration"
            )
        rng = generator(seed)
        state = rng.choice(income.states, 1, p=income.stationary)
        pieces = [np.array([[0.0], [rules.lower], [False]])]
        while pieces[-1][0, -1] < self.duration:
            # The spare hundred lets one draw finish a short history.
            waits, kinds, state = events.draw(state, int(min(work + 100, _EVENTS_AT_ONCE)), rng)
            sizes = [
                amounts(stream.sizes, kinds[:, 0] == kind, rng)
                for kind, stream in enumerate([income, *rules.payouts.values()])
            ]
            # Payouts are drawn for both regimes, and each counts only if its regime is in force.
            changes = [sizes[0] - payout for payout in sizes[1:]] or [sizes[0]] * 2
            pieces.append(self._follow(pieces[-1][:, -1], waits[:, 0], *changes))
        self._times, self._levels, highs = np.hstack(pieces)
        self._highs = highs.astype(bool)

    def __repr__(self) -> str:
        return f"FundHistory(duration={self.duration:.6g})"

    def _follow(self, last: Floats, waits: Floats, if_low: Floats, if_high: Floats) -> Floats:
        """Rows of time, capital and regime, just after each event and each switch between events."""
        lower, upper = self._rules.lower, self._rules.upper
        slow, fast = self._rules.steady.values()
        time, level, high = last.tolist()
        records: list[float] = []
        for wait, low_change, high_change in zip(waits.tolist(), if_low.tolist(), if_high.tolist(), strict=True):
            if high and level - fast * wait < lower:
                until = (level - lower) / fast
                time, wait, level, high = time + until, wait - until, lower, 0.0
                records += (time, level, high)
            time += wait
            level += high_change - fast * wait if high else low_change - slow * wait
            if level > upper:
                high = 1.0
            elif level < lower:
                high = 0.0
            records += (time, level, high)
        return np.array(records).reshape(-1, 3).T

    def _last_record(self, time: ArrayLike) -> tuple[Floats, NDArray[np.intp]]:
        times = numbers("time", time, at_least=0, at_most=self.duration)
        return times, np.searchsorted(self._times, times, side="right") - 1

    def capital(self, time: ArrayLike) -> FloatOrArray:
        """The capital at this time.

        Parameters
        ----------
        time
            From 0 to `duration`, in the fund's units of time. It may be an array.
        """
        times, last = self._last_record(time)
        spending = np.where(self._highs[last], self._rules.steady["high"], self._rules.steady["low"])
        return plain(self._levels[last] - spending * (times - self._times[last]))

    def is_high(self, time: ArrayLike) -> NDArray[np.bool_]:
        """Whether the fund is in the high regime at this time.

        Parameters
        ----------
        time
            From 0 to `duration`, in the fund's units of time. It may be an array.
        """
        return self._highs[self._last_record(time)[1]]

    def spells(self, period: str) -> Floats:
        """The times at which each completed spell starts and ends.

        Parameters
        ----------
        period
            "insolvent" (capital below zero), "low" (the low regime) or "high" (the high regime).

        Returns
        -------
        An array with a row (start, end) for each spell.
        """
        if one_of("period", period, PERIODS) == "insolvent":
            # Steady spending takes the capital through zero between two records.
            before = self._levels[:-1] - self._rules.steady["low"] * np.diff(self._times)
            sinking = np.flatnonzero(~self._highs[:-1] & (self._levels[:-1] >= 0) & (before < 0))
            crossings = self._times[sinking] + self._levels[sinking] / (self._rules.steady["low"] or 1)
            times = np.insert(self._times, sinking + 1, crossings)
            inside = np.insert(self._levels < 0, sinking + 1, True)
        else:
            times, inside = self._times, self._highs == (period == "high")
        changes = times[np.flatnonzero(np.diff(inside)) + 1][int(inside[0]) :]
        changes = changes[changes <= self.duration]
        return changes[: changes.size // 2 * 2].reshape(-1, 2)

    @cached_property
    def _sample_times(self) -> Floats:
        """Evenly spaced moments, a row for each batch."""
        if self.duration < (needed := _SHORTEST_BATCH * BATCHES * relaxation_time(self._rules)):
            raise ValueError(
                f"a duration of {self.duration:.6g} is too short for an honest standard error: "
                f"this fund needs at least {math.ceil(needed):,}"
            )
        return (np.arange(_SAMPLE_TIMES).reshape(BATCHES, -1) + 0.5) * self.duration / _SAMPLE_TIMES

    def mean(self) -> Estimate:
        """The mean capital, with its standard error."""
        return _average(self.capital(self._sample_times).mean(axis=1))

    def insolvency_probability(self) -> Estimate:
        """The share of time with capital below zero, with its standard error."""
        return _average((self.capital(self._sample_times) < 0).mean(axis=1))

    def high_share(self) -> Estimate:
        """The share of time in the high regime, with its standard error."""
        return _average(self.is_high(self._sample_times).mean(axis=1))

    def histogram(self, edges: ArrayLike) -> Estimate:
        """The mean density of the capital between each two neighbouring edges, with its standard error.

        Parameters
        ----------
        edges
            A list of at least two increasing amounts of money.
        """
        cuts = numbers("edges", edges)
        if cuts.ndim != 1 or cuts.size < 2 or (np.diff(cuts) <= 0).any():
            raise ValueError("edges must be a list of at least two increasing numbers")
        counts = np.array([np.histogram(batch, cuts)[0] for batch in self.capital(self._sample_times)])
        return _average(counts / np.diff(cuts) * BATCHES / _SAMPLE_TIMES)

    def _ratio(self, period: str, power: int) -> Estimate:
        """The sum of length**power over the sum of power * length**(power - 1), over the spells.

        This is a ratio estimator, so its standard error comes from the delta method, applied to the batches.
        """
        starts, ends = self.spells(period).T
        batch = np.searchsorted(self._sample_times[1:, 0], starts)
        if np.unique(batch).size < BATCHES // 2:
            raise ValueError(f"the history has too few {period} spells ({starts.size}): give a longer duration")
        above = np.bincount(batch, (ends - starts) ** power, BATCHES)
        below = np.bincount(batch, power * (ends - starts) ** (power - 1), BATCHES)
        ratio = above.sum() / below.sum()
        return _average(ratio + (above - ratio * below) / below.mean())

    def mean_spell(self, period: str) -> Estimate:
        """The mean length of a whole spell, with its standard error.

        Parameters
        ----------
        period
            "insolvent" (capital below zero), "low" (the low regime) or "high" (the high regime).
        """
        return self._ratio(period, 1)

    def mean_remaining(self, period: str) -> Estimate:
        """The mean time left in a spell, seen from a random moment within one, with its standard error.

        Parameters
        ----------
        period
            "insolvent" (capital below zero), "low" (the low regime) or "high" (the high regime).
        """
        return self._ratio(period, 2)


def _average(batches: Floats) -> Estimate:
    error = batches.std(axis=0, ddof=1) / math.sqrt(BATCHES)
    return Estimate(plain(batches.mean(axis=0)), plain(error), BATCHES)
