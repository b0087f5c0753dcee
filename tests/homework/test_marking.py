"""Marks for following on, readings of the book, and homework that was set before either."""

import json
import shutil

from scipy import special

import actuarial_lab as al
from tests.homework.course import SAMPLES, Page, contents, read_csv, run, write_csv

HEADER = ("student", "problem", "part", "answer")


def assigned(home, *ids, students=1):
    roster = write_csv(home / "class.csv", [["student"], *([f"Student {n:02}"] for n in range(1, students + 1))])
    run("assign", *ids, "--roster", roster, "--out", home / "out", "--seed", "tests")
    return home / "out"


def graded(folder, rows, *options):
    printed = run("grade", folder, write_csv(folder.parent / "answers.csv", [HEADER, *rows]), *options)
    return printed, read_csv(folder / "gradebook.csv")


def keys(folder, part):
    return {row["student"]: float(row["answer"]) for row in read_csv(folder / "key.csv") if row["part"] == part}


def carried(student, z):
    return [(student, "or9", "z", f"{z:.4f}"), (student, "or9", "reliability", f"{special.ndtr(z):.4f}")]


def test_a_slip_costs_one_part_and_close_earns_nothing(tmp_path):
    folder = assigned(tmp_path, "or9", students=3)
    z = keys(folder, "z")
    rows = [*carried("Student 01", 1.3 * z["Student 01"]), *carried("Student 02", 0)]
    _, marks = graded(folder, [*rows, ("Student 03", "or9", "z", 1.002 * z["Student 03"])])
    assert [row["total"] for row in marks] == ["0.5", "0", "0"]
    assert "it earns its marks" in Page(folder / "feedback/Student-01.html").text
    assert "keep more digits" in Page(folder / "feedback/Student-03.html").text


def test_a_fitting_pair_of_answers_that_goes_round_the_class_earns_nothing(tmp_path):
    folder = assigned(tmp_path, "or9", students=12)
    printed, marks = graded(folder, [row for student in keys(folder, "z") for row in carried(student, 1.2345)])
    assert "gave the same wrong answer: Student" in printed
    assert {row["total"] for row in marks} == {"0"}


def test_homework_knows_the_table_but_not_the_books_readings_or_notes(tmp_path):
    folder = assigned(tmp_path, "ex4.6", "ex6.12", "ex6.11")
    annuity, medicines, _ = (
        task["variants"][0] for task in json.loads((folder / "homework.json").read_bytes())["tasks"]
    )
    ((_, in_arrears),) = annuity["misreadings"]["value"]
    z = -special.ndtri(medicines["right"]["probability"])
    rows = [("ex4.6", "value", in_arrears), ("ex6.12", "probability", f"{special.ndtr(-round(z, 2)):.4f}")]
    _, (marks,) = graded(folder, [("Student 01", *row) for row in rows])
    assert (marks["ex4.6"], marks["ex6.12"]) == ("0", "1")
    run("export", "ex6.11", "--variants", "2", "--out", folder / "quiz.xml")
    assert al.problem("ex6.11").definition.note
    assert not [path for path, content in contents(folder).items() if b"Beside the book" in content]


def test_a_notebook_without_verdicts_does_not_say_how_parts_follow(tmp_path):
    assert "Phi" not in (assigned(tmp_path, "or9") / "handouts/Student-01.ipynb").read_text(encoding="utf-8")


def test_homework_of_version_1_keeps_its_rules_until_it_is_recomputed(tmp_path):
    (folder := tmp_path / "out").mkdir()
    shutil.copy(SAMPLES / "version-1/homework-with-readings.json", folder / "homework.json")
    rows = [
        ("Student 01", "ex4.6", "value", "8.2619"),  # in arrears
        ("Student 01", "ex5.20", "probability", "0.1714"),  # both years together
        ("Student 01", "ex5.20", "rejected", "no"),
        ("Student 01", "ex7.5", "coefficient", "1/m-λ/с"),
        ("Student 01", "or9", "z", "0.9876"),
        ("Student 01", "or9", "reliability", "Ф(0,9876)"),
    ]
    before = (folder / "homework.json").read_bytes()
    assert list(graded(folder, rows)[1][0].values()) == ["Student 01", "1", "1", "0", "1", "3"]
    assert (folder / "homework.json").read_bytes() == before
    printed, (marks,) = graded(folder, rows, "--recompute")
    assert list(marks.values()) == ["Student 01", "0", "0.5", "0.5", "1", "2"]
    assert "It changed for no problem. What else earns marks changed for ex4.6, ex5.20" in printed
    assert "What else" not in graded(folder, rows, "--recompute")[0]


def test_students_whose_right_answer_is_the_same_may_share_a_slip(tmp_path):
    folder = assigned(tmp_path, "or9", students=3)
    record = json.loads((folder / "homework.json").read_bytes())
    for variant in record["tasks"][0]["variants"]:
        variant["right"]["z"] = 1.054
    (folder / "homework.json").write_text(json.dumps(record))
    _, marks = graded(folder, [row for student in keys(folder, "z") for row in carried(student, 1.2345)])
    assert {row["total"] for row in marks} == {"0.5"}
