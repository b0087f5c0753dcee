"""Second routes for or38 to or57: moments from scipy's laws, enumeration, quadrature and matrix exponentials."""

import itertools
import math
from fractions import Fraction
from statistics import NormalDist, linear_regression

import numpy as np
from scipy import integrate, linalg, optimize, stats

ALPHA = {0.84: 1, 0.9: 1.3, 0.95: 1.645, 0.98: 2, 0.9986: 3}


def group(n, p, mean, variance=0):
    """A group's total as a binomial number of claims, not as a sum over contracts."""
    count = stats.binom(n, p)
    return NormalDist(count.mean() * mean, math.sqrt(count.mean() * variance + count.var() * mean**2))


def uniform_group(n, p, top):
    return group(n, p, *map(float, stats.uniform(0, top).stats()))


def both_groups(g):
    return group(g.n1, g.p1, g.sum1) + group(g.n2, g.p2, g.sum2)


def assets(total, g):
    needed = total.inv_cdf(g.gamma)
    return needed, needed - total.mean - g.capital


def loading(total, g):
    return total.inv_cdf(g.gamma) / total.mean - 1


def or38(g):
    return assets(group(g.n1, g.p1, g.sum1), g)


def or39(g):
    return assets(both_groups(g), g)


or40 = or39


def or41(g):
    return [loading(total, g) for total in (group(g.n1, g.p1, g.sum1), group(g.n2, g.p2, g.sum2), both_groups(g))]


def or42(g):
    """Two linear equations: the loadings fill the fund, and stand in the rule's ratio."""
    total, small, large = both_groups(g), group(1, g.p1, g.sum1), group(1, g.p2, g.sum2)
    ratios = [1, large.mean / small.mean, large.variance / small.variance, large.stdev / small.stdev]
    shares = [np.linalg.solve([[g.n1, g.n2], [k, -1]], [total.inv_cdf(g.gamma) - total.mean, 0]) for k in ratios]
    return list(np.concatenate(shares)[1:])


def or43(g):
    total = uniform_group(g.n, g.p, g.top)
    return total.inv_cdf(g.gamma), loading(total, g), loading(total, g) * total.mean / g.n


def or44(g):
    theft, collision = group(g.n1, g.p1, g.sum1), uniform_group(g.n2, g.p2, g.top)
    theta = loading(theft + collision, g)
    return theta, (1 + theta) * theft.mean / g.n1, (1 + theta) * collision.mean / g.n2


def outcomes(*laws):
    """Every combination of values, with its probability."""
    for picks in itertools.product(*(enumerate(law) for law in laws)):
        yield [value for value, _ in picks], math.prod(chance for _, chance in picks)


def or45(g):
    cases = list(outcomes([g.a0, g.a1, *g.a_rest], [g.b0, g.b1, *g.b_rest], [g.c0, g.c1, *g.c_rest]))
    events = (lambda x: x[0] + x[1] == g.s, lambda x: sum(x) == g.s, lambda x: sum(x) <= g.s)
    return [sum(chance for values, chance in cases if event(values)) for event in events]


def or46(g):
    def cdf(s):
        kinks = [y for y in (s - g.a, s) if 0 < y < g.b]
        return integrate.quad(lambda y: min(max((s - y) / g.a, 0), 1) / g.b, 0, g.b, points=kinks or None)[0]

    def parabola_through(start, end):
        s = np.linspace(start, end, 3)
        return np.polynomial.Polynomial.fit(s, [cdf(point) for point in s], 2)

    edges = sorted([0, g.a, g.b, g.a + g.b])
    return [*(parabola_through(*stretch) for stretch in itertools.pairwise(edges)), cdf(g.level)]


def passage_density(*rates):
    """The sum is the time that a Markov chain takes to pass through one state for each rate."""
    generator = np.diag(rates[:-1], 1) - np.diag(rates)
    return lambda x: linalg.expm(generator * x)[0, -1] * rates[-1]


def or47(g):
    return passage_density(g.rate1, g.rate2), passage_density(g.rate1, g.rate2, g.rate3)


def or48(g):
    rates = np.array([g.rate1, g.rate2, g.rate3])
    factors = rates / (rates - np.array([[0], [-2], [-7]]))
    return [*np.linalg.solve(factors, factors.prod(axis=1)), passage_density(*rates)]


def method_one(g, *lines):
    """The fund in roubles, shared by expected payments and spread over the sums insured."""
    totals = [
        group(n, p, payment, spread**2)
        if spread is not None
        else NormalDist(n * p * payment, 1.2 * payment * stats.binom(n, p).std())
        for n, p, _, payment, spread in lines
    ]
    whole = sum(totals[1:], totals[0])
    fund = whole.mean + ALPHA[g.gamma] * whole.stdev
    base = np.array(
        [total.mean / (n * insured / 100) for total, (n, _, insured, _, _) in zip(totals, lines, strict=True)]
    )
    net = base * fund / whole.mean
    return whole.stdev / whole.mean, base, net, net * sum(g.expenses**k for k in range(60))


def or49(g):
    _, base, net, gross = method_one(g, (g.n, g.p, g.insured, g.payment, getattr(g, "spread", None)))
    return base[0], net[0] - base[0], net[0], gross[0]


or50 = or49


def or51(g):
    lines = (g.n1, g.p1, g.insured1, g.payment1, None), (g.n2, g.p2, g.insured2, g.payment2, g.spread2)
    mu, _, net, gross = method_one(g, *lines)
    return [mu, *net, *gross]


def or52(g):
    ratios = [paid / insured for paid, insured in zip(g.payments, g.insured, strict=True)]
    slope, intercept = linear_regression(range(1, 6), ratios)
    unexplained = 1 - np.corrcoef(range(5), ratios)[0, 1] ** 2
    return intercept, slope, intercept + 6 * slope, np.std(ratios, ddof=1) * math.sqrt(unexplained)


def or53(g):
    """The upper confidence limit for the intercept, with next year as year 0."""
    fit = stats.linregress(range(-5, 0), np.divide(g.payments, g.insured))
    net = stats.t(3, fit.intercept, fit.intercept_stderr).ppf(g.gamma)
    return net, net / (1 - g.expenses)


def or54(g):
    """Always draw three claims, and count the first N of them, in exact fractions."""
    counts, claim = ([Fraction(str(p)) for p in law] for law in ([g.n0, g.n1, g.n2, g.n3], [0, g.x1, g.x2, g.x3]))
    cases = [(sum(sizes[:n]), chance) for (n, *sizes), chance in outcomes(counts, claim, claim, claim)]
    mean = sum(total * chance for total, chance in cases)
    return (
        sum(chance for total, chance in cases if total <= g.s),
        mean,
        sum((total - mean) ** 2 * chance for total, chance in cases),
        sum(chance for total, chance in cases if total > mean),
    )


def or55(g):
    """The deepest fall of capital is a geometric number of record falls, each exponential like a claim."""
    records = np.arange(1, 1500)
    chances = stats.geom(g.theta / (1 + g.theta), loc=-1).pmf(records)

    def survival(u):
        return 1 - chances @ stats.gamma.sf(u, records, scale=g.mu)

    return survival, survival(0), survival(g.capital)


def lundberg_root(log_density, start, end, mu, theta, highest):
    def excess(r):
        return integrate.quad(lambda x: math.exp(r * x + log_density(x)), start, end)[0] - 1 - (1 + theta) * mu * r

    return optimize.brentq(excess, 1e-3 * highest, highest)


def or56(g):
    def root(theta, mu):
        return lundberg_root(lambda x: -x / mu - math.log(mu), 0, math.inf, mu, theta, 0.8 / mu)

    return root, root(g.theta, g.mu)


def or57(g):
    def log_density(x):
        return -(((x - g.mu) / g.sigma) ** 2) / 2 - math.log(g.sigma * math.sqrt(2 * math.pi))

    parabola = [stats.norm(g.mu, g.sigma).moment(2) / 2, g.mu - (1 + g.theta) * g.mu, 0]
    root = lundberg_root(log_density, g.mu - 12 * g.sigma, g.mu + 12 * g.sigma, g.mu, g.theta, 2 / g.mu)
    return max(np.roots(parabola)), root
