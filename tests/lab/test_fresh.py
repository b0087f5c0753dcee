"""`--fresh` gives the lab's cells as they are now, and the student's own among them."""

import json

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as text
from nbformat.v4 import new_output, new_raw_cell

from actuarial_lab.course.editions import folder_contents
from actuarial_lab.lab.folder import is_outdated, prepare_folder, trust
from tests.lab.student import CHAPTER, correcting, editing, files, place, printed, texts

WORK = "# Your work"
OLD = "01-interest-old-1.ipynb"


def exercise(number, title):
    card = code(f'ex1_{number} = ask("ex1.{number}")')
    return [text(f"### Exercise 1.{number} · {title}"), card, code(WORK), text("#### Solution"), text("Reasoning.")]


both_kinds = pytest.mark.parametrize("solutions", [True, False], ids=["own copy", "worksheet"])


@pytest.fixture
def solutions():
    return True


@pytest.fixture
def lab(folder, source, solutions):
    (source / "companions/more.ipynb").unlink()
    with correcting(source / CHAPTER) as cells:
        cells[:] = [
            text("# Chapter 1"),
            text("## Interest\n\nMoney grows by the factor 1 - i.\n\nSo it does every year."),
            code("i = 0.05\nfactor = 1 - i\nprint(factor)"),
            text("## Discount\n\nThe same idea as before, but backwards in time."),
            *exercise(1, "A debt"),
            *exercise(2, "A loan"),
            *exercise(3, "A pension"),
            text("## The end"),
        ]
    prepare_folder(folder, solutions=solutions, source=source)
    return Lab(folder, source, solutions)


class Lab:
    def __init__(self, folder, source, solutions):
        self.folder, self.path, self.original = folder, folder / CHAPTER, source / CHAPTER
        self.options = dict(solutions=solutions, source=source)

    def latest(self):
        return [cell.source for cell in nbformat.reads(folder_contents(**self.options)[CHAPTER].decode(), 4).cells]

    def fresh(self):
        """Renew, check what must always hold, and return the cells' texts."""
        before = self.path.read_bytes()
        self.notes = prepare_folder(self.folder, fresh=["1"], **self.options)
        assert (self.folder / OLD).read_bytes() == before
        notebook = json.loads(self.path.read_bytes())
        assert len({cell["id"] for cell in notebook["cells"]}) == len(notebook["cells"])
        nbformat.validate(notebook)
        after = files(self.folder)
        for fresh in ([], ["1"]):
            assert prepare_folder(self.folder, fresh=fresh, **self.options) == []
            assert files(self.folder) == after
        assert not is_outdated(self.folder, CHAPTER)
        return texts(self.path)

    def latest_with(self, after, *own, in_place_of=0):
        expected = self.latest()
        at = next(at for at, source in enumerate(expected) if after in source) + 1
        expected[at : at + in_place_of] = own
        return expected


def correct_the_misprint(cells):
    for cell in cells:
        cell.source = cell.source.replace("1 - i", "1 + i")


def drop_ids(path):
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        del cell["id"]
    path.write_text(json.dumps(notebook | {"nbformat_minor": 4}))


def rename_and_move(cells):
    start = place(cells, "A loan")
    cells[start].source = "### Exercise 1.9 · Borrowing"
    cells[start : start + 5], cells[4:4] = [], cells[start : start + 5]


CORRECTIONS = {
    "none": lambda cells: None,
    "ids shift": lambda cells: cells.insert(place(cells, "A loan") + 1, code("given = 1")),
    "renamed and moved": rename_and_move,
    "a new exercise": lambda cells: cells.__setitem__(slice(9, 9), exercise(4, "A loan too")),
    "a new card": lambda cells: cells[place(cells, "ex1_2")].update(source='problem = ask("ex1.2", seed=None)'),
}


@both_kinds
@pytest.mark.parametrize("typed", [f"{WORK}\n1000 * 1.1**2", "1000 * 1.1**2"])
@pytest.mark.parametrize("correction", CORRECTIONS.values(), ids=CORRECTIONS)
def test_work_stays_with_its_exercise(lab, correction, typed):
    with editing(lab.path) as cells:
        work = place(cells, "ex1_2") + 1
        cells[work].update(source=typed, outputs=printed("1210"))
        cells[work : work + 1] = [code("before"), cells[work], text("## My heading"), code("after")]
    with correcting(lab.original) as cells:
        correction(cells)
        correct_the_misprint(cells)
    assert lab.fresh() == lab.latest_with('"ex1.2"', "before", typed, "## My heading", "after", in_place_of=1)
    assert "4 of your cells came along" in lab.notes[0]
    cells = nbformat.read(lab.path, 4).cells
    assert cells[place(cells, "1000")].outputs == printed("1210")


@pytest.mark.parametrize("cut", ["A loan", "ex1_2"])
@pytest.mark.parametrize("has_ids", [True, False])
def test_work_finds_its_exercise_though_the_card_or_the_heading_was_cut(lab, cut, has_ids):
    with editing(lab.path) as cells:
        cells[place(cells, "ex1_2") + 1].source = "1210"
        del cells[place(cells, cut)]
    if not has_ids:
        drop_ids(lab.path)
    assert lab.fresh() == lab.latest_with('"ex1.2"', "1210", in_place_of=1)


def test_added_cells_follow_the_same_cell_whole(lab):
    picture = text("![](attachment:a.png)", attachments={"a.png": {"image/png": "AAAA"}})
    own = [picture, new_raw_cell("raw"), code("x", outputs=printed("1"), metadata={"tags": ["mine"]})]
    with editing(lab.path) as cells:
        cells[3:3] = own
        cells.insert(0, text("Student 01"))
    with correcting(lab.original) as cells:
        correct_the_misprint(cells)
        cells.insert(2, text("A new remark."))
    assert lab.fresh() == ["Student 01", *lab.latest_with("factor = ", *(cell.source for cell in own))]
    assert nbformat.read(lab.path, 4).cells[5:8] == own


def test_a_note_stays_in_a_section_that_was_renamed(lab):
    with editing(lab.path) as cells:
        cells.insert(4, text("Mine"))
    with correcting(lab.original) as cells:
        cells[3].source = cells[3].source.replace("Discount", "Present value")
    assert lab.fresh() == lab.latest_with("Present value", "Mine")


@both_kinds
def test_work_on_an_exercise_that_is_gone_is_labelled_and_given_to_no_other(lab):
    with editing(lab.path) as cells:
        cells[place(cells, "ex1_2") + 1].source += "\n1210"
    with correcting(lab.original) as cells:
        cells[9:14] = exercise(4, "A loan too")
    found = lab.fresh()
    at = found.index(f"{WORK}\n1210")
    assert "Exercise 1.2 · A loan”" in found[at - 1]
    assert found[at + 1].endswith("A loan too")
    assert found[: at - 1] + found[at + 1 :] == lab.latest()


@pytest.mark.parametrize("has_ids", [True, False])
@pytest.mark.parametrize("edited", ["## Interest", "factor = ", "ex1_2"])
def test_an_edited_cell_is_restored_and_the_students_version_is_labelled_text(lab, edited, has_ids):
    with editing(lab.path) as cells:
        cells[place(cells, edited)].source += "  # my_remark"
    if not has_ids:
        drop_ids(lab.path)
    with correcting(lab.original) as cells:
        correct_the_misprint(cells)
    found = lab.fresh()
    cells = nbformat.read(lab.path, 4).cells
    mine = cells[place(cells, "my_remark")]
    assert found == lab.latest_with(edited, mine.source)
    assert mine.cell_type == "markdown"
    assert mine.source.startswith("**Your version")
    assert "## Interest" not in mine.source


@pytest.mark.parametrize("typed", ["{}\nMy note", "My note\n\n{}"])
def test_a_note_in_a_cell_of_the_labs_comes_along_without_the_misprint(lab, typed):
    with editing(lab.path) as cells:
        cells[1].source = typed.format(cells[1].source)
    with correcting(lab.original) as cells:
        correct_the_misprint(cells)
    assert lab.fresh() == lab.latest_with("# Chapter" if typed.startswith("My") else "## Interest", "My note")


def test_an_edited_cell_that_the_lab_has_dropped_is_labelled_too(lab):
    with editing(lab.path) as cells:
        cells[2].source += "\nprint('```')"
    with correcting(lab.original) as cells:
        del cells[2]
    found = lab.fresh()
    assert found[2].startswith("**Your version")
    assert found[2].endswith("print('```')\n````")


def split(cells):
    cells[2:3] = [code("i = 0.05", id=cells[2].id), code("factor = 1 - i\nprint(factor)")]


ACCIDENTS = {
    "deleted": lambda cells: cells.pop(5),
    "all deleted": lambda cells: cells.clear(),
    "moved": lambda cells: cells.append(cells.pop(2)),
    "converted": lambda cells: cells.__setitem__(5, text(cells[5].source, id=cells[5].id)),
    "made a heading": lambda cells: cells.__setitem__(5, text(f"## {cells[5].source}", id=cells[5].id)),
    "card pasted twice": lambda cells: cells.insert(6, code(cells[5].source)),
    "line deleted": lambda cells: cells[2].update(source="i = 0.05\nprint(factor)"),
    "split": split,
}


@pytest.mark.parametrize("accident", ACCIDENTS.values(), ids=ACCIDENTS)
def test_an_accident_leaves_no_trace(lab, accident):
    with editing(lab.path) as cells:
        accident(cells)
    lab.fresh()
    assert lab.path.read_bytes() == folder_contents(**lab.options)[CHAPTER]
    assert lab.notes == [f"{CHAPTER} is fresh. Your old one is beside it as {OLD}."]


def test_ids_that_clash_and_parts_that_are_invalid_are_mended(lab):
    notebook = json.loads(lab.path.read_bytes())
    own = {"cell_type": "code", "source": "mine", "metadata": {}, "id": "twice"}
    odd = [own, own | {"outputs": [{}]}, own | {"id": "not an id"}, own | {"id": notebook["cells"][0]["id"]}]
    notebook["cells"] += [*odd, own | {"cell_type": "sql"}]
    lab.path.write_text(json.dumps(notebook))
    assert lab.fresh() == [*lab.latest(), *["mine"] * 5]


@pytest.mark.parametrize(
    "content", [b"", b"\xff\x00\x01", b"[]", b'{"metadata": {}, "cells": [{"metadata": {}, "source": 1}]}']
)
def test_a_damaged_file_is_kept_beside(lab, content):
    lab.path.write_bytes(content)
    assert lab.fresh() == lab.latest()
    assert "is damaged, so no cells came along" in lab.notes[0]


@pytest.mark.parametrize(
    ("has_output", "was_trusted", "is_trusted"), [(True, False, False), (True, True, True), (False, False, True)]
)
def test_an_output_is_trusted_only_if_it_was(lab, has_output, was_trusted, is_trusted):
    with editing(lab.path) as cells:
        outputs = [new_output("display_data", {"text/html": "<b>mine</b>"})] if has_output else []
        cells[place(cells, WORK)].update(source="mine", outputs=outputs, metadata={"trusted": True})
    if was_trusted:
        trust(lab.path.read_bytes())
    lab.fresh()
    assert NotebookNotary().check_signature(nbformat.read(lab.path, 4)) == is_trusted


def test_work_outlives_a_second_correction(lab):
    with editing(lab.path) as cells:
        cells[place(cells, WORK)].source = "1210"
        cells[2].source += "\nmy_remark"
    first = lab.fresh()
    (lab.folder / OLD).unlink()
    with correcting(lab.original) as cells:
        cells[0].source += "\n\nA new opening."
    assert "A corrected" in prepare_folder(lab.folder, **lab.options)[0]
    assert lab.fresh() == [lab.latest()[0], *first[1:]]
