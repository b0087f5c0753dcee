"""Reading hand-ins: tables with a row per answer (the long form) or a row per student (the wide form)."""

import glob
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from ..files.grid import Cell, read_grid
from .columns import HeadedSheet, folded, role_of
from .dates import moments
from .headings import Headings, Unmatched
from .record import FEEDBACK, GRADEBOOKS, HAND_IN_VERSION, HANDOUTS, KEY, OVERRIDES, RECORD, REPORT, Record, Student
from .register import Register
from .writing import EARLIER, counted, listed, printable, quoted

MAX_FILES = 20_000
MAX_HAND_INS = 20_000  # in one table with a row per student

_NOT_ANSWERS = re.compile(r"№|#|no\.?|group|група|score|результат|total|total points|quiz feedback|last modified time")

Key = tuple[str, str]  # a problem's id and the name of a part


@dataclass
class HandIn:
    student: Student
    source: str
    saved: datetime | None
    answers: dict[Key, Cell] = field(default_factory=dict)


class Collector:
    """Gathers hand-ins by student, and a notice for everything that it cannot use."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._register = Register(record.students)
        self._headings = Headings(record.tasks)
        self.hand_ins: dict[str, list[HandIn]] = defaultdict(list)
        self._faults: dict[tuple[str, str], list[int]] = defaultdict(list)

    @property
    def notices(self) -> list[str]:
        """One line for each cause in each file, with the rows that it affects."""
        lines = []
        for (source, cause), rows in self._faults.items():
            where = f", row{'s' * (len(rows) > 1)} {listed([str(row + 1) for row in rows], 5)}" if rows else ""
            lines.append(f"{source}{where}: {cause}.")
        return lines

    def _notice(self, source: str, cause: str, row: int | None = None) -> None:
        self._faults[source, cause].extend([] if row is None else [row])

    def read(self, path: Path, name: str) -> None:
        name = printable(name)  # an archive from another system may unpack to names that are not Unicode
        if path.suffix.lower() == ".ipynb":
            self._notice(name, "not graded: this is the notebook. Ask for the file that “Save my answers” makes")
            return
        try:
            sheets = read_grid(path)
        except ValueError as error:
            self._notice(name, f"not graded: {str(error).removeprefix(f'{path.name}: ')}")
            return
        except OSError as error:
            self._notice(name, f"not graded: {(error.strerror or str(error)).lower()}")
            return
        for sheet in sheets:
            source = f"{name}, sheet {quoted(sheet.name)}" if len(sheets) > 1 else name
            table = HeadedSheet.find(sheet, self._headings.names_a_problem)
            if table is None:
                self._notice(source, "not graded: no column is headed student, name, email or id")
            elif next(table.rows(), None) is None:
                self._notice(source, "not graded: there is nothing under the header")
            elif "problem" in table.columns and "answer" in table.columns:
                self._read_long(table, source)
            elif table.headings[-1] == "total" and path.stem.startswith("gradebook"):
                self._notice(source, "not graded: this is a gradebook, which holds marks and not answers")
            else:
                self._read_wide(table, source)

    def _rows(self, table: HeadedSheet, source: str) -> Iterator[tuple[int, Student, datetime | None]]:
        """The rows that belong to this homework and to a student of the class."""
        rows = list(table.rows())
        stamps = list({table.text(row, "saved") for row in rows})
        times = dict(zip(stamps, moments(stamps), strict=True))
        owners: dict[tuple[str, ...], tuple[Student | None, str]] = {}
        for row in rows:
            code, version = table.text(row, "homework").lower(), table.text(row, "version")
            if version not in ("", str(HAND_IN_VERSION)):
                self._notice(source, f"not graded: version {quoted(version)} needs a later actuarial-lab")
            elif re.fullmatch("h[0-9a-f]{6}", code) and code != self._record.code:
                self._notice(source, f"not graded: it answers homework {code}, and this is {self._record.code}")
            else:
                if (identity := table.identity(row)) not in owners:
                    owners[identity] = self._register.owner(table, row)
                student, remark = owners[identity]
                if remark:
                    self._notice(source, remark if student else f"not graded: {remark}", row)
                if student:
                    yield row, student, times[table.text(row, "saved")]

    def _read_long(self, table: HeadedSheet, source: str) -> None:
        column = table.columns["answer"][0]
        latest: dict[str, HandIn] = {}
        for row, student, saved in self._rows(table, source):
            cell = table.sheet.rows[row][column]
            if table.sheet.separator == "," and (extra := table.overflow(row)):
                if column != table.width - 1:
                    self._notice(source, _TOO_MANY_CELLS, row)
                    continue
                cell = Cell(",".join([cell.text, *extra]))  # a decimal comma, typed without quotes
            if "version" in table.columns and not table.text(row, "version"):
                self._notice(source, "not graded: the row is cut short, so the file may be truncated", row)
                continue
            try:
                task, part = self._headings.row(table.text(row, "problem"), table.text(row, "part"))
            except Unmatched as cause:
                self._notice(source, f"not graded: {cause}", row)
                continue
            hand_in = latest.get(student.name)
            if hand_in is None or (task.id, part) in hand_in.answers or saved != hand_in.saved:
                hand_in = HandIn(student, source if hand_in is None else f"{source}, from row {row + 1}", saved)
                latest[student.name] = hand_in
                self.hand_ins[student.name].append(hand_in)
            hand_in.answers[task.id, part] = cell
        if "version" in table.columns:  # a notebook writes a row for every part, answered or not
            for hand_in in latest.values():
                if lost := [t.code(part) for t, part in self._record.parts() if (t.id, part) not in hand_in.answers]:
                    self._notice(source, f"there is no row for {listed(lost)}, so the file may be truncated")

    def _read_wide(self, table: HeadedSheet, source: str) -> None:
        if len(table.sheet.rows) - table.header - 1 > MAX_HAND_INS:
            self._notice(source, f"not graded: a table with a row per student is limited to {MAX_HAND_INS:,} rows")
            return
        columns = self._answer_columns(table, source)
        if not columns:
            return
        for row, student, saved in self._rows(table, source):
            answers = {key: table.sheet.rows[row][column] for key, column in columns.items()}
            if table.sheet.separator == "," and table.overflow(row):
                self._notice(source, _TOO_MANY_CELLS, row)
            elif table.text(row, "saved") or any(cell.text for cell in answers.values()):
                self.hand_ins[student.name].append(HandIn(student, f"{source}, row {row + 1}", saved, answers))

    def _answer_columns(self, table: HeadedSheet, source: str) -> dict[Key, int]:
        columns: dict[Key, int] = {}
        unused = []
        for column, heading in enumerate(table.headings):
            if role_of(heading) or self._headings.is_about_an_answer(heading):
                continue
            if _NOT_ANSWERS.fullmatch(folded(heading)) and not self._headings.names_a_problem(heading):
                continue
            try:
                task, part = self._headings.column(heading)
                if columns.setdefault((task.id, part), column) != column:
                    raise Unmatched(f"an earlier column already answers {task.code(part)}")
            except Unmatched as cause:
                beyond = column >= table.width and table.sheet.separator == ","
                if not beyond and any(row[column].text for row in table.sheet.rows[table.header + 1 :]):
                    unused.append(f"column {quoted(heading) if heading else column + 1} is not used: {cause}")
        codes = [task.code(part) for task, part in self._record.parts() if (task.id, part) not in columns]
        if not columns:
            self._notice(
                source,
                f"not graded: it needs the columns problem, part and answer, or columns headed {listed(codes, 4)}",
            )
            return {}
        for remark in unused:
            self._notice(source, remark)
        if codes:
            self._notice(source, f"there is no column for {listed(codes)}")
        return columns


_TOO_MANY_CELLS = "not graded: the row has more cells than the header. Put a number with a decimal comma in quotes"


def hand_in_files(paths: Sequence[Path], homework: Path) -> dict[Path, str]:
    """The files named or in the folders named, each once, with a short name for notices."""
    ours = {(homework / name).resolve() for name in (RECORD, KEY, *GRADEBOOKS, OVERRIDES, REPORT, FEEDBACK, EARLIER)}
    handouts = (homework / HANDOUTS).resolve()
    files: dict[Path, str] = {}
    names: set[str] = set()
    for given in paths:
        # Windows leaves *.csv for the program to expand.
        for path in [given] if given.exists() else sorted(map(Path, glob.glob(str(given)))) or [given]:
            if len(files) >= MAX_FILES:
                raise ValueError(f"More than {counted(MAX_FILES, 'file')} are named, which is the limit")
            if not path.is_dir():
                files.setdefault(path.resolve(), str(path) if path.name in names else path.name)
                names.add(path.name)
                continue
            folder = path.resolve()
            for found in _walk(folder, ours):
                if found.suffix in (".html", ".ipynb") and found.parent in (handouts, handouts.parent):
                    continue
                files.setdefault(found, found.relative_to(folder).as_posix())
                if len(files) > MAX_FILES:
                    raise ValueError(f"{path} holds more than {counted(MAX_FILES, 'file')}, which is the limit")
    return files


def _walk(folder: Path, skipped: set[Path]) -> Iterator[Path]:
    """The files below a folder in the order of their names, without hidden ones and Excel's lock files."""
    for parent, folders, names in os.walk(folder):
        here = Path(parent)
        folders[:] = sorted(
            name for name in folders if name[0] != "." and name != "__MACOSX" and here / name not in skipped
        )
        paths = (here / name for name in sorted(names) if not name.startswith((".", "~$")))
        yield from (path for path in paths if path not in skipped and path.is_file())


def answers_that_count(hand_ins: Sequence[HandIn], keep: str) -> tuple[dict[Key, Cell], str]:
    """For each part, a student's last (or first) answer that is not blank; and a notice if they sent several."""
    timed = all(hand_in.saved for hand_in in hand_ins)
    ordered = sorted(hand_ins, key=lambda hand_in: hand_in.saved or datetime.min) if timed else hand_ins
    answers: dict[Key, Cell] = {}
    for hand_in in ordered if keep == "last" else reversed(ordered):
        answers |= {key: cell for key, cell in hand_in.answers.items() if cell.text}
    if len(hand_ins) == 1:
        return answers, ""
    sources = listed([f"({number}) {hand_in.source}" for number, hand_in in enumerate(ordered, 1)])
    order = "by the time saved" if timed else "in the order read"
    return answers, (
        f"{ordered[0].student.name} has {len(ordered)} hand-ins, {order}: {sources}. "
        f"The {keep} answer to each part counts."
    )
