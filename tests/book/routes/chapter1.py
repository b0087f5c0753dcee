"""Chapter 1 by closed forms; the solvers add up single payments."""

from math import ceil, exp, log


def a(n, i):
    return (1 - (1 + i) ** -n) / i


def arithmetic(first, step, n, i):
    """The value of payments in arrears that rise by `step`."""
    return first * a(n, i) + step * (a(n, i) - n * (1 + i) ** -n) / i


def geometric(ratio, n):
    return n if abs(ratio - 1) < 1e-12 else (1 - ratio**n) / (1 - ratio)


def mp1_1(g):
    later = exp((g.end**3 - g.start**3) / (3 * g.divisor))
    return g.deposit * exp(g.start**3 / (3 * g.divisor)) * (1 / (2 - later) - 1)


def mp1_2(g):
    return log(g.balance / g.deposit) / g.years


def mp1_3(g):
    return arithmetic(g.first, g.increase, 12 * g.years, (1 + g.nominal / 4) ** (1 / 3) - 1)


def mp1_4(g):
    v = 1 / (1 + g.nominal / 12)
    return g.first * (1 - g.fall) ** g.paid * v * geometric((1 - g.fall) * v, 12 * g.years - g.paid)


def mp1_5(g):
    benefit = g.benefit * (1 + g.i) ** -g.death if g.death <= g.term else 0
    return benefit - g.premium * (1 + g.i) * a(min(ceil(g.death), g.premium_years), g.i)


def ex1_1(g):
    return g.payment * (a(g.years1, g.i1) + a(g.years2, g.i2) / (1 + g.i1) ** g.years1)


def ex1_2(g):
    return arithmetic(g.first, g.increase, g.years, g.i) * (1 + g.i) ** (1 - g.wait)


def ex1_3(g):
    return g.pension * a(g.months, (1 + g.i) ** (1 / 12) - 1) / a(2 * g.months + 1, (1 + g.i) ** (1 / 24) - 1)


def ex1_4(g):
    j = (1 + g.i) ** 0.25 - 1
    fund = arithmetic(g.first, g.increase, 4 * g.saving, j) * (1 + j) ** (4 * g.saving + 1)
    return fund / (1 + a(g.drawing - 1, g.i))


def ex1_5(g):
    return arithmetic(g.first, -g.fall, g.years, g.i)


def ex1_6(g):
    def s_due(n):
        return geometric(1 + g.nominal / 12, n + 1) - 1

    return g.deposit * (s_due(g.before + g.gap + g.after) - s_due(g.gap + g.after) + s_due(g.after))


def ex1_7(g):
    ratio = (1 + g.inflation) / (1 + g.i)
    return g.pension * ratio**g.wait / (1 + g.inflation) ** g.stable * geometric(ratio, g.years)


def ex1_9(g):
    owed = {g.months1: g.amount1, g.months2: g.amount2, g.months3: g.amount3, g.months4: g.amount4}
    value = 0
    for month in range(max(owed), 0, -1):
        value = (value + owed.get(month, 0)) / (1 + g.i) ** (1 / 12)
    return value


ex1_8, ex1_10 = mp1_2, mp1_5
