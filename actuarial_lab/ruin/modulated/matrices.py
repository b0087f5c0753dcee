"""Generators of Markov chains, and matrix exponentials along a curve."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import linalg
from scipy.sparse.csgraph import connected_components

from ...arguments import Floats, numbers

Matrices = NDArray[Any]  # real or complex, stacked on the first axis
MOST_STATES = 50
ENTRIES_AT_ONCE = 10**6  # in one stack of matrices; it bounds the memory
# Eigenvectors are the fast route. Past this condition number they would lose too many digits.
WORST_CONDITION = 1e4


def as_generator(generator: ArrayLike, states: int) -> Floats:
    """The generator of an irreducible chain with that many states."""
    rates = numbers("generator", generator).copy()
    if rates.shape != (states, states):
        raise ValueError(
            f"generator must be a {states} by {states} matrix, a row and a column for each of the "
            f"intensities, got shape {rates.shape}"
        )
    switches = rates - np.diag(np.diag(rates))
    if (switches < 0).any():
        raise ValueError(f"generator holds rates of switching, which cannot be {switches.min():g}")
    # A row may miss 0 by round-off; the diagonal is then worked out afresh.
    wrong = np.flatnonzero(np.abs(rates.sum(axis=1)) > 1e-9 * np.abs(rates).sum(axis=1))
    if wrong.size:
        raise ValueError(
            f"each row of generator must add up to 0, but generator[{wrong[0]}] adds up to "
            f"{rates[wrong[0]].sum():g}. Give rates, not probabilities, with minus the rate of leaving "
            "on the diagonal."
        )
    if connected_components(switches > 0, connection="strong")[0] > 1:
        raise ValueError("generator must let the environment reach every state from every other")
    return switches - np.diag(switches.sum(axis=1))


def stationary_distribution(generator: Floats) -> Floats:
    """The row p with p @ generator = 0 and sum 1.

    Taking 1 from every entry makes the two conditions one regular system.
    """
    scale = np.abs(generator).max() or 1.0
    return np.linalg.solve((generator / scale - 1).T, -np.ones(len(generator)))


def leftmost_modes(matrices: Matrices, count: int) -> tuple[Matrices, Matrices, Matrices, NDArray[np.bool_]]:
    """The eigenvalues by rising real part, the first `count` eigenvectors, and the inverse of their last rows.

    The fourth result says for which matrices these can be trusted: the residual is at the level of round-off, and
    the vectors are far from dependent. For the others the inverse is zero, and the caller takes a slower route.
    """
    roots, modes = np.linalg.eig(matrices)
    order = np.argsort(roots.real)
    roots = np.take_along_axis(roots, order, axis=1)
    modes = np.take_along_axis(modes, order[:, None, :count], axis=2)
    # LAPACK's balancing can spoil the vectors of a matrix that has round-off in place of zeros.
    residuals = np.abs(matrices @ modes - modes * roots[:, None, :count]).max(axis=(1, 2))
    safe = residuals <= 1e-14 * np.abs(matrices).sum(axis=2).max(axis=1)
    inverses = np.zeros_like(modes[:, -count:])
    with np.errstate(all="ignore"):
        safe &= np.linalg.slogdet(modes[:, -count:])[0] != 0
        inverses[safe] = np.linalg.inv(modes[safe, -count:])
        safe &= np.abs(inverses).max(axis=(1, 2)) < WORST_CONDITION
    inverses[~safe] = 0
    return roots, modes, inverses, safe


def exponential(matrices: Matrices) -> Matrices:
    # scipy's shortcut for triangular matrices can be off by percents when two diagonal entries nearly coincide.
    # A negligible number in place of each zero keeps it from taking that shortcut.
    return linalg.expm(np.where(matrices == 0, 1e-100, matrices))


def exponentials_times(matrix: Matrices, distances: Floats, right: Matrices) -> Matrices:
    """exp(matrix * x) @ right for each x, by scaling and squaring, which repeated eigenvalues do not harm."""
    batches = np.array_split(distances, distances.size * matrix.size // ENTRIES_AT_ONCE + 1)
    return np.concatenate([exponential(matrix * batch[:, None, None]) @ right for batch in batches])


def propagate(matrices: Matrices, distances: Floats, vector: Floats) -> Matrices:
    """exp(matrix * x) @ vector, with axes (matrix, x, component), for matrices that do not grow.

    One eigendecomposition serves every x. Where it cannot be trusted, each x gets its own matrix exponential.
    """
    roots, modes, inverses, safe = leftmost_modes(matrices, vector.size)
    # exp(-2000) underflows, even times the powers of x that repeated eigenvalues bring. Going further could
    # overflow the exponent.
    underflow = 2000 / np.maximum(-roots.real.max(axis=1), 1e-200)
    reach = np.minimum(distances, underflow[:, None])
    result = np.exp(reach[:, :, None] * roots[:, None]) * (inverses @ vector)[:, None] @ modes.mT
    for place in np.flatnonzero(~safe):
        result[place] = exponentials_times(matrices[place], reach[place], vector)
    return result if np.iscomplexobj(matrices) else result.real
