"""Showing, under a cell that a student has run, what to type in place of a slip."""

import functools
import html
from collections.abc import Callable
from typing import Any

from IPython import get_ipython
from IPython.display import display

from ..tutor.slips import advice

SpoiltNames = Callable[[str], list[str] | None]

_NAME_IS_TAKEN = (
    "This cell is the lab's, and a cell of yours has changed the meaning of: {}. "
    "Choose Kernel > Restart Kernel, and the page wakes again with the lab's own."
)


@functools.cache
def watch_cells(spoilt_names: SpoiltNames) -> None:
    get_ipython().events.register("post_run_cell", lambda result: _advise(result, spoilt_names))


def _advise(result: Any, spoilt_names: SpoiltNames) -> None:
    if result is None or result.info.raw_cell is None:
        return
    code, error = result.info.raw_cell, result.error_before_exec or result.error_in_exec
    spoilt = spoilt_names(code)
    if spoilt is None:
        sentences = advice(code, error)
    else:
        sentences = [_NAME_IS_TAKEN.format(", ".join(spoilt))] if spoilt and error else []
    if sentences:
        lines = "".join(f"<p>{html.escape(sentence)}</p>" for sentence in sentences)
        page = f'<div class="al-advice mathjax_ignore" role="status">{lines}</div>'
        display({"text/html": page, "text/plain": "\n".join(sentences)}, raw=True)
