"""A class server: the accounts listed in students.txt log in, and each gets a private copy of the lab."""

import asyncio
import os
import secrets
import signal
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from jupyterhub.proxy import ConfigurableHTTPProxy
from jupyterhub.spawner import LocalProcessSpawner

c = get_config()  # noqa: F821  (JupyterHub provides it)

HERE = Path(__file__).resolve().parent
PROGRAMS = Path(sys.executable).parent
STUDENTS = set((HERE / "students.txt").read_text(encoding="utf-8-sig").lower().split())

# The hub's state is in the folder where it is started.
DATABASE, PROXY_ID, PROXY_TOKEN = Path("jupyterhub.sqlite"), Path("jupyterhub-proxy.pid"), Path("proxy-token")


def known_to_the_hub() -> set[str]:
    if not DATABASE.exists():
        return set()
    with closing(sqlite3.connect(DATABASE)) as database:
        if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'users'").fetchall():
            return set()
        return {name for (name,) in database.execute("SELECT name FROM users WHERE NOT admin")}


def still_runs(process_id: object, program: str) -> bool:
    """After a reboot a stored id may belong to another process, which the hub would wait for and then stop."""
    try:
        return program.encode() in Path(f"/proc/{process_id}/cmdline").read_bytes()
    except OSError:
        return False


def proxy_runs() -> bool:
    return PROXY_ID.exists() and still_runs(PROXY_ID.read_text().strip(), "configurable-http-proxy")


def proxy_token() -> str:
    """The password of the proxy's controls, which must last as long as the proxy."""
    PROXY_TOKEN.touch(mode=0o600)
    if not PROXY_TOKEN.read_text():
        PROXY_TOKEN.write_text(secrets.token_hex(32))
    return PROXY_TOKEN.read_text()


class ResumingProxy(ConfigurableHTTPProxy):
    """Keeps the last hub's proxy. A new one would break every connection, and know no addresses at first."""

    async def start(self) -> None:
        if proxy_runs():
            self._watch = asyncio.create_task(self._replace_if_it_ends())
        else:
            PROXY_ID.unlink(missing_ok=True)
            await super().start()

    def stop(self) -> None:
        if self.proxy_process:
            super().stop()
        elif proxy_runs():
            os.kill(int(PROXY_ID.read_text()), signal.SIGTERM)
            PROXY_ID.unlink()

    async def _replace_if_it_ends(self) -> None:
        while proxy_runs():
            await asyncio.sleep(self.check_running_interval)
        await self.start()
        await self.restore_routes()


class ResumingSpawner(LocalProcessSpawner):
    def load_state(self, state: dict) -> None:
        super().load_state(state if still_runs(state.get("pid"), "actuarial_lab") else {})


# Students log in with their Linux password. Each server runs under its owner's account.
c.JupyterHub.authenticator_class = "pam"
c.JupyterHub.spawner_class = ResumingSpawner
c.Authenticator.allowed_users = STUDENTS
c.Authenticator.allow_all = False
c.Authenticator.allow_existing_users = False

# The students' servers outlive the hub, and so does the proxy that leads to them. The next hub takes them over,
# and stops the server of anybody who has left the list.
c.JupyterHub.cleanup_servers = False
c.JupyterHub.cleanup_proxy = False
c.JupyterHub.proxy_class = ResumingProxy
c.ConfigurableHTTPProxy.auth_token = proxy_token()
c.Authenticator.blocked_users = known_to_the_hub() - STUDENTS

# Passwords must not cross a network in the clear: put an HTTPS proxy in front of this address.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Add "--no-solutions" to hand out worksheets.
c.Spawner.cmd = [sys.executable, "-m", "actuarial_lab", "open", "~/my-actuarial-lab", "--hub"]
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1", "PATH": f"{PROGRAMS}:/usr/local/bin:/usr/bin:/bin"}

# A class logs in all at once.
c.Spawner.start_timeout = 300
c.Spawner.http_timeout = 300
