import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import actuarial_lab as al

EXPONENTIAL = al.CramerLundberg(stats.expon())
GAMMA = al.CramerLundberg(stats.gamma(2.5, scale=0.4))
LOMAX = al.CramerLundberg(stats.lomax(3, scale=2))


def close_to(estimate, exact):
    return np.all(np.abs(estimate.value - exact) < 3.5 * estimate.standard_error)


def exponential_within(capital, horizon, loading):
    """The classical integral for exponential claims, with mean and intensity 1."""
    q, time = 1 / (1 + loading), horizon * (1 + loading)
    s = math.sqrt(q)

    def integrand(x):
        size = math.exp(2 * s * time * math.cos(x) - (1 + q) * time + capital * (s * math.cos(x) - 1))
        phase = capital * s * math.sin(x)
        return q * size * (math.cos(phase) - math.cos(phase + 2 * x)) / (1 + q - 2 * s * math.cos(x))

    later = integrate.quad(integrand, 0, math.pi, points=[0.01, 0.1], limit=500)[0] / math.pi
    return q * math.exp((q - 1) * capital) - later


def whole_claims_within(table, premium_rate, capital, horizon):
    """Exact, for whole claims at intensity 1: carry the total paid from each whole level to the next."""
    end = capital + premium_rate * horizon
    levels = [capital, *range(math.floor(capital) + 1, math.ceil(end)), end]
    claim, paid = np.bincount(list(table), list(table.values())), np.ones(1)
    for low, high in zip(levels, levels[1:], strict=False):
        term, paid = paid, np.zeros(math.floor(low) + 1)
        for weight in stats.poisson.pmf(range(20), (high - low) / premium_rate):
            paid[: term.size] += weight * term
            term = np.convolve(term, claim)[: paid.size]
    return 1 - paid.sum()


def test_reference_values():
    assert GAMMA.ruin_probability([1, 10, 50]) == pytest.approx([0.6705053598, 0.0744258339, 4.232125795e-6])
    assert LOMAX.ruin_probability([1, 10, 50]) == pytest.approx([0.7241095417, 0.3132756428, 0.0246689399])


@given(st.floats(-4, 2), st.floats(-6, 9), st.floats(0, 400))
def test_exponential_claims_at_any_loading_unit_and_depth(log_loading, log_mean, exponent):
    loading, mean = 10**log_loading, 10**log_mean
    model = al.CramerLundberg(stats.expon(scale=mean), 7, loading)
    root = loading / (1 + loading) / mean
    capitals = np.array([0, 1e-5, 0.01, 1]) * exponent / root
    exact = np.exp(-root * capitals) / (1 + loading)
    assert model.ruin_probability(capitals) == pytest.approx(exact, abs=1e-6, rel=0)
    assert model.ruin_probability(capitals) == pytest.approx(exact, rel=1e-3, abs=0)
    assert model.adjustment_coefficient() == pytest.approx(root, rel=1e-6, abs=0)
    assert model.cramer_approximation(capitals) == pytest.approx(exact, rel=1e-3, abs=0)


@pytest.mark.parametrize("loading", [0.05, 0.2, 3])
def test_constant_claims_match_erlangs_series_at_and_between_the_kinks(loading):
    q, capitals = 1 / (1 + loading), np.append(np.linspace(0, 8, 97), [0.999, 1.001])

    def exact(u):
        terms = ((q * (k - u)) ** k / math.factorial(k) * math.exp(q * (u - k)) for k in range(int(u) + 1))
        return 1 - (1 - q) * sum(terms)

    ruin = al.CramerLundberg({250: 1}, loading=loading).ruin_probability(250 * capitals)
    assert ruin == pytest.approx([exact(u) for u in capitals], abs=1e-6, rel=0)


@pytest.mark.parametrize("shape", [0.05, 0.5, 3])
def test_the_grid_agrees_with_laplace_inversion(shape):
    capitals = np.array([1e-4, 0.03, 1, 7, 60])
    survival = al.invert_laplace(lambda p: 0.2 * shape / (1.2 * shape * p - 1 + (1 + p) ** -shape), capitals)
    ruin = al.CramerLundberg(stats.gamma(shape)).ruin_probability(capitals)
    assert ruin == pytest.approx(1 - survival, abs=1e-6, rel=0)


def test_a_heavy_tail_meets_its_asymptote():
    assert LOMAX.ruin_probability(1e7) == pytest.approx((1 + 1e7 / 2) ** -2 / 0.2, rel=1e-3, abs=0)


@pytest.mark.parametrize("claims", [stats.uniform(0, 2), stats.poisson(2), {1: 0.6, 2.5: 0.4}, stats.halfnorm()])
def test_light_tails_stay_under_the_bound_and_meet_the_approximation(claims):
    model, capitals = al.CramerLundberg(claims), np.linspace(0, 400, 50)
    ruin = model.ruin_probability(capitals)
    assert (np.diff(ruin) < 0).all() and (ruin < model.lundberg_bound(capitals)).all()
    assert ruin[-1] == pytest.approx(model.cramer_approximation(400), rel=1e-3, abs=0)


def test_the_adjustment_coefficient_for_constant_claims():
    size = math.log(9.5) / 0.85
    model = al.CramerLundberg({size: 1}, intensity=5, loading=10 / size - 1)
    assert (model.premium_rate, model.adjustment_coefficient()) == pytest.approx((50, 0.85))


@pytest.mark.parametrize(
    ("loading", "horizon"), [(0.2, 10.0**k) for k in (-9, -2.4, -2, 0, 1, 2, 3)] + [(0.02, 900), (4, 3)]
)
def test_finite_horizon_for_exponential_claims(loading, horizon):
    capitals = np.array([0, 0.3, 1, 10, 30])
    ruin = al.CramerLundberg(stats.expon(scale=500), 4, loading).ruin_probability(500 * capitals, horizon / 4)
    assert ruin == pytest.approx([exponential_within(u, horizon, loading) for u in capitals], abs=3e-5)


@pytest.mark.parametrize("table", [{1: 1}, {0: 0.5, 1: 0.3, 4: 0.2}])
@pytest.mark.parametrize("horizon", [0.1, 1, 2.5, 12])
def test_finite_horizon_for_discrete_claims(table, horizon):
    model, capitals = al.CramerLundberg(table), [0, 0.5, 0.8, 0.88, 1, 1.01, 2, 3.7, 4, 9]
    exact = [whole_claims_within(table, model.premium_rate, u, horizon) for u in capitals]
    assert model.ruin_probability(capitals, horizon) == pytest.approx(exact, abs=1e-4)


def test_horizons_broadcast_and_rise_to_the_ultimate_probability():
    ruin = GAMMA.ruin_probability([[1], [5]], [0, 1, 10, 1e9, math.inf])
    assert ruin.shape == (2, 5) and not ruin[:, 0].any() and (np.diff(ruin[:, :4]) > 0).all()
    assert ruin[:, 3] == pytest.approx(ruin[:, 4], abs=1e-4)
    assert type(GAMMA.ruin_probability(1)) is float and GAMMA.ruin_probability([]).shape == (0,)


def test_far_out_a_heavy_tail_ruins_by_one_claim():
    ruin = al.CramerLundberg(stats.lomax(1.5)).ruin_probability([1, 1e6], horizon=2)
    assert ruin[1] == pytest.approx(2e-9, rel=1e-3)


def test_required_capital():
    assert EXPONENTIAL.required_capital(1e-9) == pytest.approx(6 * math.log(1e9 / 1.2))
    assert exponential_within(EXPONENTIAL.required_capital(0.01, 10), 10, 0.2) == pytest.approx(0.01, abs=1e-5)
    assert LOMAX.required_capital(0.0246689399) == pytest.approx(50, rel=1e-5)
    assert LOMAX.required_capital(0.9) == 0


def test_quota_share_at_the_insurers_own_loading_only_changes_the_unit():
    assert GAMMA.reinsured(share=0.5, loading=0.2).ruin_probability(5) == pytest.approx(0.0744258339, abs=1e-6)


def test_excess_of_loss_gives_a_heavy_tail_an_adjustment_coefficient():
    net = LOMAX.reinsured(retention=4, loading=0.5)
    root = net.adjustment_coefficient()
    assert net.premium_rate == pytest.approx(1.2 - 1.5 / 9)
    assert integrate.quad(lambda x: math.exp(root * x) * (1 + x / 2) ** -3, 0, 4)[0] == pytest.approx(net.premium_rate)
    assert net.ruin_probability(150) == pytest.approx(net.cramer_approximation(150), rel=1e-3, abs=0)
    assert close_to(net.importance_sampling(150, random_state=1), net.ruin_probability(150))


def test_simulation_meets_the_exact_values():
    capitals = [0, 2, 10]
    assert close_to(LOMAX.simulate_ruin(capitals, 20, 50_000, random_state=1), LOMAX.ruin_probability(capitals, 20))


def test_paths_rise_at_the_premium_rate_and_are_ruined_as_often_as_they_should_be():
    paths = GAMMA.paths(1, 5, 1500, random_state=1)
    times, capital = paths[0]
    assert (times[0], times[-1], capital[0]) == (0, 5, 1)
    assert np.diff(capital)[::2] == pytest.approx(1.2 * np.diff(times)[::2])
    ruined = [path for path in paths if path.ruin_time <= 5]
    assert len(ruined) / 1500 == pytest.approx(GAMMA.ruin_probability(1, 5), abs=0.04)
    cut = ruined[0].until_ruin()
    assert cut.capital[-1] < 0 <= cut.capital[:-1].min() and cut.times[-1] == ruined[0].ruin_time


@pytest.mark.parametrize("claims", [stats.expon(), stats.gamma(1e3), stats.uniform(1, 2), {0: 0.999, 7: 0.001}])
def test_importance_sampling_finds_one_in_a_billion(claims):
    model = al.CramerLundberg(claims)
    estimate = model.importance_sampling(model.required_capital(1e-9), random_state=2)
    assert close_to(estimate, 1e-9) and estimate.standard_error < 0.005e-9


@pytest.mark.parametrize(("capital", "horizon"), [(30, 10), (10, 200)])
def test_importance_sampling_within_a_horizon(capital, horizon):
    estimate = EXPONENTIAL.importance_sampling(capital, horizon, 20_000, random_state=1)
    assert close_to(estimate, exponential_within(capital, horizon, 0.2))
    assert estimate.standard_error < 0.02 * estimate.value


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.CramerLundberg(stats.expon(), loading=0), "ruin is certain"),
        (lambda: al.CramerLundberg(stats.expon(), intensity=0), "intensity must be greater"),
        (lambda: al.CramerLundberg(stats.lomax(1)), "infinite mean"),
        (lambda: al.CramerLundberg(stats.norm(5)), "must not be negative"),
        (lambda: al.CramerLundberg({0: 1}), "always zero"),
        (lambda: GAMMA.ruin_probability(-1), "capital must be at least 0"),
        (lambda: GAMMA.ruin_probability(1, math.nan), "horizon must be a number"),
        (lambda: GAMMA.required_capital(5), "probability must be less than 1"),
        (lambda: GAMMA.reinsured(share=0.1, loading=0.5), "whole of the insurer's loading"),
        (lambda: GAMMA.simulate_ruin(1, math.inf), "importance_sampling"),
        (lambda: GAMMA.simulate_ruin(1, 1e12), "limit"),
        (lambda: GAMMA.paths(1, 1e9), "limit"),
        (lambda: LOMAX.lundberg_bound(1), "no adjustment coefficient.*heavy-tailed"),
        (lambda: LOMAX.importance_sampling(1), "no adjustment coefficient"),
        (lambda: al.CramerLundberg(stats.invgauss(1), loading=5).adjustment_coefficient(), "turns infinite"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
