"""Examples 8 to 16: the loading that a portfolio of like policies needs."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import stats
from scipy.special import ndtr

from ....plots.limits import drawn_on
from ....plots.tails import exact_tail, normal_tail
from ...kit import (
    ANY_SIGN,
    PROBABILITY,
    Answer,
    Given,
    Misprint,
    Mistake,
    Picture,
    Problem,
    Reading,
    Results,
    Values,
    count,
    repeated,
)
from ...normal import quantile
from .common import (
    POSITIVE_RATE,
    POSITIVE_VALUE,
    POSSIBLE_CLAIM,
    WHOLE_TABLE,
    capped_exponential,
    even_steps,
    loss_rate,
    loss_table,
    loss_tables,
    policy,
    tabulated,
    unless_right,
)

LEVELS = (0.9, 0.95, 0.975, 0.98, 0.99, 0.995, 0.999)
# Wide enough for a quantile that is read from a table to two decimals.
LOADING = Answer("Relative loading θ", "%", tolerance=0.002)
CLAIM_PROBABILITY = Given(0.1, "Claim probability p", 0.01, 0.3, 0.005, draw=(0.03, 0.15))
PORTFOLIO = [POSSIBLE_CLAIM, (lambda g: g.n > 0, "There must be at least one policy.")]
RELIABLE = (lambda g: 0.5 < g.reliability < 1, "The reliability must lie between 50% and 100%.")
TWO_SIDED = "That is the quantile for a two-sided interval. Only too many claims can ruin the insurer, not too few."
WITHOUT_Q = "You took the variance of the number of claims to be $np$. It is $npq$."


def reliability(value: float, label: str = "Reliability γ") -> Given:
    return Given(value, label, unit="%", choices=LEVELS)


def market_loading(label: str = "Market's loading") -> Given:
    return Given(0.1, label, 0.02, 0.3, 0.005, "%", draw=(0.05, 0.12))


def two_sided_ratio(level: float) -> float:
    return quantile((1 + level) / 2) / quantile(level)


def binomial_loading(g: Values) -> Results:
    law, expected = stats.binom(g.n, g.p), g.n * g.p
    claims, z, deviation = int(law.ppf(g.reliability)), quantile(g.reliability), math.sqrt(expected * (1 - g.p))
    return dict(
        law=law,
        expected=expected,
        claims=claims,
        reached=law.cdf(claims),
        missed=law.cdf(claims - 1),
        loading=claims / expected - 1,
        capital=g.sum_insured * max(claims - expected * (1 + g.market), 0),
        z=z,
        deviation=deviation,
        normal_loading=z * deviation / expected,
    )


def binomial_picture(g: Values) -> Picture:
    picture = exact_tail(g.law, g.claims, step=1, normal=True, xlabel="Number of claims", capital_label="Provided for")
    return picture.vline(g.expected * (1 + g.market), "Paid for at the market's price", "green")


or8 = Problem(
    id="or8",
    title="How many claims to provide for",
    statement="""
        Each of [[n]] independent policies pays [[sum_insured]] RUB with probability [[p]]. The insurer wants to meet
        all claims with probability at least [[reliability]]. By the binomial law, how many claims must it provide for,
        and what relative loading pays for them? If competition holds the loading to [[market]], how much capital of
        its own does it need? Lastly, what loading does the normal approximation give, with no rounding to whole
        claims?""",
    note="Orlik's example 2.8, the first of its variants.",
    givens={
        "n": replace(count(1000, "Policies n", 200, 5000, 100), draw=(500, 2000)),
        "p": CLAIM_PROBABILITY,
        "sum_insured": Given(1000, "Sum insured S", 500, 5000, 500, "RUB"),
        "reliability": reliability(0.95),
        "market": market_loading(),
    },
    requires=[*PORTFOLIO, RELIABLE],
    solve=binomial_loading,
    answers={
        "claims": Answer("Claims to provide for", whole=True),
        "loading": Answer("Relative loading θ", "%", within=ANY_SIGN),
        "capital": Answer("Own capital needed", "RUB", absolute=0.01),
        "normal_loading": replace(LOADING, label="θ by the normal approximation"),
    },
    steps=[
        r"The number of claims $N$ is binomial, with $P(N \le [[claims - 1]]) = [[missed]]$ and "
        r"$P(N \le [[claims]]) = [[reached]]$. The second is the first to reach [[reliability]].",
        r"Risk premiums pay for $np = [[expected]]$ claims, so $\theta = [[claims]]/[[expected]] - 1$.",
        "At the market's price the premiums pay for [[expected * (1 + market)]] claims. Capital must meet any that "
        "remain, at [[sum_insured]] each.",
        r"By the normal approximation the margin is $z\sqrt{npq} = [[z]] \cdot [[deviation]]$ claims, out of $np$.",
    ],
    hints=[
        r"Find the least $k$ with $P(N \le k) \ge [[reliability]]$. A spreadsheet or `scipy.stats.binom` will do it.",
        "Count everything in claims: how many do the risk premiums pay for, and how many the market's premiums?",
    ],
    mistakes=[
        Mistake(
            "With one claim fewer the probability falls just short of [[reliability]].",
            claims=lambda g: g.claims - 1,
            loading=lambda g: (g.claims - 1) / g.expected - 1,
        ),
        Mistake(
            "Measure the extra claims against the expected claims, not against the number of policies.",
            loading=lambda g: (g.claims - g.expected) / g.n,
        ),
        Mistake(
            "That is the capital with no loading at all. The market's [[market]] pays for some of the extra claims.",
            capital=lambda g: (g.claims - g.expected) * g.sum_insured,
        ),
        Mistake(TWO_SIDED, normal_loading=lambda g: g.normal_loading * two_sided_ratio(g.reliability)),
    ],
    picture=binomial_picture,
    printed={"claims": "116", "loading": "0.16", "capital": "6000"},
)


def margin_picture(g: Values) -> Picture:
    """Claims per expected claim, so that a larger portfolio shows as a narrower curve."""
    picture = normal_tail(
        100,
        100 * g.deviation / g.expected,
        100 * (1 + g.loading),
        xlabel="Claims, as a percentage of the expected claims",
        capital_label="Premiums",
    )
    picture.line([60, 140], 0, colour="grey", faint=True)  # holds the axis still while the curve narrows
    return picture.span(100, 100 * (1 + g.loading), "Loading", "green")


def claim_count(g: Values) -> Results:
    return dict(expected=g.n * g.p, deviation=math.sqrt(g.n * g.p * (1 - g.p)))


def reliability_of_loading(g: Values) -> Results:
    counts = claim_count(g)
    z = g.loading * counts["expected"] / counts["deviation"]
    return dict(**counts, z=z, reliability=ndtr(z))


COUNT_STEP = r"The number of claims has mean $np = [[expected]]$ and standard deviation $\sqrt{npq} = [[deviation]]$."
MARGIN = Answer("Margin z, in standard deviations")

or9 = Problem(
    id="or9",
    title="What the market's loading buys",
    statement="""
        An insurer has [[n]] independent policies with equal sums insured, and each has a claim with probability [[p]].
        It charges the market's relative loading, [[loading]], and has no capital. By how many standard deviations do
        its premiums exceed the expected claims? By the normal approximation, how likely are they to be enough?""",
    note="Variant 2 of Orlik's example 2.8.",
    givens={
        "n": replace(count(1000, "Policies n", 200, 12_000, 100), draw=(500, 2000)),
        "p": CLAIM_PROBABILITY,
        "loading": market_loading("Relative loading θ"),
    },
    requires=PORTFOLIO,
    solve=reliability_of_loading,
    answers={
        "z": MARGIN,
        "reliability": Answer("Reliability γ", "%", absolute=0.002, within=PROBABILITY, follows="Phi(z)"),
    },
    steps=[
        "Take the sum insured as the unit, so that only the number of claims matters. It is binomial, with mean "
        "$np = [[?expected = n*p]]$.",
        r"Its standard deviation is $\sigma = \sqrt{np(1 - p)} = [[?deviation = sqrt(expected*(1 - p))]]$.",
        r"The loading pays for $\theta np$ more claims than expected. In standard deviations, that is "
        r"$z = \dfrac{\theta np}\sigma = [[?z = loading*expected/deviation]]$.",
        r"The premiums are enough if the claims stay within that margin: $\gamma = [[?reliability = Phi(z)]]$.",
    ],
    hints=[
        "The sum insured cancels. How many claims beyond the expected number does the loading pay for?",
        r"Divide those extra claims by $\sqrt{npq}$, and look the result up in the normal distribution function.",
    ],
    mistakes=[
        Mistake(WITHOUT_Q, z=lambda g: g.z * math.sqrt(1 - g.p)),
        Mistake("You divided by the variance. Take its square root first.", z=lambda g: g.z / g.deviation),
        Mistake(
            "Your table gives the area from 0 to $z$. Add the half that lies below the mean.",
            reliability=lambda g: g.reliability - 0.5,
        ),
        Mistake(
            "That is the chance of staying within $z$ on both sides. A year with few claims is no failure.",
            reliability=lambda g: 2 * g.reliability - 1,
        ),
    ],
    picture=margin_picture,
    printed={"z": "1.054", "reliability": "0.855"},
)


def loading_for_reliability(g: Values) -> Results:
    counts, z = claim_count(g), quantile(g.reliability)
    return dict(**counts, z=z, loading=z * counts["deviation"] / counts["expected"])


or10 = Problem(
    id="or10",
    title="A small insurer aims high",
    statement="""
        There are [[n]] independent policies with equal sums insured, each with claim probability [[p]]. By the normal
        approximation, what relative loading makes the premiums cover all claims with probability [[reliability]]?""",
    note="Variant 3 of Orlik's example 2.8.",
    givens={"n": or9.definition.givens["n"], "p": CLAIM_PROBABILITY, "reliability": reliability(0.99)},
    requires=[*PORTFOLIO, RELIABLE],
    solve=loading_for_reliability,
    answers={"loading": LOADING},
    steps=[
        COUNT_STEP,
        r"A reliability of [[reliability]] needs a margin of $z = [[z]]$ deviations, or [[z * deviation]] claims.",
        r"The loading is that margin as a share of the expected claims: $[[z * deviation]]/[[expected]]$.",
    ],
    hints=[
        "How many standard deviations above the mean is the [[reliability]] quantile of a normal law?",
        r"The premiums pay for $np\,(1 + \theta)$ claims. Set that equal to $np + z\sqrt{npq}$.",
    ],
    mistakes=[
        Mistake(TWO_SIDED, loading=lambda g: g.loading * two_sided_ratio(g.reliability)),
        Mistake(WITHOUT_Q, loading=lambda g: g.loading / math.sqrt(1 - g.p)),
        Mistake(
            "That is the loading as a share of the sum insured. Measure it against the risk premium.",
            loading=lambda g: g.loading * g.p,
        ),
    ],
    picture=margin_picture,
    printed={"loading": "0.22"},
)

LARGE = replace(count(10_000, "Policies n", 500, 40_000, 500), draw=(8000, 20_000))

or11 = repeated(
    or10,
    "or11",
    givens={**or10.definition.givens, "n": LARGE, "reliability": reliability(0.95)},
    title="A large insurer",
    statement="""
        A large insurer holds [[n]] independent policies with equal sums insured and claim probability [[p]]. It is
        content with a reliability of [[reliability]]. What relative loading does the normal approximation call for?""",
    note="Variant 4 of Orlik's example 2.8.",
    printed={"loading": "0.049"},
)

or12 = repeated(
    or10,
    "or12",
    givens={**or10.definition.givens, "n": LARGE},
    title="A large insurer aims high",
    note="Variant 5 of Orlik's example 2.8.",
    printed={"loading": "0.0699"},
)

or13 = repeated(
    or9,
    "or13",
    givens={
        "n": replace(LARGE, draw=(8000, 12_000)),
        "p": replace(CLAIM_PROBABILITY, draw=(0.09, 0.12)),
        "loading": replace(market_loading("Relative loading θ"), draw=(0.085, 0.1)),
    },
    title="A large insurer at the market's price",
    note="Variant 6 of Orlik's example 2.8.",
    answers={"z": MARGIN, "reliability": Answer("Reliability γ", "%", tolerance=0.0002, within=PROBABILITY)},
    printed={"z": "3.333", "reliability": "0.9995"},
)


def least_size(g: Values, level: float) -> float:
    return (quantile(level) / g.loading) ** 2 * (1 - g.p) / g.p


def portfolio_sizes(g: Values) -> Results:
    return dict(
        z_a=quantile(g.reliability_a),
        z_b=quantile(g.reliability_b),
        size_a=math.ceil(least_size(g, g.reliability_a)),
        size_b=math.ceil(least_size(g, g.reliability_b)),
    )


def sizes_picture(g: Values) -> Picture:
    n = np.geomspace(100, 1.5 * max(g.size_a, g.size_b, 7000), 200)
    picture = Picture("Policies n", "Relative loading needed", xlim=(0, n[-1]), ylim=(0, 0.35), percent="y")
    n = drawn_on(n)
    for z, size, label, colour in ((g.z_a, g.size_a, "Target A", "blue"), (g.z_b, g.size_b, "Target B", "orange")):
        picture.line(n, z * np.sqrt((1 - g.p) / (n * g.p)), label, colour).points(size, g.loading, colour=colour)
    return picture.hline(g.loading, "Market's loading", "green")


def both_sizes(factor: Callable[[Values, float], float]) -> dict[str, Callable[[Values], float]]:
    """The two sizes under a wrong method that multiplies each by `factor`."""
    return {
        "size_a": lambda g: math.ceil(least_size(g, g.reliability_a) * factor(g, g.reliability_a)),
        "size_b": lambda g: math.ceil(least_size(g, g.reliability_b) * factor(g, g.reliability_b)),
    }


or14 = Problem(
    id="or14",
    title="How large is large enough?",
    statement="""
        Policies have equal sums insured and claim probability [[p]], and the market allows a relative loading of
        [[loading]]. By the normal approximation, how many independent policies does an insurer without capital need
        for a reliability of (A) [[reliability_a]] and (B) [[reliability_b]]?""",
    note="Variants A and B of Orlik's example 2.8.",
    givens={
        "p": replace(CLAIM_PROBABILITY, draw=(0.03, 0.12)),
        "loading": market_loading("Relative loading θ"),
        "reliability_a": Given(0.95, "Target A", unit="%", choices=LEVELS[:3]),
        "reliability_b": Given(0.99, "Target B", unit="%", choices=LEVELS[3:]),
    },
    requires=[
        POSSIBLE_CLAIM,
        (lambda g: g.loading > 0, "Without a loading no portfolio is large enough."),
        (lambda g: all(0.5 < level < 1 for level in (g.reliability_a, g.reliability_b)), RELIABLE[1]),
    ],
    solve=portfolio_sizes,
    answers={"size_a": Answer("Policies for A", tolerance=0.005), "size_b": Answer("Policies for B", tolerance=0.005)},
    steps=[
        r"Solve $\theta = z\sqrt{q/(np)}$ for the size: $n = (z/\theta)^2\,q/p$, with $q/p = [[(1 - p) / p]]$.",
        "The quantiles are $z = [[z_a]]$ for A and $z = [[z_b]]$ for B. Round each result up.",
    ],
    hints=[
        r"Write the loading that $n$ policies need, and ask when it falls to [[loading]].",
        r"$\theta = z\sqrt{q/(np)}$. Square both sides.",
    ],
    mistakes=[
        Mistake(TWO_SIDED, **both_sizes(lambda g, level: two_sided_ratio(level) ** 2)),
        Mistake(WITHOUT_Q, **both_sizes(lambda g, level: 1 / (1 - g.p))),
        Mistake("That is the expected number of claims, $np$. Find $n$.", **both_sizes(lambda g, level: g.p)),
    ],
    picture=sizes_picture,
    printed={"size_a": "2435", "size_b": "4886"},
)


def capital_at(g: Values, loading: float, premium: float) -> float:
    return g.n * premium * max(loading - g.market, 0)


def loaded(g: Values, one: Results) -> Results:
    """The loading for `g.n` policies like `one`, and the capital that replaces what the market will not pay."""
    z = quantile(g.reliability)
    loading = z * one["variation"] / math.sqrt(g.n)
    needed = capital_at(g, loading, one["premium"])
    return dict(**one, z=z, loading=loading, needed=needed, enough="yes" if needed <= g.capital else "no")


def needed_by_table(g: Values) -> float:
    """The capital is a small difference of large sums, so a rounded quantile moves it beyond any tolerance."""
    z = 1.645 if g.reliability == 0.95 else round(g.z, 2)
    return capital_at(g, g.loading * z / g.z, g.premium)


def capital_picture(g: Values) -> Picture:
    mean = g.n * g.premium / 1000
    premiums = mean * (1 + g.market)
    picture = normal_tail(
        mean,
        math.sqrt(g.n * g.policy_variance) / 1000,
        mean * (1 + g.loading),
        xlabel="Total claims, thousands",
        capital_label="Fund needed",
        tail_label="Risk accepted",
    )
    picture.span(mean, premiums, "Market's loading", "green")
    return picture.span(premiums, premiums + g.capital / 1000, "Own capital", "orange")


CAPITAL_QUESTION = (
    "Find the risk premium and, by the normal approximation, the relative loading for a reliability of "
    "[[reliability]]. The market allows only [[market]]. How much capital must the insurer add, and is the "
    "[[capital]] that it has enough?"
)
CAPITAL_STEPS = [
    r"One policy has $\pi_0 = p\,EX = [[premium]]$ and $\operatorname{Var}Y = p\,EX^2 - \pi_0^2 = [[policy_variance]]$"
    ", so $K = [[variation]]$.",
    r"$\theta = zK/\sqrt n = [[z]] \cdot [[variation]]/\sqrt{[[n]]} = [[loading]]$.",
    r"Whatever part of that exceeds the market's [[market]] is missing on every policy. The capital is that part of "
    r"$n\pi_0 = [[n * premium]]$.",
]
CAPITAL_MISTAKES = [
    Mistake(TWO_SIDED, loading=lambda g: g.loading * two_sided_ratio(g.reliability)),
    Mistake(
        "That is the loading for a fixed loss. Here the size of a claim varies too.",
        loading=lambda g: g.z * math.sqrt((1 - g.p) / (g.n * g.p)),
    ),
    Mistake(
        r"$p\operatorname{Var}X$ is only part of a policy's variance. Whether a claim occurs is uncertain too.",
        loading=lambda g: g.loading * math.sqrt(g.how_much / g.policy_variance),
    ),
    Mistake("That is the shortfall on one policy, and there are [[n]].", needed=lambda g: g.needed / g.n or None),
    Mistake(
        "That is the whole safety margin. The market's loading pays for some of it.",
        needed=lambda g: g.n * g.premium * g.loading,
    ),
    Mistake(
        "You rounded the loading before subtracting the market's. The difference is small, so keep more digits.",
        needed=unless_right("needed", lambda g: capital_at(g, round(g.loading, 3), g.premium), within=0.011),
    ),
]


def tabulated_portfolio(g: Values) -> Results:
    return loaded(g, policy(g.p, tabulated(even_steps(g.value, len(g.chances)), g.chances)))


or15 = Problem(
    id="or15",
    title="Capital makes up the loading",
    statement=lambda g: (
        "An insurer has [[n]] independent policies on property worth [[value]], each with claim probability [[p]]. "
        "A loss follows this law:" + loss_table(even_steps(g.value, len(g.chances)), g.chances) + CAPITAL_QUESTION
    ),
    note="Orlik's example 2.9.",
    givens={
        "n": replace(count(5000, "Policies n", 500, 20_000, 500), draw=(2000, 8000)),
        "p": replace(CLAIM_PROBABILITY, value=0.05, draw=(0.02, 0.06)),
        "value": Given(300, "Insured value C", 100, 1000, 100, draw=(200, 600)),
        "chances": loss_tables((0.35, 0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.02, 0.01)),
        "reliability": reliability(0.95),
        "market": market_loading(),
        "capital": Given(1500, "Own capital", 0, 6000, 250, draw=(1000, 6000)),
    },
    requires=[*PORTFOLIO, RELIABLE, POSITIVE_VALUE, WHOLE_TABLE],
    solve=tabulated_portfolio,
    answers={
        "premium": Answer("Risk premium π₀"),
        "loading": LOADING,
        "needed": Answer("Capital needed", tolerance=0.005),
        "enough": Answer("Is its capital enough?", choices=("yes", "no")),
    },
    steps=["From the table, $EX = [[mean]]$ and $EX^2 = [[second]]$.", *CAPITAL_STEPS],
    hints=[
        r"Start with one policy: its mean $\pi_0$ and its coefficient of variation $K$. Then $\theta = zK/\sqrt n$.",
        r"The fund must reach $n\pi_0(1 + \theta)$. What do the premiums bring in at the market's price? Keep several "
        r"digits of $\theta$ when you subtract.",
    ],
    mistakes=CAPITAL_MISTAKES,
    readings=[Reading("the normal quantile is rounded as in a printed table.", needed=needed_by_table)],
    picture=capital_picture,
    printed={"premium": "4.35", "loading": "0.127", "needed": "587"},
    misprints=[
        Misprint("The formula for the capital", r"$\pi_0(\theta - \theta_m)$", r"$n\pi_0(\theta - \theta_m)$"),
        Misprint("The capital", r"587, from $\theta$ rounded to 0.127", "[[needed:.1f]]", "needed"),
    ],
)


def capped_portfolio(g: Values) -> Results:
    return loaded(g, policy(g.p, capped_exponential(g.rate, g.value)))


or16 = repeated(
    or15,
    "or16",
    title="Capital for losses with a ceiling",
    statement=(
        "Each of [[n]] independent policies has a claim with probability [[p]]. The damage is exponential with rate "
        r"$\lambda = [[rate]]$, but never counts for more than the insured value, [[value]]. " + CAPITAL_QUESTION
    ),
    note="Orlik's example 2.10.",
    givens={
        **{name: or15.definition.givens[name] for name in ("n", "p")},
        "rate": replace(loss_rate(0.007), draw=(0.003, 0.008)),
        "value": Given(600, "Insured value C", 100, 1000, 100, draw=(200, 600)),
        **{name: or15.definition.givens[name] for name in ("reliability", "market", "capital")},
    },
    numbers={"capital": 2000},
    requires=[*PORTFOLIO, RELIABLE, POSITIVE_VALUE, POSITIVE_RATE],
    solve=capped_portfolio,
    steps=[
        r"With the ceiling, $EX = (1 - e^{-\lambda C})/\lambda = [[mean]]$ and "
        r"$EX^2 = 2\,(EX - Ce^{-\lambda C})/\lambda = [[second]]$.",
        *CAPITAL_STEPS,
    ],
    hints=[
        r"The loss is the lesser of an exponential amount and [[value]]: $EX = \int_0^C e^{-\lambda x}\,dx$ and "
        r"$EX^2 = \int_0^C 2x\,e^{-\lambda x}\,dx$.",
        r"Find $\theta = zK/\sqrt n$ to several digits. Capital must supply what the market's loading leaves of "
        r"$n\pi_0\theta$.",
    ],
    mistakes=[
        *CAPITAL_MISTAKES,
        Mistake(
            "That ignores the ceiling of [[value]].",
            premium=lambda g: g.p / g.rate,
            loading=lambda g: g.z * math.sqrt((2 / g.p - 1) / g.n),
        ),
    ],
    printed={"premium": "7.035", "loading": "0.141", "needed": "1442"},
    misprints=[
        Misprint("The relative loading", "0.141", "[[loading:.4f]]", "loading"),
        Misprint("The capital", "1442, from that loading", "[[needed:.1f]]", "needed"),
    ],
)

PROBLEMS = [or8, or9, or10, or11, or12, or13, or14, or15, or16]
