"""What was typed for one part, as values that can be compared."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, cast

from .answers import Answer, margin, precision, sample_points
from .expressions import Expression, Unreadable, read

_SYNONYMS = {"yes": ("y", "true", "так", "да"), "no": ("n", "false", "ні", "нет")}


@dataclass(frozen=True)
class Response:
    """One reading of what was typed: its values at the answer's points, and the last place of a bare number."""

    values: Sequence[Any]
    last_place: float | None = None

    def agrees(self, answer: Answer, values: Sequence[Any], slack: float = 1) -> bool:
        if answer.choices:
            return list(self.values) == list(values)
        return all(
            abs(got - value) <= slack * margin(answer, value) * (1 + 1e-9)
            for got, value in zip(self.values, values, strict=True)
        )

    def lies_among(self, answer: Answer, values: Sequence[float], slack: float = 1) -> bool:
        """Whether this number is between the least and the greatest of `values`, or near enough to one."""
        (got,) = self.values
        if answer.whole and abs(got - round(got)) > margin(answer, got):
            return False
        return self.agrees(answer, [min(max(got, min(values)), max(values))], slack)

    def is_rounded(self, value: Any) -> bool:
        """Whether a number typed with at least two digits is `value` rounded, or cut off, at its last digit."""
        if not self.last_place:
            return False
        got, place = float(self.values[0]), self.last_place
        digits = f"{abs(got) / place:.0f}"
        if place >= 1:  # the zeros that end 6900 only hold places
            place *= 10 ** min(len(digits) - len(digits.rstrip("0")), max(0, len(digits) - 2))
        return len(digits) >= 2 and -place / 2 <= (value - got) * math.copysign(1, got) < place


def is_blank(typed: Any) -> bool:
    return typed is None or typed is ... or (isinstance(typed, str) and not typed.strip())


def expressions(answer: Answer, typed: str, constants: Mapping[str, float]) -> list[Expression]:
    """The fair readings of a text in this answer's box. Only a formula may hold symbols."""
    text = typed.strip().removesuffix(answer.unit) if answer.unit != "%" else typed
    return read(text, [*answer.variables, *answer.symbols, *constants] if answer.variables else ())


def responses(answer: Answer, typed: Any, constants: Mapping[str, float]) -> list[Response]:
    """Raises `Unreadable`."""
    if getattr(typed, "size", None) == 1 and hasattr(typed, "item"):
        typed = typed.item()
    if answer.choices:
        return [Response([_choice(answer, typed)])]
    if isinstance(typed, str):
        found = expressions(answer, typed, constants)
        if not answer.variables:
            return [Response([expression.value()], expression.last_place) for expression in found]
        points = symbols_at_points(answer, constants)
        return [Response([expression.value(point) for point in points]) for expression in found]
    if answer.variables and callable(typed):
        return [Response([_call(typed, point) for point in sample_points(answer)])]
    if isinstance(typed, bool) or not isinstance(typed, Real | Decimal):
        raise Unreadable(f"it is a {type(typed).__name__}, not a single number")
    if typed != typed or not abs(cast(float, typed)) < 1e300:
        raise Unreadable("it is not a finite number")
    return responses(answer, f"{float(typed):.15g}", constants)


def symbols_at_points(answer: Answer, constants: Mapping[str, float]) -> list[dict[str, float]]:
    """The value of everything that a formula may name, at each point where formulas are compared."""
    free = {name: ends for name, ends in answer.symbols.items() if not isinstance(ends, str)}
    return [with_meanings(answer, {**constants, **point}) for point in sample_points(answer, free)]


def with_meanings(answer: Answer, values: dict[str, float]) -> dict[str, float]:
    """These values, and those of the answer's symbols that are defined by them."""
    for name, meaning in answer.symbols.items():
        if isinstance(meaning, str):
            values = values | {name: read(meaning, values)[0].value(values)}
    return values


def values_at_points(answer: Answer, value: Any, constants: Mapping[str, float]) -> Sequence[Any]:
    """A formula's values at the points where formulas are compared; any other answer alone."""
    return responses(answer, value, constants)[0].values if answer.variables else [value]


def same(answer: Answer, value: Any, other: Any, constants: Mapping[str, float], slack: float = 2) -> bool:
    """Whether `value`, even after honest rounding, could pass for `other`."""
    values = Response(values_at_points(answer, value, constants))
    return values.agrees(answer, values_at_points(answer, other, constants), slack)


def _call(function: Callable[..., Any], point: Mapping[str, float]) -> float:
    try:
        by_name = set(inspect.signature(function).parameters) == set(point)
        return float(function(**point) if by_name else function(*point.values()))
    except (TypeError, ValueError, ArithmeticError) as error:
        raise Unreadable(f"the function must take {', '.join(point)} and give a number ({error})") from None


def _choice(answer: Answer, typed: Any) -> str:
    word = " ".join(str(typed)[:1000].casefold().split()).rstrip(".!")
    for choice in answer.choices:
        if word in (choice.casefold().rstrip(".!"), *_SYNONYMS.get(choice, ())):
            return choice
    raise Unreadable(f"answer {precision(answer)}")
