"""Survival curves: probabilities as drops, years lived as areas, and the force of mortality behind them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats
from .picture import Picture

# A function of age or time that takes an array.
Curve = Callable[[Floats], ArrayLike]
Span = tuple[float, float]


def grid(start: float, end: float) -> Floats:
    """Enough points for a curve to look smooth and a jump to look upright."""
    return np.linspace(start, end, 241)


def survival_curve(
    survival: Curve, shown: Span, *, xlabel: str = "Age", ylabel: str = "Share alive", from_zero: bool = True
) -> Picture:
    """The curve over the ages `shown`. Without `from_zero` the axis closes in on it, as a short fall needs."""
    x = grid(*shown)
    return Picture(xlabel, ylabel, ylim=(0 if from_zero else None, None)).line(x, survival(x), colour="blue")


def mark_drop(picture: Picture, survival: Curve, between: Span, label: str, colour: str = "red") -> Picture:
    """Mark the deaths between two ages as the height that the curve loses there."""
    start, end = between
    high, low = np.asarray(survival(np.array(between, float)))
    picture.line([start, end], high, colour="grey", dashed=True).line(end, [high, low], label, colour)
    return picture.points(between, [high, low], colour=colour)


def shade_under(picture: Picture, curve: Curve, between: Span, label: str, colour: str = "blue") -> Picture:
    """Shade an integral: years lived under a survival curve, a probability under a density."""
    x = grid(*between)
    return picture.area(x, curve(x), label, colour)


def force_curve(force: Curve, shown: Span, *, xlabel: str = "Age") -> Picture:
    """The force of mortality over the ages `shown`."""
    x = grid(*shown)
    return Picture(xlabel, "Force of mortality", ylim=(0, None)).line(x, force(x), colour="red")
