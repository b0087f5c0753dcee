"""A schedule of payments that depends on a life: one payment on death, or many while alive."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats, number, numbers, payments_per_year
from .functions import UserFunction, evaluate
from .quadrature import Antiderivative, partition

# Counts of periods this near a whole number are whole: 0.1 + 0.2 years hold three payments a tenth apart.
SLACK = 1e-9
# exp overflows at 709. A cap at 600 leaves room for a further factor of 1e47, such as an amount or a time.
MAX_EXPONENT = 600
# In years: enough to take a time off the edge of the cover, as floats near 100 are 1.4e-14 apart.
_OFF_THE_EDGE = 1e-13

AmountLike = ArrayLike | UserFunction


class Amount:
    """How much is paid: a level sum, a sum for each year of cover, or a function of the time of payment."""

    def __init__(self, name: str, given: AmountLike) -> None:
        self.name = name
        self.function = given if callable(given) else None
        self.sums = np.array(1.0) if callable(given) or is_default(given, 1) else numbers(name, given).copy()
        if self.sums.ndim > 1 or not self.sums.size:
            raise ValueError(f"{name} must be a number, a list with one for each year, or a function of time")
        self.level = self.function is None and not self.sums.ndim
        self.years = len(self.sums) if self.sums.ndim else math.inf

    @property
    def panel_years(self) -> int:
        """The width of the first panels of an integral.

        A varying amount may step at each anniversary. For a level one any width is right, since panels are bisected
        as needed; under Makeham's law, 4 years take about a quarter of the time of 1 for an array of ages.
        """
        return 4 if self.level else 1

    def __call__(self, time: Floats, covered: Floats) -> Floats:
        """The sum paid at `time`, for the period that starts `covered` years into the cover."""
        if self.level:
            return self.sums
        if self.function is None:
            return self.sums[np.clip(covered, 0, self.years - 1).astype(np.intp)]
        sums = evaluate(self.function, time)
        if not np.isfinite(sums).all():
            raise ValueError(
                f"{self.name} is undefined or infinite at time {time[~np.isfinite(sums)].min():g}: "
                "correct the function, or give a term that ends earlier"
            )
        return sums


@dataclass(frozen=True, eq=False)
class Schedule:
    """Cover runs from `defer` for `term` years, and its periods are counted from its start."""

    on_death: bool
    amount: Amount
    term: Floats
    defer: Floats
    frequency: float
    due: bool = False
    guaranteed: float = 0.0

    def __str__(self) -> str:
        if self.due and self.term == self.frequency == 1 and self.amount.level:
            return f"{self.amount.sums:g} if alive at time {self.defer:g}"
        amount = f"{self.amount.sums:g}" if self.amount.level else "a varying sum"
        until = f" to {self.defer + self.term:g}" if self.term < math.inf else ""
        return f"{amount} {'on death' if self.on_death else 'a year'} from time {self.defer:g}{until}"

    def periods(self, years: Floats | float) -> Floats:
        """How many periods have started (for payments in advance) or ended (for the rest) within `years`."""
        return np.ceil(years * self.frequency - SLACK) if self.due else np.floor(years * self.frequency + SLACK)

    def payment(self, period: Floats, defer: Floats) -> tuple[Floats, Floats]:
        """When the payment for each period falls, and how much it is."""
        time = defer + (period + (not self.due)) / self.frequency
        amount = self.amount(time, period / self.frequency)
        return time, amount if self.on_death else amount / self.frequency

    def dates(self, horizon: float) -> Floats:
        """The times up to `horizon` at which the present value may jump or bend, as a function of death."""
        length = max(min(float(self.term), horizon - float(self.defer)), 0)
        if self.frequency < math.inf:
            steps = np.arange(int(self.periods(length)) + 1) / self.frequency
        else:
            steps = partition(length, self.amount.panel_years)
        return self.defer + np.minimum(np.append(steps, [length, self.guaranteed]), length)

    def outcome(self, delta: float, horizon: float) -> Callable[[Floats], Floats]:
        """The present value as a function of the time of death, for deaths up to `horizon`."""
        defer, term = float(self.defer), float(self.term)
        length = min(term, max(horizon - defer, self.guaranteed, 0))
        if horizon <= defer or term == 0:
            return np.zeros_like
        if self.frequency == math.inf:
            paid = self._continuous_outcome(delta, length)
        else:
            paid = self._periodic_outcome(delta, length)
        if self.on_death:
            return lambda t: np.where((t > defer) & (t <= defer + term), paid(np.clip(t - defer, 0, length)), 0)
        return lambda t: np.where(t > defer, paid(np.clip(t - defer, min(self.guaranteed, length), length)), 0)

    def _periodic_outcome(self, delta: float, length: float) -> Callable[[Floats], Floats]:
        """Looks the years lived up in a list of the discounted payments, or for an annuity of their running sums."""
        last = np.ceil(self.term * self.frequency - SLACK) if self.on_death else self.periods(self.term)
        count = min(float(last), math.floor(length * self.frequency) + 1)
        time, amount = self.payment(np.arange(float(count)), self.defer)
        values = np.append(0, amount * discount(delta, time))
        if not self.on_death:
            values = np.cumsum(values)
        edges = np.arange(count + 1) / self.frequency
        guaranteed_periods = self.periods(self.guaranteed)

        def paid(lived: Floats) -> Floats:
            periods = np.searchsorted(edges, lived)
            if not (self.on_death or self.due):
                periods = np.where(lived >= self.term, count, np.maximum(periods - 1, guaranteed_periods))
            return values[np.minimum(periods, count).astype(np.intp)]

        return paid

    def _continuous_outcome(self, delta: float, length: float) -> Callable[[Floats], Floats]:
        """The discounted benefit, or for an annuity the continuous annuity-certain of the years lived."""

        def discounted(lived: Floats) -> Floats:
            return self.amount(self.defer + lived, lived) * discount(delta, self.defer + lived)

        if self.on_death:
            # Deaths outside the cover are masked later; the amount need not be defined on its edges.
            return lambda lived: discounted(np.clip(lived, _OFF_THE_EDGE, max(length - _OFF_THE_EDGE, _OFF_THE_EDGE)))
        if not self.amount.level and length > 0:
            return Antiderivative(discounted, np.unique(np.minimum(partition(length, 1), length)))
        rate = discounted(np.zeros(()))
        return lambda lived: rate * (-np.expm1(-delta * lived) / delta if delta else lived)


def discount(delta: Floats | float, time: Floats) -> Floats:
    """The discount factor, capped so that no overflow meets a probability of zero under negative interest."""
    return np.exp(np.minimum(-delta * time, MAX_EXPONENT))


def death_schedule(term: ArrayLike | None, defer: ArrayLike, frequency: float, benefit: AmountLike) -> Schedule:
    amount = Amount("benefit", benefit)
    defer = _defer(defer)
    return Schedule(True, amount, _term(term, amount), defer, _frequency(frequency))


def annuity_schedule(
    term: ArrayLike | None,
    defer: ArrayLike,
    frequency: float,
    due: bool,
    payment: AmountLike,
    guaranteed: float = 0,
) -> Schedule:
    if not isinstance(due, bool | np.bool_):
        raise TypeError(f"due must be True (paid in advance) or False (in arrears), got {due!r:.60}")
    amount = Amount("payment", payment)
    defer = _defer(defer)
    guaranteed = 0 if is_default(guaranteed, 0) else number("guaranteed", guaranteed, at_least=0)
    return Schedule(False, amount, _term(term, amount), defer, _frequency(frequency), due, guaranteed)


def endowment_schedule(time: ArrayLike, benefit: float) -> Schedule:
    """A pure endowment, which is a deferred annuity of one payment."""
    amount = Amount("benefit", benefit)
    return Schedule(False, amount, np.ones(()), numbers("term", time, at_least=0), 1, due=True)


def is_default(value: object, default: int) -> bool:
    """Whether an argument has its default value. Checking those too would take longer than the sum itself."""
    return type(value) is int and value == default


def _defer(defer: ArrayLike) -> Floats:
    return np.zeros(()) if is_default(defer, 0) else numbers("defer", defer, at_least=0)


def _frequency(frequency: float) -> float:
    return 1 if is_default(frequency, 1) else payments_per_year(frequency)


def _term(term: ArrayLike | None, amount: Amount) -> Floats:
    if term is None:
        return np.asarray(amount.years, dtype=np.float64)
    years = numbers("term", term, at_least=0, infinite=True)
    if amount.years < math.inf and (years > amount.years).any():
        raise ValueError(f"{amount.name} lists {amount.years} years, too few for a term of {years.max():g}")
    return years
