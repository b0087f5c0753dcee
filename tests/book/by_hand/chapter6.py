"""Chapter 6 with the chi-square and Poisson tables."""

from itertools import product
from math import exp, factorial, log, prod, sqrt

import numpy as np

from .tables import CHI_SQUARE, POISSON, phi_at_nearest_entry, phi_between_entries

UPPER_TAIL = [0.1, 0.05, 0.025, 0.01]


def upper_point(alpha, n):
    return np.interp(n, list(CHI_SQUARE[alpha]), list(CHI_SQUARE[alpha].values()))


def chi_square_tails(n, x):
    points = [upper_point(alpha, n) for alpha in UPPER_TAIL]
    if points[0] <= x <= points[-1]:
        yield np.interp(x, points, UPPER_TAIL)
        yield exp(np.interp(x, points, [log(alpha) for alpha in UPPER_TAIL]))
    rows = [[CHI_SQUARE[alpha][row] for alpha in UPPER_TAIL] for row in (int(n), int(n) + 1)]
    if all(row[0] <= x <= row[-1] for row in rows):
        yield np.interp(n % 1, [0, 1], [np.interp(x, row, UPPER_TAIL) for row in rows])
    z = ((x / n) ** (1 / 3) - 1 + 2 / (9 * n)) * sqrt(9 * n / 2)
    yield 1 - phi_at_nearest_entry(z)
    yield 1 - phi_between_entries(z)


def ex6_4(g):
    n, x = 16 * g.mean_count / 9, 4 / 3 * (g.fund / g.mean_claim + g.mean_count / 3)
    for tail in chi_square_tails(n, x):
        yield {"ruin": tail}
        yield {"ruin": round(tail, 4)}


def ex6_6(g):
    n = 2 * g.mean_count**2 / (g.std_count**2 - g.mean_count)
    point = upper_point(round(1 - g.reliability, 3), n)
    yield {"fund": g.mean_count * g.mean_claim * point / n}
    yield {"fund": g.mean_count * g.mean_claim * round(point, 2) / n}


def poisson_ways(mean):
    """The probabilities of 0, 1, 2, … claims: each from the table, or each from the table's first."""
    if column := POISSON.get(round(mean, 9)):
        yield lambda n: column.get(n, 0)
        yield lambda n: column[0] * mean**n / factorial(n)


def mp6_2(g):
    sizes = [(g.size1, g.p1), (g.size2, g.p2), (g.size3, g.p3)]
    for count in poisson_ways(g.mean_count):
        shortfall = sum(
            count(n) * prod(p for _, p in claims) * max(g.retention - sum(size for size, _ in claims), 0)
            for n in range(int(g.retention / g.size1) + 1)
            for claims in product(sizes, repeat=n)
        )
        yield {"payment": g.mean_count * sum(size * p for size, p in sizes) - g.retention + shortfall}


ex6_9 = ex6_14 = mp6_2


def ex6_15(g):
    rates = np.linalg.solve([np.power(g.sizes, k) for k in range(3)], [g.mean_count, g.mean, g.variance])
    ways = [counts for counts in product(range(g.total + 1), repeat=3) if np.dot(counts, g.sizes) == g.total]

    def orders_and_sizes(counts):
        return factorial(sum(counts)) * prod(
            (rate / g.mean_count) ** n / factorial(n) for rate, n in zip(rates, counts, strict=True)
        )

    for count in poisson_ways(g.mean_count):
        yield {"probability": sum(count(sum(counts)) * orders_and_sizes(counts) for counts in ways)}
    for streams in product(*map(poisson_ways, rates)):
        chances = (prod(stream(n) for stream, n in zip(streams, counts, strict=True)) for counts in ways)
        yield {"probability": sum(chances)}
