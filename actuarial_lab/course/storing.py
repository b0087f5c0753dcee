"""Notebooks on disk: reading, writing, and leaving out what dies with a kernel."""

from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def read_notebook(path: Path) -> NotebookNode:
    content = path.read_bytes()
    try:
        return nbformat.reads(content.decode("utf-8"), as_version=4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a Jupyter notebook") from error


def notebook_bytes(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def strip_widgets(notebook: dict[str, Any]) -> None:
    """Drop live widgets, which reopen as "model not found", and keep the text and pictures beside them."""
    notebook["metadata"].pop("widgets", None)
    for cell in notebook["cells"]:
        if "outputs" in cell:
            for output in cell["outputs"]:
                output.get("data", {}).pop(WIDGET_VIEW, None)
            cell["outputs"] = [output for output in cell["outputs"] if output.get("data") != {}]
