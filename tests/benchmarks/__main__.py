"""Run the benchmarks named on the command line, or all. Each is a module `bench_NAME` with `run()`."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path

modules = pkgutil.iter_modules([str(Path(__file__).parent)])
known = [module.name.removeprefix("bench_") for module in modules if module.name.startswith("bench_")]
chosen = sys.argv[1:] or known
if unknown := set(chosen) - set(known):
    sys.exit(f"No benchmark named {', '.join(sorted(unknown))}. Choose from: {', '.join(known)}.")
for name in chosen:
    import_module(f"{__package__}.bench_{name}").run()
