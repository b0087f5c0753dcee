"""The structure of a notebook, read from its headings.

A heading of level 1 to 3 opens a section. A section that calls `ask("ID")` is a problem, and an exercise if
the id starts with "ex". Its solution runs from a cell that is exactly `#### Solution` to the section's end.
"""

from __future__ import annotations

import hashlib
import re
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from markdown_it import MarkdownIt

if TYPE_CHECKING:  # a learner's kernel needs `cell_id`, and nbformat is slow to import
    from nbformat import NotebookNode

SOLUTION_HEADING = "#### Solution"
SPOILER_TAG = "solution"
FOLDED = "jp-MarkdownHeadingCollapsed"

WORK_CELL = "# Your work"

# What a code cell is for. All but the last two only set up, draw or call a widget, so their code is folded.
Role = Literal["card", "explorer", "form", "display", "calculation", "work"]

_ASK = re.compile(r"""^[^#\n]*\bask\(\s*["']([^"']+)["']""", re.MULTILINE)
_MARKDOWN = MarkdownIt().disable(["inline", "lheading"])


@dataclass
class Section:
    title: str
    level: int
    body: list[NotebookNode] = field(default_factory=list)
    solution: list[NotebookNode] = field(default_factory=list)

    @property
    def cells(self) -> list[NotebookNode]:
        return self.body + self.solution

    @property
    def problem_id(self) -> str | None:
        return next(filter(None, map(asked_id, self.body)), None)

    @property
    def is_exercise(self) -> bool:
        return (self.problem_id or "").startswith("ex")


def asked_id(cell: NotebookNode) -> str | None:
    """The id of the problem whose card this cell shows."""
    found = _ASK.search(cell.source) if cell.cell_type == "code" else None
    return found[1] if found else None


def cell_id(title: str, place: int = 1) -> str:
    """The id of a cell by its section's title and its place there, so that an edit changes no id in other sections."""
    return hashlib.sha256(f"{title}/{place}".encode()).hexdigest()[:12]


def role(cell: NotebookNode) -> Role:
    """A code cell teaches if it prints or checks a result, shows a bare number, or defines what such cells use."""
    code = cell.source
    if code.strip() in ("", WORK_CELL):
        return "work"
    calls: dict[str, Role] = {"ask": "card", "explore": "explorer", "upload": "form"}
    if re.search(r"\bprint\(|\.check\(", code):
        return "calculation"
    if found := re.search(rf"\b({'|'.join(calls)})\(", code):
        return calls[found[1]]
    drawn = any(set(output.get("data", {})) & {"image/png", "text/markdown"} for output in cell.get("outputs", []))
    return "display" if drawn or re.search(r"\bimport actuarial_lab|\b(Picture|Problem)\(", code) else "calculation"


def is_spoiler(cell: NotebookNode) -> bool:
    return SPOILER_TAG in cell.metadata.get("tags", [])


def headings(cell: NotebookNode) -> list[tuple[int, str]]:
    """The level and the text of each heading in a cell."""
    if cell.cell_type != "markdown":
        return []
    tokens = _MARKDOWN.parse(cell.source)
    return [
        (int(token.tag[1]), tokens[place + 1].content)
        for place, token in enumerate(tokens)
        if token.type == "heading_open"
    ]


def sections(notebook: NotebookNode) -> list[Section]:
    """All the cells in order, grouped. Cells above the first heading form a section without a title."""
    found = [Section("", 0)]
    for cell in notebook.cells:
        if opening := [(level, title) for level, title in headings(cell) if level <= 3]:
            level, title = opening[-1]
            found.append(Section(title, level))
        section = found[-1]
        solving = section.solution or (cell.cell_type == "markdown" and cell.source.strip() == SOLUTION_HEADING)
        (section.solution if solving else section.body).append(cell)
    return [section for section in found if section.cells]


def split_at_headings(cell: NotebookNode) -> list[NotebookNode]:
    """The cell, cut so that each section and each solution starts a cell. Jupyter folds only whole cells."""
    if cell.cell_type != "markdown":
        return [cell]
    lines, cuts = cell.source.split("\n"), {0}
    for token in _MARKDOWN.parse(cell.source):
        if token.type == "heading_open" and token.level == 0 and token.map:
            if lines[token.map[0]].strip() == SOLUTION_HEADING:
                cuts.update(token.map)
            elif token.tag <= "h3":
                cuts.add(token.map[0])
    parts = ("\n".join(lines[start:end]).strip("\n") for start, end in pairwise([*sorted(cuts), len(lines)]))
    texts = [part for part in parts if part.strip()]
    return [type(cell)(deepcopy(cell), source=text) for text in texts] if len(texts) > 1 else [cell]
