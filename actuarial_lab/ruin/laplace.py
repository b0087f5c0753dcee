"""Numerical inversion of Laplace transforms on a fixed Talbot contour."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arguments import FloatOrArray, Floats, numbers, plain


def invert_laplace(transform: Callable[[Any], Any], x: ArrayLike) -> FloatOrArray:
    """The function f at x > 0, where `transform(p)` is the integral of exp(-p x) f(x) from 0 to infinity.

    `transform` takes arrays of complex numbers. The method suits a smooth f whose transform has its
    singularities on or near the negative real axis. Two contours must agree, or a ValueError says so.

    >>> round(invert_laplace(lambda p: 1 / (p + 1) ** 2, 2.0), 8)  # x exp(-x)
    0.27067057
    """
    if not callable(transform):
        raise TypeError(f"transform must be a function of p, got {transform!r:.60}")
    points = numbers("x", x, above=0)
    with np.errstate(all="ignore"):
        result, check = _talbot(transform, points), _vertical_line(transform, points)
        # The transform at 1/x gives the size of f up to x, whatever its units.
        size = np.abs(transform(1 / points + 0j)) / points
        allowed = 1e-7 * (np.abs(result) + np.where(np.isfinite(size), size, 0))
        agreed = np.isfinite(result) & (np.abs(result - check) <= allowed)
    if not agreed.all():
        raise ValueError(
            f"the transform cannot be inverted at x = {points[~agreed].flat[0]:g}: two contours disagree. "
            "Talbot's method fails when f has jumps or kinks (a factor exp(-a p)), oscillates or grows fast."
        )
    return plain(result)


def _talbot(transform: Callable[[Any], Any], x: Floats, count: int = 24) -> Floats:
    """The trapezoid rule on a contour that bends round the negative real axis."""
    angles = np.arange(1, count) * np.pi / count
    cotangents = 1 / np.tan(angles)
    contour = 0.4 * count * np.append(1, angles * (cotangents + 1j))
    slopes = np.append(0.5, 1 + 1j * (angles + (angles * cotangents - 1) * cotangents))
    return (np.exp(contour) * slopes * transform(contour / x[..., None])).real.sum(axis=-1) * 0.4 / x


def _vertical_line(transform: Callable[[Any], Any], x: Floats, count: int = 320) -> Floats:
    """The same integral up a vertical line, which passes poles that Talbot's contour leaves outside."""
    k, shift = np.arange(count), 12.0
    # Euler summation: the alternating series is faded out over its last 20 terms.
    weights = (-1.0) ** k * special.bdtr(np.minimum(count - 1 - k, 20), 20, 0.5)
    weights[0] /= 2
    values = transform((shift + 1j * np.pi * k) / x[..., None])
    return (values.real * weights).sum(axis=-1) * np.exp(shift) / x
