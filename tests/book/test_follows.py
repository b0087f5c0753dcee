"""A slip costs one part, and a set of answers that was picked to fit together earns nothing."""

from contextlib import suppress

import pytest

import actuarial_lab as al
from actuarial_lab.problems.expressions import Unreadable
from actuarial_lab.problems.following import carried, formulas_to_follow
from actuarial_lab.problems.keys import key_of

from . import MODULE_OF, kinds, variants, worked_again

SEVERAL_PARTS = [id for id in MODULE_OF if len(al.problem(id).answers) > 1]
CARRYING = [id for id in SEVERAL_PARTS if any(answer.follows for answer in al.problem(id).definition.answers.values())]


def is_possible(answer, value):
    return answer.within[0] < value < answer.within[1]


@pytest.mark.parametrize("id", SEVERAL_PARTS)
def test_a_slip_that_is_carried_through_the_steps_costs_one_part(id):
    """The steps carry the slip, and `follows` must recognise it: they are written apart."""
    problem = al.problem(id)
    specs = problem.definition.answers
    for case in [problem, *variants(problem)[:8]]:
        for slipped in worked_again(case):

            def slip(name, value, slipped=slipped):
                if name != slipped:
                    return value
                return value + 1 if specs[name].whole else value * 0.9371

            with suppress(Unreadable):  # a slip that breaks the arithmetic is seen at once
                answers = worked_again(case, slip)
                later = list(answers)[list(answers).index(slipped) + 1 :]
                if all(
                    is_possible(specs[name], value) or value == case.answers[name] for name, value in answers.items()
                ):
                    verdicts = kinds(case, answers)
                    assert {verdicts[name] for name in later} <= {"right", "follows"}, (slipped, verdicts, case.givens)


@pytest.mark.parametrize("id", CARRYING)
@pytest.mark.parametrize("guess", [0, 0.5, 1, 2, 100])
def test_no_fixed_set_of_answers_scores_across_variants(id, guess):
    """The guess is typed wherever nothing follows, and the other parts are made to fit it at one student's numbers."""
    problem = al.problem(id)
    first, *others = variants(problem)[:21]
    key, fixed = key_of(first.internal), {}
    for name, answer in key.answers.items():
        if not answer.choices:
            fixed[name] = guess
            own = {part: (lambda *_: guess) if key.answers[part].variables else it for part, it in fixed.items()}
            with suppress(Unreadable, IndexError):
                fixed[name] = carried(key, name, formulas_to_follow(key, name)[0], own)[0]
    for answers in (fixed, dict.fromkeys(fixed, guess)):
        assert sum("follows" in kinds(case, answers).values() for case in others) <= len(others) // 5, answers
