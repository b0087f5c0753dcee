import io

import numpy as np
import pytest
from PIL import Image

from actuarial_lab import Picture
from actuarial_lab.plots.painter import Painter


def line(top, **options):
    return Picture("x", "y", **options).line([0, 1], [0, top], "line")


def test_a_frame_does_not_depend_on_what_was_painted_before():
    first = Painter().jpeg(line(10).internal)
    other = Picture("a", "b", log="xy").bars([1, 2], [3, 4], "bars").beside(line(3, percent="y"))
    assert Painter().jpeg(other.internal) != first
    assert Painter().jpeg(line(10).internal) == first
    painter = Painter()
    painter.jpeg(line(10).internal)
    assert painter.jpeg(line(7).internal) != first
    assert painter.jpeg(line(10).internal) == first


def test_a_new_scale_under_the_same_legend_leaves_no_trace_of_the_old():
    Painter().jpeg(Picture("a", "b").bars([1], [1], "another legend").internal)
    afresh = Painter().jpeg(line(10).internal)
    Painter().jpeg(line(100_000).internal)
    assert Painter().jpeg(line(10).internal) == afresh


@pytest.mark.parametrize(
    "add",
    [
        lambda p: p.line([1, 9], [1, 9], colour="red"),
        lambda p: p.stairs([1, 5, 9], [1, 5, 9], colour="red"),
        lambda p: p.paths([([1, 9], [1, 9])], colour="red"),
        lambda p: p.area([1, 9], [1, 9], colour="red"),
        lambda p: p.bars([2, 4], [1, 9], colour="red"),
        lambda p: p.points(5, 5, colour="red"),
        lambda p: p.vline(5, colour="red"),
        lambda p: p.hline(5, colour="red"),
        lambda p: p.span(2, 5, colour="red"),
        lambda p: p.note(10, 10, "$5 at the edge$", "red", side="right"),
    ],
)
def test_every_mark_leaves_ink(add):
    png = Painter().png(add(Picture("x", "y", xlim=(0, 10), ylim=(0, 10))).internal)
    red, green, _ = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), int).T
    assert (red - green > 12).sum() > 30
