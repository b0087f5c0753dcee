"""The distribution function of a total within one window, with an estimate of its error."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...arguments import Floats
from ..laws.engine import HUGE, SAME, just_above
from .atoms import Atoms
from .transforms import Grid, Part, log_pgf
from .windows import Window

_ZERO = np.zeros(1)
_SPARE_POINTS = 32  # half of them are read: the grid starts a little below the window, and must end a little above
_ROUND_OFF = 1e-13  # the least error that is ever claimed for a probability
# Claims count as many if the log probability of none on the coarsest grid, even after thinning them by half, is below
# this. For Poisson counts that means over 32 claims. It sets only the speed: correcting the variance gains
# nothing at 40 gamma claims, and is 5 to 30 times faster at a million.
_LOG_CHANCE_OF_FEW = -16


class WindowCdf:
    """Exact atoms plus a continuous rest. Each method returns values and an estimate of their errors.

    The rest is found with steps h, 2h and 4h. Its error is proportional to the square of the step, so Richardson
    extrapolation from the first two gives the values. Their distance from the extrapolation of the last two
    estimates the errors. Between the nodes, the rest is interpolated linearly.
    """

    def __init__(self, parts: Sequence[Part], window: Window, atoms: Atoms, size: int) -> None:
        self.atoms = atoms
        self.exact = atoms.complete and all(part.claims.is_discrete for part in parts)
        self._atoms_below = _after_zero(atoms.cumulative)
        if self.exact:
            self._nodes = np.array([window.low, window.low + window.width])
            self._rest = self._monotone_rest = self._errors = np.zeros(2)
            return
        self._step = 2 * window.width / (size - _SPARE_POINTS)
        first = 4 * int(window.low / (4 * self._step))
        self._nodes = (first + np.arange(size // 2 + 1)) * self._step
        self._by_step = _cumulative_by_step(parts, atoms, first, self._step, size)
        # The sum up to a point stands for the distribution function half a step later.
        at_nodes = [_after_zero((sums[1:] + sums[:-1]) / 2) for sums in self._by_step]
        rest, errors = _extrapolated(*at_nodes)
        # The error of linear interpolation is an eighth of the second difference.
        interpolation = np.abs(np.append(rest[2:] - 2 * rest[1:-1] + rest[:-2], rest[-1] - rest[-2])) / 8
        pairs = np.maximum(interpolation[::2], interpolation[1::2])
        errors[:-1] += np.maximum(pairs[::2], pairs[1::2])  # the worst of the four in each coarse cell
        self._rest, self._errors = rest, _worst_nearby(errors) + _ROUND_OFF
        # Quantiles need monotone values, which carry any overshoot forward.
        self._monotone_rest = np.maximum.accumulate(rest)

    def _error(self, errors: Floats, x: Floats) -> Floats:
        if self.exact:
            return np.zeros_like(x)
        return errors[_within((x - self._nodes[0]) / (4 * self._step), errors.size - 1).astype(int)]

    def _count_up_to(self, x: Floats) -> Any:
        return np.searchsorted(self.atoms.values, just_above(x), side="right")

    def cdf(self, x: Floats) -> tuple[Floats, Floats]:
        values = self._atoms_below[self._count_up_to(x)] + np.interp(x, self._nodes, self._rest)
        return _within(values, 1), self._error(self._errors, x)

    @cached_property
    def _areas(self) -> tuple[Floats, Floats]:
        areas = [_after_zero(np.cumsum(sums[:-1])) * self._step * 2**k for k, sums in enumerate(self._by_step)]
        values, errors = _extrapolated(*areas)
        return values, _worst_nearby(errors) + self._step * self._errors

    def shortfall(self, x: Floats) -> tuple[Floats, Floats]:
        """E max(x - S, 0), the area under the distribution function."""
        count, corners = self._count_up_to(x), _after_zero(self.atoms.values)
        at_corners = _after_zero(np.cumsum(np.diff(corners) * self._atoms_below[:-1]))
        values = at_corners[count] + (x - corners[count]) * self._atoms_below[count]
        if self.exact:
            return values, np.zeros_like(x)
        areas, errors = self._areas
        cell = _within((x - self._nodes[0]) / self._step, self._nodes.size - 2).astype(int)
        into = np.maximum(x - self._nodes[cell], 0)
        # The area under a straight piece is a parabola, which lies this far below its chord.
        below_chord = into * (1 - into / self._step) * (self._rest[cell + 1] - self._rest[cell]) / 2
        return values + np.interp(x, self._nodes, areas) - below_chord, self._error(errors, x)

    def _inverse(self, p: Floats) -> Floats:
        """The least x with cdf(x) >= p: an atom, or a point between two nodes. It is infinite beyond the window."""
        at_atoms = self.atoms.cumulative + np.interp(self.atoms.values, self._nodes, self._monotone_rest)
        # An atom that misses p only by round-off reaches it; a tiny p gets a smaller allowance.
        count = np.searchsorted(at_atoms, p - np.minimum(SAME, 1e-6 * p))
        atom = np.append(self.atoms.values, math.inf)[count]
        wanted = p - self._atoms_below[count]
        after = 1 + np.searchsorted(self._monotone_rest[1:-1], wanted)
        rise = np.maximum(self._monotone_rest[after] - self._monotone_rest[after - 1], 1e-200)  # a divisor
        continuous = self._nodes[after] - _within((self._monotone_rest[after] - wanted) / rise, 1) * (
            self._nodes[1] - self._nodes[0]
        )
        return np.minimum(atom, np.where(wanted > self._monotone_rest[-1], math.inf, continuous))

    def ppf(self, p: Floats) -> tuple[Floats, Floats]:
        """A quantile's error is how far it moves when p moves by the error of the distribution function."""
        values = self._inverse(p)
        # At zero the rest is known to be empty, so a probability within that atom is certain.
        overshoot = np.interp(values, self._nodes, self._monotone_rest - self._rest)
        uncertainty = np.where(values > 0, self._error(self._errors, values) + overshoot, 0.0)
        bounds = np.minimum(self._inverse(np.concatenate([p - uncertainty, p + uncertainty])), HUGE).reshape(2, -1)
        return values, np.where(uncertainty > 0, np.abs(bounds - values).max(axis=0), 0.0)


def _cumulative_by_step(parts: Sequence[Part], atoms: Atoms, first: int, step: float, size: int) -> list[Floats]:
    """The cumulative probabilities of the continuous rest, on the grids with 1, 2 and 4 times the step."""
    grids = [Grid(first // stride, step * stride, size // stride) for stride in (1, 2, 4)]
    edges = np.arange(size + 1, dtype=np.float64) * step
    limited = [part.claims.limited_mean(edges) for part in parts]
    # The total of many claims is nearly normal, so its chief error is the variance that discretisation adds to each.
    many = (
        not atoms.values.size and log_pgf(parts, [-means[4] / edges[4] / 2 for means in limited]) < _LOG_CHANCE_OF_FEW
    )
    squares = [part.claims.limited_square(edges[-1]) if many else 0.0 for part in parts]
    by_step = []
    for grid in grids:
        log_transform = 0
        for part, means, square in zip(parts, limited, squares, strict=True):
            layers = np.diff(means[:: size // grid.size])
            transform = grid.of_layers(layers / grid.step)
            if many:
                square_on_grid = grid.step * float(layers @ np.arange(1, 2 * grid.size, 2.0))
                transform = grid.with_less_variance(transform, square_on_grid - square)
            log_transform += part.counts.log_pgf(transform)
        by_step.append(np.cumsum(grid.masses(grid.exp(log_transform) - atoms.transform(grid))))
    return by_step


def _extrapolated(fine: Floats, middle: Floats, coarse: Floats) -> tuple[Floats, Floats]:
    """Richardson's values at the fine nodes, and their errors at the coarse ones."""
    correction = (fine[::2] - middle) / 3  # the middle grid has four times the fine one's error
    values = fine.copy()
    values[::2] += correction
    values[1::2] += (correction[1:] + correction[:-1]) / 2
    return values, np.abs(values[::4] - middle[::2] - (middle[::2] - coarse) / 3)


def _worst_nearby(errors: Floats) -> Floats:
    """The worst error near each cell, since two extrapolations can agree at one node by chance."""
    padded = np.concatenate([errors[:1], errors, errors[-1:], errors[-1:]])
    return np.maximum(np.maximum(padded[:-3], padded[1:-2]), np.maximum(padded[2:-1], padded[3:]))


def _after_zero(values: Floats) -> Floats:
    """np.append(0, values) without its overhead."""
    return np.concatenate((_ZERO, values))


def _within(values: Any, top: float) -> Any:
    """np.clip from 0 to top, which is several times slower on short arrays."""
    return np.minimum(np.maximum(values, 0), top)
