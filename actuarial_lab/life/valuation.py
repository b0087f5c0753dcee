"""The expected present value of a schedule, for whole arrays of ages, rates and terms.

Each combination of age, rate, deferral and valuation date is one row of a survival matrix. All the terms of a
row are read off its cumulative sum.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arguments import Floats
from .mortality import Mortality
from .quadrature import Indices, integrate, partition
from .schedules import SLACK, Schedule, discount

AT_ISSUE = np.zeros(())
MAX_POINTS = 20_000_000
_POINTS_AT_ONCE = 500_000
_NEGLIGIBLE = 1e-16
_NEAR_PROBES = 2 ** (np.arange(33) / 4)
_ALL_PROBES = np.append(_NEAR_PROBES, 256 * 1.5 ** np.arange(1, 220))


class Cases(NamedTuple):
    """Columns with a row for each case, or with a single row where all cases agree."""

    mortality: Mortality
    age: Floats
    delta: Floats
    defer: Floats
    at: Floats

    def take(self, rows: Indices | slice) -> Cases:
        return Cases(self.mortality, *(_take(column, rows) for column in self[1:]))

    def alive(self, time: Floats) -> Floats:
        """The probability of being alive at `time`, given alive at the valuation date."""
        survival = self.mortality.survival
        if not self.at.any():
            return survival(self.age, time)
        return survival(self.age, np.maximum(time, self.at)) / survival(self.age, self.at)

    def discount(self, time: Floats) -> Floats:
        return discount(self.delta, time - self.at)


def _take(column: Any, rows: Indices | slice) -> Floats:
    return column if len(column) == 1 else column[rows]


def expected_value(schedule: Schedule, mortality: Mortality, age: Floats, delta: Floats, at: Floats) -> Floats:
    """The value at time `at` of the payments still to come, for a life that is alive then."""
    term, columns = schedule.term, (age, delta, schedule.defer, at)
    try:
        shape = np.broadcast(term, *columns).shape
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in (term, *columns) if array.ndim)
        raise ValueError(
            f"the arrays given have shapes {shapes}, which do not broadcast: "
            "for every age with every term, write age[:, None]"
        ) from None
    size = math.prod(shape)
    refuse_oversized(size)
    if not size:
        return np.zeros(shape)
    one_basis = delta.ndim == schedule.defer.ndim == at.ndim == 0
    if one_basis and age.size > 256:
        # A portfolio or a mesh repeats few ages and terms many times.
        (ages, age_index), (terms, term_index) = (np.unique(x, return_inverse=True) for x in (age, term))
        if len(ages) < age.size and len(ages) * len(terms) <= 4 * size:
            grid = expected_value(replace(schedule, term=terms), mortality, ages[:, None], delta, at)
            return grid[age_index, term_index]
    if one_basis and not at and (values := _level_sum(schedule, mortality, age, float(delta))) is not None:
        return values

    row_shape = np.broadcast(np.empty((1,) * len(shape)), *columns).shape
    axes = sorted(range(len(shape)), key=lambda axis: row_shape[axis] == 1)
    rows = math.prod(row_shape)
    if rows * term.size == size:
        terms = term.reshape(1, -1)
    else:
        terms = np.broadcast_to(term, shape).transpose(axes).reshape(rows, -1)
    cases = Cases(mortality, *(_column(array, row_shape) for array in columns))
    values = _in_blocks(schedule, cases, terms, rows)
    return values.reshape([shape[axis] for axis in axes]).transpose([axes.index(k) for k in range(len(axes))])


def _level_sum(schedule: Schedule, mortality: Mortality, age: Floats, delta: float) -> Floats | None:
    """The commonest request, a level sum for whole periods, without the general bookkeeping; else None."""
    frequency, defer, longest = schedule.frequency, float(schedule.defer), float(schedule.term.max())
    if not (schedule.amount.level and not schedule.guaranteed and longest <= 150 and frequency < math.inf):
        return None
    if age.size * longest * frequency > _POINTS_AT_ONCE or -delta * (defer + longest) > 100:
        return None
    periods = schedule.term * frequency
    whole = periods.astype(np.intp)
    if np.count_nonzero(periods - whole):
        return None
    time = defer + np.arange(longest * frequency + 1.0)[:, None] / frequency
    alive = mortality.survival(age.ravel(), time)
    worth = np.exp(time * -delta) * (float(schedule.amount.sums) / (1 if schedule.on_death else frequency))
    totals = np.zeros(alive.shape)
    if schedule.on_death:
        parts = (alive[:-1] - alive[1:]) * worth[1:]
    else:
        parts = alive[:-1] * worth[:-1] if schedule.due else alive[1:] * worth[1:]
    np.add.accumulate(parts, out=totals[1:])
    if age.shape == (age.size, 1) and whole.ndim == 1:
        return totals.T[:, whole]
    return totals.take(whole * age.size + np.arange(age.size).reshape(age.shape))


def _column(array: Floats, shape: tuple[int, ...]) -> Floats:
    spread = array if array.size in (1, math.prod(shape)) else np.broadcast_to(array, shape)
    return spread.reshape(-1, 1)


def refuse_oversized(points: float) -> None:
    if points > MAX_POINTS:
        raise ValueError(
            f"this needs about {points:.2g} survival probabilities, and the limit is {MAX_POINTS:,}: "
            "ask for fewer ages at once, a shorter term or another frequency"
        )


def _in_blocks(schedule: Schedule, cases: Cases, terms: Floats, rows: int) -> Floats:
    refuse_oversized(rows * len(_NEAR_PROBES))
    longest = terms.max(axis=1, keepdims=True)
    end = np.concatenate(
        [horizon(schedule, cases.take(block), _take(longest, block)) for block in _blocks(rows, len(_ALL_PROBES))]
        if rows * len(_ALL_PROBES) > _POINTS_AT_ONCE
        else [horizon(schedule, cases, longest)]
    )
    years = max(float((end - np.maximum(cases.defer, cases.at)).max()), 0)
    periodic = schedule.frequency < math.inf
    points = terms.shape[1] + years * schedule.frequency if periodic else 13 * (terms.shape[1] + min(years, 200))
    refuse_oversized(rows * points)
    method = _summed if periodic else _integrated
    values = np.empty((rows, terms.shape[1]))
    for block in _blocks(rows, points):
        values[block] = method(schedule, cases.take(block), _take(terms, block), _take(end, block))
    if not np.abs(values).max() < 1e200:
        raise ValueError("the value is too large to compute: check the interest rate and the amounts")
    return values


def _blocks(rows: int, points: float) -> list[slice]:
    step = max(int(_POINTS_AT_ONCE / points), 1)
    return [slice(first, first + step) for first in range(0, rows, step)]


def horizon(schedule: Schedule, cases: Cases, term: Floats, power: int = 1) -> Floats:
    """For each case, a time after which the schedule adds nothing to the mean (power 1) or variance (2)."""
    start = np.maximum(cases.defer, cases.at)
    sure = cases.defer + np.minimum(schedule.guaranteed, term)
    # The margin takes in those who die at the very limit of life.
    end = np.minimum(cases.defer + term, np.maximum(cases.mortality.span(cases.age) + 1e-11, sure))
    if (end - start).max() > 150:
        end = np.minimum(end, np.maximum(start + _years_that_matter(schedule, cases, start, end, power), sure))
    return end + np.zeros(np.broadcast(*cases[1:]).shape)


def _years_that_matter(schedule: Schedule, cases: Cases, start: Floats, end: Floats, power: int) -> Floats:
    probes = _ALL_PROBES if cases.alive(start + _NEAR_PROBES[-1]).any() else _NEAR_PROBES
    alive = cases.alive(start + probes)
    with np.errstate(divide="ignore"):
        log_weight = np.log(alive) - power * cases.delta * probes
        log_weight = np.where((start + probes < end) & (log_weight > -575), log_weight, -np.inf)
        vanishing = (log_weight < -345) | (alive < 1e-150)
        if not schedule.on_death:
            log_weight = log_weight + power * np.log(probes)
        matters = _beside_largest(log_weight)
        if schedule.amount.function is not None:
            sizes = _sizes(schedule, cases.defer, start + probes, np.isfinite(log_weight))
            # An amount may be zero at every probe and not between them, so the near years always count.
            matters = _beside_largest(log_weight + power * np.log(sizes)) | (matters & (probes < 1000))
    # Terms that still matter where floats or probes give out belong to a sum that does not settle.
    if (matters & (vanishing | (probes == _ALL_PROBES[-1])) & (probes > _NEAR_PROBES[-1])).any():
        raise ValueError(
            f"the {'expected value' if power == 1 else 'variance'} is infinite, or converges too slowly to "
            "compute: deaths and interest do not outweigh the later payments. Give a finite term"
        )
    following = np.append(probes[1:], probes[-1])
    return np.where(matters, following, probes[0]).max(axis=1, keepdims=True)


def _beside_largest(log_weight: Floats) -> Any:
    return log_weight > log_weight.max(axis=1, keepdims=True) + math.log(_NEGLIGIBLE)


def _sizes(schedule: Schedule, defer: Floats, time: Floats, wanted: Any) -> Floats:
    """The size of the payments near the wanted times. The amount is asked only for real payment dates."""
    if schedule.frequency < math.inf:
        time = defer + np.floor((time - defer) * schedule.frequency) / schedule.frequency
    time = np.broadcast_to(time, wanted.shape)[wanted]
    sizes = np.zeros(wanted.shape)
    sizes[wanted] = np.abs(schedule.amount(time, time))
    return sizes


def _summed(schedule: Schedule, cases: Cases, terms: Floats, end: Floats) -> Floats:
    frequency, defer = schedule.frequency, cases.defer
    first = np.maximum(schedule.periods(cases.at - defer), 0)
    whole = schedule.periods(terms)
    last = np.ceil(terms * frequency - SLACK) if schedule.on_death else whole
    needed = np.maximum(np.floor((end - defer) * frequency) + 1 - first, 0)
    count = int(max(np.minimum(needed, last.max() - first).max(), 0))
    if not count:
        return np.zeros((1, 1))
    period = first + np.arange(count + 1)
    time, amount = schedule.payment(np.minimum(period[:, :-1], last.max() - 1), defer)
    worth = amount * cases.discount(time)
    if schedule.on_death:
        alive = cases.alive(defer + period / frequency)
        parts = worth * (alive[:, :-1] - alive[:, 1:])
    elif schedule.guaranteed:
        sure = period[:, :-1] < schedule.periods(schedule.guaranteed)
        parts = worth * cases.alive(np.where(sure, defer, time))
    else:
        parts = worth * cases.alive(time)
    totals = np.zeros((len(parts), count + 1))
    np.cumsum(parts, axis=1, out=totals[:, 1:])
    position = np.minimum(np.maximum(whole - first, 0), count).astype(np.intp)
    values = _pick(totals, position)
    if schedule.on_death and (last > whole).any():
        # The cover stops inside a period: deaths until then are still paid at its end.
        broken = (last > whole) & (whole >= first) & (position < count)
        stop = np.where(broken, defer + terms, 0)
        deaths = _pick(alive, position) - cases.alive(stop)
        values = values + np.where(broken, deaths * _pick(worth, np.minimum(position, count - 1)), 0)
    return values


def _pick(matrix: Floats, position: Indices) -> Floats:
    return matrix[:, position[0]] if len(position) == 1 else np.take_along_axis(matrix, position, axis=1)


def _integrated(schedule: Schedule, cases: Cases, terms: Floats, end: Floats) -> Floats:
    start = np.maximum(cases.defer, cases.at)
    end = np.maximum(end, start)
    grid = partition(float((end - start).max()), 4 if schedule.amount.level else 1)
    # Steps in the amount fall on anniversaries of the cover.
    anniversary = cases.defer + np.ceil(start - cases.defer)
    cuts = [
        cases.defer + terms,
        start,
        cases.defer + schedule.guaranteed,
        anniversary + grid,
        cases.mortality.breaks(cases.age),
    ]
    edges = np.concatenate([np.clip(cut, start, end) for cut in cuts], axis=1)
    order = np.argsort(edges, axis=1)
    edges = np.take_along_axis(edges, order, axis=1)
    row, place = np.nonzero(edges[:, 1:] > edges[:, :-1])

    def worth(time: Floats, interval: Indices) -> Floats:
        case = cases.take(row[interval])
        value = schedule.amount(time, time - case.defer) * case.discount(time)
        if schedule.on_death:
            return value
        sure = time < case.defer + schedule.guaranteed
        return value * case.alive(np.where(sure, case.defer, time) if schedule.guaranteed else time)

    def dead(time: Floats, interval: Indices) -> Floats:
        return -cases.take(row[interval]).alive(time)

    totals = np.zeros(edges.shape)
    if len(row):
        panels = integrate(worth, dead if schedule.on_death else None, edges[row, place], edges[row, place + 1], row)
        totals[row, place + 1] = np.bincount(panels.interval, panels.integral)
    unsorted = np.empty(edges.shape)
    np.put_along_axis(unsorted, order, np.cumsum(totals, axis=1), axis=1)
    return unsorted[:, : terms.shape[1]]
