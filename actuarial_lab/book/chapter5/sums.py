"""Steps for sums whose length depends on the givens, and the appendix's Poisson table."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import stats

from ...arguments import Floats
from ..kit import markdown_table

TERMS_IN_A_LINE = 6
# Past this, powers and factorials overflow, and nobody would add the terms by hand.
MOST_TERMS = 100
BY_POISSON_TABLE = "as the four decimals of the Poisson table give it."


def added_up(name: str, symbol: str, terms: Mapping[int, str], index: str = "n") -> str:
    """The end of a sentence that marks a sum as `name`. A long sum goes by subtotals. A term may start with "-"."""
    places, subtotals, line = list(terms), [], []
    for place in places:
        line.append(terms[place])
        if len(line) == TERMS_IN_A_LINE and place != places[-1]:
            subtotals.append(f"- the sum up to ${index} = {place}$ is $[[?{name}_to{place} = {_sum(line)}]]$;")
            line = [f"{name}_to{place}"]
    whole = f"${symbol} = [[?{name} = {_sum(line)}]]$."
    return "\n".join(["\n", *subtotals, f"- the whole sum is {whole}"]) if subtotals else whole


def _sum(terms: Sequence[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ") or "0"


def poisson_terms(mean: str, below: int) -> str:
    """A table that marks the probability of each count n below `below` as `pn`. `mean` is the name of the mean."""
    calculations = [f"exp(-{mean})", *(f"p{n - 1}*{mean}/{n}" for n in range(1, below))]
    rows = [(str(n), f"$[[?p{n} = {calculation}]]$") for n, calculation in enumerate(calculations)]
    return markdown_table([("$n$", r"$P(\nu = n)$"), *rows])


def exponential_terms(x: str, below: int) -> dict[int, str]:
    """The calculations x^n/n!, for each n below `below`."""
    base = x if x.isidentifier() else f"({x})"
    return {n: ("1", x)[n] if n < 2 else f"{base}^{n}/{n}!" for n in range(below)}


def poisson_column(mean: float) -> Floats | None:
    """The probabilities of 0, 1, 2, … as the appendix prints them, if it has this mean."""
    mean = round(mean, 9)
    if mean in range(1, 10) or mean in [tenths / 10 for tenths in range(1, 10)]:
        return stats.poisson.pmf(np.arange(24), mean).round(4)
    return None
