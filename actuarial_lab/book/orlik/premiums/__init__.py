"""Orlik's sections 2.1 to 2.3: risk premiums, loadings, liability systems and franchises."""

from ...kit import Chapter, Misprint
from . import capital, franchises, liability, loadings, one_policy

CHAPTER = Chapter(
    title="Orlik 1. Premiums, loadings and franchises",
    notebook="companions/orlik-1-premiums.ipynb",
    problems=[*one_policy.PROBLEMS, *loadings.PROBLEMS, *capital.PROBLEMS, *liability.PROBLEMS, *franchises.PROBLEMS],
    misprints=[
        Misprint(
            "Formula (2.1.11), the Pareto moments",
            r"$a \ge 1$ for the mean and $a \ge 2$ for the variance",
            "$a > 1$ and $a > 2$",
        ),
        Misprint(
            "Formula (2.1.14), the lognormal distribution function",
            r"Erf, defined as $1 - \operatorname{erf}$",
            r"$\operatorname{erf}$ itself",
        ),
        Misprint(
            "Formula (2.1.14), the lognormal density",
            r"the denominator $\sqrt{2\pi\sigma x}$",
            r"$x\sigma\sqrt{2\pi}$",
        ),
        Misprint(
            "Note 2 to formula (2.2.4)",
            "an estimate of the normal approximation's relative error, which gives 0.1% at 100 claims in example 2.8",
            r"5% for $P(N \le 100)$, which is 0.527, not 0.500; the estimate suits only the single term $P(N = 100)$",
        ),
        Misprint(
            "Section 2.2, why the total of the claims is nearly normal",
            "the law of large numbers",
            "the central limit theorem",
        ),
    ],
)
