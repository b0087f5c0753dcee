"""Markdown as HTML with its formulas in MathML, which a browser shows with no script and no network."""

import functools
import html
import re
import unicodedata
from collections.abc import Sequence
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from ..problems.text import to_html

# A number that Markdown and TeX copy through as it is: not a list's marker, nor the 2 of x^2 or \frac 12.
_NUMBER = re.compile(
    r"(?=\d)(?<![\w^.])(?<!frac )(?!(?:^|(?<=  ))\d+[.)]\s)([0-9]+(?:\{,\}[0-9]{3})*(?:\.[0-9]+)?)", re.MULTILINE
)
_STAND_IN = re.compile(r"9182(\d{4})7")
_ALPHABETS = {"double-struck": "DOUBLE-STRUCK", "bold": "BOLD", "script": "SCRIPT", "sans-serif": "SANS-SERIF"}


def mathml(tex: str, display: bool) -> str:
    try:
        tex = re.sub(r"\\(begin|end)\{(?:aligned|gathered)\}", r"\\\1{align*}", tex)
        formula = convert_to_element(tex, display="block" if display else "inline")
    except Exception:  # the converter's errors share no base class, and the formula is still of use as text
        return f'<code class="tex">{html.escape(tex)}</code>'
    for element in formula.iter():
        element.text = element.text and html.unescape(element.text)
    for element in list(formula.iter()):
        _suit_browsers(element)
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def _suit_browsers(element: Element) -> None:
    """Browsers know only MathML Core, which has no font variants and spaces fewer things than TeX does."""
    text = element.text or ""
    if element.tag == "mo" and text == "―":
        element.text = "‾"
        element.set("stretchy", "true")
    elif element.tag == "mo" and text in ("/", "|"):
        element.attrib |= {"lspace": "0", "rspace": "0"}
    elif element.tag == "mo" and text.isalpha() and len(text) > 1:
        element.attrib |= {"lspace": "0.1em", "rspace": "0.1em"}
    elif element.tag == "mi" and text.isalpha() and len(text) > 1:
        element.set("class", "function")
    elif element.tag == "mtext":
        element.text = re.sub(r"\\([%&$#_])", r"\1", text)
    elif element.tag == "mi" and text.isascii() and text.isalpha() and element.get("mathvariant") in _ALPHABETS:
        letter = f"{_ALPHABETS[element.attrib.pop('mathvariant')]} {'CAPITAL' if text.isupper() else 'SMALL'} {text}"
        try:
            element.text = unicodedata.lookup(f"MATHEMATICAL {letter}")
        except KeyError:  # ℝ and a few others are older, and have shorter names
            element.text = unicodedata.lookup(letter)
    if element.tag == "mover" and len(element) == 2 and element[1].tag == "mo":
        element.set("accent", "true")


@functools.lru_cache(maxsize=1000)
def offline_html(markdown: str) -> Markup:
    """HTML with MathML. A class's texts differ only in their numbers, so each wording is converted once."""
    pieces = _NUMBER.split(markdown)
    form = _form(tuple(pieces[::2]))
    if form is None:
        return Markup(to_html(markdown, mathml))
    return Markup(form.format(*pieces[1::2]).replace("{,}", ","))


@functools.lru_cache(maxsize=20_000)
def _form(between_numbers: Sequence[str]) -> str | None:
    """A format string for this wording, or None if its numbers do not come through the conversion whole."""
    *before, last = between_numbers
    converted = to_html("".join(f"{text}9182{place:04}7" for place, text in enumerate(before)) + last, mathml)
    if sorted(map(int, _STAND_IN.findall(converted))) != list(range(len(before))):
        return None
    return _STAND_IN.sub(lambda found: f"{{{int(found[1])}}}", converted.replace("{", "{{").replace("}", "}}"))
