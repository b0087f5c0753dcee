"""The tables as the appendix notebook prints them, read from its stored outputs."""

import json
import math
from pathlib import Path

import numpy as np

_NOTEBOOK = json.loads((Path(__file__).parents[3] / "notebooks/appendix-tables.ipynb").read_text(encoding="utf-8"))
PRINTED = [
    "".join(output["data"]["text/markdown"])
    for cell in _NOTEBOOK["cells"]
    for output in cell.get("outputs", [])
    if "text/markdown" in output.get("data", {})
]


def _tables(corner):
    """Each table that starts so, as its headings and its rows of numbers. A blank is zero."""
    for text in PRINTED:
        if text.startswith(f"| {corner}"):
            head, _, *rows = ([cell.strip(" *") for cell in line[1:-1].split("|")] for line in text.splitlines())
            yield head, [[float(cell.replace(",", "") or 0) for cell in row] for row in rows]


def _by_column(head, rows):
    return {float(name): {int(row[0]): row[place] for row in rows} for place, name in enumerate(head[1:], 1)}


# PHI[128] is Φ(1.28).
PHI = [entry for row in next(_tables("x |"))[1] for entry in row[1:]]
# CHI_SQUARE[alpha][n] is the point that is exceeded with probability alpha.
CHI_SQUARE = _by_column(*next(_tables("n ↓")))
# POISSON[mean][k] and BINOMIAL[n][p][k] are probabilities of exactly k.
POISSON = {mean: column for table in _tables("k ↓") for mean, column in _by_column(*table).items()}
BINOMIAL = {int(head[0][4:6]): _by_column(head, rows) for head, rows in _tables("n = ")}
# LIFE["q"][40] is the q of age 40.
LIFE = dict(zip("ldqpLTe", list(zip(*next(_tables("Age |"))[1], strict=True))[1:], strict=True))


def phi_between_entries(x):
    value = float(np.interp(100 * abs(x), range(len(PHI)), PHI))
    return value if x >= 0 else 1 - value


def phi_at_nearest_entry(x):
    return phi_between_entries(round(x, 2))


def _quantile(probability, row):
    z = row(max(probability, 1 - probability)) / 100
    return math.copysign(z, probability - 0.5)


def _rows_around(probability):
    """Where the table passes this probability, in hundredths. In the tail several rows may show it: take the middle."""
    showing = [row for row, entry in enumerate(PHI) if math.isclose(entry, probability, abs_tol=1e-9)]
    return sum(showing) / len(showing) if showing else float(np.interp(probability, PHI, range(len(PHI))))


def quantile_between_entries(probability):
    """1.645 for 95%."""
    return _quantile(probability, _rows_around)


def quantile_at_nearest_entry(probability):
    """1.64 for 95%."""
    return _quantile(probability, lambda p: round(_rows_around(p) - 1e-6))


def quantile_on_the_safe_side(probability):
    """1.65 for 95%."""
    return _quantile(probability, lambda p: math.ceil(_rows_around(p) - 0.1))


NORMAL_WAYS = [
    (phi_at_nearest_entry, quantile_at_nearest_entry),
    (phi_at_nearest_entry, quantile_on_the_safe_side),
    (phi_between_entries, quantile_between_entries),
]
