"""Chapter 2 from the appendix's life table, and from the tables that the statements print."""

from itertools import pairwise
from math import exp, log, prod, sqrt

from ..routes.chapter2 import ABRIDGED, PER_THOUSAND, SELECT_COLUMNS, SELECT_PATHS, ULTIMATE
from .tables import LIFE


def mp2_1(g):
    shares = [alive / 1000 for alive in PER_THOUSAND[g.start // 5 : g.end // 5 + 1]]
    for p in (shares[0] - shares[-1], sum(first - second for first, second in pairwise(shares))):
        yield dict(mean=g.births * p, variance=g.births * p * (1 - p))


def mp2_4(g):
    alive = [g.l30, g.l31, g.l32, g.l33, g.l34, g.l35][: g.term + 1]
    yield dict(expectation=sum((first + second) / 2 for first, second in pairwise(alive)) / g.l30)
    shares = [round(number / g.l30, 5) for number in alive]
    yield dict(expectation=sum(shares[1:]) + (1 - shares[-1]) / 2)


def mp2_9(g):
    l97 = g.l96_5 - (g.l96 - g.l96_5)
    l98 = g.l97_5 - (l97 - g.l97_5)
    q95, q96, q97 = (float(f"{1 - second / first:.4g}") for first, second in pairwise([g.l95, g.l96, l97, l98]))
    for halfway in (sqrt(l97 * l98), l97 * sqrt(1 - q97), l97 * exp(round(log(l98 / l97), 4) / 2)):
        yield dict(l97=l97, l98=l98, q95=q95, q96=q96, q97=q97, halfway=halfway)


def mp2_10(g):
    years = range(g.since, g.since + g.term)
    rates = [(SELECT_COLUMNS[t][g.age - 30] if t < 3 else ULTIMATE[g.age + t]) / 1e5 for t in years]
    yield dict(q=1 - round(prod(1 - rate for rate in rates), 6))
    yield dict(q=sum(round(prod(1 - rate for rate in rates[:k]), 5) * rates[k] for k in range(g.term)))


ex2_7 = mp2_10


def mp2_11(g):
    path = SELECT_PATHS[g.age]

    def from_survivors(time):
        year = min(int(time), len(path) - 2)
        return round((year + 1 - time) * path[year] + (time - year) * path[year + 1], 1)

    def from_rates(time):
        rates = [round(1 - second / first, 6) for first, second in pairwise(path)]
        return prod(1 - min(max(time - year, 0), 1) * rate for year, rate in enumerate(rates))

    for alive in (from_survivors, from_rates):
        yield dict(q=1 - alive(g.since + g.term) / alive(g.since))


def ex2_3(g):
    start, end = g.age + g.shortest, g.age + g.longest
    alive = [*LIFE["l"], *[0] * end]
    yield dict(q=(alive[start] - alive[end]) / alive[g.age])
    yield dict(q=sum(LIFE["d"][start:end]) / alive[g.age])
    yield dict(q=prod(LIFE["p"][g.age : start]) * (1 - prod(LIFE["p"][start:end])))
    yield dict(q=alive[start] / alive[g.age] * (1 - prod(1 - q for q in LIFE["q"][start:end])))


def ex2_16(g):
    now, there, early, late = (ABRIDGED[age] for age in (g.age, g.target, g.start, g.end))
    yield dict(p=there / now, q=(early - late) / now)
    yield dict(p=1 - (now - there) / now, q=round(early / now, 5) * round(1 - late / early, 5))
