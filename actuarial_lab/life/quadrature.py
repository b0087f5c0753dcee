"""Riemann-Stieltjes integrals of f dG over many intervals at once, by adaptive Chebyshev interpolation.

On each panel, f and G are replaced by their polynomials through the Chebyshev points, and those are integrated
exactly. Where G is time itself, this is Clenshaw-Curtis quadrature. The last Chebyshev coefficients estimate the
error, and a panel whose error is too large is bisected.

Integrating against G = -survival needs no density, so jumps in the survival function and infinite densities
cost only a few more bisections. scipy's integrators take neither a G nor a different partition for each age.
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

# Grids are fine for this many years, which cover a human life, and grow geometrically after them.
HUMAN_YEARS = 128
# The relative error that a short chain of float operations may gather: about 18 machine epsilons.
ROUND_OFF = 4e-15

# Timed on continuous insurances: degrees 8 to 16 cost about the same, and 6 or 24 up to three times as much.
_DEGREE = 12
NODES_PER_PANEL = _DEGREE + 1
# The error allowed in one panel, relative to the whole integral. A hundred panels then keep ten digits.
_TOLERANCE = 1e-12
# A jump leaves one unresolved panel at each bisection, but noise doubles them. These caps tell the two apart.
_MAX_PANELS_PER_INTERVAL = 4
_SPARE_PANELS = 20_000

# `first_true` tries many points in one call, as numpy takes little longer over 15 than over one.
TRIAL_POINTS = 15
_SEARCH_ROUNDS = 10  # 16**-10 is about 1e-12
_SEARCH_FRACTIONS = np.arange(TRIAL_POINTS + 2) / (TRIAL_POINTS + 1)

# A row of values at the nodes, times these matrices, gives the polynomial's Chebyshev coefficients, those of its
# derivative, and its derivative at the nodes (the Chebyshev differentiation matrix).
_NODES = chebyshev.chebpts2(NODES_PER_PANEL)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_TO_SLOPE_SERIES = chebyshev.chebder(_TO_SERIES, axis=1)
TO_SLOPES = _TO_SLOPE_SERIES @ chebyshev.chebvander(_NODES, _DEGREE - 1).T


def _product_rule() -> Floats:
    """The matrix M for which f M G is the integral of f dG between the polynomials through the nodes."""
    # Gauss-Legendre quadrature with this many points is exact for the product of the two polynomials.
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
    # The next node lies 1/59 of the width from the end, so a shift of at most 1/200 keeps the nodes in order.
    shift = np.minimum(_resolution(times[:, -1]), (times[:, -1] - times[:, 0]) / 200)
    moved = times.copy()
    moved[:, 0] += shift
    moved[:, -1] -= shift
    return moved


def _resolution(time: Floats) -> Floats:
    """Instants this close together cannot be told apart once an age has been added to them."""
    return ROUND_OFF * (time + HUMAN_YEARS)


def _error_and_variation(values: Floats) -> tuple[Floats, Floats]:
    """Estimates of how far each row's function is from its polynomial, and of how much it varies.

    The error takes the last two coefficients, as every other one is zero for an even or an odd function.
    """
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
        f_error, f_variation = _error_and_variation(values - values[:, :1])
        g_error, g_variation = _error_and_variation(rise)
        # No bisection can remove the rounding in G and in the times, so that much error is accepted.
        round_off = f_variation * (ROUND_OFF * np.abs(measure[:, 0]) + g_variation * _resolution(right) / width)
        unresolved = f_error * g_variation + g_error * f_variation > allowed[interval] + round_off
        finished.append((interval[~unresolved], times[~unresolved], values[~unresolved], integral[~unresolved]))
        if not unresolved.any():
            return Panels(*map(np.concatenate, zip(*finished, strict=True)))
        if 2 * unresolved.sum() > _SPARE_PANELS + _MAX_PANELS_PER_INTERVAL * len(group):
            raise ValueError("the function is too irregular to integrate: it must be smooth between its jumps")
        middle = (left[unresolved] + right[unresolved]) / 2
        left, right = np.concatenate([left[unresolved], middle]), np.concatenate([middle, right[unresolved]])
        interval = np.tile(interval[unresolved], 2)


def partition(length: float, step: float) -> Floats:
    """Edges from 0 to `length` or just beyond: `step` apart over a human lifetime, then doubling."""
    doublings = int(np.ceil(np.log2(max(length, HUMAN_YEARS) / HUMAN_YEARS)))
    even = np.arange(0, min(length, HUMAN_YEARS) + step, step)
    return np.concatenate([even, HUMAN_YEARS * 2.0 ** np.arange(1, doublings + 1)])


class Antiderivative:
    """The integral of f from the first edge to any time. It stays level outside the edges.

    It is a piecewise Chebyshev series: that of f on each panel, integrated term by term.
    """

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

    This is multisection: bisection with more than two parts. `test` gets a row of trial points for each search.
    """
    searches = np.arange(len(low))
    for _ in range(_SEARCH_ROUNDS):
        points = low[:, None] + (high - low)[:, None] * _SEARCH_FRACTIONS
        points[:, -1] = high
        failures = (~test(points[:, 1:-1])).sum(axis=1)
        low, high = points[searches, failures], points[searches, failures + 1]
    return high
