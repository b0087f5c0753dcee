"""The matplotlib artist for each kind of mark, in the lab's one style."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import offset_copy

from .scene import Mark

FONT_SIZE = 10.5
# Offset in points, then horizontal and vertical alignment.
_SIDES = {
    "above": (0, 5, "center", "bottom"),
    "below": (0, -6, "center", "top"),
    "left": (-7, 0, "right", "center"),
    "right": (7, 0, "left", "center"),
}


def _stroke(mark: Mark, x: object, y: object) -> Line2D:
    line = Line2D(np.asarray(x), np.asarray(y), color=mark.colour, alpha=0.55 if mark.faint else 1)
    if mark.kind == "points":
        line.set(linestyle="", marker="o", markersize=3.5 if mark.faint else 7.5, markeredgewidth=0)
    else:
        line.set_linewidth(1 if mark.faint else 1.5 if mark.dashed else 2.2)
        line.set_linestyle("--" if mark.dashed else "-")
    return line


def _opacity(mark: Mark) -> float:
    return {"span": 0.14, "area": 0.3}.get(mark.kind, 0.28 if mark.faint else 0.92)


def legend_key(mark: Mark) -> Artist:
    if mark.kind in ("area", "bars", "span"):
        return Patch(facecolor=mark.colour, alpha=_opacity(mark), linewidth=0)
    return _stroke(mark, [], [])


def artist(mark: Mark, axes: Axes) -> Artist:
    """An artist ready to draw on `axes`, but not added to them, so that the background stays clean."""
    made: Artist
    transform = axes.transData
    if mark.kind == "note":
        return _note(mark, axes)
    if mark.kind == "vline":
        made, transform = _stroke(mark, mark.x.repeat(2), [0, 1]), axes.get_xaxis_transform()
    elif mark.kind == "hline":
        made, transform = _stroke(mark, [0, 1], mark.y.repeat(2)), axes.get_yaxis_transform()
    elif mark.kind in ("line", "points"):
        made = _stroke(mark, mark.x, mark.y)
    else:
        made = PathPatch(_outline(mark), facecolor=mark.colour, alpha=_opacity(mark), linewidth=0, snap=False)
        transform = axes.get_xaxis_transform() if mark.kind == "span" else transform
    made.set_transform(transform)
    # A dot or a line on the edge of the axes is shown whole.
    made.set_clip_box(axes.bbox.padded({"points": 7, "line": 2}.get(mark.kind, 0)))
    return made


def _outline(mark: Mark) -> Path:
    if mark.base is None:
        return Path(np.column_stack([mark.x.repeat(2), [0, 1, 1, 0]]))
    if mark.width is None:
        return Path(np.column_stack([np.r_[mark.x, mark.x[::-1]], np.r_[mark.y, mark.base[::-1]]]))
    left, right = mark.x - mark.width / 2, mark.x + mark.width / 2
    corners = [(left, mark.base), (left, mark.y), (right, mark.y), (right, mark.base)]
    return Path.make_compound_path_from_polys(np.transpose(corners, (2, 0, 1)))


def _note(mark: Mark, axes: Axes) -> Text:
    """Text beside its point, nudged back inside the axes if it would stick out."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    dx, dy, across, upright = _SIDES[mark.side]
    text = Text(mark.x[0], mark.y[0], mark.text, color=mark.colour, size=FONT_SIZE, ha=across, va=upright)
    text.set_parse_math(False)
    text.set_figure(figure)
    beside = offset_copy(axes.transData, figure, dx, dy, units="points")
    text.set_transform(beside)
    box, room = text.get_window_extent(), axes.bbox.padded(-4)
    shift_x = max(room.x0 - box.x0, 0) + min(room.x1 - box.x1, 0)
    shift_y = max(room.y0 - box.y0, 0) + min(room.y1 - box.y1, 0)
    text.set_transform(offset_copy(beside, figure, shift_x, shift_y, units="dots"))
    return text
