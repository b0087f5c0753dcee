"""Examples 15 and 16: the loading and the capital that a portfolio needs when claims vary in size."""

import math
from collections.abc import Callable
from dataclasses import replace

from ....plots.tails import normal_tail
from ....problems.functions import WAYS_WITH_THE_TABLE
from ....problems.responses import same
from ...branches import unless_right
from ...kit import Answer, ByHand, Given, Misprint, Mistake, Picture, Problem, Results, Values, count, repeated
from ...normal import quantile
from .common import (
    CAPPED_EXPONENTIAL_STEPS,
    CAPPED_VARIANCE_FROM_PREMIUM,
    POSITIVE_RATE,
    POSITIVE_VALUE,
    WHOLE_TABLE,
    capped_exponential,
    even_steps,
    loss_rate,
    loss_table,
    loss_tables,
    policy,
    table_steps,
    tabulated,
)
from .loadings import (
    CLAIM_PROBABILITY,
    LOADING,
    PORTFOLIO,
    QUANTILE_STEP,
    RELIABLE,
    TWO_SIDED,
    market_loading,
    reliability,
    two_sided_ratio,
)

NEEDED = Answer("Capital needed", tolerance=0.005)


def capital_at(g: Values, loading: float, premium: float) -> float:
    return g.n * premium * max(loading - g.market, 0)


def loaded(g: Values, one: Results) -> Results:
    """The loading for `g.n` policies like `one`, and the capital that replaces what the market will not pay."""
    z = quantile(g.reliability)
    loading = z * one["variation"] / math.sqrt(g.n)
    needed = capital_at(g, loading, one["premium"])
    return dict(**one, z=z, loading=loading, needed=needed, enough="yes" if needed <= g.capital else "no")


def needed_with(g: Values, z: float) -> float:
    return capital_at(g, g.loading * z / g.z, g.premium)


def needed_by_table(g: Values) -> list[float]:
    return [needed_with(g, way["invPhi"](g.reliability)) for way in WAYS_WITH_THE_TABLE]


def with_table_quantile(pick: Callable[[list[float]], float], message: str) -> ByHand:
    """Where the capital is very near to what is needed, the table's quantile changes the yes or no as well."""
    return ByHand(
        message,
        needed=lambda g: pick(needed_by_table(g)),
        enough=lambda g: "yes" if pick(needed_by_table(g)) <= g.capital else "no",
    )


def from_rounded_loading(g: Values) -> float | None:
    """No mistake where the rounded loading is itself right, or where work with the table gives the same capital."""
    loading = round(g.loading, 3)
    needed, by_table = capital_at(g, loading, g.premium), needed_by_table(g)
    if math.isclose(needed, g.needed, rel_tol=0.011):
        return None
    if same(NEEDED, needed, needed_with(g, 1.645 if g.reliability == 0.95 else round(g.z, 2)), {}):
        return needed  # a clash keeps these numbers out of the variants, which released seeds rely on
    is_fair = same(LOADING, loading, g.loading, {}, slack=1) or 0.989 * min(by_table) <= needed <= 1.011 * max(by_table)
    return None if is_fair else needed


def capital_answers(*own_variances: str) -> dict[str, Answer]:
    """`own_variances` are further ways in which a student's risk premium may enter the variance of a policy."""
    margins = [
        f"invPhi(reliability)*sqrt(n*({variance}))"
        for variance in ("p*second - premium^2", "policy_variance", *own_variances)
    ]
    return {
        "premium": Answer("Risk premium π₀"),
        "loading": replace(LOADING, follows=[f"{margin}/(n*premium)" for margin in margins]),
        "needed": replace(
            NEEDED,
            follows=[
                "n*premium*max(loading - market, 0)",
                *(f"max({margin} - n*premium*market, 0)" for margin in margins),
            ],
        ),
        "enough": Answer("Is its capital enough?", choices=("yes", "no")),
    }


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
    "The insurer pays every loss in full. Find the risk premium of one policy. By the normal approximation, what "
    "relative loading would make the premiums alone cover all claims with probability [[reliability]]?\n\n"
    "In fact the insurer charges the market's relative loading, [[market]]. How much capital does it need in all, so "
    "that premiums and capital together cover the claims with that same probability (0 if none)? Lastly, it has a "
    "capital of [[capital]]: is that enough?"
)
CAPITAL_STEPS = [
    "A policy's payment $Y$ is $X$ with probability $p$, and otherwise 0. The risk premium is its mean: "
    r"$\pi_0 = p\,EX = [[?premium = p*mean]]$.",
    r"The mean square of the payment is $p\,EX^2$, so its variance is "
    r"$\operatorname{Var}Y = p\,EX^2 - \pi_0^2 = [[?policy_variance = p*second - premium^2]]$.",
    "The coefficient of variation of one policy is "
    r"$K = \dfrac{\sqrt{\operatorname{Var}Y}}{\pi_0} = [[?variation = sqrt(policy_variance)/premium]]$.",
    f"The total of the claims is nearly normal. {QUANTILE_STEP}",
    r"For $n$ policies the total has mean $n\pi_0$ and standard deviation $\sqrt n\,K\pi_0$. The relative loading is "
    r"$z$ standard deviations as a share of the mean: $\theta = \dfrac{zK}{\sqrt n} = "
    "[[?loading = z*variation/sqrt(n)]]$. Keep all its digits, because a subtraction follows.",
    r"The risk premiums of all the policies come to $n\pi_0 = [[?all_premiums = n*premium]]$.",
    r"The insurer needs the loading $\theta$ on this sum, and collects the market's loading $\theta_m$. Capital must "
    r"supply whatever is missing: $U = n\pi_0 \cdot \max(\theta - \theta_m, 0) = "
    "[[?needed = all_premiums*max(loading - market, 0)]]$.",
    "Is the insurer's capital of [[capital]] at least as large as $U$? [[?enough]].",
]
CAPITAL_MISTAKES = [
    Mistake(
        "That is for all [[n]] policies together. Give the risk premium of one.",
        premium=unless_right("premium", lambda g: g.n * g.premium),
    ),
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
        "Give all the capital needed beside the premiums. Do not take off the [[capital]] that the insurer has.",
        needed=unless_right("needed", lambda g: max(g.needed - g.capital, 0)),
    ),
    Mistake(
        "You rounded the loading before subtracting the market's. The difference is small, so keep more digits.",
        needed=from_rounded_loading,
    ),
]


def tabulated_portfolio(g: Values) -> Results:
    return loaded(g, policy(g.p, tabulated(even_steps(g.value, len(g.chances)), g.chances)))


or15 = Problem(
    id="or15",
    title="Capital makes up the loading",
    statement=lambda g: (
        "An insurer has [[n]] independent policies. Each covers property worth [[value]], and has a claim with "
        "probability [[p]]. If there is a claim, the loss has this distribution:"
        + loss_table(even_steps(g.value, len(g.chances)), g.chances)
        + CAPITAL_QUESTION
    ),
    note="Orlik's example 2.9. The book asks only for an assessment; our questions are what its solution finds.",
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
    answers=capital_answers(),
    steps=[*table_steps(lambda g: (even_steps(g.value, len(g.chances)), g.chances)), *CAPITAL_STEPS],
    hints=[
        r"Start with one policy: its mean $\pi_0$ and its coefficient of variation $K$. Then $\theta = zK/\sqrt n$.",
        r"The fund must reach $n\pi_0(1 + \theta)$. What do the premiums bring in at the market's price? Keep several "
        r"digits of $\theta$ when you subtract.",
    ],
    mistakes=CAPITAL_MISTAKES,
    readings=[
        with_table_quantile(min, "with the normal quantile rounded down, as from the table."),
        with_table_quantile(max, "with the normal quantile rounded up, as from the table."),
    ],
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
        "An insurer has [[n]] independent policies, and each has a claim with probability [[p]]. The damage is then "
        r"exponential with rate $\lambda = [[rate]]$, but any damage above the insured value, [[value]], counts as a "
        "loss of [[value]]. " + CAPITAL_QUESTION
    ),
    note="Orlik's example 2.10. The book asks only for an assessment; our questions are what its solution finds.",
    givens={
        **{name: or15.definition.givens[name] for name in ("n", "p")},
        "rate": replace(loss_rate(0.007), draw=(0.003, 0.008)),
        "value": Given(600, "Insured value C", 100, 1000, 100, draw=(200, 600)),
        **{name: or15.definition.givens[name] for name in ("reliability", "market", "capital")},
    },
    numbers={"capital": 2000},
    requires=[*PORTFOLIO, RELIABLE, POSITIVE_VALUE, POSITIVE_RATE],
    solve=capped_portfolio,
    answers=capital_answers(CAPPED_VARIANCE_FROM_PREMIUM),
    steps=[*CAPPED_EXPONENTIAL_STEPS, *CAPITAL_STEPS],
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

PROBLEMS = [or15, or16]
