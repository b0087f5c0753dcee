"""What a problem asks for, the mistakes that it knows, and the misprints that it reports."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from .expressions import read
from .givens import Values
from .text import show, with_unit

PROBABILITY = (0.0, 1.0)
ANY_SIGN = (-math.inf, math.inf)

# Rounding a constant in an exponent to four digits moves a formula's value by more than four digits allow.
_FORMULA_SLACK = 10
_ROUND_OFF = 1e-12


@dataclass(frozen=True)
class Answer:
    """One thing that a problem asks for: a number, a formula or a choice.

    Parameters
    ----------
    label
        What is asked, in a few words.
    unit
        Written after the number, such as "UAH". The unit "%" shows 0.05 as 5%.
    digits
        The number of significant digits needed. Four means within 0.05%.
    tolerance
        A relative tolerance in place of `digits`: 0.002 means within 0.2%.
    absolute
        An error that is always allowed, in the units of the answer. It suits work with a printed table.
    whole
        True for a whole number, which must be exact.
    within
        The lowest and the highest possible value. Numbers that lead outside them have no solution.
    variables
        For a formula: each variable with the range in which formulas are compared, such as {"x": (0, 50)}.
    choices
        For a choice: the possible answers, such as ("yes", "no").
    follows
        How it is computed from earlier parts, such as "Phi(z)", or a list of such ways. It may also name the givens
        and what the solver returns. An answer that is wrong only through an earlier part earns its marks.
    symbols
        For a formula: other letters that a student may use. Each has its meaning, such as {"d": "i/(1+i)"}, or a
        range if it may be anything.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> premium = al.Answer("Yearly premium", "UAH")
    >>> ruin = al.Answer("Probability of ruin", within=(0, 1), tolerance=0.01)
    """

    label: str
    unit: str = ""
    _: KW_ONLY
    digits: int = 4
    tolerance: float | None = None
    absolute: float = 0.0
    whole: bool = False
    within: tuple[float, float] = (0.0, math.inf)
    # A default_factory would show as "<factory>" in the help.
    variables: Mapping[str, tuple[float, float]] = None  # type: ignore[assignment]
    choices: Sequence[str] = ()
    follows: str | Sequence[str] = ""
    symbols: Mapping[str, str | tuple[float, float]] = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        for name in ("variables", "symbols"):
            if getattr(self, name) is None:
                object.__setattr__(self, name, {})


class Formula(str):
    """A formula's text. Call it with its variables, by name or in order, to get its value."""

    _variables: tuple[str, ...]
    _constants: Mapping[str, float]

    def __new__(cls, text: str, variables: Sequence[str], constants: Mapping[str, float]) -> Formula:
        formula = super().__new__(cls, text)
        formula._variables, formula._constants = tuple(variables), constants
        return formula

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self._variables, self._constants

    def __call__(self, *in_order: float, **by_name: float) -> float:
        symbols = {**self._constants, **dict(zip(self._variables, in_order, strict=False)), **by_name}
        if missing := [name for name in self._variables if name not in symbols]:
            raise TypeError(f"The formula needs a value for {', '.join(missing)}")
        return read(self, symbols)[0].value(symbols)


class _OtherAnswers:
    """Answers that another line of thought gives: for each part that it changes, a function of the values."""

    def __init__(self, message: str, /, **parts: Callable[[Values], Any]) -> None:
        self.message, self.parts = message, parts


class Mistake(_OtherAnswers):
    """A wrong method, and what to tell a student who used it.

    Parameters
    ----------
    message
        A sentence in Markdown that names the mistake. It may hold blanks for the givens.
    **parts
        For each answer that the mistake changes, by its name: a function of `g` that returns the wrong value, or
        None where the mistake does not apply. `g` holds the givens and what the solver returned.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> simple = al.Mistake("That is simple interest.", balance=lambda g: g.amount * (1 + g.i * g.years))
    """


class Reading(_OtherAnswers):
    """Another fair way to understand a statement, whose answers count as right at any numbers.

    A student who takes it must keep to it in all the parts that it changes.

    Parameters
    ----------
    message
        The end of a sentence that starts "Right, if ...".
    **parts
        For each answer that the reading changes, by its name: a function of `g` that returns the value, or None
        where the reading does not apply. `g` holds the givens and what the solver returned.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> banker = al.Reading("a year has 360 days.", interest=lambda g: g.amount * g.i * g.days / 360)
    """


class BookReading(Reading):
    """A fair reading of the book's wording, which counts only at the book's numbers.

    At others our own statement decides, and `otherwise` names the mistake. Without that sentence it is unknown there.
    """

    def __init__(self, message: str, otherwise: str = "", /, **parts: Callable[[Values], Any]) -> None:
        super().__init__(message, **parts)
        self.otherwise = otherwise


class NearMethod(BookReading):
    """Another method that often comes near ours. Elsewhere it is a mistake only if fair work cannot give it."""


class ByHand(Reading):
    """A fair way to calculate what the statement asks, such as a printed table. The message follows "Right, "."""


@dataclass(frozen=True)
class Misprint:
    """A fault in a printed book, for a problem's card and the errata.

    Parameters
    ----------
    where
        The place in the book.
    printed
        What the book has there.
    right
        What it should have. This may hold blanks, which are filled at the book's numbers.
    part
        The name of the answer, if it is the printed result that is wrong.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> swapped = al.Misprint("The result", "1,268.89", "[[balance]]", part="balance")
    """

    where: str
    printed: str
    right: str
    part: str | None = None


def _relative_tolerance(answer: Answer) -> float:
    if answer.tolerance is not None:
        return answer.tolerance
    return 5 * 10.0**-answer.digits * (_FORMULA_SLACK if answer.variables else 1)


def margin(answer: Answer, value: float) -> float:
    """How far from `value` a right answer may be."""
    if answer.whole:
        return 1e-9
    return max(_relative_tolerance(answer) * abs(value), answer.absolute, _ROUND_OFF)


def precision(answer: Answer) -> str:
    """What the student is told about the form and accuracy of this answer."""
    if answer.choices:
        return " or ".join(answer.choices)
    if answer.variables:
        return f"a formula in {', '.join(answer.variables)}"
    if answer.whole:
        return "a whole number"
    relative = f"within {show(_relative_tolerance(answer), '%', 2)}"
    if answer.absolute:
        return f"{relative} or ±{show(answer.absolute, answer.unit, 2)}"
    return relative if answer.tolerance is not None else f"{answer.digits} significant digits ({relative})"


def answer_text(answer: Answer, value: Any) -> str:
    """A value of this answer, with more digits than its tolerance needs."""
    return with_unit(show(value, answer.unit, max(6, (answer.digits or 0) + 1)), answer.unit)


def sample_points(answer: Answer, more: Mapping[str, Any] | None = None) -> list[dict[str, float]]:
    """Points at which to compare formulas. Irrational strides keep the variables out of step with each other.

    `more` holds the ranges of further variables.
    """
    strides = [math.sqrt(prime) for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)]
    return [
        {
            name: low + (high - low) * (k * stride % 1)
            for (name, (low, high)), stride in zip({**answer.variables, **(more or {})}.items(), strides, strict=False)
        }
        for k in range(1, 10)
    ]
