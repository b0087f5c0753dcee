"""Exercises 3.2, 3.5 and 3.6: portfolios with several groups of one-year policies."""

import math
from collections.abc import Callable

import numpy as np
from scipy import stats

from ...plots.tails import normal_tail
from ...risk.laws.discrete import Discrete
from ...risk.totals.compound import Compound
from ...risk.totals.portfolio import Portfolio
from ..kit import (
    ANY_SIGN,
    PROBABILITY,
    Answer,
    BookReading,
    Given,
    Mistake,
    Picture,
    Problem,
    Results,
    Values,
    count,
    markdown_table,
    money,
)
from ..normal import RELIABILITY, TABLE_QUANTILE, TWO_SIDED, UNCERTAIN, normal_ruin, quantile, two_sided
from .common import NOT_EXACT, TABLE_ERROR, if_apart, two_causes
from .pictures import kept_and_ceded, profit_curves
from .working import QUANTILE_STEP

_GROUPS = (1, 2, 3, 4)
_NOT_BY_VARIANCE = (
    "That shares the loading by the variances. It is a sound rule, but here it goes by the expected claims."
)
_NOT_BY_DEVIATION = "That shares the loading by the standard deviations. Here it goes by the expected claims."


def _two_age_groups(g: Values, accident: float, share_by: str = "mean", *, exact: bool = False) -> Results:
    laws = [two_causes(g.natural_sum, q, g.accident_sum, accident) for q in (g.natural1, g.natural2)]
    total, z = Portfolio(zip((g.count1, g.count2), laws, strict=True)), quantile(g.reliability)
    fund = total.ppf(g.reliability) if exact else total.mean() + z * total.std()
    first, second = total.premiums(fund, share_by)
    return dict(
        mean1=laws[0].mean(),
        mean2=laws[1].mean(),
        mean=total.mean(),
        std=total.std(),
        z=z,
        fund=fund,
        premium1=first,
        premium2=second,
    )


def _both(premiums: Callable[[Values], Results]) -> dict[str, Callable[[Values], float | None]]:
    def part(name: str) -> Callable[[Values], float | None]:
        return lambda g: premiums(g).get(name)

    return {name: part(name) for name in ("premium1", "premium2")}


def _by_another_method(g: Values, share_by: str = "mean", *, exact: bool = False) -> Results:
    """None for a premium that the table of Φ, or the two-sided quantile, gives as well."""
    other, reach = _two_age_groups(g, g.accident, share_by, exact=exact), 0.002 + TABLE_ERROR * g.std / g.fund
    two_tails = (g.mean + two_sided(g) * g.std) / g.fund
    return {
        name: if_apart(other[name], ours, two_tails * ours, by=reach * ours)
        for name, ours in (("premium1", g.premium1), ("premium2", g.premium2))
    }


def _with_rare_accidents(method: str, share_by: str = "mean", *, exact: bool = False) -> BookReading:
    return BookReading(
        f"the probability of an accident is 0.0005{method}.",
        **_both(lambda g: _two_age_groups(g, 0.0005, share_by, exact=exact)),
    )


def fund_and_shares(g: Values) -> Picture:
    net, gross = np.array([g.mean1, g.mean2]), np.array([g.premium1, g.premium2])
    shares = Picture("Group", "Premium, UAH", xticks={1: "First", 2: "Second"})
    shares.bars([1, 2], net, "Net", "green").bars([1, 2], gross - net, "Loading", "purple", base=net)
    tail = normal_tail(g.mean, g.std, g.fund, xlabel="Total claims, million UAH", unit=1e6, capital_label="Premiums")
    return tail.report("Relative loading", g.fund / g.mean - 1, "%").beside(shares)


ex3_2 = Problem(
    id="ex3.2",
    title="Premiums for two age groups",
    statement="""
        One-year policies pay [[accident_sum]] UAH on death in an accident and [[natural_sum]] UAH on death from
        natural causes. Everyone's chance of a fatal accident is [[accident]]. The chance of a natural death is
        [[natural1]] for a first group of [[count1]] people, and [[natural2]] for a second of [[count2]]. What should a
        member of each group pay, if the premiums are to cover the claims with probability [[reliability]]? Use the
        normal approximation, and share the loading in proportion to the expected claims.""",
    note="""
        The book omits the words "in an accident". It names neither the approximation nor a rule for sharing, so the
        exact distribution and sharing by variance or standard deviation are accepted too. Its probability 0.05 is
        probably a misprint for the 0.0005 of exercise 6.5; we keep it, and accept both.""",
    givens={
        "accident_sum": money(1_000_000, "Benefit, accident", 500_000, 1_500_000, 100_000),
        "natural_sum": money(250_000, "Benefit, natural death", 100_000, 400_000, 50_000),
        "accident": Given(0.05, "Probability, accident", 0.0005, 0.06, 0.0005, draw=(0.0005, 0.003)),
        "natural1": Given(0.004, "Natural death, group 1", 0.003, 0.01, 0.0005),
        "count1": count(4000, "People in group 1", 1000, 10_000, 500),
        "natural2": Given(0.002, "Natural death, group 2", 0.0005, 0.0025, 0.0005),
        "count2": count(6000, "People in group 2", 1000, 10_000, 500),
        "reliability": RELIABILITY,
    },
    requires=[
        UNCERTAIN,
        (lambda g: g.accident + max(g.natural1, g.natural2) <= 1, "The probabilities of death add up to more than 1."),
    ],
    solve=lambda g: _two_age_groups(g, g.accident),
    answers={
        "premium1": Answer("Premium in the first group", "UAH", tolerance=0.001),
        "premium2": Answer("Premium in the second group", "UAH", tolerance=0.001, follows="premium1*mean2/mean1"),
    },
    steps=[
        r"Let $X$ be what one policy pays, 0 included. The net premium is its mean: multiply each benefit $b$ by its "
        r"probability $q$, and add. "
        r"In the first group, $\mathrm EX_1 = [[?mean1 = accident_sum*accident + natural_sum*natural1]]$.",
        r"In the second group, $\mathrm EX_2 = [[?mean2 = accident_sum*accident + natural_sum*natural2]]$.",
        r"The variance of $X$ is $\sum b^2q - (\mathrm EX)^2$. In the first group, "
        r"$\mathrm{Var}X_1 = [[?variance1 = accident_sum^2*accident + natural_sum^2*natural1 - mean1^2]]$.",
        r"In the second group, "
        r"$\mathrm{Var}X_2 = [[?variance2 = accident_sum^2*accident + natural_sum^2*natural2 - mean2^2]]$.",
        r"The groups have $N_1$ and $N_2$ people, so the total $S$ of all the claims has mean "
        r"$\mathrm ES = N_1\mathrm EX_1 + N_2\mathrm EX_2 = [[?mean = count1*mean1 + count2*mean2]]$.",
        r"The lives are independent, so the variances add too. The standard deviation of $S$ is $\sigma = "
        r"\sqrt{N_1\mathrm{Var}X_1 + N_2\mathrm{Var}X_2} = [[?std = sqrt(count1*variance1 + count2*variance2)]]$.",
        QUANTILE_STEP,
        r"The portfolio needs the loading $x_\alpha\sigma$. Shared by the expected claims, it gives everyone the same "
        r"relative loading: $\theta = \dfrac{x_\alpha\sigma}{\mathrm ES} = [[?theta = z*std/mean]]$.",
        r"A member of the first group pays $(1 + \theta)\,\mathrm EX_1 = [[?premium1 = (1 + theta)*mean1]]$ UAH.",
        r"A member of the second pays $(1 + \theta)\,\mathrm EX_2 = [[?premium2 = (1 + theta)*mean2]]$ UAH.",
    ],
    hints=[
        "Find the mean and variance of one claim in each group, and from them those of the whole portfolio.",
        r"The portfolio needs the loading $x_\alpha \sqrt{\mathrm{Var}\,S}$. Write it as a share of $\mathrm ES$, and "
        "add that same share to each net premium.",
    ],
    mistakes=[
        Mistake(
            "That is the net premium, which covers the claims only about half the time. Add the loading.",
            premium1=lambda g: g.mean1,
            premium2=lambda g: g.mean2,
        ),
        Mistake(
            "That is the average premium. The groups have different expected claims, and so pay different amounts.",
            premium1=lambda g: g.fund / (g.count1 + g.count2),
            premium2=lambda g: g.fund / (g.count1 + g.count2),
        ),
        Mistake(
            TWO_SIDED,
            premium1=lambda g: g.mean1 * (1 + two_sided(g) * g.std / g.mean),
            premium2=lambda g: g.mean2 * (1 + two_sided(g) * g.std / g.mean),
        ),
    ],
    readings=[
        BookReading(
            "you share the loading by the variances.",
            _NOT_BY_VARIANCE,
            **_both(lambda g: _by_another_method(g, "variance")),
        ),
        BookReading(
            "you share the loading by the standard deviations.",
            _NOT_BY_DEVIATION,
            **_both(lambda g: _by_another_method(g, "std")),
        ),
        BookReading(
            "you use the exact distribution of the total.",
            NOT_EXACT,
            **_both(lambda g: _by_another_method(g, exact=True)),
        ),
        _with_rare_accidents(""),
        _with_rare_accidents(", and you share the loading by the variances", "variance"),
        _with_rare_accidents(", and you share the loading by the standard deviations", "std"),
        _with_rare_accidents(", and you use the exact distribution of the total", exact=True),
    ],
    picture=fund_and_shares,
)


def staff_contribution(g: Values) -> Results:
    counts, sums, q = (np.array([getattr(g, f"{name}{k}") for k in _GROUPS]) for name in ("count", "sum", "q"))
    total, z = Portfolio.from_policies(sums, q, counts), quantile(g.reliability)
    share = z * total.std() / total.mean()
    return dict(
        total=total,
        counts=counts,
        sums=sums,
        mean=total.mean(),
        variance=total.var(),
        second=counts @ (sums**2 * q),
        z=z,
        share=share,
        expected=sums * q,
        contribution=share * g.sum4 * g.q4,
    )


def _contribution_for(g: Values, fund: float, share_by: str = "mean") -> float | None:
    """None where the table of Φ, or a known mistake, gives the same."""
    contribution = g.total.premiums(fund, share_by)[-1] - g.expected[-1]
    reach = 2 * TABLE_QUANTILE * contribution + TABLE_ERROR * g.variance**0.5 / g.mean * g.expected[-1]
    return if_apart(contribution, g.contribution, g.share, _split_equally(g), _by_second_moments(g), by=reach)


def _split_equally(g: Values) -> float:
    return g.share * g.mean / g.counts.sum()


def _by_second_moments(g: Values) -> float:
    return g.contribution * math.sqrt(g.second / g.variance)


def _poisson_fund(g: Values) -> float:
    """The fund where each class has a Poisson number of deaths."""
    deaths = g.counts * np.array([getattr(g, f"q{k}") for k in _GROUPS])
    return float(Compound(stats.poisson(deaths.sum()), Discrete(g.sums, deaths / deaths.sum())).ppf(g.reliability))


def employer_and_staff(g: Values) -> Picture:
    classes = np.arange(1, 5)
    shares = Picture("Class", "Paid for one employee", xticks={k: str(k) for k in classes})
    shares.bars(classes, g.expected, "Employer", "green")
    shares.bars(classes, g.share * g.expected, "Employee", "purple", base=g.expected)
    fund = g.mean * (1 + g.share)
    tail = normal_tail(g.mean, g.variance**0.5, fund, xlabel="Total claims", capital_label="Fund")
    return tail.span(g.mean, fund, colour="purple").report("Common share", g.share, "%").beside(shares)


def _staff_class(k: int, people: int, benefit: int, q: float) -> dict[str, Given]:
    return {
        f"count{k}": count(people, f"Class {k}: employees", 50, 400, 50),
        f"sum{k}": Given(benefit, f"Class {k}: sum insured", 1, 5, 1),
        f"q{k}": Given(q, f"Class {k}: probability", 0.05, 0.3, 0.05),
    }


_CLASS_BY_CLASS = markdown_table(
    [
        ["Class", "Mean, $nbq$", "Variance, $nb^2q(1 - q)$"],
        *(
            [
                str(k),
                f"[[?mean{k} = count{k}*sum{k}*q{k}]]",
                f"[[?variance{k} = count{k}*sum{k}^2*q{k}*(1 - q{k})]]",
            ]
            for k in _GROUPS
        ),
    ]
)


ex3_5 = Problem(
    id="ex3.5",
    title="The staff pay the loading",
    statement="""
        A firm insures the lives of its staff for a year.

        | Class | Employees | Sum insured | Probability of a claim |
        |:-:|--:|--:|--:|
        | 1 | [[count1]] | [[sum1]] | [[q1]] |
        | 2 | [[count2]] | [[sum2]] | [[q2]] |
        | 3 | [[count3]] | [[sum3]] | [[q3]] |
        | 4 | [[count4]] | [[sum4]] | [[q4]] |

        The firm pays the expected total claims into a fund. Every employee adds the same share of their own expected
        claim, chosen so that the fund suffices with probability [[reliability]]. By the normal approximation, how
        much does an employee of class 4 pay?""",
    note="""
        The book names no method, so the exact and the compound Poisson distributions are accepted too. It does not say
        that the share is the same for all, or that it wants one person's payment. So we also accept sharing by
        variance or standard deviation, and the total for class 4.""",
    givens={
        **_staff_class(1, 100, 1, 0.1),
        **_staff_class(2, 100, 1, 0.2),
        **_staff_class(3, 200, 2, 0.1),
        **_staff_class(4, 200, 2, 0.2),
        "reliability": RELIABILITY,
    },
    requires=[UNCERTAIN],
    solve=staff_contribution,
    answers={"contribution": Answer("Contribution in class 4", tolerance=TABLE_QUANTILE)},
    steps=[
        "A class has $n$ employees, the sum insured $b$ and the probability $q$. Find the mean and the variance of "
        f"each class's total claims.\n\n{_CLASS_BY_CLASS}",
        r"The firm pays the mean of the total $S$ of all four classes: "
        r"$\mathrm ES = [[?mean = mean1 + mean2 + mean3 + mean4]]$.",
        r"The lives are independent, so the variances add too: "
        r"$\mathrm{Var}\,S = [[?variance = variance1 + variance2 + variance3 + variance4]]$.",
        QUANTILE_STEP,
        r"Together, the staff must pay the loading $l = x_\alpha\sqrt{\mathrm{Var}\,S} = "
        r"[[?loading = z*sqrt(variance)]]$.",
        r"Everyone pays the same share of their own expected claim, so that share is "
        r"$\theta = \dfrac l{\mathrm ES} = [[?share = loading/mean]]$.",
        r"One employee of class 4 has the expected claim $bq$, and so pays "
        r"$\theta bq = [[?contribution = share*sum4*q4]]$.",
    ],
    hints=[
        "The firm pays the net premium. What is left for the staff to pay between them?",
        r"The common share is the relative loading $x_\alpha \sqrt{\mathrm{Var}\,S} / \mathrm ES$. Apply it to the "
        "expected claim of one employee.",
    ],
    mistakes=[
        Mistake(
            "That includes the expected claim, which the firm pays. The employee pays only the loading.",
            contribution=lambda g: g.contribution + g.sum4 * g.q4,
        ),
        Mistake("That is the common share. Apply it to the employee's expected claim.", contribution=lambda g: g.share),
        Mistake(
            "The variance of a claim is $b^2q(1-q)$. You left out the $1-q$.",
            contribution=_by_second_moments,
        ),
        Mistake(
            "You split the loading equally. It goes in proportion to the expected claims.", contribution=_split_equally
        ),
    ],
    readings=[
        BookReading(
            "you use the exact distribution of the total.",
            NOT_EXACT,
            contribution=lambda g: _contribution_for(g, g.total.ppf(g.reliability)),
        ),
        BookReading(
            "you use the compound Poisson distribution.",
            "That comes from the compound Poisson distribution, but the statement asks for the normal approximation.",
            contribution=lambda g: _contribution_for(g, _poisson_fund(g)),
        ),
        BookReading(
            "you share the loading by the variances.",
            _NOT_BY_VARIANCE,
            contribution=lambda g: _contribution_for(g, (1 + g.share) * g.mean, "variance"),
        ),
        BookReading(
            "you share the loading by the standard deviations.",
            _NOT_BY_DEVIATION,
            contribution=lambda g: _contribution_for(g, (1 + g.share) * g.mean, "std"),
        ),
        BookReading(
            "you mean all the employees of class 4 together.",
            "That is what the whole of class 4 pays. The statement asks about one employee.",
            contribution=lambda g: g.count4 * g.contribution,
        ),
    ],
    picture=employer_and_staff,
)

_EFFECTS = ("ruin_before", "ruin_after", "profit_before", "profit_after")


def _treaty(g: Values, q: float) -> Results:
    counts, sums = (np.array([getattr(g, f"{name}{k}") for k in _GROUPS], float) for name in ("count", "sum"))
    whole = Portfolio.from_policies(sums, q, counts)
    kept = whole.retained(g.retention)
    ceded = whole.mean() - kept.mean()
    before = g.theta * whole.mean()
    after = before - g.reinsurer_loading * ceded
    return dict(
        counts=counts,
        sums=sums,
        mean=whole.mean(),
        ceded=ceded,
        variance=whole.var(),
        kept_variance=kept.var(),
        ruin_before=normal_ruin(before, whole.var()),
        ruin_after=normal_ruin(after, kept.var()),
        profit_before=before,
        profit_after=after,
    )


def _exact_ruin(g: Values, q: float) -> Results:
    treaty, whole = _treaty(g, q), Portfolio.from_policies(g.sums, q, g.counts)
    kept = whole.retained(g.retention)
    return treaty | dict(
        ruin_before=whole.sf(whole.mean() + treaty["profit_before"]),
        ruin_after=kept.sf(kept.mean() + treaty["profit_after"]),
    )


def _exact_where_it_differs(name: str) -> Callable[[Values], float | None]:
    def ruin(g: Values) -> float | None:
        half_done = normal_ruin(g.profit_before, g.kept_variance), normal_ruin(g.profit_after, g.variance)
        exact = _exact_ruin(g, g.q)[name]
        return if_apart(exact, getattr(g, name), *half_done, by=0.06 * exact)  # the table's error and two tolerances

    return ruin


def _at_one_per_cent(solve: Callable[[Values, float], Results]) -> dict[str, Callable[[Values], float]]:
    def part(name: str) -> Callable[[Values], float]:
        return lambda g: solve(g, 0.01)[name]

    return {name: part(name) for name in _EFFECTS}


def _ceded_step(g: Values) -> str:
    parts = [f"count{k}*(sum{k} - retention)" for k in _GROUPS if getattr(g, f"sum{k}") > g.retention]
    if not parts:
        return "No sum insured exceeds the retention $r$, so the reinsurer expects to pay $C = [[?ceded = 0]]$."
    return (
        "The reinsurer pays $b - r$ on each claim that exceeds the retention $r$. Over the groups with $b > r$, it "
        rf"expects to pay $C = q\sum n(b - r) = [[?ceded = q*({' + '.join(parts)})]]$."
    )


def _kept_squares_step(g: Values) -> str:
    kept = (f"count{k}*{'retention' if getattr(g, f'sum{k}') > g.retention else f'sum{k}'}^2" for k in _GROUPS)
    return (
        r"The insurer now pays at most $r$ on a claim. Add up the squares again: "
        rf"$Q_r = \sum n\min(b, r)^2 = [[?kept_squares = {' + '.join(kept)}]]$."
    )


def _ruin_step(when: str, variance: float, profit: str, std: str) -> str:
    """`profit` and `std` are the symbols of these two, before or after reinsurance."""
    if not variance:
        return f"Nothing is left to chance, so ruin comes only if ${profit} < 0$. Its probability is [[?ruin_{when}]]."
    return (
        rf"Ruin comes if the claims exceed their mean by more than ${profit}$. In standard deviations, that is "
        rf"$z = \dfrac{{{profit}}}{{{std}}} = [[?z_{when} = profit_{when}/std_{when}]]$. So the probability of ruin "
        rf"{when} reinsurance is $[[?ruin_{when} = 1 - Phi(z_{when})]]$."
    )


ex3_6 = Problem(
    id="ex3.6",
    title="What reinsurance buys, and what it costs",
    statement="""
        An insurer has one-year policies on independent lives, each of whom dies with probability [[q]]: [[count1]] for
        [[sum1]] UAH, [[count2]] for [[sum2]] UAH, [[count3]] for [[sum3]] UAH and [[count4]] for [[sum4]] UAH. Its
        only funds are the premiums, which carry a relative loading of [[theta]]. It reinsures the part of each claim
        above [[retention]] UAH, at a relative loading of [[reinsurer_loading]]. Find the probability of ruin, by the
        normal approximation, and the expected profit, each before and after reinsurance.""",
    note="""
        The book names no method, so the exact probabilities are accepted too. Its probability 0.1 is probably a
        misprint for the 0.01 of exercise 6.16; we keep it, and accept both. It leads beyond the end of a printed
        normal table, so type the calculation into the box: `1 - Phi(z)`, with your number for `z`.""",
    givens={
        "q": Given(0.1, "Probability of death", 0.002, 0.12, 0.002, draw=(0.004, 0.012)),
        "count1": count(10_000, "Group 1: policies", 5000, 12_000, 1000),
        "sum1": money(100_000, "Group 1: sum", 50_000, 150_000, 50_000),
        "count2": count(5000, "Group 2: policies", 2000, 8000, 1000),
        "sum2": money(200_000, "Group 2: sum", 200_000, 300_000, 50_000),
        "count3": count(4000, "Group 3: policies", 1000, 5000, 500),
        "sum3": money(500_000, "Group 3: sum", 400_000, 600_000, 100_000),
        "count4": Given(1000, "Group 4: policies", 500, 2000, 250, whole=True, draw=(500, 1000)),
        "sum4": Given(1_000_000, "Group 4: sum", 800_000, 2_000_000, 100_000, "UAH", draw=(800_000, 1_200_000)),
        "theta": Given(0.15, "Insurer's loading", 0.02, 0.3, 0.01, "%", draw=(0.12, 0.17), most=4),
        "retention": Given(500_000, "Retention", 100_000, 1_000_000, 50_000, "UAH", draw=(400_000, 600_000)),
        "reinsurer_loading": Given(0.2, "Reinsurer's loading", 0.05, 0.6, 0.05, "%", draw=(0.2, 0.3), most=4),
    },
    solve=lambda g: _treaty(g, g.q),
    answers={
        # Rounding the argument of Φ to two decimals moves a far tail by up to 2%.
        "ruin_before": Answer("Probability of ruin before", tolerance=0.02, within=PROBABILITY),
        "ruin_after": Answer("Probability of ruin after", tolerance=0.02, within=PROBABILITY),
        "profit_before": Answer("Expected profit before", "UAH"),
        "profit_after": Answer(
            "Expected profit after", "UAH", within=ANY_SIGN, follows="profit_before - reinsurer_loading*ceded"
        ),
    },
    steps=[
        r"A group has $n$ policies for the sum $b$, and each life dies with probability $q$. The total claims $S$ "
        r"have mean $\mathrm ES = q\sum nb = [[?mean = q*(count1*sum1 + count2*sum2 + count3*sum3 + count4*sum4)]]$.",
        r"The premiums exceed this by the relative loading $\theta$. So the expected profit before reinsurance is "
        r"$m = \theta\,\mathrm ES = [[?profit_before = theta*mean]]$ UAH.",
        r"What one policy pays has the variance $b^2q(1 - q)$, so add up the squares of all the sums: "
        r"$Q = \sum nb^2 = "
        r"[[?squares = count1*sum1^2 + count2*sum2^2 + count3*sum3^2 + count4*sum4^2]]$.",
        r"The standard deviation of $S$ is $\sigma = \sqrt{q(1 - q)\,Q} = [[?std_before = sqrt(q*(1 - q)*squares)]]$.",
        lambda g: _ruin_step("before", g.variance, "m", r"\sigma"),
        _ceded_step,
        r"It charges $C$ plus its own relative loading $\theta^*$. On average $C$ comes back, so the insurer loses "
        r"only that loading. The expected profit after reinsurance is "
        r"$m_r = m - \theta^*C = [[?profit_after = profit_before - reinsurer_loading*ceded]]$ UAH.",
        _kept_squares_step,
        r"The claims that it keeps have the standard deviation "
        r"$\sigma_r = \sqrt{q(1 - q)\,Q_r} = [[?std_after = sqrt(q*(1 - q)*kept_squares)]]$.",
        lambda g: _ruin_step("after", g.kept_variance, "m_r", r"\sigma_r"),
    ],
    hints=[
        "The expected profit is also the safety margin. How many standard deviations of the claims does it cover?",
        "After reinsurance, cap each sum at the retention. The profit falls by the reinsurer's loading on the "
        "expected ceded claims.",
    ],
    mistakes=[
        Mistake(
            "You paid the reinsurer's premium, but forgot that it then pays part of the claims.",
            profit_after=lambda g: g.profit_after - g.ceded,
        ),
        Mistake(
            "The reinsurer's loading is [[reinsurer_loading]], not the insurer's [[theta]].",
            profit_after=lambda g: g.theta * (g.mean - g.ceded),
        ),
        Mistake(
            "You reduced the variance but kept the old margin. The reinsurer's loading comes out of it.",
            ruin_after=lambda g: normal_ruin(g.profit_before, g.kept_variance),
        ),
        Mistake(
            "You reduced the margin but kept the old variance. The retained claims vary less.",
            ruin_after=lambda g: normal_ruin(g.profit_after, g.variance),
        ),
    ],
    readings=[
        BookReading(
            "you compute the exact probabilities.",
            NOT_EXACT,
            **{name: _exact_where_it_differs(name) for name in ("ruin_before", "ruin_after")},
        ),
        BookReading("the probability of death is 0.01.", **_at_one_per_cent(_treaty)),
        BookReading(
            "the probability of death is 0.01, and you compute the exact probabilities.",
            **_at_one_per_cent(_exact_ruin),
        ),
    ],
    picture=lambda g: kept_and_ceded(g.counts, g.sums / 1000, g.retention / 1000, "Sum insured, thousand UAH").beside(
        profit_curves((g.profit_before, g.variance), (g.profit_after, g.kept_variance))
    ),
)
