"""A calculation as TeX, with the brackets that its reading needs."""

import ast
import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from .expressions import Expression, Unreadable

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_GREEK = {unicodedata.name(chr(code)).split()[-1].lower() for code in range(ord("α"), ord("ω") + 1)}
_GREEK = _GREEK - {"lamda", "omicron"} | {"lambda"}
_AROUND = {"abs": ("|", "|"), "ceil": (r"\lceil", r"\rceil"), "floor": (r"\lfloor", r"\rfloor")}
_NAMES = {"Phi": r"\Phi", "invPhi": r"\Phi^{-1}", "ln": r"\ln", "log": r"\ln", "min": r"\min", "max": r"\max"}


class _Piece(NamedTuple):
    tex: str
    binds: int


def number_tex(text: str) -> str:
    """A number as `show` writes it, for the inside of a formula."""
    text = re.sub(r"(?<=\d),(?=\d)", "{,}", text).replace("%", r"\%")
    return re.sub(r"(?<=\d)e([-+])0*(\d+)", r" \\cdot 10^{\1\2}", text).replace("^{+", "^{")


def typeset(expression: Expression, numbers: Mapping[str, str] | None = None) -> str:
    """`numbers` holds the text to put in for some of the symbols. The others stay letters."""
    try:
        return _Setter(numbers or {}).piece(expression.tree, depth=0).tex
    except RecursionError:
        raise Unreadable("it has too many signs in a row") from None


class _Setter:
    """`depth` is 0 on the line, 1 in a fraction, and more where only a slash can still be read."""

    def __init__(self, numbers: Mapping[str, str]) -> None:
        self._numbers = numbers

    def piece(self, node: ast.expr, depth: int) -> _Piece:
        match node:
            case ast.Constant(value=float(value)):
                return _number(f"{value:,.12g}" if value >= 10_000 else f"{value:.12g}")
            case ast.Name(id=name) if name.startswith("_"):
                return _number(self._numbers[name[1:]]) if name[1:] in self._numbers else _symbol(name[1:])
            case ast.UnaryOp(op=sign, operand=operand):
                return _Piece("+-"[isinstance(sign, ast.USub)] + self._within(operand, _PRODUCT, depth), _SUM)
            case ast.BinOp(left=left, op=sign, right=right):
                return self._operation(left, sign, right, depth)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._call(name, arguments, depth)
        raise Unreadable("it is not a single number or formula")

    def _within(self, node: ast.expr, binds: int, depth: int) -> str:
        piece = self.piece(node, depth)
        return piece.tex if piece.binds >= binds else _bracketed(piece.tex)

    def _operation(self, left: ast.expr, sign: ast.operator, right: ast.expr, depth: int) -> _Piece:
        if isinstance(sign, ast.Add | ast.Sub):
            first, second = self.piece(left, depth).tex, self._within(right, _PRODUCT, depth)
            return _Piece(f"{first} {'+-'[isinstance(sign, ast.Sub)]} {second}", _SUM)
        if isinstance(sign, ast.Pow):
            return _Piece(f"{self._within(left, _ATOM, depth)}^{{{self.piece(right, 2).tex}}}", _POWER)
        if isinstance(sign, ast.Div) and depth < 2:
            above, below = (self.piece(side, depth + 1).tex for side in (left, right))
            return _Piece(rf"\{'t' if depth else 'd'}frac{{{above}}}{{{below}}}", _POWER)
        negative = isinstance(left, ast.UnaryOp)  # -a·b needs no brackets
        first = self._within(left, _SUM if negative else _PRODUCT, depth)
        if isinstance(sign, ast.Div):
            return _Piece(f"{first}/{self._within(right, _POWER, depth)}", _SUM if negative else _PRODUCT)
        if depth >= 2 and isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div):
            first = _bracketed(first)
        return _Piece(rf"{first} \cdot {self._within(right, _PRODUCT, depth)}", _SUM if negative else _PRODUCT)

    def _call(self, name: str, arguments: list[ast.expr], depth: int) -> _Piece:
        if name == "factorial" and len(arguments) == 1:
            return _Piece(f"{self._within(arguments[0], _ATOM, depth)}!", _POWER)
        texts = [self.piece(argument, 2 if name == "exp" else depth).tex for argument in arguments]
        inside = r",\ ".join(texts)
        if name == "exp":
            return _Piece(f"e^{{{inside}}}", _POWER)
        if name == "sqrt":
            return _Piece(rf"\sqrt{{{inside}}}", _POWER)
        if name == "binom" and len(texts) == 2:
            return _Piece(rf"\binom{{{texts[0]}}}{{{texts[1]}}}", _ATOM)
        if name in _AROUND:
            return _Piece(rf"\left{_AROUND[name][0]} {inside} \right{_AROUND[name][1]}", _ATOM)
        return _Piece((_NAMES.get(name) or _symbol(name.removeprefix("_")).tex) + _bracketed(inside), _POWER)


def _bracketed(tex: str) -> str:
    return rf"\left({tex}\right)" if "frac" in tex or "^" in tex else f"({tex})"


def _number(text: str) -> _Piece:
    tex = number_tex(text)
    if "/" in text:
        return _Piece(r"\tfrac{{{}}}{{{}}}".format(*text.split("/")), _POWER)
    return _Piece(tex, _SUM if text.startswith("-") else _PRODUCT if "cdot" in tex else _ATOM)


def _symbol(name: str) -> _Piece:
    stem = name.rstrip("0123456789")
    if stem in _GREEK:
        tex = f"{{\\{stem}}}"
    else:
        tex = stem if len(stem) == 1 and stem != "_" else r"\mathit{{{}}}".format(stem.replace("_", r"\_"))
    return _Piece(tex if stem == name else f"{tex}_{{{name[len(stem) :]}}}", _ATOM)
