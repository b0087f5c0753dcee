import math

import numpy as np
import pytest
from pytest import approx

import actuarial_lab as al
from actuarial_lab.resources import DATA


@pytest.mark.parametrize(
    ("fractional", "survival", "force"),
    [
        ("udd", 1 - 0.25 * 0.12, 0.12 / (1 - 0.25 * 0.12)),
        ("constant force", 0.88**0.25, -math.log(0.88)),
        ("balducci", 0.88 / (0.88 + 0.25 * 0.12), 0.12 / (0.88 + 0.25 * 0.12)),
    ],
)
def test_fractions_of_a_year(fractional, survival, force):
    table = al.LifeTable.from_rates([0.12, 0.5], first_age=70, fractional=fractional)
    assert table.survival(70, 0.25) == approx(survival)
    assert table.force(70.25) == approx(force)
    assert table.survival(72, 0.25) == approx(0.75)


def test_closing_keeps_every_given_number():
    assert al.LifeTable([100, 90, 45], 30).rates == approx([0.1, 0.5, 1])
    assert al.LifeTable([100, 90, 45, 0, 0], 30).ages.tolist() == [30, 31, 32]
    assert al.LifeTable.from_rates([0.1, 0.5]).rates == approx([0.1, 0.5, 1])
    assert al.LifeTable.from_rates([0.1, 1, 1]).rates == approx([0.1, 1])


def test_tables_share_nothing_with_each_other_or_their_input():
    rates = np.array([0.1, 0.2])
    first = al.LifeTable.from_rates(rates)
    select = al.SelectTable({0: rates}, first)
    rates[0] = 0.5
    second = al.LifeTable.from_rates(rates)
    assert [first.death(0), select.death(0), second.death(0)] == approx([0.1, 0.1, 0.5])
    with pytest.raises(ValueError, match="read-only"):
        first.survivors[0] = 1


def test_a_select_life_differs_and_then_joins_the_ultimate_one():
    ultimate = al.standard_ultimate_table()
    rows = {40: ultimate.death([40, 41]) / 2, 41: [ultimate.death(41) / 2], 60: []}
    table = al.SelectTable(rows, ultimate)
    for age, period in ((40, 2), (41, 1)):
        assert al.annuity(table, age, 0.05) > al.annuity(ultimate, age, 0.05) + 1e-3
        assert al.annuity(table.after(period), age, 0.05) == approx(al.annuity(ultimate, age + period, 0.05))
    assert table.expectation(60) == approx(ultimate.expectation(60))
    assert table.survival(40.5, 3) == approx(table.after(0.5).survival(40, 3))


def test_deferred_cover_on_a_select_life():
    table = al.SelectTable({60: [0.09, 0.11, 0.13]}, al.LifeTable.from_rates([0.15, 0.16], 63))
    expected = 0.91 * 0.89 * (0.13 / 1.03**3 + 0.87 * 0.15 / 1.03**4)
    assert al.insurance(table, 60, 0.03, term=2, defer=2) == approx(expected)


def test_the_chernivtsi_columns_agree_with_each_other_and_the_table():
    age, alive, deaths, q, p, lived, total, expectation, _ = np.loadtxt(
        DATA / "chernivtsi-2005-2006.csv", delimiter=",", skiprows=1, unpack=True
    )
    assert -np.diff(alive) == approx(deaths[:-1])
    assert q + p == approx(1)
    assert -np.diff(total) == approx(lived[:-1])
    table = al.chernivtsi_table()
    assert table.ages == approx(age)
    assert table.rates[:-1] == approx(q[:-1], abs=0.0009)
    assert table.expectation(age[:76]) == approx(expectation[:76], abs=0.01)


def test_standard_ultimate_table():
    table = al.standard_ultimate_table()
    assert al.insurance(table, [40, 100], 0.05, [20, 40]) == approx([0.014633042758, 0.870684146213], abs=1e-12)
    assert al.annuity(table, [40, 100], 0.05, [20, 40]) == approx([12.993475098988, 2.715632929521], abs=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.LifeTable([0.01, 0.02]), "cannot increase.*from_rates"),
        (lambda: al.LifeTable([]), "positive"),
        (lambda: al.LifeTable([[9, 8]]), "flat list"),
        (lambda: al.LifeTable([9, 8], fractional="linear"), "'udd'"),
        (lambda: al.LifeTable.from_rates([1.2]), "q must be at most 1"),
        (lambda: al.LifeTable([9, 8], 30).death(29), "age must be at least 30"),
        (lambda: al.SelectTable({20: [0.1]}, al.LifeTable([9], 30)), "run out at age 21"),
        (lambda: al.SelectTable({29: [0.1]}, al.LifeTable([9], 30)).death(30), "age at selection"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
