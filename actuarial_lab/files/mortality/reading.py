"""Reading a life table from a file, with an account of what was taken and how."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from ...arguments import number
from ...life.tables import LifeTable, SelectTable
from ..choices import shown, texts
from ..grid import Source, naming, read_bytes, read_grid
from .choosing import choose
from .damage import OLD_AGE, refuse_if_cut, rows_left_out
from .rates import Rates, Told, read_rates
from .selection import SelectSeries, read_select
from .xtbml import is_xtbml, read_xtbml

_SAMPLE_AGES = [20, 40, 65, 80]


@dataclass(frozen=True)
class LoadedTable:
    """A table, with the rates as the file gave them and an account of what was taken."""

    table: LifeTable | SelectTable
    q: dict[int, float]  # as in the file: a band's rate, or a select table's ultimate one
    select: dict[int, list[float]]
    bands: dict[int, int]  # the years that a rate covers, where more than one
    account: dict[str, str]
    warnings: list[str]

    def samples(self) -> dict[str, float]:
        """A few rates to compare with the file by eye."""
        ages = list(self.q)
        usual: list[int] = [age for age in _SAMPLE_AGES if age in self.q] or [ages[len(ages) // 2]]
        rates = {f"{self.bands.get(age, '')}q({age})": self.q[age] for age in (ages[0], *usual, ages[-1])}
        if self.select:
            age = min(self.select, key=lambda age: abs(age - 40))
            for year, rate in enumerate(self.select[age][:3]):
                rates[f"q[{age}]" + (f"+{year}" if year else "")] = rate
        return rates


def read_life_table(
    path: Source,
    pick: str | int | Iterable[str | int] = (),
    column: int | None = None,
    kind: str | Iterable[str] | None = None,
) -> LifeTable | SelectTable:
    """The life table or select table in a CSV, text, Excel or XTbML file.

    Where the file leaves a doubt, a ValueError lists the choices. Nothing is guessed.

    Parameters
    ----------
    path
        The name of the file, or its content as bytes.
    pick
        Which table to read, where the file has several: a year, sex or sheet in the file's own
        words, or a list of them.
    column
        The number of the column to read, counted from 1.
    kind
        What the numbers are, where the file does not say: "q", "survivors", "p" or "m"; "percent",
        "per mille", "per 10000" or "per 100000"; "band q" or "yearly q"; "issue age" or
        "attained age"; "extract" for a table that is meant to stop early. A list gives several.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> table = al.read_life_table(b"Age;Survivors\\n98;1000\\n99;600\\n100;240\\n")
    >>> table.rates.round(2).tolist()
    [0.4, 0.6, 1.0]
    """
    loaded = read(path, pick, column, kind)
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=2)
    return loaded.table


def read(
    source: Source,
    pick: str | int | Iterable[str | int] = (),
    column: int | None = None,
    kind: str | Iterable[str] | None = None,
) -> LoadedTable:
    told = Told.from_kinds(texts(kind))
    if column is not None:
        column = int(number("column", column, at_least=1, whole=True))
    with naming(source):
        content = read_bytes(source)
        sheets = [read_xtbml(content)] if is_xtbml(content) else read_grid(content)
        chosen = choose(sheets, texts(pick), column, told)
        select: dict[int, list[float]] = {}
        if isinstance(chosen, SelectSeries):
            first, last = chosen.durations[0], chosen.members[-1]
            refuse_if_cut(last, told)
            rates, select, layout = read_select(chosen, told)
            columns = f"columns {first.column.number} to {chosen.durations[-1].column.number}"
            ultimate = last.column if last.block is first.block else "the table below them"
            taken = f"{columns} as select rates, and {ultimate} as ultimate ones"
        else:
            if told.layout:
                raise ValueError(f"{told.layout!r} is for select tables, and {chosen.column} is not part of one")
            first = last = chosen
            refuse_if_cut(last, told)
            rates, taken = read_rates(chosen, told), str(chosen.column)
        table = LifeTable.from_rates(_yearly(rates), first_age=rates.ages[0])
    block = first.block
    names = (
        block.sheet.name,
        *block.keys,
        *(title.removeprefix("Table Name: ") for title in block.titles[:1]),
    )
    account = {
        "Table": shown(", ".join(filter(None, names)), 110),
        "Taken": taken.replace("column", "row") if block.is_across else taken,
        "As": rates.taken_as,
        "Select": f"issue ages {min(select)} to {max(select)}; {layout}" if select else "",
        "Ages": f"{rates.ages[0]} to {rates.ages[-1]}"
        + (", in bands; deaths are spread evenly over each" if max(rates.widths) > 1 else ""),
        "Closed": _closing(table, rates),
    }
    return LoadedTable(
        SelectTable(select, table) if select else table,
        dict(zip(rates.ages, rates.q.tolist(), strict=True)),
        select,
        {age: width for age, width in zip(rates.ages, rates.widths, strict=True) if width > 1},
        {name: text for name, text in account.items() if text},
        rates.warnings + rows_left_out(first) + ([] if told.is_extract else _early_end(table, rates)),
    )


def _yearly(rates: Rates) -> list[float]:
    """One-year rates that spread each band's deaths evenly over it."""
    bands = zip(rates.q, rates.widths, strict=True)
    return [q / (width - year * q) for q, width in bands for year in range(width)]


def _share_at_end(table: LifeTable) -> float:
    return float(table.survivors[-1] / table.survivors[0])


def _closing(table: LifeTable, rates: Rates) -> str:
    last = table.ages[-1]
    if rates.q.max() == 1 and not (rates.is_open and last == rates.ages[-1]):
        return f"by the file itself: nobody outlives age {last}"
    share = f"{100 * _share_at_end(table):.3g}%" if _share_at_end(table) > 1e-4 else "few"
    return f"the file goes no further, so the {share} who reach age {last} die within that year"


def _early_end(table: LifeTable, rates: Rates) -> list[str]:
    share, last = _share_at_end(table), rates.ages[-1] + rates.widths[-1] - 1
    is_closed = rates.q.max() == 1 and not rates.is_open
    if is_closed or share < 0.1 or last >= 98:
        return []
    hint = " Is the file truncated?" if last < OLD_AGE else ""
    return [
        f"The table stops at age {last} with {share:.0%} of its lives still alive.{hint} "
        f"Values that depend on life after {last}, such as whole-life annuities, will be off."
    ]
