"""The atoms of a total. They are found exactly and apart from the rest, which a grid would smear."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from ...arguments import Floats
from ..laws.engine import SAME, just_above, merged
from .transforms import TILT, Grid, Part, Window, log_pgf, most_points

NEGLIGIBLE = 1e-13
_MOST_PAIRS = 1_500_000
_MOST_CLAIMS = 256

Table = tuple[Floats, Floats]


class Atoms(NamedTuple):
    """Atoms of the total, and their share of its transform on any grid."""

    values: Floats
    masses: Floats
    cumulative: Floats
    complete: bool
    transform: Callable[[Grid], Any]


def common_span(values: Floats, finest: float) -> float | None:
    """The greatest step of which all the values are multiples, unless it is below `finest`."""
    values = values[values > 0]
    span = float(values.min()) if values.size else None
    while span is not None and span >= finest:
        ratios = values / span
        off = ratios[np.abs(ratios - np.round(ratios)) > SAME * ratios]
        if not off.size:
            return span
        divisor = Fraction(off.min()).limit_denominator(min(int(span / finest), 10**6)).denominator
        span = span / divisor if divisor > 1 else None
    return None


def lattice_span(parts: Sequence[Part], window: Window, points: int) -> float | None:
    """The span of the claims' atoms, if that many points of it cover the window twice."""
    values = np.concatenate([part.claims.atoms(just_above(2 * window.width))[0] for part in parts])
    return common_span(values, 2 * window.width / points)


def atoms_of_total(parts: Sequence[Part], window: Window) -> Atoms:
    """The total takes an atom when every one of its claims does."""
    reach = 2 * window.width
    tables = [part.claims.atoms(just_above(reach)) for part in parts]
    left_out = [
        part.claims.sf_at(reach) if part.claims.is_discrete else 1 - masses.sum()
        for part, (_, masses) in zip(parts, tables, strict=True)
    ]

    def transform(grid: Grid) -> Any:
        each = zip(parts, tables, left_out, strict=True)
        return grid.exp(sum(part.counts.log_pgf(grid.of_atoms(*table, rest)) for part, table, rest in each))

    chance = math.exp(log_pgf(parts, [-rest for rest in left_out]))
    if chance < NEGLIGIBLE:
        return _listed(np.empty(0), np.empty(0), True, lambda grid: 0.0)
    if not any(values.any() for values, _ in tables):
        return _listed(np.zeros(1), np.array([chance]), True, lambda grid: grid.exp(np.full(1, math.log(chance))))
    if span := lattice_span(parts, window, most_points(parts)):
        return _on_lattice(window, span, chance, transform)
    return _by_number_of_claims(parts, tables, chance, transform)


def _listed(values: Floats, masses: Floats, complete: bool, transform: Callable[[Grid], Any]) -> Atoms:
    return Atoms(values, masses, np.maximum.accumulate(np.cumsum(masses)), complete, transform)


def _on_lattice(window: Window, span: float, chance: float, transform: Callable[[Grid], Any]) -> Atoms:
    size = 2 * fft.next_fast_len(math.ceil(window.width / span) + 2, real=True)
    grid = Grid(int(window.low / span), span, size)
    masses = grid.masses(transform(grid))
    beyond = max(chance - masses.sum(), 1e-13)
    if beyond < 1e-3 and size <= 2**18:
        # With little mass to wrap round, a gentler tilt leaves less round-off.
        grid = Grid(grid.first, span, size, min(TILT, 2 / 3 * math.log(beyond / 1e-16)))
        masses = grid.masses(transform(grid))
    cumulative = np.clip(np.maximum.accumulate(np.cumsum(masses)), 0, 1)
    magnified = np.exp(grid.tilt / size * np.arange(masses.size))
    real = masses > 2e-15 * magnified * (masses / magnified).max()
    # Dividing by 10 gives 0.3 where multiplying by 0.1 does not.
    places = grid.first + np.flatnonzero(real)
    values: Any = places * span if span >= 1 else places / (1 / span)
    return Atoms(values, masses[real], cumulative[real], True, transform)


def _by_number_of_claims(
    parts: Sequence[Part], tables: list[Table], chance: float, whole_transform: Callable[[Grid], Any]
) -> Atoms:
    """With no common span, list the totals of 0, 1, 2, ... positive claims for as long as that is cheap.

    The totals of more claims are so many that each is usually too light to matter.
    Where one is not, the grid's error estimate shows it.
    """
    positive = [(values[values > 0], masses[values > 0]) for values, masses in tables]
    claims = [(values, masses / (masses.sum() or 1)) for values, masses in positive]
    chances = [
        _chances_by_number(part, table[1].sum(), masses.sum())
        for part, table, (_, masses) in zip(parts, tables, positive, strict=True)
    ]
    nothing: Table = np.zeros(1), np.ones(1)
    powers = [[nothing] for _ in parts]
    # totals[g][k] holds the totals of k positive claims from the first g parts.
    totals: list[dict[int, Table]] = [{0: nothing}, *({} for _ in parts)]
    budget, found, degrees = _MOST_PAIRS, 0.0, 0

    def convolve(first: Table, second: Table, weight: float = 1.0) -> Table:
        nonlocal budget
        if (budget := budget - first[0].size * second[0].size - 200) < 0:
            raise OverflowError
        return np.add.outer(first[0], second[0]).ravel(), weight * np.outer(first[1], second[1]).ravel()

    try:
        while degrees < _MOST_CLAIMS and abs(chance - found) > 100 * NEGLIGIBLE:
            for g, weights in enumerate(chances):
                if 0 < degrees < weights.size:
                    powers[g].append(_joined([convolve(powers[g][-1], claims[g])]))
                numbers = [k for k in range(min(degrees + 1, weights.size)) if weights[k] and degrees - k in totals[g]]
                totals[g + 1][degrees] = _joined(
                    [convolve(totals[g][degrees - k], powers[g][k], weights[k]) for k in numbers]
                )
            found, degrees = found + totals[-1][degrees][1].sum(), degrees + 1
    except OverflowError:
        pass
    values, masses = _joined([totals[-1][k] for k in range(degrees)])
    if abs(chance - found) <= 100 * NEGLIGIBLE:
        return _listed(values, masses, True, whole_transform)
    if found < NEGLIGIBLE:
        return _listed(np.empty(0), np.empty(0), False, lambda grid: 0.0)

    def transform(grid: Grid) -> Any:
        series: dict[int, Any] = {0: grid.exp(np.zeros(1))}
        for claim, weights in zip(claims, chances, strict=True):
            one, product = 1 + grid.of_atoms(*claim, 0.0), dict[int, Any]()
            power = np.ones(1)
            for k, weight in enumerate(weights[:degrees]):
                for earlier, term in series.items():
                    if weight and earlier + k < degrees:
                        product[earlier + k] = product.get(earlier + k, 0) + weight * power * term
                power = power * one
            series = product if len(parts) > 1 else {0: sum(product.values())}
        return sum(series.values())

    return _listed(values, masses, False, transform)


def _chances_by_number(part: Part, atomic: float, positive: float) -> Floats:
    """For each k, the probability that all the part's claims are atoms and that k of them are positive."""
    grid = Grid(0, 1.0, 8 * _MOST_CLAIMS, 32.0)
    one = grid.of_atoms(np.ones(1), np.array([positive]), 1 - atomic)
    chances = grid.masses(grid.exp(part.counts.log_pgf(one)))[:_MOST_CLAIMS]
    return np.trim_zeros(np.where(chances > 1e-14, chances, 0.0), "b")


def _joined(tables: list[Table]) -> Table:
    if not tables:
        return np.empty(0), np.empty(0)
    values, masses = merged(*(np.concatenate(column) for column in zip(*tables, strict=True)))
    kept = np.abs(masses) > 1e-18
    return values[kept], masses[kept]
