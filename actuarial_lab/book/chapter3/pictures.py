"""Pictures that several of the chapter's problems share."""

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats
from ...plots.tails import normal_density
from ..kit import Picture


def kept_and_ceded(counts: Floats, sums: Floats, retention: float, ylabel: str) -> Picture:
    """Policies side by side, each as tall as its sum insured, cut at the retention."""
    middles, kept = np.cumsum(counts) - counts / 2, np.minimum(sums, retention)
    picture = Picture("Policies", ylabel, xlim=(0, counts.sum()))
    picture.bars(middles, kept, "Kept", "blue", width=counts)
    picture.bars(middles, sums - kept, "Ceded", "orange", width=counts, base=kept)
    return picture.hline(retention, "Retention", "black")


def profit_curves(before: tuple[float, float], after: tuple[float, float]) -> Picture:
    """The year's profit without and with reinsurance, each given by its mean and variance in UAH."""
    picture = Picture("Profit, million UAH", "Probability density", ylim=(0, None))
    for (mean, variance), label, colour in ((before, "Alone", "grey"), (after, "Reinsured", "blue")):
        if variance > 0:
            mean, std = mean / 1e6, variance**0.5 / 1e6
            x = mean + std * np.linspace(-4, 4, 161)
            losses = np.linspace(min(x[0], 0), min(x[-1], 0), 60)
            picture.line(x, normal_density(x, mean, std), label, colour)
            picture.area(losses, normal_density(losses, mean, std), "Ruin", "red")
    return picture.vline(0, colour="black")


def expected_payments(years: ArrayLike, expected: Floats, i: float, ylabel: str = "Expected payment") -> Picture:
    """Each year's benefit times its probability, and what discounting from the year's end leaves of it."""
    years = np.asarray(years)
    picture = Picture("Year of the policy", ylabel, xticks={year: str(year) for year in years[:: years.size // 12 + 1]})
    picture.bars(years, expected, "Benefit × probability", "blue", faint=True)
    return picture.bars(years, expected / (1 + i) ** years, "Discounted: these add up to the premium", "blue")
