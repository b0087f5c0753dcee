"""A closed form to set simulations against: exponential claims, with premiums that depend on capital."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from ..arguments import FloatOrArray, Floats, number, numbers, plain
from .rules import as_rule


def exponential_claims_ruin(
    capital: ArrayLike, premium_rate: Callable[[float], float], *, mean: float = 1, intensity: float = 1
) -> FloatOrArray:
    """The exact ultimate ruin probability for exponential claims, when premiums depend on capital alone.

    With a(x) = premium_rate(x) > 0, w(x) the integral of 1/a from 0 to x, and I(u) the integral of
    exp(intensity w(x) - x/mean) / a(x) from u to infinity, it is intensity I(u) / (1 + intensity I(0)).

    >>> round(exponential_claims_ruin(2, lambda x: 1 + 0.1 * x, mean=0.5), 6)
    0.039346
    """
    mean, intensity = number("mean", mean, above=0), number("intensity", intensity, above=0)
    points = numbers("capital", capital, at_least=0, at_most=1e6 * mean) / mean
    rule = as_rule("premium_rate", premium_rate, "capital")

    def cost_share(x: float) -> float:
        return intensity * mean / number("premium_rate", rule(x * mean) if callable(rule) else rule, above=0)

    def solve(slope: Callable[..., list[float]], span: tuple[float, float], events: Any = None) -> Any:
        return integrate.solve_ivp(slope, span, [0.0], "LSODA", None, True, events, rtol=1e-11, atol=1e-12)

    def exponent_slope(x: float, _: Floats) -> list[float]:
        return [cost_share(x) - 1]

    def died_out(_: float, exponent: Floats) -> float:
        return exponent[0] + 40

    died_out.terminal = True  # type: ignore[attr-defined]
    top = float(points.max(initial=1))
    exponent = solve(exponent_slope, (0, top)).sol
    beyond = solve(exponent_slope, (top, top + 1e7), died_out)
    if not beyond.t_events[0].size:
        raise ValueError("premium_rate must exceed intensity * mean at large capital, or ruin is certain")

    # y = ln(1 + intensity I(x) exp(-exponent(x))), which neither overflows nor underflows.
    def log_slope(x: float, y: Floats) -> list[float]:
        return [1 - cost_share(x) - math.exp(min(-y[0], 50))]

    logs = solve(log_slope, (beyond.t[-1], 0)).sol
    x = np.append(points, 0.0)
    log_ratio = logs(x)[0]
    result = np.exp(exponent(x)[0] + log_ratio - log_ratio[-1]) * -np.expm1(-log_ratio)
    return plain(np.clip(result[:-1], 0, 1).reshape(points.shape))
