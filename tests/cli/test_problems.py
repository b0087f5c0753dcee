import json

import pytest

from actuarial_lab.cli import main

OWN = """
import actuarial_lab as al
double = al.Problem(
    id="double", title="Twice", statement="Double [[x]].", givens={"x": al.Given(2, "x", 1, 99, 1)},
    solve=lambda g: {"y": 2 * g.x}, answers={"y": al.Answer("Result")},
)
"""


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("words", "status", "text"),
    [
        (["list", "mp1"], 0, "mp1.5"),
        (["list", "1"], 0, "ex1.10"),
        (["list", "zz"], 2, "No id starts with 'zz'"),
        (["show", "EX1.1"], 0, "i1 = 0.1"),
        (["show", "ex1_1"], 2, "Did you mean ex1.1"),
        (["solve", "ex1.1"], 0, "6,406.33 UAH"),
        (["solve", "ex1.1", "--set", "i1"], 2, "NAME=VALUE"),
        (["solve", "ex1.1", "--set", "i1=10"], 2, "Write 0.1"),
        (["solve", "ex1.1", "--set", "payment=1,500"], 2, "may mean 1.5 or 1500"),
        (["solve", "mp1.1", "--set", "divisor=50"], 2, "at least doubles"),
        (["check", "ex1.1", "6 406,33 грн"], 0, "Right"),
        (["check", "ex1.1", "price=6406"], 0, "Right"),
        (["check", "ex1.1", "-6406,33"], 1, "sign"),
        (["check", "ex1.1", "9^9^9"], 2, "too large"),
        (["check", "ex1.1", "1", "2"], 2, "asks only for price"),
    ],
)
def test_status_and_message(run, words, status, text):
    got, output = run(*words)
    assert got == status
    assert text in output


def test_show_keeps_the_answer_back(run):
    assert "406" not in run("show", "ex1.1")[1]


def test_solve_as_json_with_other_numbers(run):
    result = json.loads(run("solve", "ex1.1", "--set", "i1=0%", "--set", "i2=0", "--json")[1])
    assert result["answers"] == {"price": 10_000}
    assert result["givens"]["years1"] == 5


def test_own_problems(run, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(OWN)
    assert run("check", "double", "4", "--problems", file)[0] == 0
    assert "Twice" in run("list", "d", "--problems", file)[1]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (OWN.replace("1, 99", "5, 99"), "line 4: ValueError: x: 2 is outside its range"),
        (OWN.replace('"double"', '"ex1.1"'), "belong to the books"),
        (OWN + OWN.replace("double =", "again ="), "two problems with the id"),
        ("x = (", "SyntaxError"),
        ("", "defines no problem"),
    ],
)
def test_faulty_file_of_problems(run, tmp_path, source, message):
    (tmp_path / "mine.py").write_text(source)
    status, output = run("show", "double", "--problems", tmp_path / "mine.py")
    assert status == 2
    assert message in output
