"""start.py without the network (CI itself is the real installation), and what the wheel holds."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import actuarial_lab as al
import start

ROOT = Path(start.__file__).parent


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """A checkout whose installers only record their command lines."""
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "python").touch()
    calls = []
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(start, "INSTALLED", tmp_path / "installed.txt")
    monkeypatch.setattr(start, "create_environment", lambda: None)
    monkeypatch.setattr(start, "succeeds", lambda *words: calls.append(" ".join(words)) or True)
    return calls


def test_an_old_python_can_read_the_file_and_is_told_what_to_do(monkeypatch):
    ast.parse((ROOT / "start.py").read_text(encoding="utf-8"), feature_version=(3, 7))
    monkeypatch.setattr(start, "OLDEST_PYTHON", (99, 0))
    monkeypatch.setattr(os, "environ", os.environ.copy())  # main sets a variable for what it runs
    with pytest.raises(SystemExit, match="needs Python 3.11 or later"):
        start.main([])


def test_a_second_start_installs_nothing(installs):
    start.install([])
    assert "nbval" not in installs[-1]
    start.install(["dev"])
    assert "nbval" in installs[-1]
    installs.clear()
    start.install([])
    start.install(["dev"])
    assert installs == []


def test_new_requirements_are_installed(installs, tmp_path):
    start.install([])
    installs.clear()
    (tmp_path / "constraints.txt").write_text("numpy==9\n")
    start.install([])
    assert "-e ." in installs[-1]


def test_pip_takes_over_when_uv_fails(installs, monkeypatch):
    monkeypatch.setattr(start, "succeeds", lambda *words: installs.append(words) or words[0] == "pip")
    start.install([])
    assert [words[0] for words in installs] == ["pip", "uv", "pip"]
    assert start.INSTALLED.exists()


def test_a_failed_installation_is_explained_and_not_taken_for_done(installs, monkeypatch):
    monkeypatch.setattr(start, "succeeds", lambda *words: False)
    with pytest.raises(SystemExit, match="The installation failed"):
        start.install([])
    assert not start.INSTALLED.exists()


def test_other_words_go_to_the_lab_where_the_user_stands_and_its_status_comes_back(tmp_path):
    script = (
        f"import sys; sys.path.insert(0, {str(ROOT)!r}); import start; "
        "start.PYTHON, start.install = sys.executable, lambda groups: None; "
        "sys.exit(start.main(sys.argv[1:]))"
    )
    (tmp_path / "my notes.ipynb").write_text("plain text")
    command = [sys.executable, "-c", script, "rerun", "my notes.ipynb"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert result.returncode == 2
    assert "my notes.ipynb is not a Jupyter notebook" in result.stderr


def test_a_pipe_under_a_windows_code_page_gets_every_symbol_from_it_and_from_what_it_runs():
    script = (
        "import sys, start; start.PYTHON = sys.executable; "
        "start.install = lambda groups: print('Тека', file=sys.stderr); "
        "start.plan = lambda words: ([], [['timeit', '-n1', '-r1', 'print(chr(0x2713))']]); "
        "start.main([])"
    )
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True)
    assert "Тека" in result.stderr.decode() and "✓" in result.stdout.decode()


def test_the_wheel_carries_the_version_and_the_licence(wheel):
    about = f"actuarial_lab-{al.__version__}.dist-info"
    assert b"License-Expression: MIT" in wheel.read(f"{about}/METADATA")
    assert b"does not cover the books" in wheel.read(f"{about}/licenses/LICENSE")


def test_the_wheel_holds_every_file_that_the_lab_reads(wheel):
    packed = set(wheel.namelist())
    needed = {
        "actuarial_lab/" + path.relative_to(ROOT).as_posix().removeprefix("actuarial_lab/")
        for folder in ("actuarial_lab", "data", "notebooks")
        for path in (ROOT / folder).rglob("*.*")
        if path.is_file() and not any(part.startswith((".", "__pyc")) for part in path.relative_to(ROOT).parts)
    }
    assert "actuarial_lab/notebooks/00-start-here.ipynb" in needed
    assert needed - packed == set()
