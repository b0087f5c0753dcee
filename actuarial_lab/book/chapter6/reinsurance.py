"""Stop-loss and excess-of-loss covers: model problems 6.2 and 6.5, and exercises 6.9, 6.14 and 6.16 to 6.18."""

import math
from typing import Any

import numpy as np
from scipy import stats

from ...plots.tails import normal_tail
from ...risk.laws.discrete import Discrete
from ...risk.totals.compound import Compound
from ..chapter3.one_year import ex3_6
from ..chapter3.pictures import kept_and_ceded
from ..kit import (
    PROBABILITY,
    Answer,
    Derived,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Reading,
    Results,
    Values,
    as_fraction,
    repeated,
)
from ..normal import quantile
from .common import (
    OVERDISPERSED,
    SOME_CLAIMS,
    negative_binomial,
    probabilities,
    rounded_argument,
    simple_fraction,
    table_probability,
)


def _stop_loss(counts: Any, claims: Discrete, g: Values) -> Results:
    total = Compound(counts, claims)
    totals, chances = total.atoms(up_to=g.retention)
    short = totals < g.retention
    return dict(
        total=total,
        claim=claims.mean(),
        mean=total.mean(),
        small_totals=totals[short],
        small_chances=chances[short],
        shortfall=(g.retention - totals[short]) @ chances[short],
        per_claim=g.mean_count * claims.stop_loss(g.retention),
        payment=total.stop_loss(g.retention),
    )


def poisson_stop_loss(g: Values) -> Results:
    return _stop_loss(stats.poisson(g.mean_count), Discrete([g.size1, g.size2, g.size3], [g.p1, g.p2, g.p3]), g)


def negative_binomial_stop_loss(g: Values) -> Results:
    alpha, p = negative_binomial(g)
    return dict(alpha=alpha, p=p, **_stop_loss(stats.nbinom(alpha, p), Discrete([g.size1, g.size2], [g.p1, g.p2]), g))


def area_beyond_retention(g: Values) -> Picture:
    end = max(g.mean + 4 * g.total.std(), 1.1 * g.retention)
    x = np.unique(np.r_[g.total.atoms(up_to=end)[0], 0, g.retention, end])
    x, y = x.repeat(2)[1:], g.total.sf(x).repeat(2)[:-1]
    picture = Picture("The year's total loss", "Chance of a greater total", ylim=(0, 1))
    picture.area(x[x <= g.retention], y[x <= g.retention], "Area = expected loss kept", "blue")
    picture.area(x[x >= g.retention], y[x >= g.retention], "Area = expected payment", "orange")
    picture.line(x, y, colour="blue").vline(g.retention, "Retention", "black")
    return picture.report("Expected total", g.mean).report("With the retention on each loss", g.per_claim)


_STOP_LOSS_STEPS = [
    r"The expected total is $\mathrm ES = [[mean_count]] \cdot [[claim]] = [[mean]]$.",
    "The totals below the retention are [[small_totals]]. Their probabilities are [[small_chances]].",
    r"In those years $S - d$ is negative, but the payment is zero. So add the expected shortfall back: "
    r"$\mathrm ES - d + \mathrm E(d - S)_+ = [[mean]] - [[retention]] + [[shortfall]]$.",
]
_STOP_LOSS_MISTAKES = [
    Mistake(
        "You applied the retention to each loss. It applies once, to the year's total.",
        payment=lambda g: g.per_claim,
    ),
    Mistake(
        r"That is $\mathrm ES - d$, which counts a negative payment in every year with a total below the retention.",
        payment=lambda g: g.mean - g.retention,
    ),
    Mistake(
        "That is the part of the losses that is kept, up to the retention. We want the part above it.",
        payment=lambda g: g.mean - g.payment,
    ),
    Mistake(
        "You left out the year with no loss at all, which falls short of the retention by the most.",
        payment=lambda g: g.payment - g.retention * g.small_chances[:1].sum(),
    ),
]
_SWAPPED = "The book's wording swaps the insurer and the insured"

mp6_2 = Problem(
    id="mp6.2",
    title="A yearly deductible",
    statement="""
        A concert hall is insured against power failures. Their number in a year is Poisson with the
        mean [[mean_count]]. Independently, each failure causes a loss of [[size1]], [[size2]] or [[size3]], with the
        probabilities [[p1]], [[p2]] and [[p3]]. The hall bears its losses until their total for the year reaches
        [[retention]], and the insurer pays the rest. What does the insurer expect to pay in a year?""",
    note=f"{_SWAPPED}; we follow its solution.",
    givens={
        "mean_count": Given(1, "Mean number of failures", 0.2, 4, 0.1, draw=(0.5, 2.5)),
        "size1": Given(10, "Small loss", 5, 15, 5, draw=False),
        "p1": Given(0.3, "P(small loss)", 0.1, 0.5, 0.1),
        "size2": Given(20, "Middle loss", 20, 40, 10, draw=(20, 30)),
        "p2": Given(0.3, "P(middle loss)", 0.1, 0.4, 0.1),
        "size3": Given(50, "Large loss", 50, 100, 10),
        "p3": Derived("P(large loss)", lambda g: 1 - g.p1 - g.p2),
        "retention": Given(30, "Retention", 0, 120, 5, draw=(25, 40)),
    },
    requires=[SOME_CLAIMS, probabilities("p1", "p2", "p3")],
    solve=poisson_stop_loss,
    answers={"payment": Answer("Insurer's expected payment")},
    steps=_STOP_LOSS_STEPS,
    mistakes=[
        *_STOP_LOSS_MISTAKES,
        Mistake("That is in units of 10. Convert it back into money.", payment=lambda g: g.payment / 10),
    ],
    picture=area_beyond_retention,
    printed={"payment": "1.3513"},
    misprints=[
        Misprint("Question", "per hour", "per year"),
        Misprint("Table in units of 10, last value", "3", "5"),
        Misprint("Last line", r"$\mathrm ES - 3P(S = 0) + \dots$", r"$\mathrm ES - 3 + 3P(S = 0) + \dots$"),
        Misprint("Result", "1.3513, left in units of 10", "[[payment]]", "payment"),
    ],
)

ex6_9 = repeated(
    mp6_2,
    "ex6.9",
    title="Power failures at a concert hall",
    note=f"{_SWAPPED}; we read it as in model problem 6.2.",
    hints=[
        "Infinitely many totals lie above the retention, but only a few below it. Can you work with those instead?",
        r"$(S - d)_+ = S - d + (d - S)_+$. Find $\mathrm ES$, and the probability of each total below [[retention]].",
    ],
)

ex6_14 = repeated(
    mp6_2,
    "ex6.14",
    title="A factory's stop-loss cover",
    statement="""
        A factory has a Poisson number of breakdowns a year, [[mean_count]] on average. Each costs [[size1]], [[size2]]
        or [[size3]], with the probabilities [[p1]], [[p2]] and [[p3]]. The factory keeps the first [[retention]] of a
        year's total loss, and its insurer pays everything above that. Find the insurer's expected payment for a
        year.""",
    note=f"{_SWAPPED}.",
    givens={
        "mean_count": Given(2, "Mean number of breakdowns", 0.5, 6, 0.5, draw=(1, 3)),
        "size1": Given(1, "Small loss", 0.5, 1.5, 0.5, draw=False),
        "p1": simple_fraction(1 / 3, "P(small loss)"),
        "size2": Given(2, "Middle loss", 1.5, 3, 0.5, draw=False),
        "p2": simple_fraction(1 / 3, "P(middle loss)"),
        "size3": Given(3, "Large loss", 3, 8, 1, draw=(3, 5)),
        "p3": Derived("P(large loss)", lambda g: 1 - g.p1 - g.p2, text=as_fraction),
        "retention": Given(2, "Retention", 0, 12, 1, draw=(2, 3)),
    },
    hints=[
        "Start from the expected total loss. The insurer pays all of it except the part that the factory keeps.",
        r"The factory keeps $\min(S, [[retention]])$. That is [[retention]] in all years but those with a smaller "
        "total. How likely is each of them?",
    ],
    mistakes=_STOP_LOSS_MISTAKES,
)

ex6_17 = Problem(
    id="ex6.17",
    title="Stop-loss with a negative binomial count",
    statement="""
        An insurer's yearly number of claims is negative binomial, with the mean [[mean_count]] and the standard
        deviation [[std_count]]. A claim costs [[size1]] with probability [[p1]], and [[size2]] otherwise. A reinsurer
        pays the part of the year's total above [[retention]]. Find its expected payment.""",
    note="The book does not say what the retention applies to. On each claim it would leave nothing to reinsure.",
    givens={
        "mean_count": Given(9, "Mean number of claims", 2, 20, 1, draw=(4, 10)),
        "std_count": Given(6, "Its standard deviation", 3.5, 12, 0.5, draw=(4, 7)),
        "size1": Given(1, "Small claim", 1, 2, 1, draw=False),
        "p1": simple_fraction(1 / 3, "P(small claim)"),
        "size2": Given(3, "Large claim", 2, 6, 1, draw=(2, 4)),
        "p2": Derived("P(large claim)", lambda g: 1 - g.p1, text=as_fraction),
        "retention": Given(3, "Retention", 0, 60, 1, draw=(3, 4)),
    },
    requires=[OVERDISPERSED, probabilities("p1")],
    solve=negative_binomial_stop_loss,
    # Leaving out the total 2 moves the book's answer by only 0.03%.
    answers={"payment": Answer("Reinsurer's expected payment", tolerance=2.5e-4)},
    steps=[
        r"The count's mean over its variance is $p = [[p]]$, and then $\alpha = \mathrm E\nu \cdot p/q = [[alpha]]$.",
        *_STOP_LOSS_STEPS,
    ],
    hints=[
        r"Find $p$ and $\alpha$ from the mean $\alpha q/p$ and the variance $\alpha q/p^2$ of the count.",
        r"Use $\mathrm E(S - d)_+ = \mathrm ES - d + \mathrm E(d - S)_+$. Which few claims give a total below "
        "[[retention]]?",
    ],
    mistakes=_STOP_LOSS_MISTAKES,
    picture=area_beyond_retention,
)


def pareto_treaty(g: Values) -> Results:
    claim, scales = g.scale / (g.shape - 1), g.scale * np.array([1, 1 + g.inflation])
    ceded = (scales + g.retention) / (g.shape - 1) * (scales / (scales + g.retention)) ** g.shape
    first, second = (1 + g.loading) * g.expected / claim * ceded
    return dict(
        claim=claim,
        claims=g.expected / claim,
        scales=scales,
        ceded1=ceded[0],
        ceded2=ceded[1],
        premium=first,
        next_premium=second,
        rise=ceded[1] / ceded[0] - 1,
    )


def inflated_tail(g: Values) -> Picture:
    x = g.retention + np.linspace(0, 4 * g.scale + g.retention, 150)
    x = np.r_[np.linspace(0, g.retention, 50), x]
    (now, later), ceded = (g.scales[:, None] / (g.scales[:, None] + x)) ** g.shape, x >= g.retention
    tail = Picture("Claim", "Chance of a greater claim", ylim=(0, 1)).line(x, now, colour="blue")
    tail.area(x[ceded], now[ceded], "Ceded", "orange").line(x, later, "A year later", "red", dashed=True)
    kept = ((1 + g.inflation) * g.claim - g.ceded2) / (g.claim - g.ceded1) - 1 if g.retention else 0
    growth = Picture("Part of the claims", "Growth in a year", percent="y", xticks={1: "Kept", 2: "All", 3: "Ceded"})
    for place, rise, colour in ((1, kept, "blue"), (2, g.inflation, "grey"), (3, g.rise, "orange")):
        growth.bars(place, rise, colour=colour)
    return tail.vline(g.retention, colour="black").beside(growth)


mp6_5 = Problem(
    id="mp6.5",
    title="Inflation and an excess-of-loss treaty",
    statement="""
        A motor insurer expects claims of [[expected]] in all in the coming year. A claim exceeds $x$ with the Pareto
        probability $\\big([[scale]]/(x + [[scale]])\\big)^{[[shape]]}$. A reinsurer pays the part of each claim above
        [[retention]], for a yearly premium of [[1 + loading:%]] of its expected payments. Claims grow by [[inflation]]
        a year, while their frequency and the retention stay the same. Find the reinsurance premium for the coming year
        and for the next, and its relative rise.""",
    note="The book's statement has the retention 30200; its solution uses 3000.",
    givens={
        "retention": Given(3000, "Retention", 500, 15_000, 500),
        "inflation": Given(0.05, "Inflation", 0.01, 0.3, 0.01, "%"),
        "shape": Given(2, "Pareto shape", 1.5, 5, 0.5, draw=(2, 3)),
        "scale": Given(2000, "Pareto scale", 1000, 5000, 500),
        "expected": Given(10_000_000, "Expected claims", 2_000_000, 20_000_000, 1_000_000),
        "loading": Given(0.1, "Reinsurer's loading", 0.05, 0.5, 0.05, "%", most=4),
    },
    requires=[(lambda g: g.shape > 1 and g.scale > 0, "A mean claim needs a positive scale and a shape above 1.")],
    solve=pareto_treaty,
    answers={
        "premium": Answer("Premium for the coming year"),
        "next_premium": Answer("Premium for the next"),
        "rise": Answer("Relative rise", "%", absolute=0.0005),
    },
    steps=[
        "The mean claim is $[[scale]]/([[shape]] - 1) = [[claim]]$, so [[claims]] claims are expected.",
        "The reinsurer's mean payment per claim is the area under the Pareto tail beyond the retention: [[ceded1]].",
        "Inflation raises the scale to [[scale * (1 + inflation)]], and that area to [[ceded2]].",
        r"Each premium is $[[1 + loading]] \cdot [[claims]]$ times the area.",
    ],
    mistakes=[
        Mistake(
            "The retention does not grow with the claims, so the reinsurer's part grows faster than inflation.",
            next_premium=lambda g: g.premium * (1 + g.inflation),
            rise=lambda g: g.inflation,
        ),
        Mistake(
            "That is the reinsurer's expected payment. Add its loading.",
            premium=lambda g: g.premium / (1 + g.loading),
            next_premium=lambda g: g.next_premium / (1 + g.loading),
        ),
        Mistake(
            "You charged the mean excess on every claim, but most claims never reach the retention.",
            premium=lambda g: g.premium * (1 + g.retention / g.scale) ** g.shape,
        ),
    ],
    picture=inflated_tail,
    printed={"premium": "4400000", "next_premium": "4755882", "rise": "0.081"},
    misprints=[
        Misprint("Retention in the statement", "30200", "3000"),
        Misprint(
            "Tail of the ceded claim",
            r"$\frac{4}{25}\big(2000/(5000 + x)\big)^2$",
            r"$\frac{4}{25}\big(5000/(5000 + x)\big)^2$",
        ),
        Misprint("The same a year later", r"$\big(2100/(x + 2100)\big)^2$", r"$\big(2100/(x + 5100)\big)^2$"),
    ],
)

ex6_16 = repeated(
    ex3_6,
    "ex6.16",
    {"q": 0.01},
    note="",
    answers={
        **ex3_6.definition.answers,
        "ruin_before": table_probability("Probability of ruin before"),
        "ruin_after": table_probability("Probability of ruin after"),
    },
    readings=[
        rounded_argument(
            ruin_before=lambda g: -g.profit_before / math.sqrt(g.variance),
            ruin_after=lambda g: -g.profit_after / math.sqrt(g.kept_variance),
        )
    ],
)


def _roots(g: Values, room: float, z: float) -> tuple[float, float]:
    """Both p that solve the squared form of: mean of the kept claims + z deviations = `room`."""
    kept1, kept2 = min(g.sum1, g.retention), min(g.sum2, g.retention)
    spare, known = room - g.count1 * kept1 * g.q1, g.count1 * kept1**2 * g.q1 * (1 - g.q1)
    slope, spread = g.count2 * kept2, z**2 * g.count2 * kept2**2
    a, b, c = slope**2 + spread, 2 * spare * slope + spread, spare**2 - z**2 * known
    if spare < z * math.sqrt(known):
        raise NoSolution("The first group and the reinsurance premium alone pass the threshold more often than that.")
    if b**2 < 4 * a * c or (far := (b + math.sqrt(b**2 - 4 * a * c)) / (2 * a)) < c / a:
        raise NoSolution("Whatever p is, the threshold is passed less often than that.")
    return c / (a * far), far


def implied_probability(g: Values) -> Results:
    counts, sums = np.array([g.count1, g.count2], float), np.array([g.sum1, g.sum2], float)
    kept = np.minimum(sums, g.retention)
    cover, z = counts @ (sums - kept), quantile(1 - g.risk)
    room = g.threshold - g.price * cover
    p, other = _roots(g, room, z)
    chances = np.array([g.q1, p])
    mean, variance = counts @ (kept * chances), counts @ (kept**2 * chances * (1 - chances))
    return dict(
        counts=counts,
        sums=sums,
        kept1=kept[0],
        kept2=kept[1],
        cover=cover,
        room=room,
        z=z,
        mean=mean,
        variance=variance,
        other=other,
        p=p,
    )


def cover_and_tail(g: Values) -> Picture:
    cost = g.price * g.cover
    tail = normal_tail(
        g.mean + cost,
        math.sqrt(g.variance),
        g.threshold,
        xlabel="Kept claims + reinsurance premium",
        capital_label="Threshold",
        tail_label="Given probability",
    )
    return kept_and_ceded(g.counts, g.sums, g.retention, "Sum insured").report("Reinsurance premium", cost).beside(tail)


ex6_18 = Problem(
    id="ex6.18",
    title="The claim probability behind a treaty",
    statement="""
        An insurer holds independent policies of two kinds. Each pays its whole sum or nothing.

        | Kind | Policies | Sum insured | Probability of a claim |
        |:-:|--:|--:|--:|
        | 1 | [[count1]] | [[sum1]] | [[q1]] |
        | 2 | [[count2]] | [[sum2]] | $p$ |

        It reinsures the part of each policy above [[retention]], and pays [[price]] for every unit of cover that it
        cedes. By the normal approximation, the claims that it keeps and the reinsurance premium together exceed
        [[threshold]] with probability [[risk]]. Find $p$.""",
    givens={
        "count1": Given(50, "Kind 1: policies", 20, 80, 10, whole=True, draw=(40, 60)),
        "sum1": Given(4, "Kind 1: sum", 3, 6, 1, draw=(3, 5)),
        "q1": Given(0.05, "Kind 1: probability", 0.01, 0.07, 0.01, draw=(0.02, 0.05)),
        "count2": Given(100, "Kind 2: policies", 50, 120, 10, whole=True, draw=(80, 100)),
        "sum2": Given(10, "Kind 2: sum", 6, 12, 1, draw=(8, 10)),
        "retention": Given(2, "Retention", 1, 6, 0.5, draw=False),
        "price": Given(0.02, "Price of a unit of cover", 0.005, 0.025, 0.001, draw=(0.015, 0.02)),
        "threshold": Given(30, "Threshold", 27, 50, 1, draw=(32, 38)),
        "risk": Given(0.1, "Probability of exceeding it", choices=(0.01, 0.025, 0.05, 0.1, 0.2), draw=(0.05, 0.1)),
    },
    requires=[
        probabilities("q1"),
        (lambda g: 0 < g.risk < 0.5, "The probability of exceeding the threshold must lie between 0 and one half."),
        (lambda g: g.count2 * g.sum2 * g.retention > 0, "Nothing of the second kind is kept, so p has no effect."),
    ],
    solve=implied_probability,
    answers={"p": Answer("Probability p", tolerance=0.002, within=PROBABILITY)},
    steps=[
        "The cover ceded is [[cover]], and costs [[price * cover]]. That leaves [[room]] for the claims that are kept.",
        r"These have the mean $[[count1 * kept1 * q1]] + [[count2 * kept2]]\,p$ and the variance "
        r"$[[count1 * kept1^2 * q1 * (1 - q1)]] + [[count2 * kept2^2]]\,p(1 - p)$.",
        "The mean plus [[z]] standard deviations must equal [[room]]. Squaring gives a quadratic with the roots [[p]] "
        "and [[other]]. Only the first solves the equation as it was before squaring.",
    ],
    hints=[
        "The reinsurance premium is not random: it is paid on all the cover ceded. What does it leave for claims?",
        "Write the mean and variance of the kept claims in terms of $p$, and equate the standardised threshold to the "
        "normal quantile. If you square, check both roots.",
    ],
    mistakes=[
        Mistake(
            "That root came in with the squaring. It puts the mean *above* the threshold.",
            p=lambda g: g.other,
        ),
        Mistake(
            "You left out the reinsurance premium, which also counts towards the threshold.",
            p=lambda g: _roots(g, g.threshold, g.z)[0],
        ),
        Mistake(
            "You took the quantile of a two-sided interval. The probability given is that of the upper tail alone.",
            p=lambda g: _roots(g, g.room, quantile(1 - g.risk / 2))[0],
        ),
    ],
    readings=[
        Reading(
            "the quantile is read from a table to two decimals.",
            p=lambda g: _roots(g, g.room, round(g.z, 2))[0],
        )
    ],
    picture=cover_and_tail,
)

PROBLEMS = [mp6_2, mp6_5, ex6_9, ex6_14, ex6_16, ex6_17, ex6_18]
