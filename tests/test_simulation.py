import math
import multiprocessing
import tracemalloc
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import actuarial_lab as al
from actuarial_lab import simulation
from actuarial_lab.simulation import compound_sums, run_blocks


def uniforms(size, rng):
    return rng.random(size)


def everything(executor):
    model = al.CramerLundberg(stats.gamma(2))
    return (
        compound_sums(stats.poisson(9), stats.lognorm(1), 120_000, 5, executor).tobytes(),
        model.simulate_ruin([1, 5], 3, 25_000, random_state=5, executor=executor),
        model.importance_sampling(100, runs=4_000, random_state=5, executor=executor),
        al.SurplusProcess({1: 1}, 1.5).simulate_ruin(1, 3, 25_000, random_state=5, executor=executor),
    )


@pytest.mark.parametrize("workers", [1, 3])
def test_threads_do_not_change_the_result(workers):
    with ThreadPoolExecutor(workers) as pool:
        assert everything(pool) == everything(None)


def test_processes_do_not_change_the_result():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert everything(pool) == everything(None)


def test_a_dask_cluster_does_not_change_the_result(tmp_path):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        # The scheduler serves its health routes even with no dashboard: keep them on loopback too.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    )
    seasonal = al.SurplusProcess({1: 1}, lambda t, x: 1 + 0.1 * x, intensity=lambda t: 1 + np.sin(t))
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        assert everything(client.get_executor()) == everything(None)
        remote = seasonal.simulate_ruin(1, 3, random_state=1, executor=client.get_executor())
    assert remote == seasonal.simulate_ruin(1, 3, random_state=1)


def test_blocks_combine_into_the_mean_and_error_of_all_runs():
    draws = np.concatenate(list(run_blocks(uniforms, 2_503, 7, block=100)))
    estimate = al.monte_carlo(lambda size, rng: 1e8 + rng.random(size), 2_503, random_state=7, block=100)
    assert np.unique(draws).size == estimate.runs == 2_503
    assert estimate.value - 1e8 == pytest.approx(draws.mean(), abs=1e-6)
    assert estimate.standard_error == pytest.approx(stats.sem(draws), rel=1e-6)


def test_intervals_cover_the_truth_as_often_as_they_say():
    intervals = [al.monte_carlo(uniforms, 200, random_state=seed).interval(0.8) for seed in range(500)]
    assert np.mean([low < 0.5 < high for low, high in intervals]) == pytest.approx(0.8, abs=0.05)


def test_a_generator_moves_on_and_a_seed_repeats():
    rng = np.random.default_rng(1)
    first, second = (al.monte_carlo(uniforms, 10, random_state=rng) for _ in range(2))
    assert second != first == al.monte_carlo(uniforms, 10, random_state=1)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.0917342, 0.000996, "0.0917 ± 0.0010"),
        (1234567.8, 4321.0, "1,234,600 ± 4,300"),
        (1.71944e-9, 6.5e-12, "(1.7194 ± 0.0065)e-09"),
        (-1e-5, 0.5, "0.00 ± 0.50"),
        (0.0, 0.0, "0 ± 0"),
        (np.array([0.5, 0.25]), np.array([0.011, 0.02]), "[0.500 ± 0.011, 0.250 ± 0.020]"),
    ],
)
def test_an_estimate_shows_the_digits_that_its_error_supports(value, error, text):
    assert repr(al.Estimate(value, error, 1000)) == f"{text} (1,000 runs)"


def test_memory_stays_flat():
    tracemalloc.start()
    with ThreadPoolExecutor(2) as pool:
        al.monte_carlo(uniforms, 20_000_000, random_state=1, executor=pool)
        compound_sums(stats.poisson(5_000_000), stats.uniform(), 2, 1, pool)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6  # all the runs at once would take 160 MB, and one year's claims 40 MB


def test_progress_shows_on_long_runs_only(capsys, monkeypatch):
    al.monte_carlo(uniforms, 50_000)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(simulation, "QUIET_SECONDS", -1.0)
    al.monte_carlo(uniforms, 50_000)
    shown = capsys.readouterr().err
    assert "10,000 of 50,000" in shown and "50,000 of 50,000" in shown and shown.endswith("\n")


def test_an_interrupt_stops_the_work_and_reports_the_estimate_so_far():
    calls = []

    def interrupted(size, rng):
        calls.append(size)
        if len(calls) == 30:
            raise KeyboardInterrupt
        return rng.random(size)

    with pytest.raises(KeyboardInterrupt) as caught:
        al.monte_carlo(interrupted, 10**12)
    assert len(calls) < 2000
    assert "The estimate so far: 0." in caught.value.__notes__[0]


def test_interrupted_importance_sampling_reports_the_probability_itself():
    class Interrupted(Executor):
        def submit(self, job, place):
            future = Future()
            future.set_result(job(place)) if place == 0 else future.set_exception(KeyboardInterrupt())
            return future

    model = al.CramerLundberg(stats.expon(), loading=0.2)
    with pytest.raises(KeyboardInterrupt) as caught:
        model.importance_sampling(30, runs=10**6, random_state=1, executor=Interrupted())
    assert float(caught.value.__notes__[0].split()[4]) == pytest.approx(np.exp(-5) / 1.2, rel=0.02)


@pytest.mark.parametrize("counts", [stats.poisson(0.3), stats.nbinom(0.5, 1e-5), stats.randint(0, 1)])
def test_every_claim_lands_in_its_own_year(counts):
    class Recorded:
        def rvs(self, size, random_state):
            self.drawn = counts.rvs(size=size, random_state=np.random.default_rng(3))
            return self.drawn

    recorded = Recorded()
    totals = compound_sums(recorded, stats.randint(2, 3), 7, 1)
    assert totals.tolist() == (2 * recorded.drawn).tolist()


def test_compound_sums_follow_the_exact_law():
    totals = compound_sums(stats.geom(0.25), stats.expon(), 60_000, 1)
    assert stats.kstest(totals, stats.expon(scale=4).cdf).pvalue > 0.01
    assert compound_sums(stats.poisson(1), stats.expon(), 0).shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.monte_carlo(uniforms, 1), "runs must be at least 2"),
        (lambda: al.monte_carlo(uniforms, random_state=-1), "random_state must be"),
        (lambda: al.monte_carlo(uniforms, executor=4), "get_executor"),
        (lambda: al.monte_carlo(lambda size, rng: 1.0), "one outcome per run"),
        (lambda: al.monte_carlo(lambda size, rng: np.full(size, math.nan)), "not a number"),
        (lambda: compound_sums(stats.expon(), stats.expon(), 5), "counts must be whole"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
