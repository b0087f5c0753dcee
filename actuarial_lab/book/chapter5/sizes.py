"""Exercises 5.1 to 5.5: the law of one claim."""

import math

import numpy as np
from scipy import special, stats

from ..branches import unless_unusual
from ..kit import PROBABILITY, Answer, Given, Mistake, NoSolution, Picture, Problem, Results, Values
from .sums import added_up

# The terms alternate in sign, and more of them would cancel too many digits.
_MOST_CLAIMS_TO_EXPAND = 12


def chance_and_size(g: Values) -> Results:
    middle = g.risk_variance + g.premium**2
    discriminant = middle**2 - 4 * g.size_variance * g.premium**2
    if discriminant < 0:
        raise NoSolution("No claim probability makes the variance of X so small.")
    # This form of the smaller root holds for a fixed sum too, where the quadratic term is gone.
    q = 2 * g.premium**2 / (middle + math.sqrt(discriminant))
    other = middle / g.size_variance - q if g.size_variance else math.inf
    if discriminant > 0 and other <= 1:
        raise NoSolution("Two claim probabilities fit these numbers. Make the variance of X larger than that of Y.")
    return dict(middle=middle, other=other, probability=q, size=g.premium / q)


def two_sources_of_variance(g: Values) -> Picture:
    q = np.geomspace(g.probability / 2, 1, 150)
    from_size, from_chance = q * g.size_variance, g.premium**2 * (1 - q) / q
    picture = Picture("Claim probability q, with the net premium held fixed", "Variance of X", xlim=(0, 1))
    picture.area(q, from_size, "From how much is claimed", "orange")
    picture.area(q, from_size + from_chance, "From whether there is a claim", "blue", base=from_size)
    picture.line(q, from_size + from_chance, colour="blue").hline(g.risk_variance, "Given variance")
    return picture.points(g.probability, g.risk_variance, colour="red")


def _if_size_were_fixed(g: Values) -> float:
    return g.premium**2 / g.middle


def _without_the_chance_term(g: Values) -> float:
    return g.risk_variance / g.size_variance


def _which_root(g: Values) -> str:
    if not g.size_variance:
        return r"With $\mathrm{Var}\,Y = 0$ there is only one root. The form below holds for it too."
    roots = r"The roots are $\dfrac{b \pm \sqrt D}{2\,\mathrm{Var}\,Y}$."
    if g.other <= 1:
        return f"{roots} Here they are equal."
    return (
        f"{roots} The greater is $[[?other = (middle + sqrt(discriminant))/(2*size_variance)]]$. A probability cannot "
        "exceed 1, so we need the smaller."
    )


ex5_1 = Problem(
    id="ex5.1",
    title="Frequency and size from two variances",
    statement="""
        A policy gives rise to at most one claim. Its net premium, the mean of its payment $X$, is [[premium]], and
        $X$ has variance [[risk_variance]]. The size $Y$ of a claim, when there is one, has variance
        [[size_variance]]. Find the probability of a claim and the mean size of a claim.""",
    givens={
        "premium": Given(2, "Net premium EX", 1, 6, 0.5),
        "size_variance": Given(16, "Variance of Y", 2, 28, 2),
        "risk_variance": Given(30, "Variance of X", 30, 100, 5),
    },
    requires=[(lambda g: g.premium > 0, "The net premium must be positive.")],
    solve=chance_and_size,
    answers={
        "probability": Answer("Probability of a claim", within=PROBABILITY),
        "size": Answer(
            "Mean claim size",
            follows=[
                "premium/probability",
                "sqrt((risk_variance - probability*size_variance)/(probability*(1 - probability)))",
                "sqrt((risk_variance + premium^2)/probability - size_variance)",
            ],
        ),
    },
    steps=[
        r"Write $q$ for the probability of a claim and $m$ for its mean size. The two moments of $X$ give two "
        r"equations: $\mathrm EX = qm$ and $\mathrm{Var}\,X = q\,\mathrm{Var}\,Y + q(1 - q)\,m^2$.",
        r"Put $m = \mathrm EX/q$ into the second, and multiply it by $q$. This gives "
        r"$\mathrm{Var}\,Y \cdot q^2 - bq + (\mathrm EX)^2 = 0$, where "
        r"$b = \mathrm{Var}\,X + (\mathrm EX)^2 = [[?middle = risk_variance + premium^2]]$.",
        r"The discriminant of this equation is $D = b^2 - 4\,\mathrm{Var}\,Y \cdot (\mathrm EX)^2 = "
        r"[[?discriminant = middle^2 - 4*size_variance*premium^2]]$.",
        _which_root,
        r"The subtraction $b - \sqrt D$ loses digits. Multiplying top and bottom by $b + \sqrt D$ gives a safer form: "
        r"$q = \dfrac{2\,(\mathrm EX)^2}{b + \sqrt D} = [[?probability = 2*premium^2/(middle + sqrt(discriminant))]]$.",
        r"The first equation now gives the mean size: $m = \dfrac{\mathrm EX}q = [[?size = premium/probability]]$.",
    ],
    hints=[
        "Write $X = IY$, where $I$ is 1 if there is a claim and 0 if not. The mean and the variance of $X$ give two "
        "equations in two unknowns.",
        r"$\mathrm{Var}X = q\,\mathrm{Var}Y + q(1-q)(\mathrm EY)^2$. Use the premium to remove $\mathrm EY$, and "
        "keep the root that can be a probability.",
    ],
    mistakes=[
        Mistake(
            "That comes from the other root of the quadratic, which is above 1 and cannot be a probability.",
            probability=lambda g: g.other,
            size=lambda g: g.premium / g.other,
        ),
        Mistake(
            r"You treated the claim as a fixed sum. Its size varies too, which adds $q\,\mathrm{Var}Y$.",
            probability=_if_size_were_fixed,
            size=lambda g: g.premium / _if_size_were_fixed(g),
        ),
        Mistake(
            r"$q\,\mathrm{Var}Y$ is only a part of the variance. Not knowing whether a claim comes adds another.",
            probability=_without_the_chance_term,
            size=lambda g: g.premium / _without_the_chance_term(g),
        ),
    ],
    picture=two_sources_of_variance,
)


def power_density(g: Values) -> Results:
    alpha = g.power - 1
    return dict(alpha=alpha, constant=alpha * g.shift**alpha, mean=g.shift / (alpha - 1))


def density_and_tail(g: Values) -> Picture:
    x = np.linspace(0, 4 * g.shift, 200)
    tail = (g.shift / (g.shift + x)) ** g.alpha
    density = Picture("Monthly payments x", "Density", ylim=(0, None))
    density.line(x, g.alpha * tail / (g.shift + x), colour="blue").vline(g.mean, "Mean", "red")
    density.vline(g.shift * (2 ** (1 / g.alpha) - 1), "Median")
    area = Picture("Monthly payments x", "P(Y > x)", ylim=(0, 1.05))
    return density.beside(area.area(x, tail, "The area is the mean", "red").line(x, tail, colour="red"))


ex5_2 = Problem(
    id="ex5.2",
    title="A density known up to a constant",
    statement="""
        What an insurer pays out in a month is a positive random amount whose density is proportional to
        $([[shift]] + x)^{-[[power]]}$ for $x > 0$. Find the mean monthly payment.""",
    givens={"power": Given(4, "Power", 2.5, 8, 0.5), "shift": Given(1, "Shift", 1, 20, 1)},
    requires=[
        (lambda g: g.power > 2, "With a power of 2 or less the mean is not finite."),
        (lambda g: g.shift > 0, "The shift must be positive, or no constant makes this a density."),
    ],
    solve=power_density,
    answers={"mean": Answer("Mean monthly payment")},
    steps=[
        r"Write the density as $c\,(\lambda + x)^{-r}$, with $\lambda = [[shift]]$, $r = [[power]]$ and an unknown "
        r"constant $c$. Integrating it from $x$ to infinity gives the tail of the payment $Y$: "
        r"$P(Y > x) = \dfrac c\alpha\,(\lambda + x)^{-\alpha}$, where $\alpha = r - 1 = [[?alpha = power - 1]]$.",
        r"The payment is positive, so the tail must equal 1 at $x = 0$. That fixes the constant: "
        r"$c = \alpha\lambda^\alpha = [[?constant = alpha*shift^alpha]]$.",
        r"The tail is then $\left(\dfrac\lambda{\lambda + x}\right)^\alpha$, a Pareto tail. The mean is the area under "
        r"it: $\mathrm EY = \displaystyle\int_0^\infty P(Y > x)\,dx = \dfrac\lambda{\alpha - 1} = "
        r"[[?mean = shift/(alpha - 1)]]$.",
    ],
    hints=[
        "“Proportional to” leaves a constant open. What must the area under a density be?",
        r"Compare with the Pareto density, whose power is $\alpha + 1$. Or integrate the tail $P(Y > x)$.",
    ],
    mistakes=[
        Mistake(
            "You left out the constant. The area under $([[shift]] + x)^{-[[power]]}$ is not 1.",
            mean=lambda g: g.mean / g.constant,
        ),
        Mistake(
            r"The power in a Pareto *density* is $\alpha + 1$, so $\alpha$ is not [[power]].",
            mean=lambda g: g.shift / g.alpha,
        ),
        Mistake("That is the mean of $[[shift]] + Y$. Take the shift off again.", mean=lambda g: g.mean + g.shift),
    ],
    picture=density_and_tail,
)


def conditional_tail(g: Values) -> Results:
    beyond_known, beyond_asked = (max(1 - level / g.scale, 0) ** (g.power + 1) for level in (g.known, g.asked))
    return dict(beyond_known=beyond_known, beyond_asked=beyond_asked, probability=min(beyond_asked / beyond_known, 1))


def tail_within_tail(g: Values) -> Picture:
    def density(v: np.ndarray) -> np.ndarray:
        return (g.power + 1) * (1 - v) ** g.power

    known, asked = g.known / g.scale, min(max(g.asked, g.known) / g.scale, 1)
    whole, between, beyond = np.linspace(0, 1, 150), np.linspace(known, asked, 60), np.linspace(asked, 1, 60)
    thousands = g.scale / 1000
    picture = Picture("Yearly payments V, thousand UAH", "Density of Y", ylim=(0, None))
    picture.area(thousands * between, density(between), "Still possible", "blue")
    picture.area(thousands * beyond, density(beyond), "Possible, and above the level asked", "red")
    picture.line(thousands * whole, density(whole), colour="black")
    return picture.report("Without the condition", g.beyond_asked)


def _tail_asked(g: Values) -> str:
    if g.asked > g.scale:
        return "$Y$ never exceeds 1, so $P(Y > b) = [[?beyond_asked = 0]]$."
    return "In the same way, $P(Y > b) = (1 - b)^n = [[?beyond_asked = (1 - y_asked)^tail_power]]$."


def _ratio_of_tails(g: Values) -> str:
    if g.asked < g.known:
        return r"Here $b$ is below $a$, so $P(Y > b \mid Y > a) = [[?probability = 1]]$."
    return (
        r"If $Y$ exceeds $b$, it exceeds $a$ too. So the chance that both happen is $P(Y > b)$, and "
        r"$P(Y > b \mid Y > a) = \dfrac{P(Y > b)}{P(Y > a)} = [[?probability = beyond_asked/beyond_known]]$."
    )


ex5_3 = Problem(
    id="ex5.3",
    title="A large year, given that it is not a small one",
    statement="""
        Under a group medical policy the insurer pays $V = [[scale]]\\,Y$ UAH in a year. The density of $Y$ is
        $k\\,(1 - y)^{[[power]]}$ for $0 < y < 1$, with a constant $k$, and zero elsewhere. Given that $V$ is more
        than [[known]] UAH, what is the probability that it is more than [[asked]] UAH?""",
    givens={
        "scale": Given(100_000, "Largest total", 80_000, 200_000, 10_000, "UAH"),
        "power": Given(4, "Power", 1, 8, 1),
        "known": Given(10_000, "Known to exceed", 0, 30_000, 5000, "UAH", draw=(5000, 25_000)),
        "asked": Given(40_000, "Level asked", 30_000, 70_000, 5000, "UAH", draw=(30_000, 55_000)),
    },
    requires=[(lambda g: g.known < g.scale, "The payments cannot exceed [[scale]] UAH, so the condition never holds.")],
    solve=conditional_tail,
    answers={"probability": Answer("Conditional probability", within=PROBABILITY)},
    steps=[
        "Turn the amounts into values of $Y$. We know that $Y$ exceeds $a = [[?y_known = known/scale]]$.",
        "We are asked whether it exceeds $b = [[?y_asked = asked/scale]]$.",
        r"Integrating the density from $y$ to 1 raises its power by one: $P(Y > y) = \dfrac kn\,(1 - y)^n$, where "
        "$n = [[?tail_power = power + 1]]$.",
        "At $y = 0$ this tail must equal 1, so $k/n = 1$. The condition then has probability "
        "$P(Y > a) = (1 - a)^n = [[?beyond_known = (1 - y_known)^tail_power]]$.",
        _tail_asked,
        _ratio_of_tails,
    ],
    hints=[
        "Turn both amounts into values of $Y$, and find the tail $P(Y > y)$ by integrating the density.",
        r"$P(A \mid B) = P(A \text{ and } B)/P(B)$. What is “$A$ and $B$” when one event lies inside the other?",
    ],
    mistakes=[
        Mistake(
            "That is the probability with no condition. Divide by the probability of what is known.",
            probability=lambda g: g.beyond_asked,
        ),
        Mistake(
            "You divided two values of the density. Integrate it first: the tail has a higher power.",
            probability=lambda g: g.probability ** (g.power / (g.power + 1)),
        ),
        Mistake(
            "You took the chance of exceeding the difference, [[asked - known]]. Only the exponential law forgets "
            "what is already known.",
            probability=lambda g: max(1 - (g.asked - g.known) / g.scale, 0) ** (g.power + 1),
        ),
    ],
    picture=tail_within_tail,
)


def warranty(g: Values) -> Results:
    early, by_end = stats.expon.cdf([g.full_years, g.last_year], scale=g.mean_life)
    per_unit = early + g.share * (by_end - early)
    return dict(early=early, later=by_end - early, per_unit=per_unit, sum_insured=g.expected / per_unit)


def benefit_and_failures(g: Values) -> Picture:
    end = g.last_year + 4
    benefit = Picture("Years to failure", "Payment", ylim=(0, None))
    benefit.stairs([0, g.full_years, g.last_year, end], g.sum_insured * np.array([1, g.share, 0, 0]), colour="black")
    benefit.hline(g.expected, "Mean payment")
    failures = Picture("Years to failure", "Density of the time to failure", ylim=(0, None))
    for start, stop, label, colour in (
        (0, g.full_years, "Full sum", "red"),
        (g.full_years, g.last_year, "Part", "orange"),
        (g.last_year, end, "Nothing", "grey"),
    ):
        t = np.linspace(start, stop, 30)
        failures.area(t, np.exp(-t / g.mean_life) / g.mean_life, label, colour)
    return benefit.beside(failures)


ex5_4 = Problem(
    id="ex5.4",
    title="Cover against an early breakdown",
    statement="""
        The time until a new machine breaks down is exponential with a mean of [[mean_life|year]]. A policy pays
        the sum $x$ if this happens within [[full_years|year]] of purchase, and [[share]] of $x$ if it happens
        later but within [[last_year|year]] of purchase. After that it pays nothing. The insurer's expected payment is
        [[expected]]. Find $x$.""",
    givens={
        "mean_life": Given(10, "Mean time to failure", 4, 25, 1, "years"),
        "full_years": Given(1, "Full cover until", 1, 3, 1, "years", draw=(1, 2)),
        "last_year": Given(3, "Part cover until", 3, 8, 1, "years"),
        "share": Given(0.5, "Part paid", 0, 1, 0.05, "%", draw=(0.2, 0.8)),
        "expected": Given(1000, "Expected payment", 500, 3000, 100),
    },
    requires=[(lambda g: g.full_years <= g.last_year, "The part cover cannot end before the full cover does.")],
    solve=warranty,
    answers={"sum_insured": Answer("Sum insured x")},
    steps=[
        r"The time $T$ until the breakdown is exponential with mean $m$, so $P(T > t) = e^{-t/m}$. The full sum is "
        r"paid with probability $p_1 = P(T \le [[full_years]]) = [[?early = 1 - exp(-full_years/mean_life)]]$.",
        "The smaller sum is paid for a breakdown between two dates. The probability of that is the difference of the "
        "two tails: "
        r"$p_2 = P([[full_years]] < T \le [[last_year]]) = "
        r"[[?later = exp(-full_years/mean_life) - exp(-last_year/mean_life)]]$.",
        r"With $s$ for the share that is paid then, the expected payment is $p_1x + p_2sx$. For each unit of $x$ "
        r"that is $p_1 + sp_2 = [[?per_unit = early + share*later]]$.",
        "Divide the given expected payment by this: $x = [[?sum_insured = expected/per_unit]]$.",
    ],
    hints=[
        "The payment takes only three values. Find the probability of each from $P(T > t) = e^{-t/[[mean_life]]}$.",
        "The chance of a breakdown between two dates is the difference of the tails at those dates. Write the mean "
        "payment as a multiple of $x$.",
    ],
    mistakes=[
        Mistake(
            "The part payment is only for breakdowns after the full cover has ended. You counted the early ones twice.",
            sum_insured=lambda g: g.expected / (g.per_unit + g.share * g.early),
        ),
        Mistake(
            "You paid the whole sum for every covered breakdown. The later ones get [[share]] of it.",
            sum_insured=lambda g: g.expected / (g.early + g.later),
        ),
        Mistake(
            "To break down in the second period, the machine must first get through the first. Include that chance.",
            sum_insured=lambda g: g.expected / (g.early + g.share * g.later / (1 - g.early)),
        ),
    ],
    picture=benefit_and_failures,
)


def largest_claim(g: Values) -> Results:
    # The largest claim's tail probability is the least of n uniform values, which has a beta law.
    largest = g.least * g.claims * special.beta(1 - 1 / g.alpha, g.claims)
    return dict(single=g.least * g.alpha / (g.alpha - 1), largest=largest)


def tails_of_one_and_largest(g: Values) -> Picture:
    x = np.r_[0, np.linspace(g.least, 6 * g.least, 200)]
    one = np.r_[1, (g.least / x[1:]) ** g.alpha]
    largest = 1 - (1 - one) ** g.claims
    picture = Picture("Loss x", "Probability of exceeding x", ylim=(0, 1.05))
    picture.area(x, one, "Mean of one claim", "blue").line(x, one, colour="blue")
    picture.area(x, largest, "What the largest adds", "red", base=one).line(x, largest, colour="red")
    return picture.report("Mean of one claim", g.single)


def hurricane_statement(g: Values) -> str:
    constant = "[[alpha]]" if g.least == 1 else r"[[alpha]] \cdot [[least]]^{[[alpha]]}"
    return rf"""
        The losses that a hurricane causes to houses are independent, each with the density
        ${constant}\,x^{{-[[alpha + 1]]}}$ for $x > [[least]]$ and zero elsewhere. Among [[claims|such claim]],
        what is the mean of the largest?"""


def _integrals_of_powers(g: Values) -> str:
    terms = (f"- $t_{{{k}}} = [[?t{k} = binom(claims, {k})/({k}*alpha - 1)]]$" for k in range(1, g.claims + 1))
    return (
        r"Expand the power. The tail becomes a sum of the terms $\binom nk (m/x)^{k\alpha}$ for $k$ from 1 to $n$, "
        r"with the signs $+, -, +, \dots$ in turn. From $m$ to infinity, term $k$ has the area $m\,t_k$, where "
        r"$t_k = \dbinom nk \dfrac1{k\alpha - 1}$:" + "\n\n" + "\n".join(terms)
    )


def _area_beyond_least(g: Values) -> str:
    terms = {k: f"t{k}" if k % 2 else f"-t{k}" for k in range(1, g.claims + 1)}
    return "Add the $t_k$ with their signs, plus for odd $k$ and minus for even $k$: " + added_up(
        "area", "A", terms, "k"
    )


ex5_5 = Problem(
    id="ex5.5",
    title="The largest of several hurricane claims",
    statement=hurricane_statement,
    givens={
        "alpha": Given(3, "Tail index α", 1.5, 6, 0.5, draw=(2, 6)),
        "least": Given(1, "Smallest loss", 1, 5, 1),
        "claims": Given(3, "Number of claims", 1, 12, 1, whole=True, draw=(2, 4)),
    },
    requires=[
        (lambda g: g.alpha > 1, "With α of 1 or less the mean is infinite."),
        (lambda g: g.claims >= 1 and g.least > 0, "It takes at least one claim, and a positive smallest loss."),
    ],
    solve=largest_claim,
    answers={"largest": Answer("Mean of the largest claim")},
    steps=[
        r"Write $m = [[least]]$ for the smallest possible loss, and $\alpha = [[alpha]]$. Integrating the density "
        r"shows that one claim is at most $x$ with probability $1 - (m/x)^\alpha$, for $x > m$.",
        r"The largest claim $M$ is at most $x$ exactly when every claim is. The claims are independent, and their "
        r"number is $n = [[claims]]$. So the tail of $M$ is "
        r"$P(M > x) = 1 - \left(1 - (m/x)^\alpha\right)^n$. Its mean is the area under this tail.",
        *unless_unusual(
            lambda g: g.claims > _MOST_CLAIMS_TO_EXPAND,
            usual=[
                _integrals_of_powers,
                _area_beyond_least,
                r"So the area beyond $m$ is $mA$. From 0 to $m$ the tail equals 1, which adds an area of $m$: "
                r"$\mathrm EM = m\,(1 + A) = [[?largest = least*(1 + area)]]$.",
            ],
            unusual=r"Integration by parts shows that claim number $k$ multiplies this area by "
            r"$k\alpha/(k\alpha - 1)$. So $\mathrm EM = m \prod_{k=1}^n \dfrac{k\alpha}{k\alpha - 1} = [[?largest]]$.",
        ),
    ],
    hints=[
        "The largest claim is at most $x$ exactly when every claim is. Use independence to get its distribution "
        "function.",
        "Integrate the tail of the largest claim from 0, remembering that it equals 1 up to [[least]].",
    ],
    mistakes=[
        Mistake(
            "That is the mean of one claim. The largest of several tends to be larger.", largest=lambda g: g.single
        ),
        Mistake(
            "Your integral of the tail starts at [[least]]. From 0 to there the tail equals 1, and that area counts.",
            largest=lambda g: g.largest - g.least,
        ),
        Mistake(
            "Multiplying the tails gives the *smallest* claim. For the largest, multiply the distribution functions.",
            largest=lambda g: g.least * g.claims * g.alpha / (g.claims * g.alpha - 1),
        ),
    ],
    picture=tails_of_one_and_largest,
)
