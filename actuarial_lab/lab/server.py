"""Starting JupyterLab on a learner's folder."""

import os
import socket
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import zmq

from ..resources import FOLDER_VARIABLE, STATE
from .browser import can_open_hidden_files

FIRST_PAGE = "/lab/tree/00-start-here.ipynb"
EXTENSIONS = Path(__file__).with_name("extensions")

_SETTINGS = Path(__file__).with_name("settings")


def lab_arguments(folder: Path) -> list[str]:
    """The options of a Jupyter server for this folder, on one's own computer and on a class server alike."""
    options = {
        "ServerApp.root_dir": folder,
        "ServerApp.kernel_spec_manager_class": "actuarial_lab.course.kernel.OwnPythonOnly",
        "ServerApp.jpserver_extensions": "actuarial_lab.lab.service=True",
        # Run All opens thousands of widgets in seconds, and one dropped message breaks a card.
        "ZMQChannelsWebsocketConnection.limit_rate": False,
        # Otherwise another account on the same computer could read a kernel's output.
        "MappingKernelManager.transport_encryption": "auto" if zmq.has("curve") else "disabled",
        "LabApp.app_settings_dir": _SETTINGS,
        "LabApp.extra_labextensions_path": EXTENSIONS,
        "LabApp.workspaces_dir": folder / STATE / "workspaces",
        # These three would call the internet.
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        "LanguageServerManager.autodetect": False,
        # Containers often have no other user.
        "ServerApp.allow_root": True,
    }
    return [f"--{name}={value}" for name, value in options.items()]


def check_port(port: int | None) -> None:
    if port is None:
        return
    if not 1 <= port <= 65535:
        raise ValueError(f"--port must be from 1 to 65535, got {port}")
    with socket.socket() as probe:
        probe.settimeout(1)
        if probe.connect_ex(("127.0.0.1", port)) == 0:
            raise ValueError(f"port {port} is in use; choose another, or leave out --port")


def serve(
    folder: Path,
    *,
    page: str = FIRST_PAGE,
    port: int | None = None,
    browser: bool = True,
    options: Sequence[str] = (),
) -> None:
    """Run JupyterLab for this computer only, behind its token, until it is shut down."""
    from jupyterlab.labapp import LabApp

    folder = folder.resolve()
    os.environ[FOLDER_VARIABLE] = str(folder)
    arguments = [
        *lab_arguments(folder),
        *options,
        f"--LabApp.default_url={quote(page)}",
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.allow_remote_access=False",
        *(f"--{app}.log_level=WARN" for app in ("ServerApp", "LabApp", "RiseApp")),
    ]
    if port is not None:
        arguments += [f"--ServerApp.port={port}", "--ServerApp.port_retries=0"]
    if not browser:
        arguments.append("--no-browser")
    elif not can_open_hidden_files():
        arguments.append("--ServerApp.use_redirect_file=False")
    server = LabApp.initialize_server(argv=arguments)
    token = server.identity_provider.token
    address = f"{server.connection_url.rstrip('/')}{server.default_url}{f'?token={token}' if token else ''}"
    print(f"The lab is at {address}\nKeep this window open while you work. Ctrl+C twice stops it.", flush=True)
    server.start()
