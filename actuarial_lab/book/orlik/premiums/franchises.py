"""Examples 22 to 27: conditional and unconditional franchises."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....arguments import Floats
from ....problems.text import show
from ...branches import unless_right
from ...kit import Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values, markdown_table, repeated
from .common import (
    EVERY_YEAR_COUNTS,
    POSSIBLE_CLAIM,
    RULE,
    WHOLE_TABLE,
    Moments,
    claim_probability,
    even_steps,
    loss_table,
    loss_tables,
    named,
    per_loss_variation,
    policy,
    premium_and_variation,
    pricing_steps,
    tabulated,
    uniform_pieces,
    weighted_sum,
)

SMALL_LOSS = Given(400, "Loss X", 0, 8000, 50, "RUB", draw=(100, 2000))
LARGE_LOSS = replace(SMALL_LOSS, value=5000, draw=(2100, 8000))
AT_THE_FRANCHISE = "A loss equal to the franchise is not paid."
SETTLEMENT = (
    "A policy's franchise of [[franchise]] RUB is [[kind]]. How much of a loss of [[loss]] RUB does the insurer pay, "
    "and how much of the loss does the owner bear?"
)


def two_franchises(franchise: float, end: float, xlabel: str = "Loss X", ylabel: str = "Payment") -> Picture:
    picture = Picture(xlabel, ylabel).line([0, end], [0, end], colour="grey", faint=True)
    picture.line([0, franchise, np.nan, franchise, end], [0, 0, np.nan, franchise, end], "Conditional", "orange")
    return picture.line([0, franchise, end], [0, 0, end - franchise], "Unconditional", "blue")


def settled(g: Values) -> Results:
    both = dict(conditional=g.loss if g.loss > g.franchise else 0, unconditional=max(g.loss - g.franchise, 0))
    return dict(**both, payment=both[g.kind], borne=g.loss - both[g.kind])


def settled_picture(g: Values) -> Picture:
    picture = two_franchises(g.franchise, max(8000, g.loss, g.franchise), "Loss, RUB", "Payment, RUB").vline(g.loss)
    picture.points(g.loss, g.conditional, colour="orange").points(g.loss, g.unconditional, colour="blue")
    other = "conditional" if g.kind == "unconditional" else "unconditional"
    return picture.report(f"If {other}, it would pay", getattr(g, other), "RUB")


def settlement_step(g: Values) -> str:
    if g.kind == "unconditional":
        return (
            "An unconditional franchise $L$ is taken off every loss $X$, but a payment cannot be negative. In roubles, "
            r"the insurer pays $Y = \max(X - L, 0) = [[?payment = max(loss - franchise, 0)]]$."
        )
    comparison, paid = ("exceeds", "loss") if g.loss > g.franchise else ("does not exceed", "0")
    return (
        "A conditional franchise only decides whether a loss $X$ is paid: in full if it exceeds the franchise, and "
        f"otherwise not at all. Here [[loss]] {comparison} [[franchise]]. In roubles, the insurer pays "
        f"$Y = [[?payment = {paid}]]$."
    )


BELOW_ZERO = Mistake(
    "A payment cannot be negative. The owner does not owe the insurer the unused franchise.",
    payment=lambda g: g.loss - g.franchise if g.loss < g.franchise else None,
)
WHOLE_FRANCHISE = Mistake(
    "The owner cannot bear more than the loss itself.",
    borne=lambda g: g.franchise if g.loss < g.franchise else None,
)
UNUSED_LIMIT = Mistake(
    "A franchise is a threshold below which nothing is paid, not a limit up to which losses are paid.",
    payment=unless_right("payment", lambda g: min(g.loss, g.franchise)),
)
AS_CONDITIONAL = Mistake(
    "That is how a conditional franchise works. An unconditional one is taken off every loss.",
    payment=unless_right("payment", lambda g: g.conditional),
    borne=unless_right("borne", lambda g: g.loss - g.conditional),
)
AS_UNCONDITIONAL = Mistake(
    "You subtracted the franchise. A conditional one only decides whether the loss is paid.",
    payment=unless_right("payment", lambda g: g.unconditional),
    borne=unless_right("borne", lambda g: g.loss - g.unconditional),
)

or22 = Problem(
    id="or22",
    title="An unconditional franchise and a small loss",
    statement=SETTLEMENT,
    givens={
        "kind": Given("unconditional", "Kind of franchise"),
        "franchise": Given(1000, "Franchise L", 0, 4000, 100, "RUB", draw=(500, 2000)),
        "loss": SMALL_LOSS,
    },
    solve=settled,
    answers={
        "payment": Answer("The insurer pays", "RUB"),
        "borne": Answer("The owner bears", "RUB", follows="loss - payment"),
    },
    steps=[settlement_step, "The owner bears the rest of the loss: $X - Y = [[?borne = loss - payment]]$."],
    hints=[
        "Compare the loss with the franchise first.",
        "An unconditional franchise is the owner's part of every loss, as far as the loss goes.",
    ],
    mistakes=[BELOW_ZERO, WHOLE_FRANCHISE, AS_CONDITIONAL, UNUSED_LIMIT],
    picture=settled_picture,
    printed={"payment": "0"},
)

or23 = repeated(
    or22,
    "or23",
    title="An unconditional franchise and a large loss",
    givens={**or22.definition.givens, "loss": LARGE_LOSS},
    mistakes=[AS_CONDITIONAL, UNUSED_LIMIT],
    printed={"payment": "4000"},
)

or24 = repeated(
    or22,
    "or24",
    {"kind": "conditional"},
    title="A conditional franchise and a small loss",
    statement=f"{SETTLEMENT} {AT_THE_FRANCHISE}",
    hints=[
        "What is the condition in a conditional franchise?",
        "It is all or nothing, according to whether the loss exceeds [[franchise]].",
    ],
    mistakes=[BELOW_ZERO, WHOLE_FRANCHISE, AS_UNCONDITIONAL, UNUSED_LIMIT],
    printed={"payment": "0"},
)

or25 = repeated(
    or24,
    "or25",
    {"loss": 6000},
    title="A conditional franchise and a large loss",
    givens={**or24.definition.givens, "loss": LARGE_LOSS},
    mistakes=[AS_UNCONDITIONAL, UNUSED_LIMIT],
    printed={"payment": "6000"},
)


def three_contracts(p: float, full: Moments, conditional: Moments, unconditional: Moments) -> Results:
    return dict(
        **named("full", policy(p, full)),
        **named("conditional", policy(p, conditional)),
        **named("unconditional", policy(p, unconditional)),
    )


UNCONDITIONAL_ANSWERS = premium_and_variation(
    "unconditional", "Unconditional", premium_follows="conditional_premium - p*franchise*passing"
)
PRICING_MISTAKES = [
    Mistake(
        "You have swapped the two kinds. It is the unconditional franchise that is subtracted.",
        conditional_premium=unless_right("conditional_premium", lambda g: g.unconditional_premium),
        unconditional_premium=unless_right("unconditional_premium", lambda g: g.conditional_premium),
        conditional_variation=unless_right("conditional_variation", lambda g: g.unconditional_variation, 0.002),
        unconditional_variation=unless_right("unconditional_variation", lambda g: g.conditional_variation, 0.002),
    ),
    Mistake(
        "You took the franchise off the mean loss. A loss below [[franchise]] is paid nothing, not a negative amount.",
        unconditional_premium=unless_right("unconditional_premium", lambda g: g.p * (g.full_mean - g.franchise)),
    ),
    Mistake(
        "You averaged over the paid losses only. Then the probability must be that of a payment, which is below [[p]].",
        conditional_premium=unless_right("conditional_premium", lambda g: g.conditional_premium / g.passing),
        unconditional_premium=unless_right("unconditional_premium", lambda g: g.unconditional_premium / g.passing),
    ),
]


def payments(g: Values) -> dict[str, Floats]:
    """What each contract pays for each loss of the table."""
    losses = even_steps(g.value, len(g.chances))
    passes = losses > g.franchise
    return dict(full=losses, conditional=passes * losses, unconditional=np.maximum(losses - g.franchise, 0))


def tabulated_franchises(g: Values) -> Results:
    paid = payments(g)
    contracts = three_contracts(g.p, *(tabulated(row, g.chances) for row in paid.values()))
    return dict(losses=paid["full"], passing=np.dot(paid["conditional"] > 0, g.chances), **contracts)


def payments_step(g: Values) -> str:
    labels = dict(full="No franchise", conditional="Conditional", unconditional="Unconditional")
    rows = [[labels[contract], *map(show, paid)] for contract, paid in payments(g).items()]
    table = markdown_table([["Loss", *rows[0][1:]], ["Probability", *map(show, g.chances)], *rows])
    return (
        "Write down the payment $y$ for each loss. With either franchise, a loss of up to [[franchise]] is not paid. "
        "The conditional franchise pays a larger loss in full, and the unconditional one takes [[franchise]] off it. "
        f"The probabilities stay the same.\n\n{table}"
    )


def row_steps(contract: str, cover: str) -> list[str | Callable[[Values], str]]:
    """From a contract's row of payments to its two answers."""
    return [
        lambda g: (
            f"For the mean payment **{cover}**, multiply each amount in that row by its probability and add. "
            + weighted_sum(f"{contract}_mean", "Ey", payments(g)[contract], g.chances)
        ),
        lambda g: (
            "For the mean square, do the same with the square of each amount. "
            + weighted_sum(f"{contract}_second", "Ey^2", payments(g)[contract], g.chances, squared=True)
        ),
        *pricing_steps(contract, cover),
    ]


def who_pays_picture(g: Values) -> Picture:
    """Each loss's contribution to the full premium, split by which contracts pay it."""
    weights = g.p * np.array(g.chances)
    always = weights * np.maximum(g.losses - g.franchise, 0)
    conditional = weights * np.where(g.losses > g.franchise, g.losses, 0)
    picture = Picture("Loss X", "Contribution to the risk premium").bars(g.losses, always, "Paid under both", "blue")
    picture.bars(g.losses, conditional - always, "Paid if conditional", "orange", base=always)
    picture.bars(g.losses, weights * g.losses - conditional, "Paid under neither", "grey", base=conditional)
    return picture.vline(g.franchise, "Franchise", "black")


or26 = Problem(
    id="or26",
    title="What a franchise saves",
    statement=lambda g: (
        "A car is damaged within the year with probability [[p]], and the loss then has this distribution:"
        + loss_table(even_steps(g.value, len(g.chances)), g.chances)
        + "Find the risk premium and the coefficient of variation with no franchise, with a conditional franchise of "
        f"[[franchise]], and with an unconditional one of the same size. {AT_THE_FRANCHISE} {EVERY_YEAR_COUNTS}"
    ),
    givens={
        "p": claim_probability(0.1),
        "franchise": Given(100, "Franchise L", 0, 350, 10, draw=(100, 250)),
        "value": Given(400, "Largest loss", 400, 800, 80),
        "chances": loss_tables((0.3, 0.2, 0.17, 0.13, 0.1, 0.05, 0.03, 0.02)),
    },
    requires=[
        POSSIBLE_CLAIM,
        WHOLE_TABLE,
        (lambda g: g.franchise < g.value, "No loss exceeds this franchise, so the policy never pays."),
    ],
    solve=tabulated_franchises,
    answers={
        **premium_and_variation("full", "No franchise"),
        **premium_and_variation(
            "conditional", "Conditional", premium_follows="full_premium - p*(full_mean - conditional_mean)"
        ),
        **UNCONDITIONAL_ANSWERS,
    },
    steps=[
        RULE,
        payments_step,
        *row_steps("full", "with no franchise"),
        *row_steps("conditional", "with the conditional franchise"),
        *row_steps("unconditional", "with the unconditional franchise"),
    ],
    hints=[
        "Add a row to the table for each franchise: what is paid for each loss? The probabilities stay as they are.",
        r"From each row find $Ey$ and $Ey^2$. The policy has mean $p\,Ey$ and mean square $p\,Ey^2$.",
    ],
    mistakes=[
        *PRICING_MISTAKES,
        Mistake(
            "You paid the loss that equals the franchise. It must be exceeded.",
            conditional_premium=unless_right(
                "conditional_premium", lambda g: g.p * np.dot(g.chances, g.losses * (g.losses >= g.franchise))
            ),
        ),
        per_loss_variation("full", "conditional", "unconditional"),
    ],
    picture=who_pays_picture,
    printed={
        "full_premium": "14.5",
        "full_variation": "3.6",
        "conditional_premium": "11.0",
        "conditional_variation": "4.6",
        "unconditional_premium": "6.0",
        "unconditional_variation": "5.1",
    },
)


def uniform_franchises(g: Values) -> Results:
    share = g.franchise / g.value
    contracts = three_contracts(
        g.p,
        uniform_pieces((1, 0, g.value)),
        uniform_pieces((1 - share, g.franchise, g.value)),
        uniform_pieces((1 - share, 0, g.value - g.franchise)),
    )
    return dict(share=share, passing=1 - share, **contracts)


def savings_picture(g: Values) -> Picture:
    d = np.linspace(0, 1, 60)
    prices = Picture(
        "Franchise ÷ value", "Premium, as a share of full cover's", xlim=(0, 1), ylim=(0, 1.05), percent="xy"
    )
    for curve, premium, colour in (
        (1 - d**2, g.conditional_premium, "orange"),
        ((1 - d) ** 2, g.unconditional_premium, "blue"),
    ):
        prices.line(d, curve, colour=colour).points(g.share, premium / g.full_premium, colour=colour)
    return two_franchises(g.franchise, g.value).beside(prices)


or27 = Problem(
    id="or27",
    title="Franchises on a uniform loss",
    statement=f"""
        With probability [[p]] there is a loss within the year, and it is then uniform between 0 and [[value]]. Find the
        risk premium and the coefficient of variation under a franchise of [[franchise]], first conditional and then
        unconditional. {EVERY_YEAR_COUNTS}""",
    givens={
        "p": claim_probability(0.1),
        "franchise": Given(100, "Franchise L", 0, 380, 20, draw=(40, 200)),
        "value": Given(400, "Insured value C", 400, 1000, 100),
    },
    requires=[
        POSSIBLE_CLAIM,
        (lambda g: g.franchise < g.value, "No loss exceeds this franchise, so the policy never pays."),
    ],
    solve=uniform_franchises,
    answers={**premium_and_variation("conditional", "Conditional"), **UNCONDITIONAL_ANSWERS},
    steps=[
        RULE,
        "The loss has density $1/C$, where $C$ is the largest possible loss. The formulas are shorter if we write the "
        r"franchise $L$ as a fraction of $C$: $d = \dfrac LC = [[?share = franchise/value]]$.",
        r"The **conditional** franchise pays $y = X$ if $X > L$, and otherwise nothing. So "
        r"$Ey = \displaystyle\int_L^C \frac xC\,dx = \frac{(1 - d^2)\,C}2 = "
        "[[?conditional_mean = (1 - share^2)*value/2]]$.",
        r"Its mean square is $Ey^2 = \displaystyle\int_L^C \frac{x^2}C\,dx = \frac{(1 - d^3)\,C^2}3 = "
        "[[?conditional_second = (1 - share^3)*value^2/3]]$.",
        *pricing_steps("conditional", "with the conditional franchise"),
        r"The **unconditional** franchise pays $y = X - L$ if $X > L$, and otherwise nothing. So "
        r"$Ey = \displaystyle\int_L^C \frac{x - L}C\,dx = \frac{(1 - d)^2\,C}2 = "
        "[[?unconditional_mean = (1 - share)^2*value/2]]$.",
        r"Its mean square is $Ey^2 = \displaystyle\int_L^C \frac{(x - L)^2}C\,dx = \frac{(1 - d)^3\,C^2}3 = "
        "[[?unconditional_second = (1 - share)^3*value^2/3]]$.",
        *pricing_steps("unconditional", "with the unconditional franchise"),
    ],
    hints=[
        "The density is still $1/[[value]]$. Only the payment changes, and it is zero up to [[franchise]].",
        "Integrate from [[franchise]] to [[value]]: $x$ and $x^2$ for one kind, $x - L$ and $(x - L)^2$ for the other.",
    ],
    mistakes=[
        *PRICING_MISTAKES,
        Mistake(
            "The $-1$ belongs under the square root.",
            conditional_variation=lambda g: math.hypot(g.conditional_variation, 1) - 1,
            unconditional_variation=lambda g: math.hypot(g.unconditional_variation, 1) - 1,
        ),
        per_loss_variation("conditional", "unconditional"),
    ],
    picture=savings_picture,
    printed={
        "conditional_premium": "18.75",
        "conditional_variation": "3.73",
        "unconditional_premium": "11.25",
        "unconditional_variation": "4.1",
    },
    misprints=[
        Misprint("Both formulas for $K$", r"$\sqrt{\dots} - 1$", r"$\sqrt{\dots - 1}$, which gives the printed values")
    ],
)

PROBLEMS = [or22, or23, or24, or25, or26, or27]
