import numpy as np

from actuarial_lab import SurplusPath
from actuarial_lab.plots.surplus import capital_tree, surplus_paths


def test_a_ruined_path_stops_at_its_first_negative_point():
    times = np.array([0.0, 1, 1, 2])
    paths = [SurplusPath(times, np.array([1.0, 2, -1, 3])), SurplusPath(times, np.array([1.0, 2, 0, 1]))]
    solvent, ruined, _, dots = surplus_paths(paths).internal.panels[0].marks
    assert list(solvent.y[:-1]) == [1, 2, 0, 1]
    assert list(ruined.y[:-1]) == [1, 2, -1]
    assert (list(dots.x), list(dots.y)) == ([1], [-1])


def test_tree_adds_up_the_branches_that_meet():
    def labels(ruin_at_zero):
        tree = capital_tree(1, 2, lambda u: [(u + 1, 0.6), (u - 1, 0.4)], ruin_at_zero=ruin_at_zero)
        return {
            mark.y[0]: mark.text for mark in tree.internal.panels[0].marks if mark.kind == "note" and mark.x[0] == 2
        }

    assert labels(ruin_at_zero=False) == {1: "0.480", 3: "0.360"}
    assert labels(ruin_at_zero=True) == {1: "0.240", 3: "0.360"}
