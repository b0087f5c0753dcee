"""Chapter 4 from the survivors in a statement: by their ratios, and year by year with q to five decimals."""

from itertools import accumulate, pairwise
from operator import mul


def ways_to_survive(*survivors):
    """The probabilities of living from the first age to each age, in each way."""
    yield [round(alive / survivors[0], 5) for alive in survivors]
    rates = [round(1 - later / earlier, 5) for earlier, later in pairwise(survivors)]
    yield list(accumulate((1 - q for q in rates), mul, initial=1))


def mp4_2(g):
    for alive in ways_to_survive(g.l0, g.l1, g.l2):

        def dead_before_safe(benefit, alive=alive):
            age = g.age + max(benefit - g.capital, 0) / g.premium
            if age <= g.age1:
                return (1 - alive[1]) * (age - g.age) / (g.age1 - g.age)
            return 1 - alive[2] - (alive[1] - alive[2]) * (g.age2 - age) / (g.age2 - g.age1)

        natural, accident = map(dead_before_safe, (g.natural_sum, g.accident_sum))
        yield {"ruin": (1 - g.accident) * natural + g.accident * accident}


def mp4_7(g):
    v = round(1 / (1 + g.i), 4)
    for alive in ways_to_survive(g.l0, g.l1, g.l2, g.l3):
        refunds = g.refund * (v * (1 - alive[1]) + v**3 * (alive[2] - alive[3]))
        yield {"premium": g.single / (1 + v**2 * alive[2] - refunds)}


def ex4_1(g):
    v = round(1 / (1 + g.i), 4)
    for alive in ways_to_survive(g.l0, g.l1, g.l2):
        yield {"value": g.payment * sum(v**k * p for k, p in enumerate(alive))}
