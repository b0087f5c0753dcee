"""Exercises 5.17 to 5.20: waiting for claims, and judging a tariff by how many came."""

import math

import numpy as np
from scipy import special, stats

from ...problems.definition import Template
from ..kit import PROBABILITY, Answer, Given, Mistake, Picture, Problem, Reading, Results, Values, count
from .pictures import poisson_tail

_HISTORIES = 12
_MOST_MONTHS_SHOWN = 60


def waits_added_up(g: Values) -> Picture:
    # One column to a history, so that asking for a later claim extends the same histories.
    times = np.random.default_rng(6).exponential(1 / g.intensity, (g.number, _HISTORIES)).cumsum(axis=0)
    end = max(stats.gamma.ppf(0.995, g.number) / g.intensity, 1.02 * times.max())
    levels = np.arange(g.number + 1).repeat(2)[:-1]
    histories = Picture("Time", "Claims so far", xlim=(0, None), ylim=(0, None))
    histories.paths(((np.r_[0, arrivals.repeat(2)], levels) for arrivals in times.T), "Simulated", "blue")
    histories.points(times[-1], g.number, "The awaited claim", "red").vline(g.wait)
    t = np.linspace(0, end, 150)
    density = stats.gamma.pdf(t, g.number, scale=1 / g.intensity)
    law = Picture("Time of the awaited claim", "Density", ylim=(0, None))
    return histories.beside(law.area(t, density, colour="red").line(t, density, colour="red").vline(g.wait, "Mean"))


ex5_17 = Problem(
    id="ex5.17",
    title="Waiting for a later claim",
    statement="""
        Claims arrive as a Poisson process with intensity [[intensity]] per unit of time. On average, how long does it
        take until claim number [[number]] arrives?""",
    givens={"intensity": Given(2, "Intensity λ", 0.5, 8, 0.5), "number": count(5, "Claim number", 1, 15)},
    requires=[(lambda g: g.number >= 1, "Claims are numbered from 1.")],
    solve=lambda g: dict(gap=1 / g.intensity, wait=g.number / g.intensity),
    answers={"wait": Answer("Mean waiting time")},
    steps=[
        "The gaps between claims are exponential, each with mean $1/[[intensity]] = [[gap]]$.",
        "Claim number [[number]] arrives after [[number|gap]], counting the one from time 0, and means add.",
    ],
    hints=[
        "What is the law of the time from one claim to the next, and what is its mean?",
        "The whole wait is a sum of such gaps. Count them, starting from time 0.",
    ],
    mistakes=[
        Mistake(
            "The intensity is the number of claims per unit of time. The mean gap is its reciprocal.",
            wait=lambda g: g.number * g.intensity,
        ),
        Mistake("You are one gap short: the wait for the first claim counts too.", wait=lambda g: g.wait - g.gap),
        Mistake("That is the mean wait for one claim only.", wait=lambda g: g.gap),
    ],
    picture=waits_added_up,
)


def _whole_months(months: float) -> int:
    """Rounded up, except where only round-off lifts the value above a whole number."""
    return math.ceil(months * (1 - 1e-12))


def months_of_data(g: Values) -> Results:
    intensity = g.monthly * g.share
    mean_needed = special.gammaincinv(g.needed, g.confidence)
    time = float(mean_needed) / intensity
    months = _whole_months(time)
    before, after = stats.poisson.sf(g.needed - 1, intensity * np.array([months - 1, months]))
    return dict(intensity=intensity, time=time, before=before, after=after, months=months)


def chance_by_month(g: Values) -> Picture:
    months = np.arange(1, math.ceil(1.5 * g.months) + 3, g.months // _MOST_MONTHS_SHOWN + 1)
    chances, enough = stats.poisson.sf(g.needed - 1, g.intensity * months), months >= g.months
    picture = Picture("Months of data", "Chance of enough large claims", percent="y", ylim=(0, 1.05))
    picture.bars(months[~enough], chances[~enough], "Too short", "grey")
    picture.bars(months[enough], chances[enough], "Long enough", "blue").hline(g.confidence, "Required", "red")
    return picture.report("Mean wait", g.needed / g.intensity, "months").report("Chance reached", g.after, "%")


ex5_18 = Problem(
    id="ex5.18",
    title="How long to collect data on large claims",
    statement="""
        Claims arrive as a Poisson process, [[monthly]] a month on average. Independently of the others, each exceeds
        [[large]] UAH with probability [[share]]. For how many whole months must data be collected, so that the
        probability of recording at least [[needed|such large claim]] is [[confidence]] or more?""",
    givens={
        "monthly": Given(100, "Claims a month", 10, 200, 10, draw=(10, 60)),
        "large": Given(30_000, "A large claim exceeds", unit="UAH"),
        "share": Given(0.02, "Share of large claims", 0.005, 0.05, 0.005, "%", draw=(0.005, 0.025)),
        "needed": Given(3, "Large claims needed", 1, 10, 1, whole=True, draw=(2, 6)),
        "confidence": Given(0.9, "Required probability", choices=(0.5, 0.75, 0.8, 0.9, 0.95, 0.99), unit="%"),
    },
    requires=[
        (lambda g: 0 < g.confidence < 1, "The required probability must lie strictly between 0 and 100%."),
        (lambda g: g.needed >= 1 and g.monthly * g.share > 0, "Large claims must be both needed and possible."),
    ],
    solve=months_of_data,
    answers={"months": Answer("Length of the record", "months", whole=True)},
    steps=[
        r"The large claims form a Poisson process of their own, with $[[monthly]] \cdot [[share*1]] = [[intensity]]$ "
        "a month.",
        r"In $t$ months their number is Poisson with mean $[[intensity]]\,t$. The chance of at least [[needed]] grows "
        "with $t$.",
        "It is [[before]] after [[months - 1|month]] and [[after]] after [[months]], when it first reaches "
        "[[confidence]].",
    ],
    hints=[
        "Keep only the large claims. They form a Poisson process too: with what intensity?",
        "Write the probability of fewer than [[needed]] in $t$ months, and try whole values of $t$ until it is at most "
        "[[1 - confidence:%]].",
    ],
    mistakes=[
        Mistake(
            "By then the *mean* number of large claims is enough, but the chance of really having them is still below "
            "[[confidence]].",
            months=lambda g: enough if (enough := _whole_months(g.needed / g.intensity)) < g.months else None,
        ),
        Mistake(
            "The chance is still just below [[confidence]] then. Round the time up.", months=lambda g: g.months - 1
        ),
        Mistake(
            "That is long enough for *more* than [[needed]]. Exactly [[needed]] will do.",
            months=lambda g: _whole_months(special.gammaincinv(g.needed + 1, g.confidence) / g.intensity),
        ),
        Mistake(
            "You counted all claims. Only [[share]] of them are large.",
            months=lambda g: _whole_months(g.time * g.share),
        ),
    ],
    picture=chance_by_month,
)


def _rejects(g: Values, probability: float) -> str:
    return "yes" if probability < g.level else "no"


def frequency_test(g: Values) -> Results:
    expected = g.policies * g.frequency
    probability = stats.poisson.sf(g.claims - 1, expected)
    return dict(
        expected=expected,
        binomial=stats.binom.sf(g.claims - 1, g.policies, g.frequency),
        probability=probability,
        rejected=_rejects(g, probability),
    )


def one_year_tail(g: Values) -> Picture:
    first_rejected = stats.poisson.isf(g.level, g.expected) + 1
    picture = poisson_tail(g.expected, g.claims, "Claims in the year, if the tariff is right")
    return picture.vline(first_rejected - 0.5, "Rejection starts", "black").report("Expected claims", g.expected)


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
    r"If the frequency is right, the year's count is close to Poisson with mean $[[policies]] \cdot [[frequency]] = "
    "[[expected]]$.",
    r"Then $P(\nu \ge [[claims]]) = 1 - P(\nu \le [[claims - 1]]) = [[probability]]$.",
    lambda g: (
        "That is below [[level]]: chance is a poor explanation, and we reject the frequency."
        if g.rejected == "yes"
        else "That is not below [[level]]: chance can explain this year, and it does not reject the frequency."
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
    Mistake(
        "That is the normal approximation, which is too rough for so few claims. Add up the Poisson probabilities.",
        probability=lambda g: special.ndtr((g.expected - g.claims) / math.sqrt(g.expected)),
    ),
]
_BINOMIAL = Reading(
    "each policy can claim only once, so that the count is binomial.",
    probability=lambda g: g.binomial,
    rejected=lambda g: _rejects(g, g.binomial),
)

ex5_19 = Problem(
    id="ex5.19",
    title="A wrong tariff, or a bad year?",
    statement="""
        A tariff assumes [[frequency]] claims per policy a year, with a mean size of [[assumed_size]] UAH. The insurer
        sells [[policies]] policies, and the year brings [[claims|claim]] with a mean size of [[observed_size]] UAH.
        The size fits well, but does the count show that the actuary was wrong? Find the Poisson probability of that
        many claims or more if the assumed frequency is right. Is the frequency rejected at the [[level]] level?""",
    note="The book asks for a judgement and names no test. The one-sided test and its level are ours.",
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
        "Add the Poisson probabilities of 0 to [[claims - 1]] claims, and take the sum from 1. Reject if the result "
        "is below [[level]].",
    ],
    mistakes=_TEST_MISTAKES,
    readings=[_BINOMIAL],
    picture=one_year_tail,
)


def second_year_test(g: Values) -> Results:
    pooled_mean, pooled_claims = (g.first_policies + g.policies) * g.frequency, g.first_claims + g.claims
    return frequency_test(g) | dict(
        pooled_mean=pooled_mean,
        pooled_claims=pooled_claims,
        pooled=stats.poisson.sf(pooled_claims - 1, pooled_mean),
        pooled_binomial=stats.binom.sf(pooled_claims - 1, g.first_policies + g.policies, g.frequency),
    )


def alone_and_pooled(g: Values) -> Picture:
    both = poisson_tail(g.pooled_mean, g.pooled_claims, "Claims in both years").report("Both years pooled", g.pooled)
    return poisson_tail(g.expected, g.claims, "Claims in the second year").beside(both)


ex5_20 = Problem(
    id="ex5.20",
    title="A second year above the tariff",
    statement="""
        A tariff assumes [[frequency]] claims per policy a year. In its first year, [[first_policies]] policies brought
        [[first_claims|claim]]. In the second the insurer sells [[policies]] policies, and they bring [[claims]]. For
        the second year alone, find the Poisson probability of that many claims or more if the assumed frequency is
        right. Does that year reject the frequency at the [[level]] level?""",
    note="The book asks for an analysis and names no test. A test of both years together is accepted too.",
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
        "For comparison, both years together have [[pooled_claims]] claims against [[pooled_mean]] expected. "
        "So many or "
        "more have probability [[pooled]].",
    ],
    hints=[
        "Percentages mislead here: chance variation depends on the expected count. Find that count for the "
        "second year.",
        r"You need $1 - P(\nu \le [[claims - 1]])$. Each Poisson term is the one before times $\lambda/n$, so a short "
        "loop will add them up.",
    ],
    mistakes=_TEST_MISTAKES,
    readings=[
        _BINOMIAL,
        Reading(
            "you test both years together.", probability=lambda g: g.pooled, rejected=lambda g: _rejects(g, g.pooled)
        ),
        Reading(
            "you test both years together, with a binomial count.",
            probability=lambda g: g.pooled_binomial,
            rejected=lambda g: _rejects(g, g.pooled_binomial),
        ),
    ],
    picture=alone_and_pooled,
)
