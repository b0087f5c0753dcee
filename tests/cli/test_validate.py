"""A teacher's bugs, each planted in a sound problem by one replacement."""

import json

import pytest

import actuarial_lab as al
from actuarial_lab.cli import main

SOUND = """\
import math, random
import numpy as np

import actuarial_lab as al


def solve(g):
    growth = (1 + g.i) ** g.years
    return {"growth": growth, "balance": g.amount * growth}


deposit = al.Problem(
    id="deposit",
    title="A deposit grows",
    statement="What does [[amount]] UAH grow to in [[years|year]] at $i = [[i]]$?",
    givens={
        "amount": al.Given(1000, "Deposit", 500, 5000, 100, "UAH"),
        "years": al.Given(10, "Term", 2, 30, 1, "years", whole=True),
        "i": al.Given(0.05, "Interest rate", 0.01, 0.15, 0.005, "%"),
    },
    requires=[(lambda g: g.years > 0, "The term must be positive.")],
    solve=solve,
    answers={"balance": al.Answer("Final balance", "UAH")},
    steps=["The balance grows by the factor [[growth]]."],
    hints=[
        "Interest earns interest.",
        "Multiply by $1 + i$ once for each year.",
    ],
    mistakes=[
        al.Mistake("That is a year too few.", balance=lambda g: g.balance / (1 + g.i)),
        al.Mistake("That is simple interest.", balance=lambda g: g.amount * (1 + g.i * g.years)),
    ],
    readings=[al.Reading("interest is added monthly.", balance=lambda g: g.amount * (1 + g.i / 12) ** (12 * g.years))],
    picture=lambda g: al.Picture("Years", "Balance").line([0, g.years], [g.amount, g.balance]),
    printed={"balance": "1628.89"},
)
"""
GROWTH = "(1 + g.i) ** g.years\n"
ANSWER = '"Final balance", "UAH"'
SIMPLE = "g.amount * (1 + g.i * g.years)"

# What to replace, its replacement, text on the line that must be named, and what must be said.
QUICK = [
    (
        GROWTH,
        "(1 + g.i) ** g.yeras\n",
        "yeras",
        "solve: AttributeError: no value is named 'yeras'. Did you mean 'years'",
    ),
    (GROWTH, "float('1,05')\n", "1,05", "solve: ValueError: could not convert"),
    (GROWTH, "math.log(-g.i)\n", "math.log", "solve: ValueError"),
    (GROWTH, "1 / (g.years - 10)\n", "- 10", "solve: ZeroDivisionError"),
    (GROWTH, "-1\n", "answers=", "part balance: the solver gives -1,000, but `within` allows only 0 to ∞"),
    (GROWTH, "[1]\n", "answers=", "part balance: its value must be one number"),
    ('"balance": g.amount', '"balanse": g.amount', "solve=", "solve: the solver returns no value named balance"),
    ("g.years > 0", "g.years > 20", "givens=", "own numbers have no solution: The term must be positive."),
    (', "The term must be positive.")', ")", "requires=", "requirement 1: it must be a pair"),
    ("g.years > 0", "g.term > 0", "g.term", "requirement 1: AttributeError"),
    ("be positive.", "exceed [[zero]].", "[[zero]]", "requirement 1: The blank [[zero]] cannot be filled"),
    ("[[amount]] UAH", "[[amuont]] UAH", "amuont", "statement: The blank [[amuont]] cannot be filled"),
    ("[[growth]]", "[[grwth]]", "grwth", "step 1: The blank [[grwth]]"),
    ('["The balance grows by the factor [[growth]]."]', '"Multiply."', "steps=", "steps: it must be a list"),
    ("for each year.", "to get [[balance]].", "[[balance]]", "hint 2: The blank [[balance]]"),
    (SIMPLE, "g.amuont", "amuont", "mistake 2, part balance: AttributeError"),
    (SIMPLE, "amount", "simple", "mistake 2, part balance: NameError"),
    (SIMPLE, "g.balance", "simple", "mistake 2, part balance: it gives 1,628.89, which is marked right"),
    (SIMPLE, "'1500'", "simple", "mistake 2, part balance: it must give a number"),
    ("g.i / 12", "g.rate / 12", "monthly", "reading 1, part balance: AttributeError"),
    (SIMPLE, "g.amount / (g.years - 10)", "simple", "mistake 2, part balance: ZeroDivisionError"),
    ("g.i / 12", "al.effective_rate(g.i, -1)", "monthly", "reading 1, part balance: ValueError"),
    (GROWTH, "(-g.i) ** 0.5\n", "answers=", "part balance: the solver gives the complex number"),
    (ANSWER, ANSWER + ", within=(0, None)", "answers=", "part balance: `within` must be two numbers"),
    (ANSWER, ANSWER + ', tolerance="1%"', "answers=", "must be numbers"),
    (ANSWER, ANSWER + ", choices=(1, 2)", "answers=", "`choices` must be texts"),
    (ANSWER, ANSWER + ', choices=("yes", "no")', "answers=", "is not among the choices"),
    (ANSWER, ANSWER + ', variables=["x"]', "answers=", "`variables` must give each name a range"),
    ("printed=", 'misprints=[("a", "b", "c")], printed=', "printed=", "misprint 1: it must be a Misprint"),
    (".line(", ".lines(", "picture=", "picture: AttributeError"),
]
THOROUGH = [
    (GROWTH, "(1 + g.i) ** g.years if g.years != 17 else int('x')\n", "17", "solve: ValueError"),
    (GROWTH, "(1 + g.i) ** g.years if g.years != 17 else {}[0]\n", "17", "years = 17"),
    (GROWTH, "(1 + g.i) ** g.years + random.random() / 1e6\n", "solve=", "the same numbers gave different answers"),
    ("[[growth]]", "[[1 / (years - 17)]]", "steps=", "step 1: The blank"),
    ("[[amount]] UAH", "1,000 UAH", '"Deposit"', "given amount: it can change, but the statement never shows it"),
    ("$i = [[i]]$", "$i = [[i]]", "statement=", "statement: a $ has no partner"),
    ("$1 + i$", r"\\delta", "delta", "hint 2: TeX stands outside"),
    (
        "for each year.",
        "to get [[amount * (1 + i)^years]].",
        "to get",
        "hint 2: it gives away the answer to part balance",
    ),
    (SIMPLE, "None", "simple", "mistake 2: no student would ever be told of it"),
    (GROWTH, "1.05**10 if g.years < 20 else np.interp(1, [1], [1, 2])\n", "interp", "solve: ValueError"),
    ("$1 + i$", r"$1 \times 2$", "times", "hint 2: Python has swallowed a backslash"),
    ("1628.89", "1268.89", "printed=", "printed result of balance: it is 1268.89, but the solver gives 1,628.89"),
]


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *words):
        (tmp_path / "mine.py").write_text(text, encoding="utf-8")
        return main([*words, str(tmp_path / "mine.py")]), *capsys.readouterr()

    return run


def planted(old, new):
    assert SOUND.count(old) == 1
    return SOUND.replace(old, new)


def line_with(text, part):
    return next(number for number, line in enumerate(text.splitlines(), 1) if part in line)


def test_a_sound_problem_passes_and_loads_in_silence(run):
    status, out, err = run(SOUND, "validate")
    assert (status, err) == (0, "") and out.startswith("✓ deposit\nNo fault found")
    assert run(SOUND, "list", "deposit", "--problems") == (0, "deposit A deposit grows\n", "")


@pytest.mark.parametrize(("old", "new", "at", "said"), QUICK + THOROUGH)
def test_validate_names_the_problem_the_piece_and_the_line(run, old, new, at, said):
    text = planted(old, new)
    status, out, _ = run(text, "validate")
    (fault,) = (line for line in out.splitlines() if said in line)
    assert status == 1 and fault.startswith(f"  fault: mine.py, line {line_with(text, at)}: problem deposit, ")


@pytest.mark.parametrize(("old", "new", "at", "said"), QUICK)
def test_loading_warns_once_and_goes_on(run, old, new, at, said):
    status, out, err = run(planted(old, new), "list", "deposit", "--problems")
    assert (status, out) == (0, "deposit A deposit grows\n")
    assert err.startswith("actuarial-lab: warning: mine.py, line") and err.count(said) == 1


def test_each_of_several_bugs_is_reported_once(run):
    text = planted(SIMPLE, "g.amuont").replace("g.i / 12", "g.rate / 12").replace("[[growth]]", "[[grwth]]")
    status, out, _ = run(text, "validate")
    assert status == 1 and out.count("fault: ") == 3 and "Problems with faults: 1 of 1." in out


def test_a_bug_in_a_solver_is_not_called_no_solution(run):
    status, _, err = run(planted(GROWTH, "float('1,05')\n"), "solve", "deposit", "--problems")
    assert status == 2 and "mine.py, line 8" in err.splitlines()[-1] and "no solution" not in err


@pytest.mark.parametrize("breaks", ["1 / (g.years // 5)", "math.log(g.years - 4)", "len([al.DeMoivre(g.years - 4)])"])
def test_a_draw_skips_numbers_that_break_the_arithmetic(run, breaks):
    text = planted(GROWTH, f"(1 + g.i) ** g.years + 0 * {breaks}\n")
    status, out, _ = run(text, "validate")
    assert status == 0 and "advice: mine.py, line 18: problem deposit, given years: the arithmetic breaks" in out
    for seed in range(30):
        status, out, err = run(text, "solve", "deposit", "--json", "--variant", str(seed), "--problems")
        assert (status, err) == (0, "") and json.loads(out)["givens"]["years"] >= 5


def test_a_draw_skips_the_root_of_a_negative_number(run):
    assert run(planted(GROWTH, "(1 + g.i) ** g.years + 1e-9 * (g.years - 5) ** 0.5\n"), "validate")[0] == 0


def test_a_draw_goes_on_past_a_rare_bug_and_says_so(tmp_path):
    (tmp_path / "mine.py").write_text(planted(GROWTH, "(1 + g.i) ** g.years if g.years < 20 else int('x')\n"))
    problem = al.problem("deposit", tmp_path / "mine.py")
    with pytest.warns(UserWarning, match="mine.py, line 8: problem deposit, solve: ValueError"):
        assert all(problem.variant(seed).givens["years"] < 20 for seed in range(30))


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('0.05, "Interest rate", 0.01, 0.15, 0.005', '5, "Interest rate", 1, 15, 0.5', "it shows as 500%"),
        ('0.005, "%"', '0.005, "%", draw=(0.2, 0.3)', "`draw` holds no stop"),
        (ANSWER, ANSWER + ", whole=True", "it is marked `whole`, but the solver gives 1,628.89"),
        ("[[growth]]", "[[ii]]", "[[ii]] is read as a product"),
    ],
)
def test_what_is_seldom_meant_gets_advice(run, old, new, said):
    assert any(
        line.startswith("  advice") and said in line for line in run(planted(old, new), "validate")[1].split("\n")
    )


@pytest.mark.parametrize(
    ("options", "value"),
    [
        ('choices="ABCD"', '"B"'),
        ('choices=("x", "y"), within=None', '"x"'),
        ("digits=None, tolerance=0.01", "2"),
        ("whole=True, absolute=None", "2"),
    ],
)
def test_odd_answers_that_the_release_took_are_still_taken(run, options, value):
    text = f"""import actuarial_lab as al
odd = al.Problem(id="odd", title="Odd", statement="Which?", givens={{}}, solve=lambda g: {{"a": {value}}},
                 answers={{"a": al.Answer("A", {options})}})"""
    assert run(text, "check", "odd", value.strip('"'), "--problems") == (0, "✓ A: Right.\n", "")
    assert run(text, "solve", "odd", "--problems")[0] == run(text, "validate")[0] == 0


def test_check_gives_its_verdict_past_a_broken_mistake(run):
    status, out, err = run(planted(SIMPLE, "g.amuont"), "check", "deposit", "1", "--problems")
    assert status == 1 and "Not right yet" in out and err.count("amuont") == 1


def test_no_draw_has_a_key_that_cannot_be_given():
    problem = al.Problem(
        id="odd",
        title="Odd",
        statement="Is [[n]] odd?",
        givens={"n": al.Given(1, "n", 1, 30, 1)},
        solve=lambda g: {"odd": "maybe" if g.n > 10 else ("no", "yes")[g.n % 2]},
        answers={"odd": al.Answer("Odd?", choices=("yes", "no"))},
    )
    with pytest.warns(UserWarning, match="'maybe', which is not among the choices"):
        assert {problem.variant(seed).answers["odd"] for seed in range(20)} == {"yes", "no"}


def test_few_variants_are_advice_and_no_fault(run):
    text = planted(', 500, 5000, 100, "UAH"', "").replace(', 0.01, 0.15, 0.005, "%"', "")
    status, out, _ = run(text, "validate")
    assert status == 0 and "advice: mine.py, line 16: problem deposit, givens: 200 variants have only 29" in out


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (planted("def solve(g):", "def solve(g)"), "mine.py, line 7: SyntaxError"),
        (planted("title=", "titel="), "mine.py, line 12: TypeError"),
        (planted('interest.", balance=', 'interest.", balanse='), "deposit: balanse is not among the answers"),
        (planted("1000, ", "100, "), "mine.py, line 17: ValueError: Deposit: 100 is outside its range"),
        (planted('id="deposit"', 'id="ex1.1"'), "belong to the books"),
        (planted("answers={", "answers=[{").replace('"UAH")},', '"UAH")}],'), "answers must map"),
        (planted("0.15, 0.005", "0.15"), "a range needs low, high and a positive step"),
        (SOUND + "raise SystemExit", "SystemExit"),
        ("x = 1", "defines no problem"),
    ],
)
def test_a_file_that_cannot_be_loaded_says_why(run, text, said):
    status, _, err = run(text, "validate")
    assert status == 2 and said in err


def test_the_books_own_problems_can_be_named(run):
    text = 'import actuarial_lab as al\nproblems = [al.problem("ex1.1"), al.problem("or3")]'
    assert run(text, "validate")[:2][1].startswith("✓ ex1.1\n✓ or3\n")
    assert run(text, "list", "or3", "--problems")[1].count("or3 ") == 1
