"""Numbers as rounded text, and Markdown with its numbers filled in."""

import functools
import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from numbers import Real
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.common.utils import escapeHtml
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .expressions import read
from .typesetting import number_tex

# For each name that has one, its own way to put a value into words.
Formats = Mapping[str, Callable[[Any], str]]

_BLANK = re.compile(r"\[\[([^\[\]:|]+)(?::([^\[\]|]+))?(?:\|([^\[\]]+))?\]\]")
# Markdown would take a line that comes to start with "1. " for a list.
_BREAK_BEFORE_A_FULL_STOP = re.compile(r"(?<=\S)\n *(?=\[\[[^\[\]]+\]\][.)]\s)")
_MATH = re.compile(r"(?<!\\)\$\$.*?\$\$|(?<!\\)\$.*?(?<!\\)\$", re.DOTALL)
_LONGEST_UNBROKEN = 70
_NESTING = re.compile(r"(?P<opens>[{(]|\\left\b|\\begin\b)|(?P<closes>[})]|\\right\b|\\end\b)| (?P<sign>[=+]) ")


class UnfilledBlank(ValueError):
    def __init__(self, blank: str, why: object) -> None:
        super().__init__(blank, why)
        self.blank = blank

    def __str__(self) -> str:
        return f"The blank {self.blank} cannot be filled: {self.args[1]}"


def show(value: Any, unit: str = "", digits: int = 6) -> str:
    """A value to `digits` significant digits; the unit "%" shows a fraction as a percentage."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, tuple | list) or getattr(value, "ndim", 0) > 0:
        return ", ".join(show(item, unit, digits) for item in value)
    if unit == "%":
        return f"{show(100 * value, '', digits)}%"
    value = float(value)
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "−∞"}.get(value, "undefined")
    if value and not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}".replace("e-0", "e-")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    # A value such as 1.394375 lies halfway, and its last bits, which differ between processors, must not decide.
    steady = float(f"{value:.12g}") if decimals else value
    text = f"{steady + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def with_unit(text: str, unit: str) -> str:
    if text == "1" and unit in ("years", "months"):
        unit = unit[:-1]
    return text if unit in ("", "%") else f"{text} {unit}"


def lead_in(label: str) -> str:
    """The label as it stands before its value: a question takes no colon."""
    return label if label.endswith("?") else f"{label}:"


def in_formulas(text: str) -> Callable[[int], bool]:
    """Tells whether a place in this text lies inside a $formula$."""
    formulas = [found.span() for found in _MATH.finditer(text)]
    return lambda place: any(start < place < end for start, end in formulas)


def numbers_among(values: Mapping[str, Any]) -> dict[str, float]:
    return {name: float(value) for name, value in values.items() if isinstance(value, Real)}


def fill(template: str, values: Mapping[str, Any], formats: Formats, hidden: Collection[str] = ()) -> str:
    """Fill the blanks `[[name]]`, `[[1 + i]]`, `[[name:%]]`, `[[name:.2f]]` and `[[count|noun]]`.

    A blank that names one of the `hidden` values shows dots.
    """
    template = _BREAK_BEFORE_A_FULL_STOP.sub(" ", template)
    is_in_a_formula = in_formulas(template)

    def filled(blank: re.Match[str]) -> str:
        name, style, noun = blank[1].strip(), blank[2], blank[3]
        if hidden and any(word in hidden for word in re.findall(r"[^\W\d]\w*", name)):
            return r"\ldots " if is_in_a_formula(blank.start()) else f"… {noun}s" if noun else "…"
        try:
            value = values[name] if name in values else _work_out(name, values)
            if style == "%":
                text = show(value, "%")
            elif style:
                text = format(value, style)
            else:
                text = formats.get(name, show)(value)
        except (ValueError, TypeError) as error:
            raise UnfilledBlank(blank[0], error) from error
        if noun:
            text += f" {noun}" if value == 1 else f" {noun}s"
        return number_tex(text) if is_in_a_formula(blank.start()) else text

    return _BLANK.sub(filled, template)


def _work_out(blank: str, values: Mapping[str, Any]) -> float:
    numeric = numbers_among(values)
    return read(blank, numeric)[0].value(numeric)


def _for_mathjax(tex: str, display: bool) -> str:
    return rf"\[{escapeHtml(tex)}\]" if display else rf"\({escapeHtml(tex)}\)"


def _sides(tex: str) -> Iterator[str]:
    """A chain of equalities or a long sum in pieces, since no line is ever broken inside a formula."""
    depth, cuts, has_left_side = 0, [0], False
    for found in _NESTING.finditer(tex):
        depth += bool(found["opens"]) - bool(found["closes"])
        if found["sign"] and not depth:
            is_equals = found["sign"] == "="
            if (is_equals and has_left_side) or found.start() - cuts[-1] > _LONGEST_UNBROKEN:
                cuts.append(found.start())
            has_left_side = has_left_side or is_equals
    for start, end in zip(cuts, [*cuts[1:], len(tex)], strict=True):
        yield "{}" * bool(start) + tex[start:end]


@functools.cache
def _markdown(render_math: Callable[[str, bool], str]) -> MarkdownIt:
    def render(tex: str, options: Mapping[str, Any]) -> str:
        if options["display_mode"]:
            return render_math(tex, True)
        return "<wbr>".join(render_math(side, False) for side in _sides(tex))

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin, double_inline=True, renderer=render)


def to_html(markdown: str, render_math: Callable[[str, bool], str] = _for_mathjax) -> str:
    """HTML for Markdown with $formulas$. Raw HTML in the text stays text."""
    return _markdown(render_math).render(markdown)
