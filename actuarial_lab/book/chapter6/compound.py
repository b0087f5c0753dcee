"""Exact work in the collective model: model problems 6.1, 6.3 and 6.4, their repeats, and exercise 6.15."""

import math
from collections.abc import Callable
from itertools import islice

import numpy as np
from scipy import stats

from ...arguments import Floats
from ...risk.laws.discrete import Discrete
from ...risk.totals.compound import Compound
from ..branches import unless_right
from ..kit import (
    PROBABILITY,
    Answer,
    BookReading,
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
    repeated,
)
from .common import SOME_CLAIMS, probabilities


def _beyond(totals: Floats, threshold: float) -> Floats:
    """1 for each total that exceeds the threshold by more than round-off, and 0 for the others."""
    return (totals > threshold * (1 + 1e-12)).astype(float)


def at_most_two_claims(g: Values) -> Results:
    small, large = g.p_small, g.p_large
    totals = np.array([0, g.small, g.large, 2 * g.small, g.small + g.large, 2 * g.large], float)
    chances = np.r_[g.none, g.one * np.array([small, large]), g.two * np.array([small**2, 2 * small * large, large**2])]
    mean_count, mean_claim = g.one + 2 * g.two, g.small * small + g.large * large
    threshold = g.multiple * mean_count * mean_claim
    return dict(
        totals=totals,
        chances=chances,
        mean_count=mean_count,
        mean_claim=mean_claim,
        threshold=threshold,
        probability=chances @ _beyond(totals, threshold),
    )


def totals_by_count(g: Values) -> Picture:
    picture = Picture("Total loss", "Probability", ylim=(0, None))
    picture.span(g.threshold, max(g.totals.max(), g.threshold) + 0.6, "Beyond the threshold", "red")
    below = np.array([g.chances[:k] @ (g.totals[:k] == total) for k, total in enumerate(g.totals)])
    layers = (slice(1), "No claim", "grey"), (slice(1, 3), "One claim", "blue"), (slice(3, 6), "Two claims", "orange")
    for part, label, colour in layers:
        picture.bars(g.totals[part], g.chances[part], label, colour, width=0.6, base=below[part])
    return picture.vline(g.mean_count * g.mean_claim, "Mean", "black").report("Threshold", g.threshold)


# The years with a claim, in the order of the solver's totals: the claims, their total and the probability.
_YEARS = {
    "one_small": ("One small", "small", "one*p_small"),
    "one_large": ("One large", "large", "one*p_large"),
    "two_small": ("Two small", "2 * small", "two*p_small^2"),
    "mixed": ("One of each, in either order", "small + large", "two*2*p_small*p_large"),
    "two_large": ("Two large", "2 * large", "two*p_large^2"),
}


def _add_the_years_beyond(g: Values) -> str:
    names = [name for name, beyond in zip(_YEARS, _beyond(g.totals[1:], g.threshold), strict=True) if beyond]
    return (
        "Add the probabilities of the rows, if any, whose total is greater than the threshold: "
        f"$P(S > x) = [[?probability = {' + '.join(names) or '0'}]]$."
    )


mp6_1 = Problem(
    id="mp6.1",
    title="A total far above its mean",
    statement="""
        A year brings no claim with probability [[none]], one with probability [[one]] and two with probability [[two]].
        Each claim costs [[small]] with probability [[p_small]] and [[large]] otherwise, independently of everything
        else. What is the probability that the year's total is more than [[multiple]] times its mean?""",
    givens={
        "none": Derived("P(no claim)", lambda g: 1 - g.one - g.two),
        "one": Given(0.3, "P(one claim)", 0.05, 0.5, 0.05, draw=(0.15, 0.4)),
        "two": Given(0.2, "P(two claims)", 0.05, 0.45, 0.05, draw=(0.1, 0.3)),
        "small": Given(1, "Small claim", 1, 3, 1),
        "large": Given(4, "Large claim", 4, 10, 1),
        "p_small": Given(0.8, "P(small claim)", 0.1, 0.9, 0.1, draw=(0.5, 0.9)),
        "p_large": Derived("P(large claim)", lambda g: 1 - g.p_small),
        "multiple": Given(2, "Multiple of the mean", 1, 5, 0.5, draw=(1.5, 2)),
    },
    requires=[probabilities("none", "one", "two", "p_small")],
    solve=at_most_two_claims,
    answers={"probability": Answer("Probability", within=PROBABILITY)},
    steps=[
        r"The threshold is built on the mean of the total. The number of claims $\nu$ has mean "
        r"$\mathrm E\nu = 1 \cdot P(\nu = 1) + 2 \cdot P(\nu = 2) = [[?mean_count = one + 2*two]]$.",
        r"One claim $Y$ has mean $\mathrm EY = \sum_y y\,P(Y = y) = [[?mean_claim = small*p_small + large*p_large]]$.",
        r"The total $S$ has mean $\mathrm E\nu \cdot \mathrm EY$, so the threshold is "
        r"$x = [[multiple]] \cdot \mathrm E\nu \cdot \mathrm EY = [[?threshold = multiple*mean_count*mean_claim]]$.",
        "List the kinds of year that have a claim. For each, multiply the probability of that number of claims by the "
        "probability of their sizes.\n\n"
        + markdown_table(
            [
                ["Claims", "Total", "Probability"],
                *([text, f"[[{total}]]", f"[[?{name} = {chance}]]"] for name, (text, total, chance) in _YEARS.items()),
            ]
        ),
        _add_the_years_beyond,
    ],
    mistakes=[
        Mistake(
            "That is the chance of exceeding the mean itself. The threshold is [[multiple]] times as high.",
            probability=unless_right(
                "probability", lambda g: g.chances @ _beyond(g.totals, g.mean_count * g.mean_claim)
            ),
        ),
        Mistake(
            "A small and a large claim can come in either order, so that case counts twice.",
            probability=unless_right(
                "probability", lambda g: (g.chances * [1, 1, 1, 1, 0.5, 1]) @ _beyond(g.totals, g.threshold)
            ),
        ),
        Mistake(
            "The threshold is built on the mean of the year's total, not on the mean of one claim.",
            probability=unless_right("probability", lambda g: g.chances @ _beyond(g.totals, g.multiple * g.mean_claim)),
        ),
    ],
    picture=totals_by_count,
    printed={"probability": "0.132"},
    misprints=[
        Misprint("Generating function and table", "$P(S = 8) = 0.08$", "$0.008$"),
        Misprint("Last step", r"$P(S > \mathrm ES)$", r"$P(S > 2\,\mathrm ES)$"),
    ],
)

ex6_8 = repeated(
    mp6_1,
    "ex6.8",
    title="At most two claims",
    hints=[
        "The mean of the total is the mean number of claims times the mean claim. Where does that put the threshold?",
        "Take the years with one claim and with two claims separately. Which combinations pass the threshold?",
    ],
)

_COSTS = range(1, 7)


def health_plan(g: Values) -> Results:
    costs, chances = (np.array([getattr(g, f"{name}{k}") for k in _COSTS], float) for name in ("cost", "p"))
    inflated = costs * (1 + g.inflation)
    paid = _beyond(inflated, g.deductible)
    cases, per_case = g.cases * (1 - g.fall), chances @ (paid * (inflated - g.deductible))
    reaching, dearer = cases * (chances @ paid), 1 + g.expense_inflation
    payments, expenses = cases * per_case, dearer * (g.overhead + g.handling * reaching)
    return dict(
        costs=costs,
        chances=chances,
        inflated=inflated,
        next_cases=cases,
        reaching=reaching,
        dearer=dearer,
        payments=payments,
        expenses=expenses,
        total=payments + expenses,
    )


def bills_and_budget(g: Values) -> Picture:
    middles, own = np.cumsum(g.chances) - g.chances / 2, np.minimum(g.inflated, g.deductible)
    bills = Picture("Share of next year's cases", "Cost of a case, UAH", percent="x", xlim=(0, 1))
    bills.bars(middles, own, "Employee", "grey", width=g.chances, faint=True)
    bills.bars(middles, g.inflated - own, "Insurer", "blue", width=g.chances, base=own)
    payments = np.array([g.cases * g.chances @ g.costs, g.payments]) / 1000
    handling = g.handling * np.array([g.cases, g.dearer * g.reaching]) / 1000
    overhead = g.overhead * np.array([1, g.dearer]) / 1000
    budget = Picture("Year", "Thousand UAH", xticks={1: "Last", 2: "Next"}).bars([1, 2], payments, "Claims", "blue")
    budget.bars([1, 2], handling, "Handling", "orange", base=payments)
    budget.bars([1, 2], overhead, "Fixed", "purple", base=payments + handling)
    return bills.report("Last year", 1000 * (payments + handling + overhead)[0], "UAH").beside(budget)


def _cost_of_a_case(k: int, cost: int, low: int, high: int, chance: float | None) -> dict[str, Given | Derived]:
    return {
        f"cost{k}": Given(cost, f"Cost {k}", low, high, 10, "UAH", draw=False),
        f"p{k}": Given(chance, f"Probability of cost {k}", 0, 0.4, 0.05, draw=(chance - 0.06, chance + 0.06))
        if chance
        else Derived(f"Probability of cost {k}", lambda g: 1 - sum(getattr(g, f"p{other}") for other in range(1, k))),
    }


def _cases_handled(g: Values) -> str:
    paid = [f"p{k}" for k, beyond in zip(_COSTS, _beyond(g.inflated, g.deductible), strict=True) if beyond]
    return (
        "Only a case with a payment needs handling. Multiply $n$ by the probability of such a case: "
        f"$n_+ = [[?reaching = next_cases*({' + '.join(paid) or '0'})]]$."
    )


mp6_3 = Problem(
    id="mp6.3",
    title="Next year's cost of a health plan",
    statement="""
        Last year a firm's health plan had [[cases]] cases, and the insurer paid each in full.

        | Cost of a case, UAH | [[cost1]] | [[cost2]] | [[cost3]] | [[cost4]] | [[cost5]] | [[cost6]] |
        |:--|--:|--:|--:|--:|--:|--:|
        | Probability | [[p1]] | [[p2]] | [[p3]] | [[p4]] | [[p5]] | [[p6]] |

        Handling costs the insurer [[handling]] UAH for each case on which it pays something, and its fixed expenses are
        [[overhead]] UAH. Next year medical costs will rise by [[inflation]] and both kinds of expense by
        [[expense_inflation]], while the number of cases is expected to fall by [[fall]]. A deductible of [[deductible]]
        UAH per case will come in. Find the insurer's expected outlay next year, expenses included.""",
    note="The book does not say what its $d$ is. Its solution treats it as a deductible, and counts the expenses in.",
    givens={
        "deductible": Given(60, "Deductible", 0, 300, 5, "UAH", draw=(60, 150)),
        "inflation": Given(0.2, "Medical inflation", 0, 0.5, 0.05, "%", draw=(0.05, 0.3)),
        "fall": Given(0.05, "Fall in cases", 0, 0.3, 0.01, "%", draw=(0.02, 0.1)),
        "expense_inflation": Given(0.15, "Inflation of expenses", 0, 0.3, 0.05, "%", draw=(0.05, 0.3)),
        "cases": count(800, "Cases last year", 200, 2000, 100),
        "handling": Given(50, "Handling per case", 10, 100, 10, "UAH"),
        "overhead": Given(50_000, "Fixed expenses", 10_000, 100_000, 10_000, "UAH"),
        **_cost_of_a_case(1, 50, 10, 90, 0.3),
        **_cost_of_a_case(2, 100, 60, 190, 0.2),
        **_cost_of_a_case(3, 200, 110, 290, 0.2),
        **_cost_of_a_case(4, 300, 210, 390, 0.1),
        **_cost_of_a_case(5, 400, 310, 490, 0.1),
        **_cost_of_a_case(6, 500, 410, 1000, None),
    },
    requires=[probabilities(*(f"p{k}" for k in _COSTS))],
    solve=health_plan,
    answers={"total": Answer("Expected outlay next year", "UAH")},
    steps=[
        "The number of cases falls, so next year we expect $n = [[?next_cases = cases*(1 - fall)]]$ of them.",
        "Each cost first grows with inflation, and then the deductible comes off. A payment cannot be negative.\n\n"
        + markdown_table(
            [
                ["Last year's cost", "Probability", "Next year's payment, UAH"],
                *(
                    [f"[[cost{k}]]", f"[[p{k}]]", f"[[?paid{k} = max(cost{k}*(1 + inflation) - deductible, 0)]]"]
                    for k in _COSTS
                ),
            ]
        ),
        "Weight the payments by their probabilities. The mean payment per case, zeros included, is "
        f"$m = [[?per_case = {' + '.join(f'p{k}*paid{k}' for k in _COSTS)}]]$ UAH.",
        "All the payments together are expected to be $nm = [[?payments = next_cases*per_case]]$ UAH.",
        _cases_handled,
        "The expenses are the fixed ones and the handling of these $n_+$ cases. Both grow by [[expense_inflation]], "
        "to [[?expenses = (1 + expense_inflation)*(overhead + handling*reaching)]] UAH in all.",
        "The outlay is the payments and the expenses together: [[?total = payments + expenses]] UAH.",
    ],
    mistakes=[
        Mistake("That is the claims alone. Add the expenses.", total=lambda g: g.payments),
        Mistake(
            "You charged handling on every case. One that costs no more than the deductible never reaches the insurer.",
            total=lambda g: (
                g.total + g.dearer * g.handling * (g.next_cases - g.reaching)
                if g.inflated.min() <= g.deductible
                else None
            ),
        ),
        Mistake(
            "You inflated the payment after the deductible. The bill grows first, and the deductible stays as it is.",
            total=lambda g: (
                g.next_cases * (1 + g.inflation) * g.chances @ np.maximum(g.costs - g.deductible, 0) + g.expenses
            ),
        ),
        Mistake(
            "The fixed expenses rise with inflation too.",
            total=lambda g: g.total - g.expense_inflation * g.overhead,
        ),
    ],
    picture=bills_and_budget,
    printed={"total": "220330"},
    misprints=[
        Misprint("Table of inflated costs", "3690", "360"),
        Misprint("Probability of the payment 180", "1/7", "2/7"),
    ],
)

ex6_10 = repeated(
    mp6_3,
    "ex6.10",
    title="A health plan brings in a deductible",
    note="The book does not say what its $d$ is. As in model problem 6.3, it is a deductible, and expenses count.",
    hints=[
        "Inflate each cost first, and take the deductible off afterwards.",
        "The outlay has three parts: payments, handling and fixed expenses. How many cases still need handling?",
    ],
)


def _excess(top: float, deductible: float) -> float:
    """The mean excess of a uniform cost over the deductible, counting zeros."""
    return max(top - deductible, 0) ** 2 / (2 * top)


def merged_streams(g: Values) -> Results:
    rates, tops = np.array([g.general_rate, g.dental_rate]), np.array([g.general_top, g.dental_top])
    weights, means = rates / rates.sum(), np.array([_excess(top, g.deductible) for top in tops])
    paid = weights @ np.maximum(1 - g.deductible / tops, 0)
    return dict(tops=tops, weights=weights, means=means, paid=paid, payment=weights @ means)


def mixed_density(g: Values) -> Picture:
    x = np.sort(np.r_[0, g.tops, g.tops * (1 + 1e-9), min(g.deductible, g.tops.max())])
    general, dental = (weight / top * (x <= top) for weight, top in zip(g.weights, g.tops, strict=True))
    law = Picture("Cost of a case", "Density", ylim=(0, None)).area(x, general, "General", "blue")
    law.area(x, general + dental, "Dental", "orange", base=general).vline(g.deductible, colour="black")
    beyond = g.weights @ np.maximum(1 - x / g.tops[:, None], 0)
    paid, tail = x >= g.deductible, Picture("Cost of a case", "Chance of a greater cost", ylim=(0, 1))
    tail.line(x, beyond, colour="blue").area(x[paid], beyond[paid], "Area = mean payment", "green")
    return law.report("Cases that are paid", g.paid, "%").beside(tail.vline(g.deductible, colour="black"))


def _mean_payment_step(kind: str, index: int) -> Callable[[Values], str]:
    def step(g: Values) -> str:
        start = f"A {kind} case costs up to $b = [[{kind}_top]]$"
        if getattr(g, f"{kind}_top") <= g.deductible:
            return f"{start}, which the deductible covers. So its mean payment is $m_{index} = [[?{kind} = 0]]$."
        return (
            rf"{start}. It exceeds the deductible $d = [[deductible]]$ with probability $\dfrac{{b - d}}b = "
            f"[[?{kind}_paid = ({kind}_top - deductible)/{kind}_top]]$. The excess is then uniform, with mean "
            "$(b - d)/2$. Multiply the two for the mean payment, zeros included: "
            f"$m_{index} = [[?{kind} = {kind}_paid*({kind}_top - deductible)/2]]$."
        )

    return step


mp6_4 = Problem(
    id="mp6.4",
    title="Two kinds of medical claim",
    statement="""
        Under a medical policy, general and dental cases arise independently, in Poisson numbers with the means
        [[general_rate]] and [[dental_rate]] a year. The cost of a general case is uniform on $(0, [[general_top]])$,
        and that of a dental case on $(0, [[dental_top]])$. The insured pays the first [[deductible]] of every case, and
        the insurer the rest. What does the insurer pay per case on average, counting the cases where it pays
        nothing?""",
    note="The book's table has general costs up to 100, but its solution takes 1000. We follow it, and accept both.",
    givens={
        "general_rate": Given(2, "General cases a year", 0.5, 8, 0.5),
        "general_top": Given(1000, "Greatest general cost", 100, 2000, 50, draw=(500, 950)),
        "dental_rate": Given(3, "Dental cases a year", 0.5, 8, 0.5),
        "dental_top": Given(200, "Greatest dental cost", 100, 600, 50, draw=(200, 400)),
        "deductible": Given(100, "Deductible", 0, 400, 10, draw=(50, 150)),
    },
    requires=[
        (lambda g: g.general_rate + g.dental_rate > 0, "Some cases must be expected."),
        (lambda g: min(g.general_top, g.dental_top) > 0, "The greatest costs must be positive."),
    ],
    solve=merged_streams,
    answers={"payment": Answer("Mean payment per case")},
    steps=[
        r"On average a year has $\lambda_1$ general cases and $\lambda_2$ dental ones. So a case picked at random is "
        r"general with probability $w = \dfrac{\lambda_1}{\lambda_1 + \lambda_2} = "
        "[[?weight = general_rate/(general_rate + dental_rate)]]$.",
        _mean_payment_step("general", 1),
        _mean_payment_step("dental", 2),
        "Average the two kinds by how often they occur: "
        r"$w\,m_1 + (1 - w)\,m_2 = [[?payment = weight*general + (1 - weight)*dental]]$.",
    ],
    mistakes=[
        Mistake(
            "You weighted the two kinds equally. Weight them by how often they occur.",
            payment=lambda g: g.means.mean(),
        ),
        Mistake(
            "That is the mean over the cases that are paid. Count the others too, as payments of zero.",
            payment=lambda g: g.payment / g.paid,
        ),
        Mistake(
            "You took the deductible off the mean cost. On a cheap case the insurer saves less than the deductible.",
            payment=lambda g: g.weights @ g.tops / 2 - g.deductible,
        ),
        Mistake(
            "That is the expected total for a year. Divide by the expected number of cases.",
            payment=lambda g: g.payment * (g.general_rate + g.dental_rate),
        ),
    ],
    readings=[
        BookReading(
            "general costs go up to 100, as the book's table has it.",
            payment=lambda g: g.weights @ [_excess(100, g.deductible), g.means[1]],
        )
    ],
    picture=mixed_density,
    printed={"payment": "177"},
    misprints=[Misprint("Table, general costs", "(0, 100)", "(0, 1000)")],
)

ex6_11 = repeated(
    mp6_4,
    "ex6.11",
    title="The mean payment on a medical policy",
    note="The book's table has general costs up to 100. We take the 1000 of model problem 6.4, and accept both.",
    hints=[
        "Pick a case at random from the two streams together. How likely is it to be dental?",
        "Find the mean payment for each kind of case, zeros included. Then average with the right weights.",
    ],
)


def rates_from_moments(g: Values) -> Results:
    sizes = np.array(g.sizes, float)
    rates = np.linalg.solve(np.vander(sizes, increasing=True).T, [g.mean_count, g.mean, g.variance]).round(12)
    if rates.min() < 0:
        raise NoSolution("No claims of these sizes give this mean and variance: a probability would be negative.")
    chances = rates / rates.sum()
    law = Compound(stats.poisson(g.mean_count), Discrete(sizes, chances))
    single = chances @ (sizes == g.total)
    return dict(rates=rates, law=law, single=single, probability=law.pmf(g.total))


def streams_and_total(g: Values) -> Picture:
    streams = Picture("Size of a claim", "Expected claims a year", xticks={size: f"{size:g}" for size in g.sizes})
    totals, chances = g.law.atoms(up_to=max(g.mean + 3.5 * g.variance**0.5, g.total))
    law = Picture("Total claims", "Probability").bars(totals, chances, colour="blue")
    law.bars(g.total, g.probability, "The total asked for", "red")
    return streams.bars(g.sizes, g.rates, colour="green").beside(law)


_MOST_WAYS = 15


def _two_equations(g: Values) -> str:
    y1 = g.sizes[0]
    return (
        r"To remove $\lambda_1$, subtract $y_1$ times each equation from the next, and keep all the digits. The first "
        r"two give $(y_2 - y_1)\lambda_2 + (y_3 - y_1)\lambda_3 = A$, where $A = \mathrm ES - y_1\lambda = "
        rf"[[?first = mean - {y1}*mean_count]]$. The last two give $y_2(y_2 - y_1)\lambda_2 + y_3(y_3 - y_1)\lambda_3 "
        rf"= B$, where $B = \mathrm{{Var}}\,S - y_1\mathrm ES = [[?second = variance - {y1}*mean]]$."
    )


def _largest_stream(g: Values) -> str:
    y1, y2, y3 = g.sizes
    return (
        r"Subtract $y_2A$ from $B$ to remove $\lambda_2$: $\lambda_3 = \dfrac{B - y_2A}{(y_3 - y_1)(y_3 - y_2)} = "
        f"[[?rate3 = (second - {y2}*first)/(({y3} - {y1})*({y3} - {y2}))]]$."
    )


def _other_streams(g: Values) -> str:
    y1, y2, y3 = g.sizes
    return (
        r"Put this back in: $\lambda_2 = \dfrac{A - (y_3 - y_1)\lambda_3}{y_2 - y_1} = "
        f"[[?rate2 = (first - ({y3} - {y1})*rate3)/({y2} - {y1})]]$, and "
        r"$\lambda_1 = \lambda - \lambda_2 - \lambda_3 = [[?rate1 = mean_count - rate2 - rate3]]$."
    )


def _ways(g: Values) -> list[tuple[int, int, int]]:
    """The numbers of claims of each size that make up the total. The search stops once they are too many to list."""
    y1, y2, y3 = g.sizes
    ways = (
        (int(n1), n2, n3)
        for n3 in range(int(round(g.total / y3, 9)) + 1)
        for n2 in range(int(round((g.total - n3 * y3) / y2, 9)) + 1)
        if (n1 := round((g.total - n3 * y3 - n2 * y2) / y1, 9)) == int(n1)
    )
    return list(islice(ways, _MOST_WAYS + 1))


def _list_the_ways(g: Values) -> str:
    if not 0 < len(ways := _ways(g)) <= _MOST_WAYS:
        return ""
    rows = [["$n_1$", "$n_2$", "$n_3$", "Product"]]
    for place, counts in enumerate(ways):
        factors = [f"rate{k}" if n == 1 else f"(rate{k}^{n}/{n}!)" for k, n in enumerate(counts, 1) if n]
        rows.append([*map(str, counts), f"[[?way{place} = {'*'.join(factors) or '1'}]]"])
    return (
        "List the numbers $n_k$ of claims of each size that make the total [[total]]. The probability of a row is "
        r"$e^{-\lambda}$ times the product $\dfrac{\lambda_1^{n_1}}{n_1!} \cdot \dfrac{\lambda_2^{n_2}}{n_2!} \cdot "
        r"\dfrac{\lambda_3^{n_3}}{n_3!}$."
        f"\n\n{markdown_table(rows)}"
    )


def _add_the_ways(g: Values) -> str:
    if not (ways := _ways(g)):
        return "No claims of these sizes add up to [[total]], so $P(S = [[total]]) = [[?probability = 0]]$."
    if len(ways) > _MOST_WAYS:
        return (
            "Too many sets of claims add up to [[total]] to list. A computer gives [[?probability]], by `al.Compound`."
        )
    products = " + ".join(f"way{place}" for place in range(len(ways)))
    return (
        r"The rows exclude each other, so add their products, and multiply by $e^{-\lambda}$: "
        f"$P(S = [[total]]) = [[?probability = exp(-mean_count)*({products})]]$."
    )


ex6_15 = Problem(
    id="ex6.15",
    title="From two moments back to the claims",
    statement="""
        An insurer's total claims $S$ are compound Poisson with $\\lambda = [[mean_count]]$. The only possible sizes of
        a claim are [[sizes]]. It is known that $\\mathrm ES = [[mean]]$ and $\\mathrm{Var}\\,S = [[variance]]$. Find
        $P(S = [[total]])$.""",
    givens={
        "mean_count": Given(2, "Mean number of claims λ", 1.8, 2.3, 0.02),
        "sizes": Given((1, 2, 3), "Sizes of a claim"),
        "mean": Given(4.6, "Mean of the total", 4.3, 4.9, 0.05),
        "variance": Given(11.8, "Variance of the total", 10.8, 12.6, 0.1),
        "total": Given(3, "Total asked for", 0, 10, 1, draw=(3, 4)),
    },
    requires=[
        SOME_CLAIMS,
        (lambda g: len(set(g.sizes)) == 3 and min(g.sizes) > 0, "The three sizes must be positive and different."),
    ],
    solve=rates_from_moments,
    answers={"probability": Answer("Probability of that total", within=PROBABILITY)},
    steps=[
        r"Split the claims by their sizes $y_1, y_2, y_3$, which are [[sizes]]. Their numbers are independent and "
        r"Poisson, with unknown means $\lambda_1, \lambda_2, \lambda_3$. The claims of size $y_k$ add "
        r"$y_k\lambda_k$ to the mean of $S$, and $y_k^2\lambda_k$ to its variance. So we have three equations: "
        r"$\sum \lambda_k = \lambda$, $\sum y_k\lambda_k = \mathrm ES$ and $\sum y_k^2\lambda_k = \mathrm{Var}\,S$.",
        _two_equations,
        _largest_stream,
        _other_streams,
        _list_the_ways,
        _add_the_ways,
    ],
    hints=[
        r"For a compound Poisson total, $\mathrm{Var}\,S = \lambda\,\mathrm EY^2$. You have three equations for the "
        "three probabilities of $Y$.",
        "List every way in which claims can add up to [[total]]. Claims of each size come in independent Poisson "
        "numbers.",
    ],
    mistakes=[
        Mistake(
            "That is the chance that a claim has this size. The question is about the year's total.",
            probability=lambda g: g.single or None,
        ),
        Mistake(
            "That is a year with a single claim. Several smaller ones can add up to [[total]] too.",
            probability=lambda g: g.single * g.mean_count * math.exp(-g.mean_count) or None,
        ),
        Mistake(
            r"The factor $e^{-\lambda}$ of the Poisson probabilities is missing.",
            probability=lambda g: g.probability * math.exp(g.mean_count),
        ),
        Mistake(
            "That is the chance of [[total]] claims, not of claims that add up to [[total]].",
            probability=lambda g: math.exp(-g.mean_count) * g.mean_count**g.total / math.gamma(g.total + 1),
        ),
    ],
    picture=streams_and_total,
)

PROBLEMS = [mp6_1, mp6_3, mp6_4, ex6_8, ex6_10, ex6_11, ex6_15]
