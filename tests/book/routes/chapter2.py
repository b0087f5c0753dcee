"""Chapter 2 by other methods than the solvers': quadrature, root finding and hand interpolation."""

import csv
from math import exp, inf, log, prod, sqrt
from pathlib import Path

import numpy as np
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq

# fmt: off
PER_THOUSAND = [
    1000, 985, 983, 982, 977, 971, 965, 958, 949, 936, 915, 883, 837, 771, 682, 568, 432, 280, 142, 50, 12, 2, 0,
]
ABRIDGED = {
    0: 100000, 5: 98067, 10: 97855, 15: 97679, 20: 97290, 25: 96794, 30: 96192, 35: 95354, 40: 94086, 45: 92164,
    50: 89272, 55: 85454, 60: 80404, 65: 74071, 70: 64544, 75: 51363, 80: 35377, 85: 19355, 90: 10142, 95: 6869,
    100: 3361, 105: 1052, 110: 381, 115: 0,
}
# fmt: on
SELECT_COLUMNS = [[103, 124, 139, 154, 175], [170, 186, 191, 207, 212], [209, 222, 231, 244, 251]]
ULTIMATE = {33: 229, 34: 241, 35: 254, 36: 267, 37: 283}
SELECT_PATHS = {
    60: [80625, 79954, 78839, 77252, 75578],
    61: [79137, 78402, 77252, 75578],
    62: [77575, 76770, 75578],
}


def integral(function, start, end, *kinks):
    return quad(function, start, end, points=[k for k in kinks if start < k < end] or None, epsabs=1e-12)[0]


def survival(force, start, end, *kinks):
    return exp(-integral(force, start, end, *kinks))


def linear(values, t):
    return np.interp(t, range(len(values)), values)


def harmonic(values, t):
    return 1 / linear([1 / value for value in values], t)


def mp2_1(g):
    return stats.binom.stats(g.births, (PER_THOUSAND[g.start // 5] - PER_THOUSAND[g.end // 5]) / 1000)


def mp2_2(g):
    remaining = stats.beta(1, 1.5, scale=g.omega - g.age)  # its density is proportional to the survival curve
    return 1 - survival(lambda x: 0.5 / (g.omega - x), g.age, g.age + 1), 1 / remaining.pdf(0)


def mp2_3(g):
    def usual(t):
        return 1 / (g.omega - g.age - t)

    def flying(t):
        return g.mu if t < 1 else usual(t)

    return integral(lambda t: survival(flying, 0, t, 1) - survival(usual, 0, t), 0, g.term, 1)


def mp2_4(g):
    deaths = [g.d30, g.d31, g.d32, g.d33, g.d34][: g.term]
    return g.term - sum(died * (g.term - k - 0.5) for k, died in enumerate(deaths)) / g.l30


def mp2_5(g):
    return integral(lambda t: t * g.power * t ** (g.power - 1) / g.limit**g.power, 0, g.limit)


def mp2_6(g):
    """The years lived from 75 and from 76 on, per life aged 75, are linear in the two survival probabilities."""
    return np.linalg.solve([[1, 1 + g.e77], [g.e76, -1 - g.e77]], [g.e75, 0])[1]


def mp2_7(g):
    def curtate(extra):
        return sum(survival(lambda t: 0.1 + 0.02 * t + (t < 1) * extra(t), 0, k, 1) for k in range(1, 40))

    return curtate(lambda t: g.extra - g.fall * t) / curtate(lambda t: 0)


def mp2_8(g):
    def area(alpha, age):
        return integral(lambda x: exp(alpha * x), 20, age)

    alpha = brentq(lambda a: area(a, 30) / area(a, 25) - log(g.l20 / g.l30) / log(g.l20 / g.l25), -1, 1)
    b = log(g.l20 / g.l30) / area(alpha, 30)
    return alpha, b, g.l20 * exp(-b * area(alpha, g.age))


def mp2_9(g):
    q95, q96 = 2 * (1 - g.l95_5 / g.l95), 2 * (1 - g.l96_5 / g.l96)
    l97 = g.l95 * (1 - q95) * (1 - q96)
    q97 = 2 * (1 - g.l97_5 / l97)
    return l97, l97 * (1 - q97), q95, q96, q97, l97 * sqrt(1 - q97)


def mp2_10(g):
    years = range(g.since, g.since + g.term)
    rates = [SELECT_COLUMNS[t][g.age - 30] if t < 3 else ULTIMATE[g.age + t] for t in years]
    return 1 - prod(1 - rate / 1e5 for rate in rates)


def mp2_11(g):
    return 1 - linear(SELECT_PATHS[g.age], g.since + g.term) / linear(SELECT_PATHS[g.age], g.since)


def mp2_12(g):
    """Condition on the second person's death instead of the first's."""
    return lambda x, omega, mu, n: (integral(lambda t: mu * exp(-mu * t) * t, 0, n) + n * exp(-mu * n)) / (omega - x)


def ex2_1(g):
    def tail(x, a):
        return stats.gamma.sf(x, 2, scale=a)

    return tail, lambda x, a: stats.gamma.pdf(x, 2, scale=a) / tail(x, a), lambda a: quad(tail, 0, inf, args=(a,))[0]


def ex2_2(g):
    x = np.linspace(0, 5, 50_001)
    alive = np.exp(x - g.factor * (g.base**x - 1))
    return "yes" if (np.diff(alive) <= 0).all() and alive[-1] < 1e-3 else "no"


def ex2_3(g):
    with (Path(__file__).parents[3] / "data" / "chernivtsi-2005-2006.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    deaths = [int(row["dx"]) for row in rows[:-1]] + [int(rows[-1]["lx"])]
    return sum(deaths[g.age + g.shortest : g.age + g.longest]) / sum(deaths[g.age :])


def ex2_4(g):
    start = g.age + g.defer
    return integral(lambda y: g.slope * y * survival(lambda x: g.slope * x, g.age, y), start, start + 1)


def ex2_5(g):
    alive = [1, 1 - g.q70, (1 - g.q70) * (1 - g.q71)]
    return [rule(alive, g.start - 70) - rule(alive, g.end - 70) for rule in (harmonic, linear)]


def ex2_6(g):
    return stats.expon.cdf(g.term * stats.expon.ppf(g.q))


ex2_7 = mp2_10


def ex2_8(g):
    return integral(lambda mu: 1 - exp(-mu * g.term), g.low, g.high) / (g.high - g.low)


def ex2_9(g):
    return survival(lambda t: g.weight1 / (g.limit1 - t) + g.weight2 / (g.limit2 - t), 0, g.term)


def ex2_10(g):
    return brentq(lambda rise: stats.uniform.mean(0, 90 + rise) - stats.uniform.mean(0, 90) - g.gain, 0, 1000)


def ex2_11(g):
    def alive(age):
        return survival(lambda x: g.mu1 if x < g.change else g.mu2, g.age, age, g.change)

    return integral(alive, g.age, g.age + g.term, g.change)


def ex2_12(g):
    return brentq(lambda a: survival(lambda x: a + exp(g.alpha * x), 0, g.term) - g.p, 0, 100)


def ex2_13(g):
    """A half year's deaths are half the mid-year force times the number alive at mid-year."""
    return 1 - (1 - g.mu80 / 2) / (1 + g.mu81 / 2) * (1 - g.mu81 / 2) / (1 + g.mu82 / 2)


def ex2_14(g):
    left = [sum(range(k + 1, g.span + 1)) / g.total for k in range(g.span)]
    return stats.binom.pmf(0, g.hairs, harmonic(left, g.age - 40))


def ex2_15(g):
    """Average the time spent over the moment of leaving."""
    enrolled, time = 1, 0
    rates = [g.q0, g.q1, g.q2, g.q3][g.year - 1 :]
    for k, rate in enumerate(rates):
        time += enrolled * rate * integral(lambda t: min(t, g.term), k, k + 1, g.term)
        enrolled *= 1 - rate
    return time + enrolled * min(len(rates), g.term)


def ex2_16(g):
    def through(start, end):
        return prod(ABRIDGED[x + 5] / ABRIDGED[x] for x in range(start, end, 5))

    return through(g.age, g.target), through(g.age, g.start) * (1 - through(g.start, g.end))


def ex2_17(g):
    def imbalance(middle):
        first = 1 - (1 - middle / g.selected) / (1 - g.l33 / g.l32)
        return first - g.ratio * (1 - (1 - g.l34 / middle) / (1 - g.l34 / g.l33))

    return brentq(imbalance, g.l34 - 1e-6, g.selected + 1e-6)


def ex2_18(g):
    """Scale an arbitrary select table until it fits A's probability, then follow each man through it."""

    def alive(level, joined, age, years):
        forces = [level * 1.1**x * {0: 0.4, 1: 0.7}.get(x - joined, 1) for x in range(age, age + years)]
        return exp(-sum(forces))

    level = brentq(lambda level: alive(level, g.age - 1, g.age, g.term) - (1 - g.q), 0, 1)
    return alive(level, g.age - 1, g.age, g.years) * alive(level, g.other - 2, g.other, g.years)
