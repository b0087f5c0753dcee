"""The problem card: an `Attempt` shown in ipywidgets."""

from __future__ import annotations

import html
from functools import partial
from typing import Any

import ipywidgets

from ..book import as_problem
from ..problems import wording
from ..problems.problem import Problem
from ..problems.text import to_html
from ..tutor.attempt import Action, Attempt
from .entry import Entry
from .explorer import Explorer
from .look import STYLE, display_live, widget
from .waking import show_when_needed
from .walk import WalkView

_BEFORE_SLIDERS = '<div class="al-muted al-ruled">Move a slider, and watch what changes.</div>'


class Card:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        answers = attempt.problem.definition.answers
        self.statement = widget(ipywidgets.HTMLMath)
        self.entries = {
            name: Entry(answer, partial(self._type, name), partial(self._press, Action.CHECK))
            for name, answer in answers.items()
        }
        self.boxes = {name: entry.box for name, entry in self.entries.items()}
        self.standing = widget(ipywidgets.HTML, classes="al-standing")
        self.help = widget(ipywidgets.HTMLMath, classes="al-help")
        self.steps = widget(ipywidgets.VBox)
        self.buttons: dict[str, Any] = {}
        self._button_row = widget(ipywidgets.HBox, classes="al-buttons")
        self.walk: WalkView | None = None
        rows = [entry.view for entry in self.entries.values()]
        children = [self.statement, *rows, self._button_row, self.standing, self.help, self.steps]
        self.view = widget(ipywidgets.VBox, children, classes="al-card")
        self._refresh()

    def show(self) -> None:
        problem = self.attempt.first
        statement = wording.statement(problem, misprints=bool(self.attempt.misprints))
        stored = f"{statement}\n\n**Find**\n\n{wording.asked(problem)}"
        display_live(self.view, {"text/markdown": stored, "text/plain": repr(problem)})

    def warn(self, text: str) -> None:
        """Show a sentence under the buttons, until the next press."""
        self.attempt.notices = [text]
        self._show_help()

    def _type(self, name: str, text: str) -> None:
        if text != self.attempt.typed[name]:
            self.attempt.type(name, text)
            self._show_entries()
            self._show_help()

    def _press(self, action: Action) -> None:
        self.attempt.press(action)
        self._refresh()

    def _refresh(self) -> None:
        """A widget sends only what has changed, so everything may be set anew."""
        attempt = self.attempt
        self.statement.value = STYLE + to_html(attempt.statement) + _folded(attempt.misprints)
        self._show_entries()
        self._button_row.children = [self._button(action) for action in attempt.offered]
        if attempt.walk:
            self.walk = self.walk or WalkView(attempt, self._button, partial(self._press, Action.CHECK_STEP))
            self.walk.refresh()
            self.steps.children = [self.walk.view]
        elif not attempt.steps:
            self.steps.children = []
        elif not self.steps.children or (self.walk and self.walk.view in self.steps.children):
            self.steps.children = self._worked_steps()
        self._show_help()

    def _button(self, action: Action) -> Any:
        if action.value not in self.buttons:
            style = "primary" if action in (Action.CHECK, Action.CHECK_STEP) else ""
            name = f"al-{action.name.lower().replace('_', '-')}"  # by which the extension finds it
            self.buttons[action.value] = widget(ipywidgets.Button, button_style=style, classes=name)
            self.buttons[action.value].on_click(lambda _: self._press(action))
        button = self.buttons[action.value]
        button.description, button.disabled = self.attempt.label(action), not self.attempt.enabled(action)
        return button

    def _show_entries(self) -> None:
        attempt = self.attempt
        for name, entry in self.entries.items():
            entry.show(attempt.typed[name], attempt.verdicts.get(name), attempt.problem.internal.constants)

    def _show_help(self) -> None:
        standing, solved = html.escape(self.attempt.standing), self.attempt.is_solved
        shown = standing and (f'<p class="al-solved">✓ {standing}</p>' if solved else f"<p>{standing}</p>")
        self.standing.value = shown + (self.attempt.offer and f"<p>{self.attempt.offer}</p>")
        hints = "\n\n".join(f"**Hint {number}.** {hint}" for number, hint in enumerate(self.attempt.hints, 1))
        # MathJax must leave a notice alone: it may quote the very formula that is at fault.
        notices = "".join(f'<p class="mathjax_ignore">{html.escape(text)}</p>' for text in self.attempt.notices)
        self.help.value = "".join(f'<div class="al-aside">{part}</div>' for part in (notices, to_html(hints)) if part)

    def _worked_steps(self) -> list[Any]:
        children = [widget(ipywidgets.HTMLMath, to_html(self.attempt.steps), classes="al-worked")]
        if self.attempt.exploration:
            explorer = Explorer(self.attempt.exploration)
            children += [widget(ipywidgets.HTML, _BEFORE_SLIDERS), explorer.numbers, explorer.board]
        return children


def _folded(misprints: list[str]) -> str:
    """Folded, since a corrected result would give the answer to somebody who wants to try first."""
    if not misprints:
        return ""
    count = "a misprint" if len(misprints) == 1 else f"{len(misprints)} misprints"
    summary = f"The book has {count} here (opening this may show the answer)"
    items = to_html("\n".join(f"- {sentence}" for sentence in misprints))
    return f'<details class="al-aside"><summary>{summary}</summary>{items}</details>'


def ask(problem: Problem | str, *, solutions: bool = True) -> Problem:
    """Show a problem's card, with a box for each answer, and return the problem.

    In a learner's folder, the card remembers its numbers, answers and hints.

    Parameters
    ----------
    problem
        A problem's id, such as "ex1.1", or a `Problem`.
    solutions
        False for a card that offers no worked steps.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> ex1_1 = al.ask("ex1.1")
    >>> ex1_1.check(6000)
    ✗ Price of the annuity: Not right yet.
    """
    problem = as_problem(problem)
    problem.check()  # numbers with no solution are refused now, not at the student's first try
    show_when_needed("card", lambda: Card(Attempt(problem, solutions=solutions, remembered=True)))
    return problem
