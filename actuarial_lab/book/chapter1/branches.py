"""Steps whose formula depends on the numbers, as an annuity's does when there is no interest to divide by."""

from collections.abc import Callable

from ..kit import Values


def either(holds: Callable[[Values], object], step: str, otherwise: str = "") -> Callable[[Values], str]:
    return lambda g: step if holds(g) else otherwise


def with_interest(step: str, otherwise: str = "") -> Callable[[Values], str]:
    return either(lambda g: g.i, step, otherwise)
