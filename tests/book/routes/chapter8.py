"""Chapter 8 by listing every outcome, and by fitting the three moments with the general formulas."""

from itertools import product
from math import exp, inf, lgamma, log, prod

from scipy import integrate


def mp8_1(g):
    policy = [(0, 1 - g.q_natural - g.q_accident), (g.benefit, g.q_natural), (g.accident_benefit, g.q_accident)]
    years = [(sum(x for x, _ in year), prod(p for _, p in year)) for year in product(policy, repeat=g.policies)]
    return [sum(p for total, p in years if total > units * g.benefit) for units in range(5)]


def mp8_2(g):
    mean, variance, third = (g.fires * factorial * g.mean_loss**k for k, factorial in ((1, 1), (2, 2), (3, 6)))
    shape, rate, shift = 4 * variance**3 / third**2, 2 * variance / third, mean - 2 * variance**2 / third
    return integrate.quad(lambda x: exp((shape - 1) * log(x) - x - lgamma(shape)), rate * (g.reserve - shift), inf)[0]
