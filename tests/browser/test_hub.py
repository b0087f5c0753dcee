import json

import pytest

from .class_server import password, running_hub
from .driver import Lab

START = "00-start-here.ipynb"


@pytest.fixture(scope="module")
def server_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("hub")


@pytest.fixture(scope="module")
def hub(hub_installed, browser, server_folder):
    with running_hub(server_folder, ["student01", "student02"]) as (address, _):
        yield address


def log_in(browser, hub, name, secret):
    tab = Lab(browser, hub).start()
    tab.page.get_by_label("Username").fill(name)
    tab.page.get_by_label("Password").fill(secret)
    tab.page.get_by_role("button", name="Sign in").click()
    return tab


@pytest.fixture(scope="module")
def first(browser, hub):
    tab = log_in(browser, hub, "student01", password("student01"))
    tab.notebook.locator("h1").first.wait_for()
    return tab


@pytest.mark.parametrize(("name", "secret"), [("student01", "wrong"), ("unlisted", password("unlisted"))])
def test_a_wrong_password_or_an_unlisted_account_is_turned_away(browser, hub, server_folder, name, secret):
    tab = log_in(browser, hub, name, secret)
    tab.page.get_by_text("Invalid username or password").wait_for()
    assert not (server_folder / "homes" / "unlisted").exists()
    tab.close()


def test_a_student_lands_on_the_first_notebook(first):
    assert first.page.url.endswith(f"/user/student01/lab/tree/{START}")
    first.notebook.get_by_role("slider").first.wait_for()
    assert first.outside_requests() == []


def test_a_running_lab_is_closed_to_visitors(browser, hub, first):
    visitor = Lab(browser, f"{hub}/user/student01/lab").start()
    assert "/hub/login" in visitor.page.url
    assert visitor.page.request.get(f"{hub}/user/student01/api/contents/{START}").status == 403
    visitor.close()


def test_each_student_has_a_copy_of_their_own(browser, hub, server_folder, first):
    second = log_in(browser, hub, "student02", password("student02"))
    second.notebook.locator("h1").first.wait_for()
    second.page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    second.notebook.locator(".jp-Notebook-footer").click()
    new_cell = second.notebook.locator(".jp-CodeCell.jp-mod-active .cm-content")
    new_cell.fill("import os; os.environ['ACTUARIAL_LAB_FOLDER']")
    new_cell.press("Control+Enter")
    folders = [server_folder / "homes" / name / "my-actuarial-lab" for name in ("student01", "student02")]
    second.notebook.get_by_text(str(folders[1])).wait_for()
    with second.page.expect_response(lambda response: response.request.method == "PUT" and START in response.url):
        second.page.keyboard.press("Control+s")
    saved = [json.loads((folder / START).read_bytes())["cells"][-1]["source"] for folder in folders]
    assert ["os.environ" in "".join(source) for source in saved] == [False, True]

    assert second.page.goto(f"{hub}/user/student01/lab").status == 403
    second.close()
