import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

import actuarial_lab as al

PERIODS = ["low", "high", "insolvent"]


def relay(loading, threshold=20):
    income = al.Stream(stats.expon(), generator=[[-3, 3], [3, -3]], intensities=[10, 0])
    low, high = (al.Stream(stats.expon(scale=1 + side * loading), intensities=5) for side in (-1, 1))
    return al.Fund(income, low=low, high=high, thresholds=threshold)


def steady(loading, thresholds=(0, 5), shape=1):
    income = al.Stream(stats.gamma(shape, scale=1 / shape), intensities=3)
    return al.Fund(income, low=3 * (1 - loading), high=3 * (1 + loading), thresholds=thresholds)


def poisson(loading, size, thresholds=(0, 20)):
    low, high = (al.Stream(stats.expon(scale=size), intensities=2 * (1 + side * loading) / size) for side in (-1, 1))
    return al.Fund(al.Stream(stats.expon(scale=2), intensities=1), low=low, high=high, thresholds=thresholds)


def random_givens(seed, kind):
    rng = np.random.default_rng(seed)
    switches = rng.uniform(0.5, 3, (3 + seed % 2,) * 2)
    generator = switches - np.diag(switches.sum(axis=1))
    income = al.Stream(stats.gamma(2, scale=0.5), generator=generator, intensities=rng.uniform(0, 6, len(switches)))
    low, high = income.mean_rate() * (1 + rng.uniform(0.3, 0.5, 2) * [-1, 1])
    if kind != "steady":
        low = al.Stream(stats.expon(scale=low / 2), intensities=2)
        high = al.Stream(stats.gamma(2, scale=high / 6), intensities=3)
    lower = rng.uniform(0.5, 2)
    return dict(income=income, low=low, high=high, thresholds=lower if kind == "relay" else (lower, lower + 4))


@pytest.mark.parametrize(
    ("fund", "expected"),
    [
        (relay(0.1), 0.23147685),
        (steady(0.1), 0.40301827),
        (poisson(0.1, 1), 0.36483424),
        (poisson(0.1, 5), 0.42690934),
    ],
)
def test_reference_probabilities_of_insolvency(fund, expected):
    assert fund.insolvency_probability() == pytest.approx(expected, abs=5e-9)
    assert fund.high_share() == pytest.approx(0.5)


def test_reference_mean():
    assert steady(0.1).mean() == pytest.approx(3.08333333, abs=5e-9)


@pytest.mark.parametrize("loading", [1e-4, 0.1, 0.9])
@pytest.mark.parametrize("gap", [0, 5, 300])
def test_steady_spending_has_the_closed_form(loading, gap):
    x = np.array([-7, -0.1, gap / 3, gap + 0.1, gap + 9])
    w0, w1, scale = loading / (1 - loading), loading / (1 + loading), 1 / (2 * (gap + 1))
    below = (1 / (1 - loading) - np.exp(-w0 * gap)) * np.exp(w0 * np.minimum(x, 0))
    within = 2 - np.exp(w0 * np.minimum(x - gap, 0)) - np.exp(-w1 * x) / (1 + loading)
    above = np.exp(-w1 * np.maximum(x - gap, 0)) - np.exp(-w1 * x) / (1 + loading)
    expected = scale * np.select([x < 0, x < gap], [below, within], above)
    assert_allclose(steady(loading, (2, 2 + gap)).pdf(x + 2), expected, rtol=1e-7)


@pytest.mark.parametrize("b", [1, 5])
def test_poisson_payouts_have_the_closed_form(b):
    a, gap, x = 2, 20, np.array([-30, -1, 3, 19, 21, 80])
    k0, k1 = (0.2 / (a * b * (1 + mu)) for mu in (1.8 / b, 2.2 / b))
    w0, w1 = np.array([k1 * (1 + k0 * a), k0 * (1 - k1 * a)]) / ((gap + a + b) * (k0 + k1))
    below = w0 * (1 + k0 * a - (1 - k0 * b) * np.exp(-k0 * gap)) * np.exp(k0 * x)
    within = w0 * (1 - (1 - k0 * b) * np.exp(k0 * (x - gap))) + w1 * (1 - (1 - k1 * a) * np.exp(-k1 * x))
    above = w1 * ((1 + k1 * b) * np.exp(k1 * gap) - (1 - k1 * a)) * np.exp(-k1 * x)
    assert_allclose(poisson(0.1, b).pdf(x), np.select([x < 0, x < gap], [below, within], above), rtol=1e-10)


@pytest.mark.parametrize("kind", ["relay", "steady", "poisson"])
@pytest.mark.parametrize("seed", range(2))
def test_exact_methods_agree_with_the_simulator(seed, kind):
    fund, edges = al.Fund(**random_givens(seed, kind)), np.arange(-6, 13, 2)
    history = fund.simulate(25_000, random_state=seed)
    pairs = [
        (history.mean(), fund.mean()),
        (history.insolvency_probability(), fund.insolvency_probability()),
        (history.high_share(), fund.high_share()),
        (history.histogram(edges), np.diff(fund.cdf(edges)) / 2),
        *((history.mean_spell(period), fund.spell(period).mean()) for period in PERIODS),
        *((history.mean_remaining(period), fund.remaining(period).mean()) for period in PERIODS),
    ]
    for estimate, exact in pairs:
        assert np.all(np.abs(estimate.value - exact) < 4.5 * estimate.standard_error), (estimate, exact)
    for period in PERIODS:
        lengths = np.diff(history.spells(period)).ravel()
        median = fund.spell(period).cdf(np.median(lengths))
        assert median == pytest.approx(0.5, abs=2 / math.sqrt(lengths.size))


@pytest.mark.parametrize("kind", ["relay", "steady", "poisson"])
def test_the_density_has_the_shares_and_the_mean(kind):
    givens = random_givens(3, kind)
    fund, (lower, upper) = al.Fund(**givens), np.broadcast_to(givens["thresholds"], 2)
    nodes, weights = np.polynomial.legendre.leggauss(150)
    edges = np.array([-150, 0, lower, upper, 200])
    halves = np.diff(edges)[:, None] / 2
    x, weights = edges[:-1, None] + halves * (1 + nodes), halves * weights
    assert_allclose(np.cumsum((fund.pdf(x) * weights).sum(axis=1)), fund.cdf(edges[1:]), rtol=1e-9)
    assert (fund.pdf(x, "high") * weights).sum() == pytest.approx(fund.high_share(), rel=1e-9)
    assert (x * fund.pdf(x) * weights).sum() == pytest.approx(fund.mean(), rel=1e-9)
    low, high = fund.spell("low").mean(), fund.spell("high").mean()
    assert high / (low + high) == pytest.approx(fund.high_share(), rel=1e-9)


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize("fund", [steady(0.4, shape=2), relay(0.5, 3)])
def test_laws_of_durations_have_their_moments(fund, period):
    for time in (fund.spell(period), fund.remaining(period), fund.approximation().remaining(period)):
        roots = np.linspace(0, math.sqrt(time.mean() + 50 * math.sqrt(time.var())), 2001)
        outlasts = 2 * roots * (1 - time.cdf(roots**2))
        assert integrate.simpson(outlasts, x=roots) == pytest.approx(time.mean(), rel=1e-4)
        second = integrate.simpson(2 * roots**2 * outlasts, x=roots)
        assert second == pytest.approx(time.var() + time.mean() ** 2, rel=1e-3)
        slope = np.diff(time.cdf(time.mean() * np.array([0.999, 1.001]))) / (0.002 * time.mean())
        assert time.pdf(time.mean()) == pytest.approx(slope[0], rel=1e-4)


def test_steady_spending_needs_time_to_cross_the_gap():
    spell, least = steady(0.25).spell("high"), 5 / 3.75
    assert spell.cdf(0.999 * least) == spell.pdf(0.999 * least) == 0
    assert spell.pdf(least * (1 + 1e-9)) == pytest.approx(3.75 * math.exp(-3 * least), rel=1e-5)


def test_remaining_time_is_far_longer_than_a_spell():
    fund = relay(0.1)
    alpha, t = 4 * (85 / 6) / 0.25, np.array([0.01, 10, 500])
    formula = 2 * np.exp(-t / alpha) / np.sqrt(math.pi * alpha * t) - 2 / alpha * special.erfc(np.sqrt(t / alpha))
    rough = fund.approximation().remaining("insolvent")
    assert_allclose(rough.pdf(t), formula, rtol=1e-6)
    assert (rough.mean(), rough.pdf(0)) == (pytest.approx(alpha / 4), math.inf)
    assert fund.remaining("insolvent").mean() > 9 * fund.spell("insolvent").mean()


@pytest.mark.parametrize(
    "build",
    [
        lambda x: relay(x, 2 / x),
        lambda x: steady(x, (1 / x, 3 / x), 2),
        lambda x: poisson(x, 5, (1 / x, 3 / x)),
    ],
)
def test_the_leading_error_is_proportional_to_the_loading(build):
    def errors(loading):
        fund, x = build(loading), np.array([-2, 1.5, 6]) / loading
        rough = fund.approximation()
        ratios = [
            *(rough.pdf(x) / fund.pdf(x)),
            rough.insolvency_probability() / fund.insolvency_probability(),
        ]
        ratios += [rough.remaining(period).mean() / fund.remaining(period).mean() for period in PERIODS]
        return np.abs(np.array([*ratios, rough.mean() / fund.mean()]) - 1)

    assert (errors(1e-3) < np.minimum(errors(1e-2) / 5 + 1e-5, 0.01)).all()


def test_the_refined_error_is_of_second_order():
    def error(loading):
        fund, x = steady(loading, 0, shape=3), np.array([-2, -0.5, 0.5, 2]) / loading
        return np.abs(fund.approximation().pdf(x, "refined") / fund.pdf(x) - 1).max()

    assert error(1e-2) / error(1e-3) == pytest.approx(100, rel=0.1)


def test_far_thresholds_and_capitals():
    fund = steady(0.3, (1e5, 1e5 + 5), shape=2)
    assert fund.insolvency_probability() == 0
    assert fund.spell("insolvent").mean() == pytest.approx(steady(0.3, (50, 55), 2).spell("insolvent").mean())
    assert_allclose(fund.cdf([-1e300, 1e300]), [0, 1], atol=1e-12)


def test_other_laws_are_simulated():
    fund = al.Fund(al.Stream({1: 1}, intensities=3), low=2, high=5, thresholds=(0, 4))
    share = fund.simulate(random_state=1).high_share()
    assert abs(share.value - 1 / 3) < 4 * share.standard_error
    with pytest.raises(ValueError, match=r"phase-type income.*simulate\(\)"):
        fund.pdf(0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"income": stats.expon()}, "income must be a Stream"),
        ({"low": 3}, "settles only if"),
        ({"high": 2.9}, "settles only if"),
        ({"low": 0}, "low must be greater than 0"),
        ({"low": al.Stream(stats.expon(), intensities=1)}, "both be"),
        (
            {"low": al.Stream(stats.expon(), intensities=[1, 2], generator=[[-1, 1], [1, -1]])},
            "one intensity",
        ),
        ({"thresholds": (5, 1)}, r"pair \(lower, upper\)"),
        ({"thresholds": -1}, "thresholds must be at least 0"),
    ],
)
def test_bad_givens_are_named(change, message):
    givens = {"income": al.Stream(stats.expon(), intensities=3), "low": 2, "high": 4, "thresholds": 1}
    with pytest.raises((TypeError, ValueError), match=message):
        al.Fund(**givens | change)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fund: fund.spell("poor"), "period must be one of"),
        (lambda fund: fund.approximation().pdf(0, "refined"), "needs one threshold"),
        (lambda fund: fund.simulate(1e12), "shorter duration"),
        (lambda fund: fund.simulate(10, random_state=1).mean(), "too short"),
        (lambda fund: fund.simulate(10, random_state=1).capital(11), "time must be at most 10"),
    ],
)
def test_bad_questions_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(steady(0.1))


@pytest.mark.parametrize("loading", np.geomspace(0.003, 0.9, 12))
def test_a_drift_eigenvalue_lost_in_round_off_does_not_spoil_the_shares(loading):
    fund = poisson(loading, 0.7, (1, 1 + 3 / loading))
    x = np.linspace(1, 1 + 3 / loading, 2001)
    x[-1] -= 1e-9
    assert fund.cdf(x[-1]) - fund.cdf(1) == pytest.approx(integrate.simpson(fund.pdf(x), x=x), rel=1e-6)


def test_the_remaining_time_is_over_in_the_far_tail():
    time = relay(0.003).remaining("insolvent")
    assert_allclose(time.cdf(time.mean() * np.geomspace(100, 1e6, 9)), 1, rtol=0, atol=1e-6)
