"""The sequence of events in a changing environment, drawn many at a time.

This is Gillespie's direct method: wait for an exponential time at the total rate of the present state, then choose
the event in proportion to its rate. It is exact, with no time step. The choice is tabulated by state and by the cell
of (0, 1) in which a uniform number falls, so that the only work done one event after another is a look-up.
"""

from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arguments import Floats
from ...risk.laws.conversion import Law
from .matrices import stationary_distribution

Integers = NDArray[Any]


class Events:
    """Arrivals of several kinds, with a row of `intensities` for each, and switches of the environment."""

    def __init__(self, environment: Floats, intensities: Floats) -> None:
        kinds, states = intensities.shape
        rates = np.hstack([intensities.T, environment - np.diag(np.diag(environment))])
        cumulative = np.cumsum(rates, axis=1)
        total = cumulative[:, -1]
        self.per_unit_time = float(stationary_distribution(environment) @ total)
        # One uniform number, placed among the edges of all the states, decides the event in whichever state.
        shares = cumulative / total[:, None]
        self._edges = np.unique(shares[(shares > 0) & (shares < 1)])
        lower_ends = np.append(0.0, self._edges)
        outcomes = np.array([np.searchsorted(row, lower_ends, side="right") for row in shares])
        following = np.where(outcomes < kinds, np.arange(states)[:, None], outcomes - kinds)
        self._width = lower_ends.size
        self._following = following.ravel() * self._width
        self._kinds = outcomes.ravel()
        self._mean_waits = np.repeat(1 / total, self._width)

    def draw(self, states: Integers, steps: int, rng: np.random.Generator) -> tuple[Floats, Integers, Integers]:
        """The wait before each event and its kind, with axes (step, path), and the states at the end.

        The kind is the row of `intensities`, or a greater number for a switch.
        """
        cells = np.searchsorted(self._edges, rng.random((steps, states.size)), side="right")
        offsets = states * self._width
        if states.size == 1:  # for one path, a list is quicker than a numpy call at each step
            following = self._following.tolist()
            walk = accumulate(cells[:-1, 0].tolist(), lambda at, cell: following[at + cell], initial=offsets[0])
            cells[:, 0] += np.fromiter(walk, int, steps)
            offsets = self._following[cells[-1]]
        else:
            for row in cells:
                row += offsets
                offsets = self._following[row]
        waits = rng.standard_exponential(cells.shape) * self._mean_waits[cells]
        return waits, self._kinds[cells], offsets // self._width


def amounts(sizes: Law, where: NDArray[np.bool_], rng: np.random.Generator) -> Floats:
    """A random size in each marked place, and zero elsewhere."""
    result = np.zeros(where.size)
    places = np.flatnonzero(where)
    result[places] = sizes.rvs(places.size, rng)
    return result.reshape(where.shape)
