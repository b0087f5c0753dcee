import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial_lab.problems.expressions import Unreadable, read


def values(text, **symbols):
    return [reading.value(symbols) for reading in read(text, symbols)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *[(text, [0.0894]) for text in ("0.0894", "0,0894", "8.94%", "8,94 %", ".0894", ",0894", "8.94E-2", "8,94е-2")],
        *[(text, [1234.5]) for text in ("1 234,5", "1,234.5", "1.234,5", "1\u00a0234.5", "1\u202f234,5", "1'234.5")],
        *[(text, [590]) for text in ("590 грн", "590грн.", "$590", "590 UAH", "X = 590", "≈590", "590.", "５９０")],
        *[(text, [-5]) for text in ("−5", "–5", "- 5", "'-5", "=-5")],
        ("1,234", [1.234, 1234]),
        ("0,234", [0.234]),
        ("1.234", [1.234]),
        ("1 234,567", [1234.567]),
        ("1,234,567", [1234567]),
        ("1.234.567", [1234567]),
        ("007", [7]),
        ("2,5 млн", [2.5e6]),
        ("5/8", [0.625]),
        ("½", [0.5]),
        ("1000*1.05^-2", [1000 / 1.1025]),
        ("1000 × 1,05⁻²", [1000 / 1.1025]),
        ("-2^2", [-4]),
        ("2^3^2", [512]),
        ("exp(-0.4)", [math.exp(-0.4)]),
        ("e^-0,4", [math.exp(-0.4)]),
        ("2(3+4)", [14]),
        ("ln 2", [math.log(2)]),
        ("√2", [2**0.5]),
        ("max(1; 2,5)", [2.5]),
    ],
)
def test_reads_what_people_type(text, expected):
    assert values(text) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["λ x e^(-x/a)", "lambda*x*exp(-x/a)", "f(x) = xλ/e^(x/a)", "(ax/a)λ·EXP(−x/a)"])
def test_reads_formulas(text):
    assert values(text, x=2, a=4, **{"lambda": 3}) == pytest.approx([6 * math.exp(-0.5)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9^9^9", "too large"),
        ("1e999", "too large"),
        ("1" * 1_000_000, "longer than"),
        ("1/0", "divides by zero"),
        ("(-8)^0.5", "no value"),
        ("ln(0)", "no value"),
        ("12 5", "side by side"),
        ("1 1/2", "side by side"),
        ("1½", "side by side"),
        ("1,2,3", "do not make one number"),
        ("1, 2", "not a single number"),
        ("(1+2", "bracket"),
        ("4//2", "bracket"),
        ("five", "not a number"),
        ("nan", "not a number"),
        ("__import__('os')", "not a number"),
        ("3#", "no meaning"),
    ],
    ids=lambda text: text[:20],
)
def test_refuses_with_the_cause(text, cause):
    with pytest.raises(Unreadable, match=cause):
        values(text)


@settings(max_examples=500)
@given(st.text("0123456789.,+-*/^() ex%=;'lnm²√", max_size=14) | st.text(max_size=10))
def test_any_text_is_a_finite_number_or_unreadable(text):
    with contextlib.suppress(Unreadable):
        assert all(math.isfinite(value) for value in values(text, x=2))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_reads_back_any_float(number):
    assert values(repr(number)) == [number]


def test_a_text_read_again_follows_its_new_symbols():
    assert values("ab", a=2, b=3) == [6]
    assert values("ab", a=2, b=5) == [10]
    assert values("ab", ab=7) == [7]
    read("1,234").clear()
    assert values("1,234") == [1.234, 1234]
