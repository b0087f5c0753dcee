import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

from actuarial_lab import Compound, Discrete, MixedPoisson, Mixture, Payment

LEVELS = np.array([0.001, 0.1, 0.5, 0.9, 0.995, 0.99999])


def gamma_sums(counts, shape, x):
    """Tail and stop-loss premium for gamma claims, by conditioning on their number."""
    n = np.arange(max(counts.ppf(1e-15), 1), counts.isf(1e-15) + 2)[:, None]
    tail = special.gammaincc(n * shape, x)
    excess = n * shape * special.gammaincc(n * shape + 1, x) - x * tail
    return (counts.pmf(n) * tail).sum(axis=0), (counts.pmf(n) * excess).sum(axis=0)


def panjer(mean, masses, size):
    total = np.zeros(size)
    total[0] = math.exp(mean * (masses[0] - 1))
    for s in range(1, size):
        k = np.arange(1, min(s + 1, len(masses)))
        total[s] = mean / s * (k * masses[k]) @ total[s - k]
    return total


@pytest.mark.parametrize("shape", [0.4, 1, 7])
@pytest.mark.parametrize(
    "counts",
    [
        *(stats.poisson(mean) for mean in (0.01, 1, 9, 40, 1000, 100_000)),
        stats.nbinom(0.5, 0.01),
        stats.binom(3, 0.9),
        stats.binom(5000, 0.5),
        stats.geom(0.2),
        stats.logser(0.8),
        stats.randint(50, 60),
    ],
    ids=lambda counts: f"{counts.dist.name}{counts.args}",
)
def test_gamma_claims_match_the_series(counts, shape):
    total = Compound(counts, stats.gamma(shape))
    levels = counts.pmf(0) + counts.sf(0) * LEVELS
    x = total.ppf(levels)
    tail, excess = gamma_sums(counts, shape, x)
    assert total.sf(x) == approx(tail, rel=1e-4, abs=1e-10)
    assert total.cdf(x) == approx(1 - tail, rel=1e-4, abs=1e-10)
    assert total.stop_loss(x) == approx(excess, rel=1e-4, abs=2e-9 * max(total.mean(), 1))
    assert (gamma_sums(counts, shape, x * (1 + 1e-4))[0] < 1 - levels).all()
    assert (gamma_sums(counts, shape, x * (1 - 1e-4))[0] > 1 - levels).all()
    assert total.cdf(0) == approx(counts.pmf(0), rel=1e-12, abs=1e-40)


@pytest.mark.parametrize(
    ("mean", "retention", "expected"),
    [(100, 200, (246.96629709, 1.6681513642)), (10_000, 17_000, (17199.086871, 3.377700783))],
)
def test_lognormal_reference_values(mean, retention, expected):
    total = Compound(stats.poisson(mean), stats.lognorm(1))
    assert (total.ppf(0.995), total.stop_loss(retention)) == approx(expected, rel=2e-5)


@given(
    st.floats(-2, 5),
    st.sampled_from([stats.lognorm(1), stats.lomax(2.5), stats.uniform(0, 9), {1: 0.8, 4: 0.2}]),
)
def test_round_off_never_breaks_the_distribution(power, claims):
    total = Compound(stats.poisson(10**power), claims)
    x = total.mean() + total.std() * np.linspace(-12, 30, 85)
    cdf = total.cdf(x)
    assert cdf[0] >= 0 and (np.diff(cdf) >= 0).all() and cdf[-1] <= 1
    # Cantelli's inequality.
    assert cdf[0] <= 1 / 145 and cdf[-1] >= 900 / 901


@given(st.floats(0.01, 60), st.lists(st.integers(1, 9), min_size=2, max_size=6), st.sampled_from([0.1, 1, 2500]))
def test_lattice_claims_match_panjer(mean, weights, unit):
    masses = np.array(weights) / sum(weights)
    total = Compound(stats.poisson(mean), Discrete(unit * np.arange(masses.size), masses))
    exact, units = panjer(mean, masses, 500), np.arange(500)
    assert total.pmf(unit * units) == approx(exact, abs=1e-12)
    assert total.cdf(unit * (units + 0.5)) == approx(exact.cumsum(), abs=1e-12)
    assert total.ppf(0.99) == approx(unit * np.searchsorted(exact.cumsum(), 0.99), rel=1e-14)
    assert total.stop_loss(2.5 * unit) == approx(unit * np.maximum(units - 2.5, 0) @ exact, abs=1e-11 * unit)
    assert total.skewness() == approx((units - units @ exact) ** 3 @ exact / (total.std() / unit) ** 3)


def test_no_underflow_when_a_year_without_claims_is_impossibly_rare():
    total, k = Compound(stats.poisson(200_000), {0: 0.5, 3: 0.5}), np.arange(98_500, 101_500, 100)
    assert total.cdf(3 * k) == approx(stats.poisson(100_000).cdf(k), abs=1e-11)


def test_heavy_tailed_lattice_claims():
    masses = stats.zipf(2.2).pmf(np.arange(300))
    total = Compound(stats.poisson(4), stats.zipf(2.2))
    assert total.cdf(np.arange(300)) == approx(panjer(4, masses, 300).cumsum(), abs=1e-10)


@pytest.mark.parametrize("mean", [0.1, 5, 2000])
def test_claims_with_an_infinite_mean(mean):
    """A sum of n Lévy claims is n**2 times one."""
    counts, x = stats.poisson(mean), (1 + mean**2) * np.array([0.1, 1, 30, 1e4, 1e8])
    n = np.arange(1, counts.isf(1e-15) + 2)[:, None]
    total = Compound(counts, stats.levy())
    assert total.sf(x) == approx((counts.pmf(n) * stats.levy.sf(x / n**2)).sum(axis=0), rel=1e-4)
    assert total.mean() == total.var() == total.stop_loss(10) == math.inf
    with pytest.raises(ValueError, match="finite variance"):
        total.approximation("normal")


def test_one_heavy_claim_keeps_its_tail():
    total, x = Compound(stats.bernoulli(0.3), stats.lomax(1.5)), np.geomspace(1e-4, 1e4, 17)
    assert total.sf(x) == approx(0.3 * (1 + x) ** -1.5, rel=1e-4)
    assert total.stop_loss(x) == approx(0.6 * (1 + x) ** -0.5, rel=1e-4)


def test_far_beyond_a_light_tail():
    total = Compound(stats.poisson(9), stats.expon())
    assert total.sf([1e3, 1e300, math.inf]) == approx(0, abs=1e-10)
    assert total.stop_loss([1e3, 1e15, 1e300]) == approx(0, abs=1e-8)


def test_corners_of_the_density():
    x = np.array([0.01, 0.5, 1, 1.5, 2, 2.9])
    assert Compound({1: 0.5, 3: 0.5}, stats.uniform()).sf(x) == approx(
        (stats.uniform.sf(x) + stats.irwinhall(3).sf(x)) / 2, rel=1e-4
    )


def test_claims_of_nearly_one_size_give_steps():
    total = Compound(stats.poisson(400), stats.uniform(1000, 0.1))
    k = np.array([380, 400, 430])
    assert total.cdf(1000 * k + 200) == approx(stats.poisson(400).cdf(k), rel=1e-4)


@pytest.mark.parametrize("other", [2, math.pi])
def test_atoms_beside_a_density(other):
    """Poisson claims split into independent streams, one for each component."""
    total = Compound(stats.poisson(3), Mixture([0, 1, other, stats.expon()], [0.25] * 4))
    stream, n = stats.poisson(0.75), np.arange(25)
    fixed, chances = np.add.outer(n, other * n).ravel(), np.outer(stream.pmf(n), stream.pmf(n)).ravel()
    for x in (0, 0.999, 1, other, 1 + other, 7.3):
        rest = 1 - gamma_sums(stream, 1, np.maximum(x - fixed, 0))[0]
        assert total.cdf(x) == approx(chances @ (rest * (fixed <= x + 1e-12)), rel=1e-4)
    assert total.pmf(1) == approx(0.75 * math.exp(-2.25))
    assert total.ppf(total.cdf(1) - 0.01) == 1


def test_values_with_no_common_unit():
    total, n = Compound(stats.poisson(6), {1: 0.5, math.pi: 0.5}), np.arange(40)
    chances = stats.poisson(3).pmf(n)
    known = Discrete(np.add.outer(n, math.pi * n).ravel(), np.outer(chances, chances).ravel())
    x = [1, math.pi, 3 + 2 * math.pi, 20]
    assert total.cdf(x) == approx(known.cdf(x), abs=1e-10)
    assert total.ppf(LEVELS) == approx(known.ppf(LEVELS))


@pytest.mark.parametrize(("observations", "mean"), [(20, 3), (2000, 0.5), (2000, 200)])
def test_empirical_claims_lie_between_their_roundings(observations, mean):
    sample = stats.lognorm(1).rvs(observations, random_state=3)
    total, down, up = (
        Compound(stats.poisson(mean), Discrete(values))
        for values in (sample, np.floor(sample * 200) / 200, np.ceil(sample * 200) / 200)
    )
    x = np.append(total.ppf([0.7, 0.995]), sample[:2])
    assert (up.cdf(x) - 1e-10 <= total.cdf(x)).all() and (total.cdf(x) <= down.cdf(x) + 1e-10).all()
    assert (down.stop_loss(x) < total.stop_loss(x)).all() and (total.stop_loss(x) < up.stop_loss(x)).all()


def test_a_deductible_thins_the_claims():
    total = Compound(stats.poisson(10_000), Payment(stats.expon(), deductible=math.log(5000)))
    x = np.array([0, 0.1, 2, 12])
    assert total.sf(x) == approx(gamma_sums(stats.poisson(2), 1, x)[0], rel=1e-4)


@pytest.mark.parametrize("mixing", [stats.gamma(2, scale=2), stats.chi2(4)])
def test_mixed_poisson_counts(mixing):
    x = np.array([0, 1, 5, 30])
    total = Compound(MixedPoisson(mixing), stats.expon())
    assert total.sf(x) == approx(gamma_sums(stats.nbinom(2, 1 / 3), 1, x)[0], rel=1e-4)


def test_a_total_is_again_a_law():
    """Geometric counts of exponential claims give an exponential total, here with mean 4."""
    total = Compound(stats.geom(0.25), stats.expon())
    for terms in ({"deductible": 6}, {"limit": 6}, {"deductible": 2, "limit": 5, "share": 0.5}):
        ours, known = Payment(total, **terms), Payment(stats.expon(scale=4), **terms)
        assert (ours.mean(), ours.var(), ours.mgf(0.1), ours.ppf(0.9)) == approx(
            (known.mean(), known.var(), known.mgf(0.1), known.ppf(0.9)), rel=1e-4
        )
    assert total.mgf([0.2, 0.26]) == approx([5, math.inf])
    assert Compound(stats.poisson(2), total).sf(12) == approx(gamma_sums(stats.poisson(2), 1, 3)[0][0], rel=1e-4)


def test_nothing_to_pay():
    for total in Compound(stats.poisson(0), stats.lomax(0.5)), Compound(stats.poisson(3), {0: 1}):
        assert (total.mean(), total.var(), total.cdf(0), total.ppf(0.9), total.stop_loss(0)) == (
            0,
            0,
            1,
            0,
            0,
        )


def test_approximations_match_moments():
    total = Compound(stats.poisson(9), stats.expon(scale=5000))
    moments = 45_000, 9 * 2 * 5000**2, 9 * 6 / 18**1.5
    assert total.approximation("translated gamma").stats("mvs") == approx(moments)
    assert total.approximation("gamma").stats("mv") == approx(moments[:2])
    assert total.approximation("normal").stats("mvs") == approx((*moments[:2], 0))


def test_answers_do_not_depend_on_earlier_questions():
    used, fresh = (Compound(stats.poisson(2), stats.lognorm(1)) for _ in range(2))
    used.sf(np.geomspace(1e-3, 1e3, 9))
    assert used.sf(5) == fresh.sf(5)


def test_simulation_agrees_and_ignores_the_executor():
    total = Compound(stats.poisson(9), Payment(stats.lognorm(1), limit=4))
    sample = total.rvs(60_000, random_state=1)
    assert (sample > total.ppf(0.9)).mean() == approx(0.1, abs=0.005)
    with ThreadPoolExecutor(1) as executor:
        assert (total.rvs(60_000, 1, executor) == sample).all()


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Compound(stats.expon(), stats.poisson(3)), "counts must take the values"),
        (lambda: Compound({0.5: 1}, stats.expon()), "counts must take the values"),
        (lambda: Compound(9, stats.expon()), "counts must be a distribution"),
        (lambda: Compound(stats.poisson(3), stats.norm()), "must not be negative"),
        (lambda: Compound(stats.poisson(1e12), stats.expon()).sf(1e12), "limit is 10,000,000"),
        (lambda: Compound(stats.poisson(1e6), stats.expon()).rvs(10**6), "limit is 1e"),
        (lambda: Compound(stats.poisson(3), stats.expon()).ppf(1 - 1e-12), "limited to probabilities"),
        (lambda: Compound(stats.poisson(3), stats.expon()).approximation("Normal"), "kind must be"),
        (lambda: Compound({1: 1}, stats.uniform()).sf(1 - 1e-8), "cannot find"),
    ],
)
def test_refusals_name_the_cause(ask, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ask()


def test_stop_loss_cover_of_a_lattice_total_is_exact():
    cover = Payment(Compound(stats.poisson(1), {10: 0.3, 20: 0.3, 50: 0.4}), deductible=30)
    masses = panjer(1, np.array([0, 0.3, 0.3, 0, 0, 0.4]), 150)
    paid = np.maximum(10 * np.arange(150) - 30, 0)
    assert (cover.mean(), cover.moment(2)) == approx((paid @ masses, paid**2 @ masses), rel=1e-10)


def test_the_largest_mean_count():
    total = Compound(stats.poisson(1e7), stats.expon())
    assert total.sf(total.approximation("translated gamma").isf(0.005)) == approx(0.005, rel=1e-4)
