"""The tables that come with the package."""

from __future__ import annotations

import math

import numpy as np

from ..resources import DATA
from .laws import Makeham
from .tables import LifeTable


def chernivtsi_table(fractional: str = "udd") -> LifeTable:
    """The textbook's life table: the Chernivtsi region in 2005-2006, ages 0 to 100. All die before 101.

    Parameters
    ----------
    fractional
        How deaths fall between whole ages: "udd" (a uniform distribution of deaths), "constant
        force" or "balducci".

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.chernivtsi_table().expectation(age=0), 2)
    70.52
    """
    survivors = np.loadtxt(DATA / "chernivtsi-2005-2006.csv", delimiter=",", skiprows=1, usecols=1)
    return LifeTable(survivors, 0, fractional)


def standard_ultimate_table(fractional: str = "udd") -> LifeTable:
    """The Standard Ultimate life table, for ages 20 to 130: Makeham's law with force 0.00022 + 2.7e-6·1.124**x.

    Parameters
    ----------
    fractional
        How deaths fall between whole ages: "udd" (a uniform distribution of deaths), "constant
        force" or "balducci".

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.standard_ultimate_table().death(age=65), 6)
    0.005915
    """
    law = Makeham(a=0.00022, b=2.7e-6, alpha=math.log(1.124))
    return LifeTable(100_000 * law.survival(20, np.arange(111)), 20, fractional)
