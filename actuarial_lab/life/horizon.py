"""Truncation: the time at which an endless sum or integral of payments can be cut off.

The size of its terms, survival × discount × amount, is found at trial times that grow geometrically. The cut comes
at the trial time after the last term that is not negligible beside the largest. Sizes are kept as logarithms, so that
they neither overflow nor underflow. If the terms still matter where the trial times or the floats run out, the sum
is taken to diverge.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..arguments import Floats
from .cases import Cases
from .schedules import Schedule

# A schedule that ends within this many years, as under any table of people, is valued in full with no search.
UNCUT_YEARS = 150
# Four trial times to each doubling from 1 to 256 years. Then, if anybody is left, steps of 50% up to 9e40 years,
# for survival that falls only as a power of time.
NEAR_TRIALS = 2 ** (np.arange(33) / 4)
ALL_TRIALS = np.append(NEAR_TRIALS, 256 * 1.5 ** np.arange(1, 220))

_NEGLIGIBLE = 1e-16  # adding this share of a float changes at most its last bit
# Discounted survival below 1e-250 counts as zero, and below 1e-150 is close to that. The ratio of the logarithms
# exceeds the step of 1.5 between trial times, so an exponential decay cannot pass both between two trials.
_LOG_ZERO = -575
_NEAR_ZERO, _LOG_NEAR_ZERO = 1e-150, -345
# An amount may be zero at every trial time and not between them, so its size cannot bring the cut before this.
_YEARS_FOR_ANY_AMOUNT = 1000
# In years. It takes in those who die at the very limit of life, and exceeds the rounding of an age (1e-12).
_PAST_THE_LIMIT = 1e-11


def horizon(schedule: Schedule, cases: Cases, term: Floats, power: int = 1) -> Floats:
    """For each case, a time after which the schedule adds nothing to the mean (power 1) or variance (2)."""
    start = np.maximum(cases.defer, cases.at)
    guarantee_end = cases.defer + np.minimum(schedule.guaranteed, term)
    end = np.minimum(cases.defer + term, np.maximum(cases.mortality.span(cases.age) + _PAST_THE_LIMIT, guarantee_end))
    if (end - start).max() > UNCUT_YEARS:
        cut = start + _years_that_matter(schedule, cases, start, end, power)
        end = np.minimum(end, np.maximum(cut, guarantee_end))
    return end + np.zeros(np.broadcast(*cases.columns).shape)


def _years_that_matter(schedule: Schedule, cases: Cases, start: Floats, end: Floats, power: int) -> Floats:
    trials = ALL_TRIALS if cases.alive(start + NEAR_TRIALS[-1]).any() else NEAR_TRIALS
    alive = cases.alive(start + trials)
    with np.errstate(divide="ignore"):
        log_term = np.log(alive) - power * cases.delta * trials
        log_term = np.where((start + trials < end) & (log_term > _LOG_ZERO), log_term, -np.inf)
        near_zero = (log_term < _LOG_NEAR_ZERO) | (alive < _NEAR_ZERO)
        if not schedule.on_death:
            # An annuity pays throughout the gap between two trials, and the gaps grow in proportion to the time.
            log_term = log_term + power * np.log(trials)
        matters = _not_negligible(log_term)
        if schedule.amount.function is not None:
            sizes = _sizes(schedule, cases.defer, start + trials, np.isfinite(log_term))
            matters = _not_negligible(log_term + power * np.log(sizes)) | (matters & (trials < _YEARS_FOR_ANY_AMOUNT))
    if (matters & (near_zero | (trials == ALL_TRIALS[-1])) & (trials > NEAR_TRIALS[-1])).any():
        raise ValueError(
            f"the {'expected value' if power == 1 else 'variance'} is infinite, or converges too slowly to "
            "compute: deaths and interest do not outweigh the later payments. Give a finite term"
        )
    following = np.append(trials[1:], trials[-1])
    return np.where(matters, following, trials[0]).max(axis=1, keepdims=True)


def _not_negligible(log_term: Floats) -> NDArray[np.bool_]:
    return log_term > log_term.max(axis=1, keepdims=True) + math.log(_NEGLIGIBLE)


def _sizes(schedule: Schedule, defer: Floats, time: Floats, wanted: NDArray[np.bool_]) -> Floats:
    """The size of the payments near the wanted times. The amount is asked only for real payment dates."""
    if schedule.frequency < math.inf:
        time = defer + np.floor((time - defer) * schedule.frequency) / schedule.frequency
    time = np.broadcast_to(time, wanted.shape)[wanted]
    sizes = np.zeros(wanted.shape)
    sizes[wanted] = np.abs(schedule.amount(time, time))
    return sizes
