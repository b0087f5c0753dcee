"""Phase-type laws: the amounts for which the exact methods work."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg
from scipy.sparse.csgraph import shortest_path

from ...arguments import Floats, numbers, plain
from ...risk.laws.engine import SAME, Engine, Tail, least_where
from ...risk.laws.law import Law, shares_of_one
from ...risk.laws.mixture import MixtureEngine
from ...risk.laws.scipy_laws import ContinuousEngine
from .matrices import propagate

MOST_PHASES = 200  # the work on their matrices grows with the cube
_BOUNDING_MOMENT = 8  # any order bounds a quantile by Markov's inequality; a higher one is tighter in the tail


class Phases(NamedTuple):
    """A chain that starts by the law `initial`, moves at `rates`, and ends at the rates `exits`."""

    initial: Floats
    rates: Floats

    @property
    def exits(self) -> Floats:
        return np.maximum(-self.rates.sum(axis=1), 0)

    def moment(self, order: int) -> float:
        """E X**k = k! initial @ (-rates)**-k @ 1."""
        stays = np.linalg.matrix_power(np.linalg.inv(-self.rates), order)
        return math.factorial(order) * float(self.initial @ stays.sum(axis=1))

    def along(self, x: ArrayLike, vector: Floats) -> Floats:
        """initial @ exp(rates * x) @ vector: the survival function for ones, and the density for `exits`."""
        curve = propagate(self.rates[None], np.maximum(np.ravel(x), 0), vector)[0] @ self.initial
        return np.maximum(curve, 0).reshape(np.shape(x))


class _Frozen:
    """The methods of a frozen scipy distribution that `ContinuousEngine` builds on."""

    def __init__(self, phases: Phases) -> None:
        self.phases = phases

    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def sf(self, x: Floats) -> Floats:
        inside = np.minimum(self.phases.along(x, np.ones(self.phases.initial.size)), 1)
        return np.where(x > 0, inside, 1.0)

    def cdf(self, x: Floats) -> Floats:
        return 1 - self.sf(x)

    def logpdf(self, x: Floats) -> Floats:
        return np.log(self.phases.along(x, self.phases.exits) * (x >= 0))

    def isf(self, q: Floats) -> Floats:
        markov_bound = (self.phases.moment(_BOUNDING_MOMENT) / q) ** (1 / _BOUNDING_MOMENT)
        return least_where(lambda x: self.sf(x) <= q, np.zeros_like(q), markov_bound)

    def ppf(self, p: Floats) -> Floats:
        return self.isf(1 - p)

    def rvs(self, size: Any, random_state: np.random.Generator) -> Any:
        """Run each chain, one jump at a time, until it ends."""
        initial, rates = self.phases
        leaving = -np.diag(rates)
        onward = np.cumsum(rates + np.diag(leaving), axis=1) / leaving[:, None]
        totals = np.zeros(() if size is None else size)
        running = np.arange(totals.size)
        phase = random_state.choice(initial.size, running.size, p=initial)
        while running.size:
            totals.reshape(-1)[running] += random_state.standard_exponential(running.size) / leaving[phase]
            phase = (random_state.random((running.size, 1)) >= onward[phase]).sum(axis=1)
            running, phase = running[phase < initial.size], phase[phase < initial.size]
        return plain(totals)


class PhaseType(Law):
    """A phase-type distribution of amounts: that of the time which a Markov chain takes to end.

    Sums and mixtures of exponential amounts are of this kind. The states of the chain are called phases.

    Parameters
    ----------
    initial
        For each phase, the probability that the chain starts in it. They add up to 1.
    rates
        A square matrix, per unit of money. `rates[i][j]` is the rate of moving from phase i to phase j, and
        `rates[i][i]` is minus the rate of leaving phase i. The chain ends at the rate by which row i falls short of 0.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> amount = al.PhaseType([1, 0], [[-1, 1], [0, -0.5]])  # the sum of exponentials with means 1 and 2
    >>> amount.mean(), amount.var()
    (3.0, 5.0)
    """

    def __init__(self, initial: ArrayLike, rates: ArrayLike) -> None:
        start, moves = shares_of_one("initial", initial), numbers("rates", rates)
        if start.ndim != 1 or moves.shape != (start.size, start.size):
            raise ValueError(
                f"rates must be a square matrix with a row for each of the {start.size} initial "
                f"probabilities, got shape {moves.shape}"
            )
        _refuse_many(start.size)
        between, slack = moves - np.diag(np.diag(moves)), SAME * np.abs(np.diag(moves))
        if (between < 0).any() or (moves.sum(axis=1) > slack).any():
            raise ValueError("rates must not be negative off the diagonal, and no row may add up to over 0")
        leads_to = np.isfinite(shortest_path(between > 0))
        if not leads_to[:, moves.sum(axis=1) < -slack].any(axis=1).all():
            raise ValueError("rates must let the chain end from every phase; a row that adds up to 0 cannot")
        used = leads_to[start > 0].any(axis=0)
        self.internal = PhaseTypeEngine(Phases(start[used], moves[np.ix_(used, used)]))


class PhaseTypeEngine(ContinuousEngine):
    """The tail's rate is the slowest decay among the eigenvalues of the rates."""

    def __init__(self, phases: Phases) -> None:
        self.phases = phases
        self.tail = Tail(rate=float(-np.linalg.eigvals(self.phases.rates).real.max()))
        super().__init__(_Frozen(self.phases), "rates")

    def __repr__(self) -> str:
        return f"PhaseType({self.phases.initial.size} phases, mean {self.mean():.6g})"

    def moment(self, order: int, about: float = 0.0) -> float:
        return math.fsum(
            math.comb(order, k) * (-about) ** (order - k) * self.phases.moment(k) for k in range(order + 1)
        )


def _refuse_many(phases: float) -> None:
    if phases > MOST_PHASES:
        raise ValueError(f"the exact method takes at most {MOST_PHASES} phases, and this needs {phases:,.0f}")


def phases_of(law: Law, name: str, instead: str) -> Phases:
    """The phases of a law, or an error that ends by saying what to do `instead`."""
    return _phases_of(law.internal, name, instead)


def _phases_of(law: Engine, name: str, instead: str) -> Phases:
    if isinstance(law, PhaseTypeEngine):
        return law.phases
    if isinstance(law, MixtureEngine):
        parts = [_phases_of(part, name, instead) for part in law.components]
        initial = [weight * part.initial for weight, part in zip(law.weights, parts, strict=True)]
        return Phases(np.concatenate(initial), linalg.block_diag(*(part.rates for part in parts)))
    gamma_families = ("expon", "gamma", "erlang", "chi2")
    if isinstance(law, ContinuousEngine) and law.family in gamma_families and law.support()[0] == 0:
        # A gamma law of whole shape is Erlang's: that many equal phases in a row.
        shape = law.mean() ** 2 / law.var()
        count = round(shape)
        if math.isclose(shape, count, rel_tol=1e-10):
            _refuse_many(count)
            chain = np.eye(count, k=1) - np.eye(count)
            return Phases(np.eye(count)[0], chain * count / law.mean())
    raise ValueError(
        f"The exact method needs phase-type {name}: stats.expon, stats.erlang, stats.gamma of whole shape "
        f"(all starting at 0), a PhaseType, or a Mixture of these. For {law!r:.80}, {instead}."
    )
