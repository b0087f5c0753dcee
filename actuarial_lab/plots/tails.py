"""The law of a total, with the tail beyond the capital in red."""

import math
from typing import Any

import numpy as np

from ..arguments import Floats
from .picture import Picture

_MOST_BARS = 70
_LEAST_SHOWN = 1e-4  # the probability that may be left out at each end
_DEVIATIONS_SHOWN = 4


def normal_density(x: Floats, mean: float, std: float) -> Floats:
    return np.exp(-(((x - mean) / std) ** 2) / 2) / (std * math.sqrt(2 * math.pi))


def normal_tail(
    mean: float,
    std: float,
    capital: float,
    *,
    xlabel: str = "Total claims, UAH",
    unit: float = 1,
    capital_label: str = "Capital",
    tail_label: str = "Ruin",
) -> Picture:
    """The normal curve of a total. Amounts are drawn in multiples of `unit`, which `xlabel` should name."""
    mean, std, capital = mean / unit, std / unit, capital / unit
    picture = Picture(xlabel, "Probability density", ylim=(0, None))
    if std > 0:
        x = mean + std * np.linspace(-_DEVIATIONS_SHOWN, _DEVIATIONS_SHOWN, 161)
        tail = np.linspace(max(capital, x[0]), max(capital, x[-1]), 80)
        picture.line(x, normal_density(x, mean, std), "Normal approximation", "blue")
        picture.area(tail, normal_density(tail, mean, std), tail_label, "red")
    return picture.vline(mean, "Mean").vline(capital, capital_label, "black")


def exact_tail(
    total: Any,
    capital: float,
    *,
    step: float = 0,
    normal: bool = False,
    xlabel: str = "Total claims, UAH",
    unit: float = 1,
    capital_label: str = "Capital",
    tail_label: str = "Ruin",
) -> Picture:
    """The exact law of `total` as bars and, if `normal`, the normal curve with the same mean and variance.

    `total` needs `cdf`, `ppf`, `mean` and `std`. If all its values are multiples of `step`, say so: each then gets
    a bar, or each run of equally many. No bar straddles the capital, so the red ones add up to P(total > capital).
    """
    edges = _edges(total, capital, step)
    middles, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    chances, ruined = np.diff(total.cdf(edges)), middles > capital + 1e-9 * width
    picture = Picture(xlabel, "Probability", ylim=(0, None))
    for bars, label, colour in ((~ruined, "Exact law", "blue"), (ruined, tail_label, "red")):
        picture.bars(middles[bars] / unit, chances[bars], label, colour, width=0.85 * width / unit)
    if normal and total.std() > 0:
        x = np.linspace(edges[0], edges[-1], 200)
        picture.line(x / unit, width * normal_density(x, total.mean(), total.std()), "Normal approximation", "orange")
    return picture.vline(capital / unit, capital_label, "black")


def _edges(total: Any, capital: float, step: float) -> Floats:
    """Evenly spaced edges over the likely values, one of which parts the covered totals from the ruinous ones."""
    low, high = (float(total.ppf(probability)) for probability in (_LEAST_SHOWN, 1 - _LEAST_SHOWN))
    width, anchor = (high - low) / _MOST_BARS or 1, capital
    if step:
        width = step * max(1, math.ceil((high - low) / step / _MOST_BARS))
        anchor = step * (math.floor(capital / step + 1e-9) + 0.5)
    first, last = math.ceil((low - anchor) / width) - 1, math.floor((high - anchor) / width) + 1
    return np.asarray(anchor + width * np.arange(first, last + 1), dtype=float)
