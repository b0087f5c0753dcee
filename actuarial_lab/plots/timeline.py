"""Cash flows on a time line."""

import numpy as np
from numpy.typing import ArrayLike

from .picture import Picture


def valued_payments(
    times: ArrayLike,
    amounts: ArrayLike,
    values: ArrayLike,
    *,
    xlabel: str = "Years from now",
    ylabel: str = "UAH",
    valued: str = "Its value today",
    width: float | None = None,
) -> Picture:
    """Each payment as a pale bar, and the part of it that is left after discounting as a solid one."""
    picture = Picture(xlabel, ylabel, xlim=(0, None) if np.min(times) > 0 else (None, None))
    picture.bars(times, amounts, "Payment", "blue", width=width, faint=True)
    return picture.bars(times, values, valued, "blue", width=width)
