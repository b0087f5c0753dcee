"""The tables that come with the package."""

import math

import numpy as np

from ..resources import DATA
from .laws import Makeham
from .tables import LifeTable


def chernivtsi_table(fractional: str = "udd") -> LifeTable:
    """The textbook's table: the Chernivtsi region in 2005-2006, ages 0 to 100. All die before 101.

    >>> round(chernivtsi_table().expectation(0), 2)
    70.52
    """
    survivors = np.loadtxt(DATA / "chernivtsi-2005-2006.csv", delimiter=",", skiprows=1, usecols=1)
    return LifeTable(survivors, 0, fractional)


def standard_ultimate_table(fractional: str = "udd") -> LifeTable:
    """The Standard Ultimate model, with force 0.00022 + 2.7e-6·1.124**x, tabulated for ages 20 to 130.

    >>> round(standard_ultimate_table().death(65), 6)
    0.005915
    """
    law = Makeham(a=0.00022, b=2.7e-6, alpha=math.log(1.124))
    return LifeTable(100_000 * law.survival(20, np.arange(111)), 20, fractional)
