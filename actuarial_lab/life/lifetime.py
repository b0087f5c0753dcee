"""What every model of a lifetime can answer."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import FloatOrArray, Floats, number, numbers, plain
from .mortality import Mortality
from .schedules import AmountLike, annuity_schedule
from .valuation import AT_ISSUE, expected_value


class Lifetime(ABC):
    """The remaining lifetime T of a person of a given age. Laws, tables and pairs of lives are all lifetimes.

    Do not call this class itself: make an al.LifeTable, an al.Makeham or another model. Each has the
    methods survival, death, force, density, expectation, variance and after. Ages and times are in
    years and may be fractional. A list or an array of them gives an array of results.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.DeMoivre(100)
    >>> isinstance(life, al.Lifetime)
    True
    >>> life.survival(age=20, t=[20, 40])
    array([0.75, 0.5 ])
    """

    _first_age: float = 0
    _limit: float = math.inf

    def survival(self, age: ArrayLike, t: ArrayLike) -> FloatOrArray:
        """The probability that a person of this age lives `t` more years: ₜpₓ.

        Parameters
        ----------
        age
            The person's age now, in years.
        t
            The years to survive.
        """
        return plain(self._survival_to(self._ages(age), numbers("t", t, at_least=0, infinite=True)))

    def death(self, age: ArrayLike, t: ArrayLike = 1, defer: ArrayLike = 0) -> FloatOrArray:
        """The probability of living `defer` years and then dying within `t` more. By default it is qₓ.

        Parameters
        ----------
        age
            The person's age now, in years.
        t
            The length of the period in which death must fall, in years.
        defer
            The years until that period starts.
        """
        age, defer = self._ages(age), numbers("defer", defer, at_least=0)
        t = numbers("t", t, at_least=0, infinite=True)
        return plain(np.maximum(self._survival(age, defer) - self._survival_to(age, defer + t), 0))

    def force(self, age: ArrayLike, t: ArrayLike = 0) -> FloatOrArray:
        """The force of mortality μ, per year, at age + t. It is infinite once nobody is left.

        Parameters
        ----------
        age
            The person's age now, in years.
        t
            The years from now.
        """
        return plain(self._force(*np.broadcast_arrays(self._ages(age), numbers("t", t, at_least=0))))

    def density(self, age: ArrayLike, t: ArrayLike) -> FloatOrArray:
        """The probability density of the remaining lifetime at `t`. From age 0 it is the curve of deaths.

        Parameters
        ----------
        age
            The person's age now, in years.
        t
            The time of death, in years from now.
        """
        return plain(self._density(*np.broadcast_arrays(self._ages(age), numbers("t", t, at_least=0))))

    def expectation(self, age: ArrayLike, term: ArrayLike | None = None, curtate: bool = False) -> FloatOrArray:
        """The expectation of life: the mean number of years still to be lived.

        Parameters
        ----------
        age
            The person's age now, in years.
        term
            Count only the time lived within this many years. None means the whole life.
        curtate
            True counts only whole years. False counts parts of a year too (the complete lifetime).
        """
        return plain(self._mean_total(1, age, term, curtate))

    def variance(self, age: ArrayLike, term: ArrayLike | None = None, curtate: bool = False) -> FloatOrArray:
        """The variance of the number of years still to be lived, in years squared.

        Parameters
        ----------
        age
            The person's age now, in years.
        term
            Count only the time lived within this many years. None means the whole life.
        curtate
            True counts only whole years. False counts parts of a year too (the complete lifetime).
        """
        mean = self._mean_total(1, age, term, curtate)
        # The square of a lifetime grows at the rate 2t, and that of its whole years by 2k - 1 in year k.
        square = self._mean_total(lambda t: 2 * t - bool(curtate), age, term, curtate)
        return plain(np.maximum(square - mean**2, 0))

    def after(self, years: float) -> Lifetime:
        """The lifetime of the same person some years later, if still alive. `age` stays the age at the start.

        For a select table, table.after(1).death(32, 2) is about a person selected at 32 and now 33.

        Parameters
        ----------
        years
            The years that have passed.
        """
        return _Later(self, number("years", years, at_least=0))

    @property
    def internal(self) -> Mortality:
        """The formulas that the package calculates with. This attribute is not public, and may change."""
        # Made anew each time: a subclass need not call __init__, and a copy must not use the original's methods.
        return Mortality(self._ages, self._survival, self._force, self._density, self._span, self._breaks)

    # A subclass must give the next two methods. It may set _first_age and _limit, and replace the four after them.

    @abstractmethod
    def _survival(self, age: Floats, t: Floats) -> Floats:
        """Survival for checked ages and finite times, in the shape that they broadcast to."""

    @abstractmethod
    def _force(self, age: Floats, t: Floats) -> Floats:
        """The force for checked ages and finite times of one shape."""

    def _density(self, age: Floats, t: Floats) -> Floats:
        alive = self._survival(age, t)
        return alive * np.where(alive > 0, self._force(age, t), 0)

    def _span(self, age: Floats) -> Floats:
        """The longest that a life of this age can still live."""
        return self._limit - age

    def _breaks(self, age: Floats) -> Floats:
        """For a column of ages, a row of the times at which survival may not be smooth."""
        return self._span(age)

    def _ages(self, age: ArrayLike) -> Floats:
        ages = numbers("age", age, at_least=self._first_age)
        if self._limit < math.inf and (ages >= self._limit).any():
            raise ValueError(f"age must be less than {self._limit:g}, where life ends here, got {ages.max():g}")
        return ages

    def _survival_to(self, age: Floats, t: Floats) -> Floats:
        never = np.isinf(t)
        return np.where(never, 0, self._survival(age, np.where(never, 0, t)))

    def _mean_total(self, rate: AmountLike, age: ArrayLike, term: ArrayLike | None, curtate: bool) -> Floats:
        """Years lived are an annuity at no interest: continuous, or in arrears for whole years."""
        schedule = annuity_schedule(term, 0, 1 if curtate else math.inf, False, rate)
        return expected_value(schedule, self.internal, self._ages(age), np.zeros(()), AT_ISSUE)


class _Later(Lifetime):
    """A lifetime conditional on surviving its first `years`, with time counted from then."""

    def __init__(self, life: Lifetime, years: float) -> None:
        self._life, self._mortality, self._years = life, life.internal, np.asarray(years)

    def __repr__(self) -> str:
        return f"{self._life!r}.after({self._years:g})"

    def _survival(self, age: Floats, t: Floats) -> Floats:
        return self._mortality.survival(age, self._years + t) / self._mortality.survival(age, self._years)

    def _force(self, age: Floats, t: Floats) -> Floats:
        return self._mortality.force(age, self._years + t)

    def _span(self, age: Floats) -> Floats:
        return self._mortality.span(age) - self._years

    def _breaks(self, age: Floats) -> Floats:
        return self._mortality.breaks(age) - self._years

    def _ages(self, age: ArrayLike) -> Floats:
        ages = self._mortality.checked_ages(age)
        self._mortality.require_alive(ages, self._years)
        return ages


def mortality_of(name: str, value: object) -> Mortality:
    """The formulas of the argument `name`, which must be a lifetime."""
    if not isinstance(value, Lifetime):
        raise TypeError(
            f"{name} must be a lifetime model, such as Makeham(...), LifeTable(...), CustomForce(function) "
            f"or read_life_table(path), got {value!r:.60}"
        )
    return value.internal
