import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import actuarial_lab as al

FLIP = [[-3, 3], [3, -3]]
THREE = [[-1, 0.3, 0.7], [0.5, -1, 0.5], [0.6, 0.4, -1]]
ERLANG = stats.gamma(2, scale=0.5)


def three_states(loading):
    return al.ModulatedRisk(ERLANG, generator=THREE, intensities=[1, 2, 5], loading=loading)


def two_chains(loading):
    premiums = al.Stream(stats.expon(), generator=THREE, intensities=[15, 5, 9])
    claims = stats.gamma(2, scale=premiums.mean_rate() / (1 + loading) / 4)
    return al.ModulatedRisk(claims, generator=FLIP, intensities=[1, 3], premiums=premiums)


def relative_error(model, capital, formula):
    return model.approximation().ruin_probability(capital, formula) / model.ruin_probability(capital) - 1


@pytest.mark.parametrize("build", [three_states, two_chains])
def test_the_leading_error_is_proportional_to_the_loading(build):
    coarse, fine = (relative_error(build(loading), 4 / loading, "leading") for loading in (1e-3, 1e-4))
    assert_allclose(coarse, 10 * fine, rtol=0.03)


@pytest.mark.parametrize("formula", ["refined", "rescaled"])
def test_the_second_term_leaves_only_a_constant_from_the_boundary(formula):
    loading = 1e-4
    errors = relative_error(three_states(loading), np.array([1, 2, 4]) / loading, formula) / loading
    assert np.ptp(errors) < 1e-3
    if formula == "refined":
        assert_allclose(errors, 0.23, atol=0.005)


def test_the_rescaled_formula_is_exact_for_classical_exponential_claims():
    model = al.ModulatedRisk(stats.expon(scale=3), loading=0.4)
    assert_allclose(relative_error(model, [0, 5, 50], "rescaled"), 0, atol=1e-12)


def test_the_leading_formula_for_random_premiums():
    a, b, loading = 2, 5, 0.25
    intensity = (1 + loading) * b / a
    model = al.ModulatedRisk(stats.expon(scale=b), premiums=al.Stream(stats.expon(scale=a), intensities=intensity))
    decay = loading * b / (intensity * a**2 + b**2)
    expected = math.exp(-decay * 30) / (intensity + 1 - intensity / (1 + decay * a))
    assert model.approximation().ruin_probability(30) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("build", [three_states, two_chains])
def test_the_approximate_time_to_ruin_is_right_in_the_limit(build):
    def errors(loading):
        model = build(loading)
        exact, rough = model.ruin_time(5 / loading), model.approximation().ruin_time(5 / loading)
        times = exact.mean()[0] * np.array([0.2, 1, 3])
        ratios = rough.mean() / exact.mean(), rough.var() / exact.var(), rough.pdf(times) / exact.pdf(times)
        return np.array([np.abs(ratio - 1).max() for ratio in ratios])

    assert_allclose(errors(5e-3), 10 * errors(5e-4), rtol=0.15)


def test_without_capital_the_mean_time_is_right_from_a_stationary_start():
    model = three_states(1e-4)
    exact = model.ruin_time(0).mean() @ model.stationary
    assert_allclose(model.approximation().ruin_time(0).mean(), exact, rtol=1e-3)


@pytest.mark.parametrize("t", [0.05, 1, 6])
def test_the_approximate_density_without_capital_is_the_corrected_integral(t):
    loading, intensity, beta = 0.2, 5, (55 / 6) / 25

    def integrand(x):
        exponent = (intensity * beta * x + loading * (t - x)) ** 2 / (4 * beta * (t - x)) + intensity * x
        return x / (t - x) ** 1.5 * math.exp(-exponent)

    factor = intensity**2 * (1 + loading) * math.sqrt(beta / math.pi) / 2
    model = al.ModulatedRisk(stats.expon(), FLIP, [10, 0], loading=loading)
    assert_allclose(model.approximation().ruin_time(0).pdf(t), factor * integrate.quad(integrand, 0, t)[0], rtol=1e-6)


@pytest.mark.parametrize(
    ("model", "terms", "tolerance"),
    [
        (al.ModulatedRisk(stats.expon(), FLIP, [10, 0], loading=0.1), 10, 1e-10),
        (three_states(0.2), 80, 1e-5),
        (two_chains(0.5), 200, 1e-8),
    ],
)
def test_the_series_converges_to_the_exact_answer(model, terms, tolerance):
    capitals = np.linspace(0, 50, 26)
    assert_allclose(model.series(capitals, terms), model.ruin_probability(capitals), rtol=0, atol=tolerance)


def test_the_series_takes_other_laws():
    claims, capitals = stats.lognorm(0.6), np.linspace(0, 30, 16)
    expected = al.CramerLundberg(claims, loading=0.5).ruin_probability(capitals)
    assert_allclose(al.ModulatedRisk(claims, loading=0.5).series(capitals, 200)[:, 0], expected, atol=1e-6)


def test_the_corner_that_constant_claims_make_slows_the_series():
    capitals = np.linspace(0, 30, 121)
    expected = al.CramerLundberg({1: 1}, loading=0.5).ruin_probability(capitals)
    model = al.ModulatedRisk({1: 1}, loading=0.5)
    errors = [np.abs(model.series(capitals, terms)[:, 0] - expected).max() for terms in (12, 50, 200)]
    assert errors[0] > 1.5 * errors[1] > 1.5**2 * errors[2] and errors[2] < 4e-3


def test_missing_moments_are_refused():
    with pytest.raises(ValueError, match="finite variance"):
        al.ModulatedRisk(stats.lomax(1.5), loading=0.1).approximation()
    with pytest.raises(ValueError, match="third moment"):
        al.ModulatedRisk(stats.lomax(2.5), loading=0.1).approximation().ruin_probability(1, "refined")
