"""What the project declares about itself is true."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import actuarial_lab as al

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIRED = [Requirement(text) for text in PROJECT["dependencies"]]
OPTIONAL = {extra: list(map(Requirement, texts)) for extra, texts in PROJECT["optional-dependencies"].items()}
NEEDS_AN_EXTRA = {"actuarial_lab/lab/hub.py": "hub"}


def imported_packages(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_package_that_the_lab_imports_is_declared():
    providers, undeclared = packages_distributions(), []
    for path in (ROOT / "actuarial_lab").rglob("*.py"):
        name = path.relative_to(ROOT).as_posix()
        declared = {requirement.name for requirement in REQUIRED + OPTIONAL.get(NEEDS_AN_EXTRA.get(name), [])}
        for package in set(imported_packages(path)) - sys.stdlib_module_names - {"actuarial_lab"}:
            if declared.isdisjoint(map(canonicalize_name, providers.get(package, []))):
                undeclared.append(f"{name}: {package}")
    assert undeclared == []


def test_every_requirement_has_a_lower_bound_and_a_pinned_version_that_meets_it():
    pins = list(map(Requirement, (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()))
    for requirement in sum(OPTIONAL.values(), REQUIRED):
        assert ">=" in {bound.operator for bound in requirement.specifier}, requirement
        pinned = [exact.version for pin in pins if pin.name == requirement.name for exact in pin.specifier]
        assert pinned and all(version in requirement.specifier for version in pinned), requirement


def test_the_citation_is_of_this_release():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert (citation["version"], citation["license"]) == (al.__version__, PROJECT["license"])
