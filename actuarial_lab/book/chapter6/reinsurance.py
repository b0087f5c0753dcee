"""Stop-loss and excess-of-loss covers: model problems 6.2 and 6.5, and exercises 6.9, 6.14 and 6.16 to 6.18."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, stats

from ...plots.tails import normal_tail
from ...risk.laws.discrete import Discrete
from ...risk.totals.compound import Compound
from ...risk.totals.portfolio import Portfolio
from ..chapter3.common import NOT_EXACT, if_apart
from ..chapter3.one_year import ex3_6
from ..chapter3.pictures import kept_and_ceded
from ..kit import (
    PROBABILITY,
    Answer,
    BookReading,
    Derived,
    Given,
    Misprint,
    Mistake,
    NearMethod,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    as_fraction,
    repeated,
)
from ..normal import normal_ruin, quantile
from .common import (
    COUNT_PARAMETERS,
    OVERDISPERSED,
    SOME_CLAIMS,
    negative_binomial,
    probabilities,
    simple_fraction,
    table_probability,
)
from .small_totals import NEGATIVE_BINOMIAL, POISSON, WITH_THE_POISSON_TABLE, stop_loss_steps


def _stop_loss(counts: Any, sizes: list[float], chances: list[float], g: Values) -> Results:
    claims = Discrete(sizes, chances)
    total = Compound(counts, claims)
    payment = total.stop_loss(g.retention)
    return dict(
        total=total,
        sizes=sizes,
        chances=chances,
        mean=total.mean(),
        shortfall=payment - total.mean() + g.retention,
        per_claim=g.mean_count * claims.stop_loss(g.retention),
        payment=payment,
    )


def poisson_stop_loss(g: Values) -> Results:
    return _stop_loss(stats.poisson(g.mean_count), [g.size1, g.size2, g.size3], [g.p1, g.p2, g.p3], g)


def negative_binomial_stop_loss(g: Values) -> Results:
    return _stop_loss(stats.nbinom(*negative_binomial(g)), [g.size1, g.size2], [g.p1, g.p2], g)


def area_beyond_retention(g: Values) -> Picture:
    end = max(g.mean + 4 * g.total.std(), 1.1 * g.retention)
    x = np.unique(np.r_[g.total.atoms(up_to=end)[0], 0, g.retention, end])
    x, y = x.repeat(2)[1:], g.total.sf(x).repeat(2)[:-1]
    picture = Picture("The year's total loss", "Chance of a greater total", ylim=(0, 1))
    picture.area(x[x <= g.retention], y[x <= g.retention], "Area = expected loss kept", "blue")
    picture.area(x[x >= g.retention], y[x >= g.retention], "Area = expected payment", "orange")
    picture.line(x, y, colour="blue").vline(g.retention, "Retention", "black")
    return picture.report("Expected total", g.mean).report("With the retention on each loss", g.per_claim)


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
        "You left out the year with no loss at all, which falls short of the retention by the most.",
        payment=lambda g: g.payment - g.retention * g.total.cdf(0),
    ),
]
_KEPT = Mistake(
    "That is the part of the losses that is kept, up to the retention. We want the part above it.",
    payment=lambda g: g.mean - g.payment,
)
_HALLS_PART = BookReading("you find the hall's own part, as the book's words ask.", _KEPT.message, **_KEPT.parts)
_SWAPPED = "The book's wording swaps the insurer and the insured"

mp6_2 = Problem(
    id="mp6.2",
    title="A yearly deductible",
    statement="""
        A concert hall is insured against power failures. Their number in a year is Poisson with the
        mean [[mean_count]]. Independently, each failure causes a loss of [[size1]], [[size2]] or [[size3]], with the
        probabilities [[p1]], [[p2]] and [[p3]]. The hall bears its losses until their total for the year reaches
        [[retention]], and the insurer pays the rest. What does the insurer expect to pay in a year?""",
    note=f"{_SWAPPED}; we follow its solution. At these numbers the hall's part is accepted too.",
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
    steps=stop_loss_steps(POISSON, r"\lambda"),
    mistakes=[
        *_STOP_LOSS_MISTAKES,
        Mistake("That is in units of 10. Convert it back into money.", payment=lambda g: g.payment / 10),
    ],
    readings=[
        *WITH_THE_POISSON_TABLE,
        _HALLS_PART,
        BookReading("you pick the nearest of the book's options.", payment=lambda g: round(g.payment)),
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
    note=f"{_SWAPPED}; we read it as in model problem 6.2. At these numbers the hall's part is accepted too.",
    readings=[*WITH_THE_POISSON_TABLE, _HALLS_PART],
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
    mistakes=[*_STOP_LOSS_MISTAKES, _KEPT],
    readings=WITH_THE_POISSON_TABLE,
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
    steps=[*COUNT_PARAMETERS, *stop_loss_steps(NEGATIVE_BINOMIAL, r"\mathrm E\nu")],
    hints=[
        r"Find $p$ and $\alpha$ from the mean $\alpha q/p$ and the variance $\alpha q/p^2$ of the count.",
        r"Use $\mathrm E(S - d)_+ = \mathrm ES - d + \mathrm E(d - S)_+$. Which few claims give a total below "
        "[[retention]]?",
    ],
    mistakes=[*_STOP_LOSS_MISTAKES, _KEPT],
    picture=area_beyond_retention,
)


def _pareto_treaty(g: Values, retention: float) -> Results:
    claim, scales = g.scale / (g.shape - 1), g.scale * np.array([1, 1 + g.inflation])
    ceded = (scales + retention) / (g.shape - 1) * (scales / (scales + retention)) ** g.shape
    first, second = (1 + g.loading) * g.expected / claim * ceded
    return dict(
        claim=claim,
        scales=scales,
        ceded1=ceded[0],
        ceded2=ceded[1],
        premium=first,
        next_premium=second,
        rise=ceded[1] / ceded[0] - 1,
    )


def _at_the_printed_retention(part: str) -> Callable[[Values], float]:
    return lambda g: _pareto_treaty(g, 30_200)[part]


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
    note="The book's statement has the retention 30200; its solution uses 3000. We follow it, and accept both.",
    givens={
        "retention": Given(3000, "Retention", 500, 15_000, 500),
        "inflation": Given(0.05, "Inflation", 0.01, 0.3, 0.01, "%"),
        "shape": Given(2, "Pareto shape", 1.5, 5, 0.5, draw=(2, 3)),
        "scale": Given(2000, "Pareto scale", 1000, 5000, 500),
        "expected": Given(10_000_000, "Expected claims", 2_000_000, 20_000_000, 1_000_000),
        "loading": Given(0.1, "Reinsurer's loading", 0.05, 0.5, 0.05, "%", most=4),
    },
    requires=[(lambda g: g.shape > 1 and g.scale > 0, "A mean claim needs a positive scale and a shape above 1.")],
    solve=lambda g: _pareto_treaty(g, g.retention),
    answers={
        "premium": Answer("Premium for the coming year"),
        "next_premium": Answer("Premium for the next", follows="premium*ceded2/ceded1"),
        "rise": Answer("Relative rise", "%", absolute=0.0005, follows="next_premium/premium - 1"),
    },
    steps=[
        r"A Pareto claim $Y$ with scale $c = [[scale]]$ and shape $a = [[shape]]$ has mean "
        r"$\mathrm EY = \dfrac c{a - 1} = [[?claim = scale/(shape - 1)]]$.",
        r"The expected total $\mathrm ES$ is the expected number of claims $n$ times this mean. So "
        r"$n = \dfrac{\mathrm ES}{\mathrm EY} = [[?claims = expected/claim]]$.",
        r"The reinsurer's mean payment per claim, zeros included, is the area under the tail beyond the retention $r$: "
        r"$m = \int_r^\infty \left(\dfrac c{x + c}\right)^a dx = \dfrac{c + r}{a - 1}\left(\dfrac c{c + r}\right)^a = "
        "[[?ceded1 = (scale + retention)/(shape - 1)*(scale/(scale + retention))^shape]]$.",
        r"The reinsurer charges [[1 + loading:%]] of what it expects to pay, so its loading is "
        r"$\theta = [[1 * loading]]$. The premium for the coming year is "
        r"$P = (1 + \theta)\,nm = [[?premium = (1 + loading)*claims*ceded1]]$.",
        "A year later every claim has grown by [[inflation]]. It is Pareto again, with the same shape, and its scale "
        "has grown in the same way, to $c' = [[?next_scale = scale*(1 + inflation)]]$.",
        r"The retention stays, so now $m' = \dfrac{c' + r}{a - 1}\left(\dfrac{c'}{c' + r}\right)^a = "
        "[[?ceded2 = (next_scale + retention)/(shape - 1)*(next_scale/(next_scale + retention))^shape]]$.",
        r"The number of claims stays too, so the next premium is "
        r"$P' = (1 + \theta)\,nm' = [[?next_premium = (1 + loading)*claims*ceded2]]$.",
        r"The relative rise is $\dfrac{P'}P - 1 = [[?rise = next_premium/premium - 1]]$.",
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
    readings=[
        BookReading(
            "the retention is 30200, as the book's statement has it.",
            **{part: _at_the_printed_retention(part) for part in ("premium", "next_premium", "rise")},
        )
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


def _ruin_by(method: Callable[[Values, Any, float], float | None]) -> dict[str, Callable[[Values], float | None]]:
    """`method` takes the sums that the insurer keeps, and its expected profit."""
    return {
        "ruin_before": lambda g: method(g, g.sums, g.profit_before),
        "ruin_after": lambda g: method(g, np.minimum(g.sums, g.retention), g.profit_after),
    }


def _exact_ruin(g: Values, sums: Any, profit: float) -> float | None:
    """Nothing where the table of Φ, or a known mistake, gives the same."""
    total = Portfolio.from_policies(sums, g.q, g.counts)
    exact, normal = float(total.sf(total.mean() + profit)), normal_ruin(profit, total.var())
    half_done = normal_ruin(g.profit_before, g.kept_variance), normal_ruin(g.profit_after, g.variance)
    return if_apart(exact, normal, *half_done, by=0.02 * exact + 2e-4)


def _poisson_total(g: Values, sums: Any) -> Compound:
    return Compound(stats.poisson(g.q * g.counts.sum()), Discrete(sums, g.counts / g.counts.sum()))


def _poisson_ruin(g: Values, sums: Any, profit: float) -> float:
    total = _poisson_total(g, sums)
    return float(total.sf(total.mean() + profit))


_NOT_POISSON = "That takes the number of claims as Poisson. The statement asks for the normal approximation."
_POISSON_VARIANCE = (
    "That takes the Poisson variance. A policy has at most one claim, so its variance has the factor $1 - q$."
)

ex6_16 = repeated(
    ex3_6,
    "ex6.16",
    {"q": 0.01},
    note="""
        The book names no method. At these numbers the exact probabilities are accepted too, and so are those of the
        compound Poisson distribution and of its normal approximation.""",
    answers={
        **ex3_6.definition.answers,
        "ruin_before": table_probability("Probability of ruin before"),
        "ruin_after": table_probability("Probability of ruin after"),
    },
    readings=[
        BookReading("you compute the exact probabilities.", NOT_EXACT, **_ruin_by(_exact_ruin)),
        NearMethod("you use the compound Poisson distribution.", _NOT_POISSON, **_ruin_by(_poisson_ruin)),
        NearMethod(
            "you use the normal approximation with the Poisson variance.",
            _POISSON_VARIANCE,
            **_ruin_by(lambda g, sums, profit: normal_ruin(profit, _poisson_total(g, sums).var())),
        ),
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


def _implied_by(g: Values, exceeding: Callable[[float], float]) -> float | None:
    """The p at which another method gives the stated probability."""
    if not exceeding(0) < g.risk < exceeding(1):
        return None
    return float(optimize.brentq(lambda p: exceeding(p) - g.risk, 0, 1))


def _second_kind_allowed(g: Values) -> tuple[Any, Any]:
    """Each number of claims of the first kind, and how many of the second then stay within the threshold."""
    first = np.arange(g.count1 + 1)
    return first, np.floor(np.round((g.room - g.kept1 * first) / g.kept2, 9))


def _by_binomial_counts(g: Values) -> float | None:
    first, allowed = _second_kind_allowed(g)
    chances = stats.binom.pmf(first, g.count1, g.q1)
    return _implied_by(g, lambda p: chances @ stats.binom.sf(allowed, g.count2, p))


def _by_poisson_counts(g: Values) -> float | None:
    first, allowed = _second_kind_allowed(g)
    chances = stats.poisson.pmf(first, g.count1 * g.q1)
    return _implied_by(g, lambda p: 1 - chances @ stats.poisson.cdf(allowed, g.count2 * p))


def _with_continuity_correction(g: Values) -> float | None:
    """Halfway between two possible totals, which are evenly spaced if all claims cost the insurer the same."""
    halfway = (math.floor(round(g.room / g.kept2, 9)) + 0.5) * g.kept2
    return _roots(g, halfway, g.z)[0] if g.kept1 == g.kept2 else None


def _with_the_poisson_variance(g: Values) -> float | None:
    def exceeding(p: float) -> float:
        claims, kept = g.counts * [g.q1, p], np.array([g.kept1, g.kept2])
        return normal_ruin(g.room - claims @ kept, claims @ kept**2)

    return _implied_by(g, exceeding)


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
        cedes. By the normal approximation, with no continuity correction, the claims that it keeps and the reinsurance
        premium together exceed [[threshold]] with probability [[risk]]. Find $p$.""",
    note="""
        The book names no method. At these numbers the exact binomial and the Poisson distributions are accepted too,
        and so is the normal one with a continuity correction or with the Poisson variance.""",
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
        "On a claim, the insurer keeps the sum insured up to the retention. That is "
        "$b_1 = [[?kept1 = min(sum1, retention)]]$ for the first kind, and $b_2 = [[?kept2 = min(sum2, retention)]]$ "
        "for the second.",
        "It cedes the rest of every sum. Over all the policies, the cover ceded is "
        "[[?cover = count1*(sum1 - kept1) + count2*(sum2 - kept2)]].",
        "The premium for this cover is not random, so take it off the threshold. What is left for the claims that are "
        "kept is $u = [[?room = threshold - price*cover]]$.",
        "With $N_1$ and $N_2$ policies, and $q$ for the first kind's probability, these claims have mean "
        "$N_1b_1q + N_2b_2p$. So $u$ exceeds the mean by $A - Bp$, where "
        "$A = u - N_1b_1q = [[?spare = room - count1*kept1*q1]]$ and $B = N_2b_2 = [[?slope = count2*kept2]]$.",
        r"Their variance is $C + D\,p(1 - p)$, where $C = N_1b_1^2\,q(1 - q) = "
        "[[?known = count1*kept1^2*q1*(1 - q1)]]$ and $D = N_2b_2^2 = [[?spread = count2*kept2^2]]$.",
        "A normal total exceeds its mean by $z$ standard deviations with probability [[risk]], if "
        "$z = [[?z = invPhi(1 - risk)]]$.",
        r"So $A - Bp = z\sqrt{C + D\,p(1 - p)}$. Square both sides and collect the powers of $p$: "
        r"$\alpha p^2 - \beta p + \gamma = 0$. Keep six digits in "
        r"$\alpha = B^2 + z^2D = [[?quadratic = slope^2 + z^2*spread]]$, "
        r"$\beta = 2AB + z^2D = [[?linear = 2*spare*slope + z^2*spread]]$ and "
        r"$\gamma = A^2 - z^2C = [[?constant = spare^2 - z^2*known]]$.",
        r"The greater root makes $A - Bp$ negative, so it came in with the squaring. Take the smaller: "
        r"$p = \dfrac{\beta - \sqrt{\beta^2 - 4\alpha\gamma}}{2\alpha} = "
        "[[?p = (linear - sqrt(linear^2 - 4*quadratic*constant))/(2*quadratic)]]$.",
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
        BookReading(
            "you use the exact binomial distributions.",
            "That comes from the exact binomial distributions, but the statement asks for the normal approximation.",
            p=_by_binomial_counts,
        ),
        NearMethod(
            "you take the numbers of claims as Poisson.",
            _NOT_POISSON,
            p=_by_poisson_counts,
        ),
        NearMethod(
            "you use the normal approximation with a continuity correction.",
            "That has a continuity correction, which the statement rules out.",
            p=_with_continuity_correction,
        ),
        BookReading(
            "you use the normal approximation with the Poisson variance.",
            _POISSON_VARIANCE,
            p=_with_the_poisson_variance,
        ),
    ],
    picture=cover_and_tail,
)

PROBLEMS = [mp6_2, mp6_5, ex6_9, ex6_14, ex6_16, ex6_17, ex6_18]
