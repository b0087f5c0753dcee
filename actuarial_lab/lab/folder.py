"""The learner's folder: filled on the first start, and upgraded without losing any work.

A notebook whose cells still say what the lab wrote holds no work, even if it was run and saved, so a new release
may replace it. So may any other file that has the lab's bytes. The rest is the learner's.
"""

import os
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import nbformat
from filelock import BaseFileLock, FileLock
from nbformat import NotebookNode
from nbformat.sign import NotebookNotary

from ..course.carrying import carry_over
from ..course.editions import SOLUTIONS, find_notebook, folder_contents, holds_solutions, shipped_files
from ..course.imprint import Imprint, digest, imprint_of, parsed
from ..course.storing import notebook_bytes
from ..files.saving import Changes, all_or_nothing
from ..resources import FOLDER_VARIABLE, NOTEBOOKS, STATE
from .marker import Marker, read_marker

MARKER = f"{STATE}/folder.json"
REPLACED = f"{STATE}/replaced"


def default_folder() -> Path:
    if chosen := os.environ.get(FOLDER_VARIABLE):
        return Path(chosen)
    checkout = NOTEBOOKS.parent
    # On a class server, one checkout may serve many people.
    if (checkout / "start.py").is_file() and "JUPYTERHUB_USER" not in os.environ:
        return checkout / "my-lab"
    return Path.home() / "my-actuarial-lab"


def prepare_folder(
    folder: Path, *, solutions: bool = True, fresh: Sequence[str] = (), source: Path = NOTEBOOKS
) -> list[str]:
    """Bring the folder up to date without losing any work, and return what the learner should be told."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the notebooks")
    renewed = {find_notebook(source, wanted) for wanted in fresh}
    renewed |= {f"{SOLUTIONS}/{name}" for name in renewed}
    with _lock(folder, source):
        marker = read_marker(folder / MARKER) or Marker(solutions and not _holds_worksheets(folder, source))
        notes = []
        if solutions and not marker.solutions:
            notes.append("This folder holds worksheets and stays so. For the solutions, open another folder.")
        if not solutions and (marker.solutions or (not marker.files and _any_solutions(folder))):
            raise ValueError(
                f"{folder} already holds notebooks with solutions, and nothing in it was changed. "
                "Give the worksheets a new folder: actuarial-lab open worksheets --no-solutions"
            )
        contents = folder_contents(source, solutions=marker.solutions)
        marker.outdated.clear()
        with all_or_nothing() as changes:
            for name, content in contents.items():
                notes += _place(folder, name, content, marker, changes, fresh=name in renewed)
            changes.write(folder / MARKER, marker.as_bytes())
    return notes


def is_outdated(folder: Path, name: str) -> bool:
    """Whether the last start left this notebook as it was, for its work, though the lab has a corrected one."""
    try:
        marker = read_marker(folder / MARKER)
    except (ValueError, OSError):
        return False
    if marker is None or name not in marker.files:
        return False
    # A plain `jupyter lab` may open a folder that only the first release has seen, which recorded no cells.
    return name in marker.outdated or (name.endswith(".ipynb") and not marker.files[name].cells)


def renew(folder: Path, name: str, *, source: Path = NOTEBOOKS) -> list[str]:
    """Do what `--fresh` does, for the one notebook that has this name in the folder."""
    with _lock(folder, source):
        marker = read_marker(folder / MARKER) or Marker(not _holds_worksheets(folder, source))
        contents = folder_contents(source, solutions=marker.solutions)
        if name not in contents or not name.endswith(".ipynb"):
            raise ValueError(f"{name} is not one of the lab's notebooks")
        with all_or_nothing() as changes:
            notes = _place(folder, name, contents[name], marker, changes, fresh=True)
            changes.write(folder / MARKER, marker.as_bytes())
    return notes or [f"{name} is up to date."]


def trust(content: bytes) -> None:
    """Sign a notebook of the lab's own making, or JupyterLab would drop the styles of its stored outputs."""
    notary = NotebookNotary()
    try:
        notary.sign(nbformat.reader.reads(content.decode("utf-8")))
    finally:
        notary.store.close()


def _is_trusted(notebook: NotebookNode) -> bool:
    notary = NotebookNotary()
    try:
        return notary.check_signature(notebook)
    finally:
        notary.store.close()


def _lock(folder: Path, source: Path) -> BaseFileLock:
    if folder.resolve().is_relative_to(source.resolve()):
        raise ValueError(f"{folder} holds the lab's originals; choose another folder for your copies")
    (folder / STATE).mkdir(parents=True, exist_ok=True)
    return FileLock(folder / STATE / "lock")


def _place(folder: Path, name: str, content: bytes, marker: Marker, changes: Changes, *, fresh: bool) -> list[str]:
    path, recorded = folder / name, marker.files.get(name)
    latest = recorded if recorded and recorded.cells and recorded.sha256 == digest(content) else imprint_of(content)
    old = path.read_bytes() if path.exists() else content
    notes = []
    if old != content:
        present = imprint_of(old)
        origin = marker.origin(name, present, latest)
        as_written = origin is not None and present.sha256 == origin.sha256
        if fresh and not as_written:
            marker.files[name] = latest
            marker.outdated.discard(name)
            return _renew(path, name, content, origin or latest, changes)
        only_run = bool(present.cells) and present.cells in (latest.cells, origin and origin.cells)
        if not (as_written or only_run) or origin == latest:
            return _leave(name, origin, latest, marker)
        if not name.startswith(f"{SOLUTIONS}/"):
            notes.append(f"{name} was updated; you had not changed it.")
        if not as_written and b"upload(" in old and present.results != (origin or latest).results:
            kept = _keep_beside(path, changes)
            notes = [f"{name} was updated. Your old one may hold results for your own data, so it is kept as {kept}."]
        elif not as_written:
            changes.write(folder / REPLACED / f"{name}.bak", old)
    changes.write(path, content)
    marker.files[name] = latest
    marker.outdated.discard(name)
    if name.endswith(".ipynb"):
        trust(content)
    return notes


def _leave(name: str, origin: Imprint | None, latest: Imprint, marker: Marker) -> list[str]:
    """Note which edition a file of the learner's began as, and tell them if the lab's now says something else."""
    if origin is not None:
        marker.files[name] = origin
        if origin.sha256 == latest.sha256 or (latest.cells and origin.reads_like(latest)):
            return []
    if not name.endswith(".ipynb"):
        return [f"{name} differs from the lab's and is left as it is. Rename it to get the lab's."]
    option = f"--fresh {Path(name).stem}"
    if origin is None:
        return [f"{name} differs from the lab's; yours is left as it is. To get the lab's too, add: {option}"]
    marker.outdated.add(name)
    return [
        f"A corrected {name} exists; yours is left as it is. "
        f"To get it with your own cells in it, press the button on its page, or add: {option}"
    ]


def _renew(path: Path, name: str, content: bytes, origin: Imprint, changes: Changes) -> list[str]:
    before = path.read_bytes()
    old, edition = parsed(before), nbformat.reader.reads(content.decode("utf-8"))
    carried = carry_over(old, origin.cells.split(), edition) if old else []
    if carried:
        content = notebook_bytes(edition)
    if not any(cell.get("outputs") for cell in carried) or (old and _is_trusted(old)):
        trust(content)
    if content == before:
        return []
    kept = _keep_beside(path, changes)
    changes.write(path, content)
    if old is None:
        return [f"{name} is fresh. Your old one is damaged, so no cells came along. It is beside it as {kept}."]
    along = f", and {len(carried)} of your cells came along" if carried else ""
    return [f"{name} is fresh{along}. Your old one is beside it as {kept}."]


def _keep_beside(path: Path, changes: Changes) -> str:
    """Rename a file to the first free name of the form `01-interest-old-1.ipynb`."""
    names = (path.with_stem(f"{path.stem}-old-{number}") for number in count(1))
    free = next(name for name in names if not os.path.lexists(name))
    changes.move(path, free)
    return free.name


def _any_solutions(folder: Path) -> bool:
    notebooks = (parsed(path.read_bytes()) for path in [*folder.glob("*.ipynb"), *folder.glob("companions/*.ipynb")])
    return (folder / SOLUTIONS).exists() or any(notebook and holds_solutions(notebook) for notebook in notebooks)


def _holds_worksheets(folder: Path, source: Path) -> bool:
    """For a folder that has lost its marker."""
    copies = (folder / name for name in shipped_files(source))
    return any(path.is_file() and b", solutions=False)" in path.read_bytes() for path in copies) and not (
        _any_solutions(folder)
    )
