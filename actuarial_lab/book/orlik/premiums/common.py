"""One policy's premium and spread, and the givens and mistakes that go with them."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import gammainc

from ....arguments import Floats
from ....problems.text import show
from ...kit import Answer, Given, Results, Values, markdown_table

# The mean and the mean square of a claim. `Payment` gives them too, but by quadrature that is slow for 200 variants.
Moments = tuple[float, float]

RULE = r"If a loss leads to the payment $y$, then $\pi_0 = p\,Ey$ and $K = \sqrt{Ey^2/(p\,(Ey)^2) - 1}$."
POSSIBLE_CLAIM = (lambda g: 0 < g.p < 1, "The probability of a claim must lie between 0 and 1.")
POSITIVE_RATE = (lambda g: g.rate > 0, "The rate λ must be positive.")
POSITIVE_VALUE = (lambda g: g.value > 0, "The insured value must be positive.")
WHOLE_TABLE = (
    lambda g: min(g.chances) >= 0 and math.isclose(sum(g.chances), 1),
    "The probabilities of the losses must add up to 1, and none may be negative.",
)


def claim_probability(value: float, low: float = 0.01, high: float = 0.3, step: float = 0.005) -> Given:
    return Given(value, "Claim probability p", low, high, step)


def loss_rate(value: float) -> Given:
    return Given(value, "Rate λ", 0.002, 0.02, 0.0005)


def loss_tables(falling: tuple[float, ...]) -> Given:
    """A table with too many entries for a slider each moves as a whole: as printed, level, or reversed."""
    level = (1 / len(falling),) * len(falling)
    names = {falling: "mostly small", level: "all alike", falling[::-1]: "mostly large"}
    return Given(falling, "Losses are", choices=tuple(names), text=lambda table: names.get(table, "your own"))


def even_steps(top: float, count: int) -> Floats:
    return top * np.arange(1, count + 1) / count


def loss_table(losses: Sequence[float] | Floats, chances: Sequence[float]) -> str:
    """A law as a Markdown table, with blank lines around it."""
    rows = [["Loss", *map(show, losses)], ["Probability", *map(show, chances)]]
    return f"\n\n{markdown_table(rows)}\n\n"


def tabulated(amounts: Floats, chances: Sequence[float]) -> Moments:
    return np.dot(amounts, chances), np.dot(amounts**2, chances)


def capped_exponential(rate: float, cap: float) -> Moments:
    return gammainc(1, rate * cap) / rate, 2 * gammainc(2, rate * cap) / rate**2


def uniform_pieces(*pieces: tuple[float, float, float]) -> Moments:
    """Each piece is a probability and the two ends between which the amount is then uniform."""
    chance, low, high = np.array(pieces, float).T
    return chance @ (low + high) / 2, chance @ (low**2 + low * high + high**2) / 3


def policy(p: float, claim: Moments) -> Results:
    """The premium and the spread of a policy that has such a claim with probability `p`."""
    mean, second = map(float, claim)
    variance = max(second - mean**2, 0)
    how_much, whether = p * variance, p * (1 - p) * mean**2
    return dict(
        mean=mean,
        variance=variance,
        second=second,
        how_much=how_much,
        whether=whether,
        policy_variance=how_much + whether,
        premium=p * mean,
        variation=math.sqrt(how_much + whether) / (p * mean),
    )


def named(prefix: str, results: Results) -> Results:
    """The results of one of several contracts that a problem compares."""
    return {f"{prefix}_{name}": value for name, value in results.items()}


def premium_and_variation(**contracts: str) -> dict[str, Answer]:
    return {
        f"{contract}_{name}": Answer(f"{label}: {symbol}")
        for contract, label in contracts.items()
        for name, symbol in (("premium", "π₀"), ("variation", "K"))
    }


def unless_right(part: str, wrong: Callable[[Values], float], within: float = 1e-9) -> Callable[[Values], float | None]:
    """A wrong method that at some numbers gives the right value, to a relative `within`, and is then no mistake."""
    return lambda g: None if math.isclose(wrong(g), getattr(g, part), rel_tol=within, abs_tol=1e-9) else wrong(g)
