"""Checks on the ranges of the givens, and on the picture."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from ..bugs import Bug
from ..case import Case
from ..definition import free_givens
from ..givens import NoSolution, positions
from ..text import show
from .common import Advice, advice

# Enough for a class in which few students share an answer.
_FEWEST_DIFFERENT_ANSWERS = 50


def _slider_ends(case: Case) -> Iterator[tuple[str, list[Case]]]:
    """Each given that moves, with the problem at those ends of its slider where the derived givens have values."""
    for name, given in free_givens(case.definition).items():
        stops, ends = positions(given, case.numbers[name]), []
        for stop in stops[:1] + stops[-1:]:
            with contextlib.suppress(NoSolution):
                ends += [case.at(case.numbers | {name: stop})] if stop != case.numbers[name] else []
        yield name, ends


def statement_shows_the_givens(case: Case) -> Iterator[Bug]:
    def statement(at: Case) -> str:
        return at.text(("statement",), at.definition.statement, at.givens)

    for name, ends in _slider_ends(case):
        with contextlib.suppress(NoSolution):
            if ends and all(statement(end) == statement(case) for end in ends):
                drawn = free_givens(case.definition)[name].draw
                unfair = drawn and any(_answers(end) not in (None, case.answers) for end in ends)
                bug = case.bug(("givens", name), f"it can change, but the statement never shows it. Write [[{name}]]")
                yield bug if unfair else Advice(*bug.args)


def _answers(case: Case) -> Any:
    with contextlib.suppress(NoSolution):
        return case.answers
    return None


def odd_givens(case: Case) -> Iterator[Bug]:
    for name, given in free_givens(case.definition).items():
        stops = positions(given, given.value) or [given.value]
        if (
            given.unit == "%"
            and all(isinstance(stop, int | float) and stop >= given.most for stop in stops)
            and stops != [1]
        ):
            yield advice(case, ("givens", name), f"it shows as {show(given.value, '%')}. Write 5% as 0.05")
        if isinstance(given.draw, tuple) and not any(given.draw[0] <= stop <= given.draw[1] for stop in stops):
            yield advice(case, ("givens", name), "`draw` holds no stop of the slider, so variants never change it")


def variety(case: Case, variants: Sequence[Case]) -> Iterator[Bug]:
    numeric = [part for part, value in case.answers.items() if not isinstance(value, str)]
    different = len({tuple(f"{variant.answers[part]:.6g}" for part in numeric) for variant in variants})
    if numeric and different < _FEWEST_DIFFERENT_ANSWERS:
        what = f"{len(variants)} variants have only {different} different answers, so students will share them"
        yield advice(case, ("givens",), what)


def picture_is_made(case: Case) -> Iterator[Bug]:
    try:
        case.picture()
    except NoSolution as error:
        yield case.bug(("picture",), f"it raises NoSolution at the problem's own numbers: {error}")


def ends_work(case: Case) -> Iterator[Bug]:
    for name, ends in _slider_ends(case):
        for end in ends:
            try:
                if end.answers:
                    end.picture()
            except Bug as bug:
                yield bug
            except NoSolution as error:
                if error.__cause__:
                    what = f"the arithmetic breaks ({error.__cause__}). Narrow the range, or say why in `requires`"
                    yield advice(end, ("givens", name), what)


def picture_is_painted(case: Case) -> Iterator[Bug]:
    from ...plots.painter import Painter  # the quick checks should not wait for matplotlib

    with contextlib.suppress(NoSolution):
        if picture := case.picture():
            try:
                Painter().jpeg(picture.internal)
            except Exception as error:
                yield case.bug(("picture",), f"it cannot be drawn: {error!r}")
