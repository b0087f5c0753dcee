"""Checks on the statement, hints, steps and messages."""

import contextlib
import re
from collections.abc import Iterator
from inspect import cleandoc
from typing import Any

from ..answers import BookReading
from ..bugs import Bug
from ..case import Case
from ..givens import NoSolution
from ..places import Place
from ..text import to_html
from .common import KINDS, advice, verdicts_of

# A shorter number in a hint, such as 12 or 0.05, is too often the answer by chance.
_DIGITS_OF_A_LEAK = 3
_NUMBER = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?%?")
_FORMULA = re.compile(r"\\\(.*?\\\)|\\\[.*?\\\]", re.DOTALL)
_NAMED_BLANK = re.compile(r"\[\[([A-Za-z_]\w+)[\]:|]")
# What is left of \alpha, \beta, \frac, \vert, \rho and \times in a text that is not raw.
_SWALLOWED_BACKSLASH = re.compile(r"[\a\x08\f\v]|\S *[\r\t][a-z]")
_BAD_MARKUP = {
    r"\$": "a $ has no partner. Write \\$ for a dollar sign",
    r"\\[a-z]+": "TeX stands outside a $formula$",
    r"\[\[": "a blank is not closed, or holds a bracket",
    r"<pre>": "an indented line shows as code",
    r"undefined": "a blank shows “undefined”",
}
# A text's place, its template, and the values that it may name.
_Text = tuple[Place, Any, Any]


def before_solving(case: Case) -> Iterator[_Text]:
    definition = case.definition
    yield ("statement",), definition.statement, case.givens
    yield from ((("hints", number), hint, case.givens) for number, hint in enumerate(definition.hints))
    for kind in KINDS:
        for number, other in enumerate(getattr(definition, kind)):
            yield (kind, number), other.message, case.givens
            if isinstance(other, BookReading):
                yield (kind, number), other.otherwise, case.givens


def all_texts(case: Case) -> Iterator[_Text]:
    definition = case.definition
    yield from before_solving(case)
    yield from ((("steps", number), step, case.values) for number, step in enumerate(definition.steps))
    if not case.changed:
        yield from ((("requires", n), text, case.givens) for n, (_, text) in enumerate(definition.requires))
        yield from ((("misprints", n), m.right, case.values) for n, m in enumerate(definition.misprints))


def _filled(case: Case, texts: Iterator[_Text]) -> Iterator[tuple[Place, str | Bug]]:
    for place, template, values in texts:
        try:
            yield place, case.step(int(place[1])) if place[0] == "steps" else case.text(place, template, values)
        except Bug as bug:
            yield place, bug
        except NoSolution as error:
            yield place, case.bug(place, f"it raises NoSolution, which only the solver may: {error}")


def unfilled(case: Case, texts: Iterator[_Text]) -> Iterator[Bug]:
    yield from (text for _, text in _filled(case, texts) if isinstance(text, Bug))


def typing_slips(case: Case) -> Iterator[Bug]:
    marked = []
    with contextlib.suppress(Bug, NoSolution):  # a broken step is a finding of its own
        marked = [mark.name for mark in case.working.marks]
    for place, template, values in all_texts(case):
        if isinstance(template, str):
            if _SWALLOWED_BACKSLASH.search(template):
                yield case.bug(place, 'Python has swallowed a backslash. Write r"..." for a text with TeX in it')
            for name in sorted(set(_NAMED_BLANK.findall(template)) - {*values, *marked, "pi"}):
                yield advice(case, place, f"no value is named {name}, so [[{name}]] is read as a product")


def markup(case: Case) -> Iterator[Bug]:
    for place, text in [*_filled(case, all_texts(case)), (("note",), case.definition.note)]:
        if isinstance(text, str):
            prose = _FORMULA.sub("", to_html(cleandoc(text).replace("\\$", "")))
            yield from (case.bug(place, what) for pattern, what in _BAD_MARKUP.items() if re.search(pattern, prose))


def _numbers_in(text: str) -> set[str]:
    return {number.replace(",", "") for number in _NUMBER.findall(text.replace("{,}", ",").replace("\\%", "%"))}


def leaks(case: Case) -> Iterator[Bug]:
    """What a student sees before the worked steps must not hold an answer, unless the statement has that number."""
    texts = {place: text for place, text in _filled(case, before_solving(case)) if isinstance(text, str)}
    stated = _numbers_in(texts.pop(("statement",), ""))
    numeric = [part for part, value in case.answers.items() if not isinstance(value, str)]
    for place, text in (texts | {("note",): case.definition.note}).items():
        for number in sorted(_numbers_in(text) - stated):
            if len(number.rstrip("%").replace(".", "").strip("0")) >= _DIGITS_OF_A_LEAK:
                parts = (part for part in numeric if verdicts_of(case)(part, number) == "right")
                yield from (case.bug(place, f"it gives away the answer to part {part}, {number}") for part in parts)
