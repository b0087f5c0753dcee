"""Expected present values of insurances and annuities. Age, interest, term and deferral broadcast."""

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import FloatOrArray, Floats, interest_rate, number, plain
from .lifetime import Lifetime, mortality_of
from .mortality import Mortality
from .schedules import AmountLike, Schedule, annuity_schedule, death_schedule, endowment_schedule, is_default
from .valuation import AT_ISSUE, expected_value


def insurance(
    life: Lifetime,
    age: ArrayLike,
    i: ArrayLike,
    term: ArrayLike | None = None,
    defer: ArrayLike = 0,
    frequency: float = 1,
    *,
    benefit: AmountLike = 1,
    endowment: float = 0,
) -> FloatOrArray:
    """The net single premium for `benefit` on death within `term` years, counted from `defer` years on.

    It is paid at the end of the 1/`frequency` of a year in which death falls, or at once if `frequency` is
    math.inf. `benefit` is a sum, a list with a sum for each year of cover, or a function of the time from
    issue to payment. `endowment` is paid to those alive when the cover ends.

    >>> from actuarial_lab import LifeTable
    >>> round(insurance(LifeTable([100, 50, 0]), 0, i=0.25), 6)
    0.72
    """
    return _value(insurance_schedules(term, defer, frequency, benefit, endowment), life, age, i)


def annuity(
    life: Lifetime,
    age: ArrayLike,
    i: ArrayLike,
    term: ArrayLike | None = None,
    defer: ArrayLike = 0,
    frequency: float = 1,
    due: bool = True,
    *,
    payment: AmountLike = 1,
    guaranteed: float = 0,
) -> FloatOrArray:
    """The value of `payment` a year while alive, for at most `term` years, starting `defer` years on.

    It comes in `frequency` equal parts a year, in advance if `due` and else in arrears, or continuously if
    `frequency` is math.inf. `payment` is a yearly rate, a list with one for each year, or a function of the
    time since issue. Once the annuity has started, its first `guaranteed` years are paid even after death.

    >>> from actuarial_lab import LifeTable
    >>> round(annuity(LifeTable([100, 50, 0]), 0, i=0.25), 6)
    1.4
    """
    return _value([annuity_schedule(term, defer, frequency, due, payment, guaranteed)], life, age, i)


def pure_endowment(life: Lifetime, age: ArrayLike, i: ArrayLike, term: ArrayLike) -> FloatOrArray:
    """The value of 1 paid after `term` years if alive then. Dividing by it accumulates with survivorship."""
    return _value([endowment_schedule(term, 1)], life, age, i)


def insurance_schedules(
    term: ArrayLike | None, defer: ArrayLike, frequency: float, benefit: AmountLike, endowment: float
) -> list[Schedule]:
    cover = death_schedule(term, defer, frequency, benefit)
    if is_default(endowment, 0) or not number("endowment", endowment):
        return [cover]
    if np.isinf(cover.term).any():
        raise ValueError("an endowment is paid when the cover ends, so it needs a finite term")
    return [cover, endowment_schedule(cover.defer + cover.term, endowment)]


def basis(life: Lifetime, age: ArrayLike, i: ArrayLike) -> tuple[Mortality, Floats, Floats]:
    """The formulas of the lifetime, the checked ages and the force of interest."""
    mortality = mortality_of("life", life)
    ages = mortality.checked_ages(age)
    return mortality, ages, np.log1p(i if type(i) is float and 0 <= i < 1 else interest_rate("i", i))


def _value(schedules: list[Schedule], life: Lifetime, age: ArrayLike, i: ArrayLike) -> FloatOrArray:
    mortality, ages, delta = basis(life, age, i)
    first, *others = (expected_value(schedule, mortality, ages, delta, AT_ISSUE) for schedule in schedules)
    return plain(sum(others, first))
