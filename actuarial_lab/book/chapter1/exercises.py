"""Exercises 1.1 to 1.10. The solvers value every payment by itself; the notebook uses closed forms."""

import numpy as np

from ...interest import annuity_certain, cash_flow_value
from ...plots.timeline import valued_payments
from ..kit import Answer, Given, Mistake, Picture, Problem, Reading, Results, Values, count, rate, repeated
from .dates import first_day, last_day
from .model_problems import linear_force_statement, mp1_2, mp1_5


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
        r"Split the payments where the rate changes. The early ones see only the first rate, at which 1 a year is "
        r"worth $a_{\overline{[[years1]]}|} = \dfrac{1 - (1 + i_1)^{-n_1}}{i_1} = "
        r"[[?annuity1 = (1 - (1 + i1)^-years1)/i1]]$.",
        "So the early payments are worth [[?early = payment*annuity1]] UAH today.",
        r"The later ones are an annuity at the second rate: $a_{\overline{[[years2]]}|} = "
        r"\dfrac{1 - (1 + i_2)^{-n_2}}{i_2} = [[?annuity2 = (1 - (1 + i2)^-years2)/i2]]$.",
        "On the day when the rate changes, they are worth [[?at_change = payment*annuity2]] UAH.",
        r"Between that day and today the first rate is in force, so divide by $(1 + i_1)^{n_1}$: "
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
    return dict(
        times=times,
        amounts=amounts,
        level=cash_flow_value(1, k, g.i),
        rising=cash_flow_value(k + 1, k, g.i),
        at_start=cash_flow_value(amounts, k, g.i),
        price=cash_flow_value(amounts, times, g.i),
    )


ex1_2 = Problem(
    id="ex1.2",
    title="A deferred pension that rises every year",
    statement="""
        A member of a pension fund is promised [[years]] yearly payments, the first exactly [[wait|year]] after
        the contract is signed. It is [[first]] UAH, and each later one is [[increase]] UAH larger. With
        $i = [[i]]$, what is the pension worth on the day of signing?""",
    note="The book does not fix the day of the first payment; we take the end of the waiting period.",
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
        r"Payment number $k$ is $[[first - increase]] + [[increase]]\,k$: a level annuity plus an increasing one.",
        r"On the day of the first payment, $\ddot a_{\overline{[[years]]}|} = [[level]]$ and "
        r"$(I\ddot a)_{\overline{[[years]]}|} = [[rising]]$, so the pension is worth [[at_start]].",
        r"Discount that over the wait: $[[at_start]] \cdot [[1 + i]]^{-[[wait]]}$.",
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


def half_monthly_pension(g: Values) -> Results:
    months, halves = np.arange(1, g.months + 1), np.arange(1, 2 * g.months + 2) / 2
    old, unit = cash_flow_value(g.pension, months / 12, g.i), cash_flow_value(1, halves / 12, g.i)
    return dict(old_dates=months, new_dates=halves, old=old, unit=unit, payment=old / unit)


def two_schedules(g: Values) -> Picture:
    old, new = (np.r_[0, dates] for dates in (g.old_dates, g.new_dates))
    old_total, new_total = (
        np.cumsum(amount * (dates > 0) / (1 + g.i) ** (dates / 12))
        for amount, dates in ((g.pension, old), (g.payment, new))
    )
    picture = Picture("Months from 1 September 2008", "Present value received so far, UAH")
    picture.stairs(np.r_[old, old[-1] + 1], np.r_[old_total, g.old], "Monthly", "grey")
    return picture.stairs(np.r_[new, old[-1] + 1], np.r_[new_total, g.old], "Twice a month", "blue")


ex1_3 = Problem(
    id="ex1.3",
    title="From a monthly pension to a half-monthly one",
    statement=lambda g: (
        f"""
        A pension of [[pension]] UAH is paid on the first of each month and runs until
        {last_day(2008, 9 + g.months)}. Having drawn it on 1 September 2008, the pensioner asks for equal payments
        on the 1st and the 15th instead, from 15 September until the same end. With $i = [[i]]$, what is the fair
        new payment, to the kopeck? Count the 15th as the middle of the month."""
    ),
    note="The book does not say when the new payments begin. A start on 1 October is accepted too.",
    givens={
        "pension": Given(1000, "Monthly pension", 600, 5000, 100, "UAH"),
        "months": count(20, "Monthly payments left", 6, 60),
        "i": rate(0.12, low=0.04, high=0.25),
    },
    solve=half_monthly_pension,
    # Ignoring interest lands within 0.008% of the answer, so four digits cannot tell the two apart.
    answers={"payment": Answer("Half-monthly payment", "UAH", tolerance=2e-5)},
    steps=[
        "On 1 September 2008 the [[months]] monthly payments still due are worth [[old:,.3f]] UAH.",
        "The new schedule has [[2 * months + 1]] payments, half a month apart. At 1 UAH each they are worth "
        "[[unit:.6f]] UAH.",
        "The exchange is fair when the values agree, so the payment is $[[old:,.3f]]/[[unit:.6f]]$.",
    ],
    hints=[
        "The two schedules must have the same value on 1 September 2008. List the dates of each and count them.",
        "Half a month discounts by $(1+i)^{-1/24}$. The last month has a payment on its 15th as well.",
    ],
    mistakes=[
        Mistake(
            "Half the old payment would be too generous: the new schedule has more than twice as many dates.",
            payment=lambda g: g.pension / 2,
        ),
        Mistake(
            "That shares out the same total and ignores interest. It lands close, but equate present values.",
            payment=lambda g: g.pension * g.months / (2 * g.months + 1),
        ),
        Mistake(
            "One payment is missing: the last one falls on the 15th of the final month.",
            payment=lambda g: g.old / cash_flow_value(1, g.new_dates[:-1] / 12, g.i),
        ),
    ],
    readings=[
        Reading(
            "the new payments start on 1 October.",
            payment=lambda g: g.old / cash_flow_value(1, g.new_dates[1:] / 12, g.i),
        )
    ],
    picture=two_schedules,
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
        "A quarter earns $[[1 + i]]^{1/4} - 1 = [[quarterly:%]]$.",
        r"At that rate the [[4 * saving]] contributions grow to $[[first - increase]]\,\ddot s_{\overline{n}|} + "
        r"[[increase]]\,(I\ddot s)_{\overline{n}|} = [[fund]]$ by the first pension day.",
        r"On that day a pension of 1 costs $\ddot a_{\overline{[[drawing]]}|} = [[unit]]$, so the fund buys "
        "$[[fund]]/[[unit]]$ a year.",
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
    level, rising, price = (cash_flow_value(each, times, g.i) for each in (1, times, amounts))
    return dict(times=times, amounts=amounts, level=level, rising=rising, price=price)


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
        r"The payment at time $k$ is $[[first + fall]] - [[fall]]\,k$.",
        r"At [[i]], $a_{\overline{[[years]]}|} = [[level]]$ and $(Ia)_{\overline{[[years]]}|} = [[rising]]$.",
        r"The value is $[[first + fall]] \cdot [[level]] - [[fall]] \cdot [[rising]]$.",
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


def savings_with_a_gap(g: Values) -> Results:
    end, monthly = g.before + g.gap + g.after, g.nominal / 12
    months = np.r_[0 : g.before, g.before + g.gap : end]
    values = g.deposit * (1 + monthly) ** (end - months)
    early, late = values[: g.before].sum(), values[g.before :].sum()
    return dict(end=end, monthly=monthly, months=months, values=values, early=early, late=late, savings=early + late)


def savings_over_time(g: Values) -> Picture:
    month = np.arange(g.end + 1)
    paid = g.deposit * np.isin(month, g.months)
    growth = (1 + g.monthly) ** month
    early, both = (np.cumsum(each / growth) * growth for each in (paid * (month < g.before), paid))
    picture = Picture("Years from 1 January 1985", "Savings, USD")
    picture.span(g.before / 12, (g.before + g.gap) / 12, "Gap")
    picture.area(month / 12, early, "From the first spell", "blue")
    picture.area(month / 12, both, "From the second", "green", base=early)
    return picture.line(month / 12, np.cumsum(paid), "Paid in", "black", dashed=True)


ex1_6 = Problem(
    id="ex1.6",
    title="Saving with an interruption",
    statement=lambda g: (
        f"""
        From 1 January 1985 a saver pays [[deposit]] USD into a pension fund on the first of every month. After
        the deposit of {first_day(1985, g.before - 1)} the saver is out of work and pays nothing, then resumes the
        same deposits on {first_day(1985, g.before + g.gap)}. The fund credits $i^{{(12)}} = [[nominal]]$. How much
        has been saved by the end of {last_day(1985, g.before + g.gap + g.after)}?"""
    ),
    givens={
        "deposit": Given(200, "Monthly deposit", 50, 500, 10, "USD"),
        "before": count(59, "Deposits before the gap", 12, 120),
        "gap": count(13, "Deposits missed", 3, 48),
        "after": count(108, "Deposits after it", 12, 180, 6),
        "nominal": rate(0.06, "Nominal rate i⁽¹²⁾", high=0.12),
    },
    solve=savings_with_a_gap,
    answers={"savings": Answer("Savings at the end", "USD")},
    steps=[
        "A month earns [[monthly:%]]. There are [[before]] deposits, then [[gap]] missed, then [[after]] more.",
        r"The first spell grows to $[[deposit]]\,\ddot s_{\overline{[[before]]}|} \cdot "
        "[[1 + monthly]]^{[[gap + after]]} = [[early]]$.",
        r"The second gives $[[deposit]]\,\ddot s_{\overline{[[after]]}|} = [[late]]$. Add the two.",
    ],
    hints=[
        "Work in months. Count the deposits in each spell, and the months from the end of the first to the final date.",
        r"Each spell is an annuity-due with the accumulated value $\ddot s$. The first goes on earning interest "
        "through the gap and the whole second spell.",
    ],
    mistakes=[
        Mistake(
            "The money already saved earns interest during the gap too.",
            savings=lambda g: g.early / (1 + g.monthly) ** g.gap + g.late,
        ),
        Mistake(
            r"Deposits come at the start of the month, so use $\ddot s$: each earns one more month's interest.",
            savings=lambda g: g.savings / (1 + g.monthly),
        ),
        Mistake(
            "You have one deposit too many before the gap. Count up to the last one made.",
            savings=lambda g: g.savings + g.deposit * (1 + g.monthly) ** (g.gap + g.after),
        ),
    ],
    picture=savings_over_time,
)


def indexed_pension(g: Values) -> Results:
    times = g.wait + np.arange(g.years)
    amounts = g.pension * (1 + g.inflation) ** (times - g.stable)
    ratio, price = (1 + g.inflation) / (1 + g.i), cash_flow_value(amounts, times, g.i)
    return dict(times=times, amounts=amounts, first=amounts[0], ratio=ratio, price=price)


ex1_7 = Problem(
    id="ex1.7",
    title="A pension that keeps up with prices",
    statement="""
        A new member of a pension fund makes one contribution today. It is to buy [[years]] yearly payments, the
        first in [[wait|year]], each with the buying power that [[pension]] UAH has now. Prices are expected to
        stand still for [[stable|year]] and to rise by [[inflation]] a year from then on. The fund earns
        $i = [[i]]$. How large is the contribution?""",
    note="We index every payment by all the inflation up to its date, the first payment too.",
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
        r"The first payment is $[[pension]] \cdot [[1 + inflation]]^{[[wait - stable]]} = [[first]]$, worth "
        r"$[[first / (1 + i)^wait]]$ today.",
        "Each later one is worth $r = [[1 + inflation]]/[[1 + i]] = [[ratio]]$ times the one before.",
        r"The contribution is $[[first / (1 + i)^wait]] \cdot (1 + r + \dots + r^{[[years - 1]]})$.",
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


def dated_liabilities(g: Values) -> Results:
    amounts = np.array([g.amount1, g.amount2, g.amount3, g.amount4])
    times = np.array([g.months1, g.months2, g.months3, g.months4]) / 12
    values = amounts * np.exp(-np.log1p(g.i) * times)
    return dict(amounts=amounts, times=times, values=values, liability=cash_flow_value(amounts, times, g.i))


def _due_date(months: int, label: str, low: int, high: int) -> Given:
    return Given(months, label, low, high, 1, whole=True, text=lambda months: first_day(2003, months))


ex1_9 = Problem(
    id="ex1.9",
    title="Four payments on odd dates",
    statement="""
        A pension fund owes a member [[amount1]] UAH on [[months1]], [[amount2]] UAH on [[months2]], [[amount3]] UAH
        on [[months3]] and [[amount4]] UAH on [[months4]]. With $i = [[i]]$, what is this liability worth on
        1 January 2003? Count a month as a twelfth of a year.""",
    givens={
        "amount1": Given(5000, "First payment", 1000, 10_000, 500, "UAH"),
        "months1": _due_date(18, "due on", 3, 30),
        "amount2": Given(3000, "Second payment", 1000, 10_000, 500, "UAH"),
        "months2": _due_date(50, "due on", 31, 57),
        "amount3": Given(2000, "Third payment", 1000, 10_000, 500, "UAH"),
        "months3": _due_date(69, "due on", 58, 80),
        "amount4": Given(8000, "Fourth payment", 1000, 10_000, 500, "UAH"),
        "months4": _due_date(87, "due on", 81, 120),
        "i": rate(0.05),
    },
    solve=dated_liabilities,
    answers={"liability": Answer("Liability on 1 January 2003", "UAH")},
    steps=[
        "Counted in years from 1 January 2003, the payments fall at the times [[times]].",
        "Multiplying each by $[[1 + i]]^{-t}$ gives the present values "
        "[[amount1 / (1 + i)^(months1 / 12)]], [[amount2 / (1 + i)^(months2 / 12)]], "
        "[[amount3 / (1 + i)^(months3 / 12)]] and [[amount4 / (1 + i)^(months4 / 12)]]. Add them.",
    ],
    hints=[
        "No annuity formula fits. Discount each payment by itself, with a fractional power of $1 + i$.",
        "By the first day of a year's third month, only two months of that year have passed.",
    ],
    mistakes=[
        Mistake(
            "Every date is a month late: on 1 July, six months of the year have passed, not seven.",
            liability=lambda g: g.liability / (1 + g.i) ** (1 / 12),
        ),
        Mistake(
            "You have dropped the odd months. Fractions of a year earn interest too.",
            liability=lambda g: cash_flow_value(g.amounts, np.floor(g.times), g.i),
        ),
        Mistake(
            "That is simple interest. Discount by $(1+i)^{-t}$.",
            liability=lambda g: np.sum(g.amounts / (1 + g.i * g.times)),
        ),
    ],
    picture=lambda g: valued_payments(
        g.times,
        g.amounts,
        g.values,
        xlabel="Years from 1 January 2003",
        valued="Its value on that day",
        width=0.3,
    ),
)

ex1_10 = repeated(
    mp1_5,
    "ex1.10",
    title="The loss on one term insurance",
    note="The book names no date of valuation; we take the date of issue, and accept the date of death too.",
    hints=[
        "Nothing is random here. Mark on a time line what the insurer receives and what it pays.",
        "The loss is the present value of the benefit less that of the premiums. How many fall due before the death?",
    ],
    readings=[Reading("the loss is valued at the date of death.", loss=lambda g: g.loss * (1 + g.i) ** g.death)],
)

PROBLEMS = [ex1_1, ex1_2, ex1_3, ex1_4, ex1_5, ex1_6, ex1_7, ex1_8, ex1_9, ex1_10]
