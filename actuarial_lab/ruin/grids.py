"""Reading values off grids, with an estimate of the error."""

from collections.abc import Sequence

import numpy as np

from ..arguments import Floats

_STENCIL = np.arange(6)
_TO_POWERS = np.linalg.inv(np.vander(_STENCIL - 2.5))


def interpolate(values: Floats, places: Floats) -> Floats:
    """`values` at fractional indices, by the polynomial through the six nearest. Kinks stay local."""
    first = np.clip(places.astype(int) - 2, 0, values.size - 6)
    coefficients = _TO_POWERS @ values[first + _STENCIL[:, None]]
    return np.polyval(coefficients, places - first - 2.5)


def extrapolate(levels: Sequence[Floats], places: Floats, offset: float = 0.0) -> tuple[Floats, Floats]:
    """Richardson's extrapolation from grids of steps 1, 2 and 4, and its error.

    Entry k of a level stands at (k + offset) steps. The error is the largest at three neighbouring places,
    because at any one place two grids may agree by chance.
    """
    probes = np.add.outer([0.0, 1.3, 2.6], places).ravel()
    fine, middle, coarse = (interpolate(level, probes / 2**k - offset) for k, level in enumerate(levels))
    best, second = (4 * fine - middle) / 3, (4 * middle - coarse) / 3
    return best[: places.size], np.abs(best - second).reshape(3, -1).max(axis=0)
