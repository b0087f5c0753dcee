"""Ruin when the books are closed once a period, with interest and a dividend barrier.

The ruin probability comes from backward recursion (dynamic programming): ruin within n periods is ruin in the first,
or ruin within n - 1 from the capital that is left. A period's funds are its capital and premium, with interest.

Discrete claims are first followed exactly, on a tree that joins branches with equal capital. Periods that the tree
has no room for, and all other claims, use an even grid of funds. There the mean over a claim is a convolution, done
by FFT, and the step is halved until the result settles.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from ..arguments import FloatOrArray, Floats, interest_rate, number, numbers, plain
from ..risk.laws.conversion import as_amounts
from ..simulation import Seed, generator
from .paths import SurplusPath, path_count

MOST_PERIODS = 1000
MOST_BRANCHES = 2_000_000
FEWEST_CELLS, MOST_CELLS = 2**10, 2**20
MOST_WORK = 2**26  # cells times periods
TOLERANCE, TOLERANCE_WITH_ATOMS = 3e-6, 3e-5  # a third of what is promised, because the error is only estimated
_TIE = 1e-10  # round-off must not decide ruin, so claims and funds this close, as a fraction, count as equal
_NEGLIGIBLE = 1e-9  # the probability of ruin from beyond the end of the grid
_HUGE = 1e300  # interest must not carry an amount to infinity
# A grid blurs a jump over several cells, so one is looked for this far to each side. In 120 cases checked by the
# exact tree, 1 was enough and 0 was not; 8 halved the worst error, and answered a tenth fewer of them.
_JUMP_CELLS = 8


class DiscreteTimeRisk:
    """An insurer whose capital is counted once in each period, such as a year.

    The premium comes at the start of a period and earns interest with the capital. The claims are paid at its end.
    So the capital U becomes min((U + premium)(1 + i) - claims, barrier). Ruin is negative capital at the end of a
    period.

    Parameters
    ----------
    claims
        The distribution of one period's total claims, in units of money: a `scipy.stats` distribution, a table
        {amount: probability}, or one of this package's.
    premium
        The income of one period, in units of money.
    i
        The effective interest rate for one period: 0.05 means 5%.
    barrier
        The most capital that is kept at the end of a period, in units of money. The rest is paid as dividends.
    ruin_at_zero
        If True, a capital of exactly zero is ruin too.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> model = al.DiscreteTimeRisk({0: 0.6, 3: 0.3, 8: 0.1}, premium=2, i=0.08)
    >>> round(model.ruin_probability(2, horizon=2), 6)
    0.19
    """

    def __init__(
        self,
        claims: Any,
        premium: float,
        *,
        i: float = 0,
        barrier: float = math.inf,
        ruin_at_zero: bool = False,
    ) -> None:
        self._claims = as_amounts(claims, "claims")
        self._premium = number("premium", premium, at_least=0)
        self._growth = 1 + number("i", interest_rate("i", i))
        self._barrier = number("barrier", barrier, above=0, infinite=True)
        self._ruin_at_zero = bool(ruin_at_zero)

    def __repr__(self) -> str:
        return (
            f"DiscreteTimeRisk({self._claims!r}, premium={self._premium:g}, i={self._growth - 1:g}, "
            f"barrier={self._barrier:g}, ruin_at_zero={self._ruin_at_zero})"
        )

    def ruin_probability(self, capital: ArrayLike, horizon: ArrayLike) -> FloatOrArray:
        """The probability of ruin within `horizon` periods.

        It is exact for discrete claims while every outcome can be listed. Otherwise it is right to 1e-5,
        or to 1e-4 if some claim amount has a probability of its own.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        horizon
            The number of periods, from 0 to 1,000. It may be an array, and broadcasts with `capital`.
        """
        capitals, horizons = np.broadcast_arrays(
            numbers("capital", capital, at_least=0),
            numbers("horizon", horizon, at_least=0, at_most=MOST_PERIODS, whole=True),
        )
        result = np.zeros(capitals.shape)
        for periods in np.unique(horizons[horizons > 0]):
            result[horizons == periods] = self._ruin(capitals[horizons == periods], int(periods))
        return plain(np.clip(result, 0, 1))

    def paths(self, capital: float, horizon: int, count: int = 1, *, random_state: Seed = None) -> list[SurplusPath]:
        """Simulated capital at the end of each period. Paths go on after ruin.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The number of periods, from 1 to 1,000.
        count
            The number of paths, from 1 to 10,000.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.

        Returns
        -------
        A list of `SurplusPath`.
        """
        periods = int(number("horizon", horizon, at_least=1, at_most=MOST_PERIODS, whole=True))
        count, rng = path_count(count, periods), generator(random_state)
        capitals = np.full((periods + 1, count), number("capital", capital, at_least=0))
        for period in range(periods):
            claims = self._claims.rvs(size=count, random_state=rng)
            capitals[period + 1] = self._closing_capital(self._funds(capitals[period]), claims)
        return [SurplusPath(np.arange(periods + 1.0), column) for column in capitals.T]

    def _funds(self, capital: FloatOrArray) -> FloatOrArray:
        """What is there to pay a period's claims."""
        return (capital + self._premium) * self._growth

    def _closing_capital(self, funds: Floats, claims: Floats) -> Floats:
        """The capital that is left at the end of the period."""
        left = np.where(np.abs(funds - claims) <= _TIE * claims, 0.0, funds - claims)
        return np.minimum(left, self._barrier)

    def _ruin(self, capital: Floats, periods: int) -> Floats:
        """List the capitals that can occur for as long as they are few, then work back to the start."""
        branchings, room = [], MOST_BRANCHES
        while self._claims.internal.is_discrete and periods > 1 and capital.size:
            funds = self._funds(capital)
            amounts, masses = self._claims.atoms(funds.max() * (1 + _TIE))
            if capital.size * amounts.size > room:
                break
            left = self._closing_capital(funds[:, None], amounts)
            alive = left > 0 if self._ruin_at_zero else left >= 0
            # Capitals that agree to 12 digits are one branch.
            fractions, powers = np.frexp(left[alive])
            _, first, places = np.unique(np.ldexp(fractions.round(12), powers), return_index=True, return_inverse=True)
            branchings.append((alive, places, masses, self._claims.sf(funds.max() * (1 + _TIE))))
            capital, periods, room = left[alive][first], periods - 1, room - left.size

        def to_start(ruin: Floats) -> Floats:
            for alive, places, masses, beyond_all_funds in reversed(branchings):
                outcomes = np.ones(alive.shape)
                outcomes[alive] = ruin[places]
                ruin = outcomes @ masses + beyond_all_funds
            return ruin

        funds = self._funds(capital)
        if periods == 1 or not funds.size:
            return to_start(self._ruin_at_once(funds))
        return self._refine(funds, periods, to_start)

    def _ruin_at_once(self, funds: Floats) -> Floats:
        if self._ruin_at_zero:
            return np.where(funds > 0, self._claims.sf(funds * (1 - _TIE)), 1.0)
        return self._claims.sf(funds * (1 + _TIE))

    def _refine(self, funds: Floats, periods: int, to_start: Callable[[Floats], Floats]) -> Floats:
        """Halve the grid's step until two halvings in a row change the result little, and no jump is near."""
        top = float(funds.max())
        for _ in range(periods - 1):
            top = max(top, self._funds(min(top, self._barrier, _HUGE)))
        top = min(top, self._safe_funds(periods)) or 1.0
        at_once = self._ruin_at_once(funds)
        before: FloatOrArray = math.inf
        rise_before: FloatOrArray = 0.0
        has_atoms = self._claims.atoms(top)[0].any()
        tolerance = TOLERANCE_WITH_ATOMS if has_atoms else TOLERANCE
        cells, change = FEWEST_CELLS, math.inf
        while cells <= min(MOST_CELLS, MOST_WORK / periods):
            grid = np.linspace(0, 1.01 * top, cells + 1)  # the spare 1% is more than _JUMP_CELLS
            later = self._later_ruin(grid, periods)
            nearby = (funds + k * grid[1] for k in (-_JUMP_CELLS, 0, _JUMP_CELLS))
            below, here, above = (to_start(at_once + np.interp(each, grid, later)) for each in nearby)
            # Across a slope the rise halves with the step. Across a jump, which a grid blurs, it stays.
            jump = np.abs(2 * (above - below) - rise_before).max() / 2
            earlier_change, change = change, np.abs(here - before).max()
            # Half a jump can be missed. A smooth error falls as step**2, so the earlier change is four times larger.
            near_jump = has_atoms and jump > 2 * tolerance
            if change <= tolerance and earlier_change <= 4 * tolerance and not near_jump:
                return here
            before, rise_before, cells = here, above - below, 2 * cells
        raise ValueError(
            "the ruin probability cannot be found to 1e-4: the capital ranges too widely, or it stands where "
            "the probability jumps. Try a shorter horizon, a barrier or a slightly different capital."
        )

    def _safe_funds(self, periods: int) -> float:
        """Funds that meet every period's claims, except with a negligible probability."""
        worst = float(self._claims.ppf(1 - _NEGLIGIBLE / periods))
        needed = worst
        for _ in range(periods - 1):
            capital = max(needed / self._growth - self._premium, 0.0)
            if capital > self._barrier:
                return math.inf
            needed = min(worst + capital, _HUGE)
        return needed

    def _later_ruin(self, grid: Floats, periods: int) -> Floats:
        """By the funds in the first period: the chance to survive it and be ruined in a later one."""
        step, size = grid[1], 2 * (grid.size - 1)
        above = self._claims.sf(grid)
        cell_means = np.diff(self._claims.limited_mean(np.append(grid, grid[-1] + step))) / step
        # Each claim is shared between the two nearest points, keeping its mean. A claim just above the funds is ruin
        # at once, so its share of the point at the funds is taken off again.
        spectrum = fft.rfft(-np.diff(cell_means, prepend=1.0), size)
        from_just_above = above - cell_means
        next_funds = self._funds(np.minimum(grid, self._barrier))
        # The chance of ruin at once may jump, so each point takes its mean over the cell around it.
        half_cell = step * self._growth / 2 * np.array([[-1], [1]])
        at_once = np.diff(self._claims.limited_mean(next_funds + half_cell), axis=0)[0] / (2 * half_cell[1])
        exact = (grid == 0) | (grid >= self._barrier)
        at_once[exact] = self._ruin_at_once(next_funds[exact])
        later = np.zeros(grid.size)
        for _ in range(periods - 1):
            ruin = at_once + np.interp(next_funds, grid, later)
            later = fft.irfft(fft.rfft(ruin, size) * spectrum)[: grid.size] - ruin[0] * from_just_above
            later[0] = ruin[0] * (1 - above[0])  # the one entry that the FFT wraps round
        return later
