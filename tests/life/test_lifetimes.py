import copy
import math
import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import actuarial_lab as al


@pytest.mark.parametrize(
    ("law", "newborn"),
    [
        (al.DeMoivre(100), stats.uniform(0, 100)),
        (al.ConstantForce(0.04), stats.expon(scale=25)),
        (al.Gompertz(1e-4, 0.09), stats.gompertz(1e-4 / 0.09, scale=1 / 0.09)),
        (al.Weibull(2e-7, 3), stats.weibull_min(4, scale=(4 / 2e-7) ** 0.25)),
        (al.Weibull(0.1, -0.5), stats.weibull_min(0.5, scale=25)),
        (al.CustomSurvival(lambda x: math.exp(-x / 30) * (1 + x / 30)), stats.gamma(2, scale=30)),
        (al.CustomSurvival(lambda x: (1 + x / 50) ** -4), stats.lomax(4, scale=50)),
        (al.CustomSurvival(lambda x: math.sqrt(1 - x / 110)), stats.beta(1, 0.5, scale=110)),
        (al.CustomForce(lambda x: 0.04), stats.expon(scale=25)),
        (al.CustomForce(lambda x: 1e-4 * math.exp(0.09 * x)), stats.gompertz(1e-4 / 0.09, scale=1 / 0.09)),
        (al.CustomForce(lambda x: 4 / (50 + x)), stats.lomax(4, scale=50)),
        (al.CustomForce(lambda x: 2 / (100 - x), limit=100), stats.beta(1, 2, scale=100)),
    ],
)
def test_laws_agree_with_scipy(law, newborn):
    ages, t = np.array([[0.5], [20], [61.9995]]), np.array([0, 0.3, 10, 35, 200])
    assert law.survival(ages, t) == approx(newborn.sf(ages + t) / newborn.sf(ages), abs=1e-11)
    assert law.density(ages, t) == approx(newborn.pdf(ages + t) / newborn.sf(ages), abs=1e-10)
    assert law.force(ages) == approx(newborn.pdf(ages) / newborn.sf(ages), abs=1e-10)
    assert law.expectation(0) == approx(newborn.mean(), rel=1e-10)
    assert law.variance(0) == approx(newborn.var(), rel=1e-8)


def test_density_and_force_belong_to_the_survival_function(life):
    area = integrate.quad(lambda t: life.density(2.4, t), 0.7, 1, epsabs=1e-11)[0]
    assert area == approx(life.death(2.4, 0.3, defer=0.7), abs=1e-10)
    assert life.force(2.4, 1.3) == approx(life.density(2.4, 1.3) / life.survival(2.4, 1.3))
    assert life.survival(2.4, [0, math.inf]) == approx([1, 0])
    assert life.density(2.4, 1e4) == 0
    assert type(life.force(2)) is type(life.survival(2, 1)) is float


def test_curtate_moments_are_those_of_the_whole_years_lived(life):
    years = np.arange(400)
    chances = life.death(3.5, 1, defer=years)
    for term in (None, 4):
        lived = np.minimum(years, term or 400)
        mean = lived @ chances
        assert life.expectation(3.5, term, curtate=True) == approx(mean, rel=1e-12)
        assert life.variance(3.5, term, curtate=True) == approx((lived - mean) ** 2 @ chances, rel=1e-8)


def test_force_in_pieces_over_a_range_of_ages():
    life = al.CustomForce(lambda x: 0.01 if x < 40 else 0.02, first_age=30, limit=50)
    expected = -math.expm1(-0.05) / 0.01 - math.exp(-0.05) * math.expm1(-0.1) / 0.02
    assert life.expectation(35, 10) == approx(expected, rel=1e-12)
    assert life.survival(35, [15, 15.01]) == approx([math.exp(-0.25), 0])


def test_jumps_in_the_force_are_found_at_any_age():
    life = al.CustomForce(lambda x: 0.01 if x < 40.37 else 0.3)
    assert life.survival(40, 1) == approx(math.exp(-0.0037 - 0.63 * 0.3), rel=1e-10)
    spell = al.CustomForce(lambda x: 5 if 30.3 < x < 30.31 else 0.01, breaks=[30.3, 30.31])
    assert spell.survival(30, 1) == approx(math.exp(-0.05 - 0.0099), rel=1e-10)


def test_survival_that_drops_to_zero_loses_no_deaths():
    life = al.CustomSurvival(lambda t: 0.7**t if t <= 5.5 else 0)
    mu, delta = -math.log(0.7), math.log(1.05)
    last = math.exp(-5.5 * (mu + delta))
    at_death = mu / (mu + delta) * (1 - last) + last
    assert al.insurance(life, 0, 0.05, frequency=math.inf) == approx(at_death, rel=1e-11)
    assert al.annuity(life, 0, 0.05, defer=4) == approx((0.7 / 1.05) ** 4 + (0.7 / 1.05) ** 5)


def test_two_lives_under_constant_force():
    first, second = al.ConstantForce(0.02), al.ConstantForce(0.05)
    assert al.JointLife(first, second).expectation(30) == approx(1 / 0.07, rel=1e-11)
    assert al.LastSurvivor(first, second).expectation(30) == approx(50 + 20 - 1 / 0.07, rel=1e-11)
    assert al.LastSurvivor(first, second).force(30) == 0


@dataclass(frozen=True)
class OwnDeMoivre(al.Lifetime):
    """Gives only what a subclass must, and never calls Lifetime.__init__."""

    _limit: float

    def _survival(self, age, t):
        return np.maximum(1 - t / (self._limit - age), 0)

    def _force(self, age, t):
        with np.errstate(divide="ignore"):
            return 1 / np.maximum(self._limit - age - t, 0)


def test_a_users_subclass_works_in_every_calculation():
    def results(life):
        couple = pickle.loads(pickle.dumps(al.LastSurvivor(life, life.after(2), age_gap=3)))
        cover = al.Contract.insurance(frequency=math.inf)
        return [
            life.variance(40),
            al.annuity(life, 40, 0.05, term=10),
            couple.force(40, 5),
            cover.value(couple, 40, 0.05, at=5),
            cover.present_value(life, 40, 0.05).ppf(0.9),
        ]

    assert results(OwnDeMoivre(90)) == approx(results(al.DeMoivre(90)), rel=1e-10)
    with pytest.raises(ValueError, match="age must be less than 90"):
        al.annuity(OwnDeMoivre(90), 90, 0.05)


def test_a_changed_copy_is_valued_by_its_own_formulas():
    class Scaled(al.ConstantForce):
        factor = 1

        def _force(self, age, t):
            return self.factor * super()._force(age, t)

    life = Scaled(0.02)
    assert life.expectation(0) == approx(50)
    worse = copy.copy(life)
    worse.factor = 2
    assert worse.expectation(0) == approx(25)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.DeMoivre(100).survival(100, 1), "age must be less than 100"),
        (lambda: al.DeMoivre(100).survival(20, -1), "t must be at least 0"),
        (lambda: al.DeMoivre(100).after(30).survival(80, 1), "nobody aged 80"),
        (lambda: al.ConstantForce(0), "mu must be greater than 0"),
        (lambda: al.CustomSurvival(lambda x: math.exp(x - 0.7 * (2**x - 1))), "cannot increase"),
        (lambda: al.CustomSurvival(lambda x: 1 + 0 * math.log(50 - x)), "undefined at age 50"),
        (lambda: al.CustomForce(lambda x: 1 / (100 - x)), "limit"),
        (lambda: al.CustomForce(lambda x: 1 + np.sin(1e9 * x)), "too irregular"),
        (lambda: al.CustomSurvival(lambda x: 1 / (1 + x)).expectation(0), "infinite"),
        (lambda: al.CustomSurvival(lambda x: (1 + x) ** -2).variance(0), "infinite"),
        (lambda: al.CustomForce(lambda x: math.exp(-x)).expectation(0), "infinite"),
        (lambda: al.JointLife(al.DeMoivre(100), al.DeMoivre(90), 5).survival(86, 1), "second life"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
