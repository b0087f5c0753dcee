"""Conditions and a law that several of the chapter's problems share."""

from ...risk.laws.discrete import Discrete
from ..kit import Condition

SOME_POLICIES: Condition = (lambda g: g.policies > 0, "There must be at least one policy.")
ONE_DEATH: Condition = (lambda g: g.natural + g.accident <= 1, "The probabilities of death add up to more than 1.")


def two_causes(natural_sum: float, natural: float, accident_sum: float, accident: float) -> Discrete:
    """The claim on a one-year policy whose benefit depends on the cause of death."""
    return Discrete([0, natural_sum, accident_sum], [max(0, 1 - natural - accident), natural, accident])
