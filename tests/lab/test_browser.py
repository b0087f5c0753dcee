"""Which browsers get the token on their command line."""

import platform
import sys

import pytest

from actuarial_lab.lab import browser

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Snaps and WSL exist only on Linux")

WRAPPER = 'exec /snap/bin/firefox "$@"'


@pytest.fixture
def install(tmp_path, monkeypatch):
    """A plain Linux with no programs yet, and a way to give it some."""
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{tmp_path}/snap/bin")
    for name in ("BROWSER", "WSL_DISTRO_NAME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(platform, "release", lambda: "6.8.0-generic")
    monkeypatch.setattr(browser, "_SNAP_PROGRAMS", (f"{tmp_path}/snap/bin/",))
    monkeypatch.setattr(browser, "_SNAP_MENU_ENTRIES", tmp_path / "snap/menu")
    monkeypatch.setattr(browser, "_CHROME_OS", tmp_path / "milestone")

    def write(programs):
        for name, script in programs.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)

    return write


SNAP = {"snap/bin/firefox": "", "snap/menu/firefox_firefox.desktop": ""}


@pytest.mark.parametrize(
    ("programs", "chosen", "can"),
    [
        ({}, "", True),
        ({"bin/firefox": "", "snap/bin/lxd": ""}, "", True),
        (SNAP, "", False),
        ({"bin/firefox": WRAPPER}, "", False),
        (SNAP | {"bin/xdg-settings": "echo firefox_firefox.desktop", "bin/firefox": ""}, "", False),
        ({"bin/xdg-settings": "echo firefox.desktop", "bin/firefox": WRAPPER}, "", False),
        (SNAP | {"bin/xdg-settings": "echo google-chrome.desktop", "bin/google-chrome": ""}, "", True),
        (SNAP | {"bin/google-chrome": ""}, "google-chrome %s:firefox", True),
        (SNAP | {"bin/xdg-settings": "echo google-chrome.desktop"}, "firefox", False),
        ({"milestone": ""}, "", False),
    ],
)
def test_only_the_browser_that_will_open_counts(install, monkeypatch, programs, chosen, can):
    install(programs)
    monkeypatch.setenv("BROWSER", chosen)
    assert browser.can_open_hidden_files() == can


@pytest.mark.parametrize("release", ["4.4.0-19041-Microsoft", "5.15.167.4-microsoft-standard-WSL2"])
def test_wsl_is_known_by_its_kernel(install, monkeypatch, release):
    monkeypatch.setattr(platform, "release", lambda: release)
    assert not browser.can_open_hidden_files()


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_windows_and_macos_always_can(install, monkeypatch, system):
    install(SNAP)
    monkeypatch.setattr(sys, "platform", system)
    assert browser.can_open_hidden_files()
