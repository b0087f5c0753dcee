"""Chapter 6 with the chi-square and Poisson tables."""

from math import exp, log, sqrt

import numpy as np

from .tables import CHI_SQUARE, phi_at_nearest_entry, phi_between_entries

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
