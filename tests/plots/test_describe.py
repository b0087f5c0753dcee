import numpy as np
import pytest

from actuarial_lab import Picture
from actuarial_lab.plots.describe import describe

X = np.linspace(0, 1, 50)


def said(picture):
    return describe(picture.internal).removeprefix("y against x. ")


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        (X, X**2, "“A” rises."),
        (X[::-1], X, "“A” falls."),
        (X, 0.1 + X - X, "“A” is level."),
        (X, X * (1 - X), "“A” rises, then falls."),
        (X, (X - 0.2) ** 2, "“A” falls, then rises."),
        (X, np.sin(9 * X), "“A” goes up and down."),
        ([0, 1, 2, 3], [1, np.nan, 2, np.inf], "“A” rises."),
        ([1, 1], [0, 5], "It shows “A”."),
        (np.cos(6 * X), np.sin(6 * X), "It shows “A”."),
    ],
)
def test_a_curve_is_said_to_go_the_way_it_goes(x, y, words):
    assert said(Picture("x", "y").line(x, y, "A")) == words


def test_only_what_is_in_view_is_described():
    assert said(Picture("x", "y", xlim=(0, 0.4)).line(X, X * (1 - X)).points([], [], "None")) == "The curve rises."


def test_no_direction_is_claimed_for_paths_stacked_bars_or_a_name_that_goes_both_ways():
    picture = Picture("x", "y").paths([(1, [0, 2]), (2, [1, 3])], "A").bars([1, 2], [2, 1], "B", base=[0, 5])
    assert said(picture.line(X, X, "C").line(X, -X, "C")) == "It shows “A”, “B” and “C”."


def test_both_panels_are_described():
    left = Picture("Age", "Deaths").vline(2, "Mean").bars([1, 2, 3], [1, 3, 2])
    right = Picture("Age", "Force", log="y").line(X, 1 + X, "Men").stairs(X, 2 + X, "Women")
    assert describe(left.beside(right).internal) == (
        "Left: Deaths against Age. The unnamed bars rise, then fall. It also shows “Mean”. "
        "Right: Force (log scale) against Age. “Men” and “Women” rise."
    )


def test_a_crowded_picture_is_cut_short_and_says_so():
    picture = Picture("x", "y")
    for number in range(40):
        picture.line(X, number * X + X, f"Curve number {number}")
    text = describe(picture.internal)
    assert 300 < len(text) <= 350 and text.endswith("rise. More is drawn.")


def test_an_empty_picture_has_only_its_axes():
    assert describe(Picture("x", "y").bars([], []).line([0, 1], np.nan).internal).startswith("y against x.")
