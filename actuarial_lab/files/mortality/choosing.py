"""Listing the tables that a file holds, and getting down to the one that the user means."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..choices import Choice, ChoiceNeeded, narrowed, shown
from ..sheet import MAX_COLUMNS, Sheet
from . import words
from .blocks import Block, find_blocks
from .rates import LAYOUTS, Told
from .selection import SelectSeries, find_select
from .series import Series, classify

# What a file offers as one life table, before its rates are read: a column, or the columns of a select table.
Candidate = Series | SelectSeries


def choose(sheets: Sequence[Sheet], picks: Sequence[str], column: int | None, told: Told) -> Candidate:
    blocks = [block for sheet in sheets for block in _blocks_either_way(sheet)]
    if not blocks:
        raise ValueError(
            "no life table found: no column has three or more ages that count up, with numbers beside them"
        )
    offered, every = _tables(_numbered(blocks), told)
    if column is not None:
        offered = _in_column(offered, every, column)
    elif told.role in ("survivors", "p", "m"):
        offered = [series for series in every if series.role == told.role] or offered
    elif not offered:
        # Only a heading such as "Age" tells a table of unknown numbers from an unrelated file.
        offered = [s for s in every if told.role or told.unit or words.names_age(s.block.age_headings)]
    if not offered:
        raise ValueError(
            "no life table found: no column looks like survivors or rates of death. "
            "If one is, say which column and what it holds"
        )
    kept = narrowed(offered, picks) or (narrowed(every, picks) if column is None else [])
    if not kept:
        asked = " and ".join(repr(shown(pick)) for pick in picks)
        if len(offered) == 1:
            raise ValueError(f"nothing in the file is named {asked}. It holds one table, so leave the pick out")
        raise ChoiceNeeded(f"No table in the file is named {asked}.", _choices(offered))
    if len(kept) > 1:
        count = "these picks leave" if picks else "the file holds"
        question = f"{count.capitalize()} {len(kept)} tables."
        if column is None and not any(isinstance(table, SelectSeries) or table.is_offered for table in kept):
            question = "No column is plainly survivors or rates of death."
        choices = _choices(kept)
        years = [words.duration(_lead(table).column.heading) for table in kept]
        if len(kept) > 2 and years in (list(range(len(kept))), list(range(1, len(kept) + 1))):
            choices += [Choice(f"one select table, where {meaning}", kind=name) for name, meaning in LAYOUTS.items()]
        raise ChoiceNeeded(question, choices)
    return kept[0]


def _blocks_either_way(sheet: Sheet) -> list[Block]:
    blocks = find_blocks(sheet)
    if any(words.names_age(block.age_headings) for block in blocks) or len(sheet.rows) > MAX_COLUMNS:
        return blocks
    across = find_blocks(Sheet(sheet.name, tuple(zip(*sheet.rows, strict=True)), sheet.separator))
    across = [replace(block, is_across=True) for block in across if not blocks or words.names_age(block.age_headings)]
    return across or blocks


def _numbered(blocks: list[Block]) -> list[Block]:
    """Blocks that nothing tells apart are called "table 1", "table 2", ..."""

    def mark(block: Block) -> object:
        return (
            block.sheet.name,
            block.keys,
            block.titles,
            tuple((c.number, c.headings) for c in block.columns),
        )

    marks = Counter(map(mark, blocks))
    return [
        replace(block, keys=(*block.keys, f"table {number}")) if marks[mark(block)] > 1 else block
        for number, block in enumerate(blocks, 1)
    ]


def _tables(blocks: list[Block], told: Told) -> tuple[list[Candidate], list[Series]]:
    by_block = [classify(block) for block in blocks]
    _offer_siblings([series for every in by_block for series in every])
    selects = [find_select(every, told) for every in by_block]
    offered: list[Candidate] = []
    taken: set[Series] = set()
    for k, every in enumerate(by_block):
        for table in selects[k]:
            later = by_block[k + 1] if k + 1 < len(blocks) else []
            if table.ultimate is None and len(later) == 1 and len(selects[k]) == 1:
                table.ultimate = later[0]
            elif table.ultimate is None and told.layout and len(table.durations) > 1:
                table.ultimate = table.durations.pop()
        selects[k] = [table for table in selects[k] if len(table.members) > 1]
        taken.update(series for table in selects[k] for series in table.members)
        offered += selects[k]
        offered += [series for series in every if series.is_offered and series not in taken]
    return offered, [series for every in by_block for series in every]


def _offer_siblings(every: list[Series]) -> None:
    """A column that is a table for one year or sex is so for the others, however odd their numbers."""

    def place(series: Series) -> object:
        return series.block.sheet.name, series.column.number, series.column.headings

    offered = {place(series) for series in every if series.is_offered}
    for series in every:
        if series.role is None and place(series) in offered and words.role(series.block.keys) is None:
            series.is_offered = True


def _in_column(offered: list[Candidate], every: list[Series], column: int) -> list[Candidate]:
    selects = [table for table in offered if isinstance(table, SelectSeries)]
    found: list[Candidate] = [
        table
        for table in selects
        if any(s.column.number == column and s.block is table.durations[0].block for s in table.members)
    ]
    taken = {series for table in selects for series in table.members}
    found += [series for series in every if series.column.number == column and series not in taken]
    if not found:
        question = f"Column {column} holds no numbers to go with the ages."
        raise ChoiceNeeded(question, _choices(offered or every))
    return found


def _lead(table: Candidate) -> Series:
    return table.durations[0] if isinstance(table, SelectSeries) else table


def _choices(tables: Sequence[Candidate]) -> list[Choice]:
    """First the words that part sheets, years and stacked tables; once those are settled, the columns."""

    def names(table: Candidate) -> tuple[str, ...]:
        block = _lead(table).block
        return tuple(filter(None, (block.sheet.name, *block.keys)))

    def texts(table: Candidate) -> tuple[str, ...]:
        return table.titles + table.labels

    for naming in (names, texts):
        if naming is texts and len({_lead(table).column.number for table in tables}) == len(tables):
            break
        common = set.intersection(*(set(naming(table)) for table in tables))
        found: dict[tuple[str, ...], Candidate] = {}
        for table in tables:
            found.setdefault(tuple(text for text in naming(table) if text not in common), table)
        if len(found) > 1:
            return [_by_words(own, table, naming is names) for own, table in found.items() if own]
    return [Choice(_description(table), column=_lead(table).column.number) for table in tables]


def _by_words(own: tuple[str, ...], table: Candidate, with_title: bool) -> Choice:
    own = tuple(shown(text, 200).removesuffix("…") for text in own[-3:])
    has_title = with_title and table.titles and own == (_lead(table).block.sheet.name,)
    return Choice(shown(table.titles[0]) if has_title else ", ".join(own), pick=own)


def _description(table: Candidate) -> str:
    headings = _lead(table).column.headings
    if isinstance(table, SelectSeries):
        return shown(" / ".join([*headings[:-1], "select table"]), 110)
    return shown(" / ".join(headings), 110) or "no heading"
