"""The signatures that the manual shows for distributions and totals are those of the code."""

import math
import re
from pathlib import Path

from tests.release.surface import arguments, names

PAGE = Path(__file__).parents[2] / "docs" / "library" / "risk.md"


def parameter_names(text):
    return re.findall(r"(?:^|, )(\w+)", text)


def test_a_call_that_names_every_argument_shows_the_real_signature():
    real = {(name.rpartition(".")[2], signature) for name, signature in names().items()}
    named = {(name, *parameter_names(signature[1:])) for name, signature in real}
    calls = re.findall(r"`(?:\w+\.)?(\w+)\(([^`()]+)\)`", PAGE.read_text(encoding="utf-8"))
    shown = [(name, text) for name, text in calls if (name, *parameter_names(text)) in named]
    assert {"Payment", "from_policies", "premiums"} <= dict(shown).keys()
    for name, text in shown:
        assert (name, arguments(eval(f"lambda {text}: None", {"inf": math.inf}))) in real
