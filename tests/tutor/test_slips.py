"""Each cell is really run, so that the advice sees the error and the names that a kernel would show it."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import actuarial_lab as al
from actuarial_lab.resources import NOTEBOOKS
from actuarial_lab.tutor import slips
from actuarial_lab.tutor.slips import advice

pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning")

NAMES = dict(i=0.05, x=2, р=0.5, exp=math.exp, np=np, stats=stats, A={1}, B={2}, ex1_1=al.problem("ex1.1"))


def advised(source, **more):
    try:
        exec(source, NAMES | more)
    except Exception as error:
        return advice(source, error)
    return advice(source, None)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("1000*1.1^2", "1000*1.1**2"),
        ("10^2", "10**2"),
        ("n = 3\nx ^ n", "x ** n"),
        ("1.05^-10  # v^10", "1.05**-10"),
        ("1.1^{x+1}", "1.1**(x+1)"),
        ("np.array([1.5])^2", "np.array([1.5])**2"),
        ("print('2^3, 1,5', 2^3)", "print('2^3, 1,5', 2**3)"),
        ("sum(1.1^k for k in range(1,10))", "sum(1.1**k for k in range(1,10))"),
        ("round(\n    1000*1.1^2,2\n)", "1000*1.1**2,2"),
        ("0,05", "0.05"),
        ("i = 0,5; n = 2", "i = 0.5; n = 2"),
        ("1000*1,1", "1000*1.1"),
        ("0,5*0,2", "0.5*0.2"),
        ("1,000*1.05", "1000*1.05"),
        ("1,000,000*1,05^-10", "1000000*1.05**-10"),
        ("1,234.5/2", "1234.5/2"),
        ("1000*(1+0,1)^2", "1000*(1+0.1)**2"),
        ("1000*(1,1)", "1000*(1.1)"),
        ("exp(-0,4)", "exp(-0.4)"),
        ("exp(-0,04*2,5)", "exp(-0.04*2.5)"),
        ("stats.norm.cdf(1,96)", "stats.norm.cdf(1.96)"),
        ("from math import log\nlog(1,5)", "log(1.5)"),
        ("print(1000*1,1)", "print(1000*1.1)"),
        ("round(1000*1,1**2, 2)", "round(1000*1.1**2, 2)"),
        ("ex1_1.check(6406,33)", "ex1_1.check(6406.33)"),
        ("mine = ex1_1\nmine.check(6406,33)", "mine.check(6406.33)"),
        ("ex1_1.with_givens(i1=0,1, i2=0,2)", "ex1_1.with_givens(i1=0.1, i2=0.2)"),
        ("1 234,5 грн", "1234.5"),
        ("1\u00a0000", "1000"),
        ("5%", "0.05"),
        ("5%+1", "0.05+1"),
        ("1000*(1+12,5%)^2", "1000*(1+0.125)**2"),
        ("2(1+i)", "2*(1+i)"),
        ("i(1+i)(2+i)", "i*(1+i)*(2+i)"),
        ("3x^2+2exp(1e-3)", "3*x**2+2*exp(1e-3)"),
        ("2×3−1·4÷5", "2*3-1*4/5"),
        ("1000 x 1.1⁻¹⁰", "1000*1.1**-10"),
        ("√2+√(1+i)", "sqrt(2)+sqrt(1+i)"),
        ("=1000*1.1", "1000*1.1"),
        ("1000*1.1 =", "1000*1.1"),
        ("EXP(1)", "exp(1)"),
        ("np.ln(2)", "np.log(2)"),
        ("1+і", "1+i"),
        ("1-p", "1-р"),
        ("1е-3", "1e-3"),
        ("ех1_1.check(5)", "ex1_1.check(5)"),
        ("ex1_1.сheck(5)", "ex1_1.check(5)"),
    ],
)
def test_a_slip_gets_the_line_that_was_meant(typed, meant):
    (sentence,) = advised(typed)
    assert sentence.endswith(f". Type {meant}")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1,234*2", "1.234 or 1234"),
        ("1000*1,050", "1.050 or 1050"),
        ("[0,05, 0,1]", "Keep a comma only"),
        ("[0,05,0,1]", "Keep a comma only"),
        ("round(1000*1,1**2,2)", "Keep a comma only"),
        ("1/2(1+i)", "brackets"),
        ("1.1^2x", "brackets"),
        ("1.1^1/12", "brackets"),
        ("1000+5%", "(1 + 0.05)"),
        ("1000*1.1^2)", "**"),
        ("payment*2", "does not know payment"),
        ("2*e", "does not know e"),
        ("ex1_9.check(3)", "Run the cell of that problem's card"),
    ],
)
def test_where_the_meaning_is_open_no_line_is_dictated(typed, words):
    (sentence,) = advised(typed)
    assert words in sentence and "Type " not in sentence


@pytest.mark.parametrize(
    ("typed", "value"),
    [("ln(2)", math.log(2)), ("e^x", math.exp(2)), ("sqrt(4)*pi", 2 * math.pi), ("lg(100)", 2), ("math.cos(0)", 1)],
)
def test_following_the_advice_on_a_function_gives_its_value(typed, value):
    *mended, loading = advised(typed)
    names = dict(NAMES)
    exec(loading.partition("line: ")[2], names)
    assert eval(mended[0].partition("Type ")[2] if mended else typed, names) == pytest.approx(value)


def test_a_comma_between_the_answers_of_a_problem_with_two_parts_is_no_slip():
    problem = next(p for p in map(al.problem, al.problem_ids()) if len(p.definition.answers) == 2)
    name = problem.id.replace(".", "_")
    assert advised(f"{name}.check(5,7)", **{name: problem}) == []
    assert advised(f"{name}.check(0,25)", **{name: problem})[0].endswith("check(0.25)")
    assert advice("ex1_1.check(6406,33)", None)[0].endswith("check(6406.33)")


@pytest.mark.parametrize(
    "source",
    [
        *("'10^2 0,05'", "1  # 10^2, 0,05", '"""\n10^2\n"""', r"'it\'s 2^3'", "f'{x:,} 5%'"),
        *("range(1,10)", "[1,2]", "(1,2)", "{1,2}", "max(1,2)", "print(1,2)", "round(2.5,1)", "pow(2,10)"),
        *("a, b = 1,2", "a,b=1,2", "(a, b) = 1,2", "a = 1, 2", "a = 1,2,3", "a = 100,200,300", "(0,1)*3"),
        *("for k in 1,2: pass", "def f(): return 0,1", "np.zeros((x-1,2))[0,1]", "dict(size=(8,4))", "'%d%d' % (1,2)"),
        *("from math import log\nlog(8,2)", "stats.binom.cdf(3,10,0.5)", "max(1,2) + None"),
        *("A ^ B", "{1}^{2}", "set('a')^set('b')", "0b101^3", "0xff ^ x", "(x >> 1) ^ x", "x ^= 3", "x ^ 1"),
        *("(x > 0) ^ (i > 0)", "A ^ [1]", "10%3", "7 % -3", "10 % x", "1e-3 + 2j + 1_000 + 0x1F + 1.e5"),
        *("(lambda a: abs)(1)(2)", "1 if x else 2", "sum = 5\nsum([1])", "ln = abs\nln(2)", "1/0", "5 years", ""),
    ],
)
def test_what_is_no_slip_gets_no_advice(source):
    assert advised(source) == []


@pytest.mark.parametrize("source", ["%timeit 2^3", "!echo 1,5", "a = !ls 2x", "%%bash\n2^3", "exp?", "pip show 1,5"])
def test_ipythons_own_lines_get_no_advice(source):
    assert advice(source, None) == []


def test_no_cell_of_the_course_gets_advice():
    cells = (cell for path in NOTEBOOKS.rglob("*.ipynb") for cell in json.loads(path.read_bytes())["cells"])
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    assert len(sources) > 500
    assert [sentence for source in sources for sentence in slips._Cell(source, None).sentences()] == []


@given(st.text("01,.^%()[]{}'\"#\\ \nxe*=−²√\0", max_size=60), st.sampled_from([None, SyntaxError(), NameError()]))
def test_no_text_breaks_the_reader(source, error):
    assert all(slips._Cell(source, error).sentences())


def test_a_huge_cell_is_not_read_and_a_long_one_gets_a_few_sentences():
    assert advice("2^3\n" * 10**6, None) == []
    assert len(advice("\n".join(f"2^{n}" for n in range(2, 100)), None)) == 4
