import os
from functools import cache

from actuarial_lab.book import MODULES, chapter
from actuarial_lab.problems.functions import FUNCTIONS


def chosen_chapters():
    """All chapters, or while you work on some, those named in the variable CHAPTERS, as in CHAPTERS=3,4."""
    return os.environ["CHAPTERS"].split(",") if os.environ.get("CHAPTERS") else list(MODULES)


MODULE_OF = {problem.id: MODULES[key] for key in chosen_chapters() for problem in chapter(key).problems}


@cache
def variants(problem):
    return [problem.variant(seed) for seed in range(40)]


def kinds(problem, answers):
    return {name: part.kind for name, part in problem.check(**answers).parts.items() if name in answers}


def worked_again(problem, changed=lambda name, value: value, **functions):
    """The numeric answers of a student who follows the steps, but writes each number down as `changed` gives it."""
    working = problem.internal.working
    numbers = dict(problem.internal.constants)
    for mark in working.marks:
        if not isinstance(mark.value, str):
            value = mark.calculation.value(numbers, FUNCTIONS | functions) if mark.calculation else mark.value
            numbers[mark.name] = changed(mark.name, value)
    return {name: numbers[name] for name in problem.answers if name in numbers}


def numbered(prefix, count):
    return [f"{prefix}{number}" for number in range(1, count + 1)]


# Model problems and exercises in each chapter of the textbook. A chapter of the lab may hold more.
_COUNTS = {1: (5, 10), 2: (12, 18), 3: (4, 16), 4: (10, 8), 5: (0, 20), 6: (5, 18), 7: (8, 8), 8: (2, 0)}
TEXTBOOK_IDS = [
    id
    for chapter, (models, exercises) in _COUNTS.items()
    for id in numbered(f"mp{chapter}.", models) + numbered(f"ex{chapter}.", exercises)
]
