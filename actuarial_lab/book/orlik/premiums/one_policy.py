"""Examples 1 to 7: the risk premium and the coefficient of variation of a single policy."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import stats

from ....arguments import Floats
from ...kit import Answer, BookReading, Derived, Given, Misprint, Mistake, Picture, Problem, Results, Values
from .common import (
    CAPPED_EXPONENTIAL_STEPS,
    CAPPED_VARIANCE_FROM_PREMIUM,
    EVERY_YEAR_COUNTS,
    POSITIVE_RATE,
    POSITIVE_VALUE,
    POSSIBLE_CLAIM,
    WHOLE_TABLE,
    capped_exponential,
    claim_probability,
    even_steps,
    loss_rate,
    loss_table,
    policy,
    table_steps,
    tabulated,
    uniform_pieces,
    variation_from_premium,
)

QUESTION = (
    f"The policy pays the whole loss. Find the risk premium and the coefficient of variation. {EVERY_YEAR_COUNTS}"
)
VARIATION = Answer(
    "Coefficient of variation K",
    follows=[*variation_from_premium(), "sqrt(p*variance + (1 - p)*premium^2/p)/premium"],
)
ANSWERS = {"premium": Answer("Risk premium π₀"), "variation": VARIATION}
PREMIUM_STEP = (
    "The policy's payment $Y$ is $X$ with probability $p$, and otherwise 0. The risk premium is its mean: "
    r"$\pi_0 = p\,EX = [[?premium = p*mean]]$."
)
VARIANCE_STEP = r"The variance of the loss is $\operatorname{Var}X = EX^2 - (EX)^2 = [[?variance = second - mean^2]]$."
FROM_LOSS_TO_POLICY = [
    PREMIUM_STEP,
    "The payment is uncertain in two ways: how large a claim is, and whether there is one. Each gives a term of its "
    r"variance: $\operatorname{Var}Y = p\operatorname{Var}X + p\,(1 - p)\,(EX)^2 = "
    "[[?policy_variance = p*variance + p*(1 - p)*mean^2]]$.",
    "The coefficient of variation is the standard deviation of the payment divided by its mean: "
    r"$K = \dfrac{\sqrt{\operatorname{Var}Y}}{\pi_0} = [[?variation = sqrt(policy_variance)/premium]]$.",
]
FROM_RATIO_TO_VARIATION = (
    r"The payment has variance $p\,EX^2 - \pi_0^2$. Its square root, divided by $\pi_0$, is the coefficient of "
    r"variation: $K = \sqrt{\dfrac rp - 1} = [[?variation = sqrt(ratio/p - 1)]]$."
)
MISTAKES = [
    Mistake("That is the mean loss when there is a claim. Most policies have none.", premium=lambda g: g.mean),
    Mistake(
        "That is the coefficient of variation of the loss $X$. The policy pays $X$ only with probability [[p]].",
        variation=lambda g: math.sqrt(g.variance) / g.mean,
    ),
    Mistake(
        r"$p\operatorname{Var}X$ is only part of the variance. Whether a claim occurs at all is uncertain too.",
        variation=lambda g: math.sqrt(g.how_much) / g.premium,
    ),
    Mistake(
        "Divide the standard deviation by the mean, not the variance.",
        variation=lambda g: g.policy_variance / g.premium,
    ),
]


def with_sources_of_variance(law: Picture, g: Values) -> Picture:
    sources = Picture(
        "Source of the uncertainty",
        "Share of the policy's variance",
        xlim=(-0.6, 1.6),
        ylim=(0, 1),
        percent="y",
        xticks={0: "Whether", 1: "How much"},
    )
    sources.bars(0, g.whether / g.policy_variance, colour="orange").bars(1, g.how_much / g.policy_variance, "", "blue")
    return law.beside(sources)


def density_picture(
    g: Values, pdf: Callable[[Floats], Floats], end: float, unit: float = 1, xlabel: str = "Loss X"
) -> Picture:
    x = np.linspace(0, end, 400)
    density = unit * pdf(x)
    law = Picture(xlabel, "Probability density", ylim=(0, None))
    law.area(x / unit, density, colour="blue").line(x / unit, density, colour="blue")
    return with_sources_of_variance(law.vline(g.mean / unit, "Mean loss"), g)


def fixed_loss(g: Values) -> Results:
    return dict(premium=g.p * g.sum_insured)


def equal_areas(g: Values) -> Picture:
    picture = Picture("Share of the policyholders", "Roubles each", xlim=(0, 1), percent="x")
    picture.bars(g.p / 2, g.sum_insured, "The few receive", "orange", width=g.p)
    return picture.bars(0.5, g.premium, "Everyone pays", "blue", width=1)


or1 = Problem(
    id="or1",
    title="A car insured against theft",
    statement="""
        If a car is stolen within the year, its owner will receive [[sum_insured]] RUB. The insurer puts the
        probability of that at [[p]]. What is the risk premium?""",
    note="Orlik's example 2.1.",
    givens={
        "sum_insured": Given(300_000, "Sum insured S", 100_000, 1_000_000, 10_000, "RUB"),
        "p": Given(0.02, "Claim probability p", 0.005, 0.3, 0.005, draw=(0.005, 0.06)),
    },
    requires=[POSSIBLE_CLAIM],
    solve=fixed_loss,
    answers={"premium": Answer("Risk premium π₀", "RUB")},
    steps=[
        "The policy pays the sum insured $S$ with probability $p$, and otherwise nothing. The risk premium is the mean "
        r"of this payment. In roubles, $\pi_0 = p\,S = [[?premium = p*sum_insured]]$."
    ],
    hints=[
        "Imagine a thousand such cars. How many are stolen in an average year, and what do they cost together?",
        "Share that cost among all the owners, including those whose cars are stolen.",
    ],
    mistakes=[
        Mistake(
            "You shared the cost among the lucky owners only. Everyone pays in advance, and nobody gets a refund.",
            premium=lambda g: g.premium / (1 - g.p),
        ),
        Mistake(
            "The insurer pays when the car is stolen, not when it is safe.", premium=lambda g: g.sum_insured - g.premium
        ),
    ],
    picture=equal_areas,
    printed={"premium": "6000"},
)


def four_losses(g: Values) -> Results:
    losses, chances = even_steps(g.value, 4), [g.g1, g.g2, g.g3, g.g4]
    return dict(losses=losses, chances=chances, **policy(g.p, tabulated(losses, chances)))


def table_picture(g: Values) -> Picture:
    law = Picture("Loss X", "Probability").bars(g.losses, g.chances, colour="blue")
    return with_sources_of_variance(law.vline(g.mean, "Mean loss"), g)


or2 = Problem(
    id="or2",
    title="Damage of four sizes",
    statement=lambda g: (
        "A car worth [[value]] has an accident within the year with probability [[p]]. If it does, the loss has this "
        "distribution:" + loss_table(even_steps(g.value, 4), [g.g1, g.g2, g.g3, g.g4]) + QUESTION
    ),
    note="Orlik's example 2.2.",
    givens={
        "p": claim_probability(0.1),
        "value": Given(400, "Insured value C", 200, 2000, 200),
        "g1": Given(0.4, "Chance of losing C/4", 0.05, 0.5, 0.05, draw=(0.3, 0.5)),
        "g2": Given(0.3, "Chance of losing C/2", 0.05, 0.4, 0.05, draw=(0.15, 0.3)),
        "g3": Given(0.2, "Chance of losing 3C/4", 0.05, 0.3, 0.05, draw=(0.05, 0.15)),
        "g4": Derived("Chance of losing C", lambda g: round(1 - g.g1 - g.g2 - g.g3, 12)),
    },
    requires=[POSSIBLE_CLAIM, POSITIVE_VALUE, (lambda g: g.g4 >= 0, WHOLE_TABLE[1])],
    solve=four_losses,
    answers=ANSWERS,
    steps=[*table_steps(lambda g: (g.losses, g.chances)), VARIANCE_STEP, *FROM_LOSS_TO_POLICY],
    hints=[
        "The table holds only if there is an accident. Find $EX$ and $EX^2$ from it first.",
        "The policy's payment $Y$ is $X$ with probability $p$ and otherwise 0, so $EY = p\\,EX$ and $EY^2 = p\\,EX^2$.",
    ],
    mistakes=[
        *MISTAKES,
        Mistake(
            "You averaged the four losses as if they were equally likely.",
            premium=lambda g: None if g.g1 == g.g2 == g.g3 == g.g4 else g.p * g.losses.mean(),
        ),
    ],
    picture=table_picture,
    printed={"premium": "20", "variation": "3.4"},
)


def uniform_loss(g: Values) -> Results:
    return policy(g.p, uniform_pieces((1, 0, g.value)))


or3 = Problem(
    id="or3",
    title="A fire of any size",
    statement=f"""
        A building is worth [[value]] RUB. It catches fire within the year with probability [[p]], and the loss is
        then uniformly distributed between nothing and the whole value. {QUESTION}""",
    note="Orlik's example 2.3.",
    givens={
        "p": claim_probability(0.001, 0.0005, 0.02, 0.0005),
        "value": Given(6_000_000, "Insured value C", 1_000_000, 12_000_000, 500_000, "RUB"),
    },
    requires=[POSSIBLE_CLAIM, POSITIVE_VALUE],
    solve=uniform_loss,
    answers={**ANSWERS, "premium": Answer("Risk premium π₀", "RUB")},
    steps=[
        "Let $X$ be the loss, given that there is a fire. It is uniform between 0 and the value $C$, so its mean lies "
        r"halfway. In roubles, $EX = \dfrac C2 = [[?mean = value/2]]$.",
        PREMIUM_STEP,
        r"A uniform loss has mean square $EX^2 = C^2/3$. For the coefficient of variation we need only its ratio to "
        r"the squared mean, in which $C$ cancels: "
        r"$r = \dfrac{EX^2}{(EX)^2} = \dfrac{C^2/3}{(C/2)^2} = [[?ratio = 4/3]]$.",
        FROM_RATIO_TO_VARIATION,
    ],
    hints=[
        "What share of the building does the average fire destroy?",
        r"On $(0, C)$ the variance is $C^2/12$. Put it into $\operatorname{Var}Y = p\operatorname{Var}X + pq\,(EX)^2$.",
    ],
    mistakes=[*MISTAKES, Mistake("You priced every fire as a total loss.", premium=lambda g: g.p * g.value)],
    picture=lambda g: density_picture(
        g, lambda x: (x <= g.value) / g.value, max(13e6, 1.05 * g.value), 1e6, "Loss X, million RUB"
    ),
    printed={"premium": "3000", "variation": "36.5"},
)


def exponential_loss(g: Values) -> Results:
    return policy(g.p, (1 / g.rate, 2 / g.rate**2))


or4 = Problem(
    id="or4",
    title="An exponential loss",
    statement=rf"""
        A policy has a claim with probability [[p]]. The loss then has the density $\lambda e^{{-\lambda x}}$ for
        $x > 0$, with $\lambda = [[rate]]$. {QUESTION}""",
    note="Orlik's example 2.4.",
    givens={"p": claim_probability(0.05), "rate": loss_rate(0.007)},
    requires=[POSSIBLE_CLAIM, POSITIVE_RATE],
    solve=exponential_loss,
    answers=ANSWERS,
    steps=[
        r"Let $X$ be the loss, given that there is a claim. It is exponential with rate $\lambda$, so its mean is "
        r"$EX = \dfrac1\lambda = [[?mean = 1/rate]]$.",
        "An exponential loss has a standard deviation equal to its mean, so "
        r"$\operatorname{Var}X = (EX)^2 = [[?variance = mean^2]]$.",
        *FROM_LOSS_TO_POLICY,
    ],
    hints=[
        r"$\lambda$ is a rate: the larger it is, the smaller the losses. What are the mean and the variance?",
        r"Write $\operatorname{Var}Y = p\operatorname{Var}X + pq\,(EX)^2$ in letters. In $K$, $\lambda$ cancels.",
    ],
    mistakes=[*MISTAKES, Mistake(r"The mean loss is $1/\lambda$, not $\lambda$.", premium=lambda g: g.p * g.rate)],
    picture=lambda g: density_picture(g, lambda x: stats.expon.pdf(x, scale=1 / g.rate), 800),
    printed={"premium": "7.14", "variation": "6.24"},
)


def pareto_loss(g: Values) -> Results:
    mean = g.scale / (g.power - 2)
    return policy(g.p, (mean, 2 * mean * g.scale / (g.power - 3)))


or5 = Problem(
    id="or5",
    title="A density known up to a constant",
    statement=f"""
        Past claims suggest that the density of a loss is proportional to $([[scale]] + x)^{{-[[power]]}}$ for
        $x > 0$. The probability of a claim is [[p]]. {QUESTION}""",
    note="Orlik's example 2.5.",
    givens={
        "p": claim_probability(0.05),
        "power": Given(4, "Power", 3, 8, 0.1, draw=(4, 8)),
        "scale": Given(1, "Scale τ", 0.5, 5, 0.5),
    },
    requires=[
        POSSIBLE_CLAIM,
        (lambda g: g.scale > 0, "The scale must be positive."),
        (lambda g: g.power > 3, "With a power of 3 or less the variance is infinite, and so is K."),
    ],
    solve=pareto_loss,
    answers=ANSWERS,
    steps=[
        r"Let $X$ be the loss, given that there is a claim. A density proportional to $(\tau + x)^{-(a+1)}$ is a "
        r"Pareto density, with scale $\tau$ and shape $a$. Here $\tau = [[scale]]$ and $a + 1 = [[power]]$, so "
        "$a = [[?shape = power - 1]]$.",
        r"A Pareto loss has mean $EX = \dfrac\tau{a - 1} = [[?mean = scale/(shape - 1)]]$.",
        r"Its variance is $\operatorname{Var}X = \dfrac{(EX)^2\,a}{a - 2} = "
        "[[?variance = mean^2*shape/(shape - 2)]]$.",
        *FROM_LOSS_TO_POLICY,
    ],
    hints=[
        "A density integrates to 1, which fixes the constant. Which family do you recognise?",
        r"It is Pareto, and the power in the density is $a + 1$. Its mean is $\tau/(a-1)$.",
    ],
    mistakes=[
        *MISTAKES,
        Mistake(
            "You took $a = [[power]]$. The power in a Pareto density is $a + 1$.",
            premium=lambda g: g.p * g.scale / (g.power - 1),
            variation=lambda g: math.sqrt(2 * (g.power - 1) / ((g.power - 2) * g.p) - 1),
        ),
    ],
    picture=lambda g: density_picture(g, lambda x: stats.lomax.pdf(x, g.power - 1, scale=g.scale), 4),
    printed={"premium": "0.025", "variation": "8.9"},
)


def lognormal_loss(g: Values) -> Results:
    moments = math.exp(g.mu + g.sigma**2 / 2), math.exp(2 * g.mu + 2 * g.sigma**2)
    return dict(median=math.exp(g.mu), **policy(g.p, moments))


def lognormal_picture(g: Values) -> Picture:
    picture = density_picture(g, lambda x: stats.lognorm.pdf(x, g.sigma, scale=g.median), 150)
    return picture.vline(g.median, "Median", "green")


or6 = Problem(
    id="or6",
    title="A lognormal loss",
    statement=f"""
        The logarithm of a loss is normally distributed, with mean [[mu]] and standard deviation [[sigma]]. A claim
        occurs with probability [[p]]. {QUESTION}""",
    note="Orlik's example 2.6.",
    givens={
        "p": claim_probability(0.1),
        "mu": Given(3.105, "Mean of ln X, μ", 2, 4, 0.05),
        "sigma": Given(1.138, "Deviation of ln X, σ", 0.3, 1.8, 0.05),
    },
    requires=[POSSIBLE_CLAIM, (lambda g: g.sigma > 0, "The standard deviation must be positive.")],
    solve=lognormal_loss,
    answers=ANSWERS,
    steps=[
        r"Let $X$ be the loss, given that there is a claim. Its logarithm has mean $\mu$ and standard deviation "
        r"$\sigma$, and the mean of $X$ itself depends on both: "
        r"$EX = e^{\mu + \sigma^2/2} = [[?mean = exp(mu + sigma^2/2)]]$.",
        PREMIUM_STEP,
        r"The mean square of the loss is $EX^2 = e^{2\mu + 2\sigma^2}$. For the coefficient of variation we need "
        r"only its ratio to the squared mean, in which $\mu$ cancels: "
        r"$r = \dfrac{EX^2}{(EX)^2} = e^{\sigma^2} = [[?ratio = exp(sigma^2)]]$.",
        FROM_RATIO_TO_VARIATION,
    ],
    hints=[
        r"$\mu$ and $\sigma$ describe $\ln X$, not $X$. The mean of $X$ depends on both.",
        r"$EX^k = \exp(k\mu + k^2\sigma^2/2)$. Use it with $k = 1$ and $k = 2$.",
    ],
    mistakes=[
        *MISTAKES,
        Mistake(r"$e^{\mu}$ is the median loss. The mean is larger.", premium=lambda g: g.p * g.median),
        Mistake(
            r"[[sigma]] is $\sigma$, and the formulas need $\sigma^2$.",
            premium=lambda g: None if g.sigma == 1 else g.p * math.exp(g.mu + g.sigma / 2),
            variation=lambda g: None if g.sigma == 1 else math.sqrt(math.exp(g.sigma) / g.p - 1),
        ),
    ],
    picture=lognormal_picture,
    printed={"premium": "4.26", "variation": "5.96"},
    misprints=[Misprint("The variance of the loss", "4813", "[[variance:.1f]]")],
)


def capped_loss(g: Values) -> Results:
    return dict(atom=math.exp(-g.rate * g.value), **policy(g.p, capped_exponential(g.rate, g.value)))


def capped_picture(g: Values) -> Picture:
    x = np.linspace(0, max(1000, 1.1 * g.value), 200)
    kept, lost = np.linspace(0, g.value, 100), np.linspace(g.value, x[-1], 100)
    picture = Picture("Amount x", "Probability that the loss exceeds x", ylim=(0, 1))
    picture.area(kept, np.exp(-g.rate * kept), "Mean loss", "blue")
    picture.area(lost, np.exp(-g.rate * lost), "What the cap removes", "orange")
    picture.line(x, np.exp(-g.rate * x), colour="black").points(g.value, g.atom, "Chance of a total loss", "red")
    return picture.report("Chance that a loss is total", g.atom, "%")


or7 = Problem(
    id="or7",
    title="An exponential loss with a ceiling",
    statement=rf"""
        A claim occurs with probability [[p]]. The damage would be exponential with rate $\lambda = [[rate]]$, but the
        property is worth only [[value]], and anything greater counts as a loss of [[value]]. {QUESTION}""",
    note="Orlik's example 2.7, which calls this distribution truncated.",
    givens={
        "p": claim_probability(0.05),
        "rate": Given(0.007, "Rate λ", 0.002, 0.02, 0.0005, draw=(0.002, 0.01)),
        "value": Given(300, "Insured value C", 50, 900, 25, draw=(150, 500)),
    },
    requires=[POSSIBLE_CLAIM, POSITIVE_RATE, POSITIVE_VALUE],
    solve=capped_loss,
    answers={
        **ANSWERS,
        "variation": replace(VARIATION, follows=[*VARIATION.follows, f"sqrt({CAPPED_VARIANCE_FROM_PREMIUM})/premium"]),
    },
    steps=[*CAPPED_EXPONENTIAL_STEPS, VARIANCE_STEP, *FROM_LOSS_TO_POLICY],
    hints=[
        "The loss has a density below [[value]], and a lump of probability at [[value]] itself.",
        r"$EX = \int_0^C P(X > x)\,dx$ and $EX^2 = \int_0^C 2x\,P(X > x)\,dx$ take care of the lump for you.",
    ],
    mistakes=[
        *MISTAKES,
        Mistake(
            "That ignores the ceiling of [[value]].",
            premium=lambda g: g.p / g.rate,
            variation=lambda g: math.sqrt(2 / g.p - 1),
        ),
        Mistake(
            "You left out the total losses, each of which costs [[value]].",
            premium=lambda g: g.p * (g.mean - g.value * g.atom),
        ),
        Mistake(
            "You discarded the large losses and rescaled the density. They still happen, and cost [[value]] each.",
            premium=lambda g: g.p * (g.mean - g.value * g.atom) / (1 - g.atom),
        ),
    ],
    readings=[
        BookReading(
            "you round the standard deviation and the premium to three digits before dividing, as the book does.",
            variation=lambda g: round(math.sqrt(g.policy_variance), 1) / round(g.premium, 2),
        )
    ],
    picture=capped_picture,
    printed={"premium": "6.27", "variation": "5.58"},
    misprints=[
        Misprint("The coefficient of variation", "5.58, from rounded figures", "[[variation:.3f]]", "variation")
    ],
)

PROBLEMS = [or1, or2, or3, or4, or5, or6, or7]
