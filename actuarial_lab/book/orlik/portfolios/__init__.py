"""Orlik's chapter 3: portfolios, the regulator's tariffs, and the collective and dynamic models."""

from ...kit import Chapter, Misprint
from .individual import or38, or39, or40, or41, or42, or43, or44
from .ruin import or55, or56, or57
from .sums import or45, or46, or47, or48, or54
from .tariffs import or49, or50, or51, or52, or53

CHAPTER = Chapter(
    title="Orlik 3. Portfolios, tariffs and ruin",
    notebook="companions/orlik-3-portfolios.ipynb",
    problems=[
        *(or38, or39, or40, or41, or42, or43, or44, or45, or46, or47),
        *(or48, or49, or50, or51, or52, or53, or54, or55, or56, or57),
    ],
    misprints=[
        Misprint("Section 3.3, Theorem 3", r"the parameters $\alpha$, $p$", "$r$, $p$, as in its formula"),
        Misprint("Section 3.4, the Poisson process", r"the intensity $\lambda t$", r"$\lambda$"),
        Misprint("Formula (3.4.10b)", "only the formula for $m_S(r)$", "the condition $m_S(r) = e^{cr}$"),
        Misprint("Proof after (3.4.10b)", r"$e^{-\lambda t(m_X(r) - 1)}$", r"$e^{\lambda t(m_X(r) - 1)}$"),
        Misprint(
            r"The same proof, as $\theta \to \infty$",
            r"$R \to \infty$",
            "$R$ tends to the end of the range in which $m_X$ is finite",
        ),
        Misprint("The martingale", r"$\exp\{\lambda m_X(R) - 1\}$", r"$\exp\{\lambda(m_X(R) - 1)\}$"),
        Misprint("Formula (3.4.12)", r"$\psi$ under the integral", r"$\psi_{k-1}$"),
        Misprint("The closing remark", r"$R \in [0, 2\mu_1/\mu_2]$", r"$0 < R < 2\theta\mu_1/\mu_2$"),
    ],
)
