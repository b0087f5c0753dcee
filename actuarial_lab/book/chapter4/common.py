"""Givens, conditions, a mark and pictures that several of the chapter's problems share."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats
from ..kit import Condition, Given, Picture

SOME_INTEREST: Condition = (lambda g: g.i > 0, "Without interest, an insurance's value says nothing of an annuity's.")
RATE_OF_DISCOUNT = r"$d = \dfrac{i}{1 + i} = [[?d = i/(1 + i)]]$"
_COLOURS = ("blue", "orange", "green", "purple")


def force(value: float, label: str, low: float = 0.01, high: float = 0.12) -> Given:
    return Given(value, label, low, high, 0.005)


def nominal_age(value: int) -> Given:
    """An age that only names the other givens, so that a slider for it would move nothing."""
    return Given(value, "Age", unit="years", whole=True)


def falling(*names: str) -> Condition:
    """The condition that these givens, in order of age, are numbers of survivors."""

    def holds(g: object) -> bool:
        survivors = [getattr(g, name) for name in names]
        return survivors[0] > 0 and survivors == sorted(survivors, reverse=True)

    return holds, "The number of survivors must start above zero, and cannot rise with age."


def life_payments(times: Floats, amount: ArrayLike, alive: ArrayLike, i: float, width: float = 0.75) -> Picture:
    """Each promised payment, split into what mortality takes, what interest takes of the rest, and what is left."""
    whole_years = {time: f"{time:g}" for time in times} if times.size <= 12 else None
    expected = np.multiply(amount, alive)
    value = expected / (1 + i) ** times
    picture = Picture("Years from now", "UAH", xticks=whole_years).bars(
        times, value, "Value today", "blue", width=width
    )
    picture.bars(times, expected - value, "Taken by interest", "orange", width=width, base=value)
    return picture.bars(times, amount - expected, "Taken by mortality", "grey", width=width, base=expected)


def stacks(ylabel: str, columns: Mapping[str, Mapping[str, float]]) -> Picture:
    """Named columns, each a pile of named parts. Parts with the same name have the same colour."""
    picture = Picture("", ylabel, xlim=(-0.8, len(columns) - 0.2), xticks=dict(enumerate(columns)))
    names = dict.fromkeys(name for parts in columns.values() for name in parts)
    tops = np.zeros(len(columns))
    for name, colour in zip(names, _COLOURS, strict=False):
        heights = np.array([parts.get(name, 0) for parts in columns.values()])
        picture.bars(np.arange(len(columns)), heights, name, colour, width=0.6, base=tops)
        tops = tops + heights
    return picture
