"""Exercises 3.7, 3.8 and 3.11 to 3.13: benefits paid at the moment of death, under a law of mortality."""

import math
from collections.abc import Callable

import numpy as np

from ...life.benefits import insurance
from ...life.contracts import Contract
from ...life.custom import CustomSurvival
from ...life.laws import ConstantForce, DeMoivre
from ...plots.tails import normal_tail
from ...risk.laws.discrete import Discrete
from ...risk.totals.portfolio import Portfolio
from ..kit import (
    ANY_SIGN,
    Answer,
    BookReading,
    Condition,
    Derived,
    Given,
    Mistake,
    Picture,
    Problem,
    Results,
    Values,
    count,
    money,
    rate,
)
from ..normal import RELIABILITY, TWO_SIDED, UNCERTAIN, quantile, two_sided
from .common import NOT_EXACT, SOME_POLICIES, TABLE_ERROR, WHEN_PAID, if_apart
from .working import FORCE_STEP, QUANTILE_STEP

ALIVE: Condition = (lambda g: g.age < g.omega, "Nobody reaches this age: it must be below the limiting age.")
YEAR_END = "the benefit is paid at the end of the year of death."
NOT_YEAR_END = "That is the value for payment at the end of the year of death. Here it is paid at the moment of death."
# Under de Moivre's law the two errors give the same value.
NOT_YEAR_END_OR_RATE = (
    r"That is the value for payment at the end of the year of death: it has $i$ in place of $\delta = \ln(1+i)$. "
    "Here the benefit is paid at the moment of death."
)
UNIFORM_STEP = (
    r"Under de Moivre's law, a person aged $x$ is equally likely to die at any time up to the limiting age $\omega$. "
    r"So the remaining lifetime $T$ is uniform over $n = \omega - x = [[?years = omega - age]]$ years."
)
FORCE_IS_NOT_RATE = r"You used $i$ as the force of interest. The force is $\delta = \ln(1+i)$."


def _whole_life(g: Values, i: float, frequency: float = math.inf) -> tuple[float, float]:
    """The mean and standard deviation of the present value of 1."""
    value = Contract.insurance(frequency=frequency).present_value(DeMoivre(g.omega), g.age, i)
    return value.mean(), value.std()


def profit_on_one_policy(g: Values) -> Results:
    first, spread = _whole_life(g, g.i)
    return dict(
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
        "std": Answer("Standard deviation", "UAH", follows="benefit*sqrt(second - ((premium - mean)/benefit)^2)"),
    },
    steps=[
        UNIFORM_STEP,
        FORCE_STEP,
        lambda g: (
            r"A payment of 1 at death is worth $e^{-\delta T}$ today. Average this over the $n$ years, and keep six "
            r"digits, since a subtraction follows: $\bar A = \dfrac{1 - e^{-n\delta}}{n\delta} = "
            r"[[?first = (1 - exp(-years*delta))/(years*delta)]]$."
            if g.i
            else r"With no interest, a payment of 1 at any time is worth $\bar A = [[?first = 1]]$ today."
        ),
        r"The insurer gets the premium $P$ now, and pays the benefit $b$ at death. So its mean profit is "
        r"$P - b\bar A = [[?mean = premium - benefit*first]]$ UAH.",
        lambda g: (
            r"The square of $e^{-\delta T}$ is $e^{-2\delta T}$, so its second moment is the same formula at twice "
            r"the force: ${}^2\bar A = \dfrac{1 - e^{-2n\delta}}{2n\delta} = "
            r"[[?second = (1 - exp(-(2*years*delta)))/(2*years*delta)]]$."
            if g.i
            else r"That value is certain, so its second moment is ${}^2\bar A = [[?second = first^2]]$."
        ),
        r"The premium is certain, so only the benefit makes the profit vary. The standard deviation is "
        r"$b\sqrt{{}^2\bar A - \bar A^2} = [[?std = benefit*sqrt(second - first^2)]]$ UAH.",
    ],
    hints=[
        "Write the profit as a function of the remaining lifetime $T$. What is the distribution of $T$?",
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
        BookReading(
            YEAR_END,
            NOT_YEAR_END_OR_RATE,
            mean=lambda g: g.premium - g.benefit * _whole_life(g, g.i, 1)[0],
            std=lambda g: g.benefit * _whole_life(g, g.i, 1)[1],
        )
    ],
    picture=profit_against_death,
)


def from_curve_of_deaths(g: Values) -> Results:
    life = CustomSurvival(lambda x: (1 + g.decay * x) * np.exp(-g.decay * x))
    unit = insurance(life, g.age, g.i, frequency=math.inf)
    return dict(life=life, alive=life.survival(0, g.age), unit=unit, premium=g.benefit * unit)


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
        r"Write the density as $p(x) = a^2x\,e^{-ax}$, with $a = [[decay]]$. Its integral from $x$ to infinity is the "
        r"chance that a newborn reaches age $x$. At the buyer's age, "
        r"$s(x) = (1 + ax)\,e^{-ax} = [[?alive = (1 + decay*age)*exp(-decay*age)]]$.",
        r"The buyer is alive, so their remaining lifetime has the density $p(x + t)/s(x) = k\,(x + t)\,e^{-at}$. "
        r"Its constant factor is $k = \dfrac{a^2e^{-ax}}{s(x)} = [[?factor = coefficient*exp(-decay*age)/alive]]$.",
        FORCE_STEP,
        r"Discounting multiplies the density by $e^{-\delta t}$. The two exponentials join into $e^{-ct}$, with "
        r"$c = a + \delta = [[?joint = decay + delta]]$.",
        r"Since $\int_0^\infty e^{-ct}dt = 1/c$ and $\int_0^\infty te^{-ct}dt = 1/c^2$, a benefit of 1 is worth "
        r"$\bar A = k\left(\dfrac xc + \dfrac1{c^2}\right) = [[?unit = factor*(age/joint + 1/joint^2)]]$.",
        "Multiply by the benefit. The premium is $[[?premium = benefit*unit]]$ UAH.",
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
    readings=[BookReading(YEAR_END, NOT_YEAR_END, premium=lambda g: g.benefit * insurance(g.life, g.age, g.i))],
    picture=discounted_curve_of_deaths,
)

COVERS = {
    "whole_life": "Whole life",
    "term_insurance": "Term insurance",
    "endowment": "Endowment insurance",
    "deferred": "Deferred whole life",
}
_FROM_EARLIER_COVERS = {"endowment": "term_insurance + pure", "deferred": "whole_life - waiting"}


def _cover(g: Values, name: str, i: float, frequency: float = math.inf) -> float:
    term = g.term if name in ("term_insurance", "endowment") else None
    defer = g.defer if name == "deferred" else 0
    return insurance(DeMoivre(g.omega), g.age, i, term, defer, frequency, endowment=float(name == "endowment"))


def four_covers(g: Values) -> Results:
    return {name: _cover(g, name, g.i) for name in COVERS}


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


AT_THE_YEARS_END = _each_cover(lambda g: g.i, 1)


def _cover_until(g: Values, end: str, its_symbol: str, name: str) -> str:
    """The formula and the mark for cover from now until the time that is called `end`."""
    if getattr(g, end, 0) > g.omega - g.age:
        return f"C(n) = [[?{name} = whole_life]]"
    calculation = f"(1 - exp(-delta*{end}))/(years*delta)" if g.i else f"{end}/years"
    return f"C({its_symbol}) = [[?{name} = {calculation}]]"


def _stretch_step(g: Values) -> str:
    if not g.i:
        return r"With no interest, cover for the first $t$ years is worth the chance of dying in them: $C(t) = t/n$."
    return (
        r"Discount each moment of death, and weight it by the density $1/n$. For $t \le n$, cover for the first $t$ "
        r"years is then worth $C(t) = \displaystyle\int_0^t \frac{e^{-\delta s}}n\,ds = "
        r"\frac{1 - e^{-\delta t}}{n\delta}$."
    )


def _pure_endowment_step(g: Values) -> str:
    if g.term > g.omega - g.age:
        return "Nobody is alive at the end of the term, so a payment to survivors is worth $E = [[?pure = 0]]$."
    return (
        r"The endowment insurance also pays those who are alive at time $m$. Discount that payment, and multiply by "
        r"the chance of surviving: $E = e^{-\delta m}\,\dfrac{n - m}n = "
        r"[[?pure = exp(-delta*term)*(years - term)/years]]$."
    )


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
    answers={name: Answer(label, follows=_FROM_EARLIER_COVERS.get(name, "")) for name, label in COVERS.items()},
    steps=[
        UNIFORM_STEP,
        FORCE_STEP,
        _stretch_step,
        lambda g: f"Whole life covers all $n$ years. Its premium is ${_cover_until(g, 'years', 'n', 'whole_life')}$.",
        lambda g: (
            "The term insurance covers the deaths in the first $m = [[term]]$ years. Its premium is "
            f"${_cover_until(g, 'term', 'm', 'term_insurance')}$."
        ),
        _pure_endowment_step,
        "Add this to the term insurance. The endowment insurance costs $[[?endowment = term_insurance + pure]]$.",
        lambda g: (
            "The deferred insurance pays nothing during the wait of [[defer|year]]. Cover for that time would be worth "
            f"${_cover_until(g, 'defer', '[[defer]]', 'waiting')}$."
        ),
        "Subtract this from whole life. The deferred insurance costs $[[?deferred = whole_life - waiting]]$.",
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
    readings=[BookReading(YEAR_END, NOT_YEAR_END_OR_RATE, **AT_THE_YEARS_END)],
    picture=covers_as_areas,
)


def pooled_premium(g: Values, frequency: float = math.inf) -> Results:
    cover = Contract.insurance(defer=getattr(g, "defer", 0), frequency=frequency)
    value, z = cover.present_value(ConstantForce(g.mu), 0, math.expm1(g.delta)), quantile(g.reliability)
    first, spread = value.mean(), value.std()
    premium = g.benefit * (first + z * spread / math.sqrt(g.policies))
    return dict(value=value, first=first, second=spread**2 + first**2, spread=spread, z=z, premium=premium)


def pooled_at_the_years_end(g: Values) -> float | None:
    """None where it cannot be told from the net premium."""
    premium = pooled_premium(g, frequency=1)["premium"]
    return if_apart(premium, g.benefit * g.first, by=0.001 * premium)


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


def _without_squared_mean(g: Values) -> float:
    return g.benefit * (g.first + g.z * math.sqrt(g.second / g.policies))


POOLED_CONDITIONS = [SOME_POLICIES, UNCERTAIN, (lambda g: g.mu > 0, "The force of mortality must be positive.")]
POOLED_LOADING = [
    r"The standard deviation of $Z$ is $\sigma = \sqrt{\mathrm EZ^2 - (\mathrm EZ)^2} = "
    r"[[?spread = sqrt(second - first^2)]]$.",
    QUANTILE_STEP,
    r"Each premium must cover the average of the $N$ present values, whose standard deviation is $\sigma/\sqrt N$. "
    r"So the loading for a benefit of 1 is $l = \dfrac{x_\alpha\sigma}{\sqrt N} = "
    r"[[?loading = z*spread/sqrt(policies)]]$.",
    r"Add the loading to the mean, and multiply by the benefit $b$. Each person pays "
    r"$b\,(\mathrm EZ + l) = [[?premium = benefit*(first + loading)]]$.",
]
FOR_ALL_POLICIES = "That is the total for all the policies. The statement asks for the premium of one."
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
        premium=_without_squared_mean,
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
    note="""
        The book names no method; with so many policies the exact distribution gives the same, within the tolerance.
        It says neither when the benefit is paid nor whose premium it wants, so the year's end and the total for all
        the policies are accepted too.""",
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
        r"A benefit of 1 at the time of death $T$ is worth $Z = e^{-\delta T}$ today. A constant force gives $T$ the "
        r"density $\mu e^{-\mu t}$, so $\mathrm EZ = \displaystyle\int_0^\infty e^{-\delta t}\mu e^{-\mu t}dt = "
        r"\frac\mu{\mu + \delta} = [[?first = mu/(mu + delta)]]$.",
        r"Squaring $Z$ doubles the force of interest: "
        r"$\mathrm EZ^2 = \dfrac\mu{\mu + 2\delta} = [[?second = mu/(mu + 2*delta)]]$.",
        *POOLED_LOADING,
    ],
    hints=[
        "Treat the present value $v^T$ of each benefit as the claim in a one-year model. You need two of its moments.",
        r"Integrate $e^{-\delta t}\mu e^{-\mu t}$, and again with $2\delta$. Each policy's loading is "
        r"$x_\alpha \sqrt{\mathrm{Var}\,Z/N}$.",
    ],
    mistakes=POOLED_MISTAKES,
    readings=[
        BookReading(
            "you mean the total for all the policies.", FOR_ALL_POLICIES, premium=lambda g: g.policies * g.premium
        ),
        BookReading(YEAR_END, NOT_YEAR_END, premium=pooled_at_the_years_end),
        BookReading(
            f"you mean the total for all the policies, and {YEAR_END}",
            premium=lambda g: g.policies * pooled_premium(g, frequency=1)["premium"],
        ),
    ],
    picture=one_and_many,
)


def _without_survival(g: Values) -> float:
    first, second = (moment * math.exp(g.mu * g.defer) for moment in (g.first, g.second))
    return g.benefit * (first + g.z * math.sqrt((second - first**2) / g.policies))


def _exact_contribution(g: Values) -> float | None:
    """By convolving the present value on a grid that keeps its mean. None where the table of Φ gives the same."""
    grid, power = np.linspace(0, math.exp(-g.delta * g.defer), 101), g.mu / g.delta + 1
    integral_of_cdf = -math.expm1(-g.mu * g.defer) * grid + grid**power / power
    chances = np.diff(np.diff(integral_of_cdf) / grid[1], prepend=0, append=1)
    steps = Portfolio([(g.policies, Discrete(np.arange(grid.size), chances))]).ppf(g.reliability)
    reach = 0.002 * g.premium + TABLE_ERROR * g.benefit * g.spread / math.sqrt(g.policies)
    return if_apart(g.benefit * grid[1] * steps / g.policies, g.premium, _without_squared_mean(g), by=reach)


ex3_13 = Problem(
    id="ex3.13",
    title="A mutual society with a waiting period",
    statement=r"""
        A mutual society is founded by [[policies]] students, who each pay in $P$ on the first day. A member's death
        in the first [[defer|year]] brings nothing; on a later death the heirs at once receive [[benefit]]. The lives
        are independent, with the constant force of mortality $\mu = [[mu]]$, and the fund grows at the force of
        interest $\delta = [[delta]]$. By the normal approximation, what $P$ lets the society pay every benefit with
        probability [[reliability]]?""",
    note="The book names no method, so the exact distribution of the total is accepted too.",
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
        r"Let $Z$ be the present value of a benefit of 1. It is $e^{-\delta T}$ if the time of death $T$ comes after "
        r"the wait of $m$ years, and 0 otherwise. A constant force gives $T$ the density $\mu e^{-\mu t}$, so "
        r"$\mathrm EZ = \displaystyle\int_m^\infty e^{-\delta t}\mu e^{-\mu t}dt = "
        r"\dfrac\mu{\mu + \delta}\,e^{-m(\mu + \delta)} = "
        r"[[?first = mu/(mu + delta)*exp(-defer*(mu + delta))]]$.",
        r"Squaring $Z$ doubles $\delta$ in both places, and leaves $\mu$ as it is: "
        r"$\mathrm EZ^2 = \dfrac\mu{\mu + 2\delta}\,e^{-m(\mu + 2\delta)} = "
        r"[[?second = mu/(mu + 2*delta)*exp(-defer*(mu + 2*delta))]]$.",
        *POOLED_LOADING,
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
    readings=[BookReading("you use the exact distribution of the total.", NOT_EXACT, premium=_exact_contribution)],
    picture=one_and_many,
)
