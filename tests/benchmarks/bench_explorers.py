"""From a key press on a slider to the new picture, in the real browser, for every explorer of every notebook.

Each is timed beside `interact` with pyplot drawing the same picture, and beside `interact` on one simple curve.
The variable NOTEBOOKS narrows the run to names that start so, as in NOTEBOOKS=01,02.
"""

import os
import tempfile
from pathlib import Path
from statistics import median

import nbformat

from actuarial_lab.resources import NOTEBOOKS
from tests.browser.driver import Lab, chromium, running_lab

MOVES = 3  # after one that is not timed
MORE_MOVES = 11
CLOSE = 0.75
TIME_MOVES = """async (slider, moves) => {
    const output = slider.closest(".jp-OutputArea-child");
    const keys = slider.classList.contains("bench-up") ? ["ArrowRight", "ArrowLeft"] : ["ArrowLeft", "ArrowRight"];
    const pause = ms => new Promise(done => setTimeout(done, ms));
    output.scrollIntoView({block: "center"});
    const times = [];
    for (let move = 0; move <= moves; move++) {
        await pause(80);
        const old = output.querySelector("img"), oldSource = old.src, start = performance.now();
        const shown = new Promise((done, fail) => {
            const watch = new MutationObserver(() => {
                const image = output.querySelector("img");
                if (!image || (image === old && image.src === oldSource)) return;
                watch.disconnect();
                image.decode().then(done, done);
            });
            watch.observe(output, {subtree: true, childList: true, attributes: true});
            setTimeout(() => fail(Error("no new picture")), 60000);
        });
        slider.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", {key: keys[move % 2]}));
        await shown;
        times.push(performance.now() - start);
    }
    return times.slice(1);
}"""
HEADING_ABOVE = """slider => {
    for (let cell = slider.closest(".jp-Cell"); cell; cell = cell.previousElementSibling) {
        const heading = [...cell.querySelectorAll("h1, h2, h3")].pop();
        if (heading) return heading.textContent.replace("¶", "");
    }
}"""


def with_twins(source, target):
    notebook = nbformat.read(source, 4)
    for cell in notebook.cells:
        cell.metadata.pop("jp-MarkdownHeadingCollapsed", None)
    prelude = f"import runpy; runpy.run_path({str(Path(__file__).with_name('plain_twin.py'))!r})['install']()"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(prelude))
    nbformat.write(notebook, target)


def measure(source):
    """A lab and a browser of its own for each notebook, since open tabs come back and slow the page down."""
    with tempfile.TemporaryDirectory() as home, chromium() as browser:
        folder = Path(home, "lab")
        with running_lab(home, "open", folder) as address:
            with_twins(source, folder / "bench.ipynb")
            return time_explorers(Lab(browser, address).open("bench.ipynb").run_all())


def time_explorers(lab):
    """For each explorer: its heading, whether it waits for release, and our, its twin's and the simple curve's time."""
    assert not lab.errors(), lab.errors()

    def timed(slider, moves=MOVES):
        return median(slider.evaluate(TIME_MOVES, moves))

    curve = lab.notebook.locator(".bench-simple")
    usual, rows = timed(curve, MORE_MOVES), []
    for ours, twin in zip(*(lab.notebook.locator(f".bench-{r}").all() for r in ("ours", "twin")), strict=True):
        on_release = "bench-on-release" in ours.get_attribute("class")
        our_time, twin_time, simple = timed(ours), timed(twin), usual
        if not on_release and our_time > CLOSE * usual:  # three moves cannot settle a close race
            our_time, simple = timed(ours, MORE_MOVES), timed(curve, MORE_MOVES)
        rows.append((ours.evaluate(HEADING_ABOVE), on_release, our_time, twin_time, simple))
    return rows


def run():
    wanted = tuple(os.environ.get("NOTEBOOKS", "").split(","))
    rows = []
    for path in sorted([*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("companions/*.ipynb")]):
        if path.name.startswith(wanted) and "explore(" in path.read_text(encoding="utf-8"):
            rows += (found := measure(path))
            ours, twin, simple = (median(row[column] for row in found) for column in (2, 3, 4))
            print(
                f"{path.stem}: {len(found)} explorers, {ours:.0f} ms against {twin:.0f} ms; "
                f"a simple curve {simple:.0f} ms",
                flush=True,
            )
    speedup = median(twin / ours for _, _, ours, twin, _ in rows)
    live = [(ours / simple, ours, heading) for heading, on_release, ours, _, simple in rows if not on_release]
    print(
        f"{len(rows)} explorers: median {median(row[2] for row in rows):.0f} ms against "
        f"{median(row[3] for row in rows):.0f} ms for the same picture by interact and pyplot; "
        f"the median one is {speedup:.1f} times faster"
    )
    print(f"A simple curve by interact and pyplot: {median(row[4] for row in rows):.0f} ms. The slowest of ours:")
    for share, ours, heading in sorted(live, reverse=True)[: max(5, sum(row[0] > 1 for row in live))]:
        print(f"  {ours:.0f} ms, {share:.2f} of that: {heading}")
    for heading, _, ours, _, _ in (row for row in rows if row[1]):
        print(f"  on release, {ours:.0f} ms: {heading}")
