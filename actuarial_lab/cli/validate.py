"""The command validate."""

import argparse

from . import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "validate",
        help="check problems of your own for bugs",
        epilog="Exit status: 0 no fault, 1 faults found, 2 the file cannot be loaded.",
    )
    parser.add_argument("file", metavar="FILE", help="a Python file that defines problems of your own")
    parser.set_defaults(run=_validate)


def _validate(options: argparse.Namespace) -> int:
    from ..book import unchecked_problems
    from ..problems.soundness import VARIANTS, Advice, findings

    problems, faulty = unchecked_problems(options.file), 0
    for id, problem in problems.items():
        found = findings(problem.internal)
        has_faults = not all(isinstance(bug, Advice) for bug in found)
        faulty += has_faults
        lines = [f"  {'advice' if isinstance(bug, Advice) else 'fault'}: {bug}" for bug in found]
        print(f"{'✗' if has_faults else '✓'} {id}", *lines, sep="\n", flush=True)
    if faulty:
        print(f"Problems with faults: {faulty} of {len(problems)}.")
    else:
        print(f"No fault found in {VARIANTS} variants of each problem. Check the formula itself by another method.")
    return 1 if faulty else 0
