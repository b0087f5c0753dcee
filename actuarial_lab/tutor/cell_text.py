"""The shape of a code cell that may not be Python: its strings, statements and brackets.

`tokenize` gives up on such a cell, at a different place in each release of Python, so patterns do its work here.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from typing import NamedTuple

_STRING_OR_COMMENT = re.compile(r"""('''|\"\"\"|'|")((?:\\.|(?!\1)[^\\])*)(\1?)|#[^\n]*""", re.DOTALL)
_FIRST_STAND_IN = 0xF0000  # a private-use character
_MAGIC = re.compile(r"^([ \t]*+)(?:(?:\w+ *= *)?[%!?].*|.*\?)$", re.MULTILINE)


def bare_code(source: str) -> tuple[str, dict[int, str]]:
    """The cell without comments, IPython's own lines and the text of strings; and a table to put that text back."""
    strings: dict[int, str] = {}

    def hidden(found: re.Match[str]) -> str:
        if not found[1]:
            return ""
        stand_in = _FIRST_STAND_IN + len(strings)
        strings[stand_in] = found[2]
        return found[1] + chr(stand_in) + found[3]

    return _MAGIC.sub(r"\1pass", _STRING_OR_COMMENT.sub(hidden, source.replace("\r\n", "\n"))), strings


def statements(code: str) -> Iterator[str]:
    """The lines, joined while a bracket is open."""
    lines, depth = [], 0
    for line in code.split("\n"):
        lines.append(line.rstrip())
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        if depth <= 0 and not line.endswith("\\"):
            yield "\n".join(lines)
            lines, depth = [], 0
    yield "\n".join(lines)


def is_python(code: str) -> bool:
    try:
        ast.parse(textwrap.dedent(code))
    except (SyntaxError, ValueError):
        return False
    return True


class Surroundings(NamedTuple):
    """A statement as `before`, `callee`, `bracket`, `left`, a span, `right`, the closing bracket and `after`.

    The brackets are the innermost round the span, if there are any. Every other pair is cut down to ().
    """

    before: str
    callee: str
    bracket: str
    left: str
    right: str
    after: str


def surroundings(statement: str, start: int, end: int) -> Surroundings:
    left, right = _emptied(statement[:start]), _emptied(statement[end:])
    opened = re.fullmatch(r"(.*[^\w.]|)([\w.]*+)([(\[{])(?!\))(.*)", left, re.DOTALL)
    if not opened:
        return Surroundings("", "", "", left.rpartition(";")[2], right.partition(";")[0], "")
    inside, after, *_ = *re.split(r"(?<!\()[)\]}]", right, maxsplit=1), ""
    return Surroundings(opened[1], opened[2], opened[3], opened[4], inside, after)


def _emptied(text: str) -> str:
    parts = [""]
    for character in text:
        if character in "([{":
            parts.append(character)
        elif character in ")]}" and len(parts) > 1:
            parts.pop()
            parts[-1] += "()"
        else:
            parts[-1] += character
    return "".join(parts)
