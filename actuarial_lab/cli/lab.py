"""The commands that open, project and rerun the notebooks."""

import argparse
import sys
from pathlib import Path

from ..files.saving import explained
from . import UNUSABLE_INPUT, Commands


def register(commands: Commands) -> None:
    summary = "copy the notebooks to your own folder and start JupyterLab there"
    opening = commands.add_parser("open", help=summary, description=f"{summary}; your work is never overwritten")
    opening.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="FOLDER",
        help="default: my-lab in a checkout, otherwise my-actuarial-lab in your home folder",
    )
    opening.add_argument("--no-solutions", action="store_true", help="make worksheets, which hold no solutions")
    opening.add_argument(
        "--fresh",
        action="append",
        default=[],
        metavar="NAME",
        help="get this notebook anew (a chapter number or part of its name) with your own cells in it, "
        "and keep the old one beside it",
    )
    opening.add_argument("--copy-only", action="store_true", help="write the files, and start nothing")
    opening.add_argument("--hub", action="store_true", help="run as a student's server under JupyterHub")
    _add_server_options(opening)
    opening.set_defaults(run=_open)

    summary = "show a chapter as slides with live sliders"
    lecture = commands.add_parser("lecture", help=summary, description=summary)
    lecture.add_argument(
        "chapter",
        metavar="CHAPTER",
        help="a number, part of a notebook's name, or a notebook file of your own",
    )
    _add_server_options(lecture)
    lecture.set_defaults(run=_lecture)

    summary = "run notebooks and store their outputs"
    rerunning = commands.add_parser("rerun", help=summary, description=summary)
    rerunning.add_argument("notebooks", nargs="+", type=Path, metavar="NOTEBOOK")
    rerunning.set_defaults(run=_rerun)


def _add_server_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-browser", action="store_true", help="print the address, and open no browser")
    parser.add_argument("--port", type=int, help="default: the first free one from 8888")


def _open(options: argparse.Namespace) -> None:
    from ..lab.folder import default_folder, prepare_folder
    from ..lab.server import check_port, serve

    check_port(options.port)
    if options.hub:
        from ..lab.hub import check_hub, serve_for_hub

        check_hub()
    folder = (options.folder or default_folder()).expanduser()
    notes = prepare_folder(folder, solutions=not options.no_solutions, fresh=options.fresh)
    print(f"Your notebooks are in {folder.resolve()}", *notes, sep="\n", flush=True)
    if options.copy_only:
        return
    if options.hub:
        serve_for_hub(folder, notes)
    else:
        serve(folder, port=options.port, browser=not options.no_browser)


def _lecture(options: argparse.Namespace) -> None:
    from ..lab.lecture import present
    from ..lab.server import check_port

    check_port(options.port)
    present(options.chapter, port=options.port, browser=not options.no_browser)


def _rerun(options: argparse.Namespace) -> int:
    from ..course.rerun import rerun

    status = 0
    for path in options.notebooks:
        try:
            print(f"{path}: {'stored' if rerun(path) else 'unchanged'}", flush=True)
        except (ValueError, OSError) as error:
            print(f"actuarial-lab: {explained(error)}", file=sys.stderr)
            status = UNUSABLE_INPUT
    return status
