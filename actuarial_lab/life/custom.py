"""Lifetimes from a survival function or a force of mortality that the user writes."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats, number, numbers
from .functions import UserFunction, evaluate
from .lifetime import Lifetime
from .quadrature import HUMAN_YEARS, Antiderivative, first_true

# A function is sampled up to 5e42 years, which is past the last time that horizon.py tries.
_FAR_YEARS = HUMAN_YEARS * 1.25 ** np.arange(1, 420)
# Rounding may take an age plus a time this far past the limit, or raise a level survival by this share.
_ROUNDING = 1e-12
# Floats lose digits below about 1e-308, so a survival under 1e-300, or under exp(-700) = 1e-304, counts as none.
_LEAST_ALIVE = 1e-300
_MAX_HAZARD = 700
# exp(-745) is the least float, so a life at _MAX_HAZARD needs the hazard up to 1445. The rest is a margin.
_LAST_HAZARD = 2000
# The five-point forward difference for minus a derivative, in twelfths. Its error falls as step**4, and its
# rounding grows as 1/step: the two balance near the fifth root of the machine epsilon, which is 7e-4.
_DIFFERENCE_WEIGHTS = np.array([25, -48, 36, -16, 3])
_DIFFERENCE_STEP = 1e-3
_ADVICE = "Correct the function, or give first_age and limit, the ages between which it holds"


class _Custom(Lifetime):
    def __init__(self, function: UserFunction, limit: float, first_age: float, breaks: ArrayLike) -> None:
        if not callable(function):
            raise TypeError(f"function must be a function of age, such as lambda x: ..., got {function!r:.60}")
        self._function = function
        self._first_age = number("first_age", first_age, at_least=0)
        self._limit = number("limit", limit, above=self._first_age, infinite=True)
        self._given_breaks = numbers("breaks", breaks, at_least=0).ravel()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} from age {self._first_age:g}>"

    def _grid(self, step: float) -> Floats:
        """Ages from the first to the limit, `step` apart over a human lifetime and then ever wider."""
        ages = math.floor(self._first_age) + np.append(np.arange(0, HUMAN_YEARS + step, step), _FAR_YEARS)
        return np.unique(np.clip(np.append(ages, self._given_breaks), self._first_age, self._limit))

    def _breaks(self, age: Floats) -> Floats:
        # Functions written in pieces nearly always change at whole ages.
        birthdays = np.floor(age) - age + np.arange(1, HUMAN_YEARS + 1)
        return np.hstack([birthdays, self._given_breaks - age, self._span(age)])


class CustomSurvival(_Custom):
    """A lifetime from your own survival function s(x), the share of newborns who reach age x.

    Parameters
    ----------
    function
        s(x), for an age x in years. It may take arrays, or only single numbers. Any multiple of s
        will do, such as the number of survivors l(x).
    limit
        The age at which life ends, in years. It ends sooner if the function reaches zero.
    first_age
        The youngest age at which the function holds, in years.
    breaks
        The ages at which the formula changes, in years. Whole ages need not be listed.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.CustomSurvival(lambda x: (1 - x / 110) ** 0.5, limit=110)
    >>> round(life.expectation(age=50), 6)
    40.0
    """

    def __init__(
        self, function: UserFunction, limit: float = math.inf, first_age: float = 0, breaks: ArrayLike = ()
    ) -> None:
        super().__init__(function, limit, first_age, breaks)
        ages = self._grid(1 / 8)  # a rise or a zero that lasts under 1/8 of a year can pass unseen
        values = evaluate(function, ages)
        living = _living(values)
        if not living[0]:
            raise ValueError(f"survival must be positive at age {ages[0]:g}, got {values[0]:g}. {_ADVICE}")
        count = len(ages) if living.all() else int(np.argmin(living))
        if (rises := np.flatnonzero(values[1:count] > values[: count - 1] * (1 + _ROUNDING))).size:
            raise ValueError(f"survival cannot increase, but does after age {ages[rises[0]]:g}. {_ADVICE}")
        if count < len(ages):
            self._limit = self._end_of_life(ages[count - 1], ages[count], values[0])

    def _end_of_life(self, alive: float, dead: float, at_first: float) -> float:
        """The first age with no survivors, searched for between an age that has some and one that has none."""

        def gone(ages: Floats) -> np.ndarray:
            return ~_living(evaluate(self._function, ages))

        end = float(first_true(gone, np.array([alive]), np.array([dead]))[0])
        # A formula such as sqrt(1 - x/110) may be undefined past its zero, but not where over 1% of the lives remain.
        # `before` is taken ten times the error of the search short of the end.
        before, after = evaluate(self._function, np.array([end - 1e-11 * (dead - alive), end]))
        if end < self._limit and not np.isfinite(after) and before > 0.01 * at_first:
            raise ValueError(f"survival is undefined at age {end:g}, where lives remain. {_ADVICE}")
        return end

    def _alive(self, ages: Floats) -> Floats:
        ages = np.asarray(ages)
        within = ages <= self._limit + _ROUNDING
        values = np.zeros(ages.shape)
        values[within] = evaluate(self._function, np.minimum(ages[within], self._limit))
        if (undefined := ~np.isfinite(values) & (ages < self._limit - _ROUNDING)).any():
            raise ValueError(f"survival is undefined at age {ages[undefined].min():g}. {_ADVICE}")
        return np.where(_living(values), values, 0)

    def _survival(self, age: Floats, t: Floats) -> Floats:
        return np.minimum(self._alive(age + t) / self._alive(age), 1)

    def _force(self, age: Floats, t: Floats) -> Floats:
        """Minus the derivative of log s, by a one-sided five-point difference on the side that has no break."""
        ages = np.ravel(age + t)[:, None]
        # log s may be singular at the limit, so in the last year the step shrinks with the time that is left.
        step = np.clip((self._limit - ages) / 1000, 0, _DIFFERENCE_STEP)
        to_breaks = self._breaks(ages)
        break_ahead = ((to_breaks > _ROUNDING) & (to_breaks < 4 * step)).any(axis=1, keepdims=True)
        step = np.where(break_ahead & (ages - 4 * step >= self._first_age), -step, step)
        alive = self._alive(ages + step * np.arange(5))
        with np.errstate(divide="ignore", invalid="ignore"):
            force = np.log(alive / alive[:, :1]) @ _DIFFERENCE_WEIGHTS / (12 * step[:, 0])
        return np.where(np.isfinite(force), np.maximum(force, 0), np.inf).reshape(np.shape(age))


def _living(values: Floats) -> np.ndarray:
    return (values > _LEAST_ALIVE) & (values < math.inf)


class CustomForce(_Custom):
    """A lifetime from your own force of mortality μ(x).

    Parameters
    ----------
    function
        μ(x) per year, for an age x in years. It may take arrays, or only single numbers.
    limit
        The age at which life ends, in years. Whoever reaches it dies there.
    first_age
        The youngest age at which the function holds, in years.
    breaks
        The ages at which the formula changes, in years. Whole ages need not be listed.
        A change that lasts less than about two months can be missed unless its ends are listed.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> life = al.CustomForce(lambda x: 0.01 if x < 40 else 0.02)
    >>> round(life.survival(age=35, t=10), 6)  # exp(-5 × 0.01 - 5 × 0.02)
    0.860708
    """

    def __init__(
        self, function: UserFunction, limit: float = math.inf, first_age: float = 0, breaks: ArrayLike = ()
    ) -> None:
        super().__init__(function, limit, first_age, breaks)
        ages = self._grid(1)
        # The midpoint rule finds roughly where the cumulative hazard can stop, before a growing force overflows.
        with np.errstate(over="ignore", invalid="ignore"):
            rough_hazard = np.cumsum(evaluate(function, (ages[1:] + ages[:-1]) / 2) * np.diff(ages))
        if (done := ~((rough_hazard >= 0) & (rough_hazard < _LAST_HAZARD))).any():
            ages = ages[: np.argmax(done) + 2]
            self._limit = float(ages[-1])
        self._hazard = Antiderivative(self._checked, ages)

    def _checked(self, ages: Floats) -> Floats:
        force = evaluate(self._function, ages)
        if (wrong := ~((force >= 0) & (force < math.inf))).any():
            raise ValueError(f"the force is negative, infinite or undefined at age {ages[wrong].min():.6g}. {_ADVICE}")
        return force

    def _survival(self, age: Floats, t: Floats) -> Floats:
        hazard = np.maximum(self._hazard(age + t) - self._hazard(age), 0)
        return np.where(age + t <= self._limit + _ROUNDING, np.exp(-hazard), 0)

    def _force(self, age: Floats, t: Floats) -> Floats:
        ages = np.asarray(age + t)
        force = np.full(ages.shape, np.inf)
        force[ages < self._limit] = self._checked(ages[ages < self._limit])
        return force

    def _ages(self, age: ArrayLike) -> Floats:
        ages = super()._ages(age)
        if (self._hazard(ages) > _MAX_HAZARD).any():
            raise ValueError(f"nobody reaches age {ages.max():g} under this force: choose a younger age")
        return ages
