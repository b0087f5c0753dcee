"""The commands list, show, solve and check."""

import argparse
import json
import re
from typing import TYPE_CHECKING, Any

from . import UNUSABLE_INPUT, Commands

if TYPE_CHECKING:
    from ..problems.problem import Problem


def register(commands: Commands) -> None:
    own = argparse.ArgumentParser(add_help=False)
    own.add_argument("--problems", metavar="FILE", help="a Python file that defines problems of your own")
    one = argparse.ArgumentParser(add_help=False, parents=[own])
    one.add_argument("id", metavar="ID", help="a problem id, such as ex1.1")
    one.add_argument("--variant", metavar="SEED", help="draw the numbers from this seed or name")
    one.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="change one given")

    listing = commands.add_parser("list", parents=[own], help="list the problems")
    listing.add_argument("prefix", nargs="?", default="", metavar="PREFIX", help="such as ex2, or a chapter")
    listing.set_defaults(run=_list)
    commands.add_parser("show", parents=[one], help="print a statement").set_defaults(run=_show)
    solve = commands.add_parser("solve", parents=[one], help="print the worked steps and the answers")
    solve.add_argument("--json", action="store_true", help="print the givens and answers as JSON")
    solve.set_defaults(run=_solve)
    check = commands.add_parser(
        "check",
        parents=[one],
        help="judge answers",
        epilog="Exit status: 0 right, 1 wrong, 2 unusable input.",
    )
    check.add_argument("answers", nargs="+", metavar="ANSWER", help="in the order asked, or as NAME=ANSWER")
    # argparse takes only plain negative numbers for values, and -5%, -1,5 or -exp(1) for options.
    check._negative_number_matcher = re.compile(r"-(?!-|h$)")  # noqa: SLF001 (it has no public setting for this)
    check.set_defaults(run=_check)


def _chosen(options: argparse.Namespace) -> "Problem":
    from ..book import problem

    chosen = problem(options.id, options.problems)
    if options.variant is not None:
        chosen = chosen.variant(options.variant)
    return chosen.with_givens(**dict(_setting(chosen, text) for text in options.set))


def _setting(problem: "Problem", text: str) -> tuple[str, Any]:
    from ..problems.expressions import Unreadable, read

    name, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise ValueError(f"--set takes NAME=VALUE, got {text!r:.60}")
    current = problem.givens.get(name, "")
    if isinstance(current, str):
        return name, value
    try:
        if isinstance(current, tuple):
            return name, [read(item)[0].value() for item in re.split(r"[,;\s]+", value.strip("[]() "))]
        first, *others = (reading.value() for reading in read(value))
    except Unreadable as error:
        raise ValueError(f"The value of {name} cannot be read: {error}") from None
    if others:
        raise ValueError(f"{value} may mean {first:g} or {others[0]:g}: write it without the comma")
    return name, first


def _list(options: argparse.Namespace) -> None:
    from ..book import problem, problem_ids

    prefix = options.prefix.lower()
    pattern = rf"(ex|mp){prefix}\." if prefix.isdigit() else re.escape(prefix)
    ids = [id for id in problem_ids(options.problems) if re.match(pattern, id.lower())]
    if not ids:
        raise ValueError(f"No id starts with {options.prefix!r}. Try mp, ex, or, ru, or a chapter's number")
    for id in ids:
        print(f"{id:8}{problem(id, options.problems).title}")


def _show(options: argparse.Namespace) -> None:
    from ..problems import wording
    from ..problems.answers import precision

    problem = _chosen(options)
    problem.internal.refuse_malformed("answers")
    print(wording.heading(problem), wording.statement(problem, misprints=False), sep="\n\n", end="\n\nGiven\n")
    for name, given in problem.definition.givens.items():
        print(f"  {name} = {problem.givens[name]}  ({given.label})")
    print("Find")
    for name, answer in problem.definition.answers.items():
        print(f"  {name}: {answer.label} [{precision(answer)}]")


def _solve(options: argparse.Namespace) -> None:
    from ..problems import wording

    problem = _chosen(options)
    if options.json:
        print(json.dumps({"id": problem.id, "givens": dict(problem.givens), "answers": dict(problem.answers)}))
    else:
        steps = wording.worked_steps(problem).replace("**", "")
        print(wording.heading(problem), wording.statement(problem, misprints=True), steps, sep="\n\n")


def _check(options: argparse.Namespace) -> int:
    problem = _chosen(options)
    in_order, by_name = [], {}
    for text in options.answers:
        name, equals, value = text.partition("=")
        if equals and name in problem.answers and name not in by_name:
            by_name[name] = value
        else:
            in_order.append(text)
    verdict = problem.check(*in_order, **by_name)
    print(verdict)
    if any(part.kind == "unreadable" for part in verdict.parts.values()):
        return UNUSABLE_INPUT
    return 0 if verdict else 1
