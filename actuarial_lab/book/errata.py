"""Tables of misprints, drawn from the chapters' definitions."""

from ..problems.wording import heading, misprint_rows
from . import chapter, chapters
from .chapter import Chapter


class _Markdown(str):
    """Markdown that a notebook shows as such."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<Misprints>"


def _table(source: Chapter) -> str:
    rows = [(misprint.where, misprint.printed, misprint.right) for misprint in source.misprints]
    for problem in source.problems:
        name = heading(problem).partition(" · ")[0]
        rows += [(f"{name}. {where}", printed, right) for where, printed, right in misprint_rows(problem)]
    if not rows:
        return "No misprint is known here."
    lines = ["| " + " | ".join(" ".join(cell.split()).replace("|", r"\vert ") for cell in row) + " |" for row in rows]
    return "\n".join(["| Where | Printed | Right |", "|:--|:--|:--|", *lines])


def errata(key: int | str | None = None) -> str:
    """The misprints that we found in the books, as a Markdown table.

    Parameters
    ----------
    key
        A chapter of the textbook, 1 to 8, or "appendix", "orlik-1", "orlik-2", "orlik-3" or "bublik". None gives all.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> al.errata(1).splitlines()[0]
    '| Where | Printed | Right |'
    """
    if key is not None:
        return _Markdown(_table(chapter(key)))
    return _Markdown("\n\n".join(f"## {each.title}\n\n{_table(each)}" for each in chapters()))
