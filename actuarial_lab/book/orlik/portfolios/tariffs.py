"""The regulator's tariff methods. Method I's rates are asked per 100 RUB of sum insured, as the book gives them."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ....arguments import Floats
from ....risk.tariffs import ALPHA, UNKNOWN_SPREAD, tariff_method_1, tariff_method_2, trend_coefficient
from ...kit import (
    ANY_SIGN,
    Answer,
    BookReading,
    ByHand,
    Derived,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    count,
    markdown_table,
)

_EXPENSES = Given(0.3, "Expenses f", 0, 0.5, 0.05, "%", draw=(0.1, 0.4))


def _alpha(g: Values) -> float:
    if g.gamma not in ALPHA:
        raise NoSolution(f"The regulator's table has only the reliabilities {', '.join(map(str, ALPHA))}.")
    return ALPHA[g.gamma]


_TERMS: dict[str, Given | Derived] = {
    "gamma": Given(0.95, "Reliability γ", unit="%", choices=tuple(ALPHA)),
    "alpha": Derived("Coefficient α", _alpha),
    "expenses": _EXPENSES,
}
_TERMS_TEXT = r"""
        The reliability is to be [[gamma]], for which the regulator's table has $\alpha = [[alpha]]$, and expenses take
        [[expenses]] of the gross rate."""
_ASK_RATES = " By method I, find the base rate, the risk loading, and the net and gross rates per 100 RUB insured."
_PROPERTY = {
    "n": count(10_000, "Property contracts", 2000, 30_000, 1000),
    "p": Given(0.01, "Claim probability, property", 0.005, 0.05, 0.005, "%"),
    "insured": Given(500_000, "Mean sum, property", 400_000, 1_000_000, 50_000, "RUB"),
    "payment": Given(375_000, "Mean payment, property", 100_000, 400_000, 25_000, "RUB"),
}
_ACCIDENT = {
    "n": count(3000, "Accident contracts", 1000, 20_000, 500),
    "p": Given(0.04, "Claim probability, accident", 0.01, 0.1, 0.005, "%"),
    "insured": Given(140_000, "Mean sum, accident", 100_000, 300_000, 10_000, "RUB"),
    "payment": Given(56_000, "Mean payment, accident", 40_000, 90_000, 2000, "RUB"),
    "spread": Given(30_000, "Spread of accident payments", 0, 60_000, 2000, "RUB", draw=(10_000, 40_000)),
}


def _rate(label: str, follows: str | Sequence[str] = "") -> Answer:
    return Answer(label, "RUB", follows=follows)


def _from_rounded_net(gross: str, net: str) -> BookReading:
    return BookReading(
        "you round the net rate to two decimals, and then the gross rate too, as the book does.",
        **{gross: lambda g: round(round(getattr(g, net), 2) / (1 - g.expenses), 2)},
    )


def _marked_up(**net: str) -> Mistake:
    """`net` names the net rate behind each gross one."""
    return Mistake(
        "You added [[expenses]] of the net rate. Expenses are that share of the gross rate, so divide by $1 - f$.",
        **{gross: lambda g, name=name: getattr(g, name) * (1 + g.expenses) for gross, name in net.items()},  # type: ignore[misc]
    )


def one_line(g: Values) -> Results:
    rates = tariff_method_1(
        contracts=g.n,
        probability=g.p,
        mean_sum=g.insured,
        mean_payment=g.payment,
        payment_std=getattr(g, "spread", None),
        reliability=g.gamma,
        expenses=g.expenses,
    )
    per_100 = {name: 100 * getattr(rates, name) for name in ("base", "loading", "net", "gross")}
    return per_100 | dict(mu=rates.variation)


def rate_against_size(g: Values) -> Picture:
    n = np.geomspace(min(g.n, 300), max(g.n, 60_000), 80)
    net = g.base + g.loading * np.sqrt(g.n / n)
    picture = Picture("Number of contracts", "Rate per 100 RUB insured", log="x", xlim=(n[0], n[-1]), ylim=(0, None))
    picture.area(n, g.base, "Base rate", "blue").area(n, net, "Risk loading", "orange", base=g.base)
    picture.area(n, net / (1 - g.expenses), "Expenses", "grey", base=net)
    picture.points([g.n] * 3, [g.base, g.net, g.gross], "This insurer", "black")
    return picture.report("Loading over base rate", g.loading / g.base, "%")


_RATES = {
    "base": _rate("Base rate"),
    "loading": _rate("Risk loading", "base*alpha*mu"),
    # One slip, in either term. With "base + loading", the same three numbers would suit many students.
    "net": _rate("Net rate", ["base*(1 + alpha*mu)", "100*p*payment/insured + loading"]),
    "gross": _rate("Gross rate", "net/(1 - expenses)"),
}
_FIRST_STEPS = [
    "The base rate is the expected payment on 100 RUB insured. With claim probability $p$, mean payment $S_b$ and mean "
    r"sum insured $S$, it is $T_0 = \dfrac{100\,p\,S_b}S = [[?base = 100*p*payment/insured]]$.",
    "The more claims there are, the steadier is their total. The $n$ contracts are expected to bring "
    "$np = [[?claims = n*p]]$ claims.",
]
_GROSS_STEP = (
    "Expenses take the share $f$ of the gross rate, so the net rate is the other $1 - f$ of it. The gross rate is "
    r"$\dfrac{T_n}{1 - f} = [[?gross = net/(1 - expenses)]]$."
)
_LAST_STEPS = [
    r"The risk loading pays for $\alpha$ standard deviations: $T_p = T_0\,\alpha\,\mu = [[?loading = base*alpha*mu]]$.",
    "The net rate is the base rate with its loading: $T_n = T_0 + T_p = [[?net = base + loading]]$.",
    _GROSS_STEP,
]
_TOTAL_LOSS = Mistake(
    "That assumes that every claim takes the whole sum insured. Scale by the mean payment over the mean sum.",
    base=lambda g: 100 * g.p,
)


def _fixed_payments_loading(g: Values) -> float:
    return g.base * g.alpha * math.sqrt((1 - g.p) / (g.n * g.p))


or49 = Problem(
    id="or49",
    title="Method I when the spread is unknown",
    statement="""
        An insurer has [[n]] property contracts with a mean sum insured of [[insured]] RUB. A claim has probability
        [[p]] and costs [[payment]] RUB on average; nothing is known about the spread of payments."""
    + _TERMS_TEXT
    + _ASK_RATES,
    note="Orlik's section 3.2, example 1.",
    givens={**_PROPERTY, **_TERMS},
    solve=one_line,
    answers=_RATES,
    readings=[_from_rounded_net("gross", "net")],
    printed={"base": "0.75", "loading": "0.15", "net": "0.90", "gross": "1.29"},
    misprints=[Misprint("Gross rate", "1.29, from a net rate rounded to 0.90", "[[gross:.3f]]", "gross")],
    steps=[
        *_FIRST_STEPS,
        r"Let $\mu$ be the standard deviation of total payments divided by their mean. The spread of payments is "
        "unknown, so the method takes them as equal, and then multiplies by 1.2: "
        r"$\mu = 1.2\sqrt{\dfrac{1 - p}{np}} = [[?mu = 1.2*sqrt((1 - p)/claims)]]$.",
        *_LAST_STEPS,
    ],
    hints=[
        "The base rate is the expected payment on 100 RUB of sum insured. The loading is a multiple of it.",
        r"Without the spread, the method takes the loading as $1.2\,T_0\,\alpha\sqrt{q/(np)}$.",
    ],
    mistakes=[
        _TOTAL_LOSS,
        Mistake(
            "That treats all payments as equal. When their spread is unknown, the method allows for it by a "
            "factor 1.2.",
            loading=_fixed_payments_loading,
            net=lambda g: g.base + _fixed_payments_loading(g),
        ),
        _marked_up(gross="net"),
    ],
    picture=rate_against_size,
)

or50 = Problem(
    id="or50",
    title="Method I when the spread is known",
    statement="""
        An insurer covers [[n]] people against accidents, for a mean sum of [[insured]] RUB. A claim has probability
        [[p]]. Payments average [[payment]] RUB, with a standard deviation of [[spread]] RUB."""
    + _TERMS_TEXT
    + _ASK_RATES,
    note="Orlik's section 3.2, example 2.",
    givens={**_ACCIDENT, **_TERMS},
    solve=one_line,
    answers=_RATES,
    printed={"base": "1.6", "loading": "0.27", "net": "1.87", "gross": "2.67"},
    misprints=[Misprint("The loading", "a reference to formula (3.2.8)", "(3.2.6)")],
    steps=[
        *_FIRST_STEPS,
        "Payments differ in size too. With $R_b$ their standard deviation, the method measures this by "
        "$(R_b/S_b)^2 = [[?unevenness = (spread/payment)^2]]$.",
        r"Let $\mu$ be the standard deviation of total payments divided by their mean. It has one term for the number "
        r"of claims and one for their size: $\mu = \sqrt{\dfrac{1 - p + (R_b/S_b)^2}{np}} = "
        "[[?mu = sqrt((1 - p + unevenness)/claims)]]$.",
        *_LAST_STEPS,
    ],
    hints=[
        "Start from the expected payment on 100 RUB of sum insured. The spread affects only the loading.",
        r"The loading is $T_0\,\alpha\sqrt{(q + (R_b/S_b)^2)/(np)}$, with $R_b$ the standard deviation of a payment.",
    ],
    mistakes=[
        _TOTAL_LOSS,
        Mistake(
            "The factor 1.2 stands in for an unknown spread. Here the spread is given, so use it.",
            loading=lambda g: UNKNOWN_SPREAD * _fixed_payments_loading(g),
        ),
        Mistake(
            "The ratio of the spread to the mean payment must be squared: it is variances that add.",
            loading=lambda g: g.base * g.alpha * math.sqrt((1 - g.p + g.spread / g.payment) / (g.n * g.p)),
        ),
        _marked_up(gross="net"),
    ],
    picture=rate_against_size,
)


def two_lines(g: Values) -> Results:
    rates = tariff_method_1(
        contracts=[g.n1, g.n2],
        probability=[g.p1, g.p2],
        mean_sum=[g.insured1, g.insured2],
        mean_payment=[g.payment1, g.payment2],
        payment_std=[None, g.spread2],
        reliability=g.gamma,
        expenses=g.expenses,
    )
    results: Results = dict(mu=rates.variation)
    for k in (1, 2):
        line = Values(**{name.removesuffix(str(k)): value for name, value in vars(g).items()})
        mean, alone = line.n * line.p * line.payment, one_line(line)
        results |= {f"{name}{k}": 100 * getattr(rates, name)[k - 1] for name in ("base", "net", "gross")}
        results |= {f"mean{k}": mean, f"sd{k}": alone["mu"] * mean, f"alone{k}": alone["mu"]}
    return results


def two_lines_picture(g: Values) -> Picture:
    lines = {0: "Property", 1: "Accident"}
    loadings = Picture("", "Loading over base rate", percent="y", xticks=lines)
    loadings.bars([-0.18, 0.82], [g.alpha * g.alone1, g.alpha * g.alone2], "Priced alone", "grey", width=0.34)
    loadings.bars([0.18, 1.18], g.alpha * g.mu, "Pooled", "green", width=0.34)
    first = np.array([g.mean1 / (g.mean1 + g.mean2), g.sd1**2 / (g.sd1**2 + g.sd2**2)])
    shares = Picture("", "Share of the portfolio", percent="y", ylim=(0, 1), xticks={0: "Mean", 1: "Variance"})
    shares.bars([0, 1], first, "Property", "blue").bars([0, 1], 1 - first, "Accident", "orange", base=first)
    return loadings.beside(shares)


or51 = Problem(
    id="or51",
    title="Method I for two lines together",
    statement="""
        One fund backs two lines of business.

        | | Contracts | Claim probability | Mean sum, RUB | Mean payment, RUB | Its standard deviation |
        |:--|--:|--:|--:|--:|--:|
        | Property | [[n1]] | [[p1]] | [[insured1]] | [[payment1]] | unknown |
        | Accident | [[n2]] | [[p2]] | [[insured2]] | [[payment2]] | [[spread2]] |
        """
    + _TERMS_TEXT
    + r"""
        By method I, find the coefficient of variation $\mu$ of total payments, and each line's net and gross rates per
        100 RUB insured.""",
    note="Orlik's section 3.2, example 3.",
    givens={
        **{f"{name}1": given for name, given in _PROPERTY.items()},
        **{f"{name}2": given for name, given in _ACCIDENT.items()},
        **_TERMS,
    },
    solve=two_lines,
    answers={
        "mu": Answer("Coefficient of variation μ"),
        "net1": _rate("Net rate, property", "base1*(1 + alpha*mu)"),
        "net2": _rate("Net rate, accident", ["base2*(1 + alpha*mu)", "base2*net1/base1"]),
        "gross1": _rate("Gross rate, property", ["net1/(1 - expenses)", "base1*(1 + alpha*mu)/(1 - expenses)"]),
        "gross2": _rate("Gross rate, accident", ["net2/(1 - expenses)", "base2*(1 + alpha*mu)/(1 - expenses)"]),
    },
    readings=[_from_rounded_net("gross1", "net1")],
    printed={"mu": "0.102", "net1": "0.88", "net2": "1.87", "gross1": "1.26", "gross2": "2.67"},
    misprints=[
        Misprint("Gross rate for property", "1.26, from a net rate rounded to 0.88", "[[gross1:.3f]]", "gross1")
    ],
    steps=[
        "Rates on different sums insured cannot be added, so work in roubles. A line has $n$ contracts, claim "
        "probability $p$ and mean payment $S_b$. Total payments for property have mean "
        "$m_1 = npS_b = [[?mean1 = n1*p1*payment1]]$.",
        "The spread of these payments is unknown, so the method takes them as equal, and multiplies the standard "
        r"deviation of their total by 1.2: $\sigma_1 = 1.2\,S_b\sqrt{np(1 - p)} = "
        "[[?sd1 = 1.2*payment1*sqrt(n1*p1*(1 - p1))]]$.",
        "Total payments for accidents have mean $m_2 = npS_b = [[?mean2 = n2*p2*payment2]]$.",
        "Here the standard deviation $R_b$ of a payment is known. The variance of the total has two terms: "
        "$np(1 - p)S_b^2$ for the number of claims, and $npR_b^2$ for their size. So its standard deviation is "
        r"$\sigma_2 = \sqrt{np\,((1 - p)S_b^2 + R_b^2)} = [[?sd2 = sqrt(n2*p2*((1 - p2)*payment2^2 + spread2^2))]]$.",
        r"In one fund, means add and variances add. The coefficient of variation is $\mu = "
        r"\dfrac{\sqrt{\sigma_1^2 + \sigma_2^2}}{m_1 + m_2} = [[?mu = sqrt(sd1^2 + sd2^2)/(mean1 + mean2)]]$.",
        r"A base rate is the expected payment on 100 RUB insured: $T_0 = 100\,p\,S_b/S$, where $S$ is the mean sum. "
        "For property it is [[?base1 = 100*p1*payment1/insured1]], and for accidents "
        "[[?base2 = 100*p2*payment2/insured2]].",
        r"Both lines get the loading $T_0\,\alpha\,\mu$, with the same $\mu$. So a net rate is its base rate times "
        r"$1 + \alpha\mu = [[?factor = 1 + alpha*mu]]$.",
        "The net rate for property is [[?net1 = base1*factor]], and for accidents [[?net2 = base2*factor]].",
        "Expenses take the share $f$ of a gross rate, so divide each net rate by $1 - f$. The gross rate for property "
        "is [[?gross1 = net1/(1 - expenses)]], and for accidents [[?gross2 = net2/(1 - expenses)]].",
    ],
    hints=[
        "Find the mean and the variance of each line's total payments, in roubles, and add them over the lines.",
        r"The line with no known spread contributes the variance $1.44\,S_b^2\,npq$. Both get the loading "
        r"$T_0\,\alpha\,\mu$.",
    ],
    mistakes=[
        Mistake(
            "You added the lines' standard deviations. Add their variances, and take the root last.",
            mu=lambda g: (g.sd1 + g.sd2) / (g.mean1 + g.mean2),
        ),
        Mistake(
            "The factor 1.2 is for a standard deviation. In a variance it becomes 1.44.",
            mu=lambda g: math.sqrt(g.sd1**2 / UNKNOWN_SPREAD + g.sd2**2) / (g.mean1 + g.mean2),
        ),
        Mistake(
            r"That prices property by itself. In a shared fund both lines use the portfolio's $\mu$.",
            net1=lambda g: g.base1 * (1 + g.alpha * g.alone1),
        ),
        _marked_up(gross1="net1", gross2="net2"),
    ],
    picture=two_lines_picture,
)

_FIRST_YEAR = 1988
_BOOK_RATIOS = (0.18, 0.26, 0.29, 0.36, 0.39)
_YEARS = np.arange(1, len(_BOOK_RATIOS) + 1)
_LEVELS = (0.8, 0.9, 0.95, 0.975, 0.99)


def _payments(g: Values) -> tuple[int, ...]:
    return tuple(round(insured * getattr(g, f"y{year}")) for year, insured in enumerate(g.insured, 1))


# The sliders move the loss ratios, so that variants stay near a line; the statement shows only the payments.
_HISTORY: dict[str, Given | Derived] = {
    **{
        f"y{k + 1}": Given(y, f"Loss ratio in {_FIRST_YEAR + k}", 0.1, 0.5, 0.01, draw=(y - 0.035, y + 0.035))
        for k, y in enumerate(_BOOK_RATIOS)
    },
    "insured": Given((2278, 2942, 2755, 3094, 3346), "Total sums insured"),
    "payments": Derived("Total payments", _payments),
}


def _history_table(g: Values) -> str:
    rows = [
        ["Year", *(str(_FIRST_YEAR + k) for k in range(len(g.insured)))],
        ["Total sum insured", *(f"{amount:,.10g}" for amount in g.insured)],
        ["Total payments", *(f"{amount:,}" for amount in g.payments)],
    ]
    return markdown_table(rows)


def _trend(g: Values, insured: Floats, paid: Floats) -> Results:
    terms = dict(reliability=g.gamma, expenses=g.expenses) if hasattr(g, "gamma") else {}
    rates = tariff_method_2(sums_insured=insured, payments=paid, **terms)
    return vars(rates) | dict(forecast=rates.base, ratios=paid / insured)


def trend(g: Values) -> Results:
    return _trend(g, np.array(g.insured), np.array(g.payments))


def _from_rounded_ratios(*parts: str) -> ByHand:
    """The record is made from ratios with two decimals, so to round them loses next to nothing."""
    return ByHand(
        "with each loss ratio rounded to two decimals.",
        **{part: lambda g, part=part: _trend(g, np.ones(len(g.ratios)), g.ratios.round(2))[part] for part in parts},  # type: ignore[misc]
    )


def _ratios_step(g: Values) -> str:
    years = enumerate(zip(g.payments, g.insured, strict=True), 1)
    return (
        "The business changes in size, so compare the years by their loss ratios. The ratio $y_i$ of year number $i$ "
        "is its payments over its sum insured. Keep six digits, as we will subtract numbers that are close.\n\n"
    ) + "\n".join(f"- $y_{i} = [[?ratio{i} = {paid}/{insured:.10g}]]$" for i, (paid, insured) in years)


_RESIDUALS = {i: f"ratio{i} - (intercept + {i}*slope)" for i in _YEARS}
_TREND_STEPS: list[str | Callable[[Values], str]] = [
    _ratios_step,
    r"The least-squares line $a_0 + a_1i$ needs two sums. The first is $\sum y_i = "
    "[[?total = ratio1 + ratio2 + ratio3 + ratio4 + ratio5]]$.",
    r"The second is $\sum i\,y_i = [[?weighted = ratio1 + 2*ratio2 + 3*ratio3 + 4*ratio4 + 5*ratio5]]$.",
    r"For five years $\sum i = 15$ and $\sum i^2 = 55$, so least squares gives the two equations "
    r"$5a_0 + 15a_1 = \sum y_i$ and $15a_0 + 55a_1 = \sum i\,y_i$. Multiply the first by 3 and subtract it from the "
    "second. Only the slope is left: "
    r"$a_1 = \dfrac{\sum i\,y_i - 3\sum y_i}{10} = [[?slope = (weighted - 3*total)/10]]$.",
    r"The first equation then gives $a_0 = \dfrac{\sum y_i - 15a_1}5 = [[?intercept = (total - 15*slope)/5]]$.",
    "Next year has the number 6, so the forecast is $a_0 + 6a_1 = [[?forecast = intercept + 6*slope]]$.",
    "The scatter is measured about the line. Find how far each ratio lies above it, $d_i = y_i - (a_0 + a_1i)$:\n\n"
    + "\n".join(f"- $d_{i} = [[?residual{i} = {residual}]]$" for i, residual in _RESIDUALS.items()),
    r"Add their squares: $\sum d_i^2 = "
    "[[?squares = residual1^2 + residual2^2 + residual3^2 + residual4^2 + residual5^2]]$.",
    r"Method II divides by one less than the number of years: $\sigma = \sqrt{\sum d_i^2/4} = "
    "[[?sigma = sqrt(squares/4)]]$.",
]


def trend_picture(g: Values) -> Picture:
    years = np.append(_YEARS, _YEARS[-1] + 1)
    line = g.intercept + g.slope * years
    picture = Picture(
        "Year", "Share of the sum insured", ylim=(0, None), xticks={k: str(_FIRST_YEAR + k - 1) for k in years}
    )
    picture.line(years, line, "Trend", "blue").points(_YEARS, g.ratios, "Loss ratios", "black")
    picture.paths(
        [([k, k], [y, on_line]) for k, y, on_line in zip(_YEARS, g.ratios, line, strict=False)], colour="black"
    )
    picture.bars(years[-1], g.forecast, "Forecast", "blue", width=0.3, faint=True)
    if hasattr(g, "gamma"):
        picture.bars(years[-1], g.loading, "Risk loading", "orange", width=0.3, base=g.forecast)
        picture.bars(years[-1], g.gross - g.net, "Expenses", "grey", width=0.3, base=g.net)
        picture.report("Forecast", g.forecast).report("σ", g.sigma).report("β", g.beta)
    return picture


or52 = Problem(
    id="or52",
    title="Method II: the trend of loss ratios",
    statement=lambda g: (
        f"A line of business has this record.\n\n{_history_table(g)}\n\n"
        r"Number the years $i = 1, \dots, 5$ and fit the line $a_0 + a_1 i$ to the loss ratios by least squares. "
        r"Find the forecast for the next year, and the scatter $\sigma$ about the line as method II defines it."
    ),
    note="Orlik's section 3.2, tables 1 to 3.",
    givens=_HISTORY,
    solve=trend,
    answers={
        "intercept": Answer("Intercept a₀", within=ANY_SIGN, tolerance=0.001),
        # Either coefficient gives the other, so a slip in one costs one part, whichever was found first.
        "slope": Answer(
            "Slope a₁",
            within=ANY_SIGN,
            tolerance=0.001,
            follows=["(total - 5*intercept)/15", "(weighted - 15*intercept)/55"],
        ),
        "forecast": Answer("Forecast loss ratio", follows=["intercept + 6*slope", "total/5 + 3*slope"]),
        # Small differences of ratios lose a digit or two.
        "sigma": Answer(
            "Scatter σ",
            tolerance=0.005,
            follows=f"sqrt(({' + '.join(f'({residual})^2' for residual in _RESIDUALS.values())})/4)",
        ),
    },
    readings=[_from_rounded_ratios("intercept", "slope", "forecast", "sigma")],
    printed={"intercept": "0.14", "slope": "0.052", "forecast": "0.452", "sigma": "0.013"},
    misprints=[
        Misprint("Table 3, the loss ratios", r"0.52, 0.87, 1.44, 1.95, which are $i\,y_i$", "0.26, 0.29, 0.36, 0.39")
    ],
    steps=_TREND_STEPS,
    hints=[
        "A loss ratio is the year's payments over its sum insured. Fit the line to these, not to the payments.",
        r"The slope is $\sum (i - 3)\,y_i/10$, and the line passes through the mean ratio at $i = 3$. For $\sigma$, "
        "divide the squared residuals by $n - 1$.",
    ],
    mistakes=[
        Mistake(
            "That is the line's value in the last year observed. Go one year on.",
            forecast=lambda g: g.forecast - g.slope,
        ),
        Mistake("That is the average of the past years. It ignores the trend.", forecast=lambda g: g.ratios.mean()),
        Mistake("That numbers the years from 0. Here the first year is 1.", intercept=lambda g: g.intercept + g.slope),
        Mistake(
            "You divided by $n - 2$, as regression usually does. Method II divides by $n - 1$ and makes up for "
            r"it in $\beta$.",
            sigma=lambda g: g.sigma * math.sqrt(4 / 3),
        ),
        Mistake("That is the scatter about the mean. Measure it about the line.", sigma=lambda g: g.ratios.std(ddof=1)),
    ],
    picture=trend_picture,
)


def _stated_beta(g: Values, level: float) -> str:
    return f"{trend_coefficient(level, len(g.insured)):.3f}"


def _rate_statement(g: Values) -> str:
    row = ", ".join(_stated_beta(g, level) for level in _LEVELS)
    return (
        f"A line of business has this record.\n\n{_history_table(g)}\n\n"
        "By method II, find next year's net and gross rates, as fractions of the sum insured, for a reliability of "
        r"[[gamma]]. Expenses take [[expenses]] of the gross rate. For five years of data, $\beta$ is "
        f"{row} at the reliabilities {', '.join(f'{100 * level:g}%' for level in _LEVELS)}."
    )


or53 = Problem(
    id="or53",
    title="Method II: from the forecast to a rate",
    statement=_rate_statement,
    note="Orlik's section 3.2, table 4. "
    r"The values of $\beta$ are computed, and may differ from the regulator's table in the last digit.",
    givens={**_HISTORY, "gamma": Given(0.9, "Reliability γ", unit="%", choices=_LEVELS), "expenses": _EXPENSES},
    requires=[
        (lambda g: g.gamma in _LEVELS, "The table of β has only the reliabilities 80%, 90%, 95%, 97.5% and 99%.")
    ],
    solve=trend,
    answers={"net": Answer("Net rate"), "gross": Answer("Gross rate", follows="net/(1 - expenses)")},
    readings=[_from_rounded_ratios("net", "gross"), _from_rounded_net("gross", "net")],
    printed={"net": "0.48", "gross": "0.69"},
    misprints=[
        Misprint("Gross rate", "0.69, from a net rate rounded to 0.48", "[[gross:.3f]]", "gross"),
        Misprint(
            "Formula (3.2.14) and the rates", "rates per 100 roubles insured", "per rouble, as $Sb/S$ has no factor 100"
        ),
    ],
    steps=[
        *_TREND_STEPS,
        lambda g: (
            r"Next year's ratio may lie above the forecast, so the method adds $\beta$ times the scatter. Take the "
            r"$\beta$ that the statement gives for [[gamma]]. The risk loading is $\beta\sigma = "
            f"[[?margin = {_stated_beta(g, g.gamma)}*sigma]]$."
        ),
        "The net rate is the forecast plus the loading: $T_n = [[?net = forecast + margin]]$.",
        _GROSS_STEP,
        r"The answers below use $\beta$ with more than three decimals, so their last digits may differ from these.",
    ],
    hints=[
        r"Fit a line to the five loss ratios. You need its value in the sixth year, and the scatter $\sigma$ about it.",
        r"The net rate is the forecast plus $\beta\sigma$, where $\sigma^2$ is the sum of squared residuals "
        "over $n - 1$.",
    ],
    mistakes=[
        Mistake("That is the bare forecast. The net rate includes the risk loading.", net=lambda g: g.forecast),
        Mistake(
            r"The loading $\beta\sigma$ is added to the forecast. It is not a percentage of it.",
            net=lambda g: g.forecast * (1 + g.loading),
        ),
        _marked_up(gross="net"),
    ],
    picture=trend_picture,
)
