import json
import os
import re
import shutil
import subprocess
import sys
from datetime import date
from functools import cache
from pathlib import Path

import pytest

import actuarial_lab as al
from actuarial_lab.book import chapter, chapters
from actuarial_lab.course.editions import folder_contents
from actuarial_lab.problems.wording import heading
from actuarial_lab.resources import FOLDER_VARIABLE, NOTEBOOKS, STATE, learner_folder
from actuarial_lab.tutor import progress
from actuarial_lab.tutor.attempt import Action, Attempt


@pytest.fixture
def file(folder):
    return folder / "progress.json"


def solve(attempt):
    attempt.type("price", str(attempt.problem.answers["price"]))
    attempt.press(Action.CHECK)


def test_version_1_opens_and_says_what_to_try_next(file):
    shutil.copy(Path(__file__).parent / "samples" / "progress-1.json", file)
    text = progress.summary()
    assert "(01-interest.ipynb)**: 2 of 15 solved" in text and "Try next: [Exercise 1.2 · " in text
    assert re.findall(r"✓\s([\d.]+)", text) == ["1.1", "1.3"]
    assert "✓" in next(line for line in text.splitlines() if line.startswith("- Exercises"))
    progress.record("ex1.1")
    assert progress.solved() == {"ex1.1": "2026-12-21", "ex1.3": "2026-12-21"}


def test_only_the_learners_own_solution_counts():
    problem = al.problem("ex1.1")
    assert problem.check(**problem.answers)
    attempt = Attempt(problem)
    attempt.press(Action.CHECK)
    attempt.press(Action.STEPS)
    solve(attempt)
    assert progress.solved() == {}
    attempt.press(Action.NEW_NUMBERS)
    solve(attempt)
    assert list(progress.solved()) == ["ex1.1"]


def test_a_crash_in_mid_write_loses_nothing(monkeypatch):
    progress.record("ex1.1")

    def crash(descriptor):
        os.ftruncate(descriptor, 18)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "fsync", crash)
        progress.record("ex1.2")
    progress.record("ex1.3")
    assert list(progress.solved()) == ["ex1.1", "ex1.3"]


def test_two_kernels_at_once_lose_nothing():
    script = (
        "import sys; from actuarial_lab.tutor.progress import record; print(flush=True); input();"
        "[record(f'{sys.argv[1]}{n}') for n in range(40)]"
    )
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    kernels = [subprocess.Popen([sys.executable, "-c", script, name], **pipes) for name in "ab"]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        kernel.stdin.write(b"\n")
        kernel.stdin.flush()
    for kernel in kernels:
        kernel.communicate()
    assert len(progress.solved()) == 80


@pytest.mark.parametrize(
    ("text", "message"),
    [("{", "damaged"), ("[]", "damaged"), ('{"format": "actuarial-lab progress", "version": 2}', "later release")],
)
def test_a_file_that_cannot_be_read_is_reported_and_left_alone(file, text, message):
    file.write_text(text)
    attempt = Attempt(al.problem("ex1.1"))
    solve(attempt)
    assert attempt.verdicts["price"]
    assert message in attempt.notices[0] and message in progress.summary()
    assert file.read_text() == text
    assert attempt.is_solved


def test_with_no_variable_the_folder_is_the_nearest_that_has_a_record(folder, monkeypatch):
    inner = folder / "inner"
    for marked in (folder, inner):
        (marked / STATE).mkdir(parents=True)
        (marked / STATE / "folder.json").touch()
    (inner / "companions" / STATE).mkdir(parents=True)
    monkeypatch.chdir(inner / "companions")
    assert learner_folder() == folder
    monkeypatch.setenv(FOLDER_VARIABLE, "")
    assert learner_folder() is None
    monkeypatch.delenv(FOLDER_VARIABLE)
    progress.record("ex1.1")
    assert [path.parent for path in folder.rglob("progress.json")] == [inner]


def test_after_the_exercises_a_model_problem_is_next_and_then_nothing():
    for problem in chapter(1).exercises:
        progress.record(problem.id)
    assert "Try next: [Model problem 1.1 · " in progress.summary()
    for problem in chapter(1).problems:
        progress.record(problem.id)
    first_chapter = progress.summary().partition("2. Lifetimes")[0]
    assert "15 of 15 solved" in first_chapter and "Try next" not in first_chapter


@pytest.mark.parametrize("solutions", [True, False])
def test_every_link_leads_to_its_problems_heading_from_every_directory(folder, monkeypatch, solutions):
    contents = folder_contents(NOTEBOOKS, solutions=solutions)

    @cache
    def texts(path):
        cells = json.loads(contents[path.relative_to(folder).as_posix()])["cells"]
        return {cell["id"]: "".join(cell["source"]) for cell in cells}

    headings = [f"### {heading(problem)}" for each in chapters() for problem in each.problems]
    for directory in {(folder / name).parent for name in contents if name.endswith(".ipynb")}:
        directory.mkdir(parents=True, exist_ok=True)
        monkeypatch.chdir(directory)
        links = re.findall(r"\[([^]]+)\]\(([^)#]+)#cell-id=(\w+)\)", progress.summary())
        found = [(label, (directory / name).resolve(), id) for label, name, id in links]
        assert all(label in texts(path)[id] and "solutions" not in path.parts[-3:] for label, path, id in found)
        assert [texts(path)[id] for label, path, id in found if "·" not in label] == headings


def test_a_card_and_the_summary_do_not_wait_for_nbformat():
    script = "import sys, actuarial_lab.tutor.progress; sys.exit('nbformat' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    ("day", "sentence"),
    [("2026-12-04", "Solved on 4 December 2026."), ("2026-13-45", "Solved."), ("", "Solved."), (None, "Solved.")],
)
def test_a_solved_card_says_so(file, day, sentence):
    file.write_text(json.dumps({"format": "actuarial-lab progress", "version": 1, "solved": {"ex1.1": day}}))
    attempt = Attempt(al.problem("ex1.1"))
    assert (attempt.is_solved, attempt.standing) == (True, sentence)
    attempt.press(Action.STEPS)
    solve(attempt)
    assert attempt.standing == sentence
    for other in (Attempt(al.problem("ex1.2")), Attempt(al.problem("ex1.1"), practice=False)):
        assert (other.is_solved, other.standing) == (False, "")


def test_a_card_says_why_a_right_answer_does_not_count():
    attempt = Attempt(al.problem("ex1.1"))
    attempt.press(Action.STEPS)
    assert attempt.standing == ""
    solve(attempt)
    assert not attempt.is_solved and "worked steps" in attempt.standing and "Press New numbers" in attempt.standing
    attempt.type("price", "1")
    assert attempt.standing == ""


def test_outside_a_folder_a_card_solved_just_now_says_so_but_not_in_homework(monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, "")
    attempt, homework = Attempt(al.problem("ex1.1"), remembered=True), Attempt(al.problem("ex1.1"), practice=False)
    solve(attempt)
    solve(homework)
    attempt.press(Action.NEW_NUMBERS)
    attempt.recall()
    assert attempt.standing.startswith(f"Solved on {date.today().day} ") and homework.standing == ""


def test_typing_does_not_read_the_progress(monkeypatch):
    attempt = Attempt(al.problem("ex1.1"), remembered=True)
    monkeypatch.delattr(progress, "solved")
    attempt.type("price", "1")
    assert (attempt.is_solved, attempt.standing) == (False, "")
