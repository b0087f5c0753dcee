import os
import sys

import openpyxl
import pytest

from actuarial_lab.homework import handins
from tests.homework.course import SAMPLES, WIDE, contents, read_csv, run, write_csv

HEADER = ["student", *WIDE]
NOTEBOOK_HEADER = ["student", "problem", "part", "answer", "homework", "saved", "hand-in version"]
PARTS = [("deposit", "balance"), *(code.split() for code in WIDE[1:])]


def right(course, number):
    return [f"Student 0{number}", *course.answers(f"Student 0{number}")]


def hand_in(course, file, row, saved="2030-01-02T10:00:00+02:00", code=None, version=1):
    name, *answers = row
    stamp = (code or course.record["code"], saved, version)
    rows = [(name, *part, answer, *stamp) for part, answer in zip(PARTS, answers, strict=True)]
    return write_csv(course.home / "in" / file, [NOTEBOOK_HEADER, *rows])


def edit_gradebook(course, number, **marks):
    rows = read_csv(course.folder / "gradebook.csv")
    rows[number - 1] |= marks
    write_csv(course.folder / "gradebook.csv", [list(rows[0]), *(row.values() for row in rows)])


def test_parts_earn_partial_credit_and_both_gradebooks_agree(course):
    second = right(course, 2)
    second[2:4] = "0.9", ""
    printed = course.grade_rows([HEADER, right(course, 1), second])
    assert "Graded 2 of 3 students; their mean is 5 out of 6." in printed and "Not handed in: Student 03." in printed
    expected = [
        ("student", "email", "id", "deposit", "claims", "total"),
        ("Student 01", "s1@example.org", "0017", 2, 4, 6),
        ("Student 02", "s2@example.org", "0027", 2, 2, 4),
        ("Student 03", "s3@example.org", "0037", 0, 0, 0),
    ]
    assert list(openpyxl.load_workbook(course.folder / "gradebook.xlsx").active.values) == expected
    assert (course.folder / "gradebook.csv").read_text().splitlines() == [",".join(map(str, row)) for row in expected]
    assert "factor" not in course.page("feedback/Student-03").text  # they may still hand in


def test_feedback_names_the_mistake_and_the_report_counts_it(course):
    rows = [right(course, number) for number in (1, 2, 3)]
    for row in rows[:2]:
        g = course.givens(row[0])
        row[1] = g["amount"] * (1 + g["i"] * g["years"])
    rows[2][1] = course.answers("Student 01")[0]
    course.grade_rows([HEADER, *rows])
    assert course.totals() == [4, 4, 4]
    feedback = course.page("feedback/Student-02").text
    assert "That is simple interest" in feedback and f"={(1 + g['i']) ** g['years']:.6g}." in feedback
    assert "Student 01" not in course.page("feedback/Student-03").text
    report = course.page("report").text
    assert "common). Student 01, Student 02 2" in report
    assert f"Right for the numbers of Student 03deposit{rows[2][1]} Student 01 Totals" in report


@pytest.mark.parametrize(("keep", "total"), [("last", 4), ("first", 6)])
def test_the_time_saved_orders_several_hand_ins_and_a_blank_replaces_nothing(course, keep, total):
    hand_in(course, "a.csv", ["Student 01", "1", "", "", "", ""], saved="2030-01-02T09:30:00+00:00")
    hand_in(course, "b.csv", right(course, 1), saved="2030-01-02T10:00:00+02:00")
    printed = course.grade(course.home / "in", "--keep", keep)
    assert "Student 01 has 2 hand-ins, by the time saved: (1) b.csv, (2) a.csv" in printed
    assert course.totals() == [total, 0, 0]


def test_each_file_that_cannot_be_used_is_listed_and_the_rest_are_graded(course):
    inbox = hand_in(course, "Student 01_assignsubmission_file/good.csv", right(course, 1)).parents[1]
    hand_in(course, "stranger.csv", ["Studnet 02", *right(course, 2)[1:]])
    hand_in(course, "last-week.csv", right(course, 2), code="h000000")
    hand_in(course, "future.csv", right(course, 2), version=2)
    cut = hand_in(course, "cut.csv", right(course, 3))
    cut.write_bytes(b"".join(cut.read_bytes().splitlines(keepends=True)[:2]))
    (inbox / "empty.csv").touch()
    (inbox / "scan.pdf").write_bytes(b"%PDF-1.7")
    (inbox / "broken.xlsx").write_bytes((course.folder / "paper-answers.xlsx").read_bytes()[:900])
    (inbox / "work.ipynb").write_text("{}")
    (inbox / "work.py").write_text(f"open({str(course.home / 'ran')!r}, 'w')\n")
    printed = course.grade(inbox, course.home / "absent.csv")
    causes = {
        "stranger.csv": "unknown student “Studnet 02” (the nearest in the class is Student 02)",
        "last-week.csv": "it answers homework h000000",
        "future.csv": "needs a later actuarial-lab",
        "cut.csv": "there is no row for claims q",
        "empty.csv": "the file is empty",
        "scan.pdf": "a PDF document",
        "broken.xlsx": "truncated or damaged",
        "work.ipynb": "this is the notebook",
        "work.py": "no column is headed student",
        "absent.csv": "no such file",
    }
    for file, cause in causes.items():
        (line,) = (line.strip() for line in printed.splitlines() if line.strip().startswith(file))
        assert cause in line and line in course.page("report").text
    assert course.totals() == [6, 0, 2] and not (course.home / "ran").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow only Unicode names")
def test_a_file_name_in_a_legacy_encoding_does_not_stop_the_report(course):
    inbox = hand_in(course, "good.csv", right(course, 1)).parent
    (inbox / os.fsdecode("робота.csv".encode("cp1251"))).touch()
    course.grade(inbox)
    assert ".csv: not graded: the file is empty" in course.page("report").text


def test_with_nothing_to_grade_the_gradebook_stays(course):
    course.grade(course.folder / "key.csv")
    before = contents(course.folder)
    assert "unknown student “Nobody”" in course.grade_rows([HEADER, ["Nobody", "1"]], status=2)
    assert "this is a gradebook" in course.grade(course.folder / "gradebook.csv", status=2)
    assert contents(course.folder) == before


def test_grading_one_late_file_alone_warns_and_keeps_the_earlier_marks(course):
    course.grade_rows([HEADER, right(course, 1)])
    printed = course.grade_rows([HEADER, right(course, 2)])
    assert "in none of today's files: Student 01" in printed and "earlier/gradebook.csv" in printed
    assert read_csv(course.folder / "earlier/gradebook.csv")[0]["total"] == "6"


def test_the_homeworks_own_folder_can_hold_the_hand_ins_and_the_key_is_not_one(course):
    write_csv(course.folder / "mine.csv", [HEADER, right(course, 2)])
    for _ in range(2):
        assert "Please look at" not in course.grade(course.folder)
        assert course.totals() == [0, 6, 0]


def test_a_mark_changed_in_either_gradebook_survives_until_it_is_emptied(course):
    key = course.folder / "key.csv"
    course.grade(key)
    edit_gradebook(course, 1, deposit="0,5")
    book = openpyxl.load_workbook(course.folder / "gradebook.xlsx")
    book.active["F3"] = 1
    book.save(course.folder / "gradebook.xlsx")
    for _ in range(2):
        assert "Kept 2 marks" in course.grade(key)
        assert course.totals() == [4.5, 1, 6]
    edit_gradebook(course, 1, deposit="")
    course.grade(key)
    assert course.totals() == [6, 1, 6]


def test_a_total_that_only_follows_its_row_goes_on_following_it(course):
    course.grade_rows([HEADER, right(course, 1)[:3]])
    edit_gradebook(course, 1, deposit="1", total="2")
    course.grade_rows([HEADER, right(course, 1)])
    assert course.totals()[0] == 5


def test_an_override_may_carry_a_comment_for_the_student(course):
    rows = [("student", "problem", "mark", "comment"), ("s3@example.org", "claims", "3", "Shown <b>orally</b>.")]
    write_csv(course.folder / "overrides.csv", rows)
    course.grade_rows([HEADER, right(course, 1)])
    assert course.totals() == [6, 0, 3]
    assert "Your teacher set this mark. Shown <b>orally</b>." in course.page("feedback/Student-03").text


def test_a_mark_that_cannot_be_read_stops_the_grading_and_is_not_lost(course):
    course.grade(course.folder / "key.csv")
    edit_gradebook(course, 2, claims="good")
    before = contents(course.folder)
    assert "gradebook.csv: row 3: a mark must be a number" in course.grade(course.folder / "key.csv", status=2)
    assert contents(course.folder) == before


def test_a_corrected_problem_changes_the_key_only_on_request(course):
    corrected = course.home / "corrected.py"
    corrected.write_text((SAMPLES / "own_problems.py").read_text().replace('"profit": -g.size', '"profit": g.size'))
    rows, numbers = [HEADER, right(course, 1)], course.givens("Student 01")
    course.grade_rows(rows, "--problems", corrected)
    assert course.totals()[0] == 6
    assert "It changed for claims." in course.grade_rows(rows, "--problems", corrected, "--recompute")
    assert course.totals()[0] == 5 and course.givens("Student 01") == numbers
    assert (course.folder / "earlier/homework.json").exists()


def test_input_beyond_the_limits_is_refused(course, monkeypatch):
    assert "limited to 20,000 rows" in course.grade_rows([HEADER, *[["Student 01", "1"]] * 20_001], status=2)
    with (course.home / "huge.csv").open("wb") as file:
        file.truncate(20_000_001)
    assert "the limit is 20 MB" in course.grade(course.home / "huge.csv", status=2)
    printed = course.grade_rows([HEADER, ["Student 01", "1" * 401, "9^9^9^9"]])
    assert "deposit: This cannot be read: it is longer than 400" in printed and "claims q: This cannot be" in printed

    monkeypatch.setattr(handins, "MAX_FILES", 2)
    files = [hand_in(course, f"{number}.csv", right(course, number)) for number in (1, 2, 3)]
    course.grade(*files[:2])
    assert "2 files" in course.grade(*files, status=2) and "2 files" in course.grade(course.home / "in", status=2)


def test_a_folder_without_a_usable_record_is_named(course):
    key, record = course.folder / "key.csv", course.folder / "homework.json"
    assert "holds no homework.json" in run("grade", course.home, key, status=2)
    record.write_bytes(record.read_bytes().replace(b'"version": 2', b'"version": 3'))
    assert "later release" in course.grade(key, status=2)
    record.write_bytes(record.read_bytes()[:500])
    assert "is damaged" in course.grade(key, status=2)
