"""The classical laws of mortality."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from ..arguments import Floats, number
from .lifetime import Lifetime
from .schedules import MAX_EXPONENT


class DeMoivre(Lifetime):
    """De Moivre's law: deaths are spread evenly over the ages from 0 to `omega`.

    Parameters
    ----------
    omega
        The limiting age, in years. Nobody lives longer.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.DeMoivre(omega=100).survival(age=20, t=40)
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
    """A law whose cumulative hazard, the integral of the force, has a closed form."""

    @abstractmethod
    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        """Minus the integral of the force over the next `t` years."""

    def _survival(self, age: Floats, t: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(self._log_survival(age, t))


class ConstantForce(_HazardLaw):
    """The force of mortality is `mu` at every age, so the remaining lifetime is exponential.

    Parameters
    ----------
    mu
        The force of mortality, per year. The expectation of life is 1 / mu.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.ConstantForce(mu=0.02).expectation(age=30), 6)
    50.0
    """

    def __init__(self, mu: float) -> None:
        self._mu = number("mu", mu, above=0)

    def __repr__(self) -> str:
        return f"ConstantForce(mu={self._mu:g})"

    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        return -self._force(age, t) * t

    def _force(self, age: Floats, t: Floats) -> Floats:
        return np.full(np.shape(age), self._mu)


class Makeham(_HazardLaw):
    """Makeham's law: the force of mortality at age x is a + b·exp(alpha·x).

    Parameters
    ----------
    a
        The part of the force that is the same at every age, per year.
    b
        The part that grows with age: its size at age 0, per year.
    alpha
        How fast that part grows, per year of age. For a law written with b·c**x, give math.log(c).

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.Makeham(a=0.0007, b=0.00005, alpha=0.09)
    >>> round(life.survival(age=40, t=20), 4)
    0.8899
    """

    def __init__(self, a: float, b: float, alpha: float) -> None:
        self._b = number("b", b, above=0)
        self._a = number("a", a, at_least=-self._b)
        self._alpha = number("alpha", alpha, above=0)

    def __repr__(self) -> str:
        return f"Makeham(a={self._a:g}, b={self._b:g}, alpha={self._alpha:g})"

    def _growth(self, age: Floats) -> Floats:
        # Capped, so that an absurd age gives certain death instead of infinity times zero.
        return self._b * np.exp(np.minimum(self._alpha * age, MAX_EXPONENT))

    def _log_survival(self, age: Floats, t: Floats) -> Floats:
        return self._growth(age) * (np.expm1(self._alpha * t) / -self._alpha) - self._a * t

    def _force(self, age: Floats, t: Floats) -> Floats:
        return self._a + self._growth(age + t)


class Gompertz(Makeham):
    """Gompertz's law: the force of mortality at age x is b·exp(alpha·x).

    Parameters
    ----------
    b
        The force at age 0, per year.
    alpha
        How fast the force grows, per year of age. For a law written with b·c**x, give math.log(c).

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.Gompertz(b=0.00005, alpha=0.09)
    >>> round(life.survival(age=40, t=20), 4)
    0.9024
    """

    def __init__(self, b: float, alpha: float) -> None:
        super().__init__(0, b, alpha)

    def __repr__(self) -> str:
        return f"Gompertz(b={self._b:g}, alpha={self._alpha:g})"


class Weibull(_HazardLaw):
    """Weibull's law: the force of mortality at age x is k·x**n.

    Parameters
    ----------
    k
        The force at age 1, per year.
    n
        The power of the age: above -1, and at most 50.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.Weibull(k=0.00001, n=2).force(age=50), 6)
    0.025
    """

    def __init__(self, k: float, n: float) -> None:
        self._k = number("k", k, above=0)
        self._n = number("n", n, above=-1, at_most=50)  # keeps age**(n + 1) finite up to age 1e6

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
