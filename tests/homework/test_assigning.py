import html
import json
import re

import nbformat
import openpyxl
import pytest

import actuarial_lab as al
from actuarial_lab.homework import drawing
from actuarial_lab.pages import offline
from actuarial_lab.problems.text import to_html
from tests.homework.course import OWN, Course, Page, contents, read_csv, run, write_csv


def roster(size):
    return [["student"], *([f"Student {n:02}"] for n in range(1, size + 1))]


def test_every_problem_can_be_assigned_shown_offline_and_graded_from_the_paper_workbook(tmp_path):
    ids, folder = al.problem_ids(), tmp_path / "all"
    run("assign", *ids, "--roster", write_csv(tmp_path / "class.csv", roster(1)), "--out", folder, "--seed", "all")
    book = openpyxl.load_workbook(folder / "paper-answers.xlsx")
    for cell, row in zip(book.active[3][1:], read_csv(folder / "key.csv"), strict=True):
        cell.value = row["answer"]
    book.save(folder / "paper-answers.xlsx")
    for answers in ("key.csv", "paper-answers.xlsx"):
        assert "Please look at" not in run("grade", folder, folder / answers)
        (marks,) = read_csv(folder / "gradebook.csv")
        assert marks == {"student": "Student 01", **dict.fromkeys(ids, "1"), "total": str(len(ids))}

    for page in Page(folder / "handouts/Student-01.html"), Page(folder / "feedback/Student-01.html"):
        assert re.findall(r".{0,30}[\\$].{0,30}", page.text) == []
        assert [tag for tag, attributes in page.tags if {"src", "href"} & attributes.keys() or tag == "script"] == []
        assert ("math", "inline") in {(tag, attributes.get("display")) for tag, attributes in page.tags}

    def text(converted):
        return html.unescape(re.sub("<[^>]+>", "", converted))

    # Pages reuse one conversion for all numbers, which must not change a digit.
    for task in json.loads((folder / "homework.json").read_bytes())["tasks"]:
        for source in task["variants"][0]["statement"], task["variants"][0]["steps"]:
            assert text(offline.offline_html(source)) == text(to_html(source, offline.mathml)), task["id"]


def test_a_chapter_means_its_exercises_and_a_weight_may_follow(tmp_path):
    class_list = write_csv(tmp_path / "class.csv", roster(1))
    run("assign", "1", "EX1.2=2,5", "--roster", class_list, "--out", tmp_path / "out")
    tasks = json.loads((tmp_path / "out/homework.json").read_bytes())["tasks"]
    exercises = [id for id in al.problem_ids() if id.startswith("ex1.")]
    assert {task["id"]: task["weight"] for task in tasks} == dict.fromkeys(exercises, 1) | {"ex1.2": 2.5}


def test_handouts_hold_no_answers_steps_hints_or_seed(course):
    assert set(contents(course.folder / "handouts")) == {
        f"Student-0{n}.{kind}" for n in (1, 2, 3) for kind in ("html", "ipynb")
    }
    notebook = nbformat.read(course.folder / "handouts/Student-01.ipynb", as_version=4)
    nbformat.validate(notebook)
    for handout in json.dumps(notebook), course.page("handouts/Student-01").text:
        assert f"{course.givens('Student 01')['amount']:,} UAH" in handout
        balance = float(course.answers("Student 01")[0])
        for secret in (f"{int(balance)}.", f"{int(balance):,}.", "factor", "earns", "simple", "tests", "checks"):
            assert secret not in handout
        assert "Student 02" not in handout


def test_the_seed_and_not_the_order_of_the_roster_decides_the_numbers(tmp_path):
    header, *names = roster(5)
    first, again = Course(tmp_path / "a", [header, *names]), Course(tmp_path / "b", [header, *reversed(names)])
    other = Course(tmp_path / "c", [header, *names], "--seed", "other")
    for (name,) in names:
        assert first.givens(name) == again.givens(name) != other.givens(name)


def test_a_late_student_changes_nothing_for_the_others(course):
    paper = course.folder / "paper-answers.xlsx"
    paper.write_bytes(paper.read_bytes() + b"typed in")
    before, key = contents(course.folder), read_csv(course.folder / "key.csv")
    assert "Nothing was changed" in course.assign()
    assert contents(course.folder) == before

    write_csv(course.roster, [["Name"], ["A late student"], ["student 02"]])
    assert "Added A late student." in course.assign()
    after = contents(course.folder)
    assert {name for name in before if after[name] != before[name]} == {"key.csv", "homework.json"}
    assert read_csv(course.folder / "key.csv")[: len(key)] == key
    assert {"paper-answers-2.xlsx", "sheets-to-print-2.html", "handouts/A-late-student.ipynb"} <= after.keys()
    course.grade(course.folder / "key.csv")
    assert course.totals() == [6, 6, 6, 6]


@pytest.mark.parametrize("options", [("--seed", "other"), ("--title", "Other"), ("--verdicts",)])
def test_another_homework_replaces_the_first_only_when_asked_and_then_keeps_it(course, options):
    before = contents(course.folder)
    assert "--replace" in course.assign(*options, status=2)
    assert contents(course.folder) == before
    course.assign(*options, "--replace")
    assert contents(course.folder / "earlier/homework") == before


def test_a_teachers_own_file_is_not_overwritten(tmp_path):
    write_csv(tmp_path / "key.csv", [["mine"]])
    class_list = write_csv(tmp_path / "class.csv", roster(1))
    assert "already holds key.csv" in run("assign", "ex1.1", "--roster", class_list, "--out", tmp_path, status=2)
    assert set(contents(tmp_path)) == {"key.csv", "class.csv"}


def test_the_teacher_is_told_where_a_classmates_answer_would_pass(tmp_path):
    class_list = write_csv(tmp_path / "class.csv", roster(3))
    printed = run("assign", "ex1.1", "ex2.1", "--roster", class_list, "--out", tmp_path / "out")
    assert "is right for everyone in ex2.1." in printed and "share numbers" not in printed


@pytest.mark.parametrize(("high", "expected"), [(4, {2, 3, 4}), (1, {1})])
def test_narrow_ranges_are_used_up_and_the_books_numbers_are_the_last_resort(high, expected):
    problem = al.Problem(
        id="narrow",
        title="Narrow",
        statement="Say [[n]].",
        givens={"n": al.Given(1, "n", 1, high, 1.0)},
        solve=lambda g: {"same": g.n},
        answers={"same": al.Answer("Same")},
    )
    task = drawing.new_task(problem, 1)
    numbers = [task.variants[place].givens["n"] for place in drawing.draw(problem, task, map(str, range(60)))]
    assert set(numbers[:3]) == set(numbers) == expected


@pytest.mark.parametrize(
    ("words", "rows", "cause"),
    [
        (["ex1.111"], roster(1), "Did you mean ex1.1"),
        (["deposit=0"], roster(1), "weight of deposit"),
        (["deposit=1001"], roster(1), "from 0.01 to 1000"),
        (["deposit"], [["Group", "Mark"], ["A", "5"]], "no column is headed student"),
        (["deposit"], [["student"]], "no students under the header"),
        (["deposit"], [*roster(2), ["STUDENT  01"]], "rows 2 and 4 have the same name"),
        (["deposit"], [["student"], ["x" * 201]], "more than 200 characters"),
        (["deposit"], roster(5001), "the limit is 5,000 students"),
        (["1", "2", "claims"], roster(5000), "150,000 answers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_input_is_refused_with_its_cause_and_nothing_is_written(tmp_path, words, rows, cause):
    class_list = write_csv(tmp_path / "class.csv", rows)
    assert cause in run("assign", *words, *OWN, "--roster", class_list, "--out", tmp_path / "out", status=2)
    assert not (tmp_path / "out").exists()
