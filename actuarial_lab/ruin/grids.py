"""Reading values off grids, with an estimate of the error."""

from collections.abc import Sequence

import numpy as np

from ..arguments import Floats

STENCIL_POINTS = 6  # the error of interpolation is then of order step**6, below that of the extrapolation
COARSENINGS = (1, 2, 4)  # the steps of the three grids, in steps of the finest
_STENCIL = np.arange(STENCIL_POINTS)
_CENTRE = (STENCIL_POINTS - 1) / 2
_TO_POWERS = np.linalg.inv(np.vander(_STENCIL - _CENTRE))
_PROBES = (0.0, 1.3, 2.6)  # in fine steps: about the thirds of one coarse cell


def interpolate(values: Floats, places: Floats) -> Floats:
    """`values` at fractional indices, by local Lagrange interpolation. A kink spoils only its neighbourhood."""
    first = np.clip(places.astype(int) - int(_CENTRE), 0, values.size - STENCIL_POINTS)
    coefficients = _TO_POWERS @ values[first + _STENCIL[:, None]]
    return np.polyval(coefficients, places - first - _CENTRE)


def extrapolate(levels: Sequence[Floats], places: Floats, offset: float = 0.0) -> tuple[Floats, Floats]:
    """Richardson's extrapolation from grids of steps 1, 2 and 4, and its error.

    A grid's error is about a constant times step**2, so (4 fine - coarse) / 3 cancels it. Doing that for both
    pairs of grids gives two results, and their difference estimates the error. It is the largest at three
    neighbouring places, because at any one place two grids may agree by chance.

    Entry k of a level stands at (k + offset) of its steps. `places` are in steps of the finest grid.
    """
    probes = np.add.outer(_PROBES, places).ravel()
    fine, middle, coarse = (
        interpolate(level, probes / k - offset) for k, level in zip(COARSENINGS, levels, strict=True)
    )
    best, second = (4 * fine - middle) / 3, (4 * middle - coarse) / 3
    return best[: places.size], np.abs(best - second).reshape(len(_PROBES), -1).max(axis=0)
