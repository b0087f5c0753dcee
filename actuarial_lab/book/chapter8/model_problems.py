"""The chapter's two examples. The solvers are exact; the pictures set a simulation against them."""

import math
from functools import partial

import numpy as np
from scipy import stats

from ...arguments import Floats
from ...problems.functions import WAYS_WITH_THE_TABLE, Functions
from ..branches import unless_unusual
from ..chapter6 import chi_square
from ..chapter6.approximations import NOT_GAMMA
from ..kit import (
    PROBABILITY,
    Answer,
    ByHand,
    Given,
    Misprint,
    Mistake,
    NearMethod,
    Picture,
    Problem,
    Results,
    Values,
)

_UNITS = np.arange(5)
_RUNS = 2_000
_SEED = 1
# In units. The cheaper an accident, the more kinds of year a capital can pay for.
_CHEAPEST_ACCIDENT_TO_LIST = 0.25


def _exceeds(g: Values, capitals: Floats) -> Floats:
    """P(total claims > capital): given the number of accidents, the natural deaths are binomial."""
    accidents = np.arange(g.policies + 1)[:, None]
    affordable = np.floor((capitals - accidents * g.accident_benefit) / g.benefit + 1e-10)
    natural = min(g.q_natural / (1 - g.q_accident), 1) if g.q_accident < 1 else 0
    too_many = stats.binom.sf(affordable, g.policies - accidents, natural)
    return (stats.binom.pmf(accidents, g.policies, g.q_accident) * too_many).sum(axis=0)


def small_portfolio(g: Values) -> Results:
    ruin = _exceeds(g, g.benefit * _UNITS)
    reached = _exceeds(g, g.benefit * (_UNITS - 1e-6))
    return (
        dict(alive=1 - g.q_natural - g.q_accident, reached=reached)
        | {f"ruin{units}": ruin[units] for units in _UNITS}
        | {f"saved{units}": ruin[units - 1] - ruin[units] for units in _UNITS[1:]}
    )


def _with_errors(picture: Picture, x: Floats, totals: Floats, capitals: Floats) -> Picture:
    """Add the share of simulated `totals` above each capital, with a bar of two standard errors each way."""
    estimate = (totals[:, None] > capitals).mean(axis=0)
    reach = 2 * np.sqrt(estimate * (1 - estimate) / totals.size)
    seen = np.where(estimate > 0, estimate, np.nan)
    ends = np.column_stack([np.maximum(seen - reach, 1e-12), seen + reach, np.full(x.size, np.nan)])
    picture.line(np.repeat(x, 3), ends.ravel(), colour="red")
    return picture.points(x, seen, f"{totals.size:,} runs, ± 2 standard errors", "red")


def ruin_staircase(g: Values) -> Picture:
    z = np.random.default_rng(_SEED).random((g.policies, _RUNS))
    totals = np.select([z < g.alive, z < g.alive + g.q_accident], [0, g.accident_benefit], g.benefit).sum(axis=0)
    fine, units = np.arange(0, 8.5, 0.01), np.arange(9.0)
    picture = Picture("Capital, in benefits for natural death", "Probability of ruin", xlim=(-0.2, 8.5), ylim=(0, 1))
    picture.stairs(fine, _exceeds(g, g.benefit * fine), "Exact", "blue")
    return _with_errors(picture, units, totals, g.benefit * units)


def _capital_used_up(units: int, g: Values) -> float | None:
    return g.reached[units] if g.reached[units] > getattr(g, f"ruin{units}") + 1e-12 else None


def _years_needing(units: int, g: Values) -> list[tuple[int, int]]:
    """The numbers of natural and of accidental deaths that this capital can pay for, and one unit less cannot."""
    return [
        (natural, accidents)
        for accidents in range(g.policies + 1)
        for natural in range(min(units, g.policies - accidents) + 1)
        if math.ceil(natural + accidents * g.accident_benefit / g.benefit - 1e-10) == units
    ]


def _multinomial(natural: int, accidents: int, policies: int) -> str:
    """The calculation of a year's probability, without the factors that equal 1."""
    choices = [f"binom(policies, {natural})"] if natural else []
    choices += [f"binom({policies - natural}, {accidents})"] if accidents else []
    powers = {"q_natural": natural, "q_accident": accidents, "alive": policies - natural - accidents}
    return "*".join([*choices, *(name if power == 1 else f"{name}^{power}" for name, power in powers.items() if power)])


def _one_more_unit(units: int, g: Values) -> str:
    years = _years_needing(units, g)
    capital, ruin, before = f"A capital of {units} unit{'s' * (units != 1)}", f"ruin{units}", f"ruin{units - 1}"
    if not years:
        return f"{capital} pays for no further kind of year, so $R({units}) = R({units - 1}) = [[?{ruin} = {before}]]$."
    rows = "\n".join(f"- $p({j}, {k}) = [[?p{j}_{k} = {_multinomial(j, k, g.policies)}]]$" for j, k in years)
    taken = " - ".join(f"p{j}_{k}" for j, k in years)
    return (
        rf"{capital} also pays for the years with ${units - 1} < j + ck \le {units}$:"
        f"\n\n{rows}\n\nThese no longer mean ruin, so take them from $R({units - 1})$: "
        f"$R({units}) = [[?{ruin} = {before} - {taken}]]$."
    )


mp8_1 = Problem(
    id="mp8.1",
    title="Ruin in a small life portfolio",
    statement="""
        A company has [[policies]] one-year policies on independent lives. Each pays [[benefit]] UAH on a natural
        death, which has probability [[q_natural]], and [[accident_benefit]] UAH on an accidental death, which has
        probability [[q_accident]]. The company is ruined if the year's claims exceed its capital. Take [[benefit]] UAH
        as the unit, and find the probability of ruin with a capital of 0, 1, 2, 3 and 4 units.""",
    note="The book asks for the probability as a function of the capital; these are its first five values.",
    givens={
        "policies": Given(4, "Policies", 1, 12, 1, whole=True, draw=(3, 6)),
        "benefit": Given(250_000, "Natural death pays", 100_000, 500_000, 50_000, "UAH", draw=False),
        "q_natural": Given(0.1, "P(natural death)", 0.01, 0.3, 0.01, draw=(0.05, 0.2)),
        "accident_benefit": Given(
            500_000, "Accident pays", 250_000, 1_000_000, 250_000, "UAH", draw=(500_000, 750_000)
        ),
        "q_accident": Given(0.1, "P(accidental death)", 0.01, 0.3, 0.01, draw=(0.02, 0.15)),
    },
    requires=[
        (lambda g: g.q_natural + g.q_accident <= 1 + 1e-12, "The probabilities of death add up to more than 1."),
        (lambda g: g.benefit > 0, "The benefit for natural death is the unit of money, so it must be positive."),
    ],
    solve=small_portfolio,
    answers={
        f"ruin{units}": Answer(
            f"Ruin with {units} unit{'s' * (units != 1)}",
            within=PROBABILITY,
            follows=f"ruin{units - 1} - saved{units}" if units else "",
        )
        for units in range(5)
    },
    printed={"ruin0": "0.5905", "ruin1": "0.3856", "ruin2": "0.1424", "ruin3": "0.0624", "ruin4": "0.0143"},
    steps=[
        "A natural death costs 1 unit, and an accidental death costs $c = [[?cost = accident_benefit/benefit]]$ units.",
        "Write $q_1$ for the probability of a natural death and $q_2$ for that of an accidental one. A person "
        "survives the year with probability $s = 1 - q_1 - q_2 = [[?alive = 1 - q_natural - q_accident]]$.",
        r"A year with $j$ natural and $k$ accidental deaths among the $n = [[policies]]$ lives costs $j + ck$ units. "
        r"For its probability, count the ways to choose who dies of which cause, and multiply by the chance of each "
        r"way: $p(j, k) = \dbinom nj \dbinom{n - j}k\,q_1^j\,q_2^k\,s^{n - j - k}$. Here "
        r"$\dbinom nj = \dfrac{n!}{j!\,(n - j)!}$ is the number of ways to choose $j$ of $n$. Below, we leave out "
        r"the factors that have $j = 0$, $k = 0$ or the power 0, as they equal 1.",
        *unless_unusual(
            lambda g: g.accident_benefit < _CHEAPEST_ACCIDENT_TO_LIST * g.benefit,
            usual=[
                "Write $R(u)$ for the probability of ruin with a capital of $u$ units. With no capital, any death "
                "means ruin: $R(0) = 1 - s^n = [[?ruin0 = 1 - alive^policies]]$. Keep all the digits from here on, "
                "because each further value comes by subtraction.",
                *(partial(_one_more_unit, units) for units in range(1, 5)),
            ],
            unusual=r"With a capital of $u$ units, the probability of ruin $R(u)$ is 1 minus the sum of $p(j, k)$ over "
            r"all years with $j + ck \le u$. An accident costs so little that this is work for a computer: "
            + ", ".join(f"$R({units}) = [[?ruin{units}]]$" for units in range(5))
            + ".",
        ),
    ],
    mistakes=[
        Mistake(
            "You counted claims equal to the capital as ruin. They can still be paid in full.",
            **{f"ruin{units}": partial(_capital_used_up, units) for units in range(5)},
        )
    ],
    picture=ruin_staircase,
    misprints=[
        Misprint("Last table of products", "0.024", "0.0024"),
        Misprint("Distribution function at 1", "0.6141", "[[1 - ruin1]]"),
        Misprint("Ruin with no capital", "0.5905", "[[ruin0]]", part="ruin0"),
    ],
)


def monthly_fires(g: Values) -> Results:
    units = g.reserve / g.mean_loss
    shape, shift = 8 * g.fires / 9, -g.fires / 3
    point = 4 * (units - shift) / 3
    # The number of exponential losses that a reserve can meet is Poisson; ruin is more fires than that.
    exact = stats.skellam.sf(0, g.fires, units) if units else -np.expm1(-g.fires)
    ruin = stats.chi2.sf(point, 2 * shape)
    return dict(units=units, shape=shape, shift=shift, freedom=2 * shape, point=point, exact=exact, ruin=ruin)


def _cube_root_with(table: Functions) -> ByHand:
    """The steps' cube-root formula, with Φ read from its table in one of the fair ways."""

    def ruin(g: Values) -> float | None:
        spread = 2 / (9 * g.freedom)
        return 1 - table["Phi"](((g.point / g.freedom) ** (1 / 3) - 1 + spread) / math.sqrt(spread)) or None

    return ByHand("as the cube-root formula and the table of Φ give it.", ruin=ruin)


def _to_four_decimals(way: ByHand) -> ByHand:
    """The tables give four decimals, which for a small probability are fewer digits than the answer asks for."""
    return ByHand(way.message, ruin=lambda g: round(float(way.parts["ruin"](g) or 0), 4) or None)


def three_tails(g: Values) -> Picture:
    rng = np.random.default_rng(_SEED)
    totals = rng.gamma(rng.poisson(g.fires, 5 * _RUNS), g.mean_loss)
    reserves, sampled = np.linspace(1000, 200_000, 100), np.arange(20_000, 200_000, 20_000.0)
    x, units = reserves / 1000, reserves / g.mean_loss
    picture = Picture("Reserve, thousand UAH", "Probability of ruin", log="y", xlim=(0, 200), ylim=(1e-5, 1.5))
    picture.line(x, stats.skellam.sf(0, g.fires, units), "Exact", "blue")
    picture.line(x, stats.gamma.sf(units, g.shape, g.shift, 1.5), "Translated gamma", "orange", dashed=True)
    picture.line(x, stats.norm.sf(units, g.fires, np.sqrt(2 * g.fires)), "Normal", "grey", dashed=True)
    _with_errors(picture, sampled / 1000, totals, sampled)
    return picture.vline(g.reserve / 1000, colour="black").report("Exact", g.exact)


mp8_2 = Problem(
    id="mp8.2",
    title="A month of fires",
    statement="""
        The number of fires in a month among an insurer's buildings is Poisson with mean [[fires]]. The losses are
        independent and exponential with mean [[mean_loss]] UAH. The insurer holds a reserve of [[reserve]] UAH.
        Estimate the probability that the month's losses exceed it, by the translated gamma approximation: a gamma law,
        shifted so that it has the mean, variance and third central moment of the total.""",
    note="The book refers to this approximation but never states it. The exact value is accepted too.",
    givens={
        "fires": Given(9, "Fires a month λ", 2, 20, 1, draw=(7, 12)),
        "mean_loss": Given(5000, "Mean loss", 2000, 10_000, 500, "UAH", draw=(4500, 6000)),
        "reserve": Given(105_000, "Reserve", 30_000, 190_000, 5000, "UAH", draw=(85_000, 125_000)),
    },
    requires=[(lambda g: g.fires > 0 and g.mean_loss > 0, "The number of fires and the mean loss must be positive.")],
    solve=monthly_fires,
    answers={"ruin": Answer("Probability of ruin", within=PROBABILITY)},
    printed={"ruin": "0.01"},
    steps=[
        "Take the mean loss as the unit of money. The reserve is then $u = [[?units = reserve/mean_loss]]$.",
        r"In this unit an exponential loss $Y$ has $\mathrm EY = 1$, $\mathrm EY^2 = 2$ and $\mathrm EY^3 = 6$. The "
        r"number of fires is Poisson with mean $\lambda = [[fires]]$, so the month's total $S$ has mean "
        r"$\lambda\,\mathrm EY = \lambda$ and variance $\sigma^2 = \lambda\,\mathrm EY^2 = [[?variance = fires*2]]$.",
        r"Its third central moment is $\kappa = \lambda\,\mathrm EY^3 = [[?third = fires*6]]$.",
        r"A gamma distribution with shape $\alpha$ and rate $\beta$ has variance $\alpha/\beta^2$ and third central "
        r"moment $2\alpha/\beta^3$. Set these equal to $\sigma^2$ and $\kappa$, and divide one by the other: "
        r"$\beta = \dfrac{2\sigma^2}\kappa = [[?rate = 2*variance/third]]$.",
        r"The variance then gives the shape: $\alpha = \beta^2\sigma^2 = [[?shape = rate^2*variance]]$.",
        r"This gamma distribution has mean $\alpha/\beta$. To give it the mean of $S$, shift it by "
        r"$x_0 = \lambda - \dfrac\alpha\beta = [[?shift = fires - shape/rate]]$.",
        r"Tables give the gamma distribution as chi-square: $2\beta\,(S - x_0)$ is about $\chi^2(n)$, with "
        r"$n = 2\alpha = [[?freedom = 2*shape]]$ degrees of freedom.",
        r"Ruin means $S > u$, which becomes $\chi^2(n) > x$ with "
        r"$x = 2\beta\,(u - x_0) = [[?point = 2*rate*(units - shift)]]$.",
        *chi_square.TAIL_STEPS,
        "For comparison, the true probability, with no gamma approximation, is [[exact]].",
    ],
    readings=[
        *chi_square.TAIL_BY_HAND,
        chi_square.TAIL_IN_NEAREST_ROW,
        *map(_cube_root_with, WAYS_WITH_THE_TABLE),
        *map(_to_four_decimals, chi_square.TAIL_BY_HAND),
        NearMethod("the exact probability is wanted.", NOT_GAMMA, ruin=lambda g: g.exact),
    ],
    mistakes=[
        Mistake(
            "That is the normal approximation. It ignores the skewness, which matters most in the tail.",
            ruin=lambda g: stats.norm.sf(g.units, g.fires, np.sqrt(2 * g.fires)),
        ),
        Mistake(
            "You left out the shift, so your gamma law has the wrong mean.",
            ruin=lambda g: stats.chi2.sf(4 * g.units / 3, 2 * g.shape),
        ),
        Mistake(
            "That gamma law matches only the mean and the variance. Shift it, to match the third moment too.",
            ruin=lambda g: stats.gamma.sf(g.units, g.fires / 2, scale=2),
        ),
    ],
    picture=three_tails,
    misprints=[Misprint("Result of the program", "$R = 0.974672$", "near the exact [[exact]]")],
)
