"""Cards and explorers for a screen reader, in the dark, and on a phone."""

import io
from pathlib import Path

import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

from .conftest import require

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"


@pytest.fixture(scope="module")
def chapter(lab):
    return lab.open("05-claims.ipynb")


def use_theme(lab, name):
    lab.command("apputils:change-theme", theme=f"JupyterLab {name}")
    lab.page.locator(f"body[data-jp-theme-name='JupyterLab {name}']").wait_for(state="attached")
    lab.page.locator("#jupyterlab-splash").wait_for(state="detached")


def serious_findings(part):
    return part.evaluate(
        """async part => (await axe.run(part)).violations
            .filter(found => ["serious", "critical"].includes(found.impact))
            .flatMap(found => found.nodes.map(node => `${node.html.slice(0, 150)} ${node.failureSummary}`))"""
    )


def brightness(picture):
    return imread(io.BytesIO(picture.screenshot()))[..., :3].mean()


def test_a_slider_has_a_name_and_its_true_value_and_a_picture_has_words(chapter):
    explorer = chapter.cell("explore(")
    row = explorer.locator(".widget-slider").first
    slider = explorer.get_by_role("slider", name=row.locator(".widget-label").inner_text(), exact=True)
    before = row.locator(".widget-readout").inner_text()
    expect(slider).to_have_attribute("aria-valuetext", before)
    slider.press("ArrowRight")
    expect(row.locator(".widget-readout")).not_to_have_text(before)
    expect(slider).to_have_attribute("aria-valuetext", row.locator(".widget-readout").inner_text())
    expect(explorer.get_by_role("img", name="against")).to_be_visible()
    assert chapter.notebook.locator(".jp-OutputArea img:not([alt*=against])").count() == 0


def test_a_verdict_is_announced(chapter):
    card = chapter.card("ex5.1")
    card.get_by_role("textbox").first.fill("987")
    card.get_by_role("button", name="Check").click()
    expect(card.get_by_role("status").first).to_contain_text("✗")


@pytest.mark.parametrize("theme", ["Dark", "Light"])
def test_pictures_follow_the_theme_and_axe_finds_nothing_serious(chapter, theme):
    require(AXE.exists(), "axe-core is not installed: run npm install")
    use_theme(chapter, theme)
    chapter.page.evaluate(AXE.read_text(encoding="utf-8"))
    explorer = chapter.cell("explore(").locator(".jp-OutputArea")
    assert (brightness(explorer.locator("img.al-frame")) < 0.3) == (theme == "Dark")
    assert serious_findings(explorer) == []
    # Boxes and a choice, with verdicts, a hint, and in one of the themes the steps.
    for problem_id in ("ex5.20", "ex5.3"):
        card = chapter.card(problem_id)
        for box, text in zip(card.get_by_role("textbox").all(), ["1 2 (", "0.3"], strict=False):
            box.fill(text)
        for name in ("Check", "Hint", "steps"):
            card.get_by_role("button", name=name).click()
        card.locator(".al-verdict b").first.wait_for()
        assert serious_findings(card) == []


def test_on_a_phone_the_answer_box_is_usable(chapter):
    chapter.page.set_viewport_size({"width": 390, "height": 800})
    chapter.reload()
    card = chapter.card("ex5.2")
    for part in [*card.get_by_role("textbox").all(), *card.get_by_role("button").all()]:
        box = part.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= 390
    assert min(box.bounding_box()["width"] for box in card.get_by_role("textbox").all()) > 150
    assert chapter.cell("explore(").locator("img.al-frame").bounding_box()["width"] > 270
