"""Chapter 5 by quadrature, root finding and plain sums; the solvers use closed forms and special functions."""

from itertools import count
from math import exp, inf, lgamma, log, pi, sqrt

from scipy.integrate import quad
from scipy.optimize import brentq


def integral(function, low, high):
    return quad(function, low, high, epsabs=0, epsrel=1e-9, limit=200)[0]


def poisson(n, mean):
    return exp(n * log(mean) - mean - lgamma(n + 1))


def at_least(n, mean):
    return 1 - sum(poisson(k, mean) for k in range(n))


def ex5_1(g):
    def variance(size):
        return g.premium / size * (g.size_variance + size**2) - g.premium**2

    size = brentq(lambda size: variance(size) - g.risk_variance, g.premium, 1e6)
    return g.premium / size, size


def ex5_2(g):
    def shape(x):
        return (1 + x / g.shift) ** -g.power

    return integral(lambda x: x * shape(x), 0, inf) / integral(shape, 0, inf)


def ex5_3(g):
    asked, known = (integral(lambda v: (1 - v / g.scale) ** g.power, level, g.scale) for level in (g.asked, g.known))
    return asked / known


def ex5_4(g):
    def density(t):
        return exp(-t / g.mean_life) / g.mean_life

    return g.expected / (integral(density, 0, g.full_years) + g.share * integral(density, g.full_years, g.last_year))


def ex5_5(g):
    def density_of_largest(x):
        tail = (g.least / x) ** g.alpha
        return g.claims * (1 - tail) ** (g.claims - 1) * g.alpha * tail / x

    return integral(lambda x: x * density_of_largest(x), g.least, inf)


def ex5_6(g):
    def paid(d):
        return integral(lambda x: (x - d) / g.top, d, g.top)

    return brentq(lambda d: paid(0) - g.factor * paid(d), 0, g.top)


def ex5_7(g):
    return g.losses * integral(lambda x: x * exp(-x), g.deductible, inf)


def ex5_8(g):
    return sum(g.payment * (n - g.unpaid) * poisson(n, g.mean) for n in range(g.unpaid, 200))


def ex5_9(g):
    def bonus(x):
        return g.premium * g.share * (g.threshold - x / g.premium)

    def density(x):
        return g.alpha / g.scale * (g.scale / (g.scale + x)) ** (g.alpha + 1)

    return integral(lambda x: bonus(x) * density(x), 0, g.threshold * g.premium)


def ex5_10(g):
    def density(x):
        return exp(-x / g.mean) / g.mean

    return integral(lambda x: x * density(x), 0, g.limit) + g.limit * (1 - integral(density, 0, g.limit))


def ex5_11(g):
    def record_then(n):
        kinds = ((g.share, g.mean1), (1 - g.share, g.mean2))
        return sum(share * poisson(g.claims, mean) ** g.years * poisson(n, mean) for share, mean in kinds)

    return sum(n * record_then(n) for n in range(100)) / sum(record_then(n) for n in range(100))


def ex5_12(g):
    mean = brentq(lambda mean: poisson(g.fewer, mean) / poisson(g.more, mean) - g.ratio, 1e-3, 50)
    return sum((n - mean) ** 2 * poisson(n, mean) for n in range(200))


def ex5_13(g):
    mean = g.policies * g.mean
    return integral(lambda x: exp(-((x - mean) ** 2) / (2 * mean)) / sqrt(2 * pi * mean), g.low, g.high)


def ex5_14(g):
    return integral(lambda mean: at_least(g.least, mean), g.low, g.high) / (g.high - g.low)


def ex5_15(g):
    rate = g.mean / g.variance
    shape = g.mean * rate

    def against_gamma(function):
        # The weight takes the pole at zero, which a shape below 1 has.
        near = quad(lambda x: function(x) * exp(-rate * x), 0, 1, weight="alg", wvar=(shape - 1, 0))[0]
        return near + integral(lambda x: function(x) * exp((shape - 1) * log(x) - rate * x), 1, inf)

    return against_gamma(lambda x: x**g.claims * exp(-x - lgamma(g.claims + 1))) / against_gamma(lambda x: 1)


def ex5_16(g):
    p = g.mean / g.variance
    shape, rate = g.mean * p / (1 - p), p / (1 - p)
    return shape / rate**2


def ex5_17(g):
    return integral(lambda t: sum(poisson(n, g.intensity * t) for n in range(g.number)), 0, inf)


def ex5_18(g):
    return next(months for months in count(1) if at_least(g.needed, g.monthly * g.share * months) >= g.confidence)


def ex5_19(g):
    probability = sum(poisson(n, g.policies * g.frequency) for n in range(g.claims, 500))
    return probability, "yes" if probability < g.level else "no"


ex5_20 = ex5_19
