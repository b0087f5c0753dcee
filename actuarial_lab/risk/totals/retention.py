"""The excess-of-loss retention with the least probability of ruin, by the normal approximation."""

import math

import numpy as np
from scipy import optimize

from .policies import Policies

# The scan covers eight powers of ten below the largest claim, in steps of 12%.
_LEAST_SHARE, _SCANNED = 1e-8, 161
_TOLERANCE = 1e-10  # relative; so small that the search goes on until round-off stops it
_LEAST_GAIN = 1e-12  # in standard deviations; a smaller gain from reinsurance is round-off


def safest_retention(policies: Policies, fund: float, loading: float) -> float:
    """A scan of retentions, and Brent's method at each local minimum: there may be one between any two sums insured."""
    mean = float(policies.total(policies.cumulants(1)))
    least_variance = 1e-24 * mean**2  # a divisor, and the retained total may be constant

    def shortage(retention: float) -> float:
        """The mean outgo less the fund, in standard deviations of the retained total. Phi of it is P(ruin)."""
        first, second = policies.limited_moments(retention)
        margin = fund - mean - loading * (mean - policies.total(first))
        return -margin / math.sqrt(max(policies.total(second - first**2), least_variance))

    largest = policies.largest_claim()
    scan = np.geomspace(_LEAST_SHARE * largest, largest, _SCANNED)
    shortages = np.array([*map(shortage, scan), math.inf])
    minima = np.flatnonzero((shortages[1:-1] < shortages[:-2]) & (shortages[1:-1] <= shortages[2:])) + 1
    found = [
        optimize.minimize_scalar(
            shortage, bounds=(scan[k - 1], scan[min(k + 1, _SCANNED - 1)]), options={"xatol": _TOLERANCE * scan[k]}
        )
        for k in minima.tolist()
    ]
    best = min(found, key=lambda result: result.fun, default=None)
    if best is None or best.fun >= shortages[-2] - _LEAST_GAIN:
        return float(policies.supports()[1].max())
    return float(best.x)
