"""Chapter 7: ruin in continuous time."""

from ..kit import Chapter, Misprint
from .adjustment import ex7_3, ex7_6, mp7_6
from .dividends import mp7_2
from .exponential import ex7_2, ex7_5, ex7_7, mp7_1, mp7_5, mp7_7, mp7_8
from .few_claims import ex7_1, ex7_8, mp7_3
from .yearly import ex7_4, mp7_4

CHAPTER = Chapter(
    title="7. Ruin",
    notebook="07-ruin.ipynb",
    problems=[
        *(mp7_1, mp7_2, mp7_3, mp7_4, mp7_5, mp7_6, mp7_7, mp7_8),
        *(ex7_1, ex7_2, ex7_3, ex7_4, ex7_5, ex7_6, ex7_7, ex7_8),
    ],
    misprints=[
        Misprint("Formula (7.10), first term", r"$\bar R(u + c)$", r"$\bar R(u + c\Delta)$"),
        Misprint("After (7.13), and Theorem 7.4", r"$\lambda m/A$", r"$\lambda m/c$"),
        Misprint("Before (7.17)", r"$\bar R(u) = 1 - \lambda m/c$", r"$\bar R(0) = 1 - \lambda m/c$"),
        Misprint("Formula (7.19)", "the integral from 0", "from $u$"),
        Misprint("Before (7.22)", r"$\int e^{ry}\,y\,dL(y) = 1$", r"$\int e^{ry}\,dL(y) = 1$"),
        Misprint(
            "Formula (7.23)",
            r"the inner integral from 0, and the result $\frac1r \cdot \frac{r}{1+\theta}$",
            r"from $s$, and $\frac1r \cdot \frac{\theta}{1+\theta}$",
        ),
        Misprint("After (7.29)", r"$h(r) = c/\lambda$", r"$h(r) = cr/\lambda$"),
        Misprint("Formula (7.30)", "$e^{Ru}$", "$e^{ry}$"),
        Misprint("Formula (7.34)", r"$\sum \tilde Y_i > u$", r"$-\sum \tilde Y_i > u$"),
        Misprint("Section 7.4, the characteristic", r"$\mu^2 - \pi^2$ is a martingale", r"$\mu^2 - \pi$"),
        Misprint("Sections 7.4 and 7.5, ruin", r"$\zeta_t < 0$ for all $t$", "for some $t$"),
        Misprint(
            "Sections 7.4 and 7.5, the martingale $Y_t$",
            r"an integral against $\pi$",
            r"$dY_t = Y_{t-}\int (e^f - 1)\,\mu(dy, dt)$",
        ),
        Misprint(
            "Sections 7.4 and 7.5, the condition on premiums",
            r"a factor $e^{\xi_t}$, and an integral from $s$",
            "no such factor, and the integral from 0",
        ),
        Misprint("Section 7.5, discounting", r"$e^{-\delta(s)}$", r"$\exp(-\int_0^s \delta(v)\,dv)$"),
        Misprint(
            "Section 7.5, the exponent of $Y_t$",
            r"$\zeta_t$, and later $\xi_t = \zeta_t - u$",
            r"$\xi_t = u - \zeta_t$",
        ),
        Misprint("Theorem 7.7, condition 4", r"for every $\varepsilon > 0$", r"for small $\varepsilon > 0$"),
    ],
)
