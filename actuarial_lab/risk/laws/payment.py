"""What a contract pays for a loss."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from ...arguments import Floats, interest_rate, number, plain
from ...simulation import generator
from .conversion import as_law
from .engine import LEAST_INDEX_TO_SUBTRACT, SAME, Engine, Kernel, Tail, just_above, merged
from .law import Law


class Payment(Law):
    """The distribution of what a contract pays for a random loss.

    The terms apply in this order: inflation, franchise, deductible, share, and then limit and minimum.

    Parameters
    ----------
    loss
        The distribution of the loss, in units of money: a `scipy.stats` distribution, a table
        {value: probability}, or one of this package's.
    deductible
        The amount of money that is taken off each loss.
    franchise
        A loss up to this amount of money is not paid. A greater loss counts in full.
    limit
        The greatest payment, in units of money.
    share
        The fraction that the insurer pays of what is left after the deductible: 0.8 means 80%.
    inflation
        The fraction by which the loss grows before the other terms apply: 0.05 means 5%.
    minimum
        The least payment, in units of money, as in profit sharing.
    per_payment
        If True, losses that do not pass the franchise and the deductible are left out.
        If False, they count as payments of 0, or of the minimum.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> from scipy import stats
    >>> loss = stats.uniform(0, 1000)
    >>> round(al.Payment(loss, deductible=200).mean(), 6)
    320.0
    >>> round(al.Payment(loss, deductible=200, per_payment=True).mean(), 6)
    400.0
    """

    def __init__(
        self,
        loss: Any,
        *,
        deductible: float = 0.0,
        franchise: float = 0.0,
        limit: float = math.inf,
        share: float = 1.0,
        inflation: float = 0.0,
        minimum: float = 0.0,
        per_payment: bool = False,
    ) -> None:
        law = as_law(loss, "loss")
        deductible = number("deductible", deductible, at_least=0)
        franchise = number("franchise", franchise, at_least=0)
        share = number("share", share, at_least=0, at_most=1)
        growth = 1 + number("inflation", interest_rate("inflation", inflation))
        floor = number("minimum", minimum, at_least=0)
        cap = number("limit", limit, at_least=floor, infinite=True)
        terms = {"deductible": deductible, "franchise": franchise, "limit": limit, "share": share}
        terms |= {"inflation": inflation, "minimum": minimum, "per_payment": per_payment}
        shown = {k: v for k, v in terms.items() if v != {"limit": math.inf, "share": 1}.get(k, 0)}
        self.internal = PaymentEngine(
            law.internal,
            deductible=deductible,
            franchise=franchise,
            share=share,
            growth=growth,
            floor=floor,
            cap=cap,
            per_payment=per_payment,
            shown=shown,
        )


class PaymentEngine(Engine):
    """The payment is a rising function of the loss, so every question becomes one about the loss.

    It is `floor` for losses up to `start`, `cap` beyond `end`, and shift + slope*loss between. A franchise makes it
    jump at `start`. Per payment, probabilities are conditional on a loss above `ignored_up_to`.
    """

    def __init__(
        self,
        loss: Engine,
        *,
        deductible: float,
        franchise: float,
        share: float,
        growth: float,
        floor: float,
        cap: float,
        per_payment: bool,
        shown: dict[str, Any],
    ) -> None:
        self._loss, self._floor, self._cap, self._terms = loss, floor, cap, shown
        if not share:
            share, self._cap = 1.0, self._floor

        self._slope, self._shift = share * growth, -share * deductible
        threshold = max(deductible, franchise) / growth
        self._start = max(threshold, self._loss_for(self._floor))
        self._end = max(self._start, self._loss_for(self._cap))
        self._ignored_up_to = threshold if per_payment else -math.inf
        self._chance_counted = self._loss.sf_at(threshold) if per_payment else 1.0
        if not self._chance_counted:
            raise ValueError(f"no loss exceeds {threshold:g}, so there is no law per payment")

    def __repr__(self) -> str:
        return f"Payment({', '.join([repr(self._loss), *(f'{k}={v}' for k, v in self._terms.items())])})"

    def _loss_for(self, payment: Any) -> Any:
        return (payment - self._shift) / self._slope

    def _linear(self, loss: Any) -> Any:
        return np.clip(self._shift + self._slope * loss, self._floor, self._cap)

    def _paid(self, loss: Any) -> Any:
        return np.where(loss <= just_above(self._start), self._floor, self._linear(loss))

    @cached_property
    def _chance_beyond_start(self) -> float:
        return self._loss.sf_at(self._start) / self._chance_counted

    @property
    def is_discrete(self) -> bool:
        low, high = self._loss.support()
        return self._loss.is_discrete or max(low, self._start) >= min(high, self._end)

    @property
    def tail(self) -> Tail:
        if self._cap < math.inf:
            return Tail()
        return Tail(self._loss.tail.index, self._loss.tail.rate / self._slope)

    def support(self) -> tuple[float, float]:
        low, high = self._loss.support()
        if low > self._ignored_up_to:
            least = self._paid(low)
        elif self._loss.is_discrete:
            # The first atom that is counted: a level just below its tail probability picks it out.
            least = self._paid(self._loss.isf(np.array([self._chance_counted * (1 - 1e-9)]))[0])
        else:
            least = self._floor if self._start > self._ignored_up_to else self._linear(self._start)
        return float(least), float(self._paid(high))

    def rvs(self, size: Any, random_state: Any = None) -> Any:
        if self._chance_counted == 1:
            return plain(self._paid(self._loss.rvs(size, random_state)))
        # Inverse transform sampling. The levels stay below 1 by more than SAME, to avoid the losses left out.
        levels = np.asarray(1 - generator(random_state).random(size))
        return plain(self.isf(levels.ravel() * (1 - 1e-11)).reshape(levels.shape))

    def sf(self, x: Floats) -> Floats:
        inside = self._loss.sf(np.maximum(self._loss_for(x), self._start)) / self._chance_counted
        return np.where(just_above(x) < self._floor, 1.0, np.where(just_above(x) >= self._cap, 0.0, inside))

    def cdf(self, x: Floats) -> Floats:
        return 1 - self.sf(x)

    def isf(self, q: Floats) -> Floats:
        paid = self._linear(self._loss.isf(q * self._chance_counted))
        return np.where(q * (1 + SAME) >= self._chance_beyond_start, self.support()[0], paid)

    def ppf(self, p: Floats) -> Floats:
        return self._paid(self._loss.ppf(p)) if self._chance_counted == 1 else self.isf(1 - p)

    def _layer(self, low: Any, high: Any) -> Floats:
        """The mean part of the payment that lies between low and high, both within floor and cap."""
        low, high = np.atleast_1d(low, high)
        jump = float(self._linear(self._start))
        losses = np.maximum(self._loss_for(np.concatenate([low, high])), self._start)
        # Stop-loss premiums keep their digits far in the tail, limited means near the origin.
        # Unlike the engine, a Law takes an infinite loss.
        if self._loss.tail.index > LEAST_INDEX_TO_SUBTRACT and (self._start > 0 or losses.max() == math.inf):
            areas = -Law(self._loss).stop_loss(losses)
        else:
            areas = Law(self._loss).limited_mean(losses)
        sloping = self._slope * (areas[low.size :] - areas[: low.size]) / self._chance_counted
        return np.maximum(sloping, 0) + (np.minimum(high, jump) - np.minimum(low, jump)) * self._chance_beyond_start

    def limited_mean(self, x: Floats) -> Floats:
        return np.minimum(x, self._floor) + self._layer(self._floor, np.clip(x, self._floor, self._cap))

    def stop_loss(self, x: Floats) -> Floats:
        return np.maximum(self._floor - x, 0) + self._layer(np.clip(x, self._floor, self._cap), self._cap)

    def mean(self) -> float:
        return float(self.stop_loss(np.zeros(1))[0])

    def atoms(self, up_to: float) -> tuple[Floats, Floats]:
        losses, masses = self._loss.atoms(just_above(min(self._end, max(self._loss_for(up_to), self._start))))
        between = losses > just_above(self._start)
        ends = [max(1 - self._chance_beyond_start, 0), self._loss.sf_at(self._end) / self._chance_counted]
        values, masses = merged(
            np.append(self._paid(losses[between]), [self._floor, self._cap]),
            np.append(masses[between] / self._chance_counted, ends),
        )
        return values[values <= up_to], masses[values <= up_to]

    def expect(self, kernel: Kernel, low: float = -math.inf, high: float = math.inf) -> float:
        first, last = max(self._start, self._loss_for(low)), min(self._end, self._loss_for(high))
        total = 0.0
        if first < last:
            total = self._loss.expect(kernel.after(self._shift, self._slope), first, last) / self._chance_counted
        ends = (
            (self._floor, 1 - self._chance_beyond_start),
            (self._cap, self._loss.sf_at(self._end) / self._chance_counted),
        )
        return total + sum(
            float(kernel(value)) * mass
            for value, mass in ends
            if mass > 0 and just_above(low) < value <= just_above(high)
        )
