"""Chapter 6: a year's total claims, and reinsurance."""

from ..chapter import in_book_order
from ..kit import Chapter, Misprint
from . import approximations, compound, individual, reinsurance

_PROBLEMS = [*individual.PROBLEMS, *compound.PROBLEMS, *approximations.PROBLEMS, *reinsurance.PROBLEMS]

CHAPTER = Chapter(
    title="6. Total claims",
    notebook="06-total-claims.ipynb",
    problems=in_book_order(_PROBLEMS),
    misprints=[
        Misprint("Before formula (6.8)", r"$\varphi'(1) = \mathrm E\nu$", r"$\pi'(1) = \mathrm E\nu$"),
        Misprint(
            "Formula (6.19), last term",
            r"$(\alpha q/p^2)\,(\mathrm EY)^2$",
            r"$(\alpha q^2/p^2)\,(\mathrm EY)^2$",
        ),
        Misprint(
            "Before formula (6.23)",
            r"$u = -it\sqrt{\lambda(b^2m^2 + a\sigma^2)}$",
            r"$u = -it/\sqrt{\lambda(b^2m^2 + a\sigma^2)}$",
        ),
        Misprint("Before formula (6.26)", r"$\tau$ degrees of freedom", r"$2\alpha$ degrees of freedom"),
    ],
)
