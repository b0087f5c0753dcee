"""Exercises 1.3, 1.6 and 1.9, in which the months between dates must be counted first."""

from collections.abc import Callable

import numpy as np

from ...interest import cash_flow_value
from ...plots.timeline import valued_payments
from ..branches import either, with_interest
from ..kit import Answer, BookReading, Given, Mistake, Picture, Problem, Results, Values, count, rate
from .dates import days_between, first_day, last_day, months_between


def half_monthly_pension(g: Values) -> Results:
    months, halves = np.arange(1, g.months + 1), np.arange(1, 2 * g.months + 2) / 2
    old, unit = cash_flow_value(g.pension, months / 12, g.i), cash_flow_value(1, halves / 12, g.i)
    return dict(old_dates=months, new_dates=halves, old=old, payment=old / unit)


def payment_by_actual_days(g: Values) -> float:
    old, new = (
        cash_flow_value(1, [days_between(2008, 8, 8 + month) / 365 for month in dates], g.i)
        for dates in (g.old_dates, g.new_dates)
    )
    return g.pension * old / new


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
        new payment, to the kopeck? Count a month as a twelfth of a year, and the 15th as its middle."""
    ),
    note=(
        "The book does not say when the new payments begin, or how to count time. A start on 1 October is accepted "
        "too, and so is counting the actual days."
    ),
    givens={
        "pension": Given(1000, "Monthly pension", 600, 5000, 100, "UAH"),
        "months": count(20, "Monthly payments left", 6, 60),
        "i": rate(0.12, low=0.04, high=0.25),
    },
    solve=half_monthly_pension,
    # Ignoring interest lands within 0.008% of the answer, so four digits cannot tell the two apart.
    answers={"payment": Answer("Half-monthly payment", "UAH", tolerance=2e-5)},
    steps=[
        lambda g: (
            "The exchange is fair if both schedules have the same value on 1 September 2008. The last monthly payment "
            f"would come on {first_day(2008, 8 + g.months)}. One is given up for each month until then. To count "
            "them, take 12 for each year between the dates, and add the difference of the months' numbers (September "
            f"is 9): $n = [[?n = {months_between(2008, 8, 8 + g.months)}]]$."
        ),
        "The rate for one month is $j = (1 + i)^{1/12} - 1 = [[?monthly = (1 + i)^(1/12) - 1]]$. The answer is wanted "
        "to the kopeck, so keep all the digits from here on.",
        with_interest(
            r"The first of those payments is a month away. At 1 UAH each, they are worth "
            r"$a_{\overline{n}|} = \dfrac{1 - (1 + j)^{-n}}{j} = [[?annuity = (1 - (1 + monthly)^-n)/monthly]]$.",
            r"With no interest, payments of 1 UAH are worth $a_{\overline{n}|} = [[?annuity = n]]$.",
        ),
        "So the pensioner gives up a value of [[?old = pension*annuity]] UAH.",
        "The new schedule has one payment on 15 September, and two in each later month. Their number is "
        "$m = [[?m = 1 + 2*n]]$.",
        "The rate for half a month is $h = (1 + i)^{1/24} - 1 = [[?half_monthly = (1 + i)^(1/24) - 1]]$.",
        with_interest(
            r"The first new payment is half a month away. At 1 UAH each, the new payments are worth "
            r"$a_{\overline{m}|} = \dfrac{1 - (1 + h)^{-m}}{h} = "
            "[[?unit = (1 - (1 + half_monthly)^-m)/half_monthly]]$.",
            r"At 1 UAH each, the new payments are worth $a_{\overline{m}|} = [[?unit = m]]$.",
        ),
        r"The new payment times $a_{\overline{m}|}$ must equal the value that is given up. So the new payment is "
        "[[?payment = old/unit]] UAH.",
        "To the kopeck, that is [[payment:,.2f]] UAH.",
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
            "You get that by sharing out the same total, with no interest. It lands close, but equate present values, "
            "and keep all the digits on the way.",
            payment=lambda g: g.pension * g.months / (2 * g.months + 1),
        ),
        Mistake(
            "One payment is missing: the last one falls on the 15th of the final month.",
            payment=lambda g: g.old / cash_flow_value(1, g.new_dates[:-1] / 12, g.i),
        ),
    ],
    readings=[
        BookReading(
            "the new payments start on 1 October.",
            "Your new payments start on 1 October. The first is due on 15 September.",
            payment=lambda g: g.old / cash_flow_value(1, g.new_dates[1:] / 12, g.i),
        ),
        # Unnamed at other numbers, where it is so near the key that rounded work would be blamed on it.
        BookReading("you count the actual days, 365 to a year.", payment=payment_by_actual_days),
    ],
    picture=two_schedules,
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
        r"Work in months. One month earns $j = i^{(12)}/12 = [[?monthly = nominal/12]]$.",
        lambda g: (
            f"The first deposits run from 1 January 1985 to {first_day(1985, g.before - 1)}. To count the months "
            "between two dates, take 12 for each year, and add the difference of the months' numbers (January is 1). "
            "Both days have a deposit, so add 1 more to get the number of deposits: "
            f"$n_1 = [[?n1 = {months_between(1985, 0, g.before - 1)} + 1]]$."
        ),
        either(
            lambda g: g.nominal,
            r"Each deposit $C$ comes at the start of its month. One month after the last of them, they have grown to "
            r"$C\,\ddot s_{\overline{n_1}|} = C\,(1 + j)\,\dfrac{(1 + j)^{n_1} - 1}{j} = "
            "[[?at_gap = deposit*(1 + monthly)*(((1 + monthly)^n1 - 1)/monthly)]]$ USD.",
            "With no interest, these deposits come to [[?at_gap = deposit*n1]] USD.",
        ),
        lambda g: (
            f"That sum stays in the fund from {first_day(1985, g.before)} to the final date, which is the start of "
            f"{first_day(1985, g.end)}. In months, that is $m = [[?m = {months_between(1985, g.before, g.end)}]]$."
        ),
        "It earns interest all that time, in the gap too, and grows to [[?early = at_gap*(1 + monthly)^m]] USD.",
        lambda g: (
            f"After the gap there is a deposit for each month from {first_day(1985, g.before + g.gap)} to the final "
            f"date. Their number is $n_2 = [[?n2 = {months_between(1985, g.before + g.gap, g.end)}]]$."
        ),
        either(
            lambda g: g.nominal,
            r"By the final date, these have grown to $C\,\ddot s_{\overline{n_2}|} = "
            "[[?late = deposit*(1 + monthly)*(((1 + monthly)^n2 - 1)/monthly)]]$ USD.",
            "These come to [[?late = deposit*n2]] USD.",
        ),
        "The savings are the two parts together: [[?savings = early + late]] USD.",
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


def dated_liabilities(g: Values) -> Results:
    amounts = np.array([g.amount1, g.amount2, g.amount3, g.amount4])
    times = np.array([g.months1, g.months2, g.months3, g.months4]) / 12
    values = amounts * np.exp(-np.log1p(g.i) * times)
    return dict(amounts=amounts, times=times, values=values, liability=cash_flow_value(amounts, times, g.i))


def _due_date(months: int, label: str, low: int, high: int) -> Given:
    return Given(months, label, low, high, 1, whole=True, text=lambda months: first_day(2003, months))


def _discounted_payment(number: int, lead: str) -> Callable[[Values], str]:
    return lambda g: (
        f"{lead} is due on [[months{number}]]. In years, its time is $t_{number} = "
        f"[[?time{number} = ({months_between(2003, 0, getattr(g, f'months{number}'))})/12]]$, so its present value is "
        f"[[?value{number} = amount{number}/(1 + i)^time{number}]] UAH."
    )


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
        "The payments follow no pattern, so value each by itself. Count the months from 1 January 2003 to its date: "
        "take 12 for each year, and add the difference of the months' numbers (January is 1). Divide by 12 to get its "
        "time $t$ in years. Then divide the payment by $(1 + i)^t$.",
        _discounted_payment(1, "The first payment"),
        _discounted_payment(2, "The second"),
        _discounted_payment(3, "The third"),
        _discounted_payment(4, "The fourth"),
        "The liability is the sum of the present values: [[?liability = value1 + value2 + value3 + value4]] UAH.",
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
