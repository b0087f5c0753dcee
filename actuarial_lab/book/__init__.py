"""The problems, found by id. Each module named in `MODULES` defines a `CHAPTER`, and loads when first needed."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Iterator
from importlib import import_module

from ..problems.problem import Problem
from .chapter import Chapter
from .own import load_problems, warn_of_faults

MODULES = {
    **{str(number): f"chapter{number}" for number in range(1, 9)},
    "appendix": "appendix",
    "orlik-1": "orlik.premiums",
    "orlik-2": "orlik.utility",
    "orlik-3": "orlik.portfolios",
    "bublik": "bublik",
}
_BOOK_ID = re.compile(r"(?:ex|mp)[1-8]\.\d+|(?:or|ru)\d+")


def chapter(key: int | str) -> Chapter:
    if str(key) not in MODULES:
        raise ValueError(f"There is no chapter {key!r}. Choose from: {', '.join(MODULES)}")
    return import_module(f".{MODULES[str(key)]}", __name__).CHAPTER


def chapters() -> Iterator[Chapter]:
    return (chapter(key) for key in MODULES)


def _likely_chapters(id: str) -> list[str]:
    if numbered := re.fullmatch(r"(?:ex|mp)([1-8])\.\d+", id):
        return [numbered[1]]
    return {"ru": ["3"], "or": [key for key in MODULES if key.startswith("orlik")]}.get(id[:2], [])


def in_the_books(id: str) -> Problem | None:
    return next((found for key in _likely_chapters(id) for found in chapter(key).problems if found.id == id), None)


def unchecked_problems(path: str | os.PathLike[str]) -> dict[str, Problem]:
    """The problems in a teacher's file. It may name one of the books' as it is, but not give its id to another."""
    own = load_problems(path)
    for id, found in own.items():
        if _BOOK_ID.fullmatch(id.lower()) and found is not in_the_books(id):
            raise ValueError(f"{path}: ids like {id!r} belong to the books. Choose another")
    return own


def _own(path: str | os.PathLike[str] | None) -> dict[str, Problem]:
    if path is None:
        return {}
    own = {id: found for id, found in unchecked_problems(path).items() if not _BOOK_ID.fullmatch(id.lower())}
    for found in own.values():
        warn_of_faults(found)
    return own


def problem_ids(problems: str | os.PathLike[str] | None = None) -> list[str]:
    """The id of every problem: the textbook's, the companion texts', and then your own.

    Parameters
    ----------
    problems
        The path of a Python file that defines problems of your own.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.problem_ids()[:3]
    ['mp1.1', 'mp1.2', 'mp1.3']
    """
    ids = [found.id for each in chapters() for found in each.problems]
    return sorted(ids, key=lambda id: {"or": 1, "ru": 2}.get(id[:2], 0)) + list(_own(problems))


def problem(id: str, problems: str | os.PathLike[str] | None = None) -> Problem:
    """Find a problem by its id.

    Parameters
    ----------
    id
        Such as "ex1.1" for exercise 1 of chapter 1, or "mp1.1" for its first model problem.
    problems
        The path of a Python file that defines problems of your own. It is run, so use only a file that you trust.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> round(al.problem("ex1.1").answers["price"], 2)
    6406.33
    """
    if not isinstance(id, str):
        raise TypeError(f'A problem id is text such as "ex1.1", got {id!r:.40}')
    own = _own(problems)
    if id in own:
        return own[id]
    wanted = id.strip().lower()
    if found := in_the_books(wanted):
        return found
    close = difflib.get_close_matches(re.sub("[_,-]", ".", wanted[:40]), problem_ids(problems), n=3)
    advice = f"Did you mean {' or '.join(close)}?" if close else "`actuarial-lab list` shows them all."
    raise ValueError(f"There is no problem {id[:40]!r}. {advice}")


def as_problem(problem_or_id: Problem | str) -> Problem:
    return problem_or_id if isinstance(problem_or_id, Problem) else problem(problem_or_id)
