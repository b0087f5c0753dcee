"""Imports point down the list of rooms, and go round no circle inside a room either."""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import actuarial_lab

LAYERS = [
    "__main__",
    "cli",
    "homework",
    "lab",
    "widgets",
    "pages",
    "tutor",
    "course",
    "book",
    "problems",
    "plots",
    "files",
    "ruin",
    "risk.tariffs",
    "risk.fitting",
    "risk.totals",
    "risk.laws",
    "life",
    "interest",
    "simulation",
    "arguments",
    "resources",
    "version",
]
PACKAGE = Path(actuarial_lab.__file__).parent
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imported_by(module):
    """Every module that this one names, in a function and under TYPE_CHECKING too."""
    path = MODULES[module]
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{source}.{alias.name}" if f"{source}.{alias.name}" in MODULES else source


IMPORTS = {module: set(imported_by(module)) for module in MODULES}
OURS = {module: names & MODULES.keys() for module, names in IMPORTS.items()}


def depth(module):
    """The place in LAYERS. The top level, which exports every room, is above them all."""
    if module == "actuarial_lab":
        return -1
    return next(place for place, layer in enumerate(LAYERS) if f"{module}.".startswith(f"actuarial_lab.{layer}."))


def test_imports_point_down():
    upward = [(module, name) for module, names in OURS.items() for name in names if depth(name) < depth(module)]
    assert upward == []


def test_no_imports_go_round_a_circle():
    try:
        TopologicalSorter(OURS).prepare()
    except CycleError as error:
        pytest.fail(" is imported by ".join(error.args[1]))


def test_nothing_below_the_widgets_needs_them():
    for module, names in IMPORTS.items():
        if any(name.split(".")[0] in ("ipywidgets", "IPython") for name in names):
            assert depth(module) <= LAYERS.index("widgets"), module


def test_no_module_imports_a_private_name():
    taken = [
        f"{module}: {alias.name}"
        for module, path in MODULES.items()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
        if alias.name.startswith("_")
    ]
    assert taken == []
