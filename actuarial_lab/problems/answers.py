"""What a problem asks for, the mistakes that it knows, and the misprints that it reports."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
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
    """One thing asked: a number, a formula in `variables` (each with a range), or one of `choices`.

    A number is right to `digits` significant digits, unless a relative `tolerance` is set; `absolute` widens
    that, for work with a printed table. A `whole` answer is exact. A result outside `within` is impossible.
    """

    label: str
    unit: str = ""
    _: KW_ONLY
    digits: int = 4
    tolerance: float | None = None
    absolute: float = 0.0
    whole: bool = False
    within: tuple[float, float] = (0.0, math.inf)
    variables: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    choices: Sequence[str] = ()


class Formula(str):
    """A formula's text. Call it with its variables, by name or in order, to get its value."""

    _variables: tuple[str, ...]
    _constants: Mapping[str, float]

    def __new__(cls, text: str, variables: Sequence[str], constants: Mapping[str, float]) -> "Formula":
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
    """A wrong method and what to tell a student who used it. A part may give None where it does not apply."""


class Reading(_OtherAnswers):
    """Another fair reading of the statement, described so as to follow "Right, if ...". It counts as right."""


@dataclass(frozen=True)
class Misprint:
    """A fault in a printed text. `part` names the answer whose printed value it is about, if any."""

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
    return with_unit(show(value, answer.unit, max(6, answer.digits + 1)), answer.unit)


def sample_points(answer: Answer) -> list[dict[str, float]]:
    """Points at which to compare formulas. Irrational strides keep the variables out of step with each other."""
    strides = [math.sqrt(prime) for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)]
    return [
        {
            name: low + (high - low) * (k * stride % 1)
            for (name, (low, high)), stride in zip(answer.variables.items(), strides, strict=False)
        }
        for k in range(1, 10)
    ]
