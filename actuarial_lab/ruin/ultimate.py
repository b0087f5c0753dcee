"""The probability that ruin ever comes, from the defective renewal equation

    psi(u) = q tail(u) + q * integral of psi(u - x) sf(x) dx from 0 to u.

Money is counted in mean claims, q = 1/(1 + loading), sf(x) = P(claim > x), and tail(u) is the integral of sf
beyond u. The first term is called the forcing, and q sf the kernel. The steps are:

1. Exponential tilting. Multiplied by exp(r u) for the right r, the unknown stays near 1, so tiny probabilities keep
   their digits.
2. Galerkin's method with step functions. The unknowns are the means over the cells of an even grid. The kernel is
   integrated by Gauss-Legendre quadrature, on panels that end at its jumps.
3. The equation is now a discrete convolution, which one FFT and a division solve.
4. Richardson's extrapolation from three grids gives the result and its error. If that is too large, the grid is
   refined.
"""

import math

import numpy as np
from scipy import fft, special

from ..arguments import Floats
from ..risk.laws.conversion import Law
from ..risk.laws.discrete import sums_from_right
from .grids import COARSENINGS, STENCIL_POINTS, extrapolate

TOLERANCE = 3e-7  # a third of the promised 1e-6, because the error is only estimated
TILTED_TOLERANCE = 1e-4  # the tilted unknown is near 1, so this keeps three digits of a tiny probability
FEWEST_CELLS, MOST_CELLS = 2**11, 2**19
LARGEST_EXPONENT = 600.0  # exp(-600) is 1e-261; smaller probabilities are reported as zero
# The grid ends at this times the largest capital: ten coarse cells further, so that interpolation has both sides.
_OVERSHOOT = 1.02
_SHORTEST_GRID = 1e-6  # in mean claims; it keeps the step clear of underflow
_STEEPEST_TILT = 1e7  # where Newton's method starts if the forcing sets no lower limit
# The FFT is this many times longer than the grid, and the sequence is damped by exp(-_DAMPING) along the grid.
# What wraps round then has the weight exp(-24) = 4e-11, and round-off grows by exp(6) = 400 at most.
_PADDING, _DAMPING = 4, 6
_GAUSS_NODES = 0.5 + np.array([[-0.5], [0.5]]) / math.sqrt(3)  # of the two-point rule on (0, 1)


def ultimate_ruin(claims: Law, loading: float, capital: Floats) -> Floats:
    """The ruin probability at each of a flat array of capitals."""
    mean, q = claims.mean(), 1 / (1 + loading)
    result = np.full(capital.size, q)
    pending, cells = np.flatnonzero(capital > 0), FEWEST_CELLS
    while pending.size:
        top = capital[pending].max()
        result[pending], settled = _on_one_grid(claims, mean, q, capital[pending] / mean, cells)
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


def _on_one_grid(claims: Law, mean: float, q: float, capital: Floats, cells: int) -> tuple[Floats, np.ndarray]:
    """The probabilities from one grid, and which of them are accurate enough."""
    top = _OVERSHOOT * max(capital.max(), _SHORTEST_GRID)
    step = top / cells
    grid = np.arange(cells + 1, dtype=np.float64) * float(step)
    edges = _panel_edges(claims, mean, grid)
    widths = np.diff(edges)
    nodes = edges[:-1] + widths * _GAUSS_NODES
    masses = claims.sf(mean * nodes) * widths / 2
    tail = sums_from_right(masses.sum(axis=0)) + claims.stop_loss(mean * top) / mean
    quadrature_error = abs(tail[0] - 1)  # sf integrates to one mean claim
    if not quadrature_error < 0.01:  # the panels miss the claims, so no capital can be settled on this grid
        return np.zeros(capital.size), np.zeros(capital.size, dtype=bool)
    masses, tail = masses * (q / tail[0]), tail * (q / tail[0])
    rate = _tilting_rate(nodes.ravel(), masses.ravel(), edges[1:], tail[1:])
    # 1.03 exceeds _OVERSHOOT, so at least the largest capital is settled as zero, and the next grid is shorter.
    if rate * top > 1.03 * LARGEST_EXPONENT:
        return np.zeros(capital.size), rate * capital > LARGEST_EXPONENT

    starts = np.searchsorted(edges, grid)
    into_cell = nodes - np.repeat(grid[:-1], np.diff(starts))
    # exp(r x) is its value where the cell starts, times 1 + growth.
    tilt_at_start, growth = np.exp(rate * grid[:-1]), np.expm1(rate * into_cell)

    def by_cell(terms: Floats) -> Floats:
        return np.add.reduceat(terms.sum(axis=0), starts[:-1]) * tilt_at_start

    kernel = masses * (1 + growth)
    mass, moment = by_cell(kernel), by_cell(kernel * into_cell) / step
    # The cell means of exp(r u) q tail(u), integrated by parts.
    forcing = tail[starts[1:]] * tilt_at_start * special.exprel(rate * step) + by_cell(masses * growth) / (rate * step)

    levels = []
    for _ in COARSENINGS:
        # The kernel's integral against the hat function at each grid point.
        weights = mass - moment
        weights[1:] += moment[:-1]
        # The first term of the Pollaczek-Khinchine series has the kinks, and is known. Only the rest is interpolated.
        levels.append(_solve_renewal(forcing, weights) - (1 - q) * forcing)
        # Merging pairs of cells gives the next grid.
        moment = (moment[::2] + mass[1::2] + moment[1::2]) / 2
        mass, forcing = mass[::2] + mass[1::2], (forcing[::2] + forcing[1::2]) / 2

    rest, errors = extrapolate(levels, np.append(capital / step, 0.0), offset=0.5)
    # Cells much wider than a claim miss what happens near zero, and the known rest there, q**2, shows it.
    near_zero = capital < STENCIL_POINTS * COARSENINGS[-1] * step
    errors = np.maximum(errors[:-1], abs(rest[-1] - q * q) * near_zero)
    untilt = np.exp(-rate * capital)
    settled = (errors * untilt + quadrature_error <= TOLERANCE) & (errors <= TILTED_TOLERANCE)
    return rest[:-1] * untilt + q * (1 - q) * claims.stop_loss(mean * capital) / mean, settled


def _panel_edges(claims: Law, mean: float, grid: Floats) -> Floats:
    """The grid, cut further wherever the survival function may jump or bend sharply."""
    top = grid[-1]
    low, high = np.array(claims.support()) / mean
    # A density may be infinite where it starts, so panels shrink geometrically toward that point.
    graded = low + np.geomspace(1e-7 * min(top, 1), top, grid.size // 8)
    cuts = np.concatenate([graded, claims.atoms(mean * top)[0] / mean, [low, high]])
    return np.unique(np.concatenate([grid, cuts[cuts < top]]))


def _tilting_rate(nodes: Floats, masses: Floats, edges: Floats, tail: Floats) -> float:
    """The rate that gives the kernel mass 1 on this grid, or less if the forcing term would pass 1.

    On a long grid it is the adjustment coefficient. It need not be exact, as tilting changes no solution.
    Newton's method finds it. The logarithm of the mass is convex in the rate, so the steps fall toward the root.
    """
    rate = float(np.min(-np.log(tail[tail > 0]) / edges[tail > 0], initial=_STEEPEST_TILT))
    nodes, logs = nodes[masses > 0], np.log(masses[masses > 0])
    for _ in range(100):
        exponents = logs + rate * nodes
        largest = exponents.max()
        terms = np.exp(exponents - largest)
        change = max(largest + math.log(terms.sum()), 0) * terms.sum() / (terms @ nodes)
        rate -= change
        # Stop when the step changes exp(r u) by under 1% on the whole grid, or hardly changes r.
        if change * edges[-1] < 0.01 or change < 1e-9 * rate:
            break
    return max(rate, 1e-300)  # the caller divides by it


def _solve_renewal(forcing: Floats, weights: Floats) -> Floats:
    """The sequence x = forcing + (weights convolved with x), by dividing their generating functions."""
    size = forcing.size
    damping = np.exp(np.arange(size) * (-_DAMPING / size))
    of_forcing, of_weights = fft.rfft(np.array([forcing, weights]) * damping, _PADDING * size)
    return fft.irfft(of_forcing / (1 - of_weights))[:size] / damping
