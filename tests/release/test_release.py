"""Programs and notebooks written against a release keep working. Each folder here records one release."""

import inspect
import json
import math
import re
from functools import cache
from pathlib import Path

import nbformat
import pytest

import actuarial_lab as al
from actuarial_lab.cli import main
from actuarial_lab.problems.keys import mistakes_that_pass

from . import surface
from .specimens import constructed

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
LEAST_SHARE_OF_DRAWS_KEPT = 0.97

# Public names that no release has yet. Each becomes a promise, so none gets in without being written here.
NEW_NAMES = {"__version__", "Answer.follows", "Answer.symbols"}
# Problems whose draws changed although the released numbers still pass `variant`'s checks, and why they were unsound.
REDRAWN = {}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
current_names = cache(surface.names)


def recorded(release, part):
    return json.loads((release / f"{part}.json").read_text(encoding="utf-8"))


def parameters(text):
    return list(inspect.signature(eval(f"lambda {text[1:-1]}: None", {"inf": math.inf})).parameters.values())


def broken_calls(old, new):
    """The ways in which a call that fitted the signature `old` fails, or means something else, under `new`."""
    old, new = parameters(old), parameters(new)
    by_name = {parameter.name: parameter for parameter in new}
    kinds = {parameter.kind for parameter in new}
    kept = set()
    for place, was in enumerate(old):
        if was.kind in (was.VAR_POSITIONAL, was.VAR_KEYWORD):
            if was.kind not in kinds:
                yield f"{was} is gone"
            continue
        if was.kind == was.KEYWORD_ONLY:
            now = by_name.get(was.name)
            fits = now and now.kind in (now.POSITIONAL_OR_KEYWORD, now.KEYWORD_ONLY)
            if not now and was.VAR_KEYWORD in kinds:
                continue
        else:
            now = new[place] if place < len(new) else None
            renamed_freely = now and was.kind == was.POSITIONAL_ONLY and now.kind <= now.POSITIONAL_OR_KEYWORD
            fits = renamed_freely or (now and (now.name, now.kind) == (was.name, was.kind))
        if not fits:
            yield f"{was.name} is gone or has moved"
            continue
        kept.add(now.name)
        if was.default is not was.empty and (now.default is now.empty or was.default not in (..., now.default)):
            yield f"the default of {was.name} has changed"
    for now in new:
        if now.name not in kept and now.default is now.empty and now.kind not in (now.VAR_POSITIONAL, now.VAR_KEYWORD):
            yield f"{now.name} is new and required"


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        ("(life, age=0, *, term=inf)", False),
        ("(life, age=0, term=inf, due=True)", False),
        ("(table, age=0, *, term=inf)", True),
        ("(age=0, life=None, *, term=inf)", True),
        ("(life, *, age=0, term=inf)", True),
        ("(life, age, *, term=inf)", True),
        ("(life, age=0, *, term=1)", True),
        ("(life, age=0)", True),
        ("(life, age=0, *, i, term=inf)", True),
    ],
)
def test_the_comparison_of_signatures(new, is_broken):
    assert bool(list(broken_calls("(life, age=0, *, term=inf)", new))) == is_broken


def test_every_public_class_has_a_specimen():
    assert set(constructed()) == {name for name in al.__all__ if inspect.isclass(getattr(al, name))}


@each_release
def test_public_names_keep_their_arguments(release):
    faults = []
    for name, old in recorded(release, "names").items():
        new = current_names().get(name)
        if new is None or bool(old) != bool(new):
            faults.append(f"{name} is gone, or is another kind of thing")
        elif old:
            faults += [f"{name}: {fault}" for fault in broken_calls(old, new)]
    assert faults == []


def test_nothing_becomes_public_by_accident():
    assert set(current_names()) - {name for release in RELEASES for name in recorded(release, "names")} == NEW_NAMES


@each_release
def test_commands_keep_their_options(release):
    old, new = recorded(release, "commands"), surface.commands()
    at_least = {1: (1, "?", "+", "*"), "?": ("?", "*"), "+": ("+", "*")}
    for name, was in old.items():
        now = new[name]
        assert now["takes"] in at_least.get(was["takes"], [was["takes"]]), name
        assert now["repeats"] >= was["repeats"] and now["required"] <= was["required"], name
        assert was["required"] or now["default"] == was["default"], name
        assert now["choices"] is None or set(now["choices"]) >= set(was["choices"] or [None]), name
    released = {name.split()[0] for name in old}
    assert [name for name in new.keys() - old.keys() if new[name]["required"] and name.split()[0] in released] == []


@each_release
def test_problems_keep_their_givens_and_answers(release):
    new = surface.problems()
    for id, was in recorded(release, "problems").items():
        assert set(was["givens"]) <= set(new[id]["givens"]), id
        # `check` takes answers by position, and a part that nobody answered spoils the verdict.
        assert was["answers"] == new[id]["answers"], id


def is_sound(id, givens):
    try:
        return not mistakes_that_pass(al.problem(id).with_givens(**givens).internal)
    except al.NoSolution:
        return False


@each_release
def test_seeds_draw_the_same_numbers(release):
    old, new = recorded(release, "draws"), surface.draws()
    changed = [
        (id, givens)
        for id, columns in old.items()
        for place in range(len(surface.SEEDS))
        for givens in [{name: values[place] for name, values in columns.items()}]
        if givens != {name: new[id][name][place] for name in columns}
    ]
    assert [(id, givens) for id, givens in changed if id not in REDRAWN and is_sound(id, givens)] == []
    assert len(changed) <= (1 - LEAST_SHARE_OF_DRAWS_KEPT) * len(old) * len(surface.SEEDS)


def results(path):
    """The numbers that a notebook prints, and the sign of each verdict."""
    outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    printed = "".join(output.text for output in outputs if output.output_type == "stream")
    values = "\n".join(output.data["text/plain"] for output in outputs if output.output_type == "execute_result")
    return printed, re.findall(r"^[✓✗≈?–]", values, re.MULTILINE)


@each_release
def test_a_stored_notebook_still_runs(release, tmp_path):
    (stored,) = release.glob("*.ipynb")
    copy = tmp_path / stored.name
    copy.write_bytes(stored.read_bytes())
    assert main(["rerun", str(copy)]) == 0
    assert copy.read_bytes() != stored.read_bytes(), "its pictures are drawn again"
    printed, signs = results(stored)
    assert printed and signs
    assert results(copy) == (printed, signs)
