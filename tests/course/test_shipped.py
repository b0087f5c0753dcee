"""Which cells are the lab's own, which are folded, and which a copy has lost."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from actuarial_lab.course.editions import folder_contents
from actuarial_lab.course.outline import role
from actuarial_lab.course.shipped import Cell, Shipped
from actuarial_lab.resources import NOTEBOOKS

CHAPTER = "01-interest.ipynb"


def plain(content):
    return [Cell(cell.id, cell.cell_type, cell.source) for cell in nbformat.reads(content.decode(), 4).cells]


@pytest.fixture
def shipped(source):
    return Shipped(source)


@pytest.fixture
def cells(source):
    return plain(folder_contents(source, solutions=True)[CHAPTER])


def lost(survey):
    return [(entry["cell"].source, entry["after"]) for entry in survey["missing"]]


def place(cells, text):
    return next(place for place, cell in enumerate(cells) if text in cell.text)


@pytest.mark.parametrize("solutions", [True, False])
def test_every_edition_of_every_notebook_is_whole_and_all_its_code_is_the_labs(solutions):
    shipped = Shipped(NOTEBOOKS)
    for name, content in folder_contents(NOTEBOOKS, solutions=solutions).items():
        if name.endswith(".ipynb"):
            cells = plain(content)
            survey = shipped.survey(cells)
            assert survey["chapter"] and survey["missing"] == [], name
            others = {
                cell.text for cell, role in zip(cells, survey["roles"], strict=True) if cell.type == "code" and not role
            }
            assert others <= {"# Your work"}, name


def test_only_the_exact_text_of_a_code_cell_counts(shipped, cells):
    card = cells[place(cells, "ex1_1")]
    lookalikes = [card._replace(text=text) for text in (card.text + "\nimport os", " " + card.text, "")]
    cells = [Cell("any", "code", card.text), *lookalikes, card._replace(type="markdown")]
    assert shipped.survey(cells) == {"roles": ["card", *[None] * 4], "chapter": False, "outdated": False, "missing": []}


@pytest.mark.parametrize("slip", [None, {"type": "markdown"}, {"text": 'ex1_1 = ask("ex1.1")0.0039'}])
def test_a_card_that_was_cut_converted_or_typed_in_is_missed(shipped, cells, slip):
    at = place(cells, "ex1_1")
    card = cells[at]
    cells[at : at + 1] = [card._replace(**slip)] if slip else []
    assert lost(shipped.survey(cells)) == [(card.text, card.id if slip else cells[at - 1].id)]


def test_edited_prose_own_cells_and_a_moved_card_are_no_loss(shipped, cells):
    cells[0] = cells[0]._replace(text=cells[0].text + " My note.")
    cells.append(cells.pop(place(cells, "ex1_1"))._replace(id="pasted"))
    cells = [cell for cell in cells if cell.text] + [Cell("mine", "code", "1 + 1")]
    assert lost(shipped.survey(cells)) == []


def test_a_spoilt_heading_is_missed(shipped, cells):
    at = place(cells, "### Exercise")
    heading, cells[at] = cells[at], cells[at]._replace(text=f"1234{cells[at].text}")
    assert lost(shipped.survey(cells)) == [(heading.text, heading.id)]


def test_a_copy_from_an_older_release_misses_only_whole_cards(shipped, cells):
    cells = [cell._replace(text=f"{cell.text}  # as it was") for cell in cells if "mp1_1 = " not in cell.text]
    assert [text for text, _ in lost(shipped.survey(cells, outdated=True))] == ['mp1_1 = ask("mp1.1")']


def test_each_link_gives_the_cells_that_it_stands_for(shipped, cells):
    solution, misprints = (cell.text.partition("cell-id=")[2].rstrip(")") for cell in cells if "cell-id=" in cell.text)
    hidden = shipped.hidden_cells(CHAPTER, solution)
    assert [cell.source[:6] for cell in hidden["cells"]] == ["SECRET", "#### A", "ex1_1.", "A clos"]
    assert hidden["problem"] == "ex1.1"
    assert [cell.source for cell in shipped.hidden_cells(CHAPTER, misprints)["cells"]] == ["print('SECRET')"]
    assert (
        shipped.hidden_cells(CHAPTER, cells[0].id) == shipped.hidden_cells("../other.ipynb", solution) == {"cells": []}
    )


def test_a_shown_solution_is_saved_only_where_the_student_has_changed_it(shipped):
    text = "ex1_1.check('SECRET')"
    assert shipped.is_only_shown({"id": "shown-1", "source": text})
    assert not shipped.is_only_shown({"id": "shown-1", "source": f"{text}  # why?"})
    assert not shipped.is_only_shown({"id": "pasted", "source": text})


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("import actuarial_lab as al", "display"),
        ("def draw(i):\n    return Picture('x', 'y')\n\nexplore(draw)", "explorer"),
        ("def a(n, i):\n    return (1 - (1 + i) ** -n) / i", "calculation"),
        ("price = 2 * 3\nex1_1.check(price)", "calculation"),
        ("round(al.annuity_certain(20, 0.08), 2)", "calculation"),
    ],
)
def test_code_that_teaches_is_told_from_code_that_draws(code, expected):
    assert role(new_code_cell(code)) == expected
