"""The adjustment coefficient for claims of one size, and for uniform claims."""

import math

import numpy as np
from scipy import optimize, special

from ...arguments import FloatOrArray
from ...plots.surplus import adjustment_crossing
from ..kit import Answer, BookReading, Given, Mistake, Picture, Problem, Results, Values, repeated
from .exponential import loading, mean_claim


def claim_size(g: Values) -> Results:
    growth = g.premium_rate * g.r / g.intensity
    size = math.log1p(growth) / g.r
    return dict(growth=growth, size=size, theta=g.premium_rate / (g.intensity * size) - 1)


def constant_crossing(g: Values) -> Picture:
    s = np.linspace(0, 1.4 * g.r, 80)
    picture = adjustment_crossing(s, lambda s: np.expm1(g.size * s), g.premium_rate / g.intensity, g.r)
    return picture.report("Loading", g.theta, "%")


mp7_6 = Problem(
    id="mp7.6",
    title="The claim size behind an adjustment coefficient",
    statement="""
        Claims arrive as a Poisson process, [[intensity]] in a unit of time on average, and all have the same size $k$.
        Premiums flow in at the rate [[premium_rate]]. The adjustment coefficient is [[r]]. Find $k$.""",
    givens={
        "intensity": Given(5, "Claims per unit of time λ", 2, 12, 1),
        "premium_rate": Given(50, "Premium rate c", 20, 100, 5),
        "r": Given(0.85, "Adjustment coefficient r", 0.05, 1.5, 0.05),
    },
    requires=[
        (
            lambda g: min(g.intensity, g.premium_rate, g.r) > 0,
            "The claim rate, the premium rate and the adjustment coefficient must all be positive.",
        )
    ],
    solve=claim_size,
    answers={"size": Answer("Claim size k")},
    printed={"size": "2.64858"},
    steps=[
        r"The adjustment coefficient $r$ solves $\mathrm E\,e^{rY} = 1 + \dfrac c\lambda\,r$, where $Y$ is a claim, "
        r"$c$ the premium rate and $\lambda$ the rate of claims. The premium per claim is "
        r"$\dfrac c\lambda = [[?per_claim = premium_rate/intensity]]$.",
        r"Every claim equals $k$, so there is nothing to average, and the left side is $e^{rk}$. Hence "
        r"$e^{rk} = 1 + \dfrac c\lambda\,r = [[?mgf = 1 + per_claim*r]]$.",
        "Take the logarithm, and divide by $r$: $k = [[?size = ln(mgf)/r]]$.",
    ],
    mistakes=[
        Mistake(
            r"The 1 is missing: it is $\mathrm{E}\,e^{rY} - 1$ that equals $cr/\lambda$.",
            size=lambda g: math.log(g.growth) / g.r,
        ),
        Mistake(
            r"That is the premium per claim, $c/\lambda$. Claims of that size would leave no loading at all.",
            size=lambda g: g.premium_rate / g.intensity,
        ),
        Mistake(
            r"You left out $\lambda$. The equation needs the premium per claim, not per unit of time.",
            size=lambda g: math.log1p(g.premium_rate * g.r) / g.r,
        ),
    ],
    readings=[BookReading("you give the book's option (A), which has two digits.", size=lambda g: round(g.size, 1))],
    picture=constant_crossing,
)

ex7_3 = repeated(
    mp7_6,
    "ex7.3",
    title="Claims of one size",
    statement="""
        Every claim on an insurer is for the same amount $k$. Their number by time $t$ is Poisson with mean
        $[[intensity]]\\,t$, and premiums by then come to $[[premium_rate]]\\,t$. If the adjustment coefficient is
        [[r]], what is $k$?""",
    hints=[
        "Write down the equation that defines the adjustment coefficient. This time $r$ is known and the claim is not.",
        r"In $\lambda\,(\mathrm{E}\,e^{rY} - 1) = cr$ there is nothing to average. Solve for $e^{rk}$.",
    ],
    readings=[],
)


def _uniform_loading(x: FloatOrArray) -> FloatOrArray:
    """The loading at which claims uniform on (0, 1) have the coefficient x: 2(eˣ - 1 - x)/x² - 1, safe near zero."""
    return x / 3 * special.hyp1f1(1, 4, x)


def uniform_coefficient(g: Values) -> Results:
    x = optimize.brentq(lambda x: _uniform_loading(x) - g.theta, 0, min(3 * g.theta, 100), xtol=1e-14 * g.theta)
    return dict(x=x, equation="(exp(2*m*r) - 1 - 2*m*r)/(2*m^2*r^2) - 1", coefficient=x / (2 * g.m))


def _newton_rounds(g: Values) -> int:
    """How many corrections bring the first guess to five digits."""
    x, rounds = math.sqrt(4 + 12 * g.theta) - 2, 0
    while not math.isclose(x, g.x, rel_tol=5e-6, abs_tol=1e-12):
        slope = special.hyp1f1(1, 4, x) / 3 + x * special.hyp1f1(2, 5, x) / 12
        x, rounds = x - (_uniform_loading(x) - g.theta) / slope, rounds + 1
    return rounds


def _newton_step(g: Values) -> str:
    rounds = [
        f"- $f(x_{n}) = [[?f{n} = 2*(exp(x{n}) - 1 - x{n})/x{n}^2 - 1]]$\n"
        f"- $f'(x_{n}) = [[?slope{n} = 2*(exp(x{n}) - 1)/x{n}^2 - 2*(1 + f{n})/x{n}]]$\n"
        f"- $x_{n + 1} = [[?x{n + 1} = x{n} - (f{n} - theta)/slope{n}]]$"
        for n in range(_newton_rounds(g))
    ]
    method = (
        r"Improve the guess by Newton's method: $x_{n+1} = x_n - \dfrac{f(x_n) - \theta}{f'(x_n)}$, where the slope is "
        r"$f'(x) = \dfrac{2(e^x - 1)}{x^2} - \dfrac{2(1 + f(x))}x$. Keep all the digits of $e^x$, because the "
        "subtractions lose several."
    )
    return "\n".join([method, "", *rounds]) if rounds else ""


def loading_against_coefficient(g: Values) -> Picture:
    r, exponential = np.linspace(0, max(0.4, 1.2 * g.coefficient), 160), g.theta / ((1 + g.theta) * g.m)
    picture = Picture("r", "Loading θ that gives this r", ylim=(0, max(0.9, 1.1 * g.theta)), percent="y")
    picture.line(r, _uniform_loading(2 * g.m * r), "Uniform claims", "orange")
    picture.line(r, g.m * r / np.where(g.m * r < 1, 1 - g.m * r, np.nan), "Exponential claims", "grey", dashed=True)
    picture.hline(g.theta, "The loading charged", "blue").points(exponential, g.theta, colour="grey")
    picture.points(g.coefficient, g.theta, "Adjustment coefficient", "red")
    return picture.report("For exponential claims", exponential)


ex7_6 = Problem(
    id="ex7.6",
    title="The adjustment coefficient for uniform claims",
    statement=r"""
        Claims are uniform between 0 and $2m$, where $m = [[m]]$. No elementary formula gives the adjustment
        coefficient $r$, so give the equation that it solves, in the form $\theta = $ a formula in $r$.
        It may keep the letter $m$. Then solve it numerically for the loading $\theta = [[theta]]$.""",
    note="The book gives no numbers, so its answer is the equation. The numbers are ours.",
    givens={"m": mean_claim(), "theta": loading(0.2)},
    requires=[(lambda g: g.m > 0 and g.theta > 0, "The mean claim and the loading must be positive.")],
    solve=uniform_coefficient,
    answers={
        "equation": Answer(
            "θ in terms of r", variables={"r": (0.05, 0.6)}, symbols={"x": "2*m*r", "z": "r", "R": "r", "mu": "m"}
        ),
        "coefficient": Answer("Adjustment coefficient", follows="inverse_equation(theta)"),
    },
    steps=[
        "A claim $Y$ is uniform between 0 and $b$, where $b = 2m = [[?top = 2*m]]$.",
        r"Average $e^{ry}$ over that interval. As a formula in $r$, "
        r"$\mathrm E\,e^{rY} = \dfrac1b\int_0^b e^{ry}\,dy = [[?mgf = (exp(top*r) - 1)/(top*r)]]$.",
        r"The adjustment equation sets this equal to $1 + (1 + \theta)mr$. Subtract 1, divide by $mr = br/2$, and "
        r"subtract 1 again: $\theta = [[?equation = 2*(exp(top*r) - 1 - top*r)/(top*r)^2 - 1]]$.",
        r"With $x = br$, the right side is $f(x) = \dfrac{2(e^x - 1 - x)}{x^2} - 1 = \dfrac x3 + \dfrac{x^2}{12} + "
        r"\dots$ For a first guess at the root of $f(x) = \theta$, keep these two terms and solve the quadratic: "
        r"$x_0 = \sqrt{4 + 12\theta} - 2 = [[?x0 = sqrt(4 + 12*theta) - 2]]$.",
        _newton_step,
        lambda g: (
            "The last $x$ is good to five digits, so go back to $r$: "
            rf"$r = \dfrac xb \approx [[?coefficient = x{_newton_rounds(g)}/top]]$."
        ),
    ],
    hints=[
        r"Integrate $e^{ry}$ against the uniform density, and put the result into "
        r"$\mathrm{E}\,e^{rY} = 1 + (1+\theta)mr$.",
        r"With $x = 2mr$ the equation no longer holds $m$. Its positive root lies a little below $3\theta$: "
        "close in on it by trial, or by Newton's method.",
    ],
    mistakes=[
        Mistake(
            "That is for claims uniform between 0 and $m$. These reach $2m$, so that their mean is $m$.",
            equation=lambda g: "2*(exp(m*r) - 1 - m*r)/(m*r)^2 - 1",
            coefficient=lambda g: 2 * g.coefficient,
        ),
        Mistake(r"That is $1 + \theta$. Take the 1 to the other side.", equation=lambda g: f"{g.equation} + 1"),
        Mistake(
            "That holds for exponential claims. The coefficient depends on the whole law, not only on the mean.",
            equation=lambda g: "m*r/(1 - m*r)",
            coefficient=lambda g: g.theta / ((1 + g.theta) * g.m),
        ),
        Mistake(
            r"That is the upper bound $2\theta m/\mathrm{E}\,Y^2$. It is a good first guess, but the root is smaller.",
            coefficient=lambda g: 1.5 * g.theta / g.m,
        ),
    ],
    picture=loading_against_coefficient,
)
