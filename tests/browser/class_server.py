"""The shipped JupyterHub set-up on loopback, with stand-ins for the two parts that need root.

Passwords come from this file instead of the system, and homes are folders under one account.
"""

import shutil
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

from .driver import free_port, private_environment, process_serving, wait_for

SHIPPED = Path(__file__).parents[2] / "hub" / "jupyterhub_config.py"

_STAND_INS = """
from jupyterhub.auth import Authenticator

class Passwords(Authenticator):
    async def authenticate(self, handler, data):
        return data["username"] if data["password"] == "password of " + data["username"] else None

load_subconfig("jupyterhub_config.py")
c.JupyterHub.authenticator_class = Passwords
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.JupyterHub.bind_url = "http://127.0.0.1:{port}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{hub_port}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{proxy_port}"
"""


def password(student):
    return f"password of {student}"


def _answers(address):
    try:
        with build_opener(ProxyHandler({})).open(f"{address}/hub/health"):
            return True
    except (URLError, ConnectionError):
        return False


@contextmanager
def running_hub(folder, students, more_config=""):
    """Yield the hub's address and its process. A student's home is `folder/homes/NAME`."""
    shutil.copy(SHIPPED, folder)
    (folder / "students.txt").write_text("\n".join(students))
    ports = {name: free_port() for name in ("port", "hub_port", "proxy_port")}
    stand_ins = _STAND_INS.format(homes=str(folder / "homes" / "{username}"), **ports)
    (folder / "stand_ins.py").write_text(stand_ins + more_config)
    command = [sys.executable, "-m", "jupyterhub", "-f", folder / "stand_ins.py"]
    address, log = f"http://127.0.0.1:{ports['port']}", folder / "hub.log"
    with process_serving(command, ports["port"], log, cwd=folder, env=private_environment(folder)) as process:
        wait_for(lambda: _answers(address), "the hub")
        yield address, process
