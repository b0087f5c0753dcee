import pytest

import actuarial_lab as al
from actuarial_lab.widgets.card import Card
from actuarial_lab.widgets.explorer import problem_explorer


def test_hints_come_one_at_a_time():
    card = Card(al.problem("ex1.1"))
    card.buttons["Hint"].click()
    assert "Hint 1" in card.help.value and "Hint 2" not in card.help.value
    card.buttons["Hint"].click()
    assert "Hint 2" in card.help.value and card.buttons["Hint"].disabled


def test_new_numbers_change_one_card_only():
    problem = al.problem("ex1.1")
    card, other = Card(problem), Card(problem)
    card.buttons["New numbers"].click()
    assert card.problem != problem == other.problem
    for each in (card, other):
        each.boxes["price"].value = "6406.33"
        each.buttons["Check"].click()
    assert "Right" in other.verdicts["price"].value
    card.buttons["Worked steps"].click()
    assert f"{int(card.problem.answers['price']):,}"[:-1] in card.steps.children[0].value
    card._back.click()
    assert card.problem is problem and not card.steps.children and card.typed == {"price": ""}


def test_a_worksheet_card_gives_nothing_away():
    card = Card(al.problem("mp1.1"), solutions=False)
    assert "Worked steps" not in card.buttons and "misprint" not in card.statement.value.lower()


def test_a_corrected_result_is_folded_away_and_belongs_to_the_books_numbers():
    card = Card(al.problem("mp4.1"))
    in_sight, folded = card.statement.value.split("<details")
    assert "1.2379" not in in_sight and "the book has 1.23789; it should be 1.23798" in folded
    card.buttons["New numbers"].click()
    assert "<details" not in card.statement.value


def test_a_position_with_no_solution_shows_a_sentence_and_recovers():
    explorer = problem_explorer(al.problem("mp1.1"))
    first = explorer.image.value
    explorer.sliders["divisor"].value = 50
    assert "at least doubles" in explorer.numbers.value and "al-stale" in explorer.image._dom_classes
    explorer._reset(None)
    assert "784.593" in explorer.numbers.value and "al-stale" not in explorer.image._dom_classes
    assert explorer.image.value == first


def test_sliders_start_at_the_problems_own_numbers():
    explorer = problem_explorer(al.problem("ex1.1").with_givens(i1=0.333))
    assert explorer.sliders["i1"].label == "33.3%"


def test_a_problem_with_no_picture_gets_its_answer_against_a_given():
    explorer = problem_explorer(al.problem("mp1.1")._repeated_as("bare", picture=None))
    assert repr(explorer._first[1]) == "<Picture: Second deposit X against Divisor in δ(t)>"


def test_explore_names_what_it_needs():
    with pytest.raises(TypeError, match="a Given for each"):
        al.explore(lambda i: None, i=0.05)
    with pytest.raises(TypeError, match="must return a Picture"):
        al.explore(lambda i: i, i=al.Given(1, "i", 0, 2, 1))
