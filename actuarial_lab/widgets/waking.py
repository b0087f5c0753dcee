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
from typing import Any, Protocol, TypeVar

from IPython import get_ipython
from IPython.display import display

from .advice import watch_cells
from .look import begin_visit

NOTE = "application/vnd.actuarial-lab+json"
# After this long, `run` hands back, so that what the student scrolls to waits for one slow cell at most.
_TURN_SECONDS = 0.3


Kept = TypeVar("Kept")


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
        self.visits: set[str] = set()
        self.kept: dict[str, Any] = {}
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


def kept(make: Callable[[], Kept]) -> Kept:
    """What `make` gives; but a cell that wakes again, after a reload, gets what it got before."""
    if _page.next_ticket is None:
        return make()
    ticket = _page.next_ticket()
    if ticket not in _page.kept:
        _page.kept[ticket] = make()
    return _page.kept[ticket]


def _spoilt_names(text: str) -> list[str] | None:
    """For a cell of the lab's, the lab's names that the student has bound anew; for any other cell, None."""
    return sorted(_students_names() & _page.names.keys()) if text.strip() in _page.texts else None


def page_has_the_picture() -> bool:
    """True while a ticket is shown: the page keeps its stored picture, so none need be painted for it."""
    return _page.showing


def answer(request: str) -> None:
    """Do what the extension asks. Each cell's or ticket's outputs end with a note that names it."""
    asked, started = json.loads(request), monotonic()
    if asked["visit"] not in _page.visits:
        _page.visits.add(asked["visit"])
        begin_visit()
    if asked.get("advise"):
        watch_cells(_spoilt_names)
    _page.texts.update(cell["text"].strip() for cell in asked.get("run", []))
    for problem_id in asked.get("seen", []):
        _note_solution_seen(problem_id)
    for cell in asked.get("run", []):
        with _reporting(cell["id"]):
            _run(cell["id"], cell["text"])
        if monotonic() - started > _TURN_SECONDS:
            break
    for ticket in asked.get("show", []):
        with _reporting(ticket):
            _show(ticket)


def _note_solution_seen(problem_id: str) -> None:
    from ..book import as_problem
    from ..tutor.attempt import Attempt

    Attempt(as_problem(problem_id), remembered=True).see_solution()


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


def _students_names() -> set[str]:
    run_by_hand = {text.strip() for text in _shell().history_manager.input_hist_parsed}
    return set().union(*map(_bound_names, run_by_hand - _page.texts))


def _share_names() -> None:
    theirs = _students_names()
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
    _page.makers[ticket]().show()
