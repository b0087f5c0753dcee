"""`actuarial-lab table`: read a life table from a file, and say what was taken."""

import argparse
import json
import sys
from typing import TYPE_CHECKING

from . import Commands

if TYPE_CHECKING:
    from ..files.mortality.reading import LoadedTable


def register(commands: Commands) -> None:
    summary = "read a life table from a CSV, text, Excel or XTbML file"
    parser = commands.add_parser("table", help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--pick",
        action="append",
        default=[],
        metavar="TEXT",
        help="a year, sex or sheet in the file's own words; may be repeated",
    )
    parser.add_argument("--column", type=int, metavar="N", help="the column to read, counted from 1")
    parser.add_argument(
        "--as",
        dest="kind",
        action="append",
        default=[],
        metavar="KIND",
        help='what the numbers are, where the file does not say: q, survivors, p, m; percent, "per mille", '
        '"per 10000", "per 100000"; "band q", "yearly q"; "issue age", "attained age"; extract',
    )
    parser.add_argument("--json", action="store_true", help="print every rate, as JSON")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from ..files.choices import Choice, ChoiceNeeded
    from ..files.mortality.reading import read

    try:
        loaded = read(options.file, options.pick, options.column, options.kind)
    except ChoiceNeeded as doubt:
        raise ValueError(doubt.worded(Choice.as_flags)) from None
    print(_as_json(loaded) if options.json else _as_text(loaded))
    for warning in loaded.warnings:
        print(f"actuarial-lab: warning: {warning}", file=sys.stderr)


def _as_json(loaded: "LoadedTable") -> str:
    fields = {
        "first_age": min(loaded.q),
        "last_age": max(loaded.q),
        "q": loaded.q,
        "select": loaded.select,
        "bands": loaded.bands,
        "account": {name.lower(): text for name, text in loaded.account.items()},
        "warnings": loaded.warnings,
    }
    return json.dumps(fields, indent=1)


def _as_text(loaded: "LoadedTable") -> str:
    lines = [f"{name + ':':8}{text}" for name, text in loaded.account.items()]
    lines.append("")
    lines += [f"{name:>10} = {rate:.9g}" for name, rate in loaded.samples().items()]
    return "\n".join(lines)
