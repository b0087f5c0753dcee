"""Ruin at the second of two claims, and by an event that can happen only once."""

import math
from functools import partial

import numpy as np

from ..kit import PROBABILITY, Answer, Derived, Given, Misprint, Mistake, Picture, Problem, Results, Values, repeated
from .yearly import chance


def ruin_at_second_claim(g: Values) -> Results:
    premium = (1 + g.theta) * g.largest / 2
    first, both = g.capital + premium, g.capital + 2 * premium
    leg = max(min(first, g.largest) - (both - g.largest), 0)
    at_once = max(1 - first / g.largest, 0)
    return dict(first=first, both=both, leg=leg, at_once=at_once, ruin=(leg / g.largest) ** 2 / 2)


def square_of_claims(g: Values) -> Picture:
    top, edge = g.largest, min(g.first, g.largest)
    picture = Picture("First claim", "Second claim", xlim=(0, top), ylim=(0, top))
    picture.area([edge, top], top, "Ruin at time 1", "grey")
    picture.area([edge - g.leg, edge], top, "Ruin at time 2", "red", base=[top, top - g.leg])
    picture.line([0, top, top], [top, top, 0], colour="grey", faint=True)
    picture.line([0, top], [g.both, g.both - top], "The two claims use up all the money", "black", dashed=True)
    return picture.report("Ruin at time 1", g.at_once)


mp7_3 = Problem(
    id="mp7.3",
    title="Ruin at the second claim",
    statement="""
        An insurer starts with a capital of [[capital]]. It pays exactly one claim at each of the times 1, 2, 3, …
        and none in between. The claims are independent and uniform between 0 and [[largest]]. Premiums flow in
        steadily, with a loading of [[theta]]. What is the probability that ruin comes at time 2, and not before?""",
    givens={
        "capital": Given(1, "Initial capital", 0, 6, 0.5, draw=(0, 2.5)),
        "largest": Given(10, "Largest claim", 6, 20, 1),
        "theta": Given(0.2, "Loading θ", 0, 0.6, 0.01, "%", draw=(0.02, 0.5), most=4),
    },
    requires=[(lambda g: g.largest > 0, "The largest claim must be positive.")],
    solve=ruin_at_second_claim,
    answers={"ruin": Answer("Probability of ruin at time 2", within=PROBABILITY)},
    printed={"ruin": "0.08"},
    steps=[
        r"A claim is uniform between 0 and $b = [[largest]]$, so its mean is $b/2$. With the loading $\theta$, the "
        r"premium for one period is $c = (1 + \theta)\dfrac b2 = [[?premium = (1 + theta)*largest/2]]$.",
        "The first claim $Y_1$ is met from the capital $u$ and one premium: $u + c = [[?first = capital + premium]]$.",
        r"So the largest first claim that can occur and be paid is "
        r"$\min(u + c,\ b) = [[?high = min(first, largest)]]$.",
        "Ruin comes at time 2 if the two claims together, $Y_1 + Y_2$, exceed the capital and two premiums: "
        "$u + 2c = [[?both = capital + 2*premium]]$.",
        "The second claim is at most $b$. So for that to happen, the first must exceed "
        "$u + 2c - b = [[?low = both - largest]]$.",
        lambda g: (
            "In the square of all pairs $(Y_1, Y_2)$, those that ruin at time 2 form a right triangle with equal legs. "
            "A leg runs between the two limits on $Y_1$, so its length is $L = [[?leg = high - low]]$."
            if g.leg
            else "No first claim is both small enough to be paid and that large. The range of such claims has length "
            "$L = [[?leg = max(high - low, 0)]]$."
        ),
        "All pairs of claims in the square of side $b$ are equally likely, so the probability is a share of its area: "
        r"$\dfrac{L^2/2}{b^2} = [[?ruin = (leg^2/2)/largest^2]]$.",
    ],
    mistakes=[
        Mistake(
            "That is ruin by time 2. Leave out the companies that the first claim has already ruined.",
            ruin=lambda g: g.ruin + g.at_once if g.at_once > 1e-9 else None,
        ),
        Mistake(
            "That is the chance that the capital is negative at time 2. Some of those paths were ruined at time 1.",
            ruin=lambda g: (2 - g.both / g.largest) ** 2 / 2 if g.at_once > 1e-9 else None,
        ),
        Mistake(
            "Your premiums only cover the mean claim. Add the loading.",
            ruin=lambda g: ruin_at_second_claim(Values(**vars(g) | {"theta": 0}))["ruin"] if g.theta else None,
        ),
    ],
    picture=square_of_claims,
)

ex7_1 = repeated(
    mp7_3,
    "ex7.1",
    title="One claim in each period",
    statement="""
        A single claim falls due at the end of every period, independently of the others and uniform between
        0 and [[largest]]. Premiums are collected continuously and carry a loading of [[theta]]. The insurer begins with
        a capital of [[capital]]. Find the probability that it is the claim at time 2 that ruins it.""",
    hints=[
        "Find the premium for one period. How much money has the insurer had by time 1, and by time 2?",
        "Two things must happen: the first claim is met, and the two together are not. Shade that region in the square "
        "of all pairs of claims.",
    ],
)


def _arrived_before_funded(g: Values, loss: float) -> float:
    """The chance that the event comes while the capital is still short of `loss`."""
    gap = loss - g.capital
    return gap / (gap + g.median * g.premium_rate) if gap > 0 else 0.0


def single_event(g: Values) -> Results:
    early1, early2 = _arrived_before_funded(g, g.loss1), _arrived_before_funded(g, g.loss2)
    time1, time2 = (
        max(loss - g.capital, 0) / g.premium_rate if g.premium_rate else math.inf for loss in (g.loss1, g.loss2)
    )
    return dict(time1=time1, time2=time2, early1=early1, early2=early2, ruin=g.p1 * early1 + g.p2 * early2)


def _ruin_by_loss_step(number: int, g: Values) -> str:
    loss, time, early = f"loss{number}", f"time{number}", f"early{number}"
    if getattr(g, loss) <= g.capital or not g.premium_rate:
        is_funded = getattr(g, loss) <= g.capital
        return (
            f"The capital {'always' if is_funded else 'never'} covers a loss of [[{loss}]]. So that loss ruins the "
            f"company with probability $R_{number} = [[?{early} = {0 if is_funded else 1}]]$."
        )
    return (
        f"The capital is enough to pay a loss of [[{loss}]] from the time "
        f"$t_{number} = [[?{time} = ({loss} - capital)/premium_rate]]$. That loss ruins the company only if the event "
        f"comes earlier, which has probability $R_{number} = F(t_{number}) = [[?{early} = {time}/(median + {time})]]$."
    )


def race_against_the_event(g: Values) -> Picture:
    t = np.linspace(0, max(10, 1.15 * g.time2), 150)
    left = Picture("Time", "Money", ylim=(0, None)).line(t, g.capital + g.premium_rate * t, "Capital", "blue")
    right = Picture("Time", "P(the event has come)", ylim=(0, 1)).line(t, t / (g.median + t), colour="black")
    for loss, time, early, label, colour in (
        (g.loss1, g.time1, g.early1, "Smaller loss", "orange"),
        (g.loss2, g.time2, g.early2, "Larger loss", "red"),
    ):
        left.line([0, time], loss, label, colour).points(time, loss, colour=colour)
        right.line([time, time, 0], [0, early, early], colour=colour, dashed=True).points(time, early, colour=colour)
    return left.beside(right)


ex7_8 = Problem(
    id="ex7.8",
    title="An insurer with a single risk",
    statement=r"""
        A company is set up to insure one factory against an event that can happen only once. The chance that it has
        not happened by time $t$ is $[[median]]/([[median]] + t)$. Whenever it comes, the loss is [[loss1]] with
        probability [[p1]] and [[loss2]] with probability [[p2]], and is paid at once. Until then the company's capital
        is $[[capital]] + [[premium_rate]]\,t$. What is the probability of ruin?""",
    givens={
        "capital": Given(60, "Initial capital", 0, 150, 10, draw=(20, 70)),
        "premium_rate": Given(20, "Premium rate", 5, 50, 5),
        "loss1": Given(100, "Smaller loss", 80, 150, 10),
        "loss2": Given(200, "Larger loss", 160, 300, 10),
        "p1": chance(0.6, "P(smaller loss)", 0.2, 0.9),
        "p2": Derived("P(larger loss)", lambda g: 1 - g.p1),
        "median": Given(1, "Median wait for the event", 1, 10, 1, draw=(1, 4)),
    },
    requires=[
        (lambda g: g.p2 >= 0, "A probability cannot exceed 1."),
        (lambda g: g.median > 0, "The median wait must be positive."),
    ],
    solve=single_event,
    answers={"ruin": Answer("Probability of ruin", within=PROBABILITY)},
    steps=[
        r"Ruin needs the event to come early. The chance that it *has* come by time $t$ is "
        r"$F(t) = 1 - \dfrac{[[median]]}{[[median]] + t} = \dfrac t{[[median]] + t}$. Take each loss by itself.",
        partial(_ruin_by_loss_step, 1),
        partial(_ruin_by_loss_step, 2),
        "The size of the loss does not depend on its time. So weight $R_1$ and $R_2$ by the probabilities of the two "
        "losses: $R = [[?ruin = p1*early1 + p2*early2]]$.",
    ],
    hints=[
        "This is not the Poisson model, and needs none of its formulas. Take each size of loss by itself.",
        "From what time on can the company pay that loss? It is ruined if the event comes earlier.",
    ],
    mistakes=[
        Mistake(
            "You replaced the loss by its mean. Find the chance of ruin for each loss, and average those.",
            ruin=lambda g: _arrived_before_funded(g, g.p1 * g.loss1 + g.p2 * g.loss2),
        ),
        Mistake(
            "The formula given is the chance that the event has not yet come. Ruin needs it to come early.",
            ruin=lambda g: 1 - g.ruin,
        ),
        Mistake(
            "You counted only the larger loss. The smaller one is ruinous too, if it comes soon enough.",
            ruin=lambda g: g.p2 * g.early2 if g.early1 else None,
        ),
    ],
    picture=race_against_the_event,
    misprints=[Misprint("The capital", "$U(t) = 60 = 20t - S(t)$", "$U(t) = 60 + 20t - S(t)$")],
)
