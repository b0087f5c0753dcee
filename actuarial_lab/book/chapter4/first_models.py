"""Model problems 4.1 to 4.5: four single premiums, and a company with one customer."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from ...arguments import Floats
from ...life.benefits import annuity, insurance
from ...life.ready import chernivtsi_table
from ...life.tables import LifeTable
from ..chapter3.pictures import expected_payments
from ..chapter3.year_by_year import ex3_15
from ..kit import PROBABILITY, Answer, Given, Misprint, Mistake, Picture, Problem, Results, Values, rate, repeated
from .common import falling

_MOST_GUESSES = 12


def deferred_moments(g: Values, wait: ArrayLike) -> tuple[Floats, Floats]:
    """The mean and standard deviation of the present value of a cover that starts after `wait` years."""
    mean, second = (
        g.mu / (g.mu + delta) * np.exp(-(g.mu + delta) * np.asarray(wait)) for delta in (g.delta, 2 * g.delta)
    )
    return g.benefit * mean, g.benefit * np.sqrt(second - mean**2)


def affordable_wait(g: Values) -> Results:
    net, std = deferred_moments(g, 0)
    deviations = (g.premium - net) / std

    def overspend(wait: float) -> float:
        mean, spread = deferred_moments(g, wait)
        return float(mean + deviations * spread - g.budget)

    longest = 1.0
    while overspend(longest) > 0:
        longest *= 2
    wait = optimize.brentq(overspend, 0, longest) if overspend(0) > 0 else 0.0
    return dict(deviations=float(deviations), wait=wait)


def guesses_needed(g: Values) -> int | None:
    """How many guesses bring the wait to five digits. None if they are too many to list."""
    wait = 0.0
    for count in range(1, _MOST_GUESSES + 1):
        mean, spread = deferred_moments(g, wait)
        wait += math.log((mean + g.deviations * spread) / g.budget) / (g.mu + g.delta)
        if count > 1 and math.isclose(wait, g.wait, rel_tol=5e-6, abs_tol=1e-12):
            return count
    return None


def better_guesses(g: Values) -> str:
    def after(guess: int) -> str:
        return f"ln(net/budget*(1 + deviations*sqrt(ratio*exp(mu*guess{guess}) - 1)))/(mu + delta)"

    needed = guesses_needed(g)
    lines = [f"- $m_{{{k + 1}}} = [[?guess{k + 1} = {after(k)}]]$" for k in range(1, (needed or 3) - 1)]
    end = (
        rf"One more round gives about five correct digits: $m \approx [[?wait = {after(needed - 1)}]]$ years."
        if needed
        else "At these numbers that takes many rounds. They end at $m = [[?wait]]$ years."
    )
    lead = "Put each guess on the right to get a better one, until the digits stop changing."
    return "\n\n".join(filter(None, [lead, "\n".join(lines), end]))


def premium_against_wait(g: Values) -> Picture:
    waits = np.linspace(0, max(10, 1.3 * g.wait), 120)
    net, std = deferred_moments(g, waits)
    picture = Picture("Years without cover m", "Premium per employee", xlim=(0, None), ylim=(0, None))
    picture.area(waits, net, "Net premium", "blue").area(waits, net + g.deviations * std, "Loading", "orange", base=net)
    picture.line(waits, net + g.deviations * std, colour="orange").hline(g.budget, "Budget", "black")
    return picture.points(g.wait, g.budget, colour="red").report("Loading, in deviations", g.deviations)


mp4_1 = Problem(
    id="mp4.1",
    title="Waiting for cover to fit a budget",
    statement=r"""
        A firm wants whole-life cover for its employees, with [[benefit]] paid at the moment of each death. The insurer
        quotes a single premium of [[premium]] for each, but the firm can spend only [[budget]]. So the insurer offers
        to start the cover $m$ years later. It sets every premium, by the normal approximation, so that the group's
        premiums meet its claims with one and the same probability. The force of interest is $\delta = [[delta]]$,
        and all employees have the constant force of mortality $\mu = [[mu]]$. Find $m$.""",
    givens={
        "benefit": Given(1000, "Benefit", 900, 1100, 10, draw=False),
        "premium": Given(449.35, "Quoted premium", 400, 600, 5, draw=(420, 520)),
        "budget": Given(400, "Budget", 200, 445, 5, draw=(280, 400)),
        "delta": Given(0.06, "Force of interest δ", 0.05, 0.1, 0.005, draw=(0.055, 0.07)),
        "mu": Given(0.04, "Force of mortality μ", 0.02, 0.048, 0.002, draw=(0.034, 0.046)),
    },
    requires=[
        (lambda g: min(g.benefit, g.budget, g.delta, g.mu) > 0, "The amounts and both forces must be positive."),
        (
            lambda g: g.premium >= g.benefit * g.mu / (g.mu + g.delta) * (1 - 1e-12),
            "The quoted premium is below the net premium, so it holds no loading.",
        ),
        (lambda g: g.budget <= g.premium, "The firm can afford the cover as it stands."),
    ],
    solve=affordable_wait,
    answers={"wait": Answer("Years until the cover starts", "years")},
    steps=[
        r"Let $Z$ be the present value of one employee's benefit $S$. With no wait, its mean is the net premium, "
        r"$M = S\,\dfrac{\mu}{\mu + \delta} = [[?net = benefit*(mu/(mu + delta))]]$.",
        r"Doubling $\delta$ gives the second moment, $\mathrm EZ^2 = S^2\mu/(\mu + 2\delta)$. Divided by $M^2$, it is "
        r"$G = \dfrac{(\mu + \delta)^2}{\mu\,(\mu + 2\delta)} = [[?ratio = (mu + delta)^2/(mu*(mu + 2*delta))]]$.",
        r"So the standard deviation of $Z$ is $\sigma = M\sqrt{G - 1} = [[?std = net*sqrt(ratio - 1)]]$.",
        r"By the normal approximation, the premium is $M + c\,\sigma$. The multiple $c$ depends only on the size of "
        "the group and on the insurer's probability, so it is the same for any wait. The quoted premium gives it: "
        "$c = [[?deviations = (premium - net)/std]]$.",
        r"With a wait of $m$ years, the employee must survive it, and the benefit is discounted over it. That "
        r"multiplies the mean by $e^{-(\mu + \delta)m}$, and the second moment by $e^{-(\mu + 2\delta)m}$. So $G$ is "
        r"multiplied by $e^{\mu m}$. The premium must equal the budget $P$: "
        r"$$M\,e^{-(\mu + \delta)m}\big(1 + c\sqrt{G\,e^{\mu m} - 1}\big) = P.$$",
        r"No formula solves this, so we improve a guess. Take logarithms: "
        r"$$m = \frac{1}{\mu + \delta}\,\ln\Big(\frac MP\,\big(1 + c\sqrt{G\,e^{\mu m} - 1}\big)\Big).$$ "
        "Put $m = 0$ on the right, to get the first guess: "
        "$m_1 = [[?guess1 = ln(net/budget*(1 + deviations*sqrt(ratio - 1)))/(mu + delta)]]$.",
        better_guesses,
    ],
    mistakes=[
        Mistake(
            "You kept the relative loading as it was. It changes with the wait, as the spread does.",
            wait=lambda g: np.log(g.premium / g.budget) / (g.mu + g.delta),
        )
    ],
    picture=premium_against_wait,
    printed={"wait": "1.23789"},
    misprints=[
        Misprint(
            "Under the root (twice)",
            r"$\sqrt{G}\,e^{\mu m - 1}$",
            r"$\sqrt{G\,e^{\mu m} - 1}$, where $G = (\mu + \delta)^2/\big(\mu(\mu + 2\delta)\big)$",
        ),
        Misprint(r"$x_\alpha/\sqrt N$", r"$P_0\,\mu/(\mu + \delta)$", r"$P_0\,(\mu + \delta)/\mu$"),
        Misprint("Result", "1.23789", "[[wait]]", part="wait"),
    ],
)


def years_to_save(g: Values) -> Floats:
    """How long the company needs to afford each of the two benefits."""
    return np.maximum(np.array([g.natural_sum, g.accident_sum]) - g.capital, 0) / g.premium


def one_customer_statement(g: Values) -> str:
    tabulated = g.premium > 0 and set(g.age + years_to_save(g)) <= {g.age, g.age1, g.age2}
    return f"""
        A company with a capital of [[capital]] insures just one person, aged [[age]], who pays premiums continuously
        at the rate of [[premium]] a year for life. At the moment of death it owes [[accident_sum]] if the cause is an
        accident and [[natural_sum]] otherwise. At any age, a death is accidental with probability [[accident]]. Money
        earns no interest. Find the probability of ruin, given $l_{{[[age]]}} = [[l0]]$, $l_{{[[age1]]}} = [[l1]]$
        and $l_{{[[age2]]}} = [[l2]]$. {"" if tabulated else "Between these ages, take $l_x$ to be linear."}"""


def one_customer(g: Values) -> Results:
    years = years_to_save(g)
    early = 1 - np.interp(g.age + years, [g.age, g.age1, g.age2], [g.l0, g.l1, g.l2]) / g.l0
    return dict(
        natural_years=years[0],
        accident_years=years[1],
        natural_early=early[0],
        accident_early=early[1],
        ruin=early @ [1 - g.accident, g.accident],
    )


def survivors_when_safe(g: Values, cause: str) -> str:
    """The step that finds l at the age when the company can first pay for this cause of death."""
    reached, ages = g.age + getattr(g, f"{cause}_years"), (g.age, g.age1, g.age2)
    lead = f"The customer's age is then [[age + {cause}_years]]."
    if reached in ages:
        return f"{lead} The survivors at that age are given: $l = [[?{cause}_alive = l{ages.index(reached)}]]$."
    start, end, above, below = ("age", "age1", "l0", "l1") if reached < g.age1 else ("age1", "age2", "l1", "l2")
    share = f"(age + {cause}_years - {start})/({end} - {start})"
    first, last = f"l_{{[[{start}]]}}", f"l_{{[[{end}]]}}"
    return (
        f"{lead} It lies between [[{start}]] and [[{end}]], and the share of that interval that has passed is "
        f"$s = [[?{cause}_share = {share}]]$. The survivors fall in a straight line, so at that age they number "
        rf"$l = {first} - s\,({first} - {last}) = [[?{cause}_alive = {above} - {cause}_share*({above} - {below})]]$."
    )


def saving_against_dying(g: Values) -> Picture:
    t = np.array([g.age, g.age1, g.age2]) - g.age
    assets = Picture("Years from issue", "Money", ylim=(0, None)).line(t, g.capital + g.premium * t, "Assets", "blue")
    dead = Picture("Years from issue", "Probability of having died", percent="y", ylim=(0, None))
    dead.line(t, 1 - np.array([g.l0, g.l1, g.l2]) / g.l0, colour="grey")
    for label, colour, benefit, years, early in (
        ("Natural", "orange", g.natural_sum, g.natural_years, g.natural_early),
        ("Accident", "red", g.accident_sum, g.accident_years, g.accident_early),
    ):
        assets.line([0, years], benefit, label, colour).points(years, benefit, colour=colour)
        dead.line(years, [0, early], colour=colour).points(years, early, colour=colour)
    return assets.beside(dead)


mp4_2 = Problem(
    id="mp4.2",
    title="A company with one customer",
    statement=one_customer_statement,
    givens={
        "capital": Given(10, "Capital", 10, 50, 2, draw=(10, 24)),
        "premium": Given(2, "Premium rate", 2, 5, 0.5, draw=(2, 3)),
        "natural_sum": Given(40, "Natural benefit", 20, 60, 5, draw=(35, 50)),
        "accident_sum": Given(80, "Accident benefit", 50, 80, 5, draw=(60, 80)),
        "accident": Given(0.1, "Share of accidents", 0, 0.5, 0.05, draw=(0.05, 0.3)),
        "age": Given(30, "Age at issue", unit="years"),
        "age1": Given(45, "Second age in the table", unit="years"),
        "age2": Given(65, "Third age in the table", unit="years"),
        "l0": Given(96_307, "Survivors at issue", 94_000, 99_000, 100, draw=False),
        "l1": Given(92_181, "At the second age", 85_000, 96_000, 100, draw=(91_000, 93_000)),
        "l2": Given(78_160, "At the third age", 60_000, 85_000, 100, draw=(74_000, 80_000)),
    },
    requires=[
        falling("l0", "l1", "l2"),
        (lambda g: g.age < g.age1 < g.age2, "The three ages must rise."),
        (lambda g: g.accident <= 1, "The share of accidents cannot exceed 1."),
        (lambda g: g.premium > 0, "The premium must be positive."),
        (
            lambda g: g.age + years_to_save(g).max() <= g.age2 + 1e-9,
            "The company is still short of a benefit at age [[age2]], where the table ends.",
        ),
    ],
    solve=one_customer,
    answers={"ruin": Answer("Probability of ruin", digits=3, within=PROBABILITY)},
    steps=[
        r"After $t$ years the company holds $[[capital]] + [[premium]]\,t$. It is ruined if the customer dies while "
        "that is less than the benefit. To find the time that it needs to save enough, divide what the capital lacks, "
        "if anything, by the premium rate. For a natural death, that is "
        "[[?natural_years = max(natural_sum - capital, 0)/premium]] years.",
        lambda g: survivors_when_safe(g, "natural"),
        r"The probability of dying before that age is $q_1 = 1 - \dfrac{l}{l_{[[age]]}} = "
        "[[?natural_early = 1 - natural_alive/l0]]$.",
        "For an accident, the time that the company needs to save enough is "
        "[[?accident_years = max(accident_sum - capital, 0)/premium]] years.",
        lambda g: survivors_when_safe(g, "accident"),
        r"The probability of dying before that age is $q_2 = 1 - \dfrac{l}{l_{[[age]]}} = "
        "[[?accident_early = 1 - accident_alive/l0]]$.",
        "The cause of death does not depend on the age. So weight $q_1$ and $q_2$ by the probabilities of their "
        "causes. The probability of ruin is [[?ruin = (1 - accident)*natural_early + accident*accident_early]].",
    ],
    mistakes=[Mistake("That is the ruin by a natural death alone.", ruin=lambda g: (1 - g.accident) * g.natural_early)],
    picture=saving_against_dying,
    printed={"ruin": "0.0574"},
)


def three_rising_benefits(g: Values) -> Results:
    life, benefits = LifeTable.from_rates(g.slope * np.arange(1, 4)), np.array([g.first, g.second, g.third])
    deaths = np.asarray(life.death(0, 1, np.arange(3)))
    value = insurance(life, 0, g.i, benefit=benefits)
    return dict(expected=benefits * deaths, value=value)


mp4_3 = Problem(
    id="mp4.3",
    title="Three years, three benefits",
    statement=r"""
        A three-year term insurance pays at the end of the year of death: [[first]] for a death in the first year,
        [[second]] in the second and [[third]] in the third. The yearly probabilities of death are
        $q_{x+k} = [[slope]]\,(k + 1)$ for $k = 0, 1, 2$, and $i = [[i]]$. Find the actuarial present value of the
        benefit.""",
    givens={
        "first": Given(300_000, "Benefit in year 1", 100_000, 600_000, 10_000, draw=(200_000, 300_000)),
        "second": Given(350_000, "Benefit in year 2", 100_000, 600_000, 10_000, draw=(310_000, 390_000)),
        "third": Given(400_000, "Benefit in year 3", 100_000, 600_000, 10_000, draw=(400_000, 500_000)),
        "slope": Given(0.02, "First year's q", 0.005, 0.3, 0.005, draw=(0.01, 0.05)),
        "i": rate(0.06, high=0.15),
    },
    requires=[(lambda g: 3 * g.slope <= 1, "The third year's probability of death would exceed 1.")],
    solve=three_rising_benefits,
    answers={"value": Answer("Actuarial present value")},
    steps=[
        "Multiply each year's benefit by the probability of dying in that year, and discount from the year's end. For "
        "the first year the probability is $q_x = [[slope]]$, so today that year's cover is worth "
        "[[?year1 = first*slope/(1 + i)]].",
        r"To die in the second year, one must survive the first. The probability is "
        r"$(1 - q_x)\,q_{x+1} = [[?death2 = (1 - slope)*2*slope]]$.",
        "So today the second year's cover is worth [[?year2 = second*death2/(1 + i)^2]].",
        r"To die in the third year, one must survive two. The probability is "
        r"$(1 - q_x)(1 - q_{x+1})\,q_{x+2} = [[?death3 = (1 - slope)*(1 - 2*slope)*3*slope]]$.",
        "So today the third year's cover is worth [[?year3 = third*death3/(1 + i)^3]].",
        "The actuarial present value is the sum for the three years: [[?value = year1 + year2 + year3]].",
    ],
    mistakes=[
        Mistake(
            "Each $q$ applies only to those who are alive at the start of its year.",
            value=lambda g: sum(
                k * g.slope * b / (1 + g.i) ** k for k, b in enumerate((g.first, g.second, g.third), 1)
            ),
        )
    ],
    picture=lambda g: expected_payments([1, 2, 3], g.expected, g.i),
    printed={"value": "36829"},
    misprints=[
        Misprint(
            "The three values of $Z$",
            "the bare benefits",
            "the benefits times $v$, $v^2$ and $v^3$",
        )
    ],
)

mp4_4 = repeated(ex3_15, "mp4.4", printed={"premium": "64559"}, note="The book also sets this as exercise 3.15.")


def pension_with_refund(g: Values) -> Results:
    life, wait = chernivtsi_table(), g.retirement - g.age
    pension, refund = annuity(life, g.age, g.i, defer=wait), insurance(life, g.age, g.i, term=wait)
    return dict(
        deferred=pension,
        term_cover=refund,
        amount=g.pension * pension / (1 - refund),
        price=f"{g.pension:.15g}*a/(1 - A)",
    )


def refunds_then_pensions(g: Values) -> Picture:
    life = chernivtsi_table()
    early, late = np.arange(g.retirement - g.age), np.arange(g.retirement, life.ages[-1] + 1) - g.age
    picture = Picture("Age at payment", "Expected present value, UAH")
    refunds = g.amount * life.death(g.age, 1, early) / (1 + g.i) ** (early + 1)
    pensions = g.pension * life.survival(g.age, late) / (1 + g.i) ** late
    picture.bars(g.age + late, pensions, "Pensions", "blue")
    picture.bars(g.age + early + 1, refunds, "Refunds", "orange", base=pensions[0] * (early == early[-1]))
    return picture.report("Price R", g.amount, "UAH").report("With no refund", g.pension * g.deferred, "UAH")


mp4_5 = Problem(
    id="mp4.5",
    title="A pension whose price is refunded",
    statement=r"""
        A person aged [[age]] pays a single premium $R$ for a life pension of [[pension]] UAH a year, the first
        payment at age [[retirement]]. If they die before that age, their heirs get $R$ back, without interest, at
        the end of the year of death. Find a formula for the net premium $R$ in terms of
        $$a = {}_{[[retirement - age]]|}\ddot a_{[[age]]} \quad\text{and}\quad
        A = A^1_{[[age]]:\overline{[[retirement - age]]}|}.$$
        Type it with the letters `a` and `A`. To see what it means, try it on the Chernivtsi life table
        at $i = [[i]]$.""",
    note="The book gives no table and no rate; those to try are ours.",
    givens={
        "age": Given(35, "Age at purchase", 20, 60, 1, "years", whole=True, draw=(25, 50)),
        "retirement": Given(65, "Pension age", 55, 75, 5, "years", whole=True, draw=(60, 70)),
        "pension": Given(1000, "Yearly pension", 500, 5000, 100, "UAH"),
        "i": rate(0.05, high=0.12),
    },
    requires=[(lambda g: g.age < g.retirement <= 100, "The pension must start after the purchase, and by age 100.")],
    solve=pension_with_refund,
    answers={"price": Answer("Single premium R", variables={"a": (1, 6), "A": (0.05, 0.4)}, symbols={"ä": "a"})},
    steps=[
        "The insurer makes two promises. The first is the pension, a deferred life annuity. A pension of 1 a year is "
        "worth $a$, so as a formula this one is worth [[?pensions = pension*a]].",
        r"The second is the refund. It is a term insurance for the sum $R$, so it is worth $R\,A$.",
        r"The net premium equals the value of both promises: $R = [[pension]]\,a + R\,A$. Move $R\,A$ to the left, "
        "and solve for $R$ as a formula in $a$ and $A$: $R = [[?price = pension*a/(1 - A)]]$.",
        r"To try it, $a$ and $A$ must be added up over the life table, year by year, which is work for a computer. It "
        r"gives $a = [[deferred]]$ and $A = [[term_cover]]$, so "
        r"$R = \dfrac{[[pension]] \cdot [[deferred]]}{1 - [[term_cover]]} = [[amount]]$ UAH.",
    ],
    mistakes=[
        Mistake("That buys the pension alone. The refund has a cost too.", price=lambda g: f"{g.pension}*a"),
        Mistake(
            "The heirs get back the whole of $R$, including the part that paid for the refund.",
            price=lambda g: f"{g.pension}*a*(1 + A)",
        ),
    ],
    picture=refunds_then_pensions,
    misprints=[Misprint("Equation of value", r"$R \cdot R \cdot A^1$", r"$R \cdot A^1$")],
)

PROBLEMS = [mp4_1, mp4_2, mp4_3, mp4_4, mp4_5]
