"""One notebook's worth of a book."""

from collections.abc import Iterable, Sequence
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

    @property
    def exercises(self) -> Sequence[Problem]:
        """What a student is set. In a chapter with no exercises, its worked problems serve."""
        return [problem for problem in self.problems if problem.id.startswith("ex")] or self.problems


def in_book_order(problems: Iterable[Problem]) -> list[Problem]:
    """The model problems and then the exercises, each by number."""
    return sorted(problems, key=lambda problem: (problem.id.startswith("ex"), int(problem.id.partition(".")[2])))
