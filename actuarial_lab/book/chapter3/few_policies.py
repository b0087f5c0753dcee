"""Exercise 3.1: the exact distribution of the claims on a few one-year policies."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...risk.totals.portfolio import Portfolio
from ..kit import Given, Mistake, Picture, Problem, Results, Values, probability
from .common import ONE_DEATH, SOME_POLICIES, two_causes
from .working import Outcome, in_a_row, outcomes

CAPITALS = range(5)
FOUR_POLICIES = {
    "policies": Given(4, "Policies", 2, 12, 1, whole=True, draw=(3, 5)),
    "natural_sum": Given(250_000, "Benefit, natural death", 125_000, 500_000, 125_000, "UAH", draw=False),
    "natural": Given(0.1, "Probability, natural death", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
    "accident_sum": Given(500_000, "Benefit, accident", 250_000, 1_000_000, 250_000, "UAH", draw=(500_000, 750_000)),
    "accident": Given(0.1, "Probability, accident", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
}


def ruin_by_capital(g: Values) -> Results:
    total = Portfolio([(g.policies, two_causes(g.natural_sum, g.natural, g.accident_sum, g.accident))])
    capitals = g.natural_sum * np.array(CAPITALS)
    ruin = {f"ruin{k}": chance for k, chance in enumerate(total.sf(capitals))}
    covered = {f"covered{k}": ruin[f"ruin{k - 1}"] - ruin[f"ruin{k}"] for k in CAPITALS[1:]}
    return dict(total=total, chances=total.pmf(capitals), **ruin, **covered)


def ruin_staircase(g: Values) -> Picture:
    totals, chances = g.total.atoms(up_to=g.total.ppf(0.99999))
    law = Picture("Total claims, million UAH", "Probability").bars(totals / 1e6, chances, colour="blue")
    ruin = Picture("Capital, million UAH", "Probability of ruin", ylim=(0, 1))
    ruin.stairs(totals / 1e6, 1 - np.cumsum(chances), colour="red")
    asked = [getattr(g, f"ruin{k}") for k in CAPITALS]
    return law.beside(ruin.points(g.natural_sum * np.array(CAPITALS) / 1e6, asked, "The values asked for", "red"))


def _ruin_or_zero_left(k: int) -> Callable[[Values], float]:
    return lambda g: getattr(g, f"ruin{k}") + g.chances[k]


NO_DEATH_STEP = (
    "A policy has a natural death with probability $q_1$, and an accident with probability $q_2$. It pays nothing "
    "with probability $p = 1 - q_1 - q_2 = [[?none = 1 - natural - accident]]$."
)
WAYS_STEP = (
    r"Let $w(j, k)$ be the probability of exactly $j$ natural deaths and $k$ accidents among the $N$ policies. Choose "
    r"who dies in each way, and multiply the probabilities: $w(j, k) = \binom Nj \binom{N - j}k q_1^j\,q_2^k\,"
    r"p^{N - j - k}$."
)


def chance_of(way: Outcome) -> str:
    return way.chance("policies", "natural", "accident", "none")


def listed(ways: list[Outcome]) -> str:
    return "\n".join(f"- ${way.symbol} = [[?{way.name} = {chance_of(way)}]]$" for way in ways)


def _capital_step(capital: int, g: Values) -> str:
    ways = outcomes(g.policies, 1, g.accident_sum / g.natural_sum, capital - 1, capital)
    if not ways:
        return (
            f"No total lies above {capital - 1} and at or below {capital}, so a capital of {capital} is no better: "
            f"$R({capital}) = R({capital - 1}) = [[?ruin{capital} = ruin{capital - 1}]]$."
        )
    if capital == 0:
        opening = (
            "The probability of ruin with the capital $u$ is $R(u) = P(S > u)$, where $S$ is the total of the claims. "
            "Several subtractions follow, so keep six digits. With no capital, the insurer is safe only if "
            "$S = 0$:"
        )
        start, its_symbol = "1", "1"
    else:
        opening = rf"A capital of {capital} also covers the years with ${capital - 1} < S \le {capital}$:"
        start, its_symbol = f"ruin{capital - 1}", f"$R({capital - 1})$"
    ruin = in_a_row(f"R({capital})", f"ruin{capital}", [start, *(way.name for way in ways)], "-")
    return f"{opening}\n\n{listed(ways)}\n\nSubtract {'these' if ways[1:] else 'this'} from {its_symbol}: {ruin}."


ex3_1 = Problem(
    id="ex3.1",
    title="Ruin as a function of the capital",
    statement="""
        An insurer has [[policies]] independent one-year policies. Each pays [[natural_sum]] UAH if the insured dies of
        natural causes, which has probability [[natural]], and [[accident_sum]] UAH after a fatal accident, which has
        probability [[accident]]. How does the probability of ruin depend on the insurer's capital? Taking
        [[natural_sum]] UAH as the unit, give its exact values for a capital of 0, 1, 2, 3 and 4 units.""",
    note="The book asks for the whole function; the card checks it at five points.",
    givens=FOUR_POLICIES,
    requires=[SOME_POLICIES, ONE_DEATH, (lambda g: g.natural_sum > 0, "The unit must be positive.")],
    solve=ruin_by_capital,
    answers={
        f"ruin{k}": probability(f"Ruin with a capital of {k}", follows=f"ruin{k - 1} - covered{k}" if k else "")
        for k in CAPITALS
    },
    steps=[
        "A natural death costs 1 unit. In these units an accident costs $[[?units = accident_sum/natural_sum]]$.",
        NO_DEATH_STEP,
        WAYS_STEP,
        *(partial(_capital_step, capital) for capital in CAPITALS),
    ],
    hints=[
        "Find the distribution of the total $S$ first. With so few policies, the normal approximation is of no use.",
        "Raise one policy's generating function to the power [[policies]], or convolve. Then add up $P(S > u)$.",
    ],
    mistakes=[
        Mistake(
            r"That is $P(S \ge u)$. If the claims equal the capital they are all paid, which is not ruin.",
            **{f"ruin{k}": _ruin_or_zero_left(k) for k in CAPITALS},
        ),
        Mistake(
            "Adding the policies' chances of a claim counts twice the years with several claims. Go by the complement.",
            ruin0=lambda g: g.policies * (g.natural + g.accident),
        ),
    ],
    picture=ruin_staircase,
)
