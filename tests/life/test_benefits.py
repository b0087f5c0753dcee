import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import actuarial_lab as al

FREQUENCIES = (1, 12, math.inf)
AGES = np.array([0, 3, 6.2])


def discount_rate(i, frequency):
    return math.log1p(i) if frequency == math.inf else frequency * (1 - (1 + i) ** (-1 / frequency))


def test_everybody_dies(life):
    for frequency in FREQUENCIES:
        assert al.insurance(life, AGES, 0, frequency=frequency) == approx(1, abs=1e-12)


@given(
    st.lists(st.floats(0, 1), min_size=1, max_size=30),
    st.sampled_from(["udd", "constant force", "balducci"]),
    st.sampled_from(FREQUENCIES),
    st.floats(0, 0.999),
)
def test_everybody_dies_in_any_table_up_to_its_last_year(rates, fractional, frequency, part):
    table = al.LifeTable.from_rates(rates, 17, fractional)
    assert al.insurance(table, table.ages + part, 0, frequency=frequency) == approx(1, abs=1e-10)


@pytest.mark.parametrize("i", [0.06, -0.02])
def test_insurance_is_one_less_the_discount_on_the_annuity(life, i):
    for frequency in FREQUENCIES:
        for term, endowment in ((None, 0), (3, 1)):
            annuity = al.annuity(life, AGES, i, term, frequency=frequency)
            insurance = al.insurance(life, AGES, i, term, frequency=frequency, endowment=endowment)
            assert insurance == approx(1 - discount_rate(i, frequency) * annuity, rel=1e-10)


@pytest.mark.parametrize("value", [al.insurance, al.annuity])
def test_deferral_neither_shifts_nor_loses_cover(life, value):
    for frequency in FREQUENCIES:
        defer = np.array([0, 2, 50])
        later = value(life, 6.2, 0.05, defer=defer, frequency=frequency)
        sooner = value(life, 6.2, 0.05, term=defer, frequency=frequency)
        assert sooner[0] == 0 and (later >= 0).all()
        assert sooner + later == approx(value(life, 6.2, 0.05, frequency=frequency), rel=1e-10)
        restarted = al.pure_endowment(life, 3, 0.05, 1.3) * value(life.after(1.3), 3, 0.05, 4, 0, frequency)
        assert value(life, 3, 0.05, 4, 1.3, frequency) == approx(restarted, rel=1e-10)


@pytest.mark.parametrize("value", [al.insurance, al.annuity])
@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_two_lives_lose_no_term(value, frequency, makeham):
    ages = np.array([30, 70.5, 100])
    for first, second in ((makeham, makeham), (al.chernivtsi_table(), al.standard_ultimate_table())):
        pairs = (al.JointLife(first, second, 2), al.LastSurvivor(first, second, 2))
        singles = value(first, ages, 0.04, None, 0, frequency) + value(second, ages + 2, 0.04, None, 0, frequency)
        assert sum(value(pair, ages, 0.04, None, 0, frequency) for pair in pairs) == approx(singles, rel=1e-10)


@given(st.integers(0, 100), st.integers(0, 30), st.sampled_from([1, 4, 10]), st.floats(-0.05, 0.5))
def test_periodic_values_equal_plain_sums(tenths, deferred_tenths, frequency, i):
    term, defer = tenths / 10, deferred_tenths / 10

    def alive(t):
        return max(1 - (defer + t) / 8.5, 0)

    def worth(t):
        return (1 + i) ** -(defer + t)

    periods = [(k / frequency, (k + 1) / frequency) for k in range(100) if k / frequency < term]
    arguments = (al.DeMoivre(50), 41.5, i, term, defer, frequency)
    assert al.insurance(*arguments) == approx(sum(worth(b) * (alive(a) - alive(min(b, term))) for a, b in periods))
    assert al.annuity(*arguments) == approx(sum(worth(a) * alive(a) for a, _ in periods) / frequency)
    in_arrears = sum(worth(b) * alive(b) for _, b in periods if b <= term) / frequency
    assert al.annuity(*arguments, due=False) == approx(in_arrears)


def test_uniform_deaths_link_yearly_and_continuous_cover():
    table, ages, i = al.chernivtsi_table(), np.arange(0, 101, 10), 0.07
    delta, yearly = math.log1p(i), al.insurance(table, ages, i)
    rising = al.insurance(table, ages, i, benefit=lambda t: t)
    assert al.insurance(table, ages, i, frequency=math.inf) == approx(i / delta * yearly, rel=1e-11)
    for steps in (math.ceil, range(1, 102)):
        found = al.insurance(table, ages, i, frequency=math.inf, benefit=steps)
        assert found == approx(i / delta * rising, rel=1e-11)
    smooth = i / delta * (rising - ((1 + i) / i - 1 / delta) * yearly)
    assert al.insurance(table, ages, i, frequency=math.inf, benefit=lambda t: t) == approx(smooth, rel=1e-10)


def test_varying_amounts_under_constant_force():
    life, i = al.ConstantForce(0.04), math.expm1(0.06)
    assert al.insurance(life, 0, i, frequency=math.inf, benefit=lambda t: t) == approx(4, rel=1e-11)
    growing = al.annuity(life, 0, i, frequency=math.inf, payment=lambda t: math.exp(0.05 * t))
    assert growing == approx(20, rel=1e-11)
    assert al.annuity(life, 0, i, payment=lambda t: t + 1) == approx(math.expm1(-0.1) ** -2, rel=1e-12)
    window = al.insurance(life, 0, i, frequency=math.inf, benefit=lambda t: 30.2 < t < 31.1)
    assert window == approx(0.4 * (math.exp(-3.02) - math.exp(-3.11)), rel=1e-9)


def test_a_decreasing_benefit_is_a_stack_of_term_covers(life):
    for frequency in FREQUENCIES:
        stack = al.insurance(life, 2, 0.05, [1, 2, 3], 1.5, frequency).sum()
        assert al.insurance(life, 2, 0.05, None, 1.5, frequency, benefit=[3, 2, 1]) == approx(stack, rel=1e-10)


@pytest.mark.parametrize("due", [True, False])
def test_a_guarantee_is_an_annuity_certain_once_it_has_started(life, due):
    for frequency in FREQUENCIES:
        certain = (1 - 1.05**-10) / discount_rate(0.05, frequency) / (1 if due else 1.05 ** (1 / frequency))
        rest = al.annuity(life, 5, 0.05, None, 12, frequency, due)
        expected = al.pure_endowment(life, 5, 0.05, 2) * certain + rest
        assert al.annuity(life, 5, 0.05, None, 2, frequency, due, guaranteed=10) == approx(expected, rel=1e-10)


@pytest.mark.parametrize("value", [al.insurance, al.annuity])
@pytest.mark.parametrize("frequency", [1, math.inf])
@pytest.mark.parametrize(
    ("age", "i", "term", "defer"),
    [
        ([[30], [55.5]], 0.05, [0, 2.5, math.inf], 0),
        ([[30], [55.5]], 0.05, [7, 0, 2], 1.5),
        ([30, 55.5], 0.05, [[7], [0], [2]], 0),
        ([30, 55.5], 0.05, [[0], [2.5], [40]], 1),
        ([30, 55.5], [[[0]], [[0.1]]], [[1, 2], [3, 4], [5, 6]], [0, 7]),
        ([30, 55.5], 0.05, [35, 9.5], 0),
        (30, [0.01, 0.3], 12, [[0], [200]]),
        ([], 0.05, 10, 0),
    ],
)
def test_arrays_give_what_single_numbers_give(value, frequency, age, i, term, defer, makeham):
    singly = np.vectorize(lambda *row: value(makeham, *row, frequency), otypes=[float])(age, i, term, defer)
    found = value(makeham, age, i, term, defer, frequency)
    assert found.shape == singly.shape
    assert found == approx(singly, rel=1e-10)


def test_large_portfolios(makeham):
    rng = np.random.default_rng(1)
    terms = rng.integers(1, 40, 20_000)
    for ages in (rng.integers(20, 80, 20_000), rng.uniform(20, 80, 20_000)):
        singly = [al.annuity(makeham, ages[k], 0.05, terms[k]) for k in range(0, 20_000, 999)]
        assert al.annuity(makeham, ages, 0.05, terms)[::999] == approx(singly, rel=1e-12)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"life": "table.csv"}, TypeError, "life must be a lifetime model"),
        ({"i": 5}, ValueError, "write i=0.05"),
        ({"term": -1}, ValueError, "term must be at least 0"),
        ({"defer": math.nan}, ValueError, "defer must be finite"),
        ({"frequency": 0.5}, ValueError, "frequency"),
        ({"due": "no"}, TypeError, "due must be True"),
        ({"age": [1, 2], "term": [1, 2, 3]}, ValueError, "do not broadcast"),
        ({"payment": [1, 2], "term": 3}, ValueError, "lists 2 years"),
        ({"payment": lambda t: 1 / t}, ValueError, "payment is undefined or infinite at time 0"),
        ({"i": -0.05}, ValueError, "infinite"),
        ({"i": math.expm1(-0.04), "frequency": math.inf}, ValueError, "infinite"),
        ({"payment": lambda t: 1.2**t}, ValueError, "infinite"),
        ({"life": al.ConstantForce(1e-9), "i": 0}, ValueError, "the limit is"),
        (
            {"age": np.arange(5000), "term": np.ones((3000, 1)).cumsum(0), "frequency": math.inf},
            ValueError,
            "limit",
        ),
        ({"age": np.linspace(0, 50, 1000), "frequency": 365}, ValueError, "the limit is"),
    ],
)
def test_refusals_name_the_cause(arguments, error, message):
    with pytest.raises(error, match=message):
        al.annuity(**{"life": al.ConstantForce(0.04), "age": 40, "i": 0.05} | arguments)
