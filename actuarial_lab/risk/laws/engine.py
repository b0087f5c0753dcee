"""The calculations that every distribution has, built on a few that each kind supplies."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ...arguments import Floats

# Amounts this close, relatively, are the same amount: 0.1 + 0.2 is the atom at 0.3.
SAME = 1e-12
TINY = 1e-300  # keeps a logarithm or a quotient finite at zero
HUGE = 1e300  # stands for infinity where inf - inf would give nan
# With a tail index this near 1 the mean dwarfs a limited mean, and subtracting from it would lose digits.
LEAST_INDEX_TO_SUBTRACT = 1.01
_UNLIKELY_COUNTS = 1e-14  # the probability of the largest counts, which a generating function leaves out
_MOST_OPERATIONS = 5e8  # bounds the wait, since a total needs several such sums
_MOST_BISECTIONS = 200  # about 50 reach round-off, but a relative gap never closes on zero


def just_above(x: Any) -> Any:
    """x moved up by round-off, so that an atom at x counts as not greater than x."""
    return x * (1 + SAME * np.sign(x))


class Tail(NamedTuple):
    """How heavy a right tail is: P(X > x) falls like x**-index, or like exp(-rate*x).

    So moments exist below the order `index`, and the moment generating function below `rate`.
    """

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
        """The function at x, times exp(log_weight). Adding the exponents first avoids inf * 0 in a far tail."""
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
        """Whether the expectation is infinite under this tail."""
        rate = self.rate * self.slope
        return rate >= tail.rate * (1 - SAME) if rate > 0 else rate == 0 and self.power >= tail.index


class Engine(ABC):
    """The calculations for a random amount X. Users hold a `Law`, which checks their arguments and calls these.

    A method means what `Law`'s method of the same name does. Arrays are flat and not empty, amounts are finite,
    and probabilities lie strictly between 0 and 1.
    """

    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The least and the greatest possible value."""

    @abstractmethod
    def rvs(self, size: Any, random_state: Any = None) -> Any:
        """Random values; `random_state` is a seed or a numpy generator."""

    @abstractmethod
    def sf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def ppf(self, p: Floats) -> Floats: ...

    @abstractmethod
    def limited_mean(self, x: Floats) -> Floats: ...

    @abstractmethod
    def stop_loss(self, x: Floats) -> Floats: ...

    @abstractmethod
    def atoms(self, up_to: float) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        """E[kernel(X); low < X <= high]."""

    @property
    @abstractmethod
    def tail(self) -> Tail: ...

    @property
    @abstractmethod
    def is_discrete(self) -> bool: ...

    def isf(self, q: Floats) -> Floats:
        """The inverse of the survival function: the least x with P(X > x) <= q."""
        return self.ppf(1 - q)

    def rough_isf(self, q: float) -> float:
        """An amount exceeded with a probability of about q, for choosing scales."""
        return float(self.isf(np.array([q]))[0])

    def moment(self, order: int, about: float = 0.0) -> float:
        """E (X - about)**order."""
        return self.expect(Kernel(power=order, shift=-about))

    def mgf(self, r: Floats) -> Floats:
        return np.array([self.expect(Kernel(rate=rate)) if rate else 1.0 for rate in r])

    def pmf(self, x: Floats) -> Floats:
        values, masses = self.atoms(just_above(x.max()))
        if not values.size:
            return np.zeros_like(x)
        place = np.maximum(np.searchsorted(values, just_above(x), side="right") - 1, 0)
        return np.where(np.abs(values[place] - x) <= 2 * SAME * np.abs(x), masses[place], 0.0)

    def limited_square(self, x: float) -> float:
        """E min(X, x)**2."""
        return self.expect(Kernel(power=2), high=x) + x * x * self.sf_at(x)

    def log_pgf(self, u: Any) -> Any:
        """The logarithm of the probability generating function of counts, ln E (1 + u)**X, at complex u.

        Taking u, not 1 + u, keeps its digits. With no closed form, the polynomial is summed by Horner's rule.
        """
        counts, masses = self.atoms(math.inf)
        kept = np.cumsum(masses[::-1])[::-1] > _UNLIKELY_COUNTS
        counts, masses = counts[kept], masses[kept]
        refuse_long_sum(counts.size, u.size)
        z, total = 1 + u, np.full_like(u, masses[-1])
        for gap, mass in zip(np.diff(counts)[::-1], masses[-2::-1], strict=True):
            total *= z if gap == 1 else z ** int(gap)
            total += mass
        return np.log(total + TINY) + log_power(u, counts[0])

    def mean(self) -> float:
        return self.moment(1)

    def central_moment(self, order: int) -> float:
        mean = self.mean()
        return self.moment(order, mean) if math.isfinite(mean) else math.inf

    def var(self) -> float:
        return max(self.central_moment(2), 0.0)

    def sf_at(self, x: float) -> float:
        """P(X > x) for one amount, which may be infinite."""
        return float(x < 0) if math.isinf(x) else float(self.sf(np.array([x], dtype=float))[0])

    def pmf_at(self, x: float) -> float:
        return float(self.pmf(np.array([x], dtype=float))[0])


def log_power(u: Any, exponent: float) -> Any:
    """ln (1 + u)**exponent, kept finite at u = -1."""
    logarithm = special.log1p(u)
    return exponent * np.where(np.isfinite(logarithm), logarithm, math.log(TINY))


def refuse_long_sum(terms: int, points: int) -> None:
    if terms * points > _MOST_OPERATIONS:
        raise ValueError(
            f"the law of counts has {terms:,} terms, too many for {points:,} points: their product is "
            "limited to 5e8. Poisson, binomial and negative binomial counts have no such limit."
        )


def least_where(reached: Callable[[Floats], Any], low: Floats, high: Floats) -> Floats:
    """By bisection, the least amounts in [low, high] at which a monotone condition holds."""
    high = np.where(reached(low), low, high)
    for _ in range(_MOST_BISECTIONS):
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
