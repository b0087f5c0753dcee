"""Parts judged together, on a teacher's problem whose numbers can be checked in the head."""

import math
from dataclasses import replace

import pytest
from scipy import special

import actuarial_lab as al
from actuarial_lab.problems import wording
from actuarial_lab.problems.answers import BookReading
from actuarial_lab.problems.problem import repeated
from actuarial_lab.problems.soundness import findings


def solve(g):
    std = math.sqrt(g.variance)
    z = (g.fund - 100) / std
    return dict(std=std, z=z, safe=special.ndtr(z), enough="yes" if z > 1 else "no")


FUND = al.Problem(
    id="fund",
    title="A fund",
    statement="Claims have mean 100 and variance [[variance]]. The fund is [[fund]].",
    note="Claims are normal.",
    givens={"variance": al.Given(90, "Variance", 50, 150, 1), "fund": al.Given(110, "Fund", 105, 120, 1)},
    solve=solve,
    answers={
        "std": al.Answer("Deviation"),
        "z": al.Answer("Margin", follows="(fund - 100)/std"),
        "safe": al.Answer("Chance", within=(0, 1), follows="Φ(z)"),
        "enough": al.Answer("Is the margin above 1?", choices=("yes", "no")),
    },
    steps=["[[?std = sqrt(variance)]]", "$z = [[?z = (fund - 100)/std]]$", "[[?safe = Phi(z)]]", "[[?enough]]"],
    mistakes=[al.Mistake("That is the variance.", std=lambda g: g.variance, z=lambda g: (g.fund - 100) / g.variance)],
)


def kinds(problem, *typed):
    return [part.kind for part in problem.check(*typed).parts.values()][: len(typed)]


def changed(part, **fields):
    answers = dict(FUND.definition.answers)
    return repeated(FUND, "changed", answers=answers | {part: replace(answers[part], **fields)})


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (("9.487", "1.054", "0.8541", "yes"), "right right right right"),
        (("12.5", "0.8", "0.7881", "no"), "wrong follows follows wrong"),
        (("12.5", "1.054", "0.8541"), "wrong right right"),
        (("12.5", "0.9", "0.7881"), "wrong wrong wrong"),
        (("90", "0.1111", "0.5442"), "mistake follows follows"),
        (("", "0.1111", "0.5442"), "not_answered mistake follows"),
        (("9.487", "1.234", "0.8907"), "right wrong follows"),  # the table's entry for 1.23
        (("9.487", "1.2", "0.88493"), "right wrong follows"),
        (("9.487", "0", "0.5"), "right wrong wrong"),
        (("9.487", "1", "0.8413"), "right wrong wrong"),
        (("9.487", "2.5", "0.9938"), "right wrong wrong"),
        (("9.487", "7.77", "1"), "right wrong wrong"),
        (("10", "1", "0.8413"), "wrong wrong wrong"),
        (("8", "1.25", "0.8944"), "wrong follows follows"),
        (("0", "1", "0.8413"), "wrong wrong wrong"),
        (("1234", "0.008104"), "wrong wrong"),
        (("what", "0.8"), "unreadable wrong"),
        (("12,500", "0.8"), "wrong follows"),
    ],
)
def test_a_plausible_slip_costs_one_part(typed, expected):
    assert kinds(FUND, *typed) == [kind.replace("_", " ") for kind in expected.split()]


def test_a_part_that_follows_does_not_solve_the_problem_nor_tell_the_answer():
    part = FUND.check("12.5", "0.8").parts["z"]
    assert not part and "“Deviation”" in part.message and "1.05" not in part.message


@pytest.mark.parametrize(
    ("safe", "kind"), [("0.8531", "right"), ("0.8535", "right"), ("0.8570", "close"), ("0.87", "wrong")]
)
def test_a_teachers_steps_teach_the_marker_the_table(safe, kind):
    assert FUND.check(safe=safe).parts["safe"].kind == kind


def test_digits_lost_by_subtraction_are_close_however_far():
    difference = al.Problem(
        id="difference",
        title="",
        statement="",
        givens={},
        solve=lambda g: {"gap": math.exp(0.01) - 1.0097},
        answers={"gap": al.Answer("Gap")},
        steps=["[[?grown = exp(0.01)]]", "[[?gap = grown - 1.0097]]"],
    )
    assert [kinds(difference, typed) for typed in ("1.010 - 1.0097", "0.002")] == [["close"], ["wrong"]]
    assert "1.010050167 - 1.0097 = 0.000350167" in difference.steps[1]


def test_a_small_chance_from_rounded_complements_is_close_even_beside_a_mistake():
    death = al.Problem(
        id="death",
        title="",
        statement="",
        givens={},
        solve=lambda g: {"q": 0.0042318},
        answers={"q": al.Answer("Chance", within=(0, 1))},
        mistakes=[al.Mistake("Not the sum.", q=lambda g: 0.0043012)],
    )
    typed = ("1 - 0.9959", "1 - 0.9957", "0.004301", "0.005")
    assert [kinds(death, each)[0] for each in typed] == ["close", "close", "mistake", "wrong"]
    assert death.check("0.0043").parts["q"].message.endswith("It may be this one: Not the sum.")


def test_a_formula_follows_from_a_number_and_a_number_from_a_formula():
    decay = al.Problem(
        id="decay",
        title="",
        statement="",
        givens={"mean": al.Given(7, "Mean"), "age": al.Given(3, "Age")},
        solve=lambda g: {"rate": 1 / g.mean, "s": "exp(-x/mean)", "dead": 1 - math.exp(-g.age / g.mean)},
        answers={
            "rate": al.Answer("Rate"),
            "s": al.Answer("s(x)", variables={"x": (0, 9)}, follows="exp(-rate*x)", symbols={"mu": "1/mean"}),
            "dead": al.Answer("Dead", follows=["1 - s(age)", "1 - exp(-rate*age)"]),
        },
    )
    assert kinds(decay, "0.234", "e^-0.234x", "0.5044") == ["wrong", "follows", "follows"]
    assert kinds(decay, "1/7", "1 - x/14", "3/14") == ["right", "wrong", "follows"]
    assert kinds(decay, "1/7", "0.5", "0.5") == ["right", "wrong", "wrong"]
    assert kinds(decay, "1/7", "exp(-μх)") == ["right", "right"]
    assert kinds(decay, "1/7", lambda x: 1 - x / 14, "3/14") == ["right", "wrong", "follows"]


HALVED = dict(z=lambda g: g.z / 2, safe=lambda g: special.ndtr(g.z / 2), enough=lambda g: "no")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (("", "0.5270", "0.7009", "no"), [True, True, True]),
        (("", "1.054", "0.7009", "yes"), [True, False, True]),
        (("", "0.5270", "0.8541", "yes"), [True, False, False]),
        (("", "1.054", "", "no"), [True, False, False]),
        (("", "", "", "no"), [False, False, False]),
        (("", "", "", "yes"), [False, False, True]),
    ],
)
def test_one_reading_holds_for_all_parts(typed, expected):
    problem = repeated(FUND, "read", readings=[al.Reading("half is kept back.", **HALVED)])
    assert [bool(part) for part in problem.check(*typed).parts.values()][1:] == expected


def test_readings_of_different_parts_go_together_at_any_numbers():
    readings = [al.Reading("a.", std=lambda g: g.std + 1), al.Reading("b.", z=lambda g: g.z + 1)]
    problem = repeated(FUND, "two", readings=readings).with_givens(variance=100)
    assert kinds(problem, "11", "2") == ["other reading"] * 2


def test_a_reading_of_the_book_loses_every_part_at_other_numbers():
    problem = repeated(FUND, "book", readings=[BookReading("half is kept back.", "Keep nothing back.", **HALVED)])
    assert kinds(problem, "9.487", "0.5270", "0.7009", "no") == ["right"] + ["other reading"] * 3
    assert kinds(problem.with_givens(variance=64), "8", "0.625", "0.7340", "no") == ["right"] + ["mistake"] * 3


def test_a_teachers_note_always_shows():
    for beside_the_book in (True, False):
        assert "Claims are normal." in wording.statement(
            FUND.variant(1), misprints=False, beside_the_book=beside_the_book
        )


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (changed("safe", follows="Phi(zz)"), "from the right answers, but not the solver's"),
        (changed("safe", follows="Phi(y)"), "cannot be worked out: “y”"),
        (changed("z", follows="invPhi(safe)"), "cannot be worked out"),
        (changed("z", follows="(fund - 100)/sqrt(variance)"), "must name an earlier part"),
        (changed("z", follows=math.sqrt), "must be a text"),
        (changed("enough", follows="z"), "a choice cannot"),
        (repeated(FUND, "a", steps=["[[?std = variance/2]]"]), "works out std as 45, but the solver gives 9.48"),
        (repeated(FUND, "b", steps=["[[?spread]]"]), "it needs a calculation"),
        (repeated(FUND, "c", steps=["[[?fund = 1 + 1]]"]), "fund is a given"),
        (repeated(FUND, "d", steps=["Fine.", "[[?half = varience/2]]"]), "step 2: The blank [[?half = varience/2]]"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_validate_names_a_wrong_calculation(problem, cause, monkeypatch):
    monkeypatch.setattr("actuarial_lab.problems.soundness.VARIANTS", 2)
    assert cause in " ".join(map(str, findings(problem.internal)))


def test_a_broken_step_holds_up_no_verdict_but_a_broken_follows_calls_nobody_wrong():
    assert kinds(repeated(FUND, "step", steps=["[[?half = varience/2]]"]), "12.5", "0.8") == ["wrong", "follows"]
    with pytest.raises(ValueError, match="part safe.*“y”"):
        changed("safe", follows="Phi(y)").check(safe=0.5)
