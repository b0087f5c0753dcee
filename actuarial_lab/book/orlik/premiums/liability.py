"""Examples 17 to 21: full, first-risk and proportional cover."""

import math
from collections.abc import Callable

import numpy as np

from ...branches import unless_right
from ...kit import Answer, Derived, Given, Mistake, Picture, Problem, Results, Values, repeated
from .common import (
    EVERY_YEAR_COUNTS,
    POSITIVE_VALUE,
    POSSIBLE_CLAIM,
    RULE,
    claim_probability,
    even_steps,
    named,
    per_loss_variation,
    policy,
    premium_and_variation,
    pricing_steps,
    uniform_pieces,
)

WITHIN_VALUE = [
    POSITIVE_VALUE,
    (lambda g: 0 < g.sum_insured <= g.value, "The sum insured must be positive, and may not exceed the insured value."),
]
POSSIBLE_LOSS = (lambda g: g.loss <= g.value, "A loss cannot exceed the insured value.")
PAYMENT = Answer("The insurer pays", "RUB")
FULLY_INSURED = Derived("Sum insured S", lambda g: g.value, "RUB")
SHARE_STEP = (
    r"Compare the sum insured $S$ with the value $C$. As a fraction of the property, the owner has insured "
    r"$k = \dfrac SC = [[?share = sum_insured/value]]$."
)


def three_systems(value: float, sum_insured: float, xlabel: str = "Loss X", ylabel: str = "Payment") -> Picture:
    picture = Picture(xlabel, ylabel).line([0, value], [0, value], "Full", "grey", dashed=True)
    picture.line([0, sum_insured, value], [0, sum_insured, sum_insured], "First risk", "orange")
    return picture.line([0, value], [0, sum_insured], "Proportional", "blue")


def proportional_payment(g: Values) -> Results:
    """Full cover is the case in which the sum insured is the whole value."""
    share = g.sum_insured / g.value
    return dict(share=share, payment=share * g.loss, first_risk=min(g.loss, g.sum_insured))


def payment_picture(g: Values) -> Picture:
    picture = three_systems(g.value / 1e6, g.sum_insured / 1e6, "Loss, million RUB", "Payment, million RUB")
    picture.vline(g.loss / 1e6).points(g.loss / 1e6, g.first_risk / 1e6, colour="orange")
    return picture.points(g.loss / 1e6, g.payment / 1e6, colour="blue").report(
        "First risk would pay", g.first_risk, "RUB"
    )


or17 = Problem(
    id="or17",
    title="Full cover and a total loss",
    statement="""
        A warehouse worth [[value]] RUB is insured for [[sum_insured]] RUB, and a fire destroys it completely.
        What does the insurer pay?""",
    givens={
        "value": Given(5_000_000, "Insured value C", 1_000_000, 12_000_000, 100_000, "RUB"),
        "sum_insured": FULLY_INSURED,
        "loss": Derived("Loss X", lambda g: g.value, "RUB"),
    },
    requires=[POSITIVE_VALUE],
    solve=proportional_payment,
    answers={"payment": PAYMENT},
    steps=[
        SHARE_STEP,
        "So the cover is full, and the owner bears no share of the loss $X$. The sum insured is only a ceiling on the "
        r"payment. In roubles, the insurer pays $\min(X, S) = [[?payment = min(loss, sum_insured)]]$.",
    ],
    hints=["Compare the sum insured with the value.", "Under full cover the owner bears no part of a loss."],
    mistakes=[Mistake("That is in millions. Give the amount in roubles.", payment=lambda g: g.payment / 1e6)],
    picture=payment_picture,
    printed={"payment": "5000000"},
)

or18 = repeated(
    or17,
    "or18",
    title="Full cover and a partial loss",
    statement="""
        A car worth [[value]] RUB is insured for [[sum_insured]] RUB. An accident does [[loss]] RUB of damage.
        What does the insurer pay?""",
    givens={
        "value": Given(300_000, "Insured value C", 200_000, 1_000_000, 50_000, "RUB"),
        "sum_insured": FULLY_INSURED,
        "loss": Given(250_000, "Loss X", 10_000, 600_000, 5000, "RUB"),
    },
    requires=[POSITIVE_VALUE, POSSIBLE_LOSS],
    hints=[
        "Compare the sum insured with the value. Does the owner carry any share of the risk?",
        "Property insurance restores what was lost. The sum insured is only a ceiling.",
    ],
    mistakes=[
        Mistake(
            "That is the sum insured, the most that can be paid. Nobody receives more than they lost.",
            payment=unless_right("payment", lambda g: g.sum_insured),
        ),
        Mistake("That is what the car is still worth.", payment=unless_right("payment", lambda g: g.value - g.loss)),
    ],
    printed={"payment": "250000"},
)

CASES = range(1, 7)


def first_risk_payments(g: Values) -> Results:
    losses = even_steps(g.value, len(CASES))
    paid = np.minimum(losses, g.sum_insured)
    return dict(losses=losses, paid=paid, **{f"payment{case}": paid[case - 1] for case in CASES})


def first_risk_picture(g: Values) -> Picture:
    losses, paid = g.losses / 1000, g.paid / 1000
    picture = Picture("Loss, thousand RUB", "Thousand RUB").bars(losses, paid, "First risk: the insurer's", "blue")
    picture.bars(losses, losses - paid, "Second risk: the owner's", "orange", base=paid)
    return picture.hline(g.sum_insured / 1000, "Sum insured", "black")


def first_risk_step(case: int) -> Callable[[Values], str]:
    return lambda g: f"For loss ({case}) it pays $[[?payment{case} = min({g.losses[case - 1]:.12g}, sum_insured)]]$."


def in_each_case(message: str, wrong: Callable[[Values, float], float]) -> Mistake:
    def part(case: int) -> Callable[[Values], float | None]:
        return unless_right(f"payment{case}", lambda g: wrong(g, g.losses[case - 1]))

    return Mistake(message, **{f"payment{case}": part(case) for case in CASES})


or19 = Problem(
    id="or19",
    title="First-risk cover and six losses",
    statement=lambda g: (
        "A car worth [[value]] RUB is insured for [[sum_insured]] RUB under first risk. What is paid for a loss of "
        + ", ".join(f"({case}) [[value * {case} / {len(CASES)}]]" for case in CASES)
        + " RUB? Take each case by itself, as the only loss of the year."
    ),
    givens={
        "value": Given(600_000, "Insured value C", 420_000, 1_200_000, 60_000, "RUB"),
        "sum_insured": Given(400_000, "Sum insured S", 100_000, 600_000, 25_000, "RUB"),
    },
    requires=WITHIN_VALUE,
    solve=first_risk_payments,
    answers={f"payment{case}": Answer(f"Payment {case}", "RUB") for case in CASES},
    steps=[
        r"First-risk cover pays a loss $X$ in full, but never more than the sum insured $S$. So the insurer pays "
        r"$\min(X, S)$ roubles, the smaller of the two. The value of the car plays no part.",
        *map(first_risk_step, CASES),
    ],
    hints=[
        "Under first risk, being underinsured does not matter until a loss reaches the sum insured.",
        "Compare each loss with [[sum_insured]], and pay the smaller of the two.",
    ],
    mistakes=[
        in_each_case(
            "That is proportional cover. First risk does not scale a loss down.",
            lambda g, loss: loss * g.sum_insured / g.value,
        ),
        in_each_case("No payment may exceed the sum insured.", lambda g, loss: loss),
    ],
    picture=first_risk_picture,
    printed={f"payment{case}": f"{amount}000" for case, amount in enumerate((100, 200, 300, 400, 400, 400), 1)},
)

or20 = repeated(
    or17,
    "or20",
    title="Proportional cover",
    statement="""
        Property worth [[value]] RUB is insured for only [[sum_insured]] RUB, with proportional liability. It suffers
        damage of [[loss]] RUB. What does the insurer pay?""",
    givens={
        "value": Given(10_000_000, "Insured value C", 8_000_000, 20_000_000, 1_000_000, "RUB"),
        "sum_insured": Given(8_000_000, "Sum insured S", 1_000_000, 10_000_000, 500_000, "RUB", draw=(3e6, 7.5e6)),
        "loss": Given(5_000_000, "Loss X", 500_000, 10_000_000, 500_000, "RUB"),
    },
    requires=[*WITHIN_VALUE, POSSIBLE_LOSS],
    steps=[
        SHARE_STEP,
        "Under proportional liability the insurer pays this fraction of any loss $X$, large or small. In roubles, "
        r"that is $k\,X = [[?payment = share*loss]]$.",
    ],
    hints=[
        "What fraction of the property has the owner insured?",
        "The insurer bears that fraction of any loss, however small.",
    ],
    mistakes=[
        Mistake(
            "That is what first-risk cover would pay. Here every loss is shared.",
            payment=unless_right("payment", lambda g: g.first_risk),
        ),
        Mistake(
            "The ratio is upside down: that is more than the loss.",
            payment=unless_right("payment", lambda g: g.loss / g.share),
        ),
        Mistake("That is the owner's part.", payment=unless_right("payment", lambda g: g.loss - g.payment)),
    ],
    printed={"payment": "4000000"},
)


def priced_systems(g: Values) -> Results:
    share, cap = g.sum_insured / g.value, g.sum_insured
    return dict(
        share=share,
        **named("full", policy(g.p, uniform_pieces((1, 0, g.value)))),
        **named("first", policy(g.p, uniform_pieces((share, 0, cap), (1 - share, cap, cap)))),
        **named("proportional", policy(g.p, uniform_pieces((1, 0, cap)))),
    )


def systems_picture(g: Values) -> Picture:
    k = np.linspace(0, 1, 60)
    prices = Picture(
        "Share insured, S/C", "Premium, as a share of full cover's", xlim=(0, 1), ylim=(0, 1.05), percent="xy"
    )
    prices.line(k, k * (2 - k), colour="orange").points(g.share, g.first_premium / g.full_premium, colour="orange")
    prices.line(k, k, colour="blue").points(g.share, g.proportional_premium / g.full_premium, colour="blue")
    return three_systems(g.value, g.sum_insured).beside(prices)


# The student's own K for full cover, if it is within a factor of 1.5. Any number typed twice must not earn the part.
SAME_AS_FULL = "min(max(full_variation, sqrt(4/(3*p) - 1)/1.5), 1.5*sqrt(4/(3*p) - 1))"

or21 = Problem(
    id="or21",
    title="The price of each system",
    statement=f"""
        Property worth [[value]] suffers a loss within the year with probability [[p]], and the loss is then uniform
        between 0 and the whole value. Find the risk premium and the coefficient of variation under three contracts:
        full cover, first-risk cover with a sum insured of [[sum_insured]], and proportional cover with that same sum
        insured. {EVERY_YEAR_COUNTS}""",
    note="The book leaves the proof for proportional cover to the reader.",
    givens={
        "p": claim_probability(0.01, 0.005, 0.2),
        "value": Given(1000, "Insured value C", 800, 2000, 100),
        "sum_insured": Given(800, "Sum insured S", 100, 1000, 50, draw=(300, 750)),
    },
    requires=[POSSIBLE_CLAIM, *WITHIN_VALUE],
    solve=priced_systems,
    answers={
        **premium_and_variation("full", "Full"),
        **premium_and_variation("first", "First risk", premium_follows="full_premium*share*(2 - share)"),
        **premium_and_variation(
            "proportional", "Proportional", premium_follows="share*full_premium", variation_follows=[SAME_AS_FULL]
        ),
    },
    steps=[
        RULE,
        r"**Full cover** pays $y = X$, which is uniform between 0 and the value $C$. Its mean is "
        r"$Ey = \dfrac C2 = [[?full_mean = value/2]]$.",
        r"Its mean square is $Ey^2 = \dfrac{C^2}3 = [[?full_second = value^2/3]]$.",
        *pricing_steps("full", "for full cover"),
        r"**First risk** pays $y = \min(X, S)$, where $S$ is the sum insured. A loss stays below $S$ with probability "
        r"$k = \dfrac SC = [[?share = sum_insured/value]]$.",
        "Such a loss is paid in full, and is uniform between 0 and $S$. For any other loss exactly $S$ is paid. Weight "
        r"the two cases: $Ey = k\,\dfrac S2 + (1 - k)\,S = "
        "[[?first_mean = share*sum_insured/2 + (1 - share)*sum_insured]]$.",
        r"In the same way, $Ey^2 = k\,\dfrac{S^2}3 + (1 - k)\,S^2 = "
        "[[?first_second = share*sum_insured^2/3 + (1 - share)*sum_insured^2]]$.",
        *pricing_steps("first", "for first-risk cover"),
        r"**Proportional cover** pays $y = kX$. Every payment is $k$ times that of full cover, and so is the risk "
        r"premium: $\pi_0 = [[?proportional_premium = share*full_premium]]$.",
        "The standard deviation is also $k$ times that of full cover. Divide it by the risk premium to get the "
        "coefficient of variation of proportional cover: $K = [[?proportional_variation = full_variation]]$.",
        "The factor $k$ cancels in that division, so proportional cover has the same $K$ as full cover.",
    ],
    hints=[
        "For each system, find the mean and the mean square of the payment, given that there is a loss.",
        "Under first risk, split the integral at [[sum_insured]]: beyond it the payment is constant, not zero.",
    ],
    mistakes=[
        Mistake(
            "You left out the losses above [[sum_insured]]. Each is still paid up to the sum insured.",
            first_premium=unless_right("first_premium", lambda g: g.p * g.sum_insured * g.share / 2),
        ),
        Mistake(
            "A first-risk payment is not uniform: it has a lump at the sum insured.",
            first_premium=unless_right("first_premium", lambda g: g.proportional_premium),
            first_variation=unless_right("first_variation", lambda g: g.full_variation),
        ),
        Mistake(
            "The mean and the standard deviation shrink by the same factor. What does that do to their ratio?",
            proportional_variation=unless_right("proportional_variation", lambda g: g.share * g.full_variation),
        ),
        Mistake(
            "You used $EY^2$ as the variance. Subtract the square of the mean.",
            full_variation=lambda g: math.hypot(g.full_variation, 1),
            first_variation=lambda g: math.hypot(g.first_variation, 1),
            proportional_variation=lambda g: math.hypot(g.proportional_variation, 1),
        ),
        per_loss_variation("full", "first", "proportional"),
    ],
    picture=systems_picture,
    printed={"full_premium": "5", "full_variation": "11.5", "first_premium": "4.8", "first_variation": "11.3"},
)

PROBLEMS = [or17, or18, or19, or20, or21]
