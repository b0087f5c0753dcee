"""An attempt as plain JSON data, wherever it is kept. It holds no verdict: answers are judged again."""

import json
from dataclasses import asdict, dataclass, replace
from typing import Any

from ..problems.definition import free_givens
from ..problems.givens import Given
from ..problems.problem import Problem, at
from .walk import Position

FORMAT, VERSION = "actuarial-lab card", 2
_MOST_CHARACTERS = 1000  # more than an answer may have, so that a text which was too long stays so

Numbers = dict[str, Any]


class Damaged(ValueError):
    """The data is not a card's."""


class FromLaterRelease(ValueError):
    """The data has a version that this release does not know."""


@dataclass(frozen=True)
class Memory:
    """`drawn` is true after New numbers. `steps_seen` holds all the numbers at which the steps were ever open.

    `walk` says how far Step by step has come, while it is open. Version 1 has none.
    """

    numbers: Numbers
    drawn: bool
    typed: dict[str, str]
    checked: list[str]
    hints: int
    steps_open: bool
    steps_seen: list[Numbers]
    walk: Position | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "typed", {part: _storable(text) for part, text in self.typed.items()})
        if self.walk:
            object.__setattr__(self, "walk", replace(self.walk, typed=_storable(self.walk.typed)))


def _storable(typed: str) -> str:
    """A paste may be of any length, and may hold half of a character, which no message to a browser can carry."""
    return typed[:_MOST_CHARACTERS].encode("utf-8", "replace").decode()


def as_data(memory: Memory) -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, **asdict(memory)}


def from_data(data: Any) -> Memory:
    match data:
        case {"format": kind, "version": int(version)} if kind == FORMAT and version > VERSION:
            raise FromLaterRelease
        case {
            "format": kind,
            "version": version,
            "numbers": dict(numbers),
            "drawn": bool(drawn),
            "typed": dict(typed),
            "checked": list(checked),
            "hints": int(hints),
            "steps_open": bool(steps_open),
            "steps_seen": list(seen),
        } if (
            kind == FORMAT
            and version in (1, VERSION)
            and all(isinstance(text, str) for text in [*typed.values(), *checked])
            and all(isinstance(each, dict) for each in seen)
        ):
            return Memory(numbers, drawn, typed, checked, hints, steps_open, seen, _position(data.get("walk")))
    raise Damaged


def _position(data: Any) -> Position | None:
    match data:
        case None:
            return None
        case {"place": int(place), "typed": str(typed), "checked": bool(checked), "missed": [*missed]} if all(
            isinstance(each, int) for each in missed
        ):
            return Position(place, typed, checked, tuple(missed))
    raise Damaged


def merged(stored: Memory, before: Memory, now: Memory) -> Memory:
    """What to keep when a card has gone from `before` to `now`, and another may have written `stored` meanwhile."""
    seen = joined(stored.steps_seen, now.steps_seen)
    if (before.numbers, before.drawn) != (now.numbers, now.drawn) or not agree(stored.numbers, now.numbers):
        return replace(now, steps_seen=seen)
    retyped = {part: text for part, text in now.typed.items() if text != before.typed.get(part)}
    typed = now.typed | stored.typed | retyped
    checked = {part for part in stored.checked if part not in retyped}
    checked |= {part for part in now.checked if typed[part] == now.typed[part]}
    steps_open = stored.steps_open if now.steps_open == before.steps_open else now.steps_open
    walk = stored.walk if now.walk == before.walk else now.walk
    return Memory(now.numbers, now.drawn, typed, sorted(checked), max(stored.hints, now.hints), steps_open, seen, walk)


def joined(seen: list[Numbers], more: list[Numbers]) -> list[Numbers]:
    return seen + [numbers for numbers in more if numbers not in seen]


def agree(numbers: Numbers, others: Numbers) -> bool:
    """A given that only one of them has was added to the problem or dropped from it, and makes no difference."""
    return all(numbers[name] == others[name] for name in numbers.keys() & others.keys())


def numbers_of(problem: Problem) -> Numbers:
    givens = free_givens(problem.definition)
    return {name: _plain(givens[name], value) for name, value in problem.internal.numbers.items()}


def at_numbers(problem: Problem, numbers: Numbers) -> Problem:
    """The problem at numbers that it once drew. Where one no longer fits its given, the author's stands in."""
    givens = free_givens(problem.definition)
    return at(problem, {name: _fitting(givens[name], value) for name, value in numbers.items() if name in givens})


def _plain(given: Given, value: Any) -> Any:
    try:
        return json.loads(json.dumps(value, allow_nan=False, default=lambda array: array.tolist()))
    except (AttributeError, TypeError, ValueError):
        # A teacher's given may be any object, such as a life table. Then it is fixed, or one of the choices.
        return next(({"choice": place} for place, choice in enumerate(given.choices) if choice == value), None)


def _fitting(given: Given, stored: Any) -> Any:
    if given.low is None or given.high is None:
        return next((choice for choice in given.choices if _plain(given, choice) == stored), given.value)
    fits = type(stored) in ((int,) if given.whole else (int, float)) and given.low <= stored <= given.high
    return stored if fits else given.value
