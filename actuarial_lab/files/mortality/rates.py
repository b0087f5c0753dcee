"""From one column to probabilities of death, asking wherever the file leaves a doubt."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...arguments import Floats
from ..choices import Choice, ChoiceNeeded, folded, shown
from . import arithmetic as sums
from . import words
from .ages import widths
from .blocks import Block, Column
from .series import Series

ROLES = {
    "q": "probabilities of death",
    "survivors": "survivors",
    "p": "probabilities of survival",
    "m": "central death rates",
}
UNITS = {"percent": 100, "per mille": 1000, "per 10000": 10_000, "per 100000": 100_000}
SPANS = {"band q": "each rate covers the whole band of ages", "yearly q": "each rate covers one year"}
LAYOUTS = {
    "issue age": "a row follows one life: q[x], q[x]+1, ...",
    "attained age": "a row holds lives of one age: q[x], q[x-1]+1, ...",
}
_ALIASES = {"qx": "q", "lx": "survivors", "l": "survivors", "px": "p", "mx": "m", "permille": "per mille"}
_BLANKS = ("", "-", "–", "—", ".", "..", "...", "…", "na")


@dataclass(frozen=True)
class Told:
    """What the user says that the numbers are."""

    role: str | None = None
    unit: int | None = None
    span: str | None = None
    layout: str | None = None
    is_extract: bool = False

    @classmethod
    def from_kinds(cls, kinds: Sequence[str]) -> "Told":
        names = {folded(kind).replace("-", " ").replace("_", " ") for kind in kinds}
        names = {_ALIASES.get(name, name) for name in names}
        allowed = [*ROLES, *UNITS, *SPANS, *LAYOUTS, "extract"]
        if unknown := names - set(allowed):
            raise ValueError(f"{shown(min(unknown))!r} is not a kind of numbers. The kinds: {', '.join(allowed)}")

        def one_of(group: Sequence[str]) -> str | None:
            given = [name for name in group if name in names]
            if len(given) > 1:
                raise ValueError(f"the numbers cannot be both {given[0]!r} and {given[1]!r}")
            return given[0] if given else None

        role, unit, span, layout = (one_of(list(group)) for group in (ROLES, UNITS, SPANS, LAYOUTS))
        return cls(role, UNITS.get(unit or ""), span, layout, "extract" in names)


@dataclass
class Rates:
    """The probability of dying within `widths[k]` years of `ages[k]`, and how it was come by."""

    ages: list[int]
    widths: list[int]
    q: Floats
    taken_as: str
    is_open: bool = False  # the last row stands for its age and all above
    warnings: list[str] = field(default_factory=list)


def read_rates(series: Series, told: Told) -> Rates:
    block, column = series.block, series.column
    role = _role(series, told)
    part = filled_part(block, column)
    ages, rows, values = block.ages[part], block.rows[part], column.values[part]
    spans = widths(ages, rows)
    evidence = "as you said" if told.role or told.unit or told.span or not series.role else series.evidence
    rates = Rates([age.start for age in ages], spans, values, ROLES[role], ages[-1].is_open)
    if role == "survivors":
        check_survivors(column, values, rows)
        alive = int((values > 0).sum())
        rates.q = np.nan_to_num(sums.implied_rates(values)[:alive], nan=1.0)
        rates.is_open = alive == len(values)
        rates.ages, rates.widths = rates.ages[:alive], [*spans[:-1], 1][:alive]
    else:
        said_plain = told.role in ("q", "p") and values.max() <= 1 and not series.unit
        unit = told.unit or (1 if said_plain else find_unit(series, role))
        rates.taken_as += next((f" {name}" for name in UNITS if UNITS[name] == unit), "")
        rates.q = scaled(column, values, rows, unit, at_most=np.inf if role == "m" else 1)
        _to_probabilities(rates, role, series, told)
        if part.stop == len(block.ages) - 1 and block.ages[-1].is_open:
            rates.ages.append(block.ages[-1].start)
            rates.widths[-1:] = [rates.ages[-1] - rates.ages[-2], 1]
            rates.q, rates.is_open = np.append(rates.q, 1.0), True
    rates.taken_as += f" ({evidence})"
    if series.misfits and series.partner:
        listed = ", ".join(str(block.ages[k].start) for k in series.misfits)
        rates.warnings.append(f"At age {listed} the rate disagrees with {series.partner}: a misprint in one?")
    return rates


def _role(series: Series, told: Told) -> str:
    if told.role or told.span:
        return told.role or "q"
    column, first = series.column, sums.known(series.values)[0]
    if series.role == "m":
        raise ChoiceNeeded(
            f"{column} holds central death rates m ({series.evidence}), not probabilities q.",
            [Choice("convert them to probabilities", kind="m"), Choice("they are probabilities", kind="q")],
        )
    if told.unit and series.role in (None, "other"):
        return "q"
    may_be_years_lived = (
        series.role == "survivors"
        and column.heading.lstrip("n").startswith("L")
        and series.evidence == "by its heading"
        and not series.partner
        and series.block.ages[0].start == 0
        and first % 100 != 0
    )
    if series.role in ROLES and not may_be_years_lived:
        return series.role
    if sums.falls(series.values):
        choices = [Choice(ROLES[role], kind=role) for role in ("survivors", "p")[: 1 + (first <= 1)]]
    else:
        choices = _unit_choices(series.values) + [Choice(ROLES["m"], kind="m")]
    raise ChoiceNeeded(f"The file does not settle what the numbers in {column} are.", choices)


def _unit_choices(values: Floats) -> list[Choice]:
    units = {"q": 1} | UNITS
    fitting = [name for name in units if sums.known(values).max() <= units[name]] or list(units)
    return [
        Choice(f"{ROLES['q']} {name}".removesuffix(" q").replace("percent", "in percent"), kind=name)
        for name in fitting
    ]


def find_unit(series: Series, role: str = "q") -> int:
    """1 for plain probabilities, 1000 for rates per mille, and so on."""
    if series.unit:
        return series.unit
    block, column, values = series.block, series.column, sums.known(series.values)
    if any(text.endswith(("%", "‰")) for text in column.texts):
        return 1
    steps = np.maximum(np.gradient(block.starts), 1)
    top = 3 if role == "m" else 1

    def fits(unit: int) -> bool:
        rates = 1 - series.values / unit if role == "p" else series.values / unit
        # One wild number is a misprint, which `scaled` names, and no sign of another unit.
        highest = np.sort(values)[-2 if len(values) > 30 else -1]
        return highest <= top * unit and sums.is_human(block.starts, rates / steps)

    if said := words.unit([*reversed(column.headings), *block.keys]):
        candidates = [said]
    elif (words.stated(block.titles, "scaling factor") or "0").split()[0] != "0":
        candidates = []
    else:
        titled = words.unit(block.titles + block.file_titles)
        candidates = [titled, 1] if titled else [1]
        candidates += [unit for unit in sums.UNITS[1:] if values[-1] == unit == values.max()]
    for unit in candidates:
        if fits(unit):
            return unit
    raise ChoiceNeeded(
        f"The numbers in {column} run from {values.min():g} to {values.max():g}, and the file does not "
        "settle their unit.",
        _unit_choices(values),
    )


def _to_probabilities(rates: Rates, role: str, series: Series, told: Told) -> None:
    years = np.array(rates.widths, dtype=float)
    if role == "m":
        rates.q = np.where(years == 1, np.minimum(rates.q / (1 + rates.q / 2), 1), -np.expm1(-years * rates.q))
        rates.taken_as += ", turned into q = m/(1 + m/2)" if years.max() == 1 else ", turned into q = 1 - exp(-n m)"
        return
    if role == "p":
        rates.q = np.round(1 - rates.q, 15)
    if years.max() > 1 and _span(series, rates, told) == "yearly q":
        ages = np.arange(rates.ages[0], rates.ages[-1] + rates.widths[-1])
        if any(age.end for age in series.block.ages):
            rates.q = np.repeat(rates.q, rates.widths)
            rates.taken_as += ", each for every year of its band"
        else:
            ages = ages[ages <= rates.ages[-1]]
            rates.q = np.exp(np.interp(ages, rates.ages, np.log(np.maximum(rates.q, 1e-12))))
            rates.taken_as += ", each for one year, and growing geometrically between the ages given"
        rates.ages, rates.widths = ages.tolist(), [1] * len(ages)


def _span(series: Series, rates: Rates, told: Told) -> str:
    if told.span or series.partner:
        return told.span or "band q"
    named = words.names_band_rate(series.column.headings) or any(age.end for age in series.block.ages)
    # No five years from 75 on are as safe as this; one year may be.
    old = [q for age, q in zip(rates.ages, rates.q, strict=True) if age >= 75]
    if named and not (old and old[0] < 0.06):
        return "band q"
    raise ChoiceNeeded(
        f"The ages go up by {max(rates.widths)} years, and the file does not settle "
        f"what the rates in {series.column} cover.",
        [Choice(meaning, kind=name) for name, meaning in SPANS.items()],
    )


def filled_part(block: Block, column: Column) -> slice:
    """The rows from a column's first entry to its last. Each of them must hold a number."""
    entries = [k for k, text in enumerate(column.texts) if text.casefold() not in _BLANKS]
    part = slice(entries[0], entries[-1] + 1)
    for k in range(part.start, part.stop):
        if np.isnan(column.values[k]):
            found = f"holds {shown(column.texts[k], 30)!r}, not a number" if column.texts[k] else "is empty"
            raise ValueError(f"row {block.rows[k] + 1} (age {block.ages[k].start}): {column} {found}")
    return part


def scaled(column: Column, values: Floats, rows: Sequence[int], unit: int, at_most: float = 1) -> Floats:
    for value, row in zip(values, rows, strict=True):
        if not 0 <= value <= at_most * unit:
            allowed = f"between 0 and {unit:,}" if at_most == 1 else "0 or more"
            raise ValueError(f"row {row + 1}: {column} holds {value:g}, but such a rate is {allowed}")
    return np.array([float(f"{value / unit:.15g}") for value in values])


def check_survivors(column: Column, values: Floats, rows: Sequence[int]) -> None:
    if values[0] <= 0 or values.min() < 0:
        raise ValueError(f"{column} cannot be survivors: they start above 0 and never go below it")
    for k in np.flatnonzero(np.diff(values) > 0).tolist():
        raise ValueError(f"row {rows[k + 1] + 1}: survivors in {column} rise from {values[k]:g} to {values[k + 1]:g}")
