"""Digests by which an edition of a notebook is known again, after it has been run, saved or worked in."""

import base64
import hashlib
import json
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import to_notebook

# Pictures are left out: their bytes change with every release of matplotlib.
_RESULT_FORMATS = ("text/plain", "text/markdown", "text/latex")


@dataclass(frozen=True)
class Imprint:
    """Digests of a file's bytes and, if it is a notebook, of each cell (with spaces between) and of its results."""

    sha256: str
    cells: str = ""
    results: str = ""

    def reads_like(self, other: "Imprint") -> bool:
        return (self.cells, self.results) == (other.cells, other.results)


def imprint_of(content: bytes) -> Imprint:
    notebook = parsed(content)
    if notebook is None:
        return Imprint(digest(content))
    cells = written_cells(notebook)
    return Imprint(digest(content), " ".join(map(cell_digest, cells)), _short("".join(map(_results, cells))))


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def parsed(content: bytes) -> NotebookNode | None:
    """The notebook, whatever editor saved it and in any Unicode encoding. None if it is damaged, or no notebook."""
    try:
        notebook = to_notebook(json.loads(content))
        for cell in notebook.cells:
            cell_digest(cell)
            _results(cell)
    except (ValueError, AttributeError, KeyError, TypeError, RecursionError):
        return None
    return notebook


def written_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """All but the empty ones, which Shift+Enter adds at the foot."""
    return [cell for cell in notebook.cells if text_of(cell) or cell.get("attachments")]


def text_of(cell: NotebookNode) -> str:
    return cell.source.replace("\r\n", "\n").strip()


def cell_digest(cell: NotebookNode, cell_type: str | None = None) -> str:
    """Of what a person can put in a cell: its type, text and attachments."""
    written = [cell_type or cell.cell_type, text_of(cell), cell.get("attachments") or {}]
    return _short(json.dumps(written, sort_keys=True, ensure_ascii=False))


def _results(cell: NotebookNode) -> str:
    # A kernel may send what is printed in any number of pieces.
    return "".join(
        output.get("text", "") + "".join(output.get("data", {}).get(name, "") for name in _RESULT_FORMATS)
        for output in cell.get("outputs", [])
    )


def _short(text: str) -> str:
    """36 bits: the odds that an edit goes unseen are 1 in 69 billion."""
    return base64.b64encode(hashlib.sha256(text.encode()).digest())[:6].decode()
