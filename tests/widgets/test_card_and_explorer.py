"""The widgets show what tutor/ says, and pass on what the learner does."""

import pytest

import actuarial_lab as al
from actuarial_lab.problems.problem import repeated
from actuarial_lab.tutor.attempt import Attempt
from actuarial_lab.tutor.frames import problem_exploration
from actuarial_lab.widgets.card import Card
from actuarial_lab.widgets.explorer import Explorer


def test_hints_come_one_at_a_time():
    card = Card(Attempt(al.problem("ex1.1")))
    card.buttons["Hint"].click()
    assert "Hint 1" in card.help.value and "Hint 2" not in card.help.value
    card.buttons["Hint"].click()
    assert "Hint 2" in card.help.value and card.buttons["Hint"].disabled


def test_new_numbers_change_one_card_only():
    problem = al.problem("ex1.1")
    card, other = Card(Attempt(problem)), Card(Attempt(problem))
    card.buttons["New numbers"].click()
    assert card.attempt.problem != problem == other.attempt.problem
    for each in (card, other):
        each.boxes["price"].value = "6406.33"
        each.buttons["Check"].click()
    assert "Right" in other.entries["price"].verdict.value
    card.buttons["Worked steps"].click()
    assert f"{int(card.attempt.problem.answers['price']):,}"[:-1] in card.steps.children[0].value
    card.buttons["First numbers"].click()
    assert card.attempt.problem is problem and not card.steps.children and card.boxes["price"].value == ""
    assert "significant digits" in card.entries["price"].verdict.value


def test_a_worksheet_card_gives_nothing_away():
    card = Card(Attempt(al.problem("mp1.1"), solutions=False))
    assert "Worked steps" not in card.buttons and "misprint" not in card.statement.value.lower()


def test_a_corrected_result_is_folded_away():
    in_sight, folded = Card(Attempt(al.problem("mp4.1"))).statement.value.split("<details")
    assert "1.2379" not in in_sight and "the book has 1.23789; it should be 1.23798" in folded


def test_a_bug_shows_on_the_card_as_text():
    mistake = al.Mistake("No.", price=lambda g: int("<b>"))
    card = Card(Attempt(repeated(al.problem("ex1.1"), "mine", mistakes=[mistake])))
    card.boxes["price"].value = "1"
    card.buttons["Check"].click()
    assert "Not right" in card.entries["price"].verdict.value
    assert "has a bug" in card.help.value and "&lt;b&gt;" in card.help.value


def test_a_position_with_no_solution_shows_a_sentence_and_recovers():
    explorer = Explorer(problem_exploration(al.problem("mp1.1")))
    first = explorer.image.value
    explorer.sliders["divisor"].value = 50
    assert "at least doubles" in explorer.numbers.value and "al-stale" in explorer.image._dom_classes
    explorer.reset.click()
    assert "784.593" in explorer.numbers.value and "al-stale" not in explorer.image._dom_classes
    assert explorer.image.value == first and explorer.sliders["divisor"].value != 50


def test_explore_names_what_it_needs():
    with pytest.raises(TypeError, match="a Given for each"):
        al.explore(lambda i: None, i=0.05)
    with pytest.raises(TypeError, match="must return a Picture"):
        al.explore(lambda i: i, i=al.Given(1, "i", 0, 2, 1))
