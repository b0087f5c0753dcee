import pytest

import actuarial_lab as al
from actuarial_lab.files.choices import ChoiceNeeded

from .look_alikes import text, workbook

AMOUNTS = [1250.5, 300.25, 12000, 45.1]


@pytest.mark.parametrize(
    "content",
    [
        text(*map(str, AMOUNTS)),
        text("Claims of 2025", "", "Сума", "1 250,5", "300,25", "12 000", "45,1"),
        text("paid", '"$1,250.50"', "$300.25", '"$12,000.00"', "$45.10"),
        text('"","When","Loss"', *(f'"{k}",2025-01-0{k} 01:00:00,{x}' for k, x in enumerate(AMOUNTS, 1))),
        text(
            "Exported:,2025",
            "Claim no,Year,Paid",
            "-,-,EUR",
            *([7 * k, 2025, x] for k, x in enumerate(AMOUNTS)),
        ),
        text(
            "Fall;Betrag",
            "A;1.250,5",
            "B;300,25",
            "C;12.000",
            "D;45,1",
            "Summe;13.595,85",
            "Quelle: erfunden",
        ),
        workbook(Notes=[["Made up"]], Claims=[["id", "amount"], *enumerate(AMOUNTS)]),
    ],
)
def test_amounts_as_people_list_them(content):
    assert al.read_claims(content).tolist() == AMOUNTS


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (text("rownames,nDeaths,Freq", "1,0,3", "2,1,2", "3,2,1"), {}),
        (text("Кількість полісів;Позовів", "3;0", "2;1", "1;2", "6;Разом"), {}),
        (text("claims,count", "0,3", "1,2", "2,1"), {}),
        (text("a,b", "0,3", "1,2", "2,1"), {"column": "A", "frequency": 2}),
        (text("Female,Clm_Count", "1,0", "0,0", "1,0", "0,1", "0,1", "1,2"), {"column": "clm_count"}),
        (workbook(Old=[["n"], [9], [9]], New=[["n"], [0], [0], [0], [1], [1], [2]]), {"pick": "new"}),
    ],
)
def test_counts_listed_or_tallied(content, options):
    assert al.read_claims(content, **options).tolist() == [0, 0, 0, 1, 1, 2]
    if options:
        with pytest.raises(ChoiceNeeded):
            al.read_claims(content)


def test_a_possible_frequency_table_is_not_taken_for_a_list():
    content = text("0,3", "1,2", "2,1")
    with pytest.raises(ChoiceNeeded, match="frequency=2(.|\n)*frequency=0"):
        al.read_claims(content, column=1)
    assert al.read_claims(content, column=1, frequency=0).tolist() == [0, 1, 2]


def test_missing_amounts_are_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="2 in all, the first in row 2"):
        assert al.read_claims(text("id,paid", "1,NA", "2,5", "3,", "4,7")).tolist() == [5, 7]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text("paid", "5", "about 6", "7"), "row 3.*'about 6'"),
        (text("paid", "ca. 5", "6", "7"), "row 2.*'ca. 5'"),
        (text("paid", "5", "-6", "7"), "row 3.*negative"),
        (text("claims,policies", "0,30", "1,5", "2,3", "3+,1"), r"row 5.*'3\+'"),
        (text("claims,policies", "0,30", "1,5.5"), "not a whole number"),
        (text("claims,policies", "0,3e9", "1,5"), "more than 10,000,000"),
        (text("size,number", "0-100,30", "100-500,5", "500-1000,2"), "bands of amounts"),
        (text("paid", *map(str, [10, 20, 15, 30, 25, 40, 140])), "sum of the others"),
        (b"id,day,paid\n1,Mon,5\n2,Tue,6\n3,Wed,7\n4,Th", "truncated"),
        (text("paid"), "no rows of numbers"),
        (text("Dear reader,", "this is a letter."), "no rows of numbers"),
    ],
)
def test_a_flaw_in_claims_is_named(content, cause):
    with pytest.raises(ValueError, match=cause):
        al.read_claims(content)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (text("1000,0.01", "5000,0.002", "5000,0.002"), {}),
        (
            text("№;Вік;Страхова сума;Імовірність", "1;50;1 000;0,01", "2;30;5 000;0,002", "3;30;5 000;0,002"),
            {},
        ),
        (text("Number of policies,q,Benefit", "1,1%,1000", "2,0.2%,5000"), {}),
        (workbook(Policies=[["Lives", "q per mille", "Sum"], [1, 10, 1000], [2, 2, 5000]]), {}),
        (text("n,q,sum", "1,10,1000", "2,2,5000"), {"kind": "per mille"}),
        (text("n,aa,bb,cc", "1,9,1000,0.01", "2,8,5000,0.002"), {"sums": "bb"}),
    ],
)
def test_portfolios_as_people_list_them(content, options):
    portfolio = al.read_portfolio(content, **options)
    assert portfolio.mean() == pytest.approx(30)
    assert portfolio.cdf(1000) == pytest.approx(0.998**2)
    if options:
        with pytest.raises(ChoiceNeeded):
            al.read_portfolio(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text("sum,q", *["1000,0.01"] * 6, "1000,1.5"), "row 8.*more than certainty"),
        (text("sum,q", "1000,0.01", ",0.02", "1000,0.01"), "row 3.*is empty"),
        (text("sum", "1000", "2000"), "needs a column of sums insured and a column of probabilities"),
    ],
)
def test_a_flaw_in_a_portfolio_is_named(content, cause):
    with pytest.raises(ValueError, match=cause):
        al.read_portfolio(content)
