"""Chapter 3 by listing outcomes, closed forms and numerical search; the solvers use the library's general methods."""

import csv
from collections import defaultdict
from itertools import count, product
from math import erfc, exp, log, prod, sqrt
from pathlib import Path
from statistics import NormalDist

import numpy as np
from scipy import integrate, optimize

z = NormalDist().inv_cdf


def moments(outcomes):
    """The mean and variance of pairs (value, probability) that leave out the value 0."""
    mean = sum(value * chance for value, chance in outcomes)
    return mean, sum(value**2 * chance for value, chance in outcomes) - mean**2


def listed_totals(people, outcomes):
    law = defaultdict(float)
    for fates in product([*outcomes, (0, 1 - sum(chance for _, chance in outcomes))], repeat=people):
        law[sum(value for value, _ in fates)] += prod(chance for _, chance in fates)
    return law


def mp3_1(g):
    """The variance is the second derivative of log ψ at 0."""
    h = 1e-4 / g.scale
    return sqrt(sum(-g.power * log(1 - g.scale * t) for t in (-h, h))) / h


def mp3_2(g):
    mean, variance = moments([(g.natural_sum, g.natural), (g.accident_sum, g.accident)])
    fund = g.policies * mean + z(g.reliability) * sqrt(g.policies * variance)

    def danger(r):
        kept, spread = moments([(g.natural_sum, g.natural), (r, g.accident)])
        return (g.policies * (kept + (1 + g.reinsurer_loading) * (mean - kept)) - fund) / sqrt(spread)

    return optimize.minimize_scalar(danger, bounds=(g.natural_sum, g.accident_sum)).x


def mp3_3(g):
    sums = [g.sum1] * g.count1 + [g.sum2] * g.count2 + [g.sum3] * g.count3
    loading = g.multiple * (g.premium - g.q * sum(sums)) / (g.q * sum(sums))
    ceded = sum(b - g.retention for b in sums if b > g.retention)
    return optimize.brentq(lambda q: q * ceded * (1 + loading) - g.price, 0, 1)


def mp3_4(g):
    losses = [(g.small, g.p_small), (g.large, g.p_large)]
    price = (1 + g.reinsurer_loading) * g.people * sum(max(loss - g.retention, 0) * p for loss, p in losses)
    law = listed_totals(g.people, [(min(loss, g.retention), p) for loss, p in losses])
    return sum(p * max(g.premium - g.expenses * g.premium - price - total, 0) for total, p in law.items())


def ex3_1(g):
    law = listed_totals(g.policies, [(g.natural_sum, g.natural), (g.accident_sum, g.accident)])
    return [sum(p for total, p in law.items() if total > k * g.natural_sum) for k in range(5)]


def ex3_2(g):
    (m1, v1), (m2, v2) = (moments([(g.accident_sum, g.accident), (g.natural_sum, q)]) for q in (g.natural1, g.natural2))
    theta = z(g.reliability) * sqrt(g.count1 * v1 + g.count2 * v2) / (g.count1 * m1 + g.count2 * m2)
    return m1 * (1 + theta), m2 * (1 + theta)


def ex3_3(g):
    mean, variance = moments([(g.benefit, g.q)])
    return NormalDist(g.policies * mean, sqrt(g.policies * variance)).inv_cdf(g.reliability)


def ex3_4(g):
    mean, variance = moments([(g.accident_sum, g.accident), (g.natural_sum, g.natural)])
    return next(
        n for n in count(1) if NormalDist(n * mean, sqrt(n * variance)).cdf(n * mean * (1 + g.theta)) >= g.reliability
    )


def ex3_5(g):
    rows = [[vars(g)[f"{name}{k}"] for name in ("count", "sum", "q")] for k in (1, 2, 3, 4)]
    mean, variance = sum(n * b * q for n, b, q in rows), sum(n * b * b * q * (1 - q) for n, b, q in rows)
    return (NormalDist(mean, sqrt(variance)).inv_cdf(g.reliability) / mean - 1) * g.sum4 * g.q4


def ex3_6(g):
    rows = [(vars(g)[f"count{k}"], vars(g)[f"sum{k}"]) for k in (1, 2, 3, 4)]
    premiums = (1 + g.theta) * g.q * sum(n * b for n, b in rows)
    ruin, profit = [], []
    for cap in (float("inf"), g.retention):
        price = (1 + g.reinsurer_loading) * g.q * sum(n * max(b - cap, 0) for n, b in rows)
        profit.append(premiums - price - g.q * sum(n * min(b, cap) for n, b in rows))
        ruin.append(erfc(profit[-1] / sqrt(2 * g.q * (1 - g.q) * sum(n * min(b, cap) ** 2 for n, b in rows))) / 2)
    return ruin + profit


def ex3_7(g):
    deaths = (g.omega - g.age) * (np.arange(20_000) + 0.5) / 20_000
    profits = g.premium - g.benefit * (1 + g.i) ** -deaths
    return profits.mean(), profits.std()


def ex3_8(g):
    c = g.decay + log(1 + g.i)
    return g.benefit * g.coefficient * (g.age / c + 1 / c**2) / (1 + g.decay * g.age)


def ex3_9(g):
    with (Path(__file__).parents[3] / "data" / "chernivtsi-2005-2006.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))[g.age : g.age + g.term + 1]
    days = (np.arange(365) + 0.5) / 365
    deaths = sum(int(row["dx"]) * np.mean((1 + g.i) ** -(k + days)) for k, row in enumerate(rows[:-1]))
    return g.benefit * (deaths + int(rows[-1]["lx"]) / (1 + g.i) ** g.term) / int(rows[0]["lx"])


def ex3_10(g):
    """Backwards from the last year."""
    rates = [0.09 + 0.01 * (g.age - 60) + 0.02 * min(k, 3) + 0.01 * max(k - 3, 0) for k in range(8)]
    if g.age == 60:
        rates[:4] = g.q0, g.q1, g.q2, g.q3
    value = 0
    for k in reversed(range(g.defer + g.term)):
        value = (rates[k] * (k >= g.defer) + (1 - rates[k]) * value) / (1 + g.i)
    return value


def ex3_11(g):
    years, delta = g.omega - g.age, log(1 + g.i)

    def cover(start, end):
        return (exp(-delta * min(start, years)) - exp(-delta * min(end, years))) / (delta * years)

    pure = exp(-delta * g.term) * max(0, 1 - g.term / years)
    return cover(0, years), cover(0, g.term), cover(0, g.term) + pure, cover(g.defer, years)


def ex3_12(g, wait=0):
    first, second = (g.mu / (g.mu + force) * exp(-wait * (g.mu + force)) for force in (g.delta, 2 * g.delta))
    return g.benefit * (first + z(g.reliability) * sqrt((second - first**2) / g.policies))


def ex3_13(g):
    return ex3_12(g, g.defer)


def ex3_14(g):
    """Run the fund forwards, and find the contribution that leaves it empty."""

    def left_over(contribution):
        after_winter = contribution * sqrt(1 + g.i) - g.q_winter * g.benefit
        owed = (1 - g.q_winter) * (g.q_summer * g.benefit + (1 - g.q_summer) * contribution)
        return after_winter * sqrt(1 + g.i) - owed

    return optimize.brentq(left_over, 0, 2 * g.benefit)


def ex3_15(g):
    """Mix the survival functions first, and price once."""
    shares = ((g.smokers, g.theta_smoker), (1 - g.smokers, g.theta_other))
    alive = [sum(share * exp(-((t / theta) ** g.power)) for share, theta in shares) for t in range(g.term + 1)]
    return g.benefit * sum((alive[k] - alive[k + 1]) / (1 + g.i) ** (k + 1) for k in range(g.term))


def ex3_16(g):
    """Invent a table that gives the old premium, and price the policy again in full."""

    def premium(first, later):
        chances = [first] + [(1 - first) * (1 - later) ** k * later for k in range(g.term - 1)]
        return sum((g.term - k) * chance / (1 + g.i) ** (k + 1) for k, chance in enumerate(chances))

    return premium(g.factor * g.q, optimize.brentq(lambda later: premium(g.q, later) - g.premium, 0, 1))


def ru1(g):
    law = listed_totals(g.policies, [(1, g.natural), (g.multiple, g.accident)])
    return [law[k] for k in range(9)]


ru2 = ex3_12


def ru3(g):
    years = g.omega - g.age
    return *ex3_11(g), integrate.quad(lambda t: t * (1 + g.i) ** -t / years, 0, years)[0]
