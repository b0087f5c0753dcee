"""The command grade: from hand-ins to the gradebook, feedback pages and the class report."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..files.saving import Changes, all_or_nothing
from .gradebook import gather_overrides, write_gradebooks
from .handins import Collector, answers_that_count, hand_in_files
from .marking import Result, mark, withhold_shared_slips
from .markup import mark_text, page
from .record import (
    FEEDBACK,
    GRADEBOOKS,
    KEY,
    LAST_WRITTEN,
    RECORD,
    REPORT,
    Record,
    Task,
    key_bytes,
    read_record,
    record_bytes,
    with_todays_symbols,
)
from .report import findings
from .writing import counted, keep_a_copy, listed

_NOTICES_PRINTED = 40
_HANDED_IN = f"{LAST_WRITTEN}/handed-in.txt"


def grade(
    folder: Path, paths: Sequence[Path], *, keep: str = "last", recompute: bool = False, own: str | None = None
) -> list[str]:
    """Mark the hand-ins, write the results into `folder`, and return what to tell the teacher."""
    record = read_record(folder)
    collector = Collector(record)
    files = hand_in_files(paths, folder)
    for path, name in files.items():
        collector.read(path, name)
    notices = collector.notices
    if not collector.hand_ins and (notices or not files):
        causes = "".join(f"\n  {notice}" for notice in notices[:_NOTICES_PRINTED]) or " There are no files to read."
        raise ValueError(f"Nothing could be graded, and nothing was changed.{causes}")
    with all_or_nothing() as changes:
        overrides, about_overrides = gather_overrides(record, folder, changes)
        if recompute:
            notices.append(_recompute(record, folder, own, changes))
        for task in record.tasks:
            task.answers = with_todays_symbols(task.id, task.answers)

        results = []
        for student in record.students:
            answers = None
            if hand_ins := collector.hand_ins.get(student.name):
                answers, several = answers_that_count(hand_ins, keep)
                notices += [several] if several else []
            results.append(mark(record, student, answers, overrides.get(student.name, {})))
        notices += withhold_shared_slips(results)
        notices += [*_about_unreadable(results), *about_overrides, *_keep_forgotten(results, folder, changes)]

        found = findings(record, results)
        write_gradebooks(record, results, folder, changes)
        changes.write(folder / _HANDED_IN, "\n".join(result.student.name for result in found["graded"]).encode())
        for result in results:
            feedback = page("feedback", record=record, result=result)
            changes.write(folder / FEEDBACK / f"{result.student.file}.html", feedback, sync=False)
        changes.write(folder / REPORT, page("report", record=record, results=results, notices=notices, **found))

    lines = [
        f"Graded {len(found['graded']):,} of {counted(len(results), 'student')}; "
        f"their mean is {mark_text(found['mean'])} out of {mark_text(record.full_marks)}.",
        f"  In {folder}: {', '.join(GRADEBOOKS)}, {REPORT}, and a page for each student in {FEEDBACK}",
    ]
    if found["missing"]:
        lines.append(f"Not handed in: {listed([student.name for student in found['missing']], 30)}.")
    if by_hand := sum(map(len, overrides.values())):
        lines.append(f"Kept {counted(by_hand, 'mark')} that you set by hand.")
    if notices:
        lines += ["Please look at:", *(f"  {notice}" for notice in notices[:_NOTICES_PRINTED])]
    if len(notices) > _NOTICES_PRINTED:
        lines.append(f"  and {len(notices) - _NOTICES_PRINTED:,} more, all in {REPORT}")
    return lines


def _recompute(record: Record, folder: Path, own: str | None, changes: Changes) -> str:
    from ..book import problem
    from .drawing import solve_again

    changed, other_rules = [], []
    for task in record.tasks:
        before, rules = [variant.right for variant in task.variants], _rules(task)
        solve_again(problem(task.id, own), task)
        if before != [variant.right for variant in task.variants]:
            changed.append(task.id)
        elif rules != _rules(task):
            other_rules.append(task.id)
    for name, content in ((RECORD, record_bytes(record)), (KEY, key_bytes(record))):
        if (folder / name).exists() and (folder / name).read_bytes() != content:
            keep_a_copy(folder / name, changes)
        changes.write(folder / name, content)
    told = f"The key was computed again at the same numbers. It changed for {listed(changed) or 'no problem'}."
    return f"{told} What else earns marks changed for {listed(other_rules)}." if other_rules else told


def _rules(task: Task) -> list[Any]:
    """What earns marks beside the key, as JSON would give it back."""
    fair = [
        {part: [value for _, value in pairs] for part, pairs in others.items()}
        for variant in task.variants
        for others in (variant.readings, variant.by_hand)
    ]
    return [fair, [list(answer.follows) for answer in task.answers.values()]]


def _about_unreadable(results: Sequence[Result]) -> list[str]:
    """The answers that a teacher may want to mark by eye."""
    return [
        f"{result.student.name}, {problem.task.code(part.name)}: {part.remark or part.message}"
        for result in results
        for problem in result.problems
        for part in problem.parts
        if part.remark or part.kind == "unreadable"
    ]


def _keep_forgotten(results: Sequence[Result], folder: Path, changes: Changes) -> list[str]:
    """Keep a copy of the gradebook if it has marks that this grading would replace by zeros."""
    path = folder / _HANDED_IN
    earlier = set(path.read_text(encoding="utf-8", errors="replace").split("\n")) if path.exists() else set()
    names = [result.student.name for result in results if not result.handed_in and result.student.name in earlier]
    if not names:
        return []
    notice = f"Graded last time, but in none of today's files: {listed(names)}. Name all the hand-ins each time."
    if (folder / GRADEBOOKS[0]).exists():
        notice += f" The gradebook with their marks is kept as {keep_a_copy(folder / GRADEBOOKS[0], changes)}."
    return [notice]
