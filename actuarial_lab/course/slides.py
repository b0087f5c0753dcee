"""Cutting a notebook into screens for a projector, from its headings alone.

A problem's statement has a screen to itself, and its solution lies on the screens below that one. An explorer
has a screen to itself too, with the sentence beside it. Other text fills screens paragraph by paragraph.
"""

import math
import re

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from .outline import Section, asked_id, headings, sections

Cells = list[NotebookNode]

# Rough measures of a screen in large type. The browser shrinks a screen that turns out fuller.
LINES_PER_SCREEN = 19
LETTERS_PER_LINE = 80
_LINES_OF_PICTURE = 10
_LINES_BESIDE_EXPLORER = 5

_MARKDOWN = MarkdownIt().enable("table").disable("inline").use(dollarmath_plugin, double_inline=True)
_EXPLORER = re.compile(r"^(\w+ = )?(\w+\.)?explore\(", re.MULTILINE)
_TEX_MARKUP = re.compile(r"\\[a-zA-Z]+|[{}^_$*]")
# Copies kept from the first release still have it.
_RUN_ALL_ADVICE = re.compile(r"Choose [^.]*Run All Cells[^.]*\.")
# Only the chapter itself is served, so a link to another file would lead nowhere.
_LOCAL_LINK = re.compile(r"(?<!!)\[([^\[\]$]+)\]\((?!\w+:)[^)\s]*[.#][^)\s]*\)")


def slide_cells(notebook: NotebookNode) -> Cells:
    """The notebook's cells with long text split up, each marked with its place in the slide show."""
    cells: Cells = []
    bare_headings: Cells = []
    for section in sections(NotebookNode(cells=[part for cell in notebook.cells for part in _split(cell)])):
        if section.title and not any(map(_shows, section.cells[1:])):
            bare_headings += section.cells
            continue
        first, *later = _screens(section.body)
        cells += _marked([*bare_headings, *first], "slide")
        bare_headings = []
        for screen in later:
            cells += _marked([_running_title(section), *screen], "slide")
        for screen in _screens(section.solution[1:]):
            cells += _marked([_running_title(section, "Solution"), *screen], "subslide")
    return cells + _marked(bare_headings, "slide")


def _running_title(section: Section, part: str = "") -> NotebookNode:
    return new_markdown_cell(f"###### {section.title}{f' · **{part}**' if part else ''}")


def _marked(screen: Cells, kind: str) -> Cells:
    for place, cell in enumerate(screen):
        cell.metadata = {"slideshow": {"slide_type": "-" if place else kind}}
    return screen


def _screens(cells: Cells) -> list[Cells]:
    screens: list[Cells] = []
    text: list[Cells] = []
    for piece in _pieces(cells):
        if not any(map(_is_live, piece)):
            text.append(piece)
            continue
        if text and _introduces(text[-1]):
            piece = text.pop() + piece
        screens += [*_even_screens(text), piece]
        text = []
    closing = [cell for piece in text for cell in piece]
    if screens and _lines(screens[-1]) + _lines(closing) <= _LINES_BESIDE_EXPLORER:
        return [*screens[:-1], screens[-1] + closing]
    return screens + _even_screens(text)


def _even_screens(pieces: list[Cells]) -> list[Cells]:
    """Text on as few screens as hold it, about as much on each."""
    left = sum(map(_lines, pieces))
    screens: list[Cells] = []
    room = 0.0
    for piece in pieces:
        if not screens or _lines(piece) / 2 > room:
            screens.append([])
            room = left / max(1, math.ceil(left / LINES_PER_SCREEN))
        screens[-1] += piece
        room -= _lines(piece)
        left -= _lines(piece)
    return screens


def _pieces(cells: Cells) -> list[Cells]:
    """Runs of cells that must not be parted."""
    pieces: list[Cells] = []
    for cell in cells:
        if pieces and _stays_with(pieces[-1], cell):
            pieces[-1].append(cell)
        else:
            pieces.append([cell])
    return pieces


def _stays_with(piece: Cells, cell: NotebookNode) -> bool:
    last = piece[-1]
    if not _shows(cell) or all(headings(other) or not _shows(other) for other in piece):
        return True
    if any(map(_is_live, [*piece, cell])):
        return False
    if cell.cell_type == "code":
        return _lines([cell]) <= _LINES_BESIDE_EXPLORER
    # A formula stays with the sentence that it is part of.
    return last.source.endswith(":") or cell.source.startswith("$$") or cell.source[0].islower()


def _introduces(piece: Cells) -> bool:
    """Whether this is a problem's opening, or the question to think about before moving a slider."""
    prose = [cell for cell in piece if cell.cell_type == "markdown"]
    leads_in = any(headings(cell) or "?" in cell.source or "Predict" in cell.source for cell in prose)
    return leads_in and _lines(piece) <= _LINES_BESIDE_EXPLORER


def _is_live(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and bool(asked_id(cell) or _EXPLORER.search(cell.source))


def _shows(cell: NotebookNode) -> bool:
    return _is_live(cell) or _lines([cell]) > 0


def _lines(cells: Cells) -> float:
    """The height of the cells' text and outputs, apart from cards and explorers."""
    prose = sum(_text_lines(cell.source) for cell in cells if cell.cell_type == "markdown")
    outputs = (output for cell in cells if not _is_live(cell) for output in cell.get("outputs", []))
    return prose + sum(map(_output_lines, outputs))


def _split(cell: NotebookNode) -> Cells:
    if cell.cell_type != "markdown":
        return [cell] if cell.cell_type == "code" else []
    attached = {"attachments": cell.attachments} if "attachments" in cell else {}
    blocks = _blocks(_LOCAL_LINK.sub(r"\1", cell.source))
    return [new_markdown_cell(block, **attached) for block in blocks if not _RUN_ALL_ADVICE.fullmatch(block)]


def _blocks(text: str) -> list[str]:
    """The paragraphs, formulas, lists and tables of a Markdown text."""
    lines = text.split("\n")
    starts = [token.map[0] for token in _MARKDOWN.parse(text) if token.level == 0 and token.map]
    # A formula typed straight after its sentence may hold lines that look like the start of a list.
    starts = [start for start in starts[1:] if "\n".join(lines[:start]).count("$$") % 2 == 0]
    blocks = ("\n".join(lines[start:end]).strip() for start, end in zip([0, *starts], [*starts, None], strict=True))
    return list(filter(None, blocks))


def _text_lines(block: str) -> float:
    if block.startswith("#"):
        return 1
    lines = 0.5
    for place, part in enumerate(block.split("$$")):
        if place % 2:
            lines += (1 + part.count(r"\\")) * (2 if re.search(r"\\(frac|sum|int|prod)", part) else 1.3) + 0.5
        else:
            rows = re.split(r"\n(?=\s*(?:[-*|]|\d+\.) )", _TEX_MARKUP.sub("", part).strip())
            lines += sum(math.ceil(len(row) / LETTERS_PER_LINE) for row in rows)
    return lines + _LINES_OF_PICTURE * block.count("![")


def _output_lines(output: NotebookNode) -> float:
    shown = output.get("data", {})
    if any(kind.startswith("image/") for kind in shown):
        return _LINES_OF_PICTURE
    rows = shown.get("text/html", "").count("<tr")
    return 0.5 + max(rows, len(output.get("text", shown.get("text/plain", "")).splitlines()))
