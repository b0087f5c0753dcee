import numpy as np
import pytest
from scipy import stats

import actuarial_lab as al

PROPERTY = dict(contracts=10_000, probability=0.01, mean_sum=500, mean_payment=375, expenses=0.3)
ACCIDENT = dict(contracts=3000, probability=0.04, mean_sum=140, mean_payment=56, payment_std=30, expenses=0.3)
BOTH = {name: [PROPERTY.get(name), ACCIDENT[name]] for name in ACCIDENT}
HISTORY = dict(sums_insured=[2278, 2942, 2755, 3094, 3346], payments=[410, 765, 799, 1114, 1305])
# The regulator's table of β, by number of years.
LEVELS = (0.8, 0.9, 0.95, 0.975, 0.99)
BETA = {
    3: (2.972, 6.649, 13.640, 27.448, 68.740),
    4: (1.592, 2.829, 4.380, 6.455, 10.448),
    5: (1.184, 1.984, 2.850, 3.854, 5.500),
    6: (0.980, 1.596, 2.219, 2.889, 3.900),
}


@pytest.mark.parametrize(
    ("line", "per_100"), [(PROPERTY, (0.75, 0.147, 0.897, 1.282)), (ACCIDENT, (1.6, 0.268, 1.868, 2.669))]
)
def test_method_1_gives_orliks_rates(line, per_100):
    rates = al.tariff_method_1(**line)
    assert [100 * rate for rate in (rates.base, rates.loading, rates.net, rates.gross)] == pytest.approx(
        per_100, abs=5e-4
    )
    assert isinstance(rates.gross, float)


def test_pooled_lines_may_lack_some_spreads():
    rates = al.tariff_method_1(**BOTH)
    assert rates.variation == pytest.approx(0.102, abs=5e-4)
    assert 100 * rates.gross == pytest.approx([1.252, 2.671], abs=5e-4)


def test_net_premiums_add_up_to_the_normal_quantile_of_the_portfolio():
    contracts, chances, sums = np.array([700, 1500]), [0.3, 0.02], np.array([90, 800])
    losses = [stats.gamma(2, scale=10), stats.uniform(0, 600)]
    total = al.Portfolio(
        [(n, al.Mixture([0, loss], [1 - p, p])) for n, p, loss in zip(contracts, chances, losses, strict=True)]
    )
    rates = al.tariff_method_1(
        contracts=contracts,
        probability=chances,
        mean_sum=sums,
        mean_payment=[loss.mean() for loss in losses],
        payment_std=[loss.std() for loss in losses],
        alpha=2.5,
    )
    assert rates.net @ (contracts * sums) == pytest.approx(total.mean() + 2.5 * total.std())


def test_splitting_a_line_in_two_changes_nothing():
    halves = al.tariff_method_1(**ACCIDENT | {"contracts": [1000, 2000]})
    assert halves.gross == pytest.approx([al.tariff_method_1(**ACCIDENT).gross] * 2)


def test_a_spread_of_zero_is_not_an_unknown_spread():
    fixed, unknown = al.tariff_method_1(**PROPERTY, payment_std=0), al.tariff_method_1(**PROPERTY)
    assert unknown.loading == pytest.approx(1.2 * fixed.loading)


def test_alpha_is_the_regulators_and_few_claims_are_flagged():
    levels = (0.84, 0.9, 0.95, 0.98, 0.9986)
    assert [al.tariff_method_1(**PROPERTY, reliability=level).alpha for level in levels] == [1, 1.3, 1.645, 2, 3]
    assert [al.tariff_method_1(**PROPERTY | {"contracts": n}).rough for n in (999, 1000)] == [True, False]


def test_method_2_gives_orliks_trend_and_rates():
    rates = al.tariff_method_2(**HISTORY, reliability=0.9, expenses=0.3)
    found = (rates.intercept, rates.slope, rates.base, rates.sigma, rates.net, rates.gross)
    assert found == pytest.approx((0.14, 0.052, 0.452, 0.013, 0.478, 0.683), abs=5e-4)


@pytest.mark.parametrize("years", BETA)
def test_beta_matches_the_regulators_table(years):
    history = dict(sums_insured=[100] * years, payments=[3, 5, 4, 6, 8, 7][:years])
    assert [al.tariff_method_2(**history, reliability=level).beta for level in LEVELS] == pytest.approx(
        BETA[years], abs=0.0015
    )


def test_the_regulators_rate_covers_the_line_and_the_prediction_rate_covers_the_year():
    line = 0.2 + 0.02 * np.arange(1, 7)
    ratios = np.random.default_rng(1).normal(line, 0.01, (3000, 6))
    regulator, prediction = (
        np.array(
            [
                al.tariff_method_2(sums_insured=np.ones(5), payments=past, reliability=0.9, prediction=wider).net
                for past in ratios[:, :5]
            ]
        )
        for wider in (False, True)
    )
    assert np.mean(regulator >= line[5]) == pytest.approx(0.9, abs=0.02)
    assert np.mean(regulator >= ratios[:, 5]) == pytest.approx(0.84, abs=0.02)
    assert np.mean(prediction >= ratios[:, 5]) == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"contracts": 0}, "contracts must be at least 1"),
        ({"contracts": []}, "contracts must be a number, or a list"),
        ({"contracts": [[1, 2]]}, "contracts must be a number, or a list"),
        ({"contracts": [1, 2], "probability": [0.1] * 3}, "contracts has 2, probability has 3"),
        ({"probability": 0}, "probability must be greater than 0"),
        ({"probability": 4}, "for 4% write 0.04"),
        ({"mean_payment": 375_000}, "same unit"),
        ({"payment_std": -1}, "payment_std must be at least 0"),
        ({"payment_std": float("nan")}, "payment_std must be finite"),
        ({"payment_std": "30"}, "payment_std must be a number"),
        ({"expenses": 30}, "for 30% write 0.3"),
        ({"expenses": 1}, "expenses must be less than 1"),
        ({"reliability": 0.99}, "not 0.99.*alpha=2.326"),
        ({"reliability": 0.95, "alpha": 3}, "not both"),
    ],
)
def test_method_1_names_what_is_wrong(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        al.tariff_method_1(**PROPERTY | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"payments": [1, 2, 3]}, "5 years, but payments has 3"),
        ({"payments": 5}, "one total for each year"),
        ({"payments": [1, 2], "sums_insured": [9, 9]}, "at least 3 years"),
        ({"payments": [1, 2, 3000, 4, 5]}, "In year 3 payments exceed"),
        ({"payments": [1, 2, None, 4, 5]}, "payments must be finite"),
        ({"payments": [900, 700, 400, 200, 10]}, "at or below zero"),
        ({"payments": [0] * 5}, "at or below zero"),
        ({"sums_insured": [0] * 5}, "sums_insured must be greater than 0"),
        ({"reliability": 0.05}, "reliability must be at least 0.5"),
        ({"reliability": 90}, "for 90% write 0.9"),
    ],
)
def test_method_2_names_what_is_wrong(change, message):
    with pytest.raises(ValueError, match=message):
        al.tariff_method_2(**HISTORY | change)
