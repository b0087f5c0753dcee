"""The two ways a portfolio holds its policies: groups with any claim law, and rows of fixed sums."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from scipy import stats

from ...arguments import Floats
from ..laws.conversion import as_law
from ..laws.discrete import Discrete, DiscreteEngine, sums_from_right
from ..laws.engine import Engine, Tail, merged
from ..laws.law import Law
from ..laws.payment import Payment
from .transforms import Part

MOST_LAWS = 1000  # each needs its own transform
_MOST_SEPARATE_ROWS = 12  # more rows of fixed sums than this are pooled, which saves a transform for each
_MOST_POOLED_PROBABILITY = 0.45  # the pooling series converges below 0.5; at 0.45 it takes some 220 terms
_NEGLIGIBLE_INTENSITY = 1e-19  # where that series is cut: below round-off even when added over many rows
_DRAWS_AT_ONCE = 2**18  # 2 MB


class Policies(ABC):
    """Rows of like policies, `numbers` in each. An array from a method describes one policy of each row."""

    numbers: Floats

    def total(self, per_policy: Floats) -> Any:
        """The sum over all the policies. Empty rows are skipped, as their entries may be infinite."""
        present = self.numbers > 0
        return self.numbers[present] @ per_policy[present]

    @abstractmethod
    def cumulants(self, order: int) -> Floats:
        """The means, the variances or the third central moments."""

    @abstractmethod
    def supports(self) -> Floats:
        """The least claims, and the greatest."""

    @abstractmethod
    def chances_of_least(self) -> Floats: ...

    @abstractmethod
    def limited_moments(self, limit: float) -> Floats:
        """E min(X, limit), and E min(X, limit)**2."""

    @abstractmethod
    def largest_claim(self) -> float:
        """The greatest claim, or with no such bound an amount that practically none reaches."""

    @abstractmethod
    def mgfs(self, r: Floats) -> Floats: ...

    @abstractmethod
    def is_discrete(self) -> bool: ...

    @abstractmethod
    def tail(self) -> Tail: ...

    @abstractmethod
    def limited(self, limit: float) -> "Policies":
        """The same policies with each claim cut to the limit."""

    @abstractmethod
    def parts(self) -> list[Part]: ...

    @abstractmethod
    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        """Simulated totals."""


class PolicyGroups(Policies):
    """Each group has a number of independent policies and the law of one policy's claims."""

    def __init__(self, numbers: Floats, laws: list[Engine]) -> None:
        self.numbers, self._laws = numbers, laws

    def _each(self, value: Any) -> Floats:
        return np.array([value(law) for law in self._laws])

    def cumulants(self, order: int) -> Floats:
        return self._each(lambda law: law.mean() if order == 1 else law.central_moment(order))

    def supports(self) -> Floats:
        return self._each(lambda law: law.support()).T

    def chances_of_least(self) -> Floats:
        return self._each(lambda law: law.pmf_at(law.support()[0]))

    def limited_moments(self, limit: float) -> Floats:
        return self._each(lambda law: (law.limited_mean(np.array([limit]))[0], law.limited_square(limit))).T

    def largest_claim(self) -> float:
        return float(self._each(lambda law: min(law.support()[1], law.rough_isf(1e-8) * 4)).max())

    def mgfs(self, r: Floats) -> Floats:
        return self._each(lambda law: law.mgf(r))

    def is_discrete(self) -> bool:
        return all(law.is_discrete for law in self._laws)

    def tail(self) -> Tail:
        return Tail(*self._each(lambda law: law.tail)[self.numbers > 0].min(axis=0).tolist())

    def limited(self, limit: float) -> "PolicyGroups":
        return PolicyGroups(self.numbers, [_limited(law, limit) for law in self._laws])

    def parts(self) -> list[Part]:
        rows, parts = [], []
        for count, law in zip(self.numbers, self._laws, strict=True):
            if not count or not law.support()[1]:
                continue
            if isinstance(law, DiscreteEngine) and law.values.size == 2 and not law.values[0]:
                rows.append((count, law.values[1], law.masses[1]))
            else:
                parts.append(Part(Discrete([count]).internal, law))
        return _checked(parts + (FixedSums(*np.array(rows).T).parts() if rows else []))

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        totals = np.zeros(size)
        for count, law in zip(self.numbers.astype(int), self._laws, strict=True):
            if isinstance(law, DiscreteEngine) and law.values.size <= count:
                totals += rng.multinomial(count, law.masses, size) @ law.values
                continue
            at_once = max(_DRAWS_AT_ONCE // size, 1)
            for done in range(0, count, at_once):
                policies = min(at_once, count - done)
                totals += np.reshape(law.rvs(policies * size, rng), (policies, size)).sum(axis=0)
        return totals


class FixedSums(Policies):
    """Each row has a number of policies that pay their sum insured with its probability, or nothing."""

    def __init__(self, numbers: Floats, sums: Floats, probabilities: Floats) -> None:
        self.numbers, self._sums, self._q = numbers, sums, probabilities

    def cumulants(self, order: int) -> Floats:
        q = self._q
        return self._sums**order * (q, q * (1 - q), q * (1 - q) * (1 - 2 * q))[order - 1]

    def supports(self) -> Floats:
        return self._sums * np.array([self._q == 1, self._q > 0])

    def chances_of_least(self) -> Floats:
        return np.where((self._q == 1) | (self._sums == 0), 1.0, 1 - self._q)

    def limited_moments(self, limit: float) -> Floats:
        return self._q * np.minimum(self._sums, limit) ** np.array([[1], [2]])

    def largest_claim(self) -> float:
        return float(self._sums.max())

    def mgfs(self, r: Floats) -> Floats:
        return 1 + self._q[:, None] * np.expm1(np.outer(self._sums * (self._q > 0), r))

    def is_discrete(self) -> bool:
        return True

    def tail(self) -> Tail:
        return Tail()

    def limited(self, limit: float) -> "FixedSums":
        return FixedSums(self.numbers, np.minimum(self._sums, limit), self._q)

    def parts(self) -> list[Part]:
        at_risk = self.numbers * self._sums * self._q > 0
        # Equal rows are joined. As complex numbers, the pairs sort in one pass.
        pairs, places = np.unique((self._sums + 1j * self._q)[at_risk], return_inverse=True)
        numbers = np.bincount(places, self.numbers[at_risk]).astype(float)
        sums, q = pairs.real, pairs.imag
        pooled = (q <= _MOST_POOLED_PROBABILITY) & (q.size > _MOST_SEPARATE_ROWS)
        _checked(q[~pooled])
        parts = [
            Part(Discrete([count]).internal, Discrete([0, amount], [1 - chance, chance]).internal)
            for count, amount, chance in zip(numbers[~pooled], sums[~pooled], q[~pooled], strict=True)
        ]
        return [*parts, _pool(numbers[pooled], sums[pooled], q[pooled])] if pooled.any() else parts

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        totals, at_once = np.zeros(size), max(_DRAWS_AT_ONCE // size, 1)
        for start in range(0, self._q.size, at_once):
            rows = slice(start, start + at_once)
            claims = rng.binomial(self.numbers[rows, None].astype(int), self._q[rows, None], (self._q[rows].size, size))
            totals += self._sums[rows] @ claims
        return totals


def _limited(law: Engine, limit: float) -> Engine:
    if isinstance(law, DiscreteEngine):
        return Discrete(np.minimum(law.values, limit), law.masses).internal
    return Payment(Law(law), limit=limit).internal


def _checked(parts: Any) -> Any:
    if len(parts) > MOST_LAWS:
        raise ValueError(
            f"the portfolio has {len(parts):,} different claim laws, and the limit is {MOST_LAWS:,}, "
            f"not counting fixed sums with probabilities up to {_MOST_POOLED_PROBABILITY}. Merge similar groups, "
            "or use approximation() or rvs()."
        )
    return parts


def _pool(numbers: Floats, sums: Floats, q: Floats) -> Part:
    """Any number of fixed-sum policies as one compound Poisson part, with no approximation.

    With the odds r = q/(1 - q), ln(1 - q + q z**b) = ln(1 - q) + r z**b - r**2 z**(2b)/2 + ..., so the policy
    acts as Poisson claims of b, 2b, ... whose intensities alternate in sign. This is the series behind
    De Pril's recursion and Kornya's approximation, here summed to round-off.
    """
    odds, terms = q / (1 - q), numbers * q / (1 - q)
    values: list[Floats] = []
    weights = []
    while terms.size:
        order = len(values) + 1
        values.append(order * sums)
        weights.append(terms / order)
        kept = np.abs(terms * odds) > _NEGLIGIBLE_INTENSITY
        terms, odds, sums = (-terms * odds)[kept], odds[kept], sums[kept]
    amounts, intensities = merged(np.concatenate(values), np.concatenate(weights))
    return Part(
        as_law(stats.poisson(intensities.sum())).internal, _SignedMeasure(amounts, intensities / intensities.sum())
    )


class _SignedMeasure(DiscreteEngine):
    """A table whose weights may be negative. Only the operations that are linear in them make sense."""

    def __init__(self, values: Floats, masses: Floats) -> None:
        self.values, self.masses, self._above = values, masses, sums_from_right(masses)

    def rough_isf(self, q: float) -> float:
        return float(self.values[np.flatnonzero(np.abs(self._above) > q)[-1]])
