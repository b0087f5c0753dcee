"""The signatures that the manual shows for the ruin models are those of the code."""

import math
import re
from pathlib import Path

import pytest

from tests.release.surface import arguments, names

LIBRARY = Path(__file__).parents[2] / "docs" / "library"


@pytest.mark.parametrize("page", ["ruin.md", "modulated.md"])
def test_signatures_with_defaults_are_shown_in_full(page):
    real = {(name.rpartition(".")[2], signature) for name, signature in names().items()}
    shown = re.findall(r"`(?:al\.)?(\w+)\(([^`]*=[^`]*)\)`", (LIBRARY / page).read_text(encoding="utf-8"))
    assert shown
    for name, text in shown:
        assert (name, arguments(eval(f"lambda {text}: None", {"math": math}))) in real
