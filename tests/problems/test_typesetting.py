"""What the box shows is what the marker works out."""

import contextlib
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import actuarial_lab as al
from actuarial_lab.pages.offline import mathml
from actuarial_lab.problems.expressions import MAX_LENGTH, Unreadable, read
from actuarial_lab.problems.text import to_html
from actuarial_lab.problems.typesetting import typeset
from actuarial_lab.problems.wording import as_read

FORMULA = al.Answer("f", variables={"x": (1, 2)})
NUMBER = al.Answer("Sum", "UAH")


@pytest.mark.parametrize(
    ("typed", "tex"),
    [
        ("x/a(a+x)", r"\dfrac{x}{a} \cdot (a + x)"),
        ("x/(a(a+x))", r"\dfrac{x}{a \cdot (a + x)}"),
        ("a-(x-1)", "a - (x - 1)"),
        ("(-x)^2 - x^2a", r"(-x)^{2} - x^{2} \cdot a"),
        ("ехр(-х/а)", "e^{-x/a}"),
        ("λ√x", r"{\lambda} \cdot \sqrt{x}"),
        ("e^-2x", r"e^{-2 \cdot x}$ or $e^{-2} \cdot x"),
    ],
)
def test_a_formula_is_shown_as_it_was_read(typed, tex):
    assert as_read(FORMULA, typed, {"a": 1, "lambda": 2}) == f"${tex}$"


def test_a_calculation_is_shown_with_its_value_and_a_plain_number_not_at_all():
    assert as_read(NUMBER, "1-Ф(0) UAH", {}) == r"$1 - \Phi(0) = 0.5$"
    assert as_read(NUMBER, "1/0", {}) == r"$\dfrac{1}{0}$"
    assert [as_read(NUMBER, typed, {}) for typed in ("", "1 234,5", "-5%", "1,234")] == [""] * 4


def group(tex):
    """What stands in the braces at the start, and the rest."""
    depth = 0
    for place, sign in enumerate(tex):
        depth += (sign == "{") - (sign == "}")
        if not depth:
            return tex[1:place], tex[place + 1 :]
    raise AssertionError(tex)


def as_python(tex):
    """The formula as a reader takes it from the page."""
    if found := re.search(r"\\[dt]frac", tex):
        above, rest = group(tex[found.end() :])
        below, rest = group(rest)
        return as_python(f"{tex[: found.start()]}(({above})/({below})){rest}")
    for old, new in {r"\left": "", r"\right": "", r"\cdot": "*", "^": "**", "\\": "", "{": "(", "}": ")"}.items():
        tex = tex.replace(old, new)
    return re.sub(r"(?<![\d.])(\d+)(?![\d.])", r"\1.0", tex)


def joined(parts):
    return st.one_of(
        st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "^", " ", "^-"]), parts).map("".join),
        st.tuples(st.sampled_from(["({})", "-{}", "exp({})", "sqrt({})", "ln({})"]), parts).map(
            lambda it: it[0].format(it[1])
        ),
    )


@settings(max_examples=300)
@given(st.recursive(st.sampled_from(["x", "a", "e", "2", "0.5", "3"]), joined, max_leaves=8))
def test_the_typeset_formula_has_the_value_that_is_judged(typed):
    symbols = {"x": 1.3, "a": -0.7}
    with contextlib.suppress(Unreadable):
        for expression in read(typed, symbols):
            value = expression.value(symbols)
            for numbers in ({}, {name: str(number) for name, number in symbols.items()}):
                names = {**symbols, "e": math.e, "sqrt": math.sqrt, "ln": math.log}
                assert eval(as_python(typeset(expression, numbers)), names) == pytest.approx(value, rel=1e-6)


TOKENS = [*"0123456789.,;+-*/^()!%= exaλΦФхае²√$\\<_{", "Phi", "^-1", "⁻¹", "invPhi", "binom", "ceil", "max", "1e300"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join) | st.text(max_size=10))
def test_any_text_is_typeset_or_refused_and_is_judged(typed):
    for answer in (FORMULA, NUMBER):
        with contextlib.suppress(Unreadable):
            shown = to_html(as_read(answer, typed, {"a": 2}), mathml)
            assert "$" not in shown and 'class="tex"' not in shown
    assert al.problem("or9").check(typed, typed).parts["reliability"].kind


@pytest.mark.parametrize(
    "unit", ["-", "(", "9!", "!", "9^", "e^-x", "Φ(", "Φ⁻¹(", "√", "x", "1/", "binom(1e300;299)", "binom(9e9;4e9)"]
)
def test_the_longest_texts_end_in_a_value_or_a_refusal(unit):
    for typed in (unit * (MAX_LENGTH // len(unit) - 1) + "9", "9" + unit * (MAX_LENGTH // len(unit) - 1)):
        with contextlib.suppress(Unreadable):
            assert len(as_read(FORMULA, typed, {})) < 50 * MAX_LENGTH
        with contextlib.suppress(Unreadable):
            assert all(math.isfinite(each.value({"x": 2})) for each in read(typed, ["x"]))


@settings(max_examples=200)
@given(st.recursive(st.sampled_from(["x", "2", "0.5", "m"]), joined, max_leaves=6), st.sampled_from(["0.1", "1", "x"]))
def test_any_formula_can_be_followed_from(formula, later):
    for id, variable in (("ex7.6", "r"), ("ex2.1", "x")):
        typed = re.sub(r"\bx\b", variable, formula).replace("m", "m" if variable == "r" else "a")
        assert len(al.problem(id).check(typed, later).parts) > 1
