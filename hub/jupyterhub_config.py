"""A class server: the accounts listed in students.txt log in, and each gets a private copy of the lab."""

import sys
from pathlib import Path

c = get_config()  # noqa: F821  (JupyterHub provides it)

HERE = Path(__file__).resolve().parent
PROGRAMS = Path(sys.executable).parent

# Students log in with their Linux password. Each server runs under its owner's account.
c.JupyterHub.authenticator_class = "pam"
c.JupyterHub.spawner_class = "localprocess"
c.Authenticator.allowed_users = set((HERE / "students.txt").read_text(encoding="utf-8-sig").split())
c.Authenticator.allow_all = False
c.Authenticator.allow_existing_users = False

# Passwords must not cross a network in the clear: put an HTTPS proxy in front of this address.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Add "--no-solutions" to hand out worksheets.
c.Spawner.cmd = [sys.executable, "-m", "actuarial_lab", "open", "~/my-actuarial-lab", "--hub"]
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1", "PATH": f"{PROGRAMS}:/usr/local/bin:/usr/bin:/bin"}

# A class logs in all at once.
c.Spawner.start_timeout = 300
c.Spawner.http_timeout = 300
