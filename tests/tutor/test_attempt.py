"""What a card does, with no widget."""

import pytest

import actuarial_lab as al
from actuarial_lab.problems.problem import repeated
from actuarial_lab.tutor.attempt import Action, Attempt

EX1_1 = al.problem("ex1.1")


def pressed(attempt, *actions):
    for action in actions:
        attempt.press(action)
    return attempt


def checked(problem, **typed):
    attempt = Attempt(problem)
    for part, text in typed.items():
        attempt.type(part, text)
    return pressed(attempt, Action.CHECK)


def test_the_buttons_follow_the_setting_and_the_problem():
    assert Attempt(EX1_1).offered == [Action.CHECK, Action.HINT, Action.NEW_NUMBERS, Action.STEPS]
    assert Attempt(EX1_1, solutions=False, practice=False).offered == [Action.CHECK]
    fixed = {name: al.Given(value, name) for name, value in EX1_1.givens.items()}
    assert Attempt(repeated(EX1_1, "fixed", givens=fixed, hints=())).offered == [Action.CHECK, Action.STEPS]


def test_a_button_that_is_not_offered_does_nothing():
    attempt = Attempt(EX1_1, solutions=False, practice=False, verdicts=False)
    attempt.type("price", "6406.33")
    pressed(attempt, *Action)
    assert (attempt.problem, attempt.verdicts, attempt.hints, attempt.steps) == (EX1_1, {}, [], "")


def test_hints_come_one_at_a_time():
    attempt = pressed(Attempt(EX1_1), Action.HINT)
    assert attempt.hints == [EX1_1.hints[0]] and attempt.enabled(Action.HINT)
    pressed(attempt, Action.HINT, Action.HINT)
    assert attempt.hints == list(EX1_1.hints) and not attempt.enabled(Action.HINT) and not attempt.notices


def test_a_verdict_goes_when_its_answer_changes():
    attempt = checked(EX1_1, price="6406.33")
    assert attempt.verdicts["price"].kind == "right"
    attempt.type("price", "6406.3")
    assert attempt.verdicts == {}


def test_new_numbers_start_afresh_and_the_first_come_back():
    attempt = pressed(checked(EX1_1, price="1"), Action.HINT, Action.STEPS, Action.NEW_NUMBERS)
    assert attempt.problem != EX1_1 and attempt.statement.startswith(attempt.problem.statement)
    assert (attempt.typed, attempt.verdicts, attempt.hints, attempt.steps) == ({"price": ""}, {}, [], "")
    attempt.press(Action.FIRST_NUMBERS)
    assert attempt.problem is EX1_1 and Action.FIRST_NUMBERS not in attempt.offered


def test_the_steps_and_their_sliders_are_at_the_cards_numbers():
    attempt = pressed(Attempt(EX1_1), Action.NEW_NUMBERS, Action.STEPS)
    assert attempt.problem.steps[0][:40] in attempt.steps and attempt.label(Action.STEPS) == "Hide the steps"
    assert attempt.exploration.start == attempt.problem.givens
    attempt.press(Action.STEPS)
    assert not attempt.steps and not attempt.exploration


def test_misprints_belong_to_the_books_numbers_and_to_cards_with_solutions():
    attempt = Attempt(al.problem("mp4.1"))
    assert "the book has 1.23789; it should be 1.23798" in attempt.misprints[-1]
    assert pressed(attempt, Action.NEW_NUMBERS).misprints == []
    assert Attempt(al.problem("mp4.1"), solutions=False).misprints == []


def test_a_typo_in_a_mistake_is_reported_beside_the_verdict():
    broken = repeated(EX1_1, "mine", mistakes=[al.Mistake("No.", price=lambda g: g.paymnet)])
    attempt = checked(broken, price="1")
    assert attempt.verdicts["price"].kind == "wrong"
    (notice,) = attempt.notices
    assert "test_attempt.py, line" in notice and "mistake 1, part price" in notice and "'payment'?" in notice
    assert pressed(attempt, Action.NEW_NUMBERS).problem != broken and attempt.notices == [notice]


@pytest.mark.parametrize("price", [lambda g: g.paymnet, lambda g: int("x"), lambda g: al.effective_rate(g.i1, -1)])
def test_with_a_broken_reading_nobody_is_called_wrong(price):
    broken = repeated(EX1_1, "mine", readings=[al.Reading("so.", price=price)])
    attempt = checked(broken, price="1")
    assert attempt.verdicts == {} and "could not be judged" in attempt.notices[0]
    assert checked(broken, price="6406.33").verdicts["price"]


def test_every_other_button_says_what_broke():
    for action, change, place in [
        (Action.HINT, dict(hints=["[[nothing]]"]), "hint 1"),
        (Action.STEPS, dict(steps=[lambda g: g.nothing]), "step 1"),
        (Action.STEPS, dict(picture=lambda g: g.nothing), "picture"),
        (Action.NEW_NUMBERS, dict(solve=lambda g: {"price": {EX1_1.givens["i1"]: 1, 0: g.i1}[-g.i1]}), "solve"),
    ]:
        attempt = pressed(Attempt(repeated(EX1_1, "mine", **change)), action)
        assert f"problem mine, {place}: " in attempt.notices[0]


def test_a_card_opens_though_a_misprint_is_broken():
    attempt = Attempt(repeated(EX1_1, "mine", misprints=[al.Misprint("Here", "1", "[[nothing]]")]))
    assert attempt.statement and "misprint 1" in attempt.notices[0]


def test_the_steps_show_though_the_picture_is_broken():
    attempt = pressed(Attempt(repeated(EX1_1, "mine", picture=lambda g: 1 / 0)), Action.STEPS)
    assert attempt.steps and not attempt.exploration and "ZeroDivisionError" in attempt.notices[0]
