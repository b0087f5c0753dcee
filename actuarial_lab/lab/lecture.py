"""Projecting a notebook with RISE, from a throwaway copy that is cut into slides."""

import tempfile
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from ..course.editions import find_notebook
from ..course.rerun import KERNEL
from ..course.slides import slide_cells
from ..course.storing import notebook_bytes, read_notebook
from ..resources import NOTEBOOKS
from .folder import trust
from .server import EXTENSIONS, serve

KEYS = "Space: next. Down: the solution. Right: past the solution. Left: back. C: code. F: full screen."

_RISE = {
    "theme": "white",  # the default theme loads its fonts from the internet
    "transition": "none",
    "center": False,
    "margin": 0,
    "auto_select": "none",
    "slideNumber": "c/t",
    "show_buttons_on_startup": True,
}


def present(chapter: str, *, port: int | None = None, browser: bool = True) -> None:
    own = Path(chapter).expanduser()
    path = own if own.suffix == ".ipynb" and own.is_file() else NOTEBOOKS / find_notebook(NOTEBOOKS, chapter)
    content = notebook_bytes(deck(path))
    with tempfile.TemporaryDirectory(prefix="actuarial-lab-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        (folder / "slides.ipynb").write_bytes(content)
        # RISE loads these two style sheets by name.
        (folder / "rise.css").write_bytes((EXTENSIONS / "actuarial-lab" / "slides.css").read_bytes())
        (folder / "slides.css").touch()
        trust(content)
        print(f"{path.stem} as slides. {KEYS}")
        options = [f"--RiseApp.extra_labextensions_path={EXTENSIONS}"]
        serve(folder, page="/rise/slides.ipynb", port=port, browser=browser, options=options)


def deck(path: Path) -> NotebookNode:
    cells = slide_cells(read_notebook(path))
    if not cells:
        raise ValueError(f"{path} has nothing to show")
    # The notebook finds the files beside it, though its slides lie elsewhere.
    unseen = new_code_cell(
        f"import os\nos.chdir({str(path.resolve().parent)!r})", metadata={"slideshow": {"slide_type": "skip"}}
    )
    return new_notebook(cells=[unseen, *cells], metadata={**KERNEL, "rise": _RISE})
