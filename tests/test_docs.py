"""The manual is true to the code: its links, its reference page, and what it says of arguments."""

import re
from collections import defaultdict
from pathlib import Path

import pytest

import actuarial_lab as al
from tests.release.surface import names
from tests.release.test_release import parameters

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
SIGNATURES = {name: text for name, text in names().items() if text}


def form(signature):
    return parameters(signature.replace("math.inf", "inf"))


def fits(shown, real):
    """A default may be left out, but not changed."""
    pairs = zip(shown, real, strict=True)
    return all((a.name, a.kind) == (b.name, b.kind) and a.default in (a.empty, b.default) for a, b in pairs)


def false_signatures(page):
    """A call in the text that names every argument of a public function is read as its signature."""
    real = defaultdict(list)
    for name, signature in SIGNATURES.items():
        real[name.rpartition(".")[2]].append(form(signature))
    prose = re.sub(r"```python.*?```", "", page, flags=re.DOTALL)
    for name, signature in re.findall(r"(\w+)(\((?:[^()]|\(\))*\))", prose):
        if name not in real:
            continue
        try:
            shown = form(signature)
        except (SyntaxError, NameError):
            continue
        meant = [each for each in real[name] if {p.name for p in each} == {p.name for p in shown}]
        if meant and not any(fits(shown, each) for each in meant):
            yield name + signature


@pytest.mark.parametrize(
    ("shown", "is_false"),
    [
        ("cash_flow_value(amounts, times, i, *, at=0)", False),
        ("cash_flow_value(amounts, times, i, *, at)", False),
        ("cash_flow_value(amounts, times, i, at=0)", True),
        ("cash_flow_value(times, amounts, i, *, at=0)", True),
        ("cash_flow_value(amounts, times, i, *, at=1)", True),
        ("cash_flow_value([1, 2], [3, 4], 0.05)", False),
    ],
)
def test_the_reader_of_signatures(shown, is_false):
    assert list(false_signatures(f"Call `{shown}`.")) == [shown] * is_false


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_signatures_are_shown_as_they_are(page):
    assert list(false_signatures(page.read_text(encoding="utf-8"))) == []


def test_the_manual_says_which_simulations_take_an_executor():
    page = (ROOT / "docs/library/simulation.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|(.*)\| (Yes|No)\b", page, re.MULTILINE)
    said = {name: answer == "Yes" for cell, answer in rows for name in re.findall(r"`(.+?)`", cell)}
    assert said == {name: "executor" in text for name, text in SIGNATURES.items() if "random_state" in text}


def outside_code(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", outside_code(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", outside_code(page)):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{file}#{anchor}"


def test_the_reference_links_every_public_name_to_a_page_that_has_it():
    links = re.findall(r"\[`(\w+)`\]\(([^)#]+)", outside_code(ROOT / "docs" / "reference.md"))
    assert sorted(name for name, _ in links) == sorted(al.__all__)
    for name, page in links:
        assert re.search(rf"(`|al\.|^){name}\b", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.MULTILINE), name
