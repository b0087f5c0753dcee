"""What nbval cannot see: the layout of each notebook, its verdicts, and its sliders.

The cells run in this process, so that the explorers that they make can be moved.
"""

import ast
import contextlib
import io
import math
import re
from dataclasses import astuple
from functools import cache
from types import SimpleNamespace
from unittest import mock
from urllib.parse import unquote

import nbformat
import numpy as np
import pytest

import actuarial_lab as al
from actuarial_lab.book import chapter
from actuarial_lab.plots.limits import Scales
from actuarial_lab.plots.painter import Painter
from actuarial_lab.problems.wording import heading
from actuarial_lab.resources import NOTEBOOKS
from actuarial_lab.tutor.frames import problem_exploration
from actuarial_lab.widgets.card import Card
from actuarial_lab.widgets.explorer import Explorer
from tests.book import chosen_chapters

NAMES = sorted(
    path.relative_to(NOTEBOOKS).as_posix()
    for path in NOTEBOOKS.rglob("*.ipynb")
    if ".ipynb_checkpoints" not in path.parts
)
CHAPTERS = {chapter(key).notebook: chapter(key) for key in chosen_chapters()}


@cache
def cells(name):
    return nbformat.read(NOTEBOOKS / name, 4).cells


@cache
def run(name):
    """Run a notebook. Gives each explorer with the heading above it, and the last value of each code cell."""
    explorers, values, names, section = [], {}, {}, ""
    with (
        mock.patch.object(Explorer, "show", lambda explorer: explorers.append((section, explorer.exploration))),
        mock.patch.object(Card, "show"),
        mock.patch.object(Painter, "jpeg", return_value=b""),
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.chdir((NOTEBOOKS / name).parent),
    ):
        for place, cell in enumerate(cells(name)):
            if cell.cell_type == "markdown":
                section = [section, *re.findall(r"^#{1,3} (.*)", cell.source, re.MULTILINE)][-1]
                continue
            body = ast.parse(cell.source).body
            last = body.pop().value if body and isinstance(body[-1], ast.Expr) else ast.parse("None").body[0].value
            exec(compile(ast.Module(body, []), name, "exec"), names)
            values[place] = eval(compile(ast.Expression(last), name, "eval"), names)
    return SimpleNamespace(explorers=explorers, values=values)


def section_of(name, problem):
    """The places of a problem's cells, from its heading to the cell in which the next heading stands."""
    sources = [cell.source for cell in cells(name)]
    start = sources.index(f"### {heading(problem)}")
    headings = (
        place
        for place in range(start + 1, len(sources))
        if cells(name)[place].cell_type == "markdown" and re.search(r"^#{1,3} ", sources[place], re.MULTILINE)
    )
    return range(start, next(headings, len(sources)))


@pytest.mark.parametrize("name", [name for name in CHAPTERS if CHAPTERS[name].problems])
def test_every_problem_stands_in_its_notebook_and_is_solved_right(name):
    shared = set()
    for problem in CHAPTERS[name].problems:
        variable, places = problem.id.replace(".", "_"), section_of(name, problem)
        sources = {place: cells(name)[place].source for place in places}
        assert sources[places[1]] == f'{variable} = ask("{problem.id}")'
        solution = {
            p: source for p, source in sources.items() if p > list(sources.values()).index("#### Solution") + places[0]
        }
        checks = [place for place, source in solution.items() if f"{variable}.check(" in source]
        assert checks, problem.id
        assert {part.kind for part in run(name).values[checks[0]].parts.values()} == {"right"}, problem.id
        assert not re.search(r"\.(answers|steps|definition)\b", "".join(solution.values())), problem.id
        # A run of examples with one solver may share one explorer.
        if f"explore({variable})" in solution.values():
            shared.add(problem.definition.solve)
        else:
            assert problem.id.startswith("or"), problem.id
    assert {problem.definition.solve for problem in CHAPTERS[name].problems} <= shared


@pytest.mark.parametrize("name", NAMES)
def test_every_slider_works_at_both_ends_and_changes_something(name):
    faults = []
    for section, exploration in run(name).explorers:
        assert exploration.sliders, section
        exploration.reset()
        start = tuple(exploration.numbers), exploration.image
        for given, slider in exploration.sliders.items():
            frames = set()
            for end in {slider.stops[0][1], slider.stops[-1][1]} - {slider.start}:
                exploration.move({given: end})
                trouble = exploration.trouble
                frames.add(exploration.sentence or (tuple(exploration.numbers), exploration.image))
                if trouble and not (isinstance(trouble, al.NoSolution) and trouble.__cause__ is None):
                    faults.append(f"{section}: {given} = {end}: {trouble!r}")
            if frames == {start}:
                faults.append(f"{section}: {given} does nothing")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("name", NAMES)
def test_an_explorer_starts_the_same_after_all_cells_have_run(name):
    """A first frame may be computed late, so no later cell may rebind a name that it reads."""
    for section, exploration in run(name).explorers:
        late, first = exploration.frame(dict(exploration.start)), exploration.first
        assert late.numbers == first.numbers, section
        np.testing.assert_equal(astuple(late.picture.internal), astuple(first.picture.internal), section)


def explorers_of_cards_alone(name):
    """Those of the problems that share another's explorer in the notebook."""
    sources = {cell.source for cell in cells(name)}
    problems = CHAPTERS[name].problems if name in CHAPTERS else []
    with mock.patch.object(Painter, "jpeg", return_value=b""):
        return [(p.id, problem_exploration(p)) for p in problems if f"explore({p.id.replace('.', '_')})" not in sources]


def scenes_round_the_start(exploration, given):
    """The scene at each stop near the start that has one. A simulation is slow, so it gets few."""
    slider, scenes = exploration.sliders[given], {}
    values = [value for _, value in slider.stops]
    start, reach = values.index(slider.start), 2 if exploration.on_release else 15
    for value in values[max(start - reach, 0) : start + reach + 1]:
        with contextlib.suppress(al.NoSolution):
            frame = (
                exploration.first if value == slider.start else exploration.frame({**exploration.start, given: value})
            )
            scenes[value] = frame.picture.internal
    return scenes


def leaps(before, now):
    """Whether the marks double or halve in width or height, which no axis can follow for long."""
    ratios = [np.diff(Scales().limits(scene)).ravel() for scene in (before, now)]
    return len(ratios[0]) != len(ratios[1]) or np.abs(np.log2(ratios[0] / ratios[1])).max() > 0.99


def rescalings(slider, scenes, stops):
    """For each step from the start through these stops, whether an axis changed, other than at a leap."""
    scales, at = Scales(), slider.start
    limits = scales.limits(scenes[at])
    for stop in stops:
        before, limits = limits, scales.limits(scenes[stop], slider.steps_left(at, stop))
        yield limits != before and not leaps(scenes[at], scenes[stop])
        at = stop


@pytest.mark.parametrize("name", NAMES)
def test_axes_hold_still_at_two_steps_in_three(name):
    faults = []
    for section, exploration in run(name).explorers + explorers_of_cards_alone(name):
        for given, slider in exploration.sliders.items():
            scenes = scenes_round_the_start(exploration, given)
            stops = list(scenes)
            start = stops.index(slider.start)
            down, up = stops[:start][::-1], stops[start + 1 :]
            tour = list(rescalings(slider, scenes, down + stops[1:] + stops[-2::-1]))
            outwards = tour[: len(down)] + list(rescalings(slider, scenes, up))
            for steps in (outwards, tour[len(down) :]):
                # One more is allowed, since the first frame leaves little room.
                if sum(steps) > math.ceil(len(steps) / 3) + 1:
                    faults.append(f"{section}: {given} rescales at {sum(steps)} of {len(steps)} steps")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("name", NAMES)
def test_stored_notebook_reads_with_no_kernel(name):
    text = (NOTEBOOKS / name).read_text(encoding="utf-8")
    assert len(text.encode()) < 1_100_000
    assert not re.search(r"widget-view\+json|site-packages|NBVAL_|nbval-", text)
    for cell in cells(name):
        if cell.cell_type == "code" and cell.source.strip():
            assert cell.execution_count is not None, "nbval compares only cells that have been run"
            assert all(out.output_type != "error" and out.get("name") != "stderr" for out in cell.outputs)


@pytest.mark.parametrize("name", NAMES)
def test_notebook_uses_only_public_names(name):
    code = "\n".join(cell.source for cell in cells(name) if cell.cell_type == "code")
    assert not re.search(r"actuarial_lab\.|\._[a-z]", code)
    assert set(re.findall(r"\bal\.(\w+)", code)) <= set(al.__all__)


@pytest.mark.parametrize("name", NAMES)
def test_links_lead_somewhere(name):
    text = "\n".join(cell.source for cell in cells(name) if cell.cell_type == "markdown")
    for target in re.findall(r"\]\(([^)#:]+\.\w+)(?:#[^)]*)?\)", text):
        path = ((NOTEBOOKS / name).parent / unquote(target)).resolve()
        assert path.is_file() and path.is_relative_to(NOTEBOOKS), target
