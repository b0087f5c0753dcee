"""Thirty students from roster to gradebook, one of them in the real lab in a real browser."""

import json
import shutil

from playwright.sync_api import expect

from tests.browser.driver import PATIENCE
from tests.homework.course import OWN, Page, read_csv, run, write_csv, write_xlsx

expect.set_options(timeout=PATIENCE * 1000)
NAMES = [f"Student {number:02}" for number in range(1, 31)]


def test_a_class_from_roster_to_gradebook(tmp_path, lab, folder):
    out, inbox = tmp_path / "week 1", tmp_path / "inbox"
    roster = write_xlsx(tmp_path / "class.xlsx", [("Name", "Email"), *((n, f"{n[-2:]}@example.org") for n in NAMES)])
    run("assign", "ex1.1", "deposit=2", "claims=4", *OWN, "--roster", roster, "--out", out, "--seed", "1", "--verdicts")
    key = {name: [row for row in read_csv(out / "key.csv") if row["student"] == name] for name in NAMES}
    for task in json.loads((out / "homework.json").read_bytes())["tasks"]:
        assert len({variant["statement"] for variant in task["variants"]}) == 30

    shutil.copy(out / "handouts/Student-01.ipynb", folder)
    lab.open("Student-01.ipynb")
    expect(lab.cell('ask("ex1.1")')).to_contain_text("A bank expects")
    lab.run_all()
    price, _, q, profit, rare, cost = (row["answer"] for row in key["Student 01"])
    first, claims, last = lab.cell('ask("ex1.1")'), lab.cell('ask("claims")'), lab.cell("hand_in()")
    first.locator("input").fill(price.replace(".", ","))
    first.get_by_role("button", name="Check").click()
    expect(first).to_contain_text("Right.")
    lab.cell('ask("deposit")').locator("input").fill("1")
    for box, answer in zip(claims.locator("input").all(), (q, profit, cost), strict=True):
        box.fill(answer)
    claims.locator("select").select_option(rare)
    expect(last).to_contain_text("6 of 6 answers")
    last.get_by_role("button", name="Save my answers").click()
    with lab.page.expect_download() as download:
        last.get_by_text("Download the file").click()
    download.value.save_as(inbox / download.value.suggested_filename)
    assert [path.read_bytes() for path in folder.glob("hand-in-*")] == [path.read_bytes() for path in inbox.iterdir()]
    assert lab.errors() == [] and lab.outside_requests() == []

    for name in NAMES[1:15]:
        write_csv(inbox / f"{name}.csv", [list(key[name][0]), *(row.values() for row in key[name])])
    header = ["student", *(f"{row['problem']} {row['part']}" for row in key["Student 01"])]
    without_the_last_part = ([name, *(row["answer"] for row in key[name][:-1])] for name in NAMES[15:28])
    on_paper = write_xlsx(tmp_path / "paper.xlsx", [header, *without_the_last_part])
    printed = run("grade", out, inbox, on_paper)

    assert "Not handed in: Student 29, Student 30." in printed and "Please look at" not in printed
    gradebook = read_csv(out / "gradebook.csv")
    assert list(gradebook[0].values()) == ["Student 01", "01@example.org", "1", "0", "4", "5"]
    assert [float(row["total"]) for row in gradebook] == [5] + [7] * 14 + [6] * 13 + [0] * 2
    assert "Your mark is 5 out of 7" in Page(out / "feedback/Student-01.html").text
    assert "28 of 30 handed in" in Page(out / "report.html").text
