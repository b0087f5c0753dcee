"""Install what the lab needs into .venv, then open it. Needs nothing but Python 3.11 or later.

python3 start.py                       open the lab
python3 start.py COMMAND ...           any command of actuarial-lab, such as: lecture 1
python3 start.py test [PYTEST ARGS]    run every test
python3 start.py lint                  run ruff and mypy
python3 start.py benchmark [NAME]      run the benchmarks
"""

from __future__ import annotations

import hashlib
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
INSTALLED = ENVIRONMENT / "installed.txt"


def plan(words: list[str]) -> tuple[list[str], list[list[str]]]:
    """The dependency groups that a command line needs, and the modules to run with their arguments."""
    command, rest = words[:1], words[1:]
    if command == ["test"]:
        # nbval runs a notebook's cells as separate tests, so a file must stay with one worker.
        # In their own order, the slow browser tests do not come last and leave one worker idle.
        return ["dev"], [["pytest", "--nbval", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder", *rest]]
    if command == ["lint"]:
        return ["dev"], [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]]
    if command == ["benchmark"]:
        return ["dev", "peers"], [["tests.benchmarks", *rest]]
    return [], [["actuarial_lab", *words]]


def fingerprint() -> str:
    """Changes when the environment must: with the requirements, or when the checkout moves."""
    requirements = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"".join([os.fsencode(ROOT), *requirements])).hexdigest()


def succeeds(*arguments: str, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    return subprocess.call([str(PYTHON), "-m", *arguments], cwd=ROOT, stdout=output, stderr=output) == 0


def create_environment() -> None:
    if PYTHON.exists() and succeeds("pip", "--version", quiet=True):
        return
    # Without its Python, as after an upgrade of the system, an environment is past repair.
    clear = [] if PYTHON.exists() else ["--clear"]
    if subprocess.call([sys.executable, "-m", "venv", *clear, str(ENVIRONMENT)], stdout=sys.stderr):
        sys.exit(
            f"Could not create {ENVIRONMENT}; the reason is above. Check that you may write there.\n"
            "On Debian and Ubuntu, first run: sudo apt install python3-venv"
        )


def install(groups: list[str]) -> None:
    done = INSTALLED.read_text().split() if INSTALLED.exists() and PYTHON.exists() else []
    if done[:1] != [fingerprint()]:
        done = []
    elif set(groups) <= set(done):
        return
    import tomllib

    print(f"Installing the lab into {ENVIRONMENT}. This needs the internet, once.", file=sys.stderr)
    create_environment()
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["dependency-groups"]
    wanted = ["-e", ".", *(requirement for group in groups for requirement in listed[group])]
    pip = ["pip", "install", "--quiet", "--disable-pip-version-check"]
    uv = ["uv", "pip", "install", "--quiet", "--python", str(PYTHON), "--constraint", "constraints.txt"]
    uv.append("--compile-bytecode")  # as pip does; otherwise the first kernel pays for it, or every kernel
    installed = succeeds(*pip, "uv>=0.8,<1")
    if installed and not succeeds(*uv, *wanted):
        # uv ignores a mirror that is set up for pip, and a new Python may need newer versions.
        print("Trying again with pip and the newest versions, which takes a few minutes.", file=sys.stderr)
        installed = succeeds(*pip, *wanted)
    if not installed:
        sys.exit(
            "The installation failed; the reason is above. Check the internet connection and the free disk\n"
            f"space, then run this again. If it still fails, delete {ENVIRONMENT}, which holds no work."
        )
    INSTALLED.write_text("\n".join([fingerprint(), *done[1:], *groups]))


def run(arguments: list[str], folder: Path | None) -> int:
    path = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")])
    command = [str(PYTHON), "-m", *arguments]
    with subprocess.Popen(command, cwd=folder, env={**os.environ, "PATH": path}) as child:
        # Ctrl+C reaches the child too, and JupyterLab asks before it stops.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        return child.wait()


def keep_every_symbol() -> None:
    """Write UTF-8 to pipes and files, as actuarial-lab does, and have pip, pytest and the benchmarks do so too."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
            os.environ["PYTHONIOENCODING"] = "utf-8:backslashreplace"


def main(words: list[str]) -> int:
    keep_every_symbol()
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"The lab needs Python 3.11 or later, and this is {sys.version.split()[0]}.\n"
            "Install a newer one from https://www.python.org/downloads/ and run start.py with it."
        )
    if words in (["-h"], ["--help"]):
        print(__doc__, flush=True)
    groups, commands = plan(words)
    install(groups)
    for arguments in commands:
        # The lab's own commands take file names relative to where the user stands.
        status = run(arguments, ROOT if groups else None)
        if status:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run it again to go on with the installation.")
