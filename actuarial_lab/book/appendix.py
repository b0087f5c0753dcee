"""The appendices: statistical tables and the life table. They set no problems."""

from .kit import Chapter, Misprint

# Where, printed, right. These cells are off by more than rounding can explain.
_WRONG_CELLS = [
    (r"Table A.1, $\Phi(-1.84)$", "0.0339", "0.0329"),
    (r"Table A.1, $\Phi(2.47)$", "0.9923", "0.9932"),
    (r"Table A.1, $\Phi(3.9)$", "0.1000", "1.0000"),
    (r"Table A.2, $n = 9$, $\alpha = 0.99$", "2.90", "2.09"),
    (r"Table A.2, $n = 12$, $\alpha = 0.99$", "3.56", "3.57"),
    (r"Table A.2, $n = 24$, $\alpha = 0.01$", "42.92", "42.98"),
    (r"Table A.2, $n = 28$, $\alpha = 0.01$", "48.26", "48.28"),
    (r"Table A.4, $k = 4$, $\lambda = 0.4$", "0.0067", "0.0007"),
    ("Life table, $q_{40}$", "0 0043", "0.00432"),
    ("Life table, $q_{44}$", "6.00540", "0.00540"),
    ("Life table, $q_{68}$", "0.31780", "0.03178"),
]
# These are rounded the wrong way in the last digit.
_MISROUNDED_CELLS = [
    (r"Table A.1, $\Phi(-1.90)$", "0.0288", "0.0287"),
    (r"Table A.1, $\Phi(-0.74)$", "0.2297", "0.2296"),
    (r"Table A.1, $\Phi(0.74)$", "0.7703", "0.7704"),
    (r"Table A.1, $\Phi(2.33)$", "0.9900", "0.9901"),
    (r"Table A.2, $n = 5$, $\alpha = 0.95$", "1.14", "1.15"),
    (r"Table A.2, $n = 9$, $\alpha = 0.95$", "3.32", "3.33"),
    (r"Table A.2, $n = 10$, $\alpha = 0.90$", "4.86", "4.87"),
    (r"Table A.2, $n = 11$, $\alpha = 0.95$", "4.58", "4.57"),
    (r"Table A.2, $n = 18$, $\alpha = 0.99$", "7.02", "7.01"),
    (r"Table A.2, $n = 40$, $\alpha = 0.10$", "51.80", "51.81"),
    (r"Table A.4, $k = 12$, $\lambda = 7$", "0.0264", "0.0263"),
]

CHAPTER = Chapter(
    title="Appendix. Tables",
    notebook="appendix-tables.ipynb",
    misprints=[
        Misprint(
            "Section A.4, Poisson characteristic function",
            r"$(1 - it/\lambda)^{-1}$",
            r"$\exp(\lambda(e^{it} - 1))$",
        ),
        Misprint("Section A.4, Poisson mean and variance", r"$\lambda^{-1}$ and $\lambda^{-2}$", r"both $\lambda$"),
        *(Misprint(where, printed, right) for where, printed, right in _WRONG_CELLS),
        *(Misprint(f"{where} (rounding only)", printed, right) for where, printed, right in _MISROUNDED_CELLS),
    ],
)
