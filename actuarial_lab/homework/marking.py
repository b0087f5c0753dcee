"""From a student's answers to their marks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..files.sheet import EMPTY, Cell
from ..problems.marker import Marker
from ..problems.verdicts import RIGHT_KINDS, Kind
from .dates import typed_before_date
from .handins import Key
from .record import Record, Student, Task, Variant
from .writing import listed, quoted, unguarded

TOTAL = "total"

# A card's wording invites another try, which a marked homework does not offer.
_FINAL_WORDS = {"wrong": "Not right. Compare your work with the steps below.", "not answered": "Not answered."}
_EARNS = " So it earns its marks."
_SHARED_SLIP = "Not right. It fits your earlier answer, but several students with other numbers gave that same one."
_TOO_MANY_TO_SHARE_A_SLIP = 3


class Override(NamedTuple):
    mark: float
    comment: str = ""


# By student, then by problem id or TOTAL.
Overrides = dict[str, dict[str, Override]]


@dataclass(frozen=True, slots=True)
class MarkedPart:
    """`message` is Markdown, except for an unreadable answer; `remark` is plain text.

    `rests_on` holds the parts and wrong values that it follows from, where no known mistake explains them.
    """

    name: str
    typed: str
    kind: Kind
    message: str
    remark: str = ""
    rests_on: tuple[Any, ...] = ()

    @property
    def earns_marks(self) -> bool:
        return self.kind in RIGHT_KINDS or self.kind == "follows"


@dataclass(frozen=True, slots=True)
class MarkedProblem:
    task: Task
    variant: Variant
    parts: list[MarkedPart]
    override: Override | None

    @property
    def earned(self) -> float:
        return self.task.weight * sum(part.earns_marks for part in self.parts) / len(self.parts)

    @property
    def mark(self) -> float:
        return self.override.mark if self.override else self.earned


@dataclass(frozen=True, slots=True)
class Result:
    student: Student
    handed_in: bool
    problems: list[MarkedProblem]
    override: Override | None

    @property
    def total(self) -> float:
        return self.override.mark if self.override else sum(problem.mark for problem in self.problems)


def mark(
    record: Record, student: Student, answers: Mapping[Key, Cell] | None, overrides: Mapping[str, Override]
) -> Result:
    problems = []
    for task in record.tasks:
        variant = student.variant(task)
        cells = {part: (answers or {}).get((task.id, part), EMPTY) for part in task.answers}
        problems.append(MarkedProblem(task, variant, _parts(task, variant, cells), overrides.get(task.id)))
    return Result(student, answers is not None, problems, overrides.get(TOTAL))


def withhold_shared_slips(results: Sequence[Result]) -> list[str]:
    """Take back `follows` where it rests on one wrong answer that students with different numbers all gave.

    Returns what to tell the teacher.
    """
    sharing: dict[tuple[str, str, tuple[Any, ...]], list[tuple[Student, MarkedProblem, int]]] = defaultdict(list)
    for result in results:
        for problem in result.problems:
            for place, part in enumerate(problem.parts):
                if part.rests_on:
                    sharing[problem.task.id, part.name, part.rests_on].append((result.student, problem, place))
    notices = []
    for (_, name, slips), group in sharing.items():
        keys = {tuple(problem.variant.right[earlier] for earlier, _ in slips) for _, problem, _ in group}
        if len(keys) >= _TOO_MANY_TO_SHARE_A_SLIP:
            for _, problem, place in group:
                problem.parts[place] = replace(problem.parts[place], kind="wrong", message=_SHARED_SLIP)
            notices.append(
                f"{group[0][1].task.code(name)}: no marks for following on from a slip, since these students have "
                f"different numbers but gave the same wrong answer: {listed([each.name for each, _, _ in group])}."
            )
    return notices


def _parts(task: Task, variant: Variant, cells: Mapping[str, Cell]) -> list[MarkedPart]:
    read = {part: _as_meant(task, variant, part, cell) for part, cell in cells.items()}
    marker = Marker(variant.key(task.answers), {part: meant for part, (meant, _) in read.items()})
    parts = []
    for part, (meant, remark) in read.items():
        typed, verdict = unguarded(cells[part].text), marker.verdict(part)
        if meant is None:
            parts.append(MarkedPart(part, typed, "unreadable", "This cannot be read.", remark))
        else:
            message = _FINAL_WORDS.get(verdict.kind, verdict.message) + _EARNS * (verdict.kind == "follows")
            parts.append(MarkedPart(part, typed, verdict.kind, message, remark, marker.unexplained_slips(part)))
    return parts


def _as_meant(task: Task, variant: Variant, part: str, cell: Cell) -> tuple[str | None, str]:
    """What the student typed, or None if a spreadsheet has lost it; and a remark on that."""
    typed = unguarded(cell.text)
    guesses = None if task.answers[part].choices else typed_before_date(cell)
    # Text such as 2048-10-12 may be honest arithmetic, but a cell that holds a date is not.
    if guesses is None or (cell.kind != "date" and task.judge(variant, part, typed)):
        return typed, ""
    cause = f"A spreadsheet turned this answer into a date, {quoted(typed)}."
    for guess in guesses:
        if task.judge(variant, part, guess):
            return guess, f"{cause} It was read as {guess}."
    advice = "Nothing that makes this date is right. To be sure, retype the answer in a cell formatted as text."
    return None, f"{cause} {advice}"
