"""Checks on arguments, with errors that name the argument and say what is allowed."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
# A float for scalar arguments and an array otherwise; a union would burden every caller with casts.
FloatOrArray = Any


def numbers(
    name: str,
    value: ArrayLike,
    *,
    at_least: float | None = None,
    above: float | None = None,
    at_most: float | None = None,
    below: float | None = None,
    whole: bool = False,
    infinite: bool = False,
) -> Floats:
    """`value` as an array of floats, every one within the bounds."""
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "iufO" or value is None:
            raise TypeError
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name} must be a number or an array of numbers, got {value!r:.60}") from None

    def refuse_unless(allowed: NDArray[np.bool_], rule: str, bound: float | None = None) -> None:
        if not (allowed.all() if allowed.ndim else allowed):  # on a scalar, all() costs more than the check
            rule = rule if bound is None else f"{rule} {bound:.10g}"
            raise ValueError(f"{name} must be {rule}, got {array[~allowed].flat[0]:.10g}")

    refuse_unless(~np.isnan(array) if infinite else np.isfinite(array), "a number" if infinite else "finite")
    if at_least is not None:
        refuse_unless(array >= at_least, "at least", at_least)
    if above is not None:
        refuse_unless(array > above, "greater than", above)
    if at_most is not None:
        refuse_unless(array <= at_most, "at most", at_most)
    if below is not None:
        refuse_unless(array < below, "less than", below)
    if whole:
        refuse_unless(array == np.floor(array), "a whole number")
    return array


def number(name: str, value: ArrayLike, **bounds: Any) -> float:
    """`value` as one float, within the bounds that `numbers` takes."""
    array = numbers(name, value, **bounds)
    if array.ndim:
        raise TypeError(f"{name} must be a single number, got {array.size} of them")
    return float(array)


def interest_rate(name: str, value: ArrayLike) -> Floats:
    """An interest rate as a fraction. Rates above 100% are refused, as they are nearly always percentages."""
    rates = numbers(name, value, above=-1)
    if (rates > 1).any():
        rate = rates.max()
        raise ValueError(
            f"{name} = {rate:g} would mean {rate:.0%}. Rates are fractions, at most 1: "
            f"for {rate:g}% write {name}={rate / 100:g}"
        )
    return rates


def payments_per_year(frequency: float) -> float:
    """A whole number of payments a year, or infinity for continuous payment."""
    frequency = number("frequency", frequency, at_least=1, whole=True, infinite=True)
    if 365 < frequency < math.inf:
        raise ValueError(f"frequency must be at most 365, or math.inf for continuous, got {frequency:g}")
    return frequency


def plain(result: ArrayLike) -> FloatOrArray:
    """A Python float for a scalar result, so that it prints as a number; an array otherwise."""
    array = np.asarray(result, dtype=np.float64)
    return array if array.ndim else float(array)
