"""The probability of ruin within a horizon, by Seal's formula on a lattice.

Claims are spread onto multiples of a step, keeping their mean, and a tick is the time that earns one step.
With W(j) the claims less the premiums after j ticks, in steps, the chance to survive m ticks from u is

    P(W(m) <= u) - sum over j of P(W(j) = u) * (the chance to survive m - j ticks from 0),

and the ballot theorem gives the last factor: E max(-W(j), 0) / j for j ticks. The transform of W(j) is the
j-th power of that of one tick, so each sum is a matrix product in the frequency domain.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import fft

from ..arguments import Floats
from ..risk.laws.conversion import Law
from .grids import extrapolate
from .ultimate import ultimate_ruin

TOLERANCE = 3e-5
MOST_POINTS = 2**19
MOST_WORK = 2e9
_FREQUENCIES_AT_ONCE = 256


def finite_ruin(claims: Law, loading: float, capital: Floats, claim_count: float) -> Floats:
    """The ruin probability at each capital, within the time that brings `claim_count` claims on average."""
    ultimate = ultimate_ruin(claims, loading, capital)
    result = np.zeros(capital.size)
    pending = np.arange(capital.size)
    # Ruin comes early or never, so a long horizon is often settled by a shorter one.
    shorter = 1000.0
    while pending.size and 4 * shorter < claim_count:
        early = _within(claims, loading, capital[pending], shorter, ultimate[pending])
        result[pending] = ultimate[pending]
        pending, shorter = pending[ultimate[pending] - early > TOLERANCE], 4 * shorter
    if pending.size:
        result[pending] = _within(claims, loading, capital[pending], claim_count, ultimate[pending])
    return result


def _within(claims: Law, loading: float, capital: Floats, claim_count: float, ultimate: Floats) -> Floats:
    income = (1 + loading) * claim_count * claims.mean()
    # Ruin by a single claim: right to 2e-5 when a second is unlikely, and the leading term far out.
    result = (claims.stop_loss(capital) - claims.stop_loss(capital + income)) * (claim_count / income)
    paid_share = claims.sf(0)
    if claim_count * paid_share < 0.005:
        if claim_count < 1e-7:
            result = claim_count * claims.sf(capital)  # the difference above would be mostly round-off
        return np.clip(result, 0, ultimate)

    typical = claims.mean() / paid_share
    ticks = 4 * max(math.ceil(2 * income / typical), 2)
    # By Markov's inequality, ruin is less likely than income / capital.
    negligible = (ultimate <= TOLERANCE) | (income <= TOLERANCE * capital)
    pending = np.flatnonzero(~negligible | (capital * ticks / income < 2**12))
    while pending.size:
        step = income / ticks
        points = capital[pending].max() / step + ticks
        if points > MOST_POINTS or points * min(ticks, 40 * (1 + loading) * typical / step) > MOST_WORK:
            raise ValueError(
                f"ruin from capital {capital[pending].max():g} within {claim_count:,.6g} expected claims "
                "needs too fine a lattice to be found to 1e-4. Use simulate_ruin, or horizon=math.inf."
            )
        reach = int(capital[pending].max() / (4 * step)) + 6
        limited_means = claims.limited_mean(np.arange(4 * reach + ticks + 5) * step)
        levels, slopes = [], []
        for k in (1, 2, 4):
            at_points = limited_means[::k]
            ruin = _seal(np.diff(at_points) / (k * step), claim_count, ticks // k, 4 * reach // k)
            # Each atom of the claims puts a kink in the curve. This term has the same kinks.
            slopes.append((1 - ruin[0]) * claim_count / income)
            levels.append(ruin + slopes[0] * at_points[: ruin.size])
        smooth, errors = extrapolate(levels, capital[pending] / step)
        result[pending] = smooth - slopes[0] * claims.limited_mean(capital[pending])
        pending, ticks = pending[errors > TOLERANCE], 2 * ticks
    return np.clip(result, 0, ultimate)


def _seal(above: Floats, claim_count: float, ticks: int, reach: int) -> Floats:
    """Ruin within `ticks` from capitals 0 to `reach`, where a claim exceeds k with probability above[k]."""
    size = fft.next_fast_len(2 * (reach + ticks + 2), real=True)
    damping = 26 / size
    log_z = -damping - 2j * np.pi / size * np.arange(size // 2 + 1)
    one_less_z = -np.expm1(log_z)
    above = above[: reach + ticks + 1]
    # The claims' generating function less 1 is (z - 1) times that of `above`.
    spectrum = fft.rfft(above * np.exp(-damping * np.arange(above.size)), size)
    log_tick = -claim_count / ticks * one_less_z * spectrum - log_z

    # The real FFT keeps half the frequencies, and most of those stand for two.
    shortfall = np.exp(log_z) / one_less_z**2 / size
    shortfall[1 : (size + 1) // 2] *= 2
    expected = np.zeros(ticks + 1)
    for part, low, high in _powers(log_tick, ticks):
        sums = ((high * shortfall[part]) @ low.T).real.ravel()[: ticks + 1]
        expected[: sums.size] += sums
    from_zero = np.append(1.0, expected[1:] / np.arange(1, ticks + 1))

    survival = np.exp(ticks * log_tick) / one_less_z
    weights = np.concatenate([[0.0], from_zero[-2::-1], np.zeros(ticks + 2)])
    for part, low, high in _powers(log_tick, ticks):
        table = weights[: len(high) * len(low)].reshape(len(high), len(low))
        survival[part] -= (high * (table @ low.view(np.float64)).view(np.complex128)).sum(axis=0)
    return 1 - fft.irfft(survival, size)[: reach + 1] * np.exp(damping * np.arange(reach + 1))


def _powers(log_tick: np.ndarray, ticks: int) -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
    """By band of frequencies, two tables whose products high[a] * low[b] are all the powers that matter."""
    for start in range(0, log_tick.size, _FREQUENCIES_AT_ONCE):
        part = slice(start, start + _FREQUENCIES_AT_ONCE)
        logs = log_tick[part]
        terms = int(40 / max(-logs.real.max(), 40 / ticks)) + 2
        side = math.isqrt(terms - 1) + 1
        tables = np.ones((2, side, logs.size), dtype=np.complex128)
        tables[0, 1:], tables[1, 1:] = np.exp(logs), np.exp(side * logs)
        low, high = np.cumprod(tables, axis=1, out=tables)
        yield part, low, high
