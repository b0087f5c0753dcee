import os

from actuarial_lab.book import MODULES


def chosen_chapters():
    """All chapters, or while you work on some, those named in the variable CHAPTERS, as in CHAPTERS=3,4."""
    return os.environ["CHAPTERS"].split(",") if os.environ.get("CHAPTERS") else list(MODULES)
