"""Exercises 3.3 and 3.4: many one-year policies that are all alike."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from ...plots.limits import drawn_on
from ...plots.tails import exact_tail
from ...risk.totals.portfolio import Portfolio
from ..kit import (
    Answer,
    BookReading,
    Given,
    Mistake,
    Picture,
    Problem,
    Results,
    Values,
    count,
    money,
)
from ..normal import RELIABILITY, TWO_SIDED, UNCERTAIN, quantile, two_sided
from .common import ONE_DEATH, SOME_POLICIES, TABLE_ERROR, if_apart, two_causes
from .working import QUANTILE_STEP


def total_premium(g: Values) -> Results:
    deaths, z = g.policies * g.q, quantile(g.reliability)
    std = math.sqrt(deaths * (1 - g.q))
    return dict(deaths=deaths, std=std, z=z, premium=g.benefit * (deaths + z * std))


def _deaths_to_cover(g: Values, poisson: bool = False) -> int:
    k = np.arange(min(g.policies, int(g.deaths + 10 * g.deaths**0.5) + 20) + 1)
    covered = special.pdtr(k, g.deaths) if poisson else special.bdtr(k, g.policies, g.q)
    return int(np.searchsorted(covered, g.reliability))


def _premium_for(g: Values, deaths: float) -> float | None:
    """None where the table of Φ, or the two-sided quantile, gives the same."""
    two_tails = g.benefit * (g.deaths + two_sided(g) * g.std)
    reach = 0.002 * g.premium + TABLE_ERROR * g.benefit * g.std
    return if_apart(g.benefit * deaths, g.premium, two_tails, by=reach)


def _whole_benefits(deaths: Callable[[Values], int]) -> BookReading:
    return BookReading(
        "you provide for a whole number of deaths: by the exact or the Poisson distribution, or by rounding up.",
        "That is a whole number of benefits. The statement asks for the normal approximation, with no rounding.",
        premium=lambda g: _premium_for(g, deaths(g)),
    )


def deaths_against_premium(g: Values) -> Picture:
    deaths, covered = Portfolio.from_policies(1, g.q, g.policies), g.premium / g.benefit
    picture = exact_tail(deaths, covered, step=1, normal=True, xlabel="Deaths", capital_label="Premium ÷ benefit")
    picture.report("True probability of ruin", deaths.sf(covered), "%")
    return picture.report("Premium by the exact law", g.benefit * _deaths_to_cover(g), "UAH")


ex3_3 = Problem(
    id="ex3.3",
    title="The premium for a whole portfolio",
    statement="""
        Each of [[policies]] people dies within the year with probability [[q]], independently of the others, and the
        insurer then pays [[benefit]] UAH. How much must it collect in all, to keep the probability of ruin within
        [[1 - reliability:%]]? Use the normal approximation, with no continuity correction, and do not round to a whole
        number of benefits.""",
    note="""
        The book names no method, so the exact and the Poisson distributions are accepted too. So are a continuity
        correction, and rounding up to whole benefits.""",
    givens={
        "policies": count(3000, "Policies", 500, 20_000, 500),
        "q": Given(0.003, "Probability of death", 0.001, 0.01, 0.0005),
        "benefit": money(250_000, "Benefit", 50_000, 500_000, 50_000),
        "reliability": RELIABILITY,
    },
    requires=[SOME_POLICIES, UNCERTAIN, (lambda g: g.q <= 1, "A probability cannot exceed 1.")],
    solve=total_premium,
    answers={"premium": Answer("Total premium", "UAH", tolerance=0.001)},
    steps=[
        "The benefits are equal, so only the number of deaths matters. Among $N$ people who each die with "
        "probability $q$, it is binomial, with mean $Nq = [[?deaths = policies*q]]$.",
        r"Its standard deviation is $\sigma = \sqrt{Nq(1 - q)} = [[?std = sqrt(deaths*(1 - q))]]$.",
        "The claims must be covered with the probability "
        r"$\alpha = [[reliability]]$. Find the quantile at which $\Phi$ has this value: "
        r"$x_\alpha = [[?z = invPhi(reliability)]]$.",
        r"Provide for $x_\alpha$ standard deviations above the mean: $Nq + x_\alpha\sigma = "
        "[[?covered = deaths + z*std]]$ deaths.",
        "Each of them costs one benefit, so the insurer must collect $[[?premium = benefit*covered]]$ UAH.",
    ],
    hints=[
        "Count in benefits, not in hryvnias: the total is then just the number of deaths. What is its distribution?",
        "Go $x_\\alpha$ standard deviations above the mean number of deaths, and multiply by the benefit.",
    ],
    mistakes=[
        Mistake("That is only the expected total. Add the loading.", premium=lambda g: g.benefit * g.deaths),
        Mistake("That is only the loading. Add the expected claims.", premium=lambda g: g.benefit * g.z * g.std),
        Mistake(TWO_SIDED, premium=lambda g: g.benefit * (g.deaths + two_sided(g) * g.std)),
        Mistake("That is one person's premium. Give the total.", premium=lambda g: g.premium / g.policies),
    ],
    readings=[
        _whole_benefits(_deaths_to_cover),
        _whole_benefits(lambda g: _deaths_to_cover(g, poisson=True)),
        _whole_benefits(lambda g: math.ceil(g.premium / g.benefit)),
        BookReading(
            "you use a continuity correction.",
            "That has a continuity correction of half a death, which the statement rules out.",
            premium=lambda g: _premium_for(g, g.premium / g.benefit - 0.5),
        ),
        BookReading(
            "you use a continuity correction, and add half a death.",
            "That has a continuity correction of half a death, which the statement rules out.",
            premium=lambda g: _premium_for(g, g.premium / g.benefit + 0.5),
        ),
    ],
    picture=deaths_against_premium,
)


def _policies_needed(g: Values, z: float, variance: float) -> int:
    return max(1, math.ceil((z / (g.theta * g.mean)) ** 2 * variance - 1e-9))


def least_portfolio(g: Values) -> Results:
    claim, z = two_causes(g.natural_sum, g.natural, g.accident_sum, g.accident), quantile(g.reliability)
    bound = (max(z, 0) * claim.std() / (g.theta * claim.mean())) ** 2
    return dict(mean=claim.mean(), std=claim.std(), z=z, bound=bound, policies=max(1, math.ceil(bound - 1e-9)))


def _rounded_down(g: Values) -> int | None:
    """None where four digits on the way may give the same. Where the table of Φ does, the draw is to be refused."""
    fewer = g.policies - 1
    with_the_table = {_policies_needed(g, round(g.z, decimals), g.std**2) for decimals in (2, 3)}
    return fewer if fewer < 0.999 * g.bound or fewer in with_the_table else None


def narrowing_average(g: Values) -> Picture:
    n = np.linspace(g.policies / 8, 2.5 * g.policies, 150)
    picture = Picture("Policies sold", "UAH per policy", xlim=(0, n[-1]), ylim=(0, None))
    n = drawn_on(n)
    needed = g.mean + g.z * g.std / np.sqrt(n)
    picture.area(n, needed, "Loading needed", "blue", base=g.mean).line(n, needed, colour="blue")
    picture.hline(g.mean, "Net premium").hline((1 + g.theta) * g.mean, "Premium charged", "green")
    return picture.points(g.policies, (1 + g.theta) * g.mean, "Enough policies", "red")


ex3_4 = Problem(
    id="ex3.4",
    title="How many policies are enough?",
    statement="""
        A one-year policy pays [[accident_sum]] UAH on death in an accident, which has probability [[accident]], and
        [[natural_sum]] UAH on death from natural causes, which has probability [[natural]]. It is sold with a
        relative loading of [[theta]]. By the normal approximation, what is the least number of independent policies
        whose premiums cover their claims with probability [[reliability]]?""",
    note="As printed, an accident is the likelier cause and pays less. That is unusual, but we keep it.",
    givens={
        "accident_sum": money(500_000, "Benefit, accident", 100_000, 1_000_000, 100_000),
        "accident": Given(0.1, "Probability, accident", 0.01, 0.15, 0.01),
        "natural_sum": money(1_000_000, "Benefit, natural death", 100_000, 1_500_000, 100_000),
        "natural": Given(0.01, "Probability, natural death", 0.005, 0.05, 0.005),
        "theta": Given(0.2, "Relative loading θ", 0.05, 0.5, 0.05, "%", draw=(0.1, 0.3), most=4),
        "reliability": RELIABILITY,
    },
    requires=[
        ONE_DEATH,
        UNCERTAIN,
        (lambda g: g.theta > 0, "With no loading, no number of policies is enough."),
        (lambda g: g.accident * g.accident_sum + g.natural * g.natural_sum > 0, "This policy never pays anything."),
    ],
    solve=least_portfolio,
    answers={"policies": Answer("Number of policies", whole=True)},
    steps=[
        r"For the mean of one claim $X$, multiply each benefit $b$ by its probability $q$, and add: "
        r"$\mathrm EX = [[?mean = accident_sum*accident + natural_sum*natural]]$.",
        r"Its variance is $\mathrm{Var}X = \sum b^2q - (\mathrm EX)^2 = "
        r"[[?variance = accident_sum^2*accident + natural_sum^2*natural - mean^2]]$.",
        QUANTILE_STEP,
        lambda g: (
            r"With the relative loading $\theta$, $N$ policies bring in the loading $N\theta\,\mathrm EX$. It must "
            r"be at least $x_\alpha\sqrt{N\,\mathrm{Var}X}$. Square both sides and solve for $N$, keeping six digits: "
            r"$N \ge \dfrac{x_\alpha^2\,\mathrm{Var}X}{(\theta\,\mathrm EX)^2} = "
            r"[[?bound = z^2*variance/(theta*mean)^2]]$."
            if g.bound
            else ""
        ),
        lambda g: (
            "Policies come whole, and fewer would not be enough. So round up: $N = [[?policies = ceil(bound)]]$."
            if g.bound
            else "No loading is needed here, so any portfolio will do. The smallest has $N = [[?policies = 1]]$."
        ),
    ],
    hints=[
        "How does the loading collected grow with the number of policies $N$? And the standard deviation of the total?",
        r"Solve $N\theta\,\mathrm EX \ge x_\alpha \sqrt{N\,\mathrm{Var}X}$ for $N$.",
    ],
    mistakes=[
        Mistake("Round up: with this many the reliability falls just short.", policies=_rounded_down),
        Mistake(
            r"You used $\mathrm EX^2$ as the variance. Subtract the squared mean.",
            policies=lambda g: _policies_needed(g, g.z, g.std**2 + g.mean**2),
        ),
        Mistake(r"That is about $\sqrt N$. Square it.", policies=lambda g: math.ceil(g.bound**0.5)),
        Mistake(TWO_SIDED, policies=lambda g: _policies_needed(g, round(two_sided(g), 3), g.std**2)),
    ],
    picture=narrowing_average,
)
