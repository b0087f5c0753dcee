"""Calling the functions that users write, which may take arrays or only single numbers."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ..arguments import Floats

UserFunction = Callable[[Any], Any]


def evaluate(function: UserFunction, points: Floats) -> Floats:
    """The function at every point: nan where it is undefined, and infinity where it overflows."""
    flat = np.ravel(points)
    with np.errstate(all="ignore"):
        values = _all_at_once(function, flat)
        if values is None:
            distinct, place = np.unique(flat, return_inverse=True)
            values = _one_by_one(function, distinct.tolist())[place]
    return values.reshape(np.shape(points))


def _all_at_once(function: UserFunction, points: Floats) -> Floats | None:
    if points.size < 2:
        return None
    try:
        values = np.asarray(function(points.copy()))
    except Exception:  # A real fault in the function shows again when it is given one number.
        return None
    return values.astype(np.float64) if values.shape == points.shape and values.dtype.kind in "biuf" else None


def _one_by_one(function: UserFunction, points: list[float]) -> Floats:
    with suppress(ValueError, TypeError, ArithmeticError):
        values = np.array(list(map(function, points)))
        if values.ndim == 1 and values.dtype.kind in "biuf":
            return values.astype(np.float64)
    return np.array([_at_one_point(function, point) for point in points])


def _at_one_point(function: UserFunction, point: float) -> float:
    try:
        value = function(point)
    except OverflowError:
        return math.inf
    except (ValueError, ZeroDivisionError):
        return math.nan
    if isinstance(value, complex):
        return math.nan
    if value is None or isinstance(value, str) or np.ndim(value):
        raise TypeError(f"the function must return one number, but at {point:g} it returned {value!r:.60}")
    return float(value)
