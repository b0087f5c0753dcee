"""Running a notebook and storing its outputs, byte for byte the same while nothing changes."""

import os
import re
from collections import Counter
from pathlib import Path

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from ..files.saving import write_whole
from ..resources import FOLDER_VARIABLE
from .kernel import OwnPythonOnly
from .outline import FOLDED, cell_id, sections, split_at_headings
from .storing import notebook_bytes, read_notebook, strip_widgets

SECONDS_PER_CELL = 600

KERNEL = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"file_extension": ".py", "name": "python", "pygments_lexer": "ipython3"},
}
_VIEW_STATE = ("collapsed", "execution", "scrolled", "trusted", FOLDED)
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def rerun(path: Path) -> bool:
    """Run the notebook in place, and return whether the file changed. A failure leaves it as it was."""
    before = path.read_bytes()
    notebook = read_notebook(path)
    _execute(notebook, path)
    tidy(notebook)
    if path.read_bytes() != before:
        raise ValueError(f"{path} was edited while it ran, so it is left as it is: rerun it again")
    after = notebook_bytes(notebook)
    if after != before:
        write_whole(path, after)
    return after != before


def tidy(notebook: NotebookNode) -> None:
    """Remove whatever differs between two runs or two machines, and fold the exercises' solutions."""
    strip_widgets(notebook)
    notebook.metadata.update(nbformat.from_dict(KERNEL))
    notebook.nbformat_minor = 5
    notebook.cells = [part for cell in notebook.cells for part in split_at_headings(cell)]
    places: Counter[str] = Counter()
    for section in sections(notebook):
        for cell in section.cells:
            places[section.title] += 1
            cell.id = cell_id(section.title, places[section.title])
            for key in _VIEW_STATE:
                cell.metadata.pop(key, None)
        if section.solution and section.is_exercise:
            section.solution[0].metadata[FOLDED] = True
    # Empty cells get a count too: nbval does not compare a cell that has none.
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), start=1):
        cell.execution_count = count
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count


def _execute(notebook: NotebookNode, path: Path) -> None:
    started: list[NotebookNode] = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    client = NotebookClient(
        notebook,
        km=AsyncKernelManager(kernel_name="python3", kernel_spec_manager=OwnPythonOnly()),
        timeout=SECONDS_PER_CELL,
        startup_timeout=SECONDS_PER_CELL,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": str(path.resolve().parent)}},
        on_cell_execute=lambda cell, **_: started.append(cell),
    )

    def failure(cell: NotebookNode, what: str) -> ValueError:
        place = next(place for place, other in enumerate(notebook.cells, start=1) if other is cell)
        title = next(part.title for part in sections(notebook) if any(other is cell for other in part.cells))
        where = f'cell {place}, under "{title}",' if title else f"cell {place}"
        return ValueError(f"{path} is left as it was: {where} {_COLOUR_CODE.sub('', what).rstrip()}")

    try:
        # Stored outputs must not show the progress of whoever runs this.
        client.execute(cleanup_kc=True, env={**os.environ, FOLDER_VARIABLE: ""})
    except CellExecutionError as error:
        trace = "\n".join(line for output in started[-1].outputs for line in output.get("traceback", [])[1:])
        raise failure(started[-1], f"raised {error.ename}: {error.evalue}\n{trace}") from None
    except CellTimeoutError:
        raise failure(started[-1], f"ran for more than {SECONDS_PER_CELL} seconds") from None
    except DeadKernelError:
        raise failure(started[-1], "ended the kernel") from None
    for cell in started:
        for output in cell.outputs:
            # A warning names files and processes of this machine, so it would differ in every run.
            if output.get("name") == "stderr":
                raise failure(cell, f"gave a warning:\n{output.text}")
