"""The names with which the chapters define their problems, and the commonest kinds of given, answer and text."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from ..plots.picture import Picture
from ..problems.answers import ANY_SIGN, PROBABILITY, Answer, BookReading, ByHand, Misprint, Mistake, NearMethod
from ..problems.givens import Derived, Given, NoSolution, Values
from ..problems.problem import Problem, repeated
from ..problems.text import show
from .chapter import Chapter

__all__ = [
    "ANY_SIGN",
    "PROBABILITY",
    "Answer",
    "BookReading",
    "ByHand",
    "Chapter",
    "Condition",
    "Derived",
    "Given",
    "Misprint",
    "Mistake",
    "NearMethod",
    "NoSolution",
    "Picture",
    "Problem",
    "Results",
    "Values",
    "as_fraction",
    "count",
    "markdown_table",
    "money",
    "probability",
    "rate",
    "repeated",
]

# What a solver returns: the answers and the intermediate values, by name.
Results = dict[str, Any]
# What the givens must satisfy, and what to say when they do not.
Condition = tuple[Callable[[Values], bool], str]


def rate(value: float, label: str = "Interest rate i", low: float = 0.01, high: float = 0.2) -> Given:
    """A yearly rate that moves by half a per cent."""
    return Given(value, label, low, high, 0.005, "%")


def count(value: int, label: str, low: int, high: int, step: int = 1, unit: str = "") -> Given:
    """A given that only whole numbers fit."""
    return Given(value, label, low, high, step, unit, whole=True)


def money(value: int, label: str, low: int, high: int, step: int) -> Given:
    return Given(value, label, low, high, step, "UAH")


def probability(label: str, *, tolerance: float | None = None, follows: str | Sequence[str] = "") -> Answer:
    return Answer(label, within=PROBABILITY, tolerance=tolerance, follows=follows)


def as_fraction(value: float) -> str:
    """A third as 1/3; a value that is no simple fraction as a decimal."""
    fraction = Fraction(value).limit_denominator(24)
    return str(fraction) if math.isclose(fraction, value) else show(value, digits=10)


def markdown_table(rows: Sequence[Sequence[str]]) -> str:
    """A table of numbers with a label at the start of each row. The first row is its heading."""
    rule = [":--", *["--:"] * (len(rows[0]) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:]))
