"""The problems, found by id. Each module named in `MODULES` defines a `CHAPTER`, and loads when first needed."""

import difflib
import os
import re
from collections.abc import Iterator
from importlib import import_module

from ..problems.problem import Problem
from .chapter import Chapter
from .own import load_problems

MODULES = {
    **{str(number): f"chapter{number}" for number in range(1, 9)},
    "appendix": "appendix",
    "orlik-1": "orlik.premiums",
    "orlik-2": "orlik.utility",
    "orlik-3": "orlik.portfolios",
    "bublik": "bublik",
}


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


def _own(path: str | os.PathLike[str] | None) -> dict[str, Problem]:
    own = load_problems(path) if path is not None else {}
    if taken := [id for id in own if re.fullmatch(r"(?:ex|mp)[1-8]\.\d+|(?:or|ru)\d+", id.lower())]:
        raise ValueError(f"{path}: ids like {taken[0]!r} belong to the books. Choose another")
    return own


def problem_ids(problems: str | os.PathLike[str] | None = None) -> list[str]:
    """Every id: the textbook's, the companions', then those in your own file `problems`."""
    ids = [found.id for each in chapters() for found in each.problems]
    return sorted(ids, key=lambda id: {"or": 1, "ru": 2}.get(id[:2], 0)) + list(_own(problems))


def problem(id: str, problems: str | os.PathLike[str] | None = None) -> Problem:
    """The problem with this id, from the books or from your own file `problems`."""
    if not isinstance(id, str):
        raise TypeError(f'A problem id is text such as "ex1.1", got {id!r:.40}')
    own = _own(problems)
    if id in own:
        return own[id]
    wanted = id.strip().lower()
    for key in _likely_chapters(wanted):
        for found in chapter(key).problems:
            if found.id == wanted:
                return found
    close = difflib.get_close_matches(re.sub("[_,-]", ".", wanted[:40]), problem_ids(problems), n=3)
    advice = f"Did you mean {' or '.join(close)}?" if close else "`actuarial-lab list` shows them all."
    raise ValueError(f"There is no problem {id[:40]!r}. {advice}")


def as_problem(problem_or_id: Problem | str) -> Problem:
    return problem_or_id if isinstance(problem_or_id, Problem) else problem(problem_or_id)
