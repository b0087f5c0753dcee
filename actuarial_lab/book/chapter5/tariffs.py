"""Exercises 5.19 and 5.20: judging a tariff by how many claims came."""

import math
from collections.abc import Callable
from functools import partial

from scipy import special, stats

from ...problems.definition import Template
from ..branches import unless_unusual
from ..kit import (
    PROBABILITY,
    Answer,
    BookReading,
    ByHand,
    Given,
    Mistake,
    NearMethod,
    Picture,
    Problem,
    Results,
    Values,
)
from .pictures import poisson_tail
from .sums import BY_POISSON_TABLE, MOST_TERMS, added_up, exponential_terms, poisson_column


def _rejects(g: Values, probability: float) -> str:
    return "yes" if probability < g.level else "no"


def frequency_test(g: Values) -> Results:
    expected = g.policies * g.frequency
    probability = stats.poisson.sf(g.claims - 1, expected)
    return dict(expected=expected, probability=probability, rejected=_rejects(g, probability))


def one_year_tail(g: Values) -> Picture:
    first_rejected = stats.poisson.isf(g.level, g.expected) + 1
    picture = poisson_tail(g.expected, g.claims, "Claims in the year, if the tariff is right")
    return picture.vline(first_rejected - 0.5, "Rejection starts", "black").report("Expected claims", g.expected)


def _sum_of_terms(g: Values) -> str:
    return (
        r"“[[claims]] or more” is an endless sum, so go by the opposite event, $\nu < [[claims]]$. Every probability "
        r"$P(\nu = n) = e^{-\lambda}\lambda^n/n!$ has the factor $e^{-\lambda}$, so leave that for later. First find "
        r"the sum $s$ of $\lambda^n/n!$, for $n$ from 0 to [[claims - 1]]. Each term is the one before times "
        r"$\lambda/n$. Round as little as you can, because we shall subtract from 1: "
    ) + added_up("series", "s", exponential_terms("expected", g.claims))


def _rest_by_table(g: Values) -> float | None:
    column = poisson_column(g.expected)
    return None if column is None else 1 - column[: g.claims].sum()


def _tail_by_table(g: Values) -> float | None:
    column = poisson_column(g.expected)
    return None if column is None else column[g.claims :].sum()


def _other_test(
    tail: Callable[[Values], float], message: str, otherwise: str, kind: type[BookReading] = NearMethod
) -> BookReading:
    return kind(message, otherwise, probability=tail, rejected=lambda g: _rejects(g, tail(g)))


def _normal_tests(data: Callable[[Values], tuple[int, float]], lead: str, otherwise: str) -> list[BookReading]:
    """The normal approximation, in full and at the table's nearest entry. `data` gives the count and its mean."""

    def tail(g: Values, correction: float = 0, by_table: bool = False) -> float:
        claims, mean = data(g)
        z = (mean - claims + correction) / math.sqrt(mean)
        return float(special.ndtr(round(z, 2) if by_table else z))

    plain = f"{lead} the normal approximation."
    corrected = f"{lead} the normal approximation with a continuity correction."
    return [
        _other_test(tail, plain, otherwise),
        _other_test(partial(tail, by_table=True), plain, otherwise),
        _other_test(partial(tail, correction=0.5), corrected, otherwise),
        _other_test(partial(tail, correction=0.5, by_table=True), corrected, otherwise),
    ]


_FREQUENCY = Given(0.01, "Assumed frequency", 0.005, 0.02, 0.001, draw=(0.009, 0.011))
_LEVEL = Given(0.05, "Significance level", choices=(0.01, 0.025, 0.05, 0.1), unit="%", draw=False)
_TESTABLE = [
    (lambda g: 0 < g.frequency < 1 and g.policies > 0, "It takes some policies, and a frequency between 0 and 1."),
    (lambda g: 0 < g.level < 1, "The significance level must lie strictly between 0 and 100%."),
]
_TEST_ANSWERS = {
    "probability": Answer("Probability of that many or more", within=PROBABILITY, absolute=0.00005),
    "rejected": Answer("Frequency rejected", choices=("yes", "no")),
}
_TEST_STEPS: list[Template] = [
    r"Suppose that the assumed frequency is right. The year's number of claims $\nu$ is then Poisson with mean "
    r"$\lambda = [[?expected = policies*frequency]]$.",
    *unless_unusual(
        lambda g: g.claims == 0 or max(g.claims, g.expected) > MOST_TERMS,
        usual=[
            _sum_of_terms,
            r"Now put the factor back: $P(\nu < [[claims]]) = e^{-\lambda}s = [[?fewer = exp(-expected)*series]]$.",
            r"A year at least as bad as the one observed has the probability "
            r"$P(\nu \ge [[claims]]) = [[?probability = 1 - fewer]]$.",
        ],
        unusual=r"Subtract the Poisson probabilities of all smaller counts from 1, with a computer if they are many: "
        r"$P(\nu \ge [[claims]]) = [[?probability]]$.",
    ),
    "We reject the frequency if this probability is below the level, [[level]]. Is it rejected? [[?rejected]].",
    lambda g: (
        "A right tariff would seldom see such a year, so chance is a poor explanation."
        if g.rejected == "yes"
        else "Chance can explain this year. That does not prove the frequency right: the data may be too few to tell."
    ),
]
_TEST_MISTAKES = [
    Mistake(
        "That is the chance of *exactly* [[claims]]. Any greater count would have alarmed us too, so add them in.",
        probability=lambda g: stats.poisson.pmf(g.claims, g.expected),
    ),
    Mistake(
        "That is the chance of *more* than [[claims]]. The observed count belongs in the tail.",
        probability=lambda g: stats.poisson.sf(g.claims, g.expected),
    ),
]
_ONE_YEAR_READINGS = [
    _other_test(
        lambda g: stats.binom.sf(g.claims - 1, g.policies, g.frequency),
        "each policy can claim only once, so that the count is binomial.",
        "That takes the count as binomial. The statement asks for the Poisson probability.",
    ),
    *_normal_tests(
        lambda g: (g.claims, g.expected),
        "you use",
        "That is what the normal approximation gives. It is too rough for so few claims: add up Poisson probabilities.",
    ),
]

ex5_19 = Problem(
    id="ex5.19",
    title="A wrong tariff, or a bad year?",
    statement="""
        A tariff assumes [[frequency]] claims per policy a year, with a mean size of [[assumed_size]] UAH. The insurer
        sells [[policies]] policies, and the year brings [[claims|claim]] with a mean size of [[observed_size]] UAH.
        The size fits well, but does the count show that the actuary was wrong? Find the Poisson probability of that
        many claims or more if the assumed frequency is right. Is the frequency rejected at the [[level]] level?""",
    note="The book asks for a judgement and names no test. The one-sided Poisson test and its level are ours. A "
    "binomial count and the normal approximation are accepted too.",
    givens={
        "frequency": _FREQUENCY,
        "assumed_size": Given(980, "Assumed mean size", unit="UAH"),
        "policies": Given(1000, "Policies", 500, 2000, 50, whole=True, draw=(800, 1200)),
        "claims": Given(15, "Claims observed", 5, 35, 1, whole=True, draw=(14, 20)),
        "observed_size": Given(989.7, "Observed mean size", unit="UAH"),
        "level": _LEVEL,
    },
    requires=_TESTABLE,
    solve=frequency_test,
    answers=_TEST_ANSWERS,
    steps=_TEST_STEPS,
    hints=[
        "Suppose that the actuary was right. What law does the number of claims in the portfolio then have?",
        "Add the Poisson probabilities of 0 to [[claims - 1]] claims, and subtract the sum from 1. Reject if the "
        "result is below [[level]].",
    ],
    mistakes=_TEST_MISTAKES,
    readings=[
        ByHand(BY_POISSON_TABLE, probability=_rest_by_table),
        ByHand(BY_POISSON_TABLE, probability=_tail_by_table),
        *_ONE_YEAR_READINGS,
    ],
    picture=one_year_tail,
)


def second_year_test(g: Values) -> Results:
    pooled_mean, pooled_claims = (g.first_policies + g.policies) * g.frequency, g.first_claims + g.claims
    return frequency_test(g) | dict(
        pooled_mean=pooled_mean,
        pooled_claims=pooled_claims,
        pooled=stats.poisson.sf(pooled_claims - 1, pooled_mean),
    )


def alone_and_pooled(g: Values) -> Picture:
    both = poisson_tail(g.pooled_mean, g.pooled_claims, "Claims in both years").report("Both years pooled", g.pooled)
    return poisson_tail(g.expected, g.claims, "Claims in the second year").beside(both)


_BOTH_YEARS = "That is what a test of both years together gives. The statement asks about the second year alone."

ex5_20 = Problem(
    id="ex5.20",
    title="A second year above the tariff",
    statement="""
        A tariff assumes [[frequency]] claims per policy a year. In its first year, [[first_policies]] policies brought
        [[first_claims|claim]]. In the second the insurer sells [[policies]] policies, and they bring [[claims]]. For
        the second year alone, find the Poisson probability of that many claims or more if the assumed frequency is
        right. Does that year reject the frequency at the [[level]] level?""",
    note="The book asks for an analysis and names no test. The Poisson test of the second year and its level are ours. "
    "A test of both years together, a binomial count and the normal approximation are accepted too.",
    givens={
        "frequency": _FREQUENCY,
        "first_policies": Given(1000, "Policies, year 1", 500, 2000, 50, whole=True, draw=(800, 1200)),
        "first_claims": Given(15, "Claims, year 1", 5, 35, 1, whole=True, draw=(12, 18)),
        "policies": Given(2600, "Policies, year 2", 1500, 4000, 100, whole=True, draw=(2200, 2800)),
        "claims": Given(32, "Claims, year 2", 15, 60, 1, whole=True, draw=(31, 40)),
        "level": _LEVEL,
    },
    requires=_TESTABLE,
    solve=second_year_test,
    answers=_TEST_ANSWERS,
    steps=[
        *_TEST_STEPS,
        r"For comparison, both years together have $[[first_claims]] + [[claims]] = [[pooled_claims]]$ claims, against "
        r"$([[first_policies]] + [[policies]]) \cdot [[frequency]] = [[pooled_mean]]$ expected. The same method, on a "
        "computer, gives the probability [[pooled]] for that many or more.",
    ],
    hints=[
        "Percentages mislead here: chance variation depends on the expected count. Find that count for the "
        "second year.",
        r"You need $1 - P(\nu \le [[claims - 1]])$. Each Poisson term is the one before times $\lambda/n$, so you can "
        "build a table of them from $n = 0$.",
    ],
    mistakes=_TEST_MISTAKES,
    readings=[
        *_ONE_YEAR_READINGS,
        _other_test(lambda g: g.pooled, "you test both years together.", _BOTH_YEARS, BookReading),
        _other_test(
            lambda g: stats.binom.sf(g.pooled_claims - 1, g.first_policies + g.policies, g.frequency),
            "you test both years together, with a binomial count.",
            _BOTH_YEARS,
            BookReading,
        ),
        *_normal_tests(lambda g: (g.pooled_claims, g.pooled_mean), "you test both years together, by", _BOTH_YEARS),
    ],
    picture=alone_and_pooled,
)
