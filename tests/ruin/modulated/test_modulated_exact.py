import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

import actuarial_lab as al

FLIP = [[-3, 3], [3, -3]]
THREE = [[-1, 0.3, 0.7], [0.5, -1, 0.5], [0.6, 0.4, -1]]


def erlang(mean, shape=2):
    return stats.gamma(shape, scale=mean / shape)


def on_off(loading):
    return al.ModulatedRisk(stats.expon(), generator=FLIP, intensities=[10, 0], loading=loading)


def three_states(loading=0.2):
    return al.ModulatedRisk(erlang(1), generator=THREE, intensities=[1, 2, 5], loading=loading)


def two_chains():
    switching = np.array([[-0.1, 0.1], [0.4, -0.4]])
    premiums = al.Stream(erlang(1), generator=switching, intensities=[10, 5])
    return al.ModulatedRisk(erlang(5), generator=2 * switching, intensities=[1, 2], premiums=premiums)


@pytest.mark.parametrize(
    ("model", "capital", "expected", "tolerance"),
    [
        (on_off(0.1), 10, [0.5723539894, 0.5237601995], 1e-10),
        (three_states(), 10, [0.2100474710, 0.2185286753, 0.2867484432], 1e-10),
        (
            al.ModulatedRisk(stats.expon(), generator=FLIP, intensities=[10, 2], premium_rate=6.6),
            10,
            [0.4994574188, 0.4563120506],
            1e-10,
        ),
        (
            al.ModulatedRisk(erlang(50 / 1.1), premiums=al.Stream(erlang(5), intensities=10)),
            100,
            [0.7249115364],
            1e-10,
        ),
        (two_chains(), 20, [0.16101227, 0.23878858, 0.26740882, 0.36559097], 1e-8),
    ],
)
def test_reference_ruin_probabilities(model, capital, expected, tolerance):
    assert_allclose(model.ruin_probability(capital), expected, rtol=0, atol=tolerance)


def test_reference_ruin_within_a_horizon():
    assert_allclose(on_off(0.1).ruin_probability(10, horizon=20), [0.42873, 0.36806], rtol=0, atol=5e-6)


def test_reference_moments_of_the_time_to_ruin():
    time = on_off(0.4).ruin_time(10)
    assert_allclose(time.mean(), [4.405834, 5.303921], rtol=0, atol=5e-7)
    assert_allclose(time.var(), [25.51748, 30.17303], rtol=0, atol=5e-6)


@pytest.mark.parametrize("loading", [1e-6, 1e-3, 0.2, 30])
@pytest.mark.parametrize("mean", [1e-3, 1, 1e7])
def test_one_state_is_the_classical_model_in_any_currency(loading, mean):
    model = al.ModulatedRisk(stats.expon(scale=mean), intensities=7, loading=loading)
    capitals = np.array([0, 1, 50]) / loading * min(1 + loading, 10)
    expected = np.exp(-loading * capitals / (1 + loading)) / (1 + loading)
    assert_allclose(model.ruin_probability(capitals * mean)[:, 0], expected, rtol=1e-7)
    waits = (1 + capitals / (1 + loading)) / (7 * loading)
    assert_allclose(model.ruin_time(capitals * mean).mean()[:, 0], waits, rtol=1e-7)


@pytest.mark.parametrize("loading", [1e-5, 0.3, 5])
def test_from_a_stationary_start_without_capital_only_the_loading_matters(loading):
    model = three_states(loading)
    assert model.ruin_probability(0) @ model.stationary == pytest.approx(1 / (1 + loading), abs=1e-12)


def test_exponential_premiums_and_claims_have_a_closed_form():
    a, b, loading, capitals = 2, 5, 0.25, np.array([0, 10, 400])
    premiums = al.Stream(stats.expon(scale=a), intensities=(1 + loading) * b / a)
    scale = a + b * (1 + loading)
    found = al.ModulatedRisk(stats.expon(scale=b), premiums=premiums).ruin_probability(capitals)
    assert_allclose(found[:, 0], (a + b) / scale * np.exp(-loading * capitals / scale), rtol=1e-11)


@pytest.mark.parametrize("loading", [0.005, 0.5])
def test_density_without_capital_is_the_bessel_formula(loading):
    times, root = np.geomspace(1e-6, 1e4, 41), math.sqrt(1 + loading)
    expected = root / times * special.ive(1, 6 * root * times) * np.exp(3 * (2 * root - 2 - loading) * times)
    time = al.ModulatedRisk(stats.expon(), intensities=3, loading=loading).ruin_time(0)
    assert (np.abs(time.pdf(times)[:, 0] - expected) < 1e-7 * np.minimum(1 / times, 30)).all()
    assert time.pdf(0) == pytest.approx(3 * (1 + loading), rel=1e-6)


@pytest.mark.parametrize(("model", "capital"), [(three_states(0.5), 3), (two_chains(), 20), (on_off(1), 900)])
def test_the_density_has_the_mass_mean_and_variance(model, capital):
    time = model.ruin_time(capital)
    roots = np.linspace(0, math.sqrt((time.mean() + 40 * np.sqrt(time.var())).max()), 3001)
    times = roots[:, None] ** 2
    mass, first, second = (
        integrate.simpson(2 * roots[:, None] * time.pdf(roots**2) * times**k, x=roots, axis=0) for k in range(3)
    )
    assert_allclose(mass, 1, rtol=1e-6)
    assert_allclose(first, time.mean(), rtol=1e-5)
    assert_allclose(second - first**2, time.var(), rtol=1e-3)


def test_horizons_rise_from_zero_to_ruin_ever():
    model = three_states()
    horizons = np.array([0, 1e-9, 0.1, 10, 1e3, 1e9, math.inf])
    found = model.ruin_probability([[0], [10]], horizons)
    assert found.shape == (2, 7, 3)
    assert (found[:, 0] == 0).all() and (np.diff(found, axis=1) > -1e-7).all()
    assert_allclose(found[:, -2], found[:, -1], atol=1e-7)
    assert_allclose(found[1, 3], model.ruin_probability(10, 10), atol=1e-7)


def test_extreme_and_empty_capitals():
    model = three_states()
    assert (model.ruin_probability([1e5, 1e300], [[5], [math.inf]]) == 0).all()
    assert model.ruin_probability([], 5).shape == (0, 3)


def test_redundant_phases_change_nothing():
    padded = al.Mixture([erlang(1, 3), erlang(1, 3), stats.chi2(6, scale=1 / 6)], [0.2, 0.3, 0.5])
    long, short = (al.ModulatedRisk(law, THREE, [1, 2, 5], loading=0.2) for law in (padded, erlang(1, 3)))
    horizons = [[0.5], [30], [math.inf]]
    assert_allclose(long.ruin_probability([0, 7], horizons), short.ruin_probability([0, 7], horizons), atol=1e-7)


def test_equal_intensities_agree_with_the_renewal_equation():
    claims = al.PhaseType([0.6, 0.4, 0], [[-3, 2, 0], [0, -2, 1.5], [0.5, 0, -1]])
    classical = al.CramerLundberg(claims, intensity=2, loading=0.3)
    model = al.ModulatedRisk(claims, THREE, [2, 2, 2], loading=0.3)
    for horizon, tolerance in [(math.inf, 1e-6), (4, 1e-4)]:
        expected = np.tile(classical.ruin_probability([0, 3, 12], horizon), (3, 1)).T
        assert_allclose(model.ruin_probability([0, 3, 12], horizon), expected, atol=tolerance)


def test_phase_type_law_matches_scipy():
    law, same = al.PhaseType([1, 0, 0], [[-2, 2, 0], [0, -2, 0], [0, 0, -1e-3]]), erlang(1)
    amounts, levels = np.array([-1, 0, 0.3, 9]), [0.01, 0.5, 0.999]
    assert_allclose(law.sf(amounts), same.sf(amounts), rtol=1e-10)
    assert_allclose(law.ppf(levels), same.ppf(levels), rtol=1e-9)
    assert (law.moment(3), law.var(), law.mgf(1)) == pytest.approx((3, 0.5, 4))
    assert law.mgf(2) == math.inf
    assert stats.kstest(law.rvs(4000, random_state=1), same.cdf).pvalue > 0.01


def test_the_model_keeps_its_own_copy_of_the_givens():
    generator, intensities = np.array(FLIP, float), np.array([10.0, 0])
    model = al.ModulatedRisk(stats.expon(), generator, intensities, loading=0.1)
    generator[:], intensities[:] = 0, 1
    assert_allclose(model.ruin_probability(10), on_off(0.1).ruin_probability(10))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"generator": [[0.7, 0.3], [0.3, 0.7]]}, "add up to 0"),
        ({"generator": [[3, -3], [3, -3]]}, "cannot be -3"),
        ({"generator": [[-3, 3], [0, 0]]}, "reach every state"),
        ({"generator": THREE}, "2 by 2"),
        ({"generator": None}, "need a generator"),
        ({"intensities": [0, 0]}, "must be positive"),
        ({"intensities": [1, -1]}, "intensities must be at least 0"),
        ({"premium_rate": 5}, "ruin is certain"),
        ({"premium_rate": None}, "exactly one"),
        ({"loading": 0.1}, "exactly one"),
        ({"premium_rate": None, "premiums": stats.expon()}, "must be a Stream"),
        ({"claims": stats.norm()}, "must not be negative"),
        ({"claims": stats.pareto(0.5)}, "finite mean"),
        ({"claims": stats.gamma(0.5)}, r"phase-type claims.*simulate\(\)"),
        ({"claims": stats.expon(loc=0.05)}, "phase-type claims"),
        ({"claims": erlang(1, 10**6)}, "at most 200 phases"),
    ],
)
def test_bad_givens_are_named(change, message):
    givens = {"claims": stats.expon(), "generator": FLIP, "intensities": [10, 0], "premium_rate": 5.5}
    with pytest.raises((TypeError, ValueError), match=message):
        al.ModulatedRisk(**givens | change).ruin_probability(1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: model.ruin_probability(-1), "capital must be at least 0"),
        (lambda model: model.ruin_probability(1, math.nan), "horizon must be a number"),
        (lambda model: model.ruin_probability([1, 2], [1, 2, 3]), "does not broadcast"),
        (lambda model: model.ruin_time(1e6), "too small to condition on"),
        (lambda model: model.series(1, terms=0), "terms must be at least 1"),
        (lambda model: model.approximation().ruin_probability(1, "best"), "formula must be one of"),
        (lambda model: al.PhaseType([1, 0], [[-1, 1], [1, -1]]), "let the chain end"),
    ],
)
def test_bad_questions_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(on_off(0.1))
