"""Judging one part by itself. No message here prints the right value."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from .answers import PROBABILITY, Answer, margin, precision
from .expressions import Unreadable
from .responses import Response, is_blank, responses, values_at_points
from .verdicts import Kind, PartVerdict

# The values other than the right one that a marker knows:
#   by_hand       fair ways of calculating, such as a printed table
#   readings      other fair ways to understand the problem
#   misreadings   readings of the book that our statement rules out
#   mistakes      wrong methods
#   rounded       the ends of what work with four digits may give
#   printed       the book's own result, rounded as it is there
Other = Literal["by_hand", "readings", "misreadings", "mistakes", "rounded", "printed"]

_CLOSE_TOLERANCES, _CLOSE_SHARE = 10, 0.1
# What a probability loses if it is found as 1 less a product of a few others, each to four digits.
_LOST_BY_COMPLEMENT = 2e-4
_USUAL_TOLERANCE = 5e-4
_EXACTLY, _SURELY = 0.01, 0.4  # of the tolerance
BY_HAND = "Right, as nearly as the tables can give it."
CLOSE = "Close, but not close enough. The method may be right: keep more digits on the way, and look for a small slip."
_MAGNIFIED = (
    "Not right, but this calculation magnifies rounding. Keep more digits on the way; if you did, look for a slip."
)
UNSURE = " (Your number is only near what that gives, so the cause may be another.)"


@dataclass(frozen=True)
class Key:
    """All that marking needs at one set of numbers, whether a solver or a homework's record supplies it.

    `others` gives messages with the values that earn them, and is asked only when an answer is not simply right.
    A typed formula may name the `constants`, and an answer's `follows` the `numbers` as well.
    """

    answers: Mapping[str, Answer]
    right: Mapping[str, Any]
    others: Callable[[Other, str], Sequence[tuple[str, Any]]]
    constants: Mapping[str, float]
    numbers: Callable[[], Mapping[str, float]] = dict
    one_reading: bool = True


class Part:
    """What was typed for one part."""

    def __init__(self, key: Key, name: str, typed: Any) -> None:
        self.name, self.answer, self.right = name, key.answers[name], key.right[name]
        self._key = key
        self._is_number = not (self.answer.choices or self.answer.variables)
        self.responses: list[Response] = []
        self._refusal = self.told("not answered", "Not answered yet.")
        if not is_blank(typed):
            try:
                self.responses = responses(self.answer, typed, key.constants)
            except Unreadable as error:
                self._refusal = self.told("unreadable", f"This cannot be read: {error}.")

    def told(self, kind: Kind, message: str) -> PartVerdict:
        return PartVerdict(self.answer.label, kind, message)

    @cached_property
    def verdict(self) -> PartVerdict:
        return self.told(*next(self._findings())) if self.responses else self._refusal

    def matching(self, kind: Other, slack: float = 1) -> list[str]:
        """The messages of the other values that this answer equals."""
        return [text for text, value in self._key.others(kind, self.name) if self.equals(value, slack)]

    def readings_by_hand(self) -> list[str]:
        """The readings that give this answer, if tables move their values as they move the right one."""
        readings = self._key.others("readings", self.name)
        return [text for text, value in readings if self.equals(value) or self._is_among(self._by_hand_near(value))]

    def equals(self, value: Any, slack: float = 1) -> bool:
        values = values_at_points(self.answer, value, self._key.constants)
        return any(response.agrees(self.answer, values, slack) for response in self.responses)

    def _findings(self) -> Iterator[tuple[Kind, str]]:
        if self.equals(self.right):
            yield "right", "Right."
        yield from (("right", text or BY_HAND) for text in self.matching("by_hand"))
        yield from (("other reading", f"Right, if {text}") for text in self.matching("readings"))
        yield from (("right", text) for text in self.matching("printed", slack=_EXACTLY))
        fair = [self.right, *self._values("by_hand"), *self._values("readings")]
        wrong = [*self._key.others("misreadings", self.name), *self._key.others("mistakes", self.name)]
        yield from (("mistake", text) for text, value in wrong if self._is_exactly(value))
        # A rounded right answer may fall on a close mistake, and then only more digits can tell them apart.
        is_rounded = any(map(self._rounds_from, fair))
        named = [text for text, value in wrong if self.equals(value) or self._rounds_from(value)]
        if not named and self._is_among(self._by_hand_near(self.right)):
            yield "right", BY_HAND
        if is_rounded or self._is_near_but_short():
            yield "too few digits", f"Too few digits to tell. Give more: {precision(self.answer)}."
        if named and self._may_have_lost_digits() and not self._is_in_full([value for _, value in wrong]):
            yield "close", f"{_MAGNIFIED} It may be this one: {named[0]}"
        yield from (("mistake", text) for text, value in wrong if self._is_surely(value))
        yield from (("mistake", text + UNSURE * self._is_number) for text in named)
        yield from (("other reading", f"Right, if {text}") for text in self.readings_by_hand())
        yield from (("slip", text) for text, value in slips(self.answer, self.right) if self.equals(value))
        if self._lacks_only_rounding():
            yield "slip", "A whole number is asked for. Decide which way it must be rounded."
        if not self.answer.choices and any(self.equals(value, closeness(self.answer, value)) for value in fair):
            yield "close", CLOSE
        if self._may_have_lost_digits():
            yield "close", _MAGNIFIED
        # A mistake that was made with a table lands beside its exact value.
        yield from (("mistake", text + UNSURE) for text, value in wrong if self._is_among(self._by_hand_near(value)))
        yield "wrong", "Not right yet."

    def _values(self, kind: Other) -> list[Any]:
        return [value for _, value in self._key.others(kind, self.name)]

    def _rounds_from(self, value: Any) -> bool:
        return not self.answer.whole and any(response.is_rounded(value) for response in self.responses)

    def _is_exactly(self, value: Any) -> bool:
        return self._is_within(value, _EXACTLY * _USUAL_TOLERANCE) if self._is_number else self.equals(value, _EXACTLY)

    def _is_surely(self, value: Any) -> bool:
        """A wide tolerance lets other slips fall on a known mistake."""
        return self._is_number and (self._rounds_from(value) or self._is_within(value, _SURELY * _USUAL_TOLERANCE))

    def _is_within(self, value: float, share: float) -> bool:
        return self.equals(value) and any(abs(it.values[0] - value) <= share * abs(value) for it in self.responses)

    def _by_hand_near(self, value: Any) -> list[float]:
        if not (self._is_number and self.right and (by_hand := self._values("by_hand"))):
            return []
        # A table's error is a share of a small value, but a fixed amount of a great one.
        scale = min(1, abs(value / self.right))
        return [value, *(value + scale * (each - self.right) for each in by_hand)]

    def _is_among(self, values: Sequence[float]) -> bool:
        return bool(values) and any(response.lies_among(self.answer, values) for response in self.responses)

    def _lacks_only_rounding(self) -> bool:
        is_whole = self._is_number and self.answer.whole
        return is_whole and any(abs(response.values[0] - self.right) < 1 for response in self.responses)

    def _is_near_but_short(self) -> bool:
        """Whether a number has four digits where more are asked for, and is close but for its last one."""
        allowed = margin(self.answer, self.right) if self._is_number and not self.answer.whole else math.inf
        return any(
            place / 2 > allowed and abs(got - self.right) <= place + _CLOSE_TOLERANCES * allowed
            for (got,), place in ((response.values, response.last_place or 0) for response in self._in_four_digits())
        )

    def _in_four_digits(self) -> list[Response]:
        """The readings that are a bare number with at least so many."""
        return [it for it in self.responses if it.last_place and abs(it.values[0]) >= 1000 * it.last_place]

    def _is_in_full(self, values: Sequence[Any]) -> bool:
        """Whether one of these values was typed to four digits or more, which lost digits would seldom hit."""
        return any(response.is_rounded(value) for response in self._in_four_digits() for value in values)

    def _may_have_lost_digits(self) -> bool:
        if not self._is_number:
            return False
        errors = [end - self.right for end in self._values("rounded")]
        if self.answer.within == PROBABILITY:
            reach = min(_LOST_BY_COMPLEMENT, _CLOSE_SHARE * self.right)
            errors += [-reach, reach]
        by_hand = self._by_hand_near(self.right) or [self.right]
        return self._is_among([value + error for value in by_hand for error in errors])


def closeness(answer: Answer, value: Any) -> float:
    """How many tolerances off an answer may be and still be close: ten, or fewer where the tolerance is wide."""
    size = 1 if answer.variables else abs(value)
    return max(2, min(_CLOSE_TOLERANCES, _CLOSE_SHARE * size / margin(answer, size)))


def slips(answer: Answer, right: Any) -> Iterator[tuple[str, float]]:
    """The message and value of each slip that can be made in any problem."""
    if answer.choices or answer.variables or not right:
        return
    yield "That is 100 times too large. If you meant a percentage, add the % sign.", right * 100
    yield "That is 100 times too small. Check the unit, and whether a percentage was divided by 100 twice.", right / 100
    yield "The size is right, but check the sign.", -right
    if answer.within == PROBABILITY:
        yield "That is the probability of the opposite event.", 1 - right
    if abs(right) >= 1000:
        yield "That is in thousands. Give the full amount.", right / 1000
