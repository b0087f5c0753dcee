"""Class lists and answers as people save them, and text that must stay text."""

import json
from datetime import datetime

import openpyxl
import pytest

from actuarial_lab.homework.roster import read_roster
from actuarial_lab.problems.text import to_html
from tests.homework.course import WIDE, Course, Page, contents, read_csv, run, write_csv, write_xlsx

CYRILLIC, WESTERN = ["Студент Об'єкт Перший", "Студентка Її Друга"], ["Étudiant D'Un", "Schüler Zwei"]
SAVED_AS = [
    ("utf-8", ",", CYRILLIC),
    ("utf-8-sig", ";", CYRILLIC),
    ("utf-16", "\t", CYRILLIC),
    ("cp1251", ";", CYRILLIC),
    ("cp1251", ",", CYRILLIC),
    ("cp1252", ";", WESTERN),
]


@pytest.mark.parametrize(("encoding", "delimiter", "names"), SAVED_AS)
def test_untidy_files_give_the_same_class_and_marks(tmp_path, encoding, delimiter, names):
    def untidy(name, rows):
        return write_csv(
            tmp_path / name, [["Group 1, week 2"], [], *rows[:2], ["", ""], *rows[2:]], encoding, delimiter
        )

    listed = untidy("list.csv", [["No.", " NAME "], *([n, f" {name}  "] for n, name in enumerate(names, 1))])
    assert [person.name for person in read_roster(listed)[0]] == names

    course = Course(tmp_path, [["student"], *([name] for name in names)])
    rows = [[name.upper().replace("'", "’").replace(" ", "  "), *course.answers(name)] for name in names]
    rows[1][1] = "1.5"
    rows = [[f" {cell.replace('.', ',')} " for cell in row] for row in rows]
    wide = untidy("wide.csv", [["Student ", *map(str.upper, WIDE)], *rows])
    by_answer = [
        [row[0], *f"{code} ".split(" ")[:2], cell] for row in rows for code, cell in zip(WIDE, row[1:], strict=True)
    ]
    for file in wide, untidy("long.csv", [["STUDENT", "Problem", "Part", "Answer"], *by_answer]):
        assert "Please look at" not in course.grade(file)
        assert course.totals() == [6, 4]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["First name", "Last name", "ID number"], ["01", "Student", "007"]], ("Student 01", "", "007")),
        ([["№", "ПІБ", "Ел. пошта"], [1, "Студент 01", "s@example.org"]], ("Студент 01", "s@example.org", "")),
        ([["Прізвище", "Імʼя"], ["Студент", "Перший"]], ("Студент Перший", "", "")),
        ([["E-mail"], ["s@example.org"]], ("", "s@example.org", "")),
        ([["Students"], ["Name"], ["Student (late)"]], ("Student (late)", "", "")),
        ([["Student", "ID"], ["Student", 12], ["Student", "ID"]], ("Student", "", "12")),
    ],
)
def test_a_class_list_is_read_by_the_columns_that_it_has(tmp_path, rows, expected):
    for write, name in (write_csv, "class.csv"), (write_xlsx, "class.xlsx"):
        assert read_roster(write(tmp_path / name, rows)) == ([expected], [])


def test_a_garbled_letter_in_the_class_list_is_pointed_out(tmp_path):
    file = tmp_path / "class.csv"
    file.write_bytes("name\nСтудент Перший\nСтудент Другий".encode()[:-3] + b"\xd0\xb9\n")
    assert read_roster(file)[1] == ["class.csv: a letter could not be read in row 3. Save it as UTF-8 or .xlsx."]


def test_namesakes_are_told_apart_and_never_guessed(tmp_path):
    course = Course(tmp_path, [("name", "id"), ("Student 01", "07"), ("Student 01", "08")])
    answers = course.answers("Student 01 (08)")
    printed = course.grade_rows([["name", "id", *WIDE], ["Student 01", "8", *answers], ["Student 01", "", *answers]])
    assert "row 3: not graded: “Student 01” may be Student 01 (07) or Student 01 (08)" in printed
    assert course.totals() == [0, 6]


def test_google_forms(course):
    titles = [
        "Problem 1",
        "claims q: the chance",
        "claims (b)",
        "Problem 2, part 3",
        "claims · Mean cost of x policies",
    ]
    rows = [
        ["Timestamp", "Email Address", "Score", "Full name (as in the register)", *titles],
        ["2026/09/27 3:00:00 PM GMT+3", "S2@example.org", "0 / 5", "me", *course.answers("Student 02")],
        ["2026/09/27 11:00:00 AM GMT+3", "s2@example.org", "0 / 5", "me", "1", "1", "1", "yes", "x"],
        ["2026/09/27 4:00:00 PM GMT+3", "home@example.org", "0 / 5", "01 student", *course.answers("Student 01")],
    ]
    printed = course.grade_rows(rows)
    assert course.totals() == [6, 6, 0]
    assert "Student 02 has 2 hand-ins, by the time saved" in printed and "column" not in printed


@pytest.mark.parametrize("about", [("Points", "Feedback"), ("Бали", "Відгук")])
def test_microsoft_forms(course, about):
    titles = [f"{before}{code}" for code in WIDE for before in ("", *(f"{word} - " for word in about))]
    cells = [cell for answer in course.answers("Student 03") for cell in (answer, 0, "Seen")]
    moment = datetime(2026, 9, 27, 10)
    rows = [
        ["ID", "Start time", "Completion time", "Email", "Name", "Total points", "Your name", *titles],
        [17, moment, moment, "anonymous", "An account", 0, "Student 03", *cells],  # 17 is also Student 01's id
    ]
    assert "Please look at" not in course.grade(write_xlsx(course.home / "forms.xlsx", rows))
    assert course.totals() == [0, 0, 6]


def test_an_exercise_may_be_named_by_its_number(tmp_path):
    folder, roster = tmp_path / "out", write_csv(tmp_path / "class.csv", [["student"], ["Student 01"]])
    run("assign", "ex1.10", "ex1.1", "ex1.2", "--roster", roster, "--out", folder)
    key = {row["problem"]: row["answer"] for row in read_csv(folder / "key.csv")}
    rows = [["student", "1.1", "Вправа 1.2"], ["Student 01", key["ex1.1"], key["ex1.2"]]]
    assert "there is no column for ex1.10" in run("grade", folder, write_csv(tmp_path / "answers.csv", rows))
    assert read_csv(folder / "gradebook.csv")[0]["total"] == "2"


def test_percent_cells_and_fractions_that_became_dates(course):
    n1, n2, n3 = (course.givens(f"Student 0{number}")["n"] for number in (1, 2, 3))
    rows = [
        ["student", "claims q"],
        ["Student 01", 1 / n1],
        ["Student 02", datetime(2026, 1, n2)],
        ["Student 03", datetime(2026, 5, 29)],
    ]
    printed = course.grade(write_xlsx(course.home / "typed.xlsx", rows, {"B2": "0%"}))
    assert course.totals() == [1, 1, 0]
    assert f"into a date, “2026-01-{n2:02}”. It was read as 1/{n2}." in printed
    assert "Student 03, claims q: A spreadsheet turned this answer into a date" in printed
    assert "turned this answer into a date" in course.page("feedback/Student-03").text
    for saved in f"{n3}-Jan", f"{n3:02}.Січ", f"01.{n3:02}.2026":
        assert "into a date" in course.grade_rows([rows[0], ["Student 03", saved]])
        assert course.totals() == [0, 0, 1]


def test_an_unquoted_decimal_comma_is_mended_or_named_but_never_shifts_answers(course):
    balance, file = course.answers("Student 01")[0].replace(".", ","), course.home / "typed.csv"
    file.write_text(f"student,problem,part,answer\nStudent 01,deposit,,{balance}\nStudent 02,claims,q,1\n")
    course.grade(file)
    assert course.totals() == [2, 0, 0]
    file.write_text(f"student,deposit,claims q\nStudent 01,{balance},0.5\nStudent 02,1,1\n")
    assert "row 2: not graded: the row has more cells than the header" in course.grade(file)


ODD = ["=1+1", "@SUM(A1)", "-2+3", "<b>x</b>", "<script>1</script>", "../x", "..", "CON", "x", "X.", '"""+x+"""', "$a$"]


def test_odd_names_and_answers_stay_text_everywhere(tmp_path):
    course = Course(tmp_path, [["student"], *([name] for name in ODD)], "--title", "<i>*Week*</i>")
    course.grade_rows([["student", *WIDE], *([name, name, *course.answers(name)[1:]] for name in ODD)])
    assert course.totals() == [4] * len(ODD)
    course.grade(course.folder / "key.csv")
    assert course.totals() == [6] * len(ODD)
    course.grade_rows([["student", *WIDE], ["<u>who</u>", "1"], *([name, "<u>=1</u>"] for name in ODD)])

    assert {path.name for path in tmp_path.iterdir()} == {"class.csv", "answers.csv", "homework"}
    files = [student["file"] for student in course.record["students"]]
    assert len({file.casefold() for file in files} - {"con"}) == len(ODD)
    assert len(contents(course.folder / "handouts")) == 2 * len(contents(course.folder / "feedback")) == 2 * len(ODD)
    for name, file in zip(ODD, files, strict=True):
        assert name in course.page(f"handouts/{file}").text and name in course.page("report").text
        assert "<u>=1</u>" in course.page(f"feedback/{file}").text
        introduction, setup, *_ = json.loads((course.folder / f"handouts/{file}.ipynb").read_bytes())["cells"]
        (tmp_path / "shown.html").write_text(to_html(introduction["source"].replace("\\\\$", "&#36;")), "utf-8")
        assert Page(tmp_path / "shown.html").text.startswith(f"<i>*Week*</i> {name} ·")
        assert json.loads(setup["source"].split('"""')[1])["student"] == name
    for page in course.folder.rglob("*.html"):
        assert not {"script", "u"} & {tag for tag, _ in Page(page).tags} and "<i>*Week*</i>" in Page(page).text
    for table in "key.csv", "gradebook.csv":
        assert {row["student"] for row in read_csv(course.folder / table)} == {
            f"'{name}" if name[0] in "=@-" else name for name in ODD
        }
    for workbook in "paper-answers.xlsx", "gradebook.xlsx":
        cells = openpyxl.load_workbook(course.folder / workbook).active["A"][-len(ODD) :]
        assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in ODD]
