"""A million years of Poisson(9) × lognormal(0, 1), claim by claim, against plain numpy."""

import math

import numpy as np
from scipy import stats

import actuarial_lab as al

from .timing import best_times, report_speedup

YEARS = 1_000_000


def ours():
    return al.Compound(stats.poisson(9), stats.lognorm(1)).rvs(YEARS, random_state=1)


def plain_numpy():
    rng = np.random.default_rng(1)
    year_of_claim = np.repeat(np.arange(YEARS), rng.poisson(9, YEARS))
    return np.bincount(year_of_claim, rng.lognormal(0, 1, year_of_claim.size), YEARS)


def run():
    mean, variance = 9 * math.exp(0.5), 9 * math.exp(2)
    for totals in ours(), plain_numpy():
        assert abs(totals.mean() - mean) < 4 * math.sqrt(variance / YEARS)
        assert abs(totals.var() / variance - 1) < 0.02
    report_speedup("Simulated years", *best_times(ours, plain_numpy, rounds=7), "plain numpy")
