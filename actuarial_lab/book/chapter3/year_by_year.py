"""Exercises 3.9, 3.10 and 3.14 to 3.16: covers that are valued one period at a time."""

import math
from functools import cache, partial
from itertools import pairwise

import numpy as np

from ...life.benefits import insurance, pure_endowment
from ...life.laws import Weibull
from ...life.ready import chernivtsi_table
from ...life.tables import LifeTable, SelectTable
from ..kit import (
    Answer,
    BookReading,
    Given,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    as_fraction,
    count,
    markdown_table,
    money,
    rate,
)
from .common import WHEN_PAID
from .pictures import expected_payments
from .working import in_a_row

_DISCOUNT_STEP = r"A payment of 1, due one year from now, is worth $v = \dfrac1{1 + i} = [[?v = 1/(1 + i)]]$ today."
_appendix_table = cache(chernivtsi_table)


def endowment_from_table(g: Values) -> Results:
    table = _appendix_table()
    return dict(
        deaths=table.death(g.age, 1, defer=np.arange(g.term)),
        alive=table.survival(g.age, g.term),
        year_end=insurance(table, g.age, g.i, g.term),
        pure=pure_endowment(table, g.age, g.i, g.term),
        earlier=g.i / math.log1p(g.i) if g.i else 1,
        premium=g.benefit * insurance(table, g.age, g.i, g.term, frequency=math.inf, endowment=1),
    )


def _survivors(g: Values) -> list[int]:
    return [round(alive) for alive in _appendix_table().survivors[g.age : g.age + g.term + 1]]


def endowment_statement(g: Values) -> str:
    survivors = _survivors(g)
    excerpt = ", ".join(f"$l_{{{g.age + k}}} = {alive:,.0f}$".replace(",", "{,}") for k, alive in enumerate(survivors))
    return f"""
        An endowment insurance on a person aged [[age]] pays [[benefit]] UAH at the moment of death, or after
        [[term|year]] if they are still alive. Find its net single premium at $i = [[i]]$, with deaths spread uniformly
        over each year. The life table of the appendix has {excerpt}."""


def deaths_and_maturity(g: Values) -> Picture:
    years = np.arange(1, g.term + 1)
    deaths = Picture("Year of death", "Expected payment, UAH", xticks={year: str(year) for year in years})
    deaths.bars(years, g.benefit * g.deaths, "Undiscounted", "blue", faint=True)
    deaths.bars(years, g.benefit * g.deaths * g.earlier / (1 + g.i) ** years, "Value today", "blue")
    parts = Picture("Paid on", "Expected payment, UAH", xticks={0: "Death", 1: "Survival"})
    values = g.benefit * np.array([g.earlier * g.year_end, g.pure])
    for place, chance, colour in ((0, 1 - g.alive, "blue"), (1, g.alive, "green")):
        parts.bars(place, g.benefit * chance, colour=colour, faint=True).bars(place, values[place], colour=colour)
    return deaths.report("For death", values[0], "UAH").report("For survival", values[1], "UAH").beside(parts)


def _deaths_step(g: Values) -> str:
    rows = [
        [str(year), f"[[?deaths{year} = {start} - {end}]]", f"[[?worth{year} = deaths{year}*v^{year}]]"]
        for year, (start, end) in enumerate(pairwise(_survivors(g)), 1)
    ]
    return (
        "Follow the $l_{[[age]]}$ people of the table. The number who die in year $k$ is the fall in $l$ over that "
        "year. For now, pay 1 for each death at the year's end, and discount it to today.\n\n"
        + markdown_table([["Year $k$", "Deaths", "Deaths × $v^k$"], *rows])
    )


ex3_9 = Problem(
    id="ex3.9",
    title="An endowment insurance from the life table",
    statement=endowment_statement,
    note=WHEN_PAID,
    givens={
        "age": count(25, "Age", 20, 85, unit="years"),
        "benefit": money(100_000, "Benefit", 50_000, 300_000, 10_000),
        "term": Given(3, "Term", 1, 10, 1, "years", whole=True, draw=(2, 4)),
        "i": Given(0.25, "Interest rate i", 0.01, 0.3, 0.01, "%", draw=(0.08, 0.3)),
    },
    requires=[(lambda g: g.age + g.term <= 100, "The table ends at age 100.")],
    solve=endowment_from_table,
    answers={"premium": Answer("Net single premium", "UAH")},
    steps=[
        _DISCOUNT_STEP,
        _deaths_step,
        lambda g: f"Add the last column: {in_a_row('D', 'worth', [f'worth{k + 1}' for k in range(g.term)])}.",
        lambda g: (
            r"Divide among all who start. Paid at the year's end, a death benefit of 1 is worth "
            rf"$A^1 = \dfrac D{{l_{{[[age]]}}}} = [[?year_end = worth/{_survivors(g)[0]}]]$."
        ),
        lambda g: (
            r"Payment at the moment of death comes earlier. With uniform deaths, that multiplies its value by "
            r"$i/\delta$, where $\delta = \ln(1 + i)$: $\bar A^1 = \dfrac i\delta A^1 = "
            r"[[?at_death = i/ln(1 + i)*year_end]]$."
            if g.i
            else r"With no interest, earlier payment is worth the same: $\bar A^1 = [[?at_death = year_end]]$."
        ),
        lambda g: (
            r"The survivors are paid on a fixed date, so their part takes no such factor. Discount it, and multiply "
            r"by the chance of surviving: $E = v^{[[term]]}\,\dfrac{l_{[[age + term]]}}{l_{[[age]]}} = "
            f"[[?pure = v^term*({_survivors(g)[-1]}/{_survivors(g)[0]})]]$."
        ),
        r"Add the two parts, and multiply by the benefit $b$. The premium is "
        r"$b\,(\bar A^1 + E) = [[?premium = benefit*(at_death + pure)]]$ UAH.",
    ],
    hints=[
        "An endowment insurance is a term insurance plus a pure endowment. Value the two apart.",
        r"Value the death benefit as if paid at the year's end, and multiply by $i/\delta$. Does the survivors' "
        "payment need that factor?",
    ],
    mistakes=[
        Mistake(
            r"The factor $i/\delta$ belongs to the death benefit only. Survivors are paid on a fixed date.",
            premium=lambda g: g.benefit * g.earlier * (g.year_end + g.pure),
        ),
        Mistake("That is the survivors' part alone. Add the death benefit.", premium=lambda g: g.benefit * g.pure),
        Mistake(
            "That is the death benefit alone. Add the payment to survivors.",
            premium=lambda g: g.benefit * g.earlier * g.year_end,
        ),
    ],
    readings=[
        BookReading(
            "the death benefit is paid at the end of the year of death.",
            r"That pays at the end of the year of death. For the moment of death, multiply that part by $i/\delta$.",
            premium=lambda g: g.benefit * (g.year_end + g.pure),
        )
    ],
    picture=deaths_and_maturity,
)

_LATER_ROWS = {61: (0.1, 0.12, 0.14), 62: (0.11, 0.13, 0.15), 63: (0.12, 0.14, 0.16), 64: (0.13, 0.15, 0.17)}
_ULTIMATE_FROM_64 = (0.16, 0.17, 0.18, 0.19)


def deferred_select_cover(g: Values) -> Results:
    ultimate = LifeTable.from_rates([g.q3, *_ULTIMATE_FROM_64], first_age=63)
    table = SelectTable({60: (g.q0, g.q1, g.q2), **_LATER_ROWS}, ultimate)
    deaths = table.death(g.age, 1, defer=np.arange(g.defer + g.term))
    return dict(
        deaths=deaths,
        alive=table.survival(g.age, g.defer),
        value=insurance(table, g.age, g.i, g.term, g.defer),
    )


def _value_at_rates(g: Values, rates: list[float]) -> float | None:
    if len(rates) < g.defer + g.term:
        return None
    return insurance(LifeTable.from_rates(rates), 0, g.i, g.term, g.defer)


def waiting_then_covered(g: Values) -> Picture:
    years = np.arange(1, g.defer + g.term + 1)
    picture = expected_payments(years, g.deaths * (years > g.defer), g.i, "Probability of dying in that year")
    return picture.bars(years[: g.defer], g.deaths[: g.defer], "Not covered", "grey", width=0.75, faint=True)


def _select_rate(value: float, label: str) -> Given:
    return Given(value, label, 0.02, 0.3, 0.005, draw=(round(value - 0.01, 3), round(value + 0.005, 3)))


def _rates_by_year(g: Values) -> list[str]:
    """For each year up to the cover's end, its entry of the statement's table: a given's name, or a number."""
    row = _LATER_ROWS.get(g.age, ("q0", "q1", "q2"))
    return list(map(str, [*row, *("q3", *_ULTIMATE_FROM_64)[g.age - 60 :]]))[: g.defer + g.term]


def _rates_step(g: Values) -> str:
    rates = ", ".join(f"[[{q}]]" for q in _rates_by_year(g))
    return (
        "The person is selected only once. So read along the row of age [[age]], and then down the last column of "
        f"rates. Year by year, their rates $q$ are {rates}."
    )


def _wait_step(g: Values) -> str:
    if not g.defer:
        return "There is no wait, so the person reaches the cover with probability $[[?alive = 1]]$."
    product = "*".join(f"(1 - {q})" for q in _rates_by_year(g)[: g.defer])
    return f"To be covered, they must survive the wait. Multiply $1 - q$ over its years: $[[?alive = {product}]]$."


def _covered_years_step(g: Values) -> str:
    rows, alive, start = [], "alive", "[[alive]]"
    for year, q in enumerate(_rates_by_year(g)[g.defer :], g.defer + 1):
        rows.append([str(year), start, f"[[?worth{year} = {alive}*{q}*v^{year}]]"])
        start = f"[[?alive{year + 1} = {alive}*(1 - {q})]]"
        alive = f"alive{year + 1}"
    return (
        "For each covered year $k$, take the probability $p$ of being alive at its start. Multiply by that year's "
        "rate $q$, and discount from the year's end to today. The next year's $p$ is $p\\,(1 - q)$.\n\n"
        + markdown_table([["Year $k$", "Alive at its start, $p$", "Value today, $pqv^k$"], *rows])
    )


ex3_10 = Problem(
    id="ex3.10",
    title="Deferred cover on a select life",
    statement=r"""
        In this table, selection lasts three years.

        | $x$ | $q_{[x]}$ | $q_{[x]+1}$ | $q_{[x]+2}$ | $q_{x+3}$ | $x+3$ |
        |:-:|:-:|:-:|:-:|:-:|:-:|
        | 60 | [[q0]] | [[q1]] | [[q2]] | [[q3]] | 63 |
        | 61 | 0.1 | 0.12 | 0.14 | 0.16 | 64 |
        | 62 | 0.11 | 0.13 | 0.15 | 0.17 | 65 |
        | 63 | 0.12 | 0.14 | 0.16 | 0.18 | 66 |
        | 64 | 0.13 | 0.15 | 0.17 | 0.19 | 67 |

        A person who has just been selected at age [[age]] buys cover that begins after [[defer|year]] and lasts for
        [[term|year]]. It pays 1 at the end of the year of death. Find its actuarial present value at $i = [[i]]$.""",
    givens={
        "age": Given(60, "Age at selection", 60, 64, 1, "years", whole=True, draw=False),
        "defer": Given(2, "Deferred by", 0, 5, 1, "years", whole=True, draw=(1, 3)),
        "term": Given(2, "Term", 1, 6, 1, "years", whole=True, draw=(2, 3)),
        "i": rate(0.03, high=0.12),
        "q0": _select_rate(0.09, "First row: year 1"),
        "q1": _select_rate(0.11, "First row: year 2"),
        "q2": _select_rate(0.13, "First row: year 3"),
        "q3": _select_rate(0.15, "First row: year 4"),
    },
    requires=[
        (lambda g: 60 <= g.age <= 64, "The table has rows only for the ages 60 to 64."),
        (lambda g: g.term > 0 and g.age + g.defer + g.term <= 68, "The cover must last a year, and end by age 68."),
    ],
    solve=deferred_select_cover,
    answers={"value": Answer("Actuarial present value")},
    steps=[
        _rates_step,
        _wait_step,
        _DISCOUNT_STEP,
        _covered_years_step,
        lambda g: (
            "The actuarial present value is the sum of the last column: "
            f"{in_a_row('A', 'value', [f'worth{g.defer + k + 1}' for k in range(g.term)])}."
        ),
    ],
    hints=[
        "The person is selected once only. Which entries of the table apply to them, year by year?",
        "For each covered year, multiply the chance of reaching it, that year's rate, and the discount from its end "
        "back to today.",
    ],
    mistakes=[
        Mistake(
            "You read down the first column, as if the person were selected afresh each year. Read along the row.",
            value=lambda g: _value_at_rates(g, [g.q0, *(row[0] for row in _LATER_ROWS.values())][g.age - 60 :]),
        ),
        Mistake("The person must first survive the wait. Allow for that.", value=lambda g: g.value / g.alive),
        Mistake(
            "You discounted only to the start of the cover. Go back to today.",
            value=lambda g: g.value * (1 + g.i) ** g.defer,
        ),
        Mistake("Each benefit is paid at the end of its year, not the start.", value=lambda g: g.value * (1 + g.i)),
    ],
    picture=waiting_then_covered,
)


def _student_fund(g: Values, summer: float, half_year: float) -> Results:
    """`summer` is the chance, seen from the start, of being expelled in the summer."""
    passed = 1 - g.q_winter - summer
    parts = np.array([g.benefit * g.q_winter / half_year, g.benefit * summer / (1 + g.i)])
    refund = passed / (1 + g.i)
    if passed < -1e-12 or refund >= 1:
        raise NoSolution("With these probabilities the equivalence principle fixes no contribution.")
    return dict(summer=summer, passed=passed, parts=parts, refund=refund, contribution=parts.sum() / (1 - refund))


def contribution_spent(g: Values) -> Picture:
    values = np.append(g.parts, g.refund * g.contribution)
    names = {0: "Winter benefits", 1: "Summer benefits", 2: "Refunds", 3: "Contribution"}
    picture = Picture("Per student", "Expected present value, UAH", xticks=names)
    picture.bars([0, 1, 2], values, "Paid out", "orange", base=np.cumsum(values) - values)
    return picture.bars(3, g.contribution, "Paid in", "blue").hline(g.contribution)


ex3_14 = Problem(
    id="ex3.14",
    title="Insurance against expulsion",
    statement="""
        At the start of the year, each student pays $P$ into a fund that earns $i = [[i]]$. A student can be expelled
        only after the winter exams, half a year on, or after the summer exams, a year on, and then receives
        [[benefit]] UAH. Those who complete the year get their $P$ back at its end, without interest. The chance of
        expulsion is [[q_winter]] in winter and, for a student who passed then, [[q_summer]] in summer. Find $P$ by the
        equivalence principle.""",
    note="The book does not say to whom the summer rate applies. We accept “all who started” too.",
    givens={
        "i": Given(0.21, "Interest rate i", 0, 0.3, 0.01, "%", draw=(0.08, 0.3)),
        "benefit": money(1000, "Benefit", 500, 5000, 100),
        "q_winter": Given(0.10, "Expelled in winter", 0.01, 0.3, 0.01, "%", draw=(0.05, 0.2)),
        "q_summer": Given(0.11, "Expelled in summer", 0.01, 0.3, 0.01, "%", draw=(0.05, 0.2)),
    },
    solve=lambda g: _student_fund(g, (1 - g.q_winter) * g.q_summer, math.sqrt(1 + g.i)),
    answers={"contribution": Answer("Contribution P", "UAH")},
    steps=[
        r"Let $q_1$ and $q_2$ be the winter and summer rates. To be expelled in summer, a student must first pass in "
        r"winter. So one who starts the year is expelled in summer with probability $s = (1 - q_1)\,q_2 = "
        "[[?summer = (1 - q_winter)*q_summer]]$.",
        "A student completes the year with probability $p = 1 - q_1 - s = [[?passed = 1 - q_winter - summer]]$.",
        r"In winter the benefit $b$ is paid after half a year. Its expected present value is "
        r"$W = \dfrac{bq_1}{\sqrt{1 + i}} = [[?in_winter = benefit*q_winter/sqrt(1 + i)]]$ UAH.",
        r"In summer it is paid after a year, and is worth "
        r"$S = \dfrac{bs}{1 + i} = [[?in_summer = benefit*summer/(1 + i)]]$ UAH.",
        r"The refund of $P$ also comes after a year. It is worth $rP$, where "
        r"$r = \dfrac p{1 + i} = [[?refund = passed/(1 + i)]]$.",
        r"By the equivalence principle, $P$ pays for all three: $P = W + S + rP$. So "
        r"$P = \dfrac{W + S}{1 - r} = [[?contribution = (in_winter + in_summer)/(1 - refund)]]$ UAH.",
    ],
    hints=[
        "A student's year can end in three ways. List the probability, the payment and its date for each.",
        "Set $P$ equal to the expected present value of all three payments. $P$ then stands on both sides.",
    ],
    mistakes=[
        Mistake("That pays for the benefits only. The refunds cost money too.", contribution=lambda g: g.parts.sum()),
        Mistake(
            "The winter benefit is paid after half a year, so discount it by $v^{1/2}$, not $v$.",
            contribution=lambda g: _student_fund(g, g.summer, 1 + g.i)["contribution"],
        ),
        Mistake(
            "The refund comes a year later, so it must be discounted too.",
            contribution=lambda g: g.parts.sum() / (1 - g.passed),
        ),
    ],
    readings=[
        BookReading(
            "the summer rate applies to all who started the year.",
            "You applied the summer rate to all who started the year. It applies only to those who passed in winter.",
            contribution=lambda g: _student_fund(g, g.q_summer, math.sqrt(1 + g.i))["contribution"],
        )
    ],
    picture=contribution_spent,
)


def _weibull(g: Values, theta: float) -> Weibull:
    return Weibull(g.power / theta**g.power, g.power - 1)


def mixed_premium(g: Values) -> Results:
    lives = [_weibull(g, theta) for theta in (g.theta_smoker, g.theta_other)]
    smoker, other = (g.benefit * insurance(life, 0, g.i, g.term) for life in lives)
    premium = g.smokers * smoker + (1 - g.smokers) * other
    return dict(smoker=smoker, other=other, premium=premium)


def smokers_and_others(g: Values) -> Picture:
    t = np.linspace(0, g.term, 100)
    curves = Picture("Years", "Probability of survival", ylim=(0, 1))
    premiums = Picture("Share of the policies", "Net premium", xlim=(0, 1), percent="x")
    groups = (
        ("Smokers", "orange", g.theta_smoker, g.smoker, 0, g.smokers),
        ("Others", "blue", g.theta_other, g.other, g.smokers, 1),
    )
    for label, colour, theta, premium, start, end in groups:
        curves.line(t, np.exp(-((t / theta) ** g.power)), label, colour)
        premiums.bars((start + end) / 2, premium, colour=colour, width=end - start)
    curves.report("Smokers alone", g.smoker).report("Others alone", g.other)
    return curves.beside(premiums.hline(g.premium, "Common premium", "black"))


def _group_step(group: str, opening: str, g: Values) -> str:
    alive = ["1", *(f"{group}_alive{year + 1}" for year in range(g.term))]
    rows = [
        [
            str(year),
            f"[[?{end} = exp(-({year}/theta_{group})^power)]]",
            f"[[?{group}_worth{year} = ({start} - {end})*v^{year}]]",
        ]
        for year, (start, end) in enumerate(pairwise(alive), 1)
    ]
    heading = ["Year $k$", "Alive at its end, ${}_kp$", r"Value today, $({}_{k-1}p - {}_kp)\,v^k$"]
    return f"{opening}\n\n{markdown_table([heading, *rows])}"


def _group_premium_step(group: str, who: str, g: Values) -> str:
    unit = in_a_row("A", f"{group}_unit", [f"{group}_worth{year + 1}" for year in range(g.term)])
    return (
        f"Add the last column: {unit}. Multiply by the benefit, for the net premium of {who}: "
        f"$[[?{group} = benefit*{group}_unit]]$."
    )


ex3_15 = Problem(
    id="ex3.15",
    title="One premium for smokers and non-smokers",
    statement=r"""
        A term insurance for [[term|year]] pays [[benefit]] at the end of the year of death. Smokers make up a share
        [[smokers]] of its many buyers. A buyer survives $t$ years with probability
        $$\exp\big(-(t/\theta)^{[[power]]}\big),$$
        where $\theta = [[theta_smoker]]$ for smokers and $\theta = [[theta_other]]$ for the others. All are to pay the
        same net single premium. Find it at $i = [[i]]$.""",
    givens={
        "term": Given(2, "Term", 1, 5, 1, "years", whole=True, draw=(2, 3)),
        "benefit": Given(100_000, "Benefit", 50_000, 300_000, 10_000),
        "smokers": Given(
            1 / 3,
            "Share of smokers",
            choices=(0, 1 / 10, 1 / 5, 1 / 4, 1 / 3, 2 / 5, 1 / 2, 2 / 3, 3 / 4, 1),
            draw=(0.2, 0.4),
            text=as_fraction,
        ),
        "power": Given(2, "Power", 1, 4, 0.5, draw=False),
        "theta_smoker": Given(1.5, "θ for smokers", 1, 4, 0.1, draw=(1.2, 1.8)),
        "theta_other": Given(2, "θ for the others", 1, 6, 0.1, draw=(2, 3.5)),
        "i": rate(0.05, high=0.12),
    },
    requires=[
        (lambda g: g.smokers <= 1, "The share of smokers cannot exceed 1."),
        (lambda g: g.theta_smoker > 0 and g.theta_other > 0, "θ must be positive."),
    ],
    solve=mixed_premium,
    answers={"premium": Answer("Common premium")},
    steps=[
        _DISCOUNT_STEP,
        partial(
            _group_step,
            "smoker",
            "Price the smokers first. Let ${}_kp$ be the probability of surviving $k$ years, with ${}_0p = 1$. Its "
            "fall over year $k$ is the probability of dying in that year. A benefit of 1 is then paid at time $k$.",
        ),
        partial(_group_premium_step, "smoker", "a smoker"),
        partial(_group_step, "other", r"Do the same for the others, with their own $\theta$."),
        partial(_group_premium_step, "other", "a non-smoker"),
        "The common premium is the expected cost of a buyer picked at random. Weight each group's premium by its "
        "share: $[[?premium = smokers*smoker + (1 - smokers)*other]]$.",
    ],
    hints=[
        "Price the policy for a smoker and for a non-smoker separately.",
        r"Death in year $k$ has the probability ${}_{k-1}p - {}_kp$. At the end, average the two premiums by the "
        "groups' shares.",
    ],
    mistakes=[
        Mistake(
            r"You averaged $\theta$. A premium is not linear in $\theta$: average the two premiums instead.",
            premium=lambda g: (
                g.benefit
                * insurance(_weibull(g, g.smokers * g.theta_smoker + (1 - g.smokers) * g.theta_other), 0, g.i, g.term)
            ),
        ),
        Mistake("The groups differ in size. Weight each by its share.", premium=lambda g: (g.smoker + g.other) / 2),
        Mistake("The two shares are swapped.", premium=lambda g: g.smoker + g.other - g.premium),
    ],
    picture=smokers_and_others,
)


def repriced_first_year(g: Values) -> Results:
    later = (g.premium * (1 + g.i) - g.term * g.q) / (1 - g.q)
    if not -1e-12 <= later <= (g.term - 1) / (1 + g.i) + 1e-12:
        raise NoSolution("No life table gives this premium with these benefits and this first-year mortality.")
    new_q = g.factor * g.q
    return dict(later=later, new_q=new_q, new_premium=(g.term * new_q + (1 - new_q) * later) / (1 + g.i))


def first_year_and_rest(g: Values) -> Picture:
    q = np.array([g.q, g.new_q])
    first, rest = g.term * q / (1 + g.i), (1 - q) * g.later / (1 + g.i)
    rates = {place: f"q = {rate:.4g}" for place, rate in enumerate(q)}
    picture = Picture(f"Mortality at age {g.age}, old and new", "Net premium", xticks=rates, xlim=(-0.8, 1.8))
    picture.bars([0, 1], rest, "For deaths in later years", "blue")
    picture.bars([0, 1], first, "For deaths in the first year", "orange", base=rest)
    return picture.hline(g.premium).report("Change", g.new_premium - g.premium)


ex3_16 = Problem(
    id="ex3.16",
    title="One rate in the table changes",
    statement="""
        A term insurance for [[term|year]] on a person aged [[age]] pays $[[term + 1]] - k$ at the end of year $k$ if
        death falls in that year. At $i = [[i]]$, with a table in which $q_{[[age]]} = [[q]]$, its net single premium
        is [[premium]]. Find the new premium if $q_{[[age]]}$ is multiplied by [[factor]] and all the other rates stay
        as they are.""",
    note="The book asks how the premium changes, so the change is accepted too.",
    givens={
        "term": Given(20, "Term", 15, 30, 1, "years", whole=True),
        "age": count(40, "Age", 20, 70, 5, "years"),
        "i": rate(0.06, high=0.12),
        "q": Given(0.2, "First-year mortality q", 0.02, 0.4, 0.02, draw=(0.1, 0.3)),
        "premium": Given(13, "Old premium", 6, 17, 0.5, draw=(8, 14)),
        "factor": Given(0.5, "q is multiplied by", 0, 2, 0.05, draw=(0.25, 0.75)),
    },
    requires=[(lambda g: g.q < 1 and g.factor * g.q <= 1, "The old rate must be below 1, and the new one at most 1.")],
    solve=repriced_first_year,
    answers={"new_premium": Answer("New premium")},
    steps=[
        r"Separate the first year from the rest. With probability $q = q_{[[age]]}$, the insurer pays the benefit for "
        r"$k = 1$, which is $b = [[term]]$, at that year's end. Otherwise it still owes the remaining cover, which is "
        r"then worth some amount $R$. So the premium is $P = \dfrac{bq + (1 - q)R}{1 + i}$.",
        r"Put in the old premium and the old rate, and solve for $R$: "
        r"$R = \dfrac{(1 + i)P - bq}{1 - q} = [[?later = ((1 + i)*premium - term*q)/(1 - q)]]$.",
        "Multiply the old rate by [[factor]]. The new rate for the first year is $q' = [[?new_q = factor*q]]$.",
        r"$R$ depends only on the later rates, so it does not change. The new premium is "
        r"$\dfrac{bq' + (1 - q')R}{1 + i} = [[?new_premium = (term*new_q + (1 - new_q)*later)/(1 + i)]]$.",
    ],
    hints=[
        "You cannot recover the whole table, and need not. Separate the first year from all the rest.",
        "Write the premium through $q_{[[age]]}$ and the value of the cover left at age [[age + 1]]. The old premium "
        "tells you that value, and it does not change.",
    ],
    mistakes=[
        Mistake(
            "You changed only the first year's cost. The number who survive to be covered later changes too.",
            new_premium=lambda g: g.premium + g.term * (g.new_q - g.q) / (1 + g.i),
        ),
        Mistake(
            "Only one year's rate changes, so the premium does not scale with it.",
            new_premium=lambda g: g.premium * g.factor,
        ),
        Mistake(
            "The first year's benefit is $[[term + 1]] - 1 = [[term]]$, not [[term + 1]].",
            new_premium=lambda g: g.new_premium + (g.new_q - g.q) / ((1 - g.q) * (1 + g.i)),
        ),
    ],
    readings=[
        BookReading(
            "you mean the change in the premium.",
            "That is the change in the premium. The statement asks for the new premium itself.",
            new_premium=lambda g: g.new_premium - g.premium,
        ),
        BookReading(
            "you mean the fall in the premium.",
            "That is the fall in the premium. The statement asks for the new premium itself.",
            new_premium=lambda g: g.premium - g.new_premium,
        ),
    ],
    picture=first_year_and_rest,
)
