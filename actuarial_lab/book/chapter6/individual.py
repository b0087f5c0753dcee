"""The individual model: exercises 6.1 to 6.3, 6.5 and 6.7."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats

from ...plots.limits import drawn_on
from ...risk.laws.mixture import Mixture
from ...risk.totals.portfolio import Portfolio
from ..chapter3.common import NOT_EXACT, SOME_POLICIES, two_causes
from ..chapter3.one_year import ex3_2
from ..kit import (
    PROBABILITY,
    Answer,
    BookReading,
    Given,
    Mistake,
    NearMethod,
    Picture,
    Problem,
    Results,
    Values,
    as_fraction,
    money,
    repeated,
)
from .common import body_and_tail, likely_totals, normal_sf, probabilities, table_probability


def fire_moments(g: Values) -> Results:
    of_size, of_event = g.q / 12, g.q * (1 - g.q) / 4
    return dict(of_size=of_size, of_event=of_event, mean=f"{g.q / 2:.8g}*a", variance=f"{of_size + of_event:.8g}*a^2")


def atom_and_ramp(g: Values) -> Picture:
    law = Picture("Loss, in units of a", "Chance of a greater loss", ylim=(0, None))
    law.area([0, 1], [g.q, 0], "Area = mean", "blue").line([0, 1, 1.2], [g.q, 0, 0], colour="blue")
    sources = Picture("Source of uncertainty", "Variance, in units of a²", xticks={1: "Any fire?", 2: "How large?"})
    sources.bars([1, 2], [g.of_event, g.of_size], colour="orange")
    return law.report("Standard deviation ÷ mean", 2 * math.sqrt(g.of_size + g.of_event) / g.q).beside(sources)


_BUILDING_VALUE = {"a": (1.0, 100.0)}

ex6_1 = Problem(
    id="ex6.1",
    title="The fire loss on one building",
    statement="""
        A building catches fire during the year with probability [[q]]. If it does, the damage is uniform on $(0, a)$.
        Find the mean and the variance of the year's loss, as formulas in $a$.""",
    givens={"q": Given(0.02, "Probability of a fire", 0.01, 0.99, 0.01, draw=(0.02, 0.4))},
    requires=[(lambda g: 0 < g.q <= 1, "The probability of a fire must be positive, and at most 1.")],
    solve=fire_moments,
    answers={
        "mean": Answer("Mean", variables=_BUILDING_VALUE),
        "variance": Answer("Variance", variables=_BUILDING_VALUE, follows="q*a^2/3 - mean(a)^2"),
    },
    steps=[
        r"Start with a year that has a fire. The damage $Y$ has the density $1/a$, so its mean is "
        r"$\mathrm EY = \int_0^a \frac ya\,dy = [[?damage = a/2]]$.",
        r"Its second moment is $\mathrm EY^2 = \int_0^a \frac{y^2}a\,dy = [[?damage_square = a^2/3]]$.",
        r"The year's loss $X$ is $Y$ with the probability $q$ of a fire, and otherwise zero. So "
        r"$\mathrm EX = q\,\mathrm EY = [[?mean = q*a/2]]$.",
        r"In the same way, $\mathrm EX^2 = q\,\mathrm EY^2 = [[?second = q*a^2/3]]$.",
        r"The variance is $\mathrm EX^2 - (\mathrm EX)^2$. Both terms are multiples of $a^2$, and the factor of $a^2$ "
        "in their difference is [[?factor = q/3 - (q/2)^2]].",
        r"So $\mathrm{Var}X = [[?variance = factor*a^2]]$.",
    ],
    hints=[
        "In most years the loss is zero. Write it as an indicator of fire times the damage.",
        r"Find $\mathrm EX$ and $\mathrm EX^2$ by conditioning on the fire. Only then form the variance.",
    ],
    mistakes=[
        Mistake(
            "That holds for a year with a fire. In the other years the loss is zero.",
            mean=lambda g: "a/2",
            variance=lambda g: "a^2/12",
        ),
        Mistake(
            "That counts only the doubt about the size of a fire. Whether there is one at all is uncertain too.",
            variance=lambda g: "q*a^2/12",
        ),
        Mistake(
            "That treats every fire as costing $a/2$. The damage varies as well.",
            variance=lambda g: "q*(1-q)*a^2/4",
        ),
        Mistake(r"That is $\mathrm EX^2$. Subtract the squared mean.", variance=lambda g: "q*a^2/3"),
    ],
    picture=atom_and_ramp,
)

_TRIANGULAR = stats.beta(1, 2)
_MEAN_CLAIM, _MEAN_SQUARE = 1 / 3, 1 / 6


def small_portfolio(g: Values) -> Results:
    one_mean = g.q * _MEAN_CLAIM
    one_variance = g.q * _MEAN_SQUARE - one_mean**2
    mean, variance = g.policies * one_mean, g.policies * one_variance
    z = (g.capital - mean) / math.sqrt(variance)
    return dict(mean=mean, variance=variance, probability=special.ndtr(-z))


def against_the_exact_law(g: Values) -> Picture:
    total = Portfolio([(g.policies, Mixture([0, _TRIANGULAR], [1 - g.q, g.q]))])
    edges = likely_totals(g.mean, g.variance, g.capital)
    exact = np.asarray(total.sf(np.r_[edges, g.capital]))
    normal = {"Normal": normal_sf(edges, g.mean, g.variance)}
    return body_and_tail(edges, exact[:-1], normal, g.capital, "Total claims").report("Exact", round(exact[-1], 6))


ex6_2 = Problem(
    id="ex6.2",
    title="A small portfolio and the normal curve",
    statement="""
        Each of [[policies]] independent policies leads to a claim with probability [[q]]. The size of a claim has the
        density $f(y) = 2(1 - y)$ for $0 < y < 1$. By the normal approximation, what is the probability that the total
        claims $S$ exceed [[capital]]?""",
    givens={
        "policies": Given(32, "Policies", 8, 80, 1, whole=True, draw=(28, 40)),
        "q": Given(
            1 / 6,
            "Probability of a claim",
            choices=(1 / 12, 1 / 10, 1 / 8, 1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2),
            draw=(1 / 6, 1 / 4),
            text=as_fraction,
        ),
        "capital": Given(4, "Threshold", 1, 7, 0.1, draw=(3.2, 4)),
    },
    requires=[SOME_POLICIES, (lambda g: 0 < g.q <= 1, "The probability of a claim must be positive, and at most 1.")],
    solve=small_portfolio,
    answers={"probability": table_probability("Probability of a greater total")},
    steps=[
        r"Start with the size $Y$ of one claim. Its mean is "
        r"$\mathrm EY = \int_0^1 y f(y)\,dy = 2\int_0^1 (y - y^2)\,dy = [[?claim = 2*(1/2 - 1/3)]]$.",
        r"Its second moment is $\mathrm EY^2 = 2\int_0^1 (y^2 - y^3)\,dy = [[?square = 2*(1/3 - 1/4)]]$.",
        r"A policy costs $X = Y$ with the probability $q$ of a claim, and otherwise nothing. So "
        r"$\mathrm EX = q\,\mathrm EY = [[?one_mean = q*claim]]$.",
        r"Its variance is $\mathrm{Var}X = q\,\mathrm EY^2 - (\mathrm EX)^2 = "
        "[[?one_variance = q*square - one_mean^2]]$.",
        r"Over $N$ independent policies, means and variances add: "
        r"$\mathrm ES = N\,\mathrm EX = [[?mean = policies*one_mean]]$ and "
        r"$\mathrm{Var}\,S = N\,\mathrm{Var}X = [[?variance = policies*one_variance]]$.",
        r"Measure the threshold $x$ from the mean, in standard deviations: "
        r"$z = \dfrac{x - \mathrm ES}{\sqrt{\mathrm{Var}\,S}} = [[?z = (capital - mean)/sqrt(variance)]]$.",
        r"The table of $\Phi$ gives the chance of staying below. We want the rest: "
        r"$P(S > x) \approx [[?probability = 1 - Phi(z)]]$.",
    ],
    hints=[
        "Go up in three steps: the moments of a claim, of a policy (which may have no claim), and of the portfolio.",
        r"A policy has $\mathrm EX = q\,\mathrm EY$ and $\mathrm EX^2 = q\,\mathrm EY^2$. Means and variances add.",
    ],
    mistakes=[
        Mistake(
            r"You took $q\,\mathrm EY^2$ for a policy's variance. Subtract its squared mean.",
            probability=lambda g: normal_sf(g.capital, g.mean, g.policies * g.q * _MEAN_SQUARE),
        ),
        Mistake(
            r"You took $q\,\mathrm{Var}Y$ for a policy's variance. Whether there is a claim is uncertain too.",
            probability=lambda g: normal_sf(g.capital, g.mean, g.policies * g.q * (_MEAN_SQUARE - _MEAN_CLAIM**2)),
        ),
        Mistake(
            "You divided by the variance. Divide by its square root.",
            probability=lambda g: normal_sf(g.capital, g.mean, g.variance**2),
        ),
    ],
    picture=against_the_exact_law,
)


def _uniform_sf(u: Any, top: float) -> Any:
    return np.maximum(1 - u / top, 0)


def _ruin_by_cause(g: Values, u: Any) -> tuple[Any, Any, Any]:
    """The chances of ruin with a fire in the first building alone, in the second alone, and in both."""
    a, b = g.value1, g.value2
    # The part of the rectangle above x + y = u is a triangle at the far corner, less what sticks out of the sides.
    corner = sum(sign * np.maximum(reach - u, 0) ** 2 for sign, reach in ((1, a + b), (-1, a), (-1, b))) / 2
    return (
        g.q1 * (1 - g.q2) * _uniform_sf(u, a),
        g.q2 * (1 - g.q1) * _uniform_sf(u, b),
        g.q1 * g.q2 * corner / (a * b),
    )


def two_buildings(g: Values) -> Results:
    capitals = np.array([0, g.capital1, g.capital2], float)
    first, second, both = _ruin_by_cause(g, capitals)
    ruin = {f"ruin{k}": chance for k, chance in enumerate(first + second + both)}
    return dict(capitals=capitals, first=first, second=second, **ruin)


def ruin_in_layers(g: Values) -> Picture:
    u = np.linspace(0, g.value1 + g.value2, 151)
    first, second, both = _ruin_by_cause(g, u)
    picture = Picture("Capital, million UAH", "Probability of ruin", ylim=(0, None))
    picture.area(u / 1e6, both, "Both burn", "red").area(u / 1e6, both + second, "Second only", "orange", base=both)
    picture.area(u / 1e6, both + second + first, "First only", "blue", base=both + second)
    picture.line(u / 1e6, both + second + first, colour="black")
    return picture.points(g.capitals / 1e6, [g.ruin0, g.ruin1, g.ruin2], colour="black")


def _at_capitals(wrong: Callable[[Values], Any], *places: int) -> dict[str, Callable[[Values], float]]:
    def at(place: int) -> Callable[[Values], float]:
        return lambda g: wrong(g)[place]

    return {f"ruin{place}": at(place) for place in places}


def _one_fire_step(k: int) -> Callable[[Values], str]:
    def chance(g: Values, building: int) -> str:
        covered = getattr(g, f"capital{k}") >= getattr(g, f"value{building}")
        return f"[[?beyond{building}_at{k} = {'0' if covered else f'1 - capital{k}/value{building}'}]]"

    return lambda g: (
        f"Now take the capital $u = [[capital{k}]]$. One fire in a building worth $c$ costs more than $u$ with "
        f"probability $1 - u/c$, or 0 if $u$ covers the whole building. For the first building that is "
        f"$r_1 = {chance(g, 1)}$, and for the second $r_2 = {chance(g, 2)}$."
    )


def _two_fires_step(k: int) -> Callable[[Values], str]:
    def step(g: Values) -> str:
        u, capital = getattr(g, f"capital{k}"), f"capital{k}"
        short, long = (1, 2) if g.value1 <= g.value2 else (2, 1)
        if u <= min(g.value1, g.value2):
            why = r"The line cuts off a triangle at the origin, so $r_{12} = 1 - \dfrac{u^2}{2c_1c_2}"
            share = f"1 - {capital}^2/(2*value1*value2)"
        elif u <= max(g.value1, g.value2):
            why = (
                f"The line crosses both long sides, and cuts off a trapezium of mean length $u - c_{short}/2$. So "
                rf"$r_{{12}} = 1 - \dfrac{{u - c_{short}/2}}{{c_{long}}}"
            )
            share = f"1 - ({capital} - value{short}/2)/value{long}"
        elif u < g.value1 + g.value2:
            why = r"Only a triangle at the far corner is left, so $r_{12} = \dfrac{(c_1 + c_2 - u)^2}{2c_1c_2}"
            share = f"(value1 + value2 - {capital})^2/(2*value1*value2)"
        else:
            why, share = "Here $u$ covers both buildings together, so $r_{12}", "0"
        return (
            "With two fires, the pair of losses is uniform on a rectangle whose sides are the values $c_1$ and $c_2$. "
            "Ruin means that the losses $y_1$ and $y_2$ add up to more than $u$. Its chance $r_{12}$ is the share of "
            f"the rectangle above the line $y_1 + y_2 = u$. {why} = [[?beyond_both_at{k} = {share}]]$."
        )

    return step


def _capital_steps(k: int) -> list[str | Callable[[Values], str]]:
    return [
        _one_fire_step(k),
        _two_fires_step(k),
        "Weight each kind of year by its probability: $R = w_1r_1 + w_2r_2 + w_{12}r_{12} = "
        f"[[?ruin{k} = only1*beyond1_at{k} + only2*beyond2_at{k} + both*beyond_both_at{k}]]$.",
    ]


ex6_3 = Problem(
    id="ex6.3",
    title="Two buildings",
    statement="""
        An insurer covers two buildings against fire. The first is worth [[value1]] UAH and burns with probability
        [[q1]]; the second is worth [[value2]] UAH and burns with probability [[q2]], independently. The damage from a
        fire is uniform between zero and the building's value. How does the probability of ruin depend on the insurer's
        capital? Give its values with no capital, with [[capital1]] UAH and with [[capital2]] UAH.""",
    note="The book asks for the whole function; the card checks it at three points.",
    givens={
        "value1": Given(1_000_000, "First building: value", 500_000, 3_000_000, 250_000, "UAH", draw=(1e6, 1.5e6)),
        "q1": Given(0.2, "First building: fire", 0.05, 0.9, 0.05, draw=(0.1, 0.4)),
        "value2": Given(2_000_000, "Second building: value", 500_000, 4_000_000, 250_000, "UAH", draw=(2e6, 3e6)),
        "q2": Given(0.1, "Second building: fire", 0.05, 0.9, 0.05, draw=(0.05, 0.3)),
        "capital1": money(1_000_000, "Smaller capital", 250_000, 1_500_000, 250_000),
        "capital2": money(2_000_000, "Larger capital", 1_750_000, 2_750_000, 250_000),
    },
    requires=[probabilities("q1", "q2"), (lambda g: min(g.value1, g.value2) > 0, "Each building must have a value.")],
    solve=two_buildings,
    answers={
        "ruin0": Answer("Ruin with no capital", within=PROBABILITY),
        "ruin1": Answer("Ruin with the smaller capital", within=PROBABILITY),
        "ruin2": Answer("Ruin with the larger capital", within=PROBABILITY),
    },
    steps=[
        "Three kinds of year have a loss. With $q_1$ and $q_2$ for the chances of a fire, only the first building "
        "burns with probability $w_1 = q_1(1 - q_2) = [[?only1 = q1*(1 - q2)]]$, only the second with "
        "$w_2 = q_2(1 - q_1) = [[?only2 = q2*(1 - q1)]]$, and both with $w_{12} = q_1q_2 = [[?both = q1*q2]]$.",
        "With no capital, any fire means ruin. Its probability is "
        "$R = w_1 + w_2 + w_{12} = [[?ruin0 = only1 + only2 + both]]$.",
        *_capital_steps(1),
        *_capital_steps(2),
        "The same work gives $R$ at any capital. It falls as $u$ grows, and is 0 once $u$ covers both buildings "
        "together.",
    ],
    hints=[
        "There are four kinds of year: no fire, a fire in one building or in the other, and two fires.",
        "For two fires, draw the rectangle of possible pairs of losses. What share of it has $y_1 + y_2 > u$?",
    ],
    mistakes=[
        Mistake(
            "You added the chances that each building alone ruins the insurer. That miscounts the years with two "
            "fires, in which the losses add up.",
            **_at_capitals(
                lambda g: g.q1 * _uniform_sf(g.capitals, g.value1) + g.q2 * _uniform_sf(g.capitals, g.value2), 0, 1
            ),
        ),
        Mistake("You left out the years in which both burn.", **_at_capitals(lambda g: g.first + g.second, 0, 1, 2)),
        Mistake(
            "A sum of two uniform losses is not uniform: middling totals arise in more ways than extreme ones.",
            **_at_capitals(
                lambda g: g.first + g.second + g.q1 * g.q2 * _uniform_sf(g.capitals, g.value1 + g.value2), 1, 2
            ),
        ),
    ],
    picture=ruin_in_layers,
)


def _premiums(share_by: str, *, exact: bool = False) -> dict[str, Callable[[Values], float]]:
    def of_group(g: Values, group: int) -> float:
        laws = [two_causes(g.natural_sum, q, g.accident_sum, g.accident) for q in (g.natural1, g.natural2)]
        total = Portfolio(zip((g.count1, g.count2), laws, strict=True))
        return float(total.premiums(total.ppf(g.reliability) if exact else g.fund, share_by)[group])

    return {"premium1": lambda g: of_group(g, 0), "premium2": lambda g: of_group(g, 1)}


ex6_5 = repeated(
    ex3_2,
    "ex6.5",
    {"accident": 0.0005},
    note="""
        The book names neither the approximation nor a rule for sharing the loading. At these numbers the exact
        distribution is accepted too, and so is sharing by the variances or by the standard deviations.""",
    readings=[
        BookReading(
            "you share the loading by the variances.",
            "That shares the loading by the variances. It is a sound rule, but here it goes by the expected claims.",
            **_premiums("variance"),
        ),
        BookReading(
            "you share the loading by the standard deviations.",
            "That shares the loading by the standard deviations. Here it goes by the expected claims.",
            **_premiums("std"),
        ),
        NearMethod("you use the exact distribution of the total.", NOT_EXACT, **_premiums("mean", exact=True)),
    ],
)


def _policies_needed(g: Values, mean: float, variance: float) -> int | None:
    if g.premium <= mean:
        return None
    return max(1, math.ceil(g.multiple**2 * variance / (g.premium - mean) ** 2 - 1e-9))


def _claim_moment(g: Values, order: int) -> float:
    return g.amount**order * float(special.exprel(-order * g.force * g.horizon))


def portfolio_size(g: Values) -> Results:
    claim, square = _claim_moment(g, 1), _claim_moment(g, 2)
    mean, variance = g.q * claim, g.q * square - (g.q * claim) ** 2
    return dict(claim=claim, square=square, mean=mean, variance=variance, policies=_policies_needed(g, mean, variance))


def _four_digits(number: float) -> float:
    return float(f"{number:.4g}")


def _rounded_down(g: Values) -> int | None:
    """Nothing where a student who keeps four digits on the way, and rounds up, gets this number too."""
    for mean in (g.mean, _four_digits(g.mean), _four_digits(g.q * _four_digits(g.claim))):
        variance = _four_digits(g.q * _four_digits(g.square) - mean**2)
        if g.premium > mean and _four_digits(g.multiple**2 * variance / (g.premium - mean) ** 2) <= g.policies - 1:
            return None
    return g.policies - 1


def line_overtakes_root(g: Values) -> Picture:
    n = 2 * g.policies * np.linspace(0, 1, 120) ** 2
    top = 1.2 * max(n[-1] * (g.premium - g.mean), g.multiple * np.sqrt(n[-1] * g.variance))
    picture = Picture("Policies N", "Loading of the whole portfolio", xlim=(0, n[-1]), ylim=(0, top))
    n = drawn_on(n)
    picture.line(n, n * (g.premium - g.mean), "Collected: grows like N", "green")
    picture.line(n, g.multiple * np.sqrt(n * g.variance), "Needed: grows like √N", "blue")
    picture.points(g.policies, g.policies * (g.premium - g.mean), "Enough policies", "red")
    return picture.report("Expected claim of a policy", g.mean)


def _claim_moments_step(g: Values) -> str:
    if g.force * g.horizon == 0:
        return (
            r"The exponent is zero, so every claim $Y$ costs the same: $\mathrm EY = [[?claim = amount]]$ and "
            r"$\mathrm EY^2 = [[?square = amount^2]]$."
        )
    return (
        r"A claim is $Y = b\,e^{-\delta T}$, with $b = [[amount]]$ and $\delta = [[force]]$. Average it over $T$, "
        r"which is uniform from 0 to $h = [[horizon]]$: "
        r"$\mathrm EY = \dfrac1h\int_0^h b\,e^{-\delta t}\,dt = b\,\dfrac{1 - e^{-\delta h}}{\delta h} = "
        "[[?claim = amount*(1 - exp(-force*horizon))/(force*horizon)]]$. Squaring doubles the exponent: "
        r"$\mathrm EY^2 = b^2\,\dfrac{1 - e^{-2\delta h}}{2\delta h} = "
        "[[?square = amount^2*(1 - exp(-(2*force*horizon)))/(2*force*horizon)]]$."
    )


ex6_7 = Problem(
    id="ex6.7",
    title="The portfolio behind a premium",
    statement="""
        Each of $N$ independent policies has a claim with probability [[q]]. A claim costs
        $[[amount]]\\,e^{-[[force]]\\,T}$, where $T$ is uniform on $(0, [[horizon]])$. Every policy pays a premium of
        [[premium]]. Together, the premiums are to cover the expected total claims plus [[multiple]] of their standard
        deviation. What is the least $N$ for which they do?""",
    note="The book asks for equality, which no whole number of policies gives; we round up.",
    givens={
        "q": Given(0.5, "Probability of a claim", 0.1, 0.55, 0.05, draw=(0.45, 0.5)),
        "amount": Given(1000, "Greatest claim", 500, 1100, 50, draw=False),
        "force": Given(0.05, "Rate in the exponent", 0.04, 0.1, 0.005, draw=(0.05, 0.055)),
        "horizon": Given(20, "Greatest T", 16, 40, 1, draw=(20, 22)),
        "premium": Given(350, "Premium", 320, 450, 5, draw=(335, 360)),
        "multiple": Given(1.25, "Share of the deviation", 0.5, 3, 0.05, "%", draw=(1, 2)),
    },
    requires=[
        probabilities("q"),
        (
            lambda g: g.premium > g.q * _claim_moment(g, 1),
            "The premium does not exceed the expected claim, so no number of policies is enough.",
        ),
    ],
    solve=portfolio_size,
    answers={"policies": Answer("Number of policies", whole=True)},
    steps=[
        _claim_moments_step,
        r"A policy has a claim only with probability $q$, so its mean cost is $m = q\,\mathrm EY = "
        "[[?mean = q*claim]]$. Keep six digits of it, because we shall subtract it from the premium.",
        r"The variance of its cost is $\sigma^2 = q\,\mathrm EY^2 - m^2 = [[?variance = q*square - mean^2]]$.",
        "The premium $P$ exceeds the mean cost by $P - m = [[?surplus = premium - mean]]$.",
        r"Over $N$ policies this surplus must cover $k$ standard deviations of the total, with $k = [[1 * multiple]]$: "
        r"$N(P - m) \ge k\sigma\sqrt N$. Divide by $\sqrt N$ and square: "
        r"$N \ge \dfrac{k^2\sigma^2}{(P - m)^2} = [[?bound = multiple^2*variance/surplus^2]]$.",
        "The number of policies is whole, so round up: $N = [[?policies = ceil(bound)]]$.",
    ],
    hints=[
        r"Find $\mathrm EY$ and $\mathrm EY^2$ by integrating over $T$. Then allow for the chance of no claim.",
        r"The total has the mean $Nm$ and the standard deviation $\sigma\sqrt N$. Divide the condition by $\sqrt N$.",
    ],
    mistakes=[
        Mistake("Round up: with this many, the premiums fall just short.", policies=_rounded_down),
        Mistake(
            r"You took $q\,\mathrm{Var}Y$ for a policy's variance. Whether there is a claim is uncertain too.",
            policies=lambda g: _policies_needed(g, g.mean, g.q * (g.square - g.claim**2)),
        ),
        Mistake(
            r"You used $\mathrm EX^2$ as the variance. Subtract the squared mean.",
            policies=lambda g: _policies_needed(g, g.mean, g.q * g.square),
        ),
        Mistake(r"That is about $\sqrt N$. Square it.", policies=lambda g: math.ceil(g.policies**0.5)),
    ],
    picture=line_overtakes_root,
)

PROBLEMS = [ex6_1, ex6_2, ex6_3, ex6_5, ex6_7]
