"""Worked steps, whose marks say how each number follows from those above it.

The mark `[[?std = sqrt(variance)]]` shows the calculation with its numbers put in, and then the result. The same
calculation is done again with a printed table and with few digits, which tells what fair work may come to.
"""

import ast
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from .answers import Answer, Formula
from .expressions import Expression, Unreadable, read
from .functions import FUNCTIONS, WAYS_WITH_THE_TABLE, Functions
from .rounding import last_place, lost_inside, rounding_error
from .text import Formats, UnfilledBlank, fill, in_formulas, numbers_among, show
from .typesetting import number_tex, typeset

_MARK = re.compile(r"\[\[\?\s*(?P<name>[^\W\d]\w*)(?::(?P<style>%))?\s*(?:=(?P<calculation>[^\[\]]+))?\]\]")
_USUAL_DIGITS, _MOST_DIGITS, _DIGITS_OF_A_GIVEN = 6, 12, 10
# Rounding 1 + i before a high power can lose far more, but then too many wrong methods would be called close.
_MOST_LOST_INSIDE_STEPS = 0.1
_UNROUNDED = {**FUNCTIONS, "ceil": float, "floor": float}


@dataclass(frozen=True)
class Mark:
    """What a step arrives at. Without a `calculation` the solver gave it, as one reads it from a table."""

    step: int
    name: str
    value: Any
    unit: str
    calculation: Expression | None
    variables: tuple[str, ...] = ()  # of a formula


class BadMark(UnfilledBlank):
    def __init__(self, blank: str, why: object, step: int) -> None:
        super().__init__(blank, why)
        self.step = step


class Working:
    """The steps at one set of numbers. `texts` have their blanks still empty, and `formats` are the givens'."""

    def __init__(
        self, texts: Sequence[str], values: Mapping[str, Any], answers: Mapping[str, Answer], formats: Formats
    ) -> None:
        self.texts, self._values, self._answers, self._formats = texts, values, answers, formats
        self.variables = {name: ends for answer in answers.values() for name, ends in answer.variables.items()}
        self.numbers = numbers_among(values)
        self.marks: list[Mark] = []
        for step, text in enumerate(texts):
            for found in _MARK.finditer(text):
                try:
                    self.marks.append(self._mark(step, **found.groupdict()))
                except ValueError as error:
                    raise BadMark(found[0], error, step) from error

    def text(self, step: int, known: int | None = None, *, put_in: bool = False) -> str:
        """One step as Markdown. With `known`, only that many marks are given away, and the next is asked for.

        `put_in` then shows the calculation of the one that is asked for.
        """
        template = self.texts[step]
        places = (place for place, mark in enumerate(self.marks) if mark.step == step)
        is_in_a_formula = in_formulas(template)

        def written(found: re.Match[str]) -> str:
            mark = self.marks[place := next(places)]
            if known is None or place < known:
                sides = [self._put_in(mark), self._result(mark)]
            elif place == known:
                sides = [self._put_in(mark) if put_in and not isinstance(mark.value, str) else "", r"\boxed{\,?\,}"]
            else:
                sides = [r"\ldots"]
            tex = " = ".join(dict.fromkeys(filter(None, sides)))
            return tex if is_in_a_formula(found.start()) else f"${tex}$"

        hidden = () if known is None else {mark.name for mark in self.marks[known:]}
        formats = {mark.name: partial(show, unit=mark.unit, digits=self._digits[mark.name]) for mark in self.marks}
        return fill(_MARK.sub(written, template), {**self._values, **self.numbers}, formats | {**self._formats}, hidden)

    @cached_property
    def with_the_table(self) -> list[dict[str, float]]:
        """All the numbers, for each fair way to use the table of Φ. Empty if no step needs it."""
        if not any(mark.calculation and mark.calculation.names & {"Phi", "invPhi"} for mark in self.marks):
            return []
        return [numbers for functions in WAYS_WITH_THE_TABLE if (numbers := self._again(functions, {}))]

    def with_few_digits(self, name: str) -> list[float]:
        """The two ends of what this number may become, if each one before it is rounded to four digits."""
        exact, effects = self._unrounded, self._effects_of_rounding
        if name not in exact or not effects:
            return []
        ends = []
        for side in (-1, 1):
            errors = {
                each: math.copysign(error, side * (moved[name] - exact[name]))
                for each, (error, moved) in effects.items()
                if each != name
            }
            ends.append(self._again(FUNCTIONS, errors).get(name, exact[name]))
        return ends

    def lost_inside_steps(self, name: str) -> float:
        """How far this number may move, if even each operation inside a step is rounded to four digits."""
        exact, effects = self._unrounded, self._effects_of_rounding
        if name not in exact:
            return 0
        lost = sum(
            abs(moved[name] - exact[name]) * self._inner_errors[each] / by for each, (by, moved) in effects.items()
        )
        return min(lost, _MOST_LOST_INSIDE_STEPS * abs(self.numbers[name]))

    @cached_property
    def _inner_errors(self) -> dict[str, float]:
        return {it.name: lost_inside(it.calculation, self.numbers) if it.calculation else 0 for it in self._numeric()}

    @cached_property
    def _unrounded(self) -> dict[str, float]:
        """All the numbers, without the jumps of ceil and floor, which would hide which way an error moves them."""
        return self._again(_UNROUNDED, {})

    @cached_property
    def _effects_of_rounding(self) -> dict[str, tuple[float, dict[str, float]]]:
        """For each number that four digits do not hold: the worst error, and all the numbers after that error."""
        effects = {}
        for mark in self._numeric():
            if (error := rounding_error(mark.value)) and (moved := self._again(_UNROUNDED, {mark.name: error})):
                effects[mark.name] = error, moved
        return effects

    def _again(self, functions: Functions, errors: Mapping[str, float]) -> dict[str, float]:
        """Empty if that breaks the arithmetic."""
        numbers = dict(self.numbers)
        try:
            for mark in self._numeric():
                value = mark.calculation.value(numbers, functions) if mark.calculation else mark.value
                numbers[mark.name] = value + errors.get(mark.name, 0)
        except Unreadable:
            return {}
        return numbers

    def _numeric(self) -> Iterator[Mark]:
        return (mark for mark in self.marks if not isinstance(mark.value, str))

    def _mark(self, step: int, name: str, style: str | None, calculation: str | None) -> Mark:
        if name in self._formats or any(mark.name == name for mark in self.marks):
            raise ValueError(f"{name} is a given, or is marked above")
        answer = self._answers.get(name)
        unit = style or ("%" if answer and answer.unit == "%" else "")
        if calculation is None:
            value = self.numbers.get(name, self._values.get(name))
            if not isinstance(value, str | float):
                raise ValueError(f"it needs a calculation, as the solver returns no number or text named {name}")
            if isinstance(value, float) or (answer and answer.choices):
                return Mark(step, name, value, unit, None)
            calculation = value
        expression = read(calculation, [*self.numbers, *self.variables])[0]
        if (answer and answer.variables) or expression.names & (self.variables.keys() - self.numbers.keys()):
            variables = tuple(answer.variables if answer else (it for it in self.variables if it in expression.names))
            return Mark(step, name, Formula(calculation, variables, dict(self.numbers)), "", expression, variables)
        self.numbers[name] = expression.value(self.numbers)
        return Mark(step, name, self.numbers[name], unit, expression)

    @cached_property
    def _digits(self) -> dict[str, int]:
        """Six digits, or as many more as a calculator needs to get each result from the numbers that are shown."""
        digits = {mark.name: _USUAL_DIGITS for mark in self.marks}
        for mark in reversed(list(self._numeric())):
            used = digits.keys() & (mark.calculation.names - {mark.name} if mark.calculation else set())
            while used and not self._comes_out(mark, {name: digits[name] for name in used}, digits[mark.name]):
                fewest = min(digits[name] for name in used)
                if fewest == _MOST_DIGITS:
                    break
                digits |= {name: fewest + 1 for name in used if digits[name] == fewest}
        return digits

    def _comes_out(self, mark: Mark, used: Mapping[str, int], digits: int) -> bool:
        assert mark.calculation
        shown = {name: float(f"{self.numbers[name]:.{count}g}") for name, count in used.items()}
        try:
            again = mark.calculation.value(self.numbers | shown)
        except Unreadable:
            return False
        # A sum is checked by eye, to its last digit.
        allowed = last_place(mark.value, digits) if _is_a_sum(mark) else 5 * 10.0 ** (1 - digits) * abs(mark.value)
        return abs(again - mark.value) <= max(allowed, 1e-12)

    def _put_in(self, mark: Mark) -> str:
        if mark.calculation is None or mark.calculation.is_bare:
            return ""
        is_formula = isinstance(mark.value, str)
        names = mark.calculation.names & self.numbers.keys() - (self.variables.keys() if is_formula else set())
        return typeset(mark.calculation, {name: self._number(name) for name in names})

    def _number(self, name: str) -> str:
        if name not in self._formats:
            return show(self.numbers[name], digits=self._digits.get(name, _USUAL_DIGITS))
        stated = self._formats[name](self._values[name])
        above, slash, below = stated.partition("/")
        is_fraction = slash and above.isdecimal() and below.isdecimal()
        if is_fraction and math.isclose(int(above), self.numbers[name] * int(below)):
            return stated
        return show(self.numbers[name], digits=_DIGITS_OF_A_GIVEN)

    def _result(self, mark: Mark) -> str:
        if not isinstance(mark.value, str):
            is_round_off = _is_a_sum(mark) and abs(mark.value) < 1e-14
            return number_tex(show(0 if is_round_off else mark.value, mark.unit, self._digits[mark.name]))
        if mark.calculation is None:
            return r"\text{{{}}}".format(re.sub(r"[\\{}$]", "", mark.value))
        if not mark.calculation.is_bare:
            return ""
        return typeset(
            mark.calculation, {name: self._number(name) for name in mark.calculation.names & {*self.numbers}}
        )


def _is_a_sum(mark: Mark) -> bool:
    return mark.calculation is not None and isinstance(getattr(mark.calculation.tree, "op", None), ast.Add | ast.Sub)
