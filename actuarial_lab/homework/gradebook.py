"""The gradebook, and the marks that a teacher sets by hand, in it or in overrides.csv.

A copy of each gradebook is kept as it was written. A cell that differs from the copy is the teacher's.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..files.grid import naming, read_grid
from ..files.numerals import possible_values
from ..files.saving import Changes
from .columns import HeadedSheet, folded
from .headings import Headings
from .marking import TOTAL, Override, Overrides, Result
from .record import GRADEBOOKS, LAST_WRITTEN, OVERRIDES, Record
from .register import Register
from .writing import csv_bytes, keep_a_copy, quoted, xlsx_bytes

_SHOWN_DECIMALS = 4
_SAME_MARK = 0.0051  # a spreadsheet may save marks to the two decimals that it shows

Marks = dict[tuple[str, str], float | None]  # by student and column; None for an empty cell


def write_gradebooks(record: Record, results: Sequence[Result], folder: Path, changes: Changes) -> None:
    known = [field for field in ("email", "id") if any(getattr(student, field) for student in record.students)]
    header = ["student", *known, *(task.id for task in record.tasks), TOTAL]
    rows = [
        [
            result.student.name,
            *(getattr(result.student, field) for field in known),
            *(round(problem.mark, _SHOWN_DECIMALS) for problem in result.problems),
            round(result.total, _SHOWN_DECIMALS),
        ]
        for result in results
    ]
    contents = csv_bytes([header, *rows]), xlsx_bytes("Gradebook", header, rows, width=10)
    for name, content in zip(GRADEBOOKS, contents, strict=True):
        changes.write(folder / name, content)
        changes.write(folder / LAST_WRITTEN / name, content)


def gather_overrides(record: Record, folder: Path, changes: Changes) -> tuple[Overrides, list[str]]:
    """All the teacher's marks, with those typed into a gradebook since the last grading now in overrides.csv."""
    reader = _Reader(record)
    overrides = reader.overrides(folder / OVERRIDES)
    edits: Marks = {}
    changed, notices = [], []
    for name in GRADEBOOKS:
        path, original = folder / name, folder / LAST_WRITTEN / name
        if not path.exists() or (original.exists() and path.read_bytes() == original.read_bytes()):
            continue
        changed.append(path)
        if not original.exists():
            notices.append(f"{LAST_WRITTEN}/{name} is gone, so any marks that you changed in {name} are not kept.")
            continue
        for key, mark in _edits(reader.marks(original), reader.marks(path)):
            if edits.setdefault(key, mark) != mark:
                raise ValueError(f"The two gradebooks have different new marks for {key[0]}, {key[1]}. Make them agree")
    notices += [f"{path.name} was changed; your copy is {keep_a_copy(path, changes)}." for path in changed]
    for (student, column), mark in edits.items():
        old = overrides[student].pop(column, Override(0))
        if mark is not None:
            overrides[student][column] = Override(mark, old.comment)
    if edits or not (folder / OVERRIDES).exists():
        if any(overrides.values()) and (folder / OVERRIDES).exists():
            keep_a_copy(folder / OVERRIDES, changes)
        rows = [(student, column, *set_) for student, own in overrides.items() for column, set_ in own.items()]
        changes.write(folder / OVERRIDES, csv_bytes([("student", "problem", "mark", "comment"), *rows]))
    most = {task.id: task.weight for task in record.tasks} | {TOTAL: record.full_marks}
    notices += [
        f"{OVERRIDES}: {student} gets {override.mark:g} for {column}, which is out of {most[column]:g}."
        for student, own in overrides.items()
        for column, override in own.items()
        if override.mark > most[column] + _SAME_MARK
    ]
    return overrides, notices


def _edits(before: Marks, after: Marks) -> Iterator[tuple[tuple[str, str], float | None]]:
    sums: dict[str, float] = defaultdict(float)
    for (student, column), mark in (before | after).items():
        sums[student] += 0 if column == TOTAL else mark or 0
    for (student, column), mark in after.items():
        old = before.get((student, column))
        if mark == old or (mark is not None and old is not None and abs(mark - old) < _SAME_MARK):
            continue
        # A total that was only brought into line with its row should go on following the row.
        follows = column == TOTAL and mark is not None and abs(mark - sums[student]) < 4 * _SAME_MARK
        yield (student, column), None if follows else mark


class _Reader:
    """Reads the teacher's own tables. A fault here stops the grading, since going on would lose a mark."""

    def __init__(self, record: Record) -> None:
        self._register, self._headings = Register(record.students), Headings(record.tasks)
        self._columns = {folded(task.id): task.id for task in record.tasks} | {TOTAL: TOTAL}

    def overrides(self, path: Path) -> Overrides:
        overrides: Overrides = defaultdict(dict)
        if not path.exists() or not path.stat().st_size:
            return overrides
        table = _table(path)
        with naming(path):
            if not {"problem", "mark"} <= table.columns.keys():
                raise ValueError("it needs the columns student, problem and mark")
            for row in table.rows():
                problem, comment = table.text(row, "problem"), table.text(row, "comment")
                try:
                    column = self._columns.get(folded(problem)) or self._headings.task(problem).id
                    student, mark = self._student(table, row), _mark(table.text(row, "mark"))
                    if table.sheet.separator == "," and (comment.isdigit() or table.overflow(row)):
                        raise ValueError("a comma splits a cell. Put a mark or comment that has one in quotes")
                except ValueError as error:
                    raise ValueError(f"row {row + 1}: {error}") from None
                if mark is not None:
                    overrides[student][column] = Override(mark, comment)
        return overrides

    def marks(self, path: Path) -> Marks:
        table, marks = _table(path), {}
        columns = {place: self._columns.get(folded(heading)) for place, heading in enumerate(table.headings)}
        with naming(path):
            for row in table.rows():
                try:
                    student = self._student(table, row)
                    if table.sheet.separator == "," and table.overflow(row):
                        raise ValueError("it has more cells than the header. Write marks with a decimal point")
                    for place, column in columns.items():
                        if column:
                            marks[student, column] = _mark(table.sheet.rows[row][place].text)
                except ValueError as error:
                    raise ValueError(f"row {row + 1}: {error}. Nothing was changed") from None
        return marks

    def _student(self, table: HeadedSheet, row: int) -> str:
        student, remark = self._register.find(table.person(row))
        if student is None or remark:
            raise ValueError(remark)
        return student.name


def _table(path: Path) -> HeadedSheet:
    if table := HeadedSheet.find(read_grid(path)[0]):
        return table
    raise ValueError(f"{path.name}: no column is headed student. Restore the header, or remove the file")


def _mark(text: str) -> float | None:
    if not text:
        return None
    by_point, by_comma = possible_values(text)
    mark = by_comma if "," in text else by_point
    if mark is None or "%" in text or not 0 <= mark < 1e6:
        raise ValueError(f"a mark must be a number, 0 or more, and {quoted(text)} is not")
    return mark
