"""What a column's numbers say about it, whatever its heading."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arguments import Floats

UNITS = (1, 100, 1000, 10_000, 100_000, 1_000_000)


def known(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def resolution(values: Floats) -> float:
    """The unit of the last decimal place that the column uses."""
    values = known(values)
    for places in range(10):
        scaled = values * 10.0**places
        if np.abs(scaled - scaled.round()).max() < 1e-4:
            return 10.0**-places
    return 1e-10


def falls(values: Floats) -> bool:
    """Whether the numbers fall as survivors do. A long column may have a misprint, to be named later."""
    values = known(values)
    rises = (np.diff(values) > 0).sum()
    return bool(values.min() >= 0 and values[0] > values[-1] and rises <= (len(values) > 30))


def is_radix(value: float) -> bool:
    return bool(value >= 1 and 10.0 ** round(np.log10(value)) == value)


def implied_rates(survivors: Floats) -> Floats:
    """1 - l(next)/l(this), with NaN in the last row and where nobody is left."""
    alive = np.where(survivors > 0, survivors, np.nan)
    return 1 - np.append(survivors[1:], np.nan) / alive


def rises_with_age(ages: Floats, rates: Floats) -> bool:
    """Whether the numbers grow through adult life as mortality does, roughly by a steady factor."""
    usable = np.isfinite(rates) & (rates > 0)
    adult = usable & (ages >= 35) & (ages <= 95)
    usable = adult if adult.sum() > 4 else usable
    if usable.sum() < 2 or np.ptp(rates[usable]) == 0:
        return False
    logs = np.log(rates[usable])
    return bool(np.corrcoef(ages[usable], logs)[0, 1] > 0.85 and np.ptp(logs) > 0.025 * np.ptp(ages[usable]))


def is_human(ages: Floats, yearly: Floats) -> bool:
    """False for rates that are a hundred or a thousand times too large or too small for people."""
    young = known(yearly[(ages >= 10) & (ages <= 45)])
    too_large = len(young) > 4 and np.median(young) > 0.05 and known(yearly)[-1] != 1
    floors = ((70, 0.002), (85, 0.015), (100, 0.05))
    too_small = any(len(old := known(yearly[ages >= age])) and old.max() < floor for age, floor in floors)
    return not too_large and not too_small


@dataclass(frozen=True)
class Agreement:
    """A column of rates that equals d/l for a column of survivors, to within their rounding."""

    unit: int
    error: float
    misfits: NDArray[np.intp]  # the few rows where it does not


def agreement(rates: Floats, survivors: Floats, steps: Floats) -> Agreement | None:
    implied = implied_rates(survivors)
    blur = resolution(survivors) / np.where(survivors > 0, survivors, np.nan) + 2e-6
    telling = np.isfinite(rates) & (implied > 4 * blur) & (implied < 1)
    if telling.sum() < 2 or not (ratio := np.median(rates[telling] / implied[telling])) > 0:
        return None
    unit = min(UNITS, key=lambda unit: abs(np.log(ratio / unit)))
    gaps = np.abs(rates / unit - implied)
    misfit = telling & (gaps > blur + resolution(rates) / unit + 0.002 * implied)
    error = np.mean(np.minimum(gaps / np.where(telling, implied, 1), 0.2)[telling])
    # At low mortality a central rate agrees too, but it lies closer still to d/L.
    central = (implied / (1 - implied / 2) / steps)[telling]
    central_error = np.mean(np.minimum(np.abs(rates[telling] / unit / central - 1), 0.2))
    if misfit.sum() > 0.08 * telling.sum() or error > 0.1 or central_error < 0.7 * error:
        return None
    return Agreement(unit, float(error), np.flatnonzero(misfit))


def mostly_equal(left: Floats, right: Floats, slack: float, share: float = 0.002) -> bool:
    both = np.isfinite(left) & np.isfinite(right) & (right != 0)
    close = np.abs(left - right)[both] <= slack + share * np.abs(right[both])
    return bool(both.sum() > 1 and close.mean() >= 0.85)


def is_decrement(deaths: Floats, survivors: Floats) -> bool:
    slack = 1.5 * max(resolution(deaths), resolution(survivors))
    return mostly_equal(deaths[:-1], -np.diff(survivors), slack)


def is_years_lived(lived: Floats, survivors: Floats, steps: Floats) -> bool:
    middle = (survivors[:-1] + survivors[1:]) / 2 * steps[:-1]
    return lived[0] != survivors[0] and mostly_equal(lived[:-1], middle, 1.5, 0.002 if steps.max() == 1 else 0.05)


def is_central_rate(central: Floats, rates: Floats, steps: Floats) -> bool:
    """Whether `central` is the m that belongs to the probabilities `rates`."""
    usable = np.where((rates < 0.6) & (rates > 0.004), rates, np.nan)
    expected = usable / (1 - usable / 2) / steps
    if not mostly_equal(central, expected, 1e-5, 0.01 if steps.max() == 1 else 0.05):
        return False
    return bool(np.nansum(np.abs(central - expected)) < np.nansum(np.abs(central - usable)) / 2)
