"""One notebook's worth of a book."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..problems.answers import Misprint
from ..problems.problem import Problem


@dataclass(frozen=True)
class Chapter:
    """`notebook` is a path under notebooks/. `misprints` are those of the theory; problems carry their own."""

    title: str
    notebook: str
    problems: Sequence[Problem] = ()
    misprints: Sequence[Misprint] = ()
