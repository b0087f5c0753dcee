"""All that a calculation needs to know about a lifetime."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats

# Later values are divided by the probability of being alive, and floats lose digits below about 1e-308.
_LEAST_SURVIVAL = 1e-280


@dataclass(slots=True, eq=False)
class Mortality:
    """The formulas of one lifetime, which check no arguments and so may be called in an inner loop.

    A `Lifetime` hands these over, and says there what each takes. Ages must pass `checked_ages` first.
    """

    checked_ages: Callable[[ArrayLike], Floats]
    survival: Callable[[Floats, Floats], Floats]
    force: Callable[[Floats, Floats], Floats]
    density: Callable[[Floats, Floats], Floats]
    span: Callable[[Floats], Floats]
    breaks: Callable[[Floats], Floats]

    def require_alive(self, age: Floats, years: Floats) -> None:
        gone = self.survival(age, years) < _LEAST_SURVIVAL
        if gone.any():
            age, years = (np.broadcast_to(array, gone.shape)[gone][0] for array in (age, years))
            raise ValueError(f"nobody aged {age:g} is still alive {years:g} years later: choose an earlier time")
