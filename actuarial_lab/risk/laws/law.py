"""A distribution as users hold it: the checks on arguments, and the help."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import FloatOrArray, Floats, number, numbers, plain
from .engine import SAME, Engine, just_above


class Law:
    """The distribution of a random amount X. Methods that take amounts or probabilities take arrays too."""

    def __init__(self, engine: Engine) -> None:
        self.internal = engine  # no part of the public surface

    def __repr__(self) -> str:
        return repr(self.internal)

    def support(self) -> tuple[float, float]:
        """The least and the greatest possible value."""
        return self.internal.support()

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        """Random values of X.

        Parameters
        ----------
        size
            How many values, or the shape of an array of them.
        random_state
            A whole number or a numpy Generator, to get the same values again. None gives new values each time.
        """
        return self.internal.rvs(size, random_state)

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """The distribution function: P(X <= x).

        Parameters
        ----------
        x
            An amount, in the units of X. It may be an array.
        """
        return _at_amounts(self.internal.cdf, x, lambda: (0.0, 1.0))

    def sf(self, x: ArrayLike) -> FloatOrArray:
        """The survival function: P(X > x).

        Parameters
        ----------
        x
            An amount, in the units of X. It may be an array.
        """
        return _at_amounts(self.internal.sf, x, lambda: (1.0, 0.0))

    def pmf(self, x: ArrayLike) -> FloatOrArray:
        """The probability of exactly this value: P(X = x). It is 0 for a continuous distribution.

        Parameters
        ----------
        x
            An amount, in the units of X. It may be an array.
        """
        return _at_amounts(self.internal.pmf, x, lambda: (0.0, 0.0))

    def limited_mean(self, x: ArrayLike) -> FloatOrArray:
        """E min(X, x): the mean payment when no more than x is paid.

        Parameters
        ----------
        x
            The limit, in the units of X. It may be an array.
        """
        return _at_amounts(self.internal.limited_mean, x, lambda: (-math.inf, self.mean()))

    def stop_loss(self, x: ArrayLike) -> FloatOrArray:
        """E max(X - x, 0): the mean of the part of X above x, which is the net stop-loss premium.

        Parameters
        ----------
        x
            The retention, in the units of X. It may be an array.
        """
        return _at_amounts(self.internal.stop_loss, x, lambda: (math.inf, 0.0))

    def ppf(self, probability: ArrayLike) -> FloatOrArray:
        """The quantile: the least x with P(X <= x) >= probability.

        Parameters
        ----------
        probability
            From 0 to 1: 0.95 means 95%. It may be an array.
        """
        p = numbers("probability", probability, at_least=0, at_most=1)
        inside = (p > 0) & (p < 1)
        result = np.empty(p.shape) if inside.all() else np.where(p == 0, *np.array(self.support(), float))
        if inside.any():
            result[inside] = self.internal.ppf(p[inside])
        return plain(result)

    def mgf(self, r: ArrayLike) -> FloatOrArray:
        """The moment generating function E exp(r X). For a heavy tail it is infinite at every r > 0.

        Parameters
        ----------
        r
            A number of either sign, per unit of X. It may be an array.
        """
        rates = numbers("r", r)
        with np.errstate(over="ignore"):
            return plain(self.internal.mgf(rates.ravel()).reshape(rates.shape))

    def atoms(self, up_to: float = math.inf) -> tuple[Floats, Floats]:
        """Two arrays: the values x with P(X = x) > 0, in ascending order, and their probabilities.

        Parameters
        ----------
        up_to
            The greatest value to list, in the units of X.
        """
        return self.internal.atoms(just_above(number("up_to", up_to, infinite=True)))

    def moment(self, order: int) -> float:
        """E X**order, which may be infinite.

        Parameters
        ----------
        order
            The power: a whole number from 0 to 100, or to 3 for a Compound or a Portfolio.
        """
        order = int(number("order", order, at_least=0, at_most=100, whole=True))
        return self.internal.moment(order) if order else 1.0

    def mean(self) -> float:
        """The mean E X, which may be infinite."""
        return self.internal.mean()

    def var(self) -> float:
        """The variance, which may be infinite."""
        return self.internal.var()

    def std(self) -> float:
        """The standard deviation, which may be infinite."""
        return math.sqrt(self.var())

    def skewness(self) -> float:
        """The third central moment over the cube of the standard deviation."""
        variance = self.var()
        if not 0 < variance < math.inf:
            raise ValueError(f"skewness needs a positive, finite variance, and the variance is {variance:g}")
        return self.internal.central_moment(3) / variance**1.5


def _at_amounts(
    function: Callable[[Floats], Floats], x: ArrayLike, limits: Callable[[], tuple[float, float]]
) -> FloatOrArray:
    """Apply an engine's method to any amounts. `limits` gives its values at minus and plus infinity."""
    amounts = numbers("x", x, infinite=True)
    finite = np.isfinite(amounts)
    if amounts.size and finite.all():
        return plain(function(amounts.ravel()).reshape(amounts.shape))
    result = np.where(amounts < 0, *limits())
    if finite.any():
        result[finite] = function(amounts[finite])
    return plain(result)


def shares_of_one(name: str, value: ArrayLike) -> Floats:
    """Probabilities that add up to 1, as nearly as ten typed digits can."""
    shares = numbers(name, value, at_least=0, at_most=1 + SAME)
    if abs(shares.sum() - 1) > 1e-9:
        raise ValueError(f"{name} must add up to 1, got {shares.sum():.10g}")
    return shares / shares.sum()
