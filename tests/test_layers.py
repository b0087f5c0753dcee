import ast
from importlib.util import resolve_name
from pathlib import Path

import actuarial_lab

LAYERS = [
    "__main__",
    "cli",
    "classroom",
    "book",
    "problems",
    "plots",
    "files",
    "ruin",
    "life",
    "risk",
    "interest",
    "simulation",
    "arguments",
    "resources",
]
PACKAGE = Path(actuarial_lab.__file__).parent


def imported_layers(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("actuarial_lab."))


def test_imports_point_one_way():
    upward = [
        f"{path.relative_to(PACKAGE)} imports {layer}"
        for path in PACKAGE.rglob("*.py")
        for layer in imported_layers(path)
        if layer not in LAYERS[LAYERS.index(path.relative_to(PACKAGE).parts[0].removesuffix(".py")) :]
    ]
    assert upward == []
