import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

from actuarial_lab import Discrete, MixedPoisson, Mixture, Payment
from actuarial_lab.risk.laws.conversion import as_law

TABLE = {0.1: 0.2, 1.5: 0.5, 4: 0.3}
LAWS = [
    stats.expon(1, 2),
    stats.gamma(0.4, scale=3),
    stats.lognorm(s=0.6, scale=2),
    stats.lomax(6, scale=5),
    stats.pareto(6),
    stats.uniform(1, 3),
    stats.weibull_min(0.8),
    stats.invgauss(0.7),
    stats.triang(0.3, scale=5),
    stats.norm(1, 2),
    stats.Uniform(a=1, b=3),
    stats.Binomial(n=6, p=0.3),
    stats.poisson(2.5),
    stats.nbinom(2, 0.4, loc=1),
    stats.rv_discrete(values=([1, 2, 5], [0.5, 0.3, 0.2])),
    TABLE,
    Mixture([0, TABLE, stats.expon(scale=2)], [0.2, 0.3, 0.5]),
    MixedPoisson(stats.uniform(0, 5)),
    Payment(stats.expon(scale=2), deductible=0.5, limit=3, share=0.8, inflation=0.1),
    Payment(stats.lomax(6, scale=5), franchise=1, per_payment=True),
    Payment(stats.poisson(3), deductible=1, minimum=0.5, per_payment=True),
    Payment(Payment(stats.gamma(2), limit=3), deductible=1),
]


@pytest.mark.parametrize("distribution", LAWS, ids=lambda law: repr(as_law(law)))
def test_every_operation_agrees_with_a_sample(distribution):
    law = as_law(distribution)
    sample = law.rvs(40_000, random_state=1)

    def agrees(value, outcomes):
        return abs(value - outcomes.mean()) <= 4.5 * outcomes.std() / 200 + 1e-9

    assert law.support()[0] <= sample.min() and sample.max() <= law.support()[1]
    assert agrees(law.mean(), sample) and agrees(law.moment(2), sample**2)
    assert agrees(law.var(), (sample - law.mean()) ** 2) and agrees(law.mgf(-0.3), np.exp(-0.3 * sample))
    for x in (0, 0.5, 1.5, 2, 3):
        assert agrees(law.cdf(x), sample <= x) and agrees(law.sf(x), sample > x)
        assert agrees(law.pmf(x), sample == x)
        assert agrees(law.limited_mean(x), np.minimum(sample, x))
        assert law.limited_mean(x) + law.stop_loss(x) == approx(law.mean(), rel=1e-9)
    levels = np.array([0.05, 0.41, 0.93])
    quantiles = law.ppf(levels)
    assert (law.cdf(quantiles) >= levels - 1e-9).all() and (law.cdf(quantiles - 1e-6) < levels).all()


@pytest.mark.parametrize("law", [stats.lomax(0.7), stats.fisk(3), stats.beta(0.5, 0.5), stats.gamma(2.5)])
def test_limited_mean_is_the_area_under_the_survival_function(law):
    x = [1e-7, 0.3, 0.999, 40]
    areas = [integrate.quad(law.sf, 0, min(end, law.support()[1]), epsabs=0)[0] for end in x]
    assert as_law(law).limited_mean(x) == approx(areas, rel=1e-7)


@pytest.mark.parametrize(
    "law",
    [stats.lomax(1.5), stats.invweibull(1.5), stats.fisk(2), stats.genpareto(0.7), stats.zipf(2.5)],
)
def test_infinite_moments_are_reported_as_such(law):
    ours = as_law(law)
    assert ours.mean() == approx(law.mean(), rel=1e-8)
    assert ours.var() == ours.moment(3) == ours.mgf(1e-9) == math.inf
    assert Payment(law, limit=10).var() < 25


def test_laws_that_users_define():
    class ByDensity(stats.rv_continuous):
        def _pdf(self, x):
            return x * np.exp(-x)

    assert Payment(ByDensity(a=0), deductible=1).mean() == approx(3 / math.e)
    histogram = stats.rv_histogram(np.histogram(stats.expon.rvs(size=500, random_state=1), 20))
    assert as_law(histogram).mean() == approx(histogram.mean(), rel=1e-12)


def test_mgf_is_finite_exactly_on_its_domain():
    assert as_law(stats.chi2(3)).mgf([0.49, 0.5]) == approx([0.02**-1.5, math.inf])
    assert as_law(stats.halfnorm()).mgf(5) == approx(2 * math.exp(12.5) * special.ndtr(5))
    assert as_law(stats.geom(0.5)).mgf([0.6, 0.7]) == approx([1 / (2 * math.exp(-0.6) - 1), math.inf])
    assert as_law(stats.lognorm(0.1)).mgf(1e-6) == as_law(stats.gengamma(2, 0.9)).mgf(1e-6) == math.inf
    assert Payment(stats.expon(), deductible=2, per_payment=True).mgf([0.9, 1]) == approx([10, math.inf])


amounts = st.sampled_from([0, 0.3, 1, 1.8, 2.5, 6])


@given(amounts, amounts, amounts, amounts, st.sampled_from([0, 0.5, 1]), st.booleans())
def test_payment_follows_its_terms_loss_by_loss(deductible, franchise, minimum, room, share, per_payment):
    losses = np.array([0, 0.25, 1.5, 2, 5, 9])
    terms = {"deductible": deductible, "franchise": franchise, "minimum": minimum, "limit": minimum + room}
    law = Payment(Discrete(losses), share=share, inflation=0.2, per_payment=per_payment, **terms)
    grown = (1.2 * losses).round(9)
    passes = grown > max(deductible, franchise)
    paid = np.clip(share * (grown - deductible) * passes, minimum, minimum + room).round(9)
    paid = paid[passes] if per_payment else paid
    assert (law.mean(), law.var()) == approx((paid.mean(), paid.var()), abs=1e-9)
    assert law.support() == approx((paid.min(), paid.max()))
    assert law.cdf(paid) == approx([(paid <= x).mean() for x in paid])
    assert law.pmf(paid) == approx([(paid == x).mean() for x in paid])
    assert law.ppf(0.55) == approx(np.quantile(paid, 0.55, method="inverted_cdf"))


def test_payments_in_closed_form():
    loss = stats.lomax(2, scale=2000)
    assert Payment(loss, deductible=3000).mean() == approx(800)
    assert Payment(loss, deductible=3000, inflation=0.05).mean() == approx(2100**2 / 5100)
    assert Payment(stats.expon(), deductible=40, per_payment=True).var() == approx(1)
    assert Payment(stats.uniform(0, 10), minimum=4).mean() == approx(5.8)
    assert Payment(stats.lomax(0.5), deductible=3, limit=5).mean() == approx(2)


@pytest.mark.parametrize(("shape", "scale"), [(0.5, 2), (30, 20)])
def test_gamma_mixing_gives_negative_binomial_counts(shape, scale):
    counts, known = MixedPoisson(stats.gamma(shape, scale=scale)), stats.nbinom(shape, 1 / (1 + scale))
    k = known.ppf([0.001, 0.6, 0.9, 0.99999])
    assert counts.pmf(k) == approx(known.pmf(k), rel=1e-7)
    assert (counts.mean(), counts.var(), counts.skewness()) == approx(known.stats("mvs"))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: as_law("expon"), "must be a distribution"),
        (lambda: as_law([1, 2]), "Discrete"),
        (lambda: as_law(stats.gamma), "give its parameters"),
        (lambda: as_law(stats.gamma(-1)), "does not allow"),
        (lambda: as_law(stats.expon(scale=[1, 2])), "arrays"),
        (lambda: as_law({1: 0.5, 2: 0.4}), "add up to 1, got 0.9"),
        (lambda: Discrete([]), "at least one"),
        (lambda: Mixture([1, 2], [1]), "2 components but 1 weights"),
        (lambda: MixedPoisson(stats.norm()), "must not be negative"),
        (lambda: Payment(TABLE, share=80), "share must be at most 1"),
        (lambda: Payment(TABLE, inflation=5), "fractions"),
        (lambda: Payment(TABLE, deductible=4, per_payment=True), "no loss exceeds 4"),
        (lambda: Discrete(TABLE).ppf(95), "at most 1"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises((TypeError, ValueError), match=message):
        make()


@pytest.mark.parametrize("frozen", [stats.lognorm(1.5, scale=3), stats.gamma(0.7, scale=40), stats.gamma(2, loc=1)])
@pytest.mark.parametrize("limit", [2.5, 300])
def test_the_mean_square_of_a_limited_claim(frozen, limit):
    expected = frozen.expect(lambda x: x * x, ub=limit) + limit**2 * frozen.sf(limit)
    assert as_law(frozen).internal.limited_square(limit) == pytest.approx(expected, rel=1e-7)
