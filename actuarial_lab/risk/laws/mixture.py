"""A mixture of laws, which may be discrete, continuous or both."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, plain
from ...simulation import generator
from .base import (
    SAME,
    TINY,
    Kernel,
    Law,
    Tail,
    just_above,
    least_where,
    merged,
    shares_of_one,
)
from .conversion import as_law
from .discrete import Discrete


class Mixture(Law):
    """One of several distributions, chosen with the given weights. A number stands for that fixed amount.

    A policy that has a claim with probability 0.02:

    >>> from scipy import stats
    >>> Mixture([0, stats.expon(scale=500)], [0.98, 0.02]).mean()
    10.0
    """

    def __init__(self, components: Iterable[Any], weights: ArrayLike) -> None:
        if not isinstance(components, list | tuple | np.ndarray):
            raise TypeError(f"components must be a list of distributions, got {components!r:.60}")
        laws = [
            Discrete([float(part)]) if isinstance(part, int | float | np.number) else as_law(part, "each component")
            for part in components
        ]
        shares = shares_of_one("weights", weights)
        if shares.shape != (len(laws),):
            raise ValueError(f"got {len(laws)} components but {shares.size} weights")
        self._laws = [law for law, share in zip(laws, shares, strict=True) if share]
        self._weights = shares[shares > 0]

    def __repr__(self) -> str:
        return f"Mixture({self._laws}, [{', '.join(f'{weight:.10g}' for weight in self._weights)}])"

    def _average(self, value: Callable[[Law], Any]) -> Any:
        return sum(weight * value(law) for law, weight in zip(self._laws, self._weights, strict=True))

    @property
    def _is_discrete(self) -> bool:
        return all(law._is_discrete for law in self._laws)

    @property
    def _tail(self) -> Tail:
        return Tail(min(law._tail.index for law in self._laws), min(law._tail.rate for law in self._laws))

    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(law.support() for law in self._laws), strict=True)
        return min(lows), max(highs)

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        rng = generator(random_state)
        chosen = np.asarray(rng.choice(len(self._laws), size, p=self._weights))
        values = np.empty(chosen.shape)
        for place, law in enumerate(self._laws):
            values[chosen == place] = law.rvs(np.count_nonzero(chosen == place), rng)
        return plain(values)

    def _cdf(self, x: Floats) -> Floats:
        return np.minimum(self._average(lambda law: law._cdf(x)), 1)

    def _sf(self, x: Floats) -> Floats:
        return np.minimum(self._average(lambda law: law._sf(x)), 1)

    def _quantile(self, reached: Callable[[Floats], Any], bounds: list[Floats]) -> Floats:
        found = least_where(reached, np.min(bounds, axis=0), np.max(bounds, axis=0))
        # Bisection stops a hair short of an atom.
        atoms = np.append(self._atoms(just_above(just_above(found.max())))[0], math.inf)
        following = atoms[np.searchsorted(atoms, found - 4 * SAME * np.abs(found) - 1e-40)]
        return np.where(following <= found + 4 * SAME * np.abs(found), following, found)

    def _ppf(self, p: Floats) -> Floats:
        return self._quantile(lambda x: self._cdf(x) >= p * (1 - 1e-15), [law._ppf(p) for law in self._laws])

    def _isf(self, q: Floats) -> Floats:
        return self._quantile(lambda x: self._sf(x) <= q * (1 + 1e-15), [law._isf(q) for law in self._laws])

    def _rough_isf(self, q: float) -> float:
        shares = zip(self._laws, q / self._weights, strict=True)
        return max((law._rough_isf(share) for law, share in shares if share < 1), default=None) or float(
            self._isf(np.array([q]))[0]
        )

    def _limited_mean(self, x: Floats) -> Floats:
        return self._average(lambda law: law._limited_mean(x))

    def _limited_square(self, x: float) -> float:
        return float(self._average(lambda law: law._limited_square(x)))

    def _stop_loss(self, x: Floats) -> Floats:
        return self._average(lambda law: law._stop_loss(x))

    def _moment(self, order: int, about: float = 0.0) -> float:
        return float(self._average(lambda law: law._moment(order, about)))

    def _mgf(self, r: Floats) -> Floats:
        return self._average(lambda law: law._mgf(r))

    def _expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        return float(self._average(lambda law: law._expect(kernel, low, high)))

    def _atoms(self, up_to: float) -> tuple[Floats, Floats]:
        values, masses = zip(*(law._atoms(up_to) for law in self._laws), strict=True)
        weighted = [weight * mass for weight, mass in zip(self._weights, masses, strict=True)]
        return merged(np.concatenate(values), np.concatenate(weighted))

    def _log_pgf(self, u: Any) -> Any:
        logs = np.array([law._log_pgf(u) for law in self._laws])
        largest = logs.real.max(axis=0)
        return largest + np.log(self._weights @ np.exp(logs - largest) + TINY)
