"""What counts as work when the lab has a new edition, in today's folders and in those of the release."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from actuarial_lab.course.editions import folder_contents
from actuarial_lab.course.outline import is_spoiler, sections
from actuarial_lab.lab.folder import MARKER, REPLACED, is_outdated, prepare_folder
from actuarial_lab.resources import FOLDER_VARIABLE, NOTEBOOKS
from actuarial_lab.tutor.progress import solved
from tests.lab.student import CHAPTER, correcting, editing, files, place, printed, run_and_save, texts

TESTS = Path(__file__).parents[1]
ANNUITIES = "04-life-annuities.ipynb"


def correct(source):
    with correcting(source / CHAPTER) as cells:
        cells[place(cells, "An idea")].source += " It is corrected."


def resave(encoding="utf-8", change=lambda cell: None):
    def save(path):
        notebook = json.loads(path.read_bytes())
        notebook["metadata"] = {"colab": {}}
        for cell in notebook["cells"]:
            change(cell)
        path.write_bytes(json.dumps(notebook, indent=4).replace("\n", "\r\n").encode(encoding))

    return save


NOT_WORK = {
    "run": run_and_save,
    "a byte order mark": resave("utf-8-sig"),
    "UTF-16": resave("utf-16"),
    "no ids": resave(change=lambda cell: cell.pop("id")),
    "CRLF in the cells": resave(change=lambda cell: cell.update(source="".join(cell["source"]).replace("\n", "\r\n"))),
    "Enter at the ends": resave(change=lambda cell: cell["source"].append("\n")),
}
WORK = {
    "added": lambda cells: cells.append(new_markdown_cell("Mine")),
    "typed in an empty cell": lambda cells: cells[place(cells, "ex1_1") + 1].update(source="1"),
    "edited": lambda cells: cells[1].update(source=cells[1].source + "2"),
    "attached": lambda cells: cells[0].update(attachments={"a.png": {"image/png": "AAAA"}}),
    "deleted": lambda cells: cells.pop(3),
    "moved": lambda cells: cells.append(cells.pop(3)),
    "converted": lambda cells: cells[0].update(cell_type="raw"),
}


@pytest.mark.parametrize("save", NOT_WORK.values(), ids=NOT_WORK)
def test_a_notebook_that_was_only_saved_is_left_alone_until_the_lab_has_a_new_one(folder, source, save):
    prepare_folder(folder, source=source)
    save(folder / CHAPTER)
    before = files(folder)
    assert prepare_folder(folder, source=source) == []
    assert files(folder) == before
    correct(source)
    assert prepare_folder(folder, source=source) == [f"{CHAPTER} was updated; you had not changed it."]
    assert files(folder)[CHAPTER] == folder_contents(source, solutions=True)[CHAPTER]
    assert files(folder)[f"{REPLACED}/{CHAPTER}.bak"] == before[CHAPTER]


@pytest.mark.parametrize("marker_lost", [False, True])
@pytest.mark.parametrize("work", WORK.values(), ids=WORK)
def test_a_notebook_with_work_is_left_as_it_is(folder, source, work, marker_lost):
    prepare_folder(folder, source=source)
    with editing(folder / CHAPTER) as cells:
        work(cells)
    mine = files(folder)[CHAPTER]
    if marker_lost:
        (folder / MARKER).unlink()
    assert prepare_folder(folder, source=source) == []
    correct(source)
    (note,) = prepare_folder(folder, source=source)
    assert note.startswith(f"A corrected {CHAPTER} exists")
    assert is_outdated(folder, CHAPTER)
    assert files(folder)[CHAPTER] == mine


@pytest.mark.parametrize(
    ("change", "is_news"),
    [
        ({"metadata": {"tags": ["new"]}}, False),
        ({"outputs": [nbformat.v4.new_output("display_data", {"image/png": "AAAA"})]}, False),
        ({"outputs": printed("a new result")}, True),
    ],
)
def test_new_metadata_and_pictures_reach_untouched_copies_and_are_no_news_for_the_rest(folder, source, change, is_news):
    prepare_folder(folder, source=source)
    run_and_save(folder / "solutions" / CHAPTER)
    with editing(folder / CHAPTER) as cells:
        cells.append(new_code_cell("mine"))
    with correcting(source / CHAPTER) as cells:
        cells[place(cells, "ex1_1.check") - 1].metadata["new"] = True
        cells[1].update(change)
    assert len(prepare_folder(folder, source=source)) == is_outdated(folder, CHAPTER) == is_news
    assert files(folder)[f"solutions/{CHAPTER}"] == folder_contents(source, solutions=True)[f"solutions/{CHAPTER}"]


@pytest.mark.parametrize(("result", "kept"), [("for the sample", False), ("for my file", True)])
def test_results_for_an_uploaded_file_stay_in_view(folder, source, result, kept):
    with correcting(source / CHAPTER) as cells:
        cells.insert(2, new_code_cell('form = upload("life table")', outputs=printed("for the sample")))
    prepare_folder(folder, source=source)
    with editing(folder / CHAPTER) as cells:
        cells[2].update(execution_count=77, outputs=printed(result[:5]) + printed(result[5:]))
    mine = files(folder)[CHAPTER]
    correct(source)
    (note,) = prepare_folder(folder, source=source)
    assert ("01-interest-old-1.ipynb" in note) == kept
    assert files(folder).get("01-interest-old-1.ipynb") == (mine if kept else None)
    assert b"It is corrected" in files(folder)[CHAPTER]


def test_a_folder_of_version_2_opens(folder, source):
    (folder / MARKER).parent.mkdir(parents=True)
    shutil.copy(TESTS / "lab/samples/folder-version-2.json", folder / MARKER)
    assert is_outdated(folder, CHAPTER)
    cells = [new_markdown_cell("# As first written, у грн"), new_code_cell("1 + 1", outputs=printed("2"))]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / CHAPTER)
    assert prepare_folder(folder, source=source) == [f"{CHAPTER} was updated; you had not changed it."]
    assert not is_outdated(folder, CHAPTER)


def released(kind):
    """Chapter 4 as release 423eaba wrote it into a folder, but for the pictures."""
    notebook = nbformat.read(TESTS / "release/423eaba" / ANNUITIES, 4)
    if kind == "solutions":
        return notebook
    parts, notebook.cells = sections(notebook), []
    for part in parts:
        for cell in part.body if part.is_exercise or kind == "worksheet" else part.cells:
            if not is_spoiler(cell):
                notebook.cells.append(cell)
            elif kind == "own":
                link = f"[open it in the full copy](solutions/{ANNUITIES}#cell-id={cell.id})"
                notebook.cells.append(new_markdown_cell(f"This part gives answers away: {link}.", id=cell.id))
            if kind == "worksheet" and " = ask(" in cell.source:
                cell.source = cell.source.replace('")', '", solutions=False)')
        if part.is_exercise and kind == "own":
            link = f"[Open the worked solution](solutions/{ANNUITIES}#cell-id={part.body[0].id})"
            text = f"{link} when you have tried it yourself, and unfold it there."
            notebook.cells.append(new_markdown_cell(text, id=part.solution[0].id))
    return notebook


@pytest.fixture
def today(tmp_path):
    source = tmp_path / "today" / "notebooks"
    source.mkdir(parents=True)
    shutil.copy(NOTEBOOKS / ANNUITIES, source)
    return source


@pytest.fixture(params=["own", "solutions", "worksheet", "own, marker lost", "worksheet, marker lost"])
def name(request, folder):
    """Of a notebook that was run and saved in a folder of the release."""
    kind, _, lost = request.param.partition(", ")
    name = f"solutions/{ANNUITIES}" if kind == "solutions" else ANNUITIES
    for path in (folder / MARKER, folder / name):
        path.parent.mkdir(parents=True, exist_ok=True)
    if not lost:
        sample = f"{'worksheets' if kind == 'worksheet' else 'folder'}-423eaba.json"
        shutil.copy(TESTS / "lab/samples" / sample, folder / MARKER)
    shutil.copy(TESTS / "tutor/samples/progress-1.json", folder / "progress.json")
    nbformat.write(released(kind), folder / name)
    run_and_save(folder / name)
    return name


def latest(folder, source, name):
    return folder_contents(source, solutions=(folder / "solutions").exists())[name]


def test_what_was_only_run_in_a_folder_of_the_release_is_upgraded(folder, today, name):
    was_worksheet = b"solutions=False" in files(folder)[name]
    prepare_folder(folder, source=today)
    assert files(folder)[name] == latest(folder, today, name)
    assert (folder / "solutions").exists() != was_worksheet
    assert json.loads(files(folder)[MARKER])["version"] == 2


def test_a_folder_of_the_release_upgrades_with_its_work_and_progress(folder, today, name, monkeypatch):
    with editing(folder / name) as cells:
        card = place(cells, 'ask("ex4.2"')
        cells[card + 1].source += "\n12 * 1000"
        cells.insert(card + 2, new_markdown_cell("My note"))
    mine = files(folder)[name]
    assert is_outdated(folder, name) == (folder / MARKER).exists()
    assert prepare_folder(folder, source=today)[-1].startswith(f"A corrected {name} exists")
    assert files(folder)[name] == mine

    assert "2 of your cells came along" in " ".join(prepare_folder(folder, fresh=["4"], source=today))
    expected = [cell.source for cell in nbformat.reads(latest(folder, today, name).decode(), 4).cells]
    card = next(place for place, text in enumerate(expected) if 'ask("ex4.2"' in text)
    expected[card + 1 : card + 2] = ["# Your work\n12 * 1000", "My note"]
    assert texts(folder / name) == expected
    assert not is_outdated(folder, name)
    monkeypatch.setenv(FOLDER_VARIABLE, str(folder))
    assert solved() == {"ex1.1": "2026-12-21", "ex1.3": "2026-12-21"}

    (folder / name.replace(".ipynb", "-old-1.ipynb")).replace(folder / name)
    prepare_folder(folder, source=today)
    assert is_outdated(folder, name)
    assert files(folder)[name] == mine
