"""The individual model by the normal approximation: the assets that a portfolio needs, and who pays the loading."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from ....plots.tails import normal_tail
from ...kit import ANY_SIGN, Answer, Derived, Given, Misprint, Mistake, Picture, Problem, Results, Values, count
from ...normal import quantile

# Wide enough for a quantile rounded to 1.645 or 2.33.
_TOLERANCE = 0.002
_TABLE_STEP = 0.01  # between the rows of the table of Φ
_RELIABILITY = Given(0.95, "Reliability γ", unit="%", choices=(0.9, 0.95, 0.975, 0.99, 0.995, 0.999))
_POSSIBLE = (
    (lambda g: 0.5 < g.gamma < 1, "The reliability must lie strictly between 50% and 100%."),
    (
        lambda g: all(value > 0 for name, value in vars(g).items() if name != "capital"),
        "Numbers of contracts, probabilities and amounts must all be positive.",
    ),
)


def _money(label: str, follows: str | Sequence[str] = "") -> Answer:
    return Answer(label, "RUB", tolerance=_TOLERANCE, follows=follows)


def _share(label: str, follows: str | Sequence[str] = "") -> Answer:
    return Answer(label, "%", tolerance=_TOLERANCE, follows=follows)


def _pool(g: Values, *groups: tuple[int, float, float]) -> Results:
    """Totals over groups, each a number of contracts with the mean and the mean square of one contract's payment."""
    results: Results = {"z": quantile(g.gamma)}
    for k, (_, mean, square) in enumerate(groups, 1):
        results |= {f"mean{k}": mean, f"var{k}": square - mean**2}
    total = sum(n * mean for n, mean, _ in groups)
    variance = sum(n * (square - mean**2) for n, mean, square in groups)
    fund = results["z"] * math.sqrt(variance)
    return results | dict(
        mean=total, variance=variance, sd=math.sqrt(variance), fund=fund, needed=total + fund, theta=fund / total
    )


def _fixed(n: int, p: float, amount: float) -> tuple[int, float, float]:
    return n, p * amount, p * amount**2


def _uniform(n: int, p: float, top: float) -> tuple[int, float, float]:
    return n, p * top / 2, p * top**2 / 3


def _fixed_groups(g: Values) -> list[tuple[int, float, float]]:
    return [_fixed(g.n1, g.p1, g.sum1), *([_fixed(g.n2, g.p2, g.sum2)] if hasattr(g, "n2") else [])]


def fixed_sums(g: Values) -> Results:
    results = _pool(g, *_fixed_groups(g))
    return results | dict(assets=g.capital + results["mean"], shortfall=results["fund"] - g.capital)


def assets_picture(g: Values) -> Picture:
    picture = normal_tail(g.mean, g.sd, g.assets, xlabel="Total claims, thousand RUB", unit=1e3, capital_label="Assets")
    picture.vline(g.needed / 1e3, "Assets needed", "green")
    return picture.report("Chance of ruin with the present assets", special.ndtr(-g.capital / g.sd), "%")


def _separate_sd(g: Values) -> float:
    return math.sqrt(g.n1 * g.var1) + math.sqrt(g.n2 * g.var2)


def _wrong_spread(message: str, sd: Callable[[Values], float]) -> Mistake:
    return Mistake(message, needed=lambda g: g.mean + g.z * sd(g), shortfall=lambda g: g.z * sd(g) - g.capital)


def _needed_if_distinct(g: Values, sd: float) -> float | None:
    """The assets with a wrong standard deviation, or None where the mean is so large that it hides the error."""
    hidden = 2 * _TOLERANCE * g.needed + _TABLE_STEP * g.sd
    return g.mean + g.z * sd if g.z * abs(sd - g.sd) > hidden else None


def _sd_at_average_probability(g: Values) -> float:
    return math.sqrt(g.mean * (g.sum1 - g.mean / (g.n1 + g.n2)))


_ASK_ASSETS = """
        The insurer charges only risk premiums, and has [[capital]] RUB of its own. By the normal approximation, what
        assets does it need to meet all claims with probability [[gamma]], and how far short is it?"""
_ASSETS = {
    "needed": _money("Assets needed"),
    # Subtracting the capital magnifies the rounding of the quantile.
    "shortfall": Answer(
        "Shortfall (negative for a surplus)", "RUB", tolerance=0.003, within=ANY_SIGN, follows="needed - mean - capital"
    ),
}
_QUANTILE_STEP = (
    r"A normal total stays below its mean plus $z$ standard deviations with probability $\Phi(z)$. This must be "
    "[[gamma]], so $z = [[?z = invPhi(gamma)]]$."
)
_NEEDED_STEPS = [
    _QUANTILE_STEP,
    r"The assets are the premiums and the insurer's own capital together. They must reach $z$ standard deviations "
    r"above the mean: $U = \mathrm EZ + z\,\sigma_Z = [[?needed = mean + z*sd]]$.",
]
_SHORTFALL_STEPS = [
    r"The risk premiums add up to $\mathrm EZ$. With its own capital $U_0$, the insurer holds "
    r"$\mathrm EZ + U_0 = [[?assets = mean + capital]]$.",
    "The shortfall is what it needs less what it holds. Subtraction loses digits, so keep them all: "
    "[[?shortfall = needed - assets]].",
]
_TOTAL_OF_TWO_GROUPS = [
    "Let $Z$ be the total paid on the $n_1$ contracts of the first group and the $n_2$ of the second. Means add: "
    r"$\mathrm EZ = n_1\,\mathrm EY_1 + n_2\,\mathrm EY_2 = [[?mean = n1*mean1 + n2*mean2]]$.",
    r"The contracts are independent, so variances add too: $\mathrm{Var}\,Z = n_1\mathrm{Var}\,Y_1 + "
    r"n_2\mathrm{Var}\,Y_2 = [[?variance = n1*var1 + n2*var2]]$.",
    r"Take the root only now, to get the standard deviation of the total: $\sigma_Z = [[?sd = sqrt(variance)]]$.",
]


def _total_of_one_group(contracts: str) -> list[str]:
    """`contracts` names the given that counts them."""
    return [
        r"Let $Z$ be the total paid on all $n$ contracts. Means add: $\mathrm EZ = n\,\mathrm EY = "
        f"[[?mean = {contracts}*mean1]]$.",
        "The contracts are independent, so variances add too. The total has standard deviation "
        r"$\sigma_Z = \sqrt{n\,\mathrm{Var}\,Y} = "
        f"[[?sd = sqrt({contracts}*var1)]]$.",
    ]


def _two_groups(first: str, second: str) -> list[str]:
    """The moments of the total, for two groups with fixed sums. The arguments say what their contracts are called."""
    return [
        f"Start with one {first}. Its payment $Y_1$ is the sum insured $S_1$ with probability $p_1$, and otherwise 0. "
        r"So $\mathrm EY_1 = p_1S_1 = [[?mean1 = p1*sum1]]$.",
        r"The variance of that payment is $\mathrm{Var}\,Y_1 = p_1(1 - p_1)S_1^2 = [[?var1 = p1*(1 - p1)*sum1^2]]$.",
        rf"In the same way, one {second} pays on average $\mathrm EY_2 = p_2S_2 = [[?mean2 = p2*sum2]]$.",
        r"Its variance is $\mathrm{Var}\,Y_2 = p_2(1 - p_2)S_2^2 = [[?var2 = p2*(1 - p2)*sum2^2]]$.",
        *_TOTAL_OF_TWO_GROUPS,
    ]


_TWO_SIDED = _wrong_spread(
    "That uses a two-sided quantile. Only large totals ruin the insurer, so all the risk goes in the upper tail.",
    lambda g: g.sd * quantile((1 + g.gamma) / 2) / g.z,
)
_OWN_CAPITAL = Mistake("You have left out the insurer's own capital.", shortfall=lambda g: g.fund)
_PREMIUMS = Mistake("The risk premiums are assets too.", shortfall=lambda g: g.needed - g.capital)
_ADDED_DEVIATIONS = _wrong_spread(
    "You added the two groups' standard deviations. Add their variances, and take the root last.", _separate_sd
)

or38 = Problem(
    id="or38",
    title="A portfolio of identical contracts",
    statement="""
        Each of [[n1]] independent one-year contracts pays [[sum1]] RUB with probability [[p1]], and otherwise
        nothing."""
    + _ASK_ASSETS,
    note="Orlik's section 3.1, variant 1.",
    givens={
        "n1": count(400, "Contracts", 300, 2000, 50),
        "p1": Given(0.1, "Claim probability", 0.05, 0.3, 0.01, "%"),
        "sum1": Given(1000, "Sum insured", 1000, 5000, 500, "RUB"),
        "capital": Given(1500, "Own capital", 0, 20_000, 500, "RUB", draw=(500, 2000)),
        "gamma": _RELIABILITY,
    },
    requires=_POSSIBLE,
    solve=fixed_sums,
    answers=_ASSETS,
    printed={"needed": "5E+4"},
    steps=[
        "Start with one contract. Its payment $Y$ is the sum insured $S$ with probability $p$, and otherwise 0. "
        r"So $\mathrm EY = pS = [[?mean1 = p1*sum1]]$.",
        r"The variance of that payment is $\mathrm{Var}\,Y = p(1 - p)S^2 = [[?var1 = p1*(1 - p1)*sum1^2]]$.",
        *_total_of_one_group("n1"),
        *_NEEDED_STEPS,
        *_SHORTFALL_STEPS,
    ],
    hints=[
        "Find the mean and variance of what one contract pays. Both add up over independent contracts.",
        "The assets must reach the mean plus $z$ standard deviations. The insurer has the premiums and its "
        "own capital.",
    ],
    mistakes=[
        _wrong_spread(
            r"You multiplied one contract's standard deviation by $n$. It is the variance that grows $n$ times.",
            lambda g: g.n1 * math.sqrt(g.var1),
        ),
        _wrong_spread(
            "You took the mean square $pS^2$ for the variance. Subtract the square of the mean.",
            lambda g: g.sum1 * math.sqrt(g.n1 * g.p1),
        ),
        *(_TWO_SIDED, _OWN_CAPITAL, _PREMIUMS),
    ],
    picture=assets_picture,
)

or39 = Problem(
    id="or39",
    title="Two claim probabilities",
    statement="""
        A portfolio of independent one-year contracts pays [[sum1]] RUB on each claim. The probability of a claim is
        [[p1]] for [[n1]] of the contracts, and [[p2]] for the other [[n2]]."""
    + _ASK_ASSETS,
    note="Orlik's section 3.1, variant 2.",
    givens={
        "n1": count(100, "Contracts in group 1", 100, 1000, 50),
        "p1": Given(0.1, "Claim probability 1", 0.05, 0.3, 0.01, "%", draw=(0.05, 0.12)),
        "n2": count(200, "Contracts in group 2", 100, 1000, 50),
        "p2": Given(0.2, "Claim probability 2", 0.05, 0.3, 0.01, "%", draw=(0.15, 0.3)),
        "sum1": Given(1000, "Sum insured", 1000, 5000, 500, "RUB"),
        "sum2": Derived("Sum insured in group 2", lambda g: g.sum1, "RUB"),
        "capital": Given(1500, "Own capital", 0, 20_000, 500, "RUB", draw=(500, 2000)),
        "gamma": _RELIABILITY,
    },
    requires=_POSSIBLE,
    solve=fixed_sums,
    answers=_ASSETS,
    printed={"needed": "6.05E+4", "shortfall": "900"},
    misprints=[Misprint("Conclusion", "a shortfall of 900", "[[shortfall:,.0f]]", "shortfall")],
    steps=[
        *_two_groups("contract of the group with probability [[p1]]", "contract of the other group"),
        *_NEEDED_STEPS,
        *_SHORTFALL_STEPS,
    ],
    hints=[
        "Split the portfolio into two groups of identical contracts, and find one contract's moments in each.",
        r"The total has mean $\sum n_k p_k S$ and variance $\sum n_k p_k q_k S^2$.",
    ],
    mistakes=[
        Mistake(
            "You gave every contract the average probability. That keeps the mean, but overstates the variance.",
            needed=lambda g: _needed_if_distinct(g, _sd_at_average_probability(g)),
            shortfall=lambda g: g.z * _sd_at_average_probability(g) - g.capital,
        ),
        *(_ADDED_DEVIATIONS, _TWO_SIDED, _OWN_CAPITAL, _PREMIUMS),
    ],
    picture=assets_picture,
)

_TWO_SIZES: dict[str, Given | Derived] = {
    "n1": count(5000, "Small contracts", 1000, 10_000, 500),
    "sum1": Given(10_000, "Small sum insured", 5000, 15_000, 1000, "RUB"),
    "n2": count(3000, "Large contracts", 1000, 10_000, 500),
    "sum2": Given(20_000, "Large sum insured", 15_000, 60_000, 1000, "RUB", draw=(18_000, 60_000)),
}
_SAME_CHANCE: dict[str, Given | Derived] = {
    "p1": Given(0.02, "Claim probability", 0.01, 0.1, 0.005, "%"),
    "p2": Derived("Claim probability of a large contract", lambda g: g.p1, "%"),
}
_TWO_SIZES_TEXT = """
        An insurer has written [[n1]] small contracts for [[sum1]] RUB each and [[n2]] large ones for [[sum2]] RUB.
        They are independent, and each pays its full sum within the year with probability [[p1]]."""

or40 = Problem(
    id="or40",
    title="Two sums insured",
    statement=_TWO_SIZES_TEXT + _ASK_ASSETS,
    note="Orlik's section 3.1, variant 3.",
    givens={
        **_TWO_SIZES,
        **_SAME_CHANCE,
        "capital": Given(60_000, "Own capital", 0, 500_000, 10_000, "RUB", draw=(20_000, 60_000)),
        "gamma": _RELIABILITY,
    },
    requires=_POSSIBLE,
    solve=fixed_sums,
    answers=_ASSETS,
    printed={"needed": "2.5E+6", "shortfall": "2.4E+5"},
    steps=[*_two_groups("small contract", "large contract"), *_NEEDED_STEPS, *_SHORTFALL_STEPS],
    hints=[
        "Treat the small and the large contracts as two groups. The variance of a contract goes with its sum squared.",
        r"The total has mean $p\sum n_k S_k$ and variance $pq\sum n_k S_k^2$.",
    ],
    mistakes=[
        _wrong_spread(
            "You gave every contract the average sum insured. That keeps the mean, but understates the variance.",
            lambda g: g.mean * math.sqrt((1 - g.p1) / ((g.n1 + g.n2) * g.p1)),
        ),
        *(_ADDED_DEVIATIONS, _OWN_CAPITAL, _PREMIUMS),
    ],
    picture=assets_picture,
)


def pooled_loading(g: Values) -> Results:
    small, large = _fixed_groups(g)
    alone1, alone2, pooled = _pool(g, small), _pool(g, large), _pool(g, small, large)
    return pooled | dict(theta1=alone1["theta"], theta2=alone2["theta"], sd1=alone1["sd"], sd2=alone2["sd"])


def pooling_picture(g: Values) -> Picture:
    first, second = g.z * g.sd1 / 1e3, g.z * g.sd2 / 1e3
    funds = Picture("Loading fund of the small contracts, thousand RUB", "Of the large ones, thousand RUB")
    funds.line([0, first], [0, 0], "Small alone", "blue").line([first, first], [0, second], "Large alone", "orange")
    funds.line([0, first], [0, second], "Pooled", "green")
    bars = Picture("", "Relative loading θ", percent="y", xticks={0: "Small", 1: "Large", 2: "Pooled"})
    for place, (theta, colour) in enumerate([(g.theta1, "blue"), (g.theta2, "orange"), (g.theta, "green")]):
        bars.bars(place, theta, colour=colour)
    return funds.beside(bars).report("Pooling saves", 1 - g.sd / (g.sd1 + g.sd2), "%")


or41 = Problem(
    id="or41",
    title="Separate funds or one",
    statement=_TWO_SIZES_TEXT
    + """
        Premiums alone must cover the claims with probability [[gamma]]. By the normal approximation, what relative
        loading does each group need if it has a fund to itself? What loading is enough if they share one?""",
    note="Orlik's section 3.1, on the risk loading.",
    givens={**_TWO_SIZES, **_SAME_CHANCE, "gamma": _RELIABILITY},
    requires=_POSSIBLE,
    solve=pooled_loading,
    answers={
        "theta1": _share("Small contracts alone"),
        "theta2": _share("Large contracts alone", "theta1*sqrt(n1/n2)"),
        "theta": _share("Pooled", ["sqrt((theta1*total1)^2 + (theta2*total2)^2)/mean", "theta1*(total1/sd1)*sd/mean"]),
    },
    printed={"theta1": "0.163", "theta2": "0.210", "theta": "0.1365"},
    steps=[
        _QUANTILE_STEP,
        "Take the small contracts first. There are $n_1$, and each pays $S_1$ with probability $p$. Their total $Z_1$ "
        r"has mean $\mathrm EZ_1 = n_1pS_1 = [[?total1 = n1*p1*sum1]]$.",
        r"Their number of claims is binomial, so $Z_1$ has standard deviation $\sigma_1 = S_1\sqrt{n_1p(1 - p)} = "
        "[[?sd1 = sum1*sqrt(n1*p1*(1 - p1))]]$.",
        "The loading must bring in $z$ standard deviations. As a share of the mean, that is "
        r"$\theta_1 = \dfrac{z\,\sigma_1}{\mathrm EZ_1} = [[?theta1 = z*sd1/total1]]$.",
        r"The total $Z_2$ of the large contracts has mean $\mathrm EZ_2 = n_2pS_2 = [[?total2 = n2*p1*sum2]]$.",
        r"Its standard deviation is $\sigma_2 = S_2\sqrt{n_2p(1 - p)} = [[?sd2 = sum2*sqrt(n2*p1*(1 - p1))]]$.",
        r"So alone they need $\theta_2 = \dfrac{z\,\sigma_2}{\mathrm EZ_2} = [[?theta2 = z*sd2/total2]]$.",
        r"One shared fund pays $Z = Z_1 + Z_2$, with mean $\mathrm EZ = [[?mean = total1 + total2]]$.",
        r"Variances add, and standard deviations do not: $\sigma_Z = \sqrt{\sigma_1^2 + \sigma_2^2} = "
        "[[?sd = sqrt(sd1^2 + sd2^2)]]$.",
        r"The same rule gives the pooled loading: $\theta = \dfrac{z\,\sigma_Z}{\mathrm EZ} = [[?theta = z*sd/mean]]$.",
    ],
    hints=[
        "The loading must bring in $z$ standard deviations of the total. Express that as a share of its mean.",
        "For the shared fund, add the groups' means and their variances, and then use the same rule.",
    ],
    mistakes=[
        Mistake(
            "That raises as much as the two separate funds. In one fund variances add, not standard deviations.",
            theta=lambda g: g.z * (g.sd1 + g.sd2) / g.mean,
        ),
        Mistake(
            r"That is the loading for a single contract. A group of $n$ needs $\sqrt n$ times less.",
            theta1=lambda g: g.theta1 * math.sqrt(g.n1),
            theta2=lambda g: g.theta2 * math.sqrt(g.n2),
        ),
        Mistake(
            "That treats all the contracts as if they had one sum insured. Unequal sums make the total more variable.",
            theta=lambda g: g.theta1 * math.sqrt(g.n1 / (g.n1 + g.n2)),
        ),
    ],
    picture=pooling_picture,
)


def _shared(g: Values, small: float, large: float) -> tuple[float, float]:
    """The loading on a small and on a large contract, when the fund is shared in proportion to these weights."""
    per_weight = g.fund / (g.n1 * small + g.n2 * large)
    return per_weight * small, per_weight * large


def allocations(g: Values) -> Results:
    results = _pool(g, *_fixed_groups(g))
    v = Values(**vars(g), **results)
    weights = {"mean": (v.mean1, v.mean2), "var": (v.var1, v.var2), "sd": (v.var1**0.5, v.var2**0.5)}
    for rule, pair in weights.items():
        results[f"small_by_{rule}"], results[f"large_by_{rule}"] = _shared(v, *pair)
    return results | dict(equal=v.fund / (g.n1 + g.n2))


def allocation_picture(g: Values) -> Picture:
    rules = np.arange(4)
    names = dict(enumerate(["Equally", "By mean", "By variance", "By standard deviation"]))
    picture = Picture("How the fund is shared", "Loading as a share of the risk premium", percent="y", xticks=names)
    small = np.array([g.equal, g.small_by_mean, g.small_by_var, g.small_by_sd]) / g.mean1
    large = np.array([g.equal, g.large_by_mean, g.large_by_var, g.large_by_sd]) / g.mean2
    picture.bars(rules - 0.18, small, "Small contract", width=0.34)
    picture.bars(rules + 0.18, large, "Large contract", width=0.34)
    return picture.hline(g.theta, "Whole portfolio")


def _by_group_sd(g: Values) -> tuple[float, float]:
    return _shared(g, math.sqrt(g.n1 * g.var1), math.sqrt(g.n2 * g.var2))


def _shares_by(rule: str, name: str, small: str, large: str, total: str) -> dict[str, Answer]:
    """The two loadings under one rule. The last three arguments name each contract's weight, and the sum of all."""
    fund, on_small = "equal*(n1 + n2)", f"small_by_{rule}"
    return {
        on_small: _money(f"By {name}: small", f"{fund}*{small}/{total}"),
        f"large_by_{rule}": _money(f"By {name}: large", [f"{fund}*{large}/{total}", f"{on_small}*{large}/{small}"]),
    }


or42 = Problem(
    id="or42",
    title="Four ways to share the loading",
    statement="""
        One fund backs [[n1]] small contracts, which pay [[sum1]] RUB with probability [[p1]], and [[n2]] large ones,
        which pay [[sum2]] RUB with probability [[p2]]. All are independent. The loadings together must make the
        premiums sufficient with probability [[gamma]], by the normal approximation. Find the loading on one contract,
        in roubles, if the total is shared equally, or in proportion to the mean, the variance or the standard
        deviation of each contract's payment.""",
    note="Orlik's section 3.1, on the risk loading.",
    givens={
        **_TWO_SIZES,
        "p1": Given(0.02, "Claim probability, small", 0.01, 0.1, 0.005, "%"),
        "p2": Given(0.02, "Claim probability, large", 0.01, 0.1, 0.005, "%"),
        "gamma": _RELIABILITY,
    },
    requires=_POSSIBLE,
    solve=allocations,
    answers={
        "equal": _money("Equally"),
        **_shares_by("mean", "mean", "mean1", "mean2", "mean"),
        **_shares_by("var", "variance", "var1", "var2", "variance"),
        **_shares_by("sd", "standard deviation", "deviation1", "deviation2", "deviations"),
    },
    printed={"equal": "37.5", "large_by_mean": "54.4", "large_by_var": "70.5", "large_by_sd": "48.1"},
    misprints=[
        Misprint(
            "Second rule",
            "27.2 and 54.4, with θ cut to 13.6%",
            "[[small_by_mean:.2f]] and [[large_by_mean:.2f]]",
            "large_by_mean",
        ),
        Misprint(
            "Third rule",
            "17.6 and 70.5 after rounding on the way, and 7.6% in its table",
            "[[small_by_var:.2f]] and [[large_by_var:.2f]], and [[100*large_by_var/mean2:.1f]]%",
            "large_by_var",
        ),
        Misprint(
            "Fourth rule",
            "31.1 and 48.1, from the standard deviations of whole groups",
            "[[small_by_sd:.2f]] and [[large_by_sd:.2f]], from those of single contracts as the rule says",
            "large_by_sd",
        ),
    ],
    steps=[
        *_two_groups("small contract", "large contract"),
        _QUANTILE_STEP,
        r"Under every rule, the loadings together must bring in $L = z\,\sigma_Z = [[?fund = z*sd]]$.",
        r"**Equally.** The loading on every contract is $\dfrac L{n_1 + n_2} = [[?equal = fund/(n1 + n2)]]$.",
        r"**By mean.** A contract has the same share of $L$ as it has of $\mathrm EZ$. The loading on a small one is "
        r"$L\,\dfrac{\mathrm EY_1}{\mathrm EZ} = [[?small_by_mean = fund*mean1/mean]]$, and on a large one "
        r"$L\,\dfrac{\mathrm EY_2}{\mathrm EZ} = [[?large_by_mean = fund*mean2/mean]]$.",
        r"**By variance.** Now use the share of $\mathrm{Var}\,Z$. The loading on a small contract is "
        r"$L\,\dfrac{\mathrm{Var}\,Y_1}{\mathrm{Var}\,Z} = [[?small_by_var = fund*var1/variance]]$, and on a large one "
        r"$L\,\dfrac{\mathrm{Var}\,Y_2}{\mathrm{Var}\,Z} = [[?large_by_var = fund*var2/variance]]$.",
        r"**By standard deviation.** The weight of one small contract is $w_1 = \sqrt{\mathrm{Var}\,Y_1} = "
        r"[[?deviation1 = sqrt(var1)]]$, and that of a large one is $w_2 = [[?deviation2 = sqrt(var2)]]$.",
        r"These weights do not add up to $\sigma_Z$, so find their sum over all the contracts: "
        "$W = n_1w_1 + n_2w_2 = [[?deviations = n1*deviation1 + n2*deviation2]]$.",
        r"The loading on a small contract is $L\,\dfrac{w_1}W = [[?small_by_sd = fund*deviation1/deviations]]$, "
        r"and on a large one $L\,\dfrac{w_2}W = [[?large_by_sd = fund*deviation2/deviations]]$.",
    ],
    hints=[
        "First find the total loading, $z$ standard deviations of the whole portfolio. It is the same for every rule.",
        "Give each contract a weight, add the weights of all the contracts, and share the total in that proportion.",
    ],
    mistakes=[
        Mistake(
            "You weighted by the standard deviation of the whole group. The rule asks for that of one contract.",
            small_by_sd=lambda g: _by_group_sd(g)[0] if g.n1 != g.n2 else None,
            large_by_sd=lambda g: _by_group_sd(g)[1] if g.n1 != g.n2 else None,
        ),
        Mistake(
            "That shares out the two separate funds. One pooled fund is smaller than their sum.",
            equal=lambda g: g.z * _separate_sd(g) / (g.n1 + g.n2),
        ),
        Mistake(
            "That is the whole net premium. Give only the loading.",
            small_by_mean=lambda g: g.mean1 + g.small_by_mean,
            large_by_mean=lambda g: g.mean2 + g.large_by_mean,
        ),
    ],
    picture=allocation_picture,
)


def uniform_losses(g: Values) -> Results:
    results = _pool(g, _uniform(g.n, g.p, g.top))
    return results | dict(assets=g.capital + results["mean"], loading=results["fund"] / g.n)


def _wrong_variance(message: str, variance: Callable[[Values], float]) -> Mistake:
    def fund(g: Values) -> float:
        return g.z * math.sqrt(g.n * variance(g))

    return Mistake(
        message,
        needed=lambda g: _needed_if_distinct(g, fund(g) / g.z),
        theta=lambda g: fund(g) / g.mean,
        loading=lambda g: fund(g) / g.n,
    )


or43 = Problem(
    id="or43",
    title="A portfolio with losses of random size",
    statement="""
        Each of [[n]] independent contracts has a claim with probability [[p]], and a claim is uniform between 0 and
        [[top]] RUB. The insurer owns [[capital]] RUB. By the normal approximation, what assets meet all claims with
        probability [[gamma]]? If the insurer does not want to risk its own money, what loading must it charge,
        relative to the risk premium and in roubles per contract?""",
    note="Orlik's section 3.1, on distributed losses.",
    givens={
        "n": count(1000, "Contracts", 500, 5000, 100),
        "p": Given(0.1, "Claim probability", 0.02, 0.3, 0.01, "%"),
        "top": Given(900, "Largest loss", 300, 3000, 100, "RUB"),
        "capital": Given(1000, "Own capital", 0, 15_000, 500, "RUB", draw=(500, 2000)),
        "gamma": _RELIABILITY,
    },
    requires=_POSSIBLE,
    solve=uniform_losses,
    answers={
        "needed": _money("Assets needed"),
        "theta": _share("Relative loading θ", "(needed - mean)/mean"),
        "loading": _money("Loading per contract", ["theta*mean1", "(needed - mean)/n"]),
    },
    printed={"needed": "5.32E+4", "theta": "0.183", "loading": "8.23"},
    misprints=[Misprint("The density of a loss", "0.001", "1/900")],
    steps=[
        r"A claim $X$ is uniform from 0 to $C$, so its mean is $\mathrm EX = C/2 = [[?claim = top/2]]$.",
        r"Its variance is $\mathrm{Var}\,X = C^2/12 = [[?claim_variance = top^2/12]]$.",
        "A contract's payment $Y$ is such a claim with probability $p$, and otherwise 0. Its mean is the risk premium: "
        r"$\mathrm EY = p\,\mathrm EX = [[?mean1 = p*claim]]$.",
        "The payment varies for two reasons: how large a claim is, and whether there is one. Each gives a term: "
        r"$\mathrm{Var}\,Y = p\,\mathrm{Var}\,X + p(1 - p)(\mathrm EX)^2 = "
        "[[?var1 = p*claim_variance + p*(1 - p)*claim^2]]$.",
        *_total_of_one_group("n"),
        *_NEEDED_STEPS,
        r"If the insurer's own money is not used, loadings must bring in all of $z\,\sigma_Z$. Relative to the risk "
        r"premiums, that is $\theta = \dfrac{z\,\sigma_Z}{\mathrm EZ} = [[?theta = z*sd/mean]]$.",
        r"In roubles, the loading on one contract is $\theta\,\mathrm EY = [[?loading = theta*mean1]]$.",
    ],
    hints=[
        "A contract's payment is uncertain twice over: whether there is a claim, and how large it is.",
        r"Its variance is $p\,\mathrm{E}X^2 - (p\,\mathrm{E}X)^2$. A loss uniform on $(0, b)$ has "
        r"$\mathrm{E}X^2 = b^2/3$.",
    ],
    mistakes=[
        _wrong_variance(
            "That counts only the spread in the size of a claim. Whether there is a claim at all is uncertain too.",
            lambda g: g.p * g.top**2 / 12,
        ),
        _wrong_variance(
            "That treats every claim as equal to the mean loss. The spread of its size adds to the variance.",
            lambda g: g.p * (1 - g.p) * g.top**2 / 4,
        ),
        Mistake(
            "That leans on the insurer's own capital, which it does not want to stake.",
            theta=lambda g: (g.fund - g.capital) / g.mean,
            loading=lambda g: (g.fund - g.capital) / g.n,
        ),
    ],
    picture=assets_picture,
)


def theft_and_collision(g: Values) -> Results:
    results = _pool(g, _fixed(g.n1, g.p1, g.sum1), _uniform(g.n2, g.p2, g.top))
    factor = 1 + results["theta"]
    return results | dict(theft=factor * results["mean1"], collision=factor * results["mean2"])


def shares_picture(g: Values) -> Picture:
    theft = np.array([g.n1 * g.mean1 / g.mean, g.n1 * g.var1 / g.variance])
    shares = Picture("", "Share of the portfolio", percent="y", ylim=(0, 1), xticks={0: "Mean", 1: "Variance"})
    shares.bars([0, 1], theft, "Theft", "purple").bars([0, 1], 1 - theft, "Collision", "orange", base=theft)
    tail = normal_tail(g.mean, g.sd, g.needed, xlabel="Total claims, thousand RUB", unit=1e3, capital_label="Premiums")
    return (
        tail.beside(shares).report("Theft's share of the mean", theft[0], "%").report("Of the variance", theft[1], "%")
    )


or44 = Problem(
    id="or44",
    title="Theft and collision in one fund",
    statement="""
        A motor insurer has [[n1]] theft contracts, each paying [[sum1]] RUB with probability [[p1]]. It also has [[n2]]
        collision contracts: an accident has probability [[p2]], and its cost is uniform between 0 and [[top]] RUB.
        All are independent, and both kinds carry the same relative loading. By the normal approximation, which loading
        and net premiums cover the claims with probability [[gamma]]?""",
    note="Orlik's section 3.1, on distributed losses.",
    givens={
        "n1": count(3000, "Theft contracts", 1000, 10_000, 500),
        "p1": Given(0.01, "Probability of theft", 0.005, 0.05, 0.005, "%"),
        "sum1": Given(2500, "Sum insured against theft", 1000, 10_000, 500, "RUB"),
        "n2": count(4000, "Collision contracts", 1000, 10_000, 500),
        "p2": Given(0.05, "Probability of an accident", 0.01, 0.15, 0.01, "%"),
        "top": Given(2500, "Largest collision loss", 1000, 10_000, 500, "RUB"),
        "gamma": _RELIABILITY,
    },
    requires=_POSSIBLE,
    solve=theft_and_collision,
    answers={
        "theta": _share("Relative loading θ"),
        "theft": _money("Net premium for theft", "(1 + theta)*mean1"),
        "collision": _money("Net premium for collision", "(1 + theta)*mean2"),
    },
    printed={"theta": "0.1226", "theft": "28.1", "collision": "70.2"},
    misprints=[Misprint("Variance of a collision contract", "100.26", "[[var2:,.0f]]")],
    steps=[
        "A theft contract's payment $Y_1$ is the sum insured $S$ with probability $p_1$, and otherwise 0. Its mean is "
        r"the risk premium: $\mathrm EY_1 = p_1S = [[?mean1 = p1*sum1]]$.",
        r"Its variance is $\mathrm{Var}\,Y_1 = p_1(1 - p_1)S^2 = [[?var1 = p1*(1 - p1)*sum1^2]]$.",
        "An accident has probability $p_2$, and its cost is uniform from 0 to $C$, with mean $C/2$. So a collision "
        r"contract's payment $Y_2$ has mean $\mathrm EY_2 = p_2C/2 = [[?mean2 = p2*top/2]]$.",
        r"The square of that cost has mean $C^2/3$, so $\mathrm{Var}\,Y_2 = p_2C^2/3 - (\mathrm EY_2)^2 = "
        "[[?var2 = p2*top^2/3 - mean2^2]]$.",
        *_TOTAL_OF_TWO_GROUPS,
        _QUANTILE_STEP,
        "The loadings must bring in $z$ standard deviations. As a share of the risk premiums, that is "
        r"$\theta = \dfrac{z\,\sigma_Z}{\mathrm EZ} = [[?theta = z*sd/mean]]$.",
        r"A net premium is the risk premium with its loading. For theft it is $(1 + \theta)\,\mathrm EY_1 = "
        "[[?theft = (1 + theta)*mean1]]$.",
        r"For collision it is $(1 + \theta)\,\mathrm EY_2 = [[?collision = (1 + theta)*mean2]]$.",
    ],
    hints=[
        "Find one contract's mean and variance in each group. A theft costs a fixed sum; a collision does not.",
        r"Add means and variances over the portfolio. Then $\theta = z\,\sigma_Z/\mathrm{E}Z$ serves both groups.",
    ],
    mistakes=[
        Mistake(
            "You added the two groups' standard deviations. Add their variances, and take the root last.",
            theta=lambda g: g.z * _separate_sd(g) / g.mean,
        ),
        Mistake(
            "That treats every collision as costing the mean loss. The spread of its cost adds to the variance.",
            theta=lambda g: g.z * math.sqrt(g.variance - g.n2 * g.p2 * g.top**2 / 12) / g.mean,
        ),
        Mistake(
            "That is the risk premium. The net premium includes the loading.",
            theft=lambda g: g.mean1,
            collision=lambda g: g.mean2,
        ),
    ],
    picture=shares_picture,
)
