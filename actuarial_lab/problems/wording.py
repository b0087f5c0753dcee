"""A problem's texts in Markdown, as cards, sheets and the command line show them."""

import inspect
import textwrap
from collections.abc import Iterable, Mapping
from contextlib import suppress

from .answers import Answer, answer_text, precision
from .expressions import Unreadable
from .problem import Problem
from .responses import expressions
from .text import lead_in, show
from .typesetting import number_tex, typeset

_KINDS = {"ex": "Exercise", "mp": "Model problem", "or": "Example", "ru": "Example"}
_ON_TABLES = r"*The table of $\Phi$ gives fewer digits than stand here. What you get from it counts as right too.*"


def heading(problem: Problem) -> str:
    """Such as "Exercise 3.11 · Four covers under de Moivre's law"."""
    prefix, number = problem.id[:2], problem.id[2:]
    name = f"{_KINDS[prefix]} {number}" if prefix in _KINDS and number[:1].isdigit() else problem.id
    return f"{name} · {problem.title}"


def statement(problem: Problem, *, misprints: bool, beside_the_book: bool = True) -> str:
    """The statement and its note, and if wanted the misprints, which may give an answer away.

    What speaks of the book's numbers shows only at those, and never on homework, which is not `beside_the_book`.
    """
    case, blocks = problem.internal, [problem.statement]
    as_in_the_book = beside_the_book and not case.changed
    if problem.definition.note and (as_in_the_book or not case.is_from_a_book):
        case.refuse_malformed("note")
        lead = "Beside the book" if case.is_from_a_book else "Note"
        blocks.append(textwrap.indent(f"**{lead}.** {inspect.cleandoc(problem.definition.note)}", "> "))
    if misprints and as_in_the_book:
        blocks += [f"> **Misprint.** {sentence}" for sentence in misprint_sentences(problem)]
    return "\n\n".join(blocks)


def misprint_sentences(problem: Problem) -> list[str]:
    return [
        f"{where}: the book has {printed}; it should be {right}." for where, printed, right in misprint_rows(problem)
    ]


def misprint_rows(problem: Problem) -> list[tuple[str, str, str]]:
    """Where, printed and right for each misprint, with the right values computed at the book's numbers."""
    book = problem.internal.at({})
    book.refuse_malformed("misprints")
    return [
        (misprint.where, misprint.printed, book.text(("misprints", number), misprint.right, book.values))
        for number, misprint in enumerate(problem.definition.misprints)
    ]


def asked(problem: Problem) -> str:
    """A list of the parts, each with its unit and tolerance."""
    lines = []
    for answer in problem.definition.answers.values():
        unit = "" if answer.unit in ("", "%") else f" ({answer.unit})"
        lines.append(f"- {lead_in(answer.label + unit)} *{precision(answer)}*")
    return "\n".join(lines)


def as_read(answer: Answer, typed: str, constants: Mapping[str, float]) -> str:
    """What the marker reads from a box, or nothing if that is plain. Raises `Unreadable`."""
    if answer.choices or not typed.strip():
        return ""
    found = expressions(answer, typed, constants)
    if all(expression.last_place for expression in found):
        return ""
    formulas = [typeset(expression) for expression in found]
    for place, expression in enumerate(() if answer.variables else found):
        with suppress(Unreadable):  # a formula that has no value is still worth seeing
            formulas[place] += f" = {number_tex(show(expression.value()))}"
    return " or ".join(f"${formula}$" for formula in formulas)


def numbered(steps: Iterable[str]) -> str:
    return "\n\n".join(
        f"{n}. {textwrap.indent(step, '    ').lstrip()}" for n, step in enumerate(filter(None, steps), 1)
    )


def worked_steps(problem: Problem) -> str:
    """The numbered steps at this problem's numbers, then its answers."""
    steps = numbered(problem.steps)
    answers = []
    for name, answer in problem.definition.answers.items():
        text = answer_text(answer, problem.answers[name])
        answers.append(f"{lead_in(answer.label)} " + (f"`{text}`" if answer.variables else f"**{text}**"))
    on_tables = _ON_TABLES if steps and problem.internal.working.with_the_table else ""
    return "\n\n".join(filter(None, [steps, on_tables, "  \n".join(answers)]))
