"""The address that the lab hands to the browser, where other accounts can read it."""

import platform
import sys

import pytest

from .driver import Lab, free_port, private_environment, process_serving, wait_for

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or "microsoft" in platform.release().lower(), reason="it plays Linux with and without WSL"
)


@pytest.mark.parametrize(
    ("words", "wsl", "page"),
    [
        (["open", "my lab"], {}, "/lab/tree/00-start-here.ipynb"),
        (["lecture", "1"], {}, "/rise/slides.ipynb"),
        (["open", "my lab"], {"WSL_DISTRO_NAME": "Ubuntu"}, "/lab/tree/00-start-here.ipynb"),
    ],
    ids=["open", "lecture", "open under WSL"],
)
def test_it_gets_in_and_holds_the_token_only_where_it_must(browser, tmp_path, words, wsl, page):
    recorder, given, port = tmp_path / "recorder", tmp_path / "given", free_port()
    recorder.write_text('#!/bin/sh\nprintf %s "$*" > draft && mv draft given\n')
    recorder.chmod(0o755)
    environment = private_environment(tmp_path) | {"BROWSER": str(recorder)} | wsl
    command = [sys.executable, "-m", "actuarial_lab", *words, "--port", str(port)]
    with process_serving(command, port, tmp_path / "server.log", env=environment, cwd=tmp_path):
        wait_for(given.exists, "the browser to be started")
        assert ("token" in given.read_text()) == bool(wsl)
        tab = Lab(browser, given.read_text()).start()
        tab.page.wait_for_url(f"http://127.0.0.1:{port}{page}*")
        assert tab.page.request.get(f"http://127.0.0.1:{port}/api/contents").status == 200
        tab.close()
