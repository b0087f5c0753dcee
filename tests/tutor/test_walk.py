"""Step by step."""

import pytest

import actuarial_lab as al
from actuarial_lab.problems.problem import repeated
from actuarial_lab.tutor import progress
from actuarial_lab.tutor.attempt import Action, Attempt

EX1_1 = al.problem("ex1.1")
# The annuities at 10% and 6%, and what they are worth, to four digits.
BY_HAND = ["3.791", "3791", "4.212", "4212", "2615", "6406"]


def answered(problem, typed, **options):
    attempt = Attempt(problem, **options)
    attempt.type(next(iter(problem.answers)), typed)
    attempt.press(Action.CHECK)
    return attempt


def walked(attempt, *numbers):
    if not attempt.walk:
        attempt.press(Action.WALK)
    for number in numbers:
        attempt.type_step(number)
        attempt.press(Action.CHECK_STEP)
    assert not attempt.notices
    return attempt.walk


@pytest.mark.parametrize(
    ("typed", "is_offered"), [("6000", True), ("6415", True), ("6406.33", False), ("8003.15", False), ("?", False)]
)
def test_it_is_offered_after_a_wrong_answer_that_has_no_name(typed, is_offered):
    attempt = answered(EX1_1, typed)
    assert (Action.WALK in attempt.offered) == bool(attempt.offer) == is_offered


def test_it_is_not_offered_without_solutions_or_without_marks():
    assert Action.WALK not in answered(EX1_1, "6000", solutions=False).offered
    assert Action.WALK not in answered(repeated(EX1_1, "plain", steps=["It is [[price]]."]), "6000").offered


def test_it_stops_at_the_first_number_that_is_off_and_gives_nothing_away():
    attempt = answered(EX1_1, "6000")
    walk = walked(attempt, *BY_HAND[:2])
    assert walk.label.startswith("Step 3") and "3{,}790.79" in walk.text
    assert walk.remark.startswith("✓ Your last answer is right")
    assert "0.06" not in walk.text and "4." not in walk.text
    walked(attempt, "4.465", "4465")
    assert walk.label.startswith("Step 3") and not walk.verdict
    assert r"\dfrac{1 - (1 + 0.06)^{-5}}{0.06} = \boxed" in walk.text and "4.2" not in walk.text
    walked(attempt, *BY_HAND[2:])
    assert walk.answer is None and walk.remark.endswith("step 3.") and not attempt.offered_in_walk


def test_what_cannot_be_judged_is_no_miss():
    walk = walked(answered(EX1_1, "6000"), "", "3.8", "three", *BY_HAND)
    assert walk.remark.startswith("✓ Every step is right")


def test_a_tables_short_entry_is_no_miss():
    walk = walked(answered(repeated(EX1_1, "short", steps=["[[?none = exp(-9)]]"]), "6000"), "0.0001")
    assert walk.verdict.kind == "too few digits" and not walk.position.missed


def test_a_step_can_be_shown():
    attempt = answered(EX1_1, "6000")
    walked(attempt)
    attempt.press(Action.SHOW_STEP)
    assert "3.79079" in attempt.walk.text and attempt.walk.label.startswith("Step 2")


def test_it_does_not_count_as_solving_unaided_even_after_a_restart(folder):
    attempt = answered(EX1_1, "6000", remembered=True)
    assert "not count as solved" in attempt.offer
    walked(attempt, *BY_HAND[:2], "4.465")
    again = Attempt(EX1_1, remembered=True)
    assert (again.walk.text, again.walk.verdict) == (attempt.walk.text, attempt.walk.verdict)
    again.press(Action.WALK)
    again.type("price", "6406.33")
    again.press(Action.CHECK)
    assert again.verdicts["price"] and not again.is_solved and progress.solved() == {}
    again.press(Action.NEW_NUMBERS)
    assert Action.WALK not in again.offered


def test_a_verdict_that_follows_goes_with_the_answer_that_it_leaned_on():
    attempt = Attempt(al.problem("or9"))
    for reliability, stays in (("0.88493", False), ("0.8541", True)):
        attempt.type("z", "1.2")
        attempt.type("reliability", reliability)
        attempt.press(Action.CHECK)
        attempt.type("z", "1.25")
        assert ("reliability" in attempt.verdicts) == stays
