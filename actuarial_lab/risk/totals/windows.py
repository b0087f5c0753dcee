"""The range of amounts in which a total is first sought.

A poor width costs only time, since wider and narrower windows are tried as needed; so its constants are rules of
thumb. The lower end is never moved, so it comes from a bound.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arguments import Floats
from ..laws.engine import Engine
from .transforms import Part

_DEVIATIONS_ABOVE_MEAN = 4.5  # a normal total passes this with probability 3e-6
_CHANCE_OF_CAP = 0.01  # that any claim of the period exceeds the cap, which gives heavy tails a variance
_COARSE_GRID = 2.0 ** np.arange(-20, 0.1, 0.25)  # in caps: from a millionth, with four points to each doubling
_MOST_VARIATION = 10  # the counts' coefficient of variation is cut to about this, since it may be infinite
_LOG_CHANCE_BELOW = -36  # the total falls below the window with a probability under exp(-36) = 2e-16
_CHERNOFF_RATES = 2.0 ** np.arange(-3, 6, 0.5)  # per standard deviation; the best for a normal total is 8.5


class Window(NamedTuple):
    """The amounts from `low`, below which the total almost never falls, to `low + width`."""

    low: float
    width: float


def first_window(parts: Sequence[Part]) -> Window:
    """A window that holds the bulk of the total, judged from claims capped at a high quantile."""
    capped = [_capped_claims(part) for part in parts]
    mean = variance = largest = 0.0
    for (counts, _), (values, masses) in zip(parts, capped, strict=True):
        first, second, count = float(masses @ values), float(masses @ values**2), _typical_count(counts)
        count_variance = min(counts.var(), _MOST_VARIATION**2 * count**2 + count)
        mean += count * first
        variance += count * (second - first**2) + count_variance * first**2
        largest = max(largest, values[-1])
    spread = math.sqrt(max(variance, 1e-12 * mean**2)) or 1.0  # never zero, though the total may be constant
    low = _lower_end(parts, capped, _CHERNOFF_RATES / spread)
    return Window(low, max(mean + _DEVIATIONS_ABOVE_MEAN * spread - low, largest))


def _lower_end(parts: Sequence[Part], capped: list[tuple[Floats, Floats]], rates: Floats) -> float:
    """By Chernoff's bound, P(S <= x) <= exp(r x) E exp(-r S), at the best of these rates r.

    The bound is taken for the total less any one claim, so that a claim wider than the window takes it beyond.
    """
    log_laplace, least_of_one = np.zeros(rates.size), np.ones(rates.size)
    for (counts, _), (values, masses) in zip(parts, capped, strict=True):
        # E exp(-r X) - 1, kept above -1 for the logarithms.
        one_claim = np.maximum(np.expm1(-rates[:, None] * values) @ masses, -1 + 1e-15)
        log_laplace += counts.log_pgf(one_claim.astype(complex)).real
        least_of_one = np.minimum(least_of_one, 1 + one_claim)
    return max(float(((_LOG_CHANCE_BELOW - log_laplace + np.log(least_of_one)) / rates).max()), 0.0)


def _typical_count(counts: Engine) -> float:
    """The mean, or the upper decile if the mean is infinite."""
    mean = counts.mean()
    return mean if mean < math.inf else max(counts.rough_isf(0.1), 1.0)


def _capped_claims(part: Part) -> tuple[Floats, Floats]:
    """The values and probabilities of the capped claim, discretised to the coarse grid with its mean kept."""
    level = _CHANCE_OF_CAP / max(_typical_count(part.counts), 1)
    cap = part.claims.rough_isf(level) or part.claims.rough_isf(level * part.claims.sf_at(0.0))
    values = np.append(0.0, cap * _COARSE_GRID)
    survival = np.diff(part.claims.limited_mean(values)) / np.diff(values)
    return values, -np.diff(np.concatenate([[1.0], survival, [0.0]]))
