"""The command assign: from a class list to handouts, a key and a record."""

import hashlib
import secrets
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..files.saving import Changes, all_or_nothing
from ..problems.problem import Problem
from . import drawing
from .columns import folded, role_of
from .markup import page
from .notebook import notebook_bytes
from .record import (
    HANDOUTS,
    KEY,
    MAX_NAME,
    MAX_STUDENTS,
    OWN_FILES,
    PAPER,
    RECORD,
    SHEETS,
    Record,
    Student,
    Task,
    key_bytes,
    read_record,
    record_bytes,
)
from .roster import newcomers, read_roster
from .writing import EARLIER, counted, free_name, keep_a_copy, listed, printable, xlsx_bytes

MAX_ANSWERS = 150_000

_PAPER_TITLE = "Type each student's answers as they wrote them, and leave the rest empty."


def assign(
    words: Sequence[str],
    roster: Path,
    folder: Path,
    *,
    seed: str | None = None,
    title: str | None = None,
    verdicts: bool = False,
    own: str | None = None,
    replace: bool = False,
) -> list[str]:
    """Set a homework, or add the roster's new students to the one in `folder`. Returns what to tell the teacher."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the homework")
    problems = drawing.chosen(words, own)
    people, notes = read_roster(roster)
    adding = (folder / RECORD).exists() and not replace
    if adding:
        record = read_record(folder)
        _check_same(record, folder, problems, seed, title, verdicts)
    else:
        record = _new_record(problems, seed, title, verdicts)
    in_the_way = [] if adding else [name for name in OWN_FILES if (folder / name).exists()]
    if in_the_way and not replace:
        raise ValueError(f"{folder} already holds {listed(in_the_way)}. Choose another folder, or add --replace")

    old_key = key_bytes(record)
    new = newcomers(people, record.students)
    if not new:
        return [*notes, f"Everyone in {roster.name} has this homework already. Nothing was changed."]
    record.students += new
    _check_size(record)
    notes += _draw(record, [problem for problem, _ in problems], new)

    with all_or_nothing() as changes:
        if in_the_way:
            notes.append(_set_aside(folder, in_the_way, changes))
        if adding and (folder / KEY).exists() and (folder / KEY).read_bytes() != old_key:
            notes.append(f"You had changed {KEY}; your copy is {keep_a_copy(folder / KEY, changes)}.")
        return [*_write(record, new, folder, adding, changes), *notes]


def _new_record(
    problems: Sequence[tuple[Problem, float]], seed: str | None, title: str | None, verdicts: bool
) -> Record:
    ids = [problem.id for problem, _ in problems]
    for id, times in Counter(map(str.lower, ids)).items():
        if times > 1 or role_of(id) or id == "total":
            raise ValueError(f"The id {id!r} would be mistaken for another column of the gradebook. Choose another")
    if title and len(title) > MAX_NAME:
        raise ValueError(f"The title is limited to {MAX_NAME} characters")
    seed = secrets.token_hex(4) if seed is None else printable(seed)
    code = hashlib.sha256("|".join([seed, *sorted(ids)]).encode()).hexdigest()[:6]
    # The letter keeps a spreadsheet from reading a code such as 12e345 as a number.
    return Record(f"h{code}", _tidy(title) or "Homework", seed, verdicts, [drawing.new_task(*p) for p in problems])


def _tidy(title: str | None) -> str:
    return " ".join(printable(title or "").split())


def _check_same(
    record: Record,
    folder: Path,
    problems: Sequence[tuple[Problem, float]],
    seed: str | None,
    title: str | None,
    verdicts: bool,
) -> None:
    differences = {
        "other problems or weights": [(p.id, weight) for p, weight in problems]
        != [(task.id, task.weight) for task in record.tasks],
        "another seed": seed is not None and printable(seed) != record.seed,
        "another title": _tidy(title) not in ("", record.title),
        "no verdicts": verdicts and not record.verdicts,
    }
    if found := [what for what, differs in differences.items() if differs]:
        words = " ".join(task.id if task.weight == 1 else f"{task.id}={task.weight:g}" for task in record.tasks)
        raise ValueError(
            f"{folder} already holds a homework ({words}) with {' and '.join(found)}. To add students, repeat the "
            "command that made it. For a new homework choose another folder, or add --replace"
        )
    for (problem, _), task in zip(problems, record.tasks, strict=True):
        drawing.check_fit(problem, task)


def _check_size(record: Record) -> None:
    students, parts = len(record.students), len(list(record.parts()))
    if students > MAX_STUDENTS or students * parts > MAX_ANSWERS:
        raise ValueError(
            f"{students:,} students with {counted(parts, 'answer')} each are too many: the limits are "
            f"{MAX_STUDENTS:,} students and {MAX_ANSWERS:,} answers in all"
        )


def _draw(record: Record, problems: Sequence[Problem], new: Sequence[Student]) -> list[str]:
    # Sorted, so that the order of the class list does not decide who draws again.
    students = sorted(new, key=lambda student: folded(student.name))
    seeds = [f"{record.seed}|{folded(student.name)}" for student in students]
    for problem, task in zip(problems, record.tasks, strict=True):
        for student, place in zip(students, drawing.draw(problem, task, seeds), strict=True):
            student.variants[task.id] = place
    return _about_sharing(record)


def _about_sharing(record: Record) -> list[str]:
    """Where a classmate's answer would pass."""
    few, same = [], []
    for task in record.tasks:
        if len(record.students) > 1 and _same_for_all(task):
            same.append(task.id)
        elif len(task.variants) < len(record.students):
            few.append(f"{task.id} ({len(task.variants):,})")
    notes = [f"Some students share numbers, as the ranges gave few different sets: {listed(few)}."] if few else []
    return notes + (
        [f"One answer, such as a general formula, is right for everyone in {listed(same)}."] if same else []
    )


def _same_for_all(task: Task) -> bool:
    return all(variant.right == task.variants[0].right for variant in task.variants)


def _set_aside(folder: Path, names: Sequence[str], changes: Changes) -> str:
    aside = free_name(folder / EARLIER / "homework")
    later_batches = [path.name for name in (PAPER, SHEETS) for path in folder.glob(name.replace(".", "-[0-9]*."))]
    for name in (*names, *later_batches):
        changes.move(folder / name, aside / name)
    return f"What the folder held before is in {aside}."


def _write(record: Record, new: Sequence[Student], folder: Path, adding: bool, changes: Changes) -> list[str]:
    for student in new:
        stem = folder / HANDOUTS / student.file
        changes.write(stem.with_suffix(".html"), page("sheets", record=record, students=[student]), sync=False)
        changes.write(stem.with_suffix(".ipynb"), notebook_bytes(record, student), sync=False)
    sheets, paper = free_name(folder / SHEETS), free_name(folder / PAPER)
    changes.write(sheets, page("sheets", record=record, students=new))
    header = [f"{task.code(part)}: {task.answers[part].label}" for task, part in record.parts()]
    rows = ([student.name, *[""] * len(header)] for student in new)
    changes.write(paper, xlsx_bytes("Answers", ["student", *header], rows, width=20, title=_PAPER_TITLE))
    changes.write(folder / KEY, key_bytes(record))
    changes.write(folder / RECORD, record_bytes(record))
    if adding:
        done = f"Added {listed([student.name for student in new])}. Nobody else's numbers changed."
    else:
        # The first and last names show at a glance a wrong encoding, or a footer taken for a student.
        names = " … ".join(dict.fromkeys([new[0].name, new[-1].name]))
        who = f"{counted(len(new), 'student')} ({names})"
        done = f"Assigned {counted(len(record.tasks), 'problem')} to {who}, seed {record.seed}."
    return [
        done,
        f"  To hand out: a sheet and a notebook each in {folder / HANDOUTS}, or print {sheets}",
        f"  To keep to yourself: {KEY}, {RECORD}, and {paper.name} for answers collected on paper",
    ]
