"""A mixture of laws, which may be discrete, continuous or both."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, plain
from ...simulation import generator
from .conversion import as_law
from .discrete import Discrete
from .engine import SAME, TINY, Engine, Kernel, Tail, just_above, least_where, merged
from .law import Law, shares_of_one

_ROUND_OFF = 1e-15  # by which a weighted sum of probabilities may miss the level that it should reach
_ZERO = 1e-40  # bisection towards an atom at 0 ends below this


class Mixture(Law):
    """One of several distributions, chosen at random.

    Parameters
    ----------
    components
        A list of distributions, all in the same units. A plain number stands for that fixed amount.
    weights
        The probability of choosing each component. They add up to 1.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> policy = al.Mixture([0, stats.expon(scale=500)], [0.98, 0.02])  # a claim has probability 0.02
    >>> policy.mean()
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
        present = [law.internal for law, share in zip(laws, shares, strict=True) if share]
        self.internal = MixtureEngine(present, shares[shares > 0])


class MixtureEngine(Engine):
    """Probabilities and expectations are weighted averages of those of the components."""

    def __init__(self, components: list[Engine], weights: Floats) -> None:
        self.components, self.weights = components, weights

    def __repr__(self) -> str:
        return f"Mixture({self.components}, [{', '.join(f'{weight:.10g}' for weight in self.weights)}])"

    def _average(self, value: Callable[[Engine], Any]) -> Any:
        return sum(weight * value(law) for law, weight in zip(self.components, self.weights, strict=True))

    @property
    def is_discrete(self) -> bool:
        return all(law.is_discrete for law in self.components)

    @property
    def tail(self) -> Tail:
        return Tail(min(law.tail.index for law in self.components), min(law.tail.rate for law in self.components))

    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(law.support() for law in self.components), strict=True)
        return min(lows), max(highs)

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        rng = generator(random_state)
        chosen = np.asarray(rng.choice(len(self.components), size, p=self.weights))
        values = np.empty(chosen.shape)
        for place, law in enumerate(self.components):
            values[chosen == place] = law.rvs(np.count_nonzero(chosen == place), rng)
        return plain(values)

    def cdf(self, x: Floats) -> Floats:
        return np.minimum(self._average(lambda law: law.cdf(x)), 1)

    def sf(self, x: Floats) -> Floats:
        return np.minimum(self._average(lambda law: law.sf(x)), 1)

    def _quantile(self, reached: Callable[[Floats], Any], bounds: list[Floats]) -> Floats:
        """By bisection between the least and the greatest of the components' quantiles."""
        found = least_where(reached, np.min(bounds, axis=0), np.max(bounds, axis=0))
        # Bisection ends within round-off of an atom: return the atom itself.
        atoms = np.append(self.atoms(just_above(just_above(found.max())))[0], math.inf)
        following = atoms[np.searchsorted(atoms, found - 4 * SAME * np.abs(found) - _ZERO)]
        return np.where(following <= found + 4 * SAME * np.abs(found), following, found)

    def ppf(self, p: Floats) -> Floats:
        return self._quantile(lambda x: self.cdf(x) >= p * (1 - _ROUND_OFF), [law.ppf(p) for law in self.components])

    def isf(self, q: Floats) -> Floats:
        return self._quantile(lambda x: self.sf(x) <= q * (1 + _ROUND_OFF), [law.isf(q) for law in self.components])

    def rough_isf(self, q: float) -> float:
        shares = zip(self.components, q / self.weights, strict=True)
        return max((law.rough_isf(share) for law, share in shares if share < 1), default=None) or float(
            self.isf(np.array([q]))[0]
        )

    def limited_mean(self, x: Floats) -> Floats:
        return self._average(lambda law: law.limited_mean(x))

    def limited_square(self, x: float) -> float:
        return float(self._average(lambda law: law.limited_square(x)))

    def stop_loss(self, x: Floats) -> Floats:
        return self._average(lambda law: law.stop_loss(x))

    def moment(self, order: int, about: float = 0.0) -> float:
        return float(self._average(lambda law: law.moment(order, about)))

    def mgf(self, r: Floats) -> Floats:
        return self._average(lambda law: law.mgf(r))

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        return float(self._average(lambda law: law.expect(kernel, low, high)))

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        values, masses = zip(*(law.atoms(up_to) for law in self.components), strict=True)
        weighted = [weight * mass for weight, mass in zip(self.weights, masses, strict=True)]
        return merged(np.concatenate(values), np.concatenate(weighted))

    def log_pgf(self, u: Any) -> Any:
        """By log-sum-exp, since each generating function alone may underflow."""
        logs = np.array([law.log_pgf(u) for law in self.components])
        largest = logs.real.max(axis=0)
        return largest + np.log(self.weights @ np.exp(logs - largest) + TINY)
