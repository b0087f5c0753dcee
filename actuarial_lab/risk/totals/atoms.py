"""The atoms of a total: the values that have a probability of their own.

A grid would smear these jumps of the distribution function, so they are found apart from it. If the claims' atoms
lie on a lattice, the multiples of one span, the Fourier transform on that lattice is exact. If not, they are
convolved directly.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from ...arguments import Floats
from ..laws.engine import SAME, just_above, merged
from .transforms import TILT, Grid, Part, log_pgf, most_points
from .windows import Window

# Probabilities, all below the 1e-10 to which a total is resolved.
_NEGLIGIBLE = 1e-13  # atoms that weigh less than this together are not sought
_MOST_MISSING = 100 * _NEGLIGIBLE  # from a list that counts as complete
_LIGHTEST_ATOM = 1e-18  # that is kept in a list; a million lighter ones are still not missed

_LARGEST_DENOMINATOR = 10**6  # fractions with larger ones come within SAME of any number

# A lattice is transformed again with less tilt if it has so few points, and so little mass lies beyond it.
_MOST_POINTS_TO_REPEAT, _MOST_MASS_TO_REPEAT = 2**18, 1e-3
_ROUND_OFF = 1e-16
_NOISE = 2e-15  # relative to the largest tilted mass: a smaller one is the transform's round-off, and no atom

# Direct convolution stops at either limit. They bound the wait.
_MOST_CLAIMS = 256
_MOST_PAIRS = 1_500_000
_PAIRS_PER_CALL = 200  # charged for each convolution, so that very many small ones end too

# The grid for numbers of claims is read in its first eighth only, so it can bear a tilt that cuts aliasing to 1e-14.
_COUNT_POINTS, _COUNT_TILT, _COUNT_NOISE = 8 * _MOST_CLAIMS, 32.0, 1e-14

ValuesAndMasses = tuple[Floats, Floats]


class Atoms(NamedTuple):
    """Atoms of the total, in order. `complete` says that none in the window is missing.

    `transform` gives their share of the total's transform on any grid, to be subtracted from it.
    """

    values: Floats
    masses: Floats
    cumulative: Floats
    complete: bool
    transform: Callable[[Grid], Any]


def common_span(values: Floats, finest: float) -> float | None:
    """The greatest step of which all the values are multiples, unless it is below `finest`.

    The least value is tried first. A ratio that is not whole is read as a fraction, whose denominator divides the step.
    """
    values = values[values > 0]
    span = float(values.min()) if values.size else None
    while span is not None and span >= finest:
        ratios = values / span
        off = ratios[np.abs(ratios - np.round(ratios)) > SAME * ratios]
        if not off.size:
            return span
        divisor = Fraction(off.min()).limit_denominator(min(int(span / finest), _LARGEST_DENOMINATOR)).denominator
        span = span / divisor if divisor > 1 else None
    return None


def lattice_span(parts: Sequence[Part], window: Window, points: int) -> float | None:
    """The span of the claims' atoms, if that many points of it cover the window twice."""
    values = np.concatenate([part.claims.atoms(just_above(2 * window.width))[0] for part in parts])
    return common_span(values, 2 * window.width / points)


def atoms_of_total(parts: Sequence[Part], window: Window) -> Atoms:
    """The total takes an atom when every one of its claims does, which has the probability `chance`."""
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
    if chance < _NEGLIGIBLE:
        return _from_list(np.empty(0), np.empty(0), True, lambda grid: 0.0)
    if not any(values.any() for values, _ in tables):
        return _from_list(np.zeros(1), np.array([chance]), True, lambda grid: grid.exp(np.full(1, math.log(chance))))
    if span := lattice_span(parts, window, most_points(parts)):
        return _on_lattice(window, span, chance, transform)
    return _by_number_of_claims(parts, tables, chance, transform)


def _from_list(values: Floats, masses: Floats, complete: bool, transform: Callable[[Grid], Any]) -> Atoms:
    return Atoms(values, masses, np.maximum.accumulate(np.cumsum(masses)), complete, transform)


def _on_lattice(window: Window, span: float, chance: float, transform: Callable[[Grid], Any]) -> Atoms:
    size = 2 * fft.next_fast_len(math.ceil(window.width / span) + 2, real=True)
    grid = Grid(int(window.low / span), span, size)
    masses = grid.masses(transform(grid))
    beyond = max(chance - masses.sum(), _NEGLIGIBLE)
    if beyond < _MOST_MASS_TO_REPEAT and size <= _MOST_POINTS_TO_REPEAT:
        # This tilt makes the aliasing, beyond * exp(-tilt), equal to the magnified round-off, exp(tilt / 2) times it.
        grid = Grid(grid.first, span, size, min(TILT, 2 / 3 * math.log(beyond / _ROUND_OFF)))
        masses = grid.masses(transform(grid))
    cumulative = np.clip(np.maximum.accumulate(np.cumsum(masses)), 0, 1)
    magnified = np.exp(grid.tilt / size * np.arange(masses.size))
    is_atom = masses > _NOISE * magnified * (masses / magnified).max()
    # Dividing by 10 gives 0.3 where multiplying by 0.1 does not.
    places = grid.first + np.flatnonzero(is_atom)
    values: Any = places * span if span >= 1 else places / (1 / span)
    return Atoms(values, masses[is_atom], cumulative[is_atom], True, transform)


def _by_number_of_claims(
    parts: Sequence[Part], tables: list[ValuesAndMasses], chance: float, whole_transform: Callable[[Grid], Any]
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
    nothing: ValuesAndMasses = np.zeros(1), np.ones(1)
    # powers[g][k] is the k-fold convolution of part g's claims.
    powers = [[nothing] for _ in parts]
    # totals[g][k] holds the totals of k positive claims from the first g parts.
    totals: list[dict[int, ValuesAndMasses]] = [{0: nothing}, *({} for _ in parts)]
    # The totals of fewer than `listed` claims are done, and `found` is their probability.
    budget, found, listed = _MOST_PAIRS, 0.0, 0

    def convolve(first: ValuesAndMasses, second: ValuesAndMasses, weight: float = 1.0) -> ValuesAndMasses:
        nonlocal budget
        if (budget := budget - first[0].size * second[0].size - _PAIRS_PER_CALL) < 0:
            raise OverflowError
        return np.add.outer(first[0], second[0]).ravel(), weight * np.outer(first[1], second[1]).ravel()

    try:
        while listed < _MOST_CLAIMS and abs(chance - found) > _MOST_MISSING:
            for g, weights in enumerate(chances):
                if 0 < listed < weights.size:
                    powers[g].append(_joined([convolve(powers[g][-1], claims[g])]))
                numbers = [k for k in range(min(listed + 1, weights.size)) if weights[k] and listed - k in totals[g]]
                totals[g + 1][listed] = _joined(
                    [convolve(totals[g][listed - k], powers[g][k], weights[k]) for k in numbers]
                )
            found, listed = found + totals[-1][listed][1].sum(), listed + 1
    except OverflowError:
        pass
    values, masses = _joined([totals[-1][k] for k in range(listed)])
    if abs(chance - found) <= _MOST_MISSING:
        return _from_list(values, masses, True, whole_transform)
    if found < _NEGLIGIBLE:
        return _from_list(np.empty(0), np.empty(0), False, lambda grid: 0.0)

    return _from_list(values, masses, False, partial(_transform_of_few, claims, chances, listed))


def _transform_of_few(claims: list[ValuesAndMasses], chances: list[Floats], listed: int, grid: Grid) -> Any:
    """The transform of the totals of fewer than `listed` claims: a product of power series, cut at that degree."""
    series: dict[int, Any] = {0: grid.exp(np.zeros(1))}
    for claim, weights in zip(claims, chances, strict=True):
        one, product = 1 + grid.of_atoms(*claim, 0.0), dict[int, Any]()
        power = np.ones(1)
        for k, weight in enumerate(weights[:listed]):
            for earlier, term in series.items():
                if weight and earlier + k < listed:
                    product[earlier + k] = product.get(earlier + k, 0) + weight * power * term
            power = power * one
        series = product if len(claims) > 1 else {0: sum(product.values())}
    return sum(series.values())


def _chances_by_number(part: Part, atomic: float, positive: float) -> Floats:
    """For each k, the probability that all the part's claims are atoms and that k of them are positive."""
    grid = Grid(0, 1.0, _COUNT_POINTS, _COUNT_TILT)
    one = grid.of_atoms(np.ones(1), np.array([positive]), 1 - atomic)
    chances = grid.masses(grid.exp(part.counts.log_pgf(one)))[:_MOST_CLAIMS]
    return np.trim_zeros(np.where(chances > _COUNT_NOISE, chances, 0.0), "b")


def _joined(tables: list[ValuesAndMasses]) -> ValuesAndMasses:
    if not tables:
        return np.empty(0), np.empty(0)
    values, masses = merged(*(np.concatenate(column) for column in zip(*tables, strict=True)))
    kept = np.abs(masses) > 1e-18
    return values[kept], masses[kept]
