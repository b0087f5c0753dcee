"""The problem card: the statement, a box for each answer, and the buttons of a tutor."""

import html
import secrets
from collections.abc import Callable
from typing import Any

import ipywidgets

from ..book import as_problem
from ..problems import wording
from ..problems.answers import Answer, precision
from ..problems.givens import positions
from ..problems.problem import Problem
from ..problems.text import to_html
from ..tutor import progress
from .explorer import problem_explorer
from .look import STYLE, display_live, widget

_BEFORE_SLIDERS = '<div class="al-muted al-ruled">Move a slider, and watch what changes.</div>'


class Card:
    """One problem's card. It keeps its own numbers, so New numbers never changes the notebook's problem.

    `solutions` offers the worked steps, `practice` hints and new numbers, and `verdicts` the Check button.
    """

    def __init__(
        self, problem: Problem, *, solutions: bool = True, practice: bool = True, verdicts: bool = True
    ) -> None:
        self._first = self.problem = problem
        self._solutions, self._practice = solutions, practice
        self._hints_taken = 0
        self._steps_seen: set[Problem] = set()
        answers = problem.definition.answers
        self.statement = widget(ipywidgets.HTMLMath)
        self.boxes = {name: _answer_box(answer) for name, answer in answers.items()}
        self.verdicts = {name: widget(ipywidgets.HTMLMath) for name in answers}
        self.help = widget(ipywidgets.HTMLMath)
        self.steps = widget(ipywidgets.VBox)

        offered: list[tuple[Any, str, Callable[[Any], None]]] = [
            (verdicts, "Check", self._check),
            (practice and problem.definition.hints, "Hint", self._hint),
            (practice and _varies(problem), "New numbers", self._new_numbers),
            (solutions, "Worked steps", self._toggle_steps),
        ]
        self.buttons = {label: _button(label, action) for wanted, label, action in offered if wanted}
        self._back = _button("First numbers", lambda _: self._present(self._first))
        self._button_row = widget(ipywidgets.HBox, classes="al-buttons")
        for name, box in self.boxes.items():
            box.observe(lambda _, name=name: self._show_precision(name), "value")
            if verdicts:
                box.on_msg(self._check_on_enter)
        rows = [widget(ipywidgets.HBox, [self.boxes[n], self.verdicts[n]], classes="al-part") for n in answers]
        children = [self.statement, *rows, self._button_row, self.help, self.steps]
        self.view = widget(ipywidgets.VBox, children, classes="al-card")
        self._present(problem)

    @property
    def typed(self) -> dict[str, str]:
        """What stands in each box."""
        return {name: box.value for name, box in self.boxes.items()}

    def show(self) -> None:
        statement = wording.statement(self.problem, misprints=self._shows_misprints())
        stored = f"{statement}\n\n**Find**\n\n{wording.asked(self.problem)}"
        display_live(self.view, {"text/markdown": stored, "text/plain": repr(self.problem)})

    def _shows_misprints(self) -> bool:
        return self._solutions and self.problem == self.problem._at({})

    def _folded_misprints(self) -> str:
        """Folded, since a corrected result would give the answer to somebody who wants to try first."""
        sentences = wording.misprint_sentences(self.problem) if self._shows_misprints() else []
        if not sentences:
            return ""
        count = "a misprint" if len(sentences) == 1 else f"{len(sentences)} misprints"
        summary = f"The book has {count} here (opening this may show the answer)"
        items = to_html("\n".join(f"- {sentence}" for sentence in sentences))
        return f'<details class="al-aside"><summary>{summary}</summary>{items}</details>'

    def _present(self, problem: Problem) -> None:
        self.problem, self._hints_taken = problem, 0
        self.statement.value = STYLE + to_html(wording.statement(problem, misprints=False)) + self._folded_misprints()
        self.help.value = ""
        self._close_steps()
        for name, box in self.boxes.items():
            box.value = ""
            self._show_precision(name)
        if "Hint" in self.buttons:
            self.buttons["Hint"].disabled = False
        self._button_row.children = [
            *self.buttons.values(),
            *([] if problem is self._first else [self._back]),
        ]

    def _show_precision(self, name: str) -> None:
        answer = self.problem.definition.answers[name]
        text = "" if answer.choices else html.escape(precision(answer))
        self.verdicts[name].value = f'<span class="al-muted">{text}</span>'

    def _check_on_enter(self, _box: Any, message: dict[str, Any], _buffers: Any) -> None:
        if message.get("event") == "submit":
            self._check(None)

    def _check(self, _button: Any) -> None:
        verdict = self.problem.check(**self.typed)
        for name, part in verdict.parts.items():
            self.verdicts[name].value = part._repr_html_(labelled=False)
        if verdict and self._practice and self.problem not in self._steps_seen:
            try:
                progress.record(self.problem.id)
            except (OSError, ValueError) as error:
                self.help.value = f'<div class="al-aside">Progress was not saved: {html.escape(str(error))}</div>'

    def _hint(self, button: Any) -> None:
        self._hints_taken += 1
        taken = self.problem.hints[: self._hints_taken]
        text = "\n\n".join(f"**Hint {number}.** {hint}" for number, hint in enumerate(taken, 1))
        self.help.value = f'<div class="al-aside">{to_html(text)}</div>'
        button.disabled = len(taken) == len(self.problem.hints)

    def _new_numbers(self, _button: Any) -> None:
        draws = (self._first.variant(secrets.token_hex(8)) for _ in range(20))
        self._present(next((draw for draw in draws if draw != self.problem), self.problem))

    def _toggle_steps(self, button: Any) -> None:
        if self.steps.children:
            self._close_steps()
            return
        self._steps_seen.add(self.problem)
        children = [widget(ipywidgets.HTMLMath, to_html(wording.worked_steps(self.problem)))]
        if self.problem.definition.picture:
            explorer = problem_explorer(self.problem)
            children += [widget(ipywidgets.HTML, _BEFORE_SLIDERS), explorer.numbers, explorer.board]
        self.steps.children = children
        button.description = "Hide the steps"

    def _close_steps(self) -> None:
        self.steps.children = []
        if self._solutions:
            self.buttons["Worked steps"].description = "Worked steps"


def _varies(problem: Problem) -> bool:
    return any(given.draw and positions(given, given.value) for given in problem.definition._free.values())


def _button(label: str, action: Callable[[Any], None]) -> Any:
    button = widget(ipywidgets.Button, description=label, button_style="primary" if label == "Check" else "")
    button.on_click(action)
    return button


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
    """Show a problem's card, and return the problem. With `solutions=False` it offers no worked steps."""
    problem = as_problem(problem)
    problem.check()  # numbers with no solution are refused now, not at the student's first try
    Card(problem, solutions=solutions).show()
    return problem
