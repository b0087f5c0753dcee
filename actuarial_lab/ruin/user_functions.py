"""The functions that users give to describe a process."""

import inspect
from typing import Any

import numpy as np

from ..arguments import Floats, number


def number_or_function(name: str, given: Any, arguments: str) -> Any:
    """A number, or a function that takes the comma-separated `arguments`."""
    if not callable(given):
        try:
            return number(name, given)
        except TypeError:
            raise TypeError(f"{name} must be a number or a function of ({arguments}), got {given!r:.60}") from None
    try:
        inspect.signature(given).bind(*arguments.split(","))
    except TypeError:
        raise TypeError(f"{name} must be a function of ({arguments})") from None
    except ValueError:
        pass  # some built-in functions have no signature to check
    return given


def evaluate(name: str, given: Any, *arguments: Floats) -> Floats:
    """The finite values of a number or function, in a shape that broadcasts with the arguments."""
    try:
        values = np.asarray(given(*arguments) if callable(given) else given, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"{name} is called with arrays, so use np.where and np.exp, not if and math.exp: {error}"
        ) from error
    if not np.isfinite(values).all():
        raise ValueError(f"{name} gave a value that is infinite or not a number")
    return values
