"""Judging the parts of an answer together: one reading holds for all of them, and a slip costs only one."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from .answers import Answer, margin, sample_points
from .expressions import Expression, Unreadable
from .following import Own, as_function, carried, formulas_to_follow, parts_in
from .functions import FUNCTIONS, WAYS_WITH_THE_TABLE
from .judging import Key, Part, closeness
from .verdicts import PartVerdict

# How many times too large or too small an unexplained answer may be, and still be carried on.
_FARTHEST_SLIP = 10
# The same where a formula names nothing but earlier parts, so that one pair of numbers would suit every student.
_FARTHEST_BARE_SLIP = 3
_FARTHEST_ROUND_SLIP = 1.25
_EXPLAINED = ("mistake", "slip", "close", "too few digits", "follows")


class Marker:
    """The verdicts on what was typed, by part. A part that is left out counts as not answered."""

    def __init__(self, key: Key, typed: Mapping[str, Any]) -> None:
        self._key, self._typed = key, typed
        self._parts = {name: Part(key, name, typed.get(name)) for name in key.answers}
        self._verdicts: dict[str, PartVerdict] = {}
        self._carried_from: dict[str, list[str]] = {}

    def verdict(self, name: str) -> PartVerdict:
        if name not in self._verdicts:
            part = self._parts[name]
            verdict = self._in_one_reading(part) if part.verdict else part.verdict
            self._verdicts[name] = verdict or self._carried_on(part, verdict)
        return self._verdicts[name]

    def unexplained_slips(self, name: str) -> tuple[tuple[str, Any], ...]:
        """The parts and values that this one follows from, however far back, and that are wrong for no known reason."""
        self.verdict(name)
        found: tuple[tuple[str, Any], ...] = ()
        for earlier in self._carried_from.get(name, ()):
            if self.verdict(earlier).kind == "wrong":
                found += ((earlier, self._parts[earlier].responses[0].values[0]),)
            found += self.unexplained_slips(earlier)
        return found

    def _in_one_reading(self, part: Part) -> PartVerdict:
        """A choice must fit the numbers, and a number those before it."""
        answered = [each for each in self._parts.values() if each.responses]
        if not self._key.one_reading or all(each.verdict.kind != "other reading" for each in answered):
            return part.verdict
        in_order = sorted(answered, key=lambda each: bool(each.answer.choices))
        ways = self._ways(part)
        for earlier in (each for each in in_order[: in_order.index(part)] if self.verdict(each.name)):
            theirs = self._ways(earlier)
            ways = [way for way in ways if any(self._go_together(part, way, earlier, other) for other in theirs)]
            if not ways:
                message = "That does not fit your answer to “{}”. One reading of the problem must hold for all parts."
                return part.told("mistake", message.format(earlier.answer.label))
        if part.answer.choices:  # by itself, a choice is always right for some reading
            ways = [way for way in ways if not way or self._is_borne_out(way)]
        if not ways:
            return part.told("wrong", "Not right yet.")
        return part.told("other reading", f"Right, if {ways[0]}") if ways[0] else part.verdict

    def _ways(self, part: Part) -> list[str]:
        """The readings that give this answer. The empty text stands for the author's own."""
        return [""] * (part.verdict.kind == "right") + (part.matching("readings") or part.readings_by_hand())

    def _changed_by(self, reading: str) -> list[Part]:
        parts = self._parts.values()
        return [part for part in parts if any(text == reading for text, _ in self._key.others("readings", part.name))]

    def _go_together(self, part: Part, way: str, other: Part, its_way: str) -> bool:
        return way == its_way or (other not in self._changed_by(way) and part not in self._changed_by(its_way))

    def _is_borne_out(self, reading: str) -> bool:
        numbers = [part for part in self._changed_by(reading) if not part.answer.choices]
        return not numbers or any(part.verdict and reading in self._ways(part) for part in numbers)

    def _carried_on(self, part: Part, alone: PartVerdict) -> PartVerdict:
        if not (part.answer.follows and part.responses) or part.answer.choices:
            return alone
        verdict = alone
        for formula in formulas_to_follow(self._key, part.name):
            used = [each for each in self._parts.values() if each.name in parts_in(formula) and each.responses]
            off = [each for each in used if not self.verdict(each.name)]
            # To misread the statement is no slip, and costs every part that it changes.
            if {text for each in off for text in each.matching("misreadings")} & {*part.matching("misreadings")}:
                return alone
            if not (used and self._follows(part, formula, used, off)):
                continue
            if not off:
                if alone.kind in ("close", "wrong") and all(each.verdict.kind == "right" for each in used):
                    return part.told("right", "Right, for the digits that you kept in the earlier parts.")
                continue
            labels = " and ".join(f"“{each.answer.label}”" for each in off)
            if self._says_something(part) and all(self._is_plausible(each, part, formula) for each in off):
                self._carried_from[part.name] = [each.name for each in off]
                return part.told("follows", f"Not right, but it follows rightly from your answer to {labels}.")
            verdict = part.told("wrong", f"Not right. It only fits your answer to {labels}, so mend that first.")
        return verdict

    def _says_something(self, part: Part) -> bool:
        """A probability of 1 or a capital of 0 follows from any number that is large or small enough."""
        return bool(part.answer.variables) or part.answer.within[0] < self._number(part) < part.answer.within[1]

    def _is_plausible(self, earlier: Part, part: Part, formula: Expression) -> bool:
        """Whether a wrong answer may have come of honest work. One that was picked to make the next easy has not."""
        if self.verdict(earlier.name).kind in _EXPLAINED:
            return True
        answer = earlier.answer
        is_bare = not parts_in(formula) - {*self._parts, *FUNCTIONS, *part.answer.variables}
        farthest = (_FARTHEST_BARE_SLIP if is_bare else _FARTHEST_SLIP) * (1 + margin(answer, 1) + 1e-3)
        if answer.variables:
            right, own = (self._as_function(answer, text) for text in (earlier.right, self._typed[earlier.name]))
            try:
                pairs = [(own(*point.values()), right(*point.values())) for point in sample_points(answer)]
            except Unreadable:
                return False
            is_constant = len({got for got, _ in pairs}) == 1
            return not is_constant and any(value and 1 / farthest <= got / value <= farthest for got, value in pairs)
        own_value, (low, high) = self._number(earlier), answer.within
        digits = _digits(own_value)
        if digits <= 2 and is_bare:
            farthest = _FARTHEST_ROUND_SLIP
        is_near = earlier.right and 1 / farthest <= own_value / earlier.right <= farthest
        # A calculation whose right result has many digits seldom slips into a round one.
        is_easy = is_bare or own_value == 1 or (not part.answer.variables and _digits(self._number(part)) <= 2)
        is_picked = digits == 1 and is_easy and _digits(earlier.right) > 2
        return bool(is_near and low < own_value < high and not is_picked)

    def _follows(self, part: Part, formula: Expression, used: list[Part], off: list[Part]) -> bool:
        try:
            own = {each.name: self._own(each) for each in used}
            values = carried(self._key, part.name, formula, own)
            if part.answer.variables:
                return any(response.agrees(part.answer, values) for response in part.responses)
            fair = [*values, *self._with_more_digits(part, formula, own, off, values[0])]
            if formula.names & {"Phi", "invPhi"}:
                fair += [carried(self._key, part.name, formula, own, way)[0] for way in WAYS_WITH_THE_TABLE]
        except Unreadable:  # such as the root of a negative variance
            return False
        return any(response.lies_among(part.answer, fair) for response in part.responses)

    def _with_more_digits(
        self, part: Part, formula: Expression, own: Mapping[str, Own], off: list[Part], value: float
    ) -> Iterator[float]:
        """A student may type four digits of a number, and go on with all that the calculator holds."""
        reach = 0.0
        for name, number in ((each.name, own[each.name]) for each in off):
            if not callable(number) and (place := self._parts[name].responses[0].last_place):
                moved = number + min(place / 2, margin(self._parts[name].answer, number))
                reach += abs(carried(self._key, part.name, formula, {**own, name: moved})[0] - value)
        if not part.answer.whole:
            reach = min(reach, closeness(part.answer, value) * margin(part.answer, value))
            yield from (value - reach, value + reach)

    def _own(self, part: Part) -> Own:
        return self._as_function(part.answer, self._typed[part.name]) if part.answer.variables else self._number(part)

    def _as_function(self, answer: Answer, typed: Any) -> Callable[..., float]:
        return as_function(answer, typed, self._key.constants)

    @staticmethod
    def _number(part: Part) -> float:
        """Of the two readings of 1,234, the one that is nearer in size to the right value."""
        values = [float(response.values[0]) for response in part.responses]
        return min(values, key=lambda value: abs(math.log((abs(value) + 1e-300) / (abs(part.right) + 1e-300))))


def _digits(value: float) -> int:
    return len(f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0"))
