"""Chapter 1: compound interest and annuities-certain."""

from ..kit import Chapter, Misprint
from . import exercises, model_problems

CHAPTER = Chapter(
    title="1. Compound interest",
    notebook="01-interest.ipynb",
    problems=[*model_problems.PROBLEMS, *exercises.PROBLEMS],
    misprints=[
        Misprint("Formula (1.3)", "$C(t) = (1+i)^t$", "$C(t) = C\\,(1+i)^t$"),
        Misprint(
            "Formula (1.20), second form",
            r"$\ddot a_{\overline{n}|}/d - nv^n/i$",
            r"$(\ddot a_{\overline{n}|} - nv^n)/i$",
        ),
    ],
)
