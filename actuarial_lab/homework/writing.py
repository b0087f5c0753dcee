"""Writing tables and files so that people's text stays text and none of their work is lost."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from ..files.saving import Changes

EARLIER = "earlier"

Rows = Iterable[Sequence[str | float]]

_FORMULA = re.compile(r"'*[-=+@]")
_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)?(e[-+]?\d+)?%?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.I)


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def guarded(text: str) -> str:
    """The text with an apostrophe before anything that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_bytes(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [guarded(printable(cell)) if isinstance(cell, str) else f"{cell:.10g}" for cell in row] for row in rows
    )
    # Excel needs the byte-order mark to read other alphabets; plain ASCII is better off without it.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def xlsx_bytes(name: str, header: Sequence[str], rows: Rows, *, width: int, title: str = "") -> bytes:
    """A workbook of one sheet. Text cells, the empty ones too, are formatted so that 1/2 stays 1/2."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(name)
    for column, heading in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(column)].width = 30 if heading in ("student", "email") else width
    sheet.freeze_panes = "B3" if title else "B2"

    def text_cell(text: str, **styles: Any) -> Any:
        cell = WriteOnlyCell(sheet, printable(text) or None)
        cell.data_type, cell.number_format = "s", "@"
        for style, value in styles.items():
            setattr(cell, style, value)
        return cell

    if title:
        sheet.append([text_cell(title)])
    look = dict(
        font=Font(bold=True),
        fill=PatternFill("solid", fgColor="E3EDF7"),
        alignment=Alignment(wrap_text=True, vertical="top"),
    )
    sheet.append([text_cell(heading, **look) for heading in header])
    for row in rows:
        sheet.append([text_cell(cell) if isinstance(cell, str) else cell for cell in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def file_stem(name: str, taken: set[str]) -> str:
    """A file name for a person that is safe on every system, and differs from those `taken`, which it joins."""
    words = re.findall(r"\w+", re.sub("['’ʼ]", "", unicodedata.normalize("NFC", name)))
    stem = "-".join(words)[:45].strip("-") or "student"
    if _DEVICES.fullmatch(stem):
        stem += "_"
    choices = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    free = next(choice for choice in choices if choice.casefold() not in taken)
    taken.add(free.casefold())
    return free


def free_name(path: Path) -> Path:
    """`path`, or the first of name-2, name-3, ... that does not exist."""
    names = (path if number == 1 else path.with_stem(f"{path.stem}-{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def keep_a_copy(path: Path, changes: Changes) -> str:
    """Copy a file that holds someone's edits before it is rewritten, and say where the copy is."""
    copy = free_name(path.parent / EARLIER / path.name)
    changes.write(copy, path.read_bytes())
    return f"{EARLIER}/{copy.name}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def quoted(text: str) -> str:
    text = " ".join(printable(text[:200]).split())
    return f"“{text[:80]}{'…' if len(text) > 80 else ''}”"
