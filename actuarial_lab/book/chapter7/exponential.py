"""The classical model with exponential claims, which the book solves by three methods."""

import math

import numpy as np
from scipy import stats

from ...plots.surplus import adjustment_crossing, ruin_curve, surplus_paths
from ...ruin.classical import CramerLundberg
from ..kit import Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values, repeated

IN_CAPITAL = {"u": (0.0, 20.0)}
RUIN = "exp(-theta*u/((1 + theta)*m))/(1 + theta)"
OUR_NUMBERS = "The book works with symbols alone. The numbers are ours, and your formula may keep the symbols."


def mean_claim(label: str = "Mean claim m") -> Given:
    return Given(2, label, 0.5, 6, 0.25, draw=(1.5, 6))


def loading(value: float = 0.25, label: str = "Loading θ") -> Given:
    return Given(value, label, 0.05, 0.8, 0.05, "%", most=4)


def decay(mean: float, loading: float) -> float:
    return loading / ((1 + loading) * mean)


def curve(mean: float, loading: float) -> Picture:
    u, r = np.linspace(0, 60, 121), decay(mean, loading)
    picture = ruin_curve(u, np.exp(-r * u) / (1 + loading), bound=np.exp(-r * u))
    return picture.report("R(0)", 1 / (1 + loading)).report("Capital that halves the risk", math.log(2) / r)


def paths_and_curve(mean: float, loading: float) -> Picture:
    paths = CramerLundberg(stats.expon(scale=mean), 1, loading).paths(10, 40, 12, random_state=3)
    return surplus_paths(paths, xlabel="Time, at one claim per unit", ylabel="Capital, from u = 10").beside(
        curve(mean, loading)
    )


def crossing(mean: float, loading: float) -> Picture:
    r = decay(mean, loading)
    s = np.linspace(0, min(2 * r, (r + 1 / mean) / 2), 80)
    return adjustment_crossing(
        s, lambda s: mean * s / np.where(mean * s < 1, 1 - mean * s, np.nan), (1 + loading) * mean, r
    )


def pole_and_curve(mean: float, loading: float) -> Picture:
    r = decay(mean, loading)
    s = -r + np.geomspace(1e-3 * r, r + 0.4, 120)
    left = Picture("s", "Transform of R", xlim=(min(-0.4, -1.1 * r), 0.4), ylim=(0, 60))
    left.line(s, 1 / ((1 + loading) * (s + r)), colour="orange").vline(-r, "Pole at −r", "red")
    return left.report("r", r).beside(curve(mean, loading))


def approximation_on_curve(mean: float, loading: float) -> Picture:
    u = np.linspace(0, 60, 13)
    return curve(mean, loading).points(u, np.exp(-decay(mean, loading) * u) / (1 + loading), "Approximation", "green")


def exponential_ruin(g: Values) -> Results:
    return dict(r=decay(g.m, g.theta), at_zero=1 / (1 + g.theta), ruin=RUIN, unloaded="1")


POSITIVE = [(lambda g: g.m > 0 and g.theta > 0, "The mean claim and the loading must be positive.")]
RUIN_MISTAKES = [
    Mistake(
        "That is Lundberg's upper bound. It starts at 1, but even a company with no capital may survive.",
        ruin=lambda g: "exp(-theta*u/((1 + theta)*m))",
    ),
    Mistake("That is the probability of survival: it grows with the capital.", ruin=lambda g: f"1 - {RUIN}"),
    Mistake(
        "You used $m$ as the rate of the exponential law. It is the mean, and capital must be measured against it.",
        ruin=lambda g: "exp(-theta*u*m/(1 + theta))/(1 + theta)",
    ),
    Mistake(
        r"The start is right, but the exponent has lost a factor $1 + \theta$.",
        ruin=lambda g: "exp(-theta*u/m)/(1 + theta)",
    ),
]

mp7_1 = Problem(
    id="mp7.1",
    title="Exponential claims, by a differential equation",
    statement=r"""
        In the classical model, claims are exponential with mean $m = [[m]]$. Find the probability of ruin $R(u)$ as
        a formula in the initial capital $u$: first when premiums carry the loading $\theta = [[theta]]$, and then
        when they do not exceed the expected claims, $c \le \lambda m$.""",
    note=OUR_NUMBERS,
    givens={"m": mean_claim(), "theta": loading()},
    requires=POSITIVE,
    solve=exponential_ruin,
    answers={
        "ruin": Answer("R(u) with the loading", variables=IN_CAPITAL),
        "unloaded": Answer("R(u) when c ≤ λm", variables=IN_CAPITAL),
    },
    steps=[
        r"Differentiate the equation of survival, and use it again to remove the integral: "
        r"$\bar R'' = -r\bar R'$, with $r = \theta/((1+\theta)m) = [[r]]$.",
        r"So $R(u)$ is a constant plus a multiple of $e^{-ru}$. It vanishes at infinity, and "
        r"$R(0) = 1/(1+\theta) = [[at_zero]]$.",
        "With no positive loading the capital has no upward drift, and sooner or later it falls below zero.",
    ],
    mistakes=RUIN_MISTAKES,
    picture=lambda g: paths_and_curve(g.m, g.theta),
    misprints=[
        Misprint("Solution, in the square bracket", "a plus before the integral", "a minus"),
        Misprint("Solution, last line of the derivative", r"$\bar R''(u)$ on the right", r"$\bar R'(u)$"),
    ],
)

mp7_5 = Problem(
    id="mp7.5",
    title="Exponential claims, by the Laplace transform",
    statement=r"""
        Claims arrive as a Poisson process and are exponential with mean $m = [[m]]$; the loading is
        $\theta = [[theta]]$. Use the Laplace transform to find the probability of ruin $R(u)$ as a formula in $u$.""",
    note=OUR_NUMBERS,
    givens={"m": mean_claim(), "theta": loading()},
    requires=POSITIVE,
    solve=exponential_ruin,
    answers={"ruin": Answer("R(u)", variables=IN_CAPITAL)},
    steps=[
        r"One claim has the transform $\varphi(s) = 1/(1 + [[m]]\,s)$.",
        r"The transform of survival then splits into $\Phi(s) = 1/s - [[at_zero]]/(s + [[r]])$.",
        r"The first fraction is the transform of 1, and the second is that of $R(u) = [[at_zero]]\,e^{-[[r]]\,u}$.",
    ],
    mistakes=RUIN_MISTAKES,
    picture=lambda g: pole_and_curve(g.m, g.theta),
    misprints=[
        Misprint(
            "Solution, last denominator of the transform", r"$\theta/(1+\theta) + s$", r"$\theta/((1+\theta)m) + s$"
        )
    ],
)

ex7_2 = repeated(
    mp7_5,
    "ex7.2",
    {"m": 4, "theta": 0.2},
    title="The ruin probability for exponential claims",
    statement=r"""
        An insurer in the classical model charges a loading of $\theta = [[theta]]$. Its claims are exponential with
        mean $m = [[m]]$. Write its probability of ruin $R(u)$ as a formula in the initial capital $u$.""",
    hints=[
        "One value of $R(u)$ is known for every claim law. Which? Then think about what shape the rest can have.",
        r"Try $R(u) = Ae^{-ru}$ in the renewal equation, or invert the Laplace transform with "
        r"$\varphi(s) = 1/(1 + ms)$.",
    ],
    picture=lambda g: paths_and_curve(g.m, g.theta),
)

IN_OTHER_LETTERS = (
    r"Here the book changes its letters: the mean claim is $\mu$ (type `mu`), the loading $\rho$ (`rho`)."
)
POSITIVE_IN_OTHER_LETTERS = [(lambda g: g.mu > 0 and g.rho > 0, "The mean claim and the loading must be positive.")]
RUIN_IN_OTHER_LETTERS = "exp(-rho*u/((1 + rho)*mu))/(1 + rho)"

mp7_7 = Problem(
    id="mp7.7",
    title="The probability of survival",
    statement=r"""
        Solve the integro-differential equation for the probability $\varphi(u)$ that ruin never comes, when claims
        are exponential with mean $\mu = [[mu]]$ and the loading is $\rho = [[rho]]$. Give a formula in $u$.""",
    note=f"{IN_OTHER_LETTERS} {OUR_NUMBERS}",
    givens={"mu": mean_claim("Mean claim μ"), "rho": loading(label="Loading ρ")},
    requires=POSITIVE_IN_OTHER_LETTERS,
    solve=lambda g: dict(r=decay(g.mu, g.rho), at_zero=g.rho / (1 + g.rho), survival=f"1 - {RUIN_IN_OTHER_LETTERS}"),
    answers={"survival": Answer("φ(u)", variables=IN_CAPITAL)},
    steps=[
        r"Differentiating the equation once more gives $\varphi'' = -[[r]]\,\varphi'$, so "
        r"$\varphi(u) = C_1 - C_2e^{-[[r]]\,u}$.",
        r"Unlimited capital is safe, so $C_1 = 1$. With none, $\varphi(0) = \rho/(1+\rho) = [[at_zero]]$, which "
        "fixes $C_2$.",
    ],
    mistakes=[
        Mistake("That is the probability of ruin, not of survival.", survival=lambda g: RUIN_IN_OTHER_LETTERS),
        Mistake(
            r"Your formula has $\varphi(0) = 0$. A company with no capital survives if its premiums get ahead in time.",
            survival=lambda g: "1 - exp(-rho*u/((1 + rho)*mu))",
        ),
    ],
    picture=lambda g: survival_balance(g.mu, g.rho),
    misprints=[
        Misprint("Solution, the loading", r"$\rho = \alpha/(c\mu) - 1$", r"$\rho = c/(\alpha\mu) - 1$"),
        Misprint("Solution, in the square bracket", "a plus before the integral", "a minus"),
    ],
)


def survival_balance(mean: float, loading: float) -> Picture:
    u, r = np.linspace(0, 40, 161), decay(mean, loading)
    before, after = 1 - np.exp(-r * u) / (1 + loading), 1 - np.exp(-r * u)
    picture = Picture("Capital u", "Probability of survival", ylim=(0, 1.05))
    picture.line(u, before, "φ(u)", "blue").line(u, after, "If a claim came this instant", "orange")
    return picture.area(u, before, "What a claim costs", "red", base=after)


def cramer_constant(g: Values) -> Results:
    return dict(
        r=decay(g.mu, g.rho),
        slope=g.mu * (1 + g.rho) ** 2,
        constant=1 / (1 + g.rho),
        coefficient="rho/((1 + rho)*mu)",
        approximation=RUIN_IN_OTHER_LETTERS,
    )


mp7_8 = Problem(
    id="mp7.8",
    title="The Cramér–Lundberg approximation for exponential claims",
    statement=r"""
        Claims are exponential with mean $\mu = [[mu]]$. Find the adjustment coefficient as a formula in the loading
        $\rho$. Then, for $\rho = [[rho]]$, find the Cramér–Lundberg approximation to the probability of ruin as a
        formula in $u$, and see how it compares with the exact value.""",
    note=f"{IN_OTHER_LETTERS} {OUR_NUMBERS}",
    givens={"mu": mean_claim("Mean claim μ"), "rho": loading(label="Loading ρ")},
    requires=POSITIVE_IN_OTHER_LETTERS,
    solve=cramer_constant,
    answers={
        "coefficient": Answer("Adjustment coefficient", variables={"rho": (0.05, 1)}),
        "approximation": Answer("Approximation", variables=IN_CAPITAL),
    },
    steps=[
        r"$h(s) = \mu s/(1 - \mu s)$ meets the line $(1+\rho)\mu s$ at $r = \rho/((1+\rho)\mu) = [[r]]$.",
        r"There $h'(r) = \mu(1+\rho)^2 = [[slope]]$, so the constant is "
        r"$\rho\mu/(h'(r) - (1+\rho)\mu) = [[constant]]$.",
        r"The approximation $[[constant]]\,e^{-[[r]]\,u}$ is the exact probability of ruin.",
    ],
    mistakes=[
        Mistake(
            "That is Lundberg's bound. The approximation has a constant in front.",
            approximation=lambda g: "exp(-rho*u/((1 + rho)*mu))",
        ),
        Mistake(
            "That is where $h$ becomes infinite. It crosses the premium line earlier.", coefficient=lambda g: "1/mu"
        ),
    ],
    picture=lambda g: crossing(g.mu, g.rho).beside(approximation_on_curve(g.mu, g.rho)),
)


def coefficient_against_loading(g: Values) -> Picture:
    s, theta = np.linspace(0, 0.7 / g.m, 80), np.linspace(0, 5, 101)
    left = Picture("s", "Height", ylim=(0, 1.8)).line(s, g.m * s / (1 - g.m * s), "h(s)", "orange")
    right = Picture("Loading θ", "Adjustment coefficient", percent="x", ylim=(0, None))
    right.line(theta, theta / ((1 + theta) * g.m), colour="black").hline(1 / g.m, "1/m")
    for shown, colour in ((0.5, "blue"), (1, "green")):
        r = decay(g.m, shown)
        left.line(s, (1 + shown) * g.m * s, f"θ = {shown:.0%}", colour).points(r, shown, colour=colour)
        right.points(shown, r, colour=colour)
    return left.beside(right)


ex7_5 = Problem(
    id="ex7.5",
    title="The adjustment coefficient for exponential claims",
    statement=r"""
        In the classical model, claims are exponential with mean $m = [[m]]$. Find the adjustment coefficient as a
        formula in the loading $\theta$ (type `theta`).""",
    note="The book works with symbols alone. The number is ours, and your formula may keep $m$.",
    givens={"m": mean_claim()},
    requires=[(lambda g: g.m > 0, "The mean claim must be positive.")],
    solve=lambda g: dict(coefficient="theta/((1 + theta)*m)"),
    answers={"coefficient": Answer("Adjustment coefficient", variables={"theta": (0.05, 1)})},
    steps=[
        r"For $r < 1/m$, $\mathrm{E}\,e^{rY} = 1/(1 - [[m]]\,r)$.",
        r"So $h(r) = cr/\lambda$ reads $[[m]]\,r/(1 - [[m]]\,r) = (1+\theta) \cdot [[m]]\,r$.",
        r"Divide by $[[m]]\,r$ to drop the root zero: $1 - [[m]]\,r = 1/(1+\theta)$.",
    ],
    hints=[
        r"Write $c/\lambda$ through $\theta$ and $m$, and find $\mathrm{E}\,e^{rY}$ for the exponential law.",
        r"The equation $\mathrm{E}\,e^{rY} = 1 + (1+\theta)mr$ always has the root 0. Divide it out, and what is left "
        "is linear.",
    ],
    mistakes=[
        Mistake(
            "You used $m$ as the rate of the exponential law. It is the mean: larger claims must give a smaller $r$.",
            coefficient=lambda g: "theta*m/(1 + theta)",
        ),
        Mistake(
            r"That comes from cutting $\mathrm{E}\,e^{rY}$ off after its $r^2$ term. It is only an upper bound.",
            coefficient=lambda g: "theta/m",
        ),
        Mistake(
            "Zero solves the equation for every law. The coefficient is the other root.", coefficient=lambda g: "0"
        ),
    ],
    picture=coefficient_against_loading,
)


def intensity_from_ruin(g: Values) -> Results:
    r = -math.log(g.ruin * (1 + g.theta)) / g.capital
    m = g.theta / ((1 + g.theta) * r)
    return dict(r=r, m=m, intensity=g.premium_rate / ((1 + g.theta) * m))


def curve_through_the_datum(g: Values) -> Picture:
    u = np.linspace(0, 110, 111)
    picture = ruin_curve(u, np.exp(-g.r * u) / (1 + g.theta), bound=np.exp(-g.r * u), log=True)
    picture.points([0, g.capital], [1 / (1 + g.theta), g.ruin], "The two known points", "red")
    return picture.report("Adjustment coefficient", g.r).report("Mean claim", g.m)


ex7_7 = Problem(
    id="ex7.7",
    title="How often do the claims come?",
    statement="""
        An insurer's claims are exponential and arrive as a Poisson process. Premiums flow in at the rate
        [[premium_rate]] and include a loading of [[theta]]. With an initial capital of [[capital]], the probability
        of ruin is [[ruin]]. How many claims does the insurer expect in a unit of time?""",
    givens={
        "premium_rate": Given(5, "Premium rate c", 2, 20, 1),
        "theta": loading(),
        "capital": Given(50, "Initial capital u", 20, 100, 5),
        "ruin": Given(0.01, "Probability of ruin", 0.005, 0.1, 0.005, "%"),
    },
    requires=[
        (
            lambda g: min(g.premium_rate, g.theta, g.capital, g.ruin) > 0,
            "The premium rate, the loading, the capital and the probability of ruin must all be positive.",
        ),
        (
            lambda g: g.ruin * (1 + g.theta) < 1,
            "With this loading, ruin is less likely than that even with no capital.",
        ),
    ],
    solve=intensity_from_ruin,
    answers={"intensity": Answer("Claims per unit of time")},
    steps=[
        r"For exponential claims $R(u) = e^{-ru}/(1+\theta)$, so "
        r"$r = -\ln([[1 + theta]] \cdot [[ruin:g]])/[[capital]] = [[r]]$.",
        r"From $r = \theta/((1+\theta)m)$, the mean claim is $m = [[m]]$.",
        r"Premiums are $c = (1+\theta)\lambda m$, so $\lambda = [[premium_rate]]/([[1 + theta]] \cdot [[m]])$.",
    ],
    hints=[
        "The probability of ruin does not depend on how often claims come. Which unknown does it fix?",
        r"Get the mean claim from the exact formula for $R(u)$. Then use $c = (1+\theta)\lambda m$.",
    ],
    mistakes=[
        Mistake(
            "You set Lundberg's bound equal to the probability of ruin. The exact formula has a factor in front.",
            intensity=lambda g: -g.premium_rate * math.log(g.ruin) / (g.capital * g.theta),
        ),
        Mistake(
            r"You took $c = \lambda m$, but the premium rate includes the loading.",
            intensity=lambda g: g.premium_rate / g.m,
        ),
        Mistake("That is the mean size of a claim. One more step gives their number.", intensity=lambda g: g.m),
    ],
    picture=curve_through_the_datum,
)
