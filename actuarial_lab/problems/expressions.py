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
from typing import Any

from .functions import FUNCTIONS, Functions

MAX_LENGTH = 400


class Unreadable(ValueError):
    """The text is not a number or a formula; the message says why."""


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
_NORMAL_CDF = (
    r"(?:[ΦФ](?![^\W\d]{2})|(?<![a-z])(?i:phi|pnorm|normcdf|norm\.cdf|norm\.?s\.?dist|normalcdf)(?=\s*(?:\(|\^|\*\*)))"
)
_NORMAL_QUANTILE = re.compile(
    rf"(?:(?:{_NORMAL_CDF}|[φф])\s*(?:\^|\*\*)\s*(?:\(\s*-\s*1\s*\)|-\s*1)"
    r"|(?i:inv_?(?:phi|Φ|Ф|norm)|(?:phi|Φ|Ф)_?inv|qnorm|probit|norm\.ppf|norm\.?s?\.?inv))(?=\s*\()"
)
_RUN_TOGETHER = re.compile(r"(?<![^\W\d])(?:ln|sqrt)(?=([0-9]\w*))")  # as in ln1.05
_LOOK_ALIKES = str.maketrans("асеорхуиіјѕкАВСЕНКМОРТХІ", "aceopxyuijskABCEHKMOPTXI")
_SPELLINGS = {name.lower(): name for name in FUNCTIONS} | {"ф": "Phi"}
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
      | (?P<sign>\*\*|[-+*/^(),;!])
    )""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[.,][0-9]{3})+")


@dataclass(frozen=True)
class Expression:
    """One reading of a text. `last_place` is the unit of the last digit typed, if it is a bare number."""

    tree: ast.expr
    last_place: float | None

    @functools.cached_property
    def names(self) -> frozenset[str]:
        """The symbols and functions in it."""
        return frozenset(node.id.removeprefix("_") for node in ast.walk(self.tree) if isinstance(node, ast.Name))

    @property
    def is_bare(self) -> bool:
        """Whether it is one number or one symbol, with nothing to work out."""
        return self.last_place is not None or isinstance(self.tree, ast.Name)

    def value(self, symbols: Mapping[str, Any] | None = None, functions: Functions = FUNCTIONS) -> float:
        try:
            result = _work_out(self.tree, symbols or {}, functions)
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


def read(text: str, symbols: Collection[str] = (), called: Collection[str] = ()) -> list[Expression]:
    """The fair readings of `text`, the likeliest first. `called` are those of the symbols that stand for functions.

    There are several where a comma may be decimal or mark thousands, and where e^-2x may end its power at 2 or at x.
    """
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"it is longer than {MAX_LENGTH} characters")
    return list(_read(text, tuple(symbols), tuple(called)))


@functools.lru_cache(maxsize=4096)  # marking a class reads the same right and mistaken formulas for every student
def _read(text: str, symbols: tuple[str, ...], called: tuple[str, ...]) -> list[Expression]:
    text = _tidy(text, symbols)
    sources: dict[str, float | None] = {}
    for thousands in (False, True) if "," in text else (False,):
        tokens = list(_pieces(text, symbols, thousands))
        pieces = [piece for piece, _ in tokens]
        bare = len(pieces) == 1 or (len(pieces) == 2 and pieces[0] in "+-")
        for way in (_with_long_powers(pieces), pieces):
            sources[_source(way, called)] = tokens[-1][1] if bare else None
    try:
        return [Expression(ast.parse(source, mode="eval").body, place) for source, place in sources.items()]
    except (SyntaxError, MemoryError, RecursionError):
        raise Unreadable("a bracket, sign or number is missing or out of place") from None


def _tidy(text: str, symbols: Collection[str]) -> str:
    text = _SUPERSCRIPTS.sub(lambda power: f"^({power[0]})", text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: f" {fraction[0]}", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("⁄", "/")
    text = _NORMAL_QUANTILE.sub(" invPhi ", text)
    text = re.sub(_NORMAL_CDF, lambda name: name[0] if name[0] in symbols else " Phi ", text)
    text = _RUN_TOGETHER.sub(lambda name: name[0] if name[0] + name[1] in symbols else f"{name[0]} ", text)
    text = _GREEK.sub(lambda letter: f" {unicodedata.name(letter[0]).split()[-1].lower()} ", text)
    text = text.replace(" lamda ", " lambda ")  # Unicode's own spelling
    text = re.sub(r"^\s*,(?=[0-9])", "0,", text)
    # People write "X = 5"; spreadsheets put an apostrophe before a leading minus.
    text = re.sub(r"^\s*'?(?:[^\W\d][^=≈]*)?[=≈]|^\s*['~]", "", text)
    return " ".join(_UNITS.sub(lambda unit: unit[0] if unit[0] in symbols else " ", text).split())


def _with_long_powers(pieces: list[str]) -> list[str]:
    """The pieces with e^-0.04u as e^(-0.04u). A power of anything else, as in x^2y, ends at its first factor."""
    found: list[str] = []
    place = 0
    while place < len(pieces):
        found.append(pieces[place])
        place += 1
        if found[-2:] == ["_e", "**"]:
            first = end = place + (pieces[place : place + 1] in (["-"], ["+"]))
            while end < len(pieces) and (pieces[end][0] == "_" or (end == first and pieces[end][0].isdigit())):
                if end > first and pieces[end : end + 2] == ["_e", "**"]:
                    break
                end += 1
            if end > first + 1 and pieces[end : end + 1] != ["**"]:
                found += ["(", *pieces[place:end], ")"]
                place = end
    return found


def _source(pieces: list[str], called: Collection[str]) -> str:
    """Python source, with every product spelled out."""
    source: list[str] = []
    for piece in pieces:
        last = source[-1] if source else "("
        ends_factor = (last == ")" or last[0] in "_0123456789") and not (last[0] == "_" and last[1:] in called)
        if piece[0].isdigit() and last[0].isdigit():
            raise Unreadable("two numbers stand side by side")
        if piece == "!":
            source.insert(_start_of_last_factor(source), "factorial(")
            source.append(")")
            continue
        if ends_factor and piece[0] not in "+-*/),":
            source.append("*")
        source += ["(", piece, ")"] if last in FUNCTIONS and piece != "(" else [piece]  # as in "ln 2"
    return " ".join(source)


def _start_of_last_factor(source: list[str]) -> int:
    depth = 0
    for place in reversed(range(len(source))):
        depth += (source[place] == ")") - source[place].endswith("(")
        if depth <= 0:
            return place - (source[place] == "(" and place > 0 and source[place - 1] in FUNCTIONS)
    return 0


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
    if word in symbols:
        return [f"_{word}"]
    known = sorted({*symbols, *_CONSTANTS, *FUNCTIONS}, key=lambda name: (-len(name), name))
    for spelling in (word, word.translate(_LOOK_ALIKES)):
        if spelling.lower() in _SPELLINGS and spelling not in symbols:
            return [_SPELLINGS[spelling.lower()]]
        found = re.findall("|".join(map(re.escape, known)), spelling)
        if "".join(found) == spelling:
            return [name if name in FUNCTIONS and name not in symbols else f"_{name}" for name in found]
    allowed = f"; the symbols here are {', '.join(symbols)}" if symbols else ""
    raise Unreadable(f"“{word[:30]}” is not a number or a known function{allowed}")


def _work_out(node: ast.expr, symbols: Mapping[str, Any], functions: Functions) -> float:
    match node:
        case ast.Constant(value=float(value)):
            return value
        case ast.Name(id=name) if name.startswith("_"):
            return float(symbols[name[1:]] if name[1:] in symbols else _CONSTANTS[name[1:]])
        case ast.UnaryOp(op=sign, operand=operand):
            return _OPERATORS[type(sign)](_work_out(operand, symbols, functions))
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_work_out(left, symbols, functions), _work_out(right, symbols, functions))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            function = functions[name] if name in functions else symbols[name[1:]]
            return float(function(*(_work_out(argument, symbols, functions) for argument in arguments)))
    raise Unreadable("it is not a single number or formula")
