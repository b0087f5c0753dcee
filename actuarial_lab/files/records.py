"""A sheet as a list of records under one row of headings, such as claims or policies."""

import re
import warnings
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arguments import Floats, number
from .choices import Choice, ChoiceNeeded, folded, matching, narrowed, shown
from .grid import Sheet, read_grid
from .numerals import Numerals, is_numeral

_TOTAL = re.compile(
    r"(grand |sub)?(totals?|totale|sum|summe|gesamt|insgesamt|razem|"
    r"разом|всього|усього|итого|всего|mean|average)\W*"
)
_MISSING = re.compile(r"|-|–|—|\.|na|n/a|nan|null|none|#n/a")
_NUMBERING = re.compile(
    r"|#|no?\W+|no|nr\W*|(no ?)?[пз]/п|id|.*[\W_](id|no|nr)\W*|(policy|claim)(id| ?number)|index|"
    r"row ?(names?|number)?|unnamed.*|obs|policy|номер.*|поліс|полис"
)
_TIME = re.compile(r"((?!per)[^\W_]+[\W_])?(year|month|day|date|jahr|annee|рік|год|місяць|месяц|дата)")


class Field:
    """One column of the records."""

    def __init__(self, records: "Records", column: int) -> None:
        self._records, self._column = records, column
        self.number = column + 1
        above = (records.sheet.rows[row][column].text for row in records.heading_rows)
        self.labels = tuple(text for text in above if text.strip("-–"))
        self.titles: tuple[str, ...] = ()
        self.heading = " ".join(self.labels)
        self.texts = [records.sheet.rows[row][column].text for row in records.rows]

    def __str__(self) -> str:
        return f"column {self.number}" + (f' "{shown(self.heading)}"' if self.heading else "")

    @cached_property
    def rough(self) -> Floats:
        """The numbers that it holds, good enough to recognise the column by."""
        values = self._records.numerals.column(self._column, self._records.rows, any_scale=True)
        return values[np.isfinite(values)]

    @cached_property
    def is_numeric(self) -> bool:
        sample = [text for text in self.texts[:2000] if not _MISSING.fullmatch(text.casefold())]
        return sum(map(is_numeral, sample)) > len(sample) / 2 and len(self.rough) > 0

    @property
    def is_whole(self) -> bool:
        return bool((self.rough == self.rough.round()).all() and self.rough.min() >= 0)

    @property
    def is_label(self) -> bool:
        """Whether it numbers or dates the rows, and so holds no data."""
        if self.says(_TIME, wholly=True):
            return True
        if not self.is_whole or not self.says(_NUMBERING, wholly=True):
            return False
        counts_up = self.rough[0] in (0, 1) and (np.diff(self.rough) > 0).all()
        return bool(self.heading or (counts_up and self._records.heading_rows))

    def says(self, pattern: re.Pattern[str], wholly: bool = False) -> bool:
        test = pattern.fullmatch if wholly else pattern.search
        return any(test(folded(text)) for text in self.labels or ("",))

    def values(self, *, may_be_missing: bool = False) -> Floats:
        """A number of 0 or more for every record, or NaN for one that is missing and may be."""
        records = self._records
        values = records.numerals.column(self._column, records.rows)
        for k in np.flatnonzero(~(values >= 0)):
            text = self.texts[k]
            if values[k] < 0:
                raise ValueError(f"{self.place(k)} holds {text}, and cannot be negative")
            if not (may_be_missing and _MISSING.fullmatch(text.casefold())):
                found = f"holds {shown(text, 30)!r}, which is not a number" if text else "is empty"
                raise ValueError(f"{self.place(k)} {found}")
        return values

    def whole_values(self) -> Floats:
        values = self.values()
        for k in np.flatnonzero(values != values.round()):
            raise ValueError(f"{self.place(k)} holds {self.texts[k]}, which is not a whole number")
        return values

    def place(self, record: int | np.intp) -> str:
        return f"row {self._records.rows[record] + 1}, {self}"

    def as_choice(self) -> str:
        holds = f"from {self.rough.min():,.6g} to {self.rough.max():,.6g}" if self.is_numeric else "no numbers"
        return f"{shown(self.heading) or 'no heading'}, {holds}"


class Records:
    """The rows that hold data: without titles, headings, totals and footnotes."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.numerals = sheet, Numerals(sheet)
        self.labels = (sheet.name,)
        filled = sheet.filled_rows()
        sample = filled[:400]
        counts = [sum(is_numeral(sheet.rows[row][c].text) for row in sample) for c in range(sheet.width)]
        numeric = [c for c, count in enumerate(counts) if count > max(counts) / 2]
        usual = np.median([sum(map(bool, sheet.texts(row))) for row in sample])

        def is_record(row: int) -> bool:
            texts = sheet.texts(row)
            numbers = sum(is_numeral(texts[c]) for c in numeric)
            is_note = next(filter(None, texts)).endswith(":") or sum(map(bool, texts)) <= usual / 2
            return not is_note and numbers >= max(len(numeric) / 2, 1)

        first = next((k for k, row in enumerate(filled) if is_record(row)), len(filled))
        if first > 1 and numeric and _is_spoiled_number(sheet.rows[filled[first - 1]][numeric[0]].text):
            first -= 1
        last = len(filled)
        while last > first and _is_footnote(sheet.texts(filled[last - 1])):
            last -= 1
        above = filled[:first]
        self.heading_rows = [row for row in above[-3 if usual > 1 else -1 :] if _heads_columns(sheet.texts(row), usual)]
        self.titles = tuple(" ".join(filter(None, sheet.texts(row))) for row in above[:20])
        headings = [sheet.rows[row] for row in self.heading_rows]
        self.rows = [
            row
            for row in filled[first:last]
            if sheet.rows[row] not in headings
            and not any(_TOTAL.fullmatch(cell.text.casefold()) for cell in sheet.rows[row][:3])
        ]

    @cached_property
    def fields(self) -> list[Field]:
        return [Field(self, column) for column in range(self.sheet.width)]

    @cached_property
    def data_fields(self) -> list[Field]:
        numeric = [field for field in self.fields if field.is_numeric]
        return [field for field in numeric if not field.is_label]

    def field(self, name: str, column: int | str) -> Field:
        """The column that the argument `name` gives by its number or its heading."""
        if isinstance(column, str):
            found = narrowed(self.fields, [column]) if matching(self.fields, column) else []
        else:
            found = self.fields[int(number(name, column, at_least=1, whole=True)) - 1 :][:1]
        if len(found) != 1:
            problem = "Several columns are" if found else "No column is"
            raise self.ask(name, f"{problem} called {column!r:.60}.", found or self.data_fields or self.fields)
        return found[0]

    def ask(self, name: str, question: str, fields: Sequence[Field]) -> ChoiceNeeded:
        return ChoiceNeeded(question, [Choice(f.as_choice(), others={name: f.number}) for f in fields])

    def refuse_if_cut(self) -> None:
        sheet = self.sheet
        if sheet.ends_mid_line and len(self.rows) > 2:
            *earlier, final = (sum(map(bool, sheet.texts(row))) for row in [*self.rows[-20:-1], len(sheet.rows) - 1])
            if final < min(earlier) and self.rows[-1] == len(sheet.rows) - 1:
                raise ValueError(f"row {len(sheet.rows)} breaks off: the file seems truncated")


def _heads_columns(texts: list[str], usual: float) -> bool:
    filled = [text for text in texts if text]
    return (len(filled) > usual / 2 or not texts[0]) and not (len(filled) > 1 and filled[0].endswith(":"))


def _is_spoiled_number(text: str) -> bool:
    return bool(re.fullmatch(r"[^\d]{0,7}\d[\d., ]*|-?inf(inity)?|nan?|n/a|#\w+.*[!?a]", text.casefold()))


def _is_footnote(texts: list[str]) -> bool:
    filled = [text for text in texts if text]
    return len(filled) == 1 and not is_numeral(filled[0]) and not _is_spoiled_number(filled[0]) and len(filled[0]) > 5


def read_records(content: bytes, picks: Sequence[str]) -> Records:
    """The one sheet that holds numbers, or the one that the picks name."""
    sheets = [records for sheet in read_grid(content) if (records := Records(sheet)).rows]
    sheets = [records for records in sheets if records.data_fields] or sheets
    if not sheets:
        raise ValueError("the file has no rows of numbers")
    kept = narrowed(sheets, picks)
    if len(kept) != 1:
        if not sheets[0].sheet.name:
            raise ValueError("a text file has no sheets to pick from")
        question = "The workbook has several sheets with numbers." if kept else "No sheet has that name."
        names = [records.sheet.name for records in kept or sheets]
        raise ChoiceNeeded(question, [Choice(name, pick=(name,)) for name in names])
    kept[0].refuse_if_cut()
    return kept[0]


def without_missing(field: Field, values: Floats) -> Floats:
    missing = np.flatnonzero(np.isnan(values))
    if len(missing):
        first = field.place(missing[0])
        message = f"Rows without a number are left out: {len(missing)} in all, the first in {first}."
        warnings.warn(message, stacklevel=4)
    return values[~np.isnan(values)]
