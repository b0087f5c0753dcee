"""The functions that a typed calculation may call, and the same as a student gets them from the table of Φ."""

import math
from collections.abc import Callable, Mapping
from statistics import NormalDist

Functions = Mapping[str, Callable[..., float]]

_LONGEST_PRODUCT = 300
# 1.95996 lies between the rows 1.95 and 1.96, but nobody takes the first.
_FARTHEST_NEIGHBOUR = 0.009
_PAST_HALFWAY = 1e-9


def _normal_cdf(x: float) -> float:
    return math.erfc(-x / math.sqrt(2)) / 2


def _normal_quantile(probability: float) -> float:
    return NormalDist().inv_cdf(probability)


def _binomial_coefficient(n: float, k: float) -> float:
    if k != int(k) or k < 0:
        raise ValueError("k must be a whole number")
    if k > _LONGEST_PRODUCT:
        return math.exp(math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1))
    return math.prod(((n - j) / (j + 1) for j in range(int(k))), start=1.0)


FUNCTIONS: Functions = {
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "ceil": lambda x: float(math.ceil(round(x, 9))),  # 0.1 * 30 is a little over 3
    "floor": lambda x: float(math.floor(round(x, 9))),
    "factorial": lambda n: math.gamma(n + 1),
    "binom": _binomial_coefficient,
    "Phi": _normal_cdf,
    "invPhi": _normal_quantile,
}


def _entry(hundredths: int) -> float:
    return round(_normal_cdf(hundredths / 100), 4)


def _nearest_entry(x: float, nudge: float) -> float:
    return _entry(round(100 * x + nudge))


def _interpolated(x: float) -> float:
    row, share = divmod(100 * x, 1)
    return (1 - share) * _entry(int(row)) + share * _entry(int(row) + 1)


def _neighbouring_row(probability: float, way: Callable[[float], int]) -> float:
    z = _normal_quantile(probability)
    row = math.copysign(way(100 * abs(z)) / 100, z)
    return row if abs(row - z) < _FARTHEST_NEIGHBOUR else round(z, 2)


# The fair ways with a table of Φ to four decimals. For 95% they give z = 1.64, 1.645 and 1.65.
WAYS_WITH_THE_TABLE: tuple[Functions, ...] = tuple(
    {**FUNCTIONS, "Phi": cdf, "invPhi": quantile}
    for cdf, quantile in (
        (lambda x: _nearest_entry(x, _PAST_HALFWAY), lambda p: _neighbouring_row(p, math.ceil)),
        (lambda x: _nearest_entry(x, -_PAST_HALFWAY), lambda p: _neighbouring_row(p, math.floor)),
        (_interpolated, lambda p: round(_normal_quantile(p), 3)),
        (lambda x: round(_interpolated(x), 4), lambda p: round(_normal_quantile(p), 4)),
        (lambda x: _normal_cdf(round(x, 2)), lambda p: round(_normal_quantile(p), 2)),
    )
)
