"""An answer's `follows`: what a part comes to, if the student's own earlier answers are put in."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from .answers import Answer, sample_points
from .expressions import Expression, Unreadable, read
from .functions import FUNCTIONS, Functions
from .judging import Key
from .responses import expressions, symbols_at_points, with_meanings

_INVERSE = "inverse_"

# A number, or a formula as a function of its variables.
Own = float | Callable[..., float]


def formulas_to_follow(key: Key, name: str) -> list[Expression]:
    """Raises `Unreadable` if one names anything but earlier parts and the problem's numbers."""
    answer, names = key.answers[name], list(key.answers)
    if not answer.follows:
        return []
    earlier = [each for each in names[: names.index(name)] if not key.answers[each].choices]
    functions = [each for each in earlier if key.answers[each].variables]
    functions += [_INVERSE + each for each in functions if len(key.answers[each].variables) == 1]
    symbols = [*functions, *(each for each in key.numbers() if each not in names), *earlier, *answer.variables]
    texts = [answer.follows] if isinstance(answer.follows, str) else answer.follows
    return [read(text, symbols, functions)[0] for text in texts if text]


def carried(
    key: Key, name: str, formula: Expression, own: Mapping[str, Own], functions: Functions = FUNCTIONS
) -> list[float]:
    """What a formula gives for a part, at its points, if the student's `own` answers replace the right ones."""
    symbols: dict[str, Any] = {**key.numbers()}
    for part in parts_in(formula) & key.answers.keys() - own.keys():
        answer = key.answers[part]
        symbols[part] = as_function(answer, key.right[part], key.constants) if answer.variables else key.right[part]
    symbols |= own
    for part in key.answers:
        if _INVERSE + part in formula.names:
            (ends,) = key.answers[part].variables.values()
            symbols[_INVERSE + part] = partial(_inverse, symbols[part], ends)
    points = sample_points(key.answers[name]) if key.answers[name].variables else [{}]
    return [formula.value({**symbols, **point}, functions) for point in points]


def parts_in(formula: Expression) -> set[str]:
    """Its names, with a formula's own for that of its inverse."""
    return {name.removeprefix(_INVERSE) for name in formula.names}


def _inverse(function: Callable[..., float], ends: tuple[float, float], target: float) -> float:
    """The root that lies in the variable's range, or else nearest to it within a factor of 64."""
    from scipy.optimize import brentq

    for widening in (1, 2, 4, 8, 16, 32, 64):
        with suppress(ValueError):  # no change of sign, or no value at an end
            return float(brentq(lambda x: function(x) - target, ends[0] / widening, ends[1] * widening))
    raise Unreadable("the equation has no root")


def as_function(answer: Answer, typed: Any, constants: Mapping[str, float]) -> Callable[..., float]:
    """A formula, as a function of its variables in order."""
    if callable(typed) and not isinstance(typed, str):
        return lambda *values: float(typed(*values))
    expression, symbols = expressions(answer, str(typed), constants)[0], symbols_at_points(answer, constants)[0]
    return lambda *values: expression.value(
        with_meanings(answer, symbols | dict(zip(answer.variables, values, strict=True)))
    )
