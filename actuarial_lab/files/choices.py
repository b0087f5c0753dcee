"""Refusing with the choices, where a file can be read in several ways; and matching what the user picks."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Protocol, TypeVar

_MOST_SHOWN = 24


@dataclass(frozen=True)
class Choice:
    """One way to go on: what it means, and the options to add for it."""

    label: str
    pick: tuple[str, ...] = ()
    column: int | None = None
    kind: str | None = None
    others: Mapping[str, int] = field(default_factory=dict)  # further columns, by the argument's name

    def as_arguments(self) -> str:
        given = {"pick": list(self.pick), "column": self.column, "kind": self.kind}
        arguments = {name: value for name, value in given.items() if value} | dict(self.others)
        return ", ".join(f"{name}={value!r}" for name, value in arguments.items())

    def as_flags(self) -> str:
        given = [*(("pick", text) for text in self.pick), ("column", self.column), ("as", self.kind)]
        return " ".join(f"--{name} {_for_a_shell(str(value))}" for name, value in given if value)


def _for_a_shell(text: str) -> str:
    # Picks are matched by their words, so the marks that a shell would act on can be left out.
    text = re.sub(r"[\"$`\\!%]", " ", text).strip(" -")
    return text if re.fullmatch(r"[\w./-]+", text) else f'"{text}"'


class ChoiceNeeded(ValueError):
    """The file does not settle a point. The command and the upload form each offer `choices` their way."""

    def __init__(self, question: str, choices: Sequence[Choice] = ()) -> None:
        super().__init__(question)
        self.choices = tuple(choices)

    def __str__(self) -> str:
        return self.worded(Choice.as_arguments)

    def worded(self, options: Callable[[Choice], str]) -> str:
        lines = [
            options(choice) + ("" if choice.label == ", ".join(choice.pick) else f"   ({choice.label})")
            for choice in self.choices
        ]
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN - 4 : -3] = [f"... and {len(lines) - _MOST_SHOWN + 1} more ..."]
        return "\n  ".join([f"{self.args[0]} Choose with:", *lines])


@lru_cache(maxsize=16_384)
def folded(text: str) -> str:
    """`text` without letter case and accents."""
    letters = unicodedata.normalize("NFKD", text[:500].casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", folded(text)))


class Labelled(Protocol):
    @property
    def labels(self) -> tuple[str, ...]: ...

    @property
    def titles(self) -> tuple[str, ...]: ...


Item = TypeVar("Item", bound=Labelled)


def texts(given: str | int | Iterable[str | int] | None) -> list[str]:
    """An option that takes one text or several, as a list."""
    if given is None:
        return []
    return [str(text) for text in given] if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]


def matching(items: Sequence[Item], pick: str) -> list[Item]:
    """The items that `pick` names. Whole words come first, so that "male" never picks "female"."""
    words = _words(pick)
    endings = [" "] if words[-1:].isdecimal() or len(words) < 3 else [" ", ""]
    for place in ("labels", "titles"):
        for ending in endings:
            wanted = f" {words}{ending}"
            found = [item for item in items if any(wanted in f" {_words(text)} " for text in getattr(item, place))]
            if found:
                return found
    return []


def narrowed(items: Sequence[Item], picks: Sequence[str]) -> list[Item]:
    """The items that every pick names; of "smoker" and "non-smoker", the one named exactly."""
    kept = list(items)
    for pick in picks:
        named = set(map(id, matching(items, pick)))
        kept = [item for item in kept if id(item) in named]
    for pick in picks:
        kept = [item for item in kept if _is_named(item, pick)] or kept
    return kept


def _is_named(item: Labelled, pick: str) -> bool:
    forms = (form for text in item.labels + item.titles for form in (text, text.partition(" (")[0]))
    return _words(pick) in map(_words, forms)


def shown(text: str, length: int = 70) -> str:
    """A file's text on one short line, fit for a message."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[: 4 * length]).split())
    return text if len(text) <= length else text[: length - 1] + "…"
