"""A table of values and their probabilities."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, numbers, plain
from ...simulation import generator
from .engine import SAME, Engine, Kernel, Tail, just_above, merged
from .law import Law, shares_of_one


class Discrete(Law):
    """A distribution with finitely many values: a table, or the empirical distribution of a sample.

    Parameters
    ----------
    values
        A table {value: probability}, or a list of values. The values are amounts of money or numbers of claims.
    probabilities
        For a list of values: the probability of each, adding up to 1. Without it, each entry is equally likely.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.Discrete({0: 0.5, 2.5: 0.5}).mean()
    1.25
    >>> al.Discrete([120, 80, 120, 400]).cdf(120)
    0.75
    """

    internal: DiscreteEngine

    def __init__(self, values: Mapping[Any, float] | ArrayLike, probabilities: ArrayLike | None = None) -> None:
        if isinstance(values, Mapping):
            if probabilities is not None:
                raise TypeError("a mapping {value: probability} needs no separate probabilities")
            probabilities, values = list(values.values()), list(values)
        amounts = numbers("values", values)
        if amounts.ndim != 1 or not amounts.size:
            raise ValueError("values must be a flat list of at least one number")
        if probabilities is None:
            weights = np.ones(amounts.size)
        else:
            weights = shares_of_one("probabilities", probabilities)
            if weights.shape != amounts.shape:
                raise ValueError(f"got {amounts.size} values but {weights.size} probabilities")
        self.internal = DiscreteEngine(amounts, weights)


class DiscreteEngine(Engine):
    """Exact sums over the table. Entry k of `_below` and `_above` is the mass of the first k values, and the rest."""

    tail = Tail()
    is_discrete = True

    def __init__(self, amounts: Floats, weights: Floats) -> None:
        self.values, weights = merged(amounts, weights)
        self.masses = weights / weights.sum()
        # Each is summed from its small end, so that both tails keep their digits.
        self._below = np.minimum(np.append(0.0, np.cumsum(self.masses)), 1.0)
        self._above = np.minimum(sums_from_right(self.masses), 1.0)
        self._below[-1] = self._above[0] = 1.0

    def __repr__(self) -> str:
        if self.values.size > 8:
            return f"Discrete({self.values.size} values from {self.values[0]:g} to {self.values[-1]:g})"
        rows = (f"{value:.10g}: {mass:.10g}" for value, mass in zip(self.values, self.masses, strict=True))
        return f"Discrete({{{', '.join(rows)}}})"

    def support(self) -> tuple[float, float]:
        return float(self.values[0]), float(self.values[-1])

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        uniform = generator(random_state).random(size)
        return plain(self.values[np.searchsorted(self._below[1:], uniform, side="right")])

    def _count_up_to(self, x: Floats) -> Any:
        return np.searchsorted(self.values, just_above(x), side="right")

    def cdf(self, x: Floats) -> Floats:
        return self._below[self._count_up_to(x)]

    def sf(self, x: Floats) -> Floats:
        return self._above[self._count_up_to(x)]

    def ppf(self, p: Floats) -> Floats:
        return self.values[np.searchsorted(self._below[1:], p * (1 - SAME))]

    def isf(self, q: Floats) -> Floats:
        return self.values[np.searchsorted(-self._above[1:], -q * (1 + SAME))]

    def limited_mean(self, x: Floats) -> Floats:
        count = self._count_up_to(x)
        return np.append(0.0, np.cumsum(self.values * self.masses))[count] + x * self._above[count]

    def stop_loss(self, x: Floats) -> Floats:
        following = np.minimum(self._count_up_to(x), self.values.size - 1)
        at_values = sums_from_right(np.diff(self.values) * self._above[1:-1])
        return at_values[following] + np.maximum(self.values[following] - x, 0) * self.sf(x)

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        kept = self.values <= up_to
        return self.values[kept], self.masses[kept]

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        part = slice(*self._count_up_to(np.array([low, high])))
        return float(kernel(self.values[part]) @ self.masses[part])


def sums_from_right(terms: Any) -> Floats:
    """The sum of terms[k:] for each k, and a last 0."""
    return np.append(np.cumsum(terms[::-1])[::-1], 0.0)
