"""Exercises 4.5, 4.7 and 4.8: how uncertain an annuity's cost is, and who bears that risk."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats
from ...plots.tails import normal_tail
from ..branches import either, with_interest
from ..kit import Answer, BookReading, Given, Mistake, Picture, Problem, Results, Values, count, rate
from ..normal import RELIABILITY, TWO_SIDED, UNCERTAIN, quantile, two_sided
from .common import RATE_OF_DISCOUNT, SOME_INTEREST, nominal_age

_MOST_TERMS_WRITTEN_OUT = 4


def prize_fund(g: Values) -> Results:
    perpetuity = g.payment * (1 + g.i) / g.i
    one_mean, one_std = perpetuity * (1 - g.whole_life), perpetuity * math.sqrt(g.second_moment - g.whole_life**2)
    mean, std, z = g.winners * one_mean, math.sqrt(g.winners) * one_std, quantile(g.reliability)
    return dict(one_std=one_std, mean=mean, std=std, z=z, fund=mean + z * std)


def fund_per_winner(g: Values) -> Picture:
    picture = normal_tail(
        0,
        g.std,
        g.fund - g.mean,
        xlabel="Present value of the payments per winner, minus its mean",
        unit=g.winners,
        capital_label="Fund",
        tail_label="Fund runs out",
    )
    return picture.report("Margin over the mean", g.fund / g.mean - 1, "%")


ex4_5 = Problem(
    id="ex4.5",
    title="A fund for a lottery's winners",
    statement=r"""
        A lottery has [[winners]] winners, all aged [[age]], whose lifetimes are independent. Each is to get [[payment]]
        a year for life, starting today. By the normal approximation, how large a fund is needed now to make all the
        payments with probability [[reliability]]? You are given $i = [[i]]$, $A_{[[age]]} = [[whole_life]]$ and
        ${}^2A_{[[age]]} = [[second_moment]]$.""",
    note="The book does not say when the first payment falls. We take today; a year later is accepted too.",
    givens={
        "age": nominal_age(40),
        "winners": Given(100, "Winners", 20, 1000, 10, whole=True, draw=(50, 300)),
        "payment": count(10, "Yearly payment", 5, 50, 5),
        "reliability": RELIABILITY,
        "i": Given(0.06, "Interest rate i", 0.04, 0.08, 0.005, "%", draw=(0.055, 0.065)),
        "whole_life": Given(0.1632, "Insurance A", 0.1, 0.22, 0.005, draw=(0.15, 0.175)),
        "second_moment": Given(0.0486, "Second moment ²A", 0.028, 0.1, 0.002, draw=(0.044, 0.056)),
    },
    requires=[
        SOME_INTEREST,
        UNCERTAIN,
        (lambda g: g.winners > 0 and g.payment > 0, "There must be a winner and a payment."),
        (
            lambda g: g.whole_life**2 <= g.second_moment <= g.whole_life < 1,
            "The second moment must lie between A² and A, and A below 1.",
        ),
    ],
    solve=prize_fund,
    answers={"fund": Answer("Initial fund")},
    steps=[
        f"The payments are made in advance, so we need the rate of discount, {RATE_OF_DISCOUNT}.",
        r"One winner's payments of $C$ a year have the present value $Y = C\,(1 - Z)/d$. Here $Z$ is the present value "
        r"of a whole-life insurance of 1, with mean $A_{[[age]]}$. So $\mathrm EY = \dfrac{C\,(1 - A_{[[age]]})}{d} = "
        "[[?one_mean = payment*(1 - whole_life)/d]]$.",
        r"The variance of the insurance is $\mathrm{Var}\,Z = {}^2A_{[[age]]} - A_{[[age]]}^2 = "
        "[[?spread = second_moment - whole_life^2]]$.",
        r"So one winner's payments have the standard deviation $\sigma_Y = \dfrac{C\sqrt{\mathrm{Var}\,Z}}{d} = "
        "[[?one_std = payment*sqrt(spread)/d]]$.",
        r"The total $S$ for all $N$ winners has mean $\mathrm ES = N\,\mathrm EY = [[?mean = winners*one_mean]]$.",
        r"The lives are independent, so their variances add. The total has the standard deviation "
        r"$\sigma_S = \sqrt N\,\sigma_Y = [[?std = sqrt(winners)*one_std]]$.",
        r"The total must stay below the fund with probability [[reliability]]. The table of $\Phi$ reaches that "
        "probability at $z = [[?z = invPhi(reliability)]]$.",
        r"The fund must stand $z$ standard deviations above the mean: $\mathrm ES + z\,\sigma_S = "
        "[[?fund = mean + z*std]]$.",
    ],
    hints=[
        r"Write one winner's present value through $Z = v^{K+1}$, whose two moments you are given.",
        "Add the winners' means and their *variances*. The fund is a quantile of the normal law with those totals.",
    ],
    mistakes=[
        Mistake("That is the expected cost, which is too little half of the time.", fund=lambda g: g.mean),
        Mistake(
            "You added standard deviations, as if all the winners died together. It is the variances that add.",
            fund=lambda g: g.mean + g.z * g.winners * g.one_std,
        ),
        Mistake(
            "The variance of the annuity is that of $Z$ divided by $d^2$.",
            fund=lambda g: g.mean + g.z * g.std * g.i / (1 + g.i),
        ),
        Mistake("You divided by $i$. For payments in advance, divide by $d$.", fund=lambda g: g.fund / (1 + g.i)),
        Mistake(TWO_SIDED.replace("claims", "costs"), fund=lambda g: g.mean + two_sided(g) * g.std),
    ],
    readings=[
        BookReading(
            "the first payments are made a year from now.",
            "The payments made today come out of the fund too.",
            fund=lambda g: g.fund - g.winners * g.payment,
        )
    ],
    picture=fund_per_winner,
)


def years_and_months(years: float) -> str:
    whole, months = divmod(round(12 * years), 12)
    if months and math.isclose(12 * years, 12 * whole + months):
        return f"{whole} years and {months} month{'s' * (months > 1)}"
    return f"{years:.10g} years"


def variation(g: Values, smokers: ArrayLike, delta: float) -> Floats:
    """The coefficient of variation of the annuity of a person who is a smoker with probability `smokers`."""
    forces, shares = np.array([1, g.ratio]) / g.mean, np.stack([1 - np.asarray(smokers), smokers], axis=-1)
    # This form of the second moment holds without interest too.
    mean, second = shares @ (1 / (forces + delta)), shares @ (2 / (forces + delta) / (forces + 2 * delta))
    return np.sqrt(second / mean**2 - 1)


def spread_of_annuities(g: Values) -> Results:
    delta = math.log1p(g.i)
    non_smoker, smoker, mixed = variation(g, [0, 1, g.smokers], delta)
    return dict(delta=delta, mu=1 / g.mean, non_smoker=non_smoker, smoker=smoker, mixed=mixed)


def groups_and_mixture(g: Values) -> Picture:
    t = np.r_[np.linspace(0, 100, 101), np.linspace(105, 300, 40)]
    values = -np.expm1(-g.delta * t) / g.delta if g.delta else t
    left = Picture("Present value y", "P(Y > y)", xlim=(0, None), ylim=(0, 1.05))
    left.line(values, np.exp(-g.mu * t), "Non-smokers", "blue")
    left.line(values, np.exp(-g.ratio * g.mu * t), "Smokers", "orange")
    shares = np.linspace(0, 1, 51)
    right = Picture("Share of smokers", "Coefficient of variation", percent="x")
    right.line(shares, variation(g, shares, g.delta), colour="purple").points(g.smokers, g.mixed, colour="red")
    return left.beside(right.report("In the mixed group", g.mixed))


ex4_7 = Problem(
    id="ex4.7",
    title="How uncertain is an annuity?",
    statement=r"""
        A non-smoker's remaining lifetime is exponential, with a mean of [[mean]]. A smoker's force of mortality is
        [[ratio]] times as high. At $i = [[i]]$, find the coefficient of variation of $\bar Y_x$, the present value of
        a continuous life annuity, for a non-smoker and for a smoker. Then, to think about: what would it be for
        someone picked from a group in which [[smokers]] smoke?""",
    note="The book asks for one figure but gives no share of smokers. So we ask for each group; the share is ours.",
    givens={
        "mean": Given(100 / 3, "Non-smoker's mean life", 10, 50, 1, text=years_and_months, draw=(20, 50)),
        "ratio": Given(2, "Smokers' multiple", 1, 5, 0.25, draw=(1.5, 3)),
        "i": rate(0.04, high=0.12),
        "smokers": Given(0.3, "Share of smokers", 0, 1, 0.05, "%", draw=False),
    },
    requires=[(lambda g: g.mean > 0 and g.ratio > 0, "The mean lifetime and the multiple must be positive.")],
    solve=spread_of_annuities,
    answers={
        "non_smoker": Answer("Coefficient of variation, non-smoker"),
        "smoker": Answer("Coefficient of variation, smoker"),
    },
    steps=[
        r"The payments are continuous, so we need the force of interest, $\delta = \ln(1 + i) = "
        "[[?delta = ln(1 + i)]]$.",
        "An exponential lifetime has a constant force of mortality, which is 1 over its mean in years. For a "
        r"non-smoker, $\mu = [[?mu = 1/mean]]$.",
        with_interest(
            r"With a constant force, $\bar A_x = \dfrac{\mu}{\mu + \delta}$ and "
            r"${}^2\bar A_x = \dfrac{\mu}{\mu + 2\delta}$. So the annuity has mean "
            r"$\dfrac{1 - \bar A_x}{\delta} = \dfrac{1}{\mu + \delta}$ and variance "
            r"$\dfrac{{}^2\bar A_x - \bar A_x^2}{\delta^2} = \dfrac{\mu}{(\mu + 2\delta)(\mu + \delta)^2}$.",
            r"With no interest, the annuity is worth the lifetime itself. It has mean $1/\mu$ and variance $1/\mu^2$.",
        ),
        r"The coefficient of variation is the root of the variance, divided by the mean. The factor $\mu + \delta$ "
        r"cancels, and for a non-smoker we get $\sqrt{\dfrac{\mu}{\mu + 2\delta}} = "
        "[[?non_smoker = sqrt(mu/(mu + 2*delta))]]$.",
        r"A smoker's force of mortality is $\mu_s = [[?smoker_mu = ratio*mu]]$.",
        r"The same formula gives a smoker's coefficient: $\sqrt{\dfrac{\mu_s}{\mu_s + 2\delta}} = "
        "[[?smoker = sqrt(smoker_mu/(smoker_mu + 2*delta))]]$.",
        r"For the mixed group, do not average the two coefficients. Average the moments, with the share $w$ for "
        r"smokers. The mean is $\mathrm E\bar Y = \dfrac{1 - w}{\mu + \delta} + \dfrac w{\mu_s + \delta} = "
        "[[?first = (1 - smokers)/(mu + delta) + smokers/(smoker_mu + delta)]]$.",
        r"For a non-smoker, the variance plus the squared mean is $\dfrac2{(\mu + \delta)(\mu + 2\delta)}$. Average "
        r"this in the same way, to get the mixed group's second moment: $\mathrm E\bar Y^2 = [[?second = "
        "(1 - smokers)*2/((mu + delta)*(mu + 2*delta)) + smokers*2/((smoker_mu + delta)*(smoker_mu + 2*delta))]]$.",
        r"So the mixed group's coefficient is $\dfrac{\sqrt{\mathrm E\bar Y^2 - (\mathrm E\bar Y)^2}}"
        r"{\mathrm E\bar Y} = [[?mixed = sqrt(second - first^2)/first]]$.",
    ],
    hints=[
        r"An exponential lifetime has the constant force $\mu = 1/\text{mean}$. Find $\bar A_x$ and ${}^2\bar A_x$.",
        r"$\bar Y_x = (1 - v^T)/\delta$ with $\delta = \ln(1 + i)$. Divide its standard deviation by its mean.",
    ],
    mistakes=[
        Mistake(
            r"You used $i$ as the force of interest. Take $\delta = \ln(1 + i)$.",
            non_smoker=lambda g: variation(g, 0, g.i),
            smoker=lambda g: variation(g, 1, g.i),
        ),
        Mistake(
            "That is the square of the coefficient. Take its root.",
            non_smoker=lambda g: g.non_smoker**2,
            smoker=lambda g: g.smoker**2,
        ),
        Mistake(
            "That is the standard deviation. Divide it by the mean.",
            non_smoker=lambda g: g.non_smoker / (g.mu + g.delta),
            smoker=lambda g: g.smoker / (g.ratio * g.mu + g.delta),
        ),
        Mistake(
            "That is the other group's figure. Non-smokers come first.",
            non_smoker=lambda g: g.smoker,
            smoker=lambda g: g.non_smoker,
        ),
    ],
    picture=groups_and_mixture,
)


def reinsured_pension(g: Values) -> Results:
    times = np.arange(math.floor(g.limit) + 1)
    ceded = np.clip(g.payment * (times + 1) - g.retention, 0, g.payment)
    factors = (g.survival / (1 + g.i)) ** times
    return dict(times=times, ceded=ceded, factors=factors, value=ceded @ factors)


def reinsurer_pays(g: Values) -> bool:
    return bool(g.ceded.any())


def later_payments(g: Values) -> str:
    """The step that values the payments after the shared one."""
    times = g.times[g.ceded > 0][1:]
    if not times.size:
        return ""
    lead = "The reinsurer makes every later payment in full, up to time $m$."
    if times.size <= _MOST_TERMS_WRITTEN_OUT:
        terms = " + ".join(f"factor^{time}" for time in times)
        return f"{lead} Today these are worth [[?later = payment*({terms})]] UAH."
    if g.survival == 1 + g.i:
        return f"{lead} With $r = 1$, these are worth [[?later = payment*(last - crossing)]] UAH."
    return (
        rf"{lead} Their values form a geometric series. With $C$ for the yearly payment, today they are worth "
        r"$C\,\dfrac{r^{n+1} - r^{m+1}}{1 - r} = "
        "[[?later = payment*((factor^(crossing + 1) - factor^(last + 1))/(1 - factor))]]$ UAH."
    )


def reinsurers_total(g: Values) -> str:
    match np.count_nonzero(g.ceded):
        case 0:
            return (
                "Even if all are made, the payments come to only [[?total = payment*(last + 1)]] UAH. That does not "
                "pass the insurer's limit, so the reinsurer's payments are worth [[?value = 0]] UAH."
            )
        case 1:
            return "No payment can follow it, so the reinsurer's payments are worth [[?value = shared]] UAH in all."
    return "In all, the reinsurer's payments are worth [[?value = shared + later]] UAH."


def who_pays_when(g: Values) -> Picture:
    years, kept = {time: str(time) for time in g.times[:: g.times.size // 12 + 1]}, g.payment - g.ceded
    left = Picture("Years from now", "Paid if alive, thousand UAH", xticks=years)
    right = Picture("Years from now", "Value today, thousand UAH", xticks=years)
    left.bars(g.times, kept / 1000, "Insurer", "blue")
    left.bars(g.times, g.ceded / 1000, "Reinsurer", "orange", base=kept / 1000)
    right.bars(g.times, kept * g.factors / 1000, colour="blue")
    right.bars(g.times, g.ceded * g.factors / 1000, colour="orange", base=kept * g.factors / 1000)
    return left.beside(right.report("The insurer's own part", kept @ g.factors, "UAH"))


ex4_8 = Problem(
    id="ex4.8",
    title="The reinsurer's part of an injury pension",
    statement=r"""
        An injured worker is to receive [[payment]] UAH a year for life, starting today. Once the insurer has paid
        [[retention]] UAH in all, a reinsurer pays the rest. After such an injury, the probability of living $t$ more
        years is $[[survival]]^t$ for $t \le [[limit]]$, and zero beyond. At $i = [[i]]$, find the actuarial present
        value of the reinsurer's payments.""",
    givens={
        "payment": Given(150_000, "Yearly payment", 100_000, 300_000, 10_000, "UAH", draw=(120_000, 200_000)),
        "retention": Given(500_000, "Insurer's limit", 0, 1_000_000, 25_000, "UAH", draw=(300_000, 600_000)),
        "survival": Given(0.7, "Yearly survival", 0.4, 0.95, 0.05, draw=(0.6, 0.9)),
        "limit": Given(5.5, "Longest life", 2.5, 10.5, 1, "years", draw=(5.5, 7.5)),
        "i": rate(0.05, high=0.15),
    },
    requires=[
        (lambda g: g.survival <= 1, "A probability of survival cannot exceed 1."),
        (lambda g: g.limit <= 150, "The longest life is limited to 150 years."),
    ],
    solve=reinsured_pension,
    answers={"value": Answer("Value of the reinsurer's payments", "UAH")},
    steps=[
        r"Payments fall at the times $0, 1, 2, \dots$, and nobody lives beyond [[limit]] years. Round down: the last "
        "possible payment is at time $m = [[?last = floor(limit)]]$.",
        *(
            either(reinsurer_pays, step)
            for step in (
                "The insurer's limit is on the total paid, with no interest. Divide it by the yearly payment and round "
                "down. The number of payments that the insurer makes alone is "
                "$n = [[?crossing = floor(retention/payment)]]$.",
                "The first payment is at time 0, so the one at time $n$ takes the total over the limit. Of that "
                "payment, the reinsurer pays the excess: [[?excess = (crossing + 1)*payment - retention]] UAH.",
                r"A payment at time $k$ is made with probability $[[survival]]^k$, and is divided by $(1 + i)^k$. "
                "Together these multiply it by $r^k$, where $r = [[?factor = survival/(1 + i)]]$.",
                "So today the reinsurer's part of the payment at time $n$ is worth "
                "[[?shared = excess*factor^crossing]] UAH.",
            )
        ),
        later_payments,
        reinsurers_total,
    ],
    hints=[
        "List the payments with their times and a running total. Which one crosses [[retention]], and by how much?",
        "The reinsurer pays the excess in that payment, then every later one. Weight each by survival and discount.",
    ],
    mistakes=[
        Mistake(
            "The payment that crosses the limit is shared. The reinsurer pays only the excess.",
            value=lambda g: g.payment * (g.ceded > 0) @ g.factors,
        ),
        Mistake(
            "You left out the reinsurer's share of the payment that crosses the limit.",
            value=lambda g: g.payment * (g.ceded == g.payment) @ g.factors,
        ),
        Mistake(
            "Nobody lives beyond [[limit]] years, so the sum stops there.",
            value=lambda g: (
                g.value + g.payment * g.factors[-1] * g.survival / (1 + g.i - g.survival) if g.ceded[-1] else None
            ),
        ),
        Mistake(
            "Your payments are a year late. The first is made today, at time 0.",
            value=lambda g: g.ceded[:-1] @ g.factors[1:],
        ),
    ],
    picture=who_pays_when,
)
