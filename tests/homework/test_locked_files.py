"""A command that meets a file which is open in another program changes nothing, and says which file it is."""

import os
import shutil

import pytest

from tests.files.locks import open_in_excel, state
from tests.homework.course import SAMPLES, run, write_csv
from tests.homework.test_grading import HEADER, edit_gradebook, right


@pytest.fixture
def graded(course):
    """Graded once, with a mark and the key changed by hand since."""
    course.grade_rows([HEADER, right(course, 1), right(course, 2)])
    edit_gradebook(course, 3, deposit="1")
    with (course.folder / "key.csv").open("a") as key:
        key.write("a note\n")
    return course


def replace(course, status):
    return course.assign("--seed", "other", "--replace", status=status)


def add_a_student(course, status):
    write_csv(course.roster, [["student"], ["Student 04"]])
    return course.assign(status=status)


def grade_anew(course, status):
    corrected = course.home / "corrected.py"
    corrected.write_bytes((SAMPLES / "own_problems.py").read_bytes().replace(b'"profit": -g', b'"profit": g'))
    return course.grade_rows([HEADER, ["Student 01", "1"]], "--recompute", "--problems", corrected, status=status)


@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("command", [replace, add_a_student, grade_anew])
def test_whichever_file_is_open_nothing_is_half_done(graded, command, readable):
    folder, before = graded.folder, state(graded.folder)
    shutil.copytree(folder, graded.home / "saved")
    command(graded, 0)
    after = state(folder)
    shutil.rmtree(folder)
    shutil.copytree(graded.home / "saved", folder)

    rewritten = [name for name, content in before.items() if content is not None and after.get(name) != content]
    assert {"homework.json", "key.csv"} <= set(rewritten)
    for name in rewritten:
        with open_in_excel(folder / name, readable=readable):
            printed = command(graded, 2)
        assert str(folder / name.split("/")[0]) in printed and "open in another program, close it" in printed
        assert state(folder) == before, name
    command(graded, 0)
    assert state(folder).keys() == after.keys()


def test_a_class_list_that_cannot_be_read_is_named(course):
    with open_in_excel(course.roster, readable=False):
        printed = course.assign(status=2)
    assert "class.csv" in printed and "open in another program" in printed


def test_everything_but_the_students_pages_is_synced(graded, monkeypatch):
    synced = set()
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.add(os.fstat(descriptor).st_ino))
    folder = graded.home / "new"
    run("assign", "ex1.1", "--roster", graded.roster, "--out", folder)
    run("grade", folder, folder / "key.csv")
    waited_for = {path.name for path in folder.rglob("*.*") if path.is_file() and path.stat().st_ino in synced}
    others = {path.parent.name for path in folder.rglob("*.*") if path.is_file() and path.name not in waited_for}
    assert {"homework.json", "overrides.csv", "handed-in.txt"} <= waited_for
    assert others == {"handouts", "feedback"}
