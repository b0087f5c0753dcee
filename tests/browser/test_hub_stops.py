"""What stops a student's server, and what must not."""

import configparser
import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from .class_server import SHIPPED, password, running_hub
from .driver import Lab, wait_for
from .test_hub import log_in

BOTH = ["student01", "student02"]
_SOON = "import actuarial_lab.lab.hub as hub; hub.IDLE_SECONDS = 5; from actuarial_lab.cli import main; main()"


@pytest.fixture
def home(hub_installed, tmp_path):
    yield tmp_path
    if (tmp_path / "jupyterhub-proxy.pid").exists():
        with running_hub(tmp_path, []):
            pass


def at_work(browser, hub, name):
    tab = log_in(browser, hub, name, password(name))
    tab.page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    return tab


def start_cell(tab, code):
    tab.notebook.locator(".jp-Notebook-footer").click()
    cell = tab.notebook.locator(".jp-CodeCell.jp-mod-active .cm-content")
    cell.fill(code)
    cell.press("Control+Enter")


def result_of(tab, code):
    start_cell(tab, code)
    cell = tab.notebook.locator(".jp-CodeCell", has_text=code).first
    return cell.locator(".jp-OutputArea-output", has_text=re.compile(r"\S")).inner_text().strip()


def server_of(tab):
    return int(result_of(tab, "import os; os.getppid()"))


def runs(process_id):
    try:
        with open(f"/proc/{process_id}/cmdline", "rb") as command_line:
            return bool(command_line.read())
    except OSError:
        return False


def test_a_restart_stops_only_the_student_who_left_the_list(browser, home):
    with running_hub(home, BOTH, last=False) as (hub, _):
        stays, leaves = (at_work(browser, hub, name) for name in BOTH)
        stopped = server_of(leaves)
        assert result_of(stays, "(kept := 41)") == "41"
    assert result_of(stays, "kept + 1") == "42"

    with running_hub(home, BOTH[:1], last=False):
        wait_for(lambda: not runs(stopped), "the second student's server to stop")
        assert leaves.page.goto(f"{hub}/hub/spawn").status == 403 or "/hub/login" in leaves.page.url
        assert result_of(stays, "kept + 2") == "43"
        stays.close()
        leaves.close()

    with running_hub(home, BOTH):
        at_work(browser, hub, "student02").close()


def test_a_proxy_that_was_taken_over_is_replaced_if_it_ends(browser, home):
    with running_hub(home, BOTH, last=False):
        first = (home / "jupyterhub-proxy.pid").read_text()
    with running_hub(home, BOTH) as (hub, _):
        os.kill(int(first), signal.SIGKILL)
        wait_for(lambda: "Adding route for Hub" in (home / "hub-1.log").read_text(), "another proxy")
        visitor = Lab(browser, hub).start()
        visitor.page.get_by_label("Username").wait_for()
        visitor.close()


def test_after_a_reboot_the_processes_that_got_the_old_ids_are_left_alone(browser, home):
    with running_hub(home, BOTH) as (hub, _):
        at_work(browser, hub, "student01").close()
        with closing(sqlite3.connect(home / "jupyterhub.sqlite")) as live, closing(sqlite3.connect(home / "up")) as up:
            live.backup(up)
    (home / "up").replace(home / "jupyterhub.sqlite")
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        with closing(sqlite3.connect(home / "jupyterhub.sqlite")) as database, database:
            state = json.dumps({"pid": other.pid})
            assert database.execute("UPDATE spawners SET state = ? WHERE server_id NOT NULL", [state]).rowcount == 1
        (home / "jupyterhub-proxy.pid").write_text(str(other.pid))
        with running_hub(home, BOTH):
            assert "student01 appears to have stopped while the Hub was down" in (home / "hub-1.log").read_text()
        assert other.poll() is None
        other.communicate(b"\n")


def test_neither_terminals_nor_an_endless_loop_keep_a_server_after_the_tab_closes(browser, home):
    """The hour is five seconds here, but a server looks only once a minute whether it should stop."""
    settings = home / "homes" / "student01" / ".jupyter"
    settings.mkdir(parents=True)
    often = {manager: {"cull_interval": 1} for manager in ("MappingKernelManager", "TerminalManager")}
    (settings / "jupyter_server_config.json").write_text(json.dumps(often))
    with running_hub(home, BOTH, f"c.Spawner.cmd = [{sys.executable!r}, '-c', {_SOON!r}, *c.Spawner.cmd[3:]]") as (
        hub,
        _,
    ):
        tab = at_work(browser, hub, "student01")
        server = server_of(tab)
        start_cell(tab, "import time; time.sleep(10**6)")
        tab.page.get_by_text("Python 3 (ipykernel) | Busy").wait_for()
        for command in ("touch ~/quiet", "touch ~/noisy; while true; do date; sleep 1; done"):
            for item in ("File", "New", "Terminal"):
                tab.page.locator(".lm-MenuBar-item, .lm-Menu-item").get_by_text(item, exact=True).last.click()
            tab.page.locator(".jp-Terminal:visible .xterm-helper-textarea:focus").wait_for(state="attached")
            tab.page.keyboard.type(f"{command}\n")
            wait_for((settings.parent / command[8:13]).exists, "the terminal's command")
        tab.close()
        wait_for(lambda: not runs(server), "the server to stop")
    # Some releases of Jupyter overlook terminals when they stop a server, so its end does not prove theirs.
    assert re.findall(r"Culling terminal '(\d)'", (home / "hub-0.log").read_text()) == ["1", "2"]


def test_systemd_is_told_to_stop_the_hub_alone():
    unit = configparser.ConfigParser()
    unit.read(SHIPPED.with_name("actuarial-lab.service"))
    assert unit["Service"]["KillMode"] == "process"
