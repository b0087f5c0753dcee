"""Orlik's examples 1 to 27 by direct sums, quadrature of densities and searches; the solvers use laws and formulas."""

from fractions import Fraction
from itertools import count
from math import exp, inf, lgamma, log, pi, sqrt
from statistics import NormalDist

from scipy.integrate import quad
from scipy.optimize import brentq


def from_outcomes(p, amounts, chances):
    """The mean and the coefficient of variation, with the year without a claim as one more outcome."""
    outcomes = [(0, 1 - p), *((amount, p * chance) for amount, chance in zip(amounts, chances, strict=True))]
    mean = sum(amount * chance for amount, chance in outcomes)
    return mean, sqrt(sum((amount - mean) ** 2 * chance for amount, chance in outcomes)) / mean


def from_density(p, shape, cuts, paid=lambda x: x):
    """The same for a density known up to a constant, which is smooth between the `cuts`."""

    def integral(function):
        return sum(quad(lambda x: function(x) * shape(x), a, b)[0] for a, b in zip(cuts, cuts[1:], strict=False))

    total = integral(lambda x: 1)
    mean = p * integral(paid) / total
    return mean, sqrt((1 - p) * mean**2 + p * integral(lambda x: (paid(x) - mean) ** 2) / total) / mean


def steps_up_to(top, number):
    return [top * k / number for k in range(1, number + 1)]


def or1(g):
    return from_outcomes(g.p, [g.sum_insured], [1])[0]


def or2(g):
    return from_outcomes(g.p, steps_up_to(g.value, 4), [g.g1, g.g2, g.g3, g.g4])


def or3(g):
    return from_density(g.p, lambda x: 1, [0, g.value])


def or4(g):
    return from_density(g.p, lambda x: exp(-g.rate * x), [0, 50 / g.rate])


def or5(g):
    return from_density(g.p, lambda x: (1 + x / g.scale) ** -g.power, [0, inf])


def or6(g):
    return from_density(g.p, lambda z: exp(-z * z / 2) / sqrt(2 * pi), [-12, 15], lambda z: exp(g.mu + g.sigma * z))


def or7(g):
    cuts = [0, g.value, g.value + 50 / g.rate]
    return from_density(g.p, lambda x: exp(-g.rate * x), cuts, lambda x: min(x, g.value))


def chance_of_enough(n, p, loading):
    return NormalDist(n * p, sqrt(n * p * (1 - p))).cdf(n * p * (1 + loading))


def searched_loading(g):
    return brentq(lambda loading: chance_of_enough(g.n, g.p, loading) - g.reliability, 0, 10)


def or8(g):
    covered = 0
    for claims in count():
        ways = lgamma(g.n + 1) - lgamma(claims + 1) - lgamma(g.n - claims + 1)
        covered += exp(ways + claims * log(g.p) + (g.n - claims) * log(1 - g.p))
        if covered >= g.reliability:
            break
    fund, risk_premiums = claims * g.sum_insured, g.n * g.p * g.sum_insured
    capital = max(0, fund - risk_premiums * (1 + g.market))
    return claims, (fund - risk_premiums) / risk_premiums, capital, searched_loading(g)


def or9(g):
    reliability = chance_of_enough(g.n, g.p, g.loading)
    return NormalDist().inv_cdf(reliability), reliability


or10 = or11 = or12 = searched_loading
or13 = or9


def or14(g):
    return [
        next(n for n in count(1) if chance_of_enough(n, g.p, g.loading) >= level)
        for level in (g.reliability_a, g.reliability_b)
    ]


def fund_and_capital(g, mean, variation):
    fund = NormalDist(g.n * mean, sqrt(g.n) * variation * mean).inv_cdf(g.reliability)
    premiums = g.n * mean * (1 + g.market)
    return mean, fund / (g.n * mean) - 1, max(0, fund - premiums), "yes" if premiums + g.capital >= fund else "no"


def or15(g):
    return fund_and_capital(g, *from_outcomes(g.p, steps_up_to(g.value, 10), g.chances))


def or16(g):
    return fund_and_capital(g, *or7(g))


def or17(g):
    """The loss, less the part of it that falls on the uninsured share of the property."""
    return float(g.loss - g.loss * Fraction(g.value - g.sum_insured, g.value))


or18 = or20 = or17


def or19(g):
    return [loss - max(0, loss - g.sum_insured) for loss in steps_up_to(g.value, 6)]


def or21(g):
    rules = (lambda x: x, lambda x: min(x, g.sum_insured), lambda x: x * g.sum_insured / g.value)
    return [part for paid in rules for part in from_density(g.p, lambda x: 1, [0, g.sum_insured, g.value], paid)]


def or22(g):
    """Rouble by rouble: the insurer pays those past the franchise, and a conditional one refunds the rest if any."""
    past = sum(rouble > g.franchise for rouble in range(1, g.loss + 1))
    payment = past + (g.franchise if past and g.kind == "conditional" else 0)
    return payment, g.loss - payment


or23 = or24 = or25 = or22


def franchise_rules(g):
    return lambda x: x * (x > g.franchise), lambda x: max(x - g.franchise, 0)


def or26(g):
    losses, rules = steps_up_to(g.value, 8), (lambda x: x, *franchise_rules(g))
    return [part for paid in rules for part in from_outcomes(g.p, map(paid, losses), g.chances)]


def or27(g):
    cuts = [0, g.franchise, g.value]
    return [part for paid in franchise_rules(g) for part in from_density(g.p, lambda x: 1, cuts, paid)]
