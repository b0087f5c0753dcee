"""Exercises 4.1 to 4.4 and 4.6: the expected present value of an annuity."""

import math

import numpy as np
from scipy import special

from ...interest import annuity_certain
from ...life.benefits import annuity
from ...life.laws import DeMoivre
from ..branches import either
from ..kit import Answer, BookReading, Given, Mistake, Picture, Problem, Results, Values, rate
from .common import RATE_OF_DISCOUNT, SOME_INTEREST, falling, force, life_payments, nominal_age, stacks


def three_payments(g: Values) -> Results:
    times, alive = np.arange(3), np.array([g.l0, g.l1, g.l2]) / g.l0
    values = g.payment * alive / (1 + g.i) ** times
    return dict(times=times, alive=alive, second=values[1], third=values[2], value=values.sum())


ex4_1 = Problem(
    id="ex4.1",
    title="Three payments, if alive",
    statement="""
        A temporary life annuity pays a person now aged [[age]] the sum of [[payment]] UAH at the start of each of the
        next three years. Find its actuarial present value at $i = [[i]]$, given $l_{[[age]]} = [[l0]]$,
        $l_{[[age + 1]]} = [[l1]]$ and $l_{[[age + 2]]} = [[l2]]$.""",
    givens={
        "age": nominal_age(30),
        "payment": Given(10_000, "Yearly payment", 2000, 30_000, 1000, "UAH"),
        "i": Given(0.25, "Interest rate i", 0, 0.4, 0.01, "%", draw=(0.05, 0.3)),
        "l0": Given(96_307, "Survivors now", 96_200, 100_000, 100, draw=(96_200, 96_500)),
        "l1": Given(96_117, "A year later", 60_000, 96_300, 100, draw=(95_900, 96_100)),
        "l2": Given(95_918, "Two years later", 30_000, 96_100, 100, draw=(95_500, 95_800)),
    },
    requires=[falling("l0", "l1", "l2")],
    solve=three_payments,
    answers={"value": Answer("Actuarial present value", "UAH")},
    steps=[
        r"The first payment is made today, so it is worth its full amount. The second is made at time 1, if the person "
        r"is alive. That has probability $p_{[[age]]} = \dfrac{l_{[[age + 1]]}}{l_{[[age]]}} = [[?alive1 = l1/l0]]$.",
        "Multiply the amount by this probability, and discount for one year. Today the second payment is worth "
        "[[?second = payment*alive1/(1 + i)]] UAH.",
        r"The third is made at time 2. The person must live through both years, which has probability "
        r"${}_2p_{[[age]]} = \dfrac{l_{[[age + 2]]}}{l_{[[age]]}} = [[?alive2 = l2/l0]]$.",
        "Discount for two years. Today the third payment is worth [[?third = payment*alive2/(1 + i)^2]] UAH.",
        "The annuity is worth the sum of the three: [[?value = payment + second + third]] UAH.",
    ],
    hints=[
        "Value each payment by itself. When does it fall, and what must be true for it to be made?",
        r"The payment at time $k$ is worth its amount times $v^k\,l_{x+k}/l_x$, and $k$ starts at 0.",
    ],
    mistakes=[
        Mistake(
            "That is an annuity-certain. Each payment is made only if the person is alive.",
            value=lambda g: g.payment * annuity_certain(3, g.i),
        ),
        Mistake("You discounted a year too much. The first payment is due today.", value=lambda g: g.value / (1 + g.i)),
        Mistake("The payment made today counts too.", value=lambda g: g.value - g.payment),
        Mistake(
            "The last payment needs survival over both years, so divide by $l_{[[age]]}$.",
            value=lambda g: g.payment + g.second + g.third * g.l0 / g.l1,
        ),
    ],
    picture=lambda g: life_payments(g.times, g.payment, g.alive, g.i),
)


def monthly_pension(g: Values) -> Results:
    life = DeMoivre(g.omega)
    yearly, monthly = annuity(life, g.age, g.i), annuity(life, g.age, g.i, frequency=12)
    return dict(yearly=yearly, value=12 * g.payment * monthly)


def converts_to_monthly(g: Values) -> bool:
    """Whether α(12) and β(12) apply: they divide by interest, and need deaths to be uniform in the last year too."""
    return g.i > 0 and (g.omega - g.age) % 1 == 0


def month_by_month(g: Values) -> str:
    """The steps for numbers at which the yearly annuity cannot be converted."""
    if converts_to_monthly(g):
        return ""
    if g.i:
        sums = (
            "A month discounts by $w = [[?w = (1 + i)^(-1/12)]]$, so "
            r"$\sum w^k = [[?level = (1 - w^m)/(1 - w)]]$ and $\sum k\,w^k = "
            "[[?rising = (level - 1 - (m - 1)*w^m)/(1 - w)]]$."
        )
    else:
        sums = r"With no interest, $\sum 1 = [[?level = m]]$ and $\sum k = [[?rising = m*(m - 1)/2]]$."
    return (
        r"At most $m = [[?m = ceil(12*n)]]$ payments are made, after $k = 0, 1, \dots, m - 1$ months. Each has "
        f"probability $1 - k/(12n)$. {sums} So the pension is worth [[?value = payment*(level - rising/(12*n))]] UAH."
    )


def every_month(g: Values) -> Picture:
    t = np.arange(math.ceil(12 * (g.omega - g.age))) / 12
    picture = life_payments(t, g.payment, 1 - t / (g.omega - g.age), g.i, width=1 / 12)
    return picture.report("If paid yearly in advance", 12 * g.payment * g.yearly, "UAH")


ex4_2 = Problem(
    id="ex4.2",
    title="A monthly pension under de Moivre's law",
    statement=r"""
        A person aged [[age]] is to receive [[payment]] UAH every month for life, starting today. Lifetimes follow
        de Moivre's law with the limiting age $\omega = [[omega]]$, and the effective yearly rate of interest is
        [[i]]. Find the actuarial present value of the pension.""",
    note="The book gives no day for the first payment here, but its section 4.3 starts such an annuity at once.",
    givens={
        "age": Given(45, "Age", 25, 85, 1, "years", draw=(35, 70)),
        "payment": Given(1000, "Monthly payment", 500, 5000, 100, "UAH"),
        "omega": Given(100, "Limiting age ω", 90, 120, 5, "years"),
        "i": rate(0.10),
    },
    requires=[(lambda g: g.age < g.omega <= 1000, "The limiting age must exceed the person's, and be at most 1,000.")],
    solve=monthly_pension,
    answers={"value": Answer("Actuarial present value", "UAH")},
    steps=[
        r"Under de Moivre's law, death is equally likely at any time until age $\omega$. The longest time that this "
        "person can still live is $n = [[?n = omega - age]]$ years.",
        *(
            either(converts_to_monthly, step)
            for step in (
                r"Each of these years is the year of death with probability $1/n$. So 1 paid at the end of that year "
                r"is worth $A_x = \dfrac{1 - (1 + i)^{-n}}{n\,i} = [[?cover = (1 - (1 + i)^-n)/(n*i)]]$.",
                f"To turn this insurance into an annuity, we need the rate of discount, {RATE_OF_DISCOUNT}.",
                r"A life annuity of 1, paid once a year in advance, is worth $\ddot a_x = \dfrac{1 - A_x}{d} = "
                "[[?yearly = (1 - cover)/d]]$.",
                r"Monthly payments need two nominal rates. Keep all their digits, as a later step subtracts. The rate "
                r"of interest is $i^{(12)} = 12\,\big((1 + i)^{1/12} - 1\big) = [[?i12 = 12*((1 + i)^(1/12) - 1)]]$.",
                r"The nominal rate of discount is $d^{(12)} = 12\,\big(1 - (1 + i)^{-1/12}\big) = "
                "[[?d12 = 12*(1 - (1 + i)^(-1/12))]]$.",
                r"Deaths are uniform within each year, so two numbers convert the yearly annuity exactly: "
                r"$\alpha(12) = \dfrac{i\,d}{i^{(12)}d^{(12)}} = [[?alpha = i*d/(i12*d12)]]$ and "
                r"$\beta(12) = \dfrac{i - i^{(12)}}{i^{(12)}d^{(12)}} = [[?beta = (i - i12)/(i12*d12)]]$.",
                r"So 1 a year, paid in monthly parts, is worth $\ddot a^{(12)}_x = \alpha(12)\,\ddot a_x - \beta(12) = "
                "[[?monthly = alpha*yearly - beta]]$.",
                "That is for 1 a *year*, so multiply it by a whole year's pension: [[?value = 12*payment*monthly]] "
                "UAH.",
            )
        ),
        month_by_month,
    ],
    hints=[
        r"Start from the yearly annuity. Under de Moivre's law $A_x$ is a geometric sum, and $\ddot a_x$ follows.",
        r"Convert with $\alpha(12)$ and $\beta(12)$. How much does $\ddot a^{(12)}_x$ pay each month?",
    ],
    mistakes=[
        Mistake(
            r"$\ddot a^{(12)}_x$ pays 1 a *year*. Multiply it by a year's pension, not a month's.",
            value=lambda g: g.value / 12,
        ),
        Mistake(
            "That pays each year's pension in one sum at its start. Monthly payments come later, and some never do.",
            value=lambda g: 12 * g.payment * g.yearly,
        ),
        Mistake("That is paid in arrears. The first payment is due today.", value=lambda g: g.value - g.payment),
        Mistake(
            r"Subtracting 11/24 is only an approximation. Here $\alpha(12)$ and $\beta(12)$ give the exact value.",
            value=lambda g: 12 * g.payment * (g.yearly - 11 / 24),
        ),
    ],
    picture=every_month,
)


def sickness_benefit(g: Values) -> Results:
    shape, recovery = g.mean**2 / g.variance, g.mean / g.variance
    amount = -g.benefit * math.expm1(-shape * math.log1p(g.force / recovery)) / g.force
    return dict(shape=shape, recovery=recovery, amount=amount, value="B*(1 - (1 + delta*V/E)^(-E^2/V))/delta")


def time_off_work(g: Values) -> Picture:
    t = np.linspace(0, 20, 201)
    expected = g.benefit * special.gammaincc(g.shape, g.recovery * t)
    picture = Picture("Years off work", "UAH a year", xlim=(0, 20), ylim=(0, None))
    picture.line(t, expected, "Benefit × chance of still being ill", "orange")
    picture.area(t, expected * np.exp(-g.force * t), "Discounted: the value", "blue").vline(g.mean, "Mean E")
    fixed = -g.benefit * math.expm1(-g.force * g.mean) / g.force
    return picture.report("Value", g.amount, "UAH").report("If everyone took E years", fixed, "UAH")


ex4_3 = Problem(
    id="ex4.3",
    title="An income until recovery",
    statement=r"""
        An insurer pays a disabled worker continuously, at the rate of $B$ a year, until recovery. The time to recovery
        has a gamma distribution with mean $E$ and variance $V$. Find a formula for the actuarial present value of the
        payments when they begin, at the force of interest $\delta$. Type it with `B`, `E`, `V` and `delta`. To see what
        it means, try it at $B = [[benefit]]$ UAH, $E = [[mean]]$, $V = [[variance]]$ and $\delta = [[force]]$.

        A gamma density with shape $\alpha$ and rate $\lambda$ is $\lambda^\alpha t^{\alpha-1}e^{-\lambda t}/
        \Gamma(\alpha)$. Its mean is $\alpha/\lambda$ and its variance $\alpha/\lambda^2$.""",
    note="The numbers to try are ours.",
    givens={
        "benefit": Given(60_000, "Yearly benefit B", 20_000, 120_000, 5000, "UAH"),
        "mean": Given(4, "Mean E", 0.5, 8, 0.5, "years"),
        "variance": Given(6, "Variance V", 0.5, 20, 0.5),
        "force": force(0.08, "Force of interest δ", high=0.2),
    },
    requires=[(lambda g: min(g.mean, g.variance, g.force) > 0, "E, V and δ must be positive.")],
    solve=sickness_benefit,
    answers={
        "value": Answer(
            "Actuarial present value",
            variables={"B": (1, 100), "E": (1, 6), "V": (1, 12), "delta": (0.03, 0.2)},
            symbols={"alpha": "E^2/V", "lambda": "E/V", "v": "exp(-delta)", "i": "exp(delta) - 1"},
        )
    },
    steps=[
        r"Let $T$ be the time to recovery. Its mean is $E = \alpha/\lambda$ and its variance is "
        r"$V = \alpha/\lambda^2$. Divide one by the other to get the rate, as a formula in $E$ and $V$: "
        r"$\lambda = [[?gamma_rate = E/V]]$.",
        r"The shape is $\lambda E$, so in the same letters $\alpha = [[?gamma_shape = E^2/V]]$.",
        r"Payments for $T$ years are worth $B\,(1 - e^{-\delta T})/\delta$, so we need the mean of $e^{-\delta T}$. "
        r"Multiply the density by $e^{-\delta t}$. That gives $(1 + \delta/\lambda)^{-\alpha}$ times a gamma density "
        r"with the rate $\lambda + \delta$, and a density integrates to 1. As a formula in $E$, $V$ and $\delta$, "
        r"$\mathrm E\,e^{-\delta T} = [[?discount = (1 + delta*V/E)^(-E^2/V)]]$.",
        r"So the formula for the actuarial present value is $\dfrac B\delta\,\big(1 - \mathrm E\,e^{-\delta T}\big) = "
        "[[?value = B/delta*(1 - (1 + delta*V/E)^(-E^2/V))]]$.",
        r"At the numbers to try, that is $\dfrac{[[benefit]]}{[[force]]}\,\Big(1 - \big(1 + "
        r"\tfrac{[[force]] \cdot [[variance]]}{[[mean]]}\big)^{-[[mean]]^2/[[variance]]}\Big) = [[amount]]$ UAH.",
    ],
    hints=[
        "Recovery plays the part of death. Write the present value for a known time $T$, and then take the mean.",
        r"In the integral for $\mathrm E\,e^{-\delta T}$, merge the two exponentials: what is left is nearly a gamma "
        r"density again. Finally express $\alpha$ and $\lambda$ by $E$ and $V$.",
    ],
    mistakes=[
        Mistake(
            "You valued payments for the mean time. The mean of a curved function is not its value at the mean.",
            value=lambda g: "B*(1 - exp(-delta*E))/delta",
        ),
        Mistake(
            r"Rate and scale are swapped: $\lambda = E/V$.",
            value=lambda g: "B*(1 - (1 + delta*E/V)^(-E^2/V))/delta",
        ),
        Mistake(
            "That is one sum $B$ paid on recovery. Turn the insurance into an annuity.",
            value=lambda g: "B*(1 + delta*V/E)^(-E^2/V)",
        ),
    ],
    picture=time_off_work,
)


def survival_discount(g: Values) -> float:
    return (g.whole_life - g.term_cover) / g.later_life


def guaranteed_prize(g: Values) -> Results:
    endowment, later = survival_discount(g), (1 - g.later_life) * (1 + g.i) / g.i
    certain = annuity_certain(g.guarantee, g.i)
    return dict(endowment=endowment, later=later, certain=certain, payment=g.prize / (certain + endowment * later))


def two_splits(g: Values) -> Picture:
    deaths = {"Death within n years": g.term_cover, "Later": g.whole_life - g.term_cover}
    cover = stacks("Value of 1 paid on death", {"Now": deaths, "n years on": {"Later": g.later_life}})
    parts = {"Guaranteed": g.payment * g.certain, "Later, if alive": g.payment * g.endowment * g.later}
    cover.report("Actuarial discount factor", g.endowment)
    cover.report("Chance to outlive the guarantee", g.endowment * (1 + g.i) ** g.guarantee, "%")
    return cover.beside(stacks("Value of the payments", {"The prize": parts}))


ex4_4 = Problem(
    id="ex4.4",
    title="A lottery prize taken as a guaranteed annuity",
    statement=r"""
        A person aged [[age]] wins [[prize]] in a lottery. Instead, they may take a yearly sum $S$ of equal value,
        starting today. The first [[guarantee]] payments are made whether or not the winner is alive; after that they
        continue for life. Find $S$, given $i = [[i]]$ and
        $$A_{[[age]]} = [[whole_life]], \quad A_{[[age + guarantee]]} = [[later_life]], \quad
        A^1_{[[age]]:\overline{[[guarantee]]}|} = [[term_cover]].$$""",
    note="The book pays on each anniversary. We count the day of the draw as the first; a year later is accepted too.",
    # The three insurances leave one another little room, so variants move them only a little.
    givens={
        "age": nominal_age(40),
        "prize": Given(10_000, "Prize", 5000, 50_000, 500),
        "guarantee": Given(10, "Guaranteed payments n", 5, 13, 1, whole=True, draw=False),
        "i": Given(0.04, "Interest rate i", 0.02, 0.05, 0.005, "%", draw=False),
        "whole_life": Given(0.3, "Whole life now", 0.24, 0.325, 0.005, draw=False),
        "later_life": Given(0.35, "Whole life later", 0.315, 0.45, 0.005, draw=(0.345, 0.355)),
        "term_cover": Given(0.09, "Term insurance", 0.065, 0.15, 0.001, draw=(0.09, 0.093)),
    },
    requires=[
        SOME_INTEREST,
        (lambda g: g.guarantee > 0, "At least one payment must be guaranteed."),
        (lambda g: 0 < g.later_life < 1 and g.whole_life < 1, "An insurance of 1 is worth between 0 and 1."),
        (
            lambda g: 0 <= survival_discount(g) * (1 + g.i) ** g.guarantee <= 1 + 1e-12,
            "No life table fits these values: they put the chance of outliving the guarantee outside 0 to 1.",
        ),
    ],
    solve=guaranteed_prize,
    answers={"payment": Answer("Yearly sum S")},
    steps=[
        "Split the payments into the guaranteed ones and a life annuity that starts after them. Both are paid in "
        f"advance, so we need the rate of discount, {RATE_OF_DISCOUNT}.",
        r"The $n = [[guarantee]]$ guaranteed payments are an annuity-certain. At 1 each, they are worth "
        r"$\ddot a_{\overline{n}|} = \dfrac{1 - (1 + i)^{-n}}{d} = [[?certain = (1 - (1 + i)^-guarantee)/d]]$.",
        r"For a winner who is alive at [[age + guarantee]], the later payments of 1 are then worth "
        r"$\ddot a_{[[age + guarantee]]} = \dfrac{1 - A_{[[age + guarantee]]}}{d} = [[?later = (1 - later_life)/d]]$.",
        r"The factor ${}_nE_{[[age]]}$ brings that back to today, for interest and for survival. Whole-life cover is "
        r"cover for $n$ years plus later cover for the survivors: $A_{[[age]]} = A^1_{[[age]]:\overline{n}|} + "
        r"{}_nE_{[[age]]}\,A_{[[age + guarantee]]}$. So ${}_nE_{[[age]]} = "
        "[[?endowment = (whole_life - term_cover)/later_life]]$.",
        r"Today all the payments of 1 are worth $\ddot a_{\overline{n}|} + {}_nE_{[[age]]}\,"
        r"\ddot a_{[[age + guarantee]]} = [[?unit = certain + endowment*later]]$.",
        "The payments of $S$ must be worth the prize, so $S = [[?payment = prize/unit]]$.",
    ],
    hints=[
        "Split the payments into an annuity-certain and a deferred life annuity.",
        r"The deferred part needs ${}_{[[guarantee]]}E_{[[age]]}$. Find it by splitting $A_{[[age]]}$ into deaths "
        "before and after age [[age + guarantee]].",
    ],
    mistakes=[
        Mistake(
            "That is a plain life annuity. The first [[guarantee]] payments are made even after death.",
            payment=lambda g: g.prize * g.i / (1 + g.i) / (1 - g.whole_life),
        ),
        Mistake(
            "You discounted the later payments for interest only. The winner must also survive to receive them.",
            payment=lambda g: g.prize / (g.certain + g.later / (1 + g.i) ** g.guarantee),
        ),
        Mistake(
            "The later payments are still valued at age [[age + guarantee]]. Bring them back to today.",
            payment=lambda g: g.prize / (g.certain + g.later),
        ),
    ],
    readings=[
        BookReading(
            "the first payment falls a year after the draw.",
            "Your payments start a year after the draw. The first is made today.",
            payment=lambda g: g.prize / (g.certain / (1 + g.i) + g.endowment * (g.later - 1)),
        )
    ],
    picture=two_splits,
)


def one_year_back(g: Values) -> Results:
    factor = (1 - g.q0) / (1 + g.i)
    return dict(factor=factor, value=1 + factor * g.next_value)


def annuity_a_year_apart(g: Values) -> Picture:
    later = {"Payments from next year on": g.next_value}
    now = {"Payments from next year on": g.factor * g.next_value, "Today's payment": 1}
    picture = stacks("Value of 1 a year", {"Valued today": now, "Valued next year, if alive": later})
    if g.q1 < 1:
        picture.report("Value in two years, if alive", (g.next_value - 1) * (1 + g.i) / (1 - g.q1))
    return picture


ex4_6 = Problem(
    id="ex4.6",
    title="One year younger",
    statement=r"""
        An insurer prices life annuities that pay 1 at the start of each year. It uses $i = [[i]]$ and a table with
        $q_{[[age]]} = [[q0]]$ and $q_{[[age + 1]]} = [[q1]]$, and finds $\ddot a_{[[age + 1]]} = [[next_value]]$.
        What is $\ddot a_{[[age]]}$?""",
    note="The book prints both symbols without dots, yet treats only annuities-due. Either reading is accepted.",
    givens={
        "age": nominal_age(40),
        "i": rate(0.05, high=0.12),
        "q0": Given(0.01, "This year's q", 0, 0.3, 0.005, "%", draw=(0.005, 0.03)),
        "q1": Given(0.05, "Next year's q", 0, 0.3, 0.005, "%", draw=(0.035, 0.08)),
        "next_value": Given(6.951, "Next year's annuity", 2, 15, 0.05, draw=(5, 8.5)),
    },
    requires=[(lambda g: g.next_value >= 1, "An annuity-due is worth at least its first payment, 1.")],
    solve=one_year_back,
    answers={"value": Answer("Value of the annuity")},
    steps=[
        r"The annuity at age [[age]] is a payment of 1 today, and then, for a survivor, the annuity at age "
        "[[age + 1]]. The probability of surviving that one year is $p_{[[age]]} = 1 - q_{[[age]]} = "
        "[[?alive = 1 - q0]]$.",
        r"Bring the survivor's annuity back one year, for survival and for interest. Today it is worth "
        r"$\dfrac{p_{[[age]]}\,\ddot a_{[[age + 1]]}}{1 + i} = [[?later = alive*next_value/(1 + i)]]$.",
        r"Add today's payment: $\ddot a_{[[age]]} = [[?value = 1 + later]]$. We did not need $q_{[[age + 1]]}$, which "
        r"is already counted in $\ddot a_{[[age + 1]]}$.",
    ],
    hints=[
        "Take off the first payment. What does the annuitant hold a year later, if alive?",
        "Bring that value back one year, for interest and for survival. Which year must be survived?",
    ],
    mistakes=[
        Mistake(
            "You used the wrong year's mortality. The year to be survived begins at age [[age]].",
            value=lambda g: 1 + (1 - g.q1) * g.next_value / (1 + g.i),
        ),
        Mistake("Add the payment that is due today.", value=lambda g: g.value - 1),
        Mistake("Only a survivor gets next year's annuity.", value=lambda g: 1 + g.next_value / (1 + g.i)),
        Mistake("Next year's annuity must be discounted too.", value=lambda g: 1 + (1 - g.q0) * g.next_value),
    ],
    readings=[
        BookReading(
            "both annuities are paid in arrears.",
            r"That is the rule for annuities paid in arrears. The two dots in $\ddot a$ mean that the first payment is "
            "made at once, so it is neither discounted nor in doubt.",
            value=lambda g: g.factor * (1 + g.next_value),
        )
    ],
    picture=annuity_a_year_apart,
)
