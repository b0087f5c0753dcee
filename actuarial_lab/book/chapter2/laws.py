"""Problems in which a formula gives the survival function or the curve of deaths."""

import math

import numpy as np
from scipy.special import exprel

from ...arguments import Floats
from ...life.laws import DeMoivre
from ...plots.survival import force_curve, grid, shade_under, survival_curve
from ..kit import ANY_SIGN, Answer, Given, Mistake, Picture, Problem, Results, Values, probability
from .common import whole_years


def square_root_law(g: Values) -> Results:
    now, later = (math.sqrt(max(1 - age / g.omega, 0)) for age in (g.age, g.age + 1))
    area = 2 * g.omega / 3 * now**3
    return dict(now=now, later=later, area=area, q=1 - later / now, expectation=area / now)


def rescaled_square_root(g: Values) -> Picture:
    def alive(x: Floats) -> Floats:
        return np.sqrt(np.maximum(g.omega - x, 0) / (g.omega - g.age))

    ages, remaining = grid(0, g.omega), grid(g.age, g.omega)
    picture = Picture("Age", "Share alive", xlim=(0, 120), ylim=(0, None))
    picture.line(ages, g.now * alive(ages), "Of the newborn: s(x)", "grey", dashed=True)
    picture.line(remaining, alive(remaining), "Of those alive now", "blue")
    return shade_under(picture, alive, (g.age, g.omega), "Area = expectation")


mp2_2 = Problem(
    id="mp2.2",
    title="A square-root survival function",
    statement=r"""
        A population has the survival function $s(x) = \sqrt{1 - x/[[omega]]}$ for $0 \le x \le [[omega]]$. For a
        person aged [[age]], find the probability of dying within a year and the complete expectation of life.""",
    givens={
        "omega": Given(110, "Limiting age ω", 90, 120, 1, "years"),
        "age": Given(50, "Age", 10, 85, 1, "years"),
    },
    requires=[(lambda g: g.age < g.omega, "Nobody reaches the limiting age.")],
    solve=square_root_law,
    answers={
        "q": probability("Probability of dying within a year"),
        "expectation": Answer("Complete expectation of life", "years"),
    },
    steps=[
        r"The person has reached the age $x = [[age]]$. The time that is left until the limiting age $\omega$ is "
        r"$m = \omega - x = [[?span = omega - age]]$ years.",
        lambda g: (
            r"The chance of living $t$ more years is ${}_tp_x = s(x + t)/s(x) = \sqrt{(m - t)/m}$, up to $t = m$. "
            + (
                "For one year it is $p_x = [[?p = sqrt((span - 1)/span)]]$. Keep all its digits, as we subtract it "
                "next."
                if g.age + 1 <= g.omega
                else "Less than a year is left, so the chance of living one year is $p_x = [[?p = 0]]$."
            )
        ),
        "The chance of dying within the year is the rest: $q_x = 1 - p_x = [[?q = 1 - p]]$.",
        r"The expectation of life is the area under ${}_tp_x$: $\mathring e_x = \int_0^m \sqrt{1 - t/m}\,dt = "
        r"\Big[-\dfrac{2m}3\,(1 - t/m)^{3/2}\Big]_0^m = \dfrac{2m}3 = [[?expectation = 2*span/3]]$ years.",
    ],
    mistakes=[
        Mistake(
            "That is the view from birth. This person has reached [[age]], so divide by $s([[age]])$.",
            q=lambda g: g.now - g.later,
            expectation=lambda g: g.area,
        ),
        Mistake(
            "That is the expected age at death. The expectation of life counts only the years still to come.",
            expectation=lambda g: g.age + g.expectation,
        ),
    ],
    picture=rescaled_square_root,
    printed={"q": "0.0084", "expectation": "40"},
)


def power_law(g: Values) -> Results:
    lost = g.limit / (g.power + 1)
    return dict(lost=lost, expectation=g.limit - lost)


def lived_and_lost(g: Values) -> Picture:
    t = grid(0, g.limit)
    alive = 1 - (t / g.limit) ** g.power
    picture = Picture("Years from now, t", "Probability of being alive", xlim=(0, 120), ylim=(0, 1.05))
    return picture.area(t, alive, "Years lived").area(t, 1, "Years lost", "grey", base=alive).line(t, alive, "", "blue")


mp2_5 = Problem(
    id="mp2.5",
    title="The expectation of life as an area",
    statement=r"""
        A life aged $x$ survives $t$ more years with probability ${}_tp_x = 1 - (t/[[limit]])^{[[power]]}$, for
        $0 < t < [[limit]]$. Find its complete expectation of life.""",
    givens={
        "limit": Given(100, "Longest remaining life", 40, 120, 5, "years"),
        "power": Given(1.5, "Power", 0.5, 6, 0.25),
    },
    requires=[(lambda g: g.limit > 0 and g.power > 0, "The limit and the power must be positive.")],
    solve=power_law,
    answers={"expectation": Answer("Complete expectation of life", "years")},
    steps=[
        r"The expectation is the area under ${}_tp_x = 1 - (t/m)^k$, where $m = [[limit]]$ and $k = [[power]]$. The "
        r"second term counts the years that are lost by dying before time $m$. Its area is "
        r"$\int_0^m (t/m)^k\,dt = \dfrac m{k + 1} = [[?lost = limit/(power + 1)]]$ years.",
        r"The first term, 1, has area $m$. Take the lost years from it: $\mathring e_x = "
        "[[?expectation = limit - lost]]$ years.",
    ],
    mistakes=[
        Mistake(
            "That is the area above the survival curve. The years lived lie under it.", expectation=lambda g: g.lost
        ),
        Mistake(
            "That is the median, at which half are still alive. The mean is the area under the whole curve.",
            expectation=lambda g: g.limit * 0.5 ** (1 / g.power),
        ),
    ],
    picture=lived_and_lost,
    printed={"expectation": "60"},
)

# Survivors at ages 20 to 34 in the United States, 1979-1981, as the book quotes them.
US_SURVIVORS = np.array(
    [97741, 97623, 97499, 97370, 97240, 97110, 96982, 96856, 96730, 96604, 96477, 96350, 96220, 96088, 95951]
)


def gompertz_through_three_points(g: Values) -> Results:
    first, second = math.log(g.l20 / g.l25), math.log(g.l25 / g.l30)
    alpha = math.log(second / first) / 5
    at_20 = first / (5 * exprel(5 * alpha))
    years = np.r_[np.arange(15), g.age - 20]
    areas = at_20 * years * exprel(alpha * years)
    return dict(
        first=first,
        second=second,
        alpha=alpha,
        at_20=at_20,
        b=at_20 * math.exp(-20 * alpha),
        area=areas[-1],
        table=g.l20 * np.exp(-areas[:-1]),
        survivors=g.l20 * math.exp(-areas[-1]),
    )


def fitted_force(g: Values) -> Picture:
    def force(x: Floats) -> Floats:
        return g.b * np.exp(g.alpha * x)

    picture = force_curve(force, (20, 34))
    shade_under(picture, force, (20, 25), "ln(l₂₀/l₂₅)", "blue")
    shade_under(picture, force, (25, 30), "ln(l₂₅/l₃₀)", "green")
    ages = np.arange(20, 35)
    # The two columns of survivors are too close to tell apart, so draw their difference.
    errors = g.table - US_SURVIVORS
    table = Picture("Age", "Fitted lₓ less the US table's").hline(0).bars(ages, errors, colour="grey", faint=True)
    table.points(ages[:11:5], errors[:11:5], "Given", "black")
    return picture.beside(table.points(g.age, g.survivors - np.interp(g.age, ages, US_SURVIVORS), "Asked", "red"))


def force_is_level(g: Values) -> bool:
    """Then α is zero, and the usual integral of the force would divide by it."""
    return math.isclose(g.l25**2, g.l20 * g.l30, rel_tol=1e-12)


def level_step(g: Values) -> str:
    if force_is_level(g):
        return r"With $\alpha = 0$ the force is the constant $B$. So $H_1 = 5B$, and $B = [[?b = first/5]]$."
    return (
        r"The first area is $H_1 = \dfrac B\alpha\,(e^{25\alpha} - e^{20\alpha})$. Solve for $B$: "
        r"$B = \dfrac{\alpha H_1}{e^{25\alpha} - e^{20\alpha}} = "
        "[[?b = alpha*first/(exp(25*alpha) - exp(20*alpha))]]$."
    )


def area_step(g: Values) -> str:
    return "From age 20 to age $x = [[age]]$, the area under the force is " + (
        r"$H = B\,(x - 20) = [[?area = b*(age - 20)]]$."
        if force_is_level(g)
        else r"$H = \dfrac B\alpha\,(e^{\alpha x} - e^{20\alpha}) = "
        "[[?area = b/alpha*(exp(alpha*age) - exp(20*alpha))]]$."
    )


mp2_8 = Problem(
    id="mp2.8",
    title="Gompertz's law through three points of a table",
    statement=r"""
        Only three entries of a life table are known: $l_{20} = [[l20]]$, $l_{25} = [[l25]]$ and $l_{30} = [[l30]]$.
        Suppose that from age 20 to 34 the force of mortality is $\mu_x = Be^{\alpha x}$. Find $\alpha$ and $B$, and
        use them to fill in the table. What does it give for $l_{[[age]]}$?""",
    note="The book asks for every age from 20 to 34. The card checks the two parameters and one of those ages.",
    givens={
        "l20": Given(97_741, "Survivors l₂₀", 97_500, 98_500, 10, draw=(97_700, 97_900)),
        "l25": Given(97_110, "Survivors l₂₅", 96_800, 97_400, 10, draw=(97_100, 97_300)),
        "l30": Given(96_477, "Survivors l₃₀", 95_000, 96_700, 10, draw=(95_800, 96_200)),
        "age": whole_years(34, "Age to check", 20, 34, draw=(31, 34)),
    },
    requires=[(lambda g: g.l20 > g.l25 > g.l30 > 0, "The number of survivors must fall with age.")],
    solve=gompertz_through_three_points,
    answers={
        "alpha": Answer("Rate of ageing α", within=ANY_SIGN),
        "b": Answer(
            "Level B",
            follows=[
                "alpha*ln(l20/l25)/(exp(25*alpha) - exp(20*alpha))",
                "alpha*ln(l25/l30)/(exp(30*alpha) - exp(25*alpha))",
                "alpha*ln(l20/l30)/(exp(30*alpha) - exp(20*alpha))",
                "alpha*first/((second/first)^4*(second/first - 1))",
            ],
        ),
        "survivors": Answer(
            "Fitted survivors at that age",
            tolerance=2e-5,
            follows=[f"l{x}*exp(-b/alpha*(exp(alpha*age) - exp({x}*alpha)))" for x in (20, 25, 30)],
        ),
    },
    steps=[
        "The logarithm of a ratio of survivors is the area under the force between the two ages. From 20 to 25 it is "
        r"$H_1 = \ln\dfrac{l_{20}}{l_{25}} = [[?first = ln(l20/l25)]]$. Keep all the digits in this problem: the "
        "results depend on small differences.",
        r"From 25 to 30 the area is $H_2 = \ln\dfrac{l_{25}}{l_{30}} = [[?second = ln(l25/l30)]]$.",
        r"Five years multiply the force by $e^{5\alpha}$, and so $H_2 = e^{5\alpha} H_1$. Hence "
        r"$\alpha = \dfrac{\ln(H_2/H_1)}5 = [[?alpha = ln(second/first)/5]]$.",
        level_step,
        area_step,
        r"That area gives the survivors: $l_{[[age]]} = l_{20}\,e^{-H} = [[?survivors = l20*exp(-area)]]$.",
    ],
    mistakes=[
        Mistake(
            r"The two spans are five years apart, so the ratio of their areas is $e^{5\alpha}$.",
            alpha=lambda g: 5 * g.alpha,
        ),
        Mistake(
            "You compared numbers of deaths. It is the logarithms of the survival ratios that grow geometrically.",
            alpha=lambda g: math.log((g.l25 - g.l30) / (g.l20 - g.l25)) / 5,
        ),
        Mistake(r"That is the force at age 20, $Be^{20\alpha}$.", b=lambda g: g.at_20),
    ],
    picture=fitted_force,
    printed={"alpha": "0.001935", "b": "0.001240175", "survivors": "95969"},
)


def tail_and_force(g: Values) -> Picture:
    def deaths(x: Floats) -> Floats:
        return x / g.a**2 * np.exp(-x / g.a)

    ages = grid(0, 250)
    density = Picture("Age", "Curve of deaths").line(ages, deaths(ages), colour="blue")
    shade_under(density, deaths, (2 * g.a, 250), "s(x), with x at the mean")
    force = force_curve(lambda x: x / (g.a * (g.a + x)), (0, 250)).hline(1 / g.a, "1/a")
    return density.beside(force)


_AGE_AND_SCALE = {"x": (1, 100), "a": (20, 50)}
# `follows` has no calculus, so a student's own s is differentiated by a central difference, and integrated by
# two-point Gauss-Laguerre quadrature, which is exact for exp(-x/a) times any cubic.
_SLOPE_OF_LOG_SURVIVAL = "ln(survival(x - 0.001, a)/survival(x + 0.001, a))/0.002"
_AREA_UNDER_SURVIVAL = " + ".join(
    f"a*exp({node})/(2*{node})*survival(a*{node}, a)" for node in ("(2 - sqrt(2))", "(2 + sqrt(2))")
)

ex2_1 = Problem(
    id="ex2.1",
    title="From a curve of deaths to everything else",
    statement=r"""
        Show that $f(x) = \dfrac{x}{a^2}\,e^{-x/a}$, for $x \ge 0$, is a curve of deaths whenever $a > 0$. Find its
        survival function, force of mortality and mean lifetime, as formulas that hold for every $a$. To see what
        they mean, sketch the curves for $a = [[a]]$.""",
    note="The value of $a$ for the sketch is ours.",
    givens={"a": Given(35, "Scale a", 15, 60, 1, "years")},
    requires=[(lambda g: g.a > 0, "The scale must be positive.")],
    solve=lambda g: dict(survival="(1 + x/a)*exp(-x/a)", force="x/(a*(a + x))", mean="2*a"),
    answers={
        "survival": Answer("Survival function s(x)", variables=_AGE_AND_SCALE),
        "force": Answer(
            "Force of mortality",
            variables=_AGE_AND_SCALE,
            follows=["x/a^2*exp(-x/a)/survival(x, a)", _SLOPE_OF_LOG_SURVIVAL],
        ),
        "mean": Answer("Mean lifetime", variables={"a": _AGE_AND_SCALE["a"]}, follows=_AREA_UNDER_SURVIVAL),
    },
    steps=[
        r"The survival function is the area to the right of $x$: $s(x) = \int_x^\infty \dfrac u{a^2}\,e^{-u/a}\,du$. "
        r"Integrate by parts: differentiate $u/a$, and integrate $e^{-u/a}/a$. The first term, as a formula in $x$ and "
        r"$a$, is $\Big[-\dfrac ua\,e^{-u/a}\Big]_x^\infty = [[?ends = x/a*exp(-x/a)]]$.",
        r"The second term is the integral that remains: $\int_x^\infty \dfrac1a\,e^{-u/a}\,du = "
        "[[?rest = exp(-x/a)]]$.",
        "Add the two terms: $s(x) = [[?survival = (1 + x/a)*exp(-x/a)]]$.",
        r"The whole area under $f$ is $s(0) = 1$, and $f$ is never negative. So it is a curve of deaths. Its force of "
        r"mortality is the rate of deaths among those alive. Divide, and the factor $e^{-x/a}$ cancels: "
        r"$\mu_x = \dfrac{f(x)}{s(x)} = \dfrac{x/a^2}{1 + x/a} = [[?force = x/(a*(a + x))]]$.",
        r"The mean is the area under $s(x) = e^{-x/a} + a\,f(x)$. Integrate each term from 0 to $\infty$, and use the "
        r"area under $f$ that we have just found. As a formula in $a$, $\mathring e_0 = "
        r"\Big[-a\,e^{-x/a}\Big]_0^\infty + a \cdot 1 = [[?mean = 2*a]]$.",
        r"For the sketch: the slope $f'(x) = (a - x)\,e^{-x/a}/a^3$ is 0 at $x = a$, so the curve of deaths is highest "
        r"at the age [[a]]. The mean lifetime is $2 \cdot [[a]] = [[2 * a]]$ years.",
    ],
    hints=[
        "A curve of deaths is never negative and has area 1. The survival function is its area to the right of $x$.",
        r"Integrate $u\,e^{-u/a}$ by parts from $x$ to $\infty$. Then the force is $f/s$, and the mean is the area "
        "under $s$.",
    ],
    mistakes=[
        Mistake(
            "That is the share who have died by age $x$. Integrate from $x$ to infinity, not from 0 to $x$.",
            survival=lambda g: "1 - (1 + x/a)*exp(-x/a)",
        ),
        Mistake(
            "Integration by parts gives two terms, and you have only one. Differentiate yours: is it $-f$?",
            survival=lambda g: "x/a*exp(-x/a)",
        ),
        Mistake(
            "That belongs to an exponential lifetime. The factor $x$ in front changes the law.",
            survival=lambda g: "exp(-x/a)",
            force=lambda g: "1/a",
        ),
        Mistake("That is the mode, where the curve of deaths peaks. The long tail moves the mean.", mean=lambda g: "a"),
    ],
    picture=tail_and_force,
)


def candidate_survival(g: Values) -> Results:
    least = g.factor * math.log(g.base) - 1
    return dict(least=least, valid="yes" if least >= 0 else "no")


def candidate_and_its_force(g: Values) -> Picture:
    x = grid(0, 4)
    alive, force = np.exp(x - g.factor * (g.base**x - 1)), (g.least + 1) * g.base**x - 1
    curve = survival_curve(lambda _: alive, (0, 4), xlabel="x", ylabel="s(x)").hline(1)
    curve.area(x, np.maximum(alive, 1), "More alive than born", "red", base=1)
    slope = Picture("x", "Force −s′/s", ylim=(-1, 4)).hline(0).line(x, force, colour="red")
    return curve.beside(slope.area(x, np.minimum(force, 0), "Negative force", "red"))


ex2_2 = Problem(
    id="ex2.2",
    title="Is it a survival function?",
    statement=r"""
        Can $s(x) = \exp\big(x - [[factor]]\,([[base]]^x - 1)\big)$, for $x \ge 0$, be a survival function? Have your
        reason ready before you answer.""",
    givens={
        "factor": Given(0.7, "Factor", 0.4, 2, 0.1),
        "base": Given(2, "Base", 1.5, 4, 0.5, draw=(2, 4)),
    },
    requires=[(lambda g: g.base > 1 and g.factor > 0, "The base must exceed 1, and the factor must be positive.")],
    solve=candidate_survival,
    answers={"valid": Answer("Is it a survival function?", choices=("yes", "no"))},
    steps=[
        r"A survival function starts at 1, tends to 0, and never rises. Here $\ln s(x) = x - k\,(c^x - 1)$, with "
        r"$k = [[factor]]$ and $c = [[base]]$. The first test is passed, as $s(0) = e^0 = 1$. So is the second: in the "
        r"end $c^x$ grows much faster than $x$, so $\ln s(x)$ tends to $-\infty$.",
        r"For the third, find the force of mortality: $\mu_x = -(\ln s)' = k\,c^x \ln c - 1$. It grows with $x$, so "
        r"it is least at $x = 0$: $\mu_0 = k \ln c - 1 = [[?least = factor*ln(base) - 1]]$.",
        "The function rises wherever the force is negative, and nowhere else. Can it be a survival function? "
        "[[?valid]]",
        lambda g: (
            "The force is never negative, so $s$ passes all three tests."
            if g.valid == "yes"
            else "At first $s$ rises above 1, which no probability can do."
        ),
    ],
    hints=[
        "A survival function must pass three tests: at the start, in the limit, and everywhere in between.",
        r"Differentiate $\ln s(x)$. Where is that slope largest, and what is its sign there?",
    ],
    mistakes=[
        Mistake(
            "The two ends are not enough. Look at the slope just after $x = 0$, and recall that the derivative of "
            r"$c^x$ is $c^x \ln c$.",
            valid=lambda g: "yes" if g.valid == "no" else None,
        ),
        Mistake(
            "The term $+x$ alone does not decide it. Compare its slope with that of the other term, from $x = 0$ on.",
            valid=lambda g: "no" if g.valid == "yes" else None,
        ),
    ],
    picture=candidate_and_its_force,
)


def two_triangles(g: Values) -> Picture:
    x = grid(0, 100 + g.rise)
    before, after = DeMoivre(100).survival(0, x), DeMoivre(100 + g.rise).survival(0, x)
    picture = Picture("Age (drawn for ω = 100)", "Share alive", xlim=(0, 130), ylim=(0, 1.05))
    picture.area(x, before, "Expectation before", "blue").area(x, after, "Years gained", "green", base=before)
    return picture.line(x, after, colour="green").line(x, before, colour="blue")


ex2_10 = Problem(
    id="ex2.10",
    title="A new medicine under de Moivre's law",
    statement="""
        A new medicine is expected to add [[gain|year]] to the complete expectation of life at birth. Mortality follows
        de Moivre's law both before and after. By how many years does the limiting age rise?""",
    givens={"gain": Given(4, "Gain in expectation", 0.5, 15, 0.1, "years")},
    solve=lambda g: dict(rise=2 * g.gain),
    answers={"rise": Answer("Rise of the limiting age", "years")},
    steps=[
        "Under de Moivre's law the survival curve is a straight line, from 1 at birth to 0 at the limiting age "
        r"$\omega$. The expectation of life is the area of that triangle, so $\mathring e_0 = c\,\omega$ with the "
        "factor $c = [[?share = 1/2]]$.",
        r"The same holds for the new limiting age $\omega'$, so the gain in expectation is $c\,(\omega' - \omega)$. "
        r"Divide the gain by $c$: $\omega' - \omega = [[?rise = gain/share]]$ years.",
    ],
    hints=[
        "Draw de Moivre's survival curve. What shape is the area under it?",
        r"Write the expectation in terms of $\omega$, before and after, and subtract. You need neither age itself.",
    ],
    mistakes=[
        Mistake(
            "That would be so if everyone lived to the limiting age. Here deaths are spread evenly up to it.",
            rise=lambda g: g.gain,
        ),
        Mistake("It is the expectation that is half the limiting age, not the reverse.", rise=lambda g: g.gain / 2),
    ],
    picture=two_triangles,
)

PROBLEMS = [mp2_2, mp2_5, mp2_8, ex2_1, ex2_2, ex2_10]
