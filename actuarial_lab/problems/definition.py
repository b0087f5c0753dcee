"""What an author wrote for one problem, whatever its numbers."""

import dataclasses
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from ..plots.picture import Picture
from .answers import Answer, Misprint, Mistake, Reading
from .givens import Derived, Given, Values

# Markdown with [[blanks]], or a function of the values that gives such text.
Template = str | Callable[[Values], str]

_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,39}")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Definition:
    """The arguments of `Problem`, under the same names."""

    id: str
    title: str
    statement: Template
    givens: Mapping[str, Given | Derived]
    solve: Callable[[Values], Mapping[str, Any]]
    answers: Mapping[str, Answer]
    requires: Sequence[tuple[Callable[[Values], Any], str]]
    steps: Sequence[Template]
    hints: Sequence[Template]
    mistakes: Sequence[Mistake]
    readings: Sequence[Reading]
    picture: Callable[[Values], Picture] | None
    on_release: bool
    note: str
    printed: Mapping[str, str]
    misprints: Sequence[Misprint]

    def __post_init__(self) -> None:
        if not _ID.fullmatch(self.id):
            raise ValueError(f"The id {self.id!r} must be up to 40 letters, digits, dots and dashes")
        if not self.answers or not _maps_to(self.answers, Answer):
            raise ValueError(f"{self.id}: answers must map at least one name to an Answer")
        if not _maps_to(self.givens, Given | Derived):
            raise ValueError(f"{self.id}: givens must map each name to a Given or a Derived")
        for name, others in (("mistakes", self.mistakes), ("readings", self.readings)):
            if not isinstance(others, Iterable) or not all(isinstance(other, Mistake | Reading) for other in others):
                raise ValueError(f"{self.id}: {name} must be a list, such as [al.{name[:-1].title()}(...)]")
        named = {name for other in (*self.mistakes, *self.readings) for name in other.parts}
        if unknown := named.union(self.printed) - set(self.answers):
            raise ValueError(f"{self.id}: {', '.join(sorted(unknown))} is not among the answers")
        object.__setattr__(self, "givens", MappingProxyType(dict(self.givens)))
        object.__setattr__(self, "answers", MappingProxyType(dict(self.answers)))


def _maps_to(mapping: Any, kind: Any) -> bool:
    return isinstance(mapping, Mapping) and all(isinstance(value, kind) for value in mapping.values())


def free_givens(definition: Definition) -> dict[str, Given]:
    """The givens that can be set, as against those derived from them."""
    return {name: given for name, given in definition.givens.items() if isinstance(given, Given)}
