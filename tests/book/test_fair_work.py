"""Work with the printed tables is right, and work with four digits is right or close, at any numbers."""

import ast
import copy
import inspect
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import special, stats

import actuarial_lab as al
from actuarial_lab.problems.expressions import Expression, Unreadable

from . import MODULE_OF, kinds, variants, worked_again
from .by_hand.tables import NORMAL_WAYS

FAIR = {"right", "close", "too few digits", "follows"}


def cases(problem):
    return [problem, *variants(problem)]


def solved_with(problem, monkeypatch, phi, quantile):
    """The solver's answers when its normal distribution is the table's. The marker gets its own from the steps."""
    tables = {special.ndtr: phi, special.ndtri: quantile}
    with monkeypatch.context() as patch, suppress(al.NoSolution):
        for module, name in holders_of_phi():
            table = np.vectorize(tables[getattr(module, name)], otypes=[float])
            patch.setattr(module, name, lambda x, table=table: table(x)[()])
        return problem.internal.at(problem.givens).answers
    return {}


@cache
def holders_of_phi():
    modules = [special, *(module for name, module in sys.modules.items() if name.startswith("actuarial_lab.book"))]
    return [(module, name) for module in modules for name in ("ndtr", "ndtri") if hasattr(module, name)]


def test_the_table_of_phi_gives_right_answers(problem, monkeypatch):
    tried = cases(problem) if uses_phi(problem) else [problem]
    worked = [(case, solved_with(case, monkeypatch, *way)) for case in tried for way in NORMAL_WAYS]
    assert any(answers and answers != case.answers for case, answers in worked) == uses_phi(problem)
    for case, answers in worked:
        assert set(kinds(case, answers).values()) <= {"right"}, (dict(case.givens), dict(answers))


def uses_phi(problem):
    return bool(problem.internal.working.with_the_table)


def by_hand(id):
    with suppress(ModuleNotFoundError):
        module = import_module(f"tests.book.by_hand.{MODULE_OF[id].replace('.', '_')}")
        return getattr(module, id.replace(".", "_"), None)


@pytest.mark.parametrize("id", [id for id in MODULE_OF if by_hand(id)])
def test_the_other_tables_give_right_answers(id):
    assert inspect.isgeneratorfunction(by_hand(id))
    worked = [(case, each) for case in cases(al.problem(id)) for each in by_hand(id)(SimpleNamespace(**case.givens))]
    assert worked
    for case, answers in worked:
        assert set(kinds(case, answers).values()) == {"right"}, (dict(case.givens), answers, dict(case.answers))


# These solvers use a distribution that the appendix prints, or its life table, but the printed part cannot serve.
BEYOND_THE_TABLES = {
    "ex5.13": "the mean is in the hundreds, and the statement asks for the table of Φ",
    "ex5.20": "the mean is above 9",
    "mp4.5": "the answer is a formula",
    "mp8.1": "there are fewer than ten policies",
    "or8": "there are more than 25 policies",
}


def test_every_problem_that_a_table_may_serve_is_worked_by_hand(problem):
    tabled, called = (type(stats.poisson), type(stats.binom), type(stats.chi2)), []

    def watch(frame, event, _):
        if event == "call" and (isinstance(frame.f_locals.get("self"), tabled) or "chernivtsi" in frame.f_code.co_name):
            called.append(frame.f_code.co_name)

    sys.setprofile(watch)
    try:
        assert problem.internal.at({}).answers
    finally:
        sys.setprofile(None)
    if (called or "appendix" in problem.statement) and not by_hand(problem.id):
        assert problem.id in BEYOND_THE_TABLES


def test_four_digits_on_the_way_are_never_wrong(problem):
    def four_digits(name, value):
        return value if value == round(value) else float(f"{value:.4g}")

    ways = [{}, *({"Phi": phi, "invPhi": quantile} for phi, quantile in NORMAL_WAYS if uses_phi(problem))]
    for case in cases(problem):
        for functions in ways:
            with suppress(Unreadable):  # a student who divides by a rounded zero goes back for more digits
                answers = worked_again(case, four_digits, **functions)
                assert set(kinds(case, answers).values()) <= FAIR, (dict(case.givens), answers, dict(case.answers))


def test_four_digits_in_every_operation_are_wrong_only_where_they_lose_over_a_tenth(problem):
    def by_hand(node, numbers):
        fields = {name: field for name, field in ast.iter_fields(node) if name != "func"}
        if isinstance(node, ast.Name | ast.Constant):
            return Expression(node, None).value(numbers)
        node = copy.copy(node)
        for name, field in fields.items():
            if isinstance(field, ast.expr):
                setattr(node, name, ast.Constant(by_hand(field, numbers)))
            elif name == "args":
                node.args = [ast.Constant(by_hand(each, numbers)) for each in field]
        value = Expression(node, None).value()
        return value if value == round(value) else float(f"{value:.4g}")

    for case in cases(problem)[:13]:
        numbers = dict(case.internal.constants)
        with suppress(Unreadable):
            for mark in case.internal.working.marks:
                if not isinstance(mark.value, str):
                    numbers[mark.name] = by_hand(mark.calculation.tree, numbers) if mark.calculation else mark.value
            right = {name: value for name, value in case.answers.items() if name in numbers}
            answers = {
                name: numbers[name] for name in right if abs(numbers[name] - right[name]) < 0.1 * abs(right[name])
            }
            assert "wrong" not in kinds(case, answers).values(), (dict(case.givens), answers, right)


def test_what_the_book_prints_rightly_is_right(problem):
    misprinted = {misprint.part for misprint in problem.definition.misprints}
    printed = {name: text for name, text in problem.definition.printed.items() if name not in misprinted}
    assert set(kinds(problem, printed).values()) <= {"right", "other reading"}
