"""The kernel's side of waking, with a stand-in for IPython that collects what is displayed."""

import contextlib
import json
from types import SimpleNamespace
from unittest import mock

import pytest
from IPython.core.compilerop import CachingCompiler

from actuarial_lab.course.editions import editions
from actuarial_lab.course.outline import is_spoiler, sections
from actuarial_lab.course.storing import WIDGET_VIEW, read_notebook
from actuarial_lab.plots.painter import Painter
from actuarial_lab.resources import NOTEBOOKS
from actuarial_lab.widgets import look, waking

SET_UP = "from actuarial_lab import ask, explore"


@pytest.fixture
def kernel(monkeypatch):
    shown = []
    shell = SimpleNamespace(
        user_ns={}, compile=CachingCompiler(), history_manager=SimpleNamespace(input_hist_parsed=[])
    )
    monkeypatch.setattr(waking, "_page", waking._Page())
    monkeypatch.setattr(waking, "_shell", lambda: shell)
    monkeypatch.setattr(look, "_visits", [[]])
    for module in (waking, look):
        monkeypatch.setattr(module, "display", lambda value, **_: shown.append(value))

    def ask(**request):
        shown.clear()
        waking.answer(json.dumps({"visit": "first", **request}))
        return [item.get(waking.NOTE, item) if isinstance(item, dict) else item for item in shown]

    def by_hand(text):
        shell.history_manager.input_hist_parsed.append(text)
        exec(text, shell.user_ns)

    return SimpleNamespace(
        ask=ask, run=lambda text: ask(run=[{"id": "c", "text": text}]), by_hand=by_hand, names=shell.user_ns
    )


def test_nothing_is_painted_until_its_ticket_is_shown(kernel):
    kernel.run(SET_UP)
    with mock.patch.object(Painter, "jpeg", return_value=b"") as jpeg, mock.patch.object(Painter, "png") as png:
        ticket, done = kernel.run('explore("mp1.1")')
        assert (ticket["kind"], done, jpeg.call_count) == ("explorer", {"done": "c"}, 0)
        assert WIDGET_VIEW in kernel.ask(show=[ticket["ticket"]])[1]
    assert (jpeg.call_count, png.call_count) == (1, 0)


def test_reloads_do_not_pile_up_widgets_and_a_second_tab_keeps_its_own(kernel):
    kernel.run(SET_UP)
    ticket = kernel.run('card = ask("ex1.1")')[0]["ticket"]
    cards = []
    for visit in ("first", "second", "first", "third"):
        kernel.ask(visit=visit, show=[ticket])
        cards.append(look._visits[-1][-1])
    assert [card.children[0].comm is not None for card in cards] == [False, True, True, True]


def test_a_failure_is_reported_and_leaves_cells_run_by_hand_as_they_were(kernel):
    assert kernel.run("explore(unknown)") == [{"done": "c", "failure": "NameError: name 'explore' is not defined"}]
    view = mock.Mock()
    waking.show_when_needed("card", lambda: view)
    view.show.assert_called_once()


def test_the_students_names_and_the_labs_do_not_overwrite_each_other(kernel):
    kernel.run("n, i = 10, 0.05")
    kernel.by_hand("n = 10\ni = 'mine'")
    ticket, _ = kernel.run("n, v = 20, 1\nn * i")
    assert kernel.ask(show=[ticket["ticket"]])[0] == 1
    assert [kernel.names[name] for name in "niv"] == [10, "mine", 1]


def test_a_name_from_the_labs_cell_run_by_hand_is_not_the_students(kernel):
    kernel.by_hand("form = object()")
    old = kernel.names["form"]
    kernel.run("form = object()")
    assert kernel.names["form"] is not old


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("0[1-7]*.ipynb")), ids=lambda path: path.stem)
def test_each_solution_runs_without_the_solutions_of_other_exercises(kernel, path):
    def run(cells):
        with contextlib.chdir(path.parent):
            return [kernel.run(cell.source)[-1] for cell in cells if cell.cell_type == "code"]

    notebook = read_notebook(path)
    assert all(note == {"done": "c"} for note in run(editions(notebook, path.name)[0].cells))
    awake = dict(waking._page.names)
    for section in sections(notebook):
        waking._page.names = dict(awake)
        hidden = section.solution if section.is_exercise else filter(is_spoiler, section.cells)
        assert all(note == {"done": "c"} for note in run(hidden)), section.title
