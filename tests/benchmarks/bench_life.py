"""Term insurances and annuities-due for ages 20 to 100 and terms 1 to 40, against pyliferisk."""

import math

import numpy as np
import pyliferisk

import actuarial_lab as al

from .timing import best_times, report_speedup

A, B, ALPHA, INTEREST = 0.00022, 2.7e-6, math.log(1.124), 0.05
AGES, TERMS = range(20, 101), range(1, 41)
# Insurance and annuity by age and term.
REFERENCE = {(40, 20): (0.014633042758, 12.993475098988), (100, 40): (0.870684146213, 2.715632929521)}


def ours():
    life = al.Makeham(A, B, ALPHA)
    ages, terms = np.arange(AGES.start, AGES.stop)[:, None], np.arange(TERMS.start, TERMS.stop)
    return al.insurance(life, ages, INTEREST, terms), al.annuity(life, ages, INTEREST, terms)


def ours_one_at_a_time():
    life, values = al.Makeham(A, B, ALPHA), (al.insurance, al.annuity)
    return [[[value(life, age, INTEREST, term) for term in TERMS] for age in AGES] for value in values]


def peer():
    survivors = [1e5 * math.exp(-A * x - B / ALPHA * math.expm1(ALPHA * x)) for x in range(142)]
    table = pyliferisk.Actuarial(lx=survivors, qx=[], i=INTEREST)
    return (
        [[pyliferisk.Axn(table, age, term) for term in TERMS] for age in AGES],
        [[pyliferisk.aaxn(table, age, term) for term in TERMS] for age in AGES],
    )


def run():
    results = np.array([ours(), peer(), ours_one_at_a_time()])
    np.testing.assert_allclose(results[2], results[1], rtol=0, atol=1e-12)
    np.testing.assert_allclose(results[0], results[1], rtol=0, atol=1e-12)
    for (age, term), expected in REFERENCE.items():
        found = results[0, :, AGES.index(age), TERMS.index(term)]
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-12)
    times = best_times(ours, peer, rounds=200)
    report_speedup("6,480 insurances and annuities, as arrays", *times, "pyliferisk")
    report_speedup("The same, one call at a time", *best_times(ours_one_at_a_time, peer, rounds=7), "pyliferisk")
