"""Telling a bug in a problem's definition from numbers that merely break its arithmetic."""

import difflib
import re
import traceback
import warnings
from collections.abc import Mapping
from typing import Any

from .givens import Values
from .places import Line, Place, in_words
from .text import UnfilledBlank, show

# How `math` and `round` refuse a number. They raise a plain ValueError, as a typo may.
_OUT_OF_DOMAIN = re.compile(
    r"math domain error|expected a .*(input|number)|cannot convert float|.* for negative values"
)
# Arrays that do not fit together are the author's doing, whatever the numbers.
_WRONG_SHAPE = re.compile(r"shape|length|dimension|same size|broadcast|square|axis|convert string")
# Where `warnings` notes what it has said, so as to say it once.
_WARNED: dict[Any, Any] = {}


class Bug(ValueError):
    """A fault in a problem's definition. The message names the line, the problem and the piece.

    `numbers` are the givens at which it showed, if they are not the problem's own.
    """

    def __init__(self, line: Line, id: str, place: Place, what: str, numbers: Mapping[str, Any]) -> None:
        super().__init__(line, id, place, what, numbers)
        self.line, self.place, self.numbers = line, place, numbers
        self.summary = f"{line}: problem {id}, {in_words(place)}: {what}"

    def __str__(self) -> str:
        numbers = ", ".join(f"{name} = {_briefly(value)}" for name, value in self.numbers.items())
        return f"{self.summary} (at {numbers})" if numbers else self.summary


class PassableBug(Bug):
    """A ValueError or an arithmetic error in a function. It may be rare, so draws and marking go on past it."""


def for_a_reader(bug: Bug) -> str:
    """What a card or an explorer says. Its reader may be a student, who is not to blame."""
    return f"This problem has a bug; please tell its author: {bug.summary}"


def warn(bug: Bug) -> None:
    """A warning that shows the author's line, and not one of ours."""
    warnings.warn_explicit(bug.summary, UserWarning, bug.line.file, bug.line.number, registry=_WARNED)


def breaks_arithmetic(error: BaseException) -> bool:
    """Whether the numbers may be to blame: a division by zero, a root of a negative number, a library's refusal."""
    if not isinstance(error, ValueError):
        return isinstance(error, ArithmeticError)
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    package = frame.f_globals.get("__name__", "").partition(".")[0]
    if package in ("numpy", "scipy"):
        return not _WRONG_SHAPE.search(str(error))
    return package == "actuarial_lab" or bool(_OUT_OF_DOMAIN.match(str(error)))


def described(error: BaseException) -> str:
    """The error as Python names it, with advice where a name is mistyped."""
    if isinstance(error, UnfilledBlank):
        return str(error)
    if isinstance(error, AttributeError) and isinstance(error.obj, Values):
        names = list(vars(error.obj))
        close = difflib.get_close_matches(error.name or "", names, n=1)
        advice = f"Did you mean {close[0]!r}?" if close else f"Here there are: {', '.join(names)}"
        return f"AttributeError: no value is named {error.name!r}. {advice}"
    return f"{type(error).__name__}: {error}"


def _briefly(value: Any) -> str:
    return show(value, digits=10) if isinstance(value, int | float) else f"{value!r:.40}"
