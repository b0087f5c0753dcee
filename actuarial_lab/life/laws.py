"""The classical laws of mortality."""

from abc import abstractmethod

import numpy as np

from ..arguments import Floats, number
from .lifetime import Lifetime


class DeMoivre(Lifetime):
    """Deaths are spread evenly over the ages from 0 to `omega`.

    >>> DeMoivre(100).survival(20, 40)
    0.5
    """

    def __init__(self, omega: float) -> None:
        self._limit = number("omega", omega, above=0)

    def __repr__(self) -> str:
        return f"DeMoivre(omega={self._limit:g})"

    def _survival(self, age: Floats, t: Floats) -> Floats:
        return np.maximum(self._span(age) - t, 0) / self._span(age)

    def _force(self, age: Floats, t: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return 1 / np.maximum(self._span(age) - t, 0)


class _HazardLaw(Lifetime):
    @abstractmethod
    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        """Minus the integral of the force over the next `t` years."""

    def _survival(self, age: Floats, t: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(self._log_survival(age, t))


class ConstantForce(_HazardLaw):
    """The force of mortality is `mu` at every age, so the remaining lifetime is exponential."""

    def __init__(self, mu: float) -> None:
        self._mu = number("mu", mu, above=0)

    def __repr__(self) -> str:
        return f"ConstantForce(mu={self._mu:g})"

    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        return -self._force(age, t) * t

    def _force(self, age: Floats, t: Floats) -> Floats:
        return np.full(np.shape(age), self._mu)


class Makeham(_HazardLaw):
    """The force of mortality at age x is a + b·exp(alpha·x). For the form a + b·c**x, give alpha=log(c)."""

    def __init__(self, a: float, b: float, alpha: float) -> None:
        self._b = number("b", b, above=0)
        self._a = number("a", a, at_least=-self._b)
        self._alpha = number("alpha", alpha, above=0)

    def __repr__(self) -> str:
        return f"Makeham(a={self._a:g}, b={self._b:g}, alpha={self._alpha:g})"

    def _growth(self, age: Floats) -> Floats:
        # Capped, so that an absurd age gives certain death instead of infinity times zero.
        return self._b * np.exp(np.minimum(self._alpha * age, 600))

    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        return self._growth(age) * (np.expm1(self._alpha * t) / -self._alpha) - self._a * t

    def _force(self, age: Floats, t: Floats) -> Floats:
        return self._a + self._growth(age + t)


class Gompertz(Makeham):
    """The force of mortality at age x is b·exp(alpha·x)."""

    def __init__(self, b: float, alpha: float) -> None:
        super().__init__(0, b, alpha)

    def __repr__(self) -> str:
        return f"Gompertz(b={self._b:g}, alpha={self._alpha:g})"


class Weibull(_HazardLaw):
    """The force of mortality at age x is k·x**n."""

    def __init__(self, k: float, n: float) -> None:
        self._k = number("k", k, above=0)
        self._n = number("n", n, above=-1, at_most=50)

    def __repr__(self) -> str:
        return f"Weibull(k={self._k:g}, n={self._n:g})"

    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        power = self._n + 1
        # (age + t)**power - age**power, in a form that does not cancel when t is small beside the age.
        with np.errstate(divide="ignore", invalid="ignore"):
            rise = (age + t) ** power * -np.expm1(-power * np.log1p(t / age))
        return -self._k / power * np.where(t > 0, rise, 0)

    def _force(self, age: Floats, t: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return self._k * (age + t) ** self._n
