"""Conditions, texts and calculations that several of the chapter's problems share."""

from ...risk.laws.discrete import Discrete
from ..kit import Condition

SOME_POLICIES: Condition = (lambda g: g.policies > 0, "There must be at least one policy.")
ONE_DEATH: Condition = (lambda g: g.natural + g.accident <= 1, "The probabilities of death add up to more than 1.")
WHEN_PAID = "The book does not say when the benefit is paid. We take the moment of death, and accept the year's end."
NOT_EXACT = "That comes from the exact distribution, but the statement asks for the normal approximation."
# The farthest that a quantile from the table of Φ lies from the true one.
TABLE_ERROR = 0.009


def two_causes(natural_sum: float, natural: float, accident_sum: float, accident: float) -> Discrete:
    """The claim on a one-year policy whose benefit depends on the cause of death."""
    return Discrete([0, natural_sum, accident_sum], [max(0, 1 - natural - accident), natural, accident])


def if_apart(value: float, *others: float, by: float) -> float | None:
    """Another sound method's result, or None where it comes so near to one of `others` that it proves nothing."""
    return value if all(abs(value - other) > by for other in others) else None
