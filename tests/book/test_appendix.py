"""The corrections to the book's tables, each worked out again."""

import csv
import re

import pytest
from scipy import stats

from actuarial_lab.book import chapter
from actuarial_lab.resources import DATA

LIFE_TABLE = list(csv.DictReader((DATA / "chernivtsi-2005-2006.csv").read_text(encoding="utf-8").splitlines()))
TRUE_VALUE = {
    "Table A.1": stats.norm.cdf,
    "Table A.2": lambda n, alpha: stats.chi2.isf(alpha, n),
    "Table A.4": stats.poisson.pmf,
    "Life table": lambda age: 1 - float(LIFE_TABLE[int(age)]["px"]),
}
CELLS = [misprint for misprint in chapter("appendix").misprints if not misprint.where.startswith("Section")]


@pytest.mark.parametrize("cell", CELLS, ids=lambda cell: cell.where)
def test_corrected_cell_is_the_true_value_rounded(cell):
    table, _, place = cell.where.partition(", ")
    value = TRUE_VALUE[table](*map(float, re.findall(r"-?\d+\.?\d*", place)))
    decimals = len(cell.right.partition(".")[2])
    assert cell.right == f"{value:.{decimals}f}" != cell.printed
