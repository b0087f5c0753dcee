"""Numbers as people write them: 1,234.5, 1.234,5, 1 234,5, 1e+07, 4,5 %."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from ..arguments import Floats
from .sheet import Cell, Sheet

_CURRENCY = r"(?:[$€£¥₴₽₹]|грн\.?|руб\.?|zł|uah|usd|eur|gbp|chf|pln)"
_NUMERAL = re.compile(
    rf"(?:{_CURRENCY} ?)?([+-]?)([\d.,][\d.,' ]*?)(e[+-]?\d{{1,3}})? ?(?:(%|‰)|{_CURRENCY})?", re.I | re.A
)
_SPELLINGS = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})(?:[{mark}]\d*)?")
    for mark, group in (".,", ",.")
}
_PLAIN = re.compile(r"\d+(\.(\d\d?|\d{4,}))?", re.A)
_POWER = {None: 0, "%": 2, "‰": 3}


@lru_cache(maxsize=65_536)
def possible_values(text: str) -> tuple[float | None, float | None]:
    """The number that `text` spells if the decimal mark is a point, and if it is a comma.

    >>> possible_values("1,234"), possible_values("0,5"), possible_values("1 234.5"), possible_values("n/a")
    ((1234.0, 1.234), (None, 0.5), (1234.5, None), (None, None))
    """
    if len(text) > 60:
        return None, None
    if _PLAIN.fullmatch(text):
        return float(text), None if "." in text else float(text)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    parts = _NUMERAL.fullmatch(text)
    if not parts:
        return None, None
    sign, digits, exponent, unit = parts.groups()
    power = int(exponent[1:] if exponent else 0) - _POWER[unit]

    def read(mark: str, group: str) -> float | None:
        if not _SPELLINGS[mark].fullmatch(digits) or (exponent and group in digits):
            return None
        bare = digits.replace(group, "").replace(" ", "").replace("'", "").replace(mark, ".")
        value = float(f"{sign}{bare}e{power}") if bare.strip(".") else math.nan
        return value if math.isfinite(value) else None

    return read(".", ","), read(",", ".")


def is_numeral(text: str) -> bool:
    return possible_values(text) != (None, None)


def _evident_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark of those numerals that can be read in one way only."""
    points = commas = 0
    for text in texts:
        by_point, by_comma = possible_values(text)
        points += by_comma is None and by_point is not None
        commas += by_point is None and by_comma is not None
    return None if points == commas else "." if points > commas else ","


class Numerals:
    """Reads columns of one sheet, settling 1,234 by the column's other numbers and then by the sheet's."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    @cached_property
    def _sheet_mark(self) -> str | None:
        rows = self._sheet.rows[:3000]
        return _evident_mark(cell.text for row in rows for cell in row if cell.kind == "text")

    def column(self, column: int, rows: Sequence[int], *, any_scale: bool = False) -> Floats:
        """The numbers in a column, with NaN for every cell that holds none.

        With `any_scale`, a column that may be a thousand times too small throughout is accepted.
        """
        cells = [self._sheet.rows[row][column] for row in rows]
        texts = [cell.text for cell in cells if cell.kind == "text"]
        doubtful = [text for text in texts if None not in (both := possible_values(text)) and both[0] != both[1]]
        mark = self._mark(texts, doubtful) if doubtful else "."
        if mark is None and not any_scale:
            row = rows[[cell.text for cell in cells].index(doubtful[0])]
            small, large = sorted(value or 0 for value in possible_values(doubtful[0]))
            raise ValueError(
                f"row {row + 1}, column {column + 1}: {doubtful[0]} may mean {large:g} or {small:g}, and no "
                f"other number settles it. Write it as {large:.2f} or as {small:.4f}"
            )
        mark = mark or ("," if "," in doubtful[0] else ".")
        return np.array([_value(cell, mark) for cell in cells], dtype=float)

    def _mark(self, texts: list[str], doubtful: list[str]) -> str | None:
        if mark := _evident_mark(texts):
            return mark
        used, other = ",." if "," in doubtful[0] else ".,"
        # Whoever writes 12.500 for twelve and a half writes 932.000 too, so a bare 932 means thousands.
        bare = any(text.isdecimal() and 1 < len(text) < 4 for text in texts)
        if bare and any(text.endswith("0") for text in doubtful):
            return other
        if self._sheet_mark or self._sheet.separator == ",":
            return self._sheet_mark or "."
        if any(text.isdecimal() and len(text) > 3 for text in texts):
            return used
        return "." if used == "." and not bare and self._sheet.separator != ";" else None


def _value(cell: Cell, mark: str) -> float:
    if cell.kind != "text":
        return cell.value if isinstance(cell.value, float) else math.nan
    first, second = possible_values(cell.text)[:: 1 if mark == "." else -1]
    return first if first is not None else second if second is not None else math.nan
