"""Pictures of claim counts that several exercises share."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from ..kit import Picture

_DEVIATIONS_SHOWN = 4


def likely_counts(mean: float, variance: float, marked: int = 0) -> NDArray[np.int64]:
    """The counts worth a bar, with `marked` and its neighbours among them."""
    reach = _DEVIATIONS_SHOWN * math.sqrt(variance)
    first, last = min(math.floor(mean - reach), marked - 1), max(math.ceil(mean + reach), marked + 1)
    return np.arange(max(first, 0), last + 2)


def poisson_tail(mean: float, observed: int, xlabel: str) -> Picture:
    """The Poisson law, with the observed count and all greater ones in red."""
    n = likely_counts(mean, mean, observed)
    chances, extreme = stats.poisson.pmf(n, mean), n >= observed
    picture = Picture(xlabel, "Probability", ylim=(0, None)).bars(n[~extreme], chances[~extreme], "Fewer", "blue")
    return picture.bars(n[extreme], chances[extreme], "As observed, or more", "red")


def mixed_against_poisson(n: NDArray[np.int64], chances: NDArray[np.float64], mean: float) -> Picture:
    """A mixed Poisson law as bars, and the Poisson law of the same mean as dots."""
    picture = Picture("Number of claims", "Probability", ylim=(0, None)).bars(n, chances, "Mixed", "blue")
    return picture.points(n, stats.poisson.pmf(n, mean), "Plain Poisson", "black")
