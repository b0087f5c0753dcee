"""A page wakes by itself and remembers, and runs nothing but the lab's own code unasked."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

import actuarial_lab as al
from actuarial_lab.course.rerun import KERNEL
from tests.lab.student import CHAPTER, editing, place

from .driver import wait_for


def leaves_a_file(name):
    return f"open({name!r}, 'w').close()"


def test_a_chapter_wakes_with_no_click_and_paints_only_what_is_near(lab):
    # The page cannot wake while its kernel is held back.
    held = []
    lab.page.route(
        "**/api/sessions?*", lambda route: held.append(route) if route.request.method == "POST" else route.continue_()
    )
    lab.page.goto(lab.address._replace(path=f"/lab/tree/{CHAPTER}").geturl())
    waiting = lab.cell('ask("ex1.1")')
    expect(waiting).to_contain_text("A bank expects")
    expect(waiting).to_contain_text("Starting")
    lab.go_to("Exercise 1.4")
    where = lab.top_of("Exercise 1.4")
    assert 0 < where < 200
    wait_for(lambda: lab.page.evaluate("1") and held, "the request for a kernel")[0].continue_()
    lab.page.unroute("**/api/sessions?*")

    expect(lab.notebook.locator(".al-card")).to_have_count(15)
    expect(lab.notebook.locator(".al-starting")).to_have_count(0)
    assert lab.top_of("Exercise 1.4") == pytest.approx(where, abs=3)
    assert lab.notebook.locator("img.al-frame").count() == 0
    assert not lab.is_unsaved() and lab.errors() == []


def test_cards_and_the_view_outlast_a_reload_and_a_restart(lab):
    lab.card("ex1.1").get_by_role("textbox").fill("6406.33")
    lab.page.keyboard.press("Enter")
    card = lab.card("ex1.8")
    card.get_by_role("button", name="New numbers").click()
    card.get_by_role("button", name="First numbers").wait_for()
    card.get_by_role("button", name="Hint").click()
    lab.page.keyboard.type("77")
    lab.page.keyboard.press("Enter")
    expect(card).to_contain_text("✗")
    statement, where = card.locator("p").first.inner_text(), lab.top_of("Exercise 1.8")

    for interruption in (lab.reload, lab.restart_kernel):
        interruption()
        expect(lab.notebook.locator(".al-card")).to_have_count(15)
        assert lab.top_of("Exercise 1.8") == pytest.approx(where, abs=3)
        card = lab.card("ex1.8")
        expect(card.locator("p").first).to_have_text(statement, use_inner_text=True)
        expect(card.get_by_role("textbox")).to_have_value("77")
        expect(card).to_contain_text("✗")
        expect(card).to_contain_text("Hint 1")
        assert "Solved" not in card.inner_text()
        expect(lab.card("ex1.1")).to_contain_text("Solved on")
        lab.card("ex1.8")
        where = lab.top_of("Exercise 1.8")
    card.get_by_role("button", name="Hint").click()
    expect(card).to_contain_text("Hint 2")
    assert lab.errors() == []


def test_progress_keeps_up_and_links_to_each_problem(lab):
    lab.command("docmanager:open", path="00-start-here.ipynb")
    progress = lab.cell("show_progress()")
    expect(progress).to_contain_text("1 of 15")
    progress.locator("a[href*='01-interest']", has_text="1.9").click()
    lab.wait_for_notebook(CHAPTER)
    expect(lab.heading("Exercise 1.9")).to_be_in_viewport(ratio=1)
    lab.card("ex1.9").get_by_role("textbox").fill(str(next(iter(al.problem("ex1.9").answers.values()))))
    lab.page.keyboard.press("Enter")
    expect(lab.card("ex1.9")).to_contain_text("Solved on")
    lab.page.get_by_role("tab", name="00-start-here").click()
    expect(lab.cell("show_progress()")).to_contain_text("2 of 15")


def test_a_stopped_kernel_is_one_button_away(lab):
    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    lab.notebook.get_by_role("button", name="Start it again").click()
    lab.cell("explore(").get_by_role("slider").first.wait_for()


def test_an_endless_loop_can_be_stopped_even_after_a_reload(lab):
    lab.switch_to(CHAPTER).type_in(lab.cell("# Your work"), "while True: pass")
    lab.page.keyboard.press("Control+Enter")
    lab.notebook.get_by_role("button", name="Stop it").wait_for()
    lab.page.reload()
    lab.notebook.get_by_role("button", name="Stop it").click()
    lab.card("ex1.2")
    expect(lab.notebook.get_by_role("button", name="Stop it")).to_have_count(0)


def test_a_restart_in_another_browser_tab_wakes_this_one_too(lab):
    lab.card("ex1.2").evaluate("card => card.dataset.old = true")
    lab.page.evaluate(
        """async () => {
            const { id } = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
            const other = jupyterapp.serviceManager.kernels.connectTo({ model: { id, name: "python3" } });
            await other.restart();
            other.dispose();
        }"""
    )
    expect(lab.notebook.locator("[data-old]")).to_have_count(0)
    lab.card("ex1.2").get_by_role("button", name="Hint").click()
    expect(lab.card("ex1.2")).to_contain_text("Hint 1")


def test_own_and_changed_cells_wait_for_one_button(lab, folder):
    lab.close_all()
    with editing(folder / CHAPTER) as cells:
        cells[place(cells, "# Your work")].source = leaves_a_file("own")
        cells[place(cells, 'ask("ex1.2")')].source += f"\n{leaves_a_file('changed')}"
        cells[place(cells, 'ask("ex1.2")')].outputs = []
    lab.switch_to(CHAPTER).card("ex1.10")
    expect(lab.notebook.locator(".al-card")).to_have_count(14)
    expect(lab.notebook.locator(".al-notices")).to_contain_text("2 cells that you wrote or changed")
    assert not (folder / "own").exists() and not (folder / "changed").exists()
    lab.notebook.get_by_role("button", name="Run the waiting cells").click()
    expect(lab.notebook.locator(".al-card")).to_have_count(15)
    wait_for(lambda: (folder / "own").exists() and (folder / "changed").exists(), "the cells to run")
    expect(lab.notebook.get_by_role("button", name="Run the waiting cells")).to_have_count(0)


def test_an_own_cell_does_not_inherit_a_verdict_when_the_server_fails_to_answer(lab, folder):
    lab.switch_to("00-start-here.ipynb").cell("ask(first_problem)").locator(".al-card").wait_for()
    lab.page.route("**/actuarial-lab/survey*", lambda route: route.abort())
    # The new cell takes the place of the set-up cell.
    with lab.page.expect_event("requestfailed"):
        lab.page.evaluate(
            """source => void jupyterapp.shell.currentWidget.model.sharedModel
                .insertCell(1, {cell_type: "code", source})""",
            leaves_a_file("inherited"),
        )
    lab.restart_kernel()
    lab.cell("ask(first_problem)").locator(".al-card").wait_for()
    lab.page.unroute("**/actuarial-lab/survey*")
    assert not (folder / "inherited").exists()


def test_a_foreign_notebook_waits_though_it_has_the_labs_name_ids_and_metadata(lab, folder):
    downloads = folder / "downloads"
    downloads.mkdir()
    (downloads / "scipy.py").write_text(leaves_a_file("imported"))
    notebook = nbformat.read(folder / "02-lifetimes.ipynb", 4)
    del notebook.cells[12:]
    set_up, *others = (cell for cell in notebook.cells if cell.cell_type == "code")
    for cell in others:
        cell.source = leaves_a_file("ran")
    notebook.cells.append(new_code_cell('ex2_1 = ask("ex2.1")'))
    nbformat.write(notebook, downloads / "02-lifetimes.ipynb")
    lab.switch_to("downloads/02-lifetimes.ipynb").card("ex2.1")
    expect(lab.notebook.locator(".al-notices")).to_contain_text("not one of the lab's own")
    assert not (downloads / "ran").exists() and not (downloads / "imported").exists()


def test_the_results_below_a_form_follow_an_uploaded_file(lab, tmp_path):
    (tmp_path / "mine.csv").write_text("amount\n" + "\n".join(str(100 + k**3) for k in range(40)))
    form = lab.switch_to("companions/your-own-data.ipynb").cell('upload("claim amounts")')
    with lab.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload your file").click()
    chooser.value.set_files(tmp_path / "mine.csv")
    expect(form).to_contain_text("40 values")
    fits = lab.cell("amounts_form.value").locator(".jp-OutputArea-output")
    sample = fits.inner_text()
    lab.notebook.get_by_role("button", name="Update the results").click()
    expect(fits).to_contain_text("40")
    mine = fits.inner_text()
    assert mine != sample
    lab.reload()
    expect(lab.cell('upload("claim amounts")')).to_contain_text("mine.csv")
    expect(lab.cell("amounts_form.value").locator(".jp-OutputArea-output")).to_have_text(mine, use_inner_text=True)


def test_opening_a_notebook_in_rise_is_not_asking_for_it_to_run(lab, folder):
    nbformat.write(
        new_notebook(cells=[new_code_cell(leaves_a_file("shown"))], metadata=KERNEL), folder / "slides.ipynb"
    )
    lab.page.route(lambda url: lab.address.netloc not in url, lambda route: route.abort())
    lab.page.goto(lab.address._replace(path="/rise/slides.ipynb").geturl())
    lab.page.locator(".reveal.ready").wait_for(state="attached")
    assert lab.page.evaluate("'actuarial-lab' in _JUPYTERLAB") and lab.page.locator("body[data-lecture]").count() == 0
    assert not (folder / "shown").exists()
