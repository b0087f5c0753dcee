"""The one reader of grids: CSV, text, .xlsx and .xls, known by their content and not by their suffix.

>>> sheet, = read_grid("Група 1\\n\\nstudent;mark\\nStudent 01; 4,5\\n".encode("cp1251"))
>>> sheet.texts(0), sheet.header_row(), sheet.texts(3)
(['Група 1', ''], 2, ['Student 01', '4,5'])
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .decoding import decode
from .sheet import Cell, Sheet
from .text import read_text
from .workbooks import read_xls, read_xlsx

__all__ = ["MAX_BYTES", "Cell", "Sheet", "Source", "naming", "read_bytes", "read_grid"]

MAX_BYTES = 20_000_000

Source = str | os.PathLike[str] | bytes  # a path, or the content of an uploaded file

_OTHER_FILES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"{\\rtf": "a Word document",
}
_OTHER_TEXTS = {
    r"(<\?xml[^>]*>\s*)?<(!doctype html|html|table|head|body|meta)\b": "a web page",
    r"<\?xml": "an XML document",
    r'\{\s*"|\[\s*[{\[]': "JSON, such as a notebook",
    r"version https://git-lfs": "a Git LFS pointer",
}


def read_grid(source: Source) -> list[Sheet]:
    """The sheets of a file that are not empty: at least one, and just one for a text file.

    A file that cannot be used raises ValueError, with its name and the cause; a missing one, OSError.
    """
    with naming(source):
        content = read_bytes(source)
        if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            sheets = read_xlsx(content)
        elif content.startswith(b"\xd0\xcf\x11\xe0"):
            sheets = read_xls(content)
        else:
            sheets = [read_text(_table_text(content))]
        if sheets := [sheet for sheet in sheets if sheet.rows]:
            return sheets
        raise ValueError("the file is empty")


def read_bytes(source: Source) -> bytes:
    if not isinstance(source, bytes):
        if Path(source).is_dir():
            raise ValueError("this is a folder, not a file")
        with Path(source).open("rb") as file:
            source = file.read(MAX_BYTES + 1)
    if len(source) > MAX_BYTES:
        raise ValueError(f"the file is too large: the limit is {MAX_BYTES // 10**6} MB")
    return source


@contextmanager
def naming(source: Source) -> Iterator[None]:
    """Put the file's name before the message of any ValueError."""
    try:
        yield
    except ValueError as error:
        if not isinstance(source, bytes):
            error.args = (f"{Path(source).name or source}: {error.args[0]}",)
        raise


def _table_text(content: bytes) -> str:
    kind = next((kind for start, kind in _OTHER_FILES.items() if content.startswith(start)), None)
    if kind is None:
        text = decode(content)
        opening = text[:2000].lstrip()
        kind = next((kind for start, kind in _OTHER_TEXTS.items() if re.match(start, opening, re.I)), None)
    if kind:
        raise ValueError(f"the file is {kind}, not a table. Save the table as CSV or .xlsx")
    return text
