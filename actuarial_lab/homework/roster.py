"""Who is who: the columns that name students, the class list, and finding a student in it."""

import difflib
import functools
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..files.grid import Sheet, naming, read_grid
from .record import Student
from .writing import counted, file_stem, listed, printable, quoted, unguarded

MAX_STUDENTS = 5000
MAX_NAME = 200
_ROWS_ABOVE_A_HEADER = 50
_SUGGESTIONS = 30

# On many keyboards the Latin i stands in for the Ukrainian one.
_ALIKE = str.maketrans({**dict.fromkeys("’ʼ‘`´′", "'"), "і": "i", **dict.fromkeys("\u200b\u00ad\u200e\u200f")})
_HEADINGS = {
    "student": "student, students, студент, студенти, студент(ка), здобувач, учень",
    "name": "name, names, full name, student name, student's name, your name, your full name, name and surname, "
    "ПІБ, ПІП, ФИО, прізвище та ім'я, прізвище і ім'я, прізвище ім'я, ім'я та прізвище, повне ім'я, ПІБ студента, "
    "прізвище ім'я по батькові, прізвище ім'я та по батькові, what is your name, surname and name, "
    "first and last name, ваше ім'я, ваш ПІБ, ваше прізвище та ім'я",
    "first": "first name, given name, forename, ім'я, имя",
    "last": "last name, surname, family name, прізвище, фамилия",
    "middle": "middle name, patronymic, по батькові, отчество",
    "email": "email, mail, email address, your email, student email, електронна пошта, електронна адреса, пошта, "
    "ел. пошта, адреса електронної пошти, адрес электронной почты, электронная почта",
    "id": "id, student id, id number, student number, student no, username, login, ідентифікатор, "
    "ідентифікаційний номер, номер залікової книжки, залікова книжка, логін",
    "problem": "problem, problem id, exercise, task, задача, вправа, завдання",
    "part": "part, частина, пункт",
    "answer": "answer, answers, response, відповідь, ответ",
    "saved": "saved, timestamp, completion time, позначка часу, час завершення, отметка времени",
    "started": "start time, час початку",
    "homework": "homework",
    "version": "hand-in version",
    "mark": "mark, оцінка, бал",
    "comment": "comment, коментар",
}
IDENTITY = ("student", "name", "first", "last", "email", "id")


def folded(text: str) -> str:
    """The text without differences of letter case, spacing, apostrophes and Unicode forms."""
    return " ".join(unicodedata.normalize("NFKC", text.casefold().translate(_ALIKE)).split())


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", folded(text[:200]))


_ROLES = {_letters(heading): role for role, headings in _HEADINGS.items() for heading in headings.split(", ")}


@functools.lru_cache(maxsize=1000)
def role_of(heading: str) -> str | None:
    # A form's question may have an aside: "Full name (as in the register)". "Students (group 2)" is a title.
    before_aside = _ROLES.get(_letters(heading.partition("(")[0]))
    return _ROLES.get(_letters(heading), before_aside if before_aside in ("name", "email", "id") else None)


class Person(NamedTuple):
    """Somebody as a row of a file names them."""

    name: str
    email: str
    id: str


class Table:
    """A sheet under its header: the row with the most headings that are known, and one that names students."""

    def __init__(self, sheet: Sheet, header: int) -> None:
        self.sheet, self.header = sheet, header
        self.headings = sheet.texts(header)
        self.width = max(column for column, text in enumerate(self.headings, 1) if text)
        self.columns: dict[str, list[int]] = {}
        for column, heading in enumerate(self.headings):
            if role := role_of(heading):
                self.columns.setdefault(role, []).append(column)
        if "started" in self.columns and self.columns.get("id", [None])[0] == 0:
            del self.columns["id"][0]  # Microsoft Forms numbers its responses under "ID"

    @classmethod
    def find(cls, sheet: Sheet, also_known: Callable[[str], object] = lambda _: False) -> "Table | None":
        scores = {}
        rows = sheet.filled_rows()[:_ROWS_ABOVE_A_HEADER]
        for row in rows:
            texts = [text for text in sheet.texts(row) if text]
            if any(role_of(text) in IDENTITY for text in texts):
                scores[row] = sum(bool(role_of(text) or also_known(text)) for text in texts)
        if not scores:
            return None
        header = max(scores, key=scores.__getitem__)
        below = next((row for row in rows if row > header), -1)
        # The title "Students" over the heading "Name".
        return cls(sheet, below if scores.get(below) == scores[header] else header)

    def rows(self) -> Iterator[int]:
        """The rows of data, without any header that is repeated among them."""
        roles = {column: role for role in IDENTITY for column in self.columns.get(role, ())}
        for row in self.sheet.filled_rows():
            cells = self.sheet.rows[row]
            if row > self.header and any(role_of(cells[column].text) != role for column, role in roles.items()):
                yield row

    def text(self, row: int, role: str) -> str:
        for column in self.columns.get(role, ()):
            if text := self.sheet.rows[row][column].text:
                return unguarded(text)
        return ""

    def identity(self, row: int) -> tuple[str, ...]:
        """Every cell of a row that may say whose it is."""
        cells = self.sheet.rows[row]
        return tuple(cells[column].text for role in (*IDENTITY, "middle") for column in self.columns.get(role, ()))

    def overflow(self, row: int) -> list[str]:
        """The cells beyond the last heading, which an unquoted separator pushes there."""
        return [cell.text for cell in self.sheet.rows[row][self.width :] if cell.text]

    def person(self, row: int) -> Person:
        student, name, first, last, email, id = (self.text(row, role) for role in IDENTITY)
        in_parts = " ".join(filter(None, [last, first or name, self.text(row, "middle")]))
        name = student or (name if name and folded(last) in folded(name) else in_parts)
        if name and self.width == 1 and self.sheet.separator in (",", " "):
            name = f"{self.sheet.separator} ".join([name, *self.overflow(row)])
        if email.lower() == "anonymous":
            email = ""
        return Person(*(" ".join(printable(text).split()) for text in (name, email, id)))


def read_roster(path: Path) -> tuple[list[Person], list[str]]:
    """The people of a class list, and what the teacher should be told about it."""
    sheets = read_grid(path)
    with naming(path):
        tables = [table for sheet in sheets if (table := Table.find(sheet))]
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


class Register:
    """Finds the students of a homework by name, e-mail or id."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._exact = {
            folded(text): student
            for field in ("id", "email", "name")
            for student in students
            if (text := getattr(student, field))
        }
        self._loose: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            bare = student.name.removesuffix(f" ({student.email or student.id})")
            for key in {_loosely(bare), _loosely(student.id)} - {""}:
                self._loose[key].append(student)
        self._suggestions_left = _SUGGESTIONS

    def holds(self, person: Person) -> bool:
        """Whether this row of a class list is somebody who has the homework already."""
        if any(folded(text) in self._exact for text in (person.email, person.id)):
            return True
        namesake = self._exact.get(folded(person.name))
        return namesake is not None and not (person.email and namesake.email) and not (person.id and namesake.id)

    def find(self, person: Person) -> tuple[Student | None, str]:
        """The student, and a remark if there is none or the row is at odds with itself."""
        texts = [text for text in (person.email, person.id, person.name) if text]
        if not texts:
            return None, "no student is named"
        matches = {text: self._matches(text) for text in texts}
        sure = {text: found[0] for text, found in matches.items() if len(found) == 1}
        if sure:
            (text, student), *others = sure.items()
            if rival := next((other for other, found in others if found is not student), None):
                return student, f"{quoted(text)} and {quoted(rival)} are different students; counted for {student.name}"
            return student, ""
        if namesakes := next(filter(None, matches.values()), None):
            return None, f"{quoted(texts[-1])} may be {' or '.join(student.name for student in namesakes[:5])}"
        return None, f"unknown student {' '.join(map(quoted, reversed(texts)))}{self._suggestion(texts[-1])}"

    def owner(self, table: Table, row: int) -> tuple[Student | None, str]:
        """As `find`. A form may hold both an account's name and a typed one, so each gets its turn."""
        student, remark = self.find(table.person(row))
        if student is None:
            spare = (column for role in IDENTITY for column in table.columns.get(role, [])[1:])
            texts = (unguarded(table.sheet.rows[row][column].text) for column in spare)
            others = {found.name: found for text in texts for found in self._matches(text)}
            if len(others) == 1:
                return others.popitem()[1], ""
        return student, remark

    def _matches(self, text: str) -> list[Student]:
        student = self._exact.get(folded(text))
        return [student] if student else self._loose.get(_loosely(text), [])

    def _suggestion(self, text: str) -> str:
        self._suggestions_left -= 1  # each one scans the whole class
        if self._suggestions_left < 0:
            return ""
        close = difflib.get_close_matches(folded(text[:MAX_NAME]), self._exact, n=1, cutoff=0.8)
        return f" (the nearest in the class is {self._exact[close[0]].name})" if close else ""


def _loosely(text: str) -> str:
    """A name in any order of its words, or an id without the zeros that spreadsheets drop."""
    if text.isdigit():
        return text.lstrip("0")
    return " ".join(sorted(folded(text).replace("'", "").replace(",", " ").split()))
