"""The kinds of given and table that recur in this chapter."""

import inspect
from collections.abc import Sequence

from ..kit import Given, markdown_table


def whole_years(
    value: int, label: str, low: int, high: int, step: int = 1, *, draw: tuple[float, float] | bool = True
) -> Given:
    return Given(value, label, low, high, step, "years", whole=True, draw=draw)


def with_table(text: str, rows: Sequence[Sequence[str]]) -> str:
    """A statement followed by a Markdown table whose heading is the first row."""
    return f"{inspect.cleandoc(text)}\n\n{markdown_table(rows)}"


def by_age(symbol: str, ages: Sequence[float], cells: Sequence[str], width: int = 8) -> list[list[str]]:
    """The rows of a table by age, wrapped so that it fits a page."""
    rows = []
    for first in range(0, len(ages), width):
        rows.append(["$x$", *(f"**{age:g}**" for age in ages[first : first + width])])
        rows.append([f"${symbol}$", *cells[first : first + width]])
    return [row + [""] * (len(rows[0]) - len(row)) for row in rows]
