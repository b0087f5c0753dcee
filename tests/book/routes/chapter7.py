"""Chapter 7 by series, quadrature, root finding and plain enumeration; the solvers mostly use closed forms."""

from fractions import Fraction
from itertools import product
from math import exp, inf, log, prod

import numpy as np
from scipy import integrate, optimize, special


def record_lows(u, mean, loading):
    """Ruin as a geometric number of record lows, each exponential, that add up to more than u."""
    n, q = np.arange(1, 2000), 1 / (1 + loading)
    return float(np.sum((1 - q) * q**n * special.gammaincc(n, u / mean)))


def tail_root(log_tail, top, mean, loading, largest_root):
    """The root of (7.22), with its integral taken numerically."""

    def excess(r):
        return integrate.quad(lambda y: exp(r * y + log_tail(y)), 0, top)[0] - (1 + loading) * mean

    return optimize.brentq(excess, 0, largest_root)


def exponential_root(mean, loading):
    return tail_root(lambda y: -y / mean, inf, mean, loading, 0.9 / mean)


def mp7_1(g):
    # With no loading a new record low always comes, so the geometric number of them is infinite.
    return lambda u: record_lows(u, g.m, g.theta), lambda u: special.gammaincc(1e6, u / g.m)


def mp7_2(g):
    policies = 1e12
    k = policies * g.rho * g.c0
    x, weights = np.polynomial.laguerre.laggauss(8)

    def price(interest, term):
        """The mean capital is the net income of the past, faded at the rate k."""
        per_unit_banked = weights @ interest(term - x / k) / k
        return ((g.u + g.d + policies * g.c1 / k) / per_unit_banked - g.u) / policies

    return (
        lambda term: price(lambda t: log(1 + g.i) * (1 + g.i) ** t, term),
        lambda term: price(lambda t: np.full(t.shape, g.i), term),
    )


def mp7_3(g):
    premium = (1 + g.theta) * g.largest / 2
    survivable = min(g.capital + premium, g.largest)
    first = (np.arange(20_000) + 0.5) / 20_000 * survivable
    return np.clip(1 - (g.capital + 2 * premium - first) / g.largest, 0, 1).mean() * survivable / g.largest


def survival(g, table, i=0, barrier=inf, alive=lambda capital: capital >= 0):
    total, growth = 0, 1 + Fraction(str(i))
    for history in product(table, repeat=g.years):
        capital = Fraction(g.capital)
        for claims, _ in history:
            capital = min((capital + Fraction(g.premium)) * growth - claims, barrier)
            if not alive(capital):
                break
        else:
            total += prod(probability for _, probability in history)
    return total


def mp7_4(g):
    table = [(0, g.p0), (g.claim1, g.p1), (g.claim2, g.p2), (g.claim3, g.p3)]
    return survival(g, table, barrier=g.barrier, alive=lambda capital: capital > 0)


def mp7_5(g):
    return lambda u: record_lows(u, g.m, g.theta)


def mp7_6(g):
    def excess(size):
        return g.intensity * integrate.quad(lambda y: exp(g.r * y), 0, size)[0] - g.premium_rate

    return optimize.brentq(excess, 0, g.premium_rate / g.intensity)


def mp7_7(g):
    return lambda u: 1 - record_lows(u, g.mu, g.rho)


def mp7_8(g):
    r = exponential_root(g.mu, g.rho)
    tilted_mean = integrate.quad(lambda y: y * exp(r * y - y / g.mu), 0, inf)[0] / ((1 + g.rho) * g.mu)
    return lambda rho: exponential_root(g.mu, rho), lambda u: g.rho / ((1 + g.rho) * r * tilted_mean) * exp(-r * u)


ex7_1, ex7_2, ex7_3 = mp7_3, mp7_5, mp7_6


def ex7_4(g):
    return survival(g, [(0, g.p0), (g.claim1, g.p1), (g.claim2, g.p2)], i=g.i)


def ex7_5(g):
    return lambda theta: exponential_root(g.m, theta)


def ex7_6(g):
    def log_tail(y):
        return log(1 - y / (2 * g.m))

    def loading(r):
        return integrate.quad(lambda y: exp(r * y + log_tail(y)), 0, 2 * g.m)[0] / g.m - 1

    return loading, tail_root(log_tail, 2 * g.m, g.m, g.theta, 2 / g.m)


def ex7_7(g):
    def excess(intensity):
        return record_lows(g.capital, g.premium_rate / ((1 + g.theta) * intensity), g.theta) - g.ruin

    return optimize.brentq(excess, 1e-3, 1e3)


def ex7_8(g):
    """Integrate over the time of the event, where the solver conditions on the loss."""

    def ruined_at(t):
        capital = g.capital + g.premium_rate * t
        return g.median / (g.median + t) ** 2 * (g.p1 * (g.loss1 > capital) + g.p2 * (g.loss2 > capital))

    jumps = [(loss - g.capital) / g.premium_rate for loss in (g.loss1, g.loss2)]
    return integrate.quad(ruined_at, 0, max(jumps) + 1, points=jumps)[0]
