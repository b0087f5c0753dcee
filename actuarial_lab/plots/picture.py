"""Describing a picture: axes, and the marks on them. That needs no matplotlib."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Floats
from .scene import Limits, Mark, Panel, Scene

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
_NONE = np.empty(0)


class Picture:
    """Axes to draw on, for a notebook cell or an explorer.

    Each method adds a mark and returns the picture, so calls can be chained. A mark with a label goes into the
    legend. The colours are blue, orange, green, red, purple, grey and black.

    Parameters
    ----------
    xlabel, ylabel
        The names of the axes, in plain text.
    xlim, ylim
        The two ends of the axis, in the units of the data. An end that is None follows the marks. In an explorer,
        an end that changes with the marks only says what must be in view, so that the axis can hold still.
    percent
        The axes that show 0.05 as 5%: "x", "y" or "xy".
    log
        The axes with a logarithmic scale: "x", "y" or "xy".
    xticks
        Names to show in place of numbers on the x axis, such as {1: "Men", 2: "Women"}.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> years = [0, 10, 20, 30]
    >>> al.Picture("Years", "Balance").line(years, [1000 * 1.05**t for t in years]).hline(2000, "Doubled")
    <Picture: Balance against Years>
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
        self._panel = Panel((xlabel, ylabel), (xlim, ylim), percent, log, tuple((xticks or {}).items()))
        self.internal = Scene([self._panel])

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
        """Add a curve.

        Parameters
        ----------
        x, y
            The points to join. A NaN leaves a gap.
        label, colour
            Its name in the legend, and its colour: by default, the next one unused.
        dashed, faint
            True for a dashed curve; True for a thin, pale one.
        """
        return self._add("line", x, y, label, colour, dashed=dashed, faint=faint)

    def stairs(self, x: ArrayLike, y: ArrayLike, label: str = "", colour: str = "", *, dashed: bool = False) -> Self:
        """Add a step function.

        Parameters
        ----------
        x, y
            The places of the steps, and the value kept from each place to the next.
        label, colour
            Its name in the legend, and its colour: by default, the next one unused.
        dashed
            True for a dashed line.
        """
        x, y = np.broadcast_arrays(x, y)
        return self.line(np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1], label, colour, dashed=dashed)

    def paths(self, paths: Iterable[tuple[ArrayLike, ArrayLike]], label: str = "", colour: str = "") -> Self:
        """Add many thin curves in one colour.

        Parameters
        ----------
        paths
            A pair (x, y) for each curve.
        label, colour
            Their name in the legend, and their colour: by default, the next one unused.
        """
        gapped = [np.append(np.broadcast_arrays(*path), [[np.nan], [np.nan]], axis=1) for path in paths]
        x, y = np.hstack(gapped) if gapped else (_NONE, _NONE)
        return self.line(x, y, label, colour, faint=True)

    def area(self, x: ArrayLike, y: ArrayLike, label: str = "", colour: str = "", *, base: ArrayLike = 0) -> Self:
        """Shade the region between `base` and `y`.

        Parameters
        ----------
        x, y
            The points of one edge.
        label, colour
            Its name in the legend, and its colour: by default, the next one unused.
        base
            The height of the other edge: one number, or one for each x.
        """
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
        """Add bars.

        Parameters
        ----------
        x, height
            The middle of each bar, and its height.
        label, colour
            Their name in the legend, and their colour: by default, the next one unused.
        width
            In the units of x. By default the bars nearly fill the narrowest gap between them.
        base
            The level on which they stand: one number, or one for each bar.
        faint
            True for pale bars.
        """
        if width is None:
            gaps = np.diff(np.unique(x))
            width = 0.75 * gaps.min() if gaps.size else 0.75
        x, height, base, width = (np.atleast_1d(a).astype(float) for a in np.broadcast_arrays(x, height, base, width))
        return self._add("bars", x, base + height, label, colour, base=base, width=width, faint=faint)

    def points(self, x: ArrayLike, y: ArrayLike, label: str = "", colour: str = "", *, faint: bool = False) -> Self:
        """Add dots.

        Parameters
        ----------
        x, y
            The place of one dot, or of many.
        label, colour
            Their name in the legend, and their colour: by default, the next one unused.
        faint
            True for small, pale dots.
        """
        return self._add("points", x, y, label, colour, faint=faint)

    def vline(self, x: float, label: str = "", colour: str = "grey") -> Self:
        """Add a dashed line from the bottom to the top.

        Parameters
        ----------
        x
            Where it crosses the x axis.
        label, colour
            Its name in the legend, and its colour.
        """
        return self._put("vline", np.array([x], float), _NONE, label, colour, dashed=True)

    def hline(self, y: float, label: str = "", colour: str = "grey") -> Self:
        """Add a dashed line from side to side.

        Parameters
        ----------
        y
            Its height.
        label, colour
            Its name in the legend, and its colour.
        """
        return self._put("hline", _NONE, np.array([y], float), label, colour, dashed=True)

    def span(self, start: float, end: float, label: str = "", colour: str = "grey") -> Self:
        """Add a pale band from the bottom to the top.

        Parameters
        ----------
        start, end
            The values of x at its two sides.
        label, colour
            Its name in the legend, and its colour.
        """
        return self._put("span", np.array([start, end], float), _NONE, label, colour)

    def note(self, x: float, y: float, text: str, colour: str = "black", *, side: str = "above") -> Self:
        """Write a few words beside a point.

        Parameters
        ----------
        x, y
            The point.
        text, colour
            The words, in plain text, and their colour.
        side
            Where they stand: "above", "below", "left" or "right" of the point.
        """
        if side not in ("above", "below", "left", "right"):
            raise ValueError(f"side must be above, below, left or right, got {side!r}")
        return self._add("note", x, y, "", colour, text=text, side=side)

    def report(self, label: str, value: Any, unit: str = "") -> Self:
        """Add a number for the explorer to show over the picture.

        Parameters
        ----------
        label
            What the number is.
        value
            The number, or a short text.
        unit
            Written after it, such as "UAH". The unit "%" shows 0.05 as 5%.
        """
        self.internal.reports.append((label, value, unit))
        return self

    def beside(self, other: Picture) -> Self:
        """Put a second picture to the right of this one.

        Parameters
        ----------
        other
            The picture for the right half.
        """
        self.internal.panels = [self._panel, other.internal.panels[0]]
        self.internal.reports += other.internal.reports
        return self

    def __repr__(self) -> str:
        return f"<Picture: {self._panel.labels[1]} against {self._panel.labels[0]}>"

    def _repr_png_(self) -> bytes:
        from .painter import Painter

        return Painter().png(self.internal)

    def _add(self, kind: str, x: ArrayLike, y: ArrayLike, label: str, colour: str, **style: Any) -> Self:
        xs, ys = (np.atleast_1d(values).astype(float) for values in np.broadcast_arrays(x, y))
        return self._put(kind, xs, ys, label, colour, **style)

    def _put(self, kind: str, x: Floats, y: Floats, label: str, colour: str, **style: Any) -> Self:
        if colour and colour not in COLOURS:
            raise ValueError(f"colour must be one of {', '.join(COLOURS)}, got {colour!r}")
        used = {mark.colour for mark in self._panel.marks}
        unused = (code for code in COLOURS.values() if code not in used)
        code = COLOURS[colour] if colour else next(itertools.chain(unused, COLOURS.values()))
        self._panel.marks.append(Mark(kind, x, y, label, code, **style))
        return self
