"""Examples 28 to 30: where the expected value fails, and how a utility is measured."""

import math

import numpy as np

from ...kit import ANY_SIGN, PROBABILITY, Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values


def expected_losses(g: Values) -> Results:
    return dict(expected_small=g.p * g.small, expected_medium=g.p * g.medium, expected_large=g.p * g.large)


def offers_picture(g: Values) -> Picture:
    """An illustration of our own: an owner with u = √w, who owns just as much as the greatest loss."""
    losses = np.array([g.small, g.medium, g.large], float)
    wealth = losses.max()
    x = np.append(np.geomspace(losses.min(), wealth, 300)[:-1], wealth)

    def markup(loss: np.ndarray) -> np.ndarray:
        drop = g.p * loss / (math.sqrt(wealth) + np.sqrt(wealth - loss))  # of the utility, free of cancellation
        return drop * (2 * math.sqrt(wealth) - drop) / (g.p * loss)

    picture = Picture(
        "Possible loss",
        "Price, as a multiple of the expected loss",
        log="x",
        xlim=(losses.min() / 2, 3 * wealth),
        ylim=(0, 2.2),
    )
    picture.hline(1, "Expected value").line(x, markup(x), "An owner with utility √w would pay", "orange")
    return picture.points(losses, markup(losses), colour="orange")


or28 = Problem(
    id="or28",
    title="Three losses with one probability",
    statement="""
        Three risks each strike with probability [[p]]. The first would cost [[small]], the second [[medium]] and the
        third [[large]]. What premium does the expected-value principle set for each?""",
    givens={
        "p": Given(0.01, "Probability p", 0.005, 0.5, 0.005, draw=(0.005, 0.1)),
        "small": Given(1, "First loss", 1, 20, 1),
        "medium": Given(1000, "Second loss", choices=(500, 1000, 2000, 5000, 20_000, 100_000, 400_000)),
        "large": Given(1_000_000, "Third loss", 500_000, 5_000_000, 250_000),
    },
    requires=[
        (lambda g: 0 < g.p < 1, "The probability must lie between 0 and 1."),
        (lambda g: min(g.small, g.medium, g.large) > 0, "The losses must be positive."),
    ],
    solve=expected_losses,
    answers={
        "expected_small": Answer("First premium"),
        "expected_medium": Answer("Second premium"),
        "expected_large": Answer("Third premium"),
    },
    steps=[
        "The principle charges the mean of the loss. A risk costs its amount with probability $p$, and otherwise "
        "nothing, so its mean is $p$ times the amount. For the first risk that is [[?expected_small = p*small]].",
        "For the second it is [[?expected_medium = p*medium]].",
        "The rule takes no notice of how much a loss would hurt, so for the third it is [[?expected_large = p*large]].",
    ],
    hints=["Each loss is either the full amount or nothing.", "Weight the two outcomes by their probabilities."],
    mistakes=[
        Mistake(
            "That uses the odds $p/q$. The premium is paid whether or not the loss occurs, so use $p$ itself.",
            expected_small=lambda g: g.expected_small / (1 - g.p),
            expected_medium=lambda g: g.expected_medium / (1 - g.p),
            expected_large=lambda g: g.expected_large / (1 - g.p),
        )
    ],
    picture=offers_picture,
    printed={"expected_small": "0.01", "expected_medium": "10", "expected_large": "10000"},
)

# A longer game is too unlikely to matter, even at the largest bank that the givens admit.
TOSSES = np.arange(1, 151)


def petersburg(g: Values) -> Results:
    chances, log_prizes = 0.5**TOSSES, math.log(g.first) + (TOSSES - 1) * math.log(g.growth)
    promised = g.first * float(g.growth) ** (TOSSES - 1)
    terms, in_full = chances * np.minimum(promised, g.bank), promised <= g.bank
    return dict(
        finite="yes" if g.growth < 2 else "no",
        promised_terms=chances * promised,
        terms=terms,
        early=terms[in_full].sum(),
        late=terms[~in_full].sum(),
        fair_fee=terms.sum(),
        worth=math.exp(chances @ log_prizes),
    )


def _paid_in_full_step(g: Values) -> str:
    if math.isclose(g.growth, 2):
        return (
            r"The first $k$ terms of the mean are unchanged. Each is $a/2$, so they add up to "
            r"$\dfrac a2\,k = [[?early = first/2*rounds]]$."
        )
    return (
        r"The first $k$ terms of the mean are unchanged. They are a geometric series that starts at $a/2$, with the "
        r"sum $\dfrac a2 \cdot \dfrac{q^k - 1}{q - 1} = [[?early = first/2*((ratio^rounds - 1)/(ratio - 1))]]$."
    )


def petersburg_picture(g: Values) -> Picture:
    tosses, top = TOSSES[:40], 1.3 * max(g.terms.max(), g.promised_terms[0])
    picture = Picture("Toss on which heads first comes", "Prize × probability", ylim=(0, top))
    picture.bars(tosses, g.terms[:40], "What this bank can pay", "blue")
    return picture.points(tosses, g.promised_terms[:40], "As promised", "orange")


or29 = Problem(
    id="or29",
    title="The St Petersburg game",
    statement=r"""
        A fair coin is tossed until it shows heads. The prize is [[first]] if that happens at once, and each tail before
        it multiplies the prize by [[growth]]. Is the expected prize finite? What is it if the bank can pay at most
        [[bank]]? And with no such limit, what sure sum has the same expected logarithm as the prize?""",
    note="The book asks the first question. The other two are ours.",
    givens={
        "first": Given(2, "First prize", 1, 20, 1),
        "growth": Given(2, "Each tail multiplies it by", 1.5, 3, 0.1),
        "bank": Given(10**6, "The bank has", choices=tuple(10**power for power in range(3, 10))),
    },
    requires=[
        (lambda g: g.growth > 1 and 0 < g.first <= g.bank, "The prize must grow, and start within the bank's means.")
    ],
    solve=petersburg,
    answers={
        "finite": Answer("Is the mean finite?", choices=("yes", "no")),
        "fair_fee": Answer("Mean prize from this bank"),
        "worth": Answer("Sure sum with the same mean logarithm"),
    },
    steps=[
        r"Write $a$ for the first prize and $b$ for the multiplier. Heads first comes on toss $n$ with probability "
        r"$2^{-n}$, and then pays $ab^{n-1}$. The mean is the sum of these products. Each is $q$ times the one before, "
        r"where $q = \dfrac b2 = [[?ratio = growth/2]]$.",
        "A geometric series has a finite sum only if $q < 1$. Is the mean finite? [[?finite]].",
        r"A bank with $B$ pays in full while $ab^{n-1} \le B$. Take logarithms and round down. The last such toss is "
        r"$k = 1 + \left\lfloor \dfrac{\ln(B/a)}{\ln b} \right\rfloor = "
        r"[[?rounds = 1 + floor(ln(bank/first)/ln(growth))]]$.",
        _paid_in_full_step,
        r"A longer game starts with $k$ tails, which has probability $2^{-k}$, and pays all that the bank has. That "
        r"adds $\dfrac B{2^k} = [[?late = bank/2^rounds]]$.",
        "The mean prize from this bank is the two parts together: [[?fair_fee = early + late]].",
        r"With no limit, the logarithm of the prize is $\ln a$, plus $\ln b$ for each tail. A fair coin gives on "
        r"average one tail before the first heads, so the mean logarithm is "
        r"$\ln a + \ln b = [[?mean_log = ln(first) + ln(growth)]]$.",
        "The sure sum with that logarithm is [[?worth = exp(mean_log)]].",
    ],
    hints=[
        "Write out the first few terms, prize times probability. What is the ratio of each to the one before?",
        "Find the last toss that the bank can pay in full, and treat all longer games as one outcome. For the "
        "logarithm you need only the mean number of tails.",
    ],
    mistakes=[
        Mistake(
            "Every single prize is finite, but that says nothing of the sum of the series.",
            finite=lambda g: "yes" if g.finite == "no" else None,
        ),
        Mistake(
            "A longer game does not pay nothing: it pays all that the bank has.",
            fair_fee=lambda g: g.early if g.late > 0.002 * g.early else None,
        ),
        Mistake("That is the mean logarithm. Turn it back into money.", worth=lambda g: math.log(g.worth)),
    ],
    picture=petersburg_picture,
)


def elicited(g: Values) -> Results:
    return dict(
        u_low=1 - g.p_high, u_middle=1 - g.p_middle, u_high=1 - g.p_low, excess=g.offer_middle - g.p_middle * g.wealth
    )


def elicited_picture(g: Values) -> Picture:
    left = g.wealth - np.array([g.wealth, g.offer_high, g.offer_middle, g.offer_low, 0])
    utilities = [0, g.u_low, g.u_middle, g.u_high, 1]
    picture = Picture("Wealth", "Utility", ylim=(0, 1.05)).line(
        [0, g.wealth], [0, 1], "Neutral to risk", "grey", dashed=True
    )
    picture.line(left, utilities, "This owner", "blue").points(left, utilities, colour="blue")
    return picture.line([left[2], left[2] + g.excess], g.u_middle, "Offered above the expected loss", "orange")


or30 = Problem(
    id="or30",
    title="Measuring a utility by asking",
    statement="""
        An owner has [[wealth]] and could lose all of it. If the probability of that is [[p_middle]], she will pay at
        most [[offer_middle]] for full cover. At [[p_low]] she will pay [[offer_low]], and at [[p_high]] she will pay
        [[offer_high]]. On the scale with $u(0) = 0$ and $u([[wealth]]) = 1$, find her utility of (a)
        [[wealth - offer_high]], (b) [[wealth - offer_middle]] and (c) [[wealth - offer_low]]. By how much does her
        first offer exceed the expected loss?""",
    note="The third offer is the one that the book computes with, not the one that it states.",
    givens={
        "wealth": Given(20_000, "Wealth w", 20_000, 30_000, 1000, draw=(20_000, 22_000)),
        "p_middle": Given(0.5, "First probability", 0.4, 0.6, 0.05),
        "offer_middle": Given(13_000, "First offer", 8000, 16_000, 500, draw=(12_000, 15_000)),
        "p_low": Given(0.25, "Second probability", 0.1, 0.35, 0.05),
        "offer_low": Given(7000, "Second offer", 2000, 10_000, 500, draw=(6000, 10_000)),
        "p_high": Given(0.75, "Third probability", 0.65, 0.9, 0.05, draw=(0.65, 0.8)),
        "offer_high": Given(17_000, "Third offer", 14_000, 19_500, 500, draw=(17_000, 19_500)),
    },
    requires=[
        (
            lambda g: 0 < g.p_low < g.p_middle < g.p_high < 1,
            "The first probability must lie between the other two, and all between 0 and 1.",
        ),
        (
            lambda g: 0 < g.offer_low < g.offer_middle < g.offer_high < g.wealth,
            "No increasing utility fits. Offers must rise with the probability, and stay below the wealth.",
        ),
    ],
    solve=elicited,
    answers={
        "u_low": Answer("Utility (a)", within=PROBABILITY),
        "u_middle": Answer("Utility (b)", within=PROBABILITY),
        "u_high": Answer("Utility (c)", within=PROBABILITY),
        "excess": Answer("First offer less the expected loss", within=ANY_SIGN),
    },
    steps=[
        r"At her greatest offer $\pi$, being insured is just as good as the gamble. With wealth $w$ and the "
        r"probability $p$ of losing it, $u(w - \pi) = p\,u(0) + (1 - p)\,u(w) = 1 - p$. The wealth in (a) is what the "
        r"offer of [[offer_high]] leaves her: $[[wealth]] - [[offer_high]] = [[wealth - offer_high]]$. Take the $p$ "
        "that goes with that offer: $u([[wealth - offer_high]]) = [[?u_low = 1 - p_high]]$.",
        "The wealth in (b) is $[[wealth]] - [[offer_middle]]$, so take the $p$ of the offer [[offer_middle]]: "
        "$u([[wealth - offer_middle]]) = [[?u_middle = 1 - p_middle]]$.",
        "The wealth in (c) is $[[wealth]] - [[offer_low]]$, so take the $p$ of the offer [[offer_low]]: "
        "$u([[wealth - offer_low]]) = [[?u_high = 1 - p_low]]$.",
        "When she makes her first offer, the expected loss is $pw = [[?expected = p_middle*wealth]]$.",
        "That offer less the expected loss is [[?excess = offer_middle - expected]].",
    ],
    hints=[
        "At the most that she will pay, being insured is exactly as good as taking the gamble.",
        "Insured, she has [[wealth]] less the premium for certain. Uninsured, her utility is 0 or 1. Equate the means.",
    ],
    mistakes=[
        Mistake(
            "That is the probability of the loss, which leaves her with utility 0. Weight the outcome that is worth 1.",
            u_low=lambda g: g.p_high,
            u_middle=lambda g: None if g.p_middle == 0.5 else g.p_middle,
            u_high=lambda g: g.p_low,
        ),
        Mistake(
            "That is the share of her wealth that is left. Her utility need not be a straight line.",
            u_low=lambda g: 1 - g.offer_high / g.wealth,
            u_middle=lambda g: 1 - g.offer_middle / g.wealth,
            u_high=lambda g: 1 - g.offer_low / g.wealth,
        ),
    ],
    picture=elicited_picture,
    printed={"u_low": "0.25", "u_middle": "0.5", "u_high": "0.75"},
    misprints=[Misprint("The premium offered at $p = 0.75$", "3000", "[[offer_high]], which leaves 3000")],
)

PROBLEMS = [or28, or29, or30]
