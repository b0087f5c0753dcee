"""Notebooks on disk: reading, writing whole files, and leaving out what dies with a kernel."""

import os
import shutil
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


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that a crash leaves either the old content or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def strip_widgets(notebook: dict[str, Any]) -> None:
    """Drop live widgets, which reopen as "model not found", and keep the text and pictures beside them."""
    notebook["metadata"].pop("widgets", None)
    for cell in notebook["cells"]:
        if "outputs" in cell:
            for output in cell["outputs"]:
                output.get("data", {}).pop(WIDGET_VIEW, None)
            cell["outputs"] = [output for output in cell["outputs"] if output.get("data") != {}]


def strip_widgets_on_save(model: dict[str, Any], **_: Any) -> None:
    """The Jupyter server's `pre_save_hook`."""
    if model.get("type") == "notebook" and model.get("content"):
        strip_widgets(model["content"])
