"""Pieces of worked steps that several of the chapter's problems share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

QUANTILE_STEP = (
    r"The money must cover the claims with the probability $\alpha = [[reliability]]$. Only large claims do harm, so "
    r"use one tail. From the normal table, find the quantile at which $\Phi$ equals $\alpha$: "
    r"$x_\alpha = [[?z = invPhi(reliability)]]$."
)
FORCE_STEP = (
    r"The benefit may be paid at any moment, so use the force of interest: "
    r"$\delta = \ln(1 + i) = [[?delta = ln(1 + i)]]$."
)

_TERMS_IN_A_LINE = 6


def in_a_row(symbol: str, name: str, terms: Sequence[str], sign: str = "+") -> str:
    """The formula "symbol = first term ± the others", marked as `name`. A long one goes by subtotals."""
    first, *others = terms or ["0"]
    ends = [*range(0, len(others) or 1, _TERMS_IN_A_LINE - 1), len(others)]
    lines = []
    for start, end in pairwise(ends):
        calculation = f" {sign} ".join([first, *others[start:end]])
        if end < len(others):
            first = f"{name}_after{end + 1}"
            lines.append(f"the first {end + 1} terms give $[[?{first} = {calculation}]]$")
        else:
            lines.append(f"{'all of them give ' if lines else ''}${symbol} = [[?{name} = {calculation}]]$")
    return "; ".join(lines)


class Outcome(NamedTuple):
    """A year in which `first` of the policies have a claim of one kind, and `second` a claim of the other."""

    first: int
    second: int

    @property
    def name(self) -> str:
        return f"way{self.first}_{self.second}"

    @property
    def symbol(self) -> str:
        return f"w({self.first}, {self.second})"

    def chance(self, number: str, first: str, second: str, neither: str) -> str:
        """The calculation of its probability, from the names of the number of policies and of the probabilities."""
        claims = self.first + self.second
        choices = [f"binom({number}, {self.first})"] if self.first else []
        if self.second:
            choices.append(f"binom({number}{f' - {self.first}' if self.first else ''}, {self.second})")
        kinds = ((first, self.first), (second, self.second))
        powers = [name if times == 1 else f"{name}^{times}" for name, times in kinds if times]
        return "*".join([*choices, *powers, f"{neither}^({number} - {claims})" if claims else f"{neither}^{number}"])


def outcomes(number: int, first: float, second: float, above: float, up_to: float) -> list[Outcome]:
    """Those in which claims of the sizes `first` and `second` come to more than `above`, and at most `up_to`."""
    found = []
    for k in range(number + 1):
        for j in range(number - k + 1):
            total = round(j * first + k * second, 9)
            if total > up_to:
                break
            if total > above:
                found.append(Outcome(j, k))
    return found
