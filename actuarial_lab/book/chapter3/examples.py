"""The three examples of Ryshchanova and Umirtaeva, "Short-term and long-term life insurance models"."""

import math
from functools import partial

import numpy as np

from ...life.benefits import insurance
from ...life.laws import DeMoivre
from ...plots.tails import exact_tail
from ...risk.totals.portfolio import Portfolio
from ..kit import PROBABILITY, Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values, repeated
from .at_death import (
    AT_THE_YEARS_END,
    FOR_ALL_POLICIES,
    NOT_YEAR_END,
    NOT_YEAR_END_OR_RATE,
    covers_as_areas,
    ex3_11,
    ex3_12,
    four_covers,
    pooled_at_the_years_end,
    whole_life_portfolio,
)
from .common import ONE_DEATH, SOME_POLICIES, two_causes
from .few_policies import NO_DEATH_STEP, WAYS_STEP, chance_of, listed
from .working import in_a_row, outcomes

TOTALS = range(9)


def law_of_total(g: Values) -> Results:
    claim = two_causes(1, g.natural, g.multiple, g.accident)
    total = Portfolio([(g.policies, claim)])
    chances = {f"p{k}": chance for k, chance in enumerate(total.pmf(np.array(TOTALS)))}
    return dict(total=total, none=1 - g.natural - g.accident, **chances)


def law_against_net_premiums(g: Values) -> Picture:
    net = g.total.mean()
    picture = exact_tail(
        g.total, net, step=1, xlabel="Total claims, thousand tenge", unit=1000 / g.unit, capital_label="Net premiums"
    )
    picture.report("Ruin with net premiums", g.total.sf(net), "%")
    return picture.report("Premium for ruin within 10%", g.unit * g.total.ppf(0.9) / g.policies, "tenge")


def _total_step(total: int, g: Values) -> str:
    ways = outcomes(g.policies, 1, g.multiple, total - 1, total)
    if not ways:
        return f"The claims cannot add up to {total}, so $P(S = {total}) = [[?p{total} = 0]]$."
    if len(ways) == 1:
        symbol, chance = ways[0].symbol, chance_of(ways[0])
        return f"A total of {total} comes in one way only: $P(S = {total}) = {symbol} = [[?p{total} = {chance}]]$."
    chance = in_a_row(f"P(S = {total})", f"p{total}", [way.name for way in ways])
    return f"A total of {total} comes in {len(ways)} ways:\n\n{listed(ways)}\n\nAdd them: {chance}."


ru1 = Problem(
    id="ru1",
    title="The total claims on four policies",
    statement="""
        Take [[policies]] independent one-year life policies. Each pays one unit of [[unit]] tenge on a natural death,
        which has probability [[natural]], and [[multiple|unit]] on death in an accident, which has probability
        [[accident]]. Find the distribution of the total claims $S$: the probabilities of 0, 1, …, 8 units.""",
    givens={
        "policies": Given(4, "Policies", 1, 12, 1, whole=True, draw=False),
        "unit": Given(250_000, "One unit", 50_000, 500_000, 50_000, "tenge"),
        "natural": Given(0.1, "Probability, natural death", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
        "multiple": Given(2, "Units for an accident", 1, 4, 1, whole=True, draw=False),
        "accident": Given(0.1, "Probability, accident", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
    },
    requires=[SOME_POLICIES, ONE_DEATH, (lambda g: g.unit > 0, "The unit must be positive.")],
    solve=law_of_total,
    answers={f"p{k}": Answer(f"P(S = {k})", within=PROBABILITY) for k in TOTALS},
    steps=[
        NO_DEATH_STEP,
        WAYS_STEP + r" Such a year costs $j + [[multiple]] \cdot k$ units.",
        *(partial(_total_step, total) for total in TOTALS),
    ],
    mistakes=[
        Mistake(
            "That is the chance that one particular person dies and the others live. It could be any of them.",
            p1=lambda g: g.p1 / g.policies,
        ),
        Mistake(
            "Two units can come from one accident or from two natural deaths. You counted only the accident.",
            p2=lambda g: g.policies * g.accident * g.none ** (g.policies - 1) if g.multiple == 2 else None,
        ),
    ],
    picture=law_against_net_premiums,
    printed={
        f"p{k}": chance
        for k, chance in enumerate(
            ["0.4096", "0.2048", "0.2432", "0.0800", "0.0481", "0.0100", "0.0038", "0.0004", "0.0001"]
        )
    },
    misprints=[Misprint("The binomial series", r"$1 + x^\alpha$", r"$(1 + x)^\alpha$")],
)

ru2 = repeated(
    ex3_12,
    "ru2",
    title="Ten thousand whole-life policies",
    statement=whole_life_portfolio("USD"),
    givens={**ex3_12.definition.givens, "benefit": Given(10_000, "Benefit", 1000, 50_000, 1000, "USD")},
    answers={"premium": Answer("Premium per policy", "USD")},
    note="",
    mistakes=[
        *ex3_12.definition.mistakes,
        Mistake(FOR_ALL_POLICIES, premium=lambda g: g.policies * g.premium),
        Mistake(NOT_YEAR_END, premium=pooled_at_the_years_end),
    ],
    readings=(),
    printed={"premium": "4049.35"},
)


def five_covers(g: Values) -> Results:
    rising = insurance(DeMoivre(g.omega), g.age, g.i, frequency=math.inf, benefit=lambda t: t)
    return dict(four_covers(g), increasing=rising)


def level_and_rising(g: Values) -> Picture:
    years = g.omega - g.age
    t = np.linspace(0, years, 200)
    rising = Picture("Years until death", "Benefit × discounted density", ylim=(0, None))
    rising.area(t, t * (1 + g.i) ** -t / years, "Increasing", "purple")
    return covers_as_areas(g).beside(rising.line(t, (1 + g.i) ** -t / years, "Whole life", "black"))


ru3 = repeated(
    ex3_11,
    "ru3",
    title="Five covers for one life",
    statement="""
        A person aged [[age]] has a lifetime that follows de Moivre's law with the limiting age [[omega]]. Death
        benefits are paid at once, and $i = [[i]]$. Find the net single premium for a benefit of 1 under a whole-life
        insurance, a term insurance for [[term|year]], an endowment insurance for [[term|year]], and a whole-life
        insurance deferred by [[defer|year]]. Then find it for a whole-life insurance that pays $t$ on death at time
        $t$.""",
    note="",
    solve=five_covers,
    answers={
        **ex3_11.definition.answers,
        "increasing": Answer("Increasing whole life", follows="(whole_life - exp(-delta*years))/delta"),
    },
    steps=[
        *ex3_11.definition.steps,
        lambda g: (
            r"The increasing cover has the extra factor $t$. Integrate by parts, and whole life appears again: "
            r"$\displaystyle\int_0^n \frac{t\,e^{-\delta t}}n\,dt = \frac{C(n) - e^{-\delta n}}\delta = "
            r"[[?increasing = (whole_life - exp(-delta*years))/delta]]$."
            if g.i
            else r"With no interest, the increasing cover is worth the mean of $T$: $n/2 = [[?increasing = years/2]]$."
        ),
    ],
    mistakes=[*ex3_11.definition.mistakes, Mistake(NOT_YEAR_END_OR_RATE, **AT_THE_YEARS_END)],
    readings=(),
    picture=level_and_rising,
    printed={
        "whole_life": "0.08944",
        "term_insurance": "0.04497",
        "endowment": "0.51107",
        "deferred": "0.06763",
        "increasing": "0.63982",
    },
    misprints=[
        Misprint(
            "The symbol of the endowment insurance",
            r"$\bar A^{\,1}_{40:\overline{5}|}$",
            r"$\bar A_{40:\overline{5}|}$",
        )
    ],
)

PROBLEMS = [ru1, ru2, ru3]
