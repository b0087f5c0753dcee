"""Problems that a teacher defines in a Python file of their own."""

import functools
import os
import runpy
from pathlib import Path

from ..problems.bugs import Bug, warn
from ..problems.case import Case
from ..problems.places import Line, failing_line
from ..problems.problem import Problem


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
    from ..problems.soundness import quick_faults  # the books' own problems load without the checks

    return quick_faults(case)


@functools.cache
def _load(file: Path, _edition: tuple[int, int]) -> dict[str, Problem]:
    try:
        names = runpy.run_path(str(file))
    except Bug:
        raise
    except (Exception, SystemExit) as error:
        line, what = failing_line(error, str(file)), str(error)
        if isinstance(error, SyntaxError) and error.filename == str(file) and error.lineno:
            line, what = Line(str(file), error.lineno), error.msg
        raise ValueError(f"{line or file.name}: {type(error).__name__}: {what}") from error
    found: dict[str, Problem] = {}
    for value in names.values():
        for item in value if isinstance(value, list | tuple) else [value]:
            if isinstance(item, Problem) and found.setdefault(item.id, item).definition is not item.definition:
                raise ValueError(f"{file.name} defines two problems with the id {item.id!r}")
    if not found:
        raise ValueError(f"{file.name} defines no problem: write name = al.Problem(...) at its top level")
    return found
