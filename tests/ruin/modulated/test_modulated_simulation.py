import math
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy import stats

import actuarial_lab as al


def random_generator(rng, states):
    switches = rng.uniform(0.2, 2, (states, states))
    return switches - np.diag(switches.sum(axis=1))


def random_model(seed, random_premiums):
    rng = np.random.default_rng(seed)
    states = 3 if random_premiums else 3 + seed % 3
    claims = [
        stats.gamma(3, scale=0.4),
        al.Mixture([stats.expon(scale=0.5), stats.expon(scale=2)], [0.7, 0.3]),
        al.PhaseType([0.5, 0.5], [[-3, 2], [1, -2]]),
    ][seed % 3]
    givens = {"generator": random_generator(rng, states), "intensities": rng.uniform(0, 6, states)}
    givens["intensities"][0] *= seed % 2
    steady = al.ModulatedRisk(claims, **givens, loading=rng.uniform(0.4, 0.8))
    if not random_premiums:
        return steady
    arrivals = {"generator": random_generator(rng, 2), "intensities": rng.uniform(2, 8, 2)}
    scale = steady.premium_rate / al.Stream(stats.gamma(2), **arrivals).mean_rate()
    return al.ModulatedRisk(claims, **givens, premiums=al.Stream(stats.gamma(2, scale=scale), **arrivals))


def assert_agrees(estimate, exact):
    assert (np.abs(estimate.value - exact) < 4 * estimate.standard_error).all(), (estimate, exact)


@pytest.mark.parametrize("random_premiums", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_exact_methods_agree_with_the_simulator(seed, random_premiums):
    model, capitals = random_model(seed, random_premiums), [3, 0]
    sample = model.simulate(capitals, runs=3000, random_state=seed)
    assert_agrees(sample.ruin_probability(), model.ruin_probability(capitals))
    assert_agrees(sample.mean_ruin_time(), model.ruin_time(capitals).mean())
    soon = model.simulate(capitals, horizon=2, runs=3000, random_state=seed)
    assert_agrees(soon.ruin_probability(), model.ruin_probability(capitals, horizon=2))


def test_a_heavy_tail_is_simulated_and_agrees_with_the_series():
    model = al.ModulatedRisk(stats.lognorm(0.6), random_generator(np.random.default_rng(5), 3), [1, 2, 6], loading=0.6)
    assert_agrees(model.simulate(4, runs=3000, random_state=1).ruin_probability(), model.series(4, 100))


def test_the_seed_alone_decides_the_result():
    model = random_model(2, True)
    with ProcessPoolExecutor(1) as pool:
        elsewhere = model.simulate(1, 3, runs=400, random_state=7, executor=pool)
    assert np.array_equal(elsewhere.times, model.simulate(1, 3, runs=400, random_state=7).times)
    assert not np.array_equal(elsewhere.times, model.simulate(1, 3, runs=400, random_state=8).times)


def test_endless_work_is_refused_and_a_horizon_cures_it():
    model = al.ModulatedRisk(stats.lomax(1.5), loading=0.1)
    with pytest.raises(ValueError, match="shorter horizon"):
        model.simulate(5)
    times = model.simulate(5, horizon=10, runs=200, random_state=1).times
    assert 0 < times[times < math.inf].max() <= 10


def test_a_mean_time_needs_some_ruins():
    with pytest.raises(ValueError, match="too few"):
        random_model(0, False).simulate(500, runs=10, random_state=1).mean_ruin_time()
