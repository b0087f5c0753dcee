"""Chapter 2: lifetimes, mortality laws and life tables."""

from ..chapter import in_book_order
from ..kit import Chapter, Misprint
from . import forces, fractional, laws, selection, tables

CHAPTER = Chapter(
    title="2. Lifetimes",
    notebook="02-lifetimes.ipynb",
    problems=in_book_order(
        problem for topic in (laws, forces, tables, fractional, selection) for problem in topic.PROBLEMS
    ),
    misprints=[
        Misprint("Formula (2.9), and Makeham's law after it", r"$\alpha \ge 1$", r"$\alpha > 0$"),
        Misprint("Formula (2.25), denominator", "$p_n + q_n$", r"$p_n + t\,q_n$"),
        Misprint("Section 2.5, mortality at ages 20 to 40", "lower for men than for women", "higher for men"),
    ],
)
