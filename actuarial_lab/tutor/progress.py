"""Which problems the learner has solved on a card, kept in progress.json in their own folder."""

import json
from collections.abc import Container
from datetime import date
from pathlib import Path

from filelock import FileLock

from ..book import chapters
from ..book.chapter import Chapter
from ..course.outline import cell_id
from ..files.saving import explained, write_whole
from ..problems.problem import Problem
from ..problems.wording import heading
from ..resources import NOTEBOOKS, learner_folder

FORMAT, VERSION = "actuarial-lab progress", 1
_LOCK_SECONDS = 5
# The standard library's names follow the locale.
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


def _file() -> Path | None:
    """None outside a learner's lab, where there is no folder of theirs to write in."""
    folder = learner_folder()
    return folder / "progress.json" if folder else None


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


def solved_sentence(day: object) -> str:
    try:
        when = date.fromisoformat(str(day))
    except ValueError:
        return "Solved."
    return f"Solved on {when.day} {_MONTHS[when.month - 1]} {when.year}."


def summary() -> str:
    """Markdown that links to every problem, marks the solved ones, and names the one to try next in each chapter."""
    try:
        done = solved()
    except (OSError, ValueError) as error:
        return f"{explained(error)}."
    top = _way_to_the_top()
    blocks = [_chapter_summary(chapter, top + chapter.notebook, done) for chapter in chapters() if chapter.problems]
    return "\n\n".join(["Each number leads to its problem, and ✓ marks those that you have solved.", *blocks])


def _chapter_summary(chapter: Chapter, notebook: str, done: Container[str]) -> str:
    def link(text: str, problem: Problem) -> str:
        return f"[{text}]({notebook}#cell-id={cell_id(heading(problem))})"

    by_kind: dict[str, list[str]] = {}
    for problem in chapter.problems:
        kind, _, number = heading(problem).partition(" · ")[0].rpartition(" ")
        text = f"**✓\N{NO-BREAK SPACE}{number}**" if problem.id in done else number
        by_kind.setdefault(kind, []).append(link(text, problem))
    count = sum(problem.id in done for problem in chapter.problems)
    lines = [f"**[{chapter.title}]({notebook})**: {count} of {len(chapter.problems)} solved", ""]
    lines += [f"- {kind}s: {', '.join(links)}" for kind, links in by_kind.items()]
    if left := [problem for problem in (*chapter.exercises, *chapter.problems) if problem.id not in done]:
        lines.append(f"- Try next: {link(heading(left[0]), left[0])}")
    return "\n".join(lines)


def _way_to_the_top() -> str:
    """A link starts from its notebook's directory, which is where the kernel works."""
    try:
        return "../" * len(Path.cwd().resolve().relative_to((learner_folder() or NOTEBOOKS).resolve()).parts)
    except (OSError, ValueError):
        return ""
