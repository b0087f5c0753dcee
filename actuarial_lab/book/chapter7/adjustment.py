"""The adjustment coefficient for claims of one size, and for uniform claims."""

import math

import numpy as np
from scipy import optimize, special

from ...arguments import FloatOrArray
from ...plots.surplus import adjustment_crossing
from ..kit import Answer, Given, Mistake, Picture, Problem, Results, Values, repeated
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
        r"A claim that always equals $k$ has $\mathrm{E}\,e^{rY} = e^{rk}$.",
        r"The adjustment equation is $e^{[[r]]\,k} = 1 + [[premium_rate]] \cdot [[r]]/[[intensity]] = [[1 + growth]]$.",
        r"Take logarithms: $k = \ln([[1 + growth]])/[[r]]$.",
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
)


def _uniform_loading(x: FloatOrArray) -> FloatOrArray:
    """The loading at which claims uniform on (0, 1) have the coefficient x: 2(eˣ - 1 - x)/x² - 1, safe near zero."""
    return x / 3 * special.hyp1f1(1, 4, x)


def uniform_coefficient(g: Values) -> Results:
    x = optimize.brentq(lambda x: _uniform_loading(x) - g.theta, 0, min(3 * g.theta, 100), xtol=1e-14 * g.theta)
    return dict(x=x, equation="(exp(2*m*r) - 1 - 2*m*r)/(2*m^2*r^2) - 1", coefficient=x / (2 * g.m))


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
        Then solve it numerically for the loading $\theta = [[theta]]$.""",
    note="The book gives no numbers, so its answer is the equation. The numbers are ours; your formula may keep $m$.",
    givens={"m": mean_claim(), "theta": loading(0.2)},
    requires=[(lambda g: g.m > 0 and g.theta > 0, "The mean claim and the loading must be positive.")],
    solve=uniform_coefficient,
    answers={
        "equation": Answer("θ in terms of r", variables={"r": (0.05, 0.6)}),
        "coefficient": Answer("Adjustment coefficient"),
    },
    steps=[
        r"Averaging $e^{ry}$ over the interval gives $\mathrm{E}\,e^{rY} = (e^{[[2*m]]\,r} - 1)/([[2*m]]\,r)$.",
        r"Set this equal to $1 + (1+\theta) \cdot [[m]]\,r$, and solve for $\theta$.",
        r"With $x = 2mr$ the equation is $2(e^x - 1 - x)/x^2 = [[1 + theta]]$. Its root is $x = [[x]]$, and "
        r"$r = x/[[2*m]]$.",
    ],
    hints=[
        r"Integrate $e^{ry}$ against the uniform density, and put the result into "
        r"$\mathrm{E}\,e^{rY} = 1 + (1+\theta)mr$.",
        r"With $x = 2mr$ the equation no longer holds $m$. Its positive root lies a little below $3\theta$: "
        "close in on it by trial or bisection.",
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
