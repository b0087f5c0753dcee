"""Compound interest: equivalent rates, the value of a cash flow, and annuities-certain."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, special

from .arguments import FloatOrArray, interest_rate, numbers, payments_per_year, plain

# An effective yearly rate, or a function of time that gives the force of interest.
Interest = ArrayLike | Callable[[float], float]

# Counts of payments and of years this near a whole number are whole: 0.1 + 0.2 years hold three tenths.
_PAYMENT_SLACK = 1e-8
_YEAR_SLACK = 1e-9
# With x = delta·n, the closed form of `_weighted_years` loses about 1e-16/x to cancellation, and its Taylor series
# leaves out about x**3. Here both are near 1e-12.
_SERIES_BELOW = 1e-4
# quad aims at a relative error of 1.5e-8, or at this absolute one. A result that misses by a little is still accepted.
_ABSOLUTE_ERROR = 1e-12
_ACCEPTED_ERROR = 1e-7
# A jump in the integrand takes about 20 subintervals, so quad's default of 50 would allow only two.
_MAX_SUBINTERVALS = 500


def nominal_rate(i: ArrayLike, frequency: float, *, discount: bool = False) -> FloatOrArray:
    """The nominal rate of interest i⁽ᵖ⁾, or of discount d⁽ᵖ⁾, that matches an effective rate.

    Parameters
    ----------
    i
        The effective yearly rate of interest: 0.05 means 5%.
    frequency
        p, the number of times a year that interest is added. math.inf gives the force of interest
        δ.
    discount
        True gives the rate of discount, and False the rate of interest.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.nominal_rate(0.05, frequency=12), 6)
    0.048889
    >>> round(al.nominal_rate(0.05, frequency=1, discount=True), 6)  # d
    0.047619
    """
    delta = np.log1p(interest_rate("i", i))
    period = (-1 if discount else 1) / payments_per_year(frequency)
    return plain(delta * special.exprel(delta * period))


def effective_rate(nominal: ArrayLike, frequency: float, *, discount: bool = False) -> FloatOrArray:
    """The effective yearly rate of interest that matches a nominal rate.

    Parameters
    ----------
    nominal
        The nominal yearly rate: 0.09 means 9%.
    frequency
        The number of times a year that interest is added. With math.inf, `nominal` is the force of
        interest δ.
    discount
        True if `nominal` is a rate of discount, and False if it is a rate of interest.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.effective_rate(0.09, frequency=4), 6)
    0.093083
    """
    nominal = interest_rate("nominal", nominal)
    period = (-1 if discount else 1) / payments_per_year(frequency)
    if np.any(nominal * period <= -1):
        raise ValueError("A rate of discount must be less than 1 for each period")
    return plain(np.expm1(np.log1p(nominal * period) / period if period else nominal))


def accumulation(i: Interest, start: ArrayLike, end: ArrayLike) -> FloatOrArray:
    """What 1 at time `start` is worth at time `end`: the accumulation factor.

    Parameters
    ----------
    i
        The effective yearly rate of interest (0.05 means 5%), or a function that gives the force of
        interest at a time in years.
    start
        The time at which 1 is invested, in years.
    end
        The time at which it is valued, in years. If it is before `start`, the result is a discount
        factor.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.accumulation(0.05, start=0, end=2), 4)
    1.1025
    >>> round(al.accumulation(lambda t: t**2 / 100, start=0, end=3), 6)
    1.094174
    """
    start, end = numbers("start", start), numbers("end", end)
    if not callable(i):
        return plain((1 + interest_rate("i", i)) ** (end - start))
    integral = np.vectorize(lambda a, b: _integral("The force of interest", i, a, b), otypes=[float])
    return plain(np.exp(integral(start, end)))


def cash_flow_value(amounts: ArrayLike, times: ArrayLike, i: Interest, *, at: ArrayLike = 0) -> FloatOrArray:
    """The value of a list of payments at one date. By default it is their present value.

    A list or an array for `i` or `at` gives an array of values.

    Parameters
    ----------
    amounts
        The amount of each payment, or one amount for them all.
    times
        The time of each payment, in years.
    i
        The effective yearly rate of interest (0.05 means 5%), or a function that gives the force of
        interest at a time in years.
    at
        The date of the valuation, in years.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.cash_flow_value([100, 100], times=[1, 2], i=0.10), 2)
    173.55
    """
    amounts, times = np.atleast_1d(numbers("amounts", amounts), numbers("times", times))
    if amounts.size != 1 and amounts.shape != times.shape:
        raise ValueError(f"There are {amounts.size} amounts but {times.size} times")
    interest = i if callable(i) else interest_rate("i", i)[..., None]
    return plain(np.sum(amounts * accumulation(interest, times, numbers("at", at)[..., None]), axis=-1))


def stream_value(rate: Callable[[float], float], term: ArrayLike, i: Interest) -> FloatOrArray:
    """The present value of money that is paid continuously.

    Parameters
    ----------
    rate
        A function that gives the rate of payment, in money per year, at a time in years.
    term
        How long the payments last, in years from time 0.
    i
        The effective yearly rate of interest (0.05 means 5%), or a function that gives the force of
        interest at a time in years.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.stream_value(lambda t: 100 * t, term=10, i=0.05), 2)
    3636.13
    """

    def value(term: float, i: Interest) -> float:
        return _integral("The rate of payment", lambda t: rate(t) * accumulation(i, t, 0), 0, term)

    interest = np.array(i, dtype=object) if callable(i) else interest_rate("i", i)
    return plain(np.vectorize(value, otypes=[float])(numbers("term", term, at_least=0), interest))


def annuity_certain(
    term: ArrayLike,
    i: ArrayLike,
    *,
    defer: ArrayLike = 0,
    frequency: float = 1,
    due: bool = True,
    first: ArrayLike = 1,
    increase: ArrayLike = 0,
) -> FloatOrArray:
    """The present value of regular payments that do not depend on a life.

    For the accumulated value at the end of the term, multiply by (1 + i) ** (defer + term).

    Parameters
    ----------
    term
        How long the payments last, in years. math.inf is a perpetuity.
    i
        The effective yearly rate of interest: 0.05 means 5%.
    defer
        The years of waiting before the annuity starts.
    frequency
        The number of equal payments a year: 12 is monthly, and math.inf is continuous.
    due
        True pays at the start of each period (annuity-due), and False at its end (annuity-immediate).
    first
        The amount paid in the whole of the first year.
    increase
        How much more is paid in each year than in the year before. It may be negative.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.annuity_certain(term=10, i=0.05, due=False), 4)
    7.7217
    >>> round(al.annuity_certain(term=10, i=0.05, increase=1), 4)  # 1, 2, ..., 10
    41.3425
    """
    term, rate = np.broadcast_arrays(numbers("term", term, at_least=0, infinite=True), interest_rate("i", i))
    period = 1 / payments_per_year(frequency)
    endless = np.isinf(term)
    if np.any(endless & (rate <= 0)):
        raise ValueError("A perpetuity has no finite value unless i is positive")
    term = np.where(endless, 0, term)
    if period and not np.allclose(term / period, np.round(term / period), rtol=0, atol=_PAYMENT_SLACK):
        raise ValueError(f"term must hold a whole number of payments at frequency {frequency:g}")
    delta = np.log1p(rate)
    # Written with exprel(x) = (e^x - 1) / x, the usual formulas hold at i = 0 too.
    timing = 1 / special.exprel(delta * (-period if due else period))

    def level(years: ArrayLike) -> FloatOrArray:
        return years * special.exprel(-delta * years) * timing

    # The payments are `first` times 1, 1, 1, ... (`ones`) plus `increase` times 0, 1, 2, ... (`rises`).
    whole_years = np.floor(term + _YEAR_SLACK)
    last_part = whole_years * np.exp(-delta * whole_years) * level(term - whole_years)
    with np.errstate(divide="ignore", invalid="ignore"):
        ones = np.where(endless, timing / delta, level(term))
        rises = np.where(endless, ones / rate, level(1) * _weighted_years(whole_years, delta) + last_part)
    value = numbers("first", first) * ones + numbers("increase", increase) * rises
    return plain(value * np.exp(-delta * numbers("defer", defer, at_least=0)))


def _weighted_years(n: FloatOrArray, delta: FloatOrArray) -> FloatOrArray:
    """The sum of k·v^k over k < n, which is (Ia) for n - 1 years. Near i = 0, its Taylor series in delta."""
    annuity_due = n * special.exprel(-delta * n) / special.exprel(-delta)
    closed = (annuity_due - n * np.exp(-delta * (n - 1))) / np.expm1(delta)
    pairs = n * (n - 1) / 2
    series = pairs * (1 - delta * (2 * n - 1) / 3 + delta**2 * pairs / 2)
    return np.where(np.abs(delta * n) < _SERIES_BELOW, series, closed)


def _integral(what: str, function: Callable[[float], float], start: float, end: float) -> float:
    """By scipy's quad, which is adaptive Gauss-Kronrod quadrature."""
    value, error, *_ = integrate.quad(
        function, start, end, epsabs=_ABSOLUTE_ERROR, limit=_MAX_SUBINTERVALS, full_output=True
    )
    if not math.isfinite(value) or error > _ACCEPTED_ERROR * max(1, abs(value)):
        raise ValueError(f"{what} cannot be integrated from {start:g} to {end:g}")
    return value
