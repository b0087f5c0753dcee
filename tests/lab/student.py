"""What a student does to a notebook, and an author to its source."""

from contextlib import contextmanager

import nbformat
from nbformat.v4 import new_code_cell, new_output

from actuarial_lab.course.rerun import tidy

CHAPTER = "01-interest.ipynb"


@contextmanager
def editing(path):
    notebook = nbformat.read(path, 4)
    yield notebook.cells
    path.write_text(nbformat.v4.writes(notebook), encoding="utf-8")


@contextmanager
def correcting(path):
    notebook = nbformat.read(path, 4)
    yield notebook.cells
    tidy(notebook)
    nbformat.write(notebook, path)


def place(cells, text):
    return next(place for place, cell in enumerate(cells) if text in cell.source)


def texts(path):
    return [cell.source for cell in nbformat.read(path, 4).cells]


def printed(text):
    return [new_output("stream", text=text)]


def run_and_save(path):
    with editing(path) as cells:
        for count, cell in enumerate(cells, start=500):
            cell.metadata["jp-MarkdownHeadingCollapsed"] = False
            if cell.cell_type == "code":
                cell.update(execution_count=count, outputs=printed("run again"))
        cells.append(new_code_cell(""))


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.name != "lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}
