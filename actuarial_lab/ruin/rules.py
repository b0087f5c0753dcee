"""The functions that users give to describe a process."""

import inspect
from typing import Any

import numpy as np

from ..arguments import Floats, number


def as_rule(name: str, rule: Any, arguments: str) -> Any:
    """A number, or a function that takes the comma-separated `arguments`."""
    if not callable(rule):
        try:
            return number(name, rule)
        except TypeError:
            raise TypeError(f"{name} must be a number or a function of ({arguments}), got {rule!r:.60}") from None
    try:
        inspect.signature(rule).bind(*arguments.split(","))
    except TypeError:
        raise TypeError(f"{name} must be a function of ({arguments})") from None
    except ValueError:
        pass  # some built-in functions have no signature to check
    return rule


def apply_rule(name: str, rule: Any, *arguments: Floats) -> Floats:
    """The rule's finite values, in a shape that broadcasts with the arguments."""
    try:
        values = np.asarray(rule(*arguments) if callable(rule) else rule, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"{name} is called with arrays, so use np.where and np.exp, not if and math.exp: {error}"
        ) from error
    if not np.isfinite(values).all():
        raise ValueError(f"{name} gave a value that is infinite or not a number")
    return values
