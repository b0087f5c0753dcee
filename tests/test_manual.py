"""The manual's links lead somewhere, and its reference page is complete."""

import re
from pathlib import Path

import pytest

import actuarial_lab as al

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page)):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{file}#{anchor}"


def test_the_reference_links_every_public_name_to_a_page_that_has_it():
    links = re.findall(r"\[`(\w+)`\]\(([^)#]+)", prose(ROOT / "docs" / "reference.md"))
    assert sorted(name for name, _ in links) == sorted(al.__all__)
    for name, page in links:
        assert re.search(rf"(`|al\.|^){name}\b", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.MULTILINE), name
