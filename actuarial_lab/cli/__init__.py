"""The `actuarial-lab` command. Each module here adds its subcommands with `register(commands)`."""

import argparse
import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module, metadata
from typing import TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

UNUSABLE_INPUT = 2
_INTERRUPTED = 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="actuarial-lab",
        description="Teach and learn insurance mathematics. With no command, open the lab.",
    )
    parser.add_argument("--version", action="version", version=metadata.version("actuarial-lab"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}").register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "open")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A legacy Windows console cannot show every symbol; that is no reason to fail.
        sys.stdout.reconfigure(errors="replace")
    options = _parser().parse_args(words)
    try:
        return options.run(options) or 0
    except BrokenPipeError:
        return 0
    except (ValueError, OSError) as error:
        print(f"actuarial-lab: {error}", file=sys.stderr)
        return UNUSABLE_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
