"""Examples 31, 34 and 37: exponential utility, under which wealth plays no part."""

import math

import numpy as np

from ....plots.tails import normal_density
from ...kit import ANY_SIGN, Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values

AVERSE = (lambda g: g.alpha > 0, "The risk aversion α must be positive.")
FINITE_PREMIUM = (
    lambda g: g.alpha < g.rate,
    "With α at or above λ the expected utility is −∞: this owner would pay any price at all.",
)
GIVENS = {
    "alpha": Given(0.005, "Risk aversion α", 0.0005, 0.01, 0.0005, draw=(0.002, 0.008)),
    "rate": Given(0.01, "Rate of the loss λ", 0.006, 0.025, 0.001, draw=(0.009, 0.025)),
}
NO_LOGARITHM = Mistake(
    r"That is $Ee^{\alpha X}$ divided by $\alpha$. Take the logarithm first.", premium=lambda g: g.mgf / g.alpha
)
ONLY_THE_MEAN = Mistake("That is the expected loss. A risk-averse owner will pay more.", premium=lambda g: g.mean)


def exponential_premium(alpha: float, rate: float, p: float) -> Results:
    """For a loss that occurs with probability `p`, and is then exponential."""
    mean, variance, rise = p / rate, p * (2 - p) / rate**2, p * alpha / (rate - alpha)
    return dict(
        chance=p,
        mean=mean,
        variance=variance,
        mgf=1 + rise,
        premium=math.log1p(rise) / alpha,
        approximation=mean + alpha * variance / 2,
    )


def aversion_picture(g: Values) -> Picture:
    alphas = np.linspace(0.001, max(0.97, g.alpha / g.rate), 120) * g.rate
    exact = [exponential_premium(alpha, g.rate, g.chance)["premium"] for alpha in alphas]
    picture = Picture("Risk aversion α", "Greatest premium", xlim=(0, None), ylim=(0, None)).line(
        alphas, exact, "Exact", "blue"
    )
    picture.line(alphas, g.mean + alphas * g.variance / 2, "Mean and variance only", "orange", dashed=True)
    picture.hline(g.mean, "Expected loss").vline(g.rate, "α = λ", "red")
    return picture.points(g.alpha, g.approximation, colour="orange").points(g.alpha, g.premium, colour="blue")


PREMIUM_FROM_MGF = r"Take the logarithm, and divide by $\alpha$: $\pi = [[?premium = ln(mgf)/alpha]]$."


def certain_loss(g: Values) -> Results:
    return exponential_premium(g.alpha, g.rate, 1)


or31 = Problem(
    id="or31",
    title="Exponential utility, exactly and roughly",
    statement=r"""
        An owner's utility is $-e^{-\alpha w}$ with $\alpha = [[alpha]]$. He faces an exponential loss with rate
        $\lambda = [[rate]]$. Estimate the most that he will pay for full cover from the mean and variance of the loss,
        and then find it exactly.""",
    note="Orlik's example 2.11.",
    givens=GIVENS,
    requires=[AVERSE, FINITE_PREMIUM],
    solve=certain_loss,
    answers={"approximation": Answer("Estimate"), "premium": Answer("Exact premium")},
    steps=[
        r"The estimate needs two moments of the loss $X$. An exponential loss has mean "
        r"$EX = \dfrac1\lambda = [[?mean = 1/rate]]$.",
        r"Its variance is the square of its mean: $\operatorname{Var}X = [[?variance = mean^2]]$.",
        r"For this utility the risk aversion $-u''/u'$ is $\alpha$ at every wealth. So the greatest premium $\pi$ is "
        r"about $EX + \dfrac{\alpha\operatorname{Var}X}2 = [[?approximation = mean + alpha*variance/2]]$.",
        r"The exact $\pi$ leaves him indifferent: $u(w - \pi) = Eu(w - X)$. The wealth $w$ cancels, and what remains "
        r"is $e^{\alpha\pi} = Ee^{\alpha X} = \displaystyle\int_0^\infty e^{\alpha x}\lambda e^{-\lambda x}\,dx = "
        r"\dfrac\lambda{\lambda - \alpha} = [[?mgf = rate/(rate - alpha)]]$.",
        PREMIUM_FROM_MGF,
    ],
    hints=[
        r"Write $u(w - \pi) = Eu(w - X)$ and cancel $e^{-\alpha w}$. For the estimate, find $r = -u''/u'$.",
        r"$\pi \approx EX + \tfrac12 r\operatorname{Var}X$, and $Ee^{\alpha X} = \lambda/(\lambda - \alpha)$.",
    ],
    mistakes=[
        Mistake("Taylor's formula puts ½ before the variance.", approximation=lambda g: g.mean + g.alpha * g.variance),
        Mistake("That is only the loading. Add the expected loss.", approximation=lambda g: g.approximation - g.mean),
        Mistake(
            r"Check the sign in the exponent: a loss lowers wealth, so you need $Ee^{+\alpha X}$.",
            premium=lambda g: math.log1p(g.alpha / g.rate) / g.alpha,
        ),
        NO_LOGARITHM,
        ONLY_THE_MEAN,
    ],
    picture=aversion_picture,
    printed={"approximation": "125", "premium": "138.6"},
)


def two_prospects(g: Values) -> Results:
    sure_x, sure_y = g.mean_x - g.alpha * g.variance_x / 2, g.mean_y - g.alpha * g.variance_y / 2
    return dict(
        sure_x=sure_x,
        sure_y=sure_y,
        utility_x=-math.exp(-g.alpha * sure_x),
        utility_y=-math.exp(-g.alpha * sure_y),
        choice="either" if math.isclose(sure_x, sure_y, abs_tol=1e-9) else "X" if sure_x > sure_y else "Y",
        break_even=g.variance_y + 2 * (sure_y - sure_x) / g.alpha,
    )


def prospects_picture(g: Values) -> Picture:
    gains, alphas = np.linspace(-2, 14, 200), np.array([0, max(6, g.alpha)])
    laws, worth = Picture("Gain", "Probability density"), Picture("Risk aversion α", "Equivalent sure gain")
    for name, mean, variance, sure, colour in (
        ("X", g.mean_x, g.variance_x, g.sure_x, "blue"),
        ("Y", g.mean_y, g.variance_y, g.sure_y, "orange"),
    ):
        laws.line(gains, normal_density(gains, mean, math.sqrt(variance)), name, colour)
        worth.line(alphas, mean - alphas * variance / 2, name, colour).points(g.alpha, sure, colour=colour)
    return laws.beside(worth)


or34 = Problem(
    id="or34",
    title="The higher mean or the smaller spread?",
    statement=r"""
        A person with utility $u(w) = -e^{-[[alpha]]\,w}$ and no other wealth must choose between two normally
        distributed gains. $X$ has mean [[mean_x]] and variance [[variance_x]]; $Y$ has mean [[mean_y]] and variance
        [[variance_y]]. Find both expected utilities, and the choice. At what variance of $Y$ would the two be
        equally good?""",
    note="Orlik's example 2.13.",
    givens={
        "alpha": Given(5, "Risk aversion α", 0.5, 6, 0.5, draw=(0.5, 2)),
        "mean_x": Given(5, "Mean of X", 2, 6, 0.5, draw=(4, 5.5)),
        "variance_x": Given(2, "Variance of X", 0.5, 4, 0.5, draw=(1.5, 3)),
        "mean_y": Given(6, "Mean of Y", 6, 9, 0.5, draw=(6, 7)),
        "variance_y": Given(2.5, "Variance of Y", 1, 8, 0.1, draw=(3.5, 8)),
    },
    requires=[AVERSE, (lambda g: min(g.variance_x, g.variance_y) > 0, "The variances must be positive.")],
    solve=two_prospects,
    answers={
        "utility_x": Answer("Eu(X)", within=ANY_SIGN),
        "utility_y": Answer("Eu(Y)", within=ANY_SIGN),
        "choice": Answer("The better prospect", choices=("X", "Y", "either")),
        "break_even": Answer("Variance of Y at a tie", follows="2*(mean_y + ln(-utility_x)/alpha)/alpha"),
    },
    steps=[
        r"Write the utility as $-e^{-\alpha w}$. A normal gain with mean $\mu$ and variance $\sigma^2$ has expected "
        r"utility $-e^{-\alpha c}$, where $c = \mu - \alpha\sigma^2/2$ is the sure gain that is just as good. For $X$, "
        r"$c_X = [[?sure_x = mean_x - alpha*variance_x/2]]$.",
        r"So $Eu(X) = -e^{-\alpha c_X} = [[?utility_x = -exp(-alpha*sure_x)]]$.",
        r"For $Y$, the sure gain is $c_Y = \mu_Y - \alpha\sigma_Y^2/2 = [[?sure_y = mean_y - alpha*variance_y/2]]$.",
        r"So $Eu(Y) = -e^{-\alpha c_Y} = [[?utility_y = -exp(-alpha*sure_y)]]$.",
        "The greater expected utility wins. Both are negative, so that is the one nearer to zero. The choice is "
        "[[?choice]].",
        r"The two are equally good when their sure gains are equal: $\mu_Y - \alpha\sigma^2/2 = c_X$. Solve for the "
        r"variance: $\sigma^2 = \dfrac{2(\mu_Y - c_X)}\alpha = [[?break_even = 2*(mean_y - sure_x)/alpha]]$.",
    ],
    hints=[
        r"$Ee^{tX} = \exp(\mu t + \sigma^2 t^2/2)$ for a normal $X$. Which $t$ do you need?",
        r"Take $t = -[[alpha]]$. Both utilities are negative, so the better one is the nearer to zero.",
    ],
    mistakes=[
        Mistake(
            "That is the utility of the mean, not the mean of the utility.",
            utility_x=lambda g: -math.exp(-g.alpha * g.mean_x),
            utility_y=lambda g: -math.exp(-g.alpha * g.mean_y),
        ),
        Mistake(
            "The statement gives the variance. Do not square it again.",
            utility_x=lambda g: -math.exp(-g.alpha * g.mean_x + (g.alpha * g.variance_x) ** 2 / 2),
            utility_y=lambda g: -math.exp(-g.alpha * g.mean_y + (g.alpha * g.variance_y) ** 2 / 2),
        ),
        Mistake(
            "Compare the expected utilities, not the means. Of two negative numbers, the one nearer zero is greater.",
            choice=lambda g: "Y" if g.choice == "X" and g.mean_y > g.mean_x else None,
        ),
    ],
    picture=prospects_picture,
    printed={"utility_x": "-1", "break_even": "2.4"},
)


def possible_loss(g: Values) -> Results:
    return exponential_premium(g.alpha, g.rate, 1 - g.safe)


or37 = Problem(
    id="or37",
    title="A loss that may not happen",
    statement=r"""
        With probability [[safe]] a property comes to no harm. Otherwise the loss is exponential with rate
        $\lambda = [[rate]]$. The owner's utility is $u(w) = -e^{-[[alpha]]\,w}$. Find the expected loss, and the most
        that the owner will pay for full cover.""",
    note="Orlik's example 2.15.",
    givens={"safe": Given(0.75, "Probability of no loss", 0, 0.99, 0.01, draw=(0.6, 0.95)), **GIVENS},
    requires=[AVERSE, FINITE_PREMIUM, (lambda g: g.safe < 1, "The probability of no loss must be below 1.")],
    solve=possible_loss,
    answers={
        "mean": Answer("Expected loss"),
        "premium": Answer("Greatest premium", follows="ln(1 + mean*rate*alpha/(rate - alpha))/alpha"),
    },
    steps=[
        "The statement gives the probability of no harm. A loss has probability $p = [[?chance = 1 - safe]]$.",
        r"If it happens, its mean is $1/\lambda$. So the expected loss is "
        r"$EX = \dfrac p\lambda = [[?mean = chance/rate]]$.",
        r"For the utility $-e^{-\alpha w}$ the wealth cancels, and the greatest premium $\pi$ solves "
        r"$e^{\alpha\pi} = Ee^{\alpha X}$. If a loss happens, the mean of $e^{\alpha X}$ is "
        r"$M = \displaystyle\int_0^\infty e^{\alpha x}\lambda e^{-\lambda x}\,dx = "
        r"\dfrac\lambda{\lambda - \alpha} = [[?if_lost = rate/(rate - alpha)]]$.",
        r"With no loss, $e^{\alpha X} = e^0 = 1$. Average the two cases, and keep six digits, because the logarithm "
        r"may lose some: $e^{\alpha\pi} = (1 - p) + pM = [[?mgf = safe + chance*if_lost]]$.",
        PREMIUM_FROM_MGF,
    ],
    hints=[
        r"The premium solves $e^{\alpha\pi} = Ee^{\alpha X}$, where $X$ is zero with probability [[safe]].",
        r"No loss contributes $e^0 = 1$, not 0. Take the logarithm only after averaging.",
    ],
    mistakes=[
        Mistake("[[safe]] is the probability of no loss.", mean=lambda g: g.safe / g.rate),
        Mistake(
            "You multiplied the premium for a certain loss by its probability. Average first, then take the logarithm.",
            premium=lambda g: g.chance * exponential_premium(g.alpha, g.rate, 1)["premium"],
        ),
        NO_LOGARITHM,
        ONLY_THE_MEAN,
    ],
    picture=aversion_picture,
    printed={"mean": "25", "premium": "44.63"},
    misprints=[
        Misprint(
            "The utility", "$u(w) = -e^{-0.005x}$, and then $w(u)$ in the solution", "$u(w) = -e^{-0.005w}$ throughout"
        )
    ],
)

PROBLEMS = [or31, or34, or37]
