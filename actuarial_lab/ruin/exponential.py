"""A closed form to set simulations against: exponential claims, with premiums that depend on capital.

With a(x) the premium rate at the capital x, let w(x) be the integral of 1/a from 0 to x, and I(u) the integral of
exp(intensity w(x) - x/mean) / a(x) from u to infinity. The ruin probability is intensity I(u) / (1 + intensity I(0)).

Both integrals are found as differential equations, so that the solver's own control of the step finds any jump in a.
The exponent is integrated forward, and then I backward from where it is negligible. Money is counted in mean claims.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from ..arguments import FloatOrArray, Floats, number, numbers, plain
from .user_functions import number_or_function

# In mean claims. The exponent is followed until it has fallen by 40 past the largest capital (exp(-40) is 4e-18).
# If that takes more than _LONGEST_SEARCH, the premiums hardly cover the claims.
_LARGEST_CAPITAL, _LONGEST_SEARCH = 1e6, 1e7
_NEGLIGIBLE_EXPONENT = 40


def exponential_claims_ruin(
    capital: ArrayLike, premium_rate: Callable[[float], float], *, mean: float = 1, intensity: float = 1
) -> FloatOrArray:
    """The exact probability that ruin ever comes, for exponential claims and premiums that depend on the capital.

    Parameters
    ----------
    capital
        The capital at time 0, in units of money, at least 0. It may be an array.
    premium_rate
        The income, in money per unit of time, as a function of the capital. It must be positive, and at a large
        capital it must exceed `intensity * mean`.
    mean
        The mean of one claim, in units of money.
    intensity
        The mean number of claims per unit of time.

    Examples
    --------
    Premiums of 1, and interest on the capital at the force 0.1:

    >>> import actuarial_lab as al
    >>> round(al.exponential_claims_ruin(2, lambda capital: 1 + 0.1 * capital, mean=0.5), 6)
    0.039346
    """
    mean, intensity = number("mean", mean, above=0), number("intensity", intensity, above=0)
    points = numbers("capital", capital, at_least=0, at_most=_LARGEST_CAPITAL * mean) / mean
    premium = number_or_function("premium_rate", premium_rate, "capital")

    def loss_ratio(x: float) -> float:
        return intensity * mean / number("premium_rate", premium(x * mean) if callable(premium) else premium, above=0)

    def solve(slope: Callable[..., list[float]], span: tuple[float, float], events: Any = None) -> Any:
        # LSODA turns implicit where the equation is stiff, as the backward one is over a long range.
        return integrate.solve_ivp(
            slope, span, [0.0], "LSODA", dense_output=True, events=events, rtol=1e-11, atol=1e-12
        )

    def exponent_slope(x: float, _: Floats) -> list[float]:
        return [loss_ratio(x) - 1]

    def died_out(_: float, exponent: Floats) -> float:
        return exponent[0] + _NEGLIGIBLE_EXPONENT

    died_out.terminal = True  # type: ignore[attr-defined]
    top = float(points.max(initial=1))
    exponent = solve(exponent_slope, (0, top)).sol
    beyond = solve(exponent_slope, (top, top + _LONGEST_SEARCH), died_out)
    if not beyond.t_events[0].size:
        raise ValueError("premium_rate must exceed intensity * mean at large capital, or ruin is certain")

    # y = ln(1 + intensity I(x) exp(-exponent(x))), which neither overflows nor underflows.
    def log_slope(x: float, y: Floats) -> list[float]:
        return [1 - loss_ratio(x) - math.exp(min(-y[0], 50))]  # y >= 0, but a trial step must not overflow

    logs = solve(log_slope, (beyond.t[-1], 0)).sol
    x = np.append(points, 0.0)
    log_ratio = logs(x)[0]
    result = np.exp(exponent(x)[0] + log_ratio - log_ratio[-1]) * -np.expm1(-log_ratio)
    return plain(np.clip(result[:-1], 0, 1).reshape(points.shape))
