"""The commands assign, grade and export."""

import argparse
from pathlib import Path

from . import Commands


def register(commands: Commands) -> None:
    own = argparse.ArgumentParser(add_help=False)
    own.add_argument("--problems", metavar="FILE", help="a Python file that defines problems of your own")
    choice = argparse.ArgumentParser(add_help=False, parents=[own])
    choice.add_argument(
        "ids", nargs="+", metavar="ID", help="ex1.1; ex1.1=3 for a weight of 3; or 1 for the exercises of chapter 1"
    )

    summary = "set homework in which every student has their own numbers"
    assign = commands.add_parser(
        "assign",
        parents=[choice],
        help=summary,
        description=summary,
        epilog="To add a late student, put them in the roster and repeat the command.",
    )
    assign.add_argument("--roster", required=True, type=Path, metavar="FILE", help="the class list: CSV or Excel")
    assign.add_argument("--out", required=True, type=Path, metavar="FOLDER", help="the folder of this homework")
    assign.add_argument("--seed", metavar="TEXT", help="the same seed draws the same numbers (default: a random one)")
    assign.add_argument("--title", metavar="TEXT", help="the heading of sheets and notebooks")
    assign.add_argument("--verdicts", action="store_true", help="let students check their answers before handing in")
    assign.add_argument("--replace", action="store_true", help="move the folder's homework aside, and start afresh")
    assign.set_defaults(run=_assign)

    summary = "mark the hand-ins, and write the gradebook, feedback and a report"
    grade = commands.add_parser(
        "grade",
        parents=[own],
        help=summary,
        description=summary,
        epilog="Name all the hand-ins each time. Marks that you changed in the gradebook are kept.",
    )
    grade.add_argument("folder", type=Path, metavar="FOLDER", help="the folder that assign made")
    grade.add_argument("files", nargs="+", type=Path, metavar="FILE", help="hand-ins, folders of them, or spreadsheets")
    grade.add_argument(
        "--keep", choices=("last", "first"), default="last", help="which of several answers counts (default: last)"
    )
    grade.add_argument(
        "--recompute", action="store_true", help="solve the same numbers again, after a problem was corrected"
    )
    grade.set_defaults(run=_grade)

    summary = "write problems as Moodle XML, with many variants of each"
    export = commands.add_parser("export", parents=[choice], help=summary, description=summary)
    export.add_argument("--out", type=Path, default=Path("moodle.xml"), metavar="FILE", help="default: moodle.xml")
    export.add_argument("--variants", type=int, default=30, metavar="N", help="of each problem (default: 30)")
    export.add_argument("--seed", default="", metavar="TEXT", help="another seed draws other variants")
    export.add_argument("--replace", action="store_true", help="overwrite the file if it exists")
    export.set_defaults(run=_export)


def _assign(options: argparse.Namespace) -> None:
    from ..homework.assigning import assign

    lines = assign(
        options.ids,
        options.roster,
        options.out,
        seed=options.seed,
        title=options.title,
        verdicts=options.verdicts,
        own=options.problems,
        replace=options.replace,
    )
    print(*lines, sep="\n")


def _grade(options: argparse.Namespace) -> None:
    from ..homework.grading import grade

    lines = grade(options.folder, options.files, keep=options.keep, recompute=options.recompute, own=options.problems)
    print(*lines, sep="\n")


def _export(options: argparse.Namespace) -> None:
    from ..homework.moodle import export

    lines = export(
        options.ids,
        options.out,
        variants=options.variants,
        seed=options.seed,
        own=options.problems,
        replace=options.replace,
    )
    print(*lines, sep="\n")
