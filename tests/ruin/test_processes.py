import math

import numpy as np
import pytest
from scipy import stats

import actuarial_lab as al

CLAIMS = stats.uniform(0.5, 1)
SAFE_RATE = math.exp(1.5) - math.exp(0.5) - 1
WALK = al.SemiMarkovCapital(jump=lambda u, z: np.where(z < u / 4, -1, 1), wait=lambda u, z: z)


def close_to(estimate, exact):
    return abs(estimate.value - exact) < 3.5 * estimate.standard_error


def season(t):
    return 1 + 0.9 * np.sin(2 * np.pi * t)


def test_the_least_safe_premium_keeps_ruin_under_the_bound():
    model = al.SurplusProcess(CLAIMS, SAFE_RATE)
    exact = al.CramerLundberg(CLAIMS, loading=SAFE_RATE - 1).ruin_probability(2)
    assert exact == pytest.approx(0.09173, abs=5e-6)
    assert model.safe_premium_rate() == pytest.approx(SAFE_RATE)
    assert model.ruin_bound(2, 40) == pytest.approx(math.exp(-2))
    assert close_to(model.simulate_ruin(2, 40, 100_000, random_state=1), exact)


def test_a_season_shared_by_claims_and_premiums_only_changes_the_clock():
    model = al.SurplusProcess(CLAIMS, lambda t, x: 1.2 * season(t), intensity=season)
    exact = al.CramerLundberg(CLAIMS).ruin_probability(1, 1.5 + 0.9 / math.pi)
    assert close_to(model.simulate_ruin(1, 1.5, 60_000, random_state=1), exact)


def test_level_premiums_fall_behind_in_the_high_season():
    model = al.SurplusProcess(CLAIMS, SAFE_RATE, intensity=season)
    assert model.ruin_bound(2, 5) == pytest.approx(math.exp(0.9 * SAFE_RATE / math.pi - 2), rel=1e-3)
    off_season_first = al.SurplusProcess(CLAIMS, SAFE_RATE, intensity=lambda t: season(t + 0.5))
    assert off_season_first.ruin_bound(2, 5) == pytest.approx(math.exp(-2), rel=1e-3)


def test_the_bound_contains_lundbergs():
    classical = al.CramerLundberg(stats.expon())
    bound = al.SurplusProcess(stats.expon(), 1.2).ruin_bound(9, 50, r=1 / 6)
    assert bound == pytest.approx(classical.lundberg_bound(9))


def test_safe_premiums_for_payments_that_include_a_dividend():
    model = al.SurplusProcess(stats.expon(scale=0.5), 2, intensity=3, payment=lambda t, x, y: y + 0.1 * x)
    assert model.safe_premium_rate(capital=[0, 5]) == pytest.approx([3, 6 * math.exp(0.5) - 3], rel=1e-5)
    assert model.safe_premium_rate(r=2) == math.inf and model.ruin_bound(1, 1, r=3) == 1


def test_a_capped_payment_makes_a_heavy_tail_safe():
    model = al.SurplusProcess(stats.pareto(2), 2, payment=lambda t, x, y: np.minimum(y, 1))
    assert model.safe_premium_rate() == pytest.approx(math.e - 1)
    assert al.SurplusProcess(stats.pareto(2), 2).safe_premium_rate() == math.inf


def test_premiums_that_grow_with_capital():
    exact = al.exponential_claims_ruin(2, lambda x: 1 + 0.1 * x, mean=0.5)
    model = al.SurplusProcess(stats.expon(scale=0.5), lambda t, x: 1 + 0.1 * x)
    assert exact == pytest.approx(0.039346, abs=5e-7)
    assert exact < model.ruin_bound(2, 20) == pytest.approx(math.exp(-2))
    assert close_to(model.simulate_ruin(2, 20, 100_000, random_state=1), exact)


def test_the_formula_reduces_to_the_classical_one():
    ruin = al.exponential_claims_ruin([0, 500, 30_000], lambda x: 360, mean=100, intensity=3)
    assert ruin == pytest.approx(np.exp(-np.array([0, 5, 300]) / 6) / 1.2, rel=1e-7, abs=0)


def test_mean_capital_with_interest_and_dividends():
    def premium(t, x):
        return 110 * math.log(1.1) * 1.1**t

    model = al.SurplusProcess(CLAIMS, premium, intensity=10, payment=lambda t, x, y: y + 0.02 * x)
    assert close_to(model.simulate_capital(110, 5, 40_000, random_state=1), 52.9767)


def test_paths_follow_the_premium_between_claims_even_across_a_barrier():
    model = al.SurplusProcess(CLAIMS, lambda t, x: np.where(x < 5, x, 0.0), intensity=0)
    for times, capital in model.paths(1, 3, 2):
        assert times[-1] == 3 and capital == pytest.approx(np.minimum(np.exp(times), 5), rel=1e-3)


def test_paths_jump_by_the_claims():
    times, capital = al.SurplusProcess({2: 1}, 1.5).paths(1, 30, 3, random_state=1)[2]
    jumps = np.diff(times) == 0
    assert jumps.sum() > 10 and np.diff(capital) == pytest.approx(np.where(jumps, -2, 1.5 * np.diff(times)))


def test_the_averaged_limit():
    times = np.linspace(0, 3, 7)
    assert WALK.drift([0, 0.7, 3.3]) == pytest.approx([2, 1.3, -1.3], abs=2e-5)
    assert WALK.limit(1, times) == pytest.approx(2 - np.exp(-times), abs=2e-5)


def test_waits_with_equal_means_share_one_limit():
    for wait in 0.5, lambda u, z: -np.log1p(-z) / 2, lambda u, z: (1 - z) ** (-1 / 3) - 1:
        model = al.SemiMarkovCapital(lambda u, z: stats.norm.ppf(z) + 1 - u / 2, wait)
        assert model.limit(1, 1) == pytest.approx(2 - 1 / math.e, abs=1e-4)


@pytest.mark.parametrize(("scale", "spread"), [(0.1, 0.285), (0.01, 0.090), (0.001, 0.029)])
def test_the_spread_shrinks_as_the_root_of_the_scale(scale, spread):
    estimate = WALK.simulate_capital(1, 1, 2_000, scale=scale, random_state=1)
    assert close_to(estimate, 2 - 1 / math.e)
    assert estimate.standard_error * math.sqrt(2_000) == pytest.approx(spread, rel=0.06)


def test_semi_markov_paths_are_steps():
    times, capital = al.SemiMarkovCapital(jump=2, wait=1).paths(1, 1.2, 2, scale=0.5)[1]
    assert (times.tolist(), capital.tolist()) == ([0, 0.5, 0.5, 1, 1, 1.2], [1, 1, 2, 2, 3, 3])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.SurplusProcess(CLAIMS, lambda x: x), r"function of \(time, capital\)"),
        (lambda: al.SurplusProcess(CLAIMS, "2"), "a number or a function"),
        (lambda: al.SurplusProcess(CLAIMS, 2, intensity=np.sin).paths(1, 9), "intensity must be at least 0"),
        (lambda: al.SurplusProcess(CLAIMS, 2, intensity=math.exp).paths(1, 9), "called with arrays"),
        (lambda: al.SurplusProcess(CLAIMS, 2).simulate_ruin(1, 1e9), "limit"),
        (lambda: al.exponential_claims_ruin(1, lambda x: 0.9), "ruin is certain"),
        (lambda: al.SemiMarkovCapital(1, 0).limit(1, 1), "mean wait"),
        (lambda: WALK.paths(1, 1, scale=1e-9), "larger scale"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_a_path_may_be_given_in_whole_numbers():
    times = np.array([0, 2, 2, 5])
    assert al.SurplusPath(times, np.array([1, 3, -1, 2])).ruin_time == 2
    assert al.SurplusPath(times, np.array([1, 3, 0, 2])).ruin_time == np.inf
