import math

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import actuarial_lab as al
from actuarial_lab import Contract

AT_DEATH = Contract.insurance(frequency=math.inf)
CONTRACTS = [
    Contract.insurance(4.3, 0.6, 4, benefit=[5, 4, 3, 2, 1], endowment=2),
    Contract.insurance(5, 1, math.inf, benefit=math.ceil) - 0.3 * Contract.annuity(3, frequency=12),
    Contract.annuity(6.4, 1, 2, due=False, guaranteed=2.7),
    Contract.annuity(None, 0.5, payment=lambda t: 1 + t, guaranteed=20),
    Contract.annuity(7, 1, math.inf, payment=lambda t: t * t, guaranteed=2) + Contract.pure_endowment(3),
    AT_DEATH - 0.1 * Contract.annuity(frequency=math.inf),
]


@pytest.mark.parametrize("contract", CONTRACTS)
def test_summing_over_deaths_agrees_with_summing_over_payments(life, contract):
    edges = np.append(np.arange(20 * 600) / 600, np.arange(20 * 60, 140 * 60) / 60)
    chances = -np.diff(life.survival(2.5, edges))
    value = contract.present_value(life, 2.5, 0.08)
    outcomes = value.given_death((edges[1:] + edges[:-1]) / 2)
    mean = outcomes @ chances
    assert contract.value(life, 2.5, 0.08) == value.mean() == approx(mean, rel=1e-5, abs=1e-6)
    assert value.var() == approx((outcomes - mean) ** 2 @ chances, rel=1e-5)
    assert value.cdf(mean) == approx(chances[outcomes <= mean].sum(), abs=1e-3)


@pytest.mark.parametrize("frequency", [1, 12, math.inf])
def test_variance_follows_from_doubling_the_force_of_interest(life, frequency):
    first, second = al.insurance(life, 6.2, [0.05, 1.05**2 - 1], frequency=frequency)
    d = math.log(1.05) if frequency == math.inf else frequency * (1 - 1.05 ** (-1 / frequency))
    insurance = Contract.insurance(frequency=frequency).present_value(life, 6.2, 0.05)
    annuity = Contract.annuity(frequency=frequency).present_value(life, 6.2, 0.05)
    assert insurance.var() == approx(second - first**2, rel=1e-9)
    assert annuity.std() == approx(math.sqrt(second - first**2) / d, rel=1e-9)


def test_no_interest(life):
    assert AT_DEATH.present_value(life, 3, 0).var() == approx(0, abs=1e-20)
    years = Contract.annuity(frequency=math.inf).present_value(life, 3, 0)
    assert years.var() == approx(life.variance(3), rel=1e-9)
    assert years.sf([0.5, 2.25]) == approx(life.survival(3, [0.5, 2.25]), abs=1e-10)


def test_distribution_with_an_atom_and_a_slope():
    cover = Contract.insurance(defer=10, frequency=math.inf)
    value = cover.present_value(al.ConstantForce(0.04), 30, math.expm1(0.06))
    z, atom = np.array([0.3, 0, 0.01]), -math.expm1(-0.4)
    assert value.cdf(z) == approx(atom + z ** (2 / 3), abs=1e-10)
    assert value.cdf([-math.inf, -1e-9, 0.6, math.inf]).tolist() == [0, 0, 1, 1]
    assert value.ppf(0.2) == 0
    assert value.ppf([0.5, 0.95]) == approx((np.array([0.5, 0.95]) - atom) ** 1.5, rel=1e-9)


def test_distribution_that_rises_and_falls():
    cover = Contract.insurance(frequency=math.inf, benefit=lambda t: t)
    value = cover.present_value(al.ConstantForce(0.04), 0, math.expm1(0.07))
    for z in (1, 5, 1 / (0.07 * math.e) - 1e-6):
        early, late = (-special.lambertw(-0.07 * z, branch).real / 0.07 for branch in (0, -1))
        assert value.sf(z) == approx(math.exp(-0.04 * early) - math.exp(-0.04 * late), abs=1e-8)


def test_yearly_distribution_keeps_its_atoms():
    value = Contract.insurance().present_value(al.LifeTable([10, 9, 7, 0]), 0, 0.05)
    atoms = [1.05**-3, 1.05**-2, 1.05**-1]
    assert value.cdf(atoms) == approx([0.7, 0.9, 1])
    assert value.ppf([0.7, 0.71, 0.95]) == approx(atoms)
    loss = 0.9 * Contract.insurance() - 0.3 * Contract.annuity()
    assert loss.present_value(al.LifeTable([10, 9, 7, 0]), 0, 0).cdf(0) == approx(0.7)


def test_policy_values_follow_the_yearly_recursion(life):
    cover, premiums = Contract.insurance(5, benefit=100, endowment=60), Contract.annuity(3)
    premium = cover.net_premium(life, 2, 0.05, premiums)
    expected = [0]
    for year in range(5):
        q = life.after(year).death(2)
        expected.append(((expected[-1] + premium * (year < 3)) * 1.05 - 100 * q) / (1 - q))
    policy = cover - premium * premiums
    assert policy.value(life, 2, 0.05, at=range(6)) == approx(expected, abs=1e-9)
    assert -policy.accumulated_value(life, 2, 0.05, at=range(6)) == approx(expected, abs=1e-9)
    assert expected[-1] == approx(60)


def test_policy_values_between_anniversaries_and_in_extreme_age(makeham):
    q = makeham.death(50.25, 0.75)
    expected = (q + (1 - q) * al.insurance(makeham, 51, 0.05)) / 1.05**0.75
    assert Contract.insurance().value(makeham, 40, 0.05, at=10.25) == approx(expected, rel=1e-12)
    dates = np.array([0.3, 20, 95])
    expected = al.insurance(makeham, 40 + dates, 0.05, frequency=math.inf)
    assert AT_DEATH.value(makeham, 40, 0.05, at=dates) == approx(expected, rel=1e-10)
    in_arrears = Contract.annuity(10, due=False).value(makeham, 40, 0.05, at=[4, 10, 11])
    assert in_arrears == approx([al.annuity(makeham, 44, 0.05, 6, due=False), 0, 0])


def test_actuarial_accumulation():
    table = al.LifeTable([100, 90, 70, 40])
    expected = (100 * 1.1**2 + 90 * 1.1) / 70
    assert Contract.annuity().accumulated_value(table, 0, 0.1, at=2) == approx(expected)


def test_percentile_premiums():
    life, i, z = al.ConstantForce(0.04), math.expm1(0.06), stats.norm.ppf(0.95)
    assert AT_DEATH.percentile_premium(life, 30, i, policies=100) == approx(0.4 + z * 0.3 / 10, rel=1e-10)
    premiums = Contract.annuity(20, frequency=12)
    for probability in (0.3, 0.99):
        premium = AT_DEATH.percentile_premium(life, 30, i, 50, probability, premiums)
        loss = (AT_DEATH - premium * premiums).present_value(life, 30, i)
        assert stats.norm.cdf(0, 50 * loss.mean(), 50**0.5 * loss.std()) == approx(probability, rel=1e-9)


def test_contracts_combine_without_changing(makeham):
    doubled = np.float64(2) * AT_DEATH + Contract()
    assert doubled.value(makeham, 40, 0.05) == 2 * AT_DEATH.value(makeham, 40, 0.05)
    assert repr(doubled - Contract.annuity(5)) == (
        "<Contract: +2 × 1 on death from time 0 -1 × 1 a year from time 0 to 5>"
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Contract.insurance(endowment=1), "needs a finite term"),
        (lambda: AT_DEATH.value(al.DeMoivre(100), 40, 0.05, at=60), "nobody aged 40"),
        (lambda: AT_DEATH.net_premium(al.DeMoivre(100), 40, 0.05, Contract.annuity(0)), "positive value"),
        (lambda: AT_DEATH.present_value(al.ConstantForce(0.04), 0, -0.03).var(), "variance is infinite"),
        (lambda: AT_DEATH.percentile_premium(al.DeMoivre(9), 0, 0, 1, 0.99, Contract.annuity()), "only 1"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
