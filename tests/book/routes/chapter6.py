"""Chapter 6 by recursion, enumeration and quadrature; the solvers use transforms and closed forms."""

from fractions import Fraction
from itertools import product
from math import exp, factorial, prod, sqrt

import numpy as np
from scipy import integrate, optimize, stats

from .chapter3 import ex3_2, ex3_6

ex6_5, ex6_16 = ex3_2, ex3_6


def exact(number):
    return Fraction(number).limit_denominator(10**6)


def integral(function, low, high, kinks=None):
    return integrate.quad(function, low, high, points=kinks)[0]


def mp6_1(g):
    sizes = [(g.small, exact(g.p_small)), (g.large, exact(g.p_large))]
    years = [
        (sum(size for size, _ in claims), exact(chance) * prod(p for _, p in claims))
        for count, chance in enumerate([g.none, g.one, g.two])
        for claims in product(sizes, repeat=count)
    ]
    mean = sum(total * chance for total, chance in years)
    return float(sum(chance for total, chance in years if total > exact(g.multiple) * mean))


def panjer(a, b, nothing, sizes, up_to):
    """P(S = 0), ..., P(S = up_to) for whole claim sizes and a count with P(n) = (a + b/n) P(n - 1)."""
    law = [nothing]
    for s in range(1, up_to + 1):
        law.append(sum((a + b * y / s) * p * law[s - y] for y, p in sizes if y <= s))
    return law


def excess_over(retention, law):
    return sum(max(total - retention, 0) * chance for total, chance in enumerate(law))


def mp6_2(g):
    sizes = [(g.size1, g.p1), (g.size2, g.p2), (g.size3, g.p3)]
    law = panjer(0, g.mean_count, exp(-g.mean_count), [(int(y), p) for y, p in sizes], 25 * g.size3)
    return excess_over(g.retention, law)


def mp6_3(g):
    outlay = g.overhead * (1 + g.expense_inflation)
    for k in range(1, 7):
        payment = getattr(g, f"cost{k}") * (1 + exact(g.inflation)) - g.deductible
        if payment > 0:
            outlay += g.cases * (1 - g.fall) * getattr(g, f"p{k}") * (payment + g.handling * (1 + g.expense_inflation))
    return outlay


def mp6_4(g):
    streams = [(g.general_rate, g.general_top), (g.dental_rate, g.dental_top)]
    yearly = sum(rate / top * integral(lambda y: y - g.deductible, g.deductible, top) for rate, top in streams)
    return yearly / (g.general_rate + g.dental_rate)


def mp6_5(g):
    def mean_above(retention, growth):
        def payment_times_density(y):
            return (growth * y - retention) * g.shape * g.scale**g.shape / (y + g.scale) ** (g.shape + 1)

        return integral(payment_times_density, retention / growth, np.inf)

    first, second = (
        (1 + g.loading) * g.expected * mean_above(g.retention, growth) / mean_above(0, 1)
        for growth in (1, 1 + g.inflation)
    )
    return first, second, second / first - 1


def ex6_1(g):
    def mean(a):
        return g.q * integral(lambda y: y / a, 0, a)

    return mean, lambda a: (1 - g.q) * mean(a) ** 2 + g.q * integral(lambda y: (y - mean(a)) ** 2 / a, 0, a)


def ex6_2(g):
    claim = stats.triang(0)
    count = stats.binom(g.policies, g.q)
    variance = count.mean() * claim.var() + count.var() * claim.mean() ** 2
    return stats.norm.sf(g.capital, count.mean() * claim.mean(), sqrt(variance))


def ex6_3(g):
    def second_covered(u):
        return 0 if u < 0 else 1 - g.q2 + g.q2 * min(u / g.value2, 1)

    def ruin(u):
        after_a_fire = integral(lambda y: second_covered(u - y), 0, g.value1, [u, u - g.value2]) / g.value1
        return 1 - (1 - g.q1) * second_covered(u) - g.q1 * after_a_fire

    return ruin(0), ruin(g.capital1), ruin(g.capital2)


def ex6_4(g):
    mean, variance, third = (g.mean_count * stats.expon.moment(k, scale=g.mean_claim) for k in (1, 2, 3))
    return stats.pearson3.sf(g.fund, third / variance**1.5, mean, sqrt(variance))


def ex6_6(g):
    alpha = optimize.brentq(lambda a: g.mean_count + g.mean_count**2 / a - g.std_count**2, 1e-3, 1e6)
    mean = g.mean_count * g.mean_claim
    return optimize.brentq(lambda u: stats.chi2.cdf(2 * alpha * u / mean, 2 * alpha) - g.reliability, 0, 50 * mean)


def ex6_7(g):
    mean, square = (
        g.q * integral(lambda t, k=k: (g.amount * exp(-g.force * t)) ** k, 0, g.horizon) / g.horizon for k in (1, 2)
    )
    n = 1
    while n * g.premium < n * mean + g.multiple * sqrt(n * (square - mean**2)):
        n += 1
    return n


ex6_8, ex6_9, ex6_10, ex6_11, ex6_14 = mp6_1, mp6_2, mp6_3, mp6_4, mp6_2


def ex6_12(g):
    mean, variance = (g.mean_count * integral(lambda y, k=k: y**k, g.low, g.high) / (g.high - g.low) for k in (1, 2))
    return stats.norm.sf(g.threshold, mean, sqrt(variance))


def ex6_13(g):
    mean = g.mean_count * g.mean_loss
    pairs = g.var_count + g.mean_count**2 - g.mean_count
    square = g.mean_count * (g.var_loss + g.mean_loss**2) + pairs * g.mean_loss**2
    return stats.norm.cdf(g.limit, mean, sqrt(square - mean**2))


def ex6_15(g):
    def rate(size):
        """λ times the mean of the quadratic that is 1 at this size and 0 at the other two."""
        a, b = (other for other in g.sizes if other != size)
        return (g.variance - (a + b) * g.mean + a * b * g.mean_count) / ((size - a) * (size - b))

    return exp(-g.mean_count) * sum(
        prod(rate(size) ** n / factorial(n) for size, n in zip(g.sizes, counts, strict=True))
        for counts in product(range(g.total + 1), repeat=3)
        if np.dot(counts, g.sizes) == g.total
    )


def ex6_17(g):
    q = 1 - g.mean_count / g.std_count**2
    alpha = g.mean_count**2 / (g.std_count**2 - g.mean_count)
    law = panjer(q, (alpha - 1) * q, (1 - q) ** alpha, [(g.size1, g.p1), (g.size2, g.p2)], 2000)
    return excess_over(g.retention, law)


def ex6_18(g):
    def exceeding(p):
        groups = [(g.count1, g.sum1, g.q1), (g.count2, g.sum2, p)]
        mean = sum(n * (q * min(b, g.retention) + g.price * max(b - g.retention, 0)) for n, b, q in groups)
        variance = sum(n * q * (1 - q) * min(b, g.retention) ** 2 for n, b, q in groups)
        return stats.norm.sf(g.threshold, mean, sqrt(variance))

    return optimize.brentq(lambda p: exceeding(p) - g.risk, 0, 1)
