"""The regulator's tariff methods. Method I's rates are asked per 100 RUB of sum insured, as the book gives them."""

import math

import numpy as np

from ....arguments import Floats
from ....risk.tariffs import ALPHA, UNKNOWN_SPREAD, tariff_method_1, tariff_method_2, trend_coefficient
from ...kit import (
    ANY_SIGN,
    Answer,
    Derived,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Reading,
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


def _rate(label: str) -> Answer:
    return Answer(label, "RUB")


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
    "loading": _rate("Risk loading"),
    "net": _rate("Net rate"),
    "gross": _rate("Gross rate"),
}
_BASE_STEP = r"Expected payments give the base rate: $100 \cdot [[p*1]] \cdot [[payment]]/[[insured]] = [[base]]$."
_LAST_STEPS = [
    r"The loading is $T_0\,\alpha\,\mu = [[base]] \cdot [[alpha]] \cdot [[mu]] = [[loading]]$.",
    "Add it to get the net rate, [[net]], and divide that by [[1 - expenses]] to leave room for expenses.",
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
    printed={"base": "0.75", "loading": "0.15", "net": "0.90", "gross": "1.29"},
    misprints=[Misprint("Gross rate", "1.29, from a net rate rounded to 0.90", "[[gross:.3f]]", "gross")],
    steps=[
        _BASE_STEP,
        r"With the spread unknown, the total's coefficient of variation is taken as $\mu = 1.2\sqrt{q/(np)} "
        r"= 1.2\sqrt{[[1 - p]]/[[n*p]]} = [[mu]]$.",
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
        _BASE_STEP,
        r"The total's coefficient of variation is $\mu = \sqrt{(q + (R_b/S_b)^2)/(np)} "
        r"= \sqrt{([[1 - p]] + [[(spread/payment)^2]])/[[n*p]]} = [[mu]]$.",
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
        "net1": _rate("Net rate, property"),
        "net2": _rate("Net rate, accident"),
        "gross1": _rate("Gross rate, property"),
        "gross2": _rate("Gross rate, accident"),
    },
    printed={"mu": "0.102", "net1": "0.88", "net2": "1.87", "gross1": "1.26", "gross2": "2.67"},
    misprints=[
        Misprint("Gross rate for property", "1.26, from a net rate rounded to 0.88", "[[gross1:.3f]]", "gross1")
    ],
    steps=[
        r"Property payments total [[mean1]] on average, with standard deviation $1.2\,S_b\sqrt{npq} = [[sd1]]$.",
        r"For accidents the mean is [[mean2]] and the standard deviation $\sqrt{np\,(qS_b^2 + R_b^2)} = [[sd2]]$.",
        r"Add the variances: $\mu = \sqrt{[[sd1]]^2 + [[sd2]]^2}/[[mean1 + mean2]] = [[mu]]$.",
        r"Multiply the base rates, [[base1]] and [[base2]], by $1 + \alpha\mu = [[1 + alpha*mu]]$. Then divide by "
        "[[1 - expenses]].",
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
    results = _trend(g, np.array(g.insured), np.array(g.payments))
    return results | dict(total=results["ratios"].sum(), weighted=results["ratios"] @ _YEARS)


def _from_rounded_ratios(*parts: str) -> Reading:
    return Reading(
        "you round each loss ratio to two decimals first, as the book does.",
        **{part: lambda g, part=part: _trend(g, np.ones(len(g.ratios)), g.ratios.round(2))[part] for part in parts},  # type: ignore[misc]
    )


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
        "slope": Answer("Slope a₁", within=ANY_SIGN, tolerance=0.001),
        "forecast": Answer("Forecast loss ratio"),
        # Small differences of ratios lose a digit or two.
        "sigma": Answer("Scatter σ", tolerance=0.005),
    },
    readings=[_from_rounded_ratios("intercept", "slope", "forecast", "sigma")],
    printed={"intercept": "0.14", "slope": "0.052", "forecast": "0.452", "sigma": "0.013"},
    misprints=[
        Misprint("Table 3, the loss ratios", r"0.52, 0.87, 1.44, 1.95, which are $i\,y_i$", "0.26, 0.29, 0.36, 0.39")
    ],
    steps=[
        "Divide each year's payments by its sum insured: [[ratios]].",
        r"The normal equations are $5a_0 + 15a_1 = \sum y_i = [[total]]$ and "
        r"$15a_0 + 55a_1 = \sum i\,y_i = [[weighted]]$.",
        r"Next year is $i = 6$, so the forecast is $[[intercept]] + 6 \cdot ([[slope]])$.",
        "The squared distances of the ratios from the line add up to [[4*sigma^2]]. Divide by $n - 1 = 4$ and take "
        "the root.",
    ],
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


def _rate_statement(g: Values) -> str:
    row = ", ".join(f"{trend_coefficient(level, len(g.insured)):.3f}" for level in _LEVELS)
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
    answers={"net": Answer("Net rate"), "gross": Answer("Gross rate")},
    readings=[_from_rounded_ratios("net", "gross")],
    printed={"net": "0.48", "gross": "0.69"},
    misprints=[
        Misprint("Gross rate", "0.69, from a net rate rounded to 0.48", "[[gross:.3f]]", "gross"),
        Misprint(
            "Formula (3.2.14) and the rates", "rates per 100 roubles insured", "per rouble, as $Sb/S$ has no factor 100"
        ),
    ],
    steps=[
        r"The least-squares line through the loss ratios forecasts [[forecast]], with scatter $\sigma = [[sigma]]$.",
        r"The net rate is $[[forecast]] + [[beta:.3f]] \cdot [[sigma]] = [[net]]$.",
        "Divide by [[1 - expenses]] to leave room for expenses.",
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
