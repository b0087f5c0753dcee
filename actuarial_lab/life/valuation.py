"""The expected present value of a schedule, for whole arrays of ages, rates and terms.

This is the current payment technique: the sum, or the integral, of amount × discount factor × probability of payment.
Each combination of age, rate, deferral and valuation date is one row of a survival matrix, and all the terms of a
row are read off its cumulative sum. Commutation columns would subtract two such sums, and lose digits.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..arguments import Floats
from .cases import Cases, take_rows
from .horizon import ALL_TRIALS, NEAR_TRIALS, UNCUT_YEARS, horizon
from .mortality import Mortality
from .quadrature import NODES_PER_PANEL, Indices, integrate, partition
from .schedules import SLACK, Schedule

AT_ISSUE = np.zeros(())

# A point is one survival probability. The first limit bounds a call's work, and the second each array, at about 4 MB.
MAX_POINTS = 20_000_000
_POINTS_AT_ONCE = 500_000
# Timed on a table: finding the distinct ages costs more than it saves for 128 ages, and less for 256.
_FEW_AGES = 256
# The grid of distinct ages × distinct terms may be this many times as large as the result.
_MAX_GRID_RATIO = 4
# An integral's work is estimated at a panel a year, up to this many: after a human life, panels double in width.
_USUAL_PANELS = 200
# `discount` is capped at 4e260, so a value near that may be wrong. `_level_sum` has no cap and no check, and
# so takes only discount factors up to exp(100) = 3e43.
_MAX_VALUE = 1e200
_MAX_LEVEL_EXPONENT = 100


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
    if one_basis and age.size > _FEW_AGES:
        # A portfolio or a mesh repeats few ages and terms many times.
        (ages, age_index), (terms, term_index) = (np.unique(x, return_inverse=True) for x in (age, term))
        if len(ages) < age.size and len(ages) * len(terms) <= _MAX_GRID_RATIO * size:
            grid = expected_value(replace(schedule, term=terms), mortality, ages[:, None], delta, at)
            return grid[age_index, term_index]
    if one_basis and not at and (values := _level_sum(schedule, mortality, age, float(delta))) is not None:
        return values

    # Axes along which only the term varies go last and become the columns. The end puts the axes back in order.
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
    """The commonest request, a level sum for whole periods, in half the time of the general route; else None."""
    frequency, defer, longest = schedule.frequency, float(schedule.defer), float(schedule.term.max())
    if not (schedule.amount.level and not schedule.guaranteed and longest <= UNCUT_YEARS and frequency < math.inf):
        return None
    if age.size * longest * frequency > _POINTS_AT_ONCE or -delta * (defer + longest) > _MAX_LEVEL_EXPONENT:
        return None
    periods = schedule.term * frequency
    whole = periods.astype(np.intp)
    if np.count_nonzero(periods - whole):
        return None
    time = defer + np.arange(longest * frequency + 1.0)[:, None] / frequency
    alive = mortality.survival(age.ravel(), time)
    discounted = np.exp(time * -delta) * (float(schedule.amount.sums) / (1 if schedule.on_death else frequency))
    totals = np.zeros(alive.shape)
    if schedule.on_death:
        parts = (alive[:-1] - alive[1:]) * discounted[1:]
    else:
        parts = alive[:-1] * discounted[:-1] if schedule.due else alive[1:] * discounted[1:]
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
    """A matrix of values with a row for each case and a column for each term, a block of rows at a time."""
    refuse_oversized(rows * len(NEAR_TRIALS))
    longest = terms.max(axis=1, keepdims=True)
    end = np.concatenate(
        [horizon(schedule, cases.take(block), take_rows(longest, block)) for block in _blocks(rows, len(ALL_TRIALS))]
        if rows * len(ALL_TRIALS) > _POINTS_AT_ONCE
        else [horizon(schedule, cases, longest)]
    )
    years = max(float((end - np.maximum(cases.defer, cases.at)).max()), 0)
    if schedule.frequency < math.inf:
        method, points = _summed, terms.shape[1] + years * schedule.frequency
    else:
        method, points = _integrated, NODES_PER_PANEL * (terms.shape[1] + min(years, _USUAL_PANELS))
    refuse_oversized(rows * points)
    values = np.empty((rows, terms.shape[1]))
    for block in _blocks(rows, points):
        values[block] = method(schedule, cases.take(block), take_rows(terms, block), take_rows(end, block))
    if not np.abs(values).max() < _MAX_VALUE:
        raise ValueError("the value is too large to compute: check the interest rate and the amounts")
    return values


def _blocks(rows: int, points: float) -> list[slice]:
    step = max(int(_POINTS_AT_ONCE / points), 1)
    return [slice(first, first + step) for first in range(0, rows, step)]


def _summed(schedule: Schedule, cases: Cases, terms: Floats, end: Floats) -> Floats:
    """Periodic payments: the sum over the periods from the valuation date to `end`, read off at each term."""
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
    discounted = amount * cases.discount(time)
    if schedule.on_death:
        alive = cases.alive(defer + period / frequency)
        parts = discounted * (alive[:, :-1] - alive[:, 1:])
    elif schedule.guaranteed:
        is_guaranteed = period[:, :-1] < schedule.periods(schedule.guaranteed)
        parts = discounted * cases.alive(np.where(is_guaranteed, defer, time))
    else:
        parts = discounted * cases.alive(time)
    totals = np.zeros((len(parts), count + 1))
    np.cumsum(parts, axis=1, out=totals[:, 1:])
    position = np.minimum(np.maximum(whole - first, 0), count).astype(np.intp)
    values = _pick(totals, position)
    if schedule.on_death and (last > whole).any():
        # The cover stops inside a period: deaths until then are still paid at its end.
        ends_inside = (last > whole) & (whole >= first) & (position < count)
        stop = np.where(ends_inside, defer + terms, 0)
        deaths = _pick(alive, position) - cases.alive(stop)
        values = values + np.where(ends_inside, deaths * _pick(discounted, np.minimum(position, count - 1)), 0)
    return values


def _pick(matrix: Floats, position: Indices) -> Floats:
    return matrix[:, position[0]] if len(position) == 1 else np.take_along_axis(matrix, position, axis=1)


def _integrated(schedule: Schedule, cases: Cases, terms: Floats, end: Floats) -> Floats:
    """Continuous payments: ∫ amount·v^t·ₜpₓ dt for an annuity, and ∫ amount·v^t d(-ₜpₓ) for an insurance.

    The range is cut at each term, for the cumulative sum, and wherever the integrand may not be smooth.
    """
    start = np.maximum(cases.defer, cases.at)
    end = np.maximum(end, start)
    grid = partition(float((end - start).max()), schedule.amount.panel_years)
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

    def discounted(time: Floats, interval: Indices) -> Floats:
        case = cases.take(row[interval])
        value = schedule.amount(time, time - case.defer) * case.discount(time)
        if schedule.on_death:
            return value
        is_guaranteed = time < case.defer + schedule.guaranteed
        return value * case.alive(np.where(is_guaranteed, case.defer, time) if schedule.guaranteed else time)

    def dead(time: Floats, interval: Indices) -> Floats:
        return -cases.take(row[interval]).alive(time)

    totals = np.zeros(edges.shape)
    if len(row):
        panels = integrate(
            discounted, dead if schedule.on_death else None, edges[row, place], edges[row, place + 1], row
        )
        totals[row, place + 1] = np.bincount(panels.interval, panels.integral)
    unsorted = np.empty(edges.shape)
    np.put_along_axis(unsorted, order, np.cumsum(totals, axis=1), axis=1)
    return unsorted[:, : terms.shape[1]]
