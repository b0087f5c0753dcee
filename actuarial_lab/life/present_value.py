"""The present value of a contract as a function of the time of death, and so as a random variable.

The variance is the integral of the squared deviation against the distribution of that time. The cdf is found by the
distribution function method: time is cut into pieces on which the present value is monotone, and the probabilities of
the times at which it is low enough are added. Quantiles invert the cdf by a search.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import FloatOrArray, Floats, numbers, plain
from .cases import Cases
from .horizon import horizon
from .mortality import Mortality
from .quadrature import ROUND_OFF, TO_SLOPES, TRIAL_POINTS, first_true, inside, integrate
from .schedules import Schedule
from .valuation import AT_ISSUE, expected_value, refuse_oversized

Parts = tuple[tuple[float, Schedule], ...]
Outcome = Callable[[Floats], Floats]

# Values and probabilities this close are equal, so that rounding does not drop a whole atom.
_TIE = 1e-12
# In years, and all far below a day, which is the shortest period between payments. A death at issue comes just after
# it, so that the cover has started. Those who outlive the horizon die just after that. A contract that is over at once
# still gets a range of times.
_EARLIEST_DEATH = 1e-12
_JUST_AFTER = 1e-7
_LEAST_HORIZON = 1e-6
# A rough count of the work for each payment date, in the points that `refuse_oversized` limits. With a continuous part
# in the contract, each date adds a panel to integrate.
_POINTS_PER_DATE = 10
_POINTS_PER_PANEL = 100
# The step of the central difference that tells rising from falling, as a share of the gap that is searched.
# A turn is missed by at most this share, and its value by about the square of it.
_SLOPE_STEP = 1e-4


class _Pieces(NamedTuple):
    """Intervals of the time of death, on each of which the present value is monotone or constant."""

    start: Floats
    stop: Floats
    at_start: Floats
    at_stop: Floats
    probability: Floats


class PresentValue:
    """The present value of a contract for one life. `Contract.present_value` makes it."""

    def __init__(self, parts: Parts, mortality: Mortality, age: Floats, delta: Floats) -> None:
        self._parts, self._mortality, self._age, self._delta = parts, mortality, age, delta
        self._continuous = any(schedule.frequency == math.inf for _, schedule in parts)
        self._mean = float(sum(w * expected_value(schedule, mortality, age, delta, AT_ISSUE) for w, schedule in parts))

    def __repr__(self) -> str:
        return f"<PresentValue with mean {self._mean:.6g}>"

    def mean(self) -> float:
        """The expected present value."""
        return self._mean

    def var(self) -> float:
        """The variance of the present value."""
        return self._variance

    def std(self) -> float:
        """The standard deviation of the present value."""
        return math.sqrt(self._variance)

    def given_death(self, t: ArrayLike) -> FloatOrArray:
        """The present value if death comes at time `t`, just before any payment that is due then.

        Parameters
        ----------
        t
            The time of death, in years from the start of the contract.
        """
        times = np.maximum(numbers("t", t, at_least=0), _EARLIEST_DEATH)
        return plain(self._outcome(float(times.max(initial=0)))(times))

    def cdf(self, value: ArrayLike) -> FloatOrArray:
        """The probability that the present value is at most `value`.

        Parameters
        ----------
        value
            An amount of money, in the units of the contract's payments.
        """
        return plain(self._cdf(numbers("value", value, infinite=True)))

    def sf(self, value: ArrayLike) -> FloatOrArray:
        """The probability that the present value exceeds `value`.

        Parameters
        ----------
        value
            An amount of money, in the units of the contract's payments.
        """
        return 1 - self.cdf(value)

    def ppf(self, probability: ArrayLike) -> FloatOrArray:
        """The quantile: the least value whose `cdf` reaches `probability`.

        Parameters
        ----------
        probability
            A number between 0 and 1: 0.5 gives the median.
        """
        levels = numbers("probability", probability, above=0, below=1)
        wanted, pieces = levels.ravel() * (1 - _TIE), self._distribution[1]
        # Moving each piece's probability to its least value, and then to its greatest, brackets the quantile.
        low, high = (
            _quantile(bound(pieces.at_start, pieces.at_stop), pieces.probability, wanted)
            for bound in (np.minimum, np.maximum)
        )
        between = (low < high) & (self._cdf(low) < wanted)
        if between.any():
            low[between] = first_true(lambda z: self._cdf(z) >= wanted[between, None], low[between], high[between])
        return plain(low.reshape(levels.shape))

    def _survival(self, t: Floats) -> Floats:
        return self._mortality.survival(self._age, t)

    def _horizon(self, power: int) -> float:
        ends = [0.0]
        for _, schedule in self._parts:
            cases = Cases(
                self._mortality, *(x.reshape(1, 1) for x in (self._age, self._delta, schedule.defer, AT_ISSUE))
            )
            ends.append(horizon(schedule, cases, schedule.term.reshape(1, 1), power).item())
        return max(*ends, _LEAST_HORIZON)

    def _outcome(self, end: float) -> Outcome:
        """The present value as a function of the time of death, for deaths up to a little after `end`."""
        points = _POINTS_PER_PANEL if self._continuous else _POINTS_PER_DATE
        for _, schedule in self._parts:
            if schedule.frequency < math.inf:
                refuse_oversized(min(end, float(schedule.term)) * schedule.frequency * points)
        outcomes = [(weight, schedule.outcome(float(self._delta), end + 1)) for weight, schedule in self._parts]

        def total(t: Floats) -> Floats:
            net, gross = np.zeros(np.shape(t)), np.zeros(np.shape(t))
            for weight, outcome in outcomes:
                part = weight * outcome(t)
                net, gross = net + part, gross + np.abs(part)
            # Premiums that exactly pay for the benefit are no loss, whichever way the rounding falls.
            return np.where(np.abs(net) < ROUND_OFF * gross, 0, net)

        return total

    def _edges(self, end: float) -> Floats:
        """The times from 0 to `end` between which the integrands are smooth."""
        dates = [schedule.dates(end) for _, schedule in self._parts]
        if self._continuous:
            dates.append(self._mortality.breaks(self._age.reshape(1, 1))[0])
        return np.unique(np.clip(np.concatenate([[0, end], *dates]), 0, end))

    @cached_property
    def _variance(self) -> float:
        end = max(self._horizon(1), self._horizon(2))
        outcome, edges = self._outcome(end), self._edges(end)

        def squared(t: Floats, _: object = None) -> Floats:
            return (outcome(t) - self._mean) ** 2

        if self._continuous:
            within = integrate(squared, lambda t, _: -self._survival(t), edges[:-1], edges[1:]).integral.sum()
        else:
            within = squared((edges[:-1] + edges[1:]) / 2) @ -np.diff(self._survival(edges))
        return max(float(within + squared(_just_after(end))[0] * self._survival(edges[-1:])[0]), 0)

    @cached_property
    def _distribution(self) -> tuple[Outcome, _Pieces]:
        end = self._horizon(1)
        outcome, edges = self._outcome(end), self._edges(end)
        if self._continuous:
            times, values = self._monotone_nodes(outcome, edges)
        else:
            times = np.column_stack([edges[:-1], edges[1:]])
            values = np.repeat(outcome(times.mean(axis=1, keepdims=True)), 2, axis=1)
        last = outcome(_just_after(end))
        pieces = _Pieces(
            start=np.append(times[:, :-1], end),
            stop=np.append(times[:, 1:], end),
            at_start=np.append(values[:, :-1], last),
            at_stop=np.append(values[:, 1:], last),
            probability=np.append(-np.diff(self._survival(times)), self._survival(edges[-1:])),
        )
        return outcome, _Pieces(*(column[pieces.probability > 0] for column in pieces))

    def _monotone_nodes(self, outcome: Outcome, edges: Floats) -> tuple[Floats, Floats]:
        """Rows of times, with the values there, between which the present value is monotone.

        They are the nodes of the quadrature, and a turning point wherever the slope changes sign between two nodes.
        """
        panels = integrate(lambda t, _: outcome(t), lambda t, _: -self._survival(t), edges[:-1], edges[1:])
        times, nodes = panels.times, inside(panels.times)
        slopes = np.sign((panels.values - panels.values[:, :1]) @ TO_SLOPES)
        row, place = np.nonzero(slopes[:, :-1] * slopes[:, 1:] < 0)
        if not len(row):
            return times, panels.values
        low, high = nodes[row, place], nodes[row, place + 1]
        step, rising = _SLOPE_STEP * (high - low)[:, None], slopes[row, place, None] > 0
        turns = nodes[:, 1:].copy()
        turns[row, place] = first_true(
            lambda t: (outcome(t + step) > outcome(t - step)) != rising, low + step[:, 0], high - step[:, 0]
        )
        times = np.sort(np.hstack([times, turns]), axis=1)
        return times, outcome(inside(times))

    def _cdf(self, values: Floats) -> Floats:
        """The probability of the pieces wholly at or below each value, plus a part of each piece that crosses it."""
        outcome, pieces = self._distribution
        flat = values.ravel()
        flat = flat * (1 + _TIE * np.sign(flat))
        low, high = np.minimum(pieces.at_start, pieces.at_stop), np.maximum(pieces.at_start, pieces.at_stop)
        order = np.argsort(high)
        below = np.append(0, np.cumsum(pieces.probability[order]))
        total = below[np.searchsorted(high[order], flat, side="right")]

        # Each piece is crossed by the values from its low to its high: a run of them, once they are sorted.
        rank = np.argsort(flat)
        first, after = np.searchsorted(flat[rank], low), np.searchsorted(flat[rank], high)
        runs = after - first
        if runs.any():
            refuse_oversized(TRIAL_POINTS * runs.sum())
            piece = np.repeat(np.arange(len(runs)), runs)
            asked = rank[np.arange(len(piece)) + np.repeat(after - np.cumsum(runs), runs)]
            start, stop, rising = (
                pieces.start[piece],
                pieces.stop[piece],
                (pieces.at_stop > pieces.at_start)[piece],
            )
            cross = first_true(lambda t: (outcome(t) > flat[asked, None]) == rising[:, None], start, stop)
            share = np.abs(self._survival(cross) - self._survival(np.where(rising, start, stop)))
            total += np.bincount(asked, share, len(flat))
        return np.clip(total / below[-1], 0, 1).reshape(values.shape)


def _just_after(end: float) -> Floats:
    return np.array([end + _JUST_AFTER])


def _quantile(values: Floats, probabilities: Floats, levels: Floats) -> Floats:
    """The quantiles of a discrete distribution."""
    order = np.argsort(values)
    place = np.searchsorted(np.cumsum(probabilities[order]), levels)
    return values[order][np.minimum(place, len(values) - 1)]
