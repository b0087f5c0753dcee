"""Axis limits that hold still while the marks fit, so that it is the curve that moves."""

import numpy as np

from .scene import Panel

Range = tuple[float, float]

# Marks that shrink below this share of the axis get a new one.
_LEAST_SHARE = 0.3
# Room to grow into, as a share of the marks' extent. The first x axis is tight, as most never change.
_HEADROOM = 0.2


def held(panel: Panel, axis: int, current: Range | None) -> Range:
    """The limits for axis 0 (x) or 1 (y), given those of the last frame."""
    log = "xy"[axis] in panel.log
    forward, back = (np.log10, lambda value: 10**value) if log else (float, float)
    fixed = [None if end is None else forward(end) for end in panel.limits[axis]]
    low, high = _extent(panel, axis, log)
    low, high = (low if fixed[0] is None else fixed[0]), (high if fixed[1] is None else fixed[1])
    if high - low <= 1e-9 * abs(high):
        high = low + (abs(low) or 1)

    if current is not None:
        start, end = map(forward, current)
        fits = start <= low and high <= end and high - low >= _LEAST_SHARE * (end - start)
        if fits and all(pin is None or np.isclose(pin, now) for pin, now in zip(fixed, (start, end), strict=True)):
            return current

    room = (high - low) * (_HEADROOM if axis or current else 0)
    if fixed[0] is None and low and axis:
        low = max(low - room / 2, 0) if low > 0 and not log else low - room / 2
    if fixed[1] is None:
        high += room
    return float(back(low)), float(back(high))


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
