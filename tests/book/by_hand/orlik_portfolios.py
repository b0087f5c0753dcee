"""Method II, with the loss ratios written down to a few decimals and β read from a table."""

import math

LEVELS = (0.8, 0.9, 0.95, 0.975, 0.99)
# For five years: as our statement has it, and as the regulator's table does.
BETA_ROWS = ((1.185, 1.983, 2.850, 3.854, 5.499), (1.184, 1.984, 2.850, 3.854, 5.500))


def or52(g):
    for decimals in (2, 3, 6):
        ratios = [round(paid / insured, decimals) for paid, insured in zip(g.payments, g.insured, strict=True)]
        slope = sum((i - 3) * y for i, y in enumerate(ratios, 1)) / 10
        intercept = sum(ratios) / 5 - 3 * slope
        squares = sum((y - intercept - slope * i) ** 2 for i, y in enumerate(ratios, 1))
        yield dict(intercept=intercept, slope=slope, forecast=intercept + 6 * slope, sigma=math.sqrt(squares / 4))


def or53(g):
    for line in or52(g):
        for row in BETA_ROWS:
            net = line["forecast"] + row[LEVELS.index(g.gamma)] * line["sigma"]
            yield dict(net=net, gross=net / (1 - g.expenses))
