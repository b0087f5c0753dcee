"""Portfolios with a row for each policy: its sum insured, and the probability that it is paid."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

import numpy as np

from ..arguments import Floats
from ..risk.totals.portfolio import Portfolio
from .choices import Choice, ChoiceNeeded, texts
from .grid import Source, naming, read_bytes
from .mortality.rates import UNITS, Told
from .mortality.words import unit
from .records import Field, Records, read_records

_SUM = re.compile(r"\bsum|summe|somme|insured|assured|benefit|amount|face|capital|сум[аи]|сумм|виплат|выплат|^[bs]$")
_PROBABILITY = re.compile(r"prob|wahrsch|prawdop|мов[іи]рн|вероятн|^(1000 ?)?[qp](?![^\W\dx_])")
_COUNT = re.compile(r"policies|contracts|\blives|anzahl|nombre|кількість|количество|^(n|count|number)$")
_NO_SUM = re.compile(r"^(age|alter|вік|возраст|term|premium|премія|премия)\b")


def read_portfolio(
    path: Source,
    pick: str | Iterable[str] = (),
    sums: int | str | None = None,
    probabilities: int | str | None = None,
    counts: int | str | None = None,
    kind: str | None = None,
) -> Portfolio:
    """The Portfolio in a CSV, text or Excel file that has a row for each policy, or for each group of like policies.

    Where the file leaves a doubt, a ValueError lists the choices.

    Parameters
    ----------
    path
        The name of the file, or its content as bytes.
    pick
        The name of the sheet, where a workbook has several.
    sums
        The column of the sums insured: its heading, or its number counted from 1.
    probabilities
        The column of the probabilities of a claim, given in the same way.
    counts
        The column of the numbers of policies, given in the same way. 0 means that every row is one
        policy.
    kind
        The unit of the probabilities, where the file does not say: "q" (0.01 means 1%), "percent"
        or "per mille".

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.read_portfolio(b"Sum insured,Probability\\n1000,0.01\\n5000,0.002\\n").mean()
    20.0
    """
    return read(path, pick, sums, probabilities, counts, kind)[0]


def read(
    source: Source,
    pick: str | Iterable[str] = (),
    sums: int | str | None = None,
    probabilities: int | str | None = None,
    counts: int | str | None = None,
    kind: str | Iterable[str] | None = None,
) -> tuple[Portfolio, dict[str, str]]:
    """The portfolio, and an account of what was taken."""
    told = Told.from_kinds(texts(kind))
    with naming(source):
        records = read_records(read_bytes(source), texts(pick))
        given = {"probabilities": probabilities, "sums": sums, "counts": counts}
        taken = {name: records.field(name, column) for name, column in given.items() if column}
        if len(set(taken.values())) < len(taken):
            raise ValueError("sums, probabilities and counts must be different columns")
        if "probabilities" not in taken:
            _find("probabilities", records, taken, _PROBABILITY, lambda f: f.rough.max() <= 1 and not f.is_whole)
        if counts is None:
            _find_counts(records, taken)
        if "sums" not in taken:
            _find("sums", records, taken, _SUM, lambda field: not field.says(_NO_SUM))
        chances, unit_name = _probabilities(taken["probabilities"], told)
        alike = taken["counts"].whole_values() if "counts" in taken else np.ones(len(chances))
        portfolio = Portfolio.from_policies(taken["sums"].values(), chances, alike)
    account = {name.capitalize(): str(taken[name]) for name in ("sums", "probabilities", "counts") if name in taken}
    account["Probabilities"] += unit_name
    return portfolio, account | {"Read": f"{alike.sum():,.0f} policies, mean total claims {portfolio.mean():,.8g}"}


def _free(records: Records, taken: dict[str, Field]) -> list[Field]:
    return [field for field in records.data_fields if field not in taken.values()]


def _find(
    name: str,
    records: Records,
    taken: dict[str, Field],
    heading: re.Pattern[str],
    fits: Callable[[Field], bool],
) -> None:
    """The one column with such a heading, or else the one with such numbers."""
    free = _free(records, taken)
    found = [field for field in free if field.says(heading)] or [field for field in free if fits(field)]
    if len(found) == 1:
        taken[name] = found[0]
    elif len(free) + len(taken) < 2 or not free:
        raise ValueError("a portfolio needs a column of sums insured and a column of probabilities")
    else:
        raise records.ask(name, f"The file does not settle which column holds the {name}.", found or free)


def _find_counts(records: Records, taken: dict[str, Field]) -> None:
    named = [field for field in _free(records, taken) if field.says(_COUNT) and not field.says(_SUM)]
    if len(named) == 1 and not named[0].says(re.compile("^number$")):
        taken["counts"] = named[0]
    elif named:
        doubt = records.ask("counts", "The file does not settle whether a row stands for several policies.", named)
        raise ChoiceNeeded(doubt.args[0], [*doubt.choices, Choice("each row is one policy", others={"counts": 0})])


def _probabilities(field: Field, told: Told) -> tuple[Floats, str]:
    values = field.values()
    has_signs = any(text.endswith(("%", "‰")) for text in field.texts)
    size = 1 if has_signs or told.role == "q" else told.unit or unit(field.labels) or 1
    if size == 1 and not (has_signs or told.role) and (values > 1).mean() > 0.2 and values.max() <= 1000:
        choices = [Choice(name, kind=name) for name in ("percent", "per mille") if values.max() <= UNITS[name]]
        raise ChoiceNeeded(f"The numbers in {field} exceed 1, and the file does not settle their unit.", choices)
    for k in np.flatnonzero(values > size):
        raise ValueError(f"{field.place(k)} holds {field.texts[k]}, which is more than certainty")
    return values / size, next((f", {name}" for name in UNITS if UNITS[name] == size), "")
