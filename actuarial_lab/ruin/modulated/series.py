"""The ruin probability as a polynomial times an exponential, fitted by Galerkin's method.

The ruin probabilities of the states solve a system of linear integro-differential equations. Galerkin's method
writes each as a sum of basis functions, and asks that what is left over in the equations be orthogonal to every one
of them. That is a linear system, and it needs only integrals of P(size > x), so the sizes need not be phase-type.

The basis is the Laguerre functions sqrt(2r) exp(-rx) L_k(2rx), which are orthonormal on x > 0. In it,
differentiation and averaging over a jump are triangular Toeplitz matrices. r is the rate of decay in the diffusion
approximation, so that the first term alone has about the right shape.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import linalg

from ...arguments import Floats
from .streams import Arrivals
from .surplus import Surplus

MOST_TERMS = 200
MOST_UNKNOWNS = 3000


def _laguerre_functions(x: Floats, rate: float, terms: int) -> Iterator[Floats]:
    """Each function of the basis at x, by the three-term recurrence."""
    # exp(-800) is 0 in floating point. Stopping there keeps z finite.
    z = 2 * rate * np.minimum(x, 800 / rate)
    previous, current = np.zeros_like(z), math.sqrt(2 * rate) * np.exp(-z / 2)
    for k in range(terms):
        yield current
        previous, current = current, ((2 * k + 1 - z) * current - k * previous) / (k + 1)


def _jump(stream: Arrivals, rate: float, terms: int) -> tuple[Floats, Floats]:
    """The matrix that takes f to E[f(x - size); size <= x] - f(x), and the coefficients of P(size > x)."""
    points, weights = stream.survival_quadrature
    tail = np.array([function @ weights for function in _laguerre_functions(points, rate, terms)])
    column = -math.sqrt(rate / 2) * (tail + np.append(0.0, tail[:-1]))
    return np.tril(linalg.toeplitz(column)), tail


def series_solution(surplus: Surplus, capitals: Floats, terms: int) -> Floats:
    """The sum of the series, with states on a new last axis."""
    if terms * surplus.states > MOST_UNKNOWNS:
        raise ValueError(f"terms times states must be at most {MOST_UNKNOWNS}, got {terms * surplus.states}")
    rate = surplus.loading * surplus.claims.mean_rate() / surplus.half_variance()
    derivative = rate * (np.eye(terms) - 2 * np.tri(terms).T)
    system = np.kron(surplus.environment, np.eye(terms))
    system += surplus.slope * np.kron(np.eye(surplus.states), derivative)
    ruin_at_once = np.zeros(len(system))
    for stream, direction, intensities in surplus.flows:
        downward, tail = _jump(stream, rate, terms)
        # A jump up is the adjoint of a jump down, and cannot ruin.
        system += np.kron(np.diag(intensities), downward if direction < 0 else downward.T)
        ruin_at_once += np.kron(intensities, tail) * (direction < 0)
    coefficients = np.linalg.solve(system, -ruin_at_once).reshape(surplus.states, terms)
    return np.stack(list(_laguerre_functions(capitals, rate, terms)), axis=-1) @ coefficients.T
