"""Life tables, with and without selection."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats, number, numbers
from .lifetime import Lifetime
from .quadrature import Indices

_ASSUMPTIONS = ("udd", "constant force", "balducci")
_MAX_YEARS = 1000  # far beyond any life: a longer list is a mistake, such as a column of policies
_RADIX = 100_000  # the customary number of lives at a table's first age


class _Tabulated(Lifetime):
    """Survivors at whole ages, joined by a fractional-age assumption.

    Within a year, l(x) is linear under "udd" (the uniform distribution of deaths), log l(x) is linear under
    "constant force", and 1/l(x) is linear under "balducci" (the hyperbolic assumption).
    """

    def __init__(self, survivors: Floats, fractional: str) -> None:
        # `survivors` holds one table or several end to end, each finishing with a zero.
        if not isinstance(fractional, str) or fractional.lower() not in _ASSUMPTIONS:
            choices = ", ".join(map(repr, _ASSUMPTIONS))
            raise ValueError(f"fractional must be one of {choices}, got {fractional!r:.60}")
        self._fractional = fractional.lower()
        self._l = _frozen(survivors)
        following = np.append(survivors[1:], 0)
        self._p = np.divide(following, survivors, out=np.zeros(len(survivors)), where=survivors > 0)
        self._q = _frozen(1 - self._p)

    @property
    def fractional(self) -> str:
        """How deaths fall between whole ages: "udd", "constant force" or "balducci"."""
        return self._fractional

    @abstractmethod
    def _locate(self, age: Floats, t: Floats) -> tuple[Indices, Floats]:
        """The entry for the year that the life is in after `t` years, and how much of it has passed."""

    def _alive(self, age: Floats, t: Floats) -> Floats:
        year, part = self._locate(age, t)
        q = self._q[year]
        share = 1 - part * q
        if self._fractional != "udd":
            p = self._p[year]
            safe = np.where(p > 0, p, 1)
            curved = safe**part if self._fractional == "constant force" else safe / (safe + part * q)
            # In the year that nobody survives, both rules would put every death in its first instant.
            share = np.where(p > 0, curved, share)
        return self._l[year] * share

    def _survival(self, age: Floats, t: Floats) -> Floats:
        return self._alive(age, t) / self._alive(age, np.zeros(()))

    def _force(self, age: Floats, t: Floats) -> Floats:
        year, part = self._locate(age, t)
        p, q = self._p[year], self._q[year]
        with np.errstate(divide="ignore"):
            force = q / (1 - part * q)
            if self._fractional != "udd":
                curved = np.abs(np.log(p)) if self._fractional == "constant force" else q / (p + part * q)
                force = np.where(p > 0, curved, force)
        return np.where(self._l[year] > 0, force, np.inf)

    def _breaks(self, age: Floats) -> Floats:
        return np.floor(age) - age + np.arange(1, np.ceil(self._span(age).max()) + 2)


class LifeTable(_Tabulated):
    """A life table, from the number of survivors lₓ at each whole age.

    If the numbers do not end in zero, all who reach the last age die within the next year. In the
    final year of any table, deaths are uniform. To start from qₓ, use `LifeTable.from_rates`.

    Parameters
    ----------
    survivors
        The number of people alive at each whole age, from `first_age` on.
    first_age
        The age of the first number, in whole years.
    fractional
        How deaths fall between whole ages: "udd" (a uniform distribution of deaths), "constant
        force" or "balducci".

    Examples
    --------
    >>> import actuarial_lab as al
    >>> table = al.LifeTable([100, 90, 70, 0], first_age=60)
    >>> table.survival(age=60, t=1.5)
    0.8
    """

    def __init__(self, survivors: ArrayLike, first_age: int = 0, fractional: str = "udd") -> None:
        counts = _yearly("survivors", survivors)
        self._first_age = int(number("first_age", first_age, at_least=0, at_most=_MAX_YEARS, whole=True))
        if not counts.size or counts[0] == 0:
            raise ValueError("survivors must start with a positive number")
        if (rises := np.flatnonzero(np.diff(counts) > 0)).size:
            k = rises[0]
            raise ValueError(
                f"survivors cannot increase, but go from {counts[k]:g} to {counts[k + 1]:g} at age "
                f"{self._first_age + k + 1}. For probabilities of death, use LifeTable.from_rates"
            )
        super().__init__(np.append(counts[counts > 0], 0), fractional)
        self._limit = self._first_age + len(self._l) - 1

    @classmethod
    def from_rates(cls, q: ArrayLike, first_age: int = 0, fractional: str = "udd") -> LifeTable:
        """A life table of 100,000 lives, from the probability of death qₓ at each whole age.

        Every rate is kept. If none is 1, one more year is added, in which all the remaining lives die.

        Parameters
        ----------
        q
            The probability of dying within a year at each whole age, from `first_age` on: 0.01 means
            1%.
        first_age
            The age of the first number, in whole years.
        fractional
            How deaths fall between whole ages: "udd" (a uniform distribution of deaths), "constant
            force" or "balducci".
        """
        rates = _yearly("q", q, at_most=1)
        if not rates.size:
            raise ValueError("q must hold at least one probability of death")
        return cls(_survivors(rates), first_age, fractional)

    @property
    def first_age(self) -> int:
        """The youngest age in the table."""
        return int(self._first_age)

    @property
    def ages(self) -> Indices:
        """The whole ages at which somebody is alive."""
        return np.arange(self.first_age, int(self._limit))

    @property
    def survivors(self) -> Floats:
        """The number alive at each of `ages`."""
        return self._l[:-1]

    @property
    def rates(self) -> Floats:
        """The probability of dying within a year at each of `ages`. The last is 1."""
        return self._q[:-1]

    def __repr__(self) -> str:
        return f"<LifeTable of ages {self.first_age} to {self._limit - 1:g}, {self._fractional}>"

    def _locate(self, age: Floats, t: Floats) -> tuple[Indices, Floats]:
        years = np.minimum(age + t, self._limit) - self._first_age
        year = years.astype(np.intp)
        return year, years - year


class SelectTable(_Tabulated):
    """A select table: for some years after selection, mortality also depends on the age at selection.

    In every calculation, `age` is the age at selection. For a person selected some years ago, use
    `after`. A fractional age counts as selected on the last birthday.

    Parameters
    ----------
    select
        A dict from each age at selection to a list of the probabilities of death in years 1, 2, ...
        after it. The lists may differ in length.
    ultimate
        The LifeTable that a person follows when that list ends. Its rule for fractions of a year
        holds in the select years too.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> ultimate = al.LifeTable.from_rates([0.05, 0.06], first_age=62)
    >>> table = al.SelectTable({60: [0.01, 0.03]}, ultimate)
    >>> [round(table.after(years).death(age=60), 4) for years in range(4)]
    [0.01, 0.03, 0.05, 0.06]
    """

    def __init__(self, select: Mapping[Any, ArrayLike], ultimate: LifeTable) -> None:
        if not isinstance(ultimate, LifeTable):
            raise TypeError(f"ultimate must be a LifeTable, got {ultimate!r:.60}")
        if not isinstance(select, Mapping) or not select:
            raise TypeError(f"select must map ages at selection to lists of rates, got {select!r:.60}")
        rows = {}
        for key, rates in select.items():
            age = int(number("an age at selection", key, at_least=0, at_most=_MAX_YEARS, whole=True))
            rows[age] = _frozen(_yearly(f"the select rates of age {age}", rates, at_most=1))
        self._select, self._ultimate = dict(sorted(rows.items())), ultimate
        tables = [self._whole_life(age, rates) for age, rates in self._select.items()]
        super().__init__(np.concatenate(tables), ultimate.fractional)
        lengths = np.array([len(table) for table in tables])
        self._start, self._years = np.zeros((2, max(rows) + 1), dtype=np.intp)
        self._start[list(self._select)] = np.cumsum(lengths) - lengths
        self._years[list(self._select)] = lengths - 1

    @property
    def select(self) -> Mapping[int, Floats]:
        """The select rates of each age at selection."""
        return MappingProxyType(self._select)

    @property
    def ultimate(self) -> LifeTable:
        """The table that lives follow once selection has worn off."""
        return self._ultimate

    def __repr__(self) -> str:
        period = max(map(len, self._select.values()))
        return f"<SelectTable of ages {min(self._select)} to {max(self._select)}, select for {period} years>"

    def _whole_life(self, age: int, rates: Floats) -> Floats:
        """The survivors of one age at selection: by its select rates, and then by the ultimate ones."""
        skipped = age + len(rates) - self._ultimate.first_age
        if skipped < 0 and not (rates == 1).any():
            raise ValueError(
                f"the select rates of age {age} run out at age {age + len(rates)}, "
                f"but the ultimate table starts only at {self._ultimate.first_age}"
            )
        survivors = _survivors(np.append(rates, self._ultimate.rates[max(skipped, 0) :]))
        return np.append(survivors[survivors > 0], 0)

    def _locate(self, age: Floats, t: Floats) -> tuple[Indices, Floats]:
        selected = age.astype(np.intp)
        years = np.minimum(age + t - selected, self._years[selected])
        year = years.astype(np.intp)
        return self._start[selected] + year, years - year

    def _span(self, age: Floats) -> Floats:
        selected = age.astype(np.intp)
        return selected + self._years[selected] - age

    def _ages(self, age: ArrayLike) -> Floats:
        ages = numbers("age", age)
        missing = ~np.isin(np.floor(ages), list(self._select))
        if missing.any():
            raise ValueError(
                f"age is the age at selection, and the table has no row for {ages[missing].flat[0]:g} "
                f"(its rows run from {min(self._select)} to {max(self._select)}). For a life selected "
                "earlier, use .after(years); for one not selected, .ultimate"
            )
        return ages


def _yearly(name: str, values: ArrayLike, at_most: float | None = None) -> Floats:
    array = numbers(name, values, at_least=0, at_most=at_most)
    if array.ndim != 1 or len(array) > _MAX_YEARS:
        raise ValueError(f"{name} must be a flat list with one number a year, for at most {_MAX_YEARS} years")
    return array


def _survivors(rates: Floats) -> Floats:
    return np.cumprod(np.append(_RADIX, 1 - rates))


def _frozen(array: Floats) -> Floats:
    copy = array.copy()
    copy.flags.writeable = False
    return copy
