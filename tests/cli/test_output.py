"""Windows gives a pipe or a file a code page. PYTHONIOENCODING does the same on any system."""

import io
import os
import subprocess
import sys

import pytest

import actuarial_lab as al
from actuarial_lab.cli import main


def piped(code_page, *words):
    environment = os.environ | {"PYTHONIOENCODING": code_page}
    command = [sys.executable, "-m", "actuarial_lab", *words]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("code_page", ["cp1252", "cp1251"])
def test_a_pipe_gets_every_symbol(code_page):
    assert "✓" in piped(code_page, "check", "ex1.1", str(al.problem("ex1.1").answers["price"])).stdout
    assert "вправа-δ" in piped(code_page, "show", "вправа-δ").stderr


def test_so_does_a_complaint_about_the_command_line():
    assert "вправа-δ" in piped("cp1252", "вправа-δ").stderr


def test_a_terminal_keeps_its_encoding_and_spells_out_what_it_lacks(monkeypatch):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(Terminal(), "koi8-u", write_through=True))
    main(["show", "вправа-δ"])
    assert "вправа-\\u03b4" in sys.stderr.buffer.getvalue().decode("koi8-u")
