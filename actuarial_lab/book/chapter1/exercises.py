"""Exercises that count time in years, and the list of all ten. The solvers value every payment by itself."""

import math

import numpy as np

from ...interest import annuity_certain, cash_flow_value
from ...plots.timeline import valued_payments
from ..branches import either, with_interest
from ..kit import Answer, BookReading, Given, Mistake, Picture, Problem, Results, Values, count, rate, repeated
from .by_the_calendar import ex1_3, ex1_6, ex1_9
from .model_problems import PAID_AT_YEAR_END, linear_force_statement, mp1_2, mp1_5


def yearly_payments(g: Values) -> Picture:
    return valued_payments(g.times, g.amounts, g.amounts / (1 + g.i) ** g.times, width=0.75)


def two_rate_annuity(g: Values) -> Results:
    times = np.arange(1, g.years1 + g.years2 + 1)
    values = g.payment / np.cumprod(np.where(times <= g.years1, 1 + g.i1, 1 + g.i2))
    early, late = values[: g.years1].sum(), values[g.years1 :].sum()
    late_at_change = late * (1 + g.i1) ** g.years1
    return dict(times=times, values=values, early=early, late=late, at_change=late_at_change, price=early + late)


ex1_1 = Problem(
    id="ex1.1",
    title="An annuity across a change of rate",
    statement="""
        A bank expects the effective yearly rate of interest to be [[i1]] for the next [[years1|year]] and [[i2]]
        for the [[years2|year]] after that. What should it charge today for an annuity that pays [[payment]] UAH
        at the end of each of those [[years1 + years2]] years?""",
    givens={
        "i1": rate(0.10, "First rate i₁"),
        "years1": count(5, "First rate lasts", 2, 15, unit="years"),
        "i2": rate(0.06, "Second rate i₂"),
        "years2": count(5, "Second rate lasts", 2, 15, unit="years"),
        "payment": Given(1000, "Yearly payment", 500, 5000, 100, "UAH"),
    },
    solve=two_rate_annuity,
    answers={"price": Answer("Price of the annuity", "UAH")},
    steps=[
        either(
            lambda g: g.i1,
            r"Split the payments where the rate changes. The first $n_1 = [[years1]]$ are discounted only at the first "
            r"rate, $i_1 = [[i1]]$. At this rate, 1 a year is worth $a_{\overline{n_1}|} = "
            r"\dfrac{1 - (1 + i_1)^{-n_1}}{i_1} = "
            r"[[?annuity1 = (1 - (1 + i1)^-years1)/i1]]$.",
            "Split the payments where the rate changes. For the first $n_1 = [[years1]]$ the rate is $i_1 = 0$, so 1 a "
            "year is worth [[?annuity1 = years1]].",
        ),
        "So the early payments are worth [[?early = payment*annuity1]] UAH today.",
        either(
            lambda g: g.i2,
            r"The other $n_2 = [[years2]]$ are an annuity at the second rate, $i_2 = [[i2]]$. On the day when the rate "
            r"changes, 1 a year is worth $a_{\overline{n_2}|} = "
            r"\dfrac{1 - (1 + i_2)^{-n_2}}{i_2} = [[?annuity2 = (1 - (1 + i2)^-years2)/i2]]$.",
            "The later ones are an annuity with no interest, where 1 a year is worth [[?annuity2 = years2]].",
        ),
        "So on the day when the rate changes, the later payments are worth [[?at_change = payment*annuity2]] UAH.",
        r"Between that day and today the first rate applies, so divide by $(1 + i_1)^{n_1}$: "
        "[[?late = at_change/(1 + i1)^years1]] UAH.",
        "The price is the two parts together: [[?price = early + late]] UAH.",
    ],
    hints=[
        "Split the payments at the moment when the rate changes. Each part is an ordinary annuity.",
        "Value the second part at time [[years1]]. Which rate is in force between then and today?",
    ],
    mistakes=[
        Mistake(
            "You discounted the later payments at [[i2]] all the way back. The first [[years1]] years earn [[i1]].",
            price=lambda g: g.early + g.at_change / (1 + g.i2) ** g.years1,
        ),
        Mistake(
            "The second part is still valued at time [[years1]]. Bring it back to today before you add.",
            price=lambda g: g.early + g.at_change,
        ),
        Mistake(
            "That is an annuity-due. These payments come at the end of each year.",
            price=lambda g: g.payment + g.price - g.values[-1],
        ),
    ],
    picture=lambda g: valued_payments(g.times, g.payment, g.values).vline(g.years1 + 0.5, "The rate has changed"),
)


def deferred_rising_pension(g: Values) -> Results:
    k = np.arange(g.years)
    times, amounts = g.wait + k, g.first + g.increase * k
    at_start, price = (cash_flow_value(amounts, dates, g.i) for dates in (k, times))
    return dict(times=times, amounts=amounts, at_start=at_start, price=price)


ex1_2 = Problem(
    id="ex1.2",
    title="A deferred pension that rises every year",
    statement="""
        A member of a pension fund is promised [[years]] yearly payments, the first exactly [[wait|year]] after
        the contract is signed. It is [[first]] UAH, and each later one is [[increase]] UAH larger. With
        $i = [[i]]$, what is the pension worth on the day of signing?""",
    note="The book says when the pension begins. We take that as the day of the first payment.",
    givens={
        "years": count(20, "Number of payments", 5, 30),
        "wait": count(5, "First payment after", 1, 15, unit="years"),
        "first": Given(1000, "First payment", 500, 5000, 100, "UAH"),
        "increase": Given(200, "Yearly increase", 50, 500, 50, "UAH"),
        "i": rate(0.08),
    },
    solve=deferred_rising_pension,
    answers={"price": Answer("Value at signing", "UAH")},
    steps=[
        with_interest(
            "First value the pension on the day of its first payment, when it is an annuity-due. Its formulas need the "
            r"rate of discount, $d = \dfrac{i}{1 + i} = [[?d = i/(1 + i)]]$."
        ),
        with_interest(
            r"On that day, $n = [[years]]$ yearly payments of 1 are worth $\ddot a_{\overline{n}|} = "
            r"\dfrac{1 - (1 + i)^{-n}}{d} = [[?level = (1 - (1 + i)^-years)/d]]$. Keep all the digits, as the next "
            "step subtracts.",
            r"With no interest, $n$ payments of 1 are worth $\ddot a_{\overline{n}|} = [[?level = years]]$.",
        ),
        with_interest(
            r"Payments of $1, 2, \dots, n$ on the same days are worth $(I\ddot a)_{\overline{n}|} = "
            r"\dfrac{\ddot a_{\overline{n}|} - n\,(1 + i)^{-n}}{d} = [[?rising = (level - years*(1 + i)^-years)/d]]$.",
            r"Payments of $1, 2, \dots, n$ are worth their sum, $(I\ddot a)_{\overline{n}|} = "
            "[[?rising = years*(years + 1)/2]]$.",
        ),
        r"With the first payment $\alpha$ and the increase $\beta$, payment number $k$ is "
        r"$(\alpha - \beta) + \beta k$. So on the day when it begins, the pension is worth $(\alpha - \beta)\,\ddot "
        r"a_{\overline{n}|} + \beta\,(I\ddot a)_{\overline{n}|} = "
        "[[?at_start = (first - increase)*level + increase*rising]]$ UAH.",
        "The contract is signed [[wait|year]] earlier. Discount to that day: [[?price = at_start/(1 + i)^wait]] UAH.",
    ],
    hints=[
        "First value the pension on the day of its first payment, when it is an annuity-due. Then discount.",
        r"Write the payments as a constant plus [[increase]] times 1, 2, 3, …, and use $(I\ddot a)$ for the second "
        "part. Check your constant on the first payment.",
    ],
    mistakes=[
        Mistake(
            r"$(I\ddot a)$ already pays one step in the first year, so your payments start at [[first + increase]].",
            price=lambda g: cash_flow_value(g.amounts + g.increase, g.times, g.i),
        ),
        Mistake(
            "Every payment is a year late: the first comes at time [[wait]], not [[wait + 1]].",
            price=lambda g: g.price / (1 + g.i),
        ),
        Mistake("That is the value when payments begin. Discount it to signing.", price=lambda g: g.at_start),
    ],
    picture=yearly_payments,
)


def pension_from_savings(g: Values) -> Results:
    k = np.arange(4 * g.saving)
    amounts = g.first + g.increase * k
    fund, unit = cash_flow_value(amounts, k / 4, g.i, at=g.saving), cash_flow_value(1, range(g.drawing), g.i)
    quarterly = (1 + g.i) ** 0.25 - 1
    return dict(times=k / 4, amounts=amounts, quarterly=quarterly, fund=fund, unit=unit, pension=fund / unit)


def fund_balance(g: Values) -> Picture:
    dates = np.r_[g.times, g.saving + np.arange(g.drawing)]
    flows = np.r_[g.amounts, np.full(g.drawing, -g.pension)]
    after = np.cumsum(flows / (1 + g.i) ** dates) * (1 + g.i) ** dates
    picture = Picture("Years from signing", "UAH")
    picture.bars(g.times, g.amounts, "Contributions", "green")
    picture.bars(dates[len(g.times) :], -g.pension, "Pension", "orange", width=0.3)
    return picture.line(dates.repeat(2), np.column_stack([after - flows, after]).ravel(), "Fund", "blue")


ex1_4 = Problem(
    id="ex1.4",
    title="The pension that rising contributions buy",
    statement="""
        For [[saving|year]] a member pays into a pension fund at the start of every quarter: [[first]] UAH at
        signing, and [[increase]] UAH more each time. Three months after the last contribution the fund makes the
        first of [[drawing]] equal yearly pension payments. With $i = [[i]]$, how large is the pension?""",
    givens={
        "saving": count(5, "Years of saving", 2, 15),
        "first": Given(1000, "First contribution", 500, 5000, 100, "UAH"),
        "increase": Given(500, "Quarterly increase", 50, 1000, 50, "UAH"),
        "drawing": count(5, "Pension payments", 2, 20),
        "i": rate(0.10),
    },
    solve=pension_from_savings,
    answers={"pension": Answer("Yearly pension", "UAH")},
    steps=[
        "The contributions are quarterly, and $i$ is an effective yearly rate. So one quarter earns "
        "$j = (1 + i)^{1/4} - 1 = [[?quarterly = (1 + i)^(1/4) - 1]]$.",
        "The number of contributions is $n = [[?n = 4*saving]]$.",
        with_interest(
            r"At signing, payments of 1 at the start of each quarter are worth $\ddot a_{\overline{n}|} = "
            r"(1 + j)\,\dfrac{1 - (1 + j)^{-n}}{j} = "
            "[[?level = (1 + quarterly)*((1 - (1 + quarterly)^-n)/quarterly)]]$. Keep all the digits, as the next step "
            "subtracts.",
            r"With no interest, payments of 1 a quarter are worth $\ddot a_{\overline{n}|} = [[?level = n]]$.",
        ),
        with_interest(
            r"Payments of $1, 2, \dots, n$ on the same days are worth $(I\ddot a)_{\overline{n}|} = "
            r"(1 + j)\,\dfrac{\ddot a_{\overline{n}|} - n\,(1 + j)^{-n}}{j} = "
            "[[?rising = (1 + quarterly)*((level - n*(1 + quarterly)^-n)/quarterly)]]$.",
            r"Payments of $1, 2, \dots, n$ are worth their sum, $(I\ddot a)_{\overline{n}|} = "
            "[[?rising = n*(n + 1)/2]]$.",
        ),
        r"With the first contribution $\alpha$ and the increase $\beta$, contribution number $k$ is "
        r"$(\alpha - \beta) + \beta k$. So at signing the contributions are worth "
        r"$(\alpha - \beta)\,\ddot a_{\overline{n}|} + \beta\,(I\ddot a)_{\overline{n}|} = "
        "[[?at_signing = (first - increase)*level + increase*rising]]$ UAH.",
        "The pension begins [[saving|year]] after signing. By that day the fund has grown to "
        "$F = [[?fund = at_signing*(1 + i)^saving]]$ UAH.",
        with_interest(
            r"The $m = [[drawing]]$ pension payments are yearly, and the first is due at once. On that day a pension "
            r"of 1 costs $\ddot a_{\overline{m}|} = (1 + i)\,\dfrac{1 - (1 + i)^{-m}}{i} = "
            "[[?unit = (1 + i)*((1 - (1 + i)^-drawing)/i)]]$.",
            r"A pension of 1, paid $m$ times, costs $\ddot a_{\overline{m}|} = [[?unit = drawing]]$.",
        ),
        r"The fund buys a yearly pension of $F/\ddot a_{\overline{m}|} = [[?pension = fund/unit]]$ UAH.",
    ],
    hints=[
        "On the day of the first pension payment, the accumulated contributions must equal the pension's value.",
        "Accumulate by quarters at $(1+i)^{1/4} - 1$. The pension is a yearly annuity-due at the rate $i$ itself.",
    ],
    mistakes=[
        Mistake(
            "The rate [[i]] is effective, so a quarter earns less than a fourth of it.",
            pension=lambda g: cash_flow_value(g.amounts, 4 * g.times, g.i / 4, at=4 * g.saving) / g.unit,
        ),
        Mistake(
            "That pension is paid in arrears. Here the first payment is due as soon as the saving ends.",
            pension=lambda g: g.pension * (1 + g.i),
        ),
        Mistake(
            "The fund earns interest for one more quarter after the last contribution.",
            pension=lambda g: g.pension / (1 + g.quarterly),
        ),
    ],
    picture=fund_balance,
)


def falling_annuity(g: Values) -> Results:
    times = np.arange(1, g.years + 1)
    amounts = g.first - g.fall * (times - 1)
    level, price = (cash_flow_value(each, times, g.i) for each in (1, amounts))
    return dict(times=times, amounts=amounts, level=level, price=price)


def level_less_wedge(g: Values) -> Picture:
    removed = g.first + g.fall - g.amounts
    return yearly_payments(g).bars(g.times, removed, "Increasing annuity taken away", "red", base=g.amounts, faint=True)


ex1_5 = Problem(
    id="ex1.5",
    title="An annuity with falling payments",
    statement="""
        An annuity pays at the end of each year for [[years|year]]. The first payment is [[first]], and each later
        one is [[fall]] less than the one before. Find its present value at $i = [[i]]$.""",
    givens={
        "years": count(20, "Number of payments", 5, 25),
        "first": Given(8000, "First payment", 6000, 15_000, 500),
        "fall": Given(300, "Yearly fall", 50, 400, 50),
        "i": rate(0.05),
    },
    requires=[(lambda g: g.first >= g.fall * (g.years - 1), "The payments would fall below zero.")],
    solve=falling_annuity,
    answers={"price": Answer("Present value")},
    steps=[
        r"Write the payment at time $k$ as $C - [[fall]]\,k$: a level annuity with an increasing one taken away. "
        "The first payment, at $k = 1$, must be [[first]], so $C = [[?top = first + fall]]$.",
        with_interest(
            r"Payments of 1 at the end of each of $n = [[years]]$ years are worth $a_{\overline{n}|} = "
            r"\dfrac{1 - (1 + i)^{-n}}{i} = [[?level = (1 - (1 + i)^-years)/i]]$. Keep all the digits, as the next "
            "steps subtract.",
            r"With no interest, $n$ payments of 1 are worth $a_{\overline{n}|} = [[?level = years]]$.",
        ),
        with_interest(
            r"Payments of $1, 2, \dots, n$ on the same days are worth $(Ia)_{\overline{n}|} = "
            r"\dfrac{(1 + i)\,a_{\overline{n}|} - n\,(1 + i)^{-n}}{i} = "
            "[[?rising = ((1 + i)*level - years*(1 + i)^-years)/i]]$.",
            r"Payments of $1, 2, \dots, n$ are worth their sum, $(Ia)_{\overline{n}|} = "
            "[[?rising = years*(years + 1)/2]]$.",
        ),
        r"The present value is $C\,a_{\overline{n}|} - [[fall]]\,(Ia)_{\overline{n}|} = "
        "[[?price = top*level - fall*rising]]$.",
    ],
    hints=[
        "A falling annuity is a level annuity with an increasing one taken away.",
        "$(Ia)$ pays 1 already at time 1. How high must the level part be for the first payment to come out right?",
    ],
    mistakes=[
        Mistake(
            "Your first payment is [[first - fall]]: $(Ia)$ takes one step off already at time 1.",
            price=lambda g: g.price - g.fall * g.level,
        ),
        Mistake(
            "That is an annuity-due. These payments come at the year's end.",
            price=lambda g: g.price * (1 + g.i),
        ),
    ],
    picture=level_less_wedge,
)


def indexed_pension(g: Values) -> Results:
    times = g.wait + np.arange(g.years)
    amounts = g.pension * (1 + g.inflation) ** (times - g.stable)
    return dict(times=times, amounts=amounts, first=amounts[0], price=cash_flow_value(amounts, times, g.i))


ex1_7 = Problem(
    id="ex1.7",
    title="A pension that keeps up with prices",
    statement="""
        A new member of a pension fund makes one contribution today. It is to buy [[years]] yearly payments, the
        first in exactly [[wait|year]]. Each payment, the first too, is to have the buying power that [[pension]] UAH
        has now. Prices are expected to stand still for [[stable|year]] and to rise by [[inflation]] a year from then
        on. The fund earns $i = [[i]]$. How large is the contribution?""",
    note="The book says when the pension begins. We take that as the day of the first payment.",
    givens={
        "years": count(12, "Number of payments", 5, 25),
        "wait": count(7, "First payment after", 6, 20, unit="years"),
        "pension": Given(5000, "Pension at today's prices", 2000, 10_000, 500, "UAH"),
        "stable": count(6, "Prices stand still for", 1, 7, unit="years"),
        "inflation": Given(0.012, "Inflation afterwards", 0.002, 0.08, 0.002, "%"),
        "i": rate(0.06),
    },
    requires=[
        (lambda g: g.stable <= g.wait, "The problem assumes that prices start to rise by the first payment."),
        (lambda g: g.years >= 1, "There must be at least one payment."),
    ],
    solve=indexed_pension,
    answers={"price": Answer("Single contribution", "UAH")},
    steps=[
        "First turn buying power into money. Prices rise by $f = [[inflation]]$ a year, but only after year "
        "[[stable]]. So the first payment, at time [[wait]], is $C = "
        "[[?first = pension*(1 + inflation)^(wait - stable)]]$ UAH.",
        "From one payment to the next, inflation multiplies the present value by $1 + f$, and discounting divides it "
        "by $1 + i$. Together they divide it by $1 + j$, so we can value the pension as equal payments at the *real "
        r"rate* $j$. This is negative if $f > i$, and the formulas still hold: $j = \dfrac{1 + i}{1 + f} - 1 = "
        "[[?real = (1 + i)/(1 + inflation) - 1]]$.",
        either(
            lambda g: not math.isclose(g.i, g.inflation),
            r"On the day of the first payment, $n = [[years]]$ payments of 1 at the real rate are worth "
            r"$\ddot a_{\overline{n}|} = (1 + j)\,\dfrac{1 - (1 + j)^{-n}}{j} = "
            "[[?annuity = (1 + real)*((1 - (1 + real)^-years)/real)]]$.",
            r"At this real rate nothing is discounted, so $n$ payments of 1 are worth $\ddot a_{\overline{n}|} = "
            "[[?annuity = years]]$.",
        ),
        r"So on the day when it begins, the pension is worth $C\,\ddot a_{\overline{n}|} = "
        "[[?at_start = first*annuity]]$ UAH.",
        "That is a sum of money, due in [[wait|year]]. Discount it to today at the full rate $i$: "
        "[[?price = at_start/(1 + i)^wait]] UAH.",
    ],
    hints=[
        "Write down the payment at time $t$ in money of that day. For how many years have prices been rising by then?",
        "From one payment to the next, inflation multiplies and discounting divides by a constant: a geometric series.",
    ],
    mistakes=[
        Mistake(
            "Prices have already risen by the first payment, so it is more than [[pension]] UAH.",
            price=lambda g: g.price * g.pension / g.first if g.wait > g.stable else None,
        ),
        Mistake(
            "Prices stand still for the first [[stable|year]]. You have indexed from today.",
            price=lambda g: g.price * (1 + g.inflation) ** g.stable,
        ),
        Mistake(
            "That pension stays level, and so loses buying power.",
            price=lambda g: g.pension * annuity_certain(g.years, g.i, defer=g.wait),
        ),
    ],
    picture=lambda g: yearly_payments(g).hline(g.pension, "Pension at today's prices"),
)

ex1_8 = repeated(
    mp1_2,
    "ex1.8",
    title="The force of interest halfway",
    statement=linear_force_statement(2003),
    hints=[
        r"The growth of the deposit fixes $\int \delta(t)\,dt$ over the period, and nothing else.",
        "You cannot find the slope, and need not. How is the area under a line related to its height in the middle?",
    ],
)


ex1_10 = repeated(
    mp1_5,
    "ex1.10",
    title="The loss on one term insurance",
    note=(
        "The book says neither on which date to value the loss nor when the benefit is paid. We follow model problem "
        "1.5. Valuing at death, or paying at the end of the year of death, is accepted too."
    ),
    hints=[
        "Nothing is random here. Mark on a time line what the insurer receives and what it pays.",
        "The loss is the present value of the benefit less that of the premiums. How many fall due before the death?",
    ],
    mistakes=[mistake for mistake in mp1_5.definition.mistakes if mistake is not PAID_AT_YEAR_END],
    readings=[
        BookReading(
            "the loss is valued at the date of death.",
            "That is the loss valued at the date of death. Discount it to the date of issue.",
            loss=lambda g: g.loss * (1 + g.i) ** g.death,
        ),
        BookReading(
            "the benefit is paid at the end of the year of death.", PAID_AT_YEAR_END.message, **PAID_AT_YEAR_END.parts
        ),
    ],
)

PROBLEMS = [ex1_1, ex1_2, ex1_3, ex1_4, ex1_5, ex1_6, ex1_7, ex1_8, ex1_9, ex1_10]
