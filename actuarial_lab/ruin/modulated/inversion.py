"""Laplace inversion for the distributions of times: the Fourier-series method, with a smooth window.

The trapezoid rule on the Bromwich line turns the inverse transform into a Fourier series of the damped function.
That function jumps at time 0, so the plain series converges slowly. Weighting the terms by a window that falls
smoothly from 1 to 0 (a spectral filter; here the normal distribution function) makes it converge exponentially
away from the jump. Two windows must agree, or more terms are taken.

Talbot's method (../laplace.py) needs the transform to the left of the imaginary axis, where the fluid queue does
not give it, and at new points for each time. Here nearby times share the points, so a curve costs little more than
one time.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from ...arguments import Floats
from .matrices import Matrices

# Takes the points u, then distances, and gives values with axes (u, distance, state).
Transform = Callable[[Matrices], Callable[[Floats], Matrices]]

TOLERANCE = 1e-7
# Times within this ratio share their values of the transform. The number of terms is about 50 times the ratio.
_BAND = 4
# The series adds in the function one period later (aliasing), with the weight exp(-2 * _DAMPING) = 6e-9.
_DAMPING = 9.5
# The half period over the latest time. Undoing the damping magnifies round-off by exp(9.5 / 1.3) = 1,500 at most.
_HALF_PERIOD = 1.3
# The window's standard deviation, in terms, is this times half period / earliest time. The jump at 0 then reaches
# that time with a weight of about exp(-(2.3 pi)**2 / 2) = 5e-12.
_WINDOW_WIDTH = 2.3
# In those standard deviations: where the two windows pass 1/2, and where the series ends. A normal tail beyond 8
# is 6e-16, so both windows start at 1 and end at 0 to round-off.
_WINDOW_MIDDLES, _WINDOW_END = (9, 8), 17
# Terms of full weight before the window, tried in turn. A sharply peaked density needs them.
_EXTRA_TERMS = (0, 30, 100, 300, 1000)
_TERMS_AT_ONCE = 10**5  # over all the times; it bounds the memory


def invert(transform: Transform, times: Floats, distances: Floats, power: int) -> Floats:
    """The inverse of transform(u) / u**power at each pair of a positive time and a distance, by state."""
    bands = np.floor((np.log(times.max()) - np.log(times)) / math.log(_BAND))
    places = [np.flatnonzero(bands == band) for band in np.unique(bands)]
    values = np.concatenate([_invert_band(transform, times[at], distances[at], power) for at in places])
    return values[np.argsort(np.concatenate(places))]


def _invert_band(transform: Transform, times: Floats, distances: Floats, power: int) -> Floats:
    half_period = _HALF_PERIOD * times.max()
    width = _WINDOW_WIDTH * half_period / times.min()
    for extra in _EXTRA_TERMS:
        k = np.arange(extra + _WINDOW_END * width)
        u = (_DAMPING + 1j * math.pi * k) / half_period
        windows = [special.ndtr((extra + middle * width - k) / width) for middle in _WINDOW_MIDDLES]
        weights = np.where(k, 1, 0.5) * np.stack(windows) / (u**power * half_period)
        at_distances, sums = transform(u), []
        for batch in np.array_split(np.arange(times.size), times.size * k.size // _TERMS_AT_ONCE + 1):
            distinct, which = np.unique(distances[batch], return_inverse=True)
            terms = at_distances(distinct)[:, which] * np.exp(np.outer(u, times[batch]))[:, :, None]
            sums.append(np.tensordot(weights, terms, axes=1).real)
        values, check = np.concatenate(sums, axis=1)
        # The difference only estimates the error, hence the tenth. A density is a probability per unit of time.
        if (np.abs(values - check) <= TOLERANCE / 10 * half_period ** (power - 1.0)).all():
            return values
    raise ValueError(f"the law of the time cannot be found to {TOLERANCE:g} near {times.max():g}; use simulate()")
