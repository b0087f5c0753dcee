"""Where the shipped notebooks and data are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
NOTEBOOKS = _ROOT / "notebooks"
FOLDER_VARIABLE = "ACTUARIAL_LAB_FOLDER"  # names the folder of the learner's own copies
