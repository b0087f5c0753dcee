"""Exercises 3.1 to 3.6: portfolios of one-year policies."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from ...plots.limits import drawn_on
from ...plots.tails import exact_tail, normal_tail
from ...risk.totals.portfolio import Portfolio
from ..kit import (
    ANY_SIGN,
    PROBABILITY,
    Answer,
    Given,
    Mistake,
    Picture,
    Problem,
    Reading,
    Results,
    Values,
    count,
    money,
)
from ..normal import RELIABILITY, TABLE_QUANTILE, TWO_SIDED, UNCERTAIN, normal_ruin, quantile, two_sided
from .common import ONE_DEATH, SOME_POLICIES, two_causes
from .pictures import kept_and_ceded, profit_curves

CAPITALS = range(5)
FOUR_POLICIES = {
    "policies": Given(4, "Policies", 2, 12, 1, whole=True, draw=(3, 5)),
    "natural_sum": Given(250_000, "Benefit, natural death", 125_000, 500_000, 125_000, "UAH", draw=False),
    "natural": Given(0.1, "Probability, natural death", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
    "accident_sum": Given(500_000, "Benefit, accident", 250_000, 1_000_000, 250_000, "UAH", draw=(500_000, 750_000)),
    "accident": Given(0.1, "Probability, accident", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
}


def ruin_by_capital(g: Values) -> Results:
    total = Portfolio([(g.policies, two_causes(g.natural_sum, g.natural, g.accident_sum, g.accident))])
    capitals = g.natural_sum * np.array(CAPITALS)
    ruin = {f"ruin{k}": chance for k, chance in enumerate(total.sf(capitals))}
    return dict(total=total, chances=total.pmf(capitals), **ruin)


def ruin_staircase(g: Values) -> Picture:
    totals, chances = g.total.atoms(up_to=g.total.ppf(0.99999))
    law = Picture("Total claims, million UAH", "Probability").bars(totals / 1e6, chances, colour="blue")
    ruin = Picture("Capital, million UAH", "Probability of ruin", ylim=(0, 1))
    ruin.stairs(totals / 1e6, 1 - np.cumsum(chances), colour="red")
    asked = [getattr(g, f"ruin{k}") for k in CAPITALS]
    return law.beside(ruin.points(g.natural_sum * np.array(CAPITALS) / 1e6, asked, "The values asked for", "red"))


def _ruin_or_zero_left(k: int) -> Callable[[Values], float]:
    return lambda g: getattr(g, f"ruin{k}") + g.chances[k]


ex3_1 = Problem(
    id="ex3.1",
    title="Ruin as a function of the capital",
    statement="""
        An insurer has [[policies]] independent one-year policies. Each pays [[natural_sum]] UAH if the insured dies of
        natural causes, which has probability [[natural]], and [[accident_sum]] UAH after a fatal accident, which has
        probability [[accident]]. How does the probability of ruin depend on the insurer's capital? Taking
        [[natural_sum]] UAH as the unit, give its values for a capital of 0, 1, 2, 3 and 4 units.""",
    note="The book asks for the whole function; the card checks it at five points.",
    givens=FOUR_POLICIES,
    requires=[SOME_POLICIES, ONE_DEATH],
    solve=ruin_by_capital,
    answers={f"ruin{k}": Answer(f"Ruin with a capital of {k}", within=PROBABILITY) for k in CAPITALS},
    steps=[
        r"In these units, one claim has the generating function "
        r"$[[1 - natural - accident]] + [[natural]]\,z + [[accident]]\,z^{[[accident_sum / natural_sum]]}$.",
        "The total $S$ has this to the power [[policies]]. Its coefficients of $z^0$ to $z^4$ are [[chances]].",
        "Ruin means $S > u$. Subtract from 1 the probabilities of all totals up to and including $u$.",
    ],
    hints=[
        "Find the law of the total $S$ first. With so few policies, the normal approximation is of no use.",
        "Raise one policy's generating function to the power [[policies]], or convolve. Then add up $P(S > u)$.",
    ],
    mistakes=[
        Mistake(
            r"That is $P(S \ge u)$. If the claims equal the capital they are all paid, which is not ruin.",
            **{f"ruin{k}": _ruin_or_zero_left(k) for k in CAPITALS},
        ),
        Mistake(
            "Adding the policies' chances of a claim counts twice the years with several claims. Go by the complement.",
            ruin0=lambda g: g.policies * (g.natural + g.accident),
        ),
    ],
    picture=ruin_staircase,
)


def _two_age_groups(g: Values, accident: float, z: float, share_by: str = "mean") -> Results:
    laws = [two_causes(g.natural_sum, q, g.accident_sum, accident) for q in (g.natural1, g.natural2)]
    total = Portfolio(zip((g.count1, g.count2), laws, strict=True))
    fund = total.mean() + z * total.std()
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


def _both(premiums: Callable[[Values], Results | None]) -> dict[str, Callable[[Values], float | None]]:
    def part(name: str) -> Callable[[Values], float | None]:
        return lambda g: (premiums(g) or {}).get(name)

    return {name: part(name) for name in ("premium1", "premium2")}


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
        The book omits the words "in an accident", and names no rule for sharing. Its probability 0.05 is probably a
        misprint for the 0.0005 of exercise 6.5; we keep it, and accept both.""",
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
    solve=lambda g: _two_age_groups(g, g.accident, quantile(g.reliability)),
    answers={
        "premium1": Answer("Premium in the first group", "UAH", tolerance=0.001),
        "premium2": Answer("Premium in the second group", "UAH", tolerance=0.001),
    },
    steps=[
        "The expected claims, which are the net premiums, are [[mean1]] and [[mean2]].",
        r"Add the means and the variances over all policies: $\mathrm ES = [[mean]]$, "
        r"$\sqrt{\mathrm{Var}\,S} = [[std]]$.",
        r"The relative loading is $\theta = [[z]] \cdot [[std]] / [[mean]] = [[fund / mean - 1]]$. Multiply each net "
        r"premium by $1 + \theta$.",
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
        Reading(
            "the probability of an accident is 0.0005.",
            **_both(lambda g: _two_age_groups(g, 0.0005, g.z) if g.accident == 0.05 else None),
        )
    ],
    picture=fund_and_shares,
)


def total_premium(g: Values) -> Results:
    deaths, z = g.policies * g.q, quantile(g.reliability)
    std = math.sqrt(deaths * (1 - g.q))
    return dict(deaths=deaths, std=std, z=z, premium=g.benefit * (deaths + z * std))


def _deaths_to_cover(g: Values, poisson: bool = False) -> int:
    k = np.arange(min(g.policies, int(g.deaths + 10 * g.deaths**0.5) + 20) + 1)
    covered = special.pdtr(k, g.deaths) if poisson else special.bdtr(k, g.policies, g.q)
    return int(np.searchsorted(covered, g.reliability))


def deaths_against_premium(g: Values) -> Picture:
    deaths, covered = Portfolio.from_policies(1, g.q, g.policies), g.premium / g.benefit
    picture = exact_tail(deaths, covered, step=1, normal=True, xlabel="Deaths", capital_label="Premium ÷ benefit")
    picture.report("True probability of ruin", deaths.sf(covered), "%")
    return picture.report("Premium by the exact law", g.benefit * _deaths_to_cover(g), "UAH")


ex3_3 = Problem(
    id="ex3.3",
    title="The premium for a whole portfolio",
    statement="""
        Each of [[policies]] people dies within the year with probability [[q]], independently of the others, and the
        insurer then pays [[benefit]] UAH. How much must it collect in all, to keep the probability of ruin within
        [[1 - reliability:%]]? Use the normal approximation.""",
    note="The book names no method, so the exact and the Poisson quantiles are accepted too.",
    givens={
        "policies": count(3000, "Policies", 500, 20_000, 500),
        "q": Given(0.003, "Probability of death", 0.001, 0.01, 0.0005),
        "benefit": money(250_000, "Benefit", 50_000, 500_000, 50_000),
        "reliability": RELIABILITY,
    },
    requires=[SOME_POLICIES, UNCERTAIN, (lambda g: g.q <= 1, "A probability cannot exceed 1.")],
    solve=total_premium,
    answers={"premium": Answer("Total premium", "UAH", tolerance=0.001)},
    steps=[
        r"The number of deaths is binomial, with the mean $Nq = [[deaths]]$ and the standard deviation "
        r"$\sqrt{Nq(1-q)} = [[std]]$.",
        r"The premiums must pay for $[[deaths]] + [[z]] \cdot [[std]] = [[deaths + z * std]]$ deaths, at [[benefit]] "
        "each.",
    ],
    hints=[
        "Count in benefits, not in hryvnias: the total is then just the number of deaths. What is its law?",
        "Go $x_\\alpha$ standard deviations above the mean number of deaths, and multiply by the benefit.",
    ],
    mistakes=[
        Mistake("That is only the expected total. Add the loading.", premium=lambda g: g.benefit * g.deaths),
        Mistake("That is only the loading. Add the expected claims.", premium=lambda g: g.benefit * g.z * g.std),
        Mistake(TWO_SIDED, premium=lambda g: g.benefit * (g.deaths + two_sided(g) * g.std)),
        Mistake("That is one person's premium. Give the total.", premium=lambda g: g.premium / g.policies),
    ],
    readings=[
        Reading("you use the exact binomial law.", premium=lambda g: g.benefit * _deaths_to_cover(g)),
        Reading("you use the Poisson law.", premium=lambda g: g.benefit * _deaths_to_cover(g, poisson=True)),
    ],
    picture=deaths_against_premium,
)


def _policies_needed(g: Values, z: float, variance: float) -> int:
    return max(1, math.ceil((z / (g.theta * g.mean)) ** 2 * variance - 1e-9))


def least_portfolio(g: Values) -> Results:
    claim, z = two_causes(g.natural_sum, g.natural, g.accident_sum, g.accident), quantile(g.reliability)
    bound = (max(z, 0) * claim.std() / (g.theta * claim.mean())) ** 2
    return dict(mean=claim.mean(), std=claim.std(), z=z, bound=bound, policies=max(1, math.ceil(bound - 1e-9)))


def narrowing_average(g: Values) -> Picture:
    n = np.linspace(g.policies / 8, 2.5 * g.policies, 150)
    picture = Picture("Policies sold", "UAH per policy", xlim=(0, n[-1]), ylim=(0, None))
    n = drawn_on(n)
    needed = g.mean + g.z * g.std / np.sqrt(n)
    picture.area(n, needed, "Loading needed", "blue", base=g.mean).line(n, needed, colour="blue")
    picture.hline(g.mean, "Net premium").hline((1 + g.theta) * g.mean, "Premium charged", "green")
    return picture.points(g.policies, (1 + g.theta) * g.mean, "Enough policies", "red")


ex3_4 = Problem(
    id="ex3.4",
    title="How many policies are enough?",
    statement="""
        A one-year policy pays [[accident_sum]] UAH on death in an accident, which has probability [[accident]], and
        [[natural_sum]] UAH on death from natural causes, which has probability [[natural]]. It is sold with a
        relative loading of [[theta]]. By the normal approximation, what is the least number of independent policies
        whose premiums cover their claims with probability [[reliability]]?""",
    note="As printed, an accident is the likelier cause and pays less. That is unusual, but we keep it.",
    givens={
        "accident_sum": money(500_000, "Benefit, accident", 100_000, 1_000_000, 100_000),
        "accident": Given(0.1, "Probability, accident", 0.01, 0.15, 0.01),
        "natural_sum": money(1_000_000, "Benefit, natural death", 100_000, 1_500_000, 100_000),
        "natural": Given(0.01, "Probability, natural death", 0.005, 0.05, 0.005),
        "theta": Given(0.2, "Relative loading θ", 0.05, 0.5, 0.05, "%", draw=(0.1, 0.3), most=4),
        "reliability": RELIABILITY,
    },
    requires=[
        ONE_DEATH,
        UNCERTAIN,
        (lambda g: g.theta > 0, "With no loading, no number of policies is enough."),
        (lambda g: g.accident * g.accident_sum + g.natural * g.natural_sum > 0, "This policy never pays anything."),
    ],
    solve=least_portfolio,
    answers={"policies": Answer("Number of policies", whole=True)},
    steps=[
        "One claim has the mean $m = [[mean]]$ and the standard deviation $\\sigma = [[std]]$.",
        r"$N$ policies bring the loading $N\theta m$, and need $[[z]]\,\sigma\sqrt N$.",
        r"So $N \ge ([[z]]\,\sigma / \theta m)^2 = [[bound]]$. Round up.",
    ],
    hints=[
        "How does the loading collected grow with the number of policies $N$? And the standard deviation of the total?",
        r"Solve $N\theta\,\mathrm EX \ge x_\alpha \sqrt{N\,\mathrm{Var}X}$ for $N$.",
    ],
    mistakes=[
        Mistake("Round up: with this many the reliability falls just short.", policies=lambda g: g.policies - 1),
        Mistake(
            r"You used $\mathrm EX^2$ as the variance. Subtract the squared mean.",
            policies=lambda g: _policies_needed(g, g.z, g.std**2 + g.mean**2),
        ),
        Mistake(r"That is about $\sqrt N$. Square it.", policies=lambda g: math.ceil(g.bound**0.5)),
        Mistake(TWO_SIDED, policies=lambda g: _policies_needed(g, round(two_sided(g), 3), g.std**2)),
    ],
    readings=[
        Reading(
            "the quantile is read from a table to three decimals.",
            policies=lambda g: _policies_needed(g, round(g.z, 3), g.std**2),
        ),
        Reading(
            "the quantile is read from a table to two decimals.",
            policies=lambda g: _policies_needed(g, round(g.z, 2), g.std**2),
        ),
    ],
    picture=narrowing_average,
)


def staff_contribution(g: Values) -> Results:
    counts, sums, q = (np.array([getattr(g, f"{name}{k}") for k in (1, 2, 3, 4)]) for name in ("count", "sum", "q"))
    total, z = Portfolio.from_policies(sums, q, counts), quantile(g.reliability)
    share = z * total.std() / total.mean()
    return dict(
        mean=total.mean(),
        variance=total.var(),
        second=counts @ (sums**2 * q),
        staff=counts.sum(),
        z=z,
        share=share,
        expected=sums * q,
        contribution=share * g.sum4 * g.q4,
    )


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
    readings=[
        Reading(
            "the quantile is read from a table to two decimals.",
            contribution=lambda g: g.contribution * round(g.z, 2) / g.z,
        )
    ],
    steps=[
        r"Over all employees, $\mathrm ES = \sum bq = [[mean]]$ and "
        r"$\mathrm{Var}\,S = \sum b^2q(1-q) = [[variance]]$.",
        r"The staff must raise $[[z]]\sqrt{[[variance]]} = [[share * mean]]$, which is [[share:%]] of $\mathrm ES$.",
        r"An employee of class 4 pays that share of $[[sum4]] \cdot [[q4]] = [[sum4 * q4]]$.",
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
            "You split the loading equally. It goes in proportion to the expected claims.",
            contribution=lambda g: g.share * g.mean / g.staff,
        ),
        Mistake(
            "The variance of a claim is $b^2q(1-q)$. You left out the $1-q$.",
            contribution=lambda g: g.contribution * math.sqrt(g.second / g.variance),
        ),
    ],
    picture=employer_and_staff,
)

_EFFECTS = ("ruin_before", "ruin_after", "profit_before", "profit_after")


def _treaty(g: Values, q: float) -> Results:
    counts, sums = (np.array([getattr(g, f"{name}{k}") for k in (1, 2, 3, 4)], float) for name in ("count", "sum"))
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


def _at_one_per_cent(name: str) -> Callable[[Values], float | None]:
    return lambda g: _treaty(g, 0.01)[name] if g.q == 0.1 else None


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
        The book's probability 0.1 is probably a misprint for the 0.01 of exercise 6.16; we keep it, and accept both.
        It leads beyond the end of a printed normal table, so use a computer: `stats.norm.sf(z)`.""",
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
        "profit_after": Answer("Expected profit after", "UAH", within=ANY_SIGN),
    },
    steps=[
        r"Alone, the insurer has $\mathrm ES = [[mean]]$ and $\sigma = [[variance^0.5]]$. Its expected profit is the "
        r"loading, $[[theta]] \cdot \mathrm ES = [[profit_before]]$.",
        "It cedes expected claims of [[ceded]], and loses the reinsurer's loading on them. That leaves a profit of "
        r"[[profit_after]]. With every sum cut to at most [[retention]], $\sigma = [[kept_variance^0.5]]$.",
        r"In each case the probability of ruin is $1 - \Phi(\text{profit}/\sigma)$.",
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
    readings=[Reading("the probability of death is 0.01.", **{name: _at_one_per_cent(name) for name in _EFFECTS})],
    picture=lambda g: kept_and_ceded(g.counts, g.sums / 1000, g.retention / 1000, "Sum insured, thousand UAH").beside(
        profit_curves((g.profit_before, g.variance), (g.profit_after, g.kept_variance))
    ),
)

PROBLEMS = [ex3_1, ex3_2, ex3_3, ex3_4, ex3_5, ex3_6]
