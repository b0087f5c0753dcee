"""Problems on select tables."""

import math

import numpy as np

from ...arguments import Floats
from ...life.tables import LifeTable, SelectTable
from ...plots.survival import grid, mark_drop, survival_curve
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
    probability,
    repeated,
)
from .common import whole_years, with_table

# Deaths per 100,000 by age at selection: three select years, then the ultimate rate.
DEATH_RATES = {
    30: (103, 170, 209, 229),
    31: (124, 186, 222, 241),
    32: (139, 191, 231, 254),
    33: (154, 207, 244, 267),
    34: (175, 212, 251, 283),
}
BY_RATES = SelectTable(
    {age: np.array(row[:3]) / 1e5 for age, row in DEATH_RATES.items()},
    LifeTable.from_rates([row[3] / 1e5 for row in DEATH_RATES.values()], first_age=33),
)
# Survivors by age at selection: two select years, then the ultimate column.
SURVIVORS = {60: (80625, 79954, 78839), 61: (79137, 78402, 77252), 62: (77575, 76770, 75578)}
BY_SURVIVORS = SelectTable(
    {age: LifeTable(row).rates[:2] for age, row in SURVIVORS.items()},
    LifeTable([row[2] for row in SURVIVORS.values()], first_age=62),
)


def select_death(g: Values) -> Results:
    life = BY_RATES.after(g.since)
    alive = np.asarray(life.survival(g.age, np.arange(g.term + 1)))
    return dict(rates=1 - alive[1:] / alive[:-1], q=life.death(g.age, g.term))


def path_through_the_table(g: Values) -> Picture:
    picture = Picture("Age reached", "Deaths per 100,000", xlim=(29.5, 37.5), ylim=(80, 300))
    picture.paths(((age + np.arange(4), row) for age, row in DEATH_RATES.items()), "Rows of the table", "grey")
    picture.line(np.arange(33, 38), [row[3] for row in DEATH_RATES.values()], "Ultimate column", "black")
    picture.line(g.age + np.arange(4), DEATH_RATES[g.age], "This life's row", "blue")
    return picture.points(g.age + g.since + np.arange(g.term), 1e5 * g.rates, "Rates to use", "red")


mp2_10 = Problem(
    id="mp2.10",
    title="Reading a select table",
    statement=with_table(
        """
        The table gives yearly probabilities of death, per 100,000, with a select period of three years. Find
        ${}_{[[term]]}q_{[[[age]]]+[[since]]}$.""",
        [
            ["$x$", "$q_{[x]}$", "$q_{[x]+1}$", "$q_{[x]+2}$", "$q_{x+3}$", "$x+3$"],
            *([f"**{age}**", *map(str, row), f"**{age + 3}**"] for age, row in DEATH_RATES.items()),
        ],
    ),
    givens={
        "age": whole_years(32, "Selected at", 30, 34),
        "since": whole_years(1, "Years since then", 0, 4, draw=(0, 3)),
        "term": whole_years(2, "Dies within", 1, 7, draw=(2, 7)),
    },
    requires=[
        (lambda g: g.age in DEATH_RATES, "The table has rows only for the ages 30 to 34."),
        (lambda g: g.age + g.since + g.term <= 38, "The table has no rates beyond age 37."),
    ],
    solve=select_death,
    answers={"q": probability("Probability of dying")},
    steps=[
        "The life was selected at [[age]] and is now [[age + since]]. It moves along row [[age]], and from the end of "
        "that row down the last column.",
        "In the next [[term|year]] it meets the rates [[rates]].",
        lambda g: (
            "It survives them all with probability $"
            + r" \cdot ".join(f"{1 - rate:.5f}" for rate in g.rates)
            + f" = {1 - g.q:.8f}$. Subtract that from 1."
        ),
    ],
    hints=[
        "The age in brackets names the row, and the number after it says how far along the row to start.",
        "Each year takes you one step to the right, or down once you are in the last column. Multiply the chances of "
        "surviving those [[term|year]].",
    ],
    mistakes=[
        Mistake(
            "If you rounded, give more digits: as it stands, this is the plain sum of the rates. Adding them is not "
            "quite right, as a later rate applies only to the survivors.",
            q=lambda g: g.rates.sum(),
        ),
        Mistake(
            "You used row [[age + since]], for a life selected today. This one was selected at [[age]].",
            q=lambda g: BY_RATES.death(g.age + g.since, g.term) if g.since else None,
        ),
        Mistake(
            "You started at the beginning of the row, but the life is already [[age + since]].",
            q=lambda g: BY_RATES.death(g.age, g.term) if g.since else None,
        ),
    ],
    picture=path_through_the_table,
    printed={"q": "0.00422"},
    misprints=[
        Misprint("Probability of reaching 34", "$1 - {}_2q_{[32]+1}$", "$1 - q_{[32]+1}$"),
        Misprint(
            "Last formula",
            r"$q_{[32]+1} - q_{[32]+2} - q_{[32]+1}\,q_{[32]+2}$",
            r"$q_{[32]+1} + q_{[32]+2} - q_{[32]+1}\,q_{[32]+2}$",
        ),
    ],
)

ex2_7 = repeated(mp2_10, "ex2.7", title="The select table again")


def select_survivors(g: Values, years: float | Floats) -> Floats:
    return SURVIVORS[g.age][0] * np.asarray(BY_SURVIVORS.survival(g.age, years))


def fractional_select_death(g: Values) -> Results:
    early, late = select_survivors(g, np.array([g.since, g.since + g.term]))
    return dict(early=early, late=late, q=BY_SURVIVORS.after(g.since).death(g.age, g.term))


def rows_that_merge(g: Values) -> Picture:
    def alive(x: Floats) -> Floats:
        return select_survivors(g, x - g.age)

    picture = survival_curve(alive, (g.age, 64), ylabel="Survivors", from_zero=False)
    picture.paths(((age + np.arange(3), row) for age, row in SURVIVORS.items() if age != g.age), "Other rows", "grey")
    birthdays = np.arange(g.age, 65.0)
    picture.points(birthdays, alive(birthdays), "From the table", "blue")
    return mark_drop(picture, alive, (g.age + g.since, g.age + g.since + g.term), "Deaths")


mp2_11 = Problem(
    id="mp2.11",
    title="Fractions of a year in a select table",
    statement=with_table(
        """
        The table has a select period of two years, and deaths are uniform within each year. Find
        ${}_{[[term]]}q_{[[[age]]]+[[since]]}$.""",
        [
            ["$x$", "$l_{[x]}$", "$l_{[x]+1}$", "$l_{x+2}$", "$x+2$"],
            *([f"**{age}**", *(f"{n:,}" for n in row), f"**{age + 2}**"] for age, row in SURVIVORS.items()),
        ],
    ),
    givens={
        "age": whole_years(60, "Selected at", 60, 62),
        "since": Given(0.6, "Years since then", 0, 2, 0.1, "years", draw=(0.2, 0.9)),
        "term": Given(0.9, "Dies within", 0.1, 3, 0.1, "years", draw=(0.5, 2)),
    },
    requires=[
        (lambda g: g.age in SURVIVORS, "The table has rows only for the ages 60 to 62."),
        (lambda g: g.age + g.since + g.term <= 64 + 1e-9, "The table ends at age 64."),
    ],
    solve=fractional_select_death,
    answers={"q": probability("Probability of dying")},
    steps=[
        "The period runs from [[since]] to [[since + term]] years after selection. Follow row [[age]], then the last "
        "column downwards.",
        "Straight lines between the entries give [[early]] alive at its start and [[late]] at its end.",
        "The probability is $([[early]] - [[late]])/[[early]]$.",
    ],
    mistakes=[
        Mistake(
            "Divide by the number alive at the start of the period, not at selection.",
            q=lambda g: (g.early - g.late) / SURVIVORS[g.age][0],
        ),
        Mistake(
            "The period crosses a birthday, where the rate changes. One year's rate cannot serve for all of it.",
            q=lambda g: g.term * BY_SURVIVORS.death(g.age) * SURVIVORS[g.age][0] / g.early,
        ),
    ],
    picture=rows_that_merge,
    printed={"q": "0.0103"},
)


def fading_discount(g: Values) -> Results:
    q32, q33 = 1 - g.l33 / g.l32, 1 - g.l34 / g.l33
    # (p32 + ratio·q32·k)(p33 + q33·k) = l34 / selected. At the smaller root both factors are negative.
    a, b = g.ratio * q32 * q33, (1 - q32) * q33 + g.ratio * q32 * (1 - q33)
    c = g.l34 / g.l32 - g.l34 / g.selected
    k = -2 * c / (b + math.sqrt(b * b - 4 * a * c))
    if max(k, g.ratio * k) > 1 + 1e-12:
        raise NoSolution("So many selected lives can reach 34 only if a select rate of death is negative.")
    first = (1 - g.ratio * k) * q32
    return dict(q32=q32, q33=q33, k=k, first=first, second=(1 - k) * q33, middle=g.selected * (1 - first))


def two_paths_to_one_entry(g: Values) -> Picture:
    ages, names = np.array([32, 33, 34]), {32: "32", 33: "33", 34: "34"}
    alive = Picture("Age", "Survivors", xticks=names).line(ages, [g.l32, g.l33, g.l34], "Ultimate", "grey")
    alive.line(ages, [g.selected, g.middle, g.l34], "Selected at 32", "blue").points(33, g.middle, colour="red")
    rates = Picture("Age", "Probability of death", xticks={32: "32", 33: "33"})
    rates.bars(ages[:2], [g.q32, g.q33], "Ultimate", "grey", faint=True)
    return alive.beside(rates.bars(ages[:2], [g.first, g.second], "Select", "blue", width=0.5))


ex2_17 = Problem(
    id="ex2.17",
    title="A missing entry in a select table",
    statement=r"""
        In a table with a select period of two years, the rates of death at every age satisfy
        $$1 - \frac{q_{[x]}}{q_x} = [[ratio]] \left(1 - \frac{q_{[x]+1}}{q_{x+1}}\right).$$
        It has $l_{[32]} = [[selected]]$, $l_{32} = [[l32]]$, $l_{33} = [[l33]]$ and $l_{34} = [[l34]]$. Find
        $l_{[32]+1}$.""",
    givens={
        "ratio": Given(2, "Ratio of the reductions", 1, 4, 0.5, draw=(1.5, 3)),
        "selected": Given(90, "Selected l[32]", 80, 100, 1, draw=(84, 95)),
        "l32": Given(100, "Ultimate l₃₂", 92, 115, 1, draw=False),
        "l33": Given(90, "Ultimate l₃₃", 70, 98, 1, draw=(80, 92)),
        "l34": Given(63, "Ultimate l₃₄", 45, 80, 1, draw=(50, 70)),
    },
    requires=[
        (lambda g: g.l32 > g.l33 > g.l34 > 0 and g.selected >= g.l34, "The number of survivors must fall with age.")
    ],
    solve=fading_discount,
    answers={"middle": Answer("Survivors a year after selection")},
    steps=[
        "The ultimate rates are $q_{32} = [[q32]]$ and $q_{33} = [[q33]]$. Let selection cut the second by the share "
        r"$k$, and so the first by $[[ratio]]\,k$.",
        r"After two years the row joins the ultimate column: $[[selected]]\,([[1 - q32]] + [[ratio * q32]]\,k)"
        r"([[1 - q33]] + [[q33]]\,k) = [[l34]]$.",
        "The root that keeps both brackets positive is $k = [[k]]$. Then $q_{[32]} = [[first]]$, and "
        r"$l_{[32]+1} = [[selected]]\,(1 - [[first]])$.",
    ],
    hints=[
        "Selection has worn off after two years. Which of the given numbers is therefore also $l_{[32]+2}$?",
        "Write both select rates in terms of the unknown entry, and put them into the relation. You get a quadratic.",
    ],
    mistakes=[
        Mistake(
            "You applied the ultimate rate $q_{32}$. Newly selected lives have a rate of their own.",
            middle=lambda g: g.selected * (1 - g.q32),
        ),
        Mistake(
            "You worked back from 34 with the ultimate rate $q_{33}$. A year after selection the rate is still select.",
            middle=lambda g: g.l33,
        ),
        Mistake(
            "The factor [[ratio]] is on the wrong side. It multiplies the reduction of the *second* year.",
            middle=lambda g: fading_discount(Values(**vars(g) | {"ratio": 1 / g.ratio}))["middle"],
        ),
    ],
    picture=two_paths_to_one_entry,
)


def relay_of_two_lives(g: Values) -> Picture:
    """Any curve through the one known point would do; this one has a force that rises steadily."""

    def alive(x: Floats) -> Floats:
        share = (x - g.age) / g.term
        return g.both ** (share * (1 + share) / 2)

    first, second = grid(g.age, g.other), grid(g.other, g.age + g.term)
    picture = Picture("Age", "A's chance of being alive (a sketch)").line(
        first, alive(first), "A's own next years", "blue"
    )
    picture.line(second, alive(second), "Then the same risks that B faces now", "orange")
    return picture.vline(g.other).points(g.age + g.term, g.both, "Known", "red")


ex2_18 = Problem(
    id="ex2.18",
    title="Two members of a pension fund",
    statement="""
        A pension fund's table has a select period of two years. A is now [[age]] and joined at [[age - 1]]; B is now
        [[other]] and joined at [[other - 2]]. The probability that A dies within the next [[term]] years is [[q]].
        What is the probability that both are still alive in [[years|year]]?""",
    note="We take the two lifetimes to be independent, which the book leaves unsaid.",
    givens={
        "q": Given(0.05, "A's probability of death", 0.005, 0.4, 0.005),
        "age": whole_years(31, "Age of A", 25, 60),
        "years": whole_years(2, "Both must survive", 1, 6, draw=(2, 5)),
        "other": Derived("Age of B", lambda g: g.age + g.years),
        "term": Derived("Years covered by A's probability", lambda g: 2 * g.years),
    },
    requires=[(lambda g: g.years >= 1 and g.age >= 1, "The age and the period must be at least a year.")],
    solve=lambda g: dict(both=1 - g.q),
    answers={"both": probability("Probability that both survive", tolerance=1e-4)},
    steps=[
        "B's selection has worn off, so B is an ultimate life aged [[other]]. In [[years|year]] A will be just that.",
        r"So the product ${}_{[[years]]}p_{[[[age - 1]]]+1} \cdot {}_{[[years]]}p_{[[other]]}$ that we need is also "
        "the chance that A survives [[years|year]] and then [[years]] more.",
        "That is ${}_{[[term]]}p_{[[[age - 1]]]+1} = 1 - [[q]]$.",
    ],
    hints=[
        "Write each man's survival probability in select notation. Whose selection has worn off?",
        "Split A's [[term]] years in half. How old is he, and how long since selection, at the halfway point?",
    ],
    mistakes=[
        Mistake(
            "The given probability covers [[term]] years of A's life. It is not each man's risk over [[years|year]].",
            both=lambda g: (1 - g.q) ** 2,
        ),
        Mistake(
            "You gave each man half of A's risk. Nothing says that it is spread evenly, and you need no such guess.",
            both=lambda g: (1 - g.q / 2) ** 2,
        ),
        Mistake("That is a guess at one man's survival. Both must survive.", both=lambda g: math.sqrt(1 - g.q)),
    ],
    picture=relay_of_two_lives,
)

PROBLEMS = [mp2_10, mp2_11, ex2_7, ex2_17, ex2_18]
