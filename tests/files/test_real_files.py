"""Files as their publishers and users saved them. They are not ours to ship, so these tests may skip."""

import json
import re
from pathlib import Path

import pytest

import actuarial_lab as al
from actuarial_lab.files.choices import ChoiceNeeded
from actuarial_lab.files.mortality.reading import read

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "files"
MANIFEST = FOLDER / "manifest.json"
FILES = json.loads(MANIFEST.read_text(encoding="utf-8"))["files"] if MANIFEST.exists() else []
CHOICES = {
    "hmd_usa_male_1x1.txt": {"pick": "1970"},
    "hmd_usa_female_5x1.txt": {"pick": "2013"},
    "soa_t2360_am92.xml": {"kind": "attained age"},
    "ssa_male_period.csv": {"pick": "1935"},
    "cmi_92series.xls": {"pick": "AM92"},
    "destatis_2020_22.csv": {"pick": "männlich"},
    "dav2008t.csv": {"pick": ["Männer", "1. Ordnung", "Aggregat"]},
    "singapore_auto_counts.csv": {"column": "Clm_Count"},
}


def entries(kind):
    return [pytest.param(entry, id=entry["file"]) for entry in FILES if kind in entry["kind"]]


@pytest.mark.parametrize("entry", entries("table"))
def test_tables_give_the_published_rates(entry):
    loaded = read(FOLDER / entry["file"], **CHOICES.get(entry["file"], {}))
    for name, expected in entry["expected"].items():
        if name.endswith("_age"):
            assert (min if name == "first_age" else max)(loaded.q) == expected
        elif select := re.fullmatch(r"q\[(\d+)\]\+?(\d?)", name):
            age, year = int(select[1]), int(select[2] or 0)
            assert loaded.select[age][year] == expected
            assert loaded.table.after(year).death(age) == pytest.approx(expected)
        else:
            years, age = re.fullmatch(r"(\d?)q\((\d+)\)", name).groups()
            table = loaded.table.ultimate if loaded.select else loaded.table
            assert loaded.q[int(age)] == pytest.approx(expected, abs=1e-9)
            assert 1 - table.survival(int(age), int(years or 1)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("entry", entries("claim"))
def test_claims_give_the_published_summary(entry):
    values = al.read_claims(FOLDER / entry["file"], **CHOICES.get(entry["file"], {}))
    assert {"count": len(values), "mean": values.mean(), "max": values.max()} == pytest.approx(
        entry["expected"], abs=1e-6
    )
    with pytest.raises(ValueError, match="no life table"):
        read(FOLDER / entry["file"])


@pytest.mark.parametrize("entry", [entry for entry in entries("") if entry.id in CHOICES])
def test_a_choice_is_never_made_for_the_user(entry):
    with pytest.raises(ChoiceNeeded):
        (read if "table" in entry["kind"] else al.read_claims)(FOLDER / entry["file"])
