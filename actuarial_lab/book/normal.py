"""What the problems on the normal approximation share."""

import math

from scipy import special

from .kit import Condition, Given, Values

# A quantile read as 2.33 is 0.16% too large, and so is a loading built on it.
TABLE_QUANTILE = 0.002
RELIABILITY = Given(0.95, "Reliability", unit="%", choices=(0.8, 0.9, 0.95, 0.975, 0.99, 0.999), draw=(0.9, 0.99))
UNCERTAIN: Condition = (lambda g: 0 < g.reliability < 1, "The reliability must lie strictly between 0 and 100%.")
TWO_SIDED = "You took the quantile of a two-sided interval. Only claims that are too *large* do harm, so use one tail."


def quantile(probability: float) -> float:
    return float(special.ndtri(probability))


def two_sided(g: Values) -> float:
    return quantile((1 + g.reliability) / 2)


def normal_ruin(margin: float, variance: float) -> float:
    """The chance that a normal total exceeds its mean by more than `margin`."""
    return float(special.ndtr(-margin / math.sqrt(variance))) if variance > 0 else float(margin < 0)
