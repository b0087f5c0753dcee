"""Sliders, numbers and a picture: an `Exploration` shown in ipywidgets."""

from __future__ import annotations

import base64
import html
from collections.abc import Callable
from typing import Any

import ipywidgets

from ..book import as_problem
from ..plots.picture import Picture
from ..problems.givens import Given
from ..problems.problem import Problem
from ..problems.text import lead_in
from ..tutor.frames import Exploration, function_exploration, problem_exploration
from .look import STYLE, display_live, widget
from .waking import page_has_the_picture, show_when_needed


class Explorer:
    def __init__(self, exploration: Exploration) -> None:
        self.exploration = exploration
        self._resetting = False
        self.sliders = {
            name: widget(
                ipywidgets.SelectionSlider,
                options=slider.stops,
                value=slider.start,
                description=slider.label,
                continuous_update=not exploration.on_release,
            )
            for name, slider in exploration.sliders.items()
        }
        self.numbers = widget(ipywidgets.HTML, _numbers_html(exploration.numbers), classes="al-numbers")
        self.image = widget(ipywidgets.Image, value=exploration.image, format="jpeg", classes="al-frame")
        # The Image widget has no `alt`, so the words stand unseen beside it.
        self.alternative = widget(ipywidgets.HTML, html.escape(exploration.description), classes="al-alternative")
        self.reset = widget(ipywidgets.Button, description="Reset", tooltip="Back to the starting numbers")
        self.reset.on_click(self._reset)
        for slider in self.sliders.values():
            slider.observe(self._move, "value")
        controls = [*self.sliders.values(), self.reset, widget(ipywidgets.HTML, STYLE)]
        column = widget(ipywidgets.VBox, controls, classes="al-sliders")
        self.board = widget(ipywidgets.HBox, [column, self.alternative, self.image], classes="al-explorer")

    def show(self) -> None:
        numbers, picture = self.exploration.first
        settings = " · ".join(f"{slider.description}: {slider.label}" for slider in self.sliders.values())
        caption = f'<div style="color:#777;font-size:90%">{html.escape(settings)}</div>'
        text = "\n".join(f"{lead_in(label)} {value}" for label, value in numbers)
        display_live(self.numbers, {"text/html": _numbers_html(numbers) + caption, "text/plain": text})
        still = {} if page_has_the_picture() else {"image/png": base64.b64encode(self.exploration.first_png()).decode()}
        display_live(self.board, {**still, "text/plain": repr(picture)})

    def _move(self, _change: Any) -> None:
        if not self._resetting:
            self.exploration.move({name: slider.value for name, slider in self.sliders.items()})
            self._refresh()

    def _reset(self, _button: Any) -> None:
        self._resetting = True
        for name, slider in self.sliders.items():
            slider.value = self.exploration.sliders[name].start
        self._resetting = False
        self.exploration.reset()
        self._refresh()

    def _refresh(self) -> None:
        if self.exploration.trouble:
            sentence = html.escape(self.exploration.sentence)
            self.numbers.value = f'<div style="{_STRIP};color:#b26a00"><b>{sentence}</b></div>'
            self.image.add_class("al-stale")
        else:
            self.image.value = self.exploration.image
            self.alternative.value = html.escape(self.exploration.description)
            self.numbers.value = _numbers_html(self.exploration.numbers)
            self.image.remove_class("al-stale")


# Inline, since a notebook that is not trusted loses style sheets.
_STRIP = "min-height:1.9em;line-height:1.9;font-size:105%"


def _numbers_html(numbers: list[tuple[str, str]]) -> str:
    items = "".join(
        f'<span style="display:inline-block;margin-right:1.8em">{html.escape(lead_in(label))} '
        f'<b style="color:#1f6fb2">{html.escape(value)}</b></span>'
        for label, value in numbers
    )
    return f'<div style="{_STRIP}">{items}</div>'


def explore(subject: Problem | str | Callable[..., Picture], /, on_release: bool = False, **givens: Given) -> None:
    """Show sliders, numbers and a picture, for a problem or for a function of your own.

    Parameters
    ----------
    subject
        A problem or its id, or a function that takes the `givens` by name and returns a `Picture`.
    on_release
        True if a function's picture should wait until the slider is let go, which suits a simulation.
    **givens
        A `Given` for each argument of the function. It sets the slider's label, range and start.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> def growth(i):
    ...     years = range(31)
    ...     return al.Picture("Years", "Value of 1").line(years, [(1 + i) ** n for n in years])
    >>> al.explore(growth, i=al.Given(0.05, "Interest rate", 0, 0.2, 0.005, "%"))
    """
    if isinstance(subject, Problem | str):
        if givens:
            raise TypeError("A problem has its own sliders; for other numbers, explore(p.with_givens(...))")
        problem = as_problem(subject)
        show_when_needed("explorer", lambda: Explorer(problem_exploration(problem)))
    elif callable(subject) and all(isinstance(given, Given) for given in givens.values()):
        show_when_needed("explorer", lambda: Explorer(function_exploration(subject, givens, on_release)))
    else:
        raise TypeError("explore takes a problem, or a function and a Given for each of its arguments")
