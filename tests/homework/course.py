"""A teacher at the command line, and the files that come back."""

import contextlib
import csv
import io
import json
from html.parser import HTMLParser
from pathlib import Path

import openpyxl

from actuarial_lab.cli import main

SAMPLES = Path(__file__).with_name("samples")
OWN = ("--problems", SAMPLES / "own_problems.py")
WIDE = ["deposit", "claims q", "claims profit", "claims rare", "claims cost"]


def run(*words, status=0):
    """What the command prints."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        found = main([str(word) for word in words])
    assert found == status, printed.getvalue()
    return printed.getvalue()


def write_csv(path, rows, encoding="utf-8", delimiter=","):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


def read_csv(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def write_xlsx(path, rows, formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for place, number_format in (formats or {}).items():
        book.active[place].number_format = number_format
    book.save(path)
    return path


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Page(HTMLParser):
    """The tags and the visible text of an HTML file."""

    def __init__(self, path):
        super().__init__()
        self.tags, self._pieces = [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)


class Course:
    """A homework of the own problems `deposit` (2 marks) and `claims` (4 marks, one for each part)."""

    def __init__(self, home, roster, *options):
        self.home, self.folder, self.roster = home, home / "homework", home / "class.csv"
        write_csv(self.roster, roster)
        self.printed = self.assign("--seed", "tests", *options)

    def assign(self, *options, status=0):
        words = ("deposit=2", "claims=4", *OWN, "--roster", self.roster, "--out", self.folder)
        return run("assign", *words, *options, status=status)

    def grade(self, *words, status=0):
        return run("grade", self.folder, *words, status=status)

    def grade_rows(self, rows, *options, status=0):
        return self.grade(write_csv(self.home / "answers.csv", rows), *options, status=status)

    @property
    def record(self):
        return json.loads((self.folder / "homework.json").read_bytes())

    def givens(self, name):
        record = self.record
        (student,) = (student for student in record["students"] if student["name"] == name)
        variants = (task["variants"][student["variants"][task["id"]]] for task in record["tasks"])
        return {given: value for variant in variants for given, value in variant["givens"].items()}

    def answers(self, name):
        """The right answers in the order of WIDE, worked out here from the student's numbers."""
        g = self.givens(name)
        balance, rare = g["amount"] * (1 + g["i"]) ** g["years"], "yes" if 1 / g["n"] < 0.13 else "no"
        return [f"{balance:.2f}", f"{1 / g['n']:.5f}", f"{-g['size'] / g['n']:.2f}", rare, f"{g['size']}x/{g['n']}"]

    def totals(self):
        return [float(row["total"]) for row in read_csv(self.folder / "gradebook.csv")]

    def page(self, name):
        return Page(self.folder / f"{name}.html")
