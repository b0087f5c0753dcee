"""Chapter 5 with the Poisson table, and the waiting time with the chi-square table too."""

from itertools import count
from math import ceil, exp, factorial

from .tables import CHI_SQUARE, POISSON


def column(mean):
    return POISSON.get(round(mean, 9))


def chance(n, mean):
    """From the table if it has this mean, and otherwise from a calculator."""
    return column(mean).get(n, 0) if column(mean) else exp(-mean) * mean**n / factorial(n)


def below(n, mean):
    return sum(chance(k, mean) for k in range(n))


def ex5_8(g):
    if entries := column(g.mean):
        yield {"expected": g.payment * sum((n - g.unpaid) * p for n, p in entries.items() if n > g.unpaid)}
        correction = sum((g.unpaid - n) * entries[n] for n in range(g.unpaid))
        yield {"expected": g.payment * (g.mean - g.unpaid + correction)}


def ex5_11(g):
    first = g.share * chance(g.claims, g.mean1) ** g.years
    second = (1 - g.share) * chance(g.claims, g.mean2) ** g.years
    yield {"forecast": (first * g.mean1 + second * g.mean2) / (first + second)}


def ex5_14(g):
    fewer = sum(below(n + 1, g.low) - below(n + 1, g.high) for n in range(g.least)) / (g.high - g.low)
    yield {"probability": 1 - fewer}


def ex5_18(g):
    intensity = g.monthly * g.share
    yield {"months": next(t for t in count(1) if 1 - below(g.needed, intensity * t) >= g.confidence)}
    if points := CHI_SQUARE.get(round(1 - g.confidence, 9)):
        yield {"months": ceil(round(points[2 * g.needed] / (2 * intensity), 9))}


def ex5_19(g):
    mean = g.policies * g.frequency
    if entries := column(mean):
        for tail in (1 - below(g.claims, mean), sum(p for n, p in entries.items() if n >= g.claims)):
            yield {"probability": tail, "rejected": "yes" if tail < g.level else "no"}
