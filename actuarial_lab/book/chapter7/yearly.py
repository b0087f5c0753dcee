"""Survival when the books are closed once a year: under a dividend barrier, and with interest."""

import math
from typing import Any

import numpy as np

from ...plots.surplus import capital_tree
from ...ruin.discrete_time import DiscreteTimeRisk
from ..kit import PROBABILITY, Answer, BookReading, Derived, Given, Misprint, Mistake, Picture, Problem, Results, Values
from .yearly_steps import CHAIN_STEPS, TREE_STEPS

_MOST_YEARS_TO_LIST = 6


def chance(value: float, label: str, low: float, high: float) -> Given:
    return Given(value, label, low, high, 0.05)


def _model(g: Values, **changes: Any) -> DiscreteTimeRisk:
    claims: dict[float, float] = {}
    for amount, probability in g.table:
        claims[amount] = claims.get(amount, 0) + probability
    return DiscreteTimeRisk(claims, g.premium, **g.rules | changes)


def _survival(g: Values, table: list[tuple[float, float]], **rules: Any) -> Results:
    model = _model(Values(**vars(g), table=table, rules=rules))
    return dict(table=table, rules=rules, survival=1 - float(model.ruin_probability(g.capital, g.years)))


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
    steps=CHAIN_STEPS,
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
    if g.years > _MOST_YEARS_TO_LIST:
        return None
    amounts, probabilities = np.transpose(g.table)
    capital, weight = np.array([g.capital], float), np.ones(1)
    for _ in range(g.years):
        capital = np.subtract.outer((capital + g.premium) * (1 + g.i), amounts).ravel()
        weight = np.outer(weight, probabilities).ravel()
    solvent = weight[capital > -1e-9].sum()
    return solvent if solvent > g.survival + 1e-9 else None


def _worst_year_alone_fatal(g: Values) -> float | None:
    alike = (1 - g.p2) ** g.years
    return None if math.isclose(alike, g.survival) else alike


def _by_the_rules_of_mp7_4(g: Values) -> float | None:
    """With no interest and zero as ruin. None where a plainer mistake gives about the same number."""
    survival = _survival_if(g, i=0, ruin_at_zero=True)
    plainer = (_paths_that_end_solvent(g), _survival_if(g, i=0), _worst_year_alone_fatal(g))
    if survival is None or any(other and math.isclose(other, survival, rel_tol=1e-3) for other in plainer):
        return None
    return survival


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
    steps=TREE_STEPS,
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
            "You treated the worst year as always fatal, and nothing else. What can be met depends on the capital.",
            survival=_worst_year_alone_fatal,
        ),
    ],
    readings=[
        BookReading(
            "there is no interest, as printed, and a capital of exactly zero is ruin, as in model problem 7.4.",
            "That follows with no interest and with a capital of exactly zero counted as ruin, as in model problem "
            "7.4. Here the money earns [[i]], and only negative capital is ruin.",
            survival=_by_the_rules_of_mp7_4,
        )
    ],
    picture=_tree,
)
