"""The individual model: a fixed list of independent policies."""

from __future__ import annotations

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, number, numbers
from ...simulation import Seed, run_blocks
from ..laws.conversion import as_amounts
from ..laws.engine import Tail
from .policies import FixedSums, Policies, PolicyGroups
from .retention import safest_retention
from .total import Total, TotalEngine
from .transforms import Part

MOST_POLICIES = 1e8


class Portfolio(Total):
    """The total claims in the individual model: a fixed list of independent policies.

    Moments come from formulas. Probabilities, quantiles and stop-loss premiums have a relative accuracy of 1e-4.

    Parameters
    ----------
    groups
        A list of pairs: a number of policies, and the distribution of what one of them pays, in units of money.
        That distribution includes the probability of paying 0.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> portfolio = al.Portfolio([(4, {0: 0.8, 1: 0.1, 2: 0.1})])
    >>> portfolio.pmf([0, 1, 2]).round(4)
    array([0.4096, 0.2048, 0.2432])
    >>> portfolio.ppf(0.9)
    3.0
    """

    internal: PortfolioEngine

    def __init__(self, groups: Iterable[tuple[int, Any]]) -> None:
        try:
            pairs = [(count, law) for count, law in groups]
        except (TypeError, ValueError):
            raise TypeError(
                "groups must be a list of pairs (number of policies, law of one policy's claims), "
                f"such as [(1000, {{0: 0.99, 5000: 0.01}})]; got {groups!r:.60}"
            ) from None
        laws = [as_amounts(law, f"the claims of group {place}").internal for place, (_, law) in enumerate(pairs, 1)]
        self.internal = PortfolioEngine(PolicyGroups(_numbers_of_policies([count for count, _ in pairs]), laws))

    @classmethod
    def from_policies(cls, sums: ArrayLike, probabilities: ArrayLike, counts: ArrayLike = 1) -> Portfolio:
        """A portfolio of policies that pay a fixed sum or nothing.

        Each argument is a list with an entry for each group of policies, or one number for all the groups.

        Parameters
        ----------
        sums
            The sum insured of one policy, in units of money.
        probabilities
            The probability that a policy pays its sum: 0.02 means 2%.
        counts
            The number of policies in the group.

        Examples
        --------
        >>> import actuarial_lab as al
        >>> round(al.Portfolio.from_policies([1000, 5000], 0.02, counts=[300, 100]).mean())
        16000
        """
        columns = (
            numbers("counts", counts),
            numbers("sums", sums, at_least=0),
            numbers("probabilities", probabilities, at_least=0, at_most=1),
        )
        if len({column.size for column in columns} - {1}) > 1 or any(column.ndim > 1 for column in columns):
            shapes = ", ".join(str(column.shape) for column in (*columns[1:], columns[0]))
            raise ValueError(f"sums, probabilities and counts must be flat lists of one length, got {shapes}")
        alike, amounts, chances = (np.array(column, ndmin=1) for column in np.broadcast_arrays(*columns))
        return cls._of(FixedSums(_numbers_of_policies(alike), amounts, chances))

    @classmethod
    def _of(cls, policies: Policies) -> Portfolio:
        portfolio = cls.__new__(cls)
        portfolio.internal = PortfolioEngine(policies)
        return portfolio

    def premiums(self, fund: float, share_by: str = "mean") -> Floats:
        """The premium of one policy in each group, such that all the premiums add up to `fund`.

        Each policy pays its mean claim and a part of the loading, which is `fund` less the mean total.

        Parameters
        ----------
        fund
            The money to be collected from all the policies together.
        share_by
            How the loading is shared: "equal", or in proportion to each policy's "mean", "variance" or "std".
        """
        if share_by not in ("equal", "mean", "variance", "std"):
            raise ValueError(f'share_by must be "equal", "mean", "variance" or "std", got {share_by!r:.60}')
        policies = self.internal.policies
        fund, means = number("fund", fund, at_least=0), policies.cumulants(1)
        if share_by in ("equal", "mean"):
            weights = means if share_by == "mean" else np.ones(means.size)
        else:
            weights = policies.cumulants(2) ** (1 if share_by == "variance" else 0.5)
        if not 0 < policies.total(weights) < math.inf or self.mean() == math.inf:
            raise ValueError(f"the loading cannot be shared by {share_by}: the moments are zero or infinite")
        return means + (fund - self.mean()) * weights / policies.total(weights)

    def retained(self, retention: float) -> Portfolio:
        """The portfolio that the insurer keeps after excess-of-loss reinsurance of each policy.

        Parameters
        ----------
        retention
            The most that the insurer pays on one policy, in units of money.
        """
        return self._of(self.internal.policies.limited(number("retention", retention, at_least=0, infinite=True)))

    def best_retention(self, fund: float, reinsurer_loading: float) -> float:
        """The retention with the least probability of ruin, by the normal approximation.

        The result is the greatest possible claim if reinsurance does not help, and 0 if the fund can pay for
        reinsuring everything.

        Parameters
        ----------
        fund
            The money from which the insurer pays the reinsurer's premium, and then its own part of the claims.
        reinsurer_loading
            By how much the reinsurer's premium exceeds the mean claims that it takes over: 0.25 means 25% more.
        """
        fund, mean = number("fund", fund), self.mean()
        loading = number("reinsurer_loading", reinsurer_loading, at_least=0)
        if fund <= mean:
            raise ValueError(f"fund must exceed the mean total claims, {mean:g}; got {fund:g}")
        if fund >= (1 + loading) * mean:
            return 0.0
        return safest_retention(self.internal.policies, fund, loading)


class PortfolioEngine(TotalEngine):
    def __init__(self, policies: Policies) -> None:
        self.policies = policies

    def __repr__(self) -> str:
        counts = self.policies.numbers
        return f"<Portfolio: {counts.sum():,.0f} policies, mean total claims {self.mean():.6g}>"

    def _parts(self) -> list[Part]:
        return self.policies.parts()

    def _cumulant(self, order: int) -> float:
        return float(self.policies.total(self.policies.cumulants(order)))

    @cached_property
    def _support(self) -> tuple[float, float]:
        low, high = self.policies.supports()
        return float(self.policies.total(low)), float(self.policies.total(high))

    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _chance_of_least(self) -> float:
        return float(np.prod(self.policies.chances_of_least() ** self.policies.numbers))

    @property
    def is_discrete(self) -> bool:
        return self.policies.is_discrete()

    @property
    def tail(self) -> Tail:
        return self.policies.tail()

    def mgf(self, r: Floats) -> Floats:
        return np.prod(self.policies.mgfs(r) ** self.policies.numbers[:, None], axis=0)

    def rvs(self, size: int, random_state: Seed = None, executor: Executor | None = None) -> Floats:
        size = int(number("size", size, at_least=0, at_most=1e9, whole=True))
        return np.concatenate([np.empty(0), *run_blocks(self.policies.sample, size, random_state, executor)])


def _numbers_of_policies(value: ArrayLike) -> Floats:
    counts = numbers("the number of policies", value, at_least=0, whole=True)
    if not 0 < counts.sum() <= MOST_POLICIES:
        raise ValueError(f"a portfolio must have from 1 to {MOST_POLICIES:,.0f} policies, got {counts.sum():,.0f}")
    return counts
