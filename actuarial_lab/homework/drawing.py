"""Choosing problems, drawing different numbers for different people, and solving them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral, Real
from typing import Any

from .. import book
from ..problems import wording
from ..problems.case import warn_if_passable
from ..problems.definition import free_givens
from ..problems.expressions import Unreadable
from ..problems.following import formulas_to_follow
from ..problems.judging import Other
from ..problems.keys import key_of
from ..problems.problem import Problem, at
from .record import Others, Task, Variant
from .writing import quoted

MAX_PROBLEMS = 300
_MAX_WEIGHT = 1000
_TRIES_AT_NEW_NUMBERS = 30

# A set of givens as a key, in which 4 and 4.0 are the same number.
Numbers = tuple[tuple[str, Any], ...]


def chosen(words: Sequence[str], own: str | None) -> list[tuple[Problem, float]]:
    """The problems and their weights, from words such as ex1.1, ex1.2=3 and 2, which means chapter 2."""
    found: dict[str, tuple[Problem, float]] = {}
    for word in words:
        name, weighted, weight = word.strip().rstrip(",").partition("=")
        for problem in _named(name, own):
            if weighted or problem.id not in found:
                found[problem.id] = problem, _weight(name, weight) if weighted else 1.0
    if len(found) > MAX_PROBLEMS:
        raise ValueError(f"That makes {len(found)} problems, and the limit is {MAX_PROBLEMS}")
    return list(found.values())


def _named(name: str, own: str | None) -> Sequence[Problem]:
    key = re.sub(r"^ch(?:apter)?-?(?=\d)", "", name.lower())
    if key not in book.MODULES or (own and name in book.problem_ids(own)):
        return [book.problem(name, own)]
    problems = book.chapter(key).exercises
    if not problems:
        raise ValueError(f"The chapter {name} has no problems")
    return problems


def _weight(name: str, text: str) -> float:
    if not re.fullmatch(r"\d+([.,]\d\d?)?", text) or not 0 < float(text.replace(",", ".")) <= _MAX_WEIGHT:
        raise ValueError(
            f"The weight of {name} must be a number from 0.01 to {_MAX_WEIGHT} with at most two decimals, "
            f"got {quoted(text)}"
        )
    return float(text.replace(",", "."))


def new_task(problem: Problem, weight: float) -> Task:
    return Task(problem.id, wording.heading(problem), weight, dict(problem.definition.answers))


def draw(problem: Problem, task: Task, seeds: Iterable[str]) -> Iterator[int]:
    """For each seed, the place of its variant in `task.variants`, where new ones are added.

    Numbers that somebody has already, and the book's own, are drawn again while the ranges offer others.
    """
    places = {_numbers(variant.givens): place for place, variant in enumerate(task.variants)}
    in_the_book = _numbers(_storable_givens(problem))
    tries = _TRIES_AT_NEW_NUMBERS
    for seed in seeds:
        drawn: dict[Numbers, Problem] = {}
        for attempt in range(tries):
            candidate = problem.variant(f"{seed}|{attempt}")
            numbers = _numbers(_storable_givens(candidate))
            drawn[numbers] = candidate
            if numbers != in_the_book and numbers not in places:
                break
        else:
            tries = max(2, tries // 2)  # the ranges are nearly used up, and a long search for each person is slow
            numbers = next((each for each in (*drawn, *places) if each != in_the_book), in_the_book)
        if numbers not in places:
            places[numbers] = len(task.variants)
            task.variants.append(solved(drawn[numbers]))
        yield places[numbers]


def solved(problem: Problem) -> Variant:
    key = key_of(problem.internal, warn_if_passable, beside_the_book=False)

    def others(kind: Other) -> Others:
        found = {part: key.others(kind, part) for part in problem.answers}
        return {part: [(text, _storable(value)) for text, value in pairs] for part, pairs in found.items() if pairs}

    named: set[str] = set()
    for part in key.answers:
        try:
            named = named.union(*(formula.names for formula in formulas_to_follow(key, part)))
        except Unreadable as error:
            raise problem.internal.unreadable_formula(("answers", part), error) from error
    return Variant(
        _storable_givens(problem),
        wording.statement(problem, misprints=False, beside_the_book=False),
        wording.worked_steps(problem),
        {part: _storable(value) for part, value in problem.answers.items()},
        readings=others("readings"),
        mistakes=others("mistakes"),
        by_hand=others("by_hand"),
        misreadings=others("misreadings"),
        rounded=others("rounded"),
        numbers={
            name: value for name, value in key.numbers().items() if name in named - {*key.answers, *key.constants}
        },
        one_reading=True,
    )


def solve_again(problem: Problem, task: Task) -> None:
    """Replace the task's answers by what today's definition gives at the same numbers. Statements stay."""
    check_fit(problem, task)
    free = free_givens(problem.definition)
    task.answers = dict(problem.definition.answers)
    for place, old in enumerate(task.variants):
        # Not with_givens: these numbers were handed out, whatever today's ranges would say of them.
        again = solved(at(problem, {name: _restored(old.givens[name]) for name in free if name in old.givens}))
        again.statement = old.statement
        task.variants[place] = again


def check_fit(problem: Problem, task: Task) -> None:
    givens = task.variants[0].givens if task.variants else _storable_givens(problem)
    if problem.definition.answers.keys() != task.answers.keys() or _storable_givens(problem).keys() != givens.keys():
        raise ValueError(f"{task.id} now has other givens or parts than when this homework was assigned")


def _numbers(givens: dict[str, Any]) -> Numbers:
    return tuple((name, _restored(givens[name])) for name in sorted(givens))


def _storable_givens(problem: Problem) -> dict[str, Any]:
    return {name: stored for name, value in problem.givens.items() if (stored := _storable(value)) is not None}


def _storable(value: Any) -> Any:
    """The value as JSON holds it, or None for an object such as a distribution."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, tuple | list):
        items = [_storable(item) for item in value]
        return None if None in items else items
    return None


def _restored(value: Any) -> Any:
    return tuple(map(_restored, value)) if isinstance(value, list) else value
