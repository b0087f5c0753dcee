"""Exact laws of sums: convolutions, moment generating functions, and a sum with a random number of terms."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from ....arguments import Floats
from ...kit import (
    ANY_SIGN,
    Answer,
    Derived,
    Given,
    Misprint,
    Mistake,
    Picture,
    Problem,
    Results,
    Values,
    count,
    markdown_table,
    probability,
)


def _at(law: Floats, value: int) -> float:
    return float(law[value]) if value < len(law) else 0.0


def _three_laws(g: Values) -> list[Floats]:
    return [np.array(law) for law in ([g.a0, g.a1, *g.a_rest], [g.b0, g.b1, *g.b_rest], [g.c0, g.c1, *g.c_rest])]


def three_tables(g: Values) -> Results:
    first, second, third = _three_laws(g)
    two = np.convolve(first, second)
    three = np.convolve(two, third)
    pair, exactly, below = _at(two, g.s), _at(three, g.s), three[: g.s].sum()
    return dict(
        two=two,
        three=three,
        pair=pair,
        exactly=exactly,
        third_pays=exactly - pair * g.c0,
        below=below,
        at_most=below + exactly,
    )


def _convolved(left: Mapping[int, str], right: Mapping[int, str], total: int) -> str:
    """The calculation for one total. Each mapping holds the text of a probability for each possible value."""
    return " + ".join(f"{left[total - y]}*{chance}" for y, chance in right.items() if total - y in left) or "0"


def _listed(lead: str, lines: Iterable[str]) -> str:
    """A step that is a list of formulas, or nothing if there are none."""
    items = "\n".join(f"- ${line}$" for line in lines)
    return f"{lead}\n\n{items}" if items else ""


def _entries(law: Floats) -> dict[int, str]:
    return {value: f"{chance:.10g}" for value, chance in enumerate(law)}


def _marks(stem: str, law: Floats, s: int, last: str) -> dict[int, str]:
    """The names of the marks for the totals up to `s`. The last is an answer."""
    return {total: f"{stem}{total}" for total in range(min(s, len(law)))} | {s: last}


def _first_two_step(g: Values) -> str:
    first, second, _ = map(_entries, _three_laws(g))
    return _listed(
        "Add two contracts first: $T = X_1 + X_2$. If $X_2 = y$, then $T = k$ needs $X_1 = k - y$. The contracts "
        "are independent, so multiply these two probabilities. Then add over all $y$: "
        r"$P(T = k) = \sum_y P(X_1 = k - y)\,P(X_2 = y)$. We will need every total up to [[s]]:",
        (
            f"P(T = {total}) = [[?{name} = {_convolved(first, second, total)}]]"
            for total, name in _marks("two", g.two, g.s, "pair").items()
        ),
    )


def _all_three_step(g: Values) -> str:
    two, third = _marks("two", g.two, g.s, "pair"), _entries(_three_laws(g)[2])
    return _listed(
        r"Now treat $T$ as one contract, and add $X_3$ in the same way: $P(S = k) = \sum_y P(T = k - y)\,P(X_3 = y)$.",
        (
            f"P(S = {total}) = [[?{name} = {_convolved(two, third, total)}]]"
            for total, name in _marks("three", g.three, g.s, "exactly").items()
        ),
    )


def _at_most_step(g: Values) -> str:
    terms = " + ".join(_marks("three", g.three, g.s, "exactly").values())
    return (
        rf"Different totals exclude each other, so their probabilities add: $P(S \le [[s]]) = [[?at_most = {terms}]]$."
    )


def _three_tables_statement(g: Values) -> str:
    laws = _three_laws(g)
    values = range(max(map(len, laws)))
    rows = [["Value", *map(str, values)]]
    rows += [[f"$X_{k}$", *(f"{_at(law, x):.10g}" for x in values)] for k, law in enumerate(laws, 1)]
    return "\n\n".join(
        [
            "Three independent contracts pay $X_1$, $X_2$ and $X_3$ with these probabilities.",
            markdown_table(rows),
            r"With $S = X_1 + X_2 + X_3$, find $P(X_1 + X_2 = [[s]])$, $P(S = [[s]])$ and $P(S \le [[s]])$.",
        ]
    )


def convolution_picture(g: Values) -> Picture:
    laws = _three_laws(g)
    values = np.arange(len(g.three))
    picture = Picture("Total S", "Probability", xticks={x: str(x) for x in values})
    base = np.zeros(len(values))
    for paid, label, colour in (
        (slice(0, 1), "Third contract pays nothing", "blue"),
        (slice(1, None), "It pays", "orange"),
    ):
        third = np.zeros(len(laws[2]))
        third[paid] = laws[2][paid]
        part = np.convolve(g.two, third)
        picture.bars(values, part, label, colour, base=base)
        base = base + part
    return picture.span(-0.5, g.s + 0.5, "S ≤ s")


or45 = Problem(
    id="or45",
    title="Adding three tables",
    statement=_three_tables_statement,
    note="Orlik's section 3.1, on sums. "
    "The book tabulates every value of the sum. The card asks for one row of that table.",
    givens={
        "a0": Given(0.4, "P(X₁ = 0)", 0.1, 0.7, 0.1),
        "a_rest": Given((0.2, 0.1), "P(X₁ = 2), P(X₁ = 3)"),
        "a1": Derived("P(X₁ = 1)", lambda g: 1 - g.a0 - sum(g.a_rest)),
        "b0": Given(0.5, "P(X₂ = 0)", 0.1, 0.7, 0.1),
        "b_rest": Given((0.1, 0.1, 0.1), "P(X₂ = 2), …, P(X₂ = 4)"),
        "b1": Derived("P(X₂ = 1)", lambda g: 1 - g.b0 - sum(g.b_rest)),
        "c0": Given(0.6, "P(X₃ = 0)", 0.1, 0.6, 0.1),
        "c_rest": Given((0.1, 0.1, 0.1, 0.1), "P(X₃ = 2), …, P(X₃ = 5)"),
        "c1": Derived("P(X₃ = 1)", lambda g: 1 - g.c0 - sum(g.c_rest)),
        "s": Given(3, "Value s", 0, 12, 1, whole=True, draw=(2, 5)),
    },
    requires=[(lambda g: min(map(min, _three_laws(g))) >= 0, "Each contract's probabilities must add up to 1.")],
    solve=three_tables,
    answers={
        "pair": probability("P(X₁ + X₂ = s)"),
        "exactly": probability("P(S = s)", follows="pair*c0 + third_pays"),
        "at_most": probability("P(S ≤ s)", follows=["below + exactly", "below + pair*c0 + third_pays"]),
    },
    printed={"pair": "0.16", "exactly": "0.139", "at_most": "0.537"},
    steps=[_first_two_step, _all_three_step, _at_most_step],
    hints=[
        "List the pairs of values of $X_1$ and $X_2$ that add up to [[s]]. Multiply within a pair, and add the pairs.",
        "Tabulate $X_1 + X_2$ from 0 to [[s]]. Then treat it as one contract, and add $X_3$ in the same way.",
    ],
    mistakes=[
        Mistake("That leaves out the total [[s]] itself.", at_most=lambda g: g.at_most - g.exactly),
        Mistake(
            "That is the chance that no single contract pays more than [[s]]. Their sum still can.",
            at_most=lambda g: math.prod(law[: g.s + 1].sum() for law in _three_laws(g)),
        ),
        Mistake(
            "You counted only the cases in which the third contract pays nothing.", exactly=lambda g: g.pair * g.c0
        ),
    ],
    picture=convolution_picture,
)


def _uniform_sum_cdf(s: Floats | float, a: float, b: float) -> Floats:
    """The triangle under x + y = s, less the corners that stick out of the rectangle."""
    corners = ((0, 1), (a, -1), (b, -1), (a + b, 1))
    area = sum(sign * np.maximum(np.minimum(s, a + b) - at, 0) ** 2 / 2 for at, sign in corners)
    return np.asarray(area / (a * b))


def _stretch(g: Values) -> int:
    """Which of the three stretches holds the level, counted from 0. Beyond the last it is 3."""
    return sum(g.level > end for end in (g.short, g.long, g.a + g.b))


def two_uniforms(g: Values) -> Results:
    # `follows` has no branches, so it picks the formula for the level with these weights.
    weights = {name: float(k == _stretch(g)) for k, name in enumerate(("in_first", "in_second", "in_third", "beyond"))}
    return weights | dict(
        rising=f"s^2/{2 * g.a * g.b:.12g}",
        middle=f"(s - {g.short / 2:.12g})/{g.long:.12g}",
        closing=f"1 - ({g.a + g.b:.12g} - s)^2/{2 * g.a * g.b:.12g}",
        probability=float(_uniform_sum_cdf(g.level, g.a, g.b)),
    )


def _level_step(g: Values) -> str:
    where, calculation = (
        ("lies in the first stretch, so use the first formula", "level^2/(2*area)"),
        ("lies in the second stretch, so use the second formula", "(level - short/2)/long"),
        ("lies in the third stretch, so use the third formula", "1 - (largest - level)^2/(2*area)"),
        ("is beyond the largest possible sum", "1"),
    )[_stretch(g)]
    return rf"The level [[level]] {where}: $P(S \le [[level]]) = [[?probability = {calculation}]]$."


def rectangle_picture(g: Values) -> Picture:
    x = np.unique(np.clip([0, g.level - g.b, g.level, g.a], 0, g.a))
    plane = Picture("X", "Y").line([0, g.a, g.a, 0, 0], [0, 0, g.b, g.b, 0], colour="black")
    plane.area(x, np.clip(g.level - x, 0, g.b), "X + Y ≤ level", "red")
    curve = Picture("s", "P(S ≤ s)", ylim=(0, 1.05))
    edges = [0, g.short, g.long, g.a + g.b]
    for k, (label, colour) in enumerate([("Triangle", "blue"), ("Trapezium", "orange"), ("All but a corner", "green")]):
        s = np.linspace(edges[k], edges[k + 1], 40)
        curve.line(s, _uniform_sum_cdf(s, g.a, g.b), label, colour)
    return plane.beside(curve.points(g.level, g.probability, colour="red"))


or46 = Problem(
    id="or46",
    title="The sum of two uniform losses",
    statement=r"""
        The losses $X$ and $Y$ are independent and uniform, on $(0, [[a]])$ and $(0, [[b]])$. Find the distribution
        function $F(s)$ of $S = X + Y$ on its three stretches: from 0 to [[short]], from [[short]] to [[long]], and from
        [[long]] to [[a + b]]. Keep fractions exact. What is $P(S \le [[level]])$?""",
    note="Orlik's section 3.1, on sums, example 1. The last question is ours.",
    givens={
        "a": Given(2, "Largest X", 1, 6, 0.5, draw=(1, 4)),
        "b": Given(3, "Largest Y", 1, 10, 0.5, draw=(4.5, 10)),
        "short": Derived("The shorter range", lambda g: min(g.a, g.b)),
        "long": Derived("The longer range", lambda g: max(g.a, g.b)),
        "level": Given(4, "Level", 0.25, 10, 0.25, draw=(1, 5.25)),
    },
    requires=[(lambda g: g.short > 0, "Both ranges must have a positive length.")],
    solve=two_uniforms,
    answers={
        "rising": Answer("F(s), first stretch", variables={"s": (0.5, 2)}, symbols={"x": "s"}),
        "middle": Answer(
            "F(s), second stretch",
            variables={"s": (2.1, 3)},
            symbols={"x": "s"},
            follows="rising(short) + (s - short)/long",
        ),
        "closing": Answer(
            "F(s), third stretch",
            variables={"s": (3, 5)},
            symbols={"x": "s"},
            follows=["1 - rising(a + b - s)", "middle(long) + (short^2 - (a + b - s)^2)/(2*a*b)"],
        ),
        "probability": probability(
            "Probability at the level",
            follows="in_first*rising(level) + in_second*middle(level) + in_third*closing(level) + beyond",
        ),
    },
    misprints=[Misprint("The result", "$F_X(x)$ on the left", "$F_S(s)$")],
    steps=[
        "The point $(X, Y)$ is spread evenly over a rectangle, so $F(s)$ is the share of the rectangle that lies under "
        "the line $x + y = s$. Call its short side $m$ and its long side $l$. Its area is "
        "$ml = [[?area = short*long]]$.",
        "Up to $s = m$, the part under the line is a right triangle with two sides of length $s$, and area $s^2/2$. "
        "Divide by the whole area: on the first stretch $F(s) = [[?rising = s^2/(2*area)]]$.",
        "From $s = m$ to $s = l$, that part is a trapezium of width $m$, with parallel sides $s$ and $s - m$. Its area "
        r"is $m\,(s - m/2)$. Divide by $ml$: on the second stretch $F(s) = [[?middle = (s - short/2)/long]]$.",
        "The line leaves the rectangle at the far corner, where the sum is largest: "
        "$m + l = [[?largest = short + long]]$.",
        "After $s = l$, only a right triangle at that corner is still above the line. It has two sides of length "
        "$m + l - s$. Take its share from 1: on the third stretch "
        "$F(s) = [[?closing = 1 - (largest - s)^2/(2*area)]]$.",
        _level_step,
    ],
    hints=[
        "Draw the rectangle of possible pairs $(X, Y)$ and the line $x + y = s$. Probability is a share of area.",
        "The region under the line changes shape each time the line passes a corner. In the last stretch, work out "
        "what is left above it.",
    ],
    mistakes=[
        Mistake(
            "That is the density. The distribution function is its integral.",
            rising=lambda g: "s/(a*b)",
            middle=lambda g: "1/long",
            closing=lambda g: "(a + b - s)/(a*b)",
        ),
        Mistake("That is the square with side $s$. Only half of it lies under the line.", rising=lambda g: "s^2/(a*b)"),
        Mistake(
            "That is only the area gained since this stretch began. Add the triangle from the first.",
            middle=lambda g: "(s - short)/long",
        ),
        Mistake("That is the corner above the line, $P(S > s)$.", closing=lambda g: "(a + b - s)^2/(2*a*b)"),
    ],
    picture=rectangle_picture,
)


def _weights(rates: Sequence[float]) -> list[Fraction]:
    """The density of the sum is the combination of the exponential densities with these weights."""
    exact = [Fraction(str(rate)) for rate in rates]
    return [math.prod((other / (other - own) for other in exact if other != own), start=Fraction(1)) for own in exact]


def _density(rates: Sequence[float]) -> str:
    terms = (f"{w * Fraction(str(rate))}*exp(-{rate}*x)" for w, rate in zip(_weights(rates), rates, strict=True))
    return " + ".join(terms).replace("+ -", "- ").replace("(-1*x)", "(-x)")


def three_exponentials(g: Values) -> Results:
    rates = (g.rate1, g.rate2, g.rate3)
    a, b, c = map(float, _weights(rates))
    return dict(pair=_density(rates[:2]), density=_density(rates), a=a, b=b, c=c)


def exponentials_picture(g: Values) -> Picture:
    rates = (g.rate1, g.rate2, g.rate3)
    x = np.linspace(0, 2.5 * sum(1 / rate for rate in rates), 150)

    def terms(k: int) -> list[Floats]:
        return [float(w) * rate * np.exp(-rate * x) for w, rate in zip(_weights(rates[:k]), rates, strict=False)]

    stages, parts = Picture("x", "Density", ylim=(0, None)), Picture("x", "Terms of the density of S").hline(0)
    for k, (label, colour) in enumerate([("X₁", "grey"), ("X₁ + X₂", "purple"), ("S", "black")], 1):
        stages.line(x, np.sum(terms(k), axis=0), label, colour)
    for term, label in zip(terms(3), ("A·f₁", "B·f₂", "C·f₃"), strict=True):
        parts.line(x, term, label, dashed=True)
    return stages.beside(parts.line(x, np.sum(terms(3), axis=0), colour="black"))


_RATES = {f"rate{k}": count(k, f"Rate of X{'₁₂₃'[k - 1]}", 1, 9) for k in (1, 2, 3)}
_DISTINCT = [
    (
        lambda g: len({g.rate1, g.rate2, g.rate3} - {0}) == 3,
        "The three rates must be positive and different. With equal rates, powers of x enter the density.",
    )
]
_X = {"x": (0.3, 2.0)}
_DIGITS_TEXT = " A density's terms may nearly cancel, so keep fractions exact, or give six digits."
# The coefficient of exp(-rate1*x) in a student's density of X₁ + X₂, from two of its values. The two add up to pair(0).
_OWN_COEFFICIENT = "(pair(1) - pair(0)*exp(-rate2))/(exp(-rate1) - exp(-rate2))"
_OWN_PAIR_CONVOLVED = (
    f"{_OWN_COEFFICIENT}*rate3/(rate3 - rate1)*(exp(-rate1*x) - exp(-rate3*x))"
    f" + (pair(0) - {_OWN_COEFFICIENT})*rate3/(rate3 - rate2)*(exp(-rate2*x) - exp(-rate3*x))"
)


def _density_of_s(follows: str) -> Answer:
    return Answer("Density of S", variables=_X, symbols={"s": "x"}, follows=follows)


or47 = Problem(
    id="or47",
    title="Three exponential losses, by convolution",
    statement="""
        The losses $X_1$, $X_2$ and $X_3$ are independent and exponential, with rates [[rate1]], [[rate2]] and
        [[rate3]]; a mean is one over its rate. By convolution, find the density of $X_1 + X_2$ and then that of
        $S = X_1 + X_2 + X_3$, for $x > 0$."""
    + _DIGITS_TEXT,
    note="Orlik's section 3.1, on sums, example 2.",
    givens=_RATES,
    requires=_DISTINCT,
    solve=three_exponentials,
    answers={
        "pair": Answer("Density of X₁ + X₂", variables=_X, symbols={"s": "x", "alpha": "rate1", "beta": "rate2"}),
        "density": _density_of_s(_OWN_PAIR_CONVOLVED),
    },
    steps=[
        r"Call the rates $\lambda_1$, $\lambda_2$ and $\lambda_3$. A loss with rate $\lambda$ has density "
        r"$\lambda e^{-\lambda x}$. Every convolution here uses one integral, in which $e^{-\alpha x}$ comes out as a "
        r"factor: $$\int_0^x e^{-\alpha(x-y)}\,\beta e^{-\beta y}\,dy "
        r"= \frac{\beta}{\beta - \alpha}\,(e^{-\alpha x} - e^{-\beta x}).$$",
        r"For $X_1 + X_2$, put $\alpha = \lambda_1$ and $\beta = \lambda_2$, and multiply by the $\lambda_1$ of the "
        r"first density. The factor before the bracket becomes $k = \dfrac{\lambda_1\lambda_2}{\lambda_2 - \lambda_1} "
        "= [[?factor = rate1*rate2/(rate2 - rate1)]]$.",
        "So the density of $X_1 + X_2$ is [[?pair = factor*(exp(-rate1*x) - exp(-rate2*x))]].",
        r"Now add $X_3$: use the integral on each of these two terms, with $\beta = \lambda_3$. The term "
        r"$ke^{-\lambda_1x}$ becomes $c_1(e^{-\lambda_1x} - e^{-\lambda_3x})$, where "
        r"$c_1 = \dfrac{k\lambda_3}{\lambda_3 - \lambda_1} = [[?first = factor*rate3/(rate3 - rate1)]]$.",
        r"The term $-ke^{-\lambda_2x}$ becomes $c_2(e^{-\lambda_2x} - e^{-\lambda_3x})$, where "
        r"$c_2 = \dfrac{-k\lambda_3}{\lambda_3 - \lambda_2} = [[?second = -factor*rate3/(rate3 - rate2)]]$.",
        r"Both results contain $e^{-\lambda_3x}$. Its coefficient in their sum is $c_3 = -(c_1 + c_2) = "
        "[[?third = -(first + second)]]$.",
        "Put the three terms together. The density of $S$ is "
        "[[?density = first*exp(-rate1*x) + second*exp(-rate2*x) + third*exp(-rate3*x)]].",
    ],
    hints=[
        r"The density of a sum is $\int_0^x f_1(x - y)\,f_2(y)\,dy$. Take the factor that holds $x$ out of "
        "the integral.",
        "The density of $X_1 + X_2$ is a difference of two exponentials. Convolve each with the third density.",
    ],
    mistakes=[
        Mistake(
            "That multiplies the densities at the same point. The values must add up to $x$, so integrate over the "
            "ways to split it.",
            pair=lambda g: "rate1*rate2*exp(-(rate1 + rate2)*x)",
            density=lambda g: "rate1*rate2*rate3*exp(-(rate1 + rate2 + rate3)*x)",
        ),
        Mistake(
            "Adding losses does not add their densities: the area under that curve is more than 1.",
            pair=lambda g: "rate1*exp(-rate1*x) + rate2*exp(-rate2*x)",
        ),
        Mistake(
            "That is negative everywhere. Check the order of the limits in the integral.", pair=lambda g: f"-({g.pair})"
        ),
    ],
    picture=exponentials_picture,
)

or48 = Problem(
    id="or48",
    title="The same sum, by its generating function",
    statement=r"""
        $S$ is the sum of three independent exponential losses with rates [[rate1]], [[rate2]] and [[rate3]]. Write its
        moment generating function as

        $$M_S(t) = A\,\frac{[[rate1]]}{[[rate1]] - t} + B\,\frac{[[rate2]]}{[[rate2]] - t}
        + C\,\frac{[[rate3]]}{[[rate3]] - t}.$$

        Find $A$, $B$ and $C$, and read off the density of $S$ for $x > 0$."""
    + _DIGITS_TEXT,
    note="Orlik's section 3.1, its last example.",
    givens=_RATES,
    requires=_DISTINCT,
    solve=three_exponentials,
    answers={
        "a": Answer("A", within=ANY_SIGN),
        "b": Answer("B", within=ANY_SIGN),
        "c": Answer("C", within=ANY_SIGN, follows="1 - a - b"),
        "density": _density_of_s("a*rate1*exp(-rate1*x) + b*rate2*exp(-rate2*x) + c*rate3*exp(-rate3*x)"),
    },
    printed={"a": "3", "b": "-3", "c": "1"},
    misprints=[Misprint("Both formulas for $M_S$", "$1 - t$ as the third denominator", "$3 - t$")],
    steps=[
        r"Call the rates $\lambda_1$, $\lambda_2$ and $\lambda_3$. A loss with rate $\lambda$ has the generating "
        r"function $\lambda/(\lambda - t)$. The losses are independent, so these multiply: "
        r"$$M_S(t) = \frac{\lambda_1}{\lambda_1 - t} \cdot \frac{\lambda_2}{\lambda_2 - t} \cdot "
        r"\frac{\lambda_3}{\lambda_3 - t}.$$",
        r"Set this product equal to the sum in the statement. Multiply both sides by $(\lambda_1 - t)/\lambda_1$, and "
        r"put $t = \lambda_1$. The terms with $B$ and $C$ become 0, which leaves "
        r"$A = \dfrac{\lambda_2}{\lambda_2 - \lambda_1} \cdot \dfrac{\lambda_3}{\lambda_3 - \lambda_1} = "
        "[[?a = (rate2/(rate2 - rate1))*(rate3/(rate3 - rate1))]]$.",
        r"Do the same with the second factor and $t = \lambda_2$: "
        r"$B = \dfrac{\lambda_1}{\lambda_1 - \lambda_2} \cdot \dfrac{\lambda_3}{\lambda_3 - \lambda_2} = "
        "[[?b = (rate1/(rate1 - rate2))*(rate3/(rate3 - rate2))]]$.",
        r"With the third factor and $t = \lambda_3$: "
        r"$C = \dfrac{\lambda_1}{\lambda_1 - \lambda_3} \cdot \dfrac{\lambda_2}{\lambda_2 - \lambda_3} = "
        "[[?c = (rate1/(rate1 - rate3))*(rate2/(rate2 - rate3))]]$. As a check, $A + B + C = M_S(0)$ must be 1.",
        r"Each fraction $\lambda/(\lambda - t)$ belongs to the density $\lambda e^{-\lambda x}$. Add these densities "
        "with the weights $A$, $B$ and $C$. The density of $S$ is "
        "[[?density = a*rate1*exp(-rate1*x) + b*rate2*exp(-rate2*x) + c*rate3*exp(-rate3*x)]].",
    ],
    hints=[
        r"An exponential loss has $M(t) = \lambda/(\lambda - t)$, and for a sum of independent losses these multiply.",
        "To find $A$, multiply both sides by $[[rate1]] - t$ and then put $t = [[rate1]]$.",
    ],
    mistakes=[
        Mistake(
            "That is the whole numerator of the partial fraction. The statement takes the rate out of it.",
            a=lambda g: g.a * g.rate1 if g.rate1 != 1 else None,
            b=lambda g: g.b * g.rate2 if g.rate2 != 1 else None,
            c=lambda g: g.c * g.rate3 if g.rate3 != 1 else None,
        ),
        Mistake(
            "That is $P(S > x)$. Each exponential density has its rate as a factor in front.",
            density=lambda g: f"{g.a}*exp(-rate1*x) + ({g.b})*exp(-rate2*x) + ({g.c})*exp(-rate3*x)",
        ),
    ],
    picture=exponentials_picture,
)


_CLAIM = {1: "x1", 2: "x2", 3: "x3"}
_LARGEST_TOTAL = 9
# `ceil` makes each factor 1 if its total exceeds the student's own mean, and otherwise 0.
_ABOVE_OWN_MEAN = " + ".join(f"chance{k}*ceil(({k} - mean)/100)" for k in range(1, _LARGEST_TOTAL + 1))


def compound_table(g: Values) -> Results:
    counts, claim = np.array([g.n0, g.n1, g.n2, g.n3]), np.array([0, g.x1, g.x2, g.x3])
    joint, given_n = np.zeros((4, _LARGEST_TOTAL + 1)), np.ones(1)
    for n, chance in enumerate(counts):
        joint[n, : len(given_n)] = chance * given_n
        given_n = np.convolve(given_n, claim)
    law, k = joint.sum(axis=0), np.arange(4)
    mean_n, mean_x = k @ counts, k @ claim
    var_n, var_x = k**2 @ counts - mean_n**2, k**2 @ claim - mean_x**2
    mean = round(mean_n * mean_x, 12)  # a whole mean must not fall just below itself
    variance, first_above = mean_n * var_x + var_n * mean_x**2, math.floor(mean) + 1
    return {f"chance{total}": chance for total, chance in enumerate(law)} | dict(
        joint=joint,
        law=law,
        mean_n=mean_n,
        var_n=var_n,
        mean_x=mean_x,
        var_x=var_x,
        mean=mean,
        variance=variance,
        mean_square=variance + mean**2,
        first_above=first_above,
        at_most=law[: g.s + 1].sum(),
        above_mean=law[first_above:].sum(),
        from_mean_to_s=law[: g.s + 1].sum() - law[:first_above].sum(),
    )


def _last_total(g: Values) -> int:
    """The largest total whose probability the two questions need."""
    return min(max(g.s, g.first_above - 1), _LARGEST_TOTAL)


def _sum_of(claims: int, g: Values) -> dict[int, str]:
    """The names of the probabilities of the totals that so many claims can make, as far as they are needed."""
    totals = range(claims, min(claims * max(_CLAIM), _last_total(g)) + 1)
    return {total: _CLAIM[total] if claims == 1 else f"sum{claims}_is{total}" for total in totals}


def _one_more_claim(claims: int, lead: str) -> Callable[[Values], str]:
    return lambda g: _listed(
        lead,
        (
            f"f_{claims}({total}) = [[?{name} = {_convolved(_sum_of(claims - 1, g), _CLAIM, total)}]]"
            for total, name in _sum_of(claims, g).items()
        ),
    )


def _mixing_step(g: Values) -> str:
    def mixed(total: int) -> str:
        return " + ".join(f"n{n}*{_sum_of(n, g)[total]}" for n in (1, 2, 3) if total in _sum_of(n, g)) or "n0"

    return _listed(
        "The total is 0 only if there is no claim. For any other total, weight each number of claims by its "
        r"probability: $P(S = k) = \sum_n P(N = n)\,f_n(k)$.",
        (f"P(S = {total}) = [[?chance{total} = {mixed(total)}]]" for total in range(_last_total(g) + 1)),
    )


def _up_to(last: int) -> str:
    return " + ".join(f"chance{total}" for total in range(min(last, _LARGEST_TOTAL) + 1))


def compound_picture(g: Values) -> Picture:
    totals = np.arange(len(g.law))
    picture = Picture("Total claims S", "Probability", xticks={x: str(x) for x in totals})
    for n, label in enumerate(["No claim", "One claim", "Two claims", "Three claims"]):
        picture.bars(totals, g.joint[n], label, base=g.joint[:n].sum(axis=0))
    return picture.vline(g.mean, "Mean", "black").span(-0.5, g.s + 0.5, "S ≤ s")


or54 = Problem(
    id="or54",
    title="A random number of claims, three ways",
    statement=r"""
        In a year a portfolio has 0, 1, 2 or 3 claims, with probabilities [[n0]], [[n1]], [[n2]] and [[n3]]. Each claim,
        independently of everything else, is for 1, 2 or 3 units, with probabilities [[x1]], [[x2]] and [[x3]]. For the
        year's total $S$, find $P(S \le [[s]])$, the mean, the variance, and the probability that $S$ exceeds its
        mean.""",
    note="Orlik's section 3.3, example 1. "
    "The book tabulates the whole distribution function. The card asks for one value of it.",
    givens={
        "n0": Given(0.1, "P(no claim)", 0, 0.3, 0.05, draw=(0.05, 0.2)),
        "n1": Given(0.3, "P(one claim)", 0, 0.5, 0.05, draw=(0.1, 0.35)),
        "n2": Given(0.4, "P(two claims)", 0, 0.6, 0.05, draw=(0.2, 0.4)),
        "n3": Derived("P(three claims)", lambda g: 1 - g.n0 - g.n1 - g.n2),
        "x1": Given(0.5, "P(a claim is 1)", 0, 0.6, 0.1, draw=(0.2, 0.5)),
        "x2": Given(0.4, "P(a claim is 2)", 0, 0.5, 0.1, draw=(0.1, 0.4)),
        "x3": Derived("P(a claim is 3)", lambda g: 1 - g.x1 - g.x2),
        "s": Given(4, "Value s", 0, 9, 1, whole=True, draw=(2, 5)),
    },
    requires=[(lambda g: min(g.n3, g.x3) >= 0, "The probabilities of a law cannot add up to more than 1.")],
    solve=compound_table,
    answers={
        "at_most": probability("P(S ≤ s)"),
        "mean": Answer("Mean of S"),
        "variance": Answer("Variance of S", follows="mean_square - mean^2"),
        "above_mean": probability("P(S > ES)", follows=[_ABOVE_OWN_MEAN, "1 - at_most + from_mean_to_s"]),
    },
    printed={"at_most": "0.8490", "mean": "2.72", "variance": "2.8216", "above_mean": "0.315"},
    misprints=[
        Misprint("$P(S > 2.72)$", r"0.315, which is $P(S \ge 4)$", "[[above_mean]]", "above_mean"),
        Misprint(
            "Second solution, the last terms of $G'$ and $G''$",
            "$0.0016u^8$ and $0.0128u^7$, so that $G''(1) = 7.4984$",
            "$0.0018u^8$ and $0.0144u^7$, so that $G''(1) = 7.5$",
        ),
    ],
    steps=[
        r"The moments need no table, so take them first. The number of claims $N$ has mean $\mathrm EN = "
        r"\sum n\,P(N = n) = [[?mean_n = 1*n1 + 2*n2 + 3*n3]]$.",
        r"Its variance is $\mathrm{Var}\,N = \mathrm EN^2 - (\mathrm EN)^2 = "
        "[[?var_n = 1^2*n1 + 2^2*n2 + 3^2*n3 - mean_n^2]]$.",
        r"In the same way, the size $X$ of one claim has mean $\mathrm EX = [[?mean_x = 1*x1 + 2*x2 + 3*x3]]$.",
        r"Its variance is $\mathrm{Var}\,X = [[?var_x = 1^2*x1 + 2^2*x2 + 3^2*x3 - mean_x^2]]$.",
        r"The mean total is the mean number of claims times their mean size: $\mathrm ES = \mathrm EN\,\mathrm EX = "
        "[[?mean = mean_n*mean_x]]$.",
        r"Both the sizes and the number of claims vary, and each gives a term: $\mathrm{Var}\,S = \mathrm EN\,"
        r"\mathrm{Var}\,X + \mathrm{Var}\,N\,(\mathrm EX)^2 = [[?variance = mean_n*var_x + var_n*mean_x^2]]$.",
        lambda g: (
            "One of the two probabilities needs the distribution of $S$ up to [[s]], and the other up to the mean. $S$ "
            f"is a whole number, so the totals up to {_last_total(g)} are enough for both. Write $f_n(k)$ for the "
            "probability that $n$ claims add up to $k$. The statement gives $f_1(1)$, $f_1(2)$ and $f_1(3)$."
        ),
        _one_more_claim(
            2,
            r"Two claims make $k$ if the second is $y$ and the first is $k - y$: $f_2(k) = \sum_y f_1(k - y)\,f_1(y)$.",
        ),
        _one_more_claim(3, r"Add a third claim in the same way: $f_3(k) = \sum_y f_2(k - y)\,f_1(y)$."),
        _mixing_step,
        lambda g: rf"Add the totals from 0 to [[s]]: $P(S \le [[s]]) = [[?at_most = {_up_to(g.s)}]]$.",
        lambda g: (
            "To exceed the mean is the opposite of being at or below it. So take away from 1 all the totals up to the "
            rf"mean: $P(S > \mathrm ES) = [[?above_mean = 1 - ({_up_to(g.first_above - 1)})]]$."
        ),
    ],
    hints=[
        "Suppose that you knew the number of claims. Find the law of the total for each number, then mix these laws.",
        r"The moments need no table: $\mathrm{E}S = \mathrm{E}N\,\mathrm{E}X$ and $\operatorname{Var}S = "
        r"\mathrm{E}N\operatorname{Var}X + \operatorname{Var}N\,(\mathrm{E}X)^2$.",
    ],
    mistakes=[
        Mistake(
            "That treats the number of claims as fixed. Its own variance adds a second term.",
            variance=lambda g: g.mean_n * g.var_x,
        ),
        Mistake(
            r"$\mathrm{E}N\,\mathrm{E}X^2$ is the variance only when the number of claims is Poisson.",
            variance=lambda g: g.mean_n * (g.var_x + g.mean_x**2),
        ),
        Mistake(
            "You start one value too late. The first whole number above the mean counts too.",
            above_mean=lambda g: g.law[g.first_above + 1 :].sum(),
        ),
        Mistake("A year with no claim has total 0, and that counts too.", at_most=lambda g: g.at_most - g.n0),
    ],
    picture=compound_picture,
)
