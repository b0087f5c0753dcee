"""The Cramér–Lundberg model: survival with exponential claims, and Lundberg's coefficient."""

import math

import numpy as np
from scipy import optimize, special

from ....arguments import Floats
from ...kit import PROBABILITY, Answer, Given, Misprint, Mistake, Picture, Problem, Reading, Results, Values

_MEAN = Given(10, "Mean claim μ", 4, 20, 1)
_POSITIVE = [(lambda g: g.mu > 0 and g.theta > 0, "The mean claim and the loading must be positive.")]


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
        "formula": Answer("φ(u)", variables={"u": (0, 40)}),
        "from_zero": Answer("With no capital", within=PROBABILITY),
        "survival": Answer("With the given capital", within=PROBABILITY),
    },
    misprints=[
        Misprint(
            "After inverting the transform, twice", "$e^{-cu}$", r"$e^{-\alpha u}$, with $\alpha = 1/\mu - \lambda/c$"
        )
    ],
    steps=[
        r"The Laplace transform of the survival equation gives $f(s) = \varphi(0)\,(s + 1/\mu)/(s\,(s + R))$, where "
        r"$R = 1/\mu - \lambda/c = \theta/((1+\theta)\mu) = [[coefficient]]$.",
        r"So $\varphi(u)$ is a constant plus a multiple of $e^{-Ru}$. The constant, $\varphi(0)/(\mu R)$, must be 1, "
        r"since unlimited capital is safe. Hence $\varphi(0) = \mu R = [[from_zero]]$.",
        r"Then $\varphi(u) = 1 - e^{-Ru}/[[1 + theta]]$. Put $u = [[capital]]$.",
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
    return dict(formula="theta/((1 + theta)*mu)", coefficient=g.theta / ((1 + g.theta) * g.mu))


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
        "formula": Answer("R as a formula", variables={"theta": (0.1, 1), "mu": (2, 20)}),
        "coefficient": Answer("Its value"),
    },
    steps=[
        r"For $r < 1/\mu$, an exponential claim has $M_X(r) = 1/(1 - \mu r)$.",
        r"Subtract 1 from both sides of $M_X(r) = 1 + (1+\theta)\mu r$ and divide by $\mu r$, which removes the root "
        r"$r = 0$. What is left is $1/(1 - \mu r) = 1 + \theta$.",
        r"So $R = [[theta*1]]/([[1 + theta]] \cdot [[mu]])$.",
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
        $\sigma = [[sigma]]$, and the loading is $\theta = [[theta]]$. Approximate Lundberg's coefficient by expanding
        its equation as far as $r^2$. Then find the coefficient itself numerically.""",
    note="Orlik's section 3.4, the second closing example. "
    "The book gives only an approximate formula. The numbers and the second question are ours.",
    givens={"mu": _MEAN, "sigma": Given(2, "Standard deviation σ", 0.5, 8, 0.5, draw=(0.5, 3)), "theta": _loading(0.1)},
    requires=[*_POSITIVE, (lambda g: g.sigma > 0, "The standard deviation must be positive.")],
    solve=normal_coefficient,
    answers={"approximation": Answer("Approximation"), "coefficient": Answer("Coefficient R")},
    readings=[
        Reading(
            "you take logarithms of both sides before expanding.",
            approximation=lambda g: 2 * g.theta * g.mu / (((1 + g.theta) * g.mu) ** 2 + g.sigma**2),
        )
    ],
    misprints=[
        Misprint("The generating function", r"$\exp(\mu r + 2\theta\mu/\sigma^2)$", r"$\exp(\mu r + \sigma^2r^2/2)$"),
        Misprint("The result", r"$R = 2\theta\mu/\sigma^2$", r"$R \approx 2\theta\mu/(\mu^2 + \sigma^2)$"),
    ],
    steps=[
        r"The equation is $\exp([[mu]]\,r + [[sigma^2/2]]\,r^2) = 1 + [[(1 + theta)*mu]]\,r$.",
        r"As far as $r^2$, its left side is $1 + \mu r + (\mu^2 + \sigma^2)\,r^2/2$. That gives "
        r"$r = 2\theta\mu/(\mu^2 + \sigma^2) = [[approximation]]$.",
        "The terms left out are positive, so the true root is smaller. Bisection below that value finds it.",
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
