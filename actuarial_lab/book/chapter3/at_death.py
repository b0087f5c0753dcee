"""Exercises 3.7, 3.8 and 3.11 to 3.13: benefits paid at the moment of death, under a law of mortality."""

import math
from collections.abc import Callable

import numpy as np

from ...life.benefits import insurance
from ...life.contracts import Contract
from ...life.custom import CustomSurvival
from ...life.laws import ConstantForce, DeMoivre
from ...plots.tails import normal_tail
from ..kit import (
    ANY_SIGN,
    Answer,
    Condition,
    Derived,
    Given,
    Mistake,
    Picture,
    Problem,
    Reading,
    Results,
    Values,
    count,
    money,
    rate,
)
from ..normal import RELIABILITY, TWO_SIDED, UNCERTAIN, quantile, two_sided
from .common import SOME_POLICIES

ALIVE: Condition = (lambda g: g.age < g.omega, "Nobody reaches this age: it must be below the limiting age.")
WHEN_PAID = "The book does not say when the benefit is paid. We take the moment of death, and accept the year's end."
YEAR_END = "the benefit is paid at the end of the year of death."
FORCE_IS_NOT_RATE = r"You used $i$ as the force of interest. The force is $\delta = \ln(1+i)$."


def _whole_life(g: Values, i: float, frequency: float = math.inf) -> tuple[float, float]:
    """The mean and standard deviation of the present value of 1."""
    value = Contract.insurance(frequency=frequency).present_value(DeMoivre(g.omega), g.age, i)
    return value.mean(), value.std()


def profit_on_one_policy(g: Values) -> Results:
    first, spread = _whole_life(g, g.i)
    return dict(
        delta=math.log1p(g.i),
        first=first,
        second=spread**2 + first**2,
        mean=g.premium - g.benefit * first,
        std=g.benefit * spread,
    )


def profit_against_death(g: Values) -> Picture:
    t = np.linspace(0, g.omega - g.age, 200)
    profit = g.premium - g.benefit / (1 + g.i) ** t
    picture = Picture("Years until death, all equally likely", "Present value of the profit, UAH")
    picture.area(t, np.minimum(profit, 0), "Loss", "red").area(t, np.maximum(profit, 0), "Gain", "green")
    picture.line(t, profit, colour="black").hline(g.mean, "Mean", "blue")
    return picture.hline(g.mean - g.std, "Mean ± standard deviation").hline(g.mean + g.std)


ex3_7 = Problem(
    id="ex3.7",
    title="The profit on one whole-life policy",
    statement="""
        For a single premium of [[premium]] UAH, a person aged [[age]] buys a whole-life policy that pays [[benefit]]
        UAH at the moment of death. Lifetimes follow de Moivre's law with the limiting age [[omega]], and
        $i = [[i]]$. Ignoring expenses, find the mean and the standard deviation of the insurer's profit, valued on the
        day of issue.""",
    note=WHEN_PAID,
    givens={
        "premium": money(25_000, "Premium", 10_000, 60_000, 1000),
        "age": Given(30, "Age", 20, 70, 1, "years", draw=(20, 50)),
        "benefit": Given(100_000, "Benefit", 50_000, 200_000, 10_000, "UAH", draw=(80_000, 120_000)),
        "omega": Given(100, "Limiting age ω", 80, 120, 5, "years"),
        "i": Given(0.06, "Interest rate i", 0.01, 0.15, 0.005, "%", draw=(0.03, 0.1)),
    },
    requires=[ALIVE],
    solve=profit_on_one_policy,
    answers={
        # The mean is a small difference, so a four-digit value of the insurance leaves it a few hryvnias out.
        "mean": Answer("Mean profit", "UAH", absolute=6, within=ANY_SIGN),
        "std": Answer("Standard deviation", "UAH"),
    },
    steps=[
        r"The profit is $[[premium]] - [[benefit]]\,v^T$, with $T$ uniform on $(0, [[omega - age]])$.",
        r"With $\delta = [[delta]]$, $\bar A = (1 - e^{-[[omega - age]]\delta}) / ([[omega - age]]\,\delta) = "
        r"[[first]]$. At twice the force, ${}^2\bar A = [[second]]$.",
        r"The mean is $[[premium]] - [[benefit]]\,\bar A$. The premium is not random, so the standard deviation is "
        r"$[[benefit]]\sqrt{{}^2\bar A - \bar A^2}$.",
    ],
    hints=[
        "Write the profit as a function of the remaining lifetime $T$. What is the law of $T$?",
        r"You need $\mathrm E\,v^T$ and $\mathrm E\,v^{2T}$. The second is the first with $\delta$ doubled.",
    ],
    mistakes=[
        Mistake(
            "That is the expected cost of the benefit. Subtract it from the premium.",
            mean=lambda g: g.benefit * g.first,
        ),
        Mistake(
            FORCE_IS_NOT_RATE,
            mean=lambda g: g.premium - g.benefit * _whole_life(g, math.expm1(g.i))[0],
        ),
        Mistake(
            r"For the second moment, double the force $\delta$, not the rate $i$.",
            std=lambda g: g.benefit * math.sqrt(_whole_life(g, 2 * g.i)[0] - g.first**2),
        ),
        Mistake("Subtract the squared mean from the second moment.", std=lambda g: g.benefit * g.second**0.5),
    ],
    readings=[
        Reading(
            YEAR_END,
            mean=lambda g: g.premium - g.benefit * _whole_life(g, g.i, 1)[0],
            std=lambda g: g.benefit * _whole_life(g, g.i, 1)[1],
        )
    ],
    picture=profit_against_death,
)


def from_curve_of_deaths(g: Values) -> Results:
    life = CustomSurvival(lambda x: (1 + g.decay * x) * np.exp(-g.decay * x))
    unit = insurance(life, g.age, g.i, frequency=math.inf)
    return dict(life=life, alive=life.survival(0, g.age), delta=math.log1p(g.i), unit=unit, premium=g.benefit * unit)


def discounted_curve_of_deaths(g: Values) -> Picture:
    past, future = np.linspace(0, g.age, 40), g.age + np.linspace(0, 4 / g.decay, 200)
    before, after = (g.coefficient * x * np.exp(-g.decay * x) for x in (past, future))
    picture = Picture("Age at death", "Curve of deaths p(x)", ylim=(0, None))
    picture.area(past, before, "Died before buying", "grey").area(future, after, "Insured deaths", "blue")
    discounted = after / (1 + g.i) ** (future - g.age)
    picture.area(future, discounted, "Discounted to the day of issue", "red").line(future, discounted, colour="red")
    return picture.report("Red area ÷ blue area", g.unit)


ex3_8 = Problem(
    id="ex3.8",
    title="A premium from the curve of deaths",
    statement=r"""
        A newborn's age at death has the density
        $$p(x) = [[coefficient]]\,x\,e^{-[[decay]]\,x}, \qquad x \ge 0.$$
        At $i = [[i]]$, find the net single premium that a person aged [[age]] should pay for [[benefit]] UAH at the
        moment of death.""",
    note=WHEN_PAID,
    givens={
        "decay": Given(0.02, "Rate in the exponent", 0.015, 0.04, 0.005),
        "coefficient": Derived("Coefficient", lambda g: g.decay**2),
        "i": rate(0.04, high=0.12),
        "age": Given(20, "Age", 0, 70, 5, "years", draw=(20, 60)),
        "benefit": money(100_000, "Benefit", 50_000, 300_000, 10_000),
    },
    requires=[(lambda g: g.decay > 0, "The rate in the exponent must be positive.")],
    solve=from_curve_of_deaths,
    answers={"premium": Answer("Net single premium", "UAH")},
    steps=[
        r"Integrating the curve gives $s(x) = (1 + [[decay]]\,x)\,e^{-[[decay]]\,x}$, so $s([[age]]) = [[alive]]$.",
        r"The remaining lifetime has the density $p([[age]] + t)/s([[age]])$, and $\delta = [[delta]]$.",
        r"With $c = [[decay]] + \delta$, $\bar A = \dfrac{[[coefficient]]}{[[1 + decay * age]]}"
        r"\left(\dfrac{[[age]]}{c} + \dfrac{1}{c^2}\right) = [[unit]]$. Multiply by the benefit.",
    ],
    hints=[
        "The curve describes a newborn. What is the density of the remaining lifetime of someone alive at [[age]]?",
        r"Integrate $e^{-\delta t} p([[age]] + t)/s([[age]])$. You will need $\int_0^\infty t e^{-ct}\,dt = 1/c^2$.",
    ],
    mistakes=[
        Mistake(
            "The buyer is known to be alive at [[age]]: divide the density by $s([[age]])$.",
            premium=lambda g: g.premium * g.alive,
        ),
        Mistake(
            "You discounted back to birth. The premium is paid at age [[age]], so discount only to then.",
            premium=lambda g: g.premium / (1 + g.i) ** g.age,
        ),
        Mistake(
            FORCE_IS_NOT_RATE,
            premium=lambda g: g.benefit * insurance(g.life, g.age, math.expm1(g.i), frequency=math.inf),
        ),
    ],
    readings=[Reading(YEAR_END, premium=lambda g: g.benefit * insurance(g.life, g.age, g.i))],
    picture=discounted_curve_of_deaths,
)

COVERS = {
    "whole_life": "Whole life",
    "term_insurance": "Term insurance",
    "endowment": "Endowment insurance",
    "deferred": "Deferred whole life",
}


def _cover(g: Values, name: str, i: float, frequency: float = math.inf) -> float:
    term = g.term if name in ("term_insurance", "endowment") else None
    defer = g.defer if name == "deferred" else 0
    return insurance(DeMoivre(g.omega), g.age, i, term, defer, frequency, endowment=float(name == "endowment"))


def four_covers(g: Values) -> Results:
    return dict(delta=math.log1p(g.i), **{name: _cover(g, name, g.i) for name in COVERS})


def covers_as_areas(g: Values) -> Picture:
    years = g.omega - g.age
    areas = Picture("Years until death", "Discounted density", xlim=(0, min(years, max(30, g.term + 5, g.defer + 5))))
    t, early = np.linspace(0, years, 200), np.linspace(0, g.term, 200)
    late = np.linspace(min(g.defer, years), years, 200)
    for times, label, colour in ((late, "Deferred", "orange"), (early[early <= years], "Term", "blue")):
        areas.area(times, (1 + g.i) ** -times / years, label, colour)
    areas.line(t, (1 + g.i) ** -t / years, "Whole life", "black")
    bars = Picture("Cover", "Net premium", xticks={0: "Whole", 1: "Term", 2: "Endow.", 3: "Defer."})
    bars.bars(range(4), [g.whole_life, g.term_insurance, g.term_insurance, g.deferred], "On death", "blue")
    return areas.beside(bars.bars(2, g.endowment - g.term_insurance, "On survival", "green", base=g.term_insurance))


def _each_cover(
    i: Callable[[Values], float], frequency: float, *leave_out: str
) -> dict[str, Callable[[Values], float]]:
    def part(name: str) -> Callable[[Values], float]:
        return lambda g: _cover(g, name, i(g), frequency)

    return {name: part(name) for name in COVERS if name not in leave_out}


ex3_11 = Problem(
    id="ex3.11",
    title="Four covers under de Moivre's law",
    statement="""
        Lifetimes follow de Moivre's law with the limiting age [[omega]], and $i = [[i]]$. For a person aged [[age]]
        and a benefit of 1, paid at the moment of death, find the net single premium of

        1. a whole-life insurance;
        2. a term insurance for [[term|year]];
        3. an endowment insurance for [[term|year]];
        4. a whole-life insurance deferred by [[defer|year]].""",
    note=WHEN_PAID,
    givens={
        "omega": Given(120, "Limiting age ω", 90, 130, 5, "years"),
        "i": Given(0.15, "Interest rate i", 0, 0.25, 0.005, "%", draw=(0.04, 0.2)),
        "age": Given(40, "Age", 20, 70, 1, "years", draw=(20, 60)),
        "term": Given(5, "Term", 1, 30, 1, "years", draw=(3, 15)),
        "defer": Given(2, "Deferred by", 1, 20, 1, "years", draw=(1, 10)),
    },
    requires=[ALIVE],
    solve=four_covers,
    answers={name: Answer(label) for name, label in COVERS.items()},
    steps=[
        r"The remaining lifetime is uniform on $(0, [[omega - age]])$, and $\delta = [[delta]]$. Cover from time $a$ "
        r"to time $b$ within that range is worth $(v^a - v^b)/([[omega - age]]\,\delta)$.",
        "Whole life runs from 0 to [[omega - age]], the term insurance from 0 to [[term]], and the deferred one from "
        "[[defer]] to [[omega - age]].",
        r"The endowment insurance adds $v^{[[term]]}\,{}_{[[term]]}p_{[[age]]} = [[endowment - term_insurance]]$ to "
        "the term insurance.",
    ],
    hints=[
        "Under de Moivre's law the remaining lifetime is uniform. On what interval, and with what density?",
        "Three of the premiums are one integral of $v^t$ times the density, between different limits. The endowment "
        "insurance also pays those who outlive the term.",
    ],
    mistakes=[
        # For whole life, this slip gives almost exactly the value of payment at the year's end.
        Mistake(FORCE_IS_NOT_RATE, **_each_cover(lambda g: math.expm1(g.i), math.inf, "whole_life")),
        Mistake(
            "You spread the deaths over all [[omega]] years. At age [[age]] only [[omega - age]] remain.",
            term_insurance=lambda g: g.term_insurance * (1 - g.age / g.omega),
        ),
        Mistake(
            "That is the pure endowment alone. An endowment insurance also pays on death within the term.",
            endowment=lambda g: g.endowment - g.term_insurance,
        ),
        Mistake(
            "The payment at the end of the term goes only to survivors. Multiply it by their probability.",
            endowment=lambda g: g.term_insurance + (1 + g.i) ** -g.term,
        ),
        Mistake(
            "That is the value when the cover begins, if alive then. Allow for the wait: both interest and survival.",
            deferred=lambda g: insurance(DeMoivre(g.omega), g.age + g.defer, g.i, frequency=math.inf),
        ),
    ],
    readings=[Reading(YEAR_END, **_each_cover(lambda g: g.i, 1))],
    picture=covers_as_areas,
)


def pooled_premium(g: Values) -> Results:
    cover = Contract.insurance(defer=getattr(g, "defer", 0), frequency=math.inf)
    value, z = cover.present_value(ConstantForce(g.mu), 0, math.expm1(g.delta)), quantile(g.reliability)
    first, spread = value.mean(), value.std()
    premium = g.benefit * (first + z * spread / math.sqrt(g.policies))
    return dict(value=value, first=first, second=spread**2 + first**2, spread=spread, z=z, premium=premium)


def one_and_many(g: Values) -> Picture:
    edges = np.linspace(0, 1, 26)
    one = Picture("Present value of one benefit", "Probability", ylim=(0, None))
    chances = np.diff(g.value.cdf(edges))
    one.bars(g.benefit * (edges[1:] - 0.02), chances, colour="blue", width=0.036 * g.benefit)
    if unpaid := g.value.cdf(0) * bool(getattr(g, "defer", 0)):
        one.bars(-0.02 * g.benefit, unpaid, "Nothing paid", "grey", width=0.036 * g.benefit)
    mean, std = g.benefit * g.first, g.benefit * g.spread / math.sqrt(g.policies)
    many = normal_tail(0, std, g.premium - mean, xlabel="Average of all, minus the mean", capital_label="Premium")
    return one.vline(mean, "Mean").report("Relative loading", g.premium / mean - 1, "%").beside(many)


POOLED_CONDITIONS = [SOME_POLICIES, UNCERTAIN, (lambda g: g.mu > 0, "The force of mortality must be positive.")]
POOLED_LOADING = (
    r"One present value has the standard deviation [[spread]] per unit, and the average of [[policies]] has "
    r"$[[spread]]/\sqrt{[[policies]]}$. Add [[z]] times that to the mean, and multiply by [[benefit]]."
)
POOLED_MISTAKES = [
    Mistake(
        "That is the net premium, which suffices only about half the time. Add the loading.",
        premium=lambda g: g.benefit * g.first,
    ),
    Mistake(
        r"That loading is for a single policy. The standard deviation of an average of $N$ is $\sqrt N$ times less.",
        premium=lambda g: g.benefit * (g.first + g.z * g.spread),
    ),
    Mistake(
        "You used the second moment as the variance. Subtract the squared mean.",
        premium=lambda g: g.benefit * (g.first + g.z * math.sqrt(g.second / g.policies)),
    ),
    Mistake(TWO_SIDED, premium=lambda g: g.benefit * (g.first + two_sided(g) * g.spread / math.sqrt(g.policies))),
]


def whole_life_portfolio(currency: str) -> str:
    return rf"""
        An insurer sells [[policies]] whole-life policies on independent lives, each paying [[benefit]] {currency} at
        the moment of death. The force of mortality is $\mu = [[mu]]$ at all ages, and the force of interest is
        $\delta = [[delta]]$. By the normal approximation, what single premium per policy will pay for all the
        benefits with probability [[reliability]]?"""


ex3_12 = Problem(
    id="ex3.12",
    title="A loaded premium for whole-life policies",
    statement=whole_life_portfolio("UAH"),
    givens={
        "policies": Given(10_000, "Policies", 100, 20_000, 100, whole=True, draw=(500, 10_000)),
        "benefit": money(100_000, "Benefit", 10_000, 200_000, 10_000),
        "mu": Given(0.04, "Force of mortality μ", 0.01, 0.08, 0.005),
        "delta": rate(0.06, "Force of interest δ", 0.02, 0.12),
        "reliability": RELIABILITY,
    },
    requires=POOLED_CONDITIONS,
    solve=pooled_premium,
    answers={"premium": Answer("Premium per policy", "UAH")},
    steps=[
        r"Per unit of benefit, $\bar A = \mu/(\mu + \delta) = [[first]]$ and "
        r"${}^2\bar A = \mu/(\mu + 2\delta) = [[second]]$.",
        POOLED_LOADING,
    ],
    hints=[
        "Treat the present value $v^T$ of each benefit as the claim in a one-year model. You need two of its moments.",
        r"Integrate $e^{-\delta t}\mu e^{-\mu t}$, and again with $2\delta$. Each policy's loading is "
        r"$x_\alpha \sqrt{\mathrm{Var}\,Z/N}$.",
    ],
    mistakes=POOLED_MISTAKES,
    readings=[Reading("you mean the total for all the policies.", premium=lambda g: g.policies * g.premium)],
    picture=one_and_many,
)


def _without_survival(g: Values) -> float:
    first, second = (moment * math.exp(g.mu * g.defer) for moment in (g.first, g.second))
    return g.benefit * (first + g.z * math.sqrt((second - first**2) / g.policies))


ex3_13 = Problem(
    id="ex3.13",
    title="A mutual society with a waiting period",
    statement=r"""
        A mutual society is founded by [[policies]] students, who each pay in $P$ on the first day. A member's death
        in the first [[defer|year]] brings nothing; on a later death the heirs at once receive [[benefit]]. The lives
        are independent, with the constant force of mortality $\mu = [[mu]]$, and the fund grows at the force of
        interest $\delta = [[delta]]$. By the normal approximation, what $P$ lets the society pay every benefit with
        probability [[reliability]]?""",
    givens={
        "policies": count(120, "Students", 50, 500, 10),
        "defer": Given(10, "Waiting period", 0, 30, 1, "years", draw=(5, 15)),
        "benefit": Given(1000, "Benefit", 500, 5000, 500),
        "mu": Given(0.01, "Force of mortality μ", 0.005, 0.04, 0.005),
        "delta": rate(0.07, "Force of interest δ", 0.02, 0.12),
        "reliability": RELIABILITY,
    },
    requires=POOLED_CONDITIONS,
    solve=pooled_premium,
    answers={"premium": Answer("Contribution P", tolerance=0.001)},
    steps=[
        r"Per unit of benefit, the mean is $\dfrac{\mu}{\mu + \delta}\,e^{-[[defer]](\mu + \delta)} = [[first]]$.",
        r"With $2\delta$ for $\delta$ in both places, the second moment is [[second]].",
        POOLED_LOADING,
    ],
    hints=[
        "Each member holds a deferred whole-life insurance. Find the mean and variance of its present value.",
        r"Integrate $e^{-\delta t}\mu e^{-\mu t}$ from [[defer]] to infinity, and again with $2\delta$. Then add "
        r"$x_\alpha$ standard deviations of the average over all members.",
    ],
    mistakes=[
        *POOLED_MISTAKES,
        Mistake(
            "You discounted over the waiting period, but a member must also survive it.", premium=_without_survival
        ),
    ],
    picture=one_and_many,
)
