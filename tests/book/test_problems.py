"""The standard that every problem meets.

A chapter's module in routes/ solves each problem a second way, as a function named after its id that takes the
givens and returns the answers in order. keys/ holds model-computed answers at the book's numbers, worked out
from the book alone with no sight of this package.
"""

import json
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

import actuarial_lab as al
from actuarial_lab.problems import wording
from actuarial_lab.problems.answers import margin, sample_points
from actuarial_lab.problems.definition import free_givens
from actuarial_lab.problems.givens import positions
from actuarial_lab.problems.soundness import findings

from . import MODULE_OF, TEXTBOOK_IDS, variants


def assert_agrees(problem, expected):
    """Two routes must agree ten times more closely than a student has to."""
    assert len(expected) == len(problem.answers)
    for (name, answer), value in zip(problem.definition.answers.items(), expected, strict=True):
        ours = problem.answers[name]
        if answer.choices or answer.whole:
            assert ours == value, (name, dict(problem.givens))
        elif answer.variables:
            theirs = value if callable(value) else type(ours)(value, answer.variables, problem.internal.constants)
            for point in sample_points(answer):
                assert ours(**point) == pytest.approx(theirs(*point.values()), rel=1e-5), (name, point)
        else:
            assert abs(ours - value) <= margin(answer, ours) / 10, (name, ours, value, dict(problem.givens))


def test_second_route_agrees_at_the_books_numbers_and_at_others(problem):
    routes = import_module(f"tests.book.routes.{MODULE_OF[problem.id].replace('.', '_')}")
    route = getattr(routes, problem.id.replace(".", "_"))
    for case in [problem, *variants(problem)[:12]]:
        expected = route(SimpleNamespace(**case.givens))
        assert_agrees(case, expected if isinstance(expected, tuple | list) else [expected])


@pytest.mark.parametrize("id", [id for id in MODULE_OF if id in TEXTBOOK_IDS])
def test_independent_key_agrees(id):
    key = json.loads((Path(__file__).parent / "keys" / f"{MODULE_OF[id]}.json").read_text(encoding="utf-8"))
    problem = al.problem(id)
    assert_agrees(problem, [key[id][name] for name in problem.answers])


def test_validate_finds_no_fault_and_has_no_advice(problem):
    assert [str(bug) for bug in findings(problem.internal)] == []
    assert problem.steps and problem.definition.picture


def test_variants_have_round_numbers(problem):
    for variant in variants(problem):
        for name, given in free_givens(problem.definition).items():
            assert variant.givens[name] in (positions(given, given.value) or [given.value])


def test_a_loading_may_exceed_a_hundred_percent():
    assert al.problem("or55").with_givens(theta=1.5).answers["from_zero"] == pytest.approx(0.6)
    with pytest.raises(ValueError, match="Write 0.2"):
        al.problem("or55").with_givens(theta=20)


@pytest.mark.parametrize("id", [id for id in MODULE_OF if id.startswith("ex")])
def test_exercise_has_two_hints_and_a_mistake_of_its_own(id):
    problem = al.problem(id)
    assert len(problem.hints) == 2
    assert problem.definition.mistakes
    shown = " ".join([*problem.hints, problem.definition.note, *sum(wording.misprint_rows(problem), ())])
    for value in problem.answers.values():
        if isinstance(value, float) and len(f"{value:.6g}".strip("0.")) >= 5:
            assert f"{value:.6g}"[:-1] not in shown.replace(",", "").replace("{}", "")
