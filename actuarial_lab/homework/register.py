"""Finding the student whom a row of a file names."""

import difflib
from collections import defaultdict
from collections.abc import Sequence

from .columns import IDENTITY, HeadedSheet, Person, folded
from .record import MAX_NAME, Student
from .writing import quoted, unguarded

_SUGGESTIONS = 30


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

    def owner(self, table: HeadedSheet, row: int) -> tuple[Student | None, str]:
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
