import math

import pytest

import actuarial_lab as al

STEPS = range(100, -1, -10)
MAKEHAM = al.Makeham(0.00022, 2.7e-6, math.log(1.124))
SELECT = al.SelectTable({age: [0.01, 0.02, 0.04][: 3 - age % 2] for age in range(8)}, al.LifeTable(range(120, -1, -10)))
MODELS = {
    "de Moivre": al.DeMoivre(30.5),
    "constant force": al.ConstantForce(0.15),
    "Gompertz": al.Gompertz(0.002, 0.2),
    "Makeham": MAKEHAM,
    "Weibull": al.Weibull(0.003, 1.5),
    "uniform deaths": al.LifeTable(STEPS),
    "table, constant force": al.LifeTable(STEPS, fractional="constant force"),
    "table, Balducci": al.LifeTable(STEPS, fractional="balducci"),
    "open table": al.LifeTable.from_rates([0.1] * 9),
    "select": SELECT,
    "selected earlier": SELECT.after(1.5),
    "own survival": al.CustomSurvival(lambda x: (1 - x / 20) ** 2),
    "own force": al.CustomForce(lambda x: 0.05 if x < 9 else 0.02 * x),
    "joint life": al.JointLife(al.LifeTable(STEPS), MAKEHAM, age_gap=60.3),
    "last survivor": al.LastSurvivor(SELECT, al.DeMoivre(15), age_gap=1),
}


@pytest.fixture(params=MODELS)
def life(request):
    """Every kind of lifetime. All have lives at the ages from 0 to 7."""
    return MODELS[request.param]


@pytest.fixture
def makeham():
    return MAKEHAM
