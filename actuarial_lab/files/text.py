"""Splitting text into cells: at a separator, or by the alignment of its columns."""

import csv
import io
import re
from collections import Counter
from functools import cache
from itertools import islice, pairwise

from .numerals import is_numeral
from .sheet import MAX_COLUMNS, Cell, Sheet, check_size, rectangle

_SAMPLE = 400
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.I)
_FENCE = re.compile(r"^```\w*[ \t]*$", re.M)
_WORD = re.compile(r"[^ \t]+")
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_STARTS_AS_NUMBER = re.compile(r"[<>≥+-]?[.,]?\d|[-.–—…]+$|(?:NA|NaN|n/a)$", re.I)

Piece = tuple[str, int, int]  # text, and where it starts and ends in its line


def read_text(text: str) -> Sheet:
    check_size(text.count("\n"), 1)
    text = _FENCE.sub("", text)
    if declared := _SEPARATOR_LINE.match(text):
        text = text[declared.end() :]
    separator = declared[1] if declared else _separator(text)
    if separator == " ":
        records = _aligned(text.split("\n"))
    else:
        check_size(1, 1, text.count(separator) if separator else 0)
        records = _delimited(text, separator)
    cell = cache(lambda typed: Cell(typed.strip()))
    rows = rectangle([list(map(cell, record)) for record in records])
    return Sheet("", rows, separator, ends_mid_line=not text.rstrip(" \t").endswith("\n"))


def _delimited(text: str, separator: str) -> list[list[str]]:
    # An open quotation mark swallows all that follows it, and so this last line too.
    lines = io.StringIO(text + "\n\x02")
    reader = csv.reader(lines, delimiter=separator or "\x01", skipinitialspace=True)
    try:
        *records, last = reader
    except csv.Error:
        raise ValueError(
            f"line {reader.line_num} is in a cell of more than {csv.field_size_limit():,} characters: "
            "a quotation mark is not closed, or the file is not a table"
        ) from None
    if last != ["\x02"]:
        raise ValueError(f"a quotation mark in row {len(records) + 1} never closes: is the file truncated?")
    return records


def _separator(text: str) -> str:
    sample = text[:200_000]
    lines = [line.strip() for line in sample.split("\n")[:_SAMPLE] if line.strip()]
    split = {mark: _regular_records(sample, mark) for mark in "\t;|,"}
    best = max(split, key=lambda mark: len(split[mark]))
    if best == ",":
        for mark in "\t;|":
            if len(split[mark]) > len(split[","]) / 2 and _only_decimal_commas(split[mark]):
                return mark
        if _one_column_of_numbers(lines):
            return ""
    spaced = [line for line in lines if _is_spaced_numbers(line)]
    if len(spaced) > len(lines) / 2 and (best == "," or len(split[best]) < len(spaced) / 2):
        return "" if _one_column_of_numbers(lines) else " "
    if split[best] and (len(split[best]) >= len(lines) / 3 or len(split[best]) > 4):
        return best
    if any(mark in lines[0] and mark in lines[-1] for mark in best if lines):
        return best
    widths = Counter(len(_PHRASE.findall(line)) for line in lines)
    return " " if len(lines) > 1 and widths[1] < len(lines) / 3 else ""


def _regular_records(sample: str, mark: str) -> list[list[str]]:
    """The records that `mark` splits cleanly into the commonest number of fields, two or more."""
    reader = csv.reader(io.StringIO(sample), delimiter=mark, skipinitialspace=True)
    try:
        records = [record for record in islice(reader, _SAMPLE) if len(record) > 1]
    except csv.Error:
        return []
    records = [record for record in records if not any(field.count('"') % 2 for field in record)]
    widths = Counter(map(len, records))
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    return [record for record in records if len(record) == usual]


def _only_decimal_commas(records: list[list[str]]) -> bool:
    fields = [field.strip() for record in records for field in record if "," in field]
    return sum(map(is_numeral, fields)) > 0.8 * len(fields)


def _one_column_of_numbers(lines: list[str]) -> bool:
    """Whether lines such as 12,5 or 1 250 are one number each, and not two."""
    numeric = [is_numeral(line.strip('"')) for line in lines]
    if sum(numeric) < len(lines) / 2:
        return False
    first = numeric.index(True)
    body = [line for line in lines[first:] if _STARTS_AS_NUMBER.match(line)]
    if not all(is_numeral(line) for line in body if "," in line or " " in line):
        return False
    if first and re.search(r",(?! )", lines[first - 1]):
        return False
    halves = [re.split("[, ]", line) for line in body]
    if len(halves) < 2 or any(len(half) < 2 or not half[0].isdecimal() for half in halves):
        return True
    if first and len(re.split("[, ]", lines[first - 1])) == 1:
        return True
    return not all(int(after[0]) - int(before[0]) == 1 for before, after in pairwise(halves))


def _is_spaced_numbers(line: str) -> bool:
    words = _WORD.findall(line[:2000])
    if any(word[-1] in ",;" or word[0] in ',;"' or ";" in word for word in words):
        return False
    if any("," in word and not is_numeral(word) for word in words):
        return False
    numbers = sum(bool(_STARTS_AS_NUMBER.match(word)) for word in words)
    return numbers > 1 and numbers > len(words) / 2 and is_numeral(words[-1].replace("NA", "0"))


def _aligned(lines: list[str]) -> list[list[str]]:
    """Columns set off by spaces. In a row with gaps, each cell goes to the column that it stands under."""
    check_size(1, max(len(line.split(maxsplit=MAX_COLUMNS)) for line in lines))
    check_size(1, 1, sum(len(line.split()) for line in lines))
    lines = [line.expandtabs() for line in lines]
    pieces = [_pieces(line) for line in lines]
    data = [row for row in pieces if _is_data(row)] or [row for row in pieces if row]
    widths = Counter(map(len, data))
    width = max((n for n in widths if widths[n] >= max(widths.values()) / 4), default=1)
    model = next((row for row in data if len(row) == width), [])
    records = []
    for line, row in zip(lines, pieces, strict=True):
        if len(row) == width:
            model = row if _is_data(row) else model
            records.append([text for text, _, _ in row])
        elif _is_data(row):
            records.append(_placed(row, model) or [text for text, _, _ in row])
        else:
            records.append(_heading(line, row, model))
    return records


def _is_data(row: list[Piece]) -> bool:
    return sum(bool(_STARTS_AS_NUMBER.match(text)) for text, _, _ in row) > len(row) / 2


def _pieces(line: str) -> list[Piece]:
    """Two spaces always part cells. One space parts numbers, but not 100 000 or "100 and over"."""
    pieces: list[Piece] = []
    phrases = list(_PHRASE.finditer(line))
    for phrase in phrases:
        words = list(_WORD.finditer(line, *phrase.span()))
        whole = not _STARTS_AS_NUMBER.match(phrase[0]) or is_numeral(phrase[0])
        if whole and (len(phrases) > 1 or not _is_spaced_numbers(line)):
            pieces.append((phrase[0], *phrase.span()))
            continue
        for word in words:
            if word is words[0] or _STARTS_AS_NUMBER.match(word[0]):
                pieces.append((word[0], *word.span()))
            else:
                start = pieces.pop()[1]
                pieces.append((line[start : word.end()], start, word.end()))
    return pieces


def _placed(row: list[Piece], model: list[Piece]) -> list[str] | None:
    """`row` spread over the columns of `model`, unless two of its cells fall in one column."""
    if len(row) * len(model) > 2500:
        return None
    record = [""] * len(model)
    for text, start, end in row:
        distances = [min(abs(start - left), abs(end - right)) for _, left, right in model]
        column = distances.index(min(distances))
        if record[column]:
            return None
        record[column] = text
    return record


def _heading(line: str, row: list[Piece], model: list[Piece]) -> list[str]:
    bare = line.strip().lstrip("#")
    for names in (bare.split(","), bare.split(";"), _PHRASE.findall(bare), bare.split()):
        if len(names) == len(model):
            return [name.strip().strip('"') for name in names]
    is_title = len(row) < 2 or any(len(text) > 40 for text, _, _ in row)
    return (None if is_title else _placed(row, model)) or [line]
