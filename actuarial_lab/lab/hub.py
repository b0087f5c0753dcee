"""One student's server under JupyterHub, which stops once the student has left."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jupyter_server_terminals.terminalmanager import TerminalManager

from ..resources import FOLDER_VARIABLE
from .server import FIRST_PAGE, lab_arguments

MESSAGES = "messages-from-the-lab.txt"
IDLE_SECONDS = 3600


class TerminalsIdleWhenUnseen(TerminalManager):
    def pre_pty_read_hook(self, ptywclients: Any) -> None:
        """Output counts as activity only when it is sent to a tab, or a terminal with `top` would never stop."""


def check_hub() -> None:
    if "JUPYTERHUB_SERVICE_URL" not in os.environ or not find_spec("jupyterhub"):
        raise ValueError("--hub works only when JupyterHub starts the command; see docs/class-server.md")


def serve_for_hub(folder: Path, notes: list[str]) -> None:
    """Become one student's server. JupyterHub gives the address and checks the login."""
    folder = folder.resolve()
    # A student never sees this command's output.
    if notes:
        advice = "To add an option, choose File > New > Terminal and type: actuarial-lab --copy-only OPTION"
        (folder / MESSAGES).write_text("\n\n".join([*notes, advice]), encoding="utf-8")
    else:
        (folder / MESSAGES).unlink(missing_ok=True)
    os.environ[FOLDER_VARIABLE] = str(folder)
    os.environ.setdefault("JUPYTERHUB_DEFAULT_URL", FIRST_PAGE)
    # Memory limits the size of a class, and students just close their tabs. Jupyter takes a kernel or a terminal
    # as a reason to keep the server, so those must stop too, even a kernel in an endless loop.
    idle = [
        f"--MappingKernelManager.cull_idle_timeout={IDLE_SECONDS}",
        "--MappingKernelManager.cull_busy=True",
        f"--TerminalManager.cull_inactive_timeout={IDLE_SECONDS}",
        f"--TerminalsExtensionApp.terminal_manager_class={__name__}.{TerminalsIdleWhenUnseen.__name__}",
        f"--ServerApp.shutdown_no_activity_timeout={IDLE_SECONDS}",
    ]
    os.execv(sys.executable, [sys.executable, "-m", "jupyterhub.singleuser", *lab_arguments(folder), *idle])
