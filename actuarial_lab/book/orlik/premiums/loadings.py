"""Examples 8 to 14: the loading that a portfolio needs when every claim costs the same."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import stats
from scipy.special import ndtr

from ....plots.limits import drawn_on
from ....plots.tails import exact_tail, normal_tail
from ...branches import unless_right
from ...kit import (
    ANY_SIGN,
    PROBABILITY,
    Answer,
    BookReading,
    Given,
    Mistake,
    Picture,
    Problem,
    Results,
    Values,
    count,
    repeated,
)
from ...normal import quantile
from .common import POSSIBLE_CLAIM

LEVELS = (0.9, 0.95, 0.975, 0.98, 0.99, 0.995, 0.999)
# Wide enough for a quantile that is read from a table to two decimals.
LOADING = Answer("Relative loading θ", "%", tolerance=0.002)
CLAIM_PROBABILITY = Given(0.1, "Claim probability p", 0.01, 0.3, 0.005, draw=(0.03, 0.15))
PORTFOLIO = [POSSIBLE_CLAIM, (lambda g: g.n > 0, "There must be at least one policy.")]
RELIABLE = (lambda g: 0.5 < g.reliability < 1, "The reliability must lie between 50% and 100%.")
TWO_SIDED = "That is the quantile for a two-sided interval. Only too many claims can ruin the insurer, not too few."
WITHOUT_Q = "You took the variance of the number of claims to be $np$. It is $npq$."
WHOLE_SUM = "A claim always costs the whole sum insured."
PLAIN_NORMAL = "Use no continuity correction, and do not round to whole claims."
COUNT_STEPS = [
    "Every claim costs the same, so we can count claims in place of money. With $n$ policies and claim probability "
    "$p$, the number of claims is binomial. Its mean is $np = [[?expected = n*p]]$.",
    r"Its standard deviation is $\sigma = \sqrt{np(1 - p)} = [[?deviation = sqrt(expected*(1 - p))]]$.",
]
QUANTILE_STEP = (
    r"A normal variable stays below its mean plus $z$ standard deviations with probability $\Phi(z)$. This must be "
    "the reliability, [[reliability]], so $z = [[?z = invPhi(reliability)]]$."
)
# How far the estimate of a binomial quantile may be off, in claims, with z from the table.
_DOUBT_IN_CLAIMS = 0.1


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
        estimate=expected + z * deviation + (z**2 - 1) * (1 - 2 * g.p) / 6 - 1 / 2,
        normal_loading=z * deviation / expected,
    )


def claims_step(g: Values) -> str:
    """No printed table reaches such an n. The estimate, from the Cornish-Fisher expansion, stands in for one."""
    is_clear = math.ceil(g.estimate - _DOUBT_IN_CLAIMS) == g.claims == math.ceil(g.estimate + _DOUBT_IN_CLAIMS)
    how = (
        "Round the estimate up. A spreadsheet can confirm the result"
        if is_clear
        else "Round the estimate up. So near to a whole number this may miss by one claim, so check in a spreadsheet"
    )
    return (
        rf"{how}: `BINOM.DIST(k, n, p, TRUE)` gives $P(N \le k)$. The least whole number for which this reaches "
        "[[reliability]] is $k = [[?claims]]$."
    )


def whole_normal_claims(g: Values) -> int:
    return math.ceil(g.expected * (1 + g.normal_loading))


def binomial_picture(g: Values) -> Picture:
    picture = exact_tail(g.law, g.claims, step=1, normal=True, xlabel="Number of claims", capital_label="Provided for")
    return picture.vline(g.expected * (1 + g.market), "Paid for at the market's price", "green")


or8 = Problem(
    id="or8",
    title="How many claims to provide for",
    statement=f"""
        Each of [[n]] independent policies pays [[sum_insured]] RUB with probability [[p]], and otherwise nothing. The
        insurer wants to meet all claims with probability at least [[reliability]]. By the exact binomial distribution
        (a spreadsheet has it), what is the least number of claims that it must provide for? What relative loading pays
        for that many? If competition holds the relative loading to [[market]], how much capital of its own does it need
        beside the premiums (0 if none)? Lastly, what relative loading does the normal approximation give in place of
        the binomial one? {PLAIN_NORMAL}""",
    note="Orlik's example 2.8, the first of its variants. The book rounds the normal result up to whole claims.",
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
        "loading": Answer("Relative loading θ", "%", within=ANY_SIGN, follows="claims/(n*p) - 1"),
        "capital": Answer(
            "Own capital needed",
            "RUB",
            absolute=0.01,
            follows=["sum_insured*max(claims - n*p*(1 + market), 0)", "sum_insured*n*p*max(loading - market, 0)"],
        ),
        "normal_loading": replace(LOADING, label="θ by the normal approximation"),
    },
    steps=[
        *COUNT_STEPS,
        r"We want the least $k$ with $P(N \le k) \ge [[reliability]]$, where $N$ is the number of claims. The normal "
        r"distribution shows where to look. Its quantile, for which $\Phi(z) = [[reliability]]$, is "
        "$z = [[?z = invPhi(reliability)]]$.",
        r"A first estimate of $k$ is $np + z\sigma$. Two small terms make it much better: one because the binomial "
        "distribution is not symmetric, and one because claims come in whole numbers. Keep at least two decimals "
        r"in the better estimate: $np + z\sigma + \dfrac{(z^2 - 1)(1 - 2p)}6 - \dfrac12 = "
        "[[?estimate = expected + z*deviation + (z^2 - 1)*(1 - 2*p)/6 - 1/2]]$.",
        claims_step,
        "The risk premiums pay for $np$ claims, and the loading must pay for the rest. As a share of the risk premium, "
        r"it is $\theta = \dfrac{k - np}{np} = [[?loading = (claims - expected)/expected]]$.",
        r"With the market's loading $\theta_m$, the number of claims that the premiums pay for is "
        r"$m = np\,(1 + \theta_m) = [[?paid_for = expected*(1 + market)]]$. Do not round it.",
        "Capital must meet any claims that remain, at the sum insured $S$ each. In roubles, that is "
        r"$S \cdot \max(k - m, 0) = [[?capital = sum_insured*max(claims - paid_for, 0)]]$.",
        r"The plain normal approximation provides for $z\sigma$ claims above the mean. Its relative loading is "
        r"$\dfrac{z\sigma}{np} = [[?normal_loading = z*deviation/expected]]$.",
        r"The check on $k$, from the exact binomial distribution: $P(N \le [[claims - 1]]) = [[missed]]$ is below "
        r"[[reliability]], and $P(N \le [[claims]]) = [[reached]]$ is not.",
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
            "That is what the normal approximation gives. This part asks for the exact binomial distribution.",
            claims=unless_right("claims", whole_normal_claims),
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
    readings=[
        BookReading(
            "you round the normal result up to whole claims, as the book does.",
            "That loading pays for a whole number of claims. This part asks for the normal result, with no rounding.",
            # Within about 1% it cannot be told from work with the table of Φ.
            normal_loading=unless_right("normal_loading", lambda g: whole_normal_claims(g) / g.expected - 1, 0.012),
        )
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


MARGIN = Answer("Margin z, in standard deviations")

or9 = Problem(
    id="or9",
    title="What the market's loading buys",
    statement=f"""
        An insurer has [[n]] independent policies with equal sums insured, and each has a claim with probability [[p]].
        {WHOLE_SUM} The insurer charges the market's relative loading, [[loading]], and has no capital. By how many
        standard deviations of the total claims do its premiums exceed the expected claims? By the normal approximation,
        how likely are the premiums to be enough? {PLAIN_NORMAL}""",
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
        *COUNT_STEPS,
        r"The risk premiums pay for the expected $np$ claims, and the relative loading $\theta$ pays for $\theta np$ "
        r"more. In standard deviations, this margin is "
        r"$z = \dfrac{\theta np}\sigma = [[?z = loading*expected/deviation]]$.",
        "The premiums are enough if the claims are at most $z$ standard deviations above their mean. The table of the "
        r"normal distribution function $\Phi$ gives the probability of this, the reliability: "
        r"$\gamma = \Phi(z) = [[?reliability = Phi(z)]]$.",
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
    counts = claim_count(g)
    return dict(**counts, loading=quantile(g.reliability) * counts["deviation"] / counts["expected"])


or10 = Problem(
    id="or10",
    title="A small insurer aims high",
    statement=f"""
        There are [[n]] independent policies with equal sums insured, each with claim probability [[p]]. {WHOLE_SUM}
        By the normal approximation, what relative loading makes the premiums cover all claims with probability
        [[reliability]]? {PLAIN_NORMAL}""",
    note="Variant 3 of Orlik's example 2.8.",
    givens={"n": or9.definition.givens["n"], "p": CLAIM_PROBABILITY, "reliability": reliability(0.99)},
    requires=[*PORTFOLIO, RELIABLE],
    solve=loading_for_reliability,
    answers={"loading": LOADING},
    steps=[
        *COUNT_STEPS,
        QUANTILE_STEP,
        r"Beyond the expected number of claims, the premiums must therefore pay for "
        r"$z\sigma = [[?margin = z*deviation]]$ more.",
        "The risk premiums pay for $np$ claims. The relative loading is the extra claims as a share of those: "
        r"$\theta = \dfrac{z\sigma}{np} = [[?loading = margin/expected]]$.",
    ],
    hints=[
        "How many standard deviations above the mean is the [[reliability]] quantile of a normal distribution?",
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
    statement=f"""
        A large insurer holds [[n]] independent policies with equal sums insured and claim probability [[p]].
        {WHOLE_SUM} The insurer is content with a reliability of [[reliability]], from its premiums alone. What relative
        loading does the normal approximation call for? {PLAIN_NORMAL}""",
    note="Variant 4 of Orlik's example 2.8.",
    readings=[BookReading("you round to a whole per cent, as the book does.", loading=lambda g: round(g.loading, 2))],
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
    answers={
        "z": MARGIN,
        "reliability": Answer("Reliability γ", "%", tolerance=0.0002, within=PROBABILITY, follows="Phi(z)"),
    },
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
    statement=f"""
        Policies have equal sums insured and claim probability [[p]]. {WHOLE_SUM} The market allows a relative loading
        of [[loading]]. By the normal approximation, what is the least number of independent policies that gives an
        insurer without capital a reliability of (A) [[reliability_a]] and (B) [[reliability_b]]? {PLAIN_NORMAL}""",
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
    answers={
        "size_a": Answer("Policies for A", tolerance=0.005),
        "size_b": Answer(
            "Policies for B",
            tolerance=0.005,
            follows="size_a*ceil(factor*invPhi(reliability_b)^2)/ceil(factor*invPhi(reliability_a)^2)",
        ),
    },
    steps=[
        r"With $n$ policies the number of claims has mean $np$ and standard deviation $\sqrt{np(1 - p)}$. The loading "
        r"$\theta$ must pay for $z$ standard deviations, where $\Phi(z)$ is the reliability: "
        r"$\theta np \ge z\sqrt{np(1 - p)}$.",
        r"Square both sides and solve for $n$. This gives $n \ge c\,z^2$, where the factor $c$ is the same for both "
        r"targets: $c = \dfrac{1 - p}{p\,\theta^2} = [[?factor = (1 - p)/(p*loading^2)]]$.",
        r"For target A, $\Phi(z) = [[reliability_a]]$, so $z = [[?z_a = invPhi(reliability_a)]]$.",
        r"Round $c\,z^2$ up, since fewer policies would miss the target. For A, "
        "$n = [[?size_a = ceil(factor*z_a^2)]]$.",
        r"For target B, $\Phi(z) = [[reliability_b]]$, so $z = [[?z_b = invPhi(reliability_b)]]$.",
        r"Round $c\,z^2$ up again. For B, $n = [[?size_b = ceil(factor*z_b^2)]]$.",
        "The printed table gives $z$ with fewer digits, so your numbers of policies may differ a little from these.",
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

PROBLEMS = [or8, or9, or10, or11, or12, or13, or14]
