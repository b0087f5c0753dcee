"""Problems about what happens between two birthdays."""

import math
from functools import partial

import numpy as np

from ...arguments import Floats
from ...life.tables import LifeTable
from ...plots.survival import grid, mark_drop, shade_under, survival_curve
from ..kit import (
    Answer,
    Derived,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    count,
    probability,
)
from .common import by_age, with_table


def restored_table(g: Values) -> Results:
    l97 = 2 * g.l96_5 - g.l96
    l98 = 2 * g.l97_5 - l97
    if not g.l95 >= g.l96 >= l97 >= l98 > 0:
        raise NoSolution("No table with uniform deaths fits these numbers: it would rise, or run out of lives.")
    table = LifeTable([g.l95, g.l96, l97, l98], 95, "constant force")
    q95, q96, q97 = table.rates[:3]
    return dict(table=table, l97=l97, l98=l98, q95=q95, q96=q96, q97=q97, halfway=g.l95 * table.survival(95, 2.5))


def chords_and_curves(g: Values) -> Picture:
    t = grid(0, 3)
    picture = Picture("Age", "Survivors", ylim=(0, None))
    picture.line([95, 96, 97, 98], [g.l95, g.l96, g.l97, g.l98], "Uniform deaths", "blue")
    picture.line(95 + t, g.l95 * g.table.survival(95, t), "Constant force", "orange", dashed=True)
    picture.points([95, 95.5, 96, 96.5, 97.5], [g.l95, g.l95_5, g.l96, g.l96_5, g.l97_5], "Given", "blue")
    picture.points([97, 98], [g.l97, g.l98], "Restored", "red")
    return picture.line(97.5, [0, g.halfway], colour="orange").note(97.5, g.halfway / 2, "Last answer", side="left")


# Each `follows` below names one earlier part. With both restored entries free, one invented pair would suit everybody.
_L97 = "(2*l96_5 - l96)"

mp2_9 = Problem(
    id="mp2.9",
    title="Restoring a table from its midpoints",
    statement=with_table(
        """
        An actuary projected a group of people aged 95 for three years, spreading the deaths of each year uniformly
        over it. Two entries of the projection are lost. Restore them, and find $q_{95}$, $q_{96}$ and $q_{97}$. How
        many would reach 97.5 if the force were constant within each year instead?""",
        by_age(
            "l_x",
            [95, 95.5, 96, 96.5, 97, 97.5, 98],
            ["[[l95]]", "[[l95_5]]", "[[l96]]", "[[l96_5]]", "?", "[[l97_5]]", "?"],
        ),
    ),
    givens={
        "l95": Given(1000, "Alive at 95", 880, 1100, 10, draw=False),
        "l95_5": Given(800, "Alive at 95.5", 750, 830, 5),
        "l96": Derived("Alive at 96", lambda g: 2 * g.l95_5 - g.l95),
        "l96_5": Given(480, "Alive at 96.5", 445, 580, 5),
        "l97_5": Given(288, "Alive at 97.5", 190, 360, 2, draw=(200, 320)),
    },
    solve=restored_table,
    answers={
        "l97": Answer("Alive at 97"),
        "l98": Answer("Alive at 98", follows="2*l97_5 - l97"),
        "q95": probability("q₉₅"),
        "q96": probability("q₉₆", follows="1 - l97/l96"),
        "q97": probability("q₉₇", follows=["1 - l98/l97", "2*(1 - l97_5/l97)", f"1 - l98/{_L97}"]),
        "halfway": Answer(
            "Alive at 97.5 under a constant force",
            follows=["sqrt(l97*l98)", "sqrt(l97*(2*l97_5 - l97))", f"sqrt({_L97}*l98)", f"{_L97}*sqrt(1 - q97)"],
        ),
    },
    steps=[
        "Under uniform deaths, the entry at mid-year is the average of those at the two birthdays. So "
        r"$l_{97} = 2\,l_{96.5} - l_{96} = [[?l97 = 2*l96_5 - l96]]$.",
        r"In the same way, $l_{98} = 2\,l_{97.5} - l_{97} = [[?l98 = 2*l97_5 - l97]]$.",
        "A rate $q_x$ is the deaths of a year, divided by the number who start that year: "
        r"$q_{95} = \dfrac{l_{95} - l_{96}}{l_{95}} = [[?q95 = (l95 - l96)/l95]]$.",
        r"For the second year, $q_{96} = \dfrac{l_{96} - l_{97}}{l_{96}} = [[?q96 = (l96 - l97)/l96]]$.",
        r"For the third, $q_{97} = \dfrac{l_{97} - l_{98}}{l_{97}} = [[?q97 = (l97 - l98)/l97]]$.",
        "Under a constant force, the same *share* survives each half of the year: $l_{97.5}/l_{97} = l_{98}/l_{97.5}$. "
        r"The number at 97.5 would then be $\sqrt{l_{97}\,l_{98}} = [[?halfway = sqrt(l97*l98)]]$.",
    ],
    mistakes=[
        Mistake(
            "The line may bend at a birthday, so 97 is not midway between its neighbours. Work within one year of age.",
            l97=lambda g: (g.l96_5 + g.l97_5) / 2,
        ),
        Mistake(
            "Divide a year's deaths by those who start that year, not by the original group.",
            q96=lambda g: (g.l96 - g.l97) / g.l95,
            q97=lambda g: (g.l97 - g.l98) / g.l95,
        ),
        Mistake("That is the arithmetic mean, which belongs to uniform deaths.", halfway=lambda g: g.l97_5),
    ],
    picture=chords_and_curves,
    printed={"l97": "360", "l98": "216", "q95": "0.4", "q96": "0.4", "q97": "0.4", "halfway": "278.85"},
    misprints=[Misprint("Numbers of deaths", "$d_x = l_{x+1} - l_x$", "$d_x = l_x - l_{x+1}$")],
)


def death_across_a_birthday(g: Values) -> Results:
    results: Results = {}
    for rule in ("balducci", "udd"):
        table = LifeTable.from_rates([g.q70, g.q71], 70, rule)
        early, late = np.asarray(table.survival(70, [g.start - 70, g.end - 70]))
        results |= {rule: early - late, f"{rule}_early": early, f"{rule}_late": late, f"{rule}_table": table}
    return results


def two_curves_of_deaths(g: Values) -> Picture:
    def deaths(table: LifeTable, x: Floats) -> Floats:
        return np.asarray(table.density(70, np.minimum(x - 70, 2 - 1e-9)))

    ages = grid(70, 72)
    picture = Picture("Age", "Deaths per year, of 1 alive at 70", ylim=(0, None))
    shade_under(picture, partial(deaths, g.balducci_table), (g.start, g.end), "Area = probability", "orange")
    picture.line(ages, deaths(g.balducci_table, ages), "Balducci", "orange")
    return picture.line(ages, deaths(g.udd_table, ages), "Uniform deaths", "blue", dashed=True)


def alive_between_birthdays(g: Values, rule: str, age: str) -> str:
    """The formula and the mark for the share alive at the given named `age`, which is "start" or "end"."""
    x, before, after = (70, "1", "alive71") if getattr(g, age) <= 71 else (71, "alive71", "alive72")
    calculation = (
        f"1/(({x + 1} - {age})/{before} + ({age} - {x})/{after})"
        if rule == "balducci"
        else f"({x + 1} - {age})*{before} + ({age} - {x})*{after}"
    )
    return f"$s([[{age}]]) = [[?{rule}_{'early' if age == 'start' else 'late'} = {calculation}]]$"


ex2_5 = Problem(
    id="ex2.5",
    title="Half a year on each side of a birthday",
    statement="""
        A table has $q_{70} = [[q70]]$ and $q_{71} = [[q71]]$. Find the probability that a person now aged 70 dies
        between the ages of [[start]] and [[end]], first under Balducci's assumption and then under uniform deaths.""",
    givens={
        "q70": Given(0.04, "Rate q₇₀", 0.01, 0.5, 0.005, draw=(0.03, 0.08)),
        "q71": Given(0.05, "Rate q₇₁", 0.01, 0.5, 0.005, draw=(0.085, 0.14)),
        "start": Given(70.5, "Dies after", 70, 71, 0.25, "years", draw=(70.25, 70.75)),
        "end": Given(71.5, "And before", 71, 72, 0.25, "years", draw=(71.25, 71.75)),
    },
    requires=[
        (lambda g: 70 <= g.start < g.end <= 72, "The two ages must be in order, and between 70 and 72."),
        (lambda g: max(g.q70, g.q71) < 1, "Balducci's assumption needs rates below 1."),
    ],
    solve=death_across_a_birthday,
    answers={"balducci": probability("Under Balducci's assumption"), "udd": probability("Under uniform deaths")},
    steps=[
        "Let $s(y)$ be the share of people aged 70 who reach the age $y$, so that $s(70) = 1$. At birthdays the two "
        "assumptions agree: $s(71) = 1 - q_{70} = [[?alive71 = 1 - q70]]$.",
        r"A year later, $s(72) = s(71)\,(1 - q_{71}) = [[?alive72 = alive71*(1 - q71)]]$.",
        lambda g: (
            "Balducci's assumption makes $1/s$ a straight line between the birthdays $x$ and $x + 1$: "
            r"$\dfrac1{s(y)} = \dfrac{x + 1 - y}{s(x)} + \dfrac{y - x}{s(x + 1)}$. Keep all the digits, as we shall "
            f"subtract. At the first age, {alive_between_birthdays(g, 'balducci', 'start')}."
        ),
        lambda g: f"At the second age, Balducci's assumption gives {alive_between_birthdays(g, 'balducci', 'end')}.",
        "The probability of dying between them is the drop, $s([[start]]) - s([[end]]) = "
        "[[?balducci = balducci_early - balducci_late]]$.",
        lambda g: (
            "Under uniform deaths, $s$ itself is a straight line: "
            r"$s(y) = (x + 1 - y)\,s(x) + (y - x)\,s(x + 1)$. Now "
            f"{alive_between_birthdays(g, 'udd', 'start')}."
        ),
        lambda g: f"At the second age, the same formula gives {alive_between_birthdays(g, 'udd', 'end')}.",
        "This time the drop is $s([[start]]) - s([[end]]) = [[?udd = udd_early - udd_late]]$.",
    ],
    hints=[
        "Start with 1 alive at 70, and find how many are left at 71 and at 72. You need the drop between two ages.",
        "Within each year of age, uniform deaths makes $s$ a straight line, and Balducci makes $1/s$ one.",
    ],
    mistakes=[
        Mistake(
            "That is for a person already aged [[start]]. This one is 70, and may not get there.",
            balducci=lambda g: g.balducci / g.balducci_early,
            udd=lambda g: g.udd / g.udd_early,
        ),
        Mistake(
            "The rate $q_{71}$ applies only to those who reach 71. Weight it by $p_{70}$.",
            udd=lambda g: (71 - g.start) * g.q70 + (g.end - 71) * g.q71,
        ),
        Mistake(
            "That is the answer for uniform deaths. Under Balducci it is $1/s$ that is linear.",
            balducci=lambda g: g.udd,
        ),
    ],
    picture=two_curves_of_deaths,
)


def part_of_a_year(g: Values) -> Results:
    table = LifeTable.from_rates([g.q], fractional="constant force")
    return dict(table=table, part=table.death(0, g.term))


def deaths_come_early(g: Values) -> Picture:
    t = grid(0, 1)
    picture = Picture("Part of the year, t", "Probability of dying by then", ylim=(0, None))
    picture.line(t, g.table.death(0, t), "Constant force", "blue")
    picture.line([0, 1], [0, g.q], "Uniform deaths", "grey", dashed=True)
    picture.line(g.term, [0, g.part], colour="red").points(g.term, g.part, colour="red")
    gap = Picture("Part of the year, t", "Gap between the two", ylim=(0, None))
    gap.line(t, g.table.death(0, t) - t * g.q, colour="purple")
    return picture.beside(gap.points(g.term, g.part - g.term * g.q, "The time asked", "red"))


ex2_6 = Problem(
    id="ex2.6",
    title="Part of a year at a constant force",
    statement="""
        At some whole age $x$, $q_x = [[q]]$, and the force of mortality is constant until the next birthday. Find
        ${}_{[[term]]}q_x$.""",
    givens={
        "q": Given(0.12, "Yearly rate q", 0.01, 0.95, 0.01, draw=(0.05, 0.4)),
        "term": Given(0.5, "Part of the year", 0.05, 1, 0.05, draw=(0.2, 0.8)),
    },
    requires=[
        (lambda g: g.q < 1, "No finite force makes death within a year certain."),
        (lambda g: g.term <= 1, "The rate tells us about one year only."),
    ],
    solve=part_of_a_year,
    answers={"part": probability("Probability of dying in that time")},
    steps=[
        "Work with survival, because chances of survival multiply. The whole year is survived with probability "
        "$p_x = 1 - q_x = [[?p = 1 - q]]$.",
        r"At a constant force $\mu$, a part $t$ of the year is survived with probability $e^{-\mu t}$, and "
        r"$e^{-\mu} = p_x$. So ${}_{[[term]]}p_x = p_x^{\,[[term]]} = [[?alive = p^term]]$. Keep all its digits, as we "
        "subtract it next.",
        "The chance of dying in that time is the rest: ${}_{[[term]]}q_x = [[?part = 1 - alive]]$.",
    ],
    hints=[
        "Work with survival, not with death: survival probabilities multiply.",
        r"With a constant force, ${}_tp_x = e^{-\mu t}$. The case $t = 1$ tells you $e^{-\mu}$.",
    ],
    mistakes=[
        Mistake(
            "A share $t$ of $q_x$ is the rule for uniform deaths, not for a constant force.",
            part=lambda g: g.term * g.q,
        ),
        Mistake(r"The force is not $q_x$ but $-\ln(1 - q_x)$.", part=lambda g: -math.expm1(-g.q * g.term)),
        Mistake("It is $p_x$ that is raised to the power $t$, not $q_x$.", part=lambda g: g.q**g.term),
    ],
    picture=deaths_come_early,
)


def rates_from_midyear_forces(g: Values) -> Results:
    q80, q81, q82 = (mu / (1 + mu / 2) for mu in (g.mu80, g.mu81, g.mu82))
    table = LifeTable.from_rates([q80, q81, q82], 80)
    early, late = np.asarray(table.survival(80, [0.5, 2.5]))
    return dict(table=table, q80=q80, q81=q81, q82=q82, early=early, late=late, q=table.death(80.5, 2))


def sawtooth_force(g: Values) -> Picture:
    def force(x: Floats) -> Floats:
        return g.table.force(np.minimum(x, 83 - 1e-9))

    def alive(x: Floats) -> Floats:
        return g.table.survival(80, x - 80) / g.early

    ages = grid(80, 83)
    forces = Picture("Age", "Force of mortality", ylim=(0, None)).line(ages, force(ages), colour="red")
    shade_under(forces, force, (80.5, 82.5), "The two years", "red")
    forces.points([80.5, 81.5, 82.5], [g.mu80, g.mu81, g.mu82], "Given", "black")
    curve = survival_curve(alive, (80, 83), ylabel="Alive, per 1 at 80.5", from_zero=False)
    return forces.beside(mark_drop(curve, alive, (80.5, 82.5), "Answer"))


ex2_13 = Problem(
    id="ex2.13",
    title="From mid-year forces to a probability",
    statement=r"""
        Deaths are uniform within each year of age, and $\mu_{80.5} = [[mu80]]$, $\mu_{81.5} = [[mu81]]$ and
        $\mu_{82.5} = [[mu82]]$. Find ${}_2q_{80.5}$.""",
    givens={
        "mu80": Given(0.0202, "Force at 80.5", 0.01, 0.6, 0.005, draw=(0.02, 0.06)),
        "mu81": Given(0.0408, "Force at 81.5", 0.01, 0.6, 0.005, draw=(0.065, 0.1)),
        "mu82": Given(0.0619, "Force at 82.5", 0.01, 0.6, 0.005, draw=(0.105, 0.16)),
    },
    requires=[(lambda g: max(g.mu80, g.mu81, g.mu82) < 2, "Under uniform deaths a mid-year force must be below 2.")],
    solve=rates_from_midyear_forces,
    answers={"q": probability("Probability of dying within two years")},
    steps=[
        r"Under uniform deaths, the force at mid-year is $\mu_{x+0.5} = \dfrac{q_x}{1 - q_x/2}$, where $q_x$ is the "
        r"chance of dying in that year of age. Solve for it: $q_{80} = \dfrac{\mu_{80.5}}{1 + \mu_{80.5}/2} = "
        "[[?q80 = mu80/(1 + mu80/2)]]$.",
        "In the same way, $q_{81} = [[?q81 = mu81/(1 + mu81/2)]]$.",
        "For the third year, $q_{82} = [[?q82 = mu82/(1 + mu82/2)]]$.",
        "Build a table that starts from $l_{80} = 1$, and keep all the digits. Half of the first year's deaths come "
        r"before 80.5, so $l_{80.5} = 1 - \dfrac{q_{80}}2 = [[?early = 1 - q80/2]]$.",
        "To reach 82.5 from 80, one must survive two whole years and half of the third: "
        r"$l_{82.5} = (1 - q_{80})(1 - q_{81})\Big(1 - \dfrac{q_{82}}2\Big) = "
        "[[?late = (1 - q80)*(1 - q81)*(1 - q82/2)]]$.",
        r"Our life is already 80.5, so divide by the share alive then: ${}_2q_{80.5} = 1 - \dfrac{l_{82.5}}{l_{80.5}} "
        "= [[?q = 1 - late/early]]$.",
    ],
    hints=[
        r"Under uniform deaths $\mu_{x+t} = q_x/(1 - t\,q_x)$. What does each given force tell you?",
        "With the three yearly rates, build a small table from age 80, and read it at 80.5 and 82.5.",
    ],
    mistakes=[
        Mistake(
            "You used the forces as yearly rates. Convert each to its $q$ first.",
            q=lambda g: 1 - (1 - g.mu80) * (1 - g.mu81) * (1 - g.mu82 / 2) / (1 - g.mu80 / 2),
        ),
        Mistake(
            "That holds the force constant within each year. Under uniform deaths it rises.",
            q=lambda g: -math.expm1(-g.mu80 / 2 - g.mu81 - g.mu82 / 2),
        ),
        Mistake("That is seen from age 80. Divide by the share alive at 80.5.", q=lambda g: g.early - g.late),
    ],
    picture=sawtooth_force,
)


def last_hairs(g: Values) -> Results:
    left = 1 - np.cumsum(np.arange(g.span + 1)) / g.total
    table, year = LifeTable(left, 40, "balducci"), min(int(g.age) - 40, g.span - 2)
    stays = table.survival(40, g.age - 40)
    return dict(
        table=table,
        left=left,
        birthday=40 + year,
        before=left[year],
        after=left[year + 1],
        stays=stays,
        bald=(1 - stays) ** g.hairs,
    )


def one_hair_and_all(g: Values) -> Picture:
    t = grid(0, g.span - 1)
    gone = g.table.death(40, t)
    picture = Picture("Age", "Probability", ylim=(0, 1.05)).line(40 + t, gone, "One given hair is gone", "blue")
    picture.points(40 + np.arange(g.span), 1 - g.left[:-1], colour="blue")
    return picture.line(40 + t, gone**g.hairs, "All are gone", "red").points(g.age, g.bald, colour="red").vline(g.age)


def last_birthday_step(g: Values) -> str:
    years = g.birthday - 40
    lost = " + ".join(str(k + 1) for k in range(years)) if years <= 6 else f"{years}*{years + 1}/2"
    shortcut = "" if years <= 6 else r" The numerators add up by the rule $1 + 2 + \dots + n = n\,(n + 1)/2$."
    return "Follow one hair, and let $s(y)$ be the chance that it is still there at age $y$. " + (
        "The given ${}_{k|}q_{40}$ is the chance, seen from age 40, that it falls out between the ages $40 + k$ and "
        f"$41 + k$. So subtract from 1 these chances for every $k < {years}$.{shortcut} That leaves "
        f"$s({g.birthday}) = [[?before = 1 - ({lost})/total]]$."
        if years
        else "It is there on the 40th birthday, so $s(40) = [[?before = 1]]$."
    )


ex2_14 = Problem(
    id="ex2.14",
    title="The last three hairs",
    statement=r"""
        On his 40th birthday a man has [[hairs|hair]] left, and none will grow again. They fall out independently.
        For each of them ${}_{k|}q_{40} = (k + 1)/[[total]]$, where $k = 0, \dots, [[span - 1]]$, and Balducci's
        assumption holds between birthdays. What is the probability that he is completely bald at age [[age]]?""",
    givens={
        "hairs": count(3, "Hairs", 2, 6),
        "span": Given(4, "A hair lasts at most", 4, 7, 1, "years", whole=True),
        "total": Derived("Denominator", lambda g: g.span * (g.span + 1) // 2),
        "age": Given(42.5, "Bald by the age of", 40.25, 46, 0.25, "years", draw=(42, 46)),
    },
    requires=[
        (
            lambda g: g.span >= 2 and 40 <= g.age <= 39 + g.span,
            "The age must lie between 40 and [[39 + span]]. Balducci's assumption breaks down in a year that no hair "
            "survives.",
        )
    ],
    solve=last_hairs,
    answers={"bald": probability("Probability of being bald")},
    steps=[
        last_birthday_step,
        lambda g: (
            f"For the next birthday, subtract the chance ${{}}_{{{g.birthday - 40}|}}q_{{40}}$ of falling out in "
            f"that year: $s({g.birthday + 1}) = [[?after = before - {g.birthday - 39}/total]]$."
        ),
        lambda g: (
            "Balducci's assumption makes $1/s$ a straight line between the birthdays $x$ and $x + 1$: "
            r"$\dfrac1{s(y)} = \dfrac{x + 1 - y}{s(x)} + \dfrac{y - x}{s(x + 1)}$. So $s([[age]]) = "
            f"[[?stays = 1/(({g.birthday + 1} - age)/before + (age - {g.birthday})/after)]]$."
        ),
        "The chance that this hair is gone by then is the rest: [[?gone = 1 - stays]].",
        "He is bald if every hair is gone. They fall out independently, so multiply their chances: "
        "[[?bald = gone^hairs]].",
    ],
    hints=[
        "Follow one hair first. How likely is it to be there on the birthdays before and after [[age]]?",
        "Interpolate $1/s$ between those birthdays. Baldness needs all [[hairs]] hairs to be gone.",
    ],
    mistakes=[
        Mistake(
            "You interpolated $s$ itself, as for uniform deaths. Balducci interpolates $1/s$.",
            bald=lambda g: LifeTable(g.left, 40).death(40, g.age - 40) ** g.hairs,
        ),
        Mistake("That is the chance that one given hair is gone. All of them must be.", bald=lambda g: 1 - g.stays),
        Mistake("That is the chance of losing at least one hair.", bald=lambda g: 1 - g.stays**g.hairs),
        Mistake(
            "The ${}_{k|}q_{40}$ are shares of the hairs present at 40, not yearly rates for those that are left.",
            bald=lambda g: LifeTable.from_rates(-np.diff(g.left), 40, "balducci").death(40, g.age - 40) ** g.hairs,
        ),
    ],
    picture=one_hair_and_all,
)


def time_at_university(g: Values) -> Results:
    rates = np.array([g.q0, g.q1, g.q2, g.q3])
    table, term = LifeTable.from_rates(rates), min(g.term, 5 - g.year)
    ends = np.append(np.arange(math.ceil(term)), term)
    heights = np.asarray(table.survival(g.year - 1, ends))
    return dict(
        table=table,
        rates=rates,
        stay=term,
        ends=ends,
        heights=heights,
        widths=np.diff(ends),
        means=(heights[:-1] + heights[1:]) / 2,
        time=table.expectation(g.year - 1, term),
    )


def trapezoids_of_study(g: Values) -> Picture:
    def enrolled(t: Floats) -> Floats:
        return g.table.survival(0, t) / g.table.survival(0, g.year - 1)

    picture = survival_curve(enrolled, (0, 4), xlabel="Years since entry", ylabel="Enrolled, per 1 enrolled today")
    picture.area(g.year - 1 + g.ends, g.heights, "Area = expected time", "blue")
    return picture.points(g.year - 1 + g.ends, g.heights, colour="blue").vline(g.year - 1, "Today")


def stretch_of_study_step(k: int, g: Values) -> str:
    """The trapezoid of the year that starts `k` years from now, if the horizon reaches it."""
    if k >= g.stay:
        return ""
    year, start, rate = g.year + k, f"enrolled{k}" if k else "1", f"q{g.year - 1 + k}"
    so_far = f"{start}*" if k else ""
    if k + 1 <= g.stay:
        return (
            f"Of those who begin year {year}, [[{rate}]] drop out. So our student's chance of finishing that year is "
            f"[[?enrolled{k + 1} = {so_far}(1 - {rate})]]. The trapezoid of this year has width 1, and area "
            f"[[?area{k + 1} = ({start} + enrolled{k + 1})/2]]."
        )
    width, part = ("width", f"[[?width = term - {k}]]") if k else ("term", "[[term]]")
    return (
        f"The period in the question covers only a part of year {year}, of length $t = {part}$. In the whole of that "
        f"year, the share $q = [[{rate}]]$ drop out, so in this part the share $tq$ do. Our student's chance of being "
        "enrolled at the end of this part is "
        f"[[?enrolled{k + 1} = {so_far}(1 - {width}*{rate})]]. The trapezoid of this part has area "
        f"[[?area{k + 1} = {width}*({start} + enrolled{k + 1})/2]]."
    )


def total_study_step(g: Values) -> str:
    areas = " + ".join(f"area{k + 1}" for k in range(math.ceil(g.stay))) or "0"
    ending = "The degree ends there, so the rest of the period adds nothing. " if g.stay < g.term else ""
    return f"{ending}The expected time at the university is the whole area: [[?time = {areas}]] years."


ex2_15 = Problem(
    id="ex2.15",
    title="A life table for students",
    statement="""
        A degree takes four years. Of the students who begin the first, second, third and fourth year, [[q0]], [[q1]],
        [[q2]] and [[q3]] drop out during that year, at times spread uniformly over it. A student is just beginning
        year [[year]]. How much of the next [[term|year]] can they expect to spend at the university?""",
    note="The book does not say how far into the year the student is; we take its first day.",
    givens={
        "q0": Given(0.15, "Leave in year 1", 0.01, 0.6, 0.01, "%", draw=(0.12, 0.3)),
        "q1": Given(0.10, "Leave in year 2", 0.01, 0.6, 0.01, "%", draw=(0.06, 0.2)),
        "q2": Given(0.05, "Leave in year 3", 0.01, 0.6, 0.01, "%", draw=(0.03, 0.12)),
        "q3": Given(0.01, "Leave in year 4", 0.01, 0.6, 0.01, "%", draw=(0.01, 0.06)),
        "year": Given(2, "Beginning year", 1, 4, 1, whole=True, draw=(2, 3)),
        "term": Given(1.5, "Horizon", 0.25, 3, 0.25, "years", draw=(1.25, 1.75)),
    },
    requires=[(lambda g: 1 <= g.year <= 4, "The degree has years 1 to 4.")],
    solve=time_at_university,
    answers={"time": Answer("Expected time at the university", "years")},
    steps=[
        "The expected time is the area under the chance of still being enrolled. Earlier years are past, so today that "
        "chance is 1. Within each year it falls along a straight line, and so the area is made of trapezoids. The "
        "area of each is its width times the average of its two heights.",
        *(partial(stretch_of_study_step, k) for k in range(4)),
        total_study_step,
    ],
    hints=[
        "Dropping out plays the part of death, and you want a temporary expectation of life. Which rates matter?",
        "Draw the chance of still being enrolled over the next [[term|year]]. The area under it is made of trapezoids.",
    ],
    mistakes=[
        Mistake(
            "You began with the first year's rate. This student is beginning year [[year]].",
            time=lambda g: g.table.expectation(0, g.stay) if g.year > 1 else None,
        ),
        Mistake(
            "That is the view from the day of entry. This student is known to have reached year [[year]].",
            time=lambda g: g.time * g.table.survival(0, g.year - 1) if g.year > 1 else None,
        ),
        Mistake(
            "Only those who finish one year start the next. Weight the later stretch by that probability.",
            time=lambda g: (g.widths * g.means / g.heights[:-1]).sum(),
        ),
        Mistake(
            "Those who drop out have also spent some time there. You counted only those who finish each stretch.",
            time=lambda g: (g.widths * g.heights[1:]).sum(),
        ),
    ],
    picture=trapezoids_of_study,
)

PROBLEMS = [mp2_9, ex2_5, ex2_6, ex2_13, ex2_14, ex2_15]
