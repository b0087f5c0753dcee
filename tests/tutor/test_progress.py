import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import actuarial_lab as al
from actuarial_lab.book import chapter
from actuarial_lab.tutor import progress
from actuarial_lab.tutor.attempt import Action, Attempt


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("ACTUARIAL_LAB_FOLDER", str(tmp_path))
    return tmp_path / "progress.json"


def solve(attempt):
    attempt.type("price", str(attempt.problem.answers["price"]))
    attempt.press(Action.CHECK)


def test_version_1_opens_and_says_what_to_try_next(file):
    shutil.copy(Path(__file__).parent / "samples" / "progress-1.json", file)
    row = progress.summary().splitlines()[2]
    assert f"| 2 of {len(chapter(1).exercises)} |" in row and "Exercise 1.2" in row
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
