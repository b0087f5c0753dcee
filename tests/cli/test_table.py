import json
import shlex

import pytest

from actuarial_lab.cli import main
from actuarial_lab.resources import DATA

SAMPLE = str(DATA / "samples" / "life-tables.csv")


def test_it_says_what_it_took(capsys):
    assert main(["table", SAMPLE, "--pick", "2015", "--pick", "men"]) == 0
    printed = capsys.readouterr().out
    for part in ('column 5 "Men / q(x) per mille"', "death per mille", "Closed:", "q(0) = 0.006902"):
        assert part in printed


def test_the_options_that_a_refusal_offers_lead_to_the_table(capsys):
    words = ["table", SAMPLE, "--json"]
    for offered in ("--pick 2015", "--column 5"):
        assert main(words) == 2
        first_choice = capsys.readouterr().err.splitlines()[1].partition("   (")[0].strip()
        assert first_choice == offered
        words += shlex.split(first_choice)
    assert main(words) == 0
    table = json.loads(capsys.readouterr().out)
    assert (table["q"]["0"], table["last_age"], table["select"]) == (0.006902, 105, {})


@pytest.mark.parametrize(("layout", "second_year"), [("issue age", 0.2), ("attained age", 0.25)])
def test_json_of_a_select_table(tmp_path, capsys, layout, second_year):
    path = tmp_path / "select.csv"
    path.write_text("x,sel0,sel1,ult\n90,0.1,0.2,0.3\n91,0.15,0.25,0.4\n92,0.2,0.3,1\n")
    assert main(["table", str(path)]) == 2
    assert f'--as "{layout}"' in capsys.readouterr().err
    assert main(["table", str(path), "--as", layout, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["select"]["90"] == [0.1, second_year]


def test_a_warning_leaves_the_json_clean(tmp_path, capsys):
    (tmp_path / "short.csv").write_text("x,qx\n30,0.001\n31,0.002\n32,0.003\n")
    assert main(["table", str(tmp_path / "short.csv"), "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["q"] == {"30": 0.001, "31": 0.002, "32": 0.003}
    assert "stops at age 32" in printed.err


@pytest.mark.parametrize(("name", "cause"), [("empty.csv", "is empty"), ("gone.csv", "No such file"), ("", "folder")])
def test_an_unusable_file_gets_one_line(tmp_path, capsys, name, cause):
    (tmp_path / "empty.csv").touch()
    assert main(["table", str(tmp_path / name)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
