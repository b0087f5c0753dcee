"""First passage by fluid embedding, which turns a process with phase-type jumps into a Markov fluid queue.

Each jump is replaced by a segment of slope 1 or -1, during which real time and the environment stand still. The
path is then continuous and has the same highs and lows, and its first passage solves linear differential equations
with constant coefficients. So no grid is needed, and the only error is round-off.

The level is the distance from a barrier, so a state moves either `away` (+) from the barrier or `toward` it (-).
The states of the environment are called real, because time passes in them. With the usual letters:

    Q  `rates`    the generator of the moving states, per unit of level
    Ψ  `returns`  from an away state, the probability of first coming back to the same level in each toward state
    U  `ladder`   Q-- + Q-+ Ψ, the generator of the state in which each new lowest level is first reached
    K  `outward`  Q++ + Ψ Q-+; exp(K x) is the mean number of outward crossings of a level x higher before the return

Ψ is the least non-negative solution of the algebraic Riccati equation

    Q+- + Q++ Ψ + Ψ Q-- + Ψ Q-+ Ψ = 0,

and the probability of reaching the barrier from the distance x, in an away state, is Ψ exp(U x) 1. Discounting the
real states at the rate u turns that into E exp(-u T), the Laplace transform of the time T of passage.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ...arguments import Floats
from .matrices import (
    ENTRIES_AT_ONCE,
    Matrices,
    exponential,
    exponentials_times,
    leftmost_modes,
    propagate,
    stationary_distribution,
)
from .phases import MOST_PHASES, Phases


class Jumps(NamedTuple):
    """Jumps away from the barrier (`direction` 1) or toward it (-1), at an intensity for each state.

    Without `can_start` no such jump starts here, but one that started elsewhere can finish.
    """

    phases: Phases
    intensities: Floats
    direction: int
    can_start: bool = True


class Fluid:
    """A level with jumps that otherwise changes at the rate `slope`, which may be 0.

    The moving states are ordered away first, then toward; in each group the states of the environment come
    first, then the phases of the jumps in the order given.
    """

    def __init__(self, environment: Floats, slope: float, jumps: Sequence[Jumps]) -> None:
        self.states, self.slope = len(environment), slope
        counts = [int(np.count_nonzero(kind.intensities)) * kind.phases.initial.size for kind in jumps]
        if sum(counts) > MOST_PHASES:
            raise ValueError(
                f"the exact method takes at most {MOST_PHASES} phases, counted once for each state, "
                f"and this model has {sum(counts):,}. Use simulate()."
            )
        slopes = np.repeat([slope, *(kind.direction for kind in jumps)], [self.states, *counts])
        generator = linalg.block_diag(environment, np.zeros((sum(counts), sum(counts))))
        first = self.states
        for phases, intensities, _, can_start in jumps:
            for state in np.flatnonzero(intensities):
                segment = slice(first, first := first + phases.initial.size)
                generator[segment, segment], generator[segment, state] = phases.rates, phases.exits
                generator[state, segment] = can_start * intensities[state] * phases.initial
                generator[state, state] -= can_start * intensities[state]
        self.away = int((slopes > 0).sum())
        self.moving = np.concatenate([np.flatnonzero(slopes > 0), np.flatnonzero(slopes < 0)])
        self.size = self.moving.size
        self._among_moving = generator[np.ix_(self.moving, self.moving)] / np.abs(slopes[self.moving, None])
        self._among_real = generator[: self.states, : self.states]
        self._into_real = generator[self.moving, : self.states]
        self._out_of_real = generator[: self.states, self.moving]
        fastest = -np.diag(self._among_real).min() - abs(slope) * np.diag(self._among_moving).min()
        # For `Duration`. Over a thousandth of the shortest time scale, a cubic follows a density closely.
        self.shortest_time = 1e-3 / fastest

    def _at(self, u: Matrices) -> tuple[Matrices, Matrices]:
        """For each rate u of discount: Q, and from each real state the discounted distribution of the first moving one.

        With no slope the real states do not move, and are censored out by a Schur complement.
        """
        discount = u[:, None, None]
        if self.slope:
            real = self.moving < self.states
            entries = np.eye(self.states, self.moving.max() + 1)[:, self.moving]
            return self._among_moving - discount * np.diag(real / abs(self.slope)), entries[None]
        entries = np.linalg.solve(discount * np.eye(self.states) - self._among_real, self._out_of_real[None])
        return self._among_moving + self._into_real @ entries, entries

    def _taylor(self, order: int) -> tuple[list[Floats], list[Floats]]:
        """The coefficients of 1, u, ..., u**order in the two results of `_at`."""
        rates, entries = ([stack[0]] for stack in self._at(np.zeros(1)))
        for power in range(1, order + 1):
            if self.slope:
                entries.append(0 * entries[0])
                rates.append(np.diag((self.moving < self.states) * (power == 1) / -abs(self.slope)))
            else:
                entries.append(np.linalg.solve(self._among_real, entries[-1]))
                rates.append(self._into_real @ entries[-1])
        return rates, entries

    @cached_property
    def rates(self) -> Floats:
        """The generator of the moving states, per unit of level."""
        return self._taylor(0)[0][0]

    @cached_property
    def pace(self) -> Floats:
        """The real time that passes per unit of level, in each moving state."""
        return -self._taylor(1)[0][1].sum(axis=1)

    @cached_property
    def returns(self) -> Floats:
        return first_returns(self.rates, self.away)

    def _ladder(self, rates: Matrices, returns: Matrices) -> Matrices:
        """U, for one Q and Ψ or for stacks of them."""
        return rates[..., self.away :, self.away :] + rates[..., self.away :, : self.away] @ returns

    @cached_property
    def ladder(self) -> Floats:
        return self._ladder(self.rates, self.returns)

    def _start(self, start: Floats | None, entries: Matrices, returns: Matrices) -> Matrices:
        """The distribution of the state in which the level first falls below where it started."""
        if start is None:
            return entries[..., : self.away] @ returns + entries[..., self.away :]
        return start[None] @ returns

    def reaches(self, distances: Floats) -> Floats:
        """The probability of ever reaching the barrier, with axes (distance, state of the environment)."""
        first = self._start(None, self._taylor(0)[1][0], self.returns)
        return propagate(self.ladder[None], distances, np.ones(len(self.ladder)))[0] @ first.T

    def transform(
        self, u: Matrices, start: Floats | None = None, least_pace: float = 0.0
    ) -> Callable[[Floats], Matrices]:
        """E exp(-u T) as a function of the distance x, with axes (u, x, start), for Re u > 0.

        T is the time to reach the barrier, less `least_pace` * x. The start is each state of the environment,
        or else the distribution `start` over the away states.
        """
        firsts, ladders = [], []
        for batch in np.array_split(u, u.size * self.size**2 // ENTRIES_AT_ONCE + 1):
            rates, entries = self._at(batch)
            returns = _solve_riccati(_passage_matrix(rates, self.away), self.away)
            firsts.append(self._start(start, entries, returns))
            ladders.append(self._ladder(rates, returns))
        toward = self.size - self.away
        first = np.concatenate(firsts)
        ladder = np.concatenate(ladders) + least_pace * u[:, None, None] * np.eye(toward)
        return lambda distances: propagate(ladder, distances, np.ones(toward)) @ first.mT

    def survival_transform(self, u: Matrices, start: Floats, distance: float, least_pace: float) -> Matrices:
        """(1 - E exp(-u T)) / u for T as in `transform`, free of the subtraction that would spoil small u."""
        values, up, down = [], slice(self.away), slice(self.away, None)
        for batch in np.array_split(u, u.size * self.size**2 // ENTRIES_AT_ONCE + 1):
            rates, discount = self._at(batch)[0], batch[:, None, None]
            returns = _solve_riccati(_passage_matrix(rates, self.away), self.away)
            if self.slope:
                pace = self.pace[None, :, None]
            else:
                stays = np.linalg.inv(discount * np.eye(self.states) - self._among_real)
                pace = self._into_real @ stays.sum(axis=2, keepdims=True)
            # The discounted time to come back to a level, and then to gain each unit of distance.
            outward = rates[:, up, up] + returns @ rates[:, down, up]
            excursion = np.linalg.solve(-outward, pace[:, up] + returns @ pace[:, down])
            per_unit = pace[:, down] + rates[:, down, up] @ excursion - least_pace
            ladder = self._ladder(rates, returns) + least_pace * discount * np.eye(self.size - self.away)
            # With one more column, the exponential also gives its own integral (Van Loan's method). That column
            # is scaled to the size of the rest.
            unit = np.abs(per_unit).max() / np.abs(self.rates).max()
            augmented = np.pad(np.concatenate([ladder, per_unit / unit], axis=2), ((0, 0), (0, 1), (0, 0)))
            descent = unit * exponential(augmented * distance)[:, :-1, -1:]
            values.append((excursion + returns @ descent)[:, :, 0] @ start)
        return np.concatenate(values)

    def moments(self, distances: Floats, order: int, start: Floats | None = None) -> Floats:
        """E[T**k; T finite] for k = 0, ..., order, with axes (k, distance, start).

        They are the derivatives of the transform at u = 0. Expanding the Riccati equation in powers of u gives
        a linear (Sylvester) equation for each Taylor coefficient of Ψ, so no finite difference is taken.
        """
        rates, entries = self._taylor(order)
        up, down = slice(self.away), slice(self.away, None)
        returns, ladders = [self.returns], [self.ladder]
        outward = rates[0][up, up] + self.returns @ rates[0][down, up]
        for k in range(1, order + 1):
            known = rates[k][down, down] + sum(rates[k - j][down, up] @ returns[j] for j in range(k))
            rest = rates[k][up, down] + self.returns @ known
            rest += sum(rates[k - j][up, up] @ returns[j] for j in range(k))
            rest += sum(returns[j] @ ladders[k - j] for j in range(1, k))
            returns.append(linalg.solve_sylvester(outward, self.ladder, -rest))
            ladders.append(known + rates[0][down, up] @ returns[k])
        if start is None:
            firsts = [
                entries[k][:, down] + sum(entries[k - j][:, up] @ returns[j] for j in range(k + 1))
                for k in range(order + 1)
            ]
        else:
            firsts = [start[None] @ coefficient for coefficient in returns]
        # A unit of u in which no block outweighs the rates keeps the exponential accurate.
        unit = min((np.abs(rates[0]).max() / np.abs(ladders[k]).max()) ** (1 / k) for k in range(1, order + 1))
        ones = np.kron(np.eye(order + 1)[-1], np.ones(len(self.ladder)))
        series = exponentials_times(_block_toeplitz(ladders, unit), distances, ones) @ _block_toeplitz(firsts, unit).T
        coefficients = series.reshape(distances.size, order + 1, -1).transpose(1, 0, 2)[::-1]
        return np.array([math.factorial(k) * term / (-unit) ** k for k, term in enumerate(coefficients)])


def _block_toeplitz(series: list[Floats], unit: float) -> Floats:
    """A power series in u / unit as a block triangular matrix, which multiplies and exponentiates as it does."""
    shifts = (np.eye(len(series), k=k) * unit**k for k in range(len(series)))
    return np.sum([np.kron(shift, term) for shift, term in zip(shifts, series, strict=True)], axis=0)


def _passage_matrix(rates: Matrices, away: int) -> Matrices:
    """M in the equation f' = M f that probabilities of passage obey as functions of the level."""
    return rates * np.where(np.arange(rates.shape[-1]) < away, -1, 1)[:, None]


def first_returns(rates: Floats, away: int) -> Floats:
    """Ψ with no discounting."""
    matrix = _passage_matrix(rates, away)
    flux = stationary_distribution(rates) * np.where(np.arange(len(rates)) < away, 1, -1)
    # The shift technique. With little drift the eigenvalue 0 nearly meets its neighbour, and digits are lost.
    # A change of rank one moves it and keeps the wanted subspace. With a drift away it is not wanted, and goes
    # right along its left eigenvector, `flux`. Otherwise it goes left along its right eigenvector, all ones.
    size = np.abs(matrix).max()
    shift = size * np.outer(flux, flux) / (flux @ flux) if flux.sum() > 0 else -size / len(rates)
    return _solve_riccati((matrix + shift)[None], away)[0]


def _solve_riccati(matrices: Matrices, away: int) -> Matrices:
    """Ψ for each passage matrix M, by the invariant subspace method.

    The Riccati equation says that M [Ψ; I] = [Ψ; I] U, and the least solution belongs to the leftmost eigenvalues.
    Eigenvectors give that subspace for a whole stack at once. Where they cannot be trusted, an ordered Schur
    decomposition gives it.
    """
    count = matrices.shape[-1] - away
    roots, basis, inverses, safe = leftmost_modes(matrices, count)
    solutions = basis[:, :away] @ inverses
    for place in np.flatnonzero(~safe):
        cut = roots[place, count - 1 : count + 1].real.mean()
        vectors = linalg.schur(matrices[place] - cut * np.eye(away + count), sort="lhp")[1][:, :count]
        solutions[place] = vectors[:away] @ np.linalg.inv(vectors[away:])
    return solutions if np.iscomplexobj(matrices) else solutions.real
