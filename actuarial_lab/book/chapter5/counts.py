"""Exercises 5.11 to 5.16: Poisson and mixed Poisson counts."""

import math

import numpy as np
from scipy import special, stats

from ...plots.tails import normal_density
from ..branches import unless_unusual
from ..kit import PROBABILITY, Answer, BookReading, ByHand, Given, Mistake, Picture, Problem, Results, Values, count
from .pictures import likely_counts, mixed_against_poisson
from .sums import BY_POISSON_TABLE, MOST_TERMS, TERMS_IN_A_LINE, added_up, poisson_column


def _second_kind(g: Values, years: float | np.ndarray) -> np.ndarray:
    """The chance that the policy is of the second kind after so many years of the record, by its log odds."""
    evidence = g.claims * math.log(g.mean2 / g.mean1) - (g.mean2 - g.mean1)
    return special.expit(years * evidence - special.logit(g.share))


def _forecast(g: Values, second: float | np.ndarray) -> float:
    return float(g.mean1 + (g.mean2 - g.mean1) * second)


def experience_rating(g: Values) -> Results:
    second = float(_second_kind(g, g.years))
    return dict(second=second, forecast=_forecast(g, second))


def evidence_by_year(g: Values) -> Picture:
    n = likely_counts(max(g.mean1, g.mean2), max(g.mean1, g.mean2), 0)
    laws = Picture("Claims in one year", "Probability", ylim=(0, None))
    laws.bars(n - 0.2, stats.poisson.pmf(n, g.mean1), "First kind", "blue", width=0.4)
    laws.bars(n + 0.2, stats.poisson.pmf(n, g.mean2), "Second kind", "orange", width=0.4).vline(g.claims, "Seen")
    years = np.arange(g.years + 1)
    second = _second_kind(g, years)
    belief = Picture(
        "Years of record", "Which kind is it?", percent="y", ylim=(0, 1), xticks={y: str(y) for y in years}
    )
    belief.bars(years, second, colour="orange").bars(years, 1 - second, colour="blue", base=second)
    return laws.beside(belief).report("Chance of the second kind", g.second, "%")


ex5_11 = Problem(
    id="ex5.11",
    title="What a policy's record says about next year",
    statement="""
        Each policy in a portfolio has a Poisson number of claims a year, independently from year to year. The mean
        is [[mean1]] for [[share]] of the policies, and [[mean2]] for the rest. One policy is picked at random, and
        its record of [[years|year]] shows [[claims|claim]] every year. How many claims should be expected from it
        next year?""",
    givens={
        "share": Given(0.5, "Share of the first kind", 0.05, 0.95, 0.05, "%", draw=(0.3, 0.8)),
        "mean1": Given(2, "Mean, first kind", 0.5, 3, 0.5, draw=(1, 2.5)),
        "mean2": Given(4, "Mean, second kind", 3, 6, 0.5, draw=(3, 5)),
        "claims": Given(4, "Claims each year", 0, 8, 1, whole=True, draw=(1, 5)),
        "years": Given(2, "Length of the record", 1, 8, 1, "years", whole=True, draw=(2, 3)),
    },
    requires=[(lambda g: min(g.mean1, g.mean2) > 0, "Both means must be positive.")],
    solve=experience_rating,
    answers={"forecast": Answer("Expected claims next year")},
    steps=unless_unusual(
        lambda g: g.share == 0 or g.claims > MOST_TERMS,
        usual=[
            r"There are two kinds of policy, with the means $\lambda_1 = [[mean1]]$ and $\lambda_2 = [[mean2]]$. The "
            r"record is evidence about which kind we have. For the first kind, a year's count is "
            r"$k = [[claims]]$ with probability $p_1 = e^{-\lambda_1}\dfrac{\lambda_1^k}{k!} = "
            r"[[?chance1 = exp(-mean1)*(mean1^claims/claims!)]]$.",
            r"For the second kind, the same count has probability "
            r"$p_2 = e^{-\lambda_2}\dfrac{\lambda_2^k}{k!} = [[?chance2 = exp(-mean2)*(mean2^claims/claims!)]]$.",
            "Before we see the record, the odds of the second kind against the first are the ratio of their shares, "
            "second over first: $[[?prior_odds = (1 - share)/share]]$.",
            "By Bayes' rule, each year of the record multiplies these odds by $p_2/p_1$. After [[years|year]] they "
            "are $[[?odds = prior_odds*(chance2/chance1)^years]]$.",
            r"Turn the odds into the probability that the policy is of the second kind: "
            r"$w = \dfrac{\text{odds}}{1 + \text{odds}} = [[?second = odds/(1 + odds)]]$.",
            r"Next year's expected count is the average of the two means, weighted by the probabilities of the kinds: "
            r"$(1 - w)\,\lambda_1 + w\lambda_2 = [[?forecast = (1 - second)*mean1 + second*mean2]]$.",
        ],
        unusual="Weigh each kind by its share times the probability of the whole record. Average the two means with "
        "these weights, by computer if the powers are too large: $[[?forecast]]$.",
    ),
    hints=[
        "You do not know the policy's kind, but its record is evidence. How likely is that record for each kind?",
        "Multiply each kind's share by the probability of the whole record, and rescale to a total of 1. Average the "
        "two means with these weights.",
    ],
    mistakes=[
        Mistake(
            "That is the mean of the whole portfolio. The record changes the odds between the two kinds.",
            forecast=lambda g: _forecast(g, 1 - g.share),
        ),
        Mistake(
            "You used one year of the record. Each year multiplies the odds again.",
            forecast=lambda g: _forecast(g, _second_kind(g, 1)),
        ),
        Mistake(
            "That takes the policy to be of the likelier kind for certain. The other kind is still possible.",
            forecast=lambda g: g.mean2 if g.second > 0.5 else g.mean1,
        ),
    ],
    picture=evidence_by_year,
)


def mean_from_ratio(g: Values) -> Results:
    gap, factorials = g.more - g.fewer, math.perm(g.more, g.more - g.fewer)
    return dict(gap=gap, factorials=factorials, variance=(factorials / g.ratio) ** (1 / gap))


def two_bars(g: Values) -> Picture:
    n = likely_counts(g.variance, g.variance, g.more)
    fewer, more = stats.poisson.pmf([g.fewer, g.more], g.variance)
    picture = Picture("Number of claims", "Probability", ylim=(0, None))
    picture.bars(n, stats.poisson.pmf(n, g.variance), colour="grey", faint=True)
    picture.bars(g.fewer, fewer, "The smaller count", "blue").bars(g.more, more, "The larger count", "orange")
    return picture.note(g.fewer, fewer, f"{fewer:.3g}").note(g.more, more, f"{more:.3g}")


ex5_12 = Problem(
    id="ex5.12",
    title="A Poisson law from the ratio of two probabilities",
    statement="""
        The number of claims on a policy is Poisson. An actuary finds that a policy is [[ratio]] times as likely to
        have exactly [[fewer|claim]] as to have exactly [[more]]. What is the variance of the number of claims?""",
    givens={
        "ratio": Given(3, "Ratio of probabilities", 0.5, 12, 0.5, draw=(1.5, 12)),
        "fewer": count(2, "Smaller count", 0, 3),
        "more": count(4, "Larger count", 4, 7),
    },
    requires=[(lambda g: g.fewer < g.more, "The second count must be the larger one.")],
    solve=mean_from_ratio,
    answers={"variance": Answer("Variance of the number of claims")},
    steps=[
        r"Write $\lambda$ for the unknown mean, $j = [[fewer]]$ and $k = [[more]]$ for the two counts, and "
        r"$r = [[ratio]]$. The statement says that $P(\nu = j) = r\,P(\nu = k)$ for the number of claims $\nu$, or "
        r"$e^{-\lambda}\dfrac{\lambda^j}{j!} = r\,e^{-\lambda}\dfrac{\lambda^k}{k!}$.",
        r"The factor $e^{-\lambda}$ cancels. Collect the powers of $\lambda$ on one side: "
        r"$\lambda^{k - j} = \dfrac{k!}{r \cdot j!} = [[?power = more!/(ratio*fewer!)]]$.",
        r"A Poisson count has a variance equal to its mean. So take the root of order $k - j$: "
        r"$\mathrm{Var}\,\nu = \lambda = [[?variance = power^(1/(more - fewer))]]$.",
    ],
    hints=[
        r"Write both probabilities in terms of the unknown mean $\lambda$. What cancels in their ratio?",
        r"Solve $P(\nu = [[fewer]]) = [[ratio]]\,P(\nu = [[more]])$ for $\lambda$, then recall the Poisson variance.",
    ],
    mistakes=[
        Mistake(
            "The factor [[ratio]] is on the wrong side. It multiplies the probability of [[more]] claims.",
            variance=lambda g: (g.factorials * g.ratio) ** (1 / g.gap),
        ),
        Mistake(r"That is $\lambda^2$. A Poisson count has variance $\lambda$.", variance=lambda g: g.variance**2),
        Mistake("That is the standard deviation.", variance=lambda g: math.sqrt(g.variance)),
    ],
    picture=two_bars,
)


def _normal_between(low: float, high: float, mean: float, std: float) -> float:
    return float(special.ndtr((high - mean) / std) - special.ndtr((low - mean) / std))


def portfolio_count(g: Values) -> Results:
    total = g.policies * g.mean
    std = math.sqrt(total)
    return dict(
        total=total,
        std=std,
        z_high=(g.high - total) / std,
        exact=stats.poisson.cdf(g.high, total) - stats.poisson.cdf(g.low - 1, total),
        probability=_normal_between(g.low, g.high, total, std),
    )


def normal_band(g: Values) -> Picture:
    x = np.linspace(min(g.total - 4 * g.std, g.low), max(g.total + 4 * g.std, g.high), 300)
    band, n = np.linspace(g.low, g.high, 150), np.unique(np.round(x[::6]))
    picture = Picture("Claims in the portfolio", "Probability of each count", ylim=(0, None))
    picture.area(band, normal_density(band, g.total, g.std), "The range asked", "blue")
    picture.line(x, normal_density(x, g.total, g.std), "Normal curve", "blue")
    picture.points(n, stats.poisson.pmf(n, g.total), "Some exact Poisson values", "black", faint=True)
    return picture.report("Exact Poisson sum", g.exact)


# The two values are often too near to tell apart.
_NOT_PLAIN_NORMAL = (
    "That is what the exact sum or a continuity correction gives. The statement asks for the normal approximation "
    "with the ends of the range as they are."
)

ex5_13 = Problem(
    id="ex5.13",
    title="The number of claims in a large portfolio",
    statement="""
        An insurer has [[policies]] policies. Their yearly numbers of claims are independent, each Poisson with mean
        [[mean]]. By the normal approximation, with no continuity correction, what is the probability that the year
        brings from [[low]] to [[high]] claims in all?""",
    note="The book names no method; the choice is ours. A continuity correction and the exact sum are accepted too.",
    # Variants move only the range, so that its ends stay on entries of the normal table.
    givens={
        "policies": Given(1250, "Policies", 1150, 1350, 10, whole=True, draw=False),
        "mean": Given(2, "Mean for a policy", 1.85, 2.15, 0.01, draw=False),
        "low": Given(2450, "From", 2350, 2500, 5, "claims", whole=True, draw=(2390, 2490)),
        "high": Given(2600, "To", 2500, 2700, 5, "claims", whole=True, draw=(2510, 2630)),
    },
    requires=[(lambda g: g.low <= g.high, "The range must not end before it starts.")],
    solve=portfolio_count,
    answers={"probability": Answer("Probability of the range", within=PROBABILITY, absolute=0.0001)},
    steps=[
        r"Independent Poisson counts add up to a Poisson count, and their means add. So the portfolio's number of "
        r"claims $\nu$ has mean $\lambda = [[?total = policies*mean]]$.",
        r"A Poisson count has a variance equal to its mean, so its standard deviation is "
        r"$\sigma = \sqrt\lambda = [[?std = sqrt(total)]]$.",
        r"Measure the lower end $a$ of the range from the mean, in standard deviations: "
        r"$z_1 = \dfrac{a - \lambda}\sigma = [[?z_low = (low - total)/std]]$.",
        r"Do the same for the upper end $b$: $z_2 = \dfrac{b - \lambda}\sigma = [[?z_high = (high - total)/std]]$.",
        r"The table of $\Phi$ gives the chance of staying below each end; for a negative argument use "
        r"$\Phi(-z) = 1 - \Phi(z)$. The range gets the difference: "
        r"$P(a \le \nu \le b) \approx [[?probability = Phi(z_high) - Phi(z_low)]]$.",
        "For comparison, a computer that adds the Poisson probabilities themselves gets [[exact]].",
    ],
    hints=[
        "What is the law of a sum of independent Poisson counts? Find its mean and its variance.",
        r"Subtract the mean from each end and divide by the standard deviation. Then take the difference of $\Phi$.",
    ],
    mistakes=[
        Mistake(
            "You divided by the variance. A standard score needs its square root.",
            probability=lambda g: _normal_between(g.low, g.high, g.total, g.total),
        ),
        Mistake(
            "You took [[mean]] for one policy's standard deviation. For a Poisson count it is the variance.",
            probability=lambda g: _normal_between(g.low, g.high, g.total, g.mean * math.sqrt(g.policies)),
        ),
        Mistake(
            "That is the chance of at most [[high]] claims. Take away the chance of falling short of [[low]].",
            probability=lambda g: special.ndtr(g.z_high),
        ),
    ],
    readings=[
        BookReading(
            "you add up the Poisson probabilities exactly, or come as close with a continuity correction.",
            _NOT_PLAIN_NORMAL,
            probability=lambda g: g.exact,
        ),
        BookReading(
            "you widen the range by half a claim at each end, as a continuity correction.",
            _NOT_PLAIN_NORMAL,
            probability=lambda g: _normal_between(g.low - 0.5, g.high + 0.5, g.total, g.std),
        ),
    ],
    picture=normal_band,
)


def _uniform_mixture_tail(g: Values, least: int | np.ndarray) -> np.ndarray:
    """P(N ≥ least). Over the means up to m, a Poisson tail integrates to E(N - least)⁺ at the mean m."""
    low, high = (m * stats.poisson.sf(least - 1, m) - least * stats.poisson.sf(least, m) for m in (g.low, g.high))
    return (high - low) / (g.high - g.low)


def uniform_mixture(g: Values) -> Results:
    return dict(probability=float(_uniform_mixture_tail(g, g.least)), middle=(g.low + g.high) / 2)


def averaged_tail(g: Values) -> Picture:
    every, possible = np.linspace(0, max(10, g.high), 120), np.linspace(g.low, g.high, 60)
    curve = Picture("Poisson mean λ", "Chance of that many or more", ylim=(0, 1.05))
    curve.area(possible, stats.poisson.sf(g.least - 1, possible), "Possible λ", "blue")
    curve.line(every, stats.poisson.sf(g.least - 1, every), colour="blue")
    curve.line([g.low, g.high], g.probability, "Average height", "red", dashed=True)
    n = likely_counts(g.middle, g.middle + (g.high - g.low) ** 2 / 12, 0)
    law = mixed_against_poisson(n, _uniform_mixture_tail(g, n) - _uniform_mixture_tail(g, n + 1), g.middle)
    return curve.beside(law).report("With λ fixed at its mean", stats.poisson.sf(g.least - 1, g.middle))


def _sums_at(end: str, letter: str, least: int) -> str:
    """Marks G_n at one end of the range, for each count below `least`. `end` is the name of the given."""
    calculations = [f"exp(-{end})", *(f"{end}{n - 1} + exp(-{end})*({end}^{n}/{n}!)" for n in range(1, least))]
    return "\n".join(f"- $G_{{{n}}}({letter}) = [[?{end}{n} = {each}]]$" for n, each in enumerate(calculations))


def _mixed_probabilities(g: Values) -> str:
    rows = (rf"- $P(\nu = {n}) = [[?p{n} = (low{n} - high{n})/(high - low)]]$" for n in range(g.least))
    return "Put these into the formula for each count:\n\n" + "\n".join(rows)


def _mixture_by_table(g: Values) -> float | None:
    """An end that is not in the table is worked out in full."""
    columns = [poisson_column(end) for end in (g.low, g.high)]
    if all(column is None for column in columns):
        return None
    low, high = (
        stats.poisson.cdf(np.arange(g.least), end).sum()
        if column is None
        else sum(column[: n + 1].sum() for n in range(g.least))
        for end, column in zip((g.low, g.high), columns, strict=True)
    )
    return 1 - (low - high) / (g.high - g.low)


ex5_14 = Problem(
    id="ex5.14",
    title="A Poisson count with a uniform mean",
    statement="""
        The number of claims is Poisson, but its mean is itself random: uniform between [[low]] and [[high]]. Find the
        probability of at least [[least|claim]].""",
    givens={
        "low": Given(0, "Lowest mean", 0, 2.5, 0.5, draw=(0, 2)),
        "high": Given(5, "Highest mean", 3, 10, 0.5, draw=(3, 8)),
        "least": Given(2, "At least", 1, 8, 1, "claims", whole=True, draw=(1, 3)),
    },
    requires=[(lambda g: g.low < g.high, "The highest mean must exceed the lowest.")],
    solve=uniform_mixture,
    answers={"probability": Answer("Probability of that many or more", within=PROBABILITY)},
    steps=[
        r"Go by the opposite event: the number of claims $\nu$ is below [[least]]. The mean $\lambda$ is uniform from "
        r"$a = [[low]]$ to $b = [[high]]$, so average each Poisson probability over that range: "
        r"$P(\nu = n) = \dfrac1{b - a}\displaystyle\int_a^b e^{-\lambda}\frac{\lambda^n}{n!}\,d\lambda$.",
        r"Integration by parts gives $P(\nu = n) = \dfrac{G_n(a) - G_n(b)}{b - a}$. Here $G_n(\lambda)$ is the Poisson "
        r"probability of at most $n$ claims: $G_0(\lambda) = e^{-\lambda}$, and each further one adds a term, "
        r"$G_n(\lambda) = G_{n-1}(\lambda) + e^{-\lambda}\dfrac{\lambda^n}{n!}$.",
        *unless_unusual(
            lambda g: not 0 < g.least <= MOST_TERMS,
            usual=[
                lambda g: "At the lower end of the range:\n\n" + _sums_at("low", "a", g.least),
                lambda g: "At the upper end:\n\n" + _sums_at("high", "b", g.least),
                _mixed_probabilities,
                lambda g: (
                    "The opposite event takes in every count below [[least]]: "
                    + added_up("fewer", r"P(\nu < [[least]])", {n: f"p{n}" for n in range(g.least)})
                ),
                r"We want the rest: $P(\nu \ge [[least]]) = [[?probability = 1 - fewer]]$.",
            ],
            unusual=r"Subtract these probabilities from 1, for every $n$ below [[least]]: "
            r"$P(\nu \ge [[least]]) = [[?probability]]$.",
        ),
    ],
    hints=[
        r"Work out the probability as if $\lambda$ were known. Then average the result over the law of $\lambda$.",
        r"Go by the opposite event, fewer than [[least]]. The density of $\lambda$ is $1/[[high - low]]$.",
    ],
    mistakes=[
        Mistake(
            r"You put the average $\lambda$ into the Poisson formula. Average the probabilities instead.",
            probability=lambda g: stats.poisson.sf(g.least - 1, g.middle),
        ),
        Mistake(
            "That is the probability of *more* than [[least]]. “At least” includes [[least]] itself.",
            probability=lambda g: float(_uniform_mixture_tail(g, g.least + 1)),
        ),
    ],
    readings=[ByHand(BY_POISSON_TABLE, probability=_mixture_by_table)],
    picture=averaged_tail,
)


def gamma_mixture(g: Values) -> Results:
    shape, rate = g.mean**2 / g.variance, g.mean / g.variance
    p = rate / (1 + rate)
    return dict(shape=shape, p=p, probability=stats.nbinom.pmf(g.claims, shape, p))


def gamma_and_its_counts(mean: float, spread: float, marked: int | None = None) -> Picture:
    """The gamma law of a Poisson mean, whose variance is `spread`, beside the counts that it gives."""
    shape, scale = mean**2 / spread, spread / mean
    end = mean + 3 * math.sqrt(spread)
    means = np.linspace(end / 60, end, 150)
    density = stats.gamma.pdf(means, shape, scale=scale)
    mixing = Picture("Poisson mean λ", "Gamma density", xlim=(0, None), ylim=(0, None))
    mixing.area(means, density, colour="orange").line(means, density, colour="orange").vline(mean, "Mean")
    n = likely_counts(mean, mean + spread, marked or 0)
    chances = stats.nbinom.pmf(n, shape, 1 / (1 + scale))
    law = mixed_against_poisson(n, chances, mean)
    if marked is not None:
        law.bars(marked, chances[n == marked], "Asked", "red")
    return mixing.beside(law)


def _negative_binomial_coefficient(g: Values) -> str:
    if g.claims == 0:
        return "For $n = 0$ the gamma functions cancel, and $0!$ is 1. So $C = [[?coefficient = 1]]$."
    factors = "*".join(["shape", *(f"(shape + {k})" for k in range(1, g.claims))])
    calculation = f"{factors}/claims!" if g.claims <= TERMS_IN_A_LINE else "binom(shape + claims - 1, claims)"
    return (
        r"Since $\Gamma(x + 1) = x\,\Gamma(x)$, the ratio of the gamma functions is a product of $n$ factors, which "
        rf"start at $\alpha$ and go up by 1. For $n = [[claims]]$, $C = [[?coefficient = {calculation}]]$."
    )


ex5_15 = Problem(
    id="ex5.15",
    title="A Poisson count with a gamma mean",
    statement=r"""
        The number of claims $\nu$ is Poisson with a random parameter, which has a gamma law with mean [[mean]] and
        variance [[variance]]. Find $P(\nu = [[claims]])$.""",
    givens={
        "mean": Given(1, "Mean of the gamma law", 0.5, 4, 0.5),
        "variance": Given(2, "Its variance", 0.25, 6, 0.25),
        "claims": Given(1, "Number of claims", 0, 6, 1, whole=True, draw=(0, 3)),
    },
    requires=[(lambda g: min(g.mean, g.variance) > 0, "A gamma law has a positive mean and a positive variance.")],
    solve=gamma_mixture,
    answers={"probability": Answer("Probability of that count", within=PROBABILITY)},
    steps=[
        r"A gamma distribution with shape $\alpha$ and rate $\beta$ has mean $\alpha/\beta$ and variance "
        r"$\alpha/\beta^2$. Divide the mean by the variance to get the rate: $\beta = [[?rate = mean/variance]]$.",
        r"The shape is the mean times the rate: $\alpha = [[?shape = mean*rate]]$.",
        r"A Poisson count with a gamma parameter is negative binomial: $P(\nu = n) = C\,p^\alpha(1 - p)^n$, where "
        r"$C = \dfrac{\Gamma(\alpha + n)}{\Gamma(\alpha)\,n!}$ and $p = \dfrac\beta{1 + \beta} = "
        r"[[?p = rate/(1 + rate)]]$.",
        _negative_binomial_coefficient,
        r"Multiply the three factors: $P(\nu = [[claims]]) = [[?probability = coefficient*p^shape*(1 - p)^claims]]$.",
    ],
    hints=[
        r"First find the gamma law's shape $\alpha$ and rate $\beta$ from its mean and variance.",
        r"Integrate the Poisson probability against the gamma density, or use the negative binomial law with "
        r"$p = \beta/(1 + \beta)$.",
    ],
    mistakes=[
        Mistake(
            "That is a plain Poisson probability. It ignores the spread of the parameter.",
            probability=lambda g: stats.poisson.pmf(g.claims, g.mean),
        ),
        Mistake(
            r"You swapped $p$ and $1 - p$, as happens when the gamma law's scale is taken for its rate.",
            probability=lambda g: stats.nbinom.pmf(g.claims, g.shape, 1 - g.p),
        ),
        Mistake(
            "You took [[variance]] for the variance of the count. It is the variance of the Poisson parameter.",
            probability=lambda g: stats.nbinom.pmf(g.claims, g.mean**2 / (g.variance - g.mean), g.mean / g.variance),
        ),
    ],
    picture=lambda g: gamma_and_its_counts(g.mean, g.variance, g.claims),
)


def variance_in_two_parts(g: Values) -> Picture:
    parts = Picture("", "Variance of the count", xlim=(-1, 1), ylim=(0, None), xticks={0: "A policy picked at random"})
    parts.bars(0, g.mean, "Poisson chance", "blue").bars(0, g.spread, "Unequal policies", "orange", base=g.mean)
    n = likely_counts(g.mean, g.variance, 0)
    chances = stats.nbinom.pmf(n, g.mean**2 / g.spread, g.mean / g.variance)
    return parts.beside(mixed_against_poisson(n, chances, g.mean))


ex5_16 = Problem(
    id="ex5.16",
    title="How much the policies differ",
    statement="""
        For a policy picked at random, the yearly number of claims is negative binomial with mean [[mean]] and
        variance [[variance]]. Such a count can be seen as Poisson with a parameter that has a gamma law. Find the
        variance of that gamma law.""",
    givens={
        "mean": Given(0.2, "Mean of the count", 0.05, 1, 0.01),
        "variance": Given(0.4, "Variance of the count", 0.1, 2, 0.01),
    },
    requires=[(lambda g: 0 < g.mean < g.variance, "A negative binomial count has a variance above its mean.")],
    solve=lambda g: dict(spread=g.variance - g.mean),
    answers={"spread": Answer("Variance of the gamma law")},
    steps=[
        r"Write $\nu$ for the count and $\Lambda$ for the policy's own Poisson parameter. If $\Lambda$ is known, the "
        r"count has mean $\Lambda$. So over all policies $\Lambda$ has the same mean as the count: "
        r"$\mathrm E\Lambda = [[?poisson_part = mean]]$.",
        r"If $\Lambda$ is known, the count also has variance $\Lambda$. The law of total variance adds the differences "
        r"between policies to the mean of this: $\mathrm{Var}\,\nu = \mathrm E\Lambda + \mathrm{Var}\,\Lambda$. So "
        r"$\mathrm{Var}\,\Lambda = \mathrm{Var}\,\nu - \mathrm E\Lambda = [[?spread = variance - poisson_part]]$.",
    ],
    hints=[
        "The count varies for two reasons: policies differ, and even a known policy has good and bad years.",
        r"Use $\mathrm{Var}\,\nu = \mathrm E\,\mathrm{Var}(\nu \mid \Lambda) + \mathrm{Var}\,\mathrm E(\nu \mid "
        r"\Lambda)$, with the Poisson mean and variance.",
    ],
    mistakes=[
        Mistake(
            "That is the variance of the count. Part of it would be there even if all policies were alike.",
            spread=lambda g: g.variance,
        ),
        Mistake(
            "You took off the squared mean. The Poisson part of the variance is the mean itself.",
            spread=lambda g: g.variance - g.mean**2,
        ),
        Mistake("That is the gamma law's scale, its variance divided by its mean.", spread=lambda g: g.spread / g.mean),
    ],
    picture=variance_in_two_parts,
)
