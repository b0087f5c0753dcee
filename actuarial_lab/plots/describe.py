"""A picture in words, for a screen reader: its axes, what is drawn, and which way the curves and bars go."""

import numpy as np

from ..arguments import Floats
from .scene import Mark, Panel, Scene

_LONGEST = 350
# A turn smaller than this share of a curve's height is too small to see.
_LEAST_TURN = 0.005
_NOUNS = {"line": "curve", "bars": "bars", "area": "shaded area", "points": "dots", "span": "band"}
# What one thing does, and what several do.
_RISE, _FALL, _LEVEL = ("rises", "rise"), ("falls", "fall"), ("is level", "are level")
_PEAK, _DIP = ("rises, then falls", "rise, then fall"), ("falls, then rises", "fall, then rise")
_WAVE = ("goes up and down", "go up and down")

Shape = tuple[str, str] | None


def describe(scene: Scene) -> str:
    """A few sentences with no measured number in them, so that they change only when a shape does."""
    things = [_things(panel) for panel in scene.panels]
    sides = ["Left: ", "Right: "] if len(things) > 1 else [""]
    most = max(map(len, things))
    while True:
        text = " ".join(
            f"{side}{_axes(panel)}{_sentences(drawn, most)}"
            for side, panel, drawn in zip(sides, scene.panels, things, strict=True)
        )
        if len(text) <= _LONGEST or most <= 1:
            return text
        most -= 1


def _axes(panel: Panel) -> str:
    labels = panel.labels[0] or ", ".join(str(text) for _, text in panel.xticks), panel.labels[1]
    x, y = (f"{label or name}{' (log scale)' * (name in panel.log)}" for name, label in zip("xy", labels, strict=True))
    return f"{y} against {x}."


def _things(panel: Panel) -> list[tuple[str, Shape]]:
    """The name and shape of each thing that is drawn, those with a shape first."""
    alike: dict[str, list[Shape]] = {}
    for mark in panel.marks:
        if not (mark.x.size or mark.y.size) or mark.kind == "note":
            continue
        shape, noun = _shape(mark, panel), _NOUNS.get(mark.kind, "line")
        if mark.label:
            alike.setdefault(f"“{mark.label}”", []).append(shape)
        elif shape and not mark.dashed:  # an unnamed dashed line only guides the eye
            alike.setdefault(f"the {noun}", []).append(shape)
    things = []
    for name, shapes in alike.items():
        if name == "the curve" and len(shapes) > 1:
            name = "the curves"
        things.append((name, shapes[0] if len(set(shapes)) == 1 else None))
    if len(things) > 1:
        things = [(name.replace("the ", "the unnamed ") if name[0] == "t" else name, shape) for name, shape in things]
    if not things:
        kinds = (mark.kind for mark in panel.marks if mark.x.size and mark.kind in _NOUNS)
        things = [("lines" if kind == "line" else f"the {_NOUNS[kind]}", None) for kind in dict.fromkeys(kinds)]
    return sorted(things, key=lambda thing: thing[1] is None)


def _sentences(things: list[tuple[str, Shape]], most: int) -> str:
    names: dict[Shape, list[str]] = {}
    for name, shape in things[:most]:
        names.setdefault(shape, []).append(name)
    text = ""
    for shape, group in names.items():
        listed = " and ".join(filter(None, [", ".join(group[:-1]), group[-1]]))
        if shape:
            several = len(group) > 1 or listed.endswith("s")
            text += f" {listed[0].upper()}{listed[1:]} {shape[several]}."
        else:
            text += f" It {'also ' * bool(text)}shows {listed}."
    return text + " More is drawn." * (len(things) > most)


def _shape(mark: Mark, panel: Panel) -> Shape:
    """Which way a mark goes from left to right, if it has one height at each place."""
    if mark.kind not in ("line", "bars", "area") or np.isnan(mark.x).any():  # many paths, or error bars
        return None
    if mark.base is not None and (mark.base != mark.base.flat[0]).any():  # stacked: its top is not its size
        return None
    start, end = panel.limits[0]
    seen = np.isfinite(mark.y) & (mark.x >= (-np.inf if start is None else start))
    seen &= mark.x <= (np.inf if end is None else end)
    x, y = mark.x[seen], mark.y[seen]
    if x.size > 1 and x[0] > x[-1]:
        x, y = x[::-1], y[::-1]
    if x.size < 2 or x[0] == x[-1] or (x[1:] < x[:-1]).any():
        return None
    return _course(np.log(y[y > 0]) if "y" in panel.log else y)


def _course(y: Floats) -> Shape:
    if y.size < 2:
        return None
    top, bottom = y.argmax(), y.argmin()
    height = y[top] - y[bottom]
    if height <= 1e-9 * abs(y[top]):
        return _LEVEL

    def climbs(part: Floats) -> bool:
        return bool((np.maximum.accumulate(part) - part).max() <= _LEAST_TURN * height)

    if climbs(y):
        return _RISE
    if climbs(-y):
        return _FALL
    if climbs(y[: top + 1]) and climbs(-y[top:]):
        return _PEAK
    return _DIP if climbs(-y[: bottom + 1]) and climbs(y[bottom:]) else _WAVE
