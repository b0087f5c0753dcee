"""Whether the user's browser can be sent to the lab without the token on its command line.

Every account on a computer can read command lines. So Jupyter puts the address with the token in a private file in
a hidden folder, and has the browser open that file.
"""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

_SNAP_PROGRAMS = ("/snap/bin/", "/var/lib/snapd/snap/bin/")
_SNAP_MENU_ENTRIES = Path("/var/lib/snapd/desktop/applications")
_CHROME_OS = Path("/dev/.cros_milestone")
_USUAL_BROWSERS = ("x-www-browser", "firefox", "google-chrome", "chromium", "chromium-browser")


def can_open_hidden_files() -> bool:
    """A Snap may not, and under WSL or ChromeOS the browser is outside the Linux that has the file."""
    if sys.platform != "linux":
        return True
    under_wsl = "WSL_DISTRO_NAME" in os.environ or "microsoft" in platform.release().lower()
    return not (under_wsl or _CHROME_OS.exists() or _browser_is_a_snap())


def _browser_is_a_snap() -> bool:
    """Looks where the module webbrowser does: in $BROWSER, at the desktop's choice, and then for the usual names."""
    if chosen := os.environ.get("BROWSER", "").split(os.pathsep)[0].split():
        return _starts_a_snap(chosen[0])
    if entry := _desktops_choice():
        return (_SNAP_MENU_ENTRIES / entry).exists() or _starts_a_snap(entry.removesuffix(".desktop"))
    return _starts_a_snap(next(filter(shutil.which, _USUAL_BROWSERS), ""))


def _desktops_choice() -> str:
    """The name of a menu entry, such as firefox_firefox.desktop."""
    try:
        asked = subprocess.run(["xdg-settings", "get", "default-web-browser"], capture_output=True, timeout=5)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return os.fsdecode(asked.stdout).strip()


def _starts_a_snap(program: str) -> bool:
    path = shutil.which(program)
    if path is None or not os.access(path, os.R_OK):
        return False
    if path.startswith(_SNAP_PROGRAMS):
        return True
    # Ubuntu's /usr/bin/firefox is a script that starts the Snap.
    with open(path, "rb") as file:
        return file.read(2) == b"#!" and b"/snap/bin/" in file.read()
