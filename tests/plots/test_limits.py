from itertools import pairwise

import numpy as np
import pytest

from actuarial_lab import Picture
from actuarial_lab.plots.limits import Scales, drawn_on


def line(x=(0, 1), y=(0, 1), **options):
    return Picture("x", "y", **options).line(x, y)


def sweep(pictures, axis):
    """The limits of one axis as a slider goes through the pictures."""
    scales = Scales()
    return [scales.limits(p.internal, len(pictures) - 1 - place)[0][axis] for place, p in enumerate(pictures)]


def changes(limits):
    return sum(before != now for before, now in pairwise(limits))


def test_axes_hold_still_while_the_curve_fits():
    first, higher, lower, beyond, tiny = sweep([line(y=(0, top)) for top in (10, 11, 5, 20, 1)], 1)
    assert first == higher == lower == (0, 12)
    assert beyond[1] > 20 and tiny[1] < 2


STEPS = np.arange(30.0)
MOTIONS = {
    "grows": [(0, 1.25**n) for n in STEPS],
    "shrinks": [(0, 0.8**n) for n in STEPS],
    "slides up": [(30 + n, 34 + n) for n in STEPS],
    "slides down": [(60 - n, 64 - n) for n in STEPS],
    "spreads": [(-1 - n, 1 + n) for n in STEPS],
    "jitters": np.random.default_rng(1).uniform(10, 30, (30, 2)) * [-1, 1],
}


@pytest.mark.parametrize("motion", MOTIONS)
@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("asked", [False, True])
@pytest.mark.parametrize("log", [False, True])
def test_moving_marks_stay_in_view_and_large_while_the_axis_seldom_changes(motion, axis, asked, log):
    name, ranges = "xy"[axis], np.array(MOTIONS[motion])
    ranges = ranges / np.abs(ranges).max()
    drawn = [tuple(ends) for ends in (10**ranges if log else ranges)]
    limits = sweep(
        [line(**{name: ends} | {f"{name}lim": ends} if asked else {name: ends}, log=name * log) for ends in drawn], axis
    )
    assert changes(limits) <= 7
    for (low, high), (start, end) in zip(ranges, np.log10(limits) if log else limits, strict=True):
        assert start - 1e-9 <= low and high <= end + 1e-9 and high - low >= 0.2499 * (end - start)


def test_constant_limits_are_obeyed_exactly():
    assert set(sweep([line(y=(0, top), ylim=(-1, 3)) for top in (10, 0.01, 500)], 1)) == {(-1, 3)}
    assert {low for low, _ in sweep([line(y=(-top, top), ylim=(-1, None)) for top in (10, 0.01, 500)], 1)} == {-1}
    assert set(sweep([line(y=(1, top), ylim=(0.001, 100), log="y") for top in (2, 500)], 1)) == {(0.001, 100)}


def test_a_slider_that_only_zooms_is_obeyed_exactly():
    assert sweep([line(x=(0, 100), xlim=(0, end)) for end in (50, 49, 51)], 0) == [(0, 50), (0, 49), (0, 51)]


def test_marks_above_zero_get_no_axis_below_it():
    assert min(low for low, _ in sweep([line(x=(29 - n, 33 - n)) for n in STEPS], 0)) == 0


def test_little_room_is_made_for_a_slider_near_its_end():
    near, far = (sweep([line(x=(0, 10 + n)) for n in range(stops)], 0)[1][1] for stops in (3, 30))
    assert 12 < near < 15 and far > 20


def test_a_grid_is_drawn_on_to_the_end_of_any_axis_that_holds():
    ends = 0.9**STEPS
    limits = sweep([line(x=(0, end), xlim=(0, end)) for end in ends], 0)
    assert all(drawn_on(np.linspace(0, end))[-1] >= high for end, (_, high) in zip(ends, limits, strict=True))


def test_an_axis_holds_when_a_number_in_its_name_changes_but_not_when_a_word_does():
    names = {"After 9 years": 10, "After 10.5 years": 9, "Thousands": 8}
    first, second, third = sweep([Picture("x", name).line([0, 1], [0, top]) for name, top in names.items()], 1)
    assert first == second != third


def test_extreme_frames_leave_the_next_axis_finite():
    assert np.isfinite(sweep([line(ylim=(0, top)).hline(top) for top in (1, np.nan, 5, 6)], 1)[2:]).all()
    limits = sweep([line(y=(10.0**-n, 10.0**n), log="y") for n in (10, 150, 151, 152, 153)], 1)
    assert np.isfinite(np.log(limits)).all()
