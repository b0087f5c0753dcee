import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import actuarial_lab as al
from actuarial_lab.ruin import discrete_time

TABLE = {0: 0.6, 3: 0.3, 8: 0.1}


@given(st.integers(0, 6), st.integers(0, 4), st.sampled_from([0, 8, 50]), st.sampled_from([3, 99]), st.booleans())
def test_discrete_claims_match_a_tree_in_exact_fractions(capital, premium, percent, barrier, at_zero):
    def ruin(u, periods):
        left = {(u + premium) * (1 + Fraction(percent, 100)) - claim: p for claim, p in TABLE.items()}
        later = (lambda x: ruin(min(x, barrier), periods - 1)) if periods > 1 else (lambda x: 0)
        return sum(p * (1 if x < 0 or (at_zero and x == 0) else later(x)) for x, p in left.items())

    # In tenths, floats miss the ties.
    tenths = {claim / 10: p for claim, p in TABLE.items()}
    model = al.DiscreteTimeRisk(tenths, premium / 10, i=percent / 100, barrier=barrier / 10, ruin_at_zero=at_zero)
    assert model.ruin_probability(capital / 10, [0, 1, 5]) == pytest.approx([0, ruin(capital, 1), ruin(capital, 5)])


def test_the_textbooks_dividend_barrier():
    model = al.DiscreteTimeRisk({0: 0.15, 1: 0.25, 2: 0.4, 4: 0.2}, 2, barrier=3, ruin_at_zero=True)
    assert model.ruin_probability(3, [1, 2, 3]) == pytest.approx([0, 0.04, 0.098])


def test_the_textbooks_uniform_claims():
    model = al.DiscreteTimeRisk(stats.uniform(0, 10), 6)
    assert model.ruin_probability(1, [1, 2]) == pytest.approx([0.3, 0.38], abs=1e-6)


def test_exponential_claims_match_the_closed_form():
    capitals, n = np.array([0, 2, 9]), np.arange(1, 41)[:, None]
    first_ruined_at = stats.poisson.pmf(n - 1, capitals + 1.2 * n) * (capitals + 1.2) / (capitals + 1.2 * n)
    ruin = al.DiscreteTimeRisk(stats.expon(), 1.2).ruin_probability(capitals, 40)
    assert ruin == pytest.approx(first_ruined_at.sum(axis=0), abs=1e-5)


@pytest.mark.parametrize("barrier", [10, math.inf])
def test_the_grid_takes_over_from_the_tree_without_losing_accuracy(monkeypatch, barrier):
    model = al.DiscreteTimeRisk(TABLE, 2, i=0.08, barrier=barrier)
    exact = model.ruin_probability([0, 2, 5], 13)
    monkeypatch.setattr(discrete_time, "MOST_BRANCHES", 3000)
    assert model.ruin_probability([0, 2, 5], 13) == pytest.approx(exact, abs=1e-4)


def test_paths_respect_the_barrier_and_agree_with_the_grid():
    model = al.DiscreteTimeRisk(stats.lomax(3, scale=2), 1.2, i=0.05, barrier=5)
    paths = model.paths(2, 15, 10_000, random_state=1)
    assert max(path.capital.max() for path in paths) == 5
    assert np.mean([path.ruin_time <= 15 for path in paths]) == pytest.approx(model.ruin_probability(2, 15), abs=0.015)


def test_capped_claims_beside_a_jump_and_on_it():
    model = al.DiscreteTimeRisk(al.Payment(stats.uniform(0, 4), limit=2), 1)
    # Of two claims, both are 2 with probability 1/4, one is with 1/2, and the others are uniform on (0, 2).
    assert model.ruin_probability(1.5, 2) == pytest.approx(1 / 4 + 1 / 2 / 4 + 1 / 4 / 32, abs=1e-4)
    with pytest.raises(ValueError, match="where the probability jumps"):
        model.ruin_probability(2, 2)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="Rates are fractions"):
        al.DiscreteTimeRisk(TABLE, 2, i=8)
    with pytest.raises(ValueError, match="horizon must be a whole number"):
        al.DiscreteTimeRisk(TABLE, 2).ruin_probability(1, 2.5)
