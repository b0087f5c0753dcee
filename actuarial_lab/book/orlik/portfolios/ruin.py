"""The Cramér–Lundberg model: survival with exponential claims, and Lundberg's coefficient."""

import math
from itertools import pairwise

import numpy as np
from scipy import optimize, special

from ....arguments import Floats
from ...kit import PROBABILITY, Answer, BookReading, Given, Misprint, Mistake, Picture, Problem, Results, Values

_MEAN = Given(10, "Mean claim μ", 4, 20, 1)
_POSITIVE = [(lambda g: g.mu > 0 and g.theta > 0, "The mean claim and the loading must be positive.")]
_PREMIUM_SYMBOLS: dict[str, str | tuple[float, float]] = {"lambda": (0.5, 3), "c": "(1 + theta)*lambda*mu"}
_EXPONENTIAL_COEFFICIENT = "theta/((1 + theta)*mu)"
# Newton's method doubles the right digits in each round, so after so small a change about six are right.
_LAST_CHANGE = 0.0005


def _loading(value: float) -> Given:
    return Given(value, "Loading θ", 0.02, 1, 0.02, "%", draw=(0.06, 0.5), most=4)


def exponential_survival(g: Values) -> Results:
    coefficient = g.theta / ((1 + g.theta) * g.mu)
    return dict(
        coefficient=coefficient,
        from_zero=g.theta / (1 + g.theta),
        formula=f"1 - exp(-{g.theta:.12g}*u/{(1 + g.theta) * g.mu:.12g})/{1 + g.theta:.12g}",
        survival=1 - math.exp(-coefficient * g.capital) / (1 + g.theta),
    )


def survival_picture(g: Values) -> Picture:
    u = np.linspace(0, max(300, g.capital), 120)
    picture = Picture("Initial capital u", "Probability of never being ruined", xlim=(0, u[-1]), ylim=(0, 1.03))
    picture.line(u, 1 - np.exp(-g.coefficient * u) / (1 + g.theta), "Exact", "blue")
    picture.line(u, -np.expm1(-g.coefficient * u), "Guaranteed by Lundberg's inequality", "grey", dashed=True)
    return picture.points([0, g.capital], [g.from_zero, g.survival], colour="red")


or55 = Problem(
    id="or55",
    title="Survival with exponential claims",
    statement=r"""
        Claims arrive as a Poisson process and are exponential with mean $\mu = [[mu]]$. Premiums flow in steadily, with
        the loading $\theta = [[theta]]$. Find the probability $\varphi(u)$ that an insurer with initial capital $u$ is
        never ruined. What is it with no capital, and with a capital of [[capital]]?""",
    note="Orlik's section 3.4, formula (3.4.8). The book derives the formula without numbers. The numbers are ours.",
    givens={
        "mu": _MEAN,
        "theta": _loading(0.2),
        "capital": Given(100, "Initial capital", 0, 300, 10, draw=(20, 100)),
    },
    requires=_POSITIVE,
    solve=exponential_survival,
    answers={
        "formula": Answer(
            "φ(u)",
            variables={"u": (0, 40)},
            symbols={**_PREMIUM_SYMBOLS, "R": _EXPONENTIAL_COEFFICIENT, "alpha": "R"},
        ),
        "from_zero": Answer("With no capital", within=PROBABILITY, follows="formula(0)"),
        "survival": Answer(
            "With the given capital",
            within=PROBABILITY,
            follows=["formula(capital)", "1 - (1 - from_zero)*exp(-coefficient*capital)"],
        ),
    },
    misprints=[
        Misprint(
            "After inverting the transform, twice", "$e^{-cu}$", r"$e^{-\alpha u}$, with $\alpha = 1/\mu - \lambda/c$"
        )
    ],
    steps=[
        r"Let $\lambda$ be the rate of claims and $c = (1 + \theta)\lambda\mu$ that of premiums. The survival equation "
        r"is $c\varphi'(u) = \lambda\varphi(u) - \lambda\int_0^u \varphi(u - x)\,dF(x)$, where $F$ is the distribution "
        r"function of a claim. Let $f(s)$ be the Laplace transform of $\varphi$. The integral becomes a product: "
        r"$$c\,(sf - \varphi(0)) = \lambda f - \frac{\lambda f}{1 + \mu s}.$$",
        r"Solve for $f$: $f(s) = \varphi(0)\,\dfrac{s + 1/\mu}{s\,(s + R)}$. Here $R = \dfrac1\mu - \dfrac\lambda c$, "
        r"and $\lambda$ cancels: $R = \dfrac\theta{(1 + \theta)\mu} = [[?coefficient = theta/((1 + theta)*mu)]]$.",
        r"The denominator is 0 at $s = 0$ and $s = -R$, so $\varphi(u)$ is a constant plus a multiple of $e^{-Ru}$. "
        r"The constant is $\varphi(0)/(\mu R)$. It must be 1, because $\varphi(u)$ tends to 1 as the capital grows. "
        r"So with no capital, $\varphi(0) = \mu R = \dfrac\theta{1 + \theta} = [[?from_zero = theta/(1 + theta)]]$.",
        r"We now have $\varphi(u) = 1 - ke^{-Ru}$ for some number $k$. Put $u = 0$ to find it: $k = 1 - \varphi(0) = "
        "[[?factor = 1 - from_zero]]$.",
        r"So for any capital $u$, $\varphi(u) = [[?formula = 1 - factor*exp(-coefficient*u)]]$.",
        r"Put in the given capital: $\varphi([[capital]]) = [[?survival = 1 - factor*exp(-coefficient*capital)]]$.",
    ],
    hints=[
        r"Take Laplace transforms in $c\varphi' = \lambda\varphi - \lambda\int_0^u \varphi(u - x)\,dF(x)$. "
        "The integral becomes a product.",
        r"You will get a constant plus one exponential. Fix the unknown $\varphi(0)$ by $\varphi(\infty) = 1$, and use "
        r"$c = (1+\theta)\lambda\mu$.",
    ],
    mistakes=[
        Mistake(
            r"That is Lundberg's bound, $1 - e^{-Ru}$. The exact formula has a factor in front of the exponential.",
            formula=lambda g: "1 - exp(-theta*u/((1 + theta)*mu))",
            survival=lambda g: -math.expm1(-g.coefficient * g.capital),
        ),
        Mistake(
            "That is the probability of ruin. Survival is the opposite event.", formula=lambda g: f"1 - ({g.formula})"
        ),
        Mistake(
            r"The exponent has lost its divisor $1 + \theta$.",
            formula=lambda g: "1 - exp(-theta*u/mu)/(1 + theta)",
            survival=lambda g: 1 - math.exp(-g.theta * g.capital / g.mu) / (1 + g.theta),
        ),
        Mistake("Ruin is not certain without capital: premiums come in before the first claim.", from_zero=lambda g: 0),
    ],
    picture=survival_picture,
)


def _loading_picture(g: Values, r: Floats, needed: Floats, second_moment: float) -> Picture:
    """Lundberg's equation solved for θ. The curves M(r) and 1 + (1 + θ)μr lie too close to show their crossing."""
    picture = Picture("r", "Loading at which r is the coefficient", percent="y", xlim=(0, None), ylim=(0, None))
    picture.line(r, needed, "(M(r) − 1)/(μr) − 1", "orange")
    picture.line(r, r * second_moment / (2 * g.mu), "From two moments only", "grey", dashed=True)
    return picture.hline(g.theta, "Loading θ", "blue").points(g.coefficient, g.theta, "Coefficient R", "red")


def exponential_coefficient(g: Values) -> Results:
    return dict(formula=_EXPONENTIAL_COEFFICIENT, coefficient=g.theta / ((1 + g.theta) * g.mu))


def exponential_picture(g: Values) -> Picture:
    r = np.linspace(0, 1.5 * g.theta / ((1 + 1.5 * g.theta) * g.mu), 80)
    picture = _loading_picture(g, r, g.mu * r / (1 - g.mu * r), 2 * g.mu**2)
    return picture.report("R times the mean claim", g.coefficient * g.mu)


or56 = Problem(
    id="or56",
    title="Lundberg's coefficient for exponential claims",
    statement=r"""
        In the Cramér–Lundberg model, claims are exponential with mean $\mu$ and the loading is $\theta$. Find
        Lundberg's coefficient $R$ as a formula in `theta` and `mu`, and its value for $\mu = [[mu]]$ and
        $\theta = [[theta]]$.""",
    note="Orlik's section 3.4, the first closing example. The numbers are ours.",
    givens={"mu": _MEAN, "theta": _loading(0.2)},
    requires=_POSITIVE,
    solve=exponential_coefficient,
    answers={
        "formula": Answer("R as a formula", variables={"theta": (0.1, 1), "mu": (2, 20)}, symbols=_PREMIUM_SYMBOLS),
        "coefficient": Answer("Its value", follows="formula(theta, mu)"),
    },
    steps=[
        r"$R$ is the positive root of $M_X(r) = 1 + (1 + \theta)\mu r$, where $M_X(r) = \mathrm E\,e^{rX}$ is the "
        r"generating function of a claim $X$. For an exponential claim, $M_X(r) = \dfrac1{1 - \mu r}$ if $r < 1/\mu$.",
        r"One root is always $r = 0$. To remove it, subtract 1 from both sides and divide by $\mu r$. That leaves "
        r"$\dfrac1{1 - \mu r} = 1 + \theta$.",
        r"So $1 - \mu r = \dfrac1{1 + \theta}$. Solve this for $r$, in terms of $\theta$ and $\mu$: "
        "$R = [[?formula = theta/((1 + theta)*mu)]]$.",
        "Put in the given numbers: $R = [[?coefficient = theta/((1 + theta)*mu)]]$.",
    ],
    hints=[
        r"Work out $M_X(r) = \mathrm{E}\,e^{rX}$, and set it equal to $1 + (1+\theta)\mu r$.",
        "One root is always $r = 0$. Divide it out, and a linear equation remains.",
    ],
    mistakes=[
        Mistake(
            r"That is the upper bound $2\theta\mu/\mathrm{E}X^2$. The root itself is smaller.",
            formula=lambda g: "theta/mu",
            coefficient=lambda g: g.theta / g.mu,
        ),
        Mistake(
            r"You took $\mu$ for the rate of the exponential law. It is the mean.",
            formula=lambda g: "theta*mu/(1 + theta)",
            coefficient=lambda g: g.theta * g.mu / (1 + g.theta),
        ),
        Mistake(
            "Zero solves the equation for any claims. The coefficient is the positive root.", coefficient=lambda g: 0
        ),
    ],
    picture=exponential_picture,
)


def _normal_loading(r: Floats | float, g: Values) -> Floats:
    """(M(r) - 1)/(μr) - 1 for normal claims, in a form that is safe at r = 0."""
    slope = g.mu + g.sigma**2 * r / 2
    return slope / g.mu * special.exprel(slope * r) - 1


def normal_coefficient(g: Values) -> Results:
    bound = 2 * g.theta * g.mu / (g.mu**2 + g.sigma**2)
    root = optimize.brentq(lambda r: _normal_loading(r, g) - g.theta, 0, 2 * bound, xtol=1e-13 * bound)
    return dict(approximation=bound, coefficient=root)


def _newton_rounds(g: Values) -> int:
    """How many rounds the steps need. Their function is convex, so from the upper bound each round comes nearer."""
    income, r, rounds = (1 + g.theta) * g.mu, g.approximation, 0
    while True:
        gap = g.mu * r + g.sigma**2 * r**2 / 2 - math.log1p(income * r)
        change = gap / (g.mu + g.sigma**2 * r - income / (1 + income * r))
        r, rounds = r - change, rounds + 1
        if not change >= _LAST_CHANGE * r:
            return rounds


def _newton_step(g: Values) -> str:
    names = ["approximation", *(f"guess{k}" for k in range(1, _newton_rounds(g))), "coefficient"]
    rounds = (
        f"- $r_{{{k}}} = [[?{new} = {r} - (mu*{r} + sigma^2*{r}^2/2 - ln(1 + income*{r}))"
        f"/(mu + sigma^2*{r} - income/(1 + income*{r}))]]$"
        for k, (r, new) in enumerate(pairwise(names), 1)
    )
    return (
        r"Newton's method improves a guess $r$ to $r - h(r)/h'(r)$, where "
        r"$h'(r) = \mu + \sigma^2r - \dfrac b{1 + br}$. "
        f"Start from $r_0$, and repeat until the change is less than {_LAST_CHANGE:.2%}. The last value is $R$.\n\n"
    ) + "\n".join(rounds)


def normal_picture(g: Values) -> Picture:
    r = np.linspace(0, 1.2 * g.approximation, 80)
    picture = _loading_picture(g, r, _normal_loading(r, g), g.mu**2 + g.sigma**2)
    picture.points(g.approximation, g.theta, "Approximation", "grey")
    picture.report("The approximation is too high by", g.approximation / g.coefficient - 1, "%")
    return picture.report("Chance of a negative claim", round(special.ndtr(-g.mu / g.sigma), 4), "%")


or57 = Problem(
    id="or57",
    title="Lundberg's coefficient for normal claims",
    statement=r"""
        In the Cramér–Lundberg model, claims are normal with mean $\mu = [[mu]]$ and standard deviation
        $\sigma = [[sigma]]$, and the loading is $\theta = [[theta]]$. Approximate Lundberg's coefficient: in its
        equation, replace the generating function $M_X(r)$ itself, not its logarithm, by its series as far as $r^2$.
        Then find the coefficient numerically, from the exact equation.""",
    note="Orlik's section 3.4, the second closing example. "
    "The book gives only an approximate formula, and takes logarithms on the way. We expand the equation as it stands, "
    "and here either way counts. The numbers and the second question are ours.",
    givens={"mu": _MEAN, "sigma": Given(2, "Standard deviation σ", 0.5, 8, 0.5, draw=(0.5, 3)), "theta": _loading(0.1)},
    requires=[*_POSITIVE, (lambda g: g.sigma > 0, "The standard deviation must be positive.")],
    solve=normal_coefficient,
    answers={"approximation": Answer("Approximation"), "coefficient": Answer("Coefficient R")},
    readings=[
        BookReading(
            "you take logarithms of both sides before expanding.",
            "You took logarithms first, which gives another approximation. Expand $M_X(r)$ itself.",
            approximation=lambda g: 2 * g.theta * g.mu / (((1 + g.theta) * g.mu) ** 2 + g.sigma**2),
        )
    ],
    misprints=[
        Misprint("The generating function", r"$\exp(\mu r + 2\theta\mu/\sigma^2)$", r"$\exp(\mu r + \sigma^2r^2/2)$"),
        Misprint("The result", r"$R = 2\theta\mu/\sigma^2$", r"$R \approx 2\theta\mu/(\mu^2 + \sigma^2)$"),
    ],
    steps=[
        r"Lundberg's coefficient $R$ is the positive root of $M_X(r) = 1 + (1 + \theta)\mu r$. For any claim $X$, the "
        r"series of the left side begins $1 + \mu r + \mathrm EX^2\,r^2/2$. Here $\mathrm EX^2 = \mu^2 + \sigma^2 = "
        "[[?mean_square = mu^2 + sigma^2]]$.",
        r"Put these three terms into the equation. The 1 and $\mu r$ cancel, which leaves "
        r"$\mathrm EX^2\,r^2/2 = \theta\mu r$. So the approximation is $r_0 = \dfrac{2\theta\mu}{\mathrm EX^2} = "
        "[[?approximation = 2*theta*mu/mean_square]]$.",
        r"A normal claim has $M_X(r) = \exp(\mu r + \sigma^2r^2/2)$. So the exact equation is "
        r"$\exp(\mu r + \sigma^2r^2/2) = 1 + br$, with $b = (1 + \theta)\mu = [[?income = (1 + theta)*mu]]$.",
        r"No simple formula solves it. Take logarithms, and look for the positive root of "
        r"$h(r) = \mu r + \sigma^2r^2/2 - \ln(1 + br)$. The terms of $h$ nearly cancel, so do not round them.",
        _newton_step,
    ],
    hints=[
        r"A normal claim has $M_X(r) = \exp(\mu r + \sigma^2r^2/2)$. Set this equal to $1 + (1+\theta)\mu r$.",
        r"Any $M_X(r)$ begins $1 + r\,\mathrm{E}X + r^2\,\mathrm{E}X^2/2$. The root lies a little below what "
        "this gives.",
    ],
    mistakes=[
        Mistake(
            r"That has the variance where $\mathrm{E}X^2$ belongs. The number of claims is random too, which adds "
            r"$\mu^2$.",
            approximation=lambda g: 2 * g.theta * g.mu / g.sigma**2,
            coefficient=lambda g: 2 * g.theta * g.mu / g.sigma**2,
        ),
        Mistake("That is still the approximation. Solve the equation itself.", coefficient=lambda g: g.approximation),
        Mistake("The term in $r^2$ has lost its factor 1/2.", approximation=lambda g: g.approximation / 2),
    ],
    picture=normal_picture,
)
