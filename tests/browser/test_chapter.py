"""A learner's first minutes in a chapter, and the slips of their fingers, in the real lab in a real browser."""

import json
import re

import nbformat
import pytest
from playwright.sync_api import expect

import actuarial_lab as al

from .driver import CELLS, wait_for


@pytest.fixture(scope="module")
def chapter(lab):
    lab.open("01-interest.ipynb").card("ex1.10")
    return lab


def test_chapter_runs_offline_and_shows_no_answer_to_an_exercise(chapter):
    assert chapter.errors() == []
    assert chapter.outside_requests() == []
    text = chapter.notebook.text_content()
    assert "784.59" in text and "6,406" not in text


def test_a_slider_moves_the_number_and_the_picture(chapter):
    explorer = chapter.cell("explore(mp1_1)")
    picture = explorer.locator("img.al-frame")
    before = picture.get_attribute("src")
    explorer.locator(".noUi-handle").nth(1).press("ArrowRight")
    expect(explorer).to_contain_text("1,176.89")
    expect(picture).not_to_have_attribute("src", before)
    explorer.locator(".noUi-handle").first.press("ArrowLeft")
    expect(explorer).to_contain_text("Money at least doubles")


def test_a_wrong_answer_a_hint_and_a_right_answer(chapter, folder):
    card = chapter.card("ex1.1")
    card.locator("input").fill("6938,5")
    card.get_by_role("button", name="Check").click()
    expect(card).to_contain_text("all the way back")
    card.get_by_role("button", name="Hint").click()
    expect(card).to_contain_text("Split the payments")
    card.locator("input").fill("6 406,33 грн")
    card.locator("input").press("Enter")
    expect(card).to_contain_text("Right.")
    wait_for((folder / "progress.json").exists, "the progress file")
    assert list(json.loads((folder / "progress.json").read_text())["solved"]) == ["ex1.1"]


def test_step_by_step_from_the_keyboard_and_after_a_reload(chapter):
    card, keys = chapter.card("ex1.1"), chapter.page.keyboard
    card.locator("input").fill("6000")
    card.locator("input").press("Enter")
    card.get_by_role("button", name="Step by step").click()
    for step, number in enumerate(["3.791", "3791", "4.465"], 1):
        expect(card.get_by_label(f"Step {step}: the missing number")).to_be_focused()
        expect(card.locator(".al-step-by-step input")).to_have_value("")
        keys.type(f"{number}\n")
    expect(card).to_contain_text("goes wrong in this step")
    chapter.reload()
    card = chapter.card("ex1.1")
    expect(card.get_by_label("Step 3: the missing number")).to_have_value("4.465")
    card.get_by_role("button", name="Leave step by step").click()
    expect(card.locator(".al-step-by-step")).to_have_count(0)


def test_the_box_shows_what_it_read(chapter):
    card = chapter.card("ex1.4")
    card.locator("input").fill("100/2(1+")
    expect(card.locator(".al-read")).to_contain_text("Not readable yet")
    card.locator("input").press_sequentially("3)")
    expect(card.locator(".al-read mjx-mfrac")).to_have_count(1)
    card.locator("input").fill("")
    expect(card.locator(".al-read")).to_have_text("")


def test_worked_steps_show_typeset_formulas_and_sliders(chapter):
    card = chapter.card("ex1.2")
    card.get_by_role("button", name="New numbers").click()
    card.get_by_role("button", name="Worked steps").click()
    expect(card.locator("ol mjx-container").first).to_be_visible()
    expect(card.locator(".noUi-handle")).to_have_count(5)


def test_code_is_folded_unless_it_teaches_and_one_switch_shows_it_all(chapter):
    drawing, teaching = (chapter.cell(code).locator(".cm-content") for code in ("explore(mp1_1)", "mp1_1.check("))
    expect(teaching).to_be_visible()
    expect(drawing).to_be_hidden()
    switch = chapter.notebook.get_by_role("switch", name="Show code")
    switch.check()
    expect(drawing).to_be_visible()
    switch.uncheck()
    expect(drawing).to_be_hidden()
    assert not chapter.is_unsaved()


def test_a_solution_opens_in_place_and_is_not_saved(chapter, folder):
    cells, kernels = chapter.sources(), chapter.kernels()
    work = chapter.cell('ask("ex1.7")', below=1)
    chapter.type_in(work, "a = real_rate = 7  # the solution has its own a and real_rate")
    chapter.page.keyboard.press("Control+Enter")
    link = chapter.cell('ask("ex1.7")', below=2).get_by_role("link")
    link.click()
    expect(chapter.cell("ex1_7.check(")).to_contain_text("real rate = 4.7431%")
    chapter.cell("explore(ex1_7)").get_by_role("slider").first.wait_for()
    assert chapter.kernels() == kernels and chapter.page.locator(".jp-NotebookPanel").count() == 1
    expect(chapter.notebook.locator(".al-notice")).to_have_count(0)

    card = chapter.card("ex1.7")
    card.get_by_role("textbox").fill(str(*al.problem("ex1.7").answers.values()))
    chapter.page.keyboard.press("Enter")
    expect(card).to_contain_text("does not count as solved")

    chapter.type_in(work, "a + real_rate")
    chapter.page.keyboard.press("Control+Enter")
    expect(work.locator(".jp-OutputArea-output")).to_have_text("14")
    chapter.cell("ex1_7.check(").locator(".cm-content").press("Control+Enter")
    expect(chapter.cell("ex1_7.check(").locator(".al-advice")).to_contain_text("changed the meaning of: a, real_rate")
    chapter.type_in(work, "pass")
    chapter.command("docmanager:save")
    assert len(nbformat.read(folder / "01-interest.ipynb", 4).cells) == len(cells)
    expect(link).to_have_text("Hide the worked solution")
    link.click()
    wait_for(lambda: len(chapter.sources()) == len(cells), "the solution to go")


def test_typing_after_a_button_goes_to_the_box_and_not_to_the_notebook(chapter):
    cells, card, keyboard = chapter.sources(), chapter.card("ex1.3"), chapter.page.keyboard
    box = card.get_by_role("textbox").first
    card.get_by_role("button", name="Hint").click()
    keyboard.type("x/(a*(a+x))")
    expect(card).to_contain_text("Hint 1")
    expect(box).to_have_value("x/(a*(a+x))")
    card.get_by_role("button", name="New numbers").click()
    keyboard.type("0.0039")
    keyboard.press("Enter")
    expect(card.locator(".al-verdict").first).to_contain_text("✗")
    expect(box).to_have_value("0.0039")
    card.locator("p").first.click()
    keyboard.type("dd")
    expect(box).to_have_value(re.compile("dd"))

    explorer = chapter.cell("explore(mp1_2)")
    for part in (
        explorer.locator("img.al-frame"),
        explorer.locator(".noUi-base").first,
        explorer.get_by_role("button"),
    ):
        part.click()
        keyboard.type("xm1ab00dd")
    assert chapter.sources() == cells
    assert chapter.page.locator(".jp-Dialog").count() == 0


def test_tab_escape_shift_enter_and_saving_still_work_from_a_box(chapter, folder):
    card, keyboard = chapter.card("ex1.4"), chapter.page.keyboard
    cell, box = chapter.cell('ask("ex1.4")'), card.get_by_role("textbox").last
    box.fill("12")
    keyboard.press("Tab")
    expect(card.get_by_role("button", name="Check")).to_be_focused()
    box.press("Escape")
    expect(cell).to_be_focused()
    saved = (folder / "01-interest.ipynb").stat().st_mtime_ns
    box.press("ControlOrMeta+s")
    wait_for(lambda: (folder / "01-interest.ipynb").stat().st_mtime_ns > saved, "the notebook to be saved")
    box.press("Shift+Enter")
    expect(chapter.cell('ask("ex1.4")', below=1)).to_have_class(re.compile("jp-mod-active"))
    expect(chapter.card("ex1.4").get_by_role("textbox").last).to_have_value("12")
    expect(chapter.card("ex1.4")).to_contain_text("✗")


def test_work_typed_after_the_comment_runs_and_digits_typed_after_that_do_nothing(chapter):
    work, keyboard = chapter.cell('ask("ex1.8")', below=1), chapter.page.keyboard
    work.locator(".cm-content").click()
    keyboard.type("1000*1.05")
    keyboard.press("Shift+Enter")
    expect(work.locator(".jp-OutputArea-output")).to_have_text("1050.0")
    cells = chapter.sources()
    keyboard.type("1000*1.05", delay=50)
    assert chapter.sources() == cells and chapter.page.locator(".jp-Dialog").count() == 0


def test_a_deleted_card_comes_back_with_its_answer_and_other_work_stays(chapter):
    chapter.type_in(chapter.cell('ask("ex1.6")', below=1), "my_work = 1")
    cells, box = chapter.sources(), chapter.card("ex1.5").get_by_role("textbox").first
    box.fill("345")
    box.press("Escape")
    chapter.page.keyboard.type("x")
    expect(chapter.notebook.locator(".al-notice")).to_contain_text("The card of “Exercise 1.5")
    chapter.notebook.get_by_role("button", name="Bring it back").click()
    expect(chapter.card("ex1.5").get_by_role("textbox").first).to_have_value("345")
    assert chapter.sources() == cells
    expect(chapter.notebook.locator(".al-notice")).to_have_count(0)


def test_someone_who_means_to_can_edit_a_folded_cell(chapter):
    cell = chapter.cell("explore(mp1_3)")
    cell.locator(".jp-Placeholder-content").click()
    chapter.type_in(cell, "print(mp1_3.id)")
    chapter.page.keyboard.press("Control+Enter")
    expect(cell.locator(".jp-OutputArea-output")).to_have_text("mp1.3")


def test_a_slip_stays_in_its_cell_at_run_all_and_the_view_stays_too(chapter):
    power, comma = (chapter.cell(f'ask("{id}")', below=1) for id in ("ex1.1", "ex1.2"))
    chapter.type_in(power, "1000*1.1^2")
    chapter.type_in(comma, "1000*1,1")
    chapter.go_to("Exercise 1.2")
    place = chapter.top_of("Exercise 1.2")
    chapter.notebook.get_by_role("button", name="Restart the kernel and run all cells").click()
    chapter.page.locator(".jp-Dialog").get_by_role("button", name="Confirm").click()
    expect(comma.locator(".al-advice")).to_contain_text("1000*1.1")
    chapter.run_all()
    assert chapter.top_of("Exercise 1.2") == pytest.approx(place, abs=3)
    expect(power).to_contain_text("TypeError")
    expect(power.locator(".al-advice")).to_contain_text("1000*1.1**2")
    counts = chapter.page.evaluate(f"{CELLS}.filter(c => c.model.type === 'code').map(c => c.model.executionCount)")
    assert None not in counts
    expect(chapter.card("ex1.10")).to_contain_text("term insurance")
