"""Chapter 4 by listing the dates of death, quadrature and root-finding; the solvers value payment by payment."""

from math import ceil, exp, floor, inf, log, sqrt
from statistics import NormalDist

from scipy import integrate, optimize, special

from .chapter3 import ex3_15


def integral(function, start=0, end=inf):
    return integrate.quad(function, start, end, epsabs=1e-12, epsrel=1e-10)[0]


def mean_and_variance(function, mu, start=0):
    """Of a function of an exponential lifetime, counted as zero before `start`."""
    mean, second = (integral(lambda t, k=k: function(t) ** k * mu * exp(-mu * t), start) for k in (1, 2))
    return mean, second - mean**2


def due(payments, i):
    return sum((1 + i) ** -k for k in range(payments))


def root(function):
    return optimize.brentq(function, 0, 1e7, xtol=1e-12)


def mp4_1(g):
    def moments(wait):
        mean, variance = mean_and_variance(lambda t: exp(-g.delta * t), g.mu, wait)
        return g.benefit * mean, g.benefit * sqrt(variance)

    def deviations(premium, wait):
        mean, std = moments(wait)
        return (premium - mean) / std

    return optimize.brentq(lambda wait: deviations(g.budget, wait) - deviations(g.premium, 0), 0, 40)


def mp4_2(g):
    """The chance of ruin at each time of death, summed over the two stretches of the table."""
    ruin = 0
    for start, end, deaths in ((0, g.age1 - g.age, g.l0 - g.l1), (g.age1 - g.age, g.age2 - g.age, g.l1 - g.l2)):
        for benefit, chance in ((g.natural_sum, 1 - g.accident), (g.accident_sum, g.accident)):
            shortfall = benefit - g.capital - g.premium * start
            ruin += chance * deaths / g.l0 * min(max(shortfall / (g.premium * (end - start)), 0), 1)
    return ruin


def mp4_3(g):
    value = 0
    for year, benefit in ((3, g.third), (2, g.second), (1, g.first)):
        value = (year * g.slope * benefit + (1 - year * g.slope) * value) / (1 + g.i)
    return value


mp4_4 = ex3_15


def mp4_5(g):
    """Pay for the pension, then for refunding that payment, then for refunding that one, and so on."""
    return lambda a, term: sum(g.pension * a * term**k for k in range(100))


def mp4_6(g):
    early = (1 - g.endowment) / (1 - 1 / (1 + g.i))
    cover = g.late_sum * g.whole_life - (g.late_sum - g.early_sum) * g.term_cover
    return root(lambda p: g.multiple * p * g.annuity - (g.multiple - 1) * p * early - cover)


def mp4_7(g):
    v = 1 / (1 + g.i)
    # The number of lives with each fate, and what each leaves with the insurer per unit of premium.
    fates = [
        (g.l0 - g.l1, 1 - g.refund * v),
        (g.l1 - g.l2, 1),
        (g.l2 - g.l3, 1 + v**2 - g.refund * v**3),
        (g.l3, 1 + v**2),
    ]
    return g.l0 * g.benefit * g.whole_life / sum(lives * kept for lives, kept in fates)


def mp4_8(g):
    def income(t):
        return (1 - exp(-g.delta * t)) / g.delta

    def outgo(t):
        return g.benefit * exp(-g.delta * t)

    premium = (1 + g.loading) * mean_and_variance(outgo, g.mu)[0] / mean_and_variance(income, g.mu)[0]
    return mean_and_variance(lambda t: premium * income(t) - outgo(t), g.mu)[1]


def mp4_9(g):
    """Run the policy's account forward until it could pay the benefit."""
    years, account = 0, g.premium * (1 + g.i)
    while account < g.benefit:
        years, account = years + 1, (account + g.premium) * (1 + g.i)
    hazard, known = (integral(lambda t: g.ageing**t, 0, end) for end in (years, g.age1 - g.age))
    return exp(-log(g.l0 / g.l1) * hazard / known)


def mp4_10(g):
    """After the first death, the survivor holds a paid-up policy on one life."""
    return 2 * g.mu * g.benefit * g.mu / (g.mu + g.delta)


def ex4_1(g):
    lives = (g.l0 - g.l1, g.l1 - g.l2, g.l2)
    return g.payment * sum(number * due(payments, g.i) for payments, number in enumerate(lives, 1)) / g.l0


def ex4_2(g):
    months, j = 12 * (g.omega - g.age), (1 + g.i) ** (1 / 12) - 1
    chances = ((min(n, months) - n + 1) / months for n in range(1, ceil(months) + 1))
    return g.payment * sum(chance * (1 - (1 + j) ** -n) * (1 + j) / j for n, chance in enumerate(chances, 1))


def ex4_3(g):
    def value(benefit, mean, variance, delta):
        return benefit * integral(
            lambda t: exp(-delta * t) * special.gammaincc(mean**2 / variance, mean / variance * t)
        )

    return value


def ex4_4(g):
    """A life annuity, plus the guaranteed payments that it would have missed."""
    d = g.i / (1 + g.i)
    pure = root(lambda e: g.term_cover + e * g.later_life - g.whole_life)
    missed = due(g.guarantee, g.i) - (1 - g.term_cover - pure) / d
    return g.prize / ((1 - g.whole_life) / d + missed)


def ex4_5(g):
    """The fund buys perpetuities, less what the winners' deaths release: a low quantile of the sum of the Z."""
    released = NormalDist(g.winners * g.whole_life, sqrt(g.winners * (g.second_moment - g.whole_life**2)))
    return g.payment * (g.winners - released.inv_cdf(1 - g.reliability)) * (1 + g.i) / g.i


def ex4_6(g):
    """Step the insurance back a year instead of the annuity."""
    d = g.i / (1 + g.i)
    return (1 - (g.q0 + (1 - g.q0) * (1 - d * g.next_value)) / (1 + g.i)) / d


def ex4_7(g):
    groups = (mean_and_variance(lambda t: 1 - (1 + g.i) ** -t, ratio / g.mean) for ratio in (1, g.ratio))
    return [sqrt(variance) / mean for mean, variance in groups]


def ex4_8(g):
    value, paid, last = 0, 0, floor(g.limit)
    for k in range(last + 1):
        before, after = (max(g.payment * n - g.retention, 0) for n in (k, k + 1))
        paid += (after - before) / (1 + g.i) ** k
        value += paid * g.survival**k * (1 - g.survival if k < last else 1)
    return value
