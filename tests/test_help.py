"""What Shift+Tab shows for a public name can be read by a student."""

import inspect
import re

import pytest

import actuarial_lab as al
from tests.release.specimens import constructed, returned
from tests.release.surface import members

LONGEST_ARGUMENT = 80


def methods():
    """Each method once, though many classes may inherit it."""
    found = {}
    for owner, specimen in (constructed() | returned()).items():
        for name in members(specimen):
            if inspect.isroutine(getattr(type(specimen), name, None)) and callable(getattr(specimen, name)):
                method = getattr(specimen, name)
                found.setdefault(getattr(method, "__func__", method), (f"{owner}.{name}", method))
    return dict(found.values())


# An exception takes what ValueError takes, and Lifetime is abstract.
CALLABLES = {name: getattr(al, name) for name in al.__all__ if name not in ("NoSolution", "Lifetime")} | methods()


def described(doc):
    """The names under "Parameters" that have an indented line of their own below them."""
    section = re.search(r"^Parameters\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", doc, re.MULTILINE | re.DOTALL)
    entries = re.findall(r"^(\S.*)\n +\S", section[1], re.MULTILINE) if section else []
    return [name.strip("* ") for entry in entries for name in entry.split(",")]


@pytest.mark.parametrize("name", CALLABLES)
def test_the_signature_is_short(name):
    signature = inspect.signature(CALLABLES[name])
    assert not re.search(r"numpy\.|typing\.|collections\.|actuarial_lab\.| at 0x|<factory>", str(signature))
    for parameter in signature.parameters.values():
        assert len(str(parameter)) <= LONGEST_ARGUMENT and not parameter.name.startswith("_")


@pytest.mark.parametrize("name", CALLABLES)
def test_every_argument_has_its_line(name):
    doc = inspect.getdoc(CALLABLES[name]) or ""
    assert doc and not doc.startswith("Parameters")
    assert sorted(described(doc)) == sorted(inspect.signature(CALLABLES[name]).parameters)


@pytest.mark.parametrize("name", al.__all__)
def test_there_is_an_example(name):
    """pytest runs each as a doctest."""
    examples = (getattr(al, name).__doc__ or "").partition("Examples\n")[2]
    assert f"al.{name}" in examples and ">>> import actuarial_lab as al" in examples
