"""The probability of ruin within a horizon, by Seal's formula on a lattice.

Each claim is shared between the two nearest multiples of a step, so that its mean is kept (the mean-preserving
discretisation). A tick is the time in which the premiums earn one step. With W(j) the claims less the premiums
after j ticks, in steps, the probability of surviving m ticks from the capital u is

    P(W(m) <= u) - sum over j of P(W(j) = u) * (the probability of surviving m - j ticks from 0).

That is: end with no debt, less the paths that were ruined and last came back to zero at tick j. Takács's ballot
theorem gives the last factor: E max(-W(j), 0) / j for j ticks.

The generating function of W(j) is the j-th power of that of one tick, so both sums are polynomials in it, and the FFT
inverts them. Richardson's extrapolation from three lattices gives the result and its error.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import fft

from ..arguments import Floats
from ..risk.laws.conversion import Law
from .grids import COARSENINGS, STENCIL_POINTS, extrapolate
from .ultimate import ultimate_ruin

TOLERANCE = 3e-5  # a third of the promised 1e-4, because the error is only estimated
MOST_POINTS = 2**19
MOST_WORK = 2e9  # lattice points times powers
_COARSEST = COARSENINGS[-1]
_CHEAP_POINTS = 2**12  # on so small a lattice even a negligible probability is worked out
# In expected claims. With fewer, two claims come with a probability under 0.005**2 / 2 = 1.3e-5.
_ONE_CLAIM_AT_MOST = 0.005
# Sequences are damped by exp(-26) = 5e-12 along the FFT, which is the weight of what wraps round. Only the first
# half is used, so round-off grows by exp(13) = 4e5 at most.
_DAMPING = 26
_NEGLIGIBLE_EXPONENT = 40  # powers below exp(-40) = 4e-18 are left out
_FREQUENCIES_AT_ONCE = 256  # each band takes only as many powers as it needs


def finite_ruin(claims: Law, loading: float, capital: Floats, claim_count: float) -> Floats:
    """The ruin probability at each capital, within the time that brings `claim_count` claims on average."""
    ultimate = ultimate_ruin(claims, loading, capital)
    result = np.zeros(capital.size)
    pending = np.arange(capital.size)
    # Ruin comes early or never, so a long horizon is often settled by a shorter one. Each try is four times
    # as long as the last, so those that fail add little to the cost.
    shorter = 1000.0
    while pending.size and 4 * shorter < claim_count:
        early = _within(claims, loading, capital[pending], shorter, ultimate[pending])
        result[pending] = ultimate[pending]
        pending, shorter = pending[ultimate[pending] - early > TOLERANCE], 4 * shorter
    if pending.size:
        result[pending] = _within(claims, loading, capital[pending], claim_count, ultimate[pending])
    return result


def _within(claims: Law, loading: float, capital: Floats, claim_count: float, ultimate: Floats) -> Floats:
    """Ruin within one horizon. The step is halved for the capitals whose error is still too large."""
    income = (1 + loading) * claim_count * claims.mean()
    # Ruin by a single claim: right to 2e-5 when a second is unlikely, and the leading term far out.
    result = (claims.stop_loss(capital) - claims.stop_loss(capital + income)) * (claim_count / income)
    paid_share = claims.sf(0)
    if claim_count * paid_share < _ONE_CLAIM_AT_MOST:
        if claim_count < 1e-7:
            result = claim_count * claims.sf(capital)  # the difference above would be mostly round-off
        return np.clip(result, 0, ultimate)

    typical = claims.mean() / paid_share
    # At first the coarsest lattice has two steps or more to a typical claim, and two ticks or more.
    ticks = _COARSEST * max(math.ceil(2 * income / typical), 2)
    # By Markov's inequality, ruin is less likely than income / capital.
    negligible = (ultimate <= TOLERANCE) | (income <= TOLERANCE * capital)
    pending = np.flatnonzero(~negligible | (capital * ticks / income < _CHEAP_POINTS))
    while pending.size:
        step = income / ticks
        points = capital[pending].max() / step + ticks
        powers = min(ticks, _NEGLIGIBLE_EXPONENT * (1 + loading) * typical / step)  # at a high frequency; see `_powers`
        if points > MOST_POINTS or points * powers > MOST_WORK:
            raise ValueError(
                f"ruin from capital {capital[pending].max():g} within {claim_count:,.6g} expected claims "
                "needs too fine a lattice to be found to 1e-4. Use simulate_ruin, or horizon=math.inf."
            )
        reach = int(capital[pending].max() / (_COARSEST * step)) + STENCIL_POINTS  # in coarse steps
        limited_means = claims.limited_mean(np.arange(_COARSEST * (reach + 1) + ticks + 1) * step)
        levels, slopes = [], []
        for k in COARSENINGS:
            at_points = limited_means[::k]
            ruin = _seal(np.diff(at_points) / (k * step), claim_count, ticks // k, _COARSEST * reach // k)
            # Each atom of the claims puts a kink in the curve. Adding this term cancels them for the interpolation.
            slopes.append((1 - ruin[0]) * claim_count / income)
            levels.append(ruin + slopes[0] * at_points[: ruin.size])
        smooth, errors = extrapolate(levels, capital[pending] / step)
        result[pending] = smooth - slopes[0] * claims.limited_mean(capital[pending])
        pending, ticks = pending[errors > TOLERANCE], 2 * ticks
    return np.clip(result, 0, ultimate)


def _seal(above: Floats, claim_count: float, ticks: int, reach: int) -> Floats:
    """Ruin within `ticks` from capitals 0 to `reach`, where a claim exceeds k with probability above[k]."""
    size = fft.next_fast_len(2 * (reach + ticks + 2), real=True)
    damping = _DAMPING / size
    log_z = -damping - 2j * np.pi / size * np.arange(size // 2 + 1)
    one_less_z = -np.expm1(log_z)
    above = above[: reach + ticks + 1]
    # The claims' generating function less 1 is (z - 1) times that of `above`.
    spectrum = fft.rfft(above * np.exp(-damping * np.arange(above.size)), size)
    log_tick = -claim_count / ticks * one_less_z * spectrum - log_z

    # E max(-W(j), 0) for each j, as a sum over frequencies (Parseval's identity).
    # The real FFT keeps half the frequencies, and most of those stand for two.
    shortfall = np.exp(log_z) / one_less_z**2 / size
    shortfall[1 : (size + 1) // 2] *= 2
    expected = np.zeros(ticks + 1)
    for part, low, high in _powers(log_tick, ticks):
        sums = ((high * shortfall[part]) @ low.T).real.ravel()[: ticks + 1]
        expected[: sums.size] += sums
    from_zero = np.append(1.0, expected[1:] / np.arange(1, ticks + 1))

    # Seal's formula: the first term, and then the sum over j.
    survival = np.exp(ticks * log_tick) / one_less_z
    weights = np.concatenate([[0.0], from_zero[-2::-1], np.zeros(ticks + 2)])
    for part, low, high in _powers(log_tick, ticks):
        table = weights[: len(high) * len(low)].reshape(len(high), len(low))
        survival[part] -= (high * (table @ low.view(np.float64)).view(np.complex128)).sum(axis=0)
    return 1 - fft.irfft(survival, size)[: reach + 1] * np.exp(damping * np.arange(reach + 1))


def _powers(log_tick: np.ndarray, ticks: int) -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
    """By band of frequencies, two tables whose products high[a] * low[b] are all the powers that matter.

    This is the baby-step giant-step (Paterson-Stockmeyer) scheme: n powers need two tables of sqrt(n) rows, and a
    sum over the powers becomes a matrix product.
    """
    for start in range(0, log_tick.size, _FREQUENCIES_AT_ONCE):
        part = slice(start, start + _FREQUENCIES_AT_ONCE)
        logs = log_tick[part]
        terms = int(_NEGLIGIBLE_EXPONENT / max(-logs.real.max(), _NEGLIGIBLE_EXPONENT / ticks)) + 2
        side = math.isqrt(terms - 1) + 1
        tables = np.ones((2, side, logs.size), dtype=np.complex128)
        tables[0, 1:], tables[1, 1:] = np.exp(logs), np.exp(side * logs)
        low, high = np.cumprod(tables, axis=1, out=tables)
        yield part, low, high
