"""The `actuarial-lab` command. Each module here adds its subcommands with `register(commands)`."""

import argparse
import io
import pkgutil
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, Protocol

from ..files.saving import explained
from ..version import VERSION

UNUSABLE_INPUT = 2
_INTERRUPTED = 130


class Commands(Protocol):
    """What `add_subparsers` returns; argparse gives its class no public name."""

    def add_parser(self, name: str, **options: Any) -> argparse.ArgumentParser: ...


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="actuarial-lab",
        description="Teach and learn insurance mathematics. With no command, open the lab.",
    )
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}").register(commands)
    return parser


def _keep_every_symbol() -> None:
    """Write UTF-8 to pipes and files, for which Windows would choose a code page that lacks ✓ or Greek.

    A terminal keeps its own encoding, and shows a symbol that it lacks by its code.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "open")
    _keep_every_symbol()
    options = _parser().parse_args(words)
    try:
        return _run(options)
    except BrokenPipeError:
        return 0
    except (ValueError, OSError) as error:
        print(f"actuarial-lab: {explained(error)}", file=sys.stderr)
        return UNUSABLE_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED


def _run(options: argparse.Namespace) -> int:
    """Each warning is one plain line, said once, with no source code of ours in it."""
    said: set[str] = set()

    def say(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            print(f"actuarial-lab: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = say
        return options.run(options) or 0
