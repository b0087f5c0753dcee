"""The columns of a class list, a hand-in or a gradebook: finding the header, and what each heading means."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..files.grid import Sheet
from .writing import printable, unguarded

_ROWS_ABOVE_A_HEADER = 50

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


class HeadedSheet:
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
    def find(cls, sheet: Sheet, also_known: Callable[[str], object] = lambda _: False) -> "HeadedSheet | None":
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
