"""Normal and gamma approximations to a compound total: exercises 6.4, 6.6, 6.12 and 6.13."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from ...plots.tails import normal_density
from ...risk.totals.compound import Compound
from ..kit import Answer, BookReading, ByHand, Given, Mistake, NearMethod, Picture, Problem, Results, Values, money
from ..normal import RELIABILITY, UNCERTAIN, quantile
from . import chi_square
from .common import (
    COUNT_PARAMETERS,
    OVERDISPERSED,
    SOME_CLAIMS,
    body_and_tail,
    gamma_sf,
    likely_totals,
    negative_binomial,
    normal_sf,
    table_probability,
)

_FIXED_COUNT = "That treats the number of claims as fixed. It is random, and adds to the variance."
NOT_GAMMA = "That is the exact probability, but the statement asks for the translated gamma approximation."
_BY_HAND = "as nearly as the tables can give it."
_PLAIN_GAMMA = "you fit a gamma distribution to the mean and the variance alone."


def _exponential_total_sf(units: Any, mean_count: float) -> Any:
    """P(S > units) for Poisson many claims of mean 1: 2S is non-central chi-square with no degrees of freedom."""
    return np.where(units < 0, 1, special.chndtr(2 * mean_count, 2, 2 * np.maximum(units, 0)))


def fire_fund(g: Values) -> Results:
    # In units of the mean claim, whose first three moments are then 1, 2 and 6.
    mean, variance, third = g.mean_count, 2 * g.mean_count, 6 * g.mean_count
    scale = third / (2 * variance)
    shape = variance / scale**2
    shift, units = mean - shape * scale, g.fund / g.mean_claim
    return dict(
        mean=mean,
        variance=variance,
        scale=scale,
        shape=shape,
        shift=shift,
        units=units,
        freedom=2 * shape,
        point=2 * (units - shift) / scale,
        exact=float(_exponential_total_sf(units, g.mean_count)),
        normal=normal_sf(units, mean, variance),
        ruin=gamma_sf(units, shape, scale, shift),
    )


def three_tails(g: Values) -> Picture:
    edges, thousands = likely_totals(g.mean, g.variance, g.units), g.mean_claim / 1000
    approximations = {
        "Normal": normal_sf(edges, g.mean, g.variance),
        "Translated gamma": gamma_sf(edges, g.shape, g.scale, g.shift),
    }
    exact = _exponential_total_sf(edges, g.mean_count)
    picture = body_and_tail(edges * thousands, exact, approximations, g.fund / 1000, "Total claims, thousand UAH")
    return picture.report("Exact", g.exact).report("Normal", g.normal)


ex6_4 = Problem(
    id="ex6.4",
    title="A month of fires",
    statement="""
        The number of fires in a month is Poisson with the mean [[mean_count]], and the damage from each is exponential
        with the mean [[mean_claim]] UAH. The insurer holds a fund of [[fund]] UAH. Find the probability that the
        month's claims exceed it, by the translated gamma approximation.""",
    note="""
        The book names no method here. We take the one that it uses on the same data in chapter 8. At these numbers the
        exact value, the normal approximation and a gamma distribution with two moments are accepted too.""",
    givens={
        "mean_count": Given(9, "Mean number of fires", 2, 25, 0.5, draw=(8, 12)),
        "mean_claim": Given(5000, "Mean damage", 2000, 10_000, 500, "UAH", draw=(5000, 6000)),
        "fund": Given(105_000, "Fund", 30_000, 160_000, 5000, "UAH", draw=(85_000, 115_000)),
    },
    requires=[SOME_CLAIMS, (lambda g: g.mean_claim > 0, "The mean damage must be positive.")],
    solve=fire_fund,
    answers={"ruin": table_probability("Probability of ruin")},
    steps=[
        "Take the mean damage as the unit of money, to keep the numbers small. In this unit the fund is "
        "$u = [[?units = fund/mean_claim]]$.",
        r"An exponential damage $Y$ with mean 1 has $\mathrm EY^2 = 2$ and $\mathrm EY^3 = 6$. The count is Poisson "
        r"with mean $\lambda$, so the total $S$ has mean $\lambda$, variance "
        r"$\mathrm{Var}\,S = \lambda\,\mathrm EY^2 = [[?variance = mean_count*2]]$ and third central moment "
        r"$\mu_3 = \lambda\,\mathrm EY^3 = [[?third = mean_count*6]]$.",
        r"A gamma distribution with shape $k$ and scale $\theta$ has variance $k\theta^2$ and third central moment "
        r"$2k\theta^3$. To match both, take $\theta = \dfrac{\mu_3}{2\,\mathrm{Var}\,S} = "
        r"[[?scale = third/(2*variance)]]$ and "
        r"$k = \dfrac{\mathrm{Var}\,S}{\theta^2} = [[?shape = variance/scale^2]]$.",
        r"Its mean is $k\theta$, but we need $\lambda$. So shift it by "
        r"$x_0 = \lambda - k\theta = [[?shift = mean_count - shape*scale]]$.",
        r"Then $2(S - x_0)/\theta$ is about chi-square, with $n = 2k = [[?freedom = 2*shape]]$ degrees of freedom.",
        r"Ruin means $S > u$. That is $\chi^2(n) > x$, where "
        r"$x = \dfrac{2(u - x_0)}\theta = [[?point = 2*(units - shift)/scale]]$.",
        *chi_square.TAIL_STEPS,
        "For comparison, a computer finds the true probability, with no gamma approximation, to be [[exact]].",
    ],
    hints=[
        r"Take the mean damage as the unit. The mean, variance and third central moment of $S$ are "
        r"$\lambda\,\mathrm EY^k$ for $k = 1, 2, 3$.",
        r"A gamma law with shape $k$ and scale $\theta$ has the variance $k\theta^2$ and the third central moment "
        r"$2k\theta^3$. Match these, then shift it to the right mean.",
    ],
    mistakes=[
        Mistake(
            "The shape and scale are right, but you forgot the shift, so the mean is too high.",
            ruin=lambda g: gamma_sf(g.units, g.shape, g.scale),
        ),
        Mistake(_FIXED_COUNT, ruin=lambda g: gamma_sf(g.units, g.mean_count, 1)),
    ],
    readings=[
        *chi_square.TAIL_BY_HAND,
        chi_square.TAIL_IN_NEAREST_ROW,
        chi_square.TAIL_AT_WHOLE_FREEDOM,
        NearMethod("you compute the exact probability.", NOT_GAMMA, ruin=lambda g: g.exact),
        BookReading(
            "you use the normal approximation.",
            "That is the normal approximation. With so few claims the total is skewed: match its third moment too.",
            ruin=lambda g: g.normal,
        ),
        BookReading(
            _PLAIN_GAMMA,
            "That gamma distribution starts at zero, and matches only two moments. Let it shift, and match the third.",
            ruin=lambda g: gamma_sf(g.units, g.mean**2 / g.variance, g.variance / g.mean),
        ),
        BookReading(
            _PLAIN_GAMMA,
            ruin=lambda g: chi_square.tail_by_table(2 * g.mean**2 / g.variance, 2 * g.units * g.mean / g.variance),
        ),
    ],
    picture=three_tails,
)


def _gamma_fund(g: Values, mean: float, shape: float) -> float:
    return mean * float(special.gammaincinv(shape, g.reliability)) / shape


def motor_fund(g: Values) -> Results:
    (alpha, p), mean = negative_binomial(g), g.mean_count * g.mean_claim
    normal = mean + quantile(g.reliability) * g.std_count * g.mean_claim
    return dict(alpha=alpha, p=p, freedom=2 * alpha, mean=mean, normal=normal, fund=_gamma_fund(g, mean, alpha))


def _exact_fund(g: Values) -> float:
    """If all repairs cost the same."""
    return float(g.mean_claim * stats.nbinom.ppf(g.reliability, g.alpha, g.p))


def _fund_in_nearest_row(g: Values) -> float | None:
    point = chi_square.quantile_in_nearest_row(g)
    return point and point * g.mean / g.freedom


def _fund_by_hand(decimals: int) -> ByHand:
    return ByHand(_BY_HAND, fund=lambda g: g.mean * chi_square.quantile_by_hand(g, decimals) / g.freedom)


def limit_against_count(g: Values) -> Picture:
    smooth = likely_totals(g.mean_count, g.std_count**2, g.fund / g.mean_claim)
    step = math.ceil(smooth[1] - smooth[0])
    edges, thousands = np.arange(math.floor(smooth[0]), smooth[-1] + step, step) + 0.5, g.mean_claim / 1000
    approximations = {
        "Normal": normal_sf(edges, g.mean_count, g.std_count**2),
        "Gamma limit": gamma_sf(edges, g.alpha, g.mean_count / g.alpha),
    }
    exact = stats.nbinom.sf(edges, g.alpha, g.p)
    picture = body_and_tail(edges * thousands, exact, approximations, g.fund / 1000, "Total claims, thousand UAH")
    picture.report("If all repairs cost the same: normal", g.normal, "UAH")
    return picture.report("exact", _exact_fund(g), "UAH")


ex6_6 = Problem(
    id="ex6.6",
    title="A fund for motor claims",
    statement="""
        A motor insurer's yearly number of accidents is negative binomial, with the mean [[mean_count]] and the standard
        deviation [[std_count]]. A repair costs [[mean_claim]] UAH on average. Use the gamma limit to estimate the fund
        that covers a year's claims with probability [[reliability]].""",
    note="""
        The book names no method. The others need the spread of a repair's cost, which is not given. At these numbers
        they are accepted if every repair costs the same: the exact count, or a normal or gamma distribution fitted to
        its mean and variance.""",
    givens={
        "mean_count": Given(50, "Mean number of accidents", 20, 150, 5, draw=(30, 70)),
        "std_count": Given(20, "Its standard deviation", 10, 50, 1, draw=(18, 30)),
        "mean_claim": money(500, "Mean cost of a repair", 200, 2000, 100),
        "reliability": RELIABILITY,
    },
    requires=[OVERDISPERSED, UNCERTAIN, (lambda g: g.mean_claim > 0, "The mean cost must be positive.")],
    solve=motor_fund,
    # Interpolating in a chi-square table with two decimals is good to about 0.1%.
    answers={"fund": Answer("Fund", "UAH", tolerance=0.002)},
    steps=[
        *COUNT_PARAMETERS,
        r"With $Y$ for the cost of a repair, the year's total $S$ has mean "
        r"$\mathrm ES = \mathrm E\nu \cdot \mathrm EY = [[?mean = mean_count*mean_claim]]$.",
        r"The gamma limit says that, for a small $p$, the total is nearly gamma with this mean and the shape $\alpha$. "
        r"The chi-square table serves for it, because $2\alpha S/\mathrm ES$ is then about chi-square, with "
        r"$n = 2\alpha = [[?freedom = 2*alpha]]$ degrees of freedom.",
        chi_square.quantile_start,
        chi_square.quantile_end,
        r"Turn that point back into money. The fund is $u \approx \mathrm ES \cdot \dfrac xn = "
        "[[?estimate = mean*point/freedom]]$ UAH.",
        "That estimate counts as a right answer. A computer finds $x$ more precisely, with `stats.chi2.ppf`, and then "
        "the fund is [[?fund]] UAH.",
    ],
    hints=[
        r"Find $p$ and $\alpha$ from the mean $\alpha q/p$ and the variance $\alpha q/p^2$ of the count.",
        r"For small $p$, $2\alpha S/\mathrm ES$ is nearly $\chi^2(2\alpha)$. In a table, interpolate between whole "
        "degrees of freedom.",
    ],
    mistakes=[
        Mistake(
            r"The chi-square law has $2\alpha$ degrees of freedom, not $\alpha$.",
            fund=lambda g: _gamma_fund(g, g.mean, g.alpha / 2),
        ),
        Mistake(
            "That is for a Poisson count, whose variance equals its mean. This one varies far more.",
            fund=lambda g: g.mean + quantile(g.reliability) * g.mean_count**0.5 * g.mean_claim,
        ),
        Mistake("That is only the margin above the expected claims. Add them.", fund=lambda g: g.fund - g.mean),
    ],
    readings=[
        _fund_by_hand(2),
        _fund_by_hand(4),
        NearMethod(*chi_square.NEAREST_ROW, fund=_fund_in_nearest_row),
        BookReading(
            "you use the normal approximation, and every repair costs the same.",
            "That is the normal approximation, but the statement asks for the gamma limit.",
            fund=lambda g: g.normal,
        ),
        BookReading(
            "you fit a gamma distribution to the mean and variance, and every repair costs the same.",
            r"That gamma distribution is fitted to a variance. The gamma limit keeps the shape $\alpha$ of the count.",
            fund=lambda g: _gamma_fund(g, g.mean, (g.mean_count / g.std_count) ** 2),
        ),
        BookReading(
            "you use the exact distribution of the count, and every repair costs the same.",
            "That is exact if every repair costs the same, but the statement asks for the gamma limit.",
            fund=_exact_fund,
        ),
    ],
    picture=limit_against_count,
)


def medicine_bill(g: Values) -> Results:
    claim, spread = (g.low + g.high) / 2, (g.high - g.low) ** 2 / 12
    mean, variance = g.mean_count * claim, g.mean_count * (spread + claim**2)
    z = (g.threshold - mean) / math.sqrt(variance)
    return dict(claim=claim, spread=spread, mean=mean, variance=variance, z=z, probability=special.ndtr(-z))


def _exact_bill(g: Values, x: Any) -> Any:
    return Compound(stats.poisson(g.mean_count), stats.uniform(g.low, g.high - g.low)).sf(x)


def bill_against_normal(g: Values) -> Picture:
    edges = likely_totals(g.mean, g.variance, g.threshold)
    exact, normal = _exact_bill(g, np.r_[edges, g.threshold]), {"Normal": normal_sf(edges, g.mean, g.variance)}
    picture = body_and_tail(edges, exact[:-1], normal, g.threshold, "A year's spending, UAH")
    return picture.report("Exact", round(exact[-1], 6))


ex6_12 = Problem(
    id="ex6.12",
    title="A year's medicines",
    statement="""
        A pensioner buys medicines a Poisson number of times a year, [[mean_count]] on average. The cost of a purchase
        is uniform between [[low]] and [[high]] UAH. By the normal approximation, what is the probability that a year's
        purchases cost more than [[threshold]] UAH?""",
    note="The book names no method, so the exact probability is accepted too.",
    givens={
        "mean_count": Given(25, "Mean number of purchases", 10, 50, 1, draw=(24, 30)),
        "low": Given(5, "Least cost", 0, 40, 5, "UAH", draw=(5, 15)),
        "high": Given(95, "Greatest cost", 50, 150, 5, "UAH", draw=(95, 105)),
        "threshold": Given(2000, "Threshold", 1000, 2600, 50, "UAH", draw=(1800, 2000)),
    },
    requires=[SOME_CLAIMS, (lambda g: g.low < g.high, "The greatest cost must exceed the least.")],
    solve=medicine_bill,
    answers={"probability": table_probability("Probability of spending more")},
    steps=[
        r"The cost $Y$ of a purchase is uniform from $a$ to $b$, so its mean is the middle: "
        r"$\mathrm EY = \dfrac{a + b}2 = [[?claim = (low + high)/2]]$.",
        r"A random number of purchases brings in the second moment, and not just the variance: "
        r"$\mathrm EY^2 = \dfrac{(b - a)^2}{12} + (\mathrm EY)^2 = [[?second = (high - low)^2/12 + claim^2]]$.",
        r"With $\lambda$ for the mean number of purchases, the year's total $S$ has mean "
        r"$\mathrm ES = \lambda\,\mathrm EY = [[?mean = mean_count*claim]]$.",
        r"The count is Poisson, so $\mathrm{Var}\,S = \lambda\,\mathrm EY^2 = [[?variance = mean_count*second]]$.",
        r"Measure the threshold $x$ from the mean, in standard deviations: "
        r"$z = \dfrac{x - \mathrm ES}{\sqrt{\mathrm{Var}\,S}} = [[?z = (threshold - mean)/sqrt(variance)]]$.",
        r"The table of $\Phi$ gives the chance of staying below. We want the rest: "
        r"$P(S > x) \approx [[?probability = 1 - Phi(z)]]$.",
    ],
    hints=[
        "The year's spending is a compound Poisson total. You need its mean and variance.",
        r"$\mathrm{Var}\,S = \lambda\,\mathrm EY^2$, with the second moment of a purchase and not its variance.",
    ],
    mistakes=[
        Mistake(_FIXED_COUNT, probability=lambda g: normal_sf(g.threshold, g.mean, g.mean_count * g.spread)),
        Mistake(
            "That treats every purchase as costing the mean. The costs vary, and add to the variance.",
            probability=lambda g: normal_sf(g.threshold, g.mean, g.mean_count * g.claim**2),
        ),
    ],
    readings=[
        BookReading(
            "you compute the exact probability.",
            "That is the exact probability, but the statement asks for the normal approximation.",
            probability=lambda g: _exact_bill(g, g.threshold),
        )
    ],
    picture=bill_against_normal,
)


def broken_lamps(g: Values) -> Results:
    mean, of_size, of_count = g.mean_count * g.mean_loss, g.mean_count * g.var_loss, g.var_count * g.mean_loss**2
    z = (g.limit - mean) / math.sqrt(of_size + of_count)
    return dict(mean=mean, of_size=of_size, of_count=of_count, z=z, probability=special.ndtr(z))


def bonus_and_its_risks(g: Values) -> Picture:
    mean, limit, std = g.mean / 1000, g.limit / 1000, math.sqrt(g.of_size + g.of_count) / 1000
    x = mean + std * np.linspace(-4, 4, 161)
    good = np.linspace(min(x[0], limit), min(x[-1], limit), 80)
    law = Picture("A month's loss, thousand UAH", "Probability density", ylim=(0, None))
    law.line(x, normal_density(x, mean, std), colour="blue").vline(limit, "Limit", "black")
    law.area(good, normal_density(good, mean, std), "Bonus", "green")
    shares = np.array([g.of_count, g.of_size]) / (g.of_size + g.of_count)
    sources = Picture(
        "Source of uncertainty",
        "Share of the variance",
        percent="y",
        ylim=(0, 1),
        xticks={1: "How many?", 2: "How dear?"},
    )
    return law.report("Variance due to the count", shares[0], "%").beside(sources.bars([1, 2], shares, colour="orange"))


ex6_13 = Problem(
    id="ex6.13",
    title="The loaders' bonus",
    statement="""
        Loaders at a lamp factory sometimes drop a box. The number dropped in a month has the mean [[mean_count]] and
        the variance [[var_count]]. The value of the lamps broken in one box has the mean [[mean_loss]] UAH and the
        variance [[var_loss]]. The crew gets a bonus if the month's loss is at most [[limit]] UAH. By the normal
        approximation, how likely is the bonus?""",
    givens={
        "mean_count": Given(50, "Boxes: mean", 30, 70, 1, draw=(44, 54)),
        "var_count": Given(100, "Boxes: variance", 0, 300, 10, draw=(80, 200)),
        "mean_loss": Given(200, "Loss per box: mean", 100, 300, 10, "UAH", draw=(180, 210)),
        "var_loss": Given(400, "Loss per box: variance", 0, 40_000, 200, draw=(400, 10_000)),
        "limit": Given(8000, "Limit for the bonus", 4000, 16_000, 500, "UAH", draw=(7000, 9000)),
    },
    requires=[
        (
            lambda g: g.mean_count * g.var_loss + g.var_count * g.mean_loss > 0,
            "Nothing is random with these numbers, so there is no normal curve.",
        )
    ],
    solve=broken_lamps,
    answers={"probability": table_probability("Probability of the bonus")},
    steps=[
        r"Let $\nu$ be the number of boxes dropped, and $Y$ the loss in one. The month's loss $S$ has mean "
        r"$\mathrm ES = \mathrm E\nu \cdot \mathrm EY = [[?mean = mean_count*mean_loss]]$.",
        r"Its variance has two parts. One comes from the loss in each box: "
        r"$\mathrm E\nu \cdot \mathrm{Var}Y = [[?of_size = mean_count*var_loss]]$.",
        r"The other comes from the number of boxes: "
        r"$\mathrm{Var}\,\nu \cdot (\mathrm EY)^2 = [[?of_count = var_count*mean_loss^2]]$.",
        r"Add them and take the root, for the standard deviation: "
        r"$\sigma = \sqrt{\mathrm{Var}\,S} = [[?std = sqrt(of_size + of_count)]]$.",
        r"Measure the limit $x$ from the mean, in standard deviations: "
        r"$z = \dfrac{x - \mathrm ES}\sigma = [[?z = (limit - mean)/std]]$.",
        r"The bonus needs a *small* loss, so we want the left tail. For a negative $z$, use the table with "
        r"$\Phi(z) = 1 - \Phi(-z)$. So $P(S \le x) \approx [[?probability = Phi(z)]]$.",
    ],
    hints=[
        "The month's loss is a sum of a random number of terms. Is that number Poisson?",
        r"$\mathrm{Var}\,S = \mathrm E\nu\,\mathrm{Var}Y + \mathrm{Var}\,\nu\,(\mathrm EY)^2$. Which tail earns the "
        "bonus?",
    ],
    mistakes=[
        Mistake(
            r"$\lambda\,\mathrm EY^2$ is the variance only for a Poisson count. This count's variance is not its mean.",
            probability=lambda g: 1 - normal_sf(g.limit, g.mean, g.of_size + g.mean_count * g.mean_loss**2),
        ),
        Mistake(
            "The variance of the count is multiplied by the *square* of the mean loss per box.",
            probability=lambda g: 1 - normal_sf(g.limit, g.mean, g.of_size + g.var_count * g.mean_loss),
        ),
        Mistake(
            r"The roles are swapped: $\mathrm{Var}\,\nu$ goes with $(\mathrm EY)^2$, and $\mathrm{Var}Y$ with "
            r"$\mathrm E\nu$, not squared.",
            probability=lambda g: (
                1 - normal_sf(g.limit, g.mean, g.mean_loss * g.var_count + g.var_loss * g.mean_count**2)
            ),
        ),
    ],
    picture=bonus_and_its_risks,
)

PROBLEMS = [ex6_4, ex6_6, ex6_12, ex6_13]
