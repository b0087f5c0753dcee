"""Chapter 3: life insurance, for one year and for many."""

from ..kit import Chapter, Misprint
from . import examples, model_problems
from .at_death import ex3_7, ex3_8, ex3_11, ex3_12, ex3_13
from .few_policies import ex3_1
from .like_policies import ex3_3, ex3_4
from .one_year import ex3_2, ex3_5, ex3_6
from .year_by_year import ex3_9, ex3_10, ex3_14, ex3_15, ex3_16

_ONE_YEAR = [ex3_1, ex3_2, ex3_3, ex3_4, ex3_5, ex3_6]
_LONG_TERM = [ex3_7, ex3_8, ex3_9, ex3_10, ex3_11, ex3_12, ex3_13, ex3_14, ex3_15, ex3_16]

CHAPTER = Chapter(
    title="3. Life insurance",
    notebook="03-life-insurance.ipynb",
    problems=[*model_problems.PROBLEMS, *_ONE_YEAR, *_LONG_TERM, *examples.PROBLEMS],
    misprints=[
        Misprint(
            "Section 3.1.3, coefficient of variation",
            r"$\sqrt{\mathrm{Var}X/\mathrm EX}$",
            r"$\sqrt{\mathrm{Var}X}/\mathrm EX$",
        ),
        Misprint("Section 3.1.3, last comparison", "rule (3.12)", "rule (3.13)"),
        Misprint(
            "Formulas (3.25) and (3.26)",
            "any constant benefit",
            r"a benefit of 0 or 1; a benefit $b$ gives the variance $b^2({}^2A - A^2)$",
        ),
        Misprint(
            "Section 3.2.2, discrete term, endowment and deferred covers",
            r"$K_x \le n$ and $K_x > n$",
            r"$K_x < n$ and $K_x \ge n$, and likewise for $m$",
        ),
        Misprint(
            "Formula (3.36), last integral",
            r"$\int_0^\infty t\,v^t p(t)\,dt$",
            r"$\int_x^\infty (t - x)\,v^t p(t)\,dt$",
        ),
    ],
)
