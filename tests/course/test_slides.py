import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from actuarial_lab.cli import main
from actuarial_lab.course.slides import slide_cells
from actuarial_lab.lab.lecture import deck
from actuarial_lab.resources import NOTEBOOKS


def screens(notebook):
    """The kind and the text of each screen."""
    found = []
    for cell in slide_cells(notebook):
        if (kind := cell.metadata["slideshow"]["slide_type"]) != "-":
            found.append([kind, ""])
        found[-1][1] += cell.source + "\n"
    return found


def test_a_solution_lies_below_its_problem(chapter):
    found = screens(chapter)
    place = next(place for place, (_, text) in enumerate(found) if 'ask("ex1.1")' in text)
    (kind, statement), (below, solution) = found[place : place + 2]
    assert (kind, below) == ("slide", "subslide")
    assert statement.startswith("### Exercise 1.1")
    assert "SECRET" not in statement
    assert "SECRET reasoning" in solution


def test_long_text_is_cut_between_sentences_and_never_inside_a_formula():
    paragraph = "Some words. " * 15 + "So\n\n$$\na\n- b\n\n+ c\n$$\n\nwhere all is well."
    found = screens(new_notebook(cells=[new_markdown_cell("\n\n".join(["## Idea", *[paragraph] * 6]))]))
    assert len(found) > 1
    assert (
        sum(text.count(paragraph.replace("So\n\n", "So\n").replace("\n\nwhere", "\nwhere")) for _, text in found) == 6
    )
    assert all(text.split("\n")[0].endswith("# Idea") for _, text in found)


def test_an_explorer_shares_its_screen_only_with_its_question():
    text = new_markdown_cell("## Idea\n\n" + "Some words. " * 40 + "\n\nWhat will happen?")
    (_, idea), (_, explorer) = screens(new_notebook(cells=[text, new_code_cell("explore(picture)")]))
    assert "Some words" in idea
    assert explorer == "###### Idea\nWhat will happen?\nexplore(picture)\n"


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("0*.ipynb")), ids=lambda path: path.stem)
def test_a_chapters_slides_run_all_its_code_in_order(path):
    def code(notebook):
        return [cell.source for cell in notebook.cells if cell.cell_type == "code"]

    assert code(deck(path))[1:] == code(nbformat.read(path, 4))


def test_an_unknown_chapter_lists_the_known_ones(capsys):
    assert main(["lecture", "99"]) == 2
    assert "01-interest" in capsys.readouterr().err
