"""Adaptive integrals of f dG over many intervals at once.

Integrating against G = -survival needs no density, so jumps in the survival function and infinite densities
cost only a few more halvings. scipy's integrators take neither a G nor a different partition for each age.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import NDArray

from ..arguments import Floats

Indices = NDArray[np.intp]
# Takes times with one row per panel, and the number of the interval that each panel lies in.
Integrand = Callable[[Floats, Indices], Floats]

_DEGREE = 12
_TOLERANCE = 1e-12

_NODES = chebyshev.chebpts2(_DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_TO_SLOPE_SERIES = chebyshev.chebder(_TO_SERIES, axis=1)
TO_SLOPES = _TO_SLOPE_SERIES @ chebyshev.chebvander(_NODES, _DEGREE - 1).T


def _product_rule() -> Floats:
    """The matrix M for which f M G is the integral of f dG between the polynomials through the nodes."""
    points, weights = legendre.leggauss(_DEGREE + 1)
    values = _TO_SERIES @ chebyshev.chebvander(points, _DEGREE).T
    slopes = _TO_SLOPE_SERIES @ chebyshev.chebvander(points, _DEGREE - 1).T
    return (values * weights) @ slopes.T


_PRODUCT_RULE = _product_rule()


class Panels(NamedTuple):
    """Pieces of the intervals, in no order, on each of which f is as good as a polynomial."""

    interval: Indices
    times: Floats
    values: Floats
    integral: Floats


def inside(times: Floats) -> Floats:
    """The nodes with both ends moved just inside, so that a step on an edge counts on its own side."""
    shift = np.minimum(_resolution(times[:, -1]), (times[:, -1] - times[:, 0]) / 200)
    moved = times.copy()
    moved[:, 0] += shift
    moved[:, -1] -= shift
    return moved


def _resolution(time: Floats) -> Floats:
    """Instants this close together cannot be told apart once an age has been added to them."""
    return 4e-15 * (time + 128)


def _roughness(values: Floats) -> tuple[Floats, Floats]:
    """By how much each row may differ from its polynomial, and by how much it varies."""
    series = np.abs(values @ _TO_SERIES[:, 1:])
    return series[:, -1] + series[:, -2], series @ np.ones(_DEGREE)


def integrate(
    f: Integrand, against: Integrand | None, left: Floats, right: Floats, group: Indices | None = None
) -> Panels:
    """Integrate f dG over each interval, where G is `against`, or time itself if that is None.

    The error is small beside the total of the intervals that share a `group`, by default all of them.
    """
    interval = np.arange(len(left))
    group = np.zeros_like(interval) if group is None else group
    allowed, finished = None, []
    while True:
        width = right - left
        times = left[:, None] + width[:, None] * ((_NODES + 1) / 2)
        times[:, -1] = right
        values = f(inside(times), interval)
        measure = times if against is None else against(times, interval)
        rise = measure - measure[:, :1]
        integral = np.einsum("ij,ij->i", values @ _PRODUCT_RULE, rise)
        if allowed is None:
            allowed = _TOLERANCE * np.bincount(group, np.abs(integral))[group]
        f_error, f_range = _roughness(values - values[:, :1])
        g_error, g_range = _roughness(rise)
        round_off = f_range * (4e-15 * np.abs(measure[:, 0]) + g_range * _resolution(right) / width)
        rough = f_error * g_range + g_error * f_range > allowed[interval] + round_off
        finished.append((interval[~rough], times[~rough], values[~rough], integral[~rough]))
        if not rough.any():
            return Panels(*map(np.concatenate, zip(*finished, strict=True)))
        if 2 * rough.sum() > 20_000 + 4 * len(group):
            raise ValueError("the function is too irregular to integrate: it must be smooth between its jumps")
        middle = (left[rough] + right[rough]) / 2
        left, right = np.concatenate([left[rough], middle]), np.concatenate([middle, right[rough]])
        interval = np.tile(interval[rough], 2)


def partition(length: float, step: float) -> Floats:
    """Edges from 0 to `length` or just beyond: `step` apart over a human lifetime, then ever wider."""
    doublings = int(np.ceil(np.log2(max(length, 128) / 128)))
    even = np.arange(0, min(length, 128) + step, step)
    return np.concatenate([even, 128 * 2.0 ** np.arange(1, doublings + 1)])


class Antiderivative:
    """The integral of f from the first edge to any time. It stays level outside the edges."""

    def __init__(self, f: Callable[[Floats], Floats], edges: Floats) -> None:
        panels = integrate(lambda t, _: f(t), None, edges[:-1], edges[1:], np.arange(len(edges) - 1))
        order = np.argsort(panels.times[:, 0])
        self._left, self._right = panels.times[order, 0], panels.times[order, -1]
        self._before = np.concatenate([[0], np.cumsum(panels.integral[order])[:-1]])
        series = chebyshev.chebint(panels.values[order] @ _TO_SERIES, lbnd=-1, axis=1)
        self._series = series.T * (self._right - self._left) / 2

    def __call__(self, time: Floats) -> Floats:
        time = np.clip(time, self._left[0], self._right[-1])
        panel = np.searchsorted(self._left, time, side="right") - 1
        share = (time - self._left[panel]) / (self._right[panel] - self._left[panel])
        within = chebyshev.chebval(2 * share - 1, self._series[:, panel], tensor=False)
        return self._before[panel] + np.where(share > 0, within, 0)


def first_true(test: Callable[[Floats], NDArray[np.bool_]], low: Floats, high: Floats) -> Floats:
    """Where `test` turns true between each low and high, to 1e-12 of the distance between them.

    `test` gets a row of trial points for each search: fifteen at a time cost little more than one.
    """
    searches = np.arange(len(low))
    for _ in range(10):
        points = low[:, None] + (high - low)[:, None] * (np.arange(17) / 16)
        points[:, -1] = high
        failures = (~test(points[:, 1:-1])).sum(axis=1)
        low, high = points[searches, failures], points[searches, failures + 1]
    return high
