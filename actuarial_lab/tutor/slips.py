"""What to type instead, for a cell that a student who does not program has just run.

Each statement is mended as text, one kind of slip after another. The student is told to type the result only if it is
Python, and if nothing in it could mean two things.
"""

import builtins
import keyword
import re
import traceback
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from numbers import Real

from .cell_text import bare_code, is_python, statements, surroundings

# Anything longer is a program or a paste, and not a student's calculation.
_LONGEST_CELL, _LONGEST_STATEMENT = 10_000, 300
_MOST_SENTENCES = 4

_NUMBER = r"(?<![\w.])(?!0[xobXOB])(?>(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:[eE][-+]?\d+)?)"
_NAME = r"[^\W\d]\w*+"
_WITH_COMMAS = r"(?<![\w.])\d++(?:,\d+)+(?:\.\d+)?"
_WANTS_SEVERAL = r"\b(?:for|in|return|yield|assert|case|lambda)\b|^ *\(\) *="
_THOUSANDS = r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"
_TAKES_ONE_NUMBER = r"(?i)(?:.*\.)?(?:exp|sqrt|ln|lg|log10|abs|float|ceil|floor|norm\.(?:cdf|ppf|pdf|sf))"
_BITS_OR_SETS = (
    r"[&|~{]|<<|>>|\^=|\b0[xob]|\b(?:bin|hex|ord|hash|set|frozenset|self|not|True|False)\b|[<>=]=? *\w+\) *\^"
)
_PROBLEM_NAME = r"(?:ex|mp)\d_\d+|(?:or|ru)\d+"

_SIGNS = dict(zip("−–—×·⋅∙÷", "---****/", strict=True))
_AS_LATIN = str.maketrans("аеіјорсухАВЕІКМНОРСТХ", "aeijopcyxABEIKMHOPCTX")
_FROM_MATH = ("ceil", "comb", "e", "exp", "factorial", "floor", "log", "log10", "pi", "sqrt")
_SPELLINGS = {"ln": "log", "lg": "log10", "log": "log", "exp": "exp", "sqrt": "sqrt"}
_BRACKETS = "Put brackets round a whole divisor or exponent, as in 1/(2*x) and 1.1**(1/12)."

Found = re.Match[str]


def advice(source: str, error: BaseException | None) -> list[str]:
    """Plain sentences on the slips in a cell, given the error that it raised, if any. It never raises."""
    with suppress(Exception):  # advice is a courtesy, and must not hide the cell's own result
        if len(source) <= _LONGEST_CELL and not source.lstrip().startswith("%%"):
            return list(dict.fromkeys(_Cell(source, error).sentences()))[:_MOST_SENTENCES]
    return []


class _Cell:
    """`values` are the kernel's names, which only a traceback shows. `missing` is the name that was not found."""

    def __init__(self, source: str, error: BaseException | None) -> None:
        self.code, self._strings = bare_code(source)
        self.error, self.message = error, "" if error is None else str(error)
        frames = [frame for frame, _ in traceback.walk_tb(getattr(error, "__traceback__", None))]
        self.values = {**frames[-1].f_globals, **frames[-1].f_locals} if frames else {}
        self.known = {*self.values, *re.findall(r"\b(?:def )?(\w++)(?= *=[^=]|\(.*\):)", self.code)}
        self.numbers = set(re.findall(r"\b(\w++) *= *\d", self.code))
        self.has_bits_or_sets = bool(re.search(_BITS_OR_SETS, self.code))
        missing = re.search(r"(?:^name|has no attribute) '(\w+)'", self.message)
        self.missing = missing[1] if missing else ""

    def sentences(self) -> Iterator[str]:
        parts = [_Statement(text, self) for text in statements(self.code)]
        mended = "\n".join(statement.text for statement in parts)
        runs = is_python(mended)
        if not runs and self.error is None:  # a command for IPython, such as `pip install`
            return
        for statement in parts:
            if statement.reasons:
                pairs = zip(statement.typed.split("\n"), statement.text.split("\n"), strict=True)
                lines = " and ".join(new.strip() for old, new in pairs if new != old).translate(self._strings)
                remedy = statement.doubts or ([f"Type {lines}"] if runs else [])
                yield " ".join(dict.fromkeys(statement.reasons + remedy))
        if isinstance(self.error, NameError) and self.missing:
            yield from self._about_names(mended)

    def _about_names(self, code: str) -> Iterator[str]:
        name, used = self.missing, set(re.findall(r"(?<![\w.])\w+", code))
        # Other than as the base of a power, e is more likely an expectation of life.
        unknown = used - self.known - (set() if re.search(r"\be *\*\*", code) else {"e"})
        wanted = [each for each in _FROM_MATH if each in unknown]
        if name == "math" or (wanted and (name in wanted or name not in used)):
            line = "import math" if name == "math" else f"from math import {', '.join(wanted)}"
            yield f"Python must load this first. Start the cell with the line: {line}"
        elif name in used and re.fullmatch(_PROBLEM_NAME, name):
            yield f"Python does not know {name} yet. Run the cell of that problem's card first."
        elif name in used:
            yield (
                f"Python does not know {name} yet. Check its spelling, run the cell that defines it, "
                f"or give it a value on an earlier line, as in {name} = …"
            )


class _Statement:
    """`text` is what was `typed`, mended. `doubts` say where the student may have meant something else."""

    def __init__(self, typed: str, cell: _Cell) -> None:
        self.typed = self.text = typed
        self._cell = cell
        self.reasons: list[str] = []
        self.doubts: list[str] = []
        if len(typed) <= _LONGEST_STATEMENT:
            for pattern, new, reason in self._slips():
                self._mend(pattern, new, reason)

    def _slips(self) -> list[tuple[str, str | Callable[[Found], str | None], str]]:
        """In order: a pattern, what takes its place (or None where it is no slip), and why."""
        signs = "Python's signs are + - * / and ** for a power."
        cyrillic = "A letter here is Cyrillic in one place and Latin in another, though they look alike."
        return [
            (f"[{''.join(_SIGNS)}]", lambda sign: _SIGNS[sign[0]], signs),
            (rf"({_NUMBER}|\)) ?([xх] ?\d+)", self._times, signs),
            ("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda up: "**" + unicodedata.normalize("NFKC", up[0]).replace("−", "-"), signs),
            (r"√(?:(?=\()|([\w.]+))", lambda root: f"sqrt({root[1]})" if root[1] else "sqrt", "A root is sqrt( )."),
            (r"^ *= *|^([^=]*[-+*/^][^=]*?) *= *$", lambda line: line[1] or "", "A calculation needs no = sign."),
            (r"(?<=\d) +(?:грн\b\.?|UAH\b|₴)", "", "Leave the unit out."),
            (rf"({_NUMBER})[еЕ](?=[-+]?\d)", lambda number: f"{number[1]}e", cyrillic),
            (r"(?<![\w.])\d{1,3}(?:[ \xa0\u202f]\d{3})+(?!\d)", _unspaced, "A number has no spaces in it."),
            (_WITH_COMMAS, self._decimal, "A number takes a decimal point, and no comma."),
            (rf"({_NUMBER})(?:%(?! *[\w(.])| +%(?! *[-+\w(.]))", self._fraction, "Write a percentage as a fraction."),
            (r"\^(?:\{([^{}]*)\})?", self._power, "In Python a power is written ** and not ^."),
            (rf"({_NUMBER}|\)|(?<![\w.]){_NAME}) *(?=(\(|\w+))", self._product, "Every product needs its * sign."),
            (_NAME, self._twin, cyrillic),
            (rf"{_NAME}(?=\()", self._spelling, "Python writes exp, sqrt, log for ln, and log10 for lg."),
        ]

    def _mend(self, pattern: str, new: str | Callable[[Found], str | None], reason: str) -> None:
        def replaced(found: Found) -> str:
            text = new if isinstance(new, str) else new(found)
            if text is None:
                return found[0]
            self.reasons.append(reason)
            return text

        self.text = re.sub(pattern, replaced, self.text)

    def _times(self, found: Found) -> str | None:
        return None if found[2] in self._cell.known else f"{found[1]}*{found[2][1:].strip()}"

    def _decimal(self, found: Found) -> str | None:
        typed = found[0]
        decimal = typed.replace(",", ".") if re.fullmatch(r"\d+,\d+", typed) else None
        grouped = typed.replace(",", "") if re.fullmatch(_THOUSANDS, typed) else None
        if not (re.search(r",0\d", typed) or ((decimal or grouped) and self._is_one_number(found))):
            return None
        if decimal and grouped and not typed.endswith(",000"):
            self.doubts.append(f"For {typed} write {decimal} or {grouped}, whichever you mean.")
        _, callee, bracket, left, right, _ = surroundings(found.string, *found.span())
        takes_several = bracket in ("[", "{") or (callee and not re.fullmatch(_TAKES_ONE_NUMBER, callee))
        among_others = takes_several and "=" not in left and re.search(_WITH_COMMAS, f"{left} {right}")
        if not (decimal or grouped) or among_others:
            self.doubts.append("Keep a comma only where it separates two numbers, as in 0.05, 0.1.")
        return grouped or decimal or typed

    def _is_one_number(self, found: Found) -> bool:
        """Whether digits with commas, which Python may take for several numbers, are meant as one."""
        before, callee, bracket, left, right, after = surroundings(found.string, *found.span())
        alone = "," not in re.sub(_WITH_COMMAS, "", f"{left} {right}")
        in_arithmetic = bool(re.search(r"[-+*/^] *$", left) or re.match(r" *[-+*/^%]", right))
        if not bracket:
            is_a_list = re.search(_WANTS_SEVERAL, left) or (re.match(r"\d{3},\d{3},", found[0]) and not in_arithmetic)
            return alone and not is_a_list
        if bracket != "(":
            return False
        if not callee or keyword.iskeyword(callee):
            # A programmer may repeat a pair, as in (0,1)*3, but does no other arithmetic on it.
            factor = before.rstrip().endswith("*") or after.lstrip().startswith("*")
            operand = re.search(r"(?:[/^]|[*\d] *\*) *$", before) or re.match(r" *(?:[/^]|\*\*|\* *\d+[.,])", after)
            return alone and bool(operand or (factor and in_arithmetic))
        function = callee.rpartition(".")[2]
        if function == "check":
            return self._is_one_answer(callee, found[0], answers=(left + found[0] + right).count(",") + 1)
        if re.search(r"\w *=[^,=]*$", left) or re.search(rf"\b{function}\(\) takes", self._cell.message):
            return True
        if function == "log":  # log(8,2) has a base, but nobody asks for the logarithm of 0 or 1 to a base
            return alone and found[0].startswith(("0,", "1,")) and not re.search(r"[*/] *$", left)
        return alone and (in_arithmetic if function == "print" else bool(re.fullmatch(_TAKES_ONE_NUMBER, callee)))

    def _is_one_answer(self, callee: str, typed: str, answers: int) -> bool:
        from ..book import problem  # it brings NumPy, which the other slips do without

        name = callee.removesuffix(".check")
        if re.fullmatch(_PROBLEM_NAME, name):
            with suppress(ValueError):
                return typed.startswith("0,") or answers != len(problem(name.replace("_", ".")).definition.answers)
        return "asks only for" in self._cell.message

    def _fraction(self, found: Found) -> str:
        fraction = f"{Decimal(found[1]).scaleb(-2).normalize():f}"
        if re.search(r"(?<![\w.])[1-9]\d[\d.]* *[-+] *$", found.string[: found.start()]):
            self.doubts.append(f"To add {found[1]}% to an amount, multiply it by (1 + {fraction}).")
        return fraction

    def _power(self, found: Found) -> str | None:
        cell, before, after = self._cell, found.string[: found.start()], found.string[found.end() :]
        failed_on_a_number = re.search(r"for \^: '(?:int|float|tuple|numpy)|bitwise_xor", cell.message)
        if found[1]:  # as in LaTeX
            return (
                f"**({found[1]})" if failed_on_a_number or (cell.error and re.search(r"\b(?:e|\d+)$", before)) else None
            )
        if cell.has_bits_or_sets and (not failed_on_a_number or re.search(_BITS_OR_SETS, found.string)):
            return None
        if not (failed_on_a_number or self.reasons):
            if "for ^" in cell.message or re.match(r" *1(?![\d.,/])", after):
                return None
            names = re.search(rf"\b({_NAME}) +$", before), re.match(rf" +({_NAME})", after)
            may_be_sets = all(name and name[1] not in cell.numbers for name in names)
            if may_be_sets and not cell.error:
                return None
        if re.match(r" *-?1 */", after):
            self.doubts.append(_BRACKETS)
        return "**"

    def _product(self, found: Found) -> str | None:
        left, right, cell = found[1], found[2], self._cell
        number_was_called = bool(re.match(r"'(?:int|float|numpy\.\w+\d)' object is not callable", cell.message))
        if keyword.iskeyword(right) or (right in "jJ" and found[0] == left):
            return None
        if left.isidentifier():
            is_number = isinstance(cell.values.get(left), Real) and left not in (*dir(builtins), *_FROM_MATH)
            if not (right == "(" and number_was_called and is_number):
                return None
        elif right == "(":
            if left == ")" and not (number_was_called or self.reasons):
                return None
        elif right[0].isdigit():
            if left != ")":
                return None
        elif not (len(right) == 1 or right in cell.known or right.lower() in (*_FROM_MATH, *_SPELLINGS)):
            return None  # "5 years" is no product
        term = surroundings(found.string, found.end(), found.end()).left
        if re.search(r"(?:/|\*\*) *-?[\w.]*(?:\(\))? *$", term):
            self.doubts.append(_BRACKETS)
        return f"{left}*"

    def _twin(self, found: Found) -> str | None:
        if found[0] != self._cell.missing:
            return None
        latin = found[0].translate(_AS_LATIN)
        twins = (name for name in sorted(self._cell.known) if name.translate(_AS_LATIN) == latin)
        return next((name for name in (*twins, *[latin] * latin.isascii()) if name != found[0]), None)

    def _spelling(self, found: Found) -> str | None:
        right = _SPELLINGS.get(found[0].lower(), found[0])
        is_slip = right != found[0] and found[0] not in self._cell.known and (self._cell.missing or self.reasons)
        return right if is_slip else None


def _unspaced(number: Found) -> str:
    return "".join(number[0].split())
