"""The classical model: premiums at a steady rate, claims at the times of a Poisson process."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from ..arguments import FloatOrArray, number, numbers, plain
from ..risk.laws.conversion import as_amounts
from ..risk.laws.engine import Kernel
from ..risk.laws.payment import Payment
from ..simulation import Estimate, Seed, generator, monte_carlo, scaled_mean
from .finite import finite_ruin
from .paths import SurplusPath, path_count
from .slices import ClaimSlices
from .ultimate import ultimate_ruin
from .walks import Walk, runs_per_block

_LARGEST_CAPITAL = 1e15  # in mean claims; beyond it one claim is lost in the round-off of the capital
_BISECTIONS_OF_TILT = 12  # any tilt gives an unbiased estimate, so it need not be exact


class CramerLundberg:
    """The classical model of an insurer: steady premiums, and claims that arrive as a Poisson process.

    The capital at time t is u + c t - S(t). Here u is the capital at time 0, c is the premium rate, and S(t) is the
    total of the claims so far. Ruin is negative capital.

    Parameters
    ----------
    claims
        The distribution of one claim, in units of money: a `scipy.stats` distribution, a table
        {amount: probability}, or one of this package's.
    intensity
        The mean number of claims per unit of time.
    loading
        By how much the premiums exceed the mean claims: 0.2 means 20% more. It must be greater than 0.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> model = al.CramerLundberg(stats.expon(), intensity=1, loading=0.2)
    >>> round(model.ruin_probability(5), 6), round(model.adjustment_coefficient(), 6)
    (0.362165, 0.166667)
    """

    def __init__(self, claims: Any, intensity: float = 1, loading: float = 0.2) -> None:
        self._claims = as_amounts(claims, "claims")
        self._intensity = number("intensity", intensity, above=0)
        self._loading = number("loading", loading, at_most=1e6)
        self._mean = self._claims.mean()
        if not self._loading > 0:
            raise ValueError(
                f"loading must be greater than 0, got {self._loading:g}: unless premiums exceed the mean "
                "claims, ruin is certain in the end. SurplusProcess simulates any premium rate to a horizon."
            )
        if self._mean == math.inf:
            raise ValueError("claims have an infinite mean, which no premium covers. Put a limit on them.")
        if not self._mean > 0:
            raise ValueError("claims must have a positive mean, but they are always zero")

    def __repr__(self) -> str:
        return f"CramerLundberg({self._claims!r}, intensity={self._intensity:g}, loading={self._loading:g})"

    @property
    def claims(self) -> Any:
        """The distribution of one claim."""
        return self._claims

    @property
    def intensity(self) -> float:
        """The mean number of claims per unit of time."""
        return self._intensity

    @property
    def loading(self) -> float:
        """The fraction by which the premiums exceed the mean claims."""
        return self._loading

    @property
    def premium_rate(self) -> float:
        """The income per unit of time: (1 + loading) * intensity * mean claim."""
        return (1 + self._loading) * self._intensity * self._mean

    def ruin_probability(self, capital: ArrayLike, horizon: ArrayLike = math.inf) -> FloatOrArray:
        """The probability that the capital falls below zero by the horizon.

        The error is under 1e-6 with an infinite horizon, and under 1e-4 otherwise. Many capitals cost little more
        than one, but each horizon is a new calculation.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        horizon
            The length of time, at least 0; `math.inf` means ever. It may be an array, and broadcasts with `capital`.
        """
        capitals, horizons = np.broadcast_arrays(
            numbers("capital", capital, at_least=0, at_most=_LARGEST_CAPITAL * self._mean),
            numbers("horizon", horizon, at_least=0, infinite=True),
        )
        result = np.zeros(capitals.shape)
        for time in np.unique(horizons[horizons > 0]):
            chosen = horizons == time
            if time == math.inf:
                result[chosen] = ultimate_ruin(self._claims, self._loading, capitals[chosen])
            else:
                claim_count = self._intensity * float(time)
                result[chosen] = finite_ruin(self._claims, self._loading, capitals[chosen], claim_count)
        return plain(result)

    def required_capital(self, probability: float, horizon: float = math.inf) -> float:
        """The least capital whose probability of ruin by the horizon is at most `probability`.

        Parameters
        ----------
        probability
            The accepted probability of ruin: 0.005 means 0.5%. At least 1e-4 with a finite horizon, otherwise 1e-200.
        horizon
            The length of time, at least 0; `math.inf` means ever.
        """
        horizon = number("horizon", horizon, at_least=0, infinite=True)
        least = 1e-200 if horizon == math.inf else 1e-4
        target = math.log(number("probability", probability, at_least=least, below=1))

        # The logarithm is nearly linear in the capital, so Brent's method needs few steps.
        def excess(capital: float) -> float:
            return math.log(max(self.ruin_probability(capital, horizon), 1e-300)) - target

        if excess(0) <= 0:
            return 0.0
        low, high = 0.0, 8 * self._mean  # a first guess, widened until it holds the root
        while excess(high) > 0:
            low, high = high, 4 * high
            if high > _LARGEST_CAPITAL * self._mean:
                raise ValueError(f"no capital up to {low:.3g} brings the ruin probability to {probability:g}")
        return optimize.brentq(excess, low, high, xtol=1e-9 * self._mean, rtol=1e-8)

    def adjustment_coefficient(self) -> float:
        """The number R > 0 with E exp(R X) = 1 + (1 + loading) R E X, where X is one claim.

        It is per unit of money. The larger R is, the faster the ruin probability falls as the capital grows. Claims
        with a heavy tail have no such number, and a ValueError says so.
        """
        return self._root

    @cached_property
    def _root(self) -> float:
        """R, by bisection until E exp(r X) is finite at both ends of a bracket, and then by Brent's method."""

        def excess(r: float) -> float:
            return (self._claims.mgf(r) - 1) / (r * self._mean) - 1 - self._loading

        if self._claims.internal.tail.rate == 0:
            raise ValueError(
                "there is no adjustment coefficient: the claims are heavy-tailed, so E exp(rX) is infinite "
                "for every r > 0. ruin_probability needs none, and reinsured(retention=...) has one."
            )
        # The first three terms of the exponential series put the root below 2 loading E X / E X**2.
        # With 2.5 the bracket keeps clear of it when the loading is small.
        low, high = 0.0, 2.5 * self._loading * self._mean / self._claims.moment(2)
        bracketed = False
        for _ in range(100):
            middle = (low + high) / 2
            value = excess(middle)
            if value < 0:
                low = middle
            else:
                high, bracketed = middle, value < 1e100
            if low and bracketed:
                return optimize.brentq(excess, low, high, xtol=1e-15 * low, rtol=1e-14)
        raise ValueError(
            f"there is no adjustment coefficient: E exp(rX) turns infinite at r = {high:.6g}, before it "
            "meets the premium line. ruin_probability needs none, and a smaller loading has one."
        )

    def lundberg_bound(self, capital: ArrayLike) -> FloatOrArray:
        """Lundberg's bound exp(-R * capital), which the ruin probability never exceeds.

        R is the adjustment coefficient.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        """
        return plain(np.exp(-self._root * numbers("capital", capital, at_least=0)))

    def cramer_approximation(self, capital: ArrayLike) -> FloatOrArray:
        """The Cramér–Lundberg approximation C exp(-R * capital) to the probability that ruin ever comes.

        R is the adjustment coefficient, and C is a constant. The relative error goes to 0 as the capital grows.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        """
        constant = self._loading * self._mean * self._intensity / self._tilted_drift(self._root)
        return constant * self.lundberg_bound(capital)

    def _tilted_drift(self, rate: float) -> float:
        """How fast the capital falls once the process is tilted by `rate`."""
        return self._intensity * self._claims.internal.expect(Kernel(power=1, rate=rate)) - self.premium_rate

    def reinsured(self, *, loading: float, retention: float = math.inf, share: float = 1) -> CramerLundberg:
        """The same insurer with reinsurance: it pays min(share * claim, retention), and a reinsurer pays the rest.

        Parameters
        ----------
        loading
            By how much the reinsurer's premium exceeds its mean payments: 0.3 means 30% more.
        retention
            The most that the insurer pays for one claim, in units of money (excess-of-loss reinsurance).
        share
            The fraction of each claim that the insurer keeps, above 0 and at most 1 (proportional reinsurance).

        Returns
        -------
        A new `CramerLundberg`, with the claims and the loading that are left to the insurer.
        """
        loading = number("loading", loading, at_least=0)
        retention = number("retention", retention, above=0, infinite=True)
        share = number("share", share, above=0, at_most=1)
        kept = Payment(self._claims, share=share, limit=retention)
        margin = self._loading * self._mean - loading * (self._mean - kept.mean())
        if margin <= 1e-12 * self._mean:  # zero, but for round-off
            raise ValueError(
                "this reinsurance costs the whole of the insurer's loading, so ruin is certain. "
                "Keep more of each claim, or find a lower loading."
            )
        return CramerLundberg(kept, self._intensity, margin / kept.mean())

    def paths(self, capital: float, horizon: float, count: int = 1, *, random_state: Seed = None) -> list[SurplusPath]:
        """Simulated paths up to the horizon. They go on after ruin: see `SurplusPath.until_ruin`.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The length of each path, in units of time, greater than 0.
        count
            The number of paths, from 1 to 10,000.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.

        Returns
        -------
        A list of `SurplusPath`.
        """
        capital, horizon = number("capital", capital, at_least=0), number("horizon", horizon, above=0)
        paths = []
        # Each path has its own seed, so that it stays the same whatever the others draw.
        for seed in generator(random_state).integers(2**63, size=path_count(count, self._intensity * horizon)):
            rng = np.random.default_rng(seed)
            # Given their number, the times of a Poisson process are independent and uniform.
            arrivals = np.sort(rng.uniform(0, horizon, rng.poisson(self._intensity * horizon)))
            paid = np.append(0.0, np.cumsum(self._claims.rvs(size=arrivals.size, random_state=rng)))
            times = np.concatenate([[0.0], np.repeat(arrivals, 2), [horizon]])
            paths.append(SurplusPath(times, capital + self.premium_rate * times - np.repeat(paid, 2)))
        return paths

    def simulate_ruin(
        self,
        capital: ArrayLike,
        horizon: float,
        runs: int = 10_000,
        *,
        random_state: Seed = None,
        executor: Executor | None = None,
    ) -> Estimate:
        """Estimate the probability of ruin by the horizon, as the share of simulated paths that are ruined.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array: all share the same paths.
        horizon
            The length of time, at least 0 and finite.
        runs
            The number of simulated paths, at least 2. Four times as many halve the standard error.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.
        executor
            A `concurrent.futures.Executor` to do the work, such as a pool of processes. None uses a thread for
            each core. It does not change the result.

        Returns
        -------
        An `Estimate`, with its standard error.
        """
        capitals = numbers("capital", capital, at_least=0)
        horizon = number("horizon", horizon, at_least=0, infinite=True)
        if horizon == math.inf:
            raise ValueError(
                "horizon must be finite, because a path that survives never ends. "
                "importance_sampling takes an infinite one."
            )
        claim_count = self._intensity * horizon
        walk = Walk(self._claims, self._intensity, self.premium_rate, capitals, horizon, claim_count)
        block = runs_per_block(claim_count + capitals.size)
        return monte_carlo(walk.ruined, runs, random_state=random_state, executor=executor, block=block)

    def importance_sampling(
        self,
        capital: float,
        horizon: float = math.inf,
        runs: int = 2_000,
        *,
        random_state: Seed = None,
        executor: Executor | None = None,
    ) -> Estimate:
        """Estimate a small probability of ruin, from paths on which ruin is made likely.

        Claims are drawn larger and more often (exponential tilting), and each ruined path is weighted by how much
        rarer it really is. With an infinite horizon this is Siegmund's algorithm, whose relative error does not
        grow as ruin gets rarer. It needs an adjustment coefficient.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0.
        horizon
            The length of time, greater than 0; `math.inf` means ever.
        runs
            The number of simulated paths, at least 2. Four times as many halve the standard error.
        random_state
            A whole number, to get the same result every time, or a numpy `Generator`. With None each call differs.
        executor
            A `concurrent.futures.Executor` to do the work, such as a pool of processes. None uses a thread for
            each core. It does not change the result.

        Returns
        -------
        An `Estimate`, with its standard error.
        """
        capital = number("capital", capital, at_least=0)
        horizon = number("horizon", horizon, above=0, infinite=True)
        rate = self._tilt_for(capital / horizon)
        mgf = self._claims.mgf(rate)
        growth = self._intensity * (mgf - 1) - rate * self.premium_rate if horizon < math.inf else 0.0
        # Claims of size zero change nothing, so they are not drawn.
        intensity = self._intensity * (mgf - self._claims.cdf(0))
        claim_count = intensity * min((capital + self._mean) / self._tilted_drift(rate), horizon)
        tilted = ClaimSlices.of(self._claims).positive_tilted(rate)
        walk = Walk(tilted, intensity, self.premium_rate, np.array(capital), horizon, claim_count)
        sample = partial(walk.weighted_ruin, rate, growth)
        block = runs_per_block(claim_count)
        return scaled_mean(math.exp(-rate * capital), sample, runs, random_state, executor, block)

    def _tilt_for(self, drift: float) -> float:
        """The least tilt, from the adjustment coefficient up, that makes the capital fall this fast."""
        low = high = self._root
        if self._tilted_drift(low) >= drift:
            return low
        while self._tilted_drift(high) < drift:
            low, high = high, 2 * high
        for _ in range(_BISECTIONS_OF_TILT):
            middle = (low + high) / 2
            low, high = (middle, high) if self._tilted_drift(middle) < drift else (low, middle)
        return low
