"""Model problems 4.6 to 4.10: premiums that are themselves a life annuity, and the loss on such a policy."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats
from ...interest import annuity_certain
from ...life.benefits import annuity, insurance
from ...life.laws import ConstantForce
from ...life.pairs import JointLife, LastSurvivor
from ..branches import either, with_interest
from ..kit import PROBABILITY, Answer, Derived, Given, Misprint, Mistake, Picture, Problem, Results, Values, rate
from .common import RATE_OF_DISCOUNT, SOME_INTEREST, falling, force, nominal_age, stacks

_BOTH_FORCES = (lambda g: g.mu > 0 and g.delta > 0, "Both forces must be positive.")


def early_annuity(g: Values) -> float:
    return (1 - g.endowment) * (1 + g.i) / g.i


def stepped_policy(g: Values) -> Results:
    early = early_annuity(g)
    cover = g.early_sum * g.term_cover + g.late_sum * (g.whole_life - g.term_cover)
    income = early + g.multiple * (g.annuity - early)
    return dict(cover=cover, income=income, premium=cover / income)


def two_steps(g: Values) -> Picture:
    end = g.paying_years + 15
    cover = Picture("Years from issue", "Benefit on death", xlim=(0, end), ylim=(0, None))
    premiums = Picture("Years from issue", "Yearly premium", xlim=(0, end), ylim=(0, None))
    for picture, early, late, stop, colour in (
        (cover, g.early_sum, g.late_sum, end, "blue"),
        (premiums, g.premium, g.multiple * g.premium, g.paying_years, "green"),
    ):
        picture.area([0, g.step_year, g.step_year, stop], [early, early, late, late], colour=colour)
        picture.stairs([0, g.step_year, stop], [early, late, late], colour=colour)
        picture.line([0, g.step_year], late, colour="grey", dashed=True)
    return cover.report("Value of the benefit", g.cover).beside(premiums.report("Premiums, per unit of P", g.income))


mp4_6 = Problem(
    id="mp4.6",
    title="A benefit and a premium that both step up",
    statement=r"""
        A whole-life policy on a person aged [[age]] pays at the end of the year of death: [[early_sum]] in the first
        [[step_year]] years and [[late_sum]] afterwards. Premiums are due at the start of each year, for at most
        [[paying_years]] years. They are $P$ in the first [[step_year]] years, and $[[multiple]]P$ in the remaining
        [[paying_years - step_year]]. Find the net premium $P$, given $i = [[i]]$ and
        $$A_{[[age]]} = [[whole_life]], \quad A^1_{[[age]]:\overline{[[step_year]]}|} = [[term_cover]], \quad
        A_{[[age]]:\overline{[[step_year]]}|} = [[endowment]], \quad
        \ddot a_{[[age]]:\overline{[[paying_years]]}|} = [[annuity]].$$""",
    givens={
        "age": nominal_age(30),
        "step_year": Given(20, "Years before the step", unit="years", whole=True),
        "paying_years": Given(35, "Years of premiums", unit="years", whole=True),
        "early_sum": Given(1, "Early benefit", 1, 10, 1, draw=(1, 3)),
        "late_sum": Given(5, "Later benefit", 1, 10, 1, draw=(4, 10)),
        "multiple": Given(5, "Premium multiple", 1, 10, 1, draw=(2, 8)),
        "i": Given(0.06, "Interest rate i", 0.06, 0.07, 0.0025, "%", draw=False),
        "whole_life": Given(0.1024835, "Whole-life insurance", 0.08, 0.13, 0.005, draw=False),
        "term_cover": Given(0.02933, "Term insurance", 0.02, 0.04, 0.002, draw=False),
        "endowment": Given(0.32307, "Endowment insurance", 0.315, 0.35, 0.005, draw=False),
        "annuity": Given(14.835, "Annuity", 13, 15.2, 0.1, draw=False),
    },
    requires=[
        SOME_INTEREST,
        (lambda g: 0 < g.step_year < g.paying_years, "The step must come while premiums are still being paid."),
        (
            lambda g: g.term_cover <= g.whole_life <= g.endowment < 1,
            "The term, whole-life and endowment insurances must rise in value in that order, and stay below 1.",
        ),
        (lambda g: early_annuity(g) <= g.annuity, "These values make the shorter annuity worth more than the longer."),
        (lambda g: early_annuity(g) <= g.step_year, "The endowment insurance is too cheap for so short a term."),
    ],
    solve=stepped_policy,
    answers={"premium": Answer("Yearly premium P at first")},
    steps=[
        r"Build the benefit from level pieces. It is the later sum $b_2$ for life, less $b_2 - b_1$ in the first "
        r"$n = [[step_year]]$ years, where $b_1$ is the early sum. So it is worth "
        r"$b_2\,A_x - (b_2 - b_1)\,A^1_{x:\overline{n}|} = "
        "[[?cover = late_sum*whole_life - (late_sum - early_sum)*term_cover]]$.",
        f"The premiums need an annuity for the first $n$ years, and that needs the rate of discount, "
        f"{RATE_OF_DISCOUNT}.",
        r"This annuity stops at death or after $n$ years, just when the endowment insurance pays. So "
        r"$\ddot a_{x:\overline{n}|} = \dfrac{1 - A_{x:\overline{n}|}}{d} = [[?early = (1 - endowment)/d]]$.",
        r"The premiums are $kP$ for $h = [[paying_years]]$ years, less $(k - 1)P$ in the first $n$, with "
        r"$k = [[multiple]]$. For $P = 1$ they are worth "
        r"$k\,\ddot a_{x:\overline{h}|} - (k - 1)\,\ddot a_{x:\overline{n}|} = "
        "[[?income = multiple*annuity - (multiple - 1)*early]]$.",
        "Net premiums are worth as much as the benefit, so $P = [[?premium = cover/income]]$.",
    ],
    mistakes=[
        Mistake("That is the later premium. Give $P$, the first.", premium=lambda g: g.multiple * g.premium),
        Mistake("That premium would be level for all the years.", premium=lambda g: g.cover / g.annuity),
    ],
    picture=two_steps,
    printed={"premium": "0.015"},
    misprints=[
        Misprint("Item 4", "the low premium for 35 years", "for 20 years"),
        Misprint("Value of the benefit", "0.39508", "[[cover:.7f]]"),
    ],
)


def two_premiums(g: Values) -> Results:
    v = 1 / (1 + g.i)
    second = v**2 * g.l2 / g.l0
    refunds = g.refund * (v * (g.l0 - g.l1) + v**3 * (g.l2 - g.l3)) / g.l0
    return dict(second=second, refunds=refunds, premium=g.single / (1 + second - refunds))


mp4_7 = Problem(
    id="mp4.7",
    title="Two premiums, partly refunded",
    statement=r"""
        A whole-life policy on a person aged [[age]] pays [[benefit]] at the end of the year of death. It is bought
        with two equal premiums, one at issue and one at the start of the third year if the person is alive. On death
        in the first or the third year, [[refund]] of that year's premium is paid back with the benefit. Without this
        refund, the net single premium would be [[single]]. Find each net premium, at $i = [[i]]$.

        | $x$ | [[age]] | [[age + 1]] | [[age + 2]] | [[age + 3]] |
        |:--|--:|--:|--:|--:|
        | $l_x$ | [[l0]] | [[l1]] | [[l2]] | [[l3]] |""",
    givens={
        "age": nominal_age(80),
        "benefit": Given(1000, "Benefit", 500, 5000, 100),
        "whole_life": Given(0.6657528, "Single premium per 1", 0.55, 0.8, 0.005, draw=(0.64, 0.7)),
        "single": Derived("Net single premium", lambda g: g.benefit * g.whole_life),
        "refund": Given(0.5, "Share refunded", 0, 1, 0.05, "%", draw=(0.25, 1)),
        "i": Given(0.06, "Interest rate i", 0.03, 0.09, 0.005, "%", draw=(0.055, 0.065)),
        "l0": Given(39_143.64, "Survivors at issue", 36_500, 45_000, 100, draw=(38_800, 39_500)),
        "l1": Given(36_000.37, "A year later", 33_000, 39_000, 100, draw=(35_700, 36_300)),
        "l2": Given(32_845.41, "Two years later", 30_000, 36_000, 100, draw=(32_500, 33_100)),
        "l3": Given(29_704.95, "Three years later", 25_000, 32_500, 100, draw=(29_400, 30_000)),
    },
    requires=[
        falling("l0", "l1", "l2", "l3"),
        (lambda g: g.whole_life <= 1, "The net single premium cannot exceed the benefit."),
    ],
    solve=two_premiums,
    answers={"premium": Answer("Each premium")},
    steps=[
        r"Let each premium be $P$. The first is certain. The second is paid at time 2, if the person is alive. For "
        r"$P = 1$ it is worth $\dfrac{l_{[[age + 2]]}}{l_{[[age]]}\,(1 + i)^2} = [[?second = l2/(l0*(1 + i)^2)]]$.",
        r"One refund is paid at time 1, after a death in the first year. That has probability "
        r"$\dfrac{l_{[[age]]} - l_{[[age + 1]]}}{l_{[[age]]}} = [[?death1 = (l0 - l1)/l0]]$.",
        r"The other is paid at time 3, after a death in the third year. Seen from the day of issue, that has "
        r"probability $\dfrac{l_{[[age + 2]]} - l_{[[age + 3]]}}{l_{[[age]]}} = [[?death3 = (l2 - l3)/l0]]$.",
        "Each refund is [[refund]] of $P$. Discount each from its own time. For $P = 1$ the two together are worth "
        "[[?refunds = refund*(death1/(1 + i) + death3/(1 + i)^3)]].",
        "The two premiums, less the refunds, must pay for the benefit. For $P = 1$ they leave "
        "[[?income = 1 + second - refunds]].",
        "The benefit is worth its net single premium, so $P = [[?premium = single/income]]$.",
    ],
    mistakes=[Mistake("The refunds must be paid for too.", premium=lambda g: g.single / (1 + g.second))],
    picture=lambda g: stacks(
        "Expected present value",
        {
            "The insurer receives": {"First premium": g.premium, "Second premium": g.second * g.premium},
            "The insurer pays": {"Benefit": g.single, "Refunds": g.refunds * g.premium},
        },
    ),
    printed={"premium": "397.41"},
    misprints=[
        Misprint("$P(T_{80} < 1)$", "$l_{81}/l_{80}$", "$1 - l_{81}/l_{80}$"),
        Misprint("The value 0.83910", "$P(1 < T_{80} < 2)$", "$P(T_{80} > 2)$"),
    ],
)


def continuous_profit(g: Values) -> Results:
    gross = (1 + g.loading) * g.mu * g.benefit
    first, second = (g.mu / (g.mu + delta) for delta in (g.delta, 2 * g.delta))
    at_stake, spread = g.benefit + gross / g.delta, second - first**2
    return dict(gross=gross, mean=gross / g.delta - at_stake * first, variance=at_stake**2 * spread)


def profit_by_death(g: Values) -> Picture:
    t = np.linspace(0, 100, 201)
    profit = g.gross / g.delta - (g.benefit + g.gross / g.delta) * np.exp(-g.delta * t)
    left = Picture("Years until death", "Profit, valued at issue").line(t, profit, colour="blue")
    left.area(t, np.minimum(profit, 0), "A loss", "red").hline(g.mean, "Mean")
    right = Picture("Years until death", "Squared deviation × density", ylim=(0, None))
    right.area(t, (profit - g.mean) ** 2 * g.mu * np.exp(-g.mu * t), "Area: the variance", "purple")
    return left.report("Premium rate", g.gross).report("Mean profit", g.mean).beside(right)


mp4_8 = Problem(
    id="mp4.8",
    title="The variance of the profit",
    statement=r"""
        A whole-life policy pays [[benefit]] at the moment of death. Premiums flow in continuously, at a constant
        rate, for as long as the insured lives. They exceed the net rate by the relative loading
        $\theta = [[loading]]$. The force of mortality is $\mu = [[mu]]$ at all ages, and the force of interest is
        $\delta = [[delta]]$. Find the variance of the insurer's profit, valued at issue.""",
    givens={
        "benefit": Given(1, "Benefit", 1, 10, 1),
        "loading": Given(0.5, "Loading θ", 0, 1, 0.05, "%", draw=(0.2, 0.8), most=4),
        "mu": force(0.02, "Force of mortality μ", high=0.08),
        "delta": force(0.07, "Force of interest δ", low=0.02),
    },
    requires=[_BOTH_FORCES],
    solve=continuous_profit,
    answers={"variance": Answer("Variance of the profit", digits=3)},
    steps=[
        r"In a short time $dt$, a living person dies with probability $\mu\,dt$, at any age. So the net premium rate "
        r"for the benefit $S$ is $\mu S$. With the loading, the rate is "
        r"$P = (1 + \theta)\,\mu S = [[?gross = (1 + loading)*mu*benefit]]$.",
        r"For a death at time $T$, write $Z = e^{-\delta T}$. The premiums are worth $P\,(1 - Z)/\delta$ and the "
        r"benefit $SZ$. So the profit is $P/\delta - CZ$, where $C = S + P/\delta = "
        "[[?at_stake = benefit + gross/delta]]$.",
        r"Only $Z$ is random. Its mean is $\bar A_x = \dfrac{\mu}{\mu + \delta} = [[?first = mu/(mu + delta)]]$.",
        r"Doubling $\delta$ gives its second moment, ${}^2\bar A_x = \dfrac{\mu}{\mu + 2\delta} = "
        "[[?second = mu/(mu + 2*delta)]]$. Keep all the digits of both, as the next step subtracts.",
        r"So $\mathrm{Var}\,Z = {}^2\bar A_x - \bar A_x^2 = [[?spread = second - first^2]]$.",
        r"A constant adds no variance, and a factor comes out squared. The variance of the profit is "
        r"$C^2\,\mathrm{Var}\,Z = [[?variance = at_stake^2*spread]]$.",
    ],
    mistakes=[
        Mistake(
            "That is the variance at the net premium. The loading, too, is paid for a random time.",
            variance=lambda g: g.benefit**2 * g.mu / (g.mu + 2 * g.delta),
        )
    ],
    picture=profit_by_death,
    printed={"variance": "0.154"},
    misprints=[
        Misprint("Statement", "the profit at the policy's end", "the profit valued at issue"),
        Misprint("Solution", r"$\mu = 0.01$", r"$\mu = 0.02$"),
    ],
)


def premiums_needed(g: Values) -> float:
    """The number of yearly premiums, not yet rounded up, that accumulate to the benefit."""
    if g.i == 0:
        return g.benefit / g.premium
    return math.log1p(g.benefit * g.i / (1 + g.i) / g.premium) / math.log1p(g.i)


def years_to_survive(g: Values) -> int:
    # The margin keeps an exact balance, which is no loss, from being rounded up.
    return max(math.ceil(premiums_needed(g) - 1e-9) - 1, 0)


def survival_through(g: Values, t: ArrayLike) -> Floats:
    """Gompertz's law through the two given numbers of survivors."""
    return (g.l1 / g.l0) ** ((g.ageing ** np.asarray(t, float) - 1) / (g.ageing ** (g.age1 - g.age) - 1))


def no_loss_statement(g: Values) -> str:
    text = """
        A whole-life policy on a person aged [[age]] pays [[benefit]] at the end of the year of death. A premium of
        [[premium]] is due at the start of each year. With $i = [[i]]$, $l_{[[age]]} = [[l0]]$ and
        $l_{[[age1]]} = [[l1]]$, find the probability that the insurer makes no loss on this policy."""
    if g.premium > 0 and g.age + years_to_survive(g) == g.age1:
        return text
    return rf"""{text}
        At other ages use Gompertz's law: $\ln {{}}_tp_{{[[age]]}}$ is proportional to $[[ageing]]^t - 1$."""


def no_loss(g: Values) -> Results:
    years = years_to_survive(g)
    return dict(needed=premiums_needed(g), years=years, probability=float(survival_through(g, years)))


def loss_by_year(g: Values) -> Picture:
    k = np.arange(max(61, min(g.years + 10, 150)))
    loss = g.benefit / (1 + g.i) ** (k + 1) - g.premium * annuity_certain(k + 1, g.i)
    left = Picture("Whole years lived K", "Loss, valued at issue")
    left.bars(k[: g.years], loss[: g.years], "Loss", "red", width=0.8)
    left.bars(k[g.years :], loss[g.years :], "No loss", "green", width=0.8)
    right = Picture("Years from issue", "Probability of survival", ylim=(0, 1.05)).line(k, survival_through(g, k))
    right.line(g.years, [0, g.probability], colour="green").points(g.years, g.probability, colour="green")
    return left.report("Premiums needed", g.years + 1).beside(right)


mp4_9 = Problem(
    id="mp4.9",
    title="The chance that a policy makes no loss",
    statement=no_loss_statement,
    givens={
        "age": nominal_age(30),
        "age1": Given(54, "Second age in the table", unit="years", whole=True),
        "ageing": Given(1.06, "Yearly growth factor of mortality"),
        "benefit": Given(1000, "Benefit", 500, 2000, 100),
        "premium": Given(20, "Yearly premium", 5, 50, 1, draw=(10, 30)),
        "i": rate(0.05, low=0.02, high=0.1),
        "l0": Given(96_307, "Survivors at issue", 92_000, 99_000, 100, draw=False),
        "l1": Given(87_621, "At the second age", 75_000, 92_000, 100, draw=(84_000, 90_000)),
    },
    requires=[
        falling("l0", "l1"),
        (lambda g: g.age < g.age1, "The second age must be the higher."),
        (lambda g: g.premium > 0, "The premium must be positive."),
        (lambda g: g.ageing > 1, "Mortality must grow with age."),
    ],
    solve=no_loss,
    answers={"probability": Answer("Probability of no loss", within=PROBABILITY)},
    steps=[
        with_interest(
            "Compare the premiums with the benefit on the day when it is paid. The premiums come in advance, so we "
            "need "
            f"the rate of discount, {RATE_OF_DISCOUNT}."
        ),
        with_interest(
            r"By the end of year $n$, premiums of $P$ have grown to $P\,\dfrac{(1 + i)^n - 1}{d}$. This equals the "
            r"benefit $S$ at $n = \dfrac{\ln(1 + Sd/P)}{\ln(1 + i)} = "
            "[[?needed = ln(1 + benefit*d/premium)/ln(1 + i)]]$. If that is nearly a whole number, keep all the "
            "digits.",
            "With no interest, $n$ premiums equal the benefit at $n = [[?needed = benefit/premium]]$.",
        ),
        "Only whole premiums are paid, so round up. The first is always paid. So the least number of premiums that "
        "brings no loss is [[?premiums = max(ceil(needed), 1)]].",
        "The first premium is paid at time 0. So the last of these is paid at time $t = [[?years = premiums - 1]]$, "
        "and there is no loss if the person lives until then.",
        either(
            lambda g: g.age + g.years != g.age1,
            r"From age $x = [[age]]$ to age [[age1]] is $s = [[age1 - age]]$ years. The two values of $l$ give the "
            r"probability of living that long, but we need it for $t$ years. By Gompertz's law, "
            r"$\ln {}_tp_x = r\,\ln {}_sp_x$, where $r = \dfrac{[[ageing]]^t - 1}{[[ageing]]^s - 1} = "
            "[[?power = (ageing^years - 1)/(ageing^(age1 - age) - 1)]]$.",
        ),
        either(
            lambda g: g.age + g.years != g.age1,
            r"So the probability of no loss is ${}_tp_x = (l_{[[age1]]}/l_{[[age]]})^r = "
            "[[?probability = (l1/l0)^power]]$.",
            r"That means reaching age [[age1]], which has probability $\dfrac{l_{[[age1]]}}{l_{[[age]]}} = "
            "[[?probability = l1/l0]]$.",
        ),
    ],
    mistakes=[
        Mistake(
            "One year too many: whoever lives $K$ whole years pays $K + 1$ premiums.",
            probability=lambda g: float(survival_through(g, g.years + 1)),
        )
    ],
    picture=loss_by_year,
    printed={"probability": "0.91"},
    misprints=[Misprint("Bound on $K + 1$", "24.975", "[[needed:.3f]]")],
)


def second_death_cover(g: Values) -> Results:
    life, i = ConstantForce(g.mu), math.expm1(g.delta)
    cover = insurance(LastSurvivor(life, life), 0, i, frequency=math.inf)
    income = annuity(JointLife(life, life), 0, i, frequency=math.inf)
    return dict(cover=cover, premium=g.benefit * cover / income)


def couple_cash_flows(g: Values) -> Picture:
    t = np.linspace(0, 60, 181)
    alive, discount = np.exp(-g.mu * t), np.exp(-g.delta * t)
    left = Picture("Years", "Probability", ylim=(0, 1.05)).line(t, alive**2, "Both alive", "green")
    left.line(t, 1 - (1 - alive) ** 2, "At least one", "red")
    right = Picture("Years", "Expected present value per year", ylim=(0, None))
    right.area(t, g.premium * alive**2 * discount, "Premiums", "green")
    return left.beside(right.area(t, g.benefit * 2 * (1 - alive) * g.mu * alive * discount, "Benefit", "red"))


mp4_10 = Problem(
    id="mp4.10",
    title="Pay until the first death, claim at the second",
    statement=r"""
        A married couple buy a policy that pays [[benefit]] at the moment of the second death. They pay for it
        continuously, at a constant rate $P$, until the first death. Their lifetimes are independent, each with the
        constant force of mortality $\mu = [[mu]]$, and the force of interest is $\delta = [[delta]]$. Find the net
        premium rate $P$.""",
    givens={
        "benefit": Given(1, "Benefit", 1, 10, 1),
        "mu": force(0.07, "Force of mortality μ", low=0.02),
        "delta": force(0.05, "Force of interest δ"),
    },
    requires=[_BOTH_FORCES],
    solve=second_death_cover,
    answers={"premium": Answer("Premium rate P", digits=3)},
    steps=[
        r"The premiums need both people alive. The lives are independent, so their forces add: the first death has the "
        r"force $2\mu$. Premiums of 1 a year are worth $\bar a_{xy} = \dfrac{1}{2\mu + \delta} = "
        "[[?income = 1/(2*mu + delta)]]$.",
        r"A payment of 1 at the first death is worth $\bar A_{xy} = \dfrac{2\mu}{2\mu + \delta} = "
        "[[?first = 2*mu/(2*mu + delta)]]$.",
        r"A payment of 1 at the death of one named person is worth $\bar A_x = \bar A_y = \dfrac{\mu}{\mu + \delta} = "
        "[[?single = mu/(mu + delta)]]$.",
        r"To pay at each person's death is to pay at the first death and at the second. So 1 at the second death is "
        r"worth $\bar A_{\overline{xy}} = \bar A_x + \bar A_y - \bar A_{xy} = [[?cover = 2*single - first]]$.",
        r"Net premiums are worth as much as the benefit $S$, so $P = \dfrac{S\,\bar A_{\overline{xy}}}{\bar a_{xy}} = "
        "[[?premium = benefit*cover/income]]$.",
    ],
    mistakes=[
        Mistake(
            "Your premiums run until the second death. They stop at the first.",
            premium=lambda g: g.benefit * g.cover * g.delta / (1 - g.cover),
        )
    ],
    picture=couple_cash_flows,
    printed={"premium": "0.0817"},
)

PROBLEMS = [mp4_6, mp4_7, mp4_8, mp4_9, mp4_10]
