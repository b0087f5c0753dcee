"""A distribution as users hold it: the checks on arguments, and the help."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import FloatOrArray, Floats, number, numbers, plain
from .engine import Engine, just_above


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
        """Random values; `random_state` is a seed or a numpy generator."""
        return self.internal.rvs(size, random_state)

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """P(X <= x)."""
        return _at_amounts(self.internal.cdf, x, lambda: (0.0, 1.0))

    def sf(self, x: ArrayLike) -> FloatOrArray:
        """P(X > x)."""
        return _at_amounts(self.internal.sf, x, lambda: (1.0, 0.0))

    def pmf(self, x: ArrayLike) -> FloatOrArray:
        """P(X = x), which is zero except at the atoms."""
        return _at_amounts(self.internal.pmf, x, lambda: (0.0, 0.0))

    def limited_mean(self, x: ArrayLike) -> FloatOrArray:
        """E min(X, x)."""
        return _at_amounts(self.internal.limited_mean, x, lambda: (-math.inf, self.mean()))

    def stop_loss(self, x: ArrayLike) -> FloatOrArray:
        """E max(X - x, 0), the net premium for what exceeds the retention x."""
        return _at_amounts(self.internal.stop_loss, x, lambda: (math.inf, 0.0))

    def ppf(self, probability: ArrayLike) -> FloatOrArray:
        """The quantile: the least x with P(X <= x) >= probability."""
        p = numbers("probability", probability, at_least=0, at_most=1)
        inside = (p > 0) & (p < 1)
        result = np.empty(p.shape) if inside.all() else np.where(p == 0, *np.array(self.support(), float))
        if inside.any():
            result[inside] = self.internal.ppf(p[inside])
        return plain(result)

    def mgf(self, r: ArrayLike) -> FloatOrArray:
        """E exp(r X); infinite beyond its domain, so for every r > 0 when the tail is heavy."""
        rates = numbers("r", r)
        with np.errstate(over="ignore"):
            return plain(self.internal.mgf(rates.ravel()).reshape(rates.shape))

    def atoms(self, up_to: float = math.inf) -> tuple[Floats, Floats]:
        """The values, in order, that have a probability of their own, and those probabilities."""
        return self.internal.atoms(just_above(number("up_to", up_to, infinite=True)))

    def moment(self, order: int) -> float:
        """E X**order, which may be infinite."""
        order = int(number("order", order, at_least=0, at_most=100, whole=True))
        return self.internal.moment(order) if order else 1.0

    def mean(self) -> float:
        return self.internal.mean()

    def var(self) -> float:
        return self.internal.var()

    def std(self) -> float:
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
    """Apply a function of finite, flat, non-empty arrays to any amounts."""
    amounts = numbers("x", x, infinite=True)
    finite = np.isfinite(amounts)
    if amounts.size and finite.all():
        return plain(function(amounts.ravel()).reshape(amounts.shape))
    result = np.where(amounts < 0, *limits())
    if finite.any():
        result[finite] = function(amounts[finite])
    return plain(result)
