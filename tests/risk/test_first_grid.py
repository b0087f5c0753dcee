"""Totals whose detail a small first grid would miss, with no sign of it in the error estimate."""

import math

import numpy as np
import pytest
from scipy import special, stats

from actuarial_lab import Compound


def worst_relative_error(found, exact):
    return (np.abs(found - exact) / np.minimum(exact, 1 - exact)).max()


@pytest.mark.parametrize(("mean", "shape"), [(40_000, 400_000), (1e7, 1)], ids=["nearly one size", "very many"])
def test_gamma_claims(mean, shape):
    counts = stats.poisson(mean)
    total = Compound(counts, stats.gamma(shape))
    x = total.mean() + total.std() * np.linspace(-2, 2, 23) + 0.13 * shape
    n = np.arange(counts.ppf(1e-12), counts.isf(1e-12))[:, None]
    assert worst_relative_error(total.sf(x), (counts.pmf(n) * special.gammaincc(n * shape, x)).sum(axis=0)) < 1e-4


def test_claims_near_a_lattice():
    """The claims of each size are Poisson and independent."""
    other, each = 2 + math.pi / 100_000, stats.poisson(1500)
    total = Compound(stats.poisson(3000), {1: 0.5, other: 0.5})
    x, n = np.round(total.mean() + total.std() * np.linspace(-2, 2, 9)) + 0.8, np.arange(3000)[:, None]
    assert worst_relative_error(total.sf(x), (each.pmf(n) * each.sf(np.floor(x - n * other))).sum(axis=0)) < 1e-4
