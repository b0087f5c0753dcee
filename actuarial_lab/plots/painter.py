"""Painting pictures fast enough for a slider.

Axes, ticks and legend are most of the cost of a frame, so they are painted once and kept as a background. While
they stay the same, a frame is that background with the marks on top. All explorers share one canvas: a person
moves one slider at a time, and forty canvases would cost 200 MB.
"""

import functools
import io
import textwrap
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import style, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from PIL import Image

from .artists import FONT_SIZE, artist, legend_key
from .limits import Range, Scales
from .scene import Mark, Panel, Scene

WIDTH, HEIGHT = 700, 370
# Live frames have more pixels than the page gives them, so that they stay sharp on a projector.
_SHARPNESS = 1.5
_LETTER = 7.6  # the mean width of a letter, in page pixels
_LEGEND_ROW = 20


class Painter:
    """Paints the frames of one explorer, and remembers its axis limits between them."""

    def __init__(self) -> None:
        self._scales = Scales()

    def jpeg(self, scene: Scene, steps_left: float = 0) -> bytes:
        """A live frame, after which its slider can make `steps_left` such moves. JPEG is much faster than PNG."""
        return _encoded(self._paint(scene, steps_left), "jpeg", quality=90, subsampling=0)

    def png(self, scene: Scene) -> bytes:
        """A small frame to store in a notebook."""
        image = self._paint(scene).convert("RGB").resize((WIDTH, HEIGHT), Image.Resampling.HAMMING)
        return _encoded(image.quantize(96, Image.Quantize.MAXCOVERAGE), "png")

    def _paint(self, scene: Scene, steps_left: float = 0) -> Image.Image:
        return _canvas().paint(scene.panels, self._scales.limits(scene, steps_left))


def _encoded(image: Image.Image, kind: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


class _Canvas:
    def __init__(self) -> None:
        with style.context("default"):  # a learner's own matplotlib settings are for their own plots
            self._figure = Figure(figsize=(WIDTH / 100, HEIGHT / 100), dpi=100 * _SHARPNESS)
            self._agg = FigureCanvasAgg(self._figure)
            self._axes = [_styled(self._figure.add_axes((0, 0, 1, 1))) for _ in range(2)]
        self._background_of: Any = None
        self._background: Any = None
        self._legends_of: Any = None
        self._legends: Any = None
        self._legend_rows = 0
        self._lock = threading.Lock()  # JupyterLab may deliver slider moves on another thread than cells

    def paint(self, panels: Sequence[Panel], limits: Sequence[tuple[Range, Range]]) -> Image.Image:
        wanted = (limits, [_furniture(panel) for panel in panels])
        with self._lock:
            if wanted == self._background_of:
                self._agg.restore_region(self._background)
            else:
                self._paint_background(panels, limits)
                self._background_of = wanted
            renderer = self._agg.get_renderer()
            for panel, axes in zip(panels, self._axes, strict=False):
                for mark in panel.marks:
                    if mark.x.size or mark.y.size:
                        artist(mark, axes).draw(renderer)
            return Image.frombytes("RGBX", self._agg.get_width_height(), self._agg.buffer_rgba())

    def _paint_background(self, panels: Sequence[Panel], limits: Sequence[tuple[Range, Range]]) -> None:
        self._background_of = None
        self._paint_legends(panels)
        width, height = WIDTH / len(panels), HEIGHT - 60 - _LEGEND_ROW * self._legend_rows
        for place, (axes, panel, (xlim, ylim)) in enumerate(zip(self._axes, panels, limits, strict=False)):
            widest = _graduate(axes.yaxis, panel, ylim, 6)
            ylabel = textwrap.wrap(panel.labels[1], int(height / _LETTER) + 4)
            left = 18 + 17 * len(ylabel) + 8.9 * widest
            span = width - left - 24
            _graduate(axes.xaxis, panel, xlim, min(10, int(span / (9 * _widest_tick(xlim) + 22))))
            axes.set_xlim(xlim)
            axes.set_ylim(ylim)
            axes.set_position(((place * width + left) / WIDTH, 48 / HEIGHT, span / WIDTH, height / HEIGHT))
            axes.set_xlabel(panel.labels[0], size=FONT_SIZE, parse_math=False)
            axes.set_ylabel("\n".join(ylabel), size=FONT_SIZE, parse_math=False)
            # Fixed places spare matplotlib from measuring every tick label twice.
            axes.xaxis.set_label_coords(0.5, -27 / height)
            axes.yaxis.set_label_coords(-(13 + 8.9 * widest) / span, 0.5)
            axes.draw(self._agg.get_renderer())
        self._background = self._agg.copy_from_bbox(self._figure.bbox)

    def _paint_legends(self, panels: Sequence[Panel]) -> None:
        """A blank page with the legends on it. It is kept too, since legends outlast a change of scale."""
        wanted = [_legend_entries(panel) for panel in panels]
        if wanted == self._legends_of:
            self._agg.restore_region(self._legends)
            return
        self._legends_of, self._legend_rows = None, 0
        renderer = self._agg.get_renderer()
        renderer.clear()
        self._figure.patch.draw(renderer)
        for place, panel in enumerate(panels):
            if marks := _keyed(panel):
                legend, rows = _legend(self._figure, marks, WIDTH / len(panels) - 20)
                legend.set_bbox_to_anchor(((place + 0.5) / len(panels), 1 - 2 / HEIGHT), self._figure.transFigure)
                legend.draw(renderer)
                self._legend_rows = max(self._legend_rows, rows)
        self._legends_of, self._legends = wanted, self._agg.copy_from_bbox(self._figure.bbox)


_canvas = functools.cache(_Canvas)


def _styled(axes: Axes) -> Axes:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color("#888888")
    axes.tick_params(labelsize=FONT_SIZE - 0.5, color="#888888")
    axes.grid(axis="y", color="#e9e9e9")
    axes.set_title("", y=1)  # an explicit place skips the automatic layout of titles
    return axes


def _keyed(panel: Panel) -> list[Mark]:
    return list({mark.label: mark for mark in panel.marks if mark.label}.values())


def _legend_entries(panel: Panel) -> list[tuple[Any, ...]]:
    return [(mark.label, mark.kind, mark.colour, mark.dashed, mark.faint) for mark in _keyed(panel)]


def _furniture(panel: Panel) -> tuple[Any, ...]:
    """Everything but the limits that the background depends on."""
    return panel.labels, panel.percent, panel.log, panel.xticks, _legend_entries(panel)


def _legend(figure: Figure, marks: Sequence[Mark], room: float) -> tuple[Legend, int]:
    """A legend to go above the axes, where it hides nothing, and its number of rows."""
    widths = np.array([42 + 0.95 * _LETTER * len(mark.label) for mark in marks])
    fitting = (
        count
        for count in range(len(marks), 1, -1)
        if sum(column.max() for column in np.array_split(widths, count)) <= room
    )
    columns = next(fitting, 1)
    legend = Legend(
        figure,
        [legend_key(mark) for mark in marks],
        [mark.label for mark in marks],
        loc="upper center",
        ncols=columns,
        frameon=False,
        fontsize=FONT_SIZE - 0.5,
        borderaxespad=0,
        borderpad=0.2,
        labelspacing=0.35,
        columnspacing=1.2,
        handlelength=1.5,
        handletextpad=0.5,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    return legend, -(-len(marks) // columns)


def _tick_text(value: float, percent: bool = False) -> str:
    if percent:
        return f"{_tick_text(100 * value)}%"
    text = f"{value:.3g}" if value and not 1e-4 <= abs(value) < 1e12 else f"{round(value, 10) + 0.0:,.12g}"
    return text.replace("e-0", "e-").replace("-", "−")


def _widest_tick(limits: Range) -> int:
    return max(len(_tick_text(float(f"{end:.2g}"))) for end in limits)


def _graduate(axis: Axis, panel: Panel, limits: Range, most: int) -> float:
    """Set an axis's scale and ticks. Returns the width of the widest tick label, in digits."""
    name = "x" if axis is axis.axes.xaxis else "y"
    scale = "log" if name in panel.log else "linear"
    if axis.get_scale() != scale:
        axis.axes.set(**{f"{name}lim": (1, 10)})
        axis.axes.set(**{f"{name}scale": scale})
    if name == "x" and panel.xticks:
        ticks = dict(panel.xticks)
    else:
        linear = ticker.MaxNLocator(max(most, 2), steps=[1, 2, 5, 10])
        wide = scale == "log" and limits[1] > 20 * limits[0]
        values = (ticker.LogLocator(numticks=most + 2) if wide else linear).tick_values(*limits)
        slack = 1e-9 * (limits[1] - limits[0]) if scale == "linear" else 1e-9 * limits[0]
        inside = [value for value in values if limits[0] - slack <= value <= limits[1] + slack]
        ticks = {v: _tick_text(0 if abs(v) < slack else v, name in panel.percent) for v in inside}
    axis.set_major_locator(ticker.FixedLocator(list(ticks)))
    axis.set_major_formatter(ticker.FixedFormatter(list(ticks.values())))
    axis.set_minor_locator(ticker.NullLocator())
    return max((len(text) + 0.6 * text.count("%") - 0.4 * text.count(",") for text in ticks.values()), default=0)
