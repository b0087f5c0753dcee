"""The probability of ruin at any time, from the renewal equation

    psi(u) = q tail(u) + q * integral of psi(u - x) sf(x) dx from 0 to u,

where money is counted in mean claims, q = 1/(1 + loading) and tail(u) is the integral of sf beyond u.
Multiplied by exp(r u) for the right r, the unknown stays near 1, so tiny probabilities keep their digits.
"""

import math

import numpy as np
from scipy import fft, special

from ..arguments import Floats
from ..risk.laws.conversion import Law
from ..risk.laws.discrete import sums_from_right
from .grids import extrapolate

TOLERANCE = 3e-7
TILTED_TOLERANCE = 1e-4
FEWEST_CELLS, MOST_CELLS = 2**11, 2**19
LARGEST_EXPONENT = 600.0  # exp(-600) is 1e-261; smaller probabilities are reported as zero
_GAUSS_NODES = 0.5 + np.array([[-0.5], [0.5]]) / math.sqrt(3)


def ultimate_ruin(claims: Law, loading: float, capital: Floats) -> Floats:
    """The ruin probability at each of a flat array of capitals."""
    mean, q = claims.mean(), 1 / (1 + loading)
    result = np.full(capital.size, q)
    pending, cells = np.flatnonzero(capital > 0), FEWEST_CELLS
    while pending.size:
        top = capital[pending].max()
        result[pending], settled = _attempt(claims, mean, q, capital[pending] / mean, cells)
        pending = pending[~settled]
        # Smaller capitals get a finer grid for nothing, since it need not reach so far.
        if pending.size and capital[pending].max() > top / 2:
            cells *= 4
            if cells > MOST_CELLS:
                raise ValueError(
                    f"the ruin probability at capital {capital[pending].max():g} cannot be found to 1e-6 on "
                    f"{MOST_CELLS:,} points: the capital is too many times the size of a typical claim"
                )
    return np.clip(result, 0, q)


def _attempt(claims: Law, mean: float, q: float, capital: Floats, cells: int) -> tuple[Floats, np.ndarray]:
    """The probabilities from one grid, and which of them are accurate enough."""
    top = 1.02 * max(capital.max(), 1e-6)
    step = top / cells
    grid = np.arange(cells + 1, dtype=np.float64) * float(step)
    edges = _panel_edges(claims, mean, grid)
    widths = np.diff(edges)
    nodes = edges[:-1] + widths * _GAUSS_NODES
    masses = claims.sf(mean * nodes) * widths / 2
    tail = sums_from_right(masses.sum(axis=0)) + claims.stop_loss(mean * top) / mean
    if not abs(tail[0] - 1) < 0.01:
        return np.zeros(capital.size), np.zeros(capital.size, dtype=bool)
    quadrature_error = abs(tail[0] - 1)
    masses, tail = masses * (q / tail[0]), tail * (q / tail[0])
    rate = _tilt(nodes.ravel(), masses.ravel(), edges[1:], tail[1:])
    if rate * top > 1.03 * LARGEST_EXPONENT:
        return np.zeros(capital.size), rate * capital > LARGEST_EXPONENT

    starts = np.searchsorted(edges, grid)
    into_cell = nodes - np.repeat(grid[:-1], np.diff(starts))
    growth = np.expm1(rate * into_cell)

    def by_cell(terms: Floats) -> Floats:
        return np.add.reduceat(terms.sum(axis=0), starts[:-1]) * lift

    lift = np.exp(rate * grid[:-1])
    kernel = masses * (1 + growth)
    mass, moment = by_cell(kernel), by_cell(kernel * into_cell) / step
    # The cell means of exp(r u) q tail(u), integrated by parts.
    forcing = tail[starts[1:]] * lift * special.exprel(rate * step) + by_cell(masses * growth) / (rate * step)

    levels = []
    for _ in range(3):
        weights = mass - moment
        weights[1:] += moment[:-1]
        # The first ladder height carries the kinks. It is known exactly, so only the rest is interpolated.
        levels.append(_solve_renewal(forcing, weights) - (1 - q) * forcing)
        moment = (moment[::2] + mass[1::2] + moment[1::2]) / 2
        mass, forcing = mass[::2] + mass[1::2], (forcing[::2] + forcing[1::2]) / 2

    rest, errors = extrapolate(levels, np.append(capital / step, 0.0), offset=0.5)
    # Cells much wider than a claim miss what happens near zero, and the known value there shows it.
    errors = np.maximum(errors[:-1], abs(rest[-1] - q * q) * (capital < 24 * step))
    fall = np.exp(-rate * capital)
    settled = (errors * fall + quadrature_error <= TOLERANCE) & (errors <= TILTED_TOLERANCE)
    return rest[:-1] * fall + q * (1 - q) * claims.stop_loss(mean * capital) / mean, settled


def _panel_edges(claims: Law, mean: float, grid: Floats) -> Floats:
    """The grid, cut further wherever the survival function may jump or bend sharply."""
    top = grid[-1]
    low, high = np.array(claims.support()) / mean
    graded = low + np.geomspace(1e-7 * min(top, 1), top, grid.size // 8)
    cuts = np.concatenate([graded, claims.atoms(mean * top)[0] / mean, [low, high]])
    return np.unique(np.concatenate([grid, cuts[cuts < top]]))


def _tilt(nodes: Floats, masses: Floats, edges: Floats, tail: Floats) -> float:
    """The rate that gives the kernel mass 1 on this grid, or less if the forcing term would pass 1.

    On a long grid it is the adjustment coefficient. It need not be exact, as tilting changes no solution.
    """
    rate = float(np.min(-np.log(tail[tail > 0]) / edges[tail > 0], initial=1e7))
    nodes, logs = nodes[masses > 0], np.log(masses[masses > 0])
    for _ in range(100):
        exponents = logs + rate * nodes
        largest = exponents.max()
        terms = np.exp(exponents - largest)
        change = max(largest + math.log(terms.sum()), 0) * terms.sum() / (terms @ nodes)
        rate -= change
        if change * edges[-1] < 0.01 or change < 1e-9 * rate:
            break
    return max(rate, 1e-300)


def _solve_renewal(forcing: Floats, weights: Floats) -> Floats:
    """The sequence x = forcing + weights * x. Damping keeps the FFT from wrapping it round."""
    size = forcing.size
    damping = np.exp(np.arange(size) * (-6 / size))
    top, bottom = fft.rfft(np.array([forcing, weights]) * damping, 4 * size)
    return fft.irfft(top / (1 - bottom))[:size] / damping
