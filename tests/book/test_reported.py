"""Answers that were once marked unfairly, one way or the other."""

import pytest

import actuarial_lab as al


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
        ("ex7.5", None, "1/m-λ/c", ["right"]),
        ("ex7.2", None, "0.83333e^-0.041667u", ["right"]),
        ("ex7.2", None, "0.83333ехр(-0.041667u)", ["right"]),
    ],
)
def test_verdicts(id, seed, typed, expected):
    problem = al.problem(id).variant(seed) if seed else al.problem(id)
    assert [part.kind for part in problem.check(*typed.split()).parts.values()] == expected
