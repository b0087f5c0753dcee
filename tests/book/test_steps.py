"""The worked steps of every problem show the work: each number comes from those above it."""

import ast
import re
from functools import cache

from actuarial_lab.pages.offline import offline_html
from actuarial_lab.problems import wording
from actuarial_lab.problems.functions import FUNCTIONS
from actuarial_lab.tutor.walk import Walk

from . import variants
from .by_hand.tables import PRINTED

BLANK = re.compile(r"\[\[(\??)([^\[\]:|=]+)[^\[\]]*\]\]")


def cases(problem):
    return [problem, *variants(problem)[:12]]


def numbers_in(text):
    text = text.replace("{,}", "").replace("\\%", "%")
    found = re.findall(r"(\d+(?:,\d{3})*(?:\.\d+)?)(%?)", text)
    return {round(float(digits.replace(",", "")) / (100 if percent else 1), 12) for digits, percent in found}


@cache
def in_the_tables():
    return numbers_in(" ".join(PRINTED))


def test_the_steps_arrive_at_every_answer(problem):
    for case in cases(problem):
        assert set(case.answers) <= {mark.name for mark in case.internal.working.marks}, dict(case.givens)


def test_a_calculation_uses_only_the_givens_and_what_stands_above_it(problem):
    for case in cases(problem):
        working = case.internal.working
        known = {*case.givens, *FUNCTIONS, *working.variables, "e", "pi"}
        for mark in working.marks:
            assert not mark.calculation or mark.calculation.names <= known, (mark.name, mark.calculation.names - known)
            known.add(mark.name)


def test_no_number_simply_appears(problem):
    """Only a remark after the last marked step may quote the solver, as in "the exact value is …"."""
    for case in cases(problem):
        working = case.internal.working
        known = set(case.givens)
        for text in working.texts[: working.marks[-1].step + 1]:
            for is_mark, name in BLANK.findall(text):
                known |= {name.strip()} if is_mark else set()
                solved = {word for word in re.findall(r"[^\W\d]\w*", name) if word in case.internal.values}
                assert {word for word in solved if not isinstance(case.internal.values[word], str)} <= known, text
        stated = numbers_in(case.statement) | in_the_tables()
        for mark in working.marks:
            for node in ast.walk(mark.calculation.tree) if mark.calculation else ():
                if isinstance(node, ast.Constant) and float(f"{node.value:.3g}") != node.value != round(node.value):
                    assert round(node.value, 12) in stated, (mark.name, node.value)


def test_an_exercise_asks_for_something_on_the_way(problem):
    if problem.id.startswith("ex"):
        assert len(problem.internal.working.marks) > 1


def test_the_steps_can_be_typeset_for_feedback_pages(problem):
    assert 'class="tex"' not in offline_html(wording.worked_steps(variants(problem)[0]))


def test_step_by_step_takes_the_numbers_of_a_calculator_and_stops_at_one_that_is_off(problem):
    for case in cases(problem)[:2]:
        walk = Walk(case.internal)
        for place, mark in enumerate(case.internal.working.marks):
            assert walk.text.count(r"\boxed") == 1
            is_number = not isinstance(mark.value, str)
            if is_number:
                walk.type(repr(3.7 * mark.value + 1.7))
                walk.check()
                assert walk.position.place == place, mark.name
            walk.type(f"{mark.value:.7g}" if is_number and mark.value % 1 else with_numbers(mark, case))
            walk.check()
            assert walk.position.place == place + 1, (mark.name, walk.verdict)
        assert walk.answer is None


def with_numbers(mark, case):
    """A formula as a student types it, who does not know our names for the numbers on the way."""
    numbers = {name: value for name, value in case.internal.working.numbers.items() if name not in mark.variables}
    text = str(mark.value)
    return re.sub(r"[^\W\d]\w*", lambda name: f"({numbers[name[0]]:.7g})" if name[0] in numbers else name[0], text)
