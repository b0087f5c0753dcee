"""The worked steps for yearly books, whose length depends on the numbers: a Markov chain, and a tree.

They name the givens and earlier marks, so each amount and probability here is the text of a calculation.
"""

from collections.abc import Callable, Sequence
from functools import partial
from operator import eq
from typing import NamedTuple

from ..kit import Values, markdown_table

Step = str | Callable[[Values], str]

# The ends of the sliders. Beyond them there is too much to list.
_CHAIN_YEARS, _CHAIN_CAPITALS, _TREE_YEARS = 6, 8, 5
_TERMS_IN_A_SUM = 9
_ROUND_OFF = 1e-9
_NOT_BY_HAND = (
    "Go on so for [[years|year]], and add up the probabilities that are left. At these numbers that is work for a "
    "computer: [[?survival]]."
)


def _weighted(weight: str, chances: Sequence[str]) -> str:
    """The calculation of a weight times a sum. An empty weight is 1."""
    total = " + ".join(chances)
    if not weight:
        return total
    return f"{weight}*({total})" if len(chances) > 1 else f"{weight}*{total}"


def _moves(g: Values, capital: float) -> dict[str, float]:
    """The capital a year later, by the name of the claims' probability."""
    return {
        f"p{number}": round(min(capital + g.premium - claims, g.barrier), 9)
        for number, (claims, _) in enumerate(g.table)
    }


def _chain(g: Values) -> list[dict[float, str]]:
    """For the start of each year, the possible capitals with the names of their probabilities. Empty if too many."""
    years: list[dict[float, str]] = [{g.capital: ""}]
    for year in range(1, min(g.years, _CHAIN_YEARS)):
        alive = sorted({end for start in years[-1] for end in _moves(g, start).values() if end > 0})
        years.append({capital: f"year{year}_state{place}" for place, capital in enumerate(alive)})
    return years if len(years) == g.years and all(0 < len(year) <= _CHAIN_CAPITALS for year in years) else []


def _reaching(g: Values, starts: dict[float, str], is_wanted: Callable[[float], bool]) -> str:
    """The calculation of the probability that the year ends at a wanted capital."""
    ways = {start: [p for p, end in _moves(g, start).items() if is_wanted(end)] for start in starts}
    return " + ".join(_weighted(starts[start], chances) for start, chances in ways.items() if chances) or "0"


def _moves_step(g: Values) -> str:
    rule = (
        r"A year with claims $S$ takes the capital from $x$ to $\min(x + [[premium]] - S,\ [[barrier]])$. Zero or less "
        "is ruin, and a ruined company does not come back."
    )
    rows = [
        [f"From {start:g}", *(f"{end:g}" if end > 0 else "ruin" for end in _moves(g, start).values())]
        for start in sorted({capital for year in _chain(g) for capital in year})
    ]
    head = [
        ["Claims", "0", "[[claim1]]", "[[claim2]]", "[[claim3]]"],
        ["Probability", "[[p0]]", "[[p1]]", "[[p2]]", "[[p3]]"],
    ]
    return f"{rule} This is where each capital leads:\n\n{markdown_table(head + rows)}" if rows else rule


def _chain_year_step(year: int, g: Values) -> str:
    chain = _chain(g)
    if year >= len(chain):
        return ""
    lead = {
        1: "Write $U_n$ for the capital after year $n$. Year 1 starts from [[capital]]. For each capital at its end, "
        "add the probabilities of the claims that lead there.",
        2: "In year 2 a capital may be reached from several others. For each of those, multiply its probability by "
        "that of the claims that lead here. Then add.",
    }.get(year, f"Do the same for year {year}, from the probabilities after year {year - 1}.")
    lines = [
        f"- $P(U_{year} = {capital:g}) = [[?{name} = {_reaching(g, chain[year - 1], partial(eq, capital))}]]$"
        for capital, name in chain[year].items()
    ]
    return "\n".join([lead, "", *lines])


def _chain_end_step(g: Values) -> str:
    if not (chain := _chain(g)):
        return _NOT_BY_HAND
    how = (
        "Multiply the probability of each capital at its start by that of the claims that do not ruin it, and add."
        if g.years > 1
        else "Add the probabilities of the claims that do not ruin the company."
    )
    return (
        f"In year [[years]], the last, any positive capital will do. {how} The probability of survival is "
        f"[[?survival = {_reaching(g, chain[-1], lambda end: end > 0)}]]."
    )


CHAIN_STEPS: list[Step] = [
    _moves_step,
    *(partial(_chain_year_step, year) for year in range(1, _CHAIN_YEARS)),
    _chain_end_step,
]


class _Branch(NamedTuple):
    """A company that has paid the claims so far. `history` holds their places in the table of claims."""

    history: tuple[int, ...]
    money: float

    def payable(self, g: Values) -> tuple[int, ...]:
        return tuple(number for number, (claims, _) in enumerate(g.table) if claims <= self.money + _ROUND_OFF)


def _name(stem: str, history: Sequence[int]) -> str:
    return stem + "".join(map(str, history))


def _chance(history: Sequence[int]) -> str:
    """One year's probability is a given; a longer history's is a mark."""
    return _name("p" if len(history) == 1 else "chance", history)


def _amounts(numbers: Sequence[int]) -> list[str]:
    return [f"[[claim{number}]]" if number else "0" for number in numbers]


def _branches(g: Values, year: int) -> list[_Branch]:
    """Those that are alive in this year, with the money from which its claims are paid."""
    if year == 1:
        return [_Branch((), (g.capital + g.premium) * (1 + g.i))]
    return [
        _Branch((*branch.history, number), (branch.money - g.table[number][0] + g.premium) * (1 + g.i))
        for branch in _branches(g, year - 1)
        for number in branch.payable(g)
    ]


def _branch_row(history: tuple[int, ...]) -> list[str]:
    *before, last = history
    chance = f"[[?{_chance(history)} = {_chance(before)}*p{last}]]" if before else f"[[p{last}]]"
    left = _name("money", before) + (f" - claim{last}" if last else "")
    return [", ".join(_amounts(history)), chance, f"[[?{_name('money', history)} = ({left} + premium)*(1 + i)]]"]


def _tree_year_step(year: int, g: Values) -> str:
    if not year <= g.years <= _TREE_YEARS:
        return ""
    lead = (
        "Claims $S$ above that money ruin the company. Any other claims start a branch, on which the money for year 2 "
        "is $(M - S + P)(1 + i)$."
        if year == 2
        else f"Split each branch again, by the claims of year {year - 1} that its money can pay. Multiply the "
        "probabilities along the branch, and find its new money in the same way."
    )
    rows = [_branch_row(branch.history) for branch in _branches(g, year)]
    return f"{lead}\n\n{markdown_table([['Claims so far', 'Probability', f'Money in year {year}'], *rows])}"


def _by_payable_claims(g: Values) -> dict[tuple[int, ...], list[str]]:
    """The probabilities of the last year's branches, grouped by the claims that they can pay."""
    groups: dict[tuple[int, ...], list[str]] = {}
    for branch in _branches(g, g.years):
        groups.setdefault(branch.payable(g), []).append(_chance(branch.history))
    return groups


def _sum_marks(name: str, terms: Sequence[str]) -> str:
    """A sum that is too long for a line is done in parts."""
    if len(terms) <= _TERMS_IN_A_SUM:
        return f"[[?{name} = {' + '.join(terms)}]]"
    parts = {
        f"{name}_{start}": terms[start : start + _TERMS_IN_A_SUM] for start in range(0, len(terms), _TERMS_IN_A_SUM)
    }
    subtotals = "; ".join(_sum_marks(part, some) for part, some in parts.items())
    return f"{_TERMS_IN_A_SUM} branches at a time, {subtotals}; in all, {_sum_marks(name, list(parts))}"


def _in_words(g: Values, payable: Sequence[int]) -> str:
    return "any claims" if len(payable) == len(g.table) else f"claims of {' or '.join(_amounts(payable))} only"


def _tree_groups_step(g: Values) -> str:
    if not 2 <= g.years <= _TREE_YEARS:
        return ""
    lines = [
        f"- Enough for {_in_words(g, payable)}: {_sum_marks(_name('group', payable), chances)}"
        for payable, chances in _by_payable_claims(g).items()
    ]
    lead = (
        "In the last year it matters only which claims the money can pay. Sort the branches by that, and add the "
        "probabilities in each group."
    )
    return "\n".join([lead, "", *lines])


def _tree_end_step(g: Values) -> str:
    if not 1 <= g.years <= _TREE_YEARS:
        return _NOT_BY_HAND
    terms = [
        _weighted(_name("group", payable) if g.years > 1 else "", [f"p{number}" for number in payable])
        for payable in _by_payable_claims(g)
    ]
    how = (
        "Multiply each group's probability by that of the claims that it can pay, and add."
        if g.years > 1
        else "Add the probabilities of the claims that this money can pay."
    )
    return f"{how} The probability of survival is [[?survival = {' + '.join(terms)}]]."


TREE_STEPS: list[Step] = [
    "The capital $u$ and the premium $P$ earn interest at the rate $i$ before any claims are paid. So the money that "
    "is there for the claims of year 1 is $M = (u + P)(1 + i) = [[?money = (capital + premium)*(1 + i)]]$.",
    *(partial(_tree_year_step, year) for year in range(2, _TREE_YEARS + 1)),
    _tree_groups_step,
    _tree_end_step,
]
