"""The lab around the notebooks: its first page, its token, saving, and how code and formulas are drawn."""

import io

from matplotlib.image import imread
from playwright.sync_api import expect

from actuarial_lab.course.storing import WIDGET_VIEW

from .driver import Lab

START = "00-start-here.ipynb"


def test_it_opens_on_the_first_notebook_and_saves_it_without_widgets(lab, folder):
    lab.start().wait_for_notebook(START)
    before = (folder / START).stat().st_mtime_ns
    expect(lab.notebook.get_by_role("slider").first).to_be_in_viewport()
    expect(lab.notebook.locator(".jp-CodeCell .cm-content:visible")).to_have_count(0)
    lab.notebook.locator(".al-card").first.wait_for()
    lab.command("docmanager:save")
    assert (folder / START).stat().st_mtime_ns > before
    saved = (folder / START).read_text(encoding="utf-8")
    assert WIDGET_VIEW not in saved and "image/png" in saved
    assert lab.errors() == []
    assert lab.outside_requests() == []
    assert [url for url in lab.requests if "/api/news" in url or "/api/update" in url] == []


def test_nobody_gets_in_without_the_token(browser, lab):
    assert lab.address.hostname == "127.0.0.1"
    visitor = Lab(browser, lab.address.geturl())
    assert visitor.page.request.get(f"http://{lab.address.netloc}/api/contents").status == 403
    visitor.close()


def test_long_lines_of_code_wrap_to_stay_in_sight(lab):
    lab.switch_to("companions/bublik-1-ruin.ipynb").notebook.get_by_role("switch", name="Show code").check()
    lab.cell("al.errata(")
    editors = lab.notebook.locator(".jp-CodeCell .cm-scroller")
    hidden = editors.evaluate_all("editors => editors.map(editor => editor.scrollWidth - editor.clientWidth)")
    assert set(hidden) == {0}


def test_the_bar_of_an_annuity_symbol_is_drawn_from_end_to_end(lab):
    bar = lab.switch_to("glossary.ipynb").notebook.locator("mjx-over:has(mjx-stretchy-h)").first
    bar.scroll_into_view_if_needed()
    lab.page.evaluate("document.fonts.ready")
    bar.evaluate("bar => bar.closest('mjx-container').style.fontSize = '100px'")
    darkest_by_column = imread(io.BytesIO(bar.screenshot()))[..., :3].min(axis=(0, 2))
    assert (darkest_by_column < 0.5).mean() > 0.9
