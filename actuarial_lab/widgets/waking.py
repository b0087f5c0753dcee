"""The kernel's side of a page that wakes by itself.

The extension asks to `run` the lab's cells from the top. A card, an explorer or a cell's last value then leaves only
a ticket among the outputs, and is made when the extension asks to `show` that ticket.

These cells run among names of their own, so a student's `a = 5` breaks no slider and no solution. Their names are
copied to the student's, where they replace nothing that the student has bound.
"""

import ast
import functools
import json
import symtable
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import Any, Protocol

from IPython import get_ipython
from IPython.display import display

NOTE = "application/vnd.actuarial-lab+json"
# After this long, `run` hands back, so that what the student scrolls to waits for one slow cell at most.
_TURN_SECONDS = 0.3


class View(Protocol):
    def show(self) -> None: ...


@dataclass
class _Value:
    value: Any

    def show(self) -> None:
        display(self.value)


class _Page:
    def __init__(self) -> None:
        self.names: dict[str, Any] = {"__name__": "__main__"}
        self.texts: set[str] = set()
        self.makers: dict[str, Callable[[], View]] = {}
        # A reloaded page gets the same widgets again; new ones would pile up in the kernel.
        self.views: dict[str, View] = {}
        self.next_ticket: Callable[[], str] | None = None
        self.showing = False


_page = _Page()
_shell: Callable[[], Any] = get_ipython


def show_when_needed(kind: str, make: Callable[[], View], **facts: str) -> None:
    """Show a view now; or in a cell that is waking, leave a ticket for it."""
    if _page.next_ticket is None:
        make().show()
        return
    ticket = _page.next_ticket()
    _page.makers[ticket] = make
    _note(ticket=ticket, kind=kind, **facts)


def page_has_the_picture() -> bool:
    """True while a ticket is shown: the page keeps its stored picture, so none need be painted for it."""
    return _page.showing


def answer(request: str) -> None:
    """Do what the extension asks. Each cell's or ticket's outputs end with a note that names it."""
    asked, started = json.loads(request), monotonic()
    if asked.get("advise"):
        from .advice import watch_cells

        watch_cells()
    _page.texts.update(cell["text"].strip() for cell in asked.get("run", []))
    for cell in asked.get("run", []):
        with _reporting(cell["id"]):
            _run(cell["id"], cell["text"])
        if monotonic() - started > _TURN_SECONDS:
            break
    for ticket in asked.get("show", []):
        with _reporting(ticket):
            _show(ticket)


def _note(**content: Any) -> None:
    display({NOTE: content}, raw=True)


@contextmanager
def _reporting(name: str) -> Iterator[None]:
    try:
        yield
        _note(done=name)
    except Exception as error:  # most often a name from a cell that is waiting for the student
        _note(done=name, failure="".join(traceback.format_exception_only(error)).strip())
    finally:
        _page.next_ticket, _page.showing = None, False


def _run(cell_id: str, text: str) -> None:
    from ..plots.describe import describe
    from ..plots.picture import Picture

    tickets: list[str] = []

    def next_ticket() -> str:
        tickets.append(f"{cell_id}/{hash(text)}/{len(tickets)}")
        return tickets[-1]

    _page.next_ticket = next_ticket
    file, tree = _shell().compile.cache(text), ast.parse(text)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, file, "exec"), _page.names)
    if isinstance(last, ast.Expr):
        value = eval(compile(ast.Expression(last.value), file, "eval"), _page.names)
        if value is not None:
            facts = {"description": describe(value.internal)} if isinstance(value, Picture) else {}
            show_when_needed("value", lambda: _Value(value), **facts)
    _share_names()


def _share_names() -> None:
    run_by_hand = {text.strip() for text in _shell().history_manager.input_hist_parsed}
    theirs = set().union(*map(_bound_names, run_by_hand - _page.texts))
    _shell().user_ns.update({k: v for k, v in _page.names.items() if k not in theirs and not k.startswith("__")})


@functools.cache
def _bound_names(text: str) -> set[str]:
    try:
        symbols = symtable.symtable(text, "cell", "exec").get_symbols()
    except (SyntaxError, ValueError):
        return set()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}


def _show(ticket: str) -> None:
    _page.showing = True
    view = _page.views.get(ticket) or _page.makers[ticket]()
    if not isinstance(view, _Value):
        _page.views[ticket] = view
    view.show()
