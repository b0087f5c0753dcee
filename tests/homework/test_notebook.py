"""The student's notebook, run without a browser."""

import json
import shutil

import pytest

import actuarial_lab as al
from actuarial_lab.homework import student
from actuarial_lab.widgets import card
from tests.homework.course import SAMPLES, Course, read_csv, run, write_csv


class Session:
    """A fresh kernel in which a student has run all the cells."""

    def __init__(self, notebook, monkeypatch):
        self.cards, shown = {}, []
        monkeypatch.setattr(student, "_DESKS", {})
        monkeypatch.setattr(card.Card, "show", lambda made: self.cards.update({made.attempt.problem.id: made}))
        monkeypatch.setattr(student, "display_live", lambda view, _: shown.append(view))
        cells = json.loads(notebook.read_bytes())["cells"]
        exec("\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code"), {})
        ((row, self.status),) = (view.children for view in shown)
        (self.save,) = row.children

    def type(self, id, *answers):
        for box, answer in zip(self.cards[id].boxes.values(), answers, strict=False):
            box.value = answer


@pytest.fixture
def desk(tmp_path, monkeypatch):
    (tmp_path / "desk").mkdir()
    monkeypatch.chdir(tmp_path / "desk")
    return tmp_path / "desk"


def test_answers_outlive_the_kernel_and_are_graded_as_saved(course, desk, monkeypatch):
    notebook, (balance, *others) = course.folder / "handouts/Student-02.ipynb", course.answers("Student 02")
    first = Session(notebook, monkeypatch)
    assert [made.buttons for made in first.cards.values()] == [{}, {}]
    first.type("deposit", "<b>")
    assert "cannot be read" in first.status.value and "“&lt;”" in first.status.value
    first.type("deposit", f"={balance.replace('.', ',')}")
    first.save.click()
    assert "1 of 5 answers. Still open: claims." in first.status.value and "Saved as" in first.status.value
    first.type("claims", *others)
    assert "changed since you saved" in first.status.value

    second = Session(notebook, monkeypatch)
    assert list(second.cards["claims"].attempt.typed.values()) == others
    course.grade(desk)
    assert course.totals() == [0, 2, 0]
    second.save.click()
    assert "Please look at" not in course.grade(desk)
    assert course.totals() == [0, 6, 0]


def test_with_verdicts_a_card_names_the_mistake_but_offers_no_steps(tmp_path, desk, monkeypatch):
    course = Course(tmp_path, [["student"], ["Student 01"]], "--verdicts")
    session, g = Session(course.folder / "handouts/Student-01.ipynb", monkeypatch), course.givens("Student 01")
    deposit = session.cards["deposit"]
    assert list(deposit.buttons) == ["Check"]
    session.type("deposit", str(g["amount"] * (1 + g["i"] * g["years"])))
    deposit.buttons["Check"].click()
    assert "simple interest" in deposit.entries["balance"].verdict.value
    assert session.cards["claims"].attempt.problem.check(*course.answers("Student 01")[1:])


def test_every_problem_has_a_card_that_accepts_the_key(tmp_path, desk, monkeypatch):
    roster, out = write_csv(tmp_path / "class.csv", [["student"], ["Student 01"]]), tmp_path / "out"
    run("assign", *al.problem_ids(), "--roster", roster, "--out", out, "--seed", "all", "--verdicts")
    cards = Session(out / "handouts/Student-01.ipynb", monkeypatch).cards
    for row in read_csv(out / "key.csv"):
        verdict = cards[row["problem"]].attempt.problem.check(**{row["part"]: row["answer"]})
        assert verdict.parts[row["part"]].kind == "right", row


def test_a_damaged_draft_is_set_aside(course, desk, monkeypatch, capsys):
    (desk / f".draft-hand-in-Student-01-{course.record['code']}.csv").write_bytes(b"\x00\x01")
    Session(course.folder / "handouts/Student-01.ipynb", monkeypatch)
    assert "could not be read" in capsys.readouterr().out
    assert [path.read_bytes() for path in desk.glob("damaged-*")] == [b"\x00\x01"]


@pytest.mark.parametrize(("paper", "cause"), [('{"version": 3}', "later release"), ("{", "fresh copy")])
def test_a_first_cell_that_cannot_be_used_says_why(paper, cause):
    with pytest.raises(ValueError, match=cause):
        al.Homework(paper)


# The files in samples/version-1 are as that version wrote them. Every release must read them: never make them again.


def test_a_record_and_a_hand_in_of_version_1_are_graded(tmp_path):
    shutil.copy(SAMPLES / "version-1/homework.json", tmp_path)
    assert "Please look at" not in run("grade", tmp_path, SAMPLES / "version-1/hand-in.csv")
    assert (tmp_path / "gradebook.csv").read_text().splitlines() == [
        "student,email,ex1.1,deposit,claims,total",
        "Student 01,s1@example.org,1,0,3,4",
        "Student 02,s2@example.org,0,0,0,0",
    ]
    assert "That is simple interest" in (tmp_path / "feedback/Student-01.html").read_text(encoding="utf-8")


def test_a_notebook_of_version_1_runs_and_finds_its_saved_answers(desk, monkeypatch):
    rows = read_csv(SAMPLES / "version-1/hand-in.csv")
    shutil.copy(SAMPLES / "version-1/hand-in.csv", desk / f"hand-in-Student-01-{rows[0]['homework']}.csv")
    cards = Session(SAMPLES / "version-1/notebook.json", monkeypatch).cards.values()
    kinds = [part.kind for made in cards for part in made.attempt.problem.check(**made.attempt.typed).parts.values()]
    assert kinds == ["right", "mistake", "right", "slip", "right", "right"]


def test_a_record_and_a_notebook_of_version_2_judge_alike(desk, monkeypatch):
    typed = {"or9": ["0.9876", "0.8389"], "ex4.6": ["8.2619"], "ex7.5": ["1/m-λ/c"]}
    session = Session(SAMPLES / "version-2/notebook.json", monkeypatch)
    verdicts = [session.cards[id].attempt.problem.check(*answers) for id, answers in typed.items()]
    assert [part.kind for each in verdicts for part in each.parts.values()] == ["wrong", "follows", "mistake", "right"]
    for id, answers in typed.items():
        session.type(id, *answers)
    session.save.click()
    (folder := desk.parent / "homework").mkdir()
    shutil.copy(SAMPLES / "version-2/homework.json", folder)
    run("grade", folder, *desk.glob("hand-in-*.csv"))
    assert (folder / "gradebook.csv").read_text().splitlines()[1] == "Student 01,0.5,0,1,1.5"
