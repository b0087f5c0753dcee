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


class Contract:
    """Payments that depend on one lifetime, apart from any mortality or interest.

    Start from `Contract.insurance`, `Contract.annuity` or `Contract.pure_endowment`; then add, subtract and
    scale. Benefits less premiums are a contract too: its present value is the insurer's loss, and its value
    at a later date is the policy value.

    >>> from actuarial_lab import DeMoivre
    >>> cover, premiums = Contract.insurance(term=10, benefit=1000), Contract.annuity(term=10)
    >>> premium = cover.net_premium(DeMoivre(100), 50, i=0, premiums=premiums)
    >>> round(premium, 2), round((cover - premium * premiums).value(DeMoivre(100), 50, i=0, at=9), 2)
    (21.98, 2.41)
    """

    # Makes a numpy number on the left of * hand over to __rmul__.
    __array_ufunc__ = None
    _parts: Parts

    def __init__(self) -> None:
        """A contract with no payments, to add others to."""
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
        """A payment on death, with the arguments of the function `insurance`."""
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
        """Payments while alive, with the arguments of the function `annuity`."""
        return cls._of(annuity_schedule(term, defer, frequency, due, payment, guaranteed))

    @classmethod
    def pure_endowment(cls, term: float) -> Contract:
        """1 paid after `term` years if alive then. With a term of 0 it is a single premium."""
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
        """The expected value, `at` years after issue, of the payments to come if the life is still alive.

        A payment in advance or an endowment at that moment is still to come; one in arrears is past.
        """
        mortality, ages, delta = basis(life, age, i)
        dates = numbers("at", at, at_least=0)
        mortality.require_alive(ages, dates)
        total = np.zeros(np.broadcast(ages, delta, dates).shape)
        for weight, schedule in self._parts:
            total += weight * expected_value(schedule, mortality, ages, delta, dates)
        return plain(total)

    def accumulated_value(self, life: Lifetime, age: ArrayLike, i: ArrayLike, at: ArrayLike) -> FloatOrArray:
        """The payments of the first `at` years with interest, shared among those still alive."""
        later = self.value(life, age, i, at)
        factor = life.survival(age, at) * discount(basis(life, age, i)[-1], numbers("at", at))
        if np.any(factor < 1e-9):
            raise ValueError("so few survive until `at` that rounding would swamp the result: choose earlier")
        return plain(self.value(life, age, i) / factor - later)

    def present_value(self, life: Lifetime, age: float, i: float) -> PresentValue:
        """The present value at issue as a random variable, for one age and one rate."""
        mortality, ages, delta = basis(life, number("age", age), number("i", i))
        return PresentValue(self._parts, mortality, ages, delta)

    def net_premium(
        self, life: Lifetime, age: ArrayLike, i: ArrayLike, premiums: Contract | None = None
    ) -> FloatOrArray:
        """The multiple of `premiums` that is worth as much as this contract. By default, a single premium."""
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
        """The premium at which so many independent policies make no loss with this probability.

        The portfolio's loss is taken to be normal.
        """
        count = number("policies", policies, at_least=1, whole=True)
        z = NormalDist().inv_cdf(number("probability", probability, above=0, below=1))
        pattern = _pattern(premiums)
        income = pattern.present_value(life, age, i)
        net = self.net_premium(life, age, i, pattern)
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
