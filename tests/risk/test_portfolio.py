import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from actuarial_lab import Discrete, Mixture, Portfolio


def convolved(sums, probabilities, size):
    """The law of the total on 0 .. size - 1, adding one policy at a time."""
    masses = np.append(1.0, np.zeros(size - 1))
    for amount, q in zip(sums, probabilities, strict=True):
        masses = (1 - q) * masses + q * np.append(np.zeros(amount), masses)[:size]
    return masses


@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.sampled_from([0, 0.001, 0.1, 0.45, 0.5, 0.9, 1])),
        min_size=1,
        max_size=40,
    )
)
def test_fixed_sums_match_direct_convolution(rows):
    sums, q = np.transpose(rows)
    exact, units = convolved(sums.astype(int), q, 400), np.arange(400)
    groups = [(1, Discrete([0, 250 * amount], [1 - chance, chance])) for amount, chance in rows]
    for portfolio in Portfolio.from_policies(250 * sums, q), Portfolio(groups):
        assert portfolio.pmf(250 * units) == approx(exact, abs=1e-12)
        assert portfolio.cdf(250 * units) == approx(exact.cumsum(), abs=1e-12)
        assert portfolio.moment(3) == approx((250 * units) ** 3 @ exact)


def test_twenty_thousand_policies():
    portfolio, k = Portfolio([(20_000, {0: 0.99, 100_000: 0.01})]), np.arange(120, 300)
    assert portfolio.sf(100_000 * k) == approx(stats.binom(20_000, 0.01).sf(k), abs=1e-13)
    assert portfolio.ppf(0.95) == 100_000 * stats.binom(20_000, 0.01).ppf(0.95)


def test_thousands_of_distinct_policies():
    rng = np.random.default_rng(1)
    sums, q = rng.integers(1, 200, 3000), rng.uniform(0, 0.02, 3000)
    exact = convolved(sums, q, 7000).cumsum()
    assert Portfolio.from_policies(sums, q).cdf(np.arange(7000)) == approx(exact, abs=1e-11)


def test_thousands_of_sums_with_no_common_unit():
    rng = np.random.default_rng(2)
    sums, q = rng.uniform(1, 50, 5000), rng.uniform(0, 0.02, 5000)
    down, ours, up = (
        Portfolio.from_policies(values, q).ppf([0.05, 0.5, 0.995])
        for values in (np.floor(sums * 50) / 50, sums, np.ceil(sums * 50) / 50)
    )
    assert ours == approx((down + up) / 2, rel=1e-4)


def test_a_few_sums_with_no_common_unit():
    sums, q = np.sqrt([2, 3, 5, 7, 11, 13]), np.linspace(0.1, 0.6, 6)
    claimed = np.array(list(itertools.product([0, 1], repeat=6)))
    known = Discrete(claimed @ sums, np.where(claimed, q, 1 - q).prod(axis=1))
    assert Portfolio.from_policies(sums, q).cdf(claimed @ sums) == approx(known.cdf(claimed @ sums), abs=1e-11)


def test_continuous_claims():
    first, second = stats.uniform(0, 1), stats.uniform(0, 2)
    portfolio = Portfolio([(1, Mixture([0, first], [0.8, 0.2])), (1, Mixture([0, second], [0.9, 0.1]))])
    x, both = np.array([0, 0.4, 1, 2, 2.7, 3]), stats.trapezoid(1 / 3, 2 / 3, scale=3)
    assert portfolio.sf(x) == approx(0.18 * first.sf(x) + 0.08 * second.sf(x) + 0.02 * both.sf(x), rel=1e-4)
    x = np.array([0.1, 1, 8])
    three = Portfolio([(1, stats.expon(scale=1 / rate)) for rate in (1, 2, 3)])
    assert three.cdf(x) == approx((1 - np.exp(-x)) ** 3, rel=1e-4)


def test_a_certain_large_claim_shifts_the_total():
    x = np.array([900, 1000, 1100])
    portfolio = Portfolio([(1, {5000: 1}), (1000, stats.expon()), (0, stats.lomax(0.5))])
    assert portfolio.sf(5000 + x) == approx(stats.gamma(1000).sf(x), rel=1e-4)
    assert portfolio.mean() == 6000


@pytest.mark.parametrize(("rule", "ratio"), [("equal", 1), ("mean", 8), ("variance", 2.56 / 0.09), ("std", 1.6 / 0.3)])
def test_sharing_the_loading(rule, ratio):
    premiums = Portfolio.from_policies([1, 4], [0.1, 0.2], [300, 100]).premiums(150, rule)
    assert premiums @ [300, 100] == approx(150)
    assert (premiums[1] - 0.8) / (premiums[0] - 0.1) == approx(ratio)


@pytest.mark.parametrize(
    "portfolio",
    [
        Portfolio.from_policies([1, 2, 3, 5, 10], 0.02, [8000, 3500, 2500, 1500, 500]),
        Portfolio([(10_000, {0: 0.9, 0.3: 0.09, 4.3: 0.01})]),
        Portfolio([(7000, Mixture([0, stats.expon()], [0.9, 0.1]))]),
    ],
)
def test_best_retention_beats_all_others(portfolio):
    def ruin(retention):
        kept = portfolio.retained(retention)
        return kept.approximation("normal").sf(825 - 1.25 * (portfolio.mean() - kept.mean()))

    best = portfolio.best_retention(825, 0.25)
    assert ruin(best) <= min(map(ruin, [*np.linspace(0.1, 10, 25), best * 0.999, best * 1.001]))


def test_best_retention_at_the_extremes():
    portfolio = Portfolio.from_policies([1, 10], 0.01, [1000, 100])
    assert portfolio.best_retention(21, reinsurer_loading=5) == 10
    assert portfolio.best_retention(30, reinsurer_loading=0.2) == 0
    assert portfolio.retained(math.inf).var() == portfolio.var()


@pytest.mark.parametrize(
    "portfolio",
    [
        Portfolio.from_policies([1, 7], [0.1, 0.3], [50, 9]),
        Portfolio([(30, {0: 0.9, 2: 0.1}), (5, stats.expon())]),
    ],
)
def test_simulation_and_mgf(portfolio):
    sample, x = portfolio.rvs(40_000, random_state=1), portfolio.ppf(0.8)
    assert (sample > x).mean() == approx(portfolio.sf(x), abs=0.008)
    assert np.exp(0.02 * sample).mean() == approx(portfolio.mgf(0.02), rel=0.005)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Portfolio([]), "from 1 to"),
        (lambda: Portfolio({0: 0.9, 1: 0.1}), "list of pairs"),
        (lambda: Portfolio([(2.5, {1: 1})]), "whole number"),
        (lambda: Portfolio([(2, 0.1)]), "group 1 must be a distribution"),
        (lambda: Portfolio.from_policies([1, 2], [0.1, 0.2, 0.3]), "one length"),
        (lambda: Portfolio.from_policies([1, 2], 5), "at most 1"),
        (lambda: Portfolio.from_policies(np.arange(1, 2000), 0.5).ppf(0.9), "limit is 1,000"),
        (lambda: Portfolio.from_policies(1, 0.5, 10).premiums(6, "sd"), "share_by"),
        (lambda: Portfolio.from_policies(1, 0.5, 10).best_retention(4, 0.1), "must exceed the mean"),
    ],
)
def test_refusals_name_the_cause(ask, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ask()
