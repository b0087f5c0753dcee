"""Which columns of a block could be a table of mortality, and what is known of each."""

from dataclasses import dataclass, field

import numpy as np

from ...arguments import Floats
from . import arithmetic as sums
from . import words
from .blocks import Block, Column

_MOST_PAIRS = 2500


@dataclass(eq=False)
class Series:
    """One column, with what its heading and the other columns prove about it."""

    block: Block
    column: Column
    role: words.Role | None
    unit: int | None = None  # known only where survivors confirm the rates
    partner: Column | None = None  # the survivors of these rates, or the rates of these survivors
    evidence: str = ""
    is_offered: bool = False
    misfits: list[int] = field(default_factory=list)

    @property
    def values(self) -> Floats:
        return self.column.values

    @property
    def titles(self) -> tuple[str, ...]:
        return self.block.titles

    @property
    def labels(self) -> tuple[str, ...]:
        block = self.block
        return tuple(filter(None, (block.sheet.name, *block.keys, *self.column.headings)))


def classify(block: Block) -> list[Series]:
    """Every column as a series. Those that are tables in their own right are offered."""
    every = [Series(block, column, column.role, evidence="by its heading") for column in block.columns]
    steps = np.diff(block.starts)
    steps = np.maximum(np.append(steps, steps[-1]), 1)
    falling = [series for series in every if sums.falls(series.values)]
    rest = [series for series in every if series not in falling]
    if len(falling) * len(every) <= _MOST_PAIRS:
        _confirm_rates(falling, rest, steps)
        _confirm_survivors(falling, rest, steps)
    _find_central_rates(rest, steps)
    _read_unnamed(block, every, falling)
    for series in every:
        if series.role == "q":
            series.is_offered = True
        elif series.role == "survivors":
            series.is_offered = series.partner is None and (series in falling or len(every) == 1)
    for role in ("p", "m"):
        if not any(series.is_offered for series in every):
            for series in every:
                series.is_offered = series.role == role
    return every


def _confirm_rates(falling: list[Series], rest: list[Series], steps: Floats) -> None:
    for survivors in falling:
        rivals = [rates for rates in rest if rates.partner is None and rates.role != "m"]
        rivals += [rates for rates in falling if rates.role == "q" and rates is not survivors]
        fits = [(fit, rates) for rates in rivals if (fit := sums.agreement(rates.values, survivors.values, steps))]
        # Deaths out of 100,000 look like rates per 100,000 for as long as few have died.
        fits = [(fit, rates) for fit, rates in fits if rates.role != "other"]
        if fits:
            fit, rates = min(fits, key=lambda pair: (pair[1].role != "q", pair[0].error))
            rates.role, rates.unit, rates.partner = "q", fit.unit, survivors.column
            rates.evidence = f"they equal d/l for the survivors in column {survivors.column.number}"
            rates.misfits = list(fit.misfits)
            survivors.role, survivors.partner = "survivors", rates.column


def _confirm_survivors(falling: list[Series], rest: list[Series], steps: Floats) -> None:
    """Survivors fall by the deaths. L and T fall too, and a heading may not tell L from l."""
    for series in falling:
        if series.partner:
            continue
        others = [other for other in falling if other is not series]
        if any(
            sums.is_years_lived(series.values, other.values, steps) or sums.is_decrement(other.values, series.values)
            for other in others
        ) and not sums.is_radix(sums.known(series.values)[0]):
            series.role = "other"
        elif series.role in (None, "survivors"):
            for deaths in rest:
                if deaths.role != "q" and sums.is_decrement(deaths.values, series.values):
                    series.role, deaths.role = "survivors", "other"
                    series.evidence = f"they fall by the deaths in column {deaths.column.number}"
        elif series.role == "m":
            series.role = "other"  # the commutation column M


def _find_central_rates(rest: list[Series], steps: Floats) -> None:
    unnamed = [series for series in rest if series.role is None]
    for central in unnamed if len(rest) ** 2 <= _MOST_PAIRS else []:
        for rates in rest:
            if rates is central or rates.role not in (None, "q"):
                continue
            unit = rates.unit or 1
            if any(sums.is_central_rate(central.values / own, rates.values / unit, steps) for own in {1, unit}):
                central.role, central.evidence = "m", f"they are d/L for column {rates.column.number}"
                if rates.role is None:
                    rates.role, rates.evidence = (
                        "q",
                        f"column {central.column.number} holds their central rates",
                    )


def _read_unnamed(block: Block, every: list[Series], falling: list[Series]) -> None:
    """Columns that neither a heading nor a neighbour explains are judged by their shape and by the titles."""
    has_table = any(series.role in ("q", "survivors") for series in every)
    titled = words.role_in_titles(block.titles) or words.role_in_titles(block.file_titles)
    if words.stated(block.file_titles, "content type"):
        titled = words.role_in_titles(block.file_titles)
    titled = words.role(block.keys) or titled
    unnamed = [series for series in every if series.role is None]
    for series in unnamed if words.role(block.keys) != "other" else []:
        values = sums.known(series.values)
        if series in falling and not (titled == "q" and len(every) == 1 and values[0] <= 1):
            shaped = sums.rises_with_age(block.starts, sums.implied_rates(series.values))
            if sums.is_radix(values[0]) and (shaped or values[-1] == 0) and (values[0] > 1 or not has_table):
                series.role, series.evidence = "survivors", f"they fall from {values[0]:,.0f}"
            elif not has_table and titled in ("survivors", "p"):
                series.role, series.evidence = titled, "by the title"
            series.is_offered = series.role is None and shaped and not has_table
        elif values.min() >= 0 and sums.rises_with_age(block.starts, series.values):
            if titled in ("q", "m") and not has_table:
                series.role, series.evidence = titled, "by the title"
            elif values[-1] == values.max() and values[-1] in (1, 1000) and titled != "other":
                series.role, series.evidence = "q", "they rise with age to certain death"
            series.is_offered = series.role is None and (not has_table or values.max() <= 1)
        elif titled == "q" and len(every) == 1 and not (series in falling and values[0] > 1):
            series.role, series.evidence = "q", "by the title"
    if any(series.role == "survivors" for series in unnamed):
        for series in falling:
            series.is_offered = False
