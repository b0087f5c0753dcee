"""Exercises 5.6 to 5.10: deductibles, limits and a share of the profit."""

import math

import numpy as np
from scipy import special, stats

from ..branches import unless_unusual
from ..kit import Answer, BookReading, ByHand, Given, Mistake, Picture, Problem, Results, Values, as_fraction
from .pictures import likely_counts
from .sums import BY_POISSON_TABLE, MOST_TERMS, added_up, poisson_column, poisson_terms


def deductible_for_a_saving(g: Values) -> Results:
    return dict(target=g.top / 2 / g.factor, deductible=g.top * (1 - g.factor**-0.5))


def two_triangles(g: Values) -> Picture:
    loss = np.array([0, g.deductible, g.top])
    paid = np.maximum(loss - g.deductible, 0)
    picture = Picture("Loss; all values are equally likely", "Amount", ylim=(0, None))
    picture.area(loss, paid, "The insurer pays", "blue").area(loss, loss, "The client bears", "orange", base=paid)
    picture.line(loss, paid, colour="blue").line(loss, loss, colour="grey", dashed=True)
    picture.report("Mean per loss", g.target)
    return picture.report("Mean per payment", (g.top - g.deductible) / 2)


ex5_6 = Problem(
    id="ex5.6",
    title="A deductible that cuts the mean payment",
    statement="""
        A loss is uniform between 0 and [[top]]. To lower the premium, the insurer proposes a deductible $d$: the
        client bears each loss up to $d$, and the insurer pays the rest. Which $d$ divides the insurer's mean payment
        per loss by [[factor]]? A loss for which the insurer pays nothing counts in that mean, as a payment of 0.""",
    note="The book speaks of the mean severity of an insured event. The mean of the positive payments is accepted too.",
    givens={
        "top": Given(1000, "Largest loss", 500, 5000, 100),
        "factor": Given(4, "Mean falls by a factor", 1, 10, 0.5),
    },
    requires=[(lambda g: g.factor >= 1, "A deductible cannot raise the mean payment.")],
    solve=deductible_for_a_saving,
    answers={"deductible": Answer("Deductible d")},
    steps=[
        r"The loss $Y$ is uniform from 0 to $b = [[top]]$. With no deductible the insurer pays all of it, on average "
        r"$\mathrm EY = \dfrac b2 = [[?full = top/2]]$.",
        "The deductible must bring the mean payment per loss down to $m = [[?target = full/factor]]$.",
        r"With a deductible the insurer pays $x - d$ for a loss $x$ above $d$, and nothing for a smaller one. The "
        r"density is $1/b$, so the mean is $\displaystyle\int_d^b \frac{x - d}b\,dx = \frac{(b - d)^2}{2b}$. This "
        r"equals $m$ when $b - d = \sqrt{2bm} = [[?covered = sqrt(2*top*target)]]$.",
        "Take that from $b$ to get the deductible: $d = [[?deductible = top - covered]]$.",
    ],
    hints=[
        "The insurer pays $(Y - d)^+$. Average that over all losses, those below $d$ included.",
        "Draw the payment against the loss. The density is flat, so the mean is proportional to a triangle's area.",
    ],
    mistakes=[
        Mistake(
            "You took $d$ off the mean loss. But a loss below $d$ saves the insurer only its own size, not all of $d$.",
            deductible=lambda g: g.top / 2 - g.target,
        ),
        Mistake(
            "You paid losses above $d$ in full, as a franchise does. Here $d$ is taken off them.",
            deductible=lambda g: g.top * math.sqrt(1 - 1 / g.factor),
        ),
    ],
    readings=[
        BookReading(
            "the mean is taken over the positive payments only.",
            "You took the mean per payment. The statement asks for the mean per loss, with unpaid losses as 0.",
            deductible=lambda g: g.top * (1 - 1 / g.factor),
        )
    ],
    picture=two_triangles,
)


def claims_above_deductible(g: Values) -> Results:
    beyond = special.gammaincc(2, g.deductible)
    return dict(beyond=beyond, claims=g.losses * beyond)


def losses_by_size(g: Values) -> Picture:
    picture = Picture("Loss, thousand UAH", "Expected losses per thousand UAH", ylim=(0, None))
    below, above = np.linspace(0, g.deductible, 80), np.linspace(g.deductible, max(8, g.deductible), 120)
    for x, label, colour in ((below, "Never reach the insurer", "grey"), (above, "Become claims", "blue")):
        picture.area(x, g.losses * x * np.exp(-x), label, colour).line(x, g.losses * x * np.exp(-x), colour=colour)
    return picture.report("Share that become claims", g.beyond, "%")


ex5_7 = Problem(
    id="ex5.7",
    title="Fewer claims under a deductible",
    statement="""
        A loss, in thousands of UAH, has the density $xe^{-x}$ for $x > 0$. An insurer expects [[losses]] losses next
        year, and so far each has been a claim. It now brings in a deductible of [[deductible]] thousand UAH, so that
        only a loss above this amount is a claim. How many claims should it still expect?""",
    note="The book calls $d$ a retention limit, which we read as a deductible. It asks how the number changes, so "
    "the change is accepted too.",
    givens={
        "losses": Given(100, "Expected losses", 50, 500, 10),
        "deductible": Given(1, "Deductible d", 0, 4, 0.1, "thousand UAH", draw=(0.5, 3)),
    },
    solve=claims_above_deductible,
    answers={"claims": Answer("Expected number of claims")},
    steps=[
        r"The deductible $d$ does not change the number of losses, but a loss $Y$ is now a claim only if $Y > d$. "
        r"Integrate the density by parts: $P(Y > d) = \displaystyle\int_d^\infty xe^{-x}dx = (1 + d)\,e^{-d} = "
        r"[[?beyond = (1 + deductible)*exp(-deductible)]]$.",
        r"Each of the $N$ expected losses is a claim with this probability. So the expected number of claims is "
        r"$N \cdot P(Y > d) = [[?claims = losses*beyond]]$.",
    ],
    hints=[
        "The deductible does not change how many losses happen. Which of them are still worth reporting?",
        "Find $P(Y > d)$ by integrating by parts, or from the Erlang distribution function with shape 2.",
    ],
    mistakes=[
        Mistake(
            "$e^{-d}$ is the tail of the exponential law. This density has a factor $x$, so integrate by parts.",
            claims=lambda g: g.losses * math.exp(-g.deductible),
        ),
        Mistake(
            "That is the expected total paid, in thousands. The question is about the number of claims.",
            claims=lambda g: g.losses * (2 + g.deductible) * math.exp(-g.deductible),
        ),
    ],
    readings=[
        BookReading(
            "you give the change in the number, as the book words it.",
            "That is the change in the number of claims. Give the number that still reach the insurer.",
            claims=lambda g: g.claims - g.losses,
        ),
        BookReading(
            "you give the number by which the claims fall.",
            "Those are the losses that no longer reach the insurer. Give the number that still do.",
            claims=lambda g: g.losses - g.claims,
        ),
        BookReading(
            "you give the factor by which the number is multiplied.",
            "That is the share of the losses that are still claims. Multiply it by the number of losses.",
            claims=lambda g: g.beyond,
        ),
    ],
    picture=losses_by_size,
)


def paid_stoppages(g: Values) -> Results:
    any_paid = stats.poisson.sf(g.unpaid, g.mean)
    paid = g.mean * stats.poisson.sf(g.unpaid - 1, g.mean) - g.unpaid * any_paid
    return dict(any_paid=any_paid, expected=g.payment * paid)


def stoppages_and_cost(g: Values) -> Picture:
    n = likely_counts(g.mean, g.mean, g.unpaid)
    chances, paid = stats.poisson.pmf(n, g.mean), n > g.unpaid
    law = Picture("Stoppages in the year", "Probability", ylim=(0, None))
    law.bars(n[~paid], chances[~paid], "Nothing paid", "grey").bars(n[paid], chances[paid], "Paid", "blue")
    cost = Picture("Stoppages in the year", "Payment × probability", ylim=(0, None))
    cost.bars(n, g.payment * np.maximum(n - g.unpaid, 0) * chances, "These add up to the mean", "red")
    return law.beside(cost).report("Chance of any payment", g.any_paid)


def weather_statement(g: Values) -> str:
    first = "the first stoppage" if g.unpaid == 1 else "the first [[unpaid]] stoppages"
    return f"""
        The number of times in a year that bad weather stops a firm's work is Poisson with mean [[mean]]. A one-year
        policy pays nothing for {first}, and [[payment]] for each further one. Find the insurer's expected payment."""


def _years_with_few_stoppages(g: Values) -> str:
    if not g.unpaid:
        return ""
    lead = r"So we need the Poisson probabilities of the counts below $d$. With $\lambda$ for the mean, "
    if g.unpaid == 1:
        return lead + r"there is only $P(\nu = 0) = e^{-\lambda} = [[?p0 = exp(-mean)]]$."
    rule = r"$P(\nu = 0) = e^{-\lambda}$, and each further one is the one before times $\lambda/n$."
    return f"{lead}{rule}\n\n{poisson_terms('mean', g.unpaid)}"


def _correction(g: Values) -> str:
    terms = {n: f"{g.unpaid - n}*p{n}" for n in range(g.unpaid)}
    lead = r"The correction $C$ is the sum of $(d - n)\,P(\nu = n)$ over the counts $n$ below $d$: "
    return lead + added_up("correction", "C", terms)


def _corrected_by_table(g: Values) -> float | None:
    if (column := poisson_column(g.mean)) is None:
        return None
    return g.payment * (g.mean - g.unpaid + column @ np.maximum(g.unpaid - np.arange(column.size), 0))


def _summed_by_table(g: Values) -> float | None:
    if (column := poisson_column(g.mean)) is None:
        return None
    return g.payment * (column @ np.maximum(np.arange(column.size) - g.unpaid, 0))


ex5_8 = Problem(
    id="ex5.8",
    title="Bad weather, with the first time unpaid",
    statement=weather_statement,
    givens={
        "mean": Given(1.5, "Mean stoppages", 0.5, 5, 0.1),
        "unpaid": Given(1, "Unpaid stoppages", 1, 4, 1, whole=True, draw=(1, 2)),
        "payment": Given(10_000, "Payment for each", 2000, 30_000, 1000),
    },
    solve=paid_stoppages,
    answers={"expected": Answer("Expected payment")},
    steps=[
        r"With $\nu$ stoppages and $d = [[unpaid]]$ unpaid, the insurer pays for $(\nu - d)^+$ of them, that is, for "
        r"$\nu - d$ or 0, whichever is greater. The mean of $\nu - d$ is easy. It needs a correction only for the "
        r"years with $\nu < d$, in which $\nu - d$ is too low by $d - \nu$. Keep all the digits on the way, "
        "because the mean and the correction may nearly cancel.",
        *unless_unusual(
            lambda g: g.unpaid > MOST_TERMS,
            usual=[
                _years_with_few_stoppages,
                _correction,
                r"So the mean number of stoppages that are paid for is "
                r"$\mathrm E\nu - d + C = [[?paid = mean - unpaid + correction]]$.",
                "Each costs [[payment]], so the expected payment is $[[?expected = payment*paid]]$.",
            ],
            unusual=r"The correction $C$, the sum of $(d - n)\,P(\nu = n)$ over $n < d$, is long enough to need a "
            r"computer. The expected payment is $[[payment]]\,(\mathrm E\nu - d + C) = [[?expected]]$.",
        ),
    ],
    hints=[
        r"This is a deductible on the count: the insurer pays for $(\nu - [[unpaid]])^+$ stoppages.",
        r"Avoid the infinite sum. Start from the mean of $\nu - [[unpaid]]$, and correct it for the years in which "
        "that is negative.",
    ],
    mistakes=[
        Mistake(
            r"You used the mean of $\nu - [[unpaid]]$. In a year with no stoppage that is negative, but the "
            "payment is 0.",
            expected=lambda g: g.payment * (g.mean - g.unpaid),
        ),
        Mistake(
            "You paid once at most. The policy pays for *each* further stoppage.",
            expected=lambda g: g.payment * g.any_paid,
        ),
        Mistake("That pays for every stoppage, from the very first.", expected=lambda g: g.payment * g.mean),
    ],
    readings=[
        ByHand(BY_POISSON_TABLE, expected=_corrected_by_table),
        ByHand(BY_POISSON_TABLE, expected=_summed_by_table),
    ],
    picture=stoppages_and_cost,
)


def agents_bonus(g: Values) -> Results:
    level = g.threshold * g.premium
    # Box-Cox's (u^c - 1)/c is the integral of the Pareto tail, and stays right at α = 1.
    limited = g.scale * special.boxcox(1 + level / g.scale, 1 - g.alpha)
    earned = 1 - (1 + level / g.scale) ** -g.alpha
    return dict(level=level, limited=limited, earned=earned, bonus=g.share * (level - limited))


def bonus_and_claims(g: Values) -> Picture:
    ratio = np.linspace(0, 1.5, 151)
    bonus = Picture("Loss ratio", "Bonus", percent="x", ylim=(0, None))
    bonus.line(ratio, g.share * g.premium * np.maximum(g.threshold - ratio, 0), "Bonus", "green")
    bonus.hline(g.bonus, "Its mean")
    law = Picture("Loss ratio", "Density", percent="x", ylim=(0, None))
    scale, good = g.scale / g.premium, np.linspace(0, g.threshold, 60)
    law.area(good, stats.lomax.pdf(good, g.alpha, scale=scale), "Years with a bonus", "green")
    law.line(ratio, stats.lomax.pdf(ratio, g.alpha, scale=scale), colour="black")
    return bonus.beside(law).report("Chance of a bonus", g.earned)


ex5_9 = Problem(
    id="ex5.9",
    title="An agent's bonus for a good year",
    statement=r"""
        An agent's policies bring in premiums of [[premium]]. Their loss ratio is the total of their claims divided
        by those premiums. If it ends below [[threshold]], the agent receives a part of the premiums, equal to
        [[share]] of the gap between [[threshold]] and the loss ratio. Otherwise there is no bonus. Total claims have
        the Pareto distribution function
        $$F(x) = 1 - \left(\frac{[[scale]]}{x + [[scale]]}\right)^{[[alpha]]}, \qquad x > 0.$$
        Find the expected bonus.""",
    note="The book leaves out the premiums collected, and the answer depends on them. The figure is ours.",
    givens={
        "premium": Given(500_000, "Premiums", 300_000, 1_000_000, 50_000),
        "threshold": Given(0.7, "Threshold", 0.4, 1, 0.05, "%", draw=(0.5, 0.85)),
        "share": Given(1 / 3, "Agent's share", choices=(0.1, 0.2, 0.25, 1 / 3, 0.5), text=as_fraction),
        "scale": Given(600_000, "Pareto λ", 300_000, 1_200_000, 50_000),
        "alpha": Given(3, "Pareto α", 1.5, 6, 0.5, draw=(2, 5)),
    },
    requires=[(lambda g: min(g.premium, g.scale, g.alpha) > 0, "The premiums, λ and α must be positive.")],
    solve=agents_bonus,
    answers={"bonus": Answer("Expected bonus")},
    steps=[
        "Turn the threshold into money. There is a bonus if the total claims $S$ stay below "
        "$c = [[?level = threshold*premium]]$.",
        r"The bonus is [[share]] of $(c - S)^+$, the amount by which $S$ falls short of $c$. This equals "
        r"$c - \min(S, c)$, and the mean of $\min(S, c)$ is the area under the tail $1 - F(x)$ from 0 to $c$.",
        *unless_unusual(
            lambda g: g.alpha == 1,
            usual=[
                r"The tail is $\left(\dfrac\lambda{x + \lambda}\right)^\alpha$, with $\lambda = [[scale]]$ and "
                r"$\alpha = [[alpha]]$. At $x = c$ the fraction in the brackets is "
                r"$r = \dfrac\lambda{c + \lambda} = [[?fraction = scale/(level + scale)]]$.",
                r"Integrate the tail: $\mathrm E\min(S, c) = \dfrac\lambda{\alpha - 1}\left(1 - r^{\alpha - 1}\right) "
                r"= [[?limited = scale/(alpha - 1)*(1 - fraction^(alpha - 1))]]$.",
            ],
            unusual=r"The tail is $\lambda/(x + \lambda)$ with $\lambda = [[scale]]$, so "
            r"$\mathrm E\min(S, c) = \lambda\ln(1 + c/\lambda) = [[?limited = scale*ln(1 + level/scale)]]$.",
        ),
        r"Subtract, with all the digits kept: $\mathrm E(c - S)^+ = c - \mathrm E\min(S, c) = "
        r"[[?gap = level - limited]]$.",
        "The expected bonus is the agent's share of that: $[[?bonus = share*gap]]$.",
    ],
    hints=[
        "Multiply the ratios by the premiums. The bonus is then a share of $(c - S)^+$, where $S$ is total claims and "
        "$c$ a fixed amount.",
        r"Use $(c - S)^+ = c - \min(S, c)$. The mean of the minimum is the area under the tail from 0 to $c$.",
    ],
    mistakes=[
        Mistake(
            "That is the bonus at the mean claims. It lets bad years count as negative bonuses, when they count as 0.",
            bonus=lambda g: g.share * (g.level - g.scale / (g.alpha - 1)) if g.alpha > 1 else None,
        ),
        Mistake("That is the whole mean gap. The agent gets [[share]] of it.", bonus=lambda g: g.level - g.limited),
        Mistake(
            "That is the mean over the years with a bonus. Count the years without one too.",
            bonus=lambda g: g.bonus / g.earned,
        ),
    ],
    picture=bonus_and_claims,
)


def limited_fire_loss(g: Values) -> Results:
    capped = math.exp(-g.limit / g.mean)
    return dict(capped=capped, payment=-g.mean * math.expm1(-g.limit / g.mean))


def area_up_to_limit(g: Values) -> Picture:
    picture = Picture("Loss x, UAH", "P(loss > x)", ylim=(0, 1.05))
    covered, beyond = np.linspace(0, g.limit, 100), np.linspace(g.limit, max(6 * g.mean, 1.2 * g.limit), 100)
    for x, label, colour in ((covered, "The insurer's mean payment", "blue"), (beyond, "Left to the client", "red")):
        picture.area(x, np.exp(-x / g.mean), label, colour).line(x, np.exp(-x / g.mean), colour=colour)
    return picture.vline(g.limit, "Limit").report("Fires that reach the limit", g.capped, "%")


ex5_10 = Problem(
    id="ex5.10",
    title="Fire cover with a limit",
    statement="""
        When a fire breaks out, the loss is exponential with mean [[mean]] UAH. The insurer's liability is limited
        to [[limit]] UAH. What does it pay for a fire on average?""",
    givens={
        "mean": Given(2000, "Mean loss", 1000, 5000, 100, "UAH"),
        "limit": Given(5000, "Limit L", 500, 15_000, 500, "UAH", draw=(2000, 10_000)),
    },
    solve=limited_fire_loss,
    answers={"payment": Answer("Mean payment", "UAH")},
    steps=[
        r"The loss $Z$ is exponential with mean $m$, so its tail is $P(Z > x) = e^{-x/m}$. A fire passes the limit $L$ "
        r"with probability $P(Z > L) = e^{-L/m} = [[?capped = exp(-limit/mean)]]$.",
        r"Such a fire still costs the insurer $L$, so the payment is $\min(Z, L)$. Its mean is the area under the tail "
        r"up to the limit: $\displaystyle\int_0^L e^{-x/m}dx = m\left(1 - e^{-L/m}\right) = "
        r"[[?payment = mean*(1 - capped)]]$ UAH.",
    ],
    hints=[
        r"The insurer pays $\min(Z, L)$ for a loss $Z$. A loss above the limit is not refused: it costs $L$.",
        "The mean of a non-negative amount is the area under its tail. Where does the payment's tail drop to zero?",
    ],
    mistakes=[
        Mistake(
            "You paid nothing for a loss above the limit. Each of those costs the insurer [[limit]] UAH.",
            payment=lambda g: g.payment - g.limit * g.capped,
        ),
        Mistake(
            "That is the mean of the part above the limit, which the client bears.", payment=lambda g: g.mean * g.capped
        ),
        Mistake(
            "You applied the limit to the mean loss. Apply it to each loss, and then take the mean.",
            payment=lambda g: min(g.mean, g.limit),
        ),
    ],
    picture=area_up_to_limit,
)
