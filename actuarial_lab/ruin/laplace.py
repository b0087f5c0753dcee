"""Numerical inversion of Laplace transforms by the fixed Talbot method, checked by the Euler method.

Both apply the trapezoid rule to Bromwich's integral of exp(p x) transform(p). Talbot's contour bends to the left,
where exp(p x) dies out, so a few points give many digits. But it silently leaves out any pole far from the real axis.
The Euler method goes up a vertical line, and does not.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arguments import FloatOrArray, Floats, numbers, plain

TOLERANCE = 1e-7
# Talbot's contour crosses the real axis at p x = _TALBOT_RADIUS * _TALBOT_POINTS; 2/5 is the method's usual ratio.
# More points make the rule more exact, but round-off grows as the exponential of that product: here 15,000 times.
_TALBOT_POINTS, _TALBOT_RADIUS = 24, 0.4
# The line is Re(p x) = 12. The rule adds in f(3x) with the weight exp(-24) = 4e-11; round-off grows by exp(12) = 2e5.
_EULER_SHIFT = 12.0
# Two terms follow one cycle of f before x, so the 300 of full weight notice up to 150 cycles.
_EULER_TERMS, _EULER_AVERAGED = 320, 20


def invert_laplace(transform: Callable[[Any], Any], x: ArrayLike) -> FloatOrArray:
    """The value f(x) of a function whose Laplace transform is known.

    The transform at p is the integral of exp(-p x) f(x) from 0 to infinity. The method (Talbot's) suits a smooth f.
    A second method checks the result. If f jumps, oscillates or grows fast they may disagree, and a ValueError says so.

    Parameters
    ----------
    transform
        The Laplace transform, as a function of p. It is called with arrays of complex numbers.
    x
        Where to find f, greater than 0: an amount of money or a time, for example. It may be an array.

    Examples
    --------
    The transform of x exp(-x) is 1 / (p + 1)**2.

    >>> import actuarial_lab as al
    >>> round(al.invert_laplace(lambda p: 1 / (p + 1) ** 2, 2.0), 8)
    0.27067057
    """
    if not callable(transform):
        raise TypeError(f"transform must be a function of p, got {transform!r:.60}")
    points = numbers("x", x, above=0)
    with np.errstate(all="ignore"):
        result, check = _talbot(transform, points), _euler(transform, points)
        # The transform at 1/x gives the size of f up to x, whatever its units.
        size = np.abs(transform(1 / points + 0j)) / points
        allowed = TOLERANCE * (np.abs(result) + np.where(np.isfinite(size), size, 0))
        agreed = np.isfinite(result) & (np.abs(result - check) <= allowed)
    if not agreed.all():
        raise ValueError(
            f"the transform cannot be inverted at x = {points[~agreed].flat[0]:g}: two contours disagree. "
            "Talbot's method fails when f has jumps or kinks (a factor exp(-a p)), oscillates or grows fast."
        )
    return plain(result)


def _talbot(transform: Callable[[Any], Any], x: Floats) -> Floats:
    """The trapezoid rule on the contour angle * (cot(angle) + i), which bends round the negative real axis."""
    angles = np.arange(1, _TALBOT_POINTS) * np.pi / _TALBOT_POINTS
    cotangents = 1 / np.tan(angles)
    contour = _TALBOT_RADIUS * _TALBOT_POINTS * np.append(1, angles * (cotangents + 1j))
    slopes = np.append(0.5, 1 + 1j * (angles + (angles * cotangents - 1) * cotangents))
    return (np.exp(contour) * slopes * transform(contour / x[..., None])).real.sum(axis=-1) * _TALBOT_RADIUS / x


def _euler(transform: Callable[[Any], Any], x: Floats) -> Floats:
    """The trapezoid rule on a vertical line, which gives an alternating series."""
    k = np.arange(_EULER_TERMS)
    # Euler summation: the last partial sums are averaged with binomial weights.
    weights = (-1.0) ** k * special.bdtr(np.minimum(_EULER_TERMS - 1 - k, _EULER_AVERAGED), _EULER_AVERAGED, 0.5)
    weights[0] /= 2
    values = transform((_EULER_SHIFT + 1j * np.pi * k) / x[..., None])
    return (values.real * weights).sum(axis=-1) * np.exp(_EULER_SHIFT) / x
