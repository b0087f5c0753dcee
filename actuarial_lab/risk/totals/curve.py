"""The distribution function of a total within one window, with an estimate of its error."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...arguments import Floats
from ..laws.engine import just_above
from .atoms import Atoms
from .transforms import Grid, Part, Window, log_pgf

_ZERO = np.zeros(1)


class Curve:
    """Exact atoms plus a smooth rest. Each method returns values and a bound on their errors.

    The rest is found with steps h, 2h and 4h. Extrapolating from the first two gives the values, and
    the distance to the extrapolation from the last two gives the errors.
    """

    def __init__(self, parts: Sequence[Part], window: Window, atoms: Atoms, size: int) -> None:
        self.atoms = atoms
        self.exact = atoms.complete and all(part.claims.is_discrete for part in parts)
        self._steps = _after_zero(atoms.cumulative)
        if self.exact:
            self._nodes = np.array([window.low, window.low + window.width])
            self._raw = self._rest = self._errors = np.zeros(2)
            return
        self._step = 2 * window.width / (size - 32)
        first = 4 * int(window.low / (4 * self._step))
        self._nodes = (first + np.arange(size // 2 + 1)) * self._step
        self._levels = _cumulative_by_level(parts, atoms, first, self._step, size)
        # The sum up to a point stands for the distribution function half a step later.
        at_nodes = [_after_zero((level[1:] + level[:-1]) / 2) for level in self._levels]
        rest, errors = _extrapolated(*at_nodes)
        bends = np.abs(np.append(rest[2:] - 2 * rest[1:-1] + rest[:-2], rest[-1] - rest[-2])) / 8
        errors[:-1] += np.maximum(np.maximum(bends[::4], bends[1::4]), np.maximum(bends[2::4], bends[3::4]))
        self._raw, self._errors = rest, _widened(errors) + 1e-13
        # Quantiles need monotone values, which carry any overshoot forward.
        self._rest = np.maximum.accumulate(rest)

    def _error(self, errors: Floats, x: Floats) -> Floats:
        if self.exact:
            return np.zeros_like(x)
        return errors[_within((x - self._nodes[0]) / (4 * self._step), errors.size - 1).astype(int)]

    def _passed(self, x: Floats) -> Any:
        return np.searchsorted(self.atoms.values, just_above(x), side="right")

    def cdf(self, x: Floats) -> tuple[Floats, Floats]:
        values = self._steps[self._passed(x)] + np.interp(x, self._nodes, self._raw)
        return _within(values, 1), self._error(self._errors, x)

    @cached_property
    def _areas(self) -> tuple[Floats, Floats]:
        areas = [_after_zero(np.cumsum(level[:-1])) * self._step * 2**k for k, level in enumerate(self._levels)]
        values, errors = _extrapolated(*areas)
        return values, _widened(errors) + self._step * self._errors

    def shortfall(self, x: Floats) -> tuple[Floats, Floats]:
        """E max(x - S, 0), the area under the distribution function."""
        passed, corners = self._passed(x), _after_zero(self.atoms.values)
        at_corners = _after_zero(np.cumsum(np.diff(corners) * self._steps[:-1]))
        values = at_corners[passed] + (x - corners[passed]) * self._steps[passed]
        if self.exact:
            return values, np.zeros_like(x)
        areas, errors = self._areas
        cell = _within((x - self._nodes[0]) / self._step, self._nodes.size - 2).astype(int)
        into = np.maximum(x - self._nodes[cell], 0)
        sag = into * (1 - into / self._step) * (self._raw[cell + 1] - self._raw[cell]) / 2
        return values + np.interp(x, self._nodes, areas) - sag, self._error(errors, x)

    def _inverse(self, p: Floats) -> Floats:
        at_atoms = self.atoms.cumulative + np.interp(self.atoms.values, self._nodes, self._rest)
        passed = np.searchsorted(at_atoms, p - np.minimum(1e-12, 1e-6 * p))
        atom = np.append(self.atoms.values, math.inf)[passed]
        wanted = p - self._steps[passed]
        after = 1 + np.searchsorted(self._rest[1:-1], wanted)
        rise = np.maximum(self._rest[after] - self._rest[after - 1], 1e-200)
        smooth = self._nodes[after] - _within((self._rest[after] - wanted) / rise, 1) * (
            self._nodes[1] - self._nodes[0]
        )
        return np.minimum(atom, np.where(wanted > self._rest[-1], math.inf, smooth))

    def ppf(self, p: Floats) -> tuple[Floats, Floats]:
        values = self._inverse(p)
        # At zero the rest is known to be empty, so a probability within that atom is beyond doubt.
        overshoot = np.interp(values, self._nodes, self._rest - self._raw)
        doubt = np.where(values > 0, self._error(self._errors, values) + overshoot, 0.0)
        bounds = np.minimum(self._inverse(np.concatenate([p - doubt, p + doubt])), 1e300).reshape(2, -1)
        return values, np.where(doubt > 0, np.abs(bounds - values).max(axis=0), 0.0)


def _cumulative_by_level(parts: Sequence[Part], atoms: Atoms, first: int, step: float, size: int) -> list[Floats]:
    grids = [Grid(first // stride, step * stride, size // stride) for stride in (1, 2, 4)]
    edges = np.arange(size + 1, dtype=np.float64) * step
    # Many claims add up to a smooth bell, whose chief error is the variance that rounding adds to each.
    limited = [part.claims.limited_mean(edges) for part in parts]
    many = not atoms.values.size and log_pgf(parts, [-means[4] / edges[4] / 2 for means in limited]) < -16
    squares = [part.claims.limited_square(edges[-1]) if many else 0.0 for part in parts]
    levels = []
    for grid in grids:
        log_transform = 0
        for part, means, square in zip(parts, limited, squares, strict=True):
            layers = np.diff(means[:: size // grid.size])
            transform = grid.of_layers(layers / grid.step)
            if many:
                transform = grid.sharpened(
                    transform, grid.step * float(layers @ np.arange(1, 2 * grid.size, 2.0)) - square
                )
            log_transform += part.counts.log_pgf(transform)
        levels.append(np.cumsum(grid.masses(grid.exp(log_transform) - atoms.transform(grid))))
    return levels


def _extrapolated(fine: Floats, middle: Floats, coarse: Floats) -> tuple[Floats, Floats]:
    """Richardson's values at the fine nodes, and their errors at the coarse ones."""
    correction = (fine[::2] - middle) / 3
    values = fine.copy()
    values[::2] += correction
    values[1::2] += (correction[1:] + correction[:-1]) / 2
    return values, np.abs(values[::4] - middle[::2] - (middle[::2] - coarse) / 3)


def _widened(errors: Floats) -> Floats:
    """The worst error near each cell, since two extrapolations can agree at one node by chance."""
    padded = np.concatenate([errors[:1], errors, errors[-1:], errors[-1:]])
    return np.maximum(np.maximum(padded[:-3], padded[1:-2]), np.maximum(padded[2:-1], padded[3:]))


def _after_zero(values: Floats) -> Floats:
    """np.append(0, values) without its overhead."""
    return np.concatenate((_ZERO, values))


def _within(values: Any, top: float) -> Any:
    """np.clip from 0 to top, which is several times slower on short arrays."""
    return np.minimum(np.maximum(values, 0), top)
