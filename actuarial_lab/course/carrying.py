"""Carrying a learner's own cells from their notebook into a new edition of it.

Every cell of the edition stays as it is, except a work cell that the learner has typed in. Cells are paired by
what they say. An id tells only that the lab made a cell, since ids shift between editions.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import takewhile

from nbformat import NotebookNode, ValidationError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell

from .imprint import cell_digest, text_of, written_cells
from .outline import WORK_CELL, asked_id, headings, sections

_EDITED = "**Your version of one of the lab's cells.** It may hold a misprint that the lab has since corrected."
_LOST = "**Your cells from “{}”**, a section that this notebook no longer has:"

_NEW_CELL = {"code": new_code_cell, "markdown": new_markdown_cell, "raw": new_raw_cell}
_LABS_ID = re.compile(r"[0-9a-f]{12}")  # as `rerun` gives them; editors give longer or shorter ones
_MOST_LINES = 200  # more than any cell of the lab's has
_ALIKE = 0.6  # difflib's own threshold for a close match


@dataclass(eq=False)
class _Old:
    """A cell of the learner's notebook, and what is known of it."""

    cell: NotebookNode
    own: bool = False  # its text is not the lab's
    moved: bool = False
    replaces: bool = False  # it stands where a cell of the lab's is missing
    twin: int | None = None  # the place of its counterpart in the new edition
    follows: int = -1  # the place there of the cell that it comes after
    lost_section: str = ""

    @property
    def has_labs_id(self) -> bool:
        return bool(_LABS_ID.fullmatch(str(self.cell.get("id"))))

    @property
    def says_work(self) -> bool:
        return text_of(self.cell).startswith(WORK_CELL)

    @property
    def may_have_twin(self) -> bool:
        return not self.own or (not self.says_work and (self.has_labs_id or self.replaces))

    @property
    def began_as_labs(self) -> bool:
        return not self.own or self.twin is not None or (not self.says_work and self.has_labs_id and self.replaces)

    @property
    def title(self) -> str:
        """Of the lab's section that it opens."""
        return _title(self.cell) if self.began_as_labs and not self.says_work else ""


def carry_over(old: NotebookNode, base: Sequence[str], edition: NotebookNode) -> list[NotebookNode]:
    """Put the learner's cells into `edition`, and list them. `base` has the digests of `old` as the lab wrote it."""
    parts = [part for cell in written_cells(old) for part in _note_apart(cell, base)]
    cells = _told_apart(parts, base, edition)
    pairing = _Pairing(cells, edition)
    pairing.by_landmarks()
    pairing.in_reading_order()
    typed_in = pairing.work_cells()
    carried = [_fill(edition.cells[place], mine.cell) for mine, place in typed_in.items()]

    following: dict[int, list[NotebookNode]] = defaultdict(list)
    ids, announced = {cell.id for cell in edition.cells}, {""}
    for mine in (mine for mine in cells if mine.own and mine not in typed_in):
        twin = "" if mine.twin is None else text_of(edition.cells[mine.twin])
        cell = _quoted(mine.cell, twin) if mine.began_as_labs else _valid_copy(mine.cell)
        if cell is None:
            continue
        if mine.lost_section not in announced:
            announced.add(mine.lost_section)
            following[mine.follows].append(new_markdown_cell(_LOST.format(mine.lost_section)))
        if cell.id in ids or _LABS_ID.fullmatch(cell.id):
            cell.id = new_raw_cell().id
        ids.add(cell.id)
        following[mine.follows].append(cell)
        carried.append(cell)
    edition.cells = following[-1] + [cell for at, labs in enumerate(edition.cells) for cell in (labs, *following[at])]
    return carried


def _note_apart(cell: NotebookNode, base: Sequence[str]) -> list[NotebookNode]:
    """A note typed below or above the lab's text, in its cell, becomes a cell of its own."""
    if cell.cell_type != "markdown" or cell_digest(cell) in base:
        return [cell]
    lines = text_of(cell).split("\n")
    for length in range(min(len(lines) - 1, _MOST_LINES), 0, -1):
        for labs, note, order in ((lines[:length], lines[length:], 1), (lines[-length:], lines[:-length], -1)):
            part = NotebookNode(cell_type="markdown", source="\n".join(labs))
            if cell_digest(part) in base:
                return [part, NotebookNode(cell, source="\n".join(note).strip(), id=None, metadata={})][::order]
    return [cell]


def _told_apart(cells: list[NotebookNode], base: Sequence[str], edition: NotebookNode) -> list[_Old]:
    """A cell of the lab's that was moved or changed in type is not the learner's, nor is a second copy of a card."""
    found = [_Old(cell) for cell in cells]
    steps = SequenceMatcher(None, base, [cell_digest(cell) for cell in cells], autojunk=False).get_opcodes()
    labs = Counter(base) | Counter(map(cell_digest, edition.cells))
    spare = labs - Counter(known for step, start, end, _, _ in steps if step == "equal" for known in base[start:end])
    for step, _, _, start, end in (step for step in steps if step[0] != "equal"):
        for mine in found[start:end]:
            digests = [cell_digest(mine.cell, cell_type) for cell_type in _NEW_CELL]
            known = next((known for known in digests if spare[known]), None)
            if known:
                spare[known] -= 1
            doubled = cell_digest(mine.cell) in labs and (asked_id(mine.cell) or mine.says_work)
            mine.own = not (known or doubled)
            mine.moved, mine.replaces = not mine.own, step == "replace"
    return found


class _Pairing:
    """Finds where each old cell belongs in the new edition."""

    def __init__(self, old: list[_Old], edition: NotebookNode) -> None:
        self._old, self._new = old, edition.cells
        self._taken: set[int] = set()
        self._section_of: dict[int, range] = {-1: range(0)}
        self._prose_headings = []
        for section in sections(edition):
            start = len(self._section_of) - 1
            places = range(start, start + len(section.cells))
            self._section_of |= dict.fromkeys(places, places)
            if not section.problem_id:
                self._prose_headings.append(start)

    def by_landmarks(self) -> None:
        """A text, a card or a title that the edition has only once is the same cell, wherever it has moved."""
        for landmark in (text_of, asked_id, _title):
            marks = [landmark(cell) for cell in self._new]
            counts = Counter(marks)
            places = {mark: place for place, mark in enumerate(marks) if mark and counts[mark] == 1}
            for mine in sorted(self._old, key=lambda mine: (mine.own, mine.moved)):
                place = places.get(landmark(mine.cell) or "")
                if mine.twin is None and mine.may_have_twin and not mine.says_work and place not in self._taken:
                    self._pair(mine, place)

    def in_reading_order(self) -> None:
        """Pair the rest within their sections, and let each cell follow the last one that was paired."""
        at, lost_section, last_edited = -1, "", None
        for index, mine in enumerate(self._old):
            if mine.twin is None and mine.may_have_twin and not lost_section:
                # The halves of a cell that was split have the same twin.
                near = [place for place in self._section_of[at] if place not in self._taken or place == last_edited]
                self._pair(mine, self._most_alike(mine, near))
                if mine.twin is None and not (mine.own or mine.moved or mine.title or mine.says_work):
                    self._pair(mine, at + 1 if at + 1 in near and not _is_work_cell(self._new[at + 1]) else None)
            if mine.twin is None and mine.title:
                at, lost_section = self._after_renaming(index, at)
            strayed = mine.moved and mine.twin not in self._section_of[at] and not (mine.title or asked_id(mine.cell))
            if mine.twin is not None and not strayed:
                at, lost_section = mine.twin, ""
            last_edited = mine.twin if mine.own else None
            mine.follows, mine.lost_section = at, lost_section

    def work_cells(self) -> dict[_Old, int]:
        """The cells that were typed into the lab's work cells, and the places of those."""
        typed_in: dict[_Old, int] = {}
        for place, cell in enumerate(self._new):
            if not _is_work_cell(cell) or place in self._taken:
                continue
            section = self._section_of[place]
            own = [mine for mine in self._old if mine.own and mine.follows in section and not mine.lost_section]
            gap = range(max((above for above in self._taken if above < place), default=-1), place)
            code = [mine for mine in own if mine.cell.cell_type == "code" and mine.twin is None]
            if likely := [mine for mine in code if mine not in typed_in and (mine.says_work or mine.follows in gap)]:
                work = max(reversed(likely), key=lambda mine: (mine.says_work, mine.has_labs_id))
                typed_in[work] = place
                for mine in own[own.index(work) :]:
                    mine.follows = max(mine.follows, place) if mine.twin is None else mine.follows
        return typed_in

    def _pair(self, mine: _Old, place: int | None) -> None:
        if place is not None:
            mine.twin = place
            self._taken.add(place)

    def _most_alike(self, mine: _Old, places: Iterable[int]) -> int | None:
        fitting = (place for place in places if _is_work_cell(self._new[place]) == mine.says_work)
        likeness = {place: _likeness(text_of(mine.cell), text_of(self._new[place])) for place in fitting}
        return max((place for place in likeness if likeness[place] >= _ALIKE), key=likeness.__getitem__, default=None)

    def _after_renaming(self, index: int, at: int) -> tuple[int, str]:
        """Where the cells go whose heading the edition lacks, and that heading if their whole section is gone."""
        heading = self._old[index]
        under_it = takewhile(lambda mine: not mine.title, self._old[index + 1 :])
        kept = [mine for mine in under_it if mine.twin is not None and not mine.moved]
        landmark = max(kept, key=lambda mine: bool(asked_id(mine.cell)), default=heading).twin
        if landmark is not None:
            start = self._section_of[landmark].start
            self._pair(heading, None if start in self._taken else start)
            return landmark - 1, ""
        # Two problems may have like headings, but never the same work.
        self._pair(heading, self._most_alike(heading, sorted(set(self._prose_headings) - self._taken)))
        return self._section_of[at].stop - 1, heading.title


def _title(cell: NotebookNode) -> str:
    return next((title for level, title in headings(cell) if level <= 3), "")


def _is_work_cell(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and text_of(cell) in ("", WORK_CELL)


def _likeness(text: str, other: str) -> float:
    """From 0 to 1. It is 1 too if lines were only added, or only deleted."""
    lines, other_lines = _lines(text), _lines(other)
    if lines and other_lines and (lines <= other_lines or other_lines <= lines):
        return 1
    return SequenceMatcher(None, re.findall(r"\w+", text), re.findall(r"\w+", other), autojunk=False).ratio()


def _lines(text: str) -> set[str]:
    return {line.strip() for line in text.splitlines()} - {""}


def _fill(work_cell: NotebookNode, typed: NotebookNode) -> NotebookNode:
    mine = _valid_copy(typed)
    work_cell.update(source=mine.source, outputs=mine.outputs, execution_count=mine.execution_count)
    return work_cell


def _valid_copy(cell: NotebookNode) -> NotebookNode:
    """The cell, without any part that would make the notebook invalid."""
    new_cell = _NEW_CELL.get(cell.cell_type, new_raw_cell)
    copy = new_cell(cell.source)
    for part in ("id", "metadata", "attachments", "outputs", "execution_count"):
        try:
            copy = new_cell(**{**copy, part: cell[part]})
        except (KeyError, ValidationError):
            continue
    return copy


def _quoted(cell: NotebookNode, twin: str) -> NotebookNode | None:
    """An edited cell of the lab's as labelled text, which cannot run, show a second card or open a section."""
    text = text_of(cell)
    # A digit key turns any cell into a heading.
    if not cell.get("attachments") and (_lines(text) <= _lines(twin) or text.lstrip("# ") == twin.lstrip("# ")):
        return None
    if cell.cell_type != "markdown":
        fence = "`" * max([3, *(len(ticks) + 1 for ticks in re.findall("`+", text))])
        return new_markdown_cell(f"{_EDITED}\n\n{fence}python\n{text}\n{fence}")
    paragraphs, labs = text.split("\n\n"), twin.split("\n\n")
    changed = [place for place, paragraph in enumerate(paragraphs) if paragraph not in labs] or [0]
    text = "\n\n".join(paragraphs[changed[0] : changed[-1] + 1])
    quoted = _valid_copy(cell)
    quoted.update(source=f"{_EDITED}\n\n" + re.sub(r"(?m)^(?=#{1,6} )", r"\\", text), metadata={})
    return quoted
