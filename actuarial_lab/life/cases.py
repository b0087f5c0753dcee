"""Many valuations side by side: a row for each combination of age, rate, deferral and valuation date."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arguments import Floats
from .mortality import Mortality
from .quadrature import Indices
from .schedules import discount


class Cases(NamedTuple):
    """Columns with a row for each case, or with a single row where all cases agree."""

    mortality: Mortality
    age: Floats
    delta: Floats
    defer: Floats
    at: Floats

    @property
    def columns(self) -> tuple[Floats, Floats, Floats, Floats]:
        return self.age, self.delta, self.defer, self.at

    def take(self, rows: Indices | slice) -> Cases:
        return Cases(self.mortality, *(take_rows(column, rows) for column in self.columns))

    def alive(self, time: Floats) -> Floats:
        """The probability of being alive at `time`, given alive at the valuation date."""
        survival = self.mortality.survival
        if not self.at.any():
            return survival(self.age, time)
        return survival(self.age, np.maximum(time, self.at)) / survival(self.age, self.at)

    def discount(self, time: Floats) -> Floats:
        return discount(self.delta, time - self.at)


def take_rows(column: Floats, rows: Indices | slice) -> Floats:
    """Those rows of a column. A single row stands for them all."""
    return column if len(column) == 1 else column[rows]
