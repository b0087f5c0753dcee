import pytest
from playwright.sync_api import expect

from .driver import PATIENCE, Lab, running_lab

SCREEN = "section.present > section.present"

# Every piece of text and every picture that reaches past the screen, or past a box that hides it.
CUT_OFF = """screen => [...screen.querySelectorAll("p, li, h2, h3, table, pre, img, button, mjx-math, label")]
    .filter(part => {
        const box = part.getBoundingClientRect();
        for (let outer = part.parentElement; box.height && outer; outer = outer.parentElement) {
            const edge = outer.getBoundingClientRect();
            const past = Math.max(box.right - edge.right, box.bottom - edge.bottom, edge.left - box.left);
            if (past > 4 && getComputedStyle(outer).overflow !== "visible" && edge.height) return true;
        }
    })
    .map(part => part.outerHTML.slice(0, 100))"""


@pytest.fixture(scope="module")
def hall(browser, tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("lecture"), "lecture", "1") as address:
        tab = Lab(browser, address, 1280, 720).start()
        tab.page.locator("body[data-lecture=live], body[data-lecture=failed]").wait_for(state="attached")
        assert tab.page.locator("body").get_attribute("data-lecture") == "live"
        yield tab
        tab.close()


def press(page, key):
    """Press a key that leads to another screen, and return that screen."""
    before = page.locator(SCREEN).get_attribute("id")
    page.keyboard.press(key)
    page.locator(f"{SCREEN}:not(#{before})").wait_for()
    return page.locator(SCREEN)


def go_to(page, part):
    """Show the first screen that holds this part."""
    name = page.locator("section > section", has=part).first.get_attribute("id")
    page.evaluate("name => { location.hash = '/' + name }", name)
    page.locator(f"{SCREEN}#{name}").wait_for()
    return page.locator(SCREEN)


def test_every_screen_fits_in_large_type_with_no_code(hall):
    page, sizes = hall.page, []
    screen = go_to(page, page.locator("h1"))
    for place in range(page.locator("section > section").count()):
        if place:
            press(page, "Space")
        text = screen.inner_text()
        assert screen.evaluate(CUT_OFF) == [], text
        assert screen.locator(".cm-editor:visible").count() == 0, text
        assert screen.locator(".al-card:visible, .al-explorer:visible").count() <= 1, text
        assert len(text.strip().splitlines()) > 1, f"nothing but a title: {text}"
        sizes.append(14 * float(screen.evaluate("screen => getComputedStyle(screen).scale")))
    assert len(sizes) > 30
    assert min(sizes) >= 16
    assert sorted(sizes)[len(sizes) // 2] >= 24


def test_the_solution_waits_for_a_key(hall):
    page = hall.page
    screen = go_to(page, page.locator("h3", has_text="Exercise 1.1 "))
    assert screen.get_by_role("button", name="Check").is_visible()
    assert "Solution" not in screen.inner_text()
    assert "Solution" in press(page, "ArrowDown").inner_text()
    assert "Exercise 1.2" in press(page, "ArrowRight").inner_text()
    assert "Solution" not in press(page, "ArrowLeft").inner_text()


def test_typing_an_answer_does_not_turn_the_page(hall):
    screen = go_to(hall.page, hall.page.locator("h3", has_text="Exercise 1.1 "))
    box = screen.locator("input").first
    box.click()
    hall.page.keyboard.type("1 234 c")
    assert box.input_value() == "1 234 c"
    assert "Exercise 1.1" in screen.inner_text()


def test_a_slider_follows_the_mouse_and_moves_the_picture(hall):
    page = hall.page
    screen = go_to(page, page.locator(".al-explorer"))
    picture, handle = screen.locator("img.al-frame"), screen.locator(".noUi-handle").first
    before, track = picture.get_attribute("src"), screen.locator(".noUi-base").first.bounding_box()
    handle.hover()
    page.mouse.down()
    target = track["x"] + 0.9 * track["width"]
    page.mouse.move(target, track["y"], steps=3)
    page.mouse.up()
    expect(picture).not_to_have_attribute("src", before, timeout=PATIENCE * 1000)
    box = handle.bounding_box()
    assert box["x"] + box["width"] / 2 == pytest.approx(target, abs=0.1 * track["width"])


def test_c_shows_the_code_and_other_keys_leave_the_cells_alone(hall):
    page = hall.page
    screen = go_to(page, page.locator(".al-explorer"))
    cells = page.locator(".jp-Cell").count()
    screen.locator(".jp-MarkdownCell").first.dblclick()
    page.keyboard.type("ddxc")
    assert screen.locator(".cm-editor:visible").count() == 1
    page.keyboard.press("c")
    assert screen.locator(".cm-editor:visible").count() == 0
    assert page.locator(".jp-Cell").count() == cells


def test_no_request_leaves_this_computer(hall):
    assert len(hall.requests) > 10
    assert hall.outside_requests() == []
