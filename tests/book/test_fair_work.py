"""Work with the printed tables is right, and work with four digits is right or close, at any numbers."""

import inspect
from contextlib import suppress
from importlib import import_module
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import special

import actuarial_lab as al
from actuarial_lab.problems.expressions import Unreadable

from . import MODULE_OF, kinds, variants, worked_again
from .by_hand.tables import NORMAL_WAYS

FAIR = {"right", "close", "too few digits", "follows"}


def cases(problem):
    return [problem, *variants(problem)]


def solved_with(problem, monkeypatch, phi, quantile):
    """The solver's answers when its normal distribution is the table's. The marker gets its own from the steps."""
    with monkeypatch.context() as patch, suppress(al.NoSolution):
        patch.setattr(special, "ndtr", lambda x: np.vectorize(phi, otypes=[float])(x)[()])
        patch.setattr(special, "ndtri", lambda p: np.vectorize(quantile, otypes=[float])(p)[()])
        return problem.internal.at(problem.givens).answers
    return {}


def test_the_table_of_phi_gives_right_answers(problem, monkeypatch):
    for case in cases(problem):
        for way in NORMAL_WAYS:
            answers = solved_with(case, monkeypatch, *way)
            if answers == case.answers and case is problem and not uses_phi(problem):
                return
            assert set(kinds(case, answers).values()) <= {"right"}, (dict(case.givens), dict(answers), way)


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


def test_four_digits_on_the_way_are_never_wrong(problem):
    def four_digits(name, value):
        return value if value == round(value) else float(f"{value:.4g}")

    ways = [{}, *({"Phi": phi, "invPhi": quantile} for phi, quantile in NORMAL_WAYS if uses_phi(problem))]
    for case in cases(problem):
        for functions in ways:
            with suppress(Unreadable):  # a student who divides by a rounded zero goes back for more digits
                answers = worked_again(case, four_digits, **functions)
                assert set(kinds(case, answers).values()) <= FAIR, (dict(case.givens), answers, dict(case.answers))


def test_what_the_book_prints_rightly_is_right(problem):
    misprinted = {misprint.part for misprint in problem.definition.misprints}
    printed = {name: text for name, text in problem.definition.printed.items() if name not in misprinted}
    assert set(kinds(problem, printed).values()) <= {"right", "other reading"}
