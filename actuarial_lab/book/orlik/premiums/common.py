"""One policy's premium and spread, and the givens, steps and mistakes that go with them."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import gammainc

from ....arguments import Floats
from ....problems.text import show
from ...kit import Answer, Given, Mistake, Results, Values, markdown_table

# The mean and the mean square of a claim. `Payment` gives them too, but by quadrature that is slow for 200 variants.
Moments = tuple[float, float]

_TERMS_IN_A_LINE = 6

EVERY_YEAR_COUNTS = "The coefficient of variation is that of the year's payment, which is 0 if there is no loss."
RULE = (
    "Let $y$ be what is paid for a loss $X$, given that there is one. A loss occurs with probability $p$, so the "
    r"year's payment has mean $p\,Ey$ and mean square $p\,Ey^2$. Each contract therefore needs two numbers: the mean "
    "$Ey$ and the mean square $Ey^2$."
)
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


def variation_from_premium(prefix: str = "") -> list[str]:
    """The ways to K from a student's own risk premium: it may or may not have gone into the variance too."""
    premium = f"{prefix}premium"
    return [f"sqrt(p*{prefix}second - {premium}^2)/{premium}", f"sqrt({prefix}policy_variance)/{premium}"]


def premium_and_variation(
    contract: str, label: str, *, premium_follows: str = "", variation_follows: Sequence[str] = ()
) -> dict[str, Answer]:
    """The two answers for one of several contracts. What they follow from in the other contracts is passed in."""
    return {
        f"{contract}_premium": Answer(f"{label}: π₀", follows=premium_follows),
        f"{contract}_variation": Answer(
            f"{label}: K", follows=[*variation_follows, *variation_from_premium(f"{contract}_")]
        ),
    }


def pricing_steps(contract: str, cover: str) -> list[str]:
    """From a contract's marks `mean` and `second` to its two answers."""
    mean, second = f"{contract}_mean", f"{contract}_second"
    return [
        rf"The risk premium {cover} is $\pi_0 = p\,Ey = [[?{contract}_premium = p*{mean}]]$.",
        r"The year's payment has variance $p\,Ey^2 - \pi_0^2$. Its square root, divided by $\pi_0$, is the coefficient "
        r"of variation: $K = \sqrt{\dfrac{Ey^2}{p\,(Ey)^2} - 1} = "
        f"[[?{contract}_variation = sqrt({second}/(p*{mean}^2) - 1)]]$.",
    ]


def weighted_sum(name: str, symbol: str, amounts: Floats, chances: Sequence[float], *, squared: bool = False) -> str:
    """A sentence that marks a mean or a mean square. Zeros are left out, and a long sum is taken in pieces."""
    rows = np.column_stack([amounts, chances])[amounts > 0]

    def added(piece: Floats) -> str:
        return " + ".join(f"{amount:.12g}{'^2' * squared}*{chance:.12g}" for amount, chance in piece)

    if len(rows) <= _TERMS_IN_A_LINE:
        return f"${symbol} = [[?{name} = {added(rows)}]]$."
    split = np.array_split(rows, math.ceil(len(rows) / _TERMS_IN_A_LINE))
    pieces = {f"{name}{number}": piece for number, piece in enumerate(split, 1)}
    sums = (
        f"The amounts from {show(piece[0, 0])} to {show(piece[-1, 0])} give $[[?{mark} = {added(piece)}]]$."
        for mark, piece in pieces.items()
    )
    return f"{' '.join(sums)} Together, ${symbol} = [[?{name} = {' + '.join(pieces)}]]$."


def table_steps(table: Callable[[Values], tuple[Floats, Sequence[float]]]) -> list[Callable[[Values], str]]:
    """The marks `mean` and `second` of a loss whose amounts and probabilities stand in the statement."""
    return [
        lambda g: (
            "Let $X$ be the loss, given that there is a claim. For its mean, multiply each loss by its probability "
            f"and add. {weighted_sum('mean', 'EX', *table(g))}"
        ),
        lambda g: (
            "For the mean square, do the same with the square of each loss. "
            + weighted_sum("second", "EX^2", *table(g), squared=True)
        ),
    ]


CAPPED_EXPONENTIAL_STEPS = [
    r"Let $X$ be the loss, given that there is a claim. It cannot exceed the insured value $C$, and it reaches $C$ "
    r"with probability $e^{-\lambda C} = [[?atom = exp(-rate*value)]]$.",
    r"Below $C$ we have $P(X > x) = e^{-\lambda x}$. The mean loss is the integral of this from 0 to $C$: "
    r"$EX = \dfrac{1 - e^{-\lambda C}}\lambda = [[?mean = (1 - atom)/rate]]$.",
    r"The mean square is the integral of $2x\,e^{-\lambda x}$ from 0 to $C$. It needs a subtraction, so keep all "
    r"your digits: $EX^2 = \dfrac{2\,(EX - Ce^{-\lambda C})}\lambda = [[?second = 2*(mean - value*atom)/rate]]$.",
]
# The variance of the policy, for a student whose mean loss went into both the premium and the mean square.
CAPPED_VARIANCE_FROM_PREMIUM = "2*(premium - p*value*atom)/rate - premium^2"


def per_loss_variation(*contracts: str) -> Mistake:
    def part(contract: str) -> Callable[[Values], float]:
        return lambda g: math.sqrt(getattr(g, f"{contract}_variance")) / getattr(g, f"{contract}_mean")

    return Mistake(
        "That is the coefficient of variation of the payment for one loss. A loss occurs only with probability [[p]].",
        **{f"{contract}_variation": part(contract) for contract in contracts},
    )
