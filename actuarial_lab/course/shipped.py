"""What the lab ships, for the page to compare a notebook with. Only a cell's text can make it the lab's own."""

import functools
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode, from_dict
from nbformat.v4 import to_notebook_json

from .editions import editions, shipped_files, without_worked_steps
from .outline import Role, asked_id, headings, is_spoiler, role, sections

# The id of a solution's cell starts so while it is shown in a learner's copy.
SHOWN = "shown-"


class Cell(NamedTuple):
    id: str
    type: str
    text: str


class Shipped:
    def __init__(self, source: Path) -> None:
        names = (name for name in shipped_files(source) if name.endswith(".ipynb"))
        self._notebooks = {name: _read_quickly(source / name) for name in names}
        self._editions = functools.cache(lambda name: editions(self._notebooks[name], name))
        self._roles: dict[str, Role] = {}
        self._prose: set[str] = set()
        for cell in (cell for notebook in self._notebooks.values() for cell in notebook.cells):
            if cell.cell_type != "code":
                self._prose.add(cell.source)
            elif (found := role(cell)) != "work":
                self._roles[cell.source] = found
                if found == "card":
                    self._roles[without_worked_steps(cell.source)] = found

    def survey(self, cells: Sequence[Cell], *, outdated: bool = False) -> dict[str, Any]:
        """Each cell's role, or None if it is not the lab's code; and for a copy of a chapter, what it has lost."""
        roles = [self._roles.get(cell.text) if cell.type == "code" else None for cell in cells]
        edition = self._closest_edition(cells)
        missing = _missing(edition, cells, cards_only=outdated) if edition else []
        return {"roles": roles, "chapter": bool(edition), "outdated": outdated, "missing": missing}

    def hidden_cells(self, name: str, cell_id: str) -> dict[str, Any]:
        """The cells that a learner's copy leaves out where it links to this one, and the problem that they solve."""
        for section in sections(self._notebooks[name]) if name in self._notebooks else []:
            if section.is_exercise and section.cells[0].id == cell_id:
                return {"cells": section.solution[1:], "problem": section.problem_id}
            run: list[NotebookNode] = []
            for cell in section.cells:
                if is_spoiler(cell) and (run or cell.id == cell_id):
                    run.append(cell)
                elif run:
                    break
            if run:
                return {"cells": run}
        return {"cells": []}

    def is_only_shown(self, cell: Mapping[str, Any]) -> bool:
        """Whether this is a cell of a solution that was opened in place, and not changed there."""
        text = "".join(cell.get("source", ""))
        return str(cell.get("id")).startswith(SHOWN) and (text in self._roles or text in self._prose)

    def _closest_edition(self, cells: Sequence[Cell]) -> NotebookNode | None:
        ids, traits = {cell.id for cell in cells}, {trait for cell in cells for trait in (cell.id, cell.text)}
        name = max(self._notebooks, key=lambda name: sum(cell.id in ids for cell in self._notebooks[name].cells))
        edition = min(self._editions(name), key=lambda edition: len(traits ^ _traits(edition)))
        return edition if 2 * sum(cell.id in ids for cell in edition.cells) > len(edition.cells) else None


def _read_quickly(path: Path) -> NotebookNode:
    """Without nbformat's validation, which the first page would have to wait for."""
    return to_notebook_json(json.loads(path.read_bytes()))


def _traits(edition: NotebookNode) -> set[str]:
    return {trait for cell in edition.cells for trait in (cell.id, cell.source)}


def _missing(edition: NotebookNode, cells: Sequence[Cell], *, cards_only: bool) -> list[dict[str, Any]]:
    """Each lost cell, with the id of the cell that it should follow."""
    by_text = {(cell.type, cell.text): cell.id for cell in reversed(cells)}
    present = {cell.id: from_dict({"cell_type": cell.type, "source": cell.text}) for cell in cells}
    asked = set(map(asked_id, present.values()))
    missing, after = [], None
    for section in sections(edition):
        for cell in section.cells:
            kind = role(cell) if cell.cell_type == "code" else "prose"
            twin = None if kind == "work" else by_text.get((cell.cell_type, cell.source))
            if cards_only:
                lost = kind == "card" and asked_id(cell) not in {None, *asked}
            else:
                lost = not twin and kind != "work" and not _is_edited_prose(cell, present.get(cell.id))
            after = cell.id if cell.id in present else twin or after
            if lost:
                missing.append({"cell": cell, "after": after, "role": kind, "section": section.title})
    return missing


def _is_edited_prose(original: NotebookNode, now: NotebookNode | None) -> bool:
    """Notes in a paragraph are the student's business; a spoilt heading drops out of the contents."""
    if now is None or not now.cell_type == original.cell_type == "markdown":
        return False
    return set(headings(original)) <= set(headings(now))
