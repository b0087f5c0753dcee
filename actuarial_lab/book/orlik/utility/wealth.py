"""Examples 32, 33, 35 and 36: how the greatest premium depends on the owner's wealth."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import hyp1f1

from ...kit import Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values
from ..premiums.common import POSITIVE_RATE, capped_exponential, unless_right

POWER = Given(0.5, "Power γ", 0.1, 0.9, 0.05, draw=False)
CONCAVE_POWER = (lambda g: 0 < g.power < 1, "The power must lie between 0 and 1.")
PREMIUM = Answer("Greatest premium")
ONLY_THE_MEAN = Mistake(
    "That is the expected loss: you took the utility of the mean, not the mean of the utility.",
    premium=lambda g: g.mean,
)
WHAT_IS_LEFT = Mistake(
    "That is the wealth left after paying. The premium is the rest.",
    premium=unless_right("premium", lambda g: g.wealth - g.premium),
)


def power_picture(g: Values) -> Picture:
    w, level = g.wealth * np.linspace(0, 1, 150) ** 3, g.expected_utility
    sure, average = g.wealth - g.premium, g.wealth - g.mean
    picture = Picture("Wealth after the loss or the premium", "Utility", ylim=(0, None)).line(
        w, w**g.power, colour="blue"
    )
    picture.hline(level, "Mean utility, uninsured").span(sure, average, "Paid above the mean loss", "orange")
    picture.points(sure, level, "Insured", "blue").points(average, level, "Uninsured, on average", "red")
    return picture.report("Premium above the mean loss", g.premium / g.mean - 1, "%")


def uniform_loss(g: Values) -> Results:
    order = g.power + 1
    expected_utility = (g.wealth**order - (g.wealth - g.top) ** order) / (order * g.top)
    return dict(mean=g.top / 2, expected_utility=expected_utility, premium=g.wealth - expected_utility ** (1 / g.power))


or32 = Problem(
    id="or32",
    title="Power utility and a uniform loss",
    statement=r"""
        An owner has wealth [[wealth]] and utility $u(w) = w^{[[power]]}$. Her loss will be uniform between 0 and
        [[top]]. What is the most that she will pay for full cover?""",
    note="Orlik's example 2.12.",
    givens={
        "wealth": Given(100, "Wealth w", 100, 400, 10, draw=(100, 250)),
        "top": Given(100, "Greatest loss", 20, 200, 10, draw=(60, 200)),
        "power": POWER,
    },
    requires=[
        CONCAVE_POWER,
        (lambda g: 0 < g.top <= g.wealth, "The greatest loss must be positive and within her wealth."),
    ],
    solve=uniform_loss,
    answers={"premium": PREMIUM},
    steps=[
        r"Uninsured, her wealth is uniform between [[wealth - top]] and [[wealth]]. The mean of $w^{[[power]]}$ over "
        "that range is [[expected_utility]].",
        r"The sure wealth with that utility is $[[expected_utility]]^{[[1 / power]]} = [[wealth - premium]]$. She will "
        "give up the rest of her [[wealth]].",
    ],
    hints=[
        r"Find her expected utility without cover: average $([[wealth]] - x)^{[[power]]}$ over the losses.",
        "Which sure wealth has that same utility? The premium is what takes her from [[wealth]] down to it.",
    ],
    mistakes=[
        ONLY_THE_MEAN,
        WHAT_IS_LEFT,
        Mistake(
            "You subtracted a utility from money. Turn the expected utility back into wealth first.",
            premium=lambda g: g.wealth - g.expected_utility,
        ),
    ],
    picture=power_picture,
    printed={"premium": "55.56"},
)


def capped_loss(g: Values) -> Results:
    mean, second = capped_exponential(g.rate, g.wealth)
    variance, aversion = second - mean**2, (1 - g.power) / (g.wealth - mean)
    # The integral of λ·exp(−λx)·(w − x)^γ over (0, w) is Kummer's function.
    order, reach = g.power + 1, g.rate * g.wealth
    expected_utility = g.wealth**g.power * reach / order * hyp1f1(1, order + 1, -reach)
    return dict(
        mean=mean,
        variance=variance,
        aversion=aversion,
        approximation=mean + aversion * variance / 2,
        expected_utility=expected_utility,
        premium=g.wealth - expected_utility ** (1 / g.power),
    )


or33 = Problem(
    id="or33",
    title="Power utility and a loss that can ruin",
    statement=r"""
        An owner has wealth [[wealth]] and utility $u(w) = w^{[[power]]}$. The damage is exponential with rate
        $\lambda = [[rate]]$, but she cannot lose more than she has. Find her expected loss. Estimate the most that she
        will pay for full cover from the mean and variance of the loss, with the risk aversion taken at her
        expected wealth. Then find it by numerical integration.""",
    note="The sequel to Orlik's example 2.12. The ceiling is needed, since this utility takes no negative wealth. The "
    "book stops at the estimate.",
    givens={
        "wealth": Given(100, "Wealth w", 50, 400, 10, draw=(60, 200)),
        "rate": Given(0.02, "Rate of the loss λ", 0.01, 0.05, 0.002, draw=(0.01, 0.03)),
        "power": POWER,
    },
    requires=[CONCAVE_POWER, POSITIVE_RATE, (lambda g: g.wealth > 0, "The wealth must be positive.")],
    solve=capped_loss,
    answers={"mean": Answer("Expected loss"), "approximation": Answer("Estimate"), "premium": PREMIUM},
    steps=[
        r"Capped at $w$, the loss has mean $\mu = (1 - e^{-\lambda w})/\lambda = [[mean]]$ and variance [[variance]].",
        r"The risk aversion at $w - \mu$ is $[[1 - power]]/[[wealth - mean]] = [[aversion]]$. The estimate adds "
        r"half of that times the variance to $\mu$.",
        r"A total loss leaves utility 0, so $Eu = \int_0^w (w - x)^{[[power]]}\lambda e^{-\lambda x}\,dx = "
        "[[expected_utility]]$. That is the utility of a sure [[wealth - premium]].",
    ],
    hints=[
        "The loss is the lesser of the damage and [[wealth]], so it has a lump of probability at [[wealth]].",
        r"For $u = w^\gamma$ the risk aversion is $(1 - \gamma)/w$. Take it at the wealth less the expected loss.",
    ],
    mistakes=[
        Mistake("That ignores the ceiling of [[wealth]].", mean=lambda g: 1 / g.rate),
        Mistake(
            "Take the risk aversion at the wealth less the expected loss, not at [[wealth]].",
            approximation=lambda g: g.mean + (1 - g.power) / g.wealth * g.variance / 2,
        ),
        Mistake(
            r"The factor in $-u''/u'$ is upside down. Differentiate once more, with care.",
            approximation=lambda g: g.mean + g.variance / (2 * (1 - g.power) * (g.wealth - g.mean)),
        ),
        ONLY_THE_MEAN,
        WHAT_IS_LEFT,
    ],
    picture=power_picture,
    printed={"mean": "125.4", "approximation": "71.4"},
    misprints=[
        Misprint(
            "The mean and variance of the loss",
            "125.4 and 9606, which belong to its example 2.7, and then 50 and 1225",
            "[[mean:.3f]] and [[variance:.2f]]",
            "mean",
        ),
        Misprint(r"The risk aversion of $\sqrt w$", "$2/w$", "$1/(2w)$"),
        Misprint(
            "The estimate", "71.4", "[[approximation:.2f]], and the exact premium is [[premium:.3f]]", "approximation"
        ),
    ],
)

TWO_OWNERS = {
    "poorer": Given(10, "First wealth", 10, 19, 1),
    "richer": Given(20, "Second wealth", 20, 45, 1, draw=(20, 35)),
    "loss": Given(10, "Loss", 2, 15, 1, draw=(8, 15)),
    "p": Given(0.5, "Probability of the loss", 0.05, 0.95, 0.05, draw=(0.1, 0.6)),
}
POSSIBLE_LOSS = (lambda g: 0 < g.p < 1 and g.loss > 0, "The loss must be positive, with a probability between 0 and 1.")
TWO_OWNERS_QUESTION = (
    "He may lose [[loss]], with probability [[p]]. What is the most that he will pay for full cover if his wealth is "
    "[[poorer]], and if it is [[richer]]?"
)


def for_both(message: str, wrong: Callable[[Values, float], float], within: float = 1e-9) -> Mistake:
    """A wrong method, as a function of the givens and of either wealth."""
    return Mistake(
        message,
        premium_poorer=unless_right("premium_poorer", lambda g: wrong(g, g.poorer), within),
        premium_richer=unless_right("premium_richer", lambda g: wrong(g, g.richer), within),
    )


EXPECTED_LOSS = for_both("That is the expected loss. A risk-averse owner will pay more.", lambda g, w: g.p * g.loss)
ESTIMATED = "That is the estimate from the mean and variance. It is close, but solve the equation itself."


def wealth_picture(g: Values, wealths: np.ndarray, premiums: np.ndarray | float) -> Picture:
    picture = Picture("Wealth", "Greatest premium").line(wealths, premiums, "He will pay", "blue")
    picture.points([g.poorer, g.richer], [g.premium_poorer, g.premium_richer], colour="blue")
    return picture.hline(g.p * g.loss, "Expected loss")


def headroom(g: Values, wealth: float) -> float:
    """How far the expected wealth is below the top of the parabola."""
    return 1 / (2 * g.curvature) - wealth + g.p * g.loss


def loss_variance(g: Values) -> float:
    return g.p * (1 - g.p) * g.loss**2


def quadratic_premium(g: Values, wealth: float) -> float:
    """This utility is minus the squared distance from its peak, so only the mean and the variance matter."""
    gap = headroom(g, wealth)
    return g.p * g.loss + loss_variance(g) / (math.sqrt(gap**2 + loss_variance(g)) + gap)


def quadratic_utility(g: Values) -> Results:
    results = {}
    for name, wealth in (("poorer", g.poorer), ("richer", g.richer)):
        results[f"premium_{name}"] = premium = quadratic_premium(g, wealth)
        results[f"utility_{name}"] = (wealth - premium) * (1 - g.curvature * (wealth - premium))
    return results


def quadratic_picture(g: Values) -> Picture:
    wealths = np.linspace(min(g.loss, g.poorer, g.richer), 1 / (2 * g.curvature), 100)
    return wealth_picture(g, wealths, np.array([quadratic_premium(g, wealth) for wealth in wealths]))


or35 = Problem(
    id="or35",
    title="Quadratic utility, richer and poorer",
    statement="An owner's utility is $u(w) = w - [[curvature]]\\,w^2$ for $w < [[1 / (2 * curvature)]]$. "
    + TWO_OWNERS_QUESTION,
    note="Orlik's example 2.14, where $p$ stands for the probability of no loss. Give five digits: the book's "
    "three cannot tell the premium from its estimate.",
    givens={**TWO_OWNERS, "curvature": Given(0.01, "Curvature c", choices=(0.004, 0.005, 0.008, 0.01, 0.0125, 0.02))},
    requires=[
        POSSIBLE_LOSS,
        (
            lambda g: 0 < 2 * g.curvature * max(g.poorer, g.richer) < 1,
            "Past the top of the parabola more wealth is worse. Lower the wealth or the curvature.",
        ),
        (lambda g: g.loss <= min(g.poorer, g.richer), "He cannot lose more than he has."),
    ],
    solve=quadratic_utility,
    answers={
        "premium_poorer": Answer("Premium at the first wealth", digits=5),
        "premium_richer": Answer("Premium at the second wealth", digits=5),
    },
    steps=[
        r"Uninsured, his expected utility is $[[1 - p]]\,u(w) + [[p]]\,u(w - [[loss]])$: that is [[utility_poorer]] at "
        "$w = [[poorer]]$ and [[utility_richer]] at $w = [[richer]]$.",
        r"Set $y - [[curvature]]\,y^2$ equal to each, and take the smaller root, where the utility still rises: "
        "$y = [[poorer - premium_poorer]]$ and $y = [[richer - premium_richer]]$.",
        r"The premium is $w - y$.",
    ],
    hints=[
        "For each wealth, average the utilities of the two outcomes.",
        r"Write $y = w - \pi$ and solve a quadratic equation for $y$. Which root lies where the utility is defined?",
    ],
    mistakes=[
        EXPECTED_LOSS,
        for_both("That is the wealth left after paying.", lambda g, w: w - quadratic_premium(g, w)),
        for_both(
            "That root lies beyond the top of the parabola. Take the other.",
            lambda g, w: 2 * w - quadratic_premium(g, w) - 1 / g.curvature,
        ),
        for_both(ESTIMATED, lambda g, w: g.p * g.loss + loss_variance(g) / (2 * headroom(g, w))),
    ],
    picture=quadratic_picture,
    printed={"premium_poorer": "5.28", "premium_richer": "5.37"},
    misprints=[
        Misprint("The equation for the premium", r"$p \cdot u(w - 0.01w^2)$", r"$p \cdot (w - 0.01w^2)$"),
        Misprint("The premium at a wealth of 20", "5.37", "[[premium_richer:.4f]]", "premium_richer"),
    ],
)


def constant_aversion(g: Values) -> Results:
    rise = g.p * math.expm1(g.alpha * g.loss)
    premium = math.log1p(rise) / g.alpha
    return dict(mgf=1 + rise, premium_poorer=premium, premium_richer=premium)


def level_picture(g: Values) -> Picture:
    picture = wealth_picture(g, np.array([0, max(50, g.poorer, g.richer)]), g.premium_poorer)
    return picture.hline(g.loss, "Worst loss", "red")


or36 = Problem(
    id="or36",
    title="Exponential utility, richer and poorer",
    statement=r"An owner's utility is $u(w) = -e^{-[[alpha]]\,w}$. " + TWO_OWNERS_QUESTION,
    note="The remark after Orlik's example 2.14.",
    givens={
        **TWO_OWNERS,
        "loss": replace(TWO_OWNERS["loss"], draw=(6, 10)),
        "alpha": Given(0.01, "Risk aversion α", 0.01, 0.3, 0.01, draw=(0.08, 0.3)),
    },
    requires=[POSSIBLE_LOSS, (lambda g: g.alpha > 0, "The risk aversion α must be positive.")],
    solve=constant_aversion,
    answers={
        "premium_poorer": Answer("Premium at the first wealth"),
        "premium_richer": Answer("Premium at the second wealth"),
    },
    steps=[
        r"Every term of $u(w - \pi) = Eu(w - X)$ has the factor $-e^{-\alpha w}$. Cancel it, and the wealth is gone.",
        r"What remains is $e^{\alpha\pi} = [[1 - p]] + [[p]]\,e^{[[alpha * loss]]} = [[mgf]]$, for either owner.",
    ],
    hints=[
        "Write the equation of indifference with the wealth as a letter. What cancels?",
        r"$\pi = \ln(Ee^{\alpha X})/\alpha$, where $X$ is [[loss]] or 0.",
    ],
    mistakes=[
        EXPECTED_LOSS,
        for_both(
            r"Check the sign in the exponent: a loss lowers wealth, so you need $Ee^{+\alpha X}$.",
            lambda g, w: -math.log1p(g.p * math.expm1(-g.alpha * g.loss)) / g.alpha,
        ),
        # At the book's numbers the estimate is right to five digits.
        for_both(ESTIMATED, lambda g, w: g.p * g.loss + g.alpha * loss_variance(g) / 2, within=1e-4),
    ],
    picture=level_picture,
    printed={"premium_poorer": "5.12", "premium_richer": "5.12"},
    misprints=[Misprint("The reference for the data", "example 2.11", "example 2.14")],
)

PROBLEMS = [or32, or33, or35, or36]
