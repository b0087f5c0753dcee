"""Which exercises the learner has solved on a card, kept in progress.json in their own folder."""

import json
import os
from datetime import date
from pathlib import Path

from filelock import FileLock

from ..book import chapters
from ..files.saving import write_whole
from ..problems.wording import heading
from ..resources import FOLDER_VARIABLE

FORMAT, VERSION = "actuarial-lab progress", 1
_LOCK_SECONDS = 5


def _file() -> Path | None:
    """None outside a learner's lab, where there is no folder of theirs to write in."""
    folder = os.environ.get(FOLDER_VARIABLE)
    return Path(folder, "progress.json") if folder else None


def solved() -> dict[str, str]:
    """The day on which each problem was first solved, by id."""
    path = _file()
    if path is None or not path.exists():
        return {}
    damaged = ValueError(f"{path.name} is damaged. It is left as it is: rename it to start afresh")
    try:
        stored = json.loads(path.read_text(encoding="utf-8-sig"))
        kind, version, days = stored["format"], stored["version"], stored.get("solved")
    except (ValueError, KeyError, TypeError):
        raise damaged from None
    if kind == FORMAT and isinstance(version, int) and version > VERSION:
        raise ValueError(f"{path.name} comes from a later release of actuarial-lab: upgrade to use it")
    if kind != FORMAT or not isinstance(days, dict):
        raise damaged
    return days


def record(problem_id: str) -> None:
    """Add one problem. The lock orders two kernels."""
    path = _file()
    if path is None:
        return
    with FileLock(path.with_name(".progress.lock"), timeout=_LOCK_SECONDS):
        days = {problem_id: date.today().isoformat()} | solved()
        stored = {"format": FORMAT, "version": VERSION, "solved": days}
        write_whole(path, json.dumps(stored, indent=1, sort_keys=True).encode())


def summary() -> str:
    """A Markdown table of the exercises solved in each chapter, and the one to try next."""
    try:
        done = solved()
    except ValueError as error:
        return f"{error}."
    rows = ["| Chapter | Solved | | Try next |", "|:--|--:|:--|:--|"]
    for chapter in chapters():
        exercises = chapter.exercises
        if not exercises:
            continue
        left = [problem for problem in exercises if problem.id not in done]
        count = len(exercises) - len(left)
        filled = round(10 * count / len(exercises))
        rows.append(
            f"| [{chapter.title}]({chapter.notebook}) | {count} of {len(exercises)} "
            f"| {'■' * filled}{'□' * (10 - filled)} | {heading(left[0]) if left else 'All done'} |"
        )
    return "\n".join(rows)
