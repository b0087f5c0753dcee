"""Model problems 3.1 to 3.4."""

import math
from collections.abc import Callable

import numpy as np
from scipy import stats

from ...risk.totals.portfolio import Portfolio
from ..kit import (
    PROBABILITY,
    Answer,
    BookReading,
    ByHand,
    Derived,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    count,
    markdown_table,
    money,
)
from ..normal import UNCERTAIN, normal_ruin, quantile
from .common import ONE_DEATH, SOME_POLICIES, two_causes
from .pictures import kept_and_ceded, profit_curves
from .working import QUANTILE_STEP, in_a_row, outcomes

_REFUNDS_OFFERED = (0.90, 0.92, 0.94, 0.96, 0.98)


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
        r"The derivatives of $\psi$ at 0 are the moments of $X$. Write $\psi(t) = (1 - at)^{-n}$. Then "
        r"$\psi'(t) = na\,(1 - at)^{-n-1}$, so $\mathrm EX = \psi'(0) = na = [[?mean = power*scale]]$.",
        r"Differentiate again: $\psi''(t) = n(n + 1)\,a^2(1 - at)^{-n-2}$. So "
        r"$\mathrm EX^2 = \psi''(0) = n(n + 1)\,a^2 = [[?second = power*(power + 1)*scale^2]]$.",
        r"The variance is $\mathrm{Var}X = \mathrm EX^2 - (\mathrm EX)^2 = [[?variance = second - mean^2]]$.",
        "The standard deviation is its square root: $[[?std = sqrt(variance)]]$.",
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
    return dict(z=z, mean=g.policies * mean, variance=variance, fund=fund, retention=best)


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


def _without_squared_means(as_read: Callable[[float], float]) -> ByHand:
    """`as_read` gives the quantile as a student has it."""
    return ByHand(
        "with the small squared mean left out of each variance.",
        retention=lambda g: _safest(g, as_read(g.z), squared_mean=False)["retention"],
    )


def _best_retention_step(g: Values) -> str:
    if g.retention == g.accident_sum:
        return (
            "Here $g - hr$ is not negative even at $r = b_1$, so the ratio rises all the way. It is safest to "
            "reinsure nothing, with a retention of $[[?retention = accident_sum]]$ UAH."
        )
    return (
        "So the ratio rises until $r = g/h$, and then falls. The retention may not be less than $b_2$, so in UAH the "
        r"best one is $100{,}000 \cdot \max(g/h,\ b_2) = [[?retention = 100000*max(rise/fall, small)]]$."
    )


def _risk_left_step(g: Values) -> str:
    if not g.kept_variance > 0:
        return ""
    r = "[[retention/100000]]"
    return (
        f"To see what risk is left, put in $r = {r}$ units:\n\n"
        rf"- The expected profit is $a + kr = [[base]] + [[cost]] \cdot {r} = [[profit/100000]]$ units."
        "\n"
        rf"- The variance is $V(r) = [[constant]] - 2 \cdot [[linear]] \cdot {r} + [[square]] \cdot {r}^2 = "
        "[[kept_variance/10^10]]$.\n"
        r"- So $z = [[profit/100000]]/\sqrt{[[kept_variance/10^10]]} = [[profit/sqrt(kept_variance)]]$, and the "
        r"probability of ruin is $1 - \Phi(z) = [[ruin]]$."
    )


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
        "Count money in units of 100,000 UAH. An accident has probability $q_1$, and costs "
        "$b_1 = [[?large = accident_sum/100000]]$. A natural death has probability $q_2$, and costs "
        "$b_2 = [[?small = natural_sum/100000]]$.",
        r"With the retention $r$, an accident costs the insurer only $r$. The claims kept on $N$ policies then have "
        r"the variance $N\big(q_2b_2^2 + q_1r^2 - (q_2b_2 + q_1r)^2\big)$. Write it as $V(r) = c_0 - 2c_1r + c_2r^2$:"
        "\n\n- $c_0 = Nq_2(1 - q_2)\\,b_2^2 = [[?constant = policies*natural*(1 - natural)*small^2]]$"
        "\n- $c_1 = Nq_1q_2b_2 = [[?linear = policies*accident*natural*small]]$"
        "\n- $c_2 = Nq_1(1 - q_1) = [[?square = policies*accident*(1 - accident)]]$",
        r"The premiums were set with no reinsurance, which means $r = b_1$. The total claims then have the standard "
        r"deviation $\sigma = \sqrt{V(b_1)} = [[?std = sqrt(constant - 2*linear*large + square*large^2)]]$.",
        QUANTILE_STEP,
        r"So the premiums carry the loading $l = x_\alpha\sigma = [[?loading = z*std]]$. Keep six digits from here on.",
        r"The reinsurer expects to pay $Nq_1(b_1 - r)$, and takes its relative loading $\theta^*$ on that. So each "
        r"unit of $b_1 - r$ costs the insurer $k = \theta^*Nq_1 = [[?cost = reinsurer_loading*policies*accident]]$.",
        "That leaves the expected profit $l - k\\,(b_1 - r) = a + kr$, where "
        "$a = l - kb_1 = [[?base = loading - cost*large]]$.",
        r"Ruin comes if the claims kept exceed their mean by more than this profit. In standard deviations, that is "
        r"$z = (a + kr)/\sqrt{V(r)}$, so ruin is least likely where this ratio is greatest. Its derivative has the "
        r"sign of $kV(r) - (a + kr)\,V'(r)/2$. The terms in $r^2$ cancel, and leave $g - hr$:"
        "\n\n- $g = kc_0 + ac_1 = [[?rise = cost*constant + base*linear]]$"
        "\n- $h = ac_2 + kc_1 = [[?fall = base*square + cost*linear]]$",
        _best_retention_step,
        _risk_left_step,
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
        _without_squared_means(lambda z: z),
        _without_squared_means(lambda z: math.floor(100 * z) / 100),
        _without_squared_means(lambda z: math.ceil(100 * z) / 100),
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


def _ceded_sums_step(g: Values) -> str:
    parts = (f"count{k}*(sum{k} - retention)" for k in (1, 2, 3) if getattr(g, f"sum{k}") > g.retention)
    return (
        "The reinsurer pays only the part of a sum above the retention $r$. Over the groups with $b > r$, it has at "
        rf"risk $C = \sum n(b - r) = [[?ceded = {' + '.join(parts)}]]$."
    )


mp3_3 = Problem(
    id="mp3.3",
    title="What does the reinsurer believe?",
    statement="""
        An insurer holds one-year life policies: [[count1]] for a sum of [[sum1]], [[count2]] for [[sum2]], and
        [[count3]] for [[sum3]]. It puts the probability of a claim on each at [[q]], and charges [[premium]] for them
        all. For [[price]], a reinsurer will pay the part of every claim above [[retention]]. Its relative loading is
        [[multiple]] times the insurer's. What probability of a claim has the reinsurer assumed?""",
    note="The book offers five answers to choose from. The nearest of them is accepted too.",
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
        r"A group has $n$ policies for the sum $b$. In all, the insurer has at risk "
        r"$B = \sum nb = [[?insured = count1*sum1 + count2*sum2 + count3*sum3]]$.",
        "With the probability $q$ of a claim, it expects to pay $qB = [[?mean = q*insured]]$.",
        r"Its premium $P$ is $1 + \theta$ times that. So its relative loading is "
        r"$\theta = \dfrac P{qB} - 1 = [[?theta = premium/mean - 1]]$.",
        r"The reinsurer's relative loading is [[multiple]] times the insurer's: "
        r"$\theta^* = [[?reinsurer_loading = multiple*theta]]$.",
        _ceded_sums_step,
        r"Its price is built in the same way, from its own probability $q^*$: $P^* = (1 + \theta^*)\,q^*C$. So "
        r"$q^* = \dfrac{P^*}{(1 + \theta^*)\,C} = [[?probability = price/((1 + reinsurer_loading)*ceded)]]$.",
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
    readings=[
        BookReading("you choose the nearest of the book's answers.", probability=lambda g: round(g.probability, 3))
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


def _ceded_losses_step(g: Values) -> str:
    parts = [f"p_{size}*({size} - retention)" for size in ("small", "large") if getattr(g, size) > g.retention]
    if not parts:
        return "No loss exceeds the retention, so the reinsurer expects to pay $C = [[?ceded = 0]]$."
    return (
        "The reinsurer pays the part of a loss above the retention. Weight that part by its probability, and multiply "
        f"by the $N$ members. It expects to pay $C = [[?ceded = people*({' + '.join(parts)})]]$."
    )


def _kept_losses(g: Values) -> tuple[str, str]:
    """The names of the givens that a small and a large loss cost the insurer."""
    return "small" if g.small < g.retention else "retention", "large" if g.large < g.retention else "retention"


def _own_share_step(g: Values) -> str:
    small, large = _kept_losses(g)
    if small == large:
        return (
            "After reinsurance, any loss costs the insurer [[retention]]. A member has a loss with probability "
            r"$p = [[?p_loss = p_small + p_large]]$. So the number of losses is binomial: there are $j$ with "
            r"probability $\binom Nj p^j(1 - p)^{N - j}$."
        )
    return (
        f"After reinsurance, a small loss costs the insurer [[{small}]], and a large one [[{large}]]. Let their "
        r"probabilities be $p_1$ and $p_2$, and that of no loss $p_0$. There are $j$ small and $k$ large losses with "
        r"probability $\binom Nj \binom{N - j}k p_1^j\,p_2^k\,p_0^{N - j - k}$."
    )


def _good_years(g: Values) -> list[tuple[str, str, str, str]]:
    """For each outcome that leaves a refund: its name, its label, and the calculations of its chance and refund."""
    small, large = _kept_losses(g)
    ways = outcomes(g.people, getattr(g, small), getattr(g, large), -1, g.left - 1e-6)
    years = []
    for way in (way for way in ways if small != large or not way.second):
        label = str(way.first) if small == large else f"{way.first}, {way.second}"
        chance = way.chance("people", "p_loss" if small == large else "p_small", "p_large", "p_none")
        costs = [f"{number}*{size}" for number, size in zip(way, (small, large), strict=True) if number]
        years.append((way.name, label, chance, " - ".join(["left", *costs])))
    return years


def _refunds_step(g: Values) -> str:
    rows = [
        [label, f"[[?{name} = {chance}]]", f"[[?{name}_refund = {refund}]]"]
        for name, label, chance, refund in _good_years(g)
    ]
    if not rows:
        return ""
    small, large = _kept_losses(g)
    heading = ["Losses $j$" if small == large else "Losses $j, k$", "Probability", "Refund"]
    return (
        "The refund is $L$ less the insurer's own share of the losses, but it is never negative. So list only the "
        f"cases in which something remains.\n\n{markdown_table([heading, *rows])}"
    )


def _mean_refund_step(g: Values) -> str:
    terms = [f"{name}*{name}_refund" for name, *_ in _good_years(g)]
    if not terms:
        return "Nothing remains even in a year with no losses, so the expected refund is $[[?refund = 0]]$."
    mean = in_a_row(r"\text{expected refund}", "refund", terms)
    return f"Multiply each refund by its probability, and add: {mean}."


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
    note="The book offers five answers to choose from, and its own result is not among them. The nearest is accepted.",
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
        _ceded_losses_step,
        r"With its relative loading $\theta^*$, it charges $(1 + \theta^*)\,C = "
        r"[[?price = (1 + reinsurer_loading)*ceded]]$.",
        "Subtract the administration and this price from the premium. For its own share of the losses, the insurer "
        "has $L = [[?left = premium - expenses*premium - price]]$ left.",
        _own_share_step,
        _refunds_step,
        _mean_refund_step,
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
    readings=[
        BookReading(
            "you choose the nearest of the book's answers.",
            refund=lambda g: min(_REFUNDS_OFFERED, key=lambda offered: abs(offered - g.refund)),
        )
    ],
    picture=refund_against_claims,
    printed={"refund": "0.925"},
)

PROBLEMS = [mp3_1, mp3_2, mp3_3, mp3_4]
