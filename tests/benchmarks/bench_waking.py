"""How long a chapter takes to work after it is opened, against opening and running a notebook with one card.

JupyterLab is open already, and each notebook gets a new kernel. A card works when a typed answer has its verdict,
and an explorer when a key press has changed its picture. NOTEBOOKS=01,02 narrows the run.
"""

import os
import shutil
import statistics
import tempfile
import time
from itertools import count
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from actuarial_lab.course.outline import asked_id, role
from actuarial_lab.course.rerun import KERNEL
from tests.browser.driver import PATIENCE, Lab, chromium, running_lab

ROUNDS = 3
ONE_CARD = "one-card.ipynb"
_copies = count()


def answer(lab, problem_id):
    card = lab.card(problem_id)
    card.get_by_role("button", name="Check").click()
    card.locator(".al-verdict b").first.wait_for()


def slide(lab, code):
    cell = lab.cell(code)
    before = cell.locator("img.al-frame").get_attribute("src")
    handle = cell.locator(".noUi-handle").first
    handle.press("End" if float(handle.get_attribute("aria-valuenow")) == 0 else "Home")
    cell.locator(f"img.al-frame:not([src='{before}']), img.al-stale").wait_for()


def run_one_card(lab):
    lab.page.wait_for_function(
        "jupyterapp.shell.currentWidget.sessionContext?.session?.kernel?.status === 'idle'", polling=20
    )
    lab.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    answer(lab, "ex1.1")


def seconds(lab, folder, name, use):
    """Under a new name, a notebook opens at its top."""
    copy = Path(name).with_stem(f"copy-{next(_copies)}")
    shutil.copy(folder / name, folder / copy)
    shutil.rmtree(folder / ".actuarial-lab" / "cards", ignore_errors=True)
    start = time.perf_counter()
    lab.command("docmanager:open", path=copy.as_posix())
    use()
    taken = time.perf_counter() - start
    lab.close_all()
    time.sleep(1)
    return taken


def trials(lab, notebook):
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    first = next(cell for cell in code if role(cell) in ("card", "explorer"))
    last = next(filter(None, map(asked_id, reversed(code))))
    return [
        lambda: answer(lab, asked_id(first)) if asked_id(first) else slide(lab, first.source),
        lambda: answer(lab, last),
    ]


def run():
    expect.set_options(timeout=PATIENCE * 1000)
    wanted = os.environ.get("NOTEBOOKS", "").split(",")
    with tempfile.TemporaryDirectory() as home, chromium() as browser:
        folder = Path(home) / "lab"
        with running_lab(home, "open", folder) as address:
            card = new_code_cell('import actuarial_lab as al\n\nproblem = al.ask("ex1.1")')
            nbformat.write(new_notebook(cells=[card], metadata=KERNEL), folder / ONE_CARD)
            lab = Lab(browser, address, height=720).open("00-start-here.ipynb")
            lab.notebook.locator(".noUi-handle").first.wait_for()
            lab.close_all()
            for path in sorted([*folder.glob("0[1-9]*.ipynb"), *folder.glob("companions/orlik*.ipynb")]):
                name = path.relative_to(folder).as_posix()
                if not any(part in name for part in wanted):
                    continue
                contenders = [(ONE_CARD, lambda: run_one_card(lab))]
                contenders += [(name, use) for use in trials(lab, nbformat.read(path, 4))]
                rounds = [[seconds(lab, folder, *each) for each in contenders] for _ in range(ROUNDS)]
                one, first, last = map(statistics.median, zip(*rounds, strict=True))
                print(
                    f"{name}: one card {one:.1f} s; first screen {first:.1f} s, {first / one:.2f} times; "
                    f"last exercise {last:.1f} s, {last / one:.2f} times",
                    flush=True,
                )
