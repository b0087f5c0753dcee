"""Sliders for the givens, the numbers that follow from them, and a picture."""

import base64
import html
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets

from ..book import as_problem
from ..plots.painter import Painter
from ..plots.picture import Picture
from ..problems.answers import answer_text
from ..problems.givens import Derived, Given, NoSolution, positions, shown
from ..problems.problem import Problem
from ..problems.text import lead_in, show, with_unit
from .look import STYLE, display_live, widget

# The labelled numbers to show, and the picture.
Frame = tuple[list[tuple[str, str]], Picture]


class Explorer:
    """One set of sliders with its own state. `frame` turns their values into what is shown."""

    def __init__(
        self,
        frame: Callable[[dict[str, Any]], Frame],
        givens: Mapping[str, Given],
        start: Mapping[str, Any],
        on_release: bool,
    ) -> None:
        self._frame, self._start = frame, start
        self._painter = Painter()
        self._resetting = False
        self.sliders = {
            name: widget(
                ipywidgets.SelectionSlider,
                options=[(with_unit(shown(given, stop), given.unit), stop) for stop in stops],
                value=start[name],
                description=given.label,
                continuous_update=not on_release,
            )
            for name, given in givens.items()
            if (stops := positions(given, start[name]))
        }
        self._first = frame(dict(start))
        self.numbers = widget(ipywidgets.HTML, _numbers_html(self._first[0]), classes="al-numbers")
        image = self._painter.jpeg(self._first[1])
        self.image = widget(ipywidgets.Image, value=image, format="jpeg", classes="al-frame")
        self.trouble: Exception | None = None

        reset = widget(ipywidgets.Button, description="Reset", tooltip="Back to the starting numbers")
        reset.on_click(self._reset)
        for slider in self.sliders.values():
            slider.observe(self._redraw, "value")
        controls = [*self.sliders.values(), reset, widget(ipywidgets.HTML, STYLE)]
        column = widget(ipywidgets.VBox, controls, classes="al-sliders")
        self.board = widget(ipywidgets.HBox, [column, self.image], classes="al-explorer")

    def show(self) -> None:
        numbers, picture = self._first
        settings = " · ".join(f"{slider.description}: {slider.label}" for slider in self.sliders.values())
        caption = f'<div style="color:#777;font-size:90%">{html.escape(settings)}</div>'
        text = "\n".join(f"{lead_in(label)} {value}" for label, value in numbers)
        display_live(self.numbers, {"text/html": _numbers_html(numbers) + caption, "text/plain": text})
        png = base64.b64encode(self._painter.png(picture)).decode()
        display_live(self.board, {"image/png": png, "text/plain": repr(picture)})

    def _redraw(self, _change: Any = None) -> None:
        if self._resetting:
            return
        try:
            numbers, picture = self._frame({**self._start, **{n: s.value for n, s in self.sliders.items()}})
            self.image.value = self._painter.jpeg(picture)
        except Exception as error:  # whatever went wrong, a class sees a sentence and not a traceback
            self.trouble = error
            sentence = str(error) if isinstance(error, ValueError) else f"This cannot be drawn ({error!r})."
            self.numbers.value = f'<div style="{_STRIP};color:#b26a00"><b>{html.escape(sentence)}</b></div>'
            self.image.add_class("al-stale")
        else:
            self.trouble = None
            self.numbers.value = _numbers_html(numbers)
            self.image.remove_class("al-stale")

    def _reset(self, _button: Any) -> None:
        self._resetting = True
        for name, slider in self.sliders.items():
            slider.value = self._start[name]
        self._resetting = False
        self._painter = Painter()
        self._redraw()


# Inline, since a notebook that is not trusted loses style sheets.
_STRIP = "min-height:1.9em;line-height:1.9;font-size:105%"


def _numbers_html(numbers: list[tuple[str, str]]) -> str:
    items = "".join(
        f'<span style="display:inline-block;margin-right:1.8em">{html.escape(lead_in(label))} '
        f'<b style="color:#1f6fb2">{html.escape(value)}</b></span>'
        for label, value in numbers
    )
    return f'<div style="{_STRIP}">{items}</div>'


def _reports(picture: Picture) -> list[tuple[str, str]]:
    return [(label, with_unit(show(value, unit, 5), unit)) for label, value, unit in picture._reports]


def problem_explorer(problem: Problem) -> Explorer:
    definition = problem.definition
    givens = definition._free

    def frame(values: dict[str, Any]) -> Frame:
        moved = problem._at(values)
        numbers = [
            (given.label, with_unit(shown(given, moved.givens[name]), given.unit))
            for name, given in definition.givens.items()
            if isinstance(given, Derived)
        ]
        numbers += [(a.label, answer_text(a, moved.answers[name])) for name, a in definition.answers.items()]
        picture = moved._picture() or _answer_against_given(moved, givens)
        return numbers + _reports(picture), picture

    return Explorer(frame, givens, problem.givens, definition.on_release)


def _answer_against_given(problem: Problem, givens: Mapping[str, Given]) -> Picture:
    """The picture for a problem that has none: its first numeric answer against its first slider."""
    moving = [n for n, g in givens.items() if positions(g, g.value) and not isinstance(g.value, str)]
    numeric = [name for name, value in problem.answers.items() if not isinstance(value, str)]
    if not moving or not numeric:
        raise ValueError(f"{problem.id} needs a picture, or a given with a range and a numeric answer")
    name, part = moving[0], numeric[0]

    def answer_at(value: float) -> float:
        try:
            return problem._at({**problem.givens, name: value}).answers[part]
        except NoSolution:
            return float("nan")

    stops = positions(givens[name], problem.givens[name])
    stops = stops[:: len(stops) // 50 + 1]
    given, answer = givens[name], problem.definition.answers[part]
    picture = Picture(given.label, answer.label, percent="x" * (given.unit == "%") + "y" * (answer.unit == "%"))
    picture.line(stops, [answer_at(stop) for stop in stops])
    return picture.points(problem.givens[name], problem.answers[part], colour="red")


def explore(subject: Problem | str | Callable[..., Picture], /, on_release: bool = False, **givens: Given) -> None:
    """Show sliders, numbers and a picture, for a problem or for a function of your own.

    The function takes the `givens` by name and returns a `Picture`. With `on_release` the picture waits
    until the slider is let go, which suits a simulation.
    """
    if isinstance(subject, Problem | str):
        if givens:
            raise TypeError("A problem has its own sliders; for other numbers, explore(p.with_givens(...))")
        problem_explorer(as_problem(subject)).show()
        return
    if not callable(subject) or not all(isinstance(given, Given) for given in givens.values()):
        raise TypeError("explore takes a problem, or a function and a Given for each of its arguments")

    def frame(values: dict[str, Any]) -> Frame:
        picture = subject(**values)
        if not isinstance(picture, Picture):
            raise TypeError(f"The function must return a Picture, got {type(picture).__name__}")
        return _reports(picture), picture

    Explorer(frame, givens, {name: given.value for name, given in givens.items()}, on_release).show()
