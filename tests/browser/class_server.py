"""The shipped JupyterHub set-up on loopback, with stand-ins for the two parts that need root.

Passwords come from this file instead of the system, and homes are folders under one account.
"""

import json
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

from .driver import free_port, private_environment, process_serving, wait_for

SHIPPED = Path(__file__).parents[2] / "hub" / "jupyterhub_config.py"

_STAND_INS = """
from jupyterhub.auth import Authenticator
from jupyterhub.spawner import SimpleLocalProcessSpawner

class Passwords(Authenticator):
    async def authenticate(self, handler, data):
        return data["username"] if data["password"] == "password of " + data["username"] else None

load_subconfig("jupyterhub_config.py")

class Folders(SimpleLocalProcessSpawner, c.JupyterHub.spawner_class):
    pass

c.JupyterHub.authenticator_class = Passwords
c.JupyterHub.spawner_class = Folders
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.JupyterHub.bind_url = "http://127.0.0.1:{port}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{hub_port}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{proxy_port}"
"""
_LEAVE_NOTHING = "c.JupyterHub.cleanup_servers = c.JupyterHub.cleanup_proxy = True\n"


def password(student):
    return f"password of {student}"


def _ports(folder):
    """The same ones whenever a hub starts in this folder."""
    path = folder / "ports.json"
    if not path.exists():
        path.write_text(json.dumps({name: free_port() for name in ("port", "hub_port", "proxy_port")}))
    return json.loads(path.read_text())


@contextmanager
def running_hub(folder, students, more_config="", *, last=True):
    """Yield the hub's address and its process. A student's home is `folder/homes/NAME`.

    The `last` hub in a folder takes the servers and the proxy with it when it stops.
    """
    shutil.copy(SHIPPED, folder)
    (folder / "students.txt").write_text("\n".join(students))
    ports = _ports(folder)
    stand_ins = _STAND_INS.format(homes=str(folder / "homes" / "{username}"), **ports)
    (folder / "stand_ins.py").write_text(stand_ins + (_LEAVE_NOTHING if last else "") + more_config)
    command = [sys.executable, "-m", "jupyterhub", "-f", folder / "stand_ins.py"]
    address, log = f"http://127.0.0.1:{ports['port']}", folder / f"hub-{len(list(folder.glob('hub-*.log')))}.log"
    with process_serving(command, ports["hub_port"], log, cwd=folder, env=private_environment(folder)) as process:
        wait_for(lambda: "JupyterHub is now running" in log.read_text(), "the hub")
        yield address, process
