"""Answers that were once marked unfairly, one way or the other."""

import pytest

import actuarial_lab as al
from actuarial_lab.tutor.attempt import Action, Attempt


@pytest.mark.parametrize(
    ("id", "seed", "typed", "expected"),
    [
        ("ex3.11", "blind", "0.18026 0.048002 0.74042 0.15442", ["mistake"] * 4),
        ("ex4.6", "blind", "7.4014", ["mistake"]),
        ("ex5.20", None, "0.1411 yes", ["right", "mistake"]),
        ("ex5.20", None, "0.1411 no", ["right", "right"]),
        ("ex3.4", None, "594", ["right"]),
        ("ex6.18", None, "0.01434", ["other reading"]),
        ("ex6.5", None, "1973.97 1395.53", ["other reading"] * 2),
        ("ex6.4", "blind", "0.0398", ["right"]),
        ("ex2.4", "blind", "0.05378", ["close"]),
        ("ex2.4", "blind", "0.5", ["wrong"]),
        ("or9", None, "1.2 0.88493", ["wrong", "follows"]),
        ("or9", None, "0 0.5", ["wrong", "wrong"]),
        ("ex6.12", None, "1-Φ(2.662)", ["right"]),
        ("ex3.11", "anew", "_ 0.07247 0.7754731", ["not answered", "wrong", "follows"]),
        ("ex1.3", "anew", "1243.12", ["close"]),
        ("ex2.16", "anew", "0.8478 0.649651", ["wrong", "follows"]),
        ("ex2.16", "anew", "0.8478 0.655777", ["wrong", "follows"]),
        ("ex6.6", "bnew", "23951", ["mistake"]),
        ("ex6.4", "bnew", "0.0791803", ["mistake"]),
        ("or15", "bnew", "_ 0.05 0", ["not answered", "wrong", "wrong"]),
        ("or15", "bnew", "_ 20% 3445.2", ["not answered", "wrong", "follows"]),
        ("ex7.6", "bnew", "(exp(6r)-1-6r)/(16r^2)-1 0.0513445", ["wrong", "follows"]),
        ("ex1.6", "cnew", "45267", ["close"]),
        ("ex1.6", "cnew", "47540", ["close"]),
        ("ex5.20", "dnew", "0.0387", ["close"]),
        ("ex5.20", "dnew", "0.03896", ["close"]),
        ("ex6.7", "dnew", "37.31", ["slip"]),
        ("ex6.4", "dnew", "0.004817", ["mistake"]),
        ("ex7.5", None, "1/m-λ/c", ["right"]),
        ("ex7.2", None, "0.83333e^-0.041667u", ["right"]),
        ("ex7.2", None, "0.83333ехр(-0.041667u)", ["right"]),
    ],
)
def test_verdicts(id, seed, typed, expected):
    problem = al.problem(id).variant(seed) if seed else al.problem(id)
    assert [part.kind for part in problem.check(*(text.strip("_") for text in typed.split())).parts.values()][
        : len(expected)
    ] == expected


def test_a_slip_that_only_falls_near_a_known_mistake_is_not_blamed_for_sure():
    attempt = Attempt(al.problem("ex4.6").variant("anew"))
    for typed, is_sure in (("7.0875", True), ("7.0847", False)):
        attempt.type("value", typed)
        attempt.press(Action.CHECK)
        assert "in arrears" in attempt.verdicts["value"].message
        assert ("may be another" in attempt.verdicts["value"].message) == (Action.WALK in attempt.offered) != is_sure
