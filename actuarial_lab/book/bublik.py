"""Bublik's dissertation (Tomsk, 2014). It sets no problems; these are the faults in its formulas."""

from ..problems.answers import Misprint
from .chapter import Chapter

_RUIN = [
    Misprint("(1.17)", r"$(c-\lambda_0 a)/\theta$", r"$(c-\lambda_0 a)/c$, which is $\theta/(1+\theta)$"),
    Misprint("(1.22)", r"the exponent $-A_i z/A$", r"$-A_2 z/A_1$"),
    Misprint(
        "(1.23)",
        r"$\lambda_i-\lambda_0$ in the inner sum",
        r"$\lambda_j-\lambda_0$; with two states there is no difference",
    ),
    Misprint(
        "(1.55)",
        r"a remainder $o(\theta)$",
        r"in general $O(\theta)$: the expansion misses what happens within a few claims of zero",
    ),
    Misprint(
        "Tables 1.1–1.3",
        "greatest relative errors, with no range of capital and, in two of them, no generator",
        "they do not reproduce; the notebook recomputes them over a stated range",
    ),
    Misprint("(1.74)", r"an exponent that ends in $u$", r"it ends in $z$"),
    Misprint("(1.94)", "the second sum stands alone", r"it needs $a\sum_i\pi_i$ in front"),
    Misprint("(1.112)–(1.115), (2.75)", "a positive exponent", "a negative one"),
    Misprint(
        "(1.119), (1.120)",
        r"$S+a$, and a remainder $O(1)$ in the mean",
        r"$S+A_1/A_2$, the same for classical exponential claims; the remainder is $O(1/\theta)$",
    ),
    Misprint("(1.123)", r"$a$ in $\alpha$ and $\beta$", r"$A_1/A_2$"),
    Misprint("(1.124)", r"a last factor $e^{-\lambda_0\chi x}$", r"$e^{-\lambda_0 x}$"),
    Misprint("(1.126)", r"division by $2t$, which leaves a mass of one half", r"division by $t$"),
    Misprint("Figure 1.11", r"$\theta=0.5$ in the text, $0.05$ in the caption", "the notebook draws both"),
    Misprint("(2.54)", r"premiums integrated up to $S$", r"up to $\infty$"),
    Misprint("(2.81)", r"a remainder $O(1)$", r"in general $O(1/\theta)$"),
]

_FUNDS = [
    Misprint("(3.10)", "no constant in front", r"the factor $\gamma_1/(2\gamma_0)$"),
    Misprint("(3.48)", r"the matrix $R$", "its transpose, as in (3.13)"),
    Misprint(
        "(3.64), (3.74)",
        "the law of the length of a period",
        "the law of the time that remains at a random moment in one; whole spells are far shorter",
    ),
    Misprint("(3.73)", r"$\alpha/(1+\sqrt{1+d\omega})$", r"$2/(1+\sqrt{1+\alpha\omega})$"),
    Misprint("(3.85)", r"a constant for $S \lt S_1$", r"that constant times $e^{\omega_0(S-S_1)}$"),
    Misprint("(3.86)", r"$\omega_1=(b_1-\lambda a)/(ba)$", r"$\omega_1=(b_1-\lambda a)/(ab_1)$"),
    Misprint("(3.105)", "the logarithm stands alone", r"it is divided by $\omega_0+\omega_1$"),
    Misprint("The mean of (3.109)", r"$(S_2-S_1)/2$", r"$(S_1+S_2)/2$"),
    Misprint(
        "(3.140)",
        r"for $S \gt 0$, corrections $-\theta/\omega_0+g\omega_0^2\theta^2S$, where $g=a_3\omega_0/(3a_2)$",
        r"$-g\theta+g\omega_0\theta^2S$, with $+g\theta$ for $S \lt 0$",
    ),
    Misprint(
        "(3.186)",
        r"a share $\omega_0/(\omega_0+\omega_1)$ of time in the high regime",
        r"exactly $(\lambda a-\mu_0b)/(\mu_1b-\mu_0b)$, here one half",
    ),
]

CHAPTER = Chapter(
    "Bublik: ruin in a changing environment, and non-profit funds",
    "companions/bublik-1-ruin.ipynb",
    misprints=[*_RUIN, *_FUNDS],
)
