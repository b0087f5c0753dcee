"""Axis limits that hold still while the marks fit, so that it is the curve that moves.

An axis changes only when the marks leave it or become too small to read. It then makes room on the side to which
they are moving, for several more steps at their present speed.
"""

import math
import re
from itertools import pairwise
from typing import Any

import numpy as np

from ..arguments import Floats
from .scene import Panel, Scene

Range = tuple[float, float]

# Marks that shrink below this share of the axis get a new one.
_LEAST_SHARE = 0.25
# However fast the marks move, they fill this share of a new axis.
_NEW_SHARE = 1 / 3
# The least room beyond the marks, as a share of their extent. The first x axis is tight, as most never change.
_HEADROOM = 0.2
# A new axis has room for this many steps, or for those that the slider has left, allowing for them to lengthen.
_STEPS_AHEAD, _LENGTHENING = 10, 1.5
# When one axis changes, so do those that would within this many steps: one jolt is better than two.
_SOON = 2
# The marks may come back, so a new axis includes the old if that takes at most this share of its greatest length.
_KEPT_SHARE = 0.7
_MOST_DIGITS = 307.0  # of a floating-point number


def drawn_on(x: Floats) -> Floats:
    """A grid, continued as far as a held axis can reach, for a curve that must not stop in mid-air.

    The picture's `xlim` and `ylim` then say which part matters.
    """
    return np.append(x, np.linspace(x[-1], x[-1] / _LEAST_SHARE, len(x))[1:])


class Scales:
    """The axes of one explorer, from frame to frame. An axis whose name has other words is another axis."""

    def __init__(self) -> None:
        self._scales: dict[Any, _Scale] = {}

    def limits(self, scene: Scene, steps_left: float = 0) -> list[tuple[Range, Range]]:
        """The limits of x and y in each panel of the next frame. At most `steps_left` more like it can follow."""
        scales = []
        for place, panel in enumerate(scene.panels):
            for axis in (0, 1):
                key = place, axis, re.sub(r"[-−\d.,]", "", str(panel.labels[axis])), panel.log
                if key in self._scales:
                    self._scales[key].follow(panel)
                else:
                    self._scales[key] = _Scale(panel, axis)
                scales.append(self._scales[key])
        if not all(scale.lasts(0) for scale in scales):
            for scale in scales:
                if not (scale.lasts(0) and scale.lasts(min(_SOON, steps_left))):
                    scale.renew(min(_STEPS_AHEAD, _LENGTHENING * steps_left))
        return [(x.limits, y.limits) for x, y in zip(scales[::2], scales[1::2], strict=True)]


class _Scale:
    """One axis. On a logarithmic one, all but `limits` is worked in logarithms."""

    def __init__(self, panel: Panel, axis: int) -> None:
        self._panel, self._axis, self._log = panel, axis, "xy"[axis] in panel.log
        self._pinned = [end is not None for end in panel.limits[axis]]
        self._needed = self._need()
        self._steps: list[Range] = []
        self._speed = [0.0, 0.0]
        self._shown = self._widened(*self._margins()) if axis else self._needed

    @property
    def limits(self) -> Range:
        low, high = self._shown
        return (10 ** max(low, -_MOST_DIGITS), 10 ** min(high, _MOST_DIGITS)) if self._log else (low, high)

    def follow(self, panel: Panel) -> None:
        """Take in the next frame."""
        for side, (old, new) in enumerate(zip(self._panel.limits[self._axis], panel.limits[self._axis], strict=True)):
            if new != old:
                # A limit that moves with the marks only says what must be in view. One that moves alone is a zoom.
                self._pinned[side] = new is not None and _same_marks(panel, self._panel)
        self._panel, before = panel, self._needed
        self._needed = self._need()
        self._steps = [*self._steps[-3:], (self._needed[0] - before[0], self._needed[1] - before[1])]
        # An end that keeps turning round, as that of a random path does, is going nowhere.
        self._speed = [
            steps[-1] if math.isfinite(steps[-1]) and sum(one * other < 0 for one, other in pairwise(steps)) < 2 else 0
            for steps in zip(*self._steps, strict=True)
        ]

    def lasts(self, steps: float) -> bool:
        """Whether the axis will still do after so many more steps at this speed."""
        start, end = self._shown
        slack = 1e-9 * (end - start)
        ends = zip(self._pinned, self._shown, self._needed, strict=True)
        if any(pinned and abs(shown - needed) > slack for pinned, shown, needed in ends):
            return False
        low, high = (needed + steps * speed for needed, speed in zip(self._needed, self._speed, strict=True))
        return start - slack <= low and high <= end + slack and high - low >= _LEAST_SHARE * (end - start)

    def renew(self, steps: float) -> None:
        """Take new limits, with room for so many more steps at this speed."""
        (low, high), (start, end) = self._needed, self._shown
        longest = (high - low) / _NEW_SHARE
        below, above = self._room(*self._margins())
        if not self._axis:  # a tight end that has not moved stays tight
            below, above = below * (low != start), above * (high != end)
        if max(end, high) - min(start, low) <= _KEPT_SHARE * longest:
            below, above = max(below, low - start), max(above, end - high)
        down, up = self._room(max(-steps * self._speed[0], 0), max(steps * self._speed[1], 0))
        share = min((longest - (high - low) - below - above) / (down + up), 1) if down + up else 0
        self._shown = self._widened(below + share * down, above + share * up)

    def _need(self) -> Range:
        """What must be in view."""
        low, high = (
            reached if asked is None else float(np.log10(asked) if self._log else asked)
            for reached, asked in zip(
                _extent(self._panel, self._axis, self._log), self._panel.limits[self._axis], strict=True
            )
        )
        return low, (high if high - low > 1e-9 * abs(high) else low + (abs(low) or 1))

    def _margins(self) -> Range:
        low, high = self._needed
        room = _HEADROOM * (high - low)
        return room / 2 if low else 0, room

    def _room(self, below: float, above: float) -> Range:
        """As much of this room as may be had: none past a pinned end, and none below zero for marks above it."""
        low = self._needed[0]
        if low >= 0 and not self._log:
            below = min(below, low)
        return 0 if self._pinned[0] else below, 0 if self._pinned[1] else above

    def _widened(self, below: float, above: float) -> Range:
        below, above = self._room(below, above)
        return self._needed[0] - below, self._needed[1] + above


def _same_marks(one: Panel, other: Panel) -> bool:
    return len(one.marks) == len(other.marks) and all(
        np.array_equal(a.y, b.y, equal_nan=True) and np.array_equal(a.x, b.x, equal_nan=True)
        for a, b in zip(one.marks, other.marks, strict=True)
    )


def _extent(panel: Panel, axis: int, log: bool) -> Range:
    pieces = [np.empty(0)]
    for mark in panel.marks:
        if axis:
            pieces += [mark.y] if mark.base is None else [mark.y, mark.base]
        elif mark.width is None:
            pieces.append(mark.x)
        else:
            pieces += [mark.x - 0.8 * mark.width, mark.x + 0.8 * mark.width]
    values = np.concatenate(pieces)
    values = np.log10(values[values > 0]) if log else values
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
