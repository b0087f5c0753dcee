"""What a learner's folder holds, derived from the notebooks that ship with the lab.

Shift+Enter opens a folded heading, so the learner's copy holds no solution of an exercise. It links to a full
copy under `solutions/` instead, and the lab's extension opens that link in place. A worksheet holds no solutions
and no links to any.
"""

import ast
import copy
import posixpath
import re
from itertools import groupby
from pathlib import Path
from urllib.parse import quote, unquote

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from .outline import is_spoiler, role, sections
from .storing import notebook_bytes, read_notebook

SOLUTIONS = "solutions"

_RELATIVE_LINK = re.compile(r"(?<=\]\()(?![a-zA-Z][a-zA-Z0-9+.-]*:|/)[^)#\s]+")


def shipped_files(source: Path) -> list[str]:
    """The names of the notebooks and of the files beside them, with forward slashes on every system."""
    names = (path.relative_to(source) for path in source.rglob("*") if path.is_file())
    return sorted(name.as_posix() for name in names if not any(part[0] in "._" for part in name.parts))


def find_notebook(source: Path, wanted: str) -> str:
    """The name of the one notebook that a chapter number, or a part of a name, stands for."""
    names = [name for name in shipped_files(source) if name.endswith(".ipynb")]
    text = wanted.strip().lower().replace("\\", "/").removeprefix(f"{SOLUTIONS}/")
    if text.isdecimal():
        found = [name for name in names if name.startswith(f"{text.lstrip('0'):0>2}-")]
    else:
        exact = [name for name in names if text in (name.lower(), Path(name).stem.lower())]
        found = exact or [name for name in names if text in name.lower()]
    if len(found) == 1:
        return found[0]
    choices = ", ".join(name.removesuffix(".ipynb") for name in found or names)
    raise ValueError(
        f"{'several notebooks match' if found else 'no notebook matches'} {wanted!r}; choose from {choices}"
    )


def folder_contents(source: Path, *, solutions: bool) -> dict[str, bytes]:
    """Every file of a fresh folder, by its name there."""
    contents: dict[str, bytes] = {}
    for name in shipped_files(source):
        full_name = f"{SOLUTIONS}/{name}"
        if not name.endswith(".ipynb"):
            contents |= dict.fromkeys([name, full_name] if solutions else [name], (source / name).read_bytes())
            continue
        notebook = read_notebook(source / name)
        kinds = {name: _learners_copy, full_name: _full_copy} if solutions else {name: _worksheet}
        for place, kind in kinds.items():
            edition = kind(notebook, name)
            for linked in relink(edition, name, place):
                if (source.parent / linked).is_file():
                    contents[linked] = (source.parent / linked).read_bytes()
            contents[place] = notebook_bytes(edition)
    return contents


def editions(notebook: NotebookNode, name: str) -> list[NotebookNode]:
    """Every form in which a learner may have this notebook."""
    return [kind(notebook, name) for kind in (_learners_copy, _full_copy, _worksheet)]


def relink(notebook: NotebookNode, name: str, place: str) -> list[str]:
    """Point links that leave the notebooks, as to `../data/`, into the folder, and list their targets."""
    targets = []

    def moved(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(link[0])))
        if not target.startswith("../") or target.startswith("../../"):
            return link[0]
        targets.append(target.removeprefix("../"))
        return quote(_path_between(place, targets[-1]))

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _RELATIVE_LINK.sub(moved, cell.source)
    return targets


def holds_solutions(notebook: NotebookNode) -> bool:
    return any(section.solution for section in sections(notebook)) or any(map(is_spoiler, notebook.cells))


def _path_between(start: str, target: str) -> str:
    return posixpath.relpath(f"/{target}", posixpath.dirname(f"/{start}"))


def _full_copy(notebook: NotebookNode, _name: str) -> NotebookNode:
    edition = copy.deepcopy(notebook)
    for cell in (cell for cell in edition.cells if cell.cell_type == "code"):
        if role(cell) == "work":
            cell.metadata["tags"] = ["raises-exception"]  # in any editor, Run All then goes on past a student's slip
        elif role(cell) != "calculation":
            cell.metadata["jupyter"] = {"source_hidden": True}
    return edition


def _learners_copy(notebook: NotebookNode, name: str) -> NotebookNode:
    edition, full_copy = _full_copy(notebook, name), quote(_path_between(name, f"{SOLUTIONS}/{name}"))
    cells = []
    for section in sections(edition):
        shown = section.body if section.is_exercise else section.cells
        for spoils, run in groupby(shown, is_spoiler):
            group = list(run)
            if spoils:
                link = _link("Open it", full_copy, group[0])
                part = f"**{section.title}**" if group[0] is section.cells[0] else "This part"
                cells.append(_link_cell(group[0], f"{part} gives answers away. {link}"))
            else:
                cells += group
        if section.is_exercise and section.solution:
            link = _link("Open the worked solution", full_copy, section.body[0])
            cells.append(_link_cell(section.solution[0], link))
    edition.cells = cells
    return edition


def _link(label: str, notebook: str, cell: NotebookNode) -> str:
    # JupyterLab does not find a heading whose text needs escaping in a link, as "·" does.
    return f"[{label}]({notebook}#cell-id={cell.id})"


def _link_cell(replaced: NotebookNode, text: str) -> NotebookNode:
    return new_markdown_cell(text, id=replaced.id)


def _worksheet(notebook: NotebookNode, name: str) -> NotebookNode:
    edition = _full_copy(notebook, name)
    edition.cells = [cell for section in sections(edition) for cell in section.body if not is_spoiler(cell)]
    for cell in edition.cells:
        if cell.cell_type == "code" and "ask(" in cell.source:
            cell.source = without_worked_steps(cell.source)
    return edition


def without_worked_steps(code: str) -> str:
    """Add `solutions=False` to every call of `ask`, and leave the rest of the code as it was typed."""
    # IPython's own lines (%time, !ls) are not Python; as comments they keep their length.
    tree = ast.parse(re.sub(r"(?m)^[%!]", "#", code))
    edited = code
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and ast.unparse(call.func).rpartition(".")[2] == "ask":
            kept = [*call.args, *(keyword for keyword in call.keywords if keyword.arg != "solutions")]
            typed, *arguments = (ast.get_source_segment(code, part) or "" for part in [call, *kept])
            edited = edited.replace(typed, f"{ast.unparse(call.func)}({', '.join(arguments)}, solutions=False)")
    return edited
