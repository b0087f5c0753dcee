"""Problems that are read from a life table."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import gammaln, xlogy

from ...arguments import Floats
from ...life.ready import chernivtsi_table
from ...life.tables import LifeTable
from ...plots.survival import mark_drop, survival_curve
from ..kit import (
    Answer,
    ByHand,
    Derived,
    Given,
    Misprint,
    Mistake,
    Picture,
    Problem,
    Results,
    Values,
    count,
    probability,
)
from .common import by_age, whole_years, with_table

# Both tables give every fifth age from birth.
# fmt: off
SHARES_ALIVE = (
    1, 0.985, 0.983, 0.982, 0.977, 0.971, 0.965, 0.958, 0.949, 0.936, 0.915, 0.883,
    0.837, 0.771, 0.682, 0.568, 0.432, 0.280, 0.142, 0.050, 0.012, 0.002, 0,
)
SURVIVORS = (
    100000, 98067, 97855, 97679, 97290, 96794, 96192, 95354, 94086, 92164, 89272, 85454,
    80404, 74071, 64544, 51363, 35377, 19355, 10142, 6869, 3361, 1052, 381, 0,
)
# fmt: on
CHERNIVTSI = chernivtsi_table()
_FIFTH_AGES = "The table gives only every fifth age."


def look_up(table: Sequence[float], age: float | Floats) -> Floats:
    return np.asarray(np.interp(age, 5 * np.arange(len(table)), table))


def deaths_in_a_cohort(g: Values) -> Results:
    early, late = look_up(SHARES_ALIVE, g.start), look_up(SHARES_ALIVE, g.end)
    p = early - late
    return dict(early=early, late=late, p=p, mean=g.births * p, variance=g.births * p * (1 - p))


def drop_and_count(g: Values) -> Picture:
    def alive(x: Floats) -> Floats:
        return look_up(SHARES_ALIVE, x)

    curve = mark_drop(survival_curve(alive, (0, 110)), alive, (g.start, g.end), "One person's chance")
    reach = 4 * math.sqrt(g.variance) + 1
    k = np.unique(np.linspace(g.mean - reach, g.mean + reach, 300).round().clip(0, g.births))
    ways = gammaln(g.births + 1) - gammaln(k + 1) - gammaln(g.births - k + 1)
    chances = np.exp(ways + xlogy(k, g.p) + xlogy(g.births - k, 1 - g.p))
    counts = Picture("Deaths, minus their mean", "Probability")
    counts.bars(k - g.mean, chances, colour="red", width=1, faint=True)
    return curve.beside(counts.vline(0, "Mean", "red"))


mp2_1 = Problem(
    id="mp2.1",
    title="How many will die between two ages?",
    statement=with_table(
        """
        The lifetimes of [[births]] newborns are independent, with the survival function in the table. Find the mean
        and the variance of the number who die between the ages of [[start]] and [[end]].""",
        by_age("s(x)", range(0, 111, 5), [f"{share:.3f}" for share in SHARES_ALIVE]),
    ),
    givens={
        "births": count(1000, "Newborns", 100, 5000, 100),
        "start": whole_years(50, "From age", 0, 90, 5, draw=(40, 80)),
        "end": whole_years(70, "To age", 5, 110, 5, draw=(55, 95)),
    },
    requires=[
        (lambda g: g.start < g.end, "The second age must be above the first."),
        (lambda g: g.start % 5 == g.end % 5 == 0, _FIFTH_AGES),
    ],
    solve=deaths_in_a_cohort,
    answers={
        "mean": Answer("Mean number of deaths"),
        "variance": Answer("Variance", follows=["mean*(1 - p)", "mean*(1 - mean/births)"]),
    },
    steps=[
        lambda g: (
            "One newborn's chance of dying between the two ages is the drop in the table's survival function: "
            f"$p = s([[start]]) - s([[end]]) = [[?p = {g.early:g} - {g.late:g}]]$."
        ),
        "The $n = [[births]]$ lives are independent, so the number of these deaths is binomial. Its mean is "
        "$np = [[?mean = births*p]]$.",
        r"Its variance is $np\,(1 - p) = [[?variance = mean*(1 - p)]]$.",
    ],
    mistakes=[
        Mistake(
            "The group is counted at birth, not at [[start]], so do not divide by $s([[start]])$.",
            mean=lambda g: g.mean / g.early,
            variance=lambda g: g.mean / g.early * (1 - g.p / g.early),
        ),
        Mistake("A binomial variance is the mean times $1 - p$.", variance=lambda g: g.mean),
        Mistake("That is the standard deviation. Square it.", variance=lambda g: math.sqrt(g.variance)),
    ],
    picture=drop_and_count,
    printed={"mean": "233", "variance": "178.711"},
    misprints=[
        Misprint("Table 2.1", "$s(35) = 0.968$", "between 0.949 and 0.965, presumably 0.958"),
        Misprint("Factor before the indicator's variance", "100", "1000"),
    ],
)


def temporary_expectation(g: Values) -> Results:
    alive = np.array([g.l30, g.l31, g.l32, g.l33, g.l34, g.l35])
    table = LifeTable(alive, first_age=30)
    return dict(
        shares=alive[: g.term + 1] / g.l30,
        whole=table.expectation(30, g.term, curtate=True),
        expectation=table.expectation(30, g.term),
    )


def rectangles_and_triangles(g: Values) -> Picture:
    ages, floor = 30 + np.arange(g.term + 1), next((cut for cut in (0.98, 0.9, 0.5) if cut < g.shares[-1]), 0)
    picture = Picture("Age", "Share alive (the axis is cut)" if floor else "Share alive", ylim=(floor, None))
    picture.bars(ages[1:] - 0.5, g.shares[1:] - floor, "Whole years", "blue", width=0.99, base=floor, faint=True)
    edges, tops = (np.repeat(values, 2)[1:-1] for values in (ages, g.shares))
    picture.area(edges, tops, "Part of the year of death", "orange", base=np.repeat(g.shares[1:], 2))
    return picture.line(ages, g.shares, colour="blue").points(ages, g.shares, colour="blue")


def survivors_at(age: int) -> Derived:
    return Derived(f"l({age})", lambda g: g.l30 - sum(getattr(g, f"d{x}") for x in range(30, age)))


mp2_4 = Problem(
    id="mp2.4",
    title="A temporary expectation from a table",
    statement=with_table(
        r"""
        Deaths are spread uniformly over each year of age. From the table, find
        $\mathring e_{30:\overline{[[term]]}|}$, the time that a life aged 30 can expect to live in the next
        [[term|year]].""",
        by_age("l_x", range(30, 36), [f"[[l{age}]]" for age in range(30, 36)]),
    ),
    givens={
        "term": whole_years(5, "Horizon", 1, 5, draw=(3, 5)),
        "l30": Given(96_307, "Survivors at 30", 90_000, 99_000, 100),
        **{
            f"d{age}": Given(deaths, f"Deaths at {age}", 0, 15_000, 50, draw=(200, 900))
            for age, deaths in enumerate((190, 199, 209, 219, 230), 30)
        },
        **{f"l{age}": survivors_at(age) for age in range(31, 36)},
    },
    requires=[
        (lambda g: 1 <= g.term <= 5, "The table covers from one to five years."),
        (lambda g: g.l35 >= 0, "There cannot be more deaths than lives."),
    ],
    solve=temporary_expectation,
    answers={"expectation": Answer("Temporary expectation of life", "years", digits=5)},
    steps=[
        lambda g: (
            "Count whole years first: each birthday that a person reaches adds one. So add up the survivors at each "
            "birthday after 30, up to [[30 + term]], and divide by $l_{30}$. Keep six digits: "
            r"$e_{30:\overline{[[term]]}|} = "
            f"[[?whole = ({' + '.join(f'l{31 + k}' for k in range(g.term))})/l30]]$ years."
        ),
        lambda g: (
            "Those who die before [[30 + term]] also live a part of their last year. Their share is "
            r"${}_{[[term]]}q_{30} = \dfrac{l_{30} - l_{[[30 + term]]}}{l_{30}} = "
            f"[[?dying = (l30 - l{30 + g.term})/l30]]$."
        ),
        r"Deaths are uniform, so that part is half a year on average: $\mathring e_{30:\overline{[[term]]}|} = "
        r"e_{30:\overline{[[term]]}|} + \dfrac{{}_{[[term]]}q_{30}}2 = [[?expectation = whole + dying/2]]$ years.",
    ],
    mistakes=[
        Mistake("That counts whole years only. Those who die live part of a year more.", expectation=lambda g: g.whole),
        Mistake(
            "Only those who die within the [[term|year]] get an extra half year.", expectation=lambda g: g.whole + 0.5
        ),
    ],
    picture=rectangles_and_triangles,
    printed={"expectation": "4.97"},
)


def survival_from_expectations(g: Values) -> Results:
    p75, p76 = g.e75 / (1 + g.e76), g.e76 / (1 + g.e77)
    return dict(p75=p75, p76=p76, p=p75 * p76)


def expectation_in_three_blocks(g: Values) -> Picture:
    picture = Picture("Whole years lived by those who get that far", "Share who get that far", ylim=(0, 1.1))
    picture.bars(0.5, g.p75, "Reach 76: one year", "blue", width=1)
    picture.bars(1.5, g.p, "Reach 77: another", "red", width=1)
    picture.bars(2 + g.e77 / 2, g.p, "Then e₇₇ more on average", "grey", width=g.e77, faint=True)
    return picture.hline(1).note(2 + g.e77 / 2, g.p / 2, "The three areas add up to e₇₅")


mp2_6 = Problem(
    id="mp2.6",
    title="Survival from three expectations",
    statement="""
        The curtate expectations of life at three ages are $e_{75} = [[e75]]$, $e_{76} = [[e76]]$ and
        $e_{77} = [[e77]]$. What is the probability that a person aged 75 reaches 77?""",
    givens={
        "e75": Given(10.5, "Expectation e₇₅", 7, 11, 0.1, "years", draw=(10.1, 10.8)),
        "e76": Given(10.0, "Expectation e₇₆", 9.5, 10.5, 0.1, "years", draw=(9.6, 10.2)),
        "e77": Given(9.5, "Expectation e₇₇", 9, 12, 0.1, "years", draw=(9, 9.7)),
    },
    requires=[
        (
            lambda g: g.e75 <= g.e76 + 1 + 1e-12 and g.e76 <= g.e77 + 1 + 1e-12,
            "An expectation of life cannot fall by more than a year in a year.",
        )
    ],
    solve=survival_from_expectations,
    answers={"p": probability("Probability of reaching 77")},
    steps=[
        "Let $p_x$ be the chance of surviving the year from age $x$. Whoever survives it has lived one whole year, and "
        r"expects $e_{x+1}$ more. So $e_x = p_x\,(1 + e_{x+1})$, and $p_{75} = \dfrac{e_{75}}{1 + e_{76}} = "
        "[[?p75 = e75/(1 + e76)]]$.",
        r"In the same way, $p_{76} = \dfrac{e_{76}}{1 + e_{77}} = [[?p76 = e76/(1 + e77)]]$.",
        r"To reach 77, the person must survive both years: ${}_2p_{75} = p_{75}\,p_{76} = [[?p = p75*p76]]$.",
    ],
    mistakes=[
        Mistake("That is the chance of reaching 76. There is a second year to survive.", p=lambda g: g.p75),
        Mistake(
            "Expectations are not numbers of survivors, so their ratio is no probability.", p=lambda g: g.e77 / g.e75
        ),
    ],
    picture=expectation_in_three_blocks,
    printed={"p": "0.909"},
)


def chernivtsi_survivors(age: float | Floats) -> Floats:
    return 100_000 * np.asarray(CHERNIVTSI.survival(0, age))


def window_statement(g: Values) -> str:
    ages = sorted({*range(5, 101, 5), g.age, g.age + g.shortest, g.age + g.longest})
    return with_table(
        """
        Use the life table of the Chernivtsi region, of which this is an extract. What is the probability that a person
        aged [[age]] has a remaining lifetime of between [[shortest]] and [[longest]] years?""",
        by_age("l_x", ages, [f"{chernivtsi_survivors(age):,.0f}" for age in ages], width=7),
    )


def lifetime_in_a_window(g: Values) -> Results:
    now, early, late = chernivtsi_survivors(g.age + np.array([0, g.shortest, g.longest]))
    return dict(now=now, early=early, late=late, q=CHERNIVTSI.death(g.age, g.longest - g.shortest, g.shortest))


def window_from_rounded_rates(g: Values) -> float:
    """The appendix prints each year's p and q to five decimals."""
    yearly = 1 - np.round(CHERNIVTSI.rates[g.age :], 5)
    return float(yearly[: g.shortest].prod() - yearly[: g.longest].prod())


def drop_against_the_living(g: Values) -> Picture:
    picture = survival_curve(chernivtsi_survivors, (0, 101), ylabel="Survivors of 100,000")
    picture.line(g.age, [0, g.now], "Alive now: the denominator", "green")
    return mark_drop(picture, chernivtsi_survivors, (g.age + g.shortest, g.age + g.longest), "Deaths: the numerator")


ex2_3 = Problem(
    id="ex2.3",
    title="A remaining lifetime from the Chernivtsi table",
    statement=window_statement,
    givens={
        "age": whole_years(20, "Age", 0, 60, 5, draw=(15, 45)),
        "shortest": whole_years(40, "Lives at least", 0, 60, 5, draw=(15, 50)),
        "longest": whole_years(50, "And at most", 5, 80, 5, draw=(25, 70)),
    },
    requires=[(lambda g: g.shortest < g.longest, "The upper bound must be above the lower.")],
    solve=lifetime_in_a_window,
    answers={"q": probability("Probability")},
    steps=[
        "The table is arranged by age, but a remaining lifetime is counted from today. The youngest age at which this "
        "death may come is [[?youngest = age + shortest]].",
        "The oldest such age is [[?oldest = age + longest]].",
        lambda g: (
            "The table's $l_x$ is the number alive at age $x$. So the number who die between those two ages is "
            f"$l_{{[[youngest]]}} - l_{{[[oldest]]}} = [[?deaths = {g.early:.0f} - {g.late:.0f}]]$."
        ),
        lambda g: (
            "The person is one of the $l_{[[age]]}$ who are alive at [[age]]. Divide the deaths by that number to "
            "get the "
            f"probability: [[?q = deaths/{g.now:.0f}]]."
        ),
    ],
    hints=[
        "A remaining lifetime is counted from today. Between which two ages must this person die?",
        "Count the table's deaths between those ages. Out of how many people like this one?",
    ],
    mistakes=[
        Mistake(
            "[[shortest]] and [[longest]] are years still to live, not ages.",
            q=lambda g: (
                CHERNIVTSI.death(g.age, g.longest - g.shortest, g.shortest - g.age) if g.shortest >= g.age else None
            ),
        ),
        Mistake(
            "That is a newborn's probability. Divide by the number alive at [[age]].",
            q=lambda g: (g.early - g.late) / 100_000,
        ),
        Mistake(
            "That assumes that the person reaches [[age + shortest]]. We know only that they are alive at [[age]].",
            q=lambda g: 1 - g.late / g.early,
        ),
    ],
    readings=[ByHand("as the table's rounded yearly probabilities give it.", q=window_from_rounded_rates)],
    picture=drop_against_the_living,
)


def survival_and_deferred_death(g: Values) -> Results:
    now, there, early, late = look_up(SURVIVORS, np.array([g.age, g.target, g.start, g.end]))
    return dict(now=now, there=there, early=early, late=late, p=there / now, q=(early - late) / now)


def height_and_drop(g: Values) -> Picture:
    def alive(x: Floats) -> Floats:
        return look_up(SURVIVORS, x) / g.now

    picture = survival_curve(alive, (g.age, 115), ylabel="Share of those alive now")
    picture.line(g.target, [0, g.p], "(a) A height", "green")
    return mark_drop(picture, alive, (g.start, g.end), "(b) A drop")


ex2_16 = Problem(
    id="ex2.16",
    title="Two probabilities from an abridged table",
    statement=with_table(
        """
        Mortality follows the table. Find the probability that a person aged [[age]] (a) reaches the age of [[target]];
        (b) dies between the ages of [[start]] and [[end]].""",
        by_age("l_x", range(0, 116, 5), [f"{alive:,}" for alive in SURVIVORS]),
    ),
    givens={
        "age": whole_years(20, "Age now", 0, 60, 5, draw=(10, 35)),
        "target": whole_years(50, "(a) Age to reach", 20, 110, 5, draw=(45, 85)),
        "start": whole_years(40, "(b) Dies after", 20, 100, 5, draw=(40, 65)),
        "end": whole_years(70, "(b) And before", 25, 115, 5, draw=(60, 95)),
    },
    requires=[
        (lambda g: g.age <= min(g.target, g.start), "The ages asked about cannot lie in the past."),
        (lambda g: g.start < g.end, "In (b), the second age must be above the first."),
        (lambda g: g.age % 5 == g.target % 5 == g.start % 5 == g.end % 5 == 0, _FIFTH_AGES),
    ],
    solve=survival_and_deferred_death,
    answers={
        "p": probability("(a) Reaches that age"),
        # Where (b) starts or ends at the age of (a), a student may multiply by (a), or subtract with it.
        "q": probability(
            "(b) Dies between those ages",
            follows=["p*deaths/there", "p - (there - deaths)/now", "(there + deaths)/now - p"],
        ),
    },
    steps=[
        "The table's $l_x$ is the number alive at age $x$. Both probabilities are shares of the people who are alive "
        "at this person's present age. Read their number from the table: $l_{[[age]]} = [[?now]]$.",
        lambda g: (
            r"(a) The share of them who reach [[target]] is $\dfrac{l_{[[target]]}}{l_{[[age]]}} = "
            f"[[?p = {g.there:.0f}/now]]$."
        ),
        lambda g: (
            "(b) The number who die between [[start]] and [[end]] is $l_{[[start]]} - l_{[[end]]} = "
            f"[[?deaths = {g.early:.0f} - {g.late:.0f}]]$."
        ),
        "As a share of those alive at [[age]], that is [[?q = deaths/now]].",
    ],
    hints=[
        "Read the table as a crowd that thins out. Which part of the crowd is this person known to be in?",
        "Both answers have the denominator $l_{[[age]]}$. One numerator counts survivors, the other deaths.",
    ],
    mistakes=[
        Mistake(
            "That is a newborn's probability. This person has already reached [[age]].",
            p=lambda g: g.there / SURVIVORS[0],
            q=lambda g: (g.early - g.late) / SURVIVORS[0],
        ),
        Mistake(
            "That is the probability for someone aged [[start]]. This person may die before then.",
            q=lambda g: 1 - g.late / g.early,
        ),
        Mistake("That includes the deaths before [[start]].", q=lambda g: 1 - g.late / g.now),
    ],
    picture=height_and_drop,
)

PROBLEMS = [mp2_1, mp2_4, mp2_6, ex2_3, ex2_16]
