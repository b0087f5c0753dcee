"""Model problems 3.1 to 3.4."""

import math

import numpy as np
from scipy import stats

from ...risk.totals.portfolio import Portfolio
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
    count,
    money,
)
from ..normal import UNCERTAIN, normal_ruin, quantile
from .common import ONE_DEATH, SOME_POLICIES, two_causes
from .pictures import kept_and_ceded, profit_curves


def moments_from_transform(g: Values) -> Results:
    # The transform is that of a gamma law.
    mean, variance = g.power * g.scale, g.power * g.scale**2
    return dict(mean=mean, variance=variance, second=variance + mean**2, std=math.sqrt(variance))


def gamma_claim(g: Values) -> Picture:
    x, band = np.linspace(0, g.mean + 5 * g.std, 200), np.linspace(max(0, g.mean - g.std), g.mean + g.std, 80)
    picture = Picture("Size of the claim X", "Probability per 1,000", ylim=(0, None))
    picture.line(x, 1000 * stats.gamma.pdf(x, g.power, scale=g.scale), "The law with this transform", "blue")
    picture.area(band, 1000 * stats.gamma.pdf(band, g.power, scale=g.scale), "Mean ± standard deviation", "blue")
    return picture.vline(g.mean, "Mean").report("Mean", g.mean)


mp3_1 = Problem(
    id="mp3.1",
    title="A standard deviation from a transform",
    statement=r"""
        The amount $X$ that is paid after a certain kind of accident has the moment generating function
        $$\psi(t) = \mathrm E\,e^{tX} = (1 - [[scale]]\,t)^{-[[power]]}.$$
        Find the standard deviation of $X$.""",
    givens={"scale": Given(2500, "Coefficient of t", 500, 5000, 100), "power": count(4, "Power", 1, 10)},
    requires=[(lambda g: g.scale > 0 and g.power > 0, "The coefficient and the power must be positive.")],
    solve=moments_from_transform,
    answers={"std": Answer("Standard deviation")},
    steps=[
        r"Each derivative at 0 gives a moment: $\mathrm EX = \psi'(0) = [[power]] \cdot [[scale]] = [[mean]]$.",
        r"$\mathrm EX^2 = \psi''(0) = [[power]] \cdot [[power + 1]] \cdot [[scale]]^2 = [[second]]$.",
        "The variance is $[[second]] - [[mean]]^2 = [[variance]]$. Take its square root.",
    ],
    mistakes=[
        Mistake(r"$\psi''(0)$ is the second moment. Subtract the squared mean from it.", std=lambda g: g.second**0.5),
        Mistake("That is the variance. Take its square root.", std=lambda g: g.variance),
    ],
    picture=gamma_claim,
    printed={"std": "5000"},
)


def _position(g: Values, fund: float, retention: float, squared_mean: bool = True) -> tuple[float, float]:
    """The expected profit and the variance of the retained claims, for a retention between the two benefits."""
    kept = g.natural * g.natural_sum + g.accident * retention
    second = g.natural * g.natural_sum**2 + g.accident * retention**2
    price = (1 + g.reinsurer_loading) * g.accident * (g.accident_sum - retention)
    return fund - g.policies * (kept + price), g.policies * (second - squared_mean * kept**2)


def _safest(g: Values, z: float, squared_mean: bool = True) -> Results:
    mean = g.natural * g.natural_sum + g.accident * g.accident_sum
    variance = _position(g, 0, g.accident_sum, squared_mean)[1]
    fund = g.policies * mean + z * math.sqrt(variance)
    # The profit is a + br and the variance c0 + c1 r + c2 r², so profit / √variance has one stationary point.
    a, c0 = _position(g, fund, 0, squared_mean)
    b = g.policies * g.reinsurer_loading * g.accident
    c1 = -2 * squared_mean * g.policies * g.accident * g.natural * g.natural_sum
    c2 = g.policies * g.accident * (1 - squared_mean * g.accident)
    slope = b * c1 - 2 * a * c2
    stationary = (a * c1 - 2 * b * c0) / slope if slope else g.accident_sum

    def deviations(retention: float) -> float:
        profit, spread = _position(g, fund, retention, squared_mean)
        return profit / math.sqrt(max(spread, 1e-300))

    best = max(g.accident_sum, g.natural_sum, min(max(stationary, g.natural_sum), g.accident_sum), key=deviations)
    return dict(z=z, mean=g.policies * mean, variance=variance, fund=fund, a=a, b=b, retention=best)


def safest_retention(g: Values) -> Results:
    found = _safest(g, quantile(g.reliability))
    profit, variance = _position(g, found["fund"], found["retention"])
    return dict(found, profit=profit, kept_variance=variance, ruin=normal_ruin(profit, variance))


def ruin_against_retention(g: Values) -> Picture:
    retentions = np.linspace(g.natural_sum, g.accident_sum, 120)
    picture = Picture("Retention, thousand UAH", "Probability of ruin", percent="y", ylim=(0, None))
    picture.line(retentions / 1000, [normal_ruin(*_position(g, g.fund, r)) for r in retentions], colour="blue")
    picture.points(g.retention / 1000, g.ruin, "The safest retention", "red")
    picture.report("Probability of ruin", g.ruin, "%").report("Expected profit", g.profit, "UAH")
    return picture.beside(profit_curves((g.fund - g.mean, g.variance), (g.profit, g.kept_variance)))


mp3_2 = Problem(
    id="mp3.2",
    title="The safest retention",
    statement="""
        Each of [[policies]] independent one-year policies pays [[accident_sum]] UAH on death in an accident, which
        has probability [[accident]], and [[natural_sum]] UAH on death from natural causes, which has probability
        [[natural]]. The premiums were set to cover the claims with probability [[reliability]].

        The insurer may now pass on the part of each claim above a retention $r$, chosen between the two benefits.
        The reinsurer charges its expected payments plus [[reinsurer_loading]], and this comes out of the premiums.
        By the normal approximation, which $r$ gives the least chance that the money left falls short of the claims
        kept?""",
    givens={
        "policies": Given(10_000, "Policies", 2000, 20_000, 500, whole=True, draw=(6000, 14_000)),
        "accident_sum": Given(1_000_000, "Benefit, accident", 500_000, 2_000_000, 100_000, "UAH"),
        "accident": Given(0.0005, "Probability, accident", 0.0002, 0.001, 0.0001),
        "natural_sum": money(100_000, "Benefit, natural death", 50_000, 300_000, 25_000),
        "natural": Given(0.002, "Probability, natural death", 0.001, 0.005, 0.0005),
        "reliability": Given(0.95, "Reliability", 0.8, 0.99, 0.01, "%", draw=False),
        "reinsurer_loading": Given(0.6, "Reinsurer's loading", 0.2, 1.0, 0.05, "%", draw=(0.4, 0.7), most=4),
    },
    requires=[
        SOME_POLICIES,
        ONE_DEATH,
        UNCERTAIN,
        (lambda g: g.accident > 0 and g.accident_sum > g.natural_sum, "No claim exceeds the natural-death benefit."),
    ],
    solve=safest_retention,
    answers={"retention": Answer("Best retention", "UAH")},
    steps=[
        r"Without reinsurance, $\mathrm ES = [[mean]]$ and $\sqrt{\mathrm{Var}\,S} = [[variance^0.5]]$. With the "
        "quantile [[z]], the premiums total [[fund]].",
        r"The reinsurer takes its loading on the ceded claims, which leaves the expected profit "
        r"$m(r) = [[a]] + [[b]]\,r$.",
        r"A retained claim has the mean $[[natural * natural_sum]] + [[accident]]\,r$ and the second moment "
        r"$[[natural * natural_sum^2]] + [[accident]]\,r^2$. These give the variance $\sigma^2(r)$ of the total.",
        r"Ruin has the probability $1 - \Phi(m/\sigma)$. Compare the stationary point of $m/\sigma$ with the two ends. "
        "At the best of them, $m = [[profit]]$ and the probability is [[ruin:%]].",
    ],
    mistakes=[
        Mistake(
            "Ceding the most gives the least variance, but the reinsurer's loading also eats the safety margin.",
            retention=lambda g: g.natural_sum,
        ),
        Mistake(
            "That is no reinsurance at all. It gives the greatest expected profit, but not the least chance of ruin.",
            retention=lambda g: g.accident_sum,
        ),
    ],
    readings=[
        Reading(
            "the small squared mean is left out of each variance, as in the book.",
            retention=lambda g: _safest(g, round(g.z, 3), squared_mean=False)["retention"],
        ),
        Reading(
            "the small squared mean is left out of each variance, and the quantile is exact.",
            retention=lambda g: _safest(g, g.z, squared_mean=False)["retention"],
        ),
        Reading(
            "the quantile is read from a table to three decimals.",
            retention=lambda g: _safest(g, round(g.z, 3))["retention"],
        ),
    ],
    picture=ruin_against_retention,
    printed={"retention": "160000"},
    misprints=[
        Misprint("Statement", "100 million for a natural death", "100 thousand, as its solution takes"),
        Misprint("The premium", r"$\sqrt{5.2 \cdot 10^{-1}}$", r"$\sqrt{5.2 \cdot 10^{-2}}$"),
        Misprint("The assets after reinsurance", "$107.5 - 8(10r)$", "$107.5 - 8(10 - r)$"),
        Misprint("The probability of ruin, last form", r"$\sqrt{r^2 + 20}$", r"$\sqrt{5r^2 + 20}$"),
    ],
)


def implied_probability(g: Values) -> Results:
    counts, sums = np.array([g.count1, g.count2, g.count3]), np.array([g.sum1, g.sum2, g.sum3], float)
    insured, ceded = counts @ sums, counts @ np.maximum(sums - g.retention, 0)
    if not ceded > 0:
        raise NoSolution("No sum insured exceeds the retention, so the reinsurer has nothing to cover.")
    if not 0 < g.q * insured <= g.premium:
        raise NoSolution("The expected claims must be positive and covered by the premium, or there is no loading.")
    theta = g.premium / (g.q * insured) - 1
    probability = g.price / ((1 + g.multiple * theta) * ceded)
    return dict(counts=counts, sums=sums, insured=insured, ceded=ceded, theta=theta, probability=probability)


def two_prices(g: Values) -> Picture:
    net = np.array([g.q * g.insured, g.probability * g.ceded])
    prices = Picture("Charged by", "Premium", xticks={0: "Insurer", 1: "Reinsurer"})
    prices.bars([0, 1], net, "Expected claims", "green")
    prices.bars([0, 1], np.array([g.premium, g.price]) - net, "Loading", "purple", base=net)
    return kept_and_ceded(g.counts, g.sums, g.retention, "Sum insured").beside(prices)


mp3_3 = Problem(
    id="mp3.3",
    title="What does the reinsurer believe?",
    statement="""
        An insurer holds one-year life policies: [[count1]] for a sum of [[sum1]], [[count2]] for [[sum2]], and
        [[count3]] for [[sum3]]. It puts the probability of a claim on each at [[q]], and charges [[premium]] for them
        all. For [[price]], a reinsurer will pay the part of every claim above [[retention]]. Its relative loading is
        [[multiple]] times the insurer's. What probability of a claim has the reinsurer assumed?""",
    givens={
        "count1": count(500, "Policies, group 1", 400, 600, 50),
        "sum1": Given(100, "Sum, group 1", 80, 120, 10),
        "count2": count(300, "Policies, group 2", 200, 400, 50),
        "sum2": Given(50, "Sum, group 2", 50, 70, 5),
        "count3": count(100, "Policies, group 3", 50, 200, 50),
        "sum3": Given(40, "Sum, group 3", 20, 45, 5),
        "q": Given(0.02, "Insurer's probability", 0.01, 0.028, 0.001),
        "premium": Given(2000, "Insurer's premium", 1500, 3000, 100),
        "price": Given(860, "Reinsurer's premium", 500, 1500, 20),
        "retention": Given(40, "Retention", 10, 75, 5, draw=(30, 50)),
        "multiple": Given(2, "Ratio of the loadings", 1, 3, 0.5, draw=(1.5, 3)),
    },
    solve=implied_probability,
    answers={"probability": Answer("Reinsurer's probability", tolerance=0.001, within=PROBABILITY)},
    steps=[
        r"The insurer expects claims of $[[q]] \cdot [[insured]] = [[q * insured]]$, so its relative loading is "
        "[[theta:%]], and the reinsurer's is [[multiple * theta:%]].",
        "The parts of the sums insured above [[retention]] add up to [[ceded]].",
        r"Solve $[[1 + multiple * theta]] \cdot [[ceded]]\,q^* = [[price]]$ for the reinsurer's probability $q^*$.",
    ],
    mistakes=[
        Mistake("The reinsurer's price includes its loading. Take that out.", probability=lambda g: g.price / g.ceded),
        Mistake(
            r"It is the loading $\theta$ that is [[multiple]] times as large, not the factor $1 + \theta$.",
            probability=lambda g: g.price / (g.multiple * (1 + g.theta) * g.ceded),
        ),
        Mistake(
            "The reinsurer pays only the part of a claim above the retention, not the whole of a large claim.",
            probability=lambda g: g.probability * g.ceded / (g.counts @ (g.sums * (g.sums > g.retention))),
        ),
    ],
    picture=two_prices,
    printed={"probability": "0.0137"},
)


def expected_refund(g: Values) -> Results:
    group = Portfolio([(g.people, two_causes(g.small, g.p_small, g.large, g.p_large))])
    retained = group.retained(g.retention)
    ceded = group.mean() - retained.mean()
    price = (1 + g.reinsurer_loading) * ceded
    left = (1 - g.expenses) * g.premium - price
    totals, chances = retained.atoms()
    refund = chances @ np.maximum(left - totals, 0)
    return dict(ceded=ceded, price=price, left=left, totals=totals, chances=chances, refund=refund)


def refund_against_claims(g: Values) -> Picture:
    law = Picture("Retained claims", "Probability")
    law.bars(g.totals, g.chances * (g.totals < g.left), "A refund", "green")
    law.bars(g.totals, g.chances * (g.totals >= g.left), "None", "grey")
    refunds = Picture("Retained claims", "Refund")
    x = np.unique([0, max(g.left, 0), g.totals.max()])
    refunds.line(x, g.left - x, "Balance", "grey", dashed=True).line(x, np.maximum(g.left - x, 0), "Refund", "green")
    refunds.points(g.totals, np.maximum(g.left - g.totals, 0), colour="green").hline(g.refund, "Its mean", "red")
    return law.vline(g.left, "Money left", "black").beside(refunds)


mp3_4 = Problem(
    id="mp3.4",
    title="A refund to a group",
    statement="""
        A group of [[people]] is insured for a total premium of [[premium]]. Independently of the others, each member
        loses [[small]] with probability [[p_small]], [[large]] with probability [[p_large]], and nothing with
        probability [[p_none]]. The insurer spends [[expenses]] of the premium on administration. It also reinsures
        the part of each loss above [[retention]], at a relative loading of [[reinsurer_loading]]. Whatever remains of
        the premium after these costs and its own share of the losses is returned to the group. Find the expected
        refund.""",
    note="The book offers five answers to choose from, and its own result is not among them.",
    givens={
        "people": Given(4, "People", 2, 10, 1, whole=True, draw=(3, 5)),
        "premium": Given(5, "Premium", 2, 10, 0.5, draw=(5.5, 7)),
        "small": Given(1, "Small loss", 0.5, 1.5, 0.5, draw=False),
        "p_small": Given(0.25, "Its probability", 0.05, 0.5, 0.05, draw=(0.1, 0.3)),
        "large": Given(2, "Large loss", 2, 4, 0.5, draw=(2, 3)),
        "p_large": Given(0.25, "Its probability", 0.05, 0.5, 0.05, draw=(0.1, 0.3)),
        "p_none": Derived("Probability of no loss", lambda g: 1 - g.p_small - g.p_large),
        "expenses": Given(0.2, "Administration", 0, 0.4, 0.05, "%", draw=(0.1, 0.25)),
        "retention": Given(1, "Retention", 0.5, 4, 0.5, draw=False),
        "reinsurer_loading": Given(0.2, "Reinsurer's loading", 0, 0.6, 0.05, "%", draw=(0.1, 0.5), most=4),
    },
    requires=[
        (lambda g: g.people > 0, "The group must have a member."),
        (lambda g: g.p_none >= 0, "The probabilities of the losses add up to more than 1."),
    ],
    solve=expected_refund,
    answers={"refund": Answer("Expected refund")},
    steps=[
        "The reinsurer expects to pay [[ceded]] and charges [[price]]. After administration too, [[left]] is left.",
        "The insurer's own share $S'$ takes the values [[totals]], with the probabilities [[chances]].",
        r"The refund is $\max([[left]] - S', 0)$. Weight each of its values by its probability.",
    ],
    mistakes=[
        Mistake(
            "That is the expected balance. In a bad year the refund is zero, not negative.",
            refund=lambda g: g.left - g.totals @ g.chances,
        ),
        Mistake(
            "The reinsurer charges more than its expected payments: add its loading.",
            refund=lambda g: g.chances @ np.maximum(g.left + g.price - g.ceded - g.totals, 0),
        ),
    ],
    picture=refund_against_claims,
    printed={"refund": "0.925"},
)

PROBLEMS = [mp3_1, mp3_2, mp3_3, mp3_4]
