"""A plugin that gives the examples in docstrings what a notebook would: a place for widgets, and a homework."""

import json
import os
import re
from pathlib import Path
from unittest.mock import Mock

import pytest

HOMEWORK = Path(__file__).parent / "homework" / "samples" / "version-1" / "notebook.json"


def pytest_configure():
    """No test, example or notebook may read or write the folder of a real learner."""
    os.environ["ACTUARIAL_LAB_FOLDER"] = ""


@pytest.fixture(autouse=True)
def as_in_a_notebook(request):
    if isinstance(request.node, pytest.DoctestItem) and request.node.name.startswith("actuarial_lab."):
        # Outside a notebook, IPython would print each widget's stored form.
        for module in ("look", "progress"):
            request.getfixturevalue("monkeypatch").setattr(f"actuarial_lab.widgets.{module}.display", Mock())
        first_cell = json.loads(HOMEWORK.read_bytes())["cells"][1]["source"]
        request.getfixturevalue("doctest_namespace")["paper"] = re.search(r'"""(.*)"""', first_cell, re.DOTALL)[1]
