"""Givens, conditions, answers and pictures that several of the chapter's problems share."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import special

from ...arguments import Floats
from ..kit import PROBABILITY, Answer, Condition, Given, Picture, Values, as_fraction

_COLOURS = {"Normal": "orange", "Translated gamma": "green", "Gamma limit": "green"}
_LEAST_TAIL_SHOWN = 1e-4

OVERDISPERSED: Condition = (
    lambda g: 0 < g.mean_count < g.std_count**2,
    "A negative binomial count has a positive mean, and a variance greater than that mean.",
)
SOME_CLAIMS: Condition = (lambda g: g.mean_count > 0, "The mean number of claims must be positive.")
COUNT_PARAMETERS = [
    r"A negative binomial count $\nu$ with the parameters $\alpha$ and $p$ has mean $\alpha(1 - p)/p$ and variance "
    r"$\alpha(1 - p)/p^2$. The variance is the square of the standard deviation. Divide the mean by it: "
    r"$p = \dfrac{\mathrm E\nu}{\mathrm{Var}\,\nu} = [[?p = mean_count/std_count^2]]$.",
    r"Then the mean gives $\alpha = \dfrac{\mathrm E\nu \cdot p}{1 - p} = [[?alpha = mean_count*p/(1 - p)]]$.",
]


def probabilities(*names: str) -> Condition:
    return lambda g: all(0 <= getattr(g, name) <= 1 for name in names), "Every probability must lie between 0 and 1."


def simple_fraction(value: float, label: str) -> Given:
    return Given(value, label, choices=(1 / 6, 1 / 4, 1 / 3, 5 / 12, 1 / 2), text=as_fraction)


def negative_binomial(g: Values) -> tuple[float, float]:
    """The parameters α and p of a count with the given mean and standard deviation."""
    p = g.mean_count / g.std_count**2
    return g.mean_count * p / (1 - p), p


def normal_sf(x: Any, mean: float, variance: float) -> Any:
    return special.ndtr((mean - x) / math.sqrt(variance))


def gamma_sf(x: Any, shape: float, scale: float, shift: float = 0) -> Any:
    return special.gammaincc(shape, np.maximum(x - shift, 0) / scale)


def table_probability(label: str) -> Answer:
    """A probability that may have been read from a four-digit table."""
    return Answer(label, tolerance=0.002, absolute=5e-5, within=PROBABILITY)


def likely_totals(mean: float, variance: float, capital: float) -> Floats:
    """Edges of bars that cover the likely totals and the capital. The first lies below the atom at zero."""
    std = math.sqrt(variance)
    return np.linspace(max(mean - 3.5 * std, -1e-6 * std), max(mean + 5 * std, 1.05 * capital), 46)


def body_and_tail(
    edges: Floats, exact: Floats, approximations: Mapping[str, Floats], capital: float, xlabel: str
) -> Picture:
    """A total's law beside its tail on a log scale. `exact` and each approximation hold P(S > x) at the edges."""
    middles = (edges[1:] + edges[:-1]) / 2
    body = Picture(xlabel, "Probability", ylim=(0, None)).bars(middles, -np.diff(exact), "", "blue", faint=True)
    tail = Picture(xlabel, "Chance of a greater total", log="y", ylim=(_LEAST_TAIL_SHOWN, 1))
    tail.line(edges, np.maximum(exact, 1e-12), "Exact", "blue")
    for label, beyond in approximations.items():
        body.line(middles, -np.diff(beyond), "", _COLOURS[label], dashed=True)
        tail.line(edges, np.maximum(beyond, 1e-12), label, _COLOURS[label], dashed=True)
    return body.vline(capital, colour="black").beside(tail.vline(capital, colour="black"))
