"""Step by step, at the foot of a card."""

import html
from collections.abc import Callable
from typing import Any

import ipywidgets

from ..problems.text import to_html
from ..tutor.attempt import Action, Attempt
from .entry import Entry
from .look import widget

_HOW = "*Type the number that your own work has in place of each question mark, or a calculation that gives it.*"


class WalkView:
    """`button` gives the card's button for an action."""

    def __init__(self, attempt: Attempt, button: Callable[[Action], Any], on_enter: Callable[[], None]) -> None:
        self._attempt, self._button, self._on_enter = attempt, button, on_enter
        self.steps = widget(ipywidgets.HTMLMath, classes="al-worked")
        self.remark = widget(ipywidgets.HTML, classes="al-remark")
        self.entry: Entry | None = None
        self._buttons = widget(ipywidgets.HBox, classes="al-buttons")
        self.view = widget(ipywidgets.VBox, classes="al-step-by-step")

    def refresh(self) -> None:
        walk = self._attempt.walk
        assert walk is not None
        self.steps.value = to_html(f"{_HOW}\n\n{walk.text}")
        self.remark.value = walk.remark and f"<p>{html.escape(walk.remark)}</p>"
        if walk.answer is None:
            self.view.children = [self.steps, self.remark]
            return
        # The same box serves while it can, so that it keeps the focus.
        if not self.entry or self.entry.answer.choices != walk.answer.choices:
            self.entry = Entry(walk.answer, self._type, self._on_enter)
        self.entry.ask_for(walk.answer, walk.label)
        self._show_entry()
        self._buttons.children = [self._button(action) for action in self._attempt.offered_in_walk]
        self.view.children = [self.steps, self.entry.view, self.remark, self._buttons]

    def _type(self, text: str) -> None:
        self._attempt.type_step(text)
        self._show_entry()

    def _show_entry(self) -> None:
        if (walk := self._attempt.walk) and self.entry:
            self.entry.show(walk.position.typed, walk.verdict, self._attempt.problem.internal.constants)
