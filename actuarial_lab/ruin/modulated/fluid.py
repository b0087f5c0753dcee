"""First passage by fluid embedding.

Each phase-type jump is stretched into a ramp of slope 1 or -1, during which the clock and the environment
stand still. The path is then continuous and visits the same extremes, and its first passage solves linear
differential equations with constant coefficients. The level is the distance from a barrier, so a state moves
either `away` from the barrier or `toward` it.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ...arguments import Floats
from .matrices import Matrices, exponential, exponentials_times, leftmost_modes, propagate, stationary_law
from .phases import MOST_PHASES, Phases


class Jumps(NamedTuple):
    """Jumps away from the barrier (`direction` 1) or toward it (-1), at an intensity for each state.

    Jumps that are not `live` never start here, but one that started elsewhere can finish.
    """

    phases: Phases
    intensities: Floats
    direction: int
    live: bool = True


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
        for phases, intensities, _, live in jumps:
            for state in np.flatnonzero(intensities):
                ramp = slice(first, first := first + phases.initial.size)
                generator[ramp, ramp], generator[ramp, state] = phases.rates, phases.exits
                generator[state, ramp] = live * intensities[state] * phases.initial
                generator[state, state] -= live * intensities[state]
        self.away = int((slopes > 0).sum())
        self.moving = np.concatenate([np.flatnonzero(slopes > 0), np.flatnonzero(slopes < 0)])
        self.size = self.moving.size
        self._among_moving = generator[np.ix_(self.moving, self.moving)] / np.abs(slopes[self.moving, None])
        self._among_real = generator[: self.states, : self.states]
        self._into_real = generator[self.moving, : self.states]
        self._out_of_real = generator[: self.states, self.moving]
        fastest = -np.diag(self._among_real).min() - abs(slope) * np.diag(self._among_moving).min()
        self.instant = 1e-3 / fastest

    def _at(self, u: Matrices) -> tuple[Matrices, Matrices]:
        """For each rate u of discount: the generator per unit of level, and from each state of the
        environment the discounted law of the first moving state."""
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
    def clock(self) -> Floats:
        """The real time that passes per unit of level, in each moving state."""
        return -self._taylor(1)[0][1].sum(axis=1)

    @cached_property
    def returns(self) -> Floats:
        return first_returns(self.rates, self.away)

    def _ladder(self, rates: Matrices, returns: Matrices) -> Matrices:
        """The generator of the state in which each new lowest level is first reached."""
        return rates[..., self.away :, self.away :] + rates[..., self.away :, : self.away] @ returns

    @cached_property
    def ladder(self) -> Floats:
        return self._ladder(self.rates, self.returns)

    def _start(self, start: Floats | None, entries: Matrices, returns: Matrices) -> Matrices:
        """The law of the state in which the level first falls below where it started."""
        if start is None:
            return entries[..., : self.away] @ returns + entries[..., self.away :]
        return start[None] @ returns

    def reaches(self, distances: Floats) -> Floats:
        """The probability of ever reaching the barrier, with axes (distance, state of the environment)."""
        first = self._start(None, self._taylor(0)[1][0], self.returns)
        return propagate(self.ladder[None], distances, np.ones(len(self.ladder)))[0] @ first.T

    def transform(
        self, u: Matrices, start: Floats | None = None, head_start: float = 0.0
    ) -> Callable[[Floats], Matrices]:
        """E exp(-u T) as a function of the distance x, with axes (u, x, start), for Re u > 0.

        T is the time to reach the barrier, less `head_start` * x. The start is each state of the environment,
        or else the law `start` of the away states.
        """
        firsts, ladders = [], []
        for batch in np.array_split(u, u.size * self.size**2 // 10**6 + 1):
            rates, entries = self._at(batch)
            returns = _decaying_graph(_flow(rates, self.away), self.away)
            firsts.append(self._start(start, entries, returns))
            ladders.append(self._ladder(rates, returns))
        toward = self.size - self.away
        first = np.concatenate(firsts)
        ladder = np.concatenate(ladders) + head_start * u[:, None, None] * np.eye(toward)
        return lambda distances: propagate(ladder, distances, np.ones(toward)) @ first.mT

    def survival_transform(self, u: Matrices, start: Floats, distance: float, head_start: float) -> Matrices:
        """(1 - E exp(-u T)) / u for T as in `transform`, free of the subtraction that would spoil small u."""
        values, up, down = [], slice(self.away), slice(self.away, None)
        for batch in np.array_split(u, u.size * self.size**2 // 10**6 + 1):
            rates, discount = self._at(batch)[0], batch[:, None, None]
            returns = _decaying_graph(_flow(rates, self.away), self.away)
            if self.slope:
                clock = self.clock[None, :, None]
            else:
                stays = np.linalg.inv(discount * np.eye(self.states) - self._among_real)
                clock = self._into_real @ stays.sum(axis=2, keepdims=True)
            # The discounted time to come back to a level, and then to gain each unit of distance.
            climb = rates[:, up, up] + returns @ rates[:, down, up]
            excursion = np.linalg.solve(-climb, clock[:, up] + returns @ clock[:, down])
            per_unit = clock[:, down] + rates[:, down, up] @ excursion - head_start
            ladder = self._ladder(rates, returns) + head_start * discount * np.eye(self.size - self.away)
            unit = np.abs(per_unit).max() / np.abs(self.rates).max()
            widened = np.pad(np.concatenate([ladder, per_unit / unit], axis=2), ((0, 0), (0, 1), (0, 0)))
            descent = unit * exponential(widened * distance)[:, :-1, -1:]
            values.append((excursion + returns @ descent)[:, :, 0] @ start)
        return np.concatenate(values)

    def moments(self, distances: Floats, order: int, start: Floats | None = None) -> Floats:
        """E[T**k; T finite] for k = 0, ..., order, with axes (k, distance, start).

        The Taylor coefficients in u of the matrix of returns solve one Sylvester equation each. Series are
        multiplied and exponentiated as block triangular matrices.
        """
        rates, entries = self._taylor(order)
        up, down = slice(self.away), slice(self.away, None)
        returns, ladders = [self.returns], [self.ladder]
        climb = rates[0][up, up] + self.returns @ rates[0][down, up]
        for k in range(1, order + 1):
            known = rates[k][down, down] + sum(rates[k - j][down, up] @ returns[j] for j in range(k))
            rest = rates[k][up, down] + self.returns @ known
            rest += sum(rates[k - j][up, up] @ returns[j] for j in range(k))
            rest += sum(returns[j] @ ladders[k - j] for j in range(1, k))
            returns.append(linalg.solve_sylvester(climb, self.ladder, -rest))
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
        series = exponentials_times(_product_form(ladders, unit), distances, ones) @ _product_form(firsts, unit).T
        coefficients = series.reshape(distances.size, order + 1, -1).transpose(1, 0, 2)[::-1]
        return np.array([math.factorial(k) * term / (-unit) ** k for k, term in enumerate(coefficients)])


def _product_form(series: list[Floats], unit: float) -> Floats:
    shifts = (np.eye(len(series), k=k) * unit**k for k in range(len(series)))
    return np.sum([np.kron(shift, term) for shift, term in zip(shifts, series, strict=True)], axis=0)


def _flow(rates: Matrices, away: int) -> Matrices:
    """M in the equation f' = M f that probabilities of passage obey as functions of the level."""
    return rates * np.where(np.arange(rates.shape[-1]) < away, -1, 1)[:, None]


def first_returns(rates: Floats, away: int) -> Floats:
    """From each away state, the probability of first coming back to the same level in each toward state."""
    flow = _flow(rates, away)
    flux = stationary_law(rates) * np.where(np.arange(len(rates)) < away, 1, -1)
    # With little drift the eigenvalue 0 nearly meets its neighbour. Moving it aside keeps the subspace.
    size = np.abs(flow).max()
    shift = size * np.outer(flux, flux) / (flux @ flux) if flux.sum() > 0 else -size / len(rates)
    return _decaying_graph((flow + shift)[None], away)[0]


def _decaying_graph(flows: Matrices, away: int) -> Matrices:
    """X such that the columns of X over I span the leftmost invariant subspace of each matrix."""
    count = flows.shape[-1] - away
    roots, basis, inverses, safe = leftmost_modes(flows, count)
    graphs = basis[:, :away] @ inverses
    for place in np.flatnonzero(~safe):
        cut = roots[place, count - 1 : count + 1].real.mean()
        vectors = linalg.schur(flows[place] - cut * np.eye(away + count), sort="lhp")[1][:, :count]
        graphs[place] = vectors[:away] @ np.linalg.inv(vectors[away:])
    return graphs if np.iscomplexobj(flows) else graphs.real
