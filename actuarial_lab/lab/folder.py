"""The learner's folder: filled on the first start, and never overwritten after that.

A marker file records a digest of each file as the lab wrote it. A file that still has that digest holds no
work, so a new release may replace it. Any other file is the learner's.
"""

import hashlib
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import nbformat
from filelock import FileLock
from nbformat.sign import NotebookNotary

from ..course.editions import SOLUTIONS, find_notebook, folder_contents, holds_solutions
from ..course.storing import read_notebook
from ..files.saving import Changes, all_or_nothing
from ..resources import FOLDER_VARIABLE, NOTEBOOKS

STATE = ".actuarial-lab"
MARKER = f"{STATE}/folder.json"
MARKER_VERSION = 1


@dataclass
class Marker:
    solutions: bool
    files: dict[str, str] = field(default_factory=dict)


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
    if folder.resolve().is_relative_to(source.resolve()):
        raise ValueError(f"{folder} holds the lab's originals; choose another folder for your copies")
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the notebooks")
    renewed = {find_notebook(source, wanted) for wanted in fresh}
    renewed |= {f"{SOLUTIONS}/{name}" for name in renewed}
    (folder / STATE).mkdir(parents=True, exist_ok=True)
    with FileLock(folder / STATE / "lock"):
        marker = _read_marker(folder) or Marker(solutions)
        notes = []
        if solutions and not marker.solutions:
            notes.append("This folder holds worksheets and stays so. For the solutions, open another folder.")
        if not solutions and (marker.solutions or (not marker.files and _any_solutions(folder))):
            raise ValueError(
                f"{folder} already holds notebooks with solutions, and nothing in it was changed. "
                "Give the worksheets a new folder: actuarial-lab open worksheets --no-solutions"
            )
        contents = folder_contents(source, solutions=marker.solutions)
        with all_or_nothing() as changes:
            for name, content in contents.items():
                notes += _place(folder, name, content, marker, changes, renew=name in renewed)
            _write_marker(folder, marker, changes)
    return notes


def is_outdated(folder: Path, name: str, *, source: Path = NOTEBOOKS) -> bool:
    """Whether the last start left this notebook as it was, for its work, though the lab has a corrected one."""
    try:
        marker = _read_marker(folder)
    except (ValueError, OSError):
        return False
    if marker is None or name not in marker.files:
        return False
    content = folder_contents(source, solutions=marker.solutions).get(name)
    return content is not None and _digest(content) != marker.files[name]


def renew(folder: Path, name: str, *, source: Path = NOTEBOOKS) -> list[str]:
    """Do what `--fresh` does, for the one notebook that has this name in the folder."""
    (folder / STATE).mkdir(exist_ok=True)
    with FileLock(folder / STATE / "lock"):
        marker = _read_marker(folder) or Marker(_any_solutions(folder))
        contents = folder_contents(source, solutions=marker.solutions)
        if name not in contents or not name.endswith(".ipynb"):
            raise ValueError(f"{name} is not one of the lab's notebooks")
        with all_or_nothing() as changes:
            notes = _place(folder, name, contents[name], marker, changes, renew=True)
            _write_marker(folder, marker, changes)
    return notes


def trust(content: bytes) -> None:
    """Sign a notebook of the lab's own making, or JupyterLab would drop the styles of its stored outputs."""
    notary = NotebookNotary()
    try:
        notary.sign(nbformat.reader.reads(content.decode("utf-8")))
    finally:
        notary.store.close()


def _keep_beside(path: Path, changes: Changes) -> Path:
    """Rename a file to the first free name of the form `01-interest-old-1.ipynb`."""
    names = (path.with_stem(f"{path.stem}-old-{number}") for number in count(1))
    free = next(name for name in names if not os.path.lexists(name))
    changes.move(path, free)
    return free


def _place(folder: Path, name: str, content: bytes, marker: Marker, changes: Changes, *, renew: bool) -> list[str]:
    path, latest, written = folder / name, _digest(content), marker.files.get(name)
    present = _digest(path.read_bytes()) if path.exists() else None
    notes = []
    if present not in (None, latest, written):
        if not renew:
            return [] if written == latest else _news_of(name, known=written is not None)
        notes.append(f"{name} is fresh. Your old one is beside it as {_keep_beside(path, changes).name}.")
    elif present not in (None, latest) and not name.startswith(f"{SOLUTIONS}/"):
        notes.append(f"{name} was updated; you had not changed it.")
    if present != latest:
        changes.write(path, content)
    marker.files[name] = latest
    if name.endswith(".ipynb"):
        trust(content)
    return notes


def _news_of(name: str, *, known: bool) -> list[str]:
    if not name.endswith(".ipynb"):
        return [f"{name} differs from the lab's and is left as it is. Rename it to get the lab's."]
    news = f"A corrected {name} exists" if known else f"{name} differs from the lab's"
    return [f"{news}; yours is left as it is. To get it and keep yours beside it, add: --fresh {Path(name).stem}"]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _any_solutions(folder: Path) -> bool:
    notebooks = [*folder.glob("*.ipynb"), *folder.glob("companions/*.ipynb")]
    return (folder / SOLUTIONS).exists() or any(holds_solutions(read_notebook(path)) for path in notebooks)


def _read_marker(folder: Path) -> Marker | None:
    path = folder / MARKER
    if not path.exists():
        return None
    try:
        record = json.loads(path.read_bytes())
        if record["version"] <= MARKER_VERSION:
            return Marker(bool(record["solutions"]), dict(record["files"]))
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is damaged. Delete it and start again; your notebooks are kept") from error
    raise ValueError(f"{folder} was last opened by a newer actuarial-lab; upgrade, or choose another folder")


def _write_marker(folder: Path, marker: Marker, changes: Changes) -> None:
    record = {"version": MARKER_VERSION, "solutions": marker.solutions, "files": marker.files}
    changes.write(folder / MARKER, json.dumps(record, indent=1).encode())
