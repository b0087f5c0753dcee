"""Checks on the calculations that an author writes as text: the marks in the steps, and `follows`."""

import math
from collections.abc import Iterator

from ..answers import margin, sample_points
from ..bugs import Bug
from ..case import Case
from ..expressions import Unreadable
from ..following import carried, formulas_to_follow, parts_in
from ..givens import NoSolution
from ..keys import key_of
from ..responses import Response, values_at_points
from ..steps import Mark
from ..text import numbers_among, show

# A calculation must agree with the solver ten times more closely than a student has to.
_SLACK = 0.1
_AGREEMENT_ON_THE_WAY = 5e-5


def marks_agree_with_the_solver(case: Case) -> Iterator[Bug]:
    try:
        marks = case.working.marks
    except (Bug, NoSolution):  # a broken step is a finding of its own
        return
    solved = numbers_among(case.values)
    for mark in marks:
        if not _agrees(case, mark, solved):
            ours, theirs = show(mark.value, digits=8), show(case.values[mark.name], digits=8)
            what = f"it works out {mark.name} as {ours}, but the solver gives {theirs}"
            yield case.bug(("steps", mark.step), what, f"[[?{mark.name}")


def _agrees(case: Case, mark: Mark, solved: dict[str, float]) -> bool:
    answer = case.definition.answers.get(mark.name)
    if answer and answer.variables:
        right = values_at_points(answer, case.answers[mark.name], case.constants)
        return Response([mark.value(**point) for point in sample_points(answer)]).agrees(answer, right, _SLACK)
    if mark.name not in solved:
        return True
    if isinstance(mark.value, str):
        return False
    if answer:
        return bool(abs(mark.value - case.answers[mark.name]) <= _SLACK * margin(answer, mark.value))
    return math.isclose(mark.value, solved[mark.name], rel_tol=_AGREEMENT_ON_THE_WAY, abs_tol=1e-9)


def parts_follow(case: Case) -> Iterator[Bug]:
    key = key_of(case)
    for part, answer in key.answers.items():
        try:
            for formula in formulas_to_follow(key, part):
                values = carried(key, part, formula, {})
                if not parts_in(formula) & key.answers.keys():
                    yield case.bug(("answers", part), "`follows` must name an earlier part")
                elif not Response(values).agrees(
                    answer, values_at_points(answer, key.right[part], key.constants), _SLACK
                ):
                    what = f"`follows` gives {show(values[0])} from the right answers, but not the solver's value"
                    yield case.bug(("answers", part), what)
        except Unreadable as error:
            yield case.bug(("answers", part), f"`follows` cannot be worked out: {error}")
