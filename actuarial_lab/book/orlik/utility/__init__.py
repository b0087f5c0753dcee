"""Orlik's section 2.4: utility, and what a risk-averse owner will pay for cover."""

from ...kit import Chapter, Misprint
from . import exponential, preferences, wealth

CHAPTER = Chapter(
    title="Orlik 2. Utility",
    notebook="companions/orlik-2-utility.ipynb",
    problems=sorted([*preferences.PROBLEMS, *exponential.PROBLEMS, *wealth.PROBLEMS], key=lambda problem: problem.id),
    misprints=[
        Misprint("Formula (2.4.10), the greatest premium", "an equality", "an approximation"),
        Misprint("The derivatives of the power utility", "$w'(u)$ and $w''(u)$", "$u'(w)$ and $u''(w)$"),
    ],
)
