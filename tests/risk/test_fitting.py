import numpy as np
import pytest
from scipy import optimize, stats

import actuarial_lab as al


@pytest.mark.parametrize("scale", [1e-3, 1, 1e7])
@pytest.mark.parametrize(
    ("name", "family", "shapes"),
    [
        ("Pareto", stats.lomax, [2.5]),
        ("gamma", stats.gamma, [3]),
        ("lognormal", stats.lognorm, [0.8]),
        ("uniform", stats.uniform, []),
    ],
)
def test_the_law_behind_a_sample_wins_in_any_currency(name, family, shapes, scale):
    law = family(*shapes, scale=scale)
    fits = al.fit_amounts(law.ppf((np.arange(2000) + 0.5) / 2000))
    assert fits.best is fits[name]
    assert fits.best.ppf([0.1, 0.5, 0.99]) == pytest.approx(law.ppf([0.1, 0.5, 0.99]), rel=0.02)


def test_the_pareto_fit_agrees_with_scipys_general_search():
    sample = stats.lomax(2, scale=3).rvs(500, random_state=1)
    shape, _, scale = stats.lomax.fit(sample, floc=0)
    fitted = al.fit_amounts(sample)["Pareto"]
    assert (fitted.args[0], fitted.kwds["scale"]) == pytest.approx((shape, scale), rel=1e-3)


def test_the_criterion_is_akaikes():
    fits = al.fit_amounts([1, 2, 3, 6])
    assert fits.aic["exponential"] == pytest.approx(2 + 2 * 4 * (np.log(3) + 1))
    assert list(fits.aic.values()) == sorted(fits.aic.values())
    with pytest.raises(KeyError, match="vary no more than exponential"):
        fits["Pareto"]


def test_laws_start_at_the_least_recorded_claim():
    fits = al.fit_amounts([1, 1, 1.2, 1.5, 2, 3, 30], minimum=1)
    assert {law.support()[0] for law in fits.values()} == {1}
    assert "No gamma law: some amounts equal the minimum." in repr(fits)


def test_a_reporting_threshold_is_pointed_out():
    amounts = stats.pareto(1.5).rvs(200, random_state=5)
    assert "give `minimum`" in repr(al.fit_amounts(amounts))
    assert "give `minimum`" not in repr(al.fit_amounts(amounts, minimum=1))
    assert "give `minimum`" not in repr(al.fit_amounts(amounts - 1))


def test_the_negative_binomial_fit_agrees_with_a_search_over_both_parameters():
    counts = stats.nbinom(1.5, 0.4).rvs(800, random_state=2)
    found = optimize.minimize(
        lambda rp: -stats.nbinom.logpmf(counts, *rp).sum(),
        [1, 0.5],
        method="Nelder-Mead",
        bounds=[(0.1, 20), (0.01, 0.99)],
    )
    assert al.fit_counts(counts)["negative binomial"].args == pytest.approx(found.x, rel=1e-3)


def test_the_binomial_fit_agrees_with_trying_every_number_of_trials():
    counts = stats.binom(12, 0.4).rvs(400, random_state=3)
    best = max(range(counts.max(), 200), key=lambda n: stats.binom.logpmf(counts, n, counts.mean() / n).sum())
    assert al.fit_counts(counts).best.args == (best, pytest.approx(counts.mean() / best))


def test_poisson_counts_need_no_second_parameter():
    fits = al.fit_counts(stats.poisson(0.6).ppf((np.arange(200) + 0.5) / 200))
    assert next(iter(fits)) == "Poisson"


def test_fitted_and_empirical_laws_work_in_the_models():
    amounts, counts = stats.gamma(2, scale=50).rvs(60, random_state=4), [0, 0, 1, 1, 2, 5]
    for law in (al.fit_amounts(amounts)["gamma"], al.Discrete(amounts)):
        assert al.Compound(al.fit_counts(counts).best, law).mean() == pytest.approx(1.5 * amounts.mean())
        assert al.CramerLundberg(law, intensity=1, loading=0.25).ruin_probability(0) == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("fit", "values", "cause"),
    [
        ("fit_amounts", [5], "at least two"),
        ("fit_amounts", [0, 1, 2], "a zero is no claim"),
        ("fit_amounts", [-1, 2], "at least 0"),
        ("fit_amounts", [3, 3], "all the same"),
        ("fit_counts", [0, 1.5], "whole number"),
        ("fit_counts", [0, 0], "all 0"),
    ],
)
def test_unfit_data_is_refused(fit, values, cause):
    with pytest.raises(ValueError, match=cause):
        getattr(al, fit)(values)
