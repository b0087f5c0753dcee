"""The classical model with exponential claims, which the book solves by three methods."""

import math

import numpy as np
from scipy import stats

from ...plots.surplus import adjustment_crossing, ruin_curve, surplus_paths
from ...ruin.classical import CramerLundberg
from ..kit import Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values, repeated

IN_CAPITAL = {"u": (0.0, 20.0)}
RUIN = "exp(-theta*u/((1 + theta)*m))/(1 + theta)"
OUR_NUMBERS = "The book works with symbols alone. The numbers are ours."
KEEP_M_AND_THETA = r" Your formula may keep the letters $m$ and $\theta$ (type `theta`)."
KEEP_MU_AND_RHO = r" You may keep the letters $\mu$ and $\rho$ (type `mu` and `rho`)."

Symbols = dict[str, str | tuple[float, float]]
# The book has two sets of letters for one model. The coefficient r is in neither, since finding it is the task.
BESIDE_M_AND_THETA: Symbols = {
    "lambda": (0.5, 3),
    "c": "(1 + theta)*lambda*m",
    "alpha": "lambda",
    "mu": "m",
    "rho": "theta",
}
BESIDE_MU_AND_RHO: Symbols = {
    "alpha": (0.5, 3),
    "c": "(1 + rho)*alpha*mu",
    "lambda": "alpha",
    "m": "mu",
    "theta": "rho",
}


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
    return dict(ruin=RUIN, unloaded="1")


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
        when they do not exceed the expected claims, $c \le \lambda m$. Here $c$ is the premium rate, and
        $\lambda$ the rate of claims."""
    + KEEP_M_AND_THETA,
    note=OUR_NUMBERS,
    givens={"m": mean_claim(), "theta": loading()},
    requires=POSITIVE,
    solve=exponential_ruin,
    answers={
        "ruin": Answer("R(u) with the loading", variables=IN_CAPITAL, symbols=BESIDE_M_AND_THETA),
        "unloaded": Answer("R(u) when c ≤ λm", variables=IN_CAPITAL, symbols=BESIDE_M_AND_THETA),
    },
    steps=[
        r"The probability of survival $\bar R = 1 - R$ obeys $\bar R' = \dfrac\lambda c\,(\bar R - J)$, where "
        r"$J(u) = \int_0^u \bar R(x)\,\frac1m e^{-(u - x)/m}\,dx$. Premiums are $c = (1 + \theta)\lambda m$, so the "
        r"factor is $\dfrac\lambda c = \dfrac1{(1 + \theta)m} = [[?factor = 1/((1 + theta)*m)]]$.",
        r"Differentiate the equation. Here $J' = (\bar R - J)/m$, and the equation itself gives $\bar R - J$ through "
        r"$\bar R'$. So $J$ disappears, and $\bar R'' = -r\bar R'$, with "
        r"$r = \dfrac1m - \dfrac\lambda c = [[?r = 1/m - factor]]$.",
        r"So $R(u)$ is a constant plus a multiple of $e^{-ru}$. The constant is 0, because unlimited capital is safe. "
        r"So the multiple is $R(0)$. At $u = 0$ the integral $J$ is 0, and the first equation says "
        r"$rR(0) = \dfrac\lambda c\,(1 - R(0))$. "
        r"Solve it: $R(0) = \dfrac{\lambda m}c = \dfrac1{1 + \theta} = [[?at_zero = 1/(1 + theta)]]$.",
        r"With the loading, then, $R(u) = R(0)\,e^{-ru} = [[?ruin = at_zero*exp(-r*u)]]$.",
        r"Now let $\theta$ fall to 0 in $R(u) = e^{-ru}/(1 + \theta)$. Then $\lambda/c$ tends to $1/m$, so $r$ tends "
        r"to 0. A still lower premium cannot be safer. So for $c \le \lambda m$, at every capital, "
        r"$R(u) = [[?unloaded = 1]]$.",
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
        $\theta = [[theta]]$. Use the Laplace transform to find the probability of ruin $R(u)$ as a formula in the
        initial capital $u$."""
    + KEEP_M_AND_THETA,
    note=OUR_NUMBERS,
    givens={"m": mean_claim(), "theta": loading()},
    requires=POSITIVE,
    solve=exponential_ruin,
    answers={"ruin": Answer("R(u)", variables=IN_CAPITAL, symbols=BESIDE_M_AND_THETA)},
    steps=[
        r"The density of one claim has the Laplace transform $\varphi(s) = 1/(1 + ms)$. The probability of survival, "
        r"$1 - R(u)$, has the transform $\Phi(s) = \dfrac{c - \lambda m}{cs - \lambda + \lambda\varphi(s)}$. Here "
        r"$\lambda$ is the rate of claims, and $c = (1 + \theta)\lambda m$ the premium rate. Put in $\varphi$ and $c$. "
        r"Then $\lambda$ cancels, and $\Phi(s) = \dfrac{\theta\,(1 + ms)}{s\,(\theta + bs)}$, where "
        r"$b = (1 + \theta)m = [[?per_claim = (1 + theta)*m]]$.",
        r"The constant 1 has the transform $1/s$, so $R(u)$ has $\dfrac1s - \Phi(s) = \dfrac m{\theta + bs}$. Divide "
        r"the numerator and the denominator by $b$, to get the form $\dfrac A{s + r}$. The numerator is "
        r"$A = \dfrac mb = [[?at_zero = m/per_claim]]$.",
        r"The denominator is $s + r$, with $r = \dfrac\theta b = [[?r = theta/per_claim]]$.",
        r"The fraction $1/(s + r)$ is the transform of $e^{-ru}$, so "
        r"$R(u) = Ae^{-ru} = [[?ruin = at_zero*exp(-r*u)]]$.",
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
        mean $m = [[m]]$. Write its probability of ruin $R(u)$ as a formula in the initial capital $u$."""
    + KEEP_M_AND_THETA,
    steps=[
        r"With no capital, ruin needs only one fall below the starting level. For any distribution of claims, that "
        r"has probability $q = \dfrac1{1 + \theta} = [[?at_zero = 1/(1 + theta)]]$.",
        r"Call it a *record* when the capital falls lower than ever before. After a record the process starts afresh, "
        r"so another comes with the same probability $q$. A record is therefore the last one with probability "
        r"$1 - q = [[?last = 1 - at_zero]]$.",
        r"For exponential claims, each record lies below the one before by an exponential amount with mean $m$. So "
        r"there are on average $1/m$ records in a unit of depth, and the share $1 - q$ of records are last ones. The "
        r"depth of the last record is then exponential too, with the rate $r = \dfrac{1 - q}m = [[?r = last/m]]$.",
        r"Ruin needs a first record, and then a last record that is more than $u$ below the start. Multiply the two "
        "probabilities: "
        r"$R(u) = q\,e^{-ru} = [[?ruin = at_zero*exp(-r*u)]]$.",
    ],
    hints=[
        "One value of $R(u)$ is known for every claim law. Which? Then think about what shape the rest can have.",
        r"Try $R(u) = Ae^{-ru}$ in the renewal equation, or invert the Laplace transform with "
        r"$\varphi(s) = 1/(1 + ms)$.",
    ],
    picture=lambda g: paths_and_curve(g.m, g.theta),
)

IN_OTHER_LETTERS = r"Here the book changes its letters: the mean claim is $\mu$, and the loading $\rho$."
POSITIVE_IN_OTHER_LETTERS = [(lambda g: g.mu > 0 and g.rho > 0, "The mean claim and the loading must be positive.")]
RUIN_IN_OTHER_LETTERS = "exp(-rho*u/((1 + rho)*mu))/(1 + rho)"

mp7_7 = Problem(
    id="mp7.7",
    title="The probability of survival",
    statement=r"""
        Solve the integro-differential equation for the probability $\varphi(u)$ that ruin never comes, when claims
        are exponential with mean $\mu = [[mu]]$ and the loading is $\rho = [[rho]]$. Give a formula in the initial
        capital $u$."""
    + KEEP_MU_AND_RHO,
    note=f"{IN_OTHER_LETTERS} {OUR_NUMBERS}",
    givens={"mu": mean_claim("Mean claim μ"), "rho": loading(label="Loading ρ")},
    requires=POSITIVE_IN_OTHER_LETTERS,
    solve=lambda g: dict(survival=f"1 - {RUIN_IN_OTHER_LETTERS}"),
    answers={"survival": Answer("φ(u)", variables=IN_CAPITAL, symbols=BESIDE_MU_AND_RHO)},
    steps=[
        r"With claims at the rate $\alpha$ and premiums at the rate $c$, the equation is $\dfrac c\alpha\,\varphi'(u) "
        r"= \varphi(u) - \int_0^u \varphi(x)\,\frac1\mu e^{-(u - x)/\mu}\,dx$. The premium per claim is "
        r"$\dfrac c\alpha = (1 + \rho)\mu = [[?per_claim = (1 + rho)*mu]]$.",
        r"Differentiate the equation, and use the equation itself to remove the integral. That leaves "
        r"$\varphi'' = -r\varphi'$, with $r = \dfrac1\mu - \dfrac\alpha c = [[?r = 1/mu - 1/per_claim]]$.",
        r"So $\varphi(u) = C_1 - C_2e^{-ru}$, and $C_1 = 1$ because unlimited capital is safe. At $u = 0$ the integral "
        r"is 0, and the first equation says $\dfrac c\alpha\,rC_2 = 1 - C_2$. Hence "
        r"$C_2 = \dfrac1{1 + rc/\alpha} = [[?multiple = 1/(1 + r*per_claim)]]$.",
        r"Put the constants in: $\varphi(u) = [[?survival = 1 - multiple*exp(-r*u)]]$.",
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


mp7_8 = Problem(
    id="mp7.8",
    title="The Cramér–Lundberg approximation for exponential claims",
    statement=r"""
        Claims are exponential with mean $\mu = [[mu]]$. Find the adjustment coefficient as a formula in the loading
        $\rho$. Then, for $\rho = [[rho]]$, find the Cramér–Lundberg approximation to the probability of ruin as a
        formula in the initial capital $u$, and see how it compares with the exact value."""
    + KEEP_MU_AND_RHO,
    note=f"{IN_OTHER_LETTERS} {OUR_NUMBERS}",
    givens={"mu": mean_claim("Mean claim μ"), "rho": loading(label="Loading ρ")},
    requires=POSITIVE_IN_OTHER_LETTERS,
    solve=lambda g: dict(coefficient="rho/((1 + rho)*mu)", approximation=RUIN_IN_OTHER_LETTERS),
    answers={
        "coefficient": Answer("Adjustment coefficient", variables={"rho": (0.05, 1)}, symbols=BESIDE_MU_AND_RHO),
        "approximation": Answer(
            "Approximation",
            variables=IN_CAPITAL,
            symbols=BESIDE_MU_AND_RHO,
            follows=[
                "rho/(1/(1 - mu*coefficient(rho))^2 - 1 - rho)*exp(-coefficient(rho)*u)",
                "exp(-coefficient(rho)*u)/(1 + rho)",
            ],
        ),
    },
    steps=[
        r"For an exponential claim $Y$, $h(s) = \mathrm E\,e^{sY} - 1 = \dfrac{\mu s}{1 - \mu s}$. The adjustment "
        r"coefficient $r$ is the positive root of $h(r) = (1 + \rho)\mu r$. Cancel $\mu r$, and solve for $r$ as a "
        r"formula in $\rho$: $r = [[?coefficient = rho/((1 + rho)*mu)]]$.",
        r"At the loading $\rho = [[rho]]$, that is $r = [[?r = rho/((1 + rho)*mu)]]$.",
        r"The approximation also needs the slope of $h$ at the root. Keep six digits, as a subtraction follows: "
        r"$h'(r) = \dfrac\mu{(1 - \mu r)^2} = [[?slope = mu/(1 - mu*r)^2]]$.",
        r"The Cramér–Lundberg theorem says that the probability of ruin is about $Ce^{-ru}$, with the constant "
        r"$C = \dfrac{\rho\mu}{h'(r) - (1 + \rho)\mu} = "
        r"[[?constant = rho*mu/(slope - (1 + rho)*mu)]]$.",
        r"So the approximation is $Ce^{-ru} = [[?approximation = constant*exp(-r*u)]]$.",
        r"The constant equals $1/(1 + \rho)$, so for exponential claims this is the exact probability of ruin.",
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
        formula in the loading $\theta$ (type `theta`). It may keep the letter $m$.""",
    note="The book works with symbols alone. The number is ours.",
    givens={"m": mean_claim()},
    requires=[(lambda g: g.m > 0, "The mean claim must be positive.")],
    solve=lambda g: dict(coefficient="theta/((1 + theta)*m)"),
    answers={
        "coefficient": Answer("Adjustment coefficient", variables={"theta": (0.05, 1)}, symbols=BESIDE_M_AND_THETA)
    },
    steps=[
        r"The coefficient $r$ is the positive root of $\mathrm E\,e^{rY} - 1 = \dfrac c\lambda\,r$, where $Y$ is a "
        r"claim, $c$ the premium rate and $\lambda$ the rate of claims. The premium per claim is the mean claim with "
        r"its loading. As a formula in $\theta$, $\dfrac c\lambda = [[?per_claim = (1 + theta)*m]]$.",
        r"For $r < 1/m$ an exponential claim has $\mathrm E\,e^{rY} = \dfrac1{1 - mr}$, so the equation is "
        r"$\dfrac{mr}{1 - mr} = \dfrac c\lambda\,r$. Divide by $mr$ to drop the root 0, and turn both sides upside "
        r"down. As a formula in $\theta$, $1 - mr = \dfrac m{c/\lambda} = [[?rest = 1/(1 + theta)]]$.",
        r"That is linear in $r$. Subtract each side from 1, and divide by $m$: "
        r"$r = [[?coefficient = theta/((1 + theta)*m)]]$.",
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
        r"For exponential claims, the probability of ruin at the capital $u$ is $R(u) = e^{-ru}/(1 + \theta)$, where "
        r"$\theta$ is the loading. Only the adjustment coefficient $r$ is unknown, so take logarithms: "
        r"$r = -\dfrac{\ln\big((1 + \theta)R(u)\big)}u = [[?r = -ln((1 + theta)*ruin)/capital]]$.",
        r"For such claims $r = \dfrac\theta{(1 + \theta)m}$, which gives the mean claim: "
        r"$m = \dfrac\theta{(1 + \theta)r} = [[?m = theta/((1 + theta)*r)]]$.",
        r"Take the loading off the premium rate $c$. What is left is the expected cost of claims in a unit of time: "
        r"$\dfrac c{1 + \theta} = [[?outgo = premium_rate/(1 + theta)]]$.",
        r"That cost is $\lambda m$, the expected number of claims times their mean size. So "
        r"$\lambda = [[?intensity = outgo/m]]$.",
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
