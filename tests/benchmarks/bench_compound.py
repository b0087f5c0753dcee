"""Total claims of a compound Poisson law with lognormal claims, against the package aggregate."""

import tracemalloc
import warnings
from functools import partial

import numpy as np
from scipy import stats

import actuarial_lab as al

from .timing import best_times, report_speedup

# Poisson mean, retention, 99.5% quantile and stop-loss premium, the peer's log2 of points.
WORKLOADS = [
    (100, 200, (246.96629709, 1.6681513642), 14),
    (10_000, 17_000, (17199.086871, 3.377700783), 20),
]


def ours(mean, retention):
    total = al.Compound(stats.poisson(mean), stats.lognorm(1))
    return total.ppf(0.995), total.stop_loss(retention)


def theirs(mean, retention, log2):
    """The peer is given its grid, and is read through its arrays, which is its fastest way."""
    from aggregate import Aggregate

    total = Aggregate("total", exp_en=mean, sev_name="lognorm", sev_a=1, sev_scale=1, freq_name="poisson")
    total.update(log2=log2, bs=1 / 32)
    amounts, masses = total.xs, total.agg_density
    return amounts[np.searchsorted(masses.cumsum(), 0.995)], np.maximum(amounts - retention, 0) @ masses


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def run():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for mean, retention, reference, log2 in WORKLOADS:
            name = f"Poisson({mean:,})"
            contenders = partial(ours, mean, retention), partial(theirs, mean, retention, log2)
            errors = [np.abs(np.divide(contender(), reference) - 1).max() for contender in contenders]
            print(f"{name}: relative error {errors[0]:.1e}, and {errors[1]:.1e} for aggregate")
            assert max(errors) <= 1e-4
            times = best_times(*contenders, rounds=40 if log2 < 20 else 10)
            report_speedup(name, *times, "aggregate")
    for mean in (10, 100, 1000, 10_000, 100_000, 1_000_000):
        work = partial(ours, mean, 1.65 * mean + 5 * mean**0.5)
        print(f"Poisson mean {mean:>9,}: {best_times(work)[0] * 1e3:5.1f} ms, {peak_megabytes(work):5.1f} MB")
