"""A case's key: its right answers and the other values that a marker knows. Variants are drawn to keep them apart."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

from .answers import BookReading, ByHand, NearMethod, margin
from .bugs import Bug, PassableBug, warn
from .case import Case, OnBug, OtherKind, warn_if_passable
from .definition import free_givens
from .expressions import Unreadable, read
from .givens import NoSolution, drawn
from .judging import Key, Other, closeness
from .marker import Marker
from .responses import Response, same
from .text import numbers_among
from .verdicts import PartVerdict

_ATTEMPTS_AT_A_VARIANT = 1000
# Half a unit in a printed number's last place, and a little for the book's own rounding on the way.
_PRINTED_ROUNDING = 0.51
_ROUND_OFF = 1e-6  # of the tolerance


def key_of(
    case: Case,
    on_broken_mistake: OnBug = warn,
    on_broken_reading: OnBug = warn_if_passable,
    *,
    beside_the_book: bool = True,
) -> Key:
    """Without a mistake a verdict is only less helpful; without a reading it may be unfair.

    Homework is not `beside_the_book`, even if it draws the book's numbers.
    """
    as_in_the_book = beside_the_book and not case.changed

    @cache
    def others(kind: Other, part: str) -> list[tuple[str, Any]]:
        if kind == "rounded":
            return [("", end) for end in _with_few_digits(case, part)]
        if kind == "printed":
            return list(_printed(case, part)) if as_in_the_book else []
        if kind == "mistakes":
            mistakes = _authored(case, "mistakes", part, lambda mistake: mistake.message, on_broken_mistake)
            return [(text, value) for text, value, _ in mistakes]
        found = list(_authored(case, "readings", part, lambda it: _as(kind, it, as_in_the_book), on_broken_reading))
        if kind == "misreadings":
            return [(text, value) for text, value, reading in found if is_told_apart(part, value, reading)]
        pairs = [(text, value) for text, value, _ in found]
        return pairs + [("", value) for value in _with_the_table(case, part)] if kind == "by_hand" else pairs

    def is_told_apart(part: str, value: Any, reading: BookReading) -> bool:
        answer, right = case.definition.answers[part], case.answers[part]
        if not isinstance(reading, NearMethod) or answer.choices:  # a reading need not change every part that it names
            return not same(answer, value, right, case.constants, _ROUND_OFF)
        by_hand, rounded = ([right, *(each for _, each in others(kind, part))] for kind in ("by_hand", "rounded"))
        return not (
            Response([value]).lies_among(answer, by_hand, slack=2) or Response([value]).lies_among(answer, rounded)
        )

    @cache
    def numbers() -> Mapping[str, float]:
        try:
            return case.working.numbers
        except (Bug, NoSolution):
            return numbers_among(case.values)

    return Key(case.definition.answers, case.answers, others, case.constants, numbers)


def judge_of(case: Case, typed: Mapping[str, Any], *on_bugs: OnBug) -> Callable[[str], PartVerdict]:
    """Gives the verdict on a part, by its name. `on_bugs` are those of `key_of`."""
    marker = Marker(case.stored_key or key_of(case, *on_bugs), typed)

    def judge(part: str) -> PartVerdict:
        try:
            return marker.verdict(part)
        except Unreadable as error:  # the marker deals with what was typed, so this formula is the author's
            raise case.unreadable_formula(("answers", part), error) from error

    return judge


def variant(case: Case, seed: int | str, on_bug: OnBug = warn_if_passable) -> Case:
    """The first draw that has a solution, and in which no known mistake would pass for right."""
    id, free = case.definition.id, free_givens(case.definition)
    first_bug: Bug | None = None
    for attempt in range(_ATTEMPTS_AT_A_VARIANT):
        try:
            candidate = case.at({name: drawn(given, f"{id}|{seed}|{attempt}|{name}") for name, given in free.items()})
            if not mistakes_that_pass(candidate, on_bug):
                if first_bug:
                    on_bug(first_bug)
                return candidate
        except NoSolution:
            continue
        except PassableBug as bug:
            first_bug = first_bug or bug
    what = "no draw from the ranges gives a solution that differs from every mistake"
    raise first_bug or case.at({}).bug(("givens",), what)


def mistakes_that_pass(case: Case, on_bug: OnBug = warn_if_passable) -> list[str]:
    """The messages of the mistakes that come too near to a right answer, or to a reading of the book."""
    key, passing = key_of(case, on_bug, on_bug, beside_the_book=False), []
    for part, answer in key.answers.items():
        try:
            misreadings, mistakes = key.others("misreadings", part), key.others("mistakes", part)
            fair = [key.right[part], *(value for _, value in key.others("readings", part))]
            fair += [value for _, value in key.others("by_hand", part)] if mistakes or misreadings else []
            of_the_book = _authored(case, "readings", part, lambda it: _as("misreadings", it, False), on_bug)
            for wrongs, others in ((misreadings, fair), (mistakes, fair + [value for _, value, _ in of_the_book])):
                passing += [
                    text for text, it in wrongs if any(same(answer, it, each, key.constants) for each in others)
                ]
        except Unreadable as error:
            raise case.unreadable_formula(("answers", part), error) from error
    return passing


def rounds_to(value: Any, text: str) -> bool:
    with contextlib.suppress(Unreadable, TypeError):
        return any(abs(e.value() - value) <= _PRINTED_ROUNDING * (e.last_place or 0) for e in read(str(text)))
    return False


def _as(kind: Other, reading: Any, as_in_the_book: bool) -> str | None:
    """The reading's message if it is of this kind here, or else None."""
    if isinstance(reading, ByHand):
        return f"Right, {reading.message}" if kind == "by_hand" else None
    if isinstance(reading, BookReading) and not as_in_the_book:
        return reading.otherwise if kind == "misreadings" and reading.otherwise else None
    return reading.message if kind == "readings" else None


def _authored(
    case: Case, kind: OtherKind, part: str, message: Callable[[Any], str | None], on_bug: OnBug
) -> Iterator[tuple[str, Any, Any]]:
    """Each mistake or reading that has a message and gives this part a value: the message, the value and itself."""
    for number, other in enumerate(getattr(case.definition, kind)):
        if part not in other.parts or (text := message(other)) is None:
            continue
        try:
            if (value := case.other_value(kind, number, part)) is not None:
                yield case.text((kind, number), text, case.givens), value, other
        except NoSolution:
            continue
        except Bug as bug:
            on_bug(bug)


def _with_the_table(case: Case, part: str) -> list[float]:
    """A broken step is named where the steps are shown, and must not hold up a verdict."""
    answer, right = case.definition.answers[part], case.answers[part]
    if answer.choices or answer.variables:
        return []
    with contextlib.suppress(Bug, NoSolution):
        values = {numbers[part] for numbers in case.working.with_the_table}
        return sorted(value for value in values if abs(value - right) > margin(answer, right) / 100)
    return []


def _with_few_digits(case: Case, part: str) -> list[float]:
    """Nothing, unless they reach beyond what is close in any case."""
    answer, right = case.definition.answers[part], case.answers[part]
    with contextlib.suppress(Bug, NoSolution):
        if answer.choices or answer.variables:
            return []
        inside = case.working.lost_inside_steps(part)
        ends = [*case.working.with_few_digits(part), right - inside, right + inside]
        if any(abs(end - right) > (closeness(answer, right) - 1) * margin(answer, right) for end in ends):
            return [min(ends), max(ends)]
    return []


def _printed(case: Case, part: str) -> Iterator[tuple[str, float]]:
    text = case.definition.printed.get(part)
    if text is not None and rounds_to(case.answers[part], text):
        value = min((each.value() for each in read(str(text))), key=lambda it: abs(it - case.answers[part]))
        yield "Right, as the book rounds it.", value
