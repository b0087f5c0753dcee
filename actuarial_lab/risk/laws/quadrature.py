"""Integrals over many cells at once, and the weight of a density's tail."""

import math
from collections.abc import Callable

import numpy as np

from ...arguments import Floats
from .engine import Tail

_ROUGH, _FINE = np.polynomial.legendre.leggauss(4), np.polynomial.legendre.leggauss(6)
_AT_ONCE = 2**15
_NODES = (np.concatenate([_ROUGH[0], _FINE[0]]) + 1) / 2


def cell_integrals(function: Callable[[Floats], Floats], edges: Floats, slack: float = 1e-15) -> Floats:
    """The integral between each two neighbouring edges. Cells are split until two Gauss rules agree."""
    if edges.size > _AT_ONCE + 1:
        pieces = (edges[start : start + _AT_ONCE + 1] for start in range(0, edges.size - 1, _AT_ONCE))
        return np.concatenate([cell_integrals(function, piece, slack) for piece in pieces])
    starts, widths = edges[:-1], np.diff(edges)
    totals, owners = np.zeros(widths.size), np.arange(widths.size)
    for depth in range(14):
        heights = function(starts[:, None] + widths[:, None] * _NODES)
        with np.errstate(invalid="ignore", over="ignore"):
            rough, fine = heights[:, :4] @ _ROUGH[1] * widths / 2, heights[:, 4:] @ _FINE[1] * widths / 2
            if not depth:
                negligible = slack * np.abs(fine).sum()
            split = np.abs(fine - rough) > 1e-10 * np.abs(fine) + negligible
        # Disagreement everywhere is the function's own round-off, which splitting cannot cure.
        if depth == 13 or split.sum() > 5000 + totals.size:
            split[:] = False
        totals += np.bincount(owners[~split], fine[~split], totals.size)
        if not split.any():
            break
        starts = (starts[split, None] + widths[split, None] * np.arange(4) / 4).ravel()
        widths, owners = np.repeat(widths[split] / 4, 4), np.repeat(owners[split], 4)
    return totals


def readable(log_heights: Floats) -> int:
    """How many of the leading log densities come before underflow."""
    usable = np.isfinite(log_heights) & ~((log_heights < -700) & (log_heights > -746))
    return int(np.flatnonzero(usable)[-1]) + 1 if usable.any() else 0


def measure_tail(log_density: Callable[[Floats], Floats], scale: float) -> Tail:
    """Fit a - (index + 1) ln x - rate x to the log density, as far out as floats reach."""
    x = scale * 2.0 ** np.arange(400)
    with np.errstate(all="ignore"):
        heights = log_density(x)
    last = readable(heights) - 1
    if last < 4:
        return Tail()

    def rate_near(place: int) -> float:
        return float(-np.diff(heights[place - 2 : place + 1], 2)[0] / x[place - 2])

    rate, earlier = rate_near(last), rate_near(last // 2 if last > 40 else last - 2)
    if rate * x[last] > 1e-3 * abs(heights[last]) and rate > 0.95 * earlier:
        return Tail(rate=math.inf if rate > 1.05 * earlier else rate)
    return Tail(index=round(float(heights[last - 1] - heights[last]) / math.log(2) - 1, 6), rate=0.0)
