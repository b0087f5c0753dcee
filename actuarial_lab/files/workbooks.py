"""Excel workbooks, new (.xlsx) and old (.xls)."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any

from .sheet import EMPTY, MAX_CELLS, MAX_ROWS, Cell, Sheet, check_size, rectangle

MAX_UNPACKED_BYTES = 50_000_000
_MAX_PARTS = 2_000
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^]]*\]')
_UNCOMPUTED_FORMULA = re.compile(rb'(?<!t="str")><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


class _Refusal(ValueError):
    """Our own complaint, as against the many kinds of error with which a library meets a damaged file."""


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except _Refusal as refusal:
        raise ValueError(str(refusal)) from None
    except Exception as error:
        raise ValueError("the workbook is truncated or damaged: save or download it again") from error


def read_xlsx(content: bytes) -> list[Sheet]:
    with _blaming_the_file():
        archive = zipfile.ZipFile(io.BytesIO(content))
        parts, names = archive.infolist(), archive.namelist()
        # zipfile never unpacks more than a part declares, so the declared sizes can be trusted.
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise _Refusal(f"the file is too large: it unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB")
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise _Refusal("OpenDocument and .xlsb files are not read: save it as .xlsx or CSV")
        if not any(name.startswith("xl/") for name in names):
            kind = "a Word document" if "word/document.xml" in names else "a zip archive"
            raise _Refusal(f"the file is {kind}, not a workbook or a text table")
        sheets = _xlsx_sheets(content, computed=True)
        if any(_UNCOMPUTED_FORMULA.search(archive.read(name)) for name in names if "worksheets/" in name):
            # A program wrote formulas and no values. The formula tells more than an empty cell would.
            formulas = _xlsx_sheets(content, computed=False)
            sheets = [_overlaid(sheet, under) for sheet, under in zip(sheets, formulas, strict=True)]
        return sheets


def _xlsx_sheets(content: bytes, *, computed: bool) -> list[Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)

    def rows(sheet: Any) -> Iterator[list[Cell]]:
        sheet.reset_dimensions()  # some programs declare a wrong size
        for row in sheet.iter_rows():
            yield [EMPTY if cell.value is None else _cell(cell.value, cell.number_format) for cell in row]

    return _collect((sheet.title, rows(sheet)) for sheet in book.worksheets)


def _overlaid(sheet: Sheet, under: Sheet) -> Sheet:
    rows = [list(row) for row in under.rows]
    for row, values in zip(rows, sheet.rows, strict=False):
        row[: len(values)] = [value if value.text else row[k] for k, value in enumerate(values)]
    return Sheet(sheet.name, rectangle(rows))


def read_xls(content: bytes) -> list[Sheet]:
    import xlrd

    with _blaming_the_file():
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise _Refusal("the workbook is protected by a password: save a copy without one")
        if "WordDocument".encode("utf-16-le") in content:
            raise _Refusal("the file is a Word document, not a workbook or a text table")
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

        def convert(cell: Any) -> Cell:
            if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
                return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return Cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
            if cell.ctype == xlrd.XL_CELL_NUMBER:
                style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                return _cell(cell.value, style.format_str if style else "")
            return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, "")

        return _collect((sheet.name, (list(map(convert, row)) for row in sheet.get_rows())) for sheet in book.sheets())


def _collect(sheets: Iterable[tuple[str, Iterable[list[Cell]]]]) -> list[Sheet]:
    collected: list[Sheet] = []
    kept = seen = 0
    for name, source in sheets:
        rows = []
        for row in source:
            rows.append(row)
            seen += len(row) or 1
            if len(rows) > MAX_ROWS or seen > MAX_CELLS:
                break
        try:
            check_size(len(rows), 0, seen)
            collected.append(Sheet(name, rectangle(rows, kept)))
        except ValueError as error:
            raise _Refusal(error) from None
        kept += len(rows) * collected[-1].width
    return collected


def _cell(value: object, number_format: str | None) -> Cell:
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        style = _LITERALS.sub("", number_format or "")
        if "%" in style:
            return Cell(f"{value * 100:.15g}%", "percent", float(value))
        digits = len(style) if set(style) == {"0"} and value == int(value) else 1  # an id such as 00123
        return Cell(f"{value:.15g}".zfill(digits), "number", float(value))
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return Cell(moment.isoformat(" ", "seconds").removesuffix(" 00:00:00"), "date", moment)
    if isinstance(value, time | timedelta):
        return Cell(str(value), "date")
    return Cell(str(value).strip())
