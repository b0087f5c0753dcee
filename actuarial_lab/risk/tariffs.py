"""The two tariff methods for non-life insurance that the Russian regulator recommended in 1993."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arguments import FloatOrArray, Floats, number, numbers, plain

# The regulator's coefficient for each reliability: normal quantiles, some of them coarsely rounded.
ALPHA = {0.84: 1.0, 0.9: 1.3, 0.95: 1.645, 0.98: 2.0, 0.9986: 3.0}
# Where the spread of payments is unknown, the standard deviation for fixed payments is raised by this factor.
UNKNOWN_SPREAD = 1.2
_FEW_CLAIMS = 10  # with fewer expected, the normal approximation is rough


@dataclass(frozen=True)
class Tariff:
    """Rates as fractions of the sum insured: net = base + loading, and gross includes expenses."""

    base: FloatOrArray
    loading: FloatOrArray
    net: FloatOrArray
    gross: FloatOrArray


@dataclass(frozen=True)
class ClaimsTariff(Tariff):
    """loading = base · alpha · variation. `rough` is true if some line expects fewer than ten claims."""

    alpha: float
    variation: float
    rough: bool


@dataclass(frozen=True)
class TrendTariff(Tariff):
    """The trend is intercept + slope · year, with the years numbered from 1, and loading = beta · sigma."""

    intercept: float
    slope: float
    sigma: float
    beta: float


def tariff_method_1(
    *,
    contracts: ArrayLike,
    probability: ArrayLike,
    mean_sum: ArrayLike,
    mean_payment: ArrayLike,
    payment_std: ArrayLike | Sequence[float | None] | None = None,
    reliability: float | None = None,
    alpha: float | None = None,
    expenses: ArrayLike = 0,
) -> ClaimsTariff:
    """Premium rates from the frequency and size of claims, by the Russian regulator's method I.

    The result has the rates `base`, `loading`, `net` and `gross`, as fractions of the sum insured. For several lines
    of business that share one fund, give lists with an entry for each line.

    Parameters
    ----------
    contracts
        The number of contracts planned for the year.
    probability
        The probability of a claim on one contract: 0.01 means 1%.
    mean_sum
        The mean sum insured of a contract, in units of money.
    mean_payment
        The mean payment for a claim, in the same units.
    payment_std
        The standard deviation of that payment, in the same units, or None if it is unknown.
    reliability
        The probability that the net premiums cover the claims: 0.84, 0.9, 0.95, 0.98 or 0.9986. By default 0.95.
    alpha
        Instead of `reliability`: the loading, in standard deviations of the total payments.
    expenses
        The share of expenses in the gross rate: 0.3 means 30%.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> rates = al.tariff_method_1(contracts=10_000, probability=0.01, mean_sum=500, mean_payment=375, expenses=0.3)
    >>> round(100 * rates.gross, 3)  # per 100 of the sum insured
    1.282
    """
    alpha = _alpha(reliability, alpha)
    spreads = np.asarray(payment_std, dtype=object)
    unknown = np.vectorize(lambda spread: spread is None, otypes=[bool])(spreads)
    n, p, insured, payment, spread, share = _lines(
        contracts=numbers("contracts", contracts, at_least=1),
        probability=_fractions("probability", probability, above=0),
        mean_sum=numbers("mean_sum", mean_sum, above=0),
        mean_payment=numbers("mean_payment", mean_payment, above=0),
        payment_std=numbers("payment_std", np.where(unknown, 0, spreads).tolist(), at_least=0),
        expenses=_fractions("expenses", expenses, at_least=0),
    )
    base = p * payment / insured
    if (base > 1).any():
        raise ValueError("probability × mean_payment exceeds mean_sum. Are both amounts in the same unit?")
    unit = payment.max()  # so that no square overflows
    variance_if_fixed = n * p * (1 - p) * (payment / unit) ** 2
    variance = variance_if_fixed * np.where(unknown, UNKNOWN_SPREAD**2, 1) + n * p * (spread / unit) ** 2
    variation = math.sqrt(variance.sum()) / float((n * p * payment / unit).sum())
    rough = bool((n * p < _FEW_CLAIMS).any())
    return ClaimsTariff(**_rates(base, base * alpha * variation, share), alpha=alpha, variation=variation, rough=rough)


def tariff_method_2(
    *,
    sums_insured: ArrayLike,
    payments: ArrayLike,
    reliability: float = 0.95,
    expenses: float = 0,
    prediction: bool = False,
) -> TrendTariff:
    """Next year's premium rates from the trend of past loss ratios, by the Russian regulator's method II.

    A loss ratio is a year's payments divided by its sums insured, and the trend is their least-squares line.
    The result has the rates `base`, `loading`, `net` and `gross`, as fractions of the sum insured.

    Parameters
    ----------
    sums_insured
        The total sum insured in each of three or more consecutive years, oldest first, in units of money.
    payments
        The total paid in each of those years, in the same units.
    reliability
        The probability that the net rate is enough, from 0.5 to below 1: 0.95 means 95%.
    expenses
        The share of expenses in the gross rate: 0.3 means 30%.
    prediction
        If False, the loading covers only the error in the line, as the regulator has it.
        If True, it also covers next year's random distance from the line.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> rates = al.tariff_method_2(sums_insured=[1000, 1000, 1000, 1000], payments=[10, 13, 13, 16])
    >>> round(rates.base, 4), round(rates.net, 4)
    (0.0175, 0.0209)
    """
    ratios = _loss_ratios(sums_insured, payments)
    level = number("reliability", _fractions("reliability", reliability, at_least=0.5))
    share = number("expenses", _fractions("expenses", expenses, at_least=0))
    n = ratios.size
    years = np.arange(1, n + 1)
    slope, intercept = map(float, np.polyfit(years, ratios, 1))
    forecast = intercept + slope * (n + 1)
    if forecast <= 1e-12 * ratios.max():  # zero, but for round-off
        raise ValueError("The trend of the loss ratios is at or below zero next year, so it gives no rate")
    sigma = math.sqrt(((ratios - intercept - slope * years) ** 2).sum() / (n - 1))
    beta = trend_coefficient(level, n, prediction=prediction)
    return TrendTariff(
        **_rates(forecast, beta * sigma, share), intercept=intercept, slope=slope, sigma=sigma, beta=beta
    )


def trend_coefficient(reliability: float, years: int, *, prediction: bool = False) -> float:
    """β(γ, n): Student's quantile times the standard error of the forecast, in units of the regulator's σ."""
    widening = (years + 1) * (years + 2) if prediction else 4 * years + 2
    return float(special.stdtrit(years - 2, reliability)) * math.sqrt(widening / (years * (years - 2)))


def _rates(base: FloatOrArray, loading: FloatOrArray, expenses: FloatOrArray) -> dict[str, FloatOrArray]:
    net = base + loading
    return dict(base=plain(base), loading=plain(loading), net=plain(net), gross=plain(net / (1 - expenses)))


def _fractions(name: str, value: ArrayLike, **lower_bound: float) -> Floats:
    largest = numbers(name, value).max(initial=0)
    if 1 < largest < 100:
        raise ValueError(f"{name} is a fraction below 1: for {largest:g}% write {largest / 100:g}")
    return numbers(name, value, at_least=lower_bound.get("at_least"), above=lower_bound.get("above"), below=1)


def _alpha(reliability: float | None, alpha: float | None) -> float:
    if alpha is not None:
        if reliability is not None:
            raise ValueError("Give reliability or alpha, not both")
        return number("alpha", alpha, at_least=0)
    level = 0.95 if reliability is None else number("reliability", _fractions("reliability", reliability, above=0))
    if round(level, 12) not in ALPHA:
        raise ValueError(
            f"The regulator's table has the reliabilities {', '.join(map(str, ALPHA))}, but not {level:.10g}. "
            f"For the normal quantile, give alpha={special.ndtri(level):.4g} instead"
        )
    return ALPHA[round(level, 12)]


def _lines(**columns: Floats) -> tuple[Floats, ...]:
    """The columns at one length; a single number stands for every line of business."""
    for name, column in columns.items():
        if column.ndim > 1 or not column.size:
            raise ValueError(f"{name} must be a number, or a list with one for each line of business")
    lengths = {name: column.size for name, column in columns.items() if column.ndim}
    if len(set(lengths.values())) > 1:
        found = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise ValueError(f"Each list needs one entry for each line of business, but {found}")
    return tuple(np.broadcast_arrays(*columns.values()))


def _loss_ratios(sums_insured: ArrayLike, payments: ArrayLike) -> Floats:
    insured, paid = numbers("sums_insured", sums_insured, above=0), numbers("payments", payments, at_least=0)
    if insured.ndim != 1 or paid.ndim != 1:
        raise ValueError("sums_insured and payments must be lists with one total for each year")
    if insured.size != paid.size:
        raise ValueError(f"sums_insured has {insured.size} years, but payments has {paid.size}")
    if paid.size < 3:
        raise ValueError(f"A trend and its scatter need at least 3 years, got {paid.size}")
    if (paid > insured).any():
        year = int(np.argmax(paid > insured)) + 1
        raise ValueError(f"In year {year} payments exceed sums_insured. Are they swapped, or in different units?")
    return paid / insured
