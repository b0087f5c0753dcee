"""A picture as plain data: axes, and the marks on them. Describing one needs no matplotlib."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats

# Distinct for colour-blind readers, and dark enough for a projector.
COLOURS = {
    "blue": "#1f6fb2",
    "orange": "#e08214",
    "green": "#1b9e77",
    "red": "#cf3b2f",
    "purple": "#8856a7",
    "grey": "#7a7f85",
    "black": "#222222",
}
Limits = tuple[float | None, float | None]
_NONE = np.empty(0)


@dataclass(frozen=True)
class Mark:
    kind: str
    x: Floats
    y: Floats
    label: str
    colour: str
    base: Floats | None = None
    width: Floats | None = None
    dashed: bool = False
    faint: bool = False
    text: str = ""
    side: str = "above"


class Picture:
    """Axes to which marks are added; every method returns the picture, so calls chain.

    A labelled mark goes into the legend. A colour is one of blue, orange, green, red, purple, grey and black,
    by default the next one unused. An axis follows the marks, except at an end that `xlim` or `ylim` fixes.
    `percent` and `log` name the axes, "x", "y" or "xy", that are so; `xticks` maps positions to names.
    """

    def __init__(
        self,
        xlabel: str,
        ylabel: str,
        *,
        xlim: Limits = (None, None),
        ylim: Limits = (None, None),
        percent: str = "",
        log: str = "",
        xticks: Mapping[Any, str] | None = None,
    ) -> None:
        self._labels, self._limits = (xlabel, ylabel), (xlim, ylim)
        self._percent, self._log = percent, log
        self._xticks = tuple((xticks or {}).items())
        self._marks: list[Mark] = []
        self._reports: list[tuple[str, Any, str]] = []
        self._panels: list[Picture] = [self]

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        colour: str = "",
        *,
        dashed: bool = False,
        faint: bool = False,
    ) -> Self:
        """A curve. A NaN leaves a gap."""
        return self._add("line", x, y, label, colour, dashed=dashed, faint=faint)

    def stairs(self, x: ArrayLike, y: ArrayLike, label: str = "", colour: str = "", *, dashed: bool = False) -> Self:
        """A step function that keeps each value until the next x."""
        x, y = np.broadcast_arrays(x, y)
        return self.line(np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1], label, colour, dashed=dashed)

    def paths(self, paths: Iterable[tuple[ArrayLike, ArrayLike]], label: str = "", colour: str = "") -> Self:
        """Many thin curves in one colour, each a pair (x, y)."""
        gapped = [np.append(np.broadcast_arrays(*path), [[np.nan], [np.nan]], axis=1) for path in paths]
        x, y = np.hstack(gapped) if gapped else (_NONE, _NONE)
        return self.line(x, y, label, colour, faint=True)

    def area(self, x: ArrayLike, y: ArrayLike, label: str = "", colour: str = "", *, base: ArrayLike = 0) -> Self:
        """The shaded region between `base` and `y`."""
        x, y, base = np.broadcast_arrays(x, y, base)
        return self._add("area", x, y, label, colour, base=np.atleast_1d(base).astype(float))

    def bars(
        self,
        x: ArrayLike,
        height: ArrayLike,
        label: str = "",
        colour: str = "",
        *,
        width: ArrayLike | None = None,
        base: ArrayLike = 0,
        faint: bool = False,
    ) -> Self:
        """Bars standing on `base`; by default they nearly fill the narrowest gap between them."""
        if width is None:
            gaps = np.diff(np.unique(x))
            width = 0.75 * gaps.min() if gaps.size else 0.75
        x, height, base, width = (np.atleast_1d(a).astype(float) for a in np.broadcast_arrays(x, height, base, width))
        return self._add("bars", x, base + height, label, colour, base=base, width=width, faint=faint)

    def points(self, x: ArrayLike, y: ArrayLike, label: str = "", colour: str = "", *, faint: bool = False) -> Self:
        """Dots; small ones if `faint`."""
        return self._add("points", x, y, label, colour, faint=faint)

    def vline(self, x: float, label: str = "", colour: str = "grey") -> Self:
        """A dashed line from the bottom to the top."""
        return self._put("vline", np.array([x], float), _NONE, label, colour, dashed=True)

    def hline(self, y: float, label: str = "", colour: str = "grey") -> Self:
        """A dashed line from side to side."""
        return self._put("hline", _NONE, np.array([y], float), label, colour, dashed=True)

    def span(self, start: float, end: float, label: str = "", colour: str = "grey") -> Self:
        """A pale band over the x values from `start` to `end`."""
        return self._put("span", np.array([start, end], float), _NONE, label, colour)

    def note(self, x: float, y: float, text: str, colour: str = "black", *, side: str = "above") -> Self:
        """A few words above, below, to the left or to the right of a point."""
        if side not in ("above", "below", "left", "right"):
            raise ValueError(f"side must be above, below, left or right, got {side!r}")
        return self._add("note", x, y, "", colour, text=text, side=side)

    def report(self, label: str, value: Any, unit: str = "") -> Self:
        """A number for the explorer to show over the picture."""
        self._reports.append((label, value, unit))
        return self

    def beside(self, other: "Picture") -> Self:
        """Put a second picture to the right of this one."""
        self._panels = [self, other]
        self._reports += other._reports
        return self

    def __repr__(self) -> str:
        return f"<Picture: {self._labels[1]} against {self._labels[0]}>"

    def _repr_png_(self) -> bytes:
        from .painter import Painter

        return Painter().png(self)

    def _add(self, kind: str, x: ArrayLike, y: ArrayLike, label: str, colour: str, **style: Any) -> Self:
        xs, ys = (np.atleast_1d(values).astype(float) for values in np.broadcast_arrays(x, y))
        return self._put(kind, xs, ys, label, colour, **style)

    def _put(self, kind: str, x: Floats, y: Floats, label: str, colour: str, **style: Any) -> Self:
        if colour and colour not in COLOURS:
            raise ValueError(f"colour must be one of {', '.join(COLOURS)}, got {colour!r}")
        used = {mark.colour for mark in self._marks}
        unused = (code for code in COLOURS.values() if code not in used)
        code = COLOURS[colour] if colour else next(itertools.chain(unused, COLOURS.values()))
        self._marks.append(Mark(kind, x, y, label, code, **style))
        return self
