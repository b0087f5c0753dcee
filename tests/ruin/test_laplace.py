import numpy as np
import pytest
from scipy import special

import actuarial_lab as al


@pytest.mark.parametrize(
    ("transform", "function"),
    [
        (lambda p: 0.2 / (1.2 * p - 1 + 1 / (1 + p)), lambda x: 1 - np.exp(-x / 6) / 1.2),
        (lambda p: 1 / p**3, lambda x: x**2 / 2),
        (lambda p: 1 / (p + 1), lambda x: np.exp(-x)),
        (lambda p: 1 / (p + np.sqrt(p)), lambda x: special.erfcx(np.sqrt(x))),
    ],
)
def test_known_pairs(transform, function):
    x = np.array([[1e-3, 0.5], [5, 300]])
    assert al.invert_laplace(transform, x) == pytest.approx(function(x), rel=1e-9, abs=1e-10)


@pytest.mark.parametrize(
    ("transform", "x"),
    [(lambda p: np.exp(-p) / p, 0.5), (lambda p: 1 / (p * p + 1), 100), (lambda p: 1 / (p - 1), 20)],
)
def test_jumps_oscillation_and_growth_are_refused(transform, x):
    with pytest.raises(ValueError, match="two contours disagree"):
        al.invert_laplace(transform, x)
