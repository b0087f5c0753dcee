"""Model problem 7.2: the price of a policy when every claim also pays a share of the capital."""

import math

import numpy as np

from ...arguments import Floats
from ...problems.responses import same
from ...problems.text import numbers_among
from ..kit import Answer, BookReading, Given, Misprint, Mistake, Picture, Problem, Results, Values, rate

IN_TERM = {"T": (2.0, 10.0)}
_OUTGO = "((u + d)*rho*c0 + c1)"
_FADED = "exp(-N*rho*c0*T)"
# The book writes r for the interest rate.
_LETTERS = {"r": "i", "delta": "ln(1 + i)"}
ANSWERS = {
    "compound": Answer("Price, compound interest", variables=IN_TERM, symbols=_LETTERS),
    "simple": Answer(
        "Price, simple interest", variables=IN_TERM, symbols=_LETTERS, follows="compound(T)*ln(1 + i)*(1 + i)^T/i"
    ),
}


def _exact_price(g: Values, part: str, interest_kept: str) -> str | None:
    """The price for finite N, given what is left at time T of the interest on 1. None if it is as good as the limit."""
    exact = f"((u + d + c1/(rho*c0)*(1 - {_FADED}))/({interest_kept} + {_FADED}) - u)/N"
    return None if same(ANSWERS[part], exact, getattr(g, part), numbers_among(vars(g))) else exact


def prices(g: Values) -> Results:
    return dict(
        k=g.N * g.rho * g.c0,
        delta=math.log1p(g.i),
        outgo=(g.u + g.d) * g.rho * g.c0 + g.c1,
        compound=f"{_OUTGO}/(ln(1 + i)*(1 + i)^T)",
        simple=f"{_OUTGO}/i",
    )


def mean_capital(g: Values, price: float, t: Floats) -> Floats:
    """Under compound interest."""
    faded = np.exp(-g.k * t)
    kept = g.delta * (np.exp(g.delta * t) - faded) / (g.k + g.delta) + faded
    return (price * g.N + g.u) * kept - g.N * g.c1 / g.k * (1 - faded)


def aiming_at_the_target(g: Values) -> Picture:
    level = g.outgo / (g.rho * g.c0)
    picture = Picture("Years", "Mean capital at the large-N price", ylim=(-0.7 * level, 2 * level))
    for term, colour in ((2, "green"), (5, "blue"), (10, "purple")):
        t, price = np.linspace(0, term, 150), g.outgo / (g.delta * (1 + g.i) ** term)
        capital = mean_capital(g, price, t)
        picture.line(t, capital, f"T = {term}", colour).points(term, capital[-1], colour=colour)
        if term == 5:
            picture.report("Price for T = 5", price).report("Mean capital that it gives", capital[-1])
    return picture.hline(g.u + g.d, "Target u + d", "red").hline(0, colour="black")


mp7_2 = Problem(
    id="mp7.2",
    title="The price of a policy that shares the profits",
    statement=r"""
        A company with capital $u = [[u]]$ sells $N = [[N]]$ policies at the price $c$, and banks $cN + u$ at the
        yearly rate $i = [[i]]$. That whole sum goes on earning interest, whatever is paid out. Each policy brings a
        Poisson stream of claims, on average $c_0 = [[c0]]$ a year in number and $c_1 = [[c1]]$ a year in amount. With
        each claim the company also pays out the share $\rho = [[rho]]$ of its capital at that moment.

        What price makes the mean capital after $T$ years exceed $u$ by $d = [[d]]$? Give its limit as $N$
        grows very large, not the exact price for this $N$. Write a formula in $T$, first for compound and then for
        simple interest. It may keep the letters `u`, `d`, `i`, `rho`, `c0` and `c1`.""",
    note="The book works with symbols alone, and calls the rate $r$. The numbers are ours.",
    givens={
        "u": Given(10, "Initial capital u", 0, 50, 5),
        "N": Given(
            1000, "Policies N", choices=(100, 200, 500, 1000, 2000, 5000, 10_000), whole=True, draw=(500, 10_000)
        ),
        "i": rate(0.10, low=0.02),
        "c0": Given(0.1, "Claims a year c₀", 0.05, 0.5, 0.05),
        "c1": Given(0.1, "Their amount a year c₁", 0.05, 0.5, 0.05),
        "rho": Given(0.02, "Share paid out ρ", 0.005, 0.1, 0.005, "%"),
        "d": Given(5, "Target gain d", 5, 50, 5),
    },
    requires=[
        (lambda g: g.i > 0, "In the limit only interest pays for the claims, so the rate must be positive."),
        (lambda g: g.N * g.rho * g.c0 > 0, "The limit needs policies, claims and a positive share paid out."),
    ],
    solve=prices,
    answers=ANSWERS,
    steps=[
        r"The mean capital $\varphi$ gains the interest on $cN + u$. It loses $Nc_1$ a year in claims, and "
        r"$N\rho c_0\varphi$ in the shares paid with them. For large $N$ the gain and the loss balance almost at once, "
        r"and $u$ is very small compared with $cN$. So at time $T$ the interest on one price $c$ must equal the yearly "
        r"cost of one policy. The mean capital is then to be $\varphi = u + d = [[?target = u + d]]$.",
        r"At that capital, the yearly cost of one policy is "
        r"$K = c_1 + \rho c_0\varphi = [[?outgo = c1 + rho*c0*target]]$.",
        r"Under compound interest the price grows to $c\,(1 + i)^T$. Its derivative, the interest a year at time $T$, "
        r"is $c\,\delta\,(1 + i)^T$, with the force of interest $\delta = \ln(1 + i) = [[?delta = ln(1 + i)]]$.",
        "Set that interest equal to $K$, and solve for the price as a formula in $T$: "
        r"$c = \dfrac K{\delta\,(1 + i)^T} = [[?compound = outgo/(delta*(1 + i)^T)]]$.",
        "Under simple interest the price earns $ci$ in every year. Set that equal to $K$: "
        r"$c = \dfrac Ki = [[?simple = outgo/i]]$.",
        "So under simple interest the price is [[outgo/i]], for any term $T$.",
    ],
    readings=[
        BookReading(
            "the price is to be exact for this number of policies.",
            "That is the exact price for this $N$, but the statement asks for its limit as $N$ grows.",
            compound=lambda g: _exact_price(g, "compound", f"ln(1 + i)*((1 + i)^T - {_FADED})/(N*rho*c0 + ln(1 + i))"),
            simple=lambda g: _exact_price(g, "simple", f"i*(1 - {_FADED})/(N*rho*c0)"),
        )
    ],
    mistakes=[
        Mistake(
            "That price only keeps the mean capital at $u$. The target is $u + d$.",
            compound=lambda g: "(u*rho*c0 + c1)/(ln(1 + i)*(1 + i)^T)",
            simple=lambda g: "(u*rho*c0 + c1)/i",
        ),
        Mistake(
            r"The derivative of $(1+i)^t$ has the factor $\ln(1+i)$, not $i$.",
            compound=lambda g: f"{_OUTGO}/(i*(1 + i)^T)",
        ),
    ],
    picture=aiming_at_the_target,
    misprints=[
        Misprint(
            "Solution, mean capital under compound interest",
            r"$+\,e^{-N\rho c_0t}$ in both brackets",
            r"$-\,e^{-N\rho c_0t}$; the prices for large $N$ are not affected",
        )
    ],
)
