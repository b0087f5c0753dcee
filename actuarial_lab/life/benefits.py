"""Expected present values of insurances and annuities."""

from __future__ import annotations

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
    """The expected present value of a sum paid on death: the net single premium, Aₓ.

    A list or an array for `age`, `i`, `term` or `defer` gives an array of values.

    Parameters
    ----------
    life
        The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
        al.DeMoivre(100).
    age
        The person's age when the contract starts, in years.
    i
        The effective yearly rate of interest: 0.05 means 5%.
    term
        How long the cover lasts, in years. None means for life, or as many years as `benefit`
        lists.
    defer
        The years of waiting before the cover starts.
    frequency
        When the sum is paid: 1 is at the end of the year of death, 12 at the end of the month of
        death, and math.inf at the moment of death.
    benefit
        The sum paid on death: a number, a list with a sum for each year of cover, or a function of
        the time of payment, in years from the start of the contract.
    endowment
        The sum paid if the person is still alive when the cover ends.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.standard_ultimate_table()
    >>> round(al.insurance(life, age=40, i=0.05), 5)  # whole life
    0.12106
    >>> round(al.insurance(life, age=40, i=0.05, term=20, benefit=100_000), 2)
    1463.3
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
    """The expected present value of payments made while a person is alive: the life annuity, äₓ.

    A list or an array for `age`, `i`, `term` or `defer` gives an array of values.

    Parameters
    ----------
    life
        The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
        al.DeMoivre(100).
    age
        The person's age when the contract starts, in years.
    i
        The effective yearly rate of interest: 0.05 means 5%.
    term
        The most years for which it is paid. None means for life, or as many years as `payment`
        lists.
    defer
        The years of waiting before the annuity starts.
    frequency
        The number of payments a year: 12 is monthly, and math.inf is continuous. Each one is
        payment / frequency.
    due
        True pays at the start of each period (annuity-due), and False at its end (annuity-immediate).
    payment
        The amount paid in a whole year: a number, a list with an amount for each year, or a
        function of the time of payment, in years from the start of the contract.
    guaranteed
        Once the annuity has started, it is paid for this many years even if the person dies.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.standard_ultimate_table()
    >>> round(al.annuity(life, age=65, i=0.05), 4)  # 1 at the start of each year, for life
    13.5498
    >>> round(al.annuity(life, age=65, i=0.05, term=10, frequency=12, payment=1200), 2)  # 100 a month
    9163.87
    """
    return _value([annuity_schedule(term, defer, frequency, due, payment, guaranteed)], life, age, i)


def pure_endowment(life: Lifetime, age: ArrayLike, i: ArrayLike, term: ArrayLike) -> FloatOrArray:
    """The expected present value of 1 paid after `term` years if the person is alive then: ₙEₓ.

    A list or an array for `age`, `i` or `term` gives an array of values.

    Parameters
    ----------
    life
        The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
        al.DeMoivre(100).
    age
        The person's age when the contract starts, in years.
    i
        The effective yearly rate of interest: 0.05 means 5%.
    term
        The years until the payment.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.pure_endowment(al.standard_ultimate_table(), age=40, i=0.05, term=20), 5)
    0.36663
    """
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
    # A plain rate skips the general check, for the speed of one call at a time.
    return mortality, ages, np.log1p(i if type(i) is float and 0 <= i < 1 else interest_rate("i", i))


def _value(schedules: list[Schedule], life: Lifetime, age: ArrayLike, i: ArrayLike) -> FloatOrArray:
    mortality, ages, delta = basis(life, age, i)
    first, *others = (expected_value(schedule, mortality, ages, delta, AT_ISSUE) for schedule in schedules)
    return plain(sum(others, first))
