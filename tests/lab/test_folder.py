import re
import shutil
import socket
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from actuarial_lab.cli import main
from actuarial_lab.course.editions import find_notebook
from actuarial_lab.course.outline import headings, sections, split_at_headings
from actuarial_lab.lab.folder import MARKER, is_outdated, prepare_folder, renew
from actuarial_lab.resources import NOTEBOOKS
from tests.files.locks import open_in_excel
from tests.lab.student import CHAPTER, files


def edit(path, old, new):
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


def broken_links(folder):
    notebooks = {path.resolve(): nbformat.read(path, 4) for path in folder.rglob("*.ipynb")}
    anchors = {
        path: {"", *(title.replace(" ", "-") for cell in notebook.cells for _, title in headings(cell))}
        | {f"cell-id={cell.id}" for cell in notebook.cells}
        for path, notebook in notebooks.items()
    }
    broken = []
    for path, notebook in notebooks.items():
        prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        prose = re.sub(r"\$\$.*?\$\$|\$.*?\$", "", prose, flags=re.DOTALL)
        for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
            target = (path.parent / unquote(name)).resolve() if name else path
            found = target.is_file() and target.is_relative_to(folder.resolve())
            if not found or (target in anchors and quote(anchor, safe="%=") not in anchors[target]):
                broken.append(f"{path.name}: {name}#{anchor}")
    return broken


def test_the_learners_copy_links_to_what_it_leaves_out(folder, source):
    assert prepare_folder(folder, source=source) == []
    own = (folder / CHAPTER).read_text(encoding="utf-8")
    assert "SECRET" not in own
    assert "Model reasoning" in own
    full = {cell.id: cell.source for cell in nbformat.read(folder / "solutions" / CHAPTER, 4).cells}
    solution, misprints = (full[name] for name in re.findall(r"\(solutions/01-interest.ipynb#cell-id=(\w+)", own))
    assert solution.startswith("### Exercise 1.1")
    assert misprints == "print('SECRET')"
    copy, original = (nbformat.read(place / CHAPTER, 4).cells[1:] for place in (folder / "solutions", source))
    assert [cell | {"metadata": {}} for cell in copy] == [cell | {"metadata": {}} for cell in original]
    assert broken_links(folder) == []


def test_copies_are_valid_and_trusted(folder, source):
    prepare_folder(folder, source=source)
    for name in (CHAPTER, f"solutions/{CHAPTER}", "companions/more.ipynb"):
        notebook = nbformat.read(folder / name, 4)
        nbformat.validate(notebook)
        assert NotebookNotary().check_signature(notebook)


def test_worksheets_hold_no_solutions(folder, source):
    prepare_folder(folder, solutions=False, source=source)
    assert set(files(folder)) == {MARKER, CHAPTER, "companions/more.ipynb", "data/table.csv"}
    assert not re.search(rb"SECRET|Solution|Model reasoning|explore\(mp", b"".join(files(folder).values()))
    cards = [cell.source for cell in nbformat.read(folder / CHAPTER, 4).cells if "ask(" in cell.source]
    assert cards == [
        'mp1_1 = ask("mp1.1", solutions=False)',
        'ex1_1 = ask("ex1.1", solutions=False)  # the card',
    ]


@pytest.mark.parametrize("solutions", [True, False])
def test_the_shipped_notebooks_give_nothing_away_and_their_links_work(folder, solutions):
    assert main(["open", str(folder), "--copy-only", *([] if solutions else ["--no-solutions"])]) == 0
    assert broken_links(folder) == []
    for original in [*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("companions/*.ipynb")]:
        parts = sections(nbformat.read(folder / original.relative_to(NOTEBOOKS), 4))
        unsplit = [cell.source for cell in nbformat.read(original, 4).cells if len(split_at_headings(cell)) > 1]
        assert unsplit == [], f"run: actuarial-lab rerun {original}"
        assert [part.title for part in parts if part.solution and (part.is_exercise or not solutions)] == []
    assert (folder / "solutions" / CHAPTER).exists() == solutions


@pytest.mark.parametrize("marker_lost", [False, True])
def test_worksheets_are_refused_where_solutions_lie(folder, source, marker_lost):
    prepare_folder(folder, source=source)
    if marker_lost:
        (folder / MARKER).unlink()
        shutil.rmtree(folder / "solutions")
    before = files(folder)
    with pytest.raises(ValueError, match="already holds notebooks with solutions"):
        prepare_folder(folder, solutions=False, source=source)
    assert files(folder) == before


@pytest.mark.parametrize("marker_lost", [False, True])
def test_worksheets_stay_worksheets(folder, source, marker_lost):
    prepare_folder(folder, solutions=False, source=source)
    before = files(folder)
    if marker_lost:
        (folder / MARKER).unlink()
    (note,) = prepare_folder(folder, fresh=["1"], source=source)
    assert "holds worksheets" in note
    assert files(folder) == before


def test_a_second_start_keeps_work_and_restores_what_is_missing(folder, source):
    prepare_folder(folder, source=source)
    edit(folder / CHAPTER, "An idea", "My work")
    before = files(folder)
    (folder / "companions/more.ipynb").unlink()
    assert prepare_folder(folder, source=source) == []
    assert files(folder) == before


def test_an_upgrade_replaces_only_untouched_files_and_tells_of_the_rest(folder, source):
    prepare_folder(folder, source=source)
    edit(folder / CHAPTER, "An idea", "My work")
    work = (folder / CHAPTER).read_bytes()
    for name in (CHAPTER, "companions/more.ipynb"):
        edit(source / name, "An idea", "A better idea")
    corrected, updated = prepare_folder(folder, source=source)
    assert "A corrected 01-interest.ipynb exists" in corrected
    assert "companions/more.ipynb was updated" in updated
    assert (folder / CHAPTER).read_bytes() == work
    assert b"A better idea" in files(folder)["companions/more.ipynb"]
    assert prepare_folder(folder, source=source) == [corrected]

    prepare_folder(folder, fresh=corrected.split()[-1:], source=source)
    assert b"A better idea" in (folder / CHAPTER).read_bytes()
    assert (folder / "01-interest-old-1.ipynb").read_bytes() == work
    assert prepare_folder(folder, source=source) == []


def test_one_outdated_notebook_is_renewed_alone(folder, source):
    prepare_folder(folder, source=source)
    names = [CHAPTER, f"solutions/{CHAPTER}"]
    for name in names:
        edit(folder / name, "An idea", "My work")
    edit(source / CHAPTER, "Model reasoning", "Better reasoning")
    prepare_folder(folder, source=source)
    assert [is_outdated(folder, name) for name in names] == [True, True]
    (note,) = renew(folder, names[1], source=source)
    assert "01-interest-old-1.ipynb" in note
    assert [is_outdated(folder, name) for name in names] == [True, False]


@pytest.mark.parametrize("name", ["mine.ipynb", "../01-interest.ipynb", "data/table.csv", f"solutions/{CHAPTER}"])
def test_only_a_notebook_that_the_lab_put_in_this_folder_is_renewed(folder, source, name):
    prepare_folder(folder, solutions=False, source=source)
    (folder / MARKER).unlink()
    assert not is_outdated(folder, name)
    with pytest.raises(ValueError, match="not one of the lab's notebooks"):
        renew(folder, name, source=source)


def test_an_upgrade_that_meets_an_open_file_changes_nothing(folder, source):
    prepare_folder(folder, source=source)
    edit(folder / CHAPTER, "An idea", "My work")
    edit(source / "companions/more.ipynb", "An idea", "A better idea")
    edit(source.parent / "data/table.csv", "survivors", "lives")
    before = files(folder)
    with open_in_excel(folder / "data/table.csv"), pytest.raises(OSError, match="table.csv cannot be written"):
        prepare_folder(folder, fresh=["1"], source=source)
    assert files(folder) == before
    assert len(prepare_folder(folder, fresh=["1"], source=source)) == 3


def test_every_old_copy_is_kept(folder, source):
    prepare_folder(folder, source=source)
    for work in ("first", "second"):
        (folder / CHAPTER).write_text(work)
        prepare_folder(folder, fresh=["interest"], source=source)
    assert [path.read_text() for path in sorted(folder.glob("*-old-*"))] == ["first", "second"]


def test_a_file_that_was_there_first_is_kept(folder, source):
    folder.mkdir()
    (folder / CHAPTER).write_text("mine")
    for _ in range(2):
        (note,) = prepare_folder(folder, source=source)
        assert "left as it is" in note
    assert (folder / CHAPTER).read_text() == "mine"


def test_a_folder_of_version_1_opens(folder, source):
    for name in (MARKER, "companions/more.ipynb"):
        (folder / name).parent.mkdir(parents=True)
    shutil.copy(Path(__file__).parent / "samples" / "folder-version-1.json", folder / MARKER)
    (folder / CHAPTER).write_text("with my work")
    (folder / "companions/more.ipynb").write_text("as first written")
    prepare_folder(folder, source=source)
    assert (folder / CHAPTER).read_text() == "with my work"
    assert b"# More" in files(folder)["companions/more.ipynb"]


@pytest.mark.parametrize(
    ("marker", "message"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"version": 1, "solutions": "false", "files": {}}', "damaged"),
        ('{"version": 2, "solutions": true, "outdated": [], "files": {"a": {"sha256": "0", "cells": 1}}}', "damaged"),
        ('{"version": 3}', "newer"),
    ],
)
def test_an_unreadable_marker_changes_nothing(folder, source, marker, message):
    prepare_folder(folder, source=source)
    (folder / MARKER).write_text(marker)
    before = files(folder)
    with pytest.raises(ValueError, match=message):
        prepare_folder(folder, source=source)
    assert not is_outdated(folder, CHAPTER)
    assert files(folder) == before


def test_unfit_folders_are_refused(source):
    with pytest.raises(ValueError, match="originals"):
        prepare_folder(source, source=source)
    with pytest.raises(ValueError, match="is a file"):
        prepare_folder(source.parent / "data" / "table.csv", source=source)


def test_a_notebook_is_named_by_number_or_by_part_of_its_name(source):
    assert {find_notebook(source, name) for name in ("1", "01", "Inter", CHAPTER)} == {CHAPTER}
    with pytest.raises(ValueError, match="no notebook matches '9'; choose from 01-interest, companions/more"):
        find_notebook(source, "9")
    with pytest.raises(ValueError, match="several notebooks match"):
        find_notebook(source, "re")


def test_a_port_in_use_is_refused(folder, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["open", str(folder), "--port", str(taken.getsockname()[1])]) == 2
    assert "is in use" in capsys.readouterr().err
