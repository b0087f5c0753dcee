"""What the class report says: how each part went, the common mistakes, and answers that fit a classmate."""

import re
import statistics
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..problems.answers import Answer, margin, sample_points
from ..problems.expressions import Unreadable, read
from ..problems.judging import UNSURE
from ..problems.verdicts import RIGHT_KINDS
from .marking import MarkedPart, Result
from .record import Record, Task, Variant

OUTCOMES = {
    "right": "Right",
    "follows": "Follows from an earlier slip",
    "close": "Close",
    "named": "A named mistake",
    "wrong": "Otherwise wrong",
    "unreadable": "Unreadable",
    "blank": "Not answered",
}
_OUTCOME_OF = {
    **dict.fromkeys(RIGHT_KINDS, "right"),
    **dict.fromkeys(["mistake", "slip", "too few digits"], "named"),
    "follows": "follows",
    "close": "close",
    "wrong": "wrong",
    "unreadable": "unreadable",
    "not answered": "blank",
}
_MAY_BE_COPIED = ("wrong", "close", "follows", "mistake", "slip")
_BANDS = 10
_NEAREST = 8


class PartOutcome(NamedTuple):
    task: Task
    part: str
    counts: Counter[str]


class CommonMistake(NamedTuple):
    code: str
    message: str
    students: list[str]


class Match(NamedTuple):
    """A wrong answer that is right for the numbers of `classmates`; `explained` if it is a known mistake too."""

    student: str
    code: str
    typed: str
    classmates: list[str]
    explained: bool


def findings(record: Record, results: Sequence[Result]) -> dict[str, Any]:
    graded = [result for result in results if result.handed_in]
    totals = [result.total for result in graded]
    bands = Counter(min(int(_BANDS * total / record.full_marks + 1e-9), _BANDS - 1) for total in totals)
    outcomes: list[PartOutcome] = []
    mistakes: list[CommonMistake] = []
    matches: list[Match] = []
    for place, task in enumerate(record.tasks):
        owners: dict[int, list[str]] = defaultdict(list)
        for student in record.students:
            owners[student.variants[task.id]].append(student.name)
        for number, part in enumerate(task.answers):
            marked = {result.student.name: result.problems[place].parts[number] for result in graded}
            outcomes.append(PartOutcome(task, part, Counter(_OUTCOME_OF[each.kind] for each in marked.values())))
            mistakes += _common_mistakes(task.code(part), marked)
            matches += _matches(task, part, marked, owners)
    return dict(
        graded=graded,
        missing=[result.student for result in results if not result.handed_in],
        mean=statistics.fmean(totals or [0]),
        median=statistics.median(totals or [0]),
        bands=[bands[band] for band in range(_BANDS)],
        legend=OUTCOMES,
        outcomes=outcomes,
        mistakes=sorted(mistakes, key=lambda mistake: -len(mistake.students)),
        matches=sorted(matches, key=lambda match: match.student),
    )


def _common_mistakes(code: str, marked: dict[str, MarkedPart]) -> list[CommonMistake]:
    found: dict[str, CommonMistake] = {}
    for student, part in marked.items():
        if _OUTCOME_OF[part.kind] == "named":
            message = part.message.removesuffix(UNSURE)
            wording = re.sub(r"[\d.,{}]+", "", message)  # a message may quote the student's own numbers
            found.setdefault(wording, CommonMistake(code, message, [])).students.append(student)
    return list(found.values())


def _matches(task: Task, part: str, marked: dict[str, MarkedPart], owners: dict[int, list[str]]) -> Iterator[Match]:
    answer = task.answers[part]
    wrong = {student: each.typed for student, each in marked.items() if each.kind in _MAY_BE_COPIED}
    if answer.choices or not wrong:  # a wrong choice is always right for somebody
        return
    # Sorted by value, so that a typed answer is judged only against the variants that lie near it.
    index = sorted(
        (value, place)
        for place, variant in enumerate(task.variants)
        for value in _values(answer, variant.right[part], variant)
    )
    values = [value for value, _ in index]
    for student, typed in wrong.items():
        places: list[int] = []
        for value in _values(answer, typed, None):
            reach = 2 * margin(answer, value)
            near = index[bisect_left(values, value - reach) : bisect_right(values, value + reach)]
            if answer.variables:
                near = [(v, place) for v, place in near[:_NEAREST] if task.judge(task.variants[place], part, typed)]
            places += [place for right, place in near if abs(value - right) <= margin(answer, right)]
        if classmates := [name for place in dict.fromkeys(places) for name in owners[place] if name != student]:
            yield Match(student, task.code(part), typed, classmates, marked[student].kind in ("mistake", "slip"))


def _values(answer: Answer, given: str | float, variant: Variant | None) -> list[float]:
    """What a number may mean, or a formula at one point. A typed formula in symbols is nobody's in particular."""
    if not isinstance(given, str):
        return [given]
    symbols = (variant.constants if variant else {}) | (sample_points(answer)[0] if answer.variables else {})
    try:
        return [reading.value(symbols) for reading in read(given.removesuffix(answer.unit.strip("%")), symbols)]
    except Unreadable:
        return []
