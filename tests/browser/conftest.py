import os
import shutil
import sys
from importlib.util import find_spec

import pytest
from playwright.sync_api import expect

from .driver import PATIENCE, Lab, chromium, find_browser, running_lab

expect.set_options(timeout=PATIENCE * 1000)


def require(present, reason):
    if not present:
        if os.environ.get("CI") and sys.platform == "linux":
            pytest.fail(f"{reason}, and CI on Linux must run every test")
        pytest.skip(reason)


@pytest.fixture(scope="module")
def hub_installed():
    require(find_spec("jupyterhub"), "JupyterHub is installed only on Linux")
    require(shutil.which("configurable-http-proxy"), "no configurable-http-proxy on PATH")


@pytest.fixture(scope="module")
def browser():
    require(find_browser(), "no Chromium or Chrome on PATH")
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The learner's folder of the `lab` fixture."""
    return tmp_path_factory.mktemp("learner") / "my lab"


@pytest.fixture(scope="module")
def lab(browser, folder):
    """A tab on a lab that `actuarial-lab open` serves from a new folder. Begin with `lab.open(name)`."""
    with running_lab(folder.parent, "open", folder) as address:
        tab = Lab(browser, address)
        yield tab
        tab.close()
