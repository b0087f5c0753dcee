"""What the installed package promises, in the form in which a release is recorded.

To record a release, check it out and run: python -m tests.release.surface tests/release/COMMIT
"""

import argparse
import inspect
import json
import sys
from pathlib import Path

import actuarial_lab as al
from actuarial_lab import cli

from .specimens import constructed, returned

SEEDS = (0, 1, 2026, "Student 01", "Студент 02")
# The one attribute without an underscore that is not public; see "What is public" in docs/architecture.md.
INTERNAL = "internal"


def members(specimen):
    """The public attributes that our own classes give to an object, as against those of str, tuple or Mapping."""
    ours = [kind for kind in type(specimen).__mro__ if kind.__module__.startswith("actuarial_lab")]
    names = {name for kind in ours for name in vars(kind)} | set(getattr(specimen, "__dict__", ()))
    return sorted(name for name in names if not name.startswith("_") and name != INTERNAL)


def operators(specimen):
    """The special methods behind `a + b`, `a[key]`, `a()` and the like."""
    wanted = ("add", "sub", "mul", "rmul", "neg", "bool", "float", "format", "len", "iter", "getitem", "call")
    return [f"__{name}__" for name in wanted if f"__{name}__" in vars(type(specimen))]


def arguments(function):
    """The signature with no types. A default that is no plain value stands as `...`."""

    def bare(parameter):
        plain = isinstance(parameter.default, bool | int | float | str | tuple | type | None)
        return parameter.replace(annotation=parameter.empty, default=parameter.default if plain else ...)

    public = [bare(each) for name, each in inspect.signature(function).parameters.items() if name[0] != "_"]
    return str(inspect.Signature(public))


def names():
    """Every public name, with its arguments if it can be called."""
    found = {"__version__": ""} if hasattr(al, "__version__") else {}
    for name in al.__all__:
        # An exception takes what ValueError takes, and Lifetime is abstract.
        found[name] = "" if name in ("NoSolution", "Lifetime") else arguments(getattr(al, name))
    for owner, specimen in (constructed() | returned()).items():
        for name in members(specimen):
            is_method = inspect.isroutine(getattr(type(specimen), name, None)) and callable(getattr(specimen, name))
            found[f"{owner}.{name}"] = arguments(getattr(specimen, name)) if is_method else ""
        found |= {f"{owner}.{name}": "" for name in operators(specimen)}
    return dict(sorted(found.items()))


def commands():
    """For each command, its options by flag and its positional arguments by place."""
    chooser = next(action for action in cli._parser()._actions if isinstance(action, argparse._SubParsersAction))
    found = {}
    for command, parser in chooser.choices.items():
        places = [action for action in parser._actions if not action.option_strings]
        for action in parser._actions:
            for name in action.option_strings or [f"#{places.index(action) + 1}"]:
                found[f"{command} {name}"] = {
                    "takes": 1 if action.nargs is None else action.nargs,
                    "repeats": isinstance(action, argparse._AppendAction),
                    "required": action.required,
                    "default": str(action.default),
                    "choices": action.choices and list(action.choices),
                }
    return found


def problems():
    """Each problem's names of givens and answers."""
    return {id: {"givens": list(p.givens), "answers": list(p.definition.answers)} for id, p in _by_id()}


def draws():
    """For each problem and seed, the givens that can be set, as JSON has them."""
    return {
        id: {
            name: json.loads(json.dumps([variant.givens[name] for variant in variants]))
            for name, given in problem.definition.givens.items()
            if isinstance(given, al.Given)
        }
        for id, problem in _by_id()
        for variants in [[problem.variant(seed) for seed in SEEDS]]
    }


def _by_id():
    return ((id, al.problem(id)) for id in al.problem_ids())


def record(folder):
    folder.mkdir(exist_ok=True)
    for part in (names, commands, problems, draws):
        lines = [f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in part().items()]
        (folder / f"{part.__name__}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
