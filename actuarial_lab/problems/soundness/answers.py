"""Checks on the answers, and on the mistakes and readings beside them."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any

from ..bugs import Bug
from ..case import Case, OtherKind
from ..expressions import Unreadable, read
from ..givens import NoSolution
from ..judging import RIGHT_KINDS
from ..places import Place
from ..text import show
from .common import KINDS, advice, kind_of_verdict

# Half a unit in a printed number's last place, and a little for the book's own rounding on the way.
_PRINTED_ROUNDING = 0.51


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
    for part, right in case.answers.items():
        verdict = case.judge(part, right)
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
        if part in misprinted and _rounds_to(right, text):
            yield case.bug(("printed", part), f"{text} is listed as a misprint, but the solver agrees with it")
        elif not (part in misprinted or _rounds_to(right, text) or kind_of_verdict(case, part, text) in RIGHT_KINDS):
            yield case.bug(("printed", part), f"it is {text}, but the solver gives {show(right)}")


def _rounds_to(value: Any, text: str) -> bool:
    with contextlib.suppress(Unreadable, TypeError):
        return any(abs(e.value() - value) <= _PRINTED_ROUNDING * (e.last_place or 0) for e in read(str(text)))
    return False


def _values_of_others(case: Case, kind: OtherKind) -> Iterator[tuple[Place, str, Any]]:
    """The place, the part and the value, or else the error, of each mistake or reading that applies."""
    for number, other in enumerate(getattr(case.definition, kind)):
        for part in other.parts:
            try:
                value = case.other_value(kind, number, part)
            except (Bug, NoSolution) as error:
                value = error
            if value is not None:
                yield (kind, number, part), part, value


def others_at_these_numbers(case: Case) -> Iterator[Bug]:
    for kind in KINDS:
        for place, part, value in _values_of_others(case, kind):
            if isinstance(value, Bug):
                yield value
            elif not isinstance(value, NoSolution):
                verdict = kind_of_verdict(case, part, value)
                if kind == "mistakes" and verdict in RIGHT_KINDS:
                    yield case.bug(place, f"it gives {show(value)}, which is marked right")
                elif verdict not in ("", *(("mistake", "too few digits") if kind == "mistakes" else RIGHT_KINDS)):
                    yield case.bug(place, f"it gives {show(value)}, whose verdict is “{verdict}”")


def others_are_recognised(case: Case, variants: Sequence[Case]) -> Iterator[Bug]:
    for kind, wanted in zip(KINDS, ("mistake", "other reading"), strict=True):
        unseen = dict.fromkeys(range(len(getattr(case.definition, kind))), "it gives no value")
        for each in [case, *variants]:
            for (_, number, _), part, value in _values_of_others(each, kind) if unseen else ():
                if number not in unseen:
                    continue
                if isinstance(value, NoSolution):
                    unseen[int(number)] = f"it fails: {value.__cause__ or value}"
                elif isinstance(value, Bug) or kind_of_verdict(each, part, value) in (wanted, ""):
                    del unseen[int(number)]
                else:
                    unseen[int(number)] = "it cannot be told from the right answer"
        for number, why in unseen.items():
            yield case.bug((kind, number), f"no student would ever be told of it, in {len(variants)} variants: {why}")
