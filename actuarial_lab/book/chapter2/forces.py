"""Problems that start from a force of mortality."""

import math

import numpy as np
from scipy.special import exprel

from ...arguments import Floats
from ...life.laws import DeMoivre, Makeham, Weibull
from ...plots.survival import force_curve, grid, mark_drop, shade_under, survival_curve
from ..kit import (
    ANY_SIGN,
    Answer,
    BookReading,
    Given,
    Misprint,
    Mistake,
    NoSolution,
    Picture,
    Problem,
    Results,
    Values,
    probability,
)
from .common import whole_years


def years_lived(mu: float, term: float) -> float:
    """The years lived within `term` at a constant force, which may be zero."""
    return term * exprel(-mu * term)


def quotient_mark(name: str, symbols: str, calculation: str, *, divisor: float, limit: str) -> str:
    """The integral of an exponential, for the inside of a formula. If the exponent is zero, it is only its `limit`."""
    return f"{symbols} = [[?{name} = {calculation}]]" if divisor else f"[[?{name} = {limit}]]"


def dangerous_year(g: Values) -> Results:
    life = DeMoivre(g.omega)
    before, later = life.expectation(g.age, g.term), life.expectation(g.age + 1, g.term - 1)
    first, through = years_lived(g.mu, 1), math.exp(-g.mu)
    after = first + through * later
    return dict(before=before, first=first, through=through, later=later, after=after, change=after - before)


def years_lost_to_flying(g: Values) -> Picture:
    t, life = np.union1d(grid(0, g.term), [1]), DeMoivre(g.omega)
    before = life.survival(g.age, t)
    after = np.exp(-g.mu * np.minimum(t, 1)) * life.survival(g.age + 1, np.maximum(t - 1, 0))
    picture = Picture("Years from now", "Probability of being alive", ylim=(0, 1.05))
    picture.area(t, after, "Years lived", "blue").area(t, before, "Years lost", "red", base=after)
    return picture.line(t, before, "Without the flights", "grey", dashed=True).line(t, after, colour="blue")


def usual_years_step(g: Values) -> str:
    if g.term > g.omega - g.age:
        return (
            "He cannot live longer than that, so count only $n = m$ years. His chance of living $t$ years is "
            r"$1 - t/m$. The time that he can expect to live is the area under this line: "
            r"$\dfrac m2 = [[?before = span/2]]$ years."
        )
    return (
        "His chance of living $t$ years is $1 - t/m$. The time that he can expect to live in the next "
        r"$n = [[term]]$ years is the area under this line: $\int_0^n (1 - t/m)\,dt = "
        r"n - \dfrac{n^2}{2m} = [[?before = term - term^2/(2*span)]]$ years."
    )


def later_years_step(g: Values) -> str:
    n = "span" if g.term > g.omega - g.age else "term"
    return (
        "If he survives, de Moivre's law returns, with one year less in both $n$ and $m$. In the remaining $n - 1$ "
        r"years he can expect to live $(n - 1) - \dfrac{(n - 1)^2}{2\,(m - 1)} = "
        f"[[?later = {n} - 1 - ({n} - 1)^2/(2*(span - 1))]]$ years."
    )


mp2_3 = Problem(
    id="mp2.3",
    title="A year of ballooning",
    statement=r"""
        A man aged [[age]] has a lifetime that follows de Moivre's law with $\omega = [[omega]]$. He decides to spend
        the coming year flying balloons. For that year only, his force of mortality is the constant [[mu]] instead.
        How does this change the time that he can expect to live in the next [[term|year]]? Give the new value minus
        the old.""",
    givens={
        "age": Given(25, "Age", 18, 65, 1, "years"),
        "omega": Given(100, "Limiting age ω", 90, 120, 5, "years"),
        "mu": Given(0.1, "Force while flying", 0.01, 0.5, 0.01, draw=(0.06, 0.3)),
        "term": Given(11, "Horizon", 2, 25, 1, "years"),
    },
    requires=[
        (lambda g: g.age + 1 < g.omega, "The limiting age must be more than a year away."),
        (lambda g: g.term >= 1, "The horizon must include the year of flying."),
    ],
    solve=dangerous_year,
    answers={"change": Answer("Change in the temporary expectation", "years", within=ANY_SIGN)},
    steps=[
        r"Without the flights, his death is equally likely at any time from his age $x$ to the age $\omega$. That "
        r"period lasts $m = \omega - x = [[?span = omega - age]]$ years.",
        usual_years_step,
        r"With the flights the force is $\mu$, so he survives the first year with probability $p = e^{-\mu} = "
        "[[?through = exp(-mu)]]$.",
        lambda g: (
            r"The part of that first year that he can expect to live is $\int_0^1 e^{-\mu t}\,dt = "
            + quotient_mark("first", r"\dfrac{1 - p}\mu", "(1 - through)/mu", divisor=g.mu, limit="1")
            + "$."
        ),
        later_years_step,
        "The new expectation is the first year's part, plus $p$ times the later part: "
        "[[?after = first + through*later]] years. Keep all its digits, as we subtract next.",
        "The change is the new expectation minus the old: [[?change = after - before]] years.",
    ],
    mistakes=[
        Mistake(
            "The loss does not end with the flights: whoever dies in that year misses the later years too.",
            change=lambda g: g.first - DeMoivre(g.omega).expectation(g.age, 1),
        ),
        Mistake(
            "The high force lasts for one year only. After it, de Moivre's law returns.",
            change=lambda g: years_lived(g.mu, g.term) - g.before,
        ),
        Mistake("That is the new expectation itself. Subtract the old one.", change=lambda g: g.after),
    ],
    readings=[
        BookReading(
            "you give the size of the fall, with no sign, as the book does.",
            "That is the old value minus the new. The statement asks for the new value minus the old.",
            change=lambda g: -g.change,
        )
    ],
    picture=years_lost_to_flying,
    printed={"change": "-0.8047"},
    misprints=[Misprint("Survival after the first year", r"$e^{-0.1t}\,(75-t)/74$", r"$e^{-0.1}\,(75-t)/74$")],
)


def extra_force(g: Values) -> Results:
    area = g.extra - g.fall / 2
    return dict(area=area, factor=math.exp(-area))


def every_year_shrinks(g: Values) -> Picture:
    t, years = np.array([0, 1]), np.arange(1, 16)
    force = Picture("Time in the first year", "Extra force", ylim=(0, None))
    force.area(t, g.extra - g.fall * t, "Area = −ln(factor)", "red").line(t, g.extra - g.fall * t, colour="red")
    alive = np.asarray(DeMoivre(16).survival(0, years))
    terms = Picture("Year k, for a sample life", "Probability of living k years")
    terms.bars(years, g.factor * alive, "Kept", "blue")
    return force.beside(terms.bars(years, (1 - g.factor) * alive, "Lost", "red", base=g.factor * alive))


mp2_7 = Problem(
    id="mp2.7",
    title="An extra risk that lasts one year",
    statement=r"""
        During the coming year, $0 < t < 1$, a person's force of mortality is raised by $[[extra]] - [[fall]]\,t$.
        After that it is as before. By what factor does this multiply their curtate expectation of life?""",
    givens={
        "extra": Given(0.03, "Extra force at first", 0.01, 0.4, 0.01),
        "fall": Given(0.01, "Its fall over the year", 0, 0.1, 0.005, draw=(0.005, 0.1)),
    },
    requires=[(lambda g: g.fall <= g.extra, "The extra force cannot fall below zero.")],
    solve=extra_force,
    answers={"factor": Answer("New expectation divided by the old", tolerance=1e-4)},
    steps=[
        r"Write the extra force as $a - bt$. Its area over the year is $H = \int_0^1 (a - bt)\,dt = a - \dfrac b2 = "
        "[[?area = extra - fall/2]]$.",
        r"Forces add, so the chance $p_x$ of surviving the year is multiplied by $e^{-H}$. The curtate expectation is "
        r"$e_x = p_x\,(1 + e_{x+1})$, and $e_{x+1}$ depends only on later years, which do not change. So $e_x$ is "
        "multiplied by the same factor: $e^{-H} = [[?factor = exp(-area)]]$.",
    ],
    mistakes=[
        Mistake(
            "The extra force falls during the year. Use its integral, not its starting value.",
            factor=lambda g: math.exp(-g.extra),
        ),
    ],
    readings=[
        BookReading(
            "you give the share that is lost.",
            "That is the share that is lost. We ask for the share that remains.",
            factor=lambda g: 1 - g.factor,
        ),
        BookReading("you give the share that is lost, as the book rounds it.", factor=lambda g: round(1 - g.factor, 3)),
    ],
    picture=every_year_shrinks,
    printed={"factor": "0.975"},
)


def dying_first(g: Values) -> Results:
    return dict(first="(1 - exp(-mu*n))/(mu*(omega - x))", value=years_lived(g.mu, g.n) / (g.omega - g.age))


def deaths_that_come_first(g: Values) -> Picture:
    span = g.omega - g.age
    t, within = grid(0, span), grid(0, g.n)
    picture = Picture(
        "Time of the death of (x), years", "Probability per year", xlim=(0, max(105, span)), ylim=(0, None)
    )
    picture.area(within, np.exp(-g.mu * within) / span, "In time, and (y) still alive", "blue")
    picture.area(within, 1 / span, "In time, but (y) died earlier", "grey", base=np.exp(-g.mu * within) / span)
    picture.line([0, span, span], [1 / span, 1 / span, 0], "Density of Tₓ", "black")
    return picture.line(t, np.exp(-g.mu * t) / span, colour="blue").report("Its value", g.value)


mp2_12 = Problem(
    id="mp2.12",
    title="Which of two people dies first?",
    statement=r"""
        One person, aged $x$, follows de Moivre's law with the limiting age $\omega$. Another, aged $y$, has the
        constant force of mortality $\mu$. Their lifetimes are independent. Find a formula for the probability that
        the first dies within $n$ years, where $x + n < \omega$, and before the second. Type it with `omega` and `mu`
        for the Greek letters. To see what it means, try it at $x = [[age]]$, $\omega = [[omega]]$, $\mu = [[mu]]$
        and $n = [[n]]$.""",
    note="The numbers to try are ours.",
    givens={
        "age": Given(40, "Age x", 20, 70, 1, "years"),
        "omega": Given(100, "Limiting age ω", 90, 120, 5, "years"),
        "mu": Given(0.03, "Force μ of the second", 0.005, 0.2, 0.005),
        "n": Given(30, "Horizon n", 5, 55, 1, "years"),
    },
    requires=[
        (lambda g: g.age + g.n < g.omega, "The horizon must end before the first person reaches the limiting age.")
    ],
    solve=dying_first,
    answers={
        "first": Answer(
            "Probability of dying in time and first",
            variables={"x": (20, 50), "omega": (90, 120), "mu": (0.01, 0.1), "n": (5, 35)},
            symbols={"y": (20, 70)},
        )
    },
    steps=[
        r"Under de Moivre's law, the first person is equally likely to die at any time $t$ before they reach the age "
        r"$\omega$. As a formula in $x$ and $\omega$, the density of that time is $f = [[?density = 1/(omega - x)]]$.",
        r"The lives are independent, so at time $t$ the second person is still alive with probability $e^{-\mu t}$. "
        r"Multiply, and integrate over the $n$ years. The probability, as a formula, is $\int_0^n f\,e^{-\mu t}\,dt = "
        r"f \cdot \Big[-\dfrac{e^{-\mu t}}\mu\Big]_0^n = [[?first = (1 - exp(-mu*n))/(mu*(omega - x))]]$.",
        lambda g: (
            "With the numbers to try, it is [[?value = (1 - exp(-mu*n))/(mu*(omega - age))]]."
            if g.mu
            else r"With $\mu = 0$ the second person never dies, and it is $nf = [[?value = n/(omega - age)]]$."
        ),
    ],
    mistakes=[
        Mistake(
            "The second person need only outlive the first, not the whole $n$ years.",
            first=lambda g: "n*exp(-mu*n)/(omega - x)",
        ),
        Mistake(
            r"The first person has already reached $x$, so the density is $1/(\omega - x)$.",
            first=lambda g: "(1 - exp(-mu*n))/(mu*omega)",
        ),
    ],
    picture=deaths_that_come_first,
)


def deferred_death(g: Values) -> Results:
    life = Weibull(g.slope, 1)
    reach, outlive = life.survival(g.age, g.defer), life.survival(g.age, g.defer + 1)
    return dict(reach=reach, outlive=outlive, q=life.death(g.age, 1, g.defer))


def wait_then_die(g: Values) -> Picture:
    life, start = Weibull(g.slope, 1), g.age + g.defer
    shown = (g.age, start + 1.5)
    force = force_curve(lambda x: g.slope * x, shown)
    shade_under(force, lambda x: g.slope * x, (g.age, start), "To survive", "blue")
    shade_under(force, lambda x: g.slope * x, (start, start + 1), "To die in", "red")

    def alive(x: Floats) -> Floats:
        return np.asarray(life.survival(g.age, x - g.age))

    return force.beside(mark_drop(survival_curve(alive, shown, from_zero=False), alive, (start, start + 1), "Answer"))


ex2_4 = Problem(
    id="ex2.4",
    title="A deferred death under a rising force",
    statement=r"""
        Between the ages of [[age]] and [[age + defer + 1]] the force of mortality is $\mu_x = [[slope]]\,x$.
        Find ${}_{[[defer]]|}q_{[[age]]}$.""",
    givens={
        "slope": Given(0.001, "Slope of the force", 0.0002, 0.003, 0.0001),
        "age": Given(30, "Age", 20, 70, 1, "years"),
        "defer": whole_years(2, "Years to survive first", 0, 10, draw=(2, 6)),
    },
    solve=deferred_death,
    answers={"q": probability("Deferred probability of death")},
    steps=[
        "The symbol means that a life aged [[age]] reaches [[age + defer]], but not [[age + defer + 1]]. Each chance "
        r"of survival comes from an area under the force. For $\mu_x = kx$, the area from age $a$ to age $b$ is "
        r"$\dfrac{k\,(b^2 - a^2)}2$. From [[age]] to [[age + defer]] it is $H_1 = "
        "[[?area1 = slope*((age + defer)^2 - age^2)/2]]$.",
        "So the chance of reaching [[age + defer]] is $e^{-H_1} = [[?reach = exp(-area1)]]$. Keep all its digits, as "
        "we shall subtract a number that is close to it.",
        "From [[age]] to [[age + defer + 1]] the area is $H_2 = [[?area2 = slope*((age + defer + 1)^2 - age^2)/2]]$.",
        "So the chance of reaching [[age + defer + 1]] is $e^{-H_2} = [[?outlive = exp(-area2)]]$.",
        "The chance of dying between the two ages is the difference: "
        "${}_{[[defer]]|}q_{[[age]]} = [[?q = reach - outlive]]$.",
    ],
    hints=[
        "Say the symbol in words: how long must the life survive, and in which year must it die?",
        "It is the difference of two survival probabilities from age [[age]]. Each is $e$ to the power of minus an "
        "integral of the force.",
    ],
    mistakes=[
        Mistake(
            "That is death *within* [[defer|year]]. The bar means: survive that long, then die in the next year.",
            q=lambda g: 1 - g.reach,
        ),
        Mistake(
            "That is $q_{[[age + defer]]}$, for a life that has already reached that age. This one has yet to.",
            q=lambda g: g.q / g.reach,
        ),
        Mistake(
            "That is an integral of the force, which is not yet a probability. Survival is $e$ to minus that power.",
            q=lambda g: g.slope * (g.age + g.defer + 0.5),
        ),
    ],
    picture=wait_then_die,
)


def random_force(g: Values) -> Results:
    mean = (g.low + g.high) / 2
    alive = math.exp(-g.low * g.term) * years_lived((g.high - g.low) * g.term, 1)
    return dict(mean=mean, alive=alive, at_mean=-math.expm1(-mean * g.term), q=1 - alive)


def average_of_a_curve(g: Values) -> Picture:
    def dies(mu: Floats) -> Floats:
        return -np.expm1(-mu * g.term)

    forces = grid(0, max(3, g.high))
    picture = Picture("A person's force μ", "Their probability of dying", ylim=(0, 1.05))
    shade_under(picture.line(forces, dies(forces), colour="blue"), dies, (g.low, g.high), "The insured")
    picture.line([g.low, g.high], g.q, "Average height: the answer", "red")
    return picture.points(g.mean, g.at_mean, "At the average force", "black")


ex2_8 = Problem(
    id="ex2.8",
    title="A force that differs from person to person",
    statement=r"""
        Each of an insurer's clients has a force of mortality $\mu$ that never changes. Across the clients, $\mu$ is
        uniformly distributed between [[low]] and [[high]]. What is the probability that a client picked at random
        dies within [[term|year]]?""",
    givens={
        "low": Given(0, "Lowest force", 0, 1, 0.1, draw=(0, 0.3)),
        "high": Given(2, "Highest force", 0.5, 3, 0.1),
        "term": Given(1, "Horizon", 0.5, 4, 0.5, "years", draw=(1, 2)),
    },
    requires=[(lambda g: g.low < g.high, "The highest force must exceed the lowest.")],
    solve=random_force,
    answers={"q": probability("Probability of dying")},
    steps=[
        r"The force $\mu$ is uniform from $a = [[low]]$ to $b = [[high]]$, so its density is "
        r"$f = \dfrac1{b - a} = [[?density = 1/(high - low)]]$.",
        lambda g: (
            r"A client whose force is $\mu$ survives the time $t = [[term]]$ with probability $e^{-\mu t}$. To "
            r"average this over the clients, first integrate it over $\mu$: $I = \int_a^b e^{-\mu t}\,d\mu = "
            + quotient_mark(
                "integral",
                r"\dfrac{e^{-at} - e^{-bt}}t",
                "(exp(-low*term) - exp(-high*term))/term",
                divisor=g.term,
                limit="high - low",
            )
            + "$."
        ),
        r"So a client picked at random survives with probability $f \cdot I = [[?alive = density*integral]]$.",
        "The probability of dying is the rest: [[?q = 1 - alive]].",
    ],
    hints=[
        r"Suppose first that you knew this client's $\mu$. What would the answer be?",
        r"Average that *probability* over $\mu$, with the density $1/[[high - low]]$.",
    ],
    mistakes=[
        Mistake(
            "You averaged the force and then took the probability. The exponential is curved, so the order matters.",
            q=lambda g: g.at_mean,
        ),
        Mistake(
            r"The density of $\mu$ is $1/[[high - low]]$, not 1.",
            q=lambda g: 1 - g.alive * (g.high - g.low) if not math.isclose(g.high - g.low, 1) else None,
        ),
    ],
    picture=average_of_a_curve,
)


def two_causes(g: Values) -> Results:
    share1, share2 = DeMoivre(g.limit1).survival(0, g.term), DeMoivre(g.limit2).survival(0, g.term)
    escape1, escape2 = share1**g.weight1, share2**g.weight2
    return dict(share1=share1, share2=share2, escape1=escape1, escape2=escape2, p=escape1 * escape2)


def forces_add_and_chances_multiply(g: Values) -> Picture:
    t, whole = grid(0, g.term), grid(0, min(g.limit1, g.limit2))
    first, second = g.weight1 / (g.limit1 - t), g.weight2 / (g.limit2 - t)
    force = Picture("Years from now, t", "Force of mortality", ylim=(0, None))
    force.area(t, first, "First term", "orange").area(t, first + second, "Second term", "green", base=first)
    escape1, escape2 = (1 - whole / g.limit1) ** g.weight1, (1 - whole / g.limit2) ** g.weight2
    alive = Picture("Years from now, t", "Probability of surviving", ylim=(0, 1.05))
    alive.line(whole, escape1, "First", "orange", dashed=True).line(whole, escape2, "Second", "green", dashed=True)
    return force.beside(alive.line(whole, escape1 * escape2, "Both", "blue").points(g.term, g.p, colour="red"))


ex2_9 = Problem(
    id="ex2.9",
    title="A force made of two terms",
    statement=r"""
        A life aged $x$ has, $t$ years later, the force of mortality
        $\mu_{x+t} = \dfrac{[[weight1]]}{[[limit1]] - t} + \dfrac{[[weight2]]}{[[limit2]] - t}$, for as long as both
        denominators are positive. Find ${}_{[[term]]}p_x$.""",
    givens={
        "weight1": Given(1, "First numerator", 1, 4, 1, draw=(1, 2)),
        "limit1": Given(85, "First limit", 60, 95, 5, "years"),
        "weight2": Given(3, "Second numerator", 1, 5, 1, draw=(2, 4)),
        "limit2": Given(105, "Second limit", 100, 130, 5, "years"),
        "term": Given(20, "Years to survive", 5, 55, 5, "years", draw=(5, 35)),
    },
    requires=[(lambda g: g.term < min(g.limit1, g.limit2), "Nobody lives that long: the force becomes infinite.")],
    solve=two_causes,
    answers={"p": probability("Probability of surviving")},
    steps=[
        r"Treat the two terms as two causes of death. Each has the form $\dfrac c{m - t}$. Over $n = [[term]]$ years, "
        r"the area under it is $H = \int_0^n \dfrac c{m - t}\,dt = -c \ln\dfrac{m - n}m$. So the chance of not dying "
        r"of this cause is $e^{-H} = \Big(\dfrac{m - n}m\Big)^c$. For the first cause, $c = [[weight1]]$ and "
        "$m = [[limit1]]$, and the chance is [[?escape1 = ((limit1 - term)/limit1)^weight1]].",
        "For the second cause, $c = [[weight2]]$ and $m = [[limit2]]$, and the chance of not dying of it is "
        "[[?escape2 = ((limit2 - term)/limit2)^weight2]].",
        "The forces add, so these chances multiply: ${}_{[[term]]}p_x = [[?p = escape1*escape2]]$.",
    ],
    hints=[
        "Survival is $e$ to the power of minus the integral of the force. Integrate the two terms separately.",
        r"Each integral is a logarithm, and $e^{c \ln u} = u^c$. Mind the sign that comes from $-t$.",
    ],
    mistakes=[
        Mistake("A numerator in the force becomes a power in the probability.", p=lambda g: g.share1 * g.share2),
        Mistake(
            r"That exceeds 1. The integral of $1/(m - t)$ is $-\ln(m - t)$, with a minus sign.", p=lambda g: 1 / g.p
        ),
        Mistake(
            "You added the chances of dying from each term, which counts some deaths twice. Add the forces instead.",
            p=lambda g: g.escape1 + g.escape2 - 1,
        ),
    ],
    picture=forces_add_and_chances_multiply,
)


def stepped_force(g: Values) -> Results:
    wait = min(max(g.change - g.age, 0), g.term)
    early, reach, late = years_lived(g.mu1, wait), math.exp(-g.mu1 * wait), years_lived(g.mu2, g.term - wait)
    return dict(wait=wait, early=early, reach=reach, late=late, expectation=early + reach * late)


def stepped_survival(g: Values, t: Floats) -> Floats:
    return np.exp(-g.mu1 * np.minimum(t, g.wait) - g.mu2 * np.maximum(t - g.wait, 0))


def two_stretches(g: Values) -> Picture:
    def alive(x: Floats) -> Floats:
        return stepped_survival(g, x - g.age)

    picture = survival_curve(alive, (g.age, g.age + g.term), ylabel="Probability of being alive")
    shade_under(picture, alive, (g.age, g.age + g.wait), "Years lived at the first force", "blue")
    return shade_under(picture, alive, (g.age + g.wait, g.age + g.term), "At the second", "orange")


def first_stretch_step(g: Values) -> str:
    wait = "change - age" if g.age <= g.change <= g.age + g.term else "min(max(change - age, 0), term)"
    return (
        "Split the [[term|year]] into the time before age [[change]], when the force is $\\mu_1 = [[mu1]]$, and the "
        f"time after it. In years, the first period lasts $n_1 = [[?wait = {wait}]]$."
    )


ex2_11 = Problem(
    id="ex2.11",
    title="An expectation across a step in the force",
    statement=lambda g: (
        f"The force of mortality is [[mu1]] from age {min(30, g.age):g} to [[change]], and [[mu2]] from there to age "
        f"{max(50, g.age + g.term):g}. "
        r"Find $\mathring e_{[[age]]:\overline{[[term]]}|}$, the time that a life aged [[age]] can expect to live in "
        "the next [[term|year]]."
    ),
    givens={
        "mu1": Given(0.01, "First force", 0.005, 0.1, 0.005, draw=(0.005, 0.03)),
        "mu2": Given(0.02, "Second force", 0.005, 0.2, 0.005, draw=(0.035, 0.08)),
        "change": Given(40, "The force changes at", 36, 48, 1, "years"),
        "age": Given(35, "Age", 30, 39, 1, "years"),
        "term": Given(10, "Horizon", 2, 20, 1, "years"),
    },
    requires=[(lambda g: g.change > min(30, g.age), "The force must change after the first stretch begins.")],
    solve=stepped_force,
    answers={"expectation": Answer("Temporary expectation of life", "years")},
    steps=[
        first_stretch_step,
        r"The chance of surviving the first period is $p_1 = e^{-\mu_1 n_1} = [[?reach = exp(-mu1*wait)]]$. Keep all "
        "the digits of such a chance, as we subtract it from 1.",
        lambda g: (
            r"The expected time lived in it is the area under the survival curve: $\int_0^{n_1} e^{-\mu_1 t}\,dt = "
            + quotient_mark("early", r"\dfrac{1 - p_1}{\mu_1}", "(1 - reach)/mu1", divisor=g.mu1, limit="wait")
            + "$ years."
        ),
        r"The second period has the force $\mu_2 = [[mu2]]$. In years, it lasts $n_2 = [[?rest = term - wait]]$.",
        r"Someone who is alive at its start survives it with probability $p_2 = e^{-\mu_2 n_2} = "
        "[[?through = exp(-mu2*rest)]]$.",
        lambda g: (
            "In the second period, that person can expect to live $"
            + quotient_mark("late", r"\dfrac{1 - p_2}{\mu_2}", "(1 - through)/mu2", divisor=g.mu2, limit="rest")
            + "$ years."
        ),
        "Only the share $p_1$ start the second period. So multiply its time by $p_1$, and add the two times: "
        r"$\mathring e_{[[age]]:\overline{[[term]]}|} = [[?expectation = early + reach*late]]$ years.",
    ],
    hints=[
        "The answer is the area under the survival curve. Split it at the age where the force changes.",
        "On each part the curve is an exponential. The second does not start from 1: how high is it at [[change]]?",
    ],
    mistakes=[
        Mistake(
            "The second stretch is lived only by those who reach [[change]]. Weight it by that probability.",
            expectation=lambda g: g.early + g.late,
        ),
        Mistake(
            "The second force acts only from age [[change]]. You applied it to the earlier years of the survivors too.",
            expectation=lambda g: g.early + math.exp(-g.mu2 * g.wait) * g.late,
        ),
        Mistake(
            "That counts whole years only. The complete expectation is an integral, not a sum.",
            expectation=lambda g: stepped_survival(g, np.arange(1, min(g.term, 1000) + 1.0)).sum(),
        ),
    ],
    picture=two_stretches,
)


def makeham_constant(g: Values) -> Results:
    total, ageing = -math.log(g.p), g.term * exprel(g.alpha * g.term)
    if ageing > total:
        raise NoSolution("Ageing alone leaves fewer survivors than that, so A would have to be negative.")
    return dict(total=total, ageing=ageing, a=(total - ageing) / g.term)


def room_for_accidents(g: Values) -> Picture:
    x = grid(0, g.term)
    force = Picture("Age x", "Force of mortality", ylim=(0, None)).area(x, g.a, "A", "orange")
    force.area(x, g.a + np.exp(g.alpha * x), "Ageing", "blue", base=g.a)
    alive = survival_curve(lambda t: Makeham(g.a, 1, g.alpha).survival(0, t), (0, 1), xlabel="Age x")
    alive.line(grid(0, 1), Makeham(0, 1, g.alpha).survival(0, grid(0, 1)), "With A = 0", "grey", dashed=True)
    return force.beside(alive.points(g.term, g.p, "Given", "red"))


ex2_12 = Problem(
    id="ex2.12",
    title="The missing constant in Makeham's law",
    statement=r"""
        A force of mortality has Makeham's form $\mu_x = A + e^{[[alpha]]x}$, for $x \ge 0$. It is known that
        ${}_{[[term]]}p_0 = [[p]]$. Find $A$.""",
    givens={
        "alpha": Given(2, "Rate of ageing α", 0.5, 3, 0.5, draw=(1.5, 3)),
        "term": Given(0.4, "Age reached", 0.1, 0.8, 0.05, draw=(0.2, 0.6)),
        "p": Given(0.5, "Probability of reaching it", 0.1, 0.8, 0.05),
    },
    requires=[(lambda g: 0 < g.p < 1 and g.term > 0, "The age must be positive, and the probability between 0 and 1.")],
    solve=makeham_constant,
    answers={"a": Answer("Constant A", absolute=0.0005)},
    steps=[
        "The chance $p$ of reaching the age $t = [[term]]$ is $e^{-H}$, where $H$ is the area under the force from 0 "
        r"to $t$. So $H = -\ln p = [[?total = -ln(p)]]$. Keep all the digits, as we shall subtract.",
        lambda g: (
            r"The term $e^{\alpha x}$, with $\alpha = [[alpha]]$, makes up a part of that area: "
            r"$G = \int_0^t e^{\alpha x}\,dx = "
            + quotient_mark(
                "ageing",
                r"\dfrac{e^{\alpha t} - 1}\alpha",
                "(exp(alpha*term) - 1)/alpha",
                divisor=g.alpha,
                limit="term",
            )
            + "$."
        ),
        r"The rest of the area is a rectangle of width $t$ and height $A$. So $A = \dfrac{H - G}t = "
        "[[?a = (total - ageing)/term]]$.",
    ],
    hints=[
        "Write the given probability through the integral of the force, and take logarithms.",
        r"The integral of $A$ is $[[term]]\,A$. Integrate the exponential from 0 to [[term]], and solve for $A$.",
    ],
    mistakes=[
        Mistake("That is the area under the constant. Divide by its width, [[term]].", a=lambda g: g.total - g.ageing),
        Mistake(
            "Integrating $e^{[[alpha]]x}$ brings a factor $1/[[alpha]]$.",
            a=lambda g: (g.total - g.alpha * g.ageing) / g.term,
        ),
        Mistake(
            "The lower limit of the integral counts too: $e^0$ is 1, not 0.",
            a=lambda g: g.a - 1 / (g.alpha * g.term),
        ),
    ],
    picture=room_for_accidents,
)

PROBLEMS = [mp2_3, mp2_7, mp2_12, ex2_4, ex2_8, ex2_9, ex2_11, ex2_12]
