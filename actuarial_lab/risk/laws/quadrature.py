"""Adaptive Gauss-Legendre quadrature over many cells at once."""

from collections.abc import Callable

import numpy as np

from ...arguments import Floats

_ROUGH, _FINE = np.polynomial.legendre.leggauss(4), np.polynomial.legendre.leggauss(6)
_NODES = (np.concatenate([_ROUGH[0], _FINE[0]]) + 1) / 2
_AT_ONCE = 2**15  # cells, to bound the memory
_AGREEMENT = 1e-10  # relative; it measures the rough rule's error, and the fine rule is the one used
_MOST_SPLITS = 13  # each into four, down to about 1e-8 of a cell
_MOST_EXTRA_CELLS = 5000  # a corner splits one cell at each depth, so only noise splits this many more


def cell_integrals(function: Callable[[Floats], Floats], edges: Floats, slack: float = 1e-15) -> Floats:
    """The integral between each two neighbouring edges.

    A cell is split until the rules with 4 and with 6 points agree, or differ by less than `slack` times the sum
    over all cells.
    """
    if edges.size > _AT_ONCE + 1:
        pieces = (edges[start : start + _AT_ONCE + 1] for start in range(0, edges.size - 1, _AT_ONCE))
        return np.concatenate([cell_integrals(function, piece, slack) for piece in pieces])
    starts, widths = edges[:-1], np.diff(edges)
    totals, owners = np.zeros(widths.size), np.arange(widths.size)
    for depth in range(_MOST_SPLITS + 1):
        heights = function(starts[:, None] + widths[:, None] * _NODES)
        with np.errstate(invalid="ignore", over="ignore"):
            rough, fine = heights[:, :4] @ _ROUGH[1] * widths / 2, heights[:, 4:] @ _FINE[1] * widths / 2
            if not depth:
                negligible = slack * np.abs(fine).sum()
            split = np.abs(fine - rough) > _AGREEMENT * np.abs(fine) + negligible
        # Disagreement everywhere is the function's own round-off, which splitting cannot cure.
        if depth == _MOST_SPLITS or split.sum() > _MOST_EXTRA_CELLS + totals.size:
            split[:] = False
        totals += np.bincount(owners[~split], fine[~split], totals.size)
        if not split.any():
            break
        starts = (starts[split, None] + widths[split, None] * np.arange(4) / 4).ravel()
        widths, owners = np.repeat(widths[split] / 4, 4), np.repeat(owners[split], 4)
    return totals
