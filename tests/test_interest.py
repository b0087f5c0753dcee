import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import actuarial_lab as al

rates = st.sampled_from([0, 1e-9, 1e-6, 1e-5, -0.02]) | st.floats(0.001, 0.5)
frequencies = st.sampled_from([1, 2, 4, 12])


@given(st.integers(0, 150), rates, frequencies, st.booleans(), st.floats(0, 10), st.floats(-3, 3))
def test_annuity_certain_is_the_sum_of_its_payments(payments, i, frequency, due, defer, increase):
    k = np.arange(payments)
    amounts = (200 + increase * (k // frequency)) / frequency
    expected = np.sum(amounts * (1 + i) ** -(defer + (k + (not due)) / frequency))
    options = dict(defer=defer, frequency=frequency, due=due, first=200, increase=increase)
    assert al.annuity_certain(payments / frequency, i, **options) == pytest.approx(expected, rel=1e-10)


@given(rates, st.floats(0, 30))
def test_continuous_annuity_is_a_level_stream(i, term):
    assert al.annuity_certain(term, i, frequency=math.inf) == pytest.approx(al.stream_value(lambda t: 1, term, i))


def test_perpetuities():
    assert al.annuity_certain(math.inf, 0.05, due=False) == pytest.approx(20)
    assert al.annuity_certain(math.inf, 0.05, increase=1) == pytest.approx(21**2)


@given(rates, frequencies | st.just(math.inf), st.booleans())
def test_nominal_and_effective_rates_undo_each_other(i, frequency, discount):
    nominal = al.nominal_rate(i, frequency, discount=discount)
    assert al.effective_rate(nominal, frequency, discount=discount) == pytest.approx(i, abs=1e-14)


def test_rates_of_discount_lie_below_the_force_and_rates_of_interest_above():
    d, d12, delta, i12 = (
        al.nominal_rate(0.1, p, discount=p < 13 and n < 2) for n, p in enumerate([1, 12, math.inf, 12])
    )
    assert d == pytest.approx(0.1 / 1.1) and delta == pytest.approx(math.log(1.1))
    assert d < d12 < delta < i12 < 0.1


def test_arrays_in_arrays_out():
    assert al.annuity_certain([[5], [10]], [0, 0.05, 0.1]).shape == (2, 3)
    assert al.cash_flow_value([100, 100], [1, 2], [0, 1]) == pytest.approx([200, 75])
    assert al.cash_flow_value(100, [0, 1], 0.1, at=[1, 2]) == pytest.approx([210, 231])


def test_a_changing_force_discounts_flows_and_streams():
    assert al.cash_flow_value([1, 2], [1, 3], lambda t: t / 10) == pytest.approx(math.exp(-0.05) + 2 * math.exp(-0.45))
    assert al.stream_value(lambda t: t / 10, 3, lambda t: t / 10) == pytest.approx(1 - math.exp(-0.45))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.annuity_certain(10, 5), "write i=0.05"),
        (lambda: al.annuity_certain(-1, 0.05), "term must be at least 0"),
        (lambda: al.annuity_certain(2.5, 0.05), "whole number of payments"),
        (lambda: al.annuity_certain("ten", 0.05), "term must be a number"),
        (lambda: al.annuity_certain(math.inf, 0), "perpetuity"),
        (lambda: al.nominal_rate(0.05, 2.5), "frequency must be a whole number"),
        (lambda: al.cash_flow_value([1, 2], [1, 2, 3], 0.05), "2 amounts but 3 times"),
        (lambda: al.accumulation(lambda t: 1 / t, 0, 1), "cannot be integrated"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
