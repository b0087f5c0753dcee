"""Chapter 3 with the appendix's life table."""

import math

from .tables import LIFE


def ex3_9(g):
    ages, v = range(g.age, g.age + g.term), 1 / (1 + g.i)

    def premium(deaths, alive):
        on_death = sum(chance * v**year for year, chance in enumerate(deaths, 1))
        return {"premium": g.benefit * (g.i / math.log(1 + g.i) * on_death + alive * v**g.term)}

    start = LIFE["l"][g.age]
    alive = LIFE["l"][g.age + g.term] / start
    yield premium([(LIFE["l"][x] - LIFE["l"][x + 1]) / start for x in ages], alive)
    yield premium([LIFE["d"][x] / start for x in ages], alive)
    reached = [math.prod(LIFE["p"][g.age : x]) for x in range(g.age, g.age + g.term + 1)]
    yield premium([reached[x - g.age] * LIFE["q"][x] for x in ages], reached[-1])
