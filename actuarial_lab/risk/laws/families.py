"""Closed forms for the commonest scipy families, at location 0 and scale 1. Others are integrated."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .engine import Tail, log_power


class Family(NamedTuple):
    """Each function takes the family's shape parameters last."""

    tail: Callable[..., Tail]
    moment: Callable[..., Any]  # E X**k
    stop_loss: Callable[..., Any]
    isf: Callable[..., Any]
    mgf: Callable[..., Any] | None = None
    limited_square: Callable[..., Any] | None = None  # E min(X, x)²


def _lognormal_stop_loss(x: Any, s: float) -> Any:
    z = np.log(x) / -s
    return np.exp(s * s / 2) * special.ndtr(s + z) - x * special.ndtr(z)


def _lognormal_limited_square(x: float, s: float) -> float:
    z = math.log(x) / s
    return math.exp(2 * s * s + special.log_ndtr(z - 2 * s)) + x * x * special.ndtr(-z)


_GAMMA = Family(
    lambda a: Tail(rate=1.0),
    lambda k, a: math.prod(a + j for j in range(k)),
    lambda x, a: a * special.gammaincc(a + 1, x) - x * special.gammaincc(a, x),
    lambda q, a: special.gammainccinv(a, q),
    lambda r, a: (1 - r) ** -a,
    lambda x, a: a * (a + 1) * special.gammainc(a + 2, x) + x * x * special.gammaincc(a, x),
)

# By scipy's names. A moment, stop-loss premium or mgf is asked for only where `tail` says that it is finite.
SIZES = {
    "expon": Family(
        lambda: Tail(rate=1.0), math.factorial, lambda x: np.exp(-x), lambda q: -np.log(q), lambda r: 1 / (1 - r)
    ),
    "gamma": _GAMMA,
    "erlang": _GAMMA,
    "lognorm": Family(
        lambda s: Tail(rate=0.0),
        lambda k, s: np.exp((k * s) ** 2 / 2),
        _lognormal_stop_loss,
        lambda q, s: np.exp(s * -special.ndtri(q)),
        limited_square=_lognormal_limited_square,
    ),
    "lomax": Family(
        lambda c: Tail(c, 0.0),
        lambda k, c: math.prod(j / (c - j) for j in range(1, k + 1)),
        lambda x, c: (1 + x) ** (1 - c) / (c - 1),
        lambda q, c: q ** (-1 / c) - 1,
    ),
    "pareto": Family(
        lambda b: Tail(b, 0.0),
        lambda k, b: b / (b - k),
        lambda x, b: x ** (1 - b) / (b - 1),
        lambda q, b: np.power(q, -1 / b),
    ),
    "uniform": Family(
        Tail, lambda k: 1 / (k + 1), lambda x: np.maximum(1 - x, 0) ** 2 / 2, lambda q: 1 - q, special.exprel
    ),
    "weibull_min": Family(
        lambda c: Tail(rate=0.0 if c < 1 else 1.0 if c == 1 else math.inf),
        lambda k, c: special.gamma(1 + k / c),
        lambda x, c: special.gamma(1 + 1 / c) * special.gammaincc(1 / c, x**c),
        lambda q, c: (-np.log(q)) ** (1 / c),
    ),
}

# The logarithms of the probability generating functions, ln E (1 + u)**N.
COUNTS: dict[str, Callable[..., Any]] = {
    "bernoulli": lambda u, p: log_power(p * u, 1),
    "binom": lambda u, n, p: log_power(p * u, n),
    "geom": lambda u, p: log_power(u, 1) + log_power((p - 1) / p * u, -1),
    "nbinom": lambda u, n, p: log_power((p - 1) / p * u, -n),
    "poisson": lambda u, mu: mu * u,
}
