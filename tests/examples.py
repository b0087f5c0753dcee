"""A plugin that gives the examples in docstrings what a notebook would: a place for widgets, and a homework."""

import json
import re
from pathlib import Path

import pytest

HOMEWORK = Path(__file__).parent / "homework" / "samples" / "version-1" / "notebook.json"


@pytest.fixture(autouse=True)
def as_in_a_notebook(request):
    if isinstance(request.node, pytest.DoctestItem) and request.node.name.startswith("actuarial_lab."):
        # Outside a notebook, IPython would print each widget's stored form.
        request.getfixturevalue("monkeypatch").setattr("actuarial_lab.widgets.look.display", lambda *_, **__: None)
        first_cell = json.loads(HOMEWORK.read_bytes())["cells"][1]["source"]
        request.getfixturevalue("doctest_namespace")["paper"] = re.search(r'"""(.*)"""', first_cell, re.DOTALL)[1]
