"""Bublik's formulas for a small loading: the diffusion approximation, and the next terms of its expansion.

Equation numbers are those of Ya. S. Bublik's dissertation (Tomsk, 2014), with the corrections in the errata.
With the loading theta, the leading term of the ruin probability falls as exp(-kappa * theta * capital).
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import Floats, numbers
from .durations import SHORTEST_DIFFUSION_TIME, Duration
from .matrices import Matrices
from .surplus import Surplus


class RuinApproximation:
    """Approximate ruin for a small loading, with `ruin_probability` and `ruin_time`.

    The capital is treated as a Brownian motion with the same mean and variance per unit of time. Equation numbers
    are those of Bublik's dissertation.
    """

    def __init__(self, surplus: Surplus) -> None:
        self._surplus, self._claims, self._loading = surplus, surplus.claims, surplus.loading
        self._half_variance = surplus.half_variance()
        self._kappa = self._claims.mean_rate() / self._half_variance
        self._drift = self._loading * self._claims.mean_rate()

    def __repr__(self) -> str:
        return f"RuinApproximation(loading={self._loading:.6g})"

    def _decay(self, u: Matrices) -> Matrices:
        """The rate at which E exp(-u T) falls with the capital."""
        return (self._drift + np.sqrt(self._drift**2 + 4 * self._half_variance * u)) / (2 * self._half_variance)

    def _from_zero(self, u: Matrices) -> Matrices:
        """E exp(-u T) with no capital: (1.121) with the mean claim replaced by 1/kappa, or (2.79)."""
        intensity, premiums = self._claims.mean_intensity, self._surplus.premiums
        if premiums is None:
            return 1 / (1 + u / intensity + self._decay(u) / self._kappa)
        return intensity / (intensity + u - premiums.mean_intensity * premiums.mgf_less_one(-self._decay(u)))

    def _exponent_correction(self) -> float:
        """W, the correction to the exponent that the third cumulant of the claims brings."""
        claims, size = self._claims, self._claims.mean_size
        if np.isinf(third := claims.sizes.moment(3)):
            raise ValueError('this formula needs claims with a finite third moment; use formula="leading"')
        excess = claims.intensities - claims.mean_intensity
        from_chain = claims.stationary @ (excess * claims.deviation(excess * claims.extra_arrivals))
        skew = claims.mean_intensity * third / 6 + size * claims.sizes.moment(2) * claims.integrated_autocovariance
        return float(skew + size**3 * from_chain) * self._kappa**2 / self._half_variance

    def ruin_probability(self, capital: ArrayLike, formula: str = "leading") -> Floats:
        """The approximate probability that ruin ever comes. With a large loading it may lie outside [0, 1].

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.
        formula
            "leading" is (1.40), or (2.44) for random premiums, and is the same in every state. For a constant
            premium rate, "refined" (1.55) and "rescaled" (1.112) add a term that depends on the state. These two
            need claims with a finite third moment.

        Returns
        -------
        An array with the starting state on its last axis.
        """
        formulas = ["leading"] if self._surplus.premiums else ["leading", "refined", "rescaled"]
        if formula not in formulas:
            raise ValueError(f"for this model formula must be one of {formulas}, got {formula!r:.60}")
        theta, kappa, size = self._loading, self._kappa, self._claims.mean_size
        z = theta * numbers("capital", capital, at_least=0)[..., None]
        leading = self._from_zero(np.zeros(1)) * np.exp(-kappa * z)
        if formula == "leading":
            return leading * np.ones(self._surplus.states)
        by_state = 1 + theta * size * kappa * self._claims.extra_arrivals
        if formula == "refined":
            return leading * (by_state + theta * z * self._exponent_correction())
        y = z / (1 + theta)
        correction = by_state + theta * y * (self._exponent_correction() - kappa)
        return np.exp(-kappa * y) * correction / (1 + size * kappa * theta)

    def ruin_time(self, capital: ArrayLike) -> Duration:
        """The approximate distribution of the time to ruin, given that ruin comes. It is the same in every state.

        The mean and variance are the leading terms (1.119) and (1.120), or (2.81) and (2.82). The density
        inverts the leading term of the Laplace transform, and is (1.124) when there is no capital.

        Parameters
        ----------
        capital
            The capital at time 0, in units of money, at least 0. It may be an array.

        Returns
        -------
        A distribution with `mean()`, `var()`, `pdf(time)` and `cdf(time)`, by starting state.
        """
        capitals, states = numbers("capital", capital, at_least=0), self._surplus.states
        premiums, zero = self._surplus.premiums, np.zeros(1)
        added_capital = premiums.mean_rate() / self._claims.mean_intensity if premiums else 1 / self._kappa

        def moments() -> Floats:
            mean = np.repeat((capitals.ravel() + added_capital) / self._drift, states)
            return np.array([mean, mean**2 + 2 * self._half_variance * mean / self._drift**2])

        def transform(u: Matrices) -> Callable[[Floats], Matrices]:
            start = (self._from_zero(u) / self._from_zero(zero))[:, None]
            decay = self._decay(u) - self._decay(zero)
            return lambda x: (start * np.exp(-np.outer(decay, x)))[:, :, None].repeat(states, axis=2)

        shortest_time = SHORTEST_DIFFUSION_TIME / self._claims.mean_intensity
        return Duration(transform, moments, capitals.copy(), shortest_time, states=(states,))
