import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from actuarial_lab.files.grid import MAX_BYTES, Cell, read_grid
from actuarial_lab.files.numerals import Numerals


def texts(content):
    (sheet,) = read_grid(content if isinstance(content, bytes) else content.encode())
    return [sheet.texts(row) for row in sheet.filled_rows()]


def workbook(*rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def archive(**parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return saved.getvalue()


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", "   ", ", "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_the_way_of_saving_does_not_matter(separator, line_end, encoding):
    rows = [["Ім’я", "Бал"], ["Студент 01", "4.5"], ["Студент 02", "=1+1"]]
    assert texts(line_end.join(separator.join(row) for row in rows).encode(encoding)) == rows


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        *[(word, "cp1252") for word in ("Âge", "männlich", "Età", "Élève à côté", "Größe", "café")],
        *[(word, "cp1251") for word in ("Вік", "ПІБ", "Сім'я", "Cтудент", "№ з/п, Група")],
        ("Prawdopodobieństwo zgonu mężczyzn według płci", "cp1250"),
    ],
)
def test_one_word_settles_the_code_page(word, encoding):
    assert texts(f"id;x\n1;{word}".encode(encoding))[1][1] == word


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        ("student\nStudent 01\nStudent 02", ["Student 02"]),
        ("student\nOne, Student\nStudent 02\nStudent 03\nStudent 04", ["Student 04"]),
        ("amount\n12,5\n7,25", ["7,25"]),
        ("Amount, UAH\n12,5\n7,25\n3,5", ["3,5"]),
        ("amount\n1 250,5\n12 000", ["12 000"]),
        ("claims,policies\n0,109\n1,65", ["1", "65"]),
        ("0,109\n1,65\n2,22", ["2", "22"]),
        ("Table 1, men\n0;0,5\n1;0,25", ["1", "0,25"]),
        ("student,answer\nStudent 01,1;2\nStudent 02,3;4", ["Student 02", "3;4"]),
        ('a,b\nx,"part 1: 2; part 2: 3"', ["x", "part 1: 2; part 2: 3"]),
        ("x q\n0 0,5\n1 0,25", ["1", "0,25"]),
        ("x    l\n0    100 000\n1     99 000", ["1", "99 000"]),
        ("x q l\n98 0.4 20\n99 0.5 12\n100 and over 1 6", ["100 and over", "1", "6"]),
        (" x    a     b\n 1  0.1   0.2\n 2  0.1   0.2\n 3        0.3", ["3", "", "0.3"]),
        ("sep=;\na,b;c\n1,5;2", ["1,5", "2"]),
        ("```csv\na,b\n1,2\n```\n", ["1", "2"]),
        ('a,b\n1,"two\nlines"', ["1", "two\nlines"]),
    ],
)
def test_separators_that_look_alike(text, last_row):
    assert texts(text)[-1] == last_row


def test_rows_keep_their_numbers_below_a_title():
    (sheet,) = read_grid(b"Group 1, autumn\n\nstudent,id,mark,note\n\nStudent 01,007,5,\n,,,\n")
    assert sheet.header_row() == 2
    assert sheet.filled_rows() == [0, 2, 4]
    assert sheet.texts(4) == ["Student 01", "007", "5", ""]


def test_a_workbook_cell_tells_what_excel_made_of_it():
    def style(sheet):
        sheet["C1"].number_format = "0.0%"
        sheet["E1"].number_format = "00000"

    (sheet,) = read_grid(workbook([" 1/2 ", 0.1 + 0.2, 0.07, datetime(2026, 1, 2), 123, "=1+1"], change=style))
    assert [cell[:2] for cell in sheet.rows[0]] == [
        ("1/2", "text"),
        ("0.3", "number"),
        ("7%", "percent"),
        ("2026-01-02", "date"),
        ("00123", "number"),
        ("=1+1", "text"),
    ]
    assert sheet.rows[0][2].value == 0.07


def test_content_decides_and_not_the_suffix(tmp_path):
    (tmp_path / "a.csv").write_bytes(workbook([1]))
    (tmp_path / "b.xlsx").write_text("1")
    assert read_grid(tmp_path / "a.csv")[0].rows == ((Cell("1", "number", 1.0),),)
    assert read_grid(tmp_path / "b.xlsx")[0].rows == ((Cell("1"),),)


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "1,234.5"], [1234, 1234.5]),
        (["100.000", "99.511", "932"], [100_000, 99_511, 932]),
        (["1\u00a0234,5", "1'000", "1e+07", "4,5 %", "2‰", "−５"], [1234.5, 1000, 1e7, 0.045, 0.002, -5]),
        (["$1,200.50", "590 грн"], [1200.5, 590]),
    ],
)
def test_numbers_as_people_write_them(column, expected):
    (sheet,) = read_grid("".join(f"a;{text}\n" for text in column).encode())
    assert list(Numerals(sheet).column(1, range(len(column)))) == expected


def test_a_number_with_two_possible_values_is_refused():
    (sheet,) = read_grid(b"a\t1,234\nb\t5,678\n")
    with pytest.raises(ValueError, match="row 1, column 2: 1,234 may mean 1234 or 1.234"):
        Numerals(sheet).column(1, [0, 1])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b" \n,,\n", "empty"),
        (workbook, "empty"),
        (lambda: workbook([1])[:2000], "truncated"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "truncated"),
        (lambda: b'a,b\n1,2\n3,"4', "truncated"),
        (lambda: "вік".encode()[:-1], "truncated"),
        (lambda: "age".encode("utf-16")[:-1], "truncated"),
        (lambda: b"%PDF-1.7", "PDF"),
        (lambda: b"<!DOCTYPE html><p>Not found", "web page"),
        (lambda: b'{"cells": []}', "JSON"),
        (lambda: bytes(range(256)), "neither text nor"),
        (lambda: archive(notes="hello"), "zip archive"),
        (lambda: archive(bomb=bytes(51_000_000)), "unpacks to more than 50 MB"),
        (lambda: bytes(MAX_BYTES + 1), "limit is 20 MB"),
        (lambda: b"1\n" * 200_001, "200,000 rows"),
        (lambda: b"1," * 2001, "2,000 columns"),
        (lambda: b"1," * 1500 + b"\n1,1" * 1500, "2,000,000 cells"),
        (lambda: workbook(change=lambda sheet: sheet.cell(1_000_000, 16_000, 1)), "too large"),
    ],
)
def test_an_unusable_file_is_refused_by_name_and_cause(tmp_path, make, cause):
    (tmp_path / "mine.csv").write_bytes(make())
    with pytest.raises(ValueError, match=f"^mine.csv: .*{cause}"):
        read_grid(tmp_path / "mine.csv")
