"""The book's laws of claim amounts and claim counts, fitted by maximum likelihood."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, stats

from ..arguments import Floats, number, numbers

# A law's name, with the fitted law and its number of parameters, or with the reason why there is none.
Attempts = dict[str, tuple[Any, int] | str]
_MOST_TRIALS = 1_000_000  # above the largest count; a binomial law with more is as good as Poisson's
_SAME_AMOUNTS = 1e-6  # a relative range so small that the gamma fit would work on round-off
# A rule of thumb for the hint that small claims went unrecorded: more than this share of the amounts, and more than
# this number, lie within this factor of the least.
_CROWDED_SHARE, _CROWDED_NUMBER, _CROWDED_FACTOR = 0.08, 10, 1.2


class Fits(Mapping[str, Any]):
    """Fitted scipy.stats laws by name, from the best to the worst by Akaike's criterion.

    `best` is the first of them, `aic` maps each name to its criterion (lower is better), and `observed`
    holds the data in ascending order.
    """

    def __init__(self, observed: Floats, attempts: Attempts) -> None:
        self.observed = np.sort(observed)
        values, times = np.unique(observed, return_counts=True)
        fitted = {name: attempt for name, attempt in attempts.items() if not isinstance(attempt, str)}
        criteria = {
            name: 2 * parameters - 2 * float(times @ _log_likelihoods(law, values))
            for name, (law, parameters) in fitted.items()
        }
        self.aic = dict(sorted(criteria.items(), key=lambda entry: entry[1]))
        self._laws = {name: fitted[name][0] for name in self.aic}
        self._left_out = {name: reason for name, reason in attempts.items() if isinstance(reason, str)}

    @property
    def best(self) -> Any:
        return next(iter(self._laws.values()))

    def __getitem__(self, name: str) -> Any:
        if name not in self._laws:
            reason = self._left_out.get(name, f"the fitted laws are {', '.join(self)}")
            raise KeyError(f"no {name} law was fitted: {reason}")
        return self._laws[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._laws)

    def __len__(self) -> int:
        return len(self._laws)

    def __repr__(self) -> str:
        lowest = min(self.aic.values())
        lines = [f"{'law':<18}{'AIC above best':>15}{'mean':>12}   in scipy.stats"]
        for name, law in self.items():
            given = [f"{value:.4g}" for value in law.args] + [f"{k}={v:.4g}" for k, v in law.kwds.items() if v]
            call = f"{law.dist.name}({', '.join(given)})"
            lines.append(f"{name:<18}{self.aic[name] - lowest:>15.1f}{law.mean():>12.5g}   {call}")
        lines.append(f"{f'{len(self.observed):,} observations':<33}{self.observed.mean():>12.5g}")
        lines += [f"No {name} law: {reason}." for name, reason in self._left_out.items()]
        least = self.observed[0]
        near_least = (self.observed < _CROWDED_FACTOR * least).sum()
        is_crowded = near_least > max(_CROWDED_SHARE * len(self.observed), _CROWDED_NUMBER)
        if is_crowded and "exponential" in self and self.best.support()[0] == 0:
            lines.append(f"Many amounts lie just above {least:g}. If smaller ones were not recorded, give `minimum`.")
        return "\n".join(lines)


def _log_likelihoods(law: Any, values: Floats) -> Floats:
    return law.logpmf(values) if hasattr(law.dist, "pmf") else law.logpdf(values)


def fit_amounts(amounts: ArrayLike, minimum: float = 0) -> Fits:
    """Fit exponential, gamma, lognormal, Pareto and uniform distributions to claim amounts, by maximum likelihood.

    The result maps each name to a `scipy.stats` distribution, and its `best` is the best by Akaike's criterion.
    The Pareto distribution is the book's, which scipy calls lomax.

    Parameters
    ----------
    amounts
        The observed claims, in units of money: a list of two or more, each above 0.
    minimum
        The least amount that was recorded, if smaller claims were left out. Every distribution then starts there.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> fits = al.fit_amounts([100, 250, 400, 1250])
    >>> float(fits["exponential"].mean())
    500.0
    """
    minimum = number("minimum", minimum, at_least=0)
    observed = _sample("amounts", amounts, at_least=minimum)
    excess = observed - minimum
    if not minimum and not excess.all():
        raise ValueError("amounts must be above 0, since a zero is no claim: fit amounts[amounts > 0]")
    if np.ptp(excess) <= _SAME_AMOUNTS * excess.max():
        raise ValueError("amounts are all the same, so no continuous law fits: use Discrete(amounts)")
    attempts: Attempts = {
        "exponential": (stats.expon(loc=minimum, scale=excess.mean()), 1),
        "Pareto": _pareto(excess, minimum),
        # One float wider than the data, so that rounding cannot put the largest claim outside it.
        "uniform": (stats.uniform(loc=minimum, scale=np.nextafter(excess.max(), np.inf)), 1),
    }
    for name, family in (("gamma", stats.gamma), ("lognormal", stats.lognorm)):
        if excess.all():
            shape, _, scale = family.fit(excess, floc=0)
            attempts[name] = family(shape, loc=minimum, scale=scale), 2
        else:
            attempts[name] = "some amounts equal the minimum"
    return Fits(observed, attempts)


def _pareto(excess: Floats, minimum: float) -> tuple[Any, int] | str:
    """By the profile likelihood: for each scale the best shape has a formula, which leaves one number to search."""

    def shape(scale: float) -> float:
        return 1 / np.log1p(excess / scale).mean()

    def misfit(scale: float) -> float:
        return 1 / shape(scale) - np.log(shape(scale) / scale)

    if excess.std() <= excess.mean():
        return "the amounts vary no more than exponential ones"
    typical = float(np.median(excess[excess > 0]))
    # The range is lopsided because a nearly exponential sample has a huge scale.
    scale = _least(misfit, typical / 1e3, typical * 1e6)
    return stats.lomax(shape(scale), loc=minimum, scale=scale), 2


def fit_counts(counts: ArrayLike) -> Fits:
    """Fit Poisson, geometric, negative binomial and binomial distributions to claim counts, by maximum likelihood.

    The result maps each name to a `scipy.stats` distribution, and its `best` is the best by Akaike's criterion.
    The geometric distribution counts from 0. The negative binomial needs a variance above the mean, and the
    binomial a variance below it.

    Parameters
    ----------
    counts
        The number of claims on each policy, or in each period: a list of two or more whole numbers.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> fits = al.fit_counts([0, 0, 1, 3])
    >>> float(fits["Poisson"].mean())
    1.0
    """
    observed = _sample("counts", counts, at_least=0, whole=True)
    mean, variance = observed.mean(), observed.var()
    if not mean:
        raise ValueError("counts are all 0: there are no claims to fit a law to")
    values, times = np.unique(observed, return_counts=True)
    attempts: Attempts = {
        "Poisson": (stats.poisson(mean), 1),
        "geometric": (stats.nbinom(1, 1 / (1 + mean)), 1),
        "negative binomial": "the variance is not above the mean",
        "binomial": "the variance is not below the mean",
    }
    # At the maximum each law has the sample's mean, which leaves one parameter to search for.
    # The range of shapes ends where the law is as good as Poisson's.
    if variance > mean:
        shape = _least(lambda r: -times @ stats.nbinom.logpmf(values, r, r / (r + mean)), 1e-5, 1e6 * max(mean, 1))
        attempts["negative binomial"] = stats.nbinom(shape, shape / (shape + mean)), 2
    elif variance < mean:

        def misfit(trials: float) -> float:
            return -times @ stats.binom.logpmf(values, trials, mean / trials)

        attempts["binomial"] = stats.binom(n := _least_whole(misfit, int(values[-1])), mean / n), 2
    return Fits(observed, attempts)


def _sample(name: str, values: ArrayLike, **bounds: Any) -> Floats:
    sample = numbers(name, values, **bounds)
    if sample.ndim != 1 or len(sample) < 2:
        raise ValueError(f"{name} must be a flat list of at least two observations")
    return sample


def _least(misfit: Callable[[float], float], low: float, high: float) -> float:
    """Where the misfit is least between the bounds, by Brent's method on a logarithmic scale."""
    found = optimize.minimize_scalar(
        lambda power: misfit(np.exp(power)), bounds=np.log([low, high]), options={"xatol": 1e-9}
    )
    return float(np.exp(found.x))


def _least_whole(misfit: Callable[[float], float], low: int) -> int:
    """Bisection on the slope, since the binomial likelihood has one peak in the number of trials."""
    high = low + _MOST_TRIALS
    while low < high:
        middle = min((low + high) // 2, 2 * low)
        low, high = (low, middle) if misfit(middle) <= misfit(middle + 1) else (middle + 1, high)
    return low
