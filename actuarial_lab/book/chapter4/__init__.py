"""Chapter 4: life annuities, and the premiums that they make possible."""

from ..kit import Chapter, Misprint
from . import first_models, periodic_premiums
from .annuities import ex4_1, ex4_2, ex4_3, ex4_4, ex4_6
from .risks import ex4_5, ex4_7, ex4_8

_EXERCISES = [ex4_1, ex4_2, ex4_3, ex4_4, ex4_5, ex4_6, ex4_7, ex4_8]

CHAPTER = Chapter(
    title="4. Life annuities",
    notebook="04-life-annuities.ipynb",
    problems=[*first_models.PROBLEMS, *periodic_premiums.PROBLEMS, *_EXERCISES],
    misprints=[
        Misprint("Section 4.3, number of payments", "$(K_x - 1)p + m(x) + 1$", "$K_xp + m(x) + 1$"),
        Misprint("Formula (4.13)", "sums from $k = 1$", "sums from $k = 0$"),
        Misprint("Formula (4.15), first line, last sum", "$P(T_x > k)$", "$P(T_x > k + 1)$"),
        Misprint("Formula (4.21), middle integral", r"$\int_x^\infty$", r"$\int_0^\infty$"),
        Misprint("Section 4.4, growth of the fund", r"$x(t)\,e^{\delta t}$", r"$x(t)\,e^{\delta\,dt}$"),
        Misprint("Formula (4.23), twice", "$P(T_x < t)$", "$P(T_x > t)$"),
    ],
)
