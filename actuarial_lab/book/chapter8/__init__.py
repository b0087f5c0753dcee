"""Chapter 8: estimating ruin by simulation."""

from ..kit import Chapter, Misprint
from .model_problems import mp8_1, mp8_2

CHAPTER = Chapter(
    title="8. Simulation",
    notebook="08-simulation.ipynb",
    problems=[mp8_1, mp8_2],
    misprints=[
        Misprint("Section 8.1.1, twice", "$-Z$ is uniform", "$1 - Z$"),
        Misprint("Section 8.3.1, program", "`n` for both the number of policies and the capital", "two variables"),
        Misprint("Section 8.3.1, program", "a 16-bit counter for 100,000 runs", "a counter that cannot overflow"),
        Misprint("Section 8.3.1, ten contracts", "2E-5 = 0.02", "2E-5 = 0.00002"),
        Misprint("Section 8.3.2, program", "`z<u`", "`z<s`"),
        Misprint("Section 8.3.2, program", "`pi+lambda/nu`", "`pi*lambda/nu`"),
        Misprint("Section 8.3.2, program", "probabilities of type `Currency`", "floating point"),
        Misprint("Section 8.3.2, program", "a random number appended to the estimate", "the estimate alone"),
    ],
)
