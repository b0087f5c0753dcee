"""From a student's answers to their marks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..files.sheet import EMPTY, Cell
from ..problems.verdicts import RIGHT_KINDS, Kind
from .dates import typed_before_date
from .handins import Key
from .record import Record, Student, Task, Variant
from .writing import quoted, unguarded

TOTAL = "total"

# A card's wording invites another try, which a marked homework does not offer.
_FINAL_WORDS = {"wrong": "Not right. Compare your work with the steps below.", "not answered": "Not answered."}


class Override(NamedTuple):
    mark: float
    comment: str = ""


# By student, then by problem id or TOTAL.
Overrides = dict[str, dict[str, Override]]


@dataclass(frozen=True, slots=True)
class MarkedPart:
    """`message` is Markdown, except for an unreadable answer; `remark` is plain text."""

    name: str
    typed: str
    kind: Kind
    message: str
    remark: str = ""

    @property
    def right(self) -> bool:
        return self.kind in RIGHT_KINDS


@dataclass(frozen=True, slots=True)
class MarkedProblem:
    task: Task
    variant: Variant
    parts: list[MarkedPart]
    override: Override | None

    @property
    def earned(self) -> float:
        return self.task.weight * sum(part.right for part in self.parts) / len(self.parts)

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
        parts = [_part(task, variant, part, (answers or {}).get((task.id, part), EMPTY)) for part in task.answers]
        problems.append(MarkedProblem(task, variant, parts, overrides.get(task.id)))
    return Result(student, answers is not None, problems, overrides.get(TOTAL))


def _part(task: Task, variant: Variant, part: str, cell: Cell) -> MarkedPart:
    typed = unguarded(cell.text)
    verdict = task.judge(variant, part, typed)
    # Text such as 2048-10-12 may be honest arithmetic, but a cell that holds a date is not.
    settled = task.answers[part].choices or (verdict and cell.kind != "date")
    guesses = None if settled else typed_before_date(cell)
    if guesses is None:
        return MarkedPart(part, typed, verdict.kind, _FINAL_WORDS.get(verdict.kind, verdict.message))
    cause = f"A spreadsheet turned this answer into a date, {quoted(typed)}."
    for guess in guesses:
        if verdict := task.judge(variant, part, guess):
            return MarkedPart(part, typed, verdict.kind, verdict.message, f"{cause} It was read as {guess}.")
    advice = "Nothing that makes this date is right. To be sure, retype the answer in a cell formatted as text."
    return MarkedPart(part, typed, "unreadable", "This cannot be read.", f"{cause} {advice}")
