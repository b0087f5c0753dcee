"""The student's side: cards whose answers outlive the kernel, and the button that saves the hand-in."""

import base64
import html
import json
from collections.abc import Callable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import ipywidgets

from ..files.grid import read_grid
from ..files.saving import write_whole
from ..problems.expressions import MAX_LENGTH, Unreadable
from ..problems.givens import Given
from ..problems.problem import Problem
from ..problems.responses import responses
from ..tutor.attempt import Attempt
from ..widgets.card import Card
from ..widgets.look import STYLE, display_live, widget
from .notebook import VERSION, unpacked
from .record import HAND_IN_VERSION, LONG_FORM, Variant, answer_from, with_todays_symbols
from .writing import counted, csv_bytes, free_name, listed, unguarded

Typed = dict[tuple[str, str], str]


class _Desk:
    """What has been typed for one homework. It outlives a second run of the first cell, as the old cards do."""

    def __init__(self, typed: Typed) -> None:
        self.typed = typed
        self.on_change: Callable[[], None] = lambda: None


_DESKS: dict[Path, _Desk] = {}


class Homework:
    """One student's homework: a card for each problem, and the button that saves the hand-in.

    `actuarial-lab assign` writes the cells that use it, so you need not.

    Parameters
    ----------
    paper
        The text in the first cell of a homework notebook. It holds the student's own problems.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> homework = al.Homework(paper)
    >>> homework.ask("ex1.1")
    >>> homework.hand_in()
    """

    def __init__(self, paper: str) -> None:
        try:
            stored = json.loads(paper)
            later = stored["version"] > VERSION
            if not later:
                self._code, self._student = stored["homework"], stored["student"]
                self._checked = {id for id, question in stored["problems"].items() if "checks" in question}
                self._problems = {id: _problem(id, question) for id, question in stored["problems"].items()}
                self._file = Path.cwd() / f"hand-in-{Path(stored['file']).name}-{self._code}.csv"
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(
                "This cell was changed. Get a fresh copy of the notebook; your answers are kept"
            ) from error
        if later:
            raise ValueError("This homework comes from a later release of actuarial-lab: upgrade to open it")
        self._draft = self._file.with_name(f".draft-{self._file.name}")
        if self._file not in _DESKS:
            _DESKS[self._file] = _Desk(self._recovered())
        self._desk = _DESKS[self._file]

    def ask(self, id: str) -> None:
        """Show one problem's card, with whatever was typed in it before.

        Parameters
        ----------
        id
            The problem's id, such as "ex1.1".
        """
        if id not in self._problems:
            raise ValueError(f"This homework has no problem {id!r}. It has: {', '.join(self._problems)}")
        card = Card(Attempt(self._problems[id], solutions=False, practice=False, verdicts=id in self._checked))
        for part, box in card.boxes.items():
            typed = self._desk.typed.get((id, part), "")
            box.value = typed if typed in getattr(box, "options", [typed]) else ""
            box.observe(lambda change, part=part: self._keep(card, part, change.new), "value")
        card.show()

    def hand_in(self) -> None:
        """Show the button that saves the answers to a file beside the notebook."""
        status = widget(ipywidgets.HTML)
        button = widget(ipywidgets.Button, description="Save my answers", button_style="primary")

        def show_status() -> None:
            status.value = STYLE + self._status()

        def save_hand_in(_button: Any) -> None:
            try:
                write_whole(self._file, self._content())
                show_status()
            except OSError as error:
                status.value = f"{STYLE}<p>{html.escape(f'Not saved: {error}.')} {self._link(self._content())}</p>"

        button.on_click(save_hand_in)
        self._desk.on_change = show_status
        show_status()
        row = widget(ipywidgets.HBox, [button], classes="al-buttons")
        view = widget(ipywidgets.VBox, [row, status], classes="al-card al-hand-in")
        display_live(view, {"text/plain": "Run all the cells to get the button that saves your answers."})

    def _keep(self, card: Card, part: str, typed: str) -> None:
        self._desk.typed[card.attempt.problem.id, part] = typed[: MAX_LENGTH + 1].strip()
        try:
            write_whole(self._draft, self._content())
        except OSError as error:
            card.warn(f"What you type will be lost at a restart: {error}.")
        self._desk.on_change()

    def _recovered(self) -> Typed:
        for path in (self._draft, self._file):
            if path.exists():
                if (typed := _read(path)) is not None:
                    return typed
                aside = path.rename(free_name(path.with_name(f"damaged-{path.name}")))
                print(f"Your earlier answers could not be read. The file is kept as {aside.name}.")
        return {}

    def _answers(self, typed: Typed) -> Typed:
        parts = ((id, part) for id, problem in self._problems.items() for part in problem.definition.answers)
        return {key: typed.get(key, "") for key in parts}

    def _content(self) -> bytes:
        stamp = (self._code, datetime.now().astimezone().isoformat(timespec="seconds"), HAND_IN_VERSION)
        rows = [(self._student, *key, typed, *stamp) for key, typed in self._answers(self._desk.typed).items()]
        return csv_bytes([(*LONG_FORM, "homework", "saved", "hand-in version"), *rows])

    def _status(self) -> str:
        answers = self._answers(self._desk.typed)
        empty = list(dict.fromkeys(id for (id, _), typed in answers.items() if not typed))
        lines = [f"You have typed {sum(map(bool, answers.values()))} of {counted(len(answers), 'answer')}."]
        if empty:
            lines[0] += f" Still open: {listed(empty)}."
        lines += filter(None, (self._unreadable(id, part, typed) for (id, part), typed in answers.items()))
        lines = [html.escape(line) for line in lines]
        if self._file.exists() and self._answers(_read(self._file) or {}) == answers:
            name, folder = html.escape(self._file.name), html.escape(str(self._file.parent))
            lines.append(
                f"<b>Saved as {name}</b> beside this notebook, in {folder}. Send that file to your teacher: "
                f"nothing is sent from here. {self._link(self._file.read_bytes())}"
            )
        elif self._file.exists():
            lines.append("<b>Your answers have changed since you saved them.</b> Save again, and send the new file.")
        return "".join(f"<p>{line}</p>" for line in lines)

    def _unreadable(self, id: str, part: str, typed: str) -> str:
        """A warning about the form of an answer, which says nothing of whether it is right."""
        problem = self._problems[id]
        answer = problem.definition.answers[part]
        try:
            if typed:
                responses(answer, typed, problem.internal.constants)
        except Unreadable as error:
            return f"{id}, {answer.label}: This cannot be read: {error}."
        return ""

    def _link(self, content: bytes) -> str:
        address = f"data:text/csv;base64,{base64.b64encode(content).decode()}"
        return (
            f'<a download="{html.escape(self._file.name)}" href="{address}" '
            'style="color: var(--jp-content-link-color); text-decoration: underline">Download the file</a>'
        )


def _read(path: Path) -> Typed | None:
    try:
        header, *rows = ([unguarded(cell.text) for cell in row[1:4]] for row in read_grid(path)[0].rows)
    except (ValueError, OSError):
        return None
    return {(id, part): typed for id, part, typed in rows} if header == list(LONG_FORM[1:]) else None


def _problem(id: str, question: Mapping[str, Any]) -> Problem:
    """A problem with fixed numbers. Without the teacher's checks it knows no answers, and no card asks for them."""
    checks = unpacked(question["checks"]) if "checks" in question else [{}, {}, {}]
    if isinstance(checks, list):  # as in version 1
        checks = {"key": dict(zip(("right", "readings", "mistakes"), checks, strict=True)), "follows": {}}
    variant = Variant(question["givens"], question["statement"], "", **checks["key"])
    parts = {part: {**fields, "follows": checks["follows"].get(part, "")} for part, fields in question["parts"].items()}
    answers = with_todays_symbols(id, {part: answer_from(fields) for part, fields in parts.items()})
    problem = Problem(
        id=id,
        title="Homework",
        statement=variant.statement,
        givens={name: Given(value, name) for name, value in variant.givens.items()},
        solve=lambda _: variant.right,
        answers=answers,
    )
    problem.internal.stored_key = variant.key(answers)
    return problem
