"""Reading the class list, and making students of the people who are new in it."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..files.grid import naming, read_grid
from .columns import HeadedSheet, Person, folded
from .record import MAX_NAME, MAX_STUDENTS, Student
from .register import Register
from .writing import counted, file_stem, listed, quoted


def read_roster(path: Path) -> tuple[list[Person], list[str]]:
    """The people of a class list, and what the teacher should be told about it."""
    sheets = read_grid(path)
    with naming(path):
        tables = [table for sheet in sheets if (table := HeadedSheet.find(sheet))]
        if not tables:
            found = listed([quoted(text) for text in sheets[0].texts(sheets[0].header_row()) if text], 5)
            raise ValueError(f"no column is headed student, name, email or id. The table starts with {found}")
        table, people = tables[0], {}
        notes = [f"{path.name}: only the sheet {quoted(table.sheet.name)} was read."] if len(tables) > 1 else []
        for row in table.rows():
            person = table.person(row)
            if max(map(len, person)) > MAX_NAME:
                raise ValueError(f"row {row + 1} has a name, e-mail or id of more than {MAX_NAME} characters")
            if table.width > 1 and table.sheet.separator == "," and table.overflow(row):
                raise ValueError(f"row {row + 1} has more cells than the header. Put a name with a comma in quotes")
            if any(person):
                people[row + 1] = person
            else:
                notes.append(f"{path.name}: row {row + 1} names nobody, and is left out.")
            if len(people) > MAX_STUDENTS:
                raise ValueError(f"the limit is {MAX_STUDENTS:,} students")
        if not people:
            raise ValueError("there are no students under the header")
        _refuse_repeats(people)
    if garbled := [str(row) for row, person in people.items() if "\ufffd" in "".join(person)]:
        notes.append(f"{path.name}: a letter could not be read in row {listed(garbled)}. Save it as UTF-8 or .xlsx.")
    for field in ("email", "id"):
        if 0 < (lacking := sum(not getattr(person, field) for person in people.values())) < len(people):
            notes.append(f"There is no {field} for {counted(lacking, 'student')}: Moodle cannot match them by it.")
    return list(people.values()), notes


def _refuse_repeats(people: dict[int, Person]) -> None:
    names = Counter(folded(person.name) for person in people.values())
    seen: dict[tuple[str, str], int] = {}
    for row, person in people.items():
        marks = {"email": person.email, "id": person.id}
        if not any(marks.values()) and names[folded(person.name)] > 1:
            marks = {"name": person.name}
        for field, text in marks.items():
            if text and (earlier := seen.setdefault((field, folded(text)), row)) != row:
                raise ValueError(
                    f"rows {earlier} and {row} have the same {field}, {quoted(text)}. "
                    "Remove one, or give each their own e-mail or id"
                )


def newcomers(people: Sequence[Person], present: Sequence[Student]) -> list[Student]:
    """Those of `people` who are not `present` yet, each with a name and a file name of their own."""
    register = Register(present)
    new = [person for person in people if not register.holds(person)]
    names = Counter(folded(person.name) for person in new) + Counter(folded(student.name) for student in present)
    files = {student.file.casefold() for student in present}
    students = []
    for name, email, id in new:
        if name and names[folded(name)] > 1 and (email or id):
            name = f"{name} ({email or id})"
        name = name or email or id
        students.append(Student(name, email, id, file_stem(name, files)))
    for name, times in Counter(folded(student.name) for student in [*present, *students]).items():
        if times > 1:
            raise ValueError(f"Two students would both be called {quoted(name)}. Give each an e-mail or an id")
    return students
