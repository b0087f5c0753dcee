"""Judging one answer. No message here prints the right value."""

import html
import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, Literal, cast

from .answers import PROBABILITY, Answer, margin, precision, sample_points
from .expressions import Unreadable, read
from .text import lead_in, to_html

Kind = Literal["right", "other reading", "too few digits", "mistake", "slip", "wrong", "unreadable", "not answered"]
RIGHT_KINDS = ("right", "other reading")
# A message, and the value that earns it. They are computed only when the answer is not simply right.
Alternatives = Callable[[], Iterable[tuple[str, Any]]]

_EXACTLY = 0.01  # of the tolerance
_SYNONYMS = {"yes": ("y", "true", "так", "да"), "no": ("n", "false", "ні", "нет")}
_LOOKS: dict[Kind, tuple[str, str]] = {
    "right": ("✓", "#1b8a4b"),
    "other reading": ("✓", "#1b8a4b"),
    "too few digits": ("≈", "#b26a00"),
    "unreadable": ("?", "#b26a00"),
    "not answered": ("–", "#777777"),
}
_LOOK_OF_WRONG = ("✗", "#cf3b2f")


@dataclass(frozen=True)
class PartVerdict:
    """The judgement of one part: its `kind`, and a `message` in Markdown. True if it counts as right."""

    label: str
    kind: Kind
    message: str

    def __bool__(self) -> bool:
        return self.kind in RIGHT_KINDS

    def __repr__(self) -> str:
        return f"{_LOOKS.get(self.kind, _LOOK_OF_WRONG)[0]} {lead_in(self.label)} {self.message}"

    def _repr_html_(self) -> str:
        return verdict_html(self, labelled=True)


def verdict_html(part: PartVerdict, *, labelled: bool) -> str:
    sign, colour = _LOOKS.get(part.kind, _LOOK_OF_WRONG)
    # An unreadable answer is quoted in the message, and must stay text.
    body = html.escape(part.message) if part.kind == "unreadable" else to_html(part.message).strip()[3:-4]
    label = f"{html.escape(lead_in(part.label))} " if labelled else ""
    return f'<div><b style="color:{colour}">{sign} {label}</b>{body}</div>'


@dataclass(frozen=True)
class Verdict:
    """The judgement of every part, by name. True only if all parts are right."""

    parts: Mapping[str, PartVerdict]

    def __bool__(self) -> bool:
        return all(self.parts.values())

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.parts.values()))

    def _repr_html_(self) -> str:
        return "".join(verdict_html(part, labelled=True) for part in self.parts.values())


@dataclass(frozen=True)
class _Response:
    """One reading of what was typed: its values at the answer's points, and the last place of a bare number."""

    values: Sequence[float | str]
    last_place: float | None = None


def judge(
    answer: Answer,
    typed: Any,
    right: Any,
    readings: Alternatives,
    mistakes: Alternatives,
    constants: Mapping[str, float],
) -> PartVerdict:
    """Judge what was typed against the right value, then against the other readings and known mistakes."""
    if typed is None or typed is ... or (isinstance(typed, str) and not typed.strip()):
        return PartVerdict(answer.label, "not answered", "Not answered yet.")
    try:
        responses = _responses(answer, typed, constants)
    except Unreadable as error:
        return PartVerdict(answer.label, "unreadable", f"This cannot be read: {error}.")

    def equals(value: Any, slack: float = 1) -> bool:
        values = values_at_points(answer, value, constants)
        return any(_agrees(answer, response, values, slack) for response in responses)

    def rounds_from(value: Any) -> bool:
        return not answer.whole and any(_is_rounding(response, value) for response in responses)

    def findings() -> Iterator[tuple[Kind, str]]:
        if equals(right):
            yield "right", "Right."
        fair = list(readings())
        yield from (("other reading", f"Right, if {text}") for text, value in fair if equals(value))
        wrong = list(mistakes())
        yield from (("mistake", text) for text, value in wrong if equals(value, slack=_EXACTLY))
        # A rounded right answer may fall on a close mistake, and then only more digits can tell them apart.
        if rounds_from(right) or any(rounds_from(value) for _, value in fair):
            yield "too few digits", f"Too few digits to tell. Give more: {precision(answer)}."
        yield from (("mistake", text) for text, value in wrong if equals(value) or rounds_from(value))
        yield from (("slip", text) for text, value in slips(answer, right) if equals(value))
        yield "wrong", "Not right yet."

    return PartVerdict(answer.label, *next(findings()))


def same(answer: Answer, value: Any, other: Any, constants: Mapping[str, float]) -> bool:
    """Whether `value`, even after honest rounding, could pass for `other`."""
    values = _Response(values_at_points(answer, value, constants))
    return _agrees(answer, values, values_at_points(answer, other, constants), slack=2)


def values_at_points(answer: Answer, value: Any, constants: Mapping[str, float]) -> Sequence[float | str]:
    """A formula's values at the points where formulas are compared; any other answer alone."""
    return _responses(answer, value, constants)[0].values if answer.variables else [value]


def _responses(answer: Answer, typed: Any, constants: Mapping[str, float]) -> list[_Response]:
    if getattr(typed, "size", None) == 1 and hasattr(typed, "item"):
        typed = typed.item()
    if answer.choices:
        return [_Response([_choice(answer, typed)])]
    points = sample_points(answer) if answer.variables else [{}]
    if isinstance(typed, str):
        constants = constants if answer.variables else {}
        text = typed.strip().removesuffix(answer.unit) if answer.unit != "%" else typed
        return [
            _Response(
                [expression.value({**constants, **point}) for point in points],
                None if answer.variables else expression.last_place,
            )
            for expression in read(text, [*answer.variables, *constants])
        ]
    if answer.variables and callable(typed):
        return [_Response([_call(typed, point) for point in points])]
    if isinstance(typed, bool) or not isinstance(typed, Real | Decimal):
        raise Unreadable(f"it is a {type(typed).__name__}, not a single number")
    if typed != typed or not abs(cast(float, typed)) < 1e300:
        raise Unreadable("it is not a finite number")
    return _responses(answer, f"{float(typed):.15g}", constants)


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


def _agrees(answer: Answer, response: _Response, values: Sequence[Any], slack: float = 1) -> bool:
    if answer.choices:
        return list(response.values) == list(values)
    return all(
        abs(got - value) <= slack * margin(answer, value) * (1 + 1e-9)
        for got, value in zip(response.values, values, strict=True)
    )


def _is_rounding(response: _Response, value: Any) -> bool:
    """Whether a number typed with at least two digits is `value` rounded, or cut off, at its last digit."""
    if not response.last_place:
        return False
    got, place = float(response.values[0]), response.last_place
    digits = f"{abs(got) / place:.0f}"
    if place >= 1:  # the zeros that end 6900 only hold places
        place *= 10 ** min(len(digits) - len(digits.rstrip("0")), max(0, len(digits) - 2))
    return len(digits) >= 2 and -place / 2 <= (value - got) * math.copysign(1, got) < place


def slips(answer: Answer, right: Any) -> Iterator[tuple[str, float]]:
    """The message and value of each slip that can be made in any problem."""
    if answer.choices or answer.variables or not right:
        return
    yield "That is 100 times too large. If you meant a percentage, add the % sign.", right * 100
    yield "That is 100 times too small. Was a percentage divided by 100 twice?", right / 100
    yield "The size is right, but check the sign.", -right
    if answer.within == PROBABILITY:
        yield "That is the probability of the opposite event.", 1 - right
    if abs(right) >= 1000:
        yield "That is in thousands. Give the full amount.", right / 1000
