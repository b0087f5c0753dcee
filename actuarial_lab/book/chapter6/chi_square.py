"""The chi-square distribution by hand: with the appendix's table where it reaches, and by a cube root elsewhere.

The solver returns `freedom`, and for a tail also `point`. The steps above these mark the same names, as n and x.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from ..kit import ByHand, NearMethod, Values
from ..normal import quantile

_ROWS = (*range(1, 31), *range(40, 101, 10))
_COLUMNS = (0.99, 0.975, 0.95, 0.9, 0.1, 0.05, 0.025, 0.01)
# Between 0.9 and 0.1 the columns are too far apart for a straight line.
_NEIGHBOURS = ((0.99, 0.975), (0.975, 0.95), (0.95, 0.9), (0.1, 0.05), (0.05, 0.025), (0.025, 0.01))
_BY_TABLE, _BY_CUBE_ROOT = "as the chi-square table gives it.", "as the cube-root formula gives it."


NEAREST_ROW = (
    "you take the nearest row of the chi-square table.",
    "That is from the nearest row of the chi-square table, which is too coarse. Interpolate between two rows.",
)


def _entry(row: int, column: float) -> float:
    return round(float(special.chdtri(row, column)), 4 if row <= 2 else 2)


def _rows_around(freedom: float) -> list[int]:
    """One row, or the two on either side, or none outside the table."""
    n = round(freedom, 9)
    if not _ROWS[0] <= n <= _ROWS[-1]:
        return []
    return sorted({max(row for row in _ROWS if row <= n), min(row for row in _ROWS if row >= n)})


def _between_rows(freedom: float, in_row: Callable[[int], float]) -> float:
    rows = _rows_around(freedom)
    return float(np.interp(freedom, rows, [in_row(row) for row in rows]))


def _upper_point(freedom: float, column: float) -> float:
    return _between_rows(freedom, lambda row: _entry(row, column))


def _columns_around(freedom: float, point: float) -> tuple[float, float] | None:
    for left, right in _NEIGHBOURS if _rows_around(freedom) else ():
        if _upper_point(freedom, left) <= round(point, 9) <= _upper_point(freedom, right):
            return left, right
    return None


def tail_by_table(freedom: float, point: float) -> float | None:
    """P(χ² > point), interpolated between the rows and then between the columns."""
    if columns := _columns_around(freedom, point):
        return float(np.interp(point, [_upper_point(freedom, column) for column in columns], columns))
    return None


def _tail_by_columns_first(g: Values) -> float | None:
    tails = {row: tail for row in _rows_around(g.freedom) if (tail := tail_by_table(row, g.point))}
    return _between_rows(g.freedom, tails.__getitem__) if len(tails) == 2 else None


def _tail_by_logarithms(g: Values) -> float | None:
    if columns := _columns_around(g.freedom, g.point):
        return math.exp(np.interp(g.point, [_upper_point(g.freedom, column) for column in columns], np.log(columns)))
    return None


def _cube_root_score(g: Values) -> float:
    """Wilson and Hilferty's approximation: the cube root of χ²/n is nearly normal."""
    spread = 2 / (9 * g.freedom)
    return (float(np.cbrt(g.point / g.freedom)) - 1 + spread) / math.sqrt(spread)


def _share_of_the_way(rows: list[int]) -> str:
    if len(rows) == 1:
        return ""
    above, below = rows
    return (
        f"In the chi-square table, $n$ lies between the rows {above} and {below}. Its share of the way from the "
        f"first to the second is $w = [[?share = (freedom - {above})/({below} - {above})]]$."
    )


def _down_the_column(rows: list[int], column: float) -> str:
    first, last = _entry(rows[0], column), _entry(rows[-1], column)
    return f"{first} + share*({last} - {first})" if len(rows) == 2 else str(first)


_CUBE_ROOT = (
    r"The chi-square table does not reach these numbers. But the cube root of $\chi^2(n)/n$ is nearly normal, with "
    r"mean $1 - v$ and variance $v = \dfrac2{9n} = [[?root_variance = 2/(9*freedom)]]$."
)


def _tail_start(g: Values) -> str:
    return _share_of_the_way(_rows_around(g.freedom)) if _columns_around(g.freedom, g.point) else _CUBE_ROOT


def _tail_middle(g: Values) -> str:
    if not (columns := _columns_around(g.freedom, g.point)):
        return (
            r"So standardise the cube root of $x/n$: $z = \dfrac{(x/n)^{1/3} - (1 - v)}{\sqrt v} = "
            "[[?z = ((point/freedom)^(1/3) - (1 - root_variance))/sqrt(root_variance)]]$."
        )
    rows = _rows_around(g.freedom)
    left, right = (_down_the_column(rows, column) for column in columns)
    how = "Go the share $w$ from one row to the next" if len(rows) == 2 else "Read the row $n$ of the chi-square table"
    return (
        f"{how}, in the two columns that enclose $x$. The point that is exceeded with probability {columns[0]} is "
        f"$x_1 = [[?left = {left}]]$, and with probability {columns[1]} it is $x_2 = [[?right = {right}]]$."
    )


def _tail_end(g: Values) -> str:
    if not (columns := _columns_around(g.freedom, g.point)):
        return r"We want the upper tail: $P(\chi^2(n) > x) \approx 1 - \Phi(z) = [[?estimate = 1 - Phi(z)]]$."
    high, low = columns
    return (
        rf"Draw a straight line between the two: $P(\chi^2(n) > x) \approx {high} - \dfrac{{x - x_1}}{{x_2 - x_1}} "
        rf"\cdot ({high} - {low}) = [[?estimate = {high} - (point - left)/(right - left)*({high} - {low})]]$."
    )


# Both lists are for an answer named `ruin`, which is P(χ²(freedom) > point).
TAIL_STEPS: list[str | Callable[[Values], str]] = [
    _tail_start,
    _tail_middle,
    _tail_end,
    "That estimate counts as a right answer. A computer finds the same probability more precisely, as "
    "`stats.chi2.sf(x, n)`: [[?ruin]].",
]
TAIL_BY_HAND = [
    ByHand(_BY_TABLE, ruin=lambda g: tail_by_table(g.freedom, g.point)),
    ByHand(_BY_TABLE, ruin=_tail_by_columns_first),
    ByHand(_BY_TABLE, ruin=_tail_by_logarithms),
    ByHand(_BY_CUBE_ROOT, ruin=lambda g: special.ndtr(-_cube_root_score(g))),
    ByHand(_BY_CUBE_ROOT, ruin=lambda g: special.ndtr(-round(_cube_root_score(g), 2))),
]
TAIL_IN_NEAREST_ROW = NearMethod(*NEAREST_ROW, ruin=lambda g: tail_by_table(round(g.freedom), g.point))
TAIL_AT_WHOLE_FREEDOM = NearMethod(
    "you round the degrees of freedom.",
    "That rounds the degrees of freedom to a whole number, which moves a small probability too far.",
    ruin=lambda g: special.chdtrc(round(g.freedom), max(g.point, 0)),
)


def _column_of(g: Values) -> float | None:
    """The table's column for the reliability, if it has that column and the rows for it."""
    column = round(1 - g.reliability, 9)
    return column if column in _COLUMNS and _rows_around(g.freedom) else None


def quantile_start(g: Values) -> str:
    return _share_of_the_way(_rows_around(g.freedom)) if _column_of(g) else _CUBE_ROOT


def quantile_end(g: Values) -> str:
    """Marks `point`, below which χ² stays with the probability `reliability`."""
    wanted = r"the point $x$ below which $\chi^2(n)$ stays with probability [[reliability]]"
    if not (column := _column_of(g)):
        return (
            f"We want {wanted}. The normal quantile for this is $z = [[?z = invPhi(reliability)]]$. Undo the cube "
            r"root: $x \approx n\,(1 - v + z\sqrt v)^3 = "
            "[[?point = freedom*(1 - root_variance + z*sqrt(root_variance))^3]]$."
        )
    rows = _rows_around(g.freedom)
    how = "Go the share $w$ from one row to the next" if len(rows) == 2 else "Read the row $n$ of the chi-square table"
    return (
        f"We want {wanted}, so it is exceeded with probability {column}. {how}, in that column: "
        f"$x = [[?point = {_down_the_column(rows, column)}]]$."
    )


def quantile_in_nearest_row(g: Values) -> float | None:
    column = _column_of(g)
    return _upper_point(round(g.freedom), column) if column else None


def quantile_by_hand(g: Values, decimals: int) -> float:
    """As the steps find it. If they need the normal quantile, it is rounded to these decimals."""
    if column := _column_of(g):
        return _upper_point(g.freedom, column)
    spread, z = 2 / (9 * g.freedom), round(quantile(g.reliability), decimals)
    return g.freedom * (1 - spread + z * math.sqrt(spread)) ** 3
