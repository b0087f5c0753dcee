"""Which problem and part a column heading, or a row of a long table, refers to."""

import functools
import re
from collections.abc import Sequence

from .columns import folded
from .record import Task
from .writing import quoted

_SPELLED_OUT = re.compile(r"\b(?:(exercise|вправа|ex)|(model problem|mp))[ .]*(\d)[._,](?=\d)")
_PROBLEM = "(?:problem|question|task|задача|завдання|q) ?"
_BY_NUMBER = re.compile(rf"(?:{_PROBLEM})?(\d{{1,3}})")
# A heading that starts "1.4" means exercise 1.4, and "Problem 2" the second on the sheet.
_WITHOUT_AN_ID = re.compile(rf"(?:{_PROBLEM})?(\d[.,]\d\d?)(?![.,]?\d)|({_PROBLEM}\d{{1,3}})(?![.,]?\d)")
_AROUND_A_PART = " .:,;-–—_/()[]·"
# The columns that a quiz in Microsoft or Google Forms adds to each question.
_ABOUT_AN_ANSWER = re.compile(folded(r"(points|feedback|бали|відгук) [-–] |.*\[(score|feedback)\]$"))


class Unmatched(ValueError):
    """The text names no problem or part of this homework; the message says why."""


class Headings:
    def __init__(self, tasks: Sequence[Task]) -> None:
        self._tasks = tasks
        self._by_id = {folded(task.id): task for task in tasks}
        ids = "|".join(map(re.escape, sorted(self._by_id, key=len, reverse=True)))
        self._id = re.compile(rf"(?<![^\W_])({ids})(?!\d|(?<=[a-z])[a-z])")
        self.row = functools.cache(self._row)

    def is_about_an_answer(self, heading: str) -> bool:
        return bool(_ABOUT_AN_ANSWER.match(folded(heading)))

    def names_a_problem(self, heading: str) -> bool:
        return bool(self._id.search(_standard(heading)))

    def column(self, heading: str) -> tuple[Task, str]:
        text = _standard(heading)
        found = self._id.search(text) or _WITHOUT_AN_ID.match(text)
        if not found:
            raise Unmatched("it names no problem of this homework")
        task, rest = self.task(found[1] or found[2]), text[found.end() :]
        if len(task.answers) == 1:
            return task, next(iter(task.answers))
        # Parts such as A and a differ only in their case, which folding has removed.
        after_id = re.split(re.escape(task.id), heading, maxsplit=1, flags=re.I)[-1]
        word = re.search(r"\w+", after_id.lstrip("_"))
        return task, word[0] if word and word[0] in task.answers else _part(task, rest)

    def task(self, text: str) -> Task:
        standard = _standard(text)
        as_exercise = f"ex{standard.replace(',', '.')}"
        if task := self._by_id.get(folded(text)) or self._by_id.get(standard) or self._by_id.get(as_exercise):
            return task
        if (found := _BY_NUMBER.fullmatch(standard)) and 1 <= int(found[1]) <= len(self._tasks):
            return self._tasks[int(found[1]) - 1]
        raise Unmatched(f"this homework has no problem {quoted(text)}")

    def _row(self, problem: str, part: str) -> tuple[Task, str]:
        if not part and self.names_a_problem(problem):
            return self.column(problem)
        task = self.task(problem)
        if not part and len(task.answers) == 1:
            return task, next(iter(task.answers))
        return task, part if part in task.answers else _part(task, folded(part))


def _standard(text: str) -> str:
    return _SPELLED_OUT.sub(lambda found: f"{'ex' if found[1] else 'mp'}{found[3]}.", folded(text[:500]))


def _part(task: Task, text: str) -> str:
    """The part that `text` starts with: its name, its label, or its number or letter."""
    text = text.strip(_AROUND_A_PART).removeprefix("part ")
    word = re.match(r"\w*", text)[0]  # type: ignore[index]
    labels = {part: folded(answer.label).strip(_AROUND_A_PART) for part, answer in task.answers.items()}
    lettered = {part: label[0] for part, label in labels.items() if label[1:2] == ")"}
    letters = lettered or dict(zip(labels, "abcdefghijklmnopqrstuvwxyz", strict=False))
    tests = [
        lambda part, _: folded(part) == text,
        lambda part, _: labels[part] == text,
        lambda part, _: folded(part) == word,
        lambda part, _: text.startswith(labels[part]),
        lambda part, number: word == str(number) or (word == letters.get(part) and text[1:2] != " "),
    ]
    for test in tests:
        if len(found := [part for number, part in enumerate(labels, 1) if test(part, number)]) == 1:
            return found[0]
    fault = f"has no part {quoted(text)}" if text else "has several parts, and none is named"
    raise Unmatched(f"{task.id} {fault}; its parts are {', '.join(task.answers)}")
