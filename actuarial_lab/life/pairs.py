"""Two independent lives, treated as one lifetime that ends at the first or at the second death."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats, number
from .lifetime import Lifetime, mortality_of
from .mortality import Mortality


class _Pair(Lifetime):
    def __init__(self, first: Lifetime, second: Lifetime, age_gap: float = 0) -> None:
        self._first, self._second = mortality_of("first", first), mortality_of("second", second)
        self._lives = first, second
        self._gap = number("age_gap", age_gap)

    def __repr__(self) -> str:
        first, second = self._lives
        return f"{type(self).__name__}({first!r}, {second!r}, age_gap={self._gap:g})"

    def _ages(self, age: ArrayLike) -> Floats:
        ages = self._first.checked_ages(age)
        try:
            self._second.checked_ages(ages + self._gap)
        except ValueError as error:
            raise ValueError(f"for the second life, whose age is age + age_gap: {error}") from None
        return ages

    def _breaks(self, age: Floats) -> Floats:
        return np.hstack([self._first.breaks(age), self._second.breaks(age + self._gap)])


class JointLife(_Pair):
    """Two independent lives as one lifetime, which ends at the first death (the joint-life status).

    In every calculation, `age` is the age of the first person.

    Parameters
    ----------
    first
        The model of mortality of the first person, such as a life table.
    second
        The model of mortality of the second person.
    age_gap
        How many years older the second person is. It is negative if the second is younger.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.DeMoivre(100)
    >>> couple = al.JointLife(life, life, age_gap=10)
    >>> round(couple.survival(age=50, t=10), 4)  # both are alive: 0.8 × 0.75
    0.6
    """

    def _survival(self, age: Floats, t: Floats) -> Floats:
        return self._first.survival(age, t) * self._second.survival(age + self._gap, t)

    def _force(self, age: Floats, t: Floats) -> Floats:
        return self._first.force(age, t) + self._second.force(age + self._gap, t)

    def _span(self, age: Floats) -> Floats:
        return np.minimum(self._first.span(age), self._second.span(age + self._gap))


class LastSurvivor(_Pair):
    """Two independent lives as one lifetime, which ends at the second death (the last-survivor status).

    In every calculation, `age` is the age of the first person. Both are alive at the start. At any
    later date, "alive" means that at least one is, without saying which.

    Parameters
    ----------
    first
        The model of mortality of the first person, such as a life table.
    second
        The model of mortality of the second person.
    age_gap
        How many years older the second person is. It is negative if the second is younger.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.DeMoivre(100)
    >>> couple = al.LastSurvivor(life, life, age_gap=10)
    >>> round(couple.survival(age=50, t=10), 4)  # at least one is alive: 1 - 0.2 × 0.25
    0.95
    """

    def _survival(self, age: Floats, t: Floats) -> Floats:
        first, second = self._first.survival(age, t), self._second.survival(age + self._gap, t)
        return first + second * (1 - first)

    def _density(self, age: Floats, t: Floats) -> Floats:
        def dies_last(life: Mortality, its_age: Floats, other: Mortality, other_age: Floats) -> Floats:
            other_dead = 1 - other.survival(other_age, t)
            return other_dead * np.where(other_dead > 0, life.density(its_age, t), 0)

        first, second = (self._first, age), (self._second, age + self._gap)
        return dies_last(*first, *second) + dies_last(*second, *first)

    def _force(self, age: Floats, t: Floats) -> Floats:
        alive = self._survival(age, t)
        return np.divide(self._density(age, t), alive, out=np.full(np.shape(alive), np.inf), where=alive > 0)

    def _span(self, age: Floats) -> Floats:
        return np.maximum(self._first.span(age), self._second.span(age + self._gap))
