"""Model problems 1.1 to 1.5. The solvers value every payment by itself; the notebook uses closed forms."""

import math

import numpy as np

from ...interest import accumulation, cash_flow_value, effective_rate
from ...plots.timeline import valued_payments
from ..branches import either, with_interest
from ..kit import (
    ANY_SIGN,
    Answer,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    count,
    rate,
)
from .dates import last_day


def second_deposit(g: Values) -> Results:
    before, after = accumulation(lambda t: t**2 / g.divisor, [0, g.start], [g.start, g.end])
    if after >= 2:
        raise NoSolution("Money at least doubles in that period, so the interest always exceeds the deposit X.")
    return dict(before=before, after=after, extra=g.deposit * before * (after - 1) / (2 - after))


def balance_with_second_deposit(g: Values) -> Picture:
    early, late = np.linspace(0, g.start, 50), np.linspace(g.start, g.end, 80)
    held = g.deposit * g.before
    balance = (held + g.extra) * np.exp((late**3 - g.start**3) / (3 * g.divisor))
    picture = Picture("Time t, years", "Balance", ylim=(0, None))
    picture.bars(g.start, g.extra, "Second deposit X", "orange", base=held, width=g.end / 30)
    picture.bars(g.end, g.extra, "Interest earned after it", "green", base=held + g.extra, width=g.end / 30)
    picture.line([g.start, g.end], held + g.extra, colour="grey", dashed=True)
    before = g.deposit * np.exp(early**3 / (3 * g.divisor))
    return picture.line(np.r_[early, late], np.r_[before, balance], "Balance", "blue")


mp1_1 = Problem(
    id="mp1.1",
    title="A deposit that equals its own interest",
    statement=r"""
        An account grows at the force of interest $\delta(t) = t^2/[[divisor]]$, with $t$ in years. It is opened
        at $t = 0$ with [[deposit]], and a further sum $X$ is paid in at $t = [[start]]$. The interest that the
        whole account earns from $t = [[start]]$ to $t = [[end]]$ turns out to be exactly $X$. Find $X$.""",
    givens={
        "divisor": Given(100, "Divisor in δ(t)", 50, 400, 10),
        "deposit": Given(100, "First deposit", 50, 1000, 50),
        "start": Given(3, "Second deposit at", 1, 5, 0.5, "years"),
        "end": Given(6, "Interest counted until", 3.5, 8, 0.5, "years"),
    },
    requires=[(lambda g: g.end > g.start, "The period of interest must end after the second deposit.")],
    solve=second_deposit,
    answers={"extra": Answer("Second deposit X")},
    steps=[
        r"Between the times $s$ and $t$, money grows by the factor $A(s, t) = \exp\int_s^t \delta(u)\,du = "
        r"e^{(t^3 - s^3)/(3 \cdot [[divisor]])}$. So just before the second deposit, the account holds "
        r"$C = [[deposit]]\,A(0, [[start]]) = [[?held = deposit*exp(start^3/(3*divisor))]]$.",
        "Over the period in which the interest is counted, each 1 in the account earns the interest "
        "$j = A([[start]], [[end]]) - 1 = [[?earned = exp((end^3 - start^3)/(3*divisor)) - 1]]$. Keep all its digits, "
        "as the next step subtracts.",
        r"The whole balance $C + X$ earns the interest $(C + X)\,j$. Set this equal to $X$, and collect the terms "
        r"in $X$: $X = \dfrac{C\,j}{1 - j} = [[?extra = held*earned/(1 - earned)]]$.",
    ],
    mistakes=[
        Mistake(
            "That is the interest on the first deposit alone. The sum $X$ earns interest too.",
            extra=lambda g: g.deposit * g.before * (g.after - 1),
        ),
        Mistake(
            "The first deposit has already grown by the time of the second.",
            extra=lambda g: g.extra / g.before,
        ),
    ],
    picture=balance_with_second_deposit,
    printed={"extra": "784.59"},
    misprints=[
        Misprint(
            "Definition of the force",
            r"$\lim A(t, t+h)/h$",
            r"$\lim\,(A(t, t+h) - 1)/h$",
        )
    ],
)


def force_at_midpoint(g: Values) -> Results:
    growth = g.balance / g.deposit
    return dict(growth=growth, area=math.log(growth), force=math.log1p(growth ** (1 / g.years) - 1))


def lines_with_equal_area(g: Values) -> Picture:
    t, tilt = np.array([0, g.years]), np.array([-1, 1])
    picture = Picture("Years since the deposit", "Force of interest δ(t)", ylim=(0, None), percent="y")
    picture.area(t, g.force * (1 + 0.6 * tilt), "Area = ln(growth)", "blue")
    picture.line(t, g.force * (1 + 0.6 * tilt), colour="blue")
    for slope in (-0.8, -0.3, 0.15):
        picture.line(t, g.force * (1 + slope * tilt), "Other lines with that area", "grey", dashed=True)
    return picture.points(g.years / 2, g.force, "Halfway", "red")


def linear_force_statement(year: int) -> str:
    return f"""
        A client deposits [[deposit]] UAH on 1 July {year}, and on 1 July [[{year} + years:.0f]] the account
        holds [[balance]] UAH. Throughout that period the force of interest is a linear function of time.
        What is the force of interest exactly halfway through it?"""


mp1_2 = Problem(
    id="mp1.2",
    title="A force of interest that changes linearly",
    statement=linear_force_statement(1983),
    givens={
        "deposit": Given(50_000, "Deposit", 40_000, 55_000, 1000, "UAH"),
        "balance": Given(59_102, "Final balance", 56_000, 80_000, 500, "UAH"),
        "years": count(2, "Length of the period", 1, 8, unit="years"),
    },
    requires=[(lambda g: g.balance >= g.deposit > 0, "The balance must be at least the deposit.")],
    solve=force_at_midpoint,
    answers={"force": Answer("Force of interest halfway", "%")},
    steps=[
        "Over the whole period, the deposit grew by the factor $A = [[?growth = balance/deposit]]$.",
        r"Growth is the exponential of the area under the force of interest, so that area is "
        r"$\int \delta(t)\,dt = \ln A = [[?area = ln(growth)]]$.",
        r"The period lasts [[years|year]]. The area under a straight line is this width, $n$, times the line's height "
        r"in the middle. So the force halfway is $\dfrac{\ln A}{n} = [[?force = area/years]]$.",
    ],
    mistakes=[
        Mistake(
            r"That is the effective yearly rate $i$. The force is $\ln(1+i)$.",
            force=lambda g: math.expm1(g.force),
        ),
        Mistake(
            "That is the integral of the force over the whole period, not its value at one moment.",
            force=lambda g: g.area if g.years > 1 else None,
        ),
        Mistake(
            "That is a rate of simple interest. Growth under a force of interest is exponential.",
            force=lambda g: (g.growth - 1) / g.years if g.years > 1 else None,
        ),
    ],
    picture=lines_with_equal_area,
    printed={"force": "0.083621"},
)


def rising_monthly_annuity(g: Values) -> Results:
    i = effective_rate(g.nominal, 4)
    month = np.arange(1, 12 * g.years + 1)
    amounts = g.first + g.increase * (month - 1)
    price = cash_flow_value(amounts, month / 12, i)
    return dict(monthly=(1 + i) ** (1 / 12) - 1, month=month, amounts=amounts, price=price)


mp1_3 = Problem(
    id="mp1.3",
    title="A rising monthly annuity at a quarterly rate",
    statement="""
        An annuity pays at the end of every month for [[years|year]]. The first payment, a month after purchase,
        is [[first]] UAH, and each later one is [[increase]] UAH more than the one before. The nominal rate of
        interest is $i^{(4)} = [[nominal]]$ a year, compounded quarterly. What is the annuity worth at purchase?""",
    givens={
        "years": count(5, "Term", 1, 15, unit="years"),
        "first": Given(200, "First payment", 50, 1000, 50, "UAH"),
        "increase": Given(200, "Monthly increase", 10, 400, 10, "UAH"),
        "nominal": rate(0.09, "Nominal rate i⁽⁴⁾"),
    },
    solve=rising_monthly_annuity,
    answers={"price": Answer("Value of the annuity", "UAH", digits=5)},
    steps=[
        r"The payments are monthly, so we need the rate $j$ for one month. Three months at that rate must earn as much "
        r"as one quarter: $j = \big(1 + i^{(4)}/4\big)^{1/3} - 1 = [[?monthly = (1 + nominal/4)^(1/3) - 1]]$.",
        "The number of payments is $n = [[?n = 12*years]]$.",
        either(
            lambda g: g.nominal,
            r"Payments of 1 at the end of each month are worth $a_{\overline{n}|} = \dfrac{1 - (1 + j)^{-n}}{j} = "
            "[[?level = (1 - (1 + monthly)^-n)/monthly]]$. Keep all the digits, as the next step subtracts.",
            r"With no interest, payments of 1 a month are worth $a_{\overline{n}|} = [[?level = n]]$.",
        ),
        either(
            lambda g: g.nominal,
            r"Payments of $1, 2, \dots, n$ on the same days are worth $(Ia)_{\overline{n}|} = "
            r"\dfrac{(1 + j)\,a_{\overline{n}|} - n\,(1 + j)^{-n}}{j} = "
            "[[?rising = ((1 + monthly)*level - n*(1 + monthly)^-n)/monthly]]$.",
            r"Payments of $1, 2, \dots, n$ are worth their sum, $(Ia)_{\overline{n}|} = [[?rising = n*(n + 1)/2]]$.",
        ),
        r"With the first payment $\alpha$ and the increase $\beta$, payment number $k$ is "
        r"$(\alpha - \beta) + \beta k$. The level part is worth $(\alpha - \beta)\,a_{\overline{n}|} = "
        "[[?base = (first - increase)*level]]$ UAH.",
        r"The increasing part is worth $\beta\,(Ia)_{\overline{n}|} = [[?growth = increase*rising]]$ UAH.",
        "The annuity is worth the two parts together: [[?price = base + growth]] UAH.",
    ],
    mistakes=[
        Mistake(
            "The rate is compounded quarterly, so a month's rate is not a twelfth of it.",
            price=lambda g: cash_flow_value(g.amounts, g.month, g.nominal / 12),
        ),
        Mistake(
            "That is an annuity-due. Here the first payment comes a month after purchase.",
            price=lambda g: g.price * (1 + g.monthly),
        ),
    ],
    picture=lambda g: valued_payments(
        g.month, g.amounts, g.amounts / (1 + g.monthly) ** g.month, xlabel="Months from purchase"
    ),
    printed={"price": "272921"},
    misprints=[
        Misprint(
            "Symbol of the annuity",
            r"$(I\ddot a)_{\overline{n}|}$",
            r"$(Ia)_{\overline{n}|}$, paid in arrears",
        )
    ],
)


def outstanding_debt(g: Values) -> Results:
    month = np.arange(1, 12 * g.years + 1)
    amounts, monthly = g.first * (1 - g.fall) ** (month - 1), g.nominal / 12
    owed = [0.0]
    for amount in amounts[::-1]:  # backwards from the end, when nothing is owed
        owed.append((owed[-1] + amount) / (1 + monthly))
    return dict(month=month, amounts=amounts, monthly=monthly, owed=owed[::-1], debt=owed[-1 - g.paid])


def debt_and_remaining_payments(g: Values) -> Picture:
    ahead = g.month > g.paid
    values = g.amounts[ahead] / (1 + g.monthly) ** (g.month[ahead] - g.paid)
    payments = Picture("Month", "Payment").bars(g.month, g.amounts, "Payments", "grey", faint=True)
    payments.bars(g.month[ahead], values, "Still due, discounted", "blue", width=0.75)
    debt = Picture("Month", "Debt", ylim=(0, None)).line(np.r_[0, g.month], g.owed, "Debt", "blue")
    return payments.beside(debt.points(g.paid, g.debt, "Now", "red"))


mp1_4 = Problem(
    id="mp1.4",
    title="The debt left on a loan with shrinking payments",
    statement="""
        A loan is repaid monthly over [[years|year]] at the nominal rate $i^{(12)} = [[nominal]]$ a year. The
        first payment, a month after the loan is made, is [[first]]; each later one is [[fall]] smaller than the
        one before. How much is still owed just after payment number [[paid]]?""",
    givens={
        "years": count(5, "Term", 2, 10, unit="years"),
        "nominal": rate(0.09, "Nominal rate i⁽¹²⁾"),
        "first": Given(1000, "First payment", 500, 5000, 100),
        "fall": Given(0.02, "Monthly fall", 0.005, 0.05, 0.005, "%"),
        "paid": count(40, "Payments made", 1, 59),
    },
    requires=[(lambda g: g.paid < 12 * g.years, "The loan has only [[12 * years]] payments: it is repaid by then.")],
    solve=outstanding_debt,
    answers={"debt": Answer("Debt still owed")},
    steps=[
        "The debt is the present value of the payments that are still to come. Their number is "
        "$n = [[?n = 12*years - paid]]$.",
        r"The rate for one month is $j = i^{(12)}/12 = [[?monthly = nominal/12]]$.",
        "From each payment to the next, the amount is multiplied by $1 - [[fall]]$. The next one is number "
        "[[paid + 1]], so this has happened [[paid|time]] since the first. Its amount is "
        "$C = [[?upcoming = first*(1 - fall)^paid]]$.",
        r"It is due in a month, so now it is worth $C_0 = \dfrac{C}{1 + j} = [[?nearest = upcoming/(1 + monthly)]]$.",
        "Each later payment is [[fall]] smaller and one month further away. So each present value is $r$ times the one "
        "before, where $r = \\dfrac{1 - [[fall]]}{1 + j} = [[?ratio = (1 - fall)/(1 + monthly)]]$. Keep all its "
        "digits, as we subtract it from 1 next.",
        either(
            lambda g: g.fall or g.nominal,
            r"The debt is the sum of this geometric series: $C_0\,\dfrac{1 - r^n}{1 - r} = "
            "[[?debt = nearest*(1 - ratio^n)/(1 - ratio)]]$.",
            r"All the present values are equal, so the debt is $n\,C_0 = [[?debt = n*nearest]]$.",
        ),
    ],
    mistakes=[
        Mistake(
            "That adds up the remaining payments, which include interest not yet earned. Discount them.",
            debt=lambda g: g.amounts[g.paid :].sum(),
        ),
        Mistake(
            "Count the reductions again: payment number $k$ has been reduced $k - 1$ times.",
            debt=lambda g: g.debt * (1 - g.fall),
        ),
    ],
    picture=debt_and_remaining_payments,
    printed={"debt": "6889.11"},
)


def loss_on_a_policy(g: Values) -> Results:
    dates = np.arange(min(math.ceil(g.death), g.premium_years))
    claim = g.benefit if g.death <= g.term else 0
    paid, received = claim * accumulation(g.i, g.death, 0), cash_flow_value(g.premium, dates, g.i)
    return dict(dates=dates, premiums=len(dates), claim=claim, paid=paid, received=received, loss=paid - received)


def policy_flows_and_loss(g: Values) -> Picture:
    flows = Picture("Years from issue", "Insurer's outgo, UAH")
    flows.bars(g.dates, -g.premium / (1 + g.i) ** g.dates, "Premiums", "green", width=0.4)
    flows.bars(g.death, g.claim, colour="red", width=0.4, faint=True)
    flows.bars(g.death, g.paid, "Discounted benefit", "red", width=0.4).span(0, g.term, "Cover")
    deaths = np.linspace(0.01, max(g.term + 2, g.death), 400)
    received = np.cumsum(g.premium / (1 + g.i) ** np.arange(g.premium_years))
    losses = g.benefit * (deaths <= g.term) / (1 + g.i) ** deaths
    losses -= received[np.minimum(np.ceil(deaths).astype(int), g.premium_years) - 1]
    loss = Picture("Time of death, years", "Loss valued at issue, UAH").hline(0).line(deaths, losses, colour="blue")
    return flows.beside(loss.points(g.death, g.loss, "This death", "red"))


PAID_AT_YEAR_END = Mistake(
    "The benefit is paid at the moment of death, not at the next anniversary of the policy.",
    loss=lambda g: g.claim / (1 + g.i) ** (math.floor(g.death) + 1) - g.received,
)

mp1_5 = Problem(
    id="mp1.5",
    title="The insurer's loss when the date of death is known",
    statement=lambda g: (
        f"""
        On 1 January 2002 an insurer issues a [[term]]-year term insurance that pays [[benefit]] UAH at the
        moment of death. A premium of [[premium]] UAH is due at the start of each year while the insured lives,
        for at most [[premium_years|year]]. The insured dies on {last_day(2002, 12 * g.death)}, that is
        [[death|year]] after issue. With $i = [[i]]$, what is the insurer's loss, valued at the date of issue?"""
    ),
    givens={
        "term": Given(10, "Term of the cover", 5, 20, 1, "years", whole=True, draw=(10, 20)),
        "benefit": Given(100_000, "Sum insured", 50_000, 300_000, 10_000, "UAH"),
        "premium": Given(4000, "Yearly premium", 1000, 8000, 250, "UAH"),
        "premium_years": count(5, "Premiums at most", 1, 10),
        "death": Given(2.5, "Death after", 0.25, 12, 0.25, "years", draw=(1, 9)),
        "i": rate(0.05, high=0.12),
    },
    requires=[
        (
            lambda g: 1 <= g.premium_years <= g.term,
            "Premiums are due at least once, and only during the term.",
        ),
        (lambda g: 0 < g.death <= 120, "Death must come after issue, and within 120 years."),
    ],
    solve=loss_on_a_policy,
    answers={"loss": Answer("Loss valued at issue", "UAH", within=ANY_SIGN)},
    steps=[
        either(
            lambda g: g.death <= g.term,
            r"The death at time $T = [[death]]$ falls within the term, so the benefit $S$ is paid then. At issue it is "
            r"worth $\dfrac{S}{(1 + i)^T} = [[?paid = benefit/(1 + i)^death]]$ UAH.",
            "The death at time $T = [[death]]$ comes after the term has ended. So what the insurer pays is worth "
            "[[?paid = 0]] UAH.",
        ),
        r"Premiums fall at the times $0, 1, 2, \dots$ before the death. So round $T$ up to a whole number, but take no "
        "more than the contract allows. The number of premiums paid is "
        "$n = [[?premiums = min(ceil(death), premium_years)]]$.",
        with_interest(
            r"They come at the start of each year. At 1 each, they are worth $\ddot a_{\overline{n}|} = "
            r"(1 + i)\,\dfrac{1 - (1 + i)^{-n}}{i} = [[?annuity = (1 + i)*((1 - (1 + i)^-premiums)/i)]]$ at issue.",
            r"With no interest, premiums of 1 are worth $\ddot a_{\overline{n}|} = [[?annuity = premiums]]$.",
        ),
        "So the premiums that the insurer received are worth [[?received = premium*annuity]] UAH at issue.",
        "The loss is what the insurer pays minus what it receives, so a profit counts as a negative loss. Here the "
        "loss is [[?loss = paid - received]] UAH.",
    ],
    mistakes=[
        Mistake(
            "Premiums stop at death. You have counted all [[premium_years]].",
            loss=lambda g: (
                g.paid - cash_flow_value(g.premium, range(g.premium_years), g.i)
                if g.premiums < g.premium_years
                else None
            ),
        ),
        PAID_AT_YEAR_END,
        Mistake("That is the benefit alone. The premiums received reduce the loss.", loss=lambda g: g.paid),
    ],
    picture=policy_flows_and_loss,
    printed={"loss": "77079"},
)

PROBLEMS = [mp1_1, mp1_2, mp1_3, mp1_4, mp1_5]
