"""Checks on the answers, and on the mistakes and readings beside them."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from ..answers import BookReading, ByHand, NearMethod
from ..bugs import Bug
from ..case import Case, OtherKind
from ..givens import NoSolution
from ..keys import judge_of, rounds_to
from ..places import Place
from ..text import show
from ..verdicts import RIGHT_KINDS, Kind
from .common import KINDS, advice, verdicts_of


def solution(case: Case) -> Iterator[Bug]:
    try:
        values = case.values
    except NoSolution as error:
        yield case.bug(("givens",), f"the problem's own numbers have no solution: {error}")
        return
    for part, answer in case.definition.answers.items():
        try:
            case.answer(part)
        except Bug as bug:
            yield bug
        except NoSolution:
            low, high = map(show, answer.within)
            what = f"the solver gives {_number(values[part])}, but `within` allows only {low} to {high}"
            yield case.bug(("answers", part), what)


def _number(value: Any) -> str:
    return f"the complex number {value:.4g}" if isinstance(value, complex) else show(value)


def key_is_accepted(case: Case) -> Iterator[Bug]:
    judge = judge_of(case, case.answers)
    for part, right in case.answers.items():
        verdict = judge(part)
        if verdict.kind != "right":
            yield case.bug(("answers", part), f"the solver's own answer, {right!r:.60}, is refused. {verdict.message}")


def rounded_wholes(case: Case) -> Iterator[Bug]:
    for part, answer in case.definition.answers.items():
        if answer.whole and not math.isclose(case.values[part], case.answers[part], abs_tol=1e-9):
            yield advice(
                case, ("answers", part), f"it is marked `whole`, but the solver gives {show(case.values[part])}"
            )


def same_answers_again(case: Case) -> Iterator[Bug]:
    if any(case.at(case.numbers).answers != case.answers for _ in range(3)):
        yield case.bug(("solve",), "the same numbers gave different answers. Give a simulation a fixed seed")


def printed_results(case: Case) -> Iterator[Bug]:
    misprinted = {misprint.part for misprint in case.definition.misprints}
    for part, text in case.definition.printed.items():
        right = case.answers[part]
        if part in misprinted and rounds_to(right, text):
            yield case.bug(("printed", part), f"{text} is listed as a misprint, but the solver agrees with it")
        elif not (part in misprinted or rounds_to(right, text) or verdicts_of(case)(part, text) in RIGHT_KINDS):
            yield case.bug(("printed", part), f"it is {text}, but the solver gives {show(right)}")


def _others(case: Case, kind: OtherKind) -> Iterator[tuple[Place, Any, str]]:
    """For each part of each mistake or reading that applies: its place, its value or else the error, and its verdict.

    A reading is judged as a whole, and a mistake part by part, since its later parts may follow from the first.
    """
    verdict = verdicts_of(case)
    for number, other in enumerate(getattr(case.definition, kind)):
        if isinstance(other, BookReading) and case.changed and not other.otherwise:
            continue
        values = {}
        for part in other.parts:
            try:
                if (value := case.other_value(kind, number, part)) is not None:
                    values[part] = value
            except (Bug, NoSolution) as error:
                yield (kind, number, part), error, ""
        for part, value in values.items():
            beside = values if kind == "readings" else {}
            yield (kind, number, part), value, verdict(part, value, beside)


def _verdicts_due(case: Case, place: Place) -> tuple[str, ...]:
    """The first is the one that some student should get."""
    kind, number, _ = place
    other = getattr(case.definition, str(kind))[number]
    if kind == "mistakes":
        return "mistake", "too few digits"
    if isinstance(other, BookReading) and case.changed:
        if isinstance(other, NearMethod):  # where fair work may give it, it is judged as if it were unknown
            return "mistake", *get_args(Kind)
        return "mistake", "too few digits", "right"  # a reading may leave some parts as they are
    return ("right",) if isinstance(other, ByHand) else ("other reading", "right")


def others_at_these_numbers(case: Case) -> Iterator[Bug]:
    for kind in KINDS:
        for place, value, verdict in _others(case, kind):
            if isinstance(value, Bug):
                yield value
            elif verdict and verdict not in _verdicts_due(case, place):
                judged = "which is marked right" if verdict in RIGHT_KINDS else f"whose verdict is “{verdict}”"
                yield case.bug(place, f"it gives {show(value)}, {judged}")


def others_are_recognised(case: Case, variants: Sequence[Case]) -> Iterator[Bug]:
    for kind in KINDS:
        unseen: dict[Any, str] = dict.fromkeys(range(len(getattr(case.definition, kind))), "it gives no value")
        for each in [case, *variants]:
            for place, value, verdict in _others(each, kind) if unseen else ():
                if (number := place[1]) not in unseen:
                    continue
                if isinstance(value, NoSolution):
                    unseen[number] = f"it fails: {value.__cause__ or value}"
                elif verdict in (_verdicts_due(each, place)[0], ""):
                    del unseen[number]
                else:
                    unseen[number] = "it cannot be told from the right answer"
        for number, why in unseen.items():
            yield case.bug((kind, number), f"no student would ever be told of it, in {len(variants)} variants: {why}")
