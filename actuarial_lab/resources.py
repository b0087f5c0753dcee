"""Where things are: the learner's folder, and the shipped notebooks and data (in a wheel, inside the package)."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
NOTEBOOKS = _ROOT / "notebooks"
FOLDER_VARIABLE = "ACTUARIAL_LAB_FOLDER"  # names the folder of the learner's own copies
STATE = ".actuarial-lab"  # what the lab keeps for itself in that folder


def learner_folder() -> Path | None:
    """The folder that the variable names, and none if it is empty. Unset, the one in which this process works."""
    if (named := os.environ.get(FOLDER_VARIABLE)) is not None:
        return Path(named) if named else None
    try:
        here = Path.cwd()
    except OSError:  # it was deleted
        return None
    return next((folder for folder in (here, *here.parents) if os.path.isfile(folder / STATE / "folder.json")), None)
