"""Showing, under a cell that a student has run, what to type in place of a slip."""

import functools
import html
from typing import Any

from IPython import get_ipython
from IPython.display import display

from ..tutor.slips import advice


@functools.cache
def watch_cells() -> None:
    get_ipython().events.register("post_run_cell", _advise)


def _advise(result: Any) -> None:
    if result is None or result.info.raw_cell is None:
        return
    if sentences := advice(result.info.raw_cell, result.error_before_exec or result.error_in_exec):
        lines = "".join(f"<p>{html.escape(sentence)}</p>" for sentence in sentences)
        page = f'<div class="al-advice mathjax_ignore" role="status">{lines}</div>'
        display({"text/html": page, "text/plain": "\n".join(sentences)}, raw=True)
