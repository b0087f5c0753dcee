"""The stationary distribution of a fund with phase-type sizes, by the renewal-reward theorem.

A cycle is a low spell and then a high one. The long-run share of time at a capital is the mean time that a cycle
spends there, over the mean length of a cycle. The states in which successive cycles begin form a Markov chain, and
the mean is taken over its stationary distribution.

A spell is a first passage of a fluid queue: it starts just past one threshold and ends at the other. Measured
from the threshold that ends it, each regime is the mirror image of the other, so one class serves both.
../modulated/fluid.py explains the fluid queue and its matrices.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from ...arguments import Floats
from ..modulated.durations import Duration
from ..modulated.fluid import Fluid, Jumps, first_returns
from ..modulated.matrices import Matrices, exponential, exponentials_times, propagate, stationary_distribution
from ..modulated.phases import phases_of
from .rules import REGIMES, Rules


class Occupation:
    """The mean time that one spell spends at each distance: its occupation density, found by counting level crossings.

    The spell starts at the distance `gap`, in an away state with the distribution `entry`. The mean numbers of
    crossings of each level solve linear differential equations. Beyond the gap they only decay. Within it there is
    one part that decays outward from 0 and one that spreads inward from the gap. Each is written from the end at
    which it is largest, so no exponential grows, however wide the gap.
    """

    def __init__(self, fluid: Fluid, gap: float, entry: Floats) -> None:
        self.fluid, self.gap, self.entry = fluid, gap, entry
        rates, back = fluid.rates, fluid.returns
        away, toward = slice(fluid.away), slice(fluid.away, None)
        # Ψ of the mirror image: from a toward state, back to the same level in an away state.
        back_out = first_returns(np.roll(rates, -fluid.away, axis=(0, 1)), fluid.size - fluid.away)
        self._outward = rates[away, away] + back @ rates[toward, away]
        self._inward = rates[toward, toward] + back_out @ rates[away, toward]
        self._outward_time = fluid.pace[away] + back @ fluid.pace[toward]
        self._inward_time = fluid.pace[toward] + back_out @ fluid.pace[away]
        # Nothing leaves distance 0, and crossings match on both sides of the gap except for the entry.
        self._from_gap = np.linalg.solve((np.eye(len(back_out)) - back_out @ back).T, entry @ back)
        self._from_zero = -self._from_gap @ exponential(self._inward * gap) @ back_out
        self._carried = self._from_zero @ exponential(self._outward * gap)
        self._onward = entry + self._carried + self._from_gap @ back_out
        self._time_beyond = linalg.solve(-self._outward, self._outward_time)
        self.total = float(self.beyond(np.zeros(1))[0])

    def _decay(self, row: Floats, distances: Floats, column: Floats) -> Floats:
        return propagate(self._outward[None], distances, column)[0] @ row

    def _inward_integral(self, lengths: Floats, repeats: int) -> Floats:
        """The inward part, integrated once or twice over these lengths by one larger exponential (Van Loan)."""
        size = len(self._inward)
        augmented = linalg.block_diag(self._inward, np.eye(repeats, k=1))
        augmented[:size, size] = self._inward_time
        return exponentials_times(augmented, lengths, np.eye(size + repeats)[-1])[:, :size] @ self._from_gap

    def density_within(self, distances: Floats) -> Floats:
        inward = propagate(self._inward[None], self.gap - distances, self._inward_time)[0] @ self._from_gap
        return inward + self._decay(self._from_zero, distances, self._outward_time)

    def density_past(self, excess: Floats) -> Floats:
        return self._decay(self._onward, excess, self._outward_time)

    def crossings_past(self, excess: float) -> Floats:
        """The distribution of the away state in which the level `excess` past the gap is crossed."""
        # Taking out the slowest decay changes no ratio, and prevents underflow far out.
        slowest = np.linalg.eigvals(self._outward).real.max()
        crossings = self._onward @ exponential((self._outward - slowest * np.eye(self.fluid.away)) * excess)
        return crossings / crossings.sum()

    def beyond(self, distances: Floats) -> Floats:
        """The time spent further out than each distance."""
        time = self._decay(self._onward, np.maximum(distances - self.gap, 0), self._time_beyond)
        inside = distances < self.gap
        if inside.any():
            near, which = np.unique(np.maximum(distances[inside], 0), return_inverse=True)
            within = self._decay(self._from_zero, near, self._time_beyond) - self._carried @ self._time_beyond
            time[inside] += (within + self._inward_integral(self.gap - near, 1))[which]
        return time

    def first_moment(self) -> float:
        """The integral of the distance over the spell."""
        twice = np.linalg.solve(-self._outward, self._time_beyond)
        outward = (self._onward + self._from_zero - self._carried) @ twice
        outward += self.gap * (self._onward - self._carried) @ self._time_beyond
        return float(outward + self._inward_integral(np.array([self.gap]), 2)[0])


def occupations(rules: Rules) -> dict[str, Occupation]:
    """One mean cycle of the fund, by regime."""
    instead, income = "use simulate() or approximation()", rules.income
    fluids = {}
    for regime, sign in zip(REGIMES, (-1, 1), strict=True):
        jumps = [Jumps(phases_of(income.sizes, "income", instead), income.intensities, sign)]
        # A payout keeps the distribution of the regime in which it began, so each regime carries the phases of both.
        for origin, stream in rules.payouts.items():
            intensities = np.full(income.states, stream.mean_intensity)
            jumps.append(Jumps(phases_of(stream.sizes, "payouts", instead), intensities, -sign, origin == regime))
        fluids[regime] = Fluid(income.generator, -sign * rules.steady[regime], jumps)
    # For each regime: from the state in which a spell begins to that in which it ends, and the next begins.
    low, high = (fluid.returns @ exponential(fluid.ladder * rules.gap) for fluid in fluids.values())
    into_low = stationary_distribution(low @ high - np.eye(len(low))) if len(low) > 1 else np.ones(1)
    return {
        "low": Occupation(fluids["low"], rules.gap, into_low),
        "high": Occupation(fluids["high"], rules.gap, into_low @ low),
    }


def _least_pace(fluid: Fluid) -> float:
    """The least time per unit of distance: steady spending cannot go faster than its rate, but a jump can."""
    return -1 / fluid.slope if fluid.slope < 0 else 0.0


def spell(fluid: Fluid, entry: Floats, distance: float) -> Duration:
    """The length of a whole spell. Its density jumps at the least possible length, so that is taken out as a delay."""
    return Duration(
        lambda u: fluid.transform(u, entry, _least_pace(fluid)),
        lambda: fluid.moments(np.array([distance]), 2, entry)[1:],
        np.array(distance),
        fluid.shortest_time,
        delay=_least_pace(fluid) * distance,
    )


def remainder(fluid: Fluid, entry: Floats, distance: float) -> Duration:
    """What is left of a spell at a random moment within one: the equilibrium distribution of renewal theory.

    Its density is P(spell > t) / E spell. That is constant until the delay; the transform is of the rest.
    """
    _, first, second, third = fluid.moments(np.array([distance]), 3, entry).ravel()

    def transform(u: Matrices) -> Callable[[Floats], Matrices]:
        values = fluid.survival_transform(u, entry, distance, _least_pace(fluid)) / first
        return lambda _: values[:, None, None]

    moments, delay = np.array([second / 2, third / 3]) / first, _least_pace(fluid) * distance
    return Duration(
        transform, lambda: moments, np.array(distance), fluid.shortest_time, delay=delay, density_before_delay=1 / first
    )
