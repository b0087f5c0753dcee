"""Reading the numbers and formulas that people type.

The text is cut into known tokens, parsed, and its tree is worked out in floating point. Nothing reaches `eval`,
and a tower of powers overflows at once instead of growing a huge integer.
"""

import ast
import functools
import math
import operator
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

MAX_LENGTH = 400


class Unreadable(ValueError):
    """The text is not a number or a formula; the message says why."""


_FUNCTIONS: dict[str, Callable[..., float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
}
_CONSTANTS = {"e": math.e, "pi": math.pi}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_SIGNS = str.maketrans("−–—‒×·⋅∙÷[]{}’", "----****/()()'") | {ord("√"): " sqrt "}
_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_GREEK = re.compile("[α-ω]")
_UNITS = re.compile(
    r"[$€£₴₽₸]|(?<![^\W\d])(?:грн|грив\w*|руб\w*|тенге|uah|usd|eur|rub|kzt|tenge|years?|рок\w+|рік|лет|года?)\b\.?",
    re.IGNORECASE,
)
_MULTIPLES = {"thousand": 1e3, "тис": 1e3, "тыс": 1e3, "million": 1e6, "млн": 1e6}
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<digits>(?:[0-9]{{1,3}}(?:[ '][0-9]{{3}}(?![0-9]))+|[0-9]+)(?:[.,][0-9]+)*\.?|\.[0-9]+)
            (?P<exponent>[eEеЕ][-+]?[0-9]+)?
            (?:\s*(?P<scale>%|{"|".join(_MULTIPLES)})\.?)?
      | (?P<word>[^\W\d]\w*)
      | (?P<sign>\*\*|[-+*/^(),;])
    )""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[.,][0-9]{3})+")


@dataclass(frozen=True)
class Expression:
    """One reading of a text. `last_place` is the unit of the last digit typed, if it is a bare number."""

    _tree: ast.expr
    last_place: float | None

    def value(self, symbols: Mapping[str, float] | None = None) -> float:
        try:
            result = _work_out(self._tree, {**_CONSTANTS, **(symbols or {})})
        except OverflowError:
            result = math.inf
        except ZeroDivisionError:
            raise Unreadable("it divides by zero") from None
        except Unreadable:
            raise
        except (ValueError, TypeError):
            raise Unreadable("a function or power in it has no value there") from None
        if not math.isfinite(result):
            raise Unreadable("it is too large to work out")
        return result


def read(text: str, symbols: Collection[str] = ()) -> list[Expression]:
    """The fair readings of `text`: two where a comma may be decimal or mark thousands, else one."""
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"it is longer than {MAX_LENGTH} characters")
    return list(_read(text, tuple(symbols)))


@functools.lru_cache(maxsize=4096)  # marking a class reads the same right and mistaken formulas for every student
def _read(text: str, symbols: tuple[str, ...]) -> list[Expression]:
    text = _tidy(text, symbols)
    comma_marks_thousands = (False, True) if "," in text else (False,)
    sources = dict.fromkeys(_translate(text, symbols, thousands) for thousands in comma_marks_thousands)
    try:
        return [Expression(ast.parse(source, mode="eval").body, place) for source, place in sources]
    except (SyntaxError, MemoryError, RecursionError):
        raise Unreadable("a bracket, sign or number is missing or out of place") from None


def _tidy(text: str, symbols: Collection[str]) -> str:
    text = _SUPERSCRIPTS.sub(lambda power: f"^({power[0]})", text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: f" {fraction[0]}", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("⁄", "/")
    text = _GREEK.sub(lambda letter: f" {unicodedata.name(letter[0]).split()[-1].lower()} ", text)
    text = text.replace(" lamda ", " lambda ")  # Unicode's own spelling
    text = re.sub(r"^\s*,(?=[0-9])", "0,", text)
    # People write "X = 5"; spreadsheets put an apostrophe before a leading minus.
    text = re.sub(r"^\s*'?(?:[^\W\d][^=≈]*)?[=≈]|^\s*['~]", "", text)
    return " ".join(_UNITS.sub(lambda unit: unit[0] if unit[0] in symbols else " ", text).split())


def _translate(text: str, symbols: Collection[str], thousands: bool) -> tuple[str, float | None]:
    """Python source for the text, with every product spelled out, and the last place of a bare number."""
    pieces: list[str] = []
    places = []
    for piece, place in _pieces(text, symbols, thousands):
        ends_factor = pieces and (pieces[-1] == ")" or pieces[-1][0] in "_0123456789")
        if ends_factor and place is not None and pieces[-1][0].isdigit():
            raise Unreadable("two numbers stand side by side")
        if ends_factor and piece[0] not in "+-*/),":
            pieces.append("*")
        if pieces and pieces[-1] in _FUNCTIONS and piece != "(":
            pieces += ["(", piece, ")"]  # as in "ln 2"
        else:
            pieces.append(piece)
        places.append(place)
    bare = len(pieces) == 1 or (len(pieces) == 2 and pieces[0] in "+-")
    return " ".join(pieces), places[-1] if bare else None


def _pieces(text: str, symbols: Collection[str], thousands: bool) -> Iterator[tuple[str, float | None]]:
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            raise Unreadable(f"the sign “{text[position:].strip()[0]}” has no meaning here")
        position = token.end()
        if token["sign"]:
            yield {"^": "**", ";": ","}.get(token["sign"], token["sign"]), None
        elif token["word"]:
            yield from ((name, None) for name in _names(token["word"], symbols))
        else:
            digits = _with_decimal_point(token["digits"], thousands)
            exponent = f"e{token['exponent'][1:]}" if token["exponent"] else ""
            scale = 0.01 if token["scale"] == "%" else _MULTIPLES.get(token["scale"], 1)
            value = float(digits + exponent) * scale
            if not math.isfinite(value):
                raise Unreadable("it is too large to work out")
            yield repr(value), 10.0 ** -len(digits.partition(".")[2]) * float("1" + exponent) * scale


def _with_decimal_point(digits: str, thousands: bool) -> str:
    spaced = " " in digits or "'" in digits
    digits = digits.replace(" ", "").replace("'", "").rstrip(".")
    marks = [mark for mark in digits if mark in ".,"]
    if len(marks) <= 1:
        grouped = thousands and marks == [","] and not spaced and _GROUPED.fullmatch(digits)
        return digits.replace(",", "" if grouped else ".")
    whole, _, fraction = (digits, "", "") if len(set(marks)) == 1 else digits.rpartition(marks[-1])
    if not _GROUPED.fullmatch(whole) or ("." in whole and "," in whole):
        raise Unreadable(f"the dots and commas in {digits} do not make one number")
    return f"{whole.replace(marks[0], '')}.{fraction}".rstrip(".")


def _names(word: str, symbols: Collection[str]) -> list[str]:
    """The functions and symbols in a word: "ax" is a times x. Symbols get an underscore, as lambda must."""
    if word.lower() in _FUNCTIONS and word not in symbols:
        return [word.lower()]
    known = sorted({*symbols, *_CONSTANTS, *_FUNCTIONS}, key=lambda name: (-len(name), name))
    found = re.findall("|".join(map(re.escape, known)), word)
    if "".join(found) != word:
        allowed = f"; the symbols here are {', '.join(symbols)}" if symbols else ""
        raise Unreadable(f"“{word[:30]}” is not a number or a known function{allowed}")
    return [name if name in _FUNCTIONS and name not in symbols else f"_{name}" for name in found]


def _work_out(node: ast.expr, symbols: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=float(value)):
            return value
        case ast.Name(id=name) if name.startswith("_"):
            return float(symbols[name[1:]])
        case ast.UnaryOp(op=sign, operand=operand):
            return _OPERATORS[type(sign)](_work_out(operand, symbols))
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_work_out(left, symbols), _work_out(right, symbols))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
            return _FUNCTIONS[name](*(_work_out(argument, symbols) for argument in arguments))
    raise Unreadable("it is not a single number or formula")
