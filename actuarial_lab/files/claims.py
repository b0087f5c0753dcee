"""Claim amounts and claim counts: listed one to a row, or tallied in a frequency table."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from ..arguments import Floats
from .choices import Choice, ChoiceNeeded, texts
from .grid import Source, naming, read_bytes
from .records import Field, Records, read_records, without_missing

MAX_OBSERVATIONS = 10_000_000
_FREQUENCY = re.compile(
    r"^(abs\w* )?(freq|frecuen|haufigkeit|effectif|częstos|czestos|частот)|policies|policyholders|drivers|"
    r"contracts|policen|vertrage|полісів|полисов|договор|^observ"
)
_PERHAPS_FREQUENCY = re.compile(r"^(n|nk|n_k|counts?|number|anzahl|nombre|кількість|количество|число)$")
_BAND = re.compile(r"[(\[]?\d[\d., ]*(?:[-–—;]|to|до) ?\d[\d., ]*[)\]]?")
_MONTH = re.compile(r"(19|20)\d\d-\d\d")


def read_claims(
    path: Source,
    pick: str | Iterable[str] = (),
    column: int | str | None = None,
    frequency: int | str | None = None,
) -> Floats:
    """The claim amounts or claim counts in a CSV, text or Excel file: an array with one for each observation.

    Row numbers, dates and totals are left out. Where the file leaves a doubt, a ValueError lists the choices.

    Parameters
    ----------
    path
        The name of the file, or its content as bytes.
    pick
        The name of the sheet, where a workbook has several.
    column
        The column of amounts or counts: its heading, or its number counted from 1.
    frequency
        In a frequency table, the column that says how often each value occurred. 0 means that there
        is none.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.read_claims(b"claims,policies\\n0,3\\n1,2\\n2,1\\n").tolist()
    [0.0, 0.0, 0.0, 1.0, 1.0, 2.0]
    """
    return read(path, pick, column, frequency)[0]


def read(
    source: Source,
    pick: str | Iterable[str] = (),
    column: int | str | None = None,
    frequency: int | str | None = None,
) -> tuple[Floats, str]:
    """The observations, and where they came from."""
    with naming(source):
        records = read_records(read_bytes(source), texts(pick))
        tally = records.field("frequency", frequency) if frequency else None
        field = records.field("column", column) if column is not None else _only_field(records, tally)
        if frequency is None:
            tally = _tally_of(field, records)
        if tally is None:
            values = without_missing(field, field.values(may_be_missing=True))
            if frequency is None:
                _refuse_a_total(field, values)
            taken = str(field)
        else:
            times = tally.whole_values()
            if times.sum() > MAX_OBSERVATIONS:
                raise ValueError(f"the frequencies in {tally} add up to more than {MAX_OBSERVATIONS:,}")
            values = np.repeat(field.values(), times.astype(int))
            taken = f"{field}, each as many times as {tally} says"
        if not len(values):
            raise ValueError(f"{field} holds no observations")
        return values, taken


def _only_field(records: Records, tally: Field | None) -> Field:
    fields = [field for field in records.data_fields if field is not tally]
    for field in records.fields if len(fields) == 1 else []:
        bands = [text for text in field.texts if _BAND.fullmatch(text) and not _MONTH.fullmatch(text)]
        if len(bands) > len(field.texts) / 2 and len(field.texts) < 100:
            raise ValueError(f"{field} holds bands of amounts: put one amount in place of each band")
    if len(fields) == 1 and not (fields[0].says(_FREQUENCY) and len(records.fields) > 1 and not tally):
        return fields[0]
    tallied = [field for field in fields if any(_is_surely_tally(other, field) for other in fields)]
    if len(tallied) == 1:
        return tallied[0]
    if not fields:
        raise ValueError("the file has no column of amounts or counts")
    raise records.ask("column", "The file does not settle which column holds the claims.", fields)


def _may_be_tally(tally: Field, field: Field) -> bool:
    """In a frequency table each value comes once, in order, and the frequencies are whole numbers."""
    if tally is field or not field.is_numeric or len(field.rough) < 2:
        return False
    if not tally.is_whole and not (tally.says(_FREQUENCY) and field.is_whole):
        return False
    steps = np.diff(field.rough)
    return bool((steps > 0).all() or (steps < 0).all() or tally.says(_FREQUENCY) and len(set(field.rough)) > len(steps))


def _is_surely_tally(tally: Field, field: Field) -> bool:
    if not _may_be_tally(tally, field) or field.says(_FREQUENCY):
        return False
    from_nought = field.is_whole and field.rough[0] == 0 and len(field.rough) < 30
    return tally.says(_FREQUENCY) or (from_nought and tally.says(_PERHAPS_FREQUENCY))


def _tally_of(field: Field, records: Records) -> Field | None:
    possible = [tally for tally in records.data_fields if _may_be_tally(tally, field)]
    sure = [tally for tally in possible if _is_surely_tally(tally, field)]
    if len(sure) == 1:
        return sure[0]
    if not possible or field.says(_FREQUENCY):
        return None
    choices = [
        Choice(f"{tally} says how often each occurred", others={"frequency": tally.number}) for tally in possible
    ]
    raise ChoiceNeeded(
        f"The file does not settle whether it is a frequency table of the values in {field}.",
        [*choices, Choice("each row is one observation", others={"frequency": 0})],
    )


def _refuse_a_total(field: Field, values: Floats) -> None:
    if (values > 0).sum() > 5 and values[-1] > 50 and abs(values[:-1].sum() / values[-1] - 1) < 1e-6:
        raise ChoiceNeeded(
            f"The last number in {field} is the sum of the others. If it is a total, delete it or label it Total.",
            [Choice("it is a claim like the others", others={"frequency": 0})],
        )
