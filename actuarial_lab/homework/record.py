"""The record of a homework: who got which numbers, and everything needed to mark them."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..problems.answers import Answer, margin
from ..problems.judging import Key
from ..problems.marker import Marker
from ..problems.text import numbers_among
from ..problems.verdicts import PartVerdict
from .writing import csv_bytes

FORMAT, VERSION = "actuarial-lab homework", 2
HAND_IN_VERSION = 1

MAX_STUDENTS = 5000
MAX_NAME = 200

RECORD, KEY, HANDOUTS = "homework.json", "key.csv", "handouts"
PAPER, SHEETS = "paper-answers.xlsx", "sheets-to-print.html"
GRADEBOOKS = ("gradebook.csv", "gradebook.xlsx")
OVERRIDES, FEEDBACK, REPORT, LAST_WRITTEN = "overrides.csv", "feedback", "report.html", ".last-written"
OWN_FILES = (RECORD, KEY, HANDOUTS, PAPER, SHEETS, *GRADEBOOKS, OVERRIDES, FEEDBACK, REPORT, LAST_WRITTEN)

LONG_FORM = ("student", "problem", "part", "answer")

# For each part, pairs of a message and the value that earns it.
Others = dict[str, list[tuple[str, Any]]]


@dataclass
class Variant:
    """A problem at one set of numbers, solved. The texts are Markdown, and the rest is its `Key`.

    Version 1 has only the fields without a default, and so is marked as it always was: each part by itself.
    """

    givens: dict[str, Any]
    statement: str
    steps: str
    right: dict[str, Any]
    readings: Others
    mistakes: Others
    by_hand: Others = field(default_factory=dict)
    misreadings: Others = field(default_factory=dict)
    rounded: Others = field(default_factory=dict)
    numbers: dict[str, float] = field(default_factory=dict)
    one_reading: bool = False

    @property
    def constants(self) -> dict[str, float]:
        """The givens that a typed formula may name."""
        return numbers_among(self.givens)

    def key(self, answers: Mapping[str, Answer]) -> Key:
        def others(kind: str, part: str) -> list[tuple[str, Any]]:
            return [] if kind == "printed" else getattr(self, kind).get(part, [])

        constants = self.constants
        return Key(answers, self.right, others, constants, lambda: constants | self.numbers, self.one_reading)


@dataclass
class Task:
    """One problem of the homework, with each of the variants that somebody got."""

    id: str
    heading: str
    weight: float
    answers: dict[str, Answer]
    variants: list[Variant] = field(default_factory=list)

    def judge(self, variant: Variant, part: str, typed: str | None) -> PartVerdict:
        """The verdict on one part, as if no other were answered."""
        return Marker(variant.key(self.answers), {part: typed}).verdict(part)

    def code(self, part: str) -> str:
        """How sheets and column headings name one answer."""
        return self.id if len(self.answers) == 1 else f"{self.id} {part}"


@dataclass
class Student:
    """`name` is unique in the class; `variants` says which variant of each problem is theirs."""

    name: str
    email: str = ""
    id: str = ""
    file: str = ""
    variants: dict[str, int] = field(default_factory=dict)

    def variant(self, task: Task) -> Variant:
        return task.variants[self.variants[task.id]]


@dataclass
class Record:
    """`code` ties notebooks and hand-ins to this homework without giving away its seed."""

    code: str
    title: str
    seed: str
    verdicts: bool
    tasks: list[Task]
    students: list[Student] = field(default_factory=list)

    @property
    def full_marks(self) -> float:
        return sum(task.weight for task in self.tasks)

    def parts(self) -> Iterator[tuple[Task, str]]:
        return ((task, part) for task in self.tasks for part in task.answers)


def answer_fields(answer: Answer) -> dict[str, Any]:
    """The arguments of an `Answer` that differ from the defaults. None stands for an infinite bound."""
    usual = vars(Answer(""))
    fields = {name: value for name, value in vars(answer).items() if name == "label" or value != usual[name]}
    fields |= {name: dict(fields[name]) for name in ("variables", "symbols") if name in fields}
    if "within" in fields:
        fields["within"] = [bound if math.isfinite(bound) else None for bound in answer.within]
    return fields


def answer_from(fields: Mapping[str, Any]) -> Answer:
    low, high = fields.get("within", (0.0, None))
    within = (-math.inf if low is None else low, math.inf if high is None else high)
    return Answer(**{**fields, "within": within})


def with_todays_symbols(id: str, answers: dict[str, Answer]) -> dict[str, Answer]:
    """A formula may use the book's letters, even in homework that was set before they could be read."""
    if all(answer.symbols or not answer.variables for answer in answers.values()):
        return answers
    from ..book import in_the_books  # slow, and seldom needed

    today = found.definition.answers if (found := in_the_books(id)) else {}
    return {part: replace(it, symbols=today[part].symbols) if part in today else it for part, it in answers.items()}


def key_bytes(record: Record) -> bytes:
    rows = (
        (student.name, task.id, part, _as_typed(task.answers[part], student.variant(task).right[part]))
        for student in record.students
        for task, part in record.parts()
    )
    return csv_bytes([LONG_FORM, *rows])


def _as_typed(answer: Answer, value: Any) -> str:
    if isinstance(value, str):
        return value
    short = f"{value:.10g}"
    return short if abs(float(short) - value) < margin(answer, value) / 10 else repr(value)


def record_bytes(record: Record) -> bytes:
    def fields(value: Any) -> Any:
        return answer_fields(value) if isinstance(value, Answer) else vars(value)

    stored = {"format": FORMAT, "version": VERSION, **vars(record)}
    return (json.dumps(stored, default=fields, ensure_ascii=False, indent=1) + "\n").encode()


def read_record(folder: Path) -> Record:
    path = folder / RECORD
    if not path.is_file():
        raise ValueError(f"{folder} holds no {RECORD}. Name the folder that `assign --out` made")
    try:
        stored = json.loads(path.read_bytes())
        if stored.pop("format") != FORMAT:
            raise ValueError("another format")
        if stored.pop("version") <= VERSION:
            return _record_from(stored)
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise ValueError(f"{path} is damaged, or is not the record of a homework. Restore it from a copy") from error
    raise ValueError(f"{path} comes from a later release of actuarial-lab: upgrade to use it")


def _record_from(stored: dict[str, Any]) -> Record:
    record = Record(**stored)
    record.students = [Student(**student) for student in stored["students"]]
    record.tasks = [Task(**task) for task in stored["tasks"]]
    for task, fields in zip(record.tasks, stored["tasks"], strict=True):
        task.answers = {part: answer_from(answer) for part, answer in fields["answers"].items()}
        task.variants = [Variant(**variant) for variant in fields["variants"]]
        if any(student.variant(task).right.keys() != task.answers.keys() for student in record.students):
            raise ValueError("the answers do not match the parts")
    if any(Path(student.file).name != student.file for student in record.students):
        raise ValueError("a file name is a path")
    return record
