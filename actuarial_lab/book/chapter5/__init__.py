"""Chapter 5: the size of a claim and the number of claims."""

from ..kit import Chapter, Misprint
from .arrivals import ex5_17, ex5_18
from .contracts import ex5_6, ex5_7, ex5_8, ex5_9, ex5_10
from .counts import ex5_11, ex5_12, ex5_13, ex5_14, ex5_15, ex5_16
from .sizes import ex5_1, ex5_2, ex5_3, ex5_4, ex5_5
from .tariffs import ex5_19, ex5_20

_SIZES = [ex5_1, ex5_2, ex5_3, ex5_4, ex5_5, ex5_6, ex5_7, ex5_8, ex5_9, ex5_10]
_COUNTS = [ex5_11, ex5_12, ex5_13, ex5_14, ex5_15, ex5_16, ex5_17, ex5_18, ex5_19, ex5_20]

CHAPTER = Chapter(
    title="5. Claim sizes and counts",
    notebook="05-claims.ipynb",
    problems=[*_SIZES, *_COUNTS],
    misprints=[
        Misprint(
            "Section 5.1, exponential law",
            r"$\mathrm{Var}Y = 1/\lambda$, equal to the mean",
            r"$\mathrm{Var}Y = 1/\lambda^2$; it is the standard deviation that equals the mean",
        ),
        Misprint(
            r"Section 5.1, Pareto tail beyond ten means at $\alpha = 3$", r"$6 \cdot 10^{-3}$", r"$4.63 \cdot 10^{-3}$"
        ),
        Misprint(
            r"Section 5.1, recursion for the gamma law's $F_\alpha$, last integral",
            r"$\lambda^{\alpha-1}/\Gamma(\alpha)$",
            r"$\lambda^{\alpha-1}/\Gamma(\alpha - 1)$",
        ),
        Misprint(
            "Section 5.1, tail of the gamma law",
            "always heavier than the exponential tail",
            r"heavier only for $\alpha > 1$, at the same $\lambda$",
        ),
        Misprint("Section 5.1, profit sharing", "$1 < k < 1$", "$0 < k < 1$"),
        Misprint(
            "Section 5.2, policies with several claims",
            r"$p_1 = 1 - \lambda/N + o(1/N)$",
            r"$p_0 = 1 - \lambda/N + o(1/N)$",
        ),
        Misprint("Section 5.2, proof that $P_0(t) > 0$", "from (5.16)", "from (5.17)"),
        Misprint(
            "Section 5.2, equation for the generating function",
            r"$\partial\pi/\partial z$",
            r"$\partial\pi/\partial t$",
        ),
        Misprint("Exercise 5.3, the density", "$p_Y(x) = k(1-y)^4$", "$p_Y(y) = k(1-y)^4$ for $0 < y < 1$"),
    ],
)
