"""Contracts: sums of insurances and annuities, with their premiums and policy values."""

from __future__ import annotations

import math
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import FloatOrArray, number, numbers, plain
from .benefits import basis, insurance_schedules
from .lifetime import Lifetime
from .present_value import Parts, PresentValue
from .schedules import AmountLike, Schedule, annuity_schedule, discount, endowment_schedule
from .valuation import expected_value

# An accumulated value is divided by a pure endowment. At this size, a rounding of 1e-16 has grown to 1e-7.
_LEAST_PURE_ENDOWMENT = 1e-9


class Contract:
    """Payments that depend on one lifetime. Mortality and interest are given later, to value them.

    Start from `Contract.insurance`, `Contract.annuity` or `Contract.pure_endowment`. Then add and
    subtract contracts, or multiply them by numbers. Benefits less premiums are a contract too: its
    present value is the insurer's loss, and its value at a later date is the policy value (reserve).

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.standard_ultimate_table()
    >>> cover = al.Contract.insurance(term=20, benefit=100_000)
    >>> premiums = al.Contract.annuity(term=20)
    >>> premium = cover.net_premium(life, age=40, i=0.05, premiums=premiums)
    >>> round(premium, 2)
    112.62
    >>> policy = cover - premium * premiums
    >>> round(policy.value(life, age=40, i=0.05, at=10), 2)  # the policy value after 10 years
    553.96
    """

    # Makes a numpy number on the left of * hand over to __rmul__.
    __array_ufunc__ = None
    _parts: Parts

    def __init__(self) -> None:
        """Contract() has no payments. Others can be added to it."""
        self._parts = ()

    @classmethod
    def insurance(
        cls,
        term: float | None = None,
        defer: float = 0,
        frequency: float = 1,
        *,
        benefit: AmountLike = 1,
        endowment: float = 0,
    ) -> Contract:
        """A contract that pays a sum on death.

        Parameters
        ----------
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
        """
        return cls._of(*insurance_schedules(term, defer, frequency, benefit, endowment))

    @classmethod
    def annuity(
        cls,
        term: float | None = None,
        defer: float = 0,
        frequency: float = 1,
        due: bool = True,
        *,
        payment: AmountLike = 1,
        guaranteed: float = 0,
    ) -> Contract:
        """A contract that pays while the person is alive. It also serves as a pattern of premiums.

        Parameters
        ----------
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
        """
        return cls._of(annuity_schedule(term, defer, frequency, due, payment, guaranteed))

    @classmethod
    def pure_endowment(cls, term: float) -> Contract:
        """A contract that pays 1 after `term` years if the person is alive then.

        Parameters
        ----------
        term
            The years until the payment. With 0 it is paid at once, like a single premium.
        """
        return cls._of(endowment_schedule(term, 1))

    def __add__(self, other: Contract) -> Contract:
        return self._from_parts(self._parts + other._parts) if isinstance(other, Contract) else NotImplemented

    def __sub__(self, other: Contract) -> Contract:
        return self + -other if isinstance(other, Contract) else NotImplemented

    def __mul__(self, factor: float) -> Contract:
        factor = number("the multiplier of a contract", factor)
        return self._from_parts(tuple((factor * weight, schedule) for weight, schedule in self._parts))

    __rmul__ = __mul__

    def __neg__(self) -> Contract:
        return self * -1

    def __repr__(self) -> str:
        return f"<Contract: {' '.join(f'{weight:+g} × {schedule}' for weight, schedule in self._parts) or 'empty'}>"

    def value(self, life: Lifetime, age: ArrayLike, i: ArrayLike, at: ArrayLike = 0) -> FloatOrArray:
        """The expected value at time `at` of the payments still to come, if the person is alive then.

        A payment in advance or an endowment at that very moment is still to come; one in arrears is past.
        A list or an array for `age`, `i` or `at` gives an array of values.

        Parameters
        ----------
        life
            The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
            al.DeMoivre(100).
        age
            The person's age when the contract starts, in years.
        i
            The effective yearly rate of interest: 0.05 means 5%.
        at
            The date of the valuation, in years from the start of the contract.
        """
        mortality, ages, delta = basis(life, age, i)
        dates = numbers("at", at, at_least=0)
        mortality.require_alive(ages, dates)
        total = np.zeros(np.broadcast(ages, delta, dates).shape)
        for weight, schedule in self._parts:
            total += weight * expected_value(schedule, mortality, ages, delta, dates)
        return plain(total)

    def accumulated_value(self, life: Lifetime, age: ArrayLike, i: ArrayLike, at: ArrayLike) -> FloatOrArray:
        """The payments of the first `at` years with interest, shared among those still alive.

        This is the retrospective value. A list or an array for `age`, `i` or `at` gives an array of values.

        Parameters
        ----------
        life
            The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
            al.DeMoivre(100).
        age
            The person's age when the contract starts, in years.
        i
            The effective yearly rate of interest: 0.05 means 5%.
        at
            The date of the valuation, in years from the start of the contract.
        """
        later = self.value(life, age, i, at)
        factor = life.survival(age, at) * discount(basis(life, age, i)[-1], numbers("at", at))
        if np.any(factor < _LEAST_PURE_ENDOWMENT):
            raise ValueError("so few survive until `at` that rounding would swamp the result: choose earlier")
        return plain(self.value(life, age, i) / factor - later)

    def present_value(self, life: Lifetime, age: float, i: float) -> PresentValue:
        """The present value at the start, as a random variable, for one age and one rate.

        The result has the methods mean, var, std, cdf, sf, ppf and given_death.

        Parameters
        ----------
        life
            The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
            al.DeMoivre(100).
        age
            The person's age when the contract starts, in years.
        i
            The effective yearly rate of interest: 0.05 means 5%.
        """
        mortality, ages, delta = basis(life, number("age", age), number("i", i))
        return PresentValue(self._parts, mortality, ages, delta)

    def net_premium(
        self, life: Lifetime, age: ArrayLike, i: ArrayLike, premiums: Contract | None = None
    ) -> FloatOrArray:
        """The net premium by the equivalence principle: premiums and benefits have the same expected value.

        A list or an array for `age` or `i` gives an array of premiums.

        Parameters
        ----------
        life
            The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
            al.DeMoivre(100).
        age
            The person's age when the contract starts, in years.
        i
            The effective yearly rate of interest: 0.05 means 5%.
        premiums
            How premiums are paid, as a contract: al.Contract.annuity(term=20) gives the yearly premium
            for at most 20 years. None means a single premium at the start.
        """
        income = _pattern(premiums).value(life, age, i)
        if np.any(income <= 0):
            raise ValueError("premiums must have a positive value, but here none would ever be received")
        return self.value(life, age, i) / income

    def percentile_premium(
        self,
        life: Lifetime,
        age: float,
        i: float,
        policies: int,
        probability: float = 0.95,
        premiums: Contract | None = None,
    ) -> float:
        """The premium at which a portfolio of such policies makes no loss, with a given probability.

        This is the portfolio percentile principle. The total loss is taken to be normal.

        Parameters
        ----------
        life
            The model of mortality: a table such as al.standard_ultimate_table(), or a law such as
            al.DeMoivre(100).
        age
            The person's age when the contract starts, in years.
        i
            The effective yearly rate of interest: 0.05 means 5%.
        policies
            The number of policies, on independent lives of the same age.
        probability
            The wanted probability of no loss: 0.95 means 95%.
        premiums
            How premiums are paid, as a contract: al.Contract.annuity(term=20) gives the yearly premium
            for at most 20 years. None means a single premium at the start.
        """
        count = number("policies", policies, at_least=1, whole=True)
        z = NormalDist().inv_cdf(number("probability", probability, above=0, below=1))
        pattern = _pattern(premiums)
        income = pattern.present_value(life, age, i)
        net = self.net_premium(life, age, i, pattern)
        # Cov(loss, income) follows from three variances, by the polarization identity. Any step would do, and
        # one of the premium's size keeps them comparable, so that little cancels.
        step = abs(net) or 1
        loss_var, shifted_var = ((self - p * pattern).present_value(life, age, i).var() for p in (net, net - step))
        covariance = (shifted_var - loss_var - step**2 * income.var()) / (2 * step)
        # The loading d solves count·(d·mean income)² = z²·Var(loss - d·income), a quadratic.
        leading = count * income.mean() ** 2 - z**2 * income.var()
        if leading <= 0:
            raise ValueError(
                f"with only {count:g} policies the premium income is too uncertain for the normal "
                "approximation to give a premium: raise policies or lower probability"
            )
        return net + z * (math.sqrt((z * covariance) ** 2 + leading * loss_var) - z * covariance) / leading

    @classmethod
    def _of(cls, *schedules: Schedule) -> Contract:
        if any(schedule.term.ndim or schedule.defer.ndim for schedule in schedules):
            raise TypeError("a contract has one term and one deferral; for arrays, use insurance() or annuity()")
        return cls._from_parts(tuple((1.0, schedule) for schedule in schedules))

    @staticmethod
    def _from_parts(parts: Parts) -> Contract:
        contract = Contract()
        contract._parts = parts
        return contract


def _pattern(premiums: Contract | None) -> Contract:
    if premiums is None:
        return Contract.pure_endowment(0)
    if not isinstance(premiums, Contract):
        raise TypeError(f"premiums must be a contract such as Contract.annuity(term=20), got {premiums!r:.60}")
    return premiums
