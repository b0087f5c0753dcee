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
        "The person is known to be among the share $s([[age]]) = [[now]]$, so every probability is divided by it.",
        "A year later the share alive is [[later]], so $q_{[[age]]} = 1 - [[later]]/[[now]]$.",
        r"The area under $s$ beyond age [[age]] is $\tfrac23 \cdot [[omega]] \cdot [[now]]^3 = [[area]]$. "
        "Divide that by [[now]] too.",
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
        "The expectation is the area under ${}_tp_x$: a rectangle of area [[limit]], less the part above the curve.",
        r"That part is $\int_0^{[[limit]]} (t/[[limit]])^{[[power]]}\,dt = [[limit]]/[[power + 1]] = [[lost]]$.",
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
        "b": Answer("Level B"),
        "survivors": Answer("Fitted survivors at that age", tolerance=2e-5),
    },
    steps=[
        r"The areas under the force are $\ln(l_{20}/l_{25}) = [[first]]$ and $\ln(l_{25}/l_{30}) = [[second]]$.",
        r"The second is the first moved five years on, so their ratio is $e^{5\alpha}$ and $\alpha = [[alpha]]$.",
        r"The first equals $B\,(e^{25\alpha} - e^{20\alpha})/\alpha$, which gives $B = [[b]]$.",
        r"From 20 to [[age]] the area is then [[area]], and $l_{[[age]]} = [[l20]]\,e^{-[[area]]}$.",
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
        "force": Answer("Force of mortality", variables=_AGE_AND_SCALE),
        "mean": Answer("Mean lifetime", variables={"a": _AGE_AND_SCALE["a"]}),
    },
    steps=[
        r"By parts, $s(x) = \int_x^\infty f(u)\,du = (1 + x/a)\,e^{-x/a}$. As $f \ge 0$ and its whole area is "
        "$s(0) = 1$, it is a curve of deaths.",
        r"In $\mu_x = f(x)/s(x)$ the exponentials cancel, which leaves $\dfrac{x}{a\,(a + x)}$.",
        r"The mean is $\int_0^\infty s(x)\,dx = a + a$. For the sketch that is [[2 * a]] years.",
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
        "It starts at $s(0) = 1$ and tends to 0, as a power of [[base]] outgrows $x$. It must also never rise.",
        r"Its force is $-(\ln s)' = [[factor]] \ln [[base]] \cdot [[base]]^x - 1$. That grows with $x$, so it is "
        "least at $x = 0$, where it is $[[least]]$.",
        lambda g: (
            "So the force is never negative, and $s$ never rises."
            if g.valid == "yes"
            else "A negative force means that $s$ rises above 1 at first, which no probability can."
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
        r"The survival curve is a straight line from 1 down to 0 at $\omega$, so the area under it is $\omega/2$.",
        r"The gain is therefore $\omega'/2 - \omega/2 = [[gain]]$. Solve for $\omega' - \omega$.",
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
