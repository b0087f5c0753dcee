"""Problems that a teacher defines in a Python file of their own."""

import functools
import os
import runpy
import traceback
from pathlib import Path

from ..problems.bugs import Bug, warn
from ..problems.case import Case
from ..problems.problem import Problem
from ..problems.soundness import quick_faults


def load_problems(path: str | os.PathLike[str]) -> dict[str, Problem]:
    """Run the file, and collect the problems that it names at its top level, alone or in lists."""
    file = Path(path).resolve()
    if not file.is_file():
        raise ValueError(f"There is no file of problems at {path}")
    status = file.stat()
    return _load(file, (status.st_mtime_ns, status.st_size))


def warn_of_faults(problem: Problem) -> None:
    """Only warn: a bug in one piece must not take away the rest, nor the file's other problems."""
    for fault in _quick_faults(problem.internal):
        warn(fault)


@functools.cache
def _quick_faults(case: Case) -> list[Bug]:
    return quick_faults(case)


@functools.cache
def _load(file: Path, _edition: tuple[int, int]) -> dict[str, Problem]:
    try:
        names = runpy.run_path(str(file))
    except Bug:
        raise
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
        what = str(error)
        if isinstance(error, SyntaxError) and error.filename == str(file):
            lines, what = [error.lineno], error.msg
        where = f"{file.name}, line {lines[-1]}" if lines else file.name
        raise ValueError(f"{where}: {type(error).__name__}: {what}") from error
    found: dict[str, Problem] = {}
    for value in names.values():
        for item in value if isinstance(value, list | tuple) else [value]:
            if isinstance(item, Problem) and found.setdefault(item.id, item).definition is not item.definition:
                raise ValueError(f"{file.name} defines two problems with the id {item.id!r}")
    if not found:
        raise ValueError(f"{file.name} defines no problem: write name = al.Problem(...) at its top level")
    return found
