"""The operations that every distribution here has, built on a few that each kind supplies."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...arguments import FloatOrArray, Floats, number, numbers, plain

# Amounts this close, relatively, are the same amount: 0.1 + 0.2 is the atom at 0.3.
SAME = 1e-12
TINY = 1e-300


def just_above(x: Any) -> Any:
    return x * (1 + SAME * np.sign(x))


class Tail(NamedTuple):
    """Moments exist below the order `index`, and the moment generating function below `rate`."""

    index: float = math.inf  # type: ignore[assignment]
    rate: float = math.inf


@dataclass(frozen=True)
class Kernel:
    """The function y**power * exp(rate*y) of y = shift + slope*x, which covers moments and the mgf."""

    power: int = 0
    rate: float = 0.0
    shift: float = 0.0
    slope: float = 1.0

    def __call__(self, x: Any, log_weight: Any = 0.0) -> Any:
        y = self.shift + self.slope * np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            if not self.power:
                return np.exp(self.rate * y + log_weight)
            return (y * np.exp((self.rate * y + log_weight) / self.power)) ** self.power

    def derivative(self, x: Floats) -> Any:
        lower = self.power * replace(self, power=self.power - 1)(x) if self.power else 0.0
        return self.slope * (lower + (self.rate * self(x) if self.rate else 0.0))

    def after(self, shift: float, slope: float) -> "Kernel":
        """The kernel applied to shift + slope*x."""
        return replace(self, shift=self.shift + self.slope * shift, slope=self.slope * slope)

    def diverges(self, tail: Tail) -> bool:
        rate = self.rate * self.slope
        return rate >= tail.rate * (1 - SAME) if rate > 0 else rate == 0 and self.power >= tail.index


class Law(ABC):
    """The distribution of a random amount X. Methods that take amounts or probabilities take arrays too."""

    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The least and the greatest possible value."""

    @abstractmethod
    def rvs(self, size: Any, random_state: Any = None) -> Any:
        """Random values; `random_state` is a seed or a numpy generator."""

    @abstractmethod
    def _sf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _ppf(self, p: Floats) -> Floats: ...

    @abstractmethod
    def _limited_mean(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _stop_loss(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _atoms(self, up_to: float) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def _expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        """E[kernel(X); low < X <= high]."""

    @property
    @abstractmethod
    def _tail(self) -> Tail: ...

    @property
    @abstractmethod
    def _is_discrete(self) -> bool: ...

    def _isf(self, q: Floats) -> Floats:
        return self._ppf(1 - q)

    def _rough_isf(self, q: float) -> float:
        """An amount exceeded with a probability of about q, for choosing scales."""
        return float(self._isf(np.array([q]))[0])

    def _moment(self, order: int, about: float = 0.0) -> float:
        return self._expect(Kernel(power=order, shift=-about))

    def _mgf(self, r: Floats) -> Floats:
        return np.array([self._expect(Kernel(rate=rate)) if rate else 1.0 for rate in r])

    def _pmf(self, x: Floats) -> Floats:
        values, masses = self._atoms(just_above(x.max()))
        if not values.size:
            return np.zeros_like(x)
        place = np.maximum(np.searchsorted(values, just_above(x), side="right") - 1, 0)
        return np.where(np.abs(values[place] - x) <= 2 * SAME * np.abs(x), masses[place], 0.0)

    def _limited_square(self, x: float) -> float:
        """E min(X, x)**2."""
        return self._expect(Kernel(power=2), high=x) + x * x * float(self._sf(np.array([x]))[0])

    def _log_pgf(self, u: Any) -> Any:
        """ln E (1 + u)**X for a law of counts, at complex u. Taking u, not 1 + u, keeps its digits."""
        counts, masses = self._atoms(math.inf)
        kept = np.cumsum(masses[::-1])[::-1] > 1e-14
        counts, masses = counts[kept], masses[kept]
        refuse_long_sum(counts.size, u.size)
        z, total = 1 + u, np.full_like(u, masses[-1])
        for gap, mass in zip(np.diff(counts)[::-1], masses[-2::-1], strict=True):
            total *= z if gap == 1 else z ** int(gap)
            total += mass
        return np.log(total + TINY) + log_power(u, counts[0])

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """P(X <= x)."""
        return _at_amounts(self._cdf, x, lambda: (0.0, 1.0))

    def sf(self, x: ArrayLike) -> FloatOrArray:
        """P(X > x)."""
        return _at_amounts(self._sf, x, lambda: (1.0, 0.0))

    def pmf(self, x: ArrayLike) -> FloatOrArray:
        """P(X = x), which is zero except at the atoms."""
        return _at_amounts(self._pmf, x, lambda: (0.0, 0.0))

    def limited_mean(self, x: ArrayLike) -> FloatOrArray:
        """E min(X, x)."""
        return _at_amounts(self._limited_mean, x, lambda: (-math.inf, self.mean()))

    def stop_loss(self, x: ArrayLike) -> FloatOrArray:
        """E max(X - x, 0), the net premium for what exceeds the retention x."""
        return _at_amounts(self._stop_loss, x, lambda: (math.inf, 0.0))

    def ppf(self, probability: ArrayLike) -> FloatOrArray:
        """The quantile: the least x with P(X <= x) >= probability."""
        p = numbers("probability", probability, at_least=0, at_most=1)
        inside = (p > 0) & (p < 1)
        result = np.empty(p.shape) if inside.all() else np.where(p == 0, *np.array(self.support(), float))
        if inside.any():
            result[inside] = self._ppf(p[inside])
        return plain(result)

    def mgf(self, r: ArrayLike) -> FloatOrArray:
        """E exp(r X); infinite beyond its domain, so for every r > 0 when the tail is heavy."""
        rates = numbers("r", r)
        with np.errstate(over="ignore"):
            return plain(self._mgf(rates.ravel()).reshape(rates.shape))

    def atoms(self, up_to: float = math.inf) -> tuple[Floats, Floats]:
        """The values, in order, that have a probability of their own, and those probabilities."""
        return self._atoms(just_above(number("up_to", up_to, infinite=True)))

    def moment(self, order: int) -> float:
        """E X**order, which may be infinite."""
        order = int(number("order", order, at_least=0, at_most=100, whole=True))
        return self._moment(order) if order else 1.0

    def mean(self) -> float:
        return self._moment(1)

    def _central(self, order: int) -> float:
        mean = self.mean()
        return self._moment(order, mean) if math.isfinite(mean) else math.inf

    def var(self) -> float:
        return max(self._central(2), 0.0)

    def std(self) -> float:
        return math.sqrt(self.var())

    def skewness(self) -> float:
        """The third central moment over the cube of the standard deviation."""
        variance = self.var()
        if not 0 < variance < math.inf:
            raise ValueError(f"skewness needs a positive, finite variance, and the variance is {variance:g}")
        return self._central(3) / variance**1.5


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


def log_power(u: Any, exponent: float) -> Any:
    """ln (1 + u)**exponent, kept finite at u = -1."""
    logarithm = special.log1p(u)
    return exponent * np.where(np.isfinite(logarithm), logarithm, math.log(TINY))


def refuse_long_sum(terms: int, points: int) -> None:
    if terms * points > 5e8:
        raise ValueError(
            f"the law of counts has {terms:,} terms, too many for {points:,} points: their product is "
            "limited to 5e8. Poisson, binomial and negative binomial counts have no such limit."
        )


def least_where(reached: Callable[[Floats], Any], low: Floats, high: Floats) -> Floats:
    """By bisection, the least amounts in [low, high] at which a monotone condition holds."""
    high = np.where(reached(low), low, high)
    for _ in range(200):
        if (high - low <= 1e-15 * np.abs(high)).all():
            break
        middle = (low + high) / 2
        holds = reached(middle)
        low, high = np.where(holds, low, middle), np.where(holds, middle, high)
    return high


def merged(values: Floats, masses: Floats) -> tuple[Floats, Floats]:
    """Atoms in order, with equal values joined and empty ones dropped."""
    values, masses = values[masses != 0], masses[masses != 0]
    if not values.size:
        return values, masses
    order = np.argsort(values, kind="stable")
    values, masses = values[order], masses[order]
    first = np.flatnonzero(np.append(True, values[1:] > just_above(values[:-1])))
    return values[first], np.add.reduceat(masses, first)


def shares_of_one(name: str, value: ArrayLike) -> Floats:
    """Probabilities that add up to 1."""
    shares = numbers(name, value, at_least=0, at_most=1 + SAME)
    if abs(shares.sum() - 1) > 1e-9:
        raise ValueError(f"{name} must add up to 1, got {shares.sum():.10g}")
    return shares / shares.sum()
