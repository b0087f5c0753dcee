"""Fitted laws against the data that they were fitted to."""

from __future__ import annotations

import numpy as np

from ..risk.fitting import Fits
from .picture import Picture

_COLOURS = ("blue", "orange", "green", "purple", "red")
_MOST_POINTS = 150


def fit_picture(fits: Fits) -> Picture:
    """Draw the data and each fitted distribution: the body on the left, and on the right the tail, where fits part.

    Parameters
    ----------
    fits
        What `fit_amounts` or `fit_counts` returned.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> fits = al.fit_amounts([120, 340, 560, 90, 1500, 230, 780, 410, 60, 2900])
    >>> picture = al.fit_picture(fits)
    """
    if not isinstance(fits, Fits):
        raise TypeError(f"fits must come from fit_amounts or fit_counts, got {fits!r:.60}")
    observed, size = fits.observed, len(fits.observed)
    values, times = np.unique(observed, return_counts=True)
    are_counts = hasattr(fits.best.dist, "pmf")
    xlabel = "Number of claims" if are_counts else "Claim amount"
    floor = 0.3 / size
    if are_counts:
        near = far = np.unique(np.linspace(values[0], values[-1] + 1, 200).round())
        ticks = {k: f"{k:.0f}" for k in near} if len(near) < 9 else None
        body = Picture(xlabel, "Share", percent="y", xticks=ticks)
        body.bars(values, times / size, "Data", "grey", faint=True)
    else:
        start, ticks = fits.best.support()[0], None
        edges = np.linspace(start, np.quantile(observed[observed > start], 0.95), 21)
        near, far = np.linspace(start, edges[-1], 200)[2:], np.linspace(start, values[-1], 400)
        shares, step = np.histogram(observed, edges)[0] / size, edges[1] - edges[0]
        body = Picture(xlabel, "Share per bar", percent="y", ylim=(0, 1.25 * shares.max()))
        body.bars(edges[:-1] + step / 2, shares, "Data", "grey", width=0.92 * step, faint=True)
    tail = Picture(xlabel, "Share this large or larger", ylim=(floor, 1.2), log="y", xticks=ticks)
    for (name, law), colour in zip(fits.items(), _COLOURS, strict=False):
        dashed = law is not fits.best
        body.line(near, law.pmf(near) if are_counts else law.pdf(near) * step, name, colour, dashed=dashed)
        tail.line(far, np.maximum(law.sf(far - are_counts), floor / 1e3), colour=colour, dashed=dashed)
    # Every one of the largest values, and ever fewer of the smaller ones.
    kept = len(values) - np.unique(np.geomspace(1, len(values), _MOST_POINTS).round().astype(int))
    at_least = np.cumsum(times[::-1])[::-1] / size
    return body.beside(tail.points(values[kept], at_least[kept], colour="black", faint=not are_counts))
