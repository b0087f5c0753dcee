import os

from actuarial_lab.book import MODULES


def chosen_chapters():
    """All chapters, or while you work on some, those named in the variable CHAPTERS, as in CHAPTERS=3,4."""
    return os.environ["CHAPTERS"].split(",") if os.environ.get("CHAPTERS") else list(MODULES)


def numbered(prefix, count):
    return [f"{prefix}{number}" for number in range(1, count + 1)]


# Model problems and exercises in each chapter of the textbook. A chapter of the lab may hold more.
_COUNTS = {1: (5, 10), 2: (12, 18), 3: (4, 16), 4: (10, 8), 5: (0, 20), 6: (5, 18), 7: (8, 8), 8: (2, 0)}
TEXTBOOK_IDS = [
    id
    for chapter, (models, exercises) in _COUNTS.items()
    for id in numbered(f"mp{chapter}.", models) + numbered(f"ex{chapter}.", exercises)
]
