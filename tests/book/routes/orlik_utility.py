"""Orlik's examples 28 to 37 by quadrature, and by searching for the price at which the owner is indifferent."""

from math import exp, floor, log
from statistics import NormalDist, fmean

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq


def greatest_premium(u, wealth, expected_utility, at_most):
    return brentq(lambda premium: u(wealth - premium) - expected_utility, 0, at_most)


def estimate(u, wealth, mean, variance):
    """The mean-variance rule, with the risk aversion from finite differences."""
    w, h = wealth - mean, 0.01
    aversion = -2 * (u(w + h) - 2 * u(w) + u(w - h)) / (h * (u(w + h) - u(w - h)))
    return mean + aversion * variance / 2


def over_exponential(function, rate, cut):
    parts = ((0, cut), (cut, cut + 300 / rate))
    return sum(quad(lambda x: function(x) * rate * exp(-rate * x), *part)[0] for part in parts)


def or28(g):
    struck = round(1000 * g.p)
    return [fmean([loss] * struck + [0] * (1000 - struck)) for loss in (g.small, g.medium, g.large)]


def or29(g):
    ratio = g.growth / 2
    rounds = floor(log(g.bank / g.first, g.growth)) + 1
    series = rounds if ratio == 1 else (1 - ratio**rounds) / (1 - ratio)
    return "yes" if ratio**1000 < 1e-9 else "no", g.first / 2 * series + g.bank / 2**rounds, g.first * g.growth


def or30(g):
    """Five linear equations for the utilities of nothing, of the three insured wealths, and of everything."""
    equations = np.eye(5)
    for row, p in enumerate((g.p_high, g.p_middle, g.p_low), 1):
        equations[row, [0, 4]] = -p, p - 1
    expected_wealth = (1 - g.p_middle) * g.wealth
    return *np.linalg.solve(equations, [0, 0, 0, 0, 1])[1:4], expected_wealth - (g.wealth - g.offer_middle)


def with_exponential_utility(g, safe):
    def u(w):
        return -exp(-g.alpha * w)

    def mean_of(function):
        return safe * function(0) + (1 - safe) * over_exponential(function, g.rate, 100)

    wealth, mean = 250, mean_of(lambda x: x)
    premium = greatest_premium(u, wealth, mean_of(lambda x: u(wealth - x)), 5000)
    return mean, estimate(u, wealth, mean, mean_of(lambda x: (x - mean) ** 2)), premium


def or31(g):
    return with_exponential_utility(g, 0)[1:]


def or32(g):
    def u(w):
        return w**g.power

    return greatest_premium(u, g.wealth, quad(lambda x: u(g.wealth - x) / g.top, 0, g.top)[0], g.top)


def or33(g):
    def u(w):
        return w**g.power

    def mean_of(function):
        return over_exponential(lambda x: function(min(x, g.wealth)), g.rate, g.wealth)

    mean = mean_of(lambda x: x)
    premium = greatest_premium(u, g.wealth, mean_of(lambda x: u(g.wealth - x)), g.wealth)
    return mean, estimate(u, g.wealth, mean, mean_of(lambda x: (x - mean) ** 2)), premium


def or34(g):
    def utility(mean, variance):
        def weighted(z):
            return exp(-g.alpha * (mean + z * variance**0.5)) * NormalDist().pdf(z)

        return -quad(weighted, -35, 10, epsabs=0, points=range(-30, 10, 5))[0]

    x, y = utility(g.mean_x, g.variance_x), utility(g.mean_y, g.variance_y)
    choice = "either" if abs(x / y - 1) < 1e-7 else "X" if x > y else "Y"
    return x, y, choice, brentq(lambda variance: log(utility(g.mean_y, variance) / x), 0, 5 + 12 / g.alpha)


def for_each_wealth(g, u):
    return [greatest_premium(u, w, (1 - g.p) * u(w) + g.p * u(w - g.loss), g.loss) for w in (g.poorer, g.richer)]


def or35(g):
    return for_each_wealth(g, lambda w: w - g.curvature * w**2)


def or36(g):
    return for_each_wealth(g, lambda w: -exp(-g.alpha * w))


def or37(g):
    return with_exponential_utility(g, g.safe)[::2]
