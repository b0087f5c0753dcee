"""The lab as a wheel gives it, under its own command and under a plain `jupyter lab`; and after an upgrade."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

import actuarial_lab as al
from actuarial_lab.course.storing import WIDGET_VIEW
from actuarial_lab.lab.folder import MARKER
from tests.lab.student import editing, place, run_and_save
from tests.lab.test_upgrades import ANNUITIES, TESTS, released

from .driver import Lab, free_port, private_environment, process_serving, running_lab

START = "00-start-here.ipynb"


@pytest.fixture(scope="module")
def python(wheel, tmp_path_factory):
    """An environment that holds the wheel, and borrows only the other packages from this one."""
    prefix = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", prefix], check=True)
    places = sysconfig.get_paths("venv", vars={"base": prefix, "platbase": prefix})
    wheel.extractall(places["purelib"])
    shutil.copytree(next(Path(places["purelib"]).glob("*.data")) / "data", prefix, dirs_exist_ok=True)
    Path(places["purelib"], "others.pth").write_text(sysconfig.get_path("purelib"))
    for part in ("share/jupyter/lab", "share/jupyter/labextensions/@jupyter-widgets"):
        shutil.copytree(Path(sys.prefix, part), prefix / part)
    return Path(places["scripts"], Path(sys.executable).name)


@pytest.fixture(autouse=True)
def no_checkout_on_the_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


def test_a_plain_jupyter_lab_wakes_remembers_and_saves_no_widgets(browser, python, tmp_path):
    environment, port = private_environment(tmp_path), free_port()
    del environment["ACTUARIAL_LAB_FOLDER"]
    options = dict(cwd=tmp_path, env=environment)
    subprocess.run([python, "-m", "actuarial_lab", "open", "mine", "--copy-only"], check=True, **options)
    command = [python, "-m", "jupyterlab", "--no-browser", f"--port={port}", "--IdentityProvider.token=secret"]
    command += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--LabApp.extension_manager=readonly", *["--allow-root"] * (getattr(os, "geteuid", lambda: 1)() == 0)]
    with process_serving(command, port, tmp_path / "server.log", **options):
        lab = Lab(browser, f"http://127.0.0.1:{port}/lab?token=secret").open(f"mine/{START}")
        card = lab.cell("ask(first_problem)")
        card.get_by_role("textbox").fill("1000*1.1^2")
        lab.page.keyboard.press("Enter")
        expect(card).to_contain_text("Solved on")
        lab.command("docmanager:save")
        assert lab.errors() == []
        lab.close()
    assert WIDGET_VIEW not in (tmp_path / "mine" / START).read_text(encoding="utf-8")
    assert "warm-up" in json.loads((tmp_path / "mine/progress.json").read_bytes())["solved"]


def test_a_copy_from_the_release_keeps_its_work_and_takes_the_corrections(browser, python, tmp_path):
    folder = tmp_path / "mine"
    (folder / MARKER).parent.mkdir(parents=True)
    shutil.copy(TESTS / "lab/samples/folder-423eaba.json", folder / MARKER)
    progress = {"format": "actuarial-lab progress", "version": 1, "solved": {"ex4.1": "2026-12-21"}}
    (folder / "progress.json").write_text(json.dumps(progress))
    nbformat.write(released("own"), folder / ANNUITIES)
    run_and_save(folder / ANNUITIES)
    with editing(folder / ANNUITIES) as cells:
        cells[place(cells, 'ask("ex4.2")') + 1].source += "\n12 * 1000"

    with running_lab(tmp_path, "open", folder, program=(python, "-m", "actuarial_lab")) as address:
        lab = Lab(browser, address).open(ANNUITIES)
        expect(lab.card("ex4.1")).to_contain_text("Solved on 21 December 2026")
        expect(lab.notebook.locator(".al-notices")).to_contain_text("Only the lab's own code runs without asking")
        lab.cell('ask("ex4.1")', below=2).get_by_role("link").click()
        expect(lab.cell("ex4_1.check(")).to_contain_text("Right")
        lab.notebook.get_by_role("button", name="Take the corrected notebook").click()
        expect(lab.notebook.locator(".al-notices")).to_contain_text("1 of your cells came along")
        assert "Run All Cells" not in lab.sources()[0]
        lab.notebook.get_by_role("button", name="Run the waiting cells").click()
        expect(lab.cell("12 * 1000").locator(".jp-OutputArea-output")).to_have_text("12000")
        card = lab.card("ex4.2")
        for box, answer in zip(card.get_by_role("textbox").all(), al.problem("ex4.2").answers.values(), strict=True):
            box.fill(str(answer))
        lab.page.keyboard.press("Enter")
        expect(card).to_contain_text("Solved on")
        expect(lab.notebook.get_by_role("button", name="Take the corrected notebook")).to_have_count(0)
        assert lab.errors() == []
        lab.close()
