"""A learner's first minutes, in the real lab in a real browser."""

import json

import pytest
from playwright.sync_api import expect

from .driver import PATIENCE, wait_for

expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def chapter(lab):
    lab.open("01-interest.ipynb")
    expect(lab.cell('ask("ex1.1")')).to_contain_text("A bank expects")
    assert lab.errors() == []
    return lab.run_all()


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
    card = chapter.cell('ask("ex1.1")')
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


def test_worked_steps_show_typeset_formulas_and_sliders(chapter):
    card = chapter.cell('ask("ex1.2")')
    card.get_by_role("button", name="New numbers").click()
    card.get_by_role("button", name="Worked steps").click()
    expect(card.locator("ol mjx-container").first).to_be_visible()
    expect(card.locator(".noUi-handle")).to_have_count(5)
