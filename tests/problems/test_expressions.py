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
        ("3ln1.5 + sqrt4", [3 * math.log(1.5) + 2]),
        ("√2", [2**0.5]),
        ("max(1; 2,5)", [2.5]),
        ("2*3!^2 + (1+2)!", [78]),
        ("binom(10; 3) + ceil(0.1*30) + floor(2.5)", [125]),
        ("ехр(1)", [math.e]),
        *[
            (f"1-{name}(1.96)", [0.0249979])
            for name in ("Φ", "Ф", "Phi", "phi", "PHI", "pnorm", "norm.cdf", "NORMSDIST")
        ],
        *[
            (f"2{name}(0.975)", [3.919928])
            for name in ("Φ⁻¹", "Ф^-1", "Phi^(-1)", "Φ^{-1}", "phi**-1", "invPhi", "Phi_inv", "qnorm", "NORM.S.INV")
        ],
        ("Φ^-1(0,975) - Φ(0)^-1", [-0.04003602]),
        ("Фонд = 5", [5]),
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
        ("500!", "too large"),
        ("Φ⁻¹(1)", "no value"),
        ("!", "not a single number|no value"),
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


def test_a_power_of_e_may_run_on_to_its_variable():
    assert values("2e^-0.5u", u=4) == pytest.approx([2 * math.exp(-2), 8 * math.exp(-0.5)])
    assert values("e^-u e^-u", u=4) == pytest.approx([math.exp(-8)])
    assert values("u^2a", u=4, a=3) == [48]


def test_a_teachers_own_names_come_before_functions_and_look_alikes():
    assert values("floor + phi(1+1) + х", floor=1, phi=10, х=100, x=7) == [121]


def test_a_text_read_again_follows_its_new_symbols():
    assert values("ab", a=2, b=3) == [6]
    assert values("ab", a=2, b=5) == [10]
    assert values("ab", ab=7) == [7]
    read("1,234").clear()
    assert values("1,234") == [1.234, 1234]
