"""Problems on select tables."""

import math
from itertools import pairwise

import numpy as np

from ...arguments import Floats
from ...life.tables import LifeTable, SelectTable
from ...plots.survival import grid, mark_drop, survival_curve
from ..kit import (
    Answer,
    BookReading,
    Derived,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    markdown_table,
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


def rates_on_the_path_step(g: Values) -> str:
    rows = [["Age reached", "Where in the table", "Probability of dying in that year"]]
    for k in range(g.term):
        since = g.since + k
        row, column = (g.age, since) if since < 3 else (g.age + since - 3, 3)
        symbol = f"q_{{[{row}]{f'+{since}' if since else ''}}}" if since < 3 else f"q_{{{row + 3}}}"
        mark = f"[[?rate{k + 1} = {DEATH_RATES[row][column]}/100000]]"
        rows.append(
            [str(g.age + since), f"Row {row}, column {column + 1} of the rates", f"$r_{k + 1} = {symbol} = {mark}$"]
        )
    return (
        "The life was selected at [[age]], is now [[age + since]], and is followed for [[term|year]]. Each year it "
        "moves one place along row [[age]], and from the end of that row down the column $q_{x+3}$. Read the rates "
        f"that it meets, and write them as probabilities.\n\n{markdown_table(rows)}"
    )


def deaths_year_by_year_step(g: Values) -> str:
    if g.term <= 1:
        return f"No later year counts, so the probability of dying is [[?q = {'rate1' if g.term else 0}]]."
    dead = ["rate1", *(f"dead{k}" for k in range(2, g.term)), "q"]
    lines = (
        f"- Within {k + 1} years: $Q_{k + 1} = Q_{k} + (1 - Q_{k})\\,r_{k + 1} = "
        f"[[?{dead[k]} = {dead[k - 1]} + (1 - {dead[k - 1]})*rate{k + 1}]]$."
        for k in range(1, g.term)
    )
    return (
        "Let $Q_k$ be the probability of dying within $k$ years, so that $Q_1 = r_1$. Each later year adds those who "
        "are still alive at its start, times its rate. The last line gives the answer.\n\n" + "\n".join(lines)
    )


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
        rates_on_the_path_step,
        deaths_year_by_year_step,
        "You may instead multiply the chances $1 - r$ of surviving each year, and subtract the product from 1. Then "
        "keep seven decimals, as the subtraction loses digits.",
    ],
    hints=[
        "The age in brackets names the row, and the number after it says how far along the row to start.",
        "Each year takes you one step to the right, or down once you are in the last column. Multiply the chances of "
        "surviving those [[term|year]], and do not round them.",
    ],
    mistakes=[
        Mistake(
            "You used row [[age + since]], for a life selected today. This one was selected at [[age]].",
            q=lambda g: BY_RATES.death(g.age + g.since, g.term) if g.since else None,
        ),
        Mistake(
            "You started at the beginning of the row, but the life is already [[age + since]].",
            q=lambda g: BY_RATES.death(g.age, g.term) if g.since else None,
        ),
    ],
    readings=[
        BookReading(
            "you round to three digits, as the book does. The plain sum of the rates has the same digits, but is not "
            "quite right: a later rate applies only to the survivors.",
            "If you rounded, give more digits: as it stands, this is the plain sum of the rates. Adding them is not "
            "quite right, as a later rate applies only to the survivors.",
            q=lambda g: g.rates.sum(),
        )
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


def entries_on_the_path(age: int) -> list[int]:
    """The survivors at each birthday of a life selected at `age`."""
    return [*SURVIVORS[age][:2], *(row[2] for selected, row in SURVIVORS.items() if selected >= age)]


def alive_at_the_start_step(g: Values) -> str:
    path = entries_on_the_path(g.age)
    k = min(int(g.since), len(path) - 2)
    part = f"(since - {k})" if k else "since"
    symbols = [f"l_{{[{g.age}]}}", f"l_{{[{g.age}]+1}}", *(f"l_{{{g.age + n}}}" for n in range(2, len(path)))]
    entries = ", ".join(f"${symbol}$ = {alive:,}" for symbol, alive in zip(symbols, path, strict=True))
    return (
        f"On this path the table has {entries}. Deaths are uniform, so the number alive at the start lies on the "
        f"straight line between ${symbols[k]}$ and ${symbols[k + 1]}$. From the first of these, subtract that year's "
        "deaths times the part of the year that has passed: $l_{[[[age]]]+[[since]]} = "
        f"[[?early = {path[k]} - {part}*({path[k]} - {path[k + 1]})]]$."
    )


def deaths_in_the_period_step(g: Values) -> str:
    until, terms = round(g.since + g.term, 9), []
    for k, (alive, later) in enumerate(pairwise(entries_on_the_path(g.age))):
        if g.since < k + 1 and until > k:
            start, end = "since" if g.since > k else k, "until" if until < k + 1 else k + 1
            part = "" if (start, end) == (k, k + 1) else f"({end} - {start})*"
            terms.append(f"{part}({alive} - {later})")
    return (
        "Now count the deaths in the period. The deaths of a whole year are the drop from one entry to the next. "
        "Multiply them by the part of that year that lies in the period, and add over the years: "
        f"[[?deaths = {' + '.join(terms) or 0}]]."
    )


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
        "The life follows row [[age]], and from the end of that row goes down the column $l_{x+2}$. The period starts "
        "[[since|year]] after selection, and ends [[?until = since + term]] years after it.",
        alive_at_the_start_step,
        deaths_in_the_period_step,
        "Divide these deaths by the number alive at the start of the period: "
        "${}_{[[term]]}q_{[[[age]]]+[[since]]} = [[?q = deaths/early]]$.",
        "You may instead find the number alive at the end of the period from its own straight line, and subtract it "
        "from the number at the start. Then do not round either number.",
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
    return dict(q32=q32, q33=q33, first=first, second=(1 - k) * q33, middle=g.selected * (1 - first))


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
        r"The ultimate column gives the ultimate rates. The first is $q_{32} = 1 - \dfrac{l_{33}}{l_{32}} = "
        "[[?q32 = 1 - l33/l32]]$.",
        r"The second is $q_{33} = 1 - \dfrac{l_{34}}{l_{33}} = [[?q33 = 1 - l34/l33]]$.",
        "Call the missing entry $m$. After two years the select row joins the ultimate column, so the row is "
        r"$l_{[32]}$, $m$, $l_{34}$. Hence $q_{[32]} = 1 - \dfrac m{l_{[32]}}$ and $q_{[32]+1} = 1 - "
        r"\dfrac{l_{34}}m$. With $r = [[ratio]]$, the relation becomes $$\frac{m/l_{[32]} - (1 - q_{32})}{q_{32}} = "
        r"r\,\frac{l_{34}/m - (1 - q_{33})}{q_{33}}.$$ Multiply both sides by $m\,l_{[32]}\,q_{32}$. That gives $$m^2 "
        r"- l_{[32]}\,(1 - q_{32})\,m = K\,\big(l_{34} - (1 - q_{33})\,m\big),$$ where $K = "
        r"\dfrac{r\,l_{[32]}\,q_{32}}{q_{33}} = [[?scale = ratio*selected*q32/q33]]$.",
        r"Collect the terms into the form $m^2 - bm - c = 0$. Then $b = l_{[32]}\,(1 - q_{32}) - K\,(1 - q_{33}) = "
        "[[?b = selected*(1 - q32) - scale*(1 - q33)]]$.",
        r"The constant is $c = K\,l_{34} = [[?c = scale*l34]]$.",
        r"A number of people is positive, so take the larger root: $l_{[32]+1} = m = \dfrac{b + \sqrt{b^2 + 4c}}2 = "
        "[[?middle = (b + sqrt(b^2 + 4*c))/2]]$.",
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
        Their lifetimes are independent. What is the probability that both are still alive in [[years|year]]?""",
    note="The book leaves it unsaid that the two lifetimes are independent.",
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
        "B joined two years ago, so selection no longer affects him: he is an ultimate life aged [[other]]. The "
        r"lives are independent, so we need the product ${}_{[[years]]}p_{[[[age - 1]]]+1} \cdot "
        "{}_{[[years]]}p_{[[other]]}$. We can find neither factor, so look at A as he will be in [[years|year]]. His "
        "age will be [[?then = age + years]].",
        "A joined 1 year ago. So by then, the number of years since he joined will be [[?since = 1 + years]].",
        "That is at least the select period, so A will then be just what B is now. The product is therefore A's "
        "chance of surviving [[years|year]] and then [[years]] more: ${}_{[[term]]}p_{[[[age - 1]]]+1} = 1 - "
        "{}_{[[term]]}q_{[[[age - 1]]]+1} = [[?both = 1 - q]]$.",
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
