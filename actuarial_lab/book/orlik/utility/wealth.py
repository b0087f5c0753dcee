"""Examples 32, 33, 35 and 36: how the greatest premium depends on the owner's wealth."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import factorial, hyp1f1

from ...branches import unless_right
from ...kit import Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values
from ..premiums.common import POSITIVE_RATE, capped_exponential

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
PREMIUM_FROM_UTILITY = [
    r"That is a utility, so turn it back into money. Keep six digits, because a subtraction follows. The sure wealth "
    r"that is just as good is $(Eu)^{1/\gamma} = [[?sure = expected_utility^(1/power)]]$.",
    r"The greatest premium takes her from her wealth down to that sum: $\pi = [[?premium = wealth - sure]]$.",
]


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
        "Without cover she ends with her wealth $w$ less the loss. With the greatest loss $b$, the least that she can "
        "have is $w - b = [[?least = wealth - top]]$.",
        r"All sums $y$ from there up to $w$ are equally likely. Her expected utility is the average of $y^\gamma$ over "
        r"them, with $\gamma = [[power]]$: $Eu = \dfrac1b\displaystyle\int_{w - b}^w y^\gamma\,dy = "
        r"\dfrac{w^{\gamma + 1} - (w - b)^{\gamma + 1}}{(\gamma + 1)\,b} = "
        r"[[?expected_utility = (wealth^(power + 1) - least^(power + 1))/((power + 1)*top)]]$.",
        *PREMIUM_FROM_UTILITY,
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
        approximation=mean + aversion * variance / 2,
        expected_utility=expected_utility,
        premium=g.wealth - expected_utility ** (1 / g.power),
    )


_TERMS_IN_A_LINE = 4
# λw at the ends of the sliders. The series needs more terms than that.
_GREATEST_REACH_BY_HAND = 20


def _series_lines(g: Values) -> int:
    """How many lines of the series give the premium to five digits. None do if it is too long to add by hand."""
    reach = g.rate * g.wealth
    if round(reach, 9) > _GREATEST_REACH_BY_HAND:
        return 0
    k = np.arange(5 * _GREATEST_REACH_BY_HAND)
    sums = np.cumsum(reach ** k.astype(float) / (factorial(k) * (k + g.power + 1)))
    # A relative error in the sum is this many times greater in the premium.
    magnified = max(1, (g.wealth - g.premium) / (g.power * g.premium))
    return int(np.argmax((1 - sums / sums[-1]) * magnified <= 2e-6)) // _TERMS_IN_A_LINE + 1


def _series_step(g: Values) -> str:
    integral = (
        r"Now the exact premium. Losing everything has utility 0, so "
        r"$Eu = \int_0^w (w - x)^\gamma\,\lambda e^{-\lambda x}\,dx$."
    )
    lines = []
    for line in range(_series_lines(g)):
        powers = range(line * _TERMS_IN_A_LINE, (line + 1) * _TERMS_IN_A_LINE)
        terms = " + ".join(f"reach^{k}/({k}!*({k + 1} + power))" for k in powers)
        so_far = f"series{line - 1} + " if line else ""
        lines.append(f"- The sum up to $k = {powers[-1]}$ is [[?series{line} = {so_far}{terms}]]")
    method = (
        r" A calculator that integrates gives this at once. Without one, put $y = w - x$, expand $e^{\lambda y}$ in "
        r"powers of $y$, and integrate each term. That gives $Eu = w^\gamma a\,e^{-a}S$, with "
        r"$S = \sum_{k \ge 0} \dfrac{a^k}{k!\,(k + 1 + \gamma)}$. Add terms until they are too small to matter."
    )
    return "\n".join([integral + method, "", *lines]) if lines else integral


def _capped_utility_step(g: Values) -> str:
    if not (lines := _series_lines(g)):
        return "Numerical integration, on a calculator or a computer, gives $Eu = [[?expected_utility]]$."
    return (
        r"So her expected utility is $Eu = w^\gamma a\,e^{-a}S = "
        f"[[?expected_utility = wealth^power*reach*all_lost*series{lines - 1}]]$."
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
    answers={
        "mean": Answer("Expected loss"),
        "approximation": Answer(
            "Estimate",
            # The variance may come from the mean wholly, in part, or not at all.
            follows=[
                f"mean + (1 - power)/(wealth - mean)*({variance})/2"
                for variance in ("2*(mean - wealth*all_lost)/rate - mean^2", "second - mean^2", "variance")
            ],
        ),
        "premium": PREMIUM,
    },
    steps=[
        r"Her loss $X$ is the lesser of the damage and her wealth $w$. That wealth, divided by the mean damage "
        r"$1/\lambda$, is "
        r"$a = \lambda w = [[?reach = rate*wealth]]$.",
        "She loses everything with probability $e^{-a} = [[?all_lost = exp(-reach)]]$.",
        r"Her expected loss is the area under the tail $P(X > x) = e^{-\lambda x}$, up to $w$: "
        r"$\mu = \int_0^w e^{-\lambda x}\,dx = \dfrac{1 - e^{-a}}\lambda = "
        r"[[?mean = (1 - all_lost)/rate]]$.",
        r"Integration by parts gives the second moment: $EX^2 = \int_0^w 2xe^{-\lambda x}\,dx = "
        r"\dfrac{2(\mu - we^{-a})}\lambda = [[?second = 2*(mean - wealth*all_lost)/rate]]$.",
        r"So the variance is $\sigma^2 = EX^2 - \mu^2 = [[?variance = second - mean^2]]$.",
        r"For the utility $w^\gamma$ with $\gamma = [[power]]$, the risk aversion $-u''/u'$ at her expected wealth is "
        r"$r = \dfrac{1 - \gamma}{w - \mu} = [[?aversion = (1 - power)/(wealth - mean)]]$.",
        r"The estimate of the greatest premium is $\mu + \dfrac{r\sigma^2}2 = "
        r"[[?approximation = mean + aversion*variance/2]]$.",
        _series_step,
        _capped_utility_step,
        *PREMIUM_FROM_UTILITY,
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
ESTIMATED = (
    "That matches the estimate from the mean and variance. It is close, but solve the equation itself, and keep all "
    "the digits on the way."
)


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


def quadratic_estimate(g: Values, wealth: float) -> float:
    """From the mean and variance. Where that is just the premium rounded to four digits, it shows no mistake."""
    estimate, premium = g.p * g.loss + loss_variance(g) / (2 * headroom(g, wealth)), quadratic_premium(g, wealth)
    if math.isclose(estimate, premium, rel_tol=1e-4):  # it would pass, and must keep variants off these numbers
        return estimate
    return premium if math.isclose(estimate, float(f"{premium:.4g}"), rel_tol=1e-6) else estimate


def quadratic_utility(g: Values) -> Results:
    return dict(premium_poorer=quadratic_premium(g, g.poorer), premium_richer=quadratic_premium(g, g.richer))


def quadratic_picture(g: Values) -> Picture:
    wealths = np.linspace(min(g.loss, g.poorer, g.richer), 1 / (2 * g.curvature), 100)
    return wealth_picture(g, wealths, np.array([quadratic_premium(g, wealth) for wealth in wealths]))


or35 = Problem(
    id="or35",
    title="Quadratic utility, richer and poorer",
    statement="An owner's utility is $u(w) = w - [[curvature]]\\,w^2$ for $w < [[1 / (2 * curvature)]]$. "
    + TWO_OWNERS_QUESTION,
    note="Orlik's example 2.14, where $p$ stands for the probability of no loss. The book's three digits "
    "cannot tell the premium from its estimate.",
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
        r"The loss $L$ has probability $p$, so the expected loss is $\mu = pL = [[?expected = p*loss]]$.",
        r"Write $u(w) = w - cw^2$. Giving up a sum $x$ lowers the utility by $u(w) - u(w - x) = bx + cx^2$, where "
        r"$b = 1 - 2cw$ is its slope. At the wealth $w = [[poorer]]$, $b = [[?slope1 = 1 - 2*curvature*poorer]]$.",
        r"Without cover, the utility falls on average by $p\,(bL + cL^2) = \mu\,(b + cL)$. The greatest premium $\pi$ "
        r"costs just as much: $b\pi + c\pi^2 = \mu\,(b + cL)$. Take the positive root. Round nothing on the way, "
        r"because the subtraction loses digits: $\pi = \dfrac{\sqrt{b^2 + 4c\mu\,(b + cL)} - b}{2c} = "
        r"[[?premium_poorer = (sqrt(slope1^2 + 4*curvature*expected*(slope1 + curvature*loss)) - slope1)"
        r"/(2*curvature)]]$.",
        "At the wealth $w = [[richer]]$ only the slope changes: $b = 1 - 2cw = [[?slope2 = 1 - 2*curvature*richer]]$.",
        r"The same formula gives $\pi = [[?premium_richer = "
        r"(sqrt(slope2^2 + 4*curvature*expected*(slope2 + curvature*loss)) - slope2)/(2*curvature)]]$.",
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
        for_both(ESTIMATED, quadratic_estimate),
    ],
    picture=quadratic_picture,
    printed={"premium_poorer": "5.28", "premium_richer": "5.37"},
    misprints=[
        Misprint("The equation for the premium", r"$p \cdot u(w - 0.01w^2)$", r"$p \cdot (w - 0.01w^2)$"),
        Misprint("The premium at a wealth of 20", "5.37", "[[premium_richer:.4f]]", "premium_richer"),
    ],
)


def constant_aversion(g: Values) -> Results:
    premium = math.log1p(g.p * math.expm1(g.alpha * g.loss)) / g.alpha
    return dict(premium_poorer=premium, premium_richer=premium)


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
        "premium_richer": Answer("Premium at the second wealth", follows="premium_poorer"),
    },
    steps=[
        r"The greatest premium $\pi$ for a loss $X$ solves $u(w - \pi) = Eu(w - X)$. With $u(w) = -e^{-\alpha w}$, "
        r"divide both sides by $-e^{-\alpha w}$ to get $e^{\alpha\pi} = Ee^{\alpha X}$. If the loss $L$ happens, "
        r"$e^{\alpha X}$ is $e^{\alpha L} = [[?if_lost = exp(alpha*loss)]]$.",
        r"That has probability $p$, and otherwise it is $e^0 = 1$. Average the two, and keep six digits, because the "
        r"logarithm may lose some: $e^{\alpha\pi} = (1 - p) + p\,e^{\alpha L} = "
        r"[[?mgf = 1 - p + p*if_lost]]$.",
        r"Take the logarithm, and divide by $\alpha$. At the wealth [[poorer]] he will pay "
        r"$\pi = [[?premium_poorer = ln(mgf)/alpha]]$.",
        r"The wealth cancelled before any number was put in. So at the wealth [[richer]] he will pay "
        r"$\pi = [[?premium_richer = premium_poorer]]$.",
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
