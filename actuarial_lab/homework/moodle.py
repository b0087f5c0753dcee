"""Moodle XML: a category for each problem, and a question for each of its variants."""

import html
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..files.saving import write_whole
from ..problems.answers import Answer, margin, precision
from ..problems.judging import BY_HAND, CLOSE, closeness, slips
from ..problems.text import lead_in, to_html
from . import drawing
from .record import Task, Variant
from .writing import counted, listed, printable

MAX_VARIANTS = 500
MAX_QUESTIONS = 20_000

_HOW_TO_TYPE = "<p><em>Type numbers with a decimal point, and with no spaces, commas or units.</em></p>"
_PERCENT_SLIP = "That is 100 times too large. Give a fraction, such as 0.05 for 5%."


class _Option(NamedTuple):
    """One answer that Moodle recognises. The first that matches wins."""

    right: bool
    text: str
    tolerance: str
    feedback: str


def export(
    words: Sequence[str], path: Path, *, variants: int, seed: str = "", own: str | None = None, replace: bool = False
) -> list[str]:
    """Write the questions to `path`, and return what to tell the teacher."""
    if path.is_dir():
        raise ValueError(f"{path} is a folder; name a file such as moodle.xml")
    if path.exists() and not replace:
        raise ValueError(f"{path} exists. Choose another name, or add --replace")
    problems = drawing.chosen(words, own)
    if not 1 <= variants <= MAX_VARIANTS or variants * len(problems) > MAX_QUESTIONS:
        raise ValueError(f"--variants must be from 1 to {MAX_VARIANTS}, and make at most {MAX_QUESTIONS:,} questions")
    quiz, notes, few = Element("quiz"), [], []
    for problem, weight in problems:
        task = drawing.new_task(problem, weight)
        parts = [part for part, answer in task.answers.items() if not answer.variables]
        if formulas := [part for part in task.answers if part not in parts]:
            what = f"the part{'s' * (len(formulas) > 1)} {', '.join(formulas)}" if parts else "the whole problem"
            notes.append(f"{task.id}: {what} left out, as Moodle cannot judge a formula.")
        if not parts:
            continue
        places = set(drawing.draw(problem, task, (f"{seed}|moodle|{number}" for number in range(variants))))
        if len(places) < variants:
            few.append(f"{task.id} ({len(places)})")
        category = SubElement(quiz, "question", type="category")
        # In a category's path, a doubled slash stands for a slash.
        _text(category, "category", f"$course$/top/actuarial-lab/{task.id} {problem.title.replace('/', '//')}")
        quiz.extend(_question(task, number, variant, parts) for number, variant in enumerate(task.variants, 1))
    if not len(quiz):
        raise ValueError(f"There is nothing to export. {' '.join(notes)}")
    if few:
        notes.append(f"The ranges gave fewer different variants for {listed(few)}.")
    indent(quiz)
    write_whole(path, tostring(quiz, encoding="UTF-8", xml_declaration=True) + b"\n")
    categories = len(quiz.findall("question[@type='category']"))
    return [
        f"Wrote {counted(len(quiz) - categories, 'question')} on {counted(categories, 'problem')} to {path}.",
        *notes,
    ]


def _question(task: Task, number: int, variant: Variant, parts: Sequence[str]) -> Element:
    numeric = [part for part in parts if not task.answers[part].choices]
    single = len(parts) == len(numeric) == 1
    question = Element("question", type="numerical" if single else "cloze")
    _text(question, "name", f"{task.id} variant {number:03}")
    body = [to_html(variant.statement)]
    for part in parts:
        gap = "" if single else f" {_gap(task.answers[part], list(_options(task, variant, part)))}"
        body.append(f"<p>{_prompt(task.answers[part])}{gap}</p>")
    if len(parts) < len(task.answers):
        body.append("<p><em>The formula is not marked here.</em></p>")
    body += [_HOW_TO_TYPE] if numeric else []
    _text(question, "questiontext", "\n".join(body), format="html")
    _text(question, "generalfeedback", to_html(variant.steps), format="html")
    if single:
        SubElement(question, "defaultgrade").text = f"{task.weight:g}"
        for option in _options(task, variant, parts[0]):
            answer = _text(question, "answer", option.text, fraction="100" if option.right else "0")
            SubElement(answer, "tolerance").text = option.tolerance
            _text(answer, "feedback", option.feedback, format="html")
    return question


def _prompt(answer: Answer) -> str:
    if answer.choices:
        return f"<strong>{html.escape(lead_in(answer.label))}</strong>"
    label = f"<strong>{html.escape(answer.label)}</strong>"
    unit = "as a fraction, such as 0.05 for 5%" if answer.unit == "%" else answer.unit
    return f"{label}, {html.escape('; '.join(filter(None, [unit, precision(answer)])))}:"


def _options(task: Task, variant: Variant, part: str) -> Iterator[_Option]:
    answer, right = task.answers[part], variant.right[part]
    if answer.choices:
        for choice in answer.choices:
            verdict = task.judge(variant, part, choice)
            yield _Option(bool(verdict), html.escape(choice), "", _inline(verdict.message))
        return

    def option(counts: bool, message: str, value: float, reach: float = 0) -> _Option:
        tolerance = reach + (0 if answer.whole else margin(answer, value))
        return _Option(counts, f"{value:.12g}", f"{tolerance:.6g}", _inline(message))

    def span(counts: bool, message: str, values: Sequence[float]) -> _Option:
        return option(counts, message, (min(values) + max(values)) / 2, (max(values) - min(values)) / 2)

    by_hand = variant.by_hand.get(part, [])
    fair = [right, *(value for _, value in by_hand)]
    yield option(True, "Right.", right)
    yield from (option(True, text or BY_HAND, value) for text, value in by_hand)
    yield from (option(True, f"Right, if {text}", value) for text, value in variant.readings.get(part, ()))
    for text, value in (*variant.misreadings.get(part, ()), *variant.mistakes.get(part, ())):
        yield option(False, text, value)
    if by_hand:
        yield span(True, BY_HAND, fair)
    for text, value in slips(answer, right):
        # The card's advice to add a % sign would fail in Moodle.
        yield option(False, _PERCENT_SLIP if "% sign" in text else text, value)
    reach = 0 if answer.whole else (closeness(answer, right) - 1) * margin(answer, right)
    near = [min(fair) - reach, max(fair) + reach, *(value for _, value in variant.rounded.get(part, ()))]
    if min(near) < min(fair) or max(near) > max(fair):
        yield span(False, CLOSE, near)
    yield _Option(False, "*", "0", "Not right.")


def _gap(answer: Answer, options: Sequence[_Option]) -> str:
    alternatives = []
    for right, text, tolerance, feedback in options:
        value = _in_gap(text) if answer.choices or text == "*" else f"{text}:{tolerance}"
        alternatives.append(f"{'=' if right else '%0%'}{value}#{_in_gap(feedback)}")
    return f"{{1:{'MULTICHOICE' if answer.choices else 'NUMERICAL'}:{'~'.join(alternatives)}}}"


def _in_gap(text: str) -> str:
    """Moodle decodes a gap's entities once, and ends its pieces at }, # and ~."""
    return re.sub("[}#]", r"\\\g<0>", text.replace("&", "&amp;")).replace("~", "&#126;")


def _inline(markdown: str) -> str:
    return " ".join(to_html(markdown).split()).removeprefix("<p>").removesuffix("</p>")


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = printable(text)
    return element
