import numpy as np
import pytest
from scipy import stats

from actuarial_lab.plots.tails import exact_tail, normal_tail


def marked(picture, label):
    return next(mark for mark in picture.internal.panels[0].marks if mark.label == label)


@pytest.mark.parametrize(
    ("total", "capital", "step"),
    [
        (stats.binom(4, 0.2), 1, 1),
        (stats.binom(4, 0.2), 1.7, 1),
        (stats.binom(4, 0.2), 9, 1),
        (stats.binom(20_000, 0.1), 2050, 1),
        (stats.gamma(3), 4.2, 0),
    ],
)
def test_red_bars_add_up_to_the_probability_of_ruin(total, capital, step):
    picture = exact_tail(total, capital, step=step, normal=True)
    assert marked(picture, "Ruin").y.sum() == pytest.approx(total.sf(capital), abs=1e-4)
    assert marked(picture, "Exact law").y.sum() == pytest.approx(total.cdf(capital), abs=1e-4)


def test_red_area_is_the_normal_tail_in_any_unit():
    tail = marked(normal_tail(5e6, 1e6, 6e6, unit=1e6), "Ruin")
    assert np.sum(np.diff(tail.x) * (tail.y[1:] + tail.y[:-1]) / 2) == pytest.approx(stats.norm.sf(1), abs=1e-4)
