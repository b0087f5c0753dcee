"""The problem card: an `Attempt` shown in ipywidgets."""

from __future__ import annotations

import html
from typing import Any

import ipywidgets

from ..book import as_problem
from ..problems import wording
from ..problems.answers import Answer, precision
from ..problems.problem import Problem
from ..problems.text import to_html
from ..problems.verdicts import verdict_html
from ..tutor.attempt import Action, Attempt
from .explorer import Explorer
from .look import STYLE, display_live, widget
from .waking import show_when_needed

_BEFORE_SLIDERS = '<div class="al-muted al-ruled">Move a slider, and watch what changes.</div>'


class Card:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        answers = attempt.problem.definition.answers
        self.statement = widget(ipywidgets.HTMLMath)
        self.boxes = {name: _answer_box(answer) for name, answer in answers.items()}
        self.verdicts = {name: widget(ipywidgets.HTMLMath, classes="al-verdict") for name in answers}
        self.standing = widget(ipywidgets.HTML, classes="al-standing")
        self.help = widget(ipywidgets.HTMLMath, classes="al-help")
        self.steps = widget(ipywidgets.VBox)
        self.buttons: dict[str, Any] = {}
        self._button_row = widget(ipywidgets.HBox, classes="al-buttons")
        for name, box in self.boxes.items():
            box.observe(lambda change, name=name: self._type(name, change.new), "value")
            box.on_msg(self._check_on_enter)
        rows = [widget(ipywidgets.HBox, [self.boxes[n], self.verdicts[n]], classes="al-part") for n in answers]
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
        self.attempt.type(name, text)
        self._show_verdict(name)
        self._show_help()

    def _check_on_enter(self, _box: Any, message: dict[str, Any], _buffers: Any) -> None:
        if message.get("event") == "submit":
            self._press(Action.CHECK)

    def _press(self, action: Action) -> None:
        self.attempt.press(action)
        self._refresh()

    def _refresh(self) -> None:
        """A widget sends only what has changed, so everything may be set anew."""
        attempt = self.attempt
        self.statement.value = STYLE + to_html(attempt.statement) + _folded(attempt.misprints)
        for name, box in self.boxes.items():
            box.value = attempt.typed[name]
            self._show_verdict(name)
        self._button_row.children = [self._button(action) for action in attempt.offered]
        if not attempt.steps:
            self.steps.children = []
        elif not self.steps.children:
            self.steps.children = self._worked_steps()
        self._show_help()

    def _button(self, action: Action) -> Any:
        if action.value not in self.buttons:
            style = "primary" if action is Action.CHECK else ""
            name = f"al-{action.name.lower().replace('_', '-')}"  # by which the extension finds it
            self.buttons[action.value] = widget(ipywidgets.Button, button_style=style, classes=name)
            self.buttons[action.value].on_click(lambda _: self._press(action))
        button = self.buttons[action.value]
        button.description, button.disabled = self.attempt.label(action), not self.attempt.enabled(action)
        return button

    def _show_verdict(self, name: str) -> None:
        if name in self.attempt.verdicts:
            self.verdicts[name].value = verdict_html(self.attempt.verdicts[name], labelled=False)
        else:
            answer = self.attempt.problem.definition.answers[name]
            text = "" if answer.choices else html.escape(precision(answer))
            self.verdicts[name].value = f'<span class="al-muted">{text}</span>'

    def _show_help(self) -> None:
        standing, solved = html.escape(self.attempt.standing), self.attempt.is_solved
        self.standing.value = standing and (
            f'<p class="al-solved">✓ {standing}</p>' if solved else f"<p>{standing}</p>"
        )
        hints = "\n\n".join(f"**Hint {number}.** {hint}" for number, hint in enumerate(self.attempt.hints, 1))
        # MathJax must leave a notice alone: it may quote the very formula that is at fault.
        notices = "".join(f'<p class="mathjax_ignore">{html.escape(text)}</p>' for text in self.attempt.notices)
        self.help.value = "".join(f'<div class="al-aside">{part}</div>' for part in (notices, to_html(hints)) if part)

    def _worked_steps(self) -> list[Any]:
        children = [widget(ipywidgets.HTMLMath, to_html(self.attempt.steps))]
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


def _answer_box(answer: Answer) -> Any:
    if answer.choices:
        options = ["", *answer.choices]
        return widget(ipywidgets.Dropdown, options=options, description=answer.label, classes="al-entry")
    example = "a fraction, or with %" if answer.unit == "%" else answer.unit
    return widget(
        ipywidgets.Text,
        description=answer.label,
        placeholder="with * / ^ exp( ) ln( ) sqrt( )" if answer.variables else example,
        classes="al-entry al-formula" if answer.variables else "al-entry",
    )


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
