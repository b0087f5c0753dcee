"""How heavy a tail is, judged from the log density where no formula tells."""

import math
from collections.abc import Callable

import numpy as np

from ...arguments import Floats
from .engine import Tail

_DOUBLINGS = 400  # to 1e120 times the scale, whose square is still a float
# exp of a number between these is at or near the subnormal floats, so a log(pdf) there has lost digits.
_UNDERFLOW = -746, -700
# Two rules of thumb. A rate is real if it explains this share of the log density, and is not just round-off.
_LEAST_SHARE = 1e-3
# It is constant if it changes by less than this between two places. So Weibull shapes very near 1 pass as 1.
_DRIFT = 0.05


def count_before_underflow(log_heights: Floats) -> int:
    """How many of the leading log densities can be trusted."""
    usable = np.isfinite(log_heights) & ~((log_heights > _UNDERFLOW[0]) & (log_heights < _UNDERFLOW[1]))
    return int(np.flatnonzero(usable)[-1]) + 1 if usable.any() else 0


def measure_tail(log_density: Callable[[Floats], Floats], scale: float) -> Tail:
    """Fit a - (index + 1) ln x - rate x to the log density, as far out as floats reach.

    At points that double, a second difference removes the first two terms and leaves the rate. A constant rate
    means an exponential tail, and a growing one a lighter tail. Otherwise the tail is heavy, and the first
    difference gives its index.
    """
    x = scale * 2.0 ** np.arange(_DOUBLINGS)
    with np.errstate(all="ignore"):
        heights = log_density(x)
    last = count_before_underflow(heights) - 1
    if last < 4:  # it underflows within 16 scales, and leaves too few points to compare two rates
        return Tail()

    def rate_near(place: int) -> float:
        return float(-np.diff(heights[place - 2 : place + 1], 2)[0] / x[place - 2])

    # The earlier place is far back if that is still deep in the tail, beyond a million scales.
    rate, earlier = rate_near(last), rate_near(last // 2 if last > 40 else last - 2)
    if rate * x[last] > _LEAST_SHARE * abs(heights[last]) and rate > (1 - _DRIFT) * earlier:
        return Tail(rate=math.inf if rate > (1 + _DRIFT) * earlier else rate)
    # Rounded, so that an index of exactly 2 gives an infinite variance.
    return Tail(index=round(float(heights[last - 1] - heights[last]) / math.log(2) - 1, 6), rate=0.0)
