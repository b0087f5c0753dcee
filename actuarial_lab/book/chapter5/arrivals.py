"""Exercises 5.17 and 5.18: waiting for claims."""

import math

import numpy as np
from scipy import special, stats

from ...problems.definition import Template
from ..branches import unless_unusual
from ..kit import Answer, Given, Mistake, Picture, Problem, Results, Values, count
from .sums import MOST_TERMS, TERMS_IN_A_LINE, added_up, exponential_terms

_HISTORIES = 12
_MOST_MONTHS_SHOWN = 60
_MOST_TRIALS = 14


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
        r"In a Poisson process with intensity $\lambda$, the gap from one claim to the next is exponential with mean "
        r"$\dfrac1\lambda = [[?gap = 1/intensity]]$.",
        "The wait for the first claim is such a gap too, so claim number [[number]] arrives after [[number|gap]]. "
        "Means add, and the mean waiting time is $[[?wait = number*gap]]$.",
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
    after = stats.poisson.sf(g.needed - 1, intensity * months)
    return dict(intensity=intensity, time=time, after=after, months=months)


def chance_by_month(g: Values) -> Picture:
    months = np.arange(1, math.ceil(1.5 * g.months) + 3, g.months // _MOST_MONTHS_SHOWN + 1)
    chances, enough = stats.poisson.sf(g.needed - 1, g.intensity * months), months >= g.months
    picture = Picture("Months of data", "Chance of enough large claims", percent="y", ylim=(0, 1.05))
    picture.bars(months[~enough], chances[~enough], "Too short", "grey")
    picture.bars(months[enough], chances[enough], "Long enough", "blue").hline(g.confidence, "Required", "red")
    return picture.report("Mean wait", g.needed / g.intensity, "months").report("Chance reached", g.after, "%")


def _trials(g: Values) -> list[tuple[int, str]]:
    """The months that a search by doubling and halving tries, each with the words that lead to it."""
    months = max(_whole_months(g.needed / g.intensity), 1)
    trials = [(months, "Start with the mean wait, in whole months")]
    short, enough = 0, None
    while True:
        if months < g.months:
            short, verdict = months, "That is below [[confidence]], so more months are needed."
        else:
            enough, verdict = months, "That reaches [[confidence]], but fewer months may be enough too."
        if enough is None:
            months, how = 2 * months, "Double the time"
        elif enough - short > 1:
            months, how = (short + enough + 1) // 2, f"Try about halfway between {short} and {enough}"
        else:
            return trials
        trials.append((months, f"{verdict} {how}"))


def _trial(place: int) -> Template:
    """The step that works out the chance at one trial of the search, if the search goes on so long."""

    def step(g: Values) -> str:
        if place >= len(trials := _trials(g)):
            return ""
        months, lead = trials[place]
        x = f"intensity*{months}"
        terms = exponential_terms(x, g.needed)
        if g.needed <= TERMS_IN_A_LINE:
            series, adding = f"({' + '.join(terms.values())})", ""
        else:
            series = f"series{place}"
            adding = f"Add the terms $x^n/n!$: {added_up(series, 's', terms)}\n\n"
        return (
            f"{lead}: $t = {months}$. {adding}The chance of enough large claims is then "
            f"$1 - e^{{-x}}s = [[?chance{place} = 1 - exp(-({x}))*{series}]]$."
        )

    return step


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
        r"The large claims form a Poisson process of their own. Their mean number a month is "
        r"$\lambda = [[?intensity = monthly*share]]$.",
        r"In $t$ months their number is Poisson with mean $x = \lambda t$. The chance of fewer than [[needed]] is "
        r"$e^{-x}s$, where $s$ is the sum of $x^n/n!$ over the counts $n$ below [[needed]], from 0. We need "
        r"$1 - e^{-x}s \ge [[confidence]]$, and look for $t$ by trial.",
        *unless_unusual(
            lambda g: g.needed > MOST_TERMS or len(_trials(g)) > _MOST_TRIALS,
            usual=[
                r"A rough guide is the mean wait for [[needed|large claim]]. In months it is "
                r"$\dfrac{[[needed]]}\lambda = [[?mean_wait = needed/intensity]]$.",
                *map(_trial, range(_MOST_TRIALS)),
                "The chance grows with $t$, so no other whole number needs a trial. Of those that we tried, take the "
                "least whose chance reaches [[confidence]]: $t = [[?months]]$.",
            ],
            unusual="So long a search needs a computer. The least whole $t$ that is long enough is $[[?months]]$.",
        ),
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
