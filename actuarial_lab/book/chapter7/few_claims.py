"""Ruin when claims come at fixed dates, or only once, so that the outcomes can be listed."""

import math
from typing import Any

import numpy as np

from ...plots.surplus import capital_tree
from ...ruin.discrete_time import DiscreteTimeRisk
from ..kit import PROBABILITY, Answer, Derived, Given, Misprint, Mistake, Picture, Problem, Results, Values, repeated

_YEARS_IN_STEPS = 6


def ruin_at_second_claim(g: Values) -> Results:
    premium = (1 + g.theta) * g.largest / 2
    first, both = g.capital + premium, g.capital + 2 * premium
    leg = max(min(first, g.largest) - (both - g.largest), 0)
    at_once = max(1 - first / g.largest, 0)
    return dict(premium=premium, first=first, both=both, leg=leg, at_once=at_once, ruin=(leg / g.largest) ** 2 / 2)


def square_of_claims(g: Values) -> Picture:
    top, edge = g.largest, min(g.first, g.largest)
    picture = Picture("First claim", "Second claim", xlim=(0, top), ylim=(0, top))
    picture.area([edge, top], top, "Ruin at time 1", "grey")
    picture.area([edge - g.leg, edge], top, "Ruin at time 2", "red", base=[top, top - g.leg])
    picture.line([0, top, top], [top, top, 0], colour="grey", faint=True)
    picture.line([0, top], [g.both, g.both - top], "The two claims use up all the money", "black", dashed=True)
    return picture.report("Ruin at time 1", g.at_once)


mp7_3 = Problem(
    id="mp7.3",
    title="Ruin at the second claim",
    statement="""
        An insurer starts with a capital of [[capital]]. It pays exactly one claim at each of the times 1, 2, 3, …
        and none in between. The claims are independent and uniform between 0 and [[largest]]. Premiums flow in
        steadily, with a loading of [[theta]]. What is the probability that ruin comes at time 2, and not before?""",
    givens={
        "capital": Given(1, "Initial capital", 0, 6, 0.5, draw=(0, 2.5)),
        "largest": Given(10, "Largest claim", 6, 20, 1),
        "theta": Given(0.2, "Loading θ", 0, 0.6, 0.01, "%", draw=(0.02, 0.5), most=4),
    },
    requires=[(lambda g: g.largest > 0, "The largest claim must be positive.")],
    solve=ruin_at_second_claim,
    answers={"ruin": Answer("Probability of ruin at time 2", within=PROBABILITY)},
    printed={"ruin": "0.08"},
    steps=[
        r"Premiums are $[[1 + theta]] \cdot [[largest/2]] = [[premium]]$ per unit of time.",
        r"The insurer must survive the first claim, $Y_1 \le [[first]]$, and fail at the second, "
        r"$Y_1 + Y_2 > [[both]]$.",
        "In the square of all pairs $(Y_1, Y_2)$ that is a right triangle whose legs are both [[leg]]. Divide its area "
        "by the square's, [[largest^2]].",
    ],
    mistakes=[
        Mistake(
            "That is ruin by time 2. Leave out the companies that the first claim has already ruined.",
            ruin=lambda g: g.ruin + g.at_once if g.at_once > 1e-9 else None,
        ),
        Mistake(
            "That is the chance that the capital is negative at time 2. Some of those paths were ruined at time 1.",
            ruin=lambda g: (2 - g.both / g.largest) ** 2 / 2 if g.at_once > 1e-9 else None,
        ),
        Mistake(
            "Your premiums only cover the mean claim. Add the loading.",
            ruin=lambda g: ruin_at_second_claim(Values(**vars(g) | {"theta": 0}))["ruin"] if g.theta else None,
        ),
    ],
    picture=square_of_claims,
)

ex7_1 = repeated(
    mp7_3,
    "ex7.1",
    title="One claim in each period",
    statement="""
        A single claim falls due at the end of every period, independently of the others and uniform between
        0 and [[largest]]. Premiums are collected continuously and carry a loading of [[theta]]. The insurer begins with
        a capital of [[capital]]. Find the probability that it is the claim at time 2 that ruins it.""",
    hints=[
        "Find the premium for one period. How much money has the insurer had by time 1, and by time 2?",
        "Two things must happen: the first claim is met, and the two together are not. Shade that region in the square "
        "of all pairs of claims.",
    ],
)


def chance(value: float, label: str, low: float, high: float) -> Given:
    return Given(value, label, low, high, 0.05)


def _model(g: Values, **changes: Any) -> DiscreteTimeRisk:
    claims: dict[float, float] = {}
    for amount, probability in g.table:
        claims[amount] = claims.get(amount, 0) + probability
    return DiscreteTimeRisk(claims, g.premium, **g.rules | changes)


def _survival(g: Values, table: list[tuple[float, float]], **rules: Any) -> Results:
    model = _model(Values(**vars(g), table=table, rules=rules))
    shown = sorted({*range(1, min(g.years, _YEARS_IN_STEPS) + 1), g.years})
    alive = 1 - np.asarray(model.ruin_probability(g.capital, shown))
    by_year = "; ".join(f"{value:.6g} after year {year}" for year, value in zip(shown, alive, strict=True))
    return dict(table=table, rules=rules, by_year=by_year, survival=alive[-1])


def _survival_if(g: Values, **changes: Any) -> float | None:
    """The answer under other rules, where they make a difference."""
    other = 1 - float(_model(g, **changes).ruin_probability(g.capital, g.years))
    return None if math.isclose(other, g.survival, rel_tol=1e-9, abs_tol=1e-12) else other


def _tree(g: Values) -> Picture:
    growth, barrier = 1 + g.rules.get("i", 0), g.rules.get("barrier", math.inf)

    def outcomes(capital: float) -> list[tuple[float, float]]:
        return [(min((capital + g.premium) * growth - amount, barrier), p) for amount, p in g.table]

    return capital_tree(g.capital, g.years, outcomes, ruin_at_zero=g.rules.get("ruin_at_zero", False))


def survival_with_dividends(g: Values) -> Results:
    table = [(0, g.p0), (g.claim1, g.p1), (g.claim2, g.p2), (g.claim3, g.p3)]
    return _survival(g, table, barrier=g.barrier, ruin_at_zero=True)


mp7_4 = Problem(
    id="mp7.4",
    title="Three years under a dividend barrier",
    statement="""
        An insurer starts with a capital of [[capital]] and collects a premium of [[premium]] at the start of each
        year. The total claims of different years are independent, with this law:

        | Claims | 0 | [[claim1]] | [[claim2]] | [[claim3]] |
        |:--|--:|--:|--:|--:|
        | Probability | [[p0]] | [[p1]] | [[p2]] | [[p3]] |

        At the end of a year, any capital above [[barrier]] is paid out as dividends. In this problem the insurer is
        ruined if its capital is **zero or less**. What is the probability that it survives [[years|year]]?""",
    note="The printed statement lacks the dividends and the question; we take both from its solution. That solution "
    "counts a capital of exactly zero as ruin, though definition (7.7) does not.",
    givens={
        "capital": Given(3, "Initial capital", 1, 5, 1, whole=True, draw=(1, 3)),
        "premium": Given(2, "Yearly premium", 1, 4, 1, draw=(2, 2)),
        "barrier": Given(3, "Dividends above", 2, 8, 1, draw=(3, 5)),
        "years": Given(3, "Years", 1, 6, 1, whole=True, draw=(3, 4)),
        "claim1": Given(1, "Small claims", 1, 2, 1, draw=False),
        "claim2": Given(2, "Medium claims", 2, 3, 1),
        "claim3": Given(4, "Large claims", 4, 7, 1, draw=(4, 5)),
        "p0": chance(0.15, "P(no claims)", 0.05, 0.25),
        "p1": chance(0.25, "P(small)", 0.1, 0.3),
        "p2": chance(0.4, "P(medium)", 0.2, 0.4),
        "p3": Derived("P(large)", lambda g: 1 - g.p0 - g.p1 - g.p2),
    },
    requires=[(lambda g: g.p3 >= 0, "The probabilities add up to more than 1.")],
    solve=survival_with_dividends,
    answers={"survival": Answer("Probability of survival", within=PROBABILITY)},
    printed={"survival": "0.902"},
    steps=[
        r"A year takes the capital from $x$ to $\min(x + [[premium]] - S, [[barrier]])$, where $S$ is its claims. "
        "Zero or less is ruin, for good.",
        "Start with all the probability at [[capital]], and carry it forward a year at a time, adding up the branches "
        "that meet.",
        "The probability left on positive capitals is [[by_year]].",
    ],
    mistakes=[
        Mistake(
            "You let a company with exactly zero carry on, as definition (7.7) would. Here zero counts as ruin.",
            survival=lambda g: _survival_if(g, ruin_at_zero=False),
        ),
        Mistake(
            "You kept the profits of good years. Anything above [[barrier]] is paid out, and cannot meet later claims.",
            survival=lambda g: _survival_if(g, barrier=math.inf),
        ),
    ],
    picture=lambda g: _tree(g).line([0, g.years], g.barrier, "Barrier", "grey", dashed=True),
    misprints=[
        Misprint("Table of claims", "the amounts 0, 4, 2, 4", "0, 1, 2, 4"),
        Misprint("The table before it", "a calculation with interest", "part of exercise 7.4"),
    ],
)


def survival_with_interest(g: Values) -> Results:
    return _survival(g, [(0, g.p0), (g.claim1, g.p1), (g.claim2, g.p2)], i=g.i)


def _paths_that_end_solvent(g: Values) -> float | None:
    """Survival as it seems if ruined paths may recover."""
    if g.years > _YEARS_IN_STEPS:
        return None
    amounts, probabilities = np.transpose(g.table)
    capital, weight = np.array([g.capital], float), np.ones(1)
    for _ in range(g.years):
        capital = np.subtract.outer((capital + g.premium) * (1 + g.i), amounts).ravel()
        weight = np.outer(weight, probabilities).ravel()
    solvent = weight[capital > -1e-9].sum()
    return solvent if solvent > g.survival + 1e-9 else None


ex7_4 = Problem(
    id="ex7.4",
    title="Three years with interest",
    statement="""
        An insurer has a capital of [[capital]]. At the start of each year it collects a premium of [[premium]], and all
        its money then earns [[i]] for the year. Claims are paid at the year's end. Independently of other years, they
        total 0, [[claim1]] or [[claim2]], with probabilities [[p0]], [[p1]] and [[p2]]. Ruin is negative capital at
        the end of any year. What is the probability that the insurer is not ruined within [[years|year]]?""",
    note="The printed exercise names no interest. The 8% comes from a table of its working that has strayed into model "
    "problem 7.4.",
    givens={
        "capital": Given(2, "Initial capital", 0, 6, 1, draw=(1, 4)),
        "premium": Given(2, "Yearly premium", 1, 4, 0.5, draw=(2, 3)),
        "i": Given(0.08, "Interest rate i", 0, 0.2, 0.01, "%", draw=(0.03, 0.15)),
        "years": Given(3, "Years", 1, 5, 1, whole=True, draw=False),
        "claim1": Given(3, "Claims in a bad year", 2, 5, 1, draw=(3, 5)),
        "claim2": Given(8, "Claims in the worst year", 6, 12, 1),
        "p0": chance(0.6, "P(no claims)", 0.4, 0.65),
        "p1": chance(0.3, "P(bad year)", 0.15, 0.3),
        "p2": Derived("P(worst year)", lambda g: 1 - g.p0 - g.p1),
    },
    requires=[(lambda g: g.p2 >= 0, "The probabilities add up to more than 1.")],
    solve=survival_with_interest,
    answers={"survival": Answer("Probability of survival", within=PROBABILITY)},
    steps=[
        r"A year takes the capital from $x$ to $(x + [[premium]]) \cdot [[1 + i]] - S$, where $S$ is its claims. "
        "In the first year there is [[(capital + premium)*(1 + i)]] to pay them with.",
        "Grow a tree with three branches a year. Multiply probabilities along a branch, and cut it off when the "
        "capital is negative.",
        "The probability left on living branches is [[by_year]].",
    ],
    hints=[
        "Draw a tree. List every capital that the first year can leave, with its probability, and go on from each.",
        "Add the premium, then the interest, and only then take off the claims. A negative capital ends its branch.",
    ],
    mistakes=[
        Mistake(
            "You looked only at the capital at the very end. A company that was ruined earlier does not recover.",
            survival=_paths_that_end_solvent,
        ),
        Mistake(
            "You left out the interest, which here decides whether some of the claims can be met.",
            survival=lambda g: _survival_if(g, i=0),
        ),
        Mistake(
            "That follows with no interest and with a capital of exactly zero counted as ruin, as in model problem "
            "7.4. Here the money earns [[i]], and only negative capital is ruin.",
            survival=lambda g: _survival_if(g, i=0, ruin_at_zero=True),
        ),
        Mistake(
            "You treated the worst year as always fatal, and nothing else. What can be met depends on the capital.",
            survival=lambda g: None if math.isclose(alike := (1 - g.p2) ** g.years, g.survival) else alike,
        ),
    ],
    picture=_tree,
)


def _arrived_before_funded(g: Values, loss: float) -> float:
    """The chance that the event comes while the capital is still short of `loss`."""
    gap = loss - g.capital
    return gap / (gap + g.median * g.premium_rate) if gap > 0 else 0.0


def single_event(g: Values) -> Results:
    early1, early2 = _arrived_before_funded(g, g.loss1), _arrived_before_funded(g, g.loss2)
    time1, time2 = (
        max(loss - g.capital, 0) / g.premium_rate if g.premium_rate else math.inf for loss in (g.loss1, g.loss2)
    )
    return dict(time1=time1, time2=time2, early1=early1, early2=early2, ruin=g.p1 * early1 + g.p2 * early2)


def race_against_the_event(g: Values) -> Picture:
    t = np.linspace(0, max(10, 1.15 * g.time2), 150)
    left = Picture("Time", "Money", ylim=(0, None)).line(t, g.capital + g.premium_rate * t, "Capital", "blue")
    right = Picture("Time", "P(the event has come)", ylim=(0, 1)).line(t, t / (g.median + t), colour="black")
    for loss, time, early, label, colour in (
        (g.loss1, g.time1, g.early1, "Smaller loss", "orange"),
        (g.loss2, g.time2, g.early2, "Larger loss", "red"),
    ):
        left.line([0, time], loss, label, colour).points(time, loss, colour=colour)
        right.line([time, time, 0], [0, early, early], colour=colour, dashed=True).points(time, early, colour=colour)
    return left.beside(right)


ex7_8 = Problem(
    id="ex7.8",
    title="An insurer with a single risk",
    statement=r"""
        A company is set up to insure one factory against an event that can happen only once. The chance that it has
        not happened by time $t$ is $[[median]]/([[median]] + t)$. Whenever it comes, the loss is [[loss1]] with
        probability [[p1]] and [[loss2]] with probability [[p2]], and is paid at once. Until then the company's capital
        is $[[capital]] + [[premium_rate]]\,t$. What is the probability of ruin?""",
    givens={
        "capital": Given(60, "Initial capital", 0, 150, 10, draw=(20, 70)),
        "premium_rate": Given(20, "Premium rate", 5, 50, 5),
        "loss1": Given(100, "Smaller loss", 80, 150, 10),
        "loss2": Given(200, "Larger loss", 160, 300, 10),
        "p1": chance(0.6, "P(smaller loss)", 0.2, 0.9),
        "p2": Derived("P(larger loss)", lambda g: 1 - g.p1),
        "median": Given(1, "Median wait for the event", 1, 10, 1, draw=(1, 4)),
    },
    requires=[
        (lambda g: g.p2 >= 0, "A probability cannot exceed 1."),
        (lambda g: g.median > 0, "The median wait must be positive."),
    ],
    solve=single_event,
    answers={"ruin": Answer("Probability of ruin", within=PROBABILITY)},
    steps=[
        "The capital covers a loss of [[loss1]] from time [[time1]] on, and one of [[loss2]] from time [[time2]] on.",
        r"The event comes before time $t$ with probability $t/([[median]] + t)$: that is [[early1]] and [[early2]].",
        r"Weight the two cases: $[[p1]] \cdot [[early1]] + [[p2]] \cdot [[early2]]$.",
    ],
    hints=[
        "This is not the Poisson model, and needs none of its formulas. Take each size of loss by itself.",
        "From what time on can the company pay that loss? It is ruined if the event comes earlier.",
    ],
    mistakes=[
        Mistake(
            "You replaced the loss by its mean. Find the chance of ruin for each loss, and average those.",
            ruin=lambda g: _arrived_before_funded(g, g.p1 * g.loss1 + g.p2 * g.loss2),
        ),
        Mistake(
            "The formula given is the chance that the event has not yet come. Ruin needs it to come early.",
            ruin=lambda g: 1 - g.ruin,
        ),
        Mistake(
            "You counted only the larger loss. The smaller one is ruinous too, if it comes soon enough.",
            ruin=lambda g: g.p2 * g.early2 if g.early1 else None,
        ),
    ],
    picture=race_against_the_event,
    misprints=[Misprint("The capital", "$U(t) = 60 = 20t - S(t)$", "$U(t) = 60 + 20t - S(t)$")],
)
