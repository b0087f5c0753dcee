"""Worked steps for a stop-loss premium, from the probabilities of the totals below the retention.

A few totals are listed by the claims that make them up. More are found by Panjer's recursion.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

from ..kit import ByHand, Values, markdown_table

_MOST_CLAIMS_LISTED, _TERMS_IN_A_LINE, _MOST_TOTALS = 3, 6, 60
_MEANS_IN_THE_TABLE = {*(tenths / 10 for tenths in range(1, 10)), *range(1, 10)}
# Far above the mean, the subtraction leaves nothing of the table's four decimals.
_WORST_USABLE_ERROR = 0.05


@dataclass(frozen=True)
class Count:
    """How the steps write a distribution of the number of claims. The calculations are filled in by `format`."""

    no_claim: str
    no_claim_formula: str
    ratio: str
    ratio_formula: str
    recursion: str
    recursion_term: str
    recursion_formula: str


POISSON = Count(
    no_claim="exp(-mean_count)",
    no_claim_formula=r"e^{-\lambda}",
    ratio="mean_count/{n}",
    ratio_formula=r"\lambda/n",
    recursion="mean_count/{total}*({terms})",
    recursion_term="{size}",
    recursion_formula=r"\dfrac\lambda s \sum_y y",
)
NEGATIVE_BINOMIAL = Count(
    no_claim="p^alpha",
    no_claim_formula=r"p^\alpha",
    ratio="(1 - p)*(alpha + {n} - 1)/{n}",
    ratio_formula=r"(1 - p)(\alpha + n - 1)/n",
    recursion="(1 - p)/{total}*({terms})",
    recursion_term="({total} + (alpha - 1)*{size})",
    recursion_formula=r"\dfrac{1 - p}s \sum_y \big(s + (\alpha - 1)\,y\big)",
)


def _sizes(g: Values) -> dict[int, float]:
    """Each size of a claim, by the number in the names of its givens."""
    return dict(enumerate(g.sizes, 1))


def _totals(g: Values) -> list[float] | None:
    """The possible totals below the retention. None if they are too many for a calculator, or a claim may be zero."""
    totals: list[float] = []
    waiting = {0.0}
    while (total := min(waiting)) < g.retention:
        if len(totals) == _MOST_TOTALS or min(g.sizes) <= 0:
            return None
        totals.append(total)
        waiting = waiting - {total} | {round(total + size, 9) for size in g.sizes}
    return totals


def _most_claims(g: Values) -> int:
    """How many claims can add up to less than the retention."""
    return math.ceil(round(g.retention / min(g.sizes), 9)) - 1


def _counts(g: Values, count: Count) -> str:
    if not _totals(g):
        return ""
    text = (
        "Infinitely many totals lie above the retention, so we work with those below it. The least is 0, in a year "
        rf"with no claim. Its probability is $\pi_0 = {count.no_claim_formula} = [[?count0 = {count.no_claim}]]$."
    )
    if not 0 < _most_claims(g) <= _MOST_CLAIMS_LISTED:
        return text
    marks = (
        rf"$\pi_{n} = [[?count{n} = count{n - 1}*{count.ratio.format(n=n)}]]$" for n in range(1, _most_claims(g) + 1)
    )
    return rf"{text} The probability of $n$ claims is $\pi_n = \pi_{{n-1}} \cdot {count.ratio_formula}$, so " + (
        f"{'; '.join(marks)}."
    )


def _chance(place: int) -> str:
    return f"chance{place}" if place else "count0"


def _listed(g: Values, total: float, place: int) -> list[str]:
    sizes, sums, terms = _sizes(g), [], []
    for n in range(1, _most_claims(g) + 1):
        for kinds in combinations_with_replacement(sizes, n):
            if math.isclose(sum(sizes[kind] for kind in kinds), total):
                times = Counter(kinds)
                orders = math.factorial(n) // math.prod(map(math.factorial, times.values()))
                powers = [f"p{kind}^{k}" if k > 1 else f"p{kind}" for kind, k in times.items()]
                terms.append("*".join([f"count{n}", *powers, *([str(orders)] if orders > 1 else [])]))
                claims = " + ".join(f"[[size{kind}]]" for kind in kinds)
                sums.append(f"{claims} in {orders} orders" if orders > 1 else claims)
    return [f"{total:.10g}", ", or ".join(sums), f"[[?{_chance(place)} = {' + '.join(terms)}]]"]


def _by_recursion(g: Values, count: Count, totals: Sequence[float], place: int) -> list[str]:
    total = f"{totals[place]:.10g}"
    terms = [
        f"{count.recursion_term.format(total=total, size=f'size{kind}')}*p{kind}*{_chance(totals.index(rest))}"
        for kind, size in _sizes(g).items()
        if (rest := round(totals[place] - size, 9)) in totals
    ]
    return [total, f"[[?{_chance(place)} = {count.recursion.format(total=total, terms=' + '.join(terms))}]]"]


def _chances(g: Values, count: Count) -> str:
    totals = _totals(g) or []
    places = range(1, len(totals))
    if not places:
        return ""
    if _most_claims(g) <= _MOST_CLAIMS_LISTED:
        return (
            r"List how each further total below $d$ can be made up. For a way with $n$ claims, multiply $\pi_n$ by the "
            "probability of each claim's size, and by the number of orders in which they can come.\n\n"
        ) + markdown_table([["Total $s$", "Claims", "$P(S = s)$"], *(_listed(g, totals[k], k) for k in places)])
    return (
        "The further totals below $d$ can be made up in many ways. Panjer's recursion gives each probability from the "
        rf"earlier ones: $P(S = s) = {count.recursion_formula}\,P(Y = y)\,P(S = s - y)$, where $y$ runs over the sizes "
        "of a claim.\n\n"
    ) + markdown_table([["Total $s$", "$P(S = s)$"], *(_by_recursion(g, count, totals, k) for k in places)])


def _shortfall(g: Values) -> str:
    totals = _totals(g)
    if totals is None:
        return (
            r"We need the expected shortfall below the retention, "
            r"$\mathrm E(d - S)_+ = \sum_{s < d} (d - s)\,P(S = s)$. "
            "At these numbers that sum takes a computer, with `al.Compound`: [[?shortfall]]."
        )
    if not totals:
        return r"No total is below a retention of zero, so the expected shortfall below it is [[?shortfall = 0]]."
    terms = [f"(retention - {total:.10g})*{_chance(place)}" for place, total in enumerate(totals)]
    lines = [terms[start : start + _TERMS_IN_A_LINE] for start in range(0, len(terms), _TERMS_IN_A_LINE)]
    text = (
        r"A total $s$ falls short of the retention by $d - s$. So the expected shortfall is "
        r"$\mathrm E(d - S)_+ = \sum_{s < d} (d - s)\,P(S = s)"
    )
    if len(lines) == 1:
        return f"{text} = [[?shortfall = {' + '.join(terms)}]]$."
    names = [*(f"so_far{k}" for k in range(1, len(lines))), "shortfall"]
    items = [
        f"- up to the total {totals[k * _TERMS_IN_A_LINE + len(line) - 1]:.10g}: "
        f"[[?{names[k]} = {' + '.join([*names[:k][-1:], *line])}]]"
        for k, line in enumerate(lines)
    ]
    return f"{text}$. Keep a running sum:\n\n" + "\n".join(items)


def _mean_claim(g: Values) -> str:
    terms = " + ".join(f"size{kind}*p{kind}" for kind in _sizes(g))
    return rf"One claim $Y$ has mean $\mathrm EY = \sum_y y\,P(Y = y) = [[?claim = {terms}]]$."


def stop_loss_steps(count: Count, mean_count: str) -> list[str | Callable[[Values], str]]:
    """`mean_count` is its symbol. The solver returns `sizes`, which are the givens size1, size2 and so on."""
    return [
        _mean_claim,
        rf"The mean number of claims is ${mean_count} = [[mean_count]]$, so the year's total $S$ has mean "
        rf"$\mathrm ES = {mean_count} \cdot \mathrm EY = [[?mean = mean_count*claim]]$. The cover starts at the "
        r"retention $d = [[retention]]$. It pays $(S - d)_+$, which means $S - d$ or 0, whichever is greater.",
        lambda g: _counts(g, count),
        lambda g: _chances(g, count),
        _shortfall,
        r"In a year with $S < d$, the difference $S - d$ is negative but the payment is zero. So add the shortfall "
        r"back, and keep all your digits for the subtraction: $\mathrm E(S - d)_+ = \mathrm ES - d + "
        r"\mathrm E(d - S)_+ = [[?payment = mean - retention + shortfall]]$.",
    ]


def _payment_by_table(g: Values, entries_read: float) -> float | None:
    """The first probabilities of the count are read from the table, and any others are worked out from them."""
    if round(g.mean_count, 9) not in _MEANS_IN_THE_TABLE or not _totals(g):
        return None
    shortfall, count = 0.0, 0.0
    given_n = {0.0: 1.0}
    for n in range(_most_claims(g) + 1):
        exact = math.exp(-g.mean_count) * g.mean_count**n / math.factorial(n)
        count = round(exact, 4) if n < entries_read else count * g.mean_count / n
        shortfall += count * sum((g.retention - total) * chance for total, chance in given_n.items())
        with_one_more: dict[float, float] = defaultdict(float)
        for (total, chance), (size, p) in product(given_n.items(), zip(g.sizes, g.chances, strict=True)):
            if total + size < g.retention:
                with_one_more[round(total + size, 9)] += chance * p
        given_n = with_one_more
    payment = g.mean - g.retention + shortfall
    return payment if math.isclose(payment, g.payment, rel_tol=_WORST_USABLE_ERROR) else None


WITH_THE_POISSON_TABLE = [
    ByHand("as the Poisson table gives it.", payment=lambda g: _payment_by_table(g, entries_read=1)),
    ByHand("as the Poisson table gives it.", payment=lambda g: _payment_by_table(g, entries_read=math.inf)),
]
