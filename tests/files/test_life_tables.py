import numpy as np
import pytest

import actuarial_lab as al
from actuarial_lab.files.choices import ChoiceNeeded
from actuarial_lab.files.mortality.reading import read

from .look_alikes import MEN, WOMEN, rows, text, workbook


def beside(*tables):
    return [sum(parts, []) for parts in zip(*tables, strict=True)]


def keyed(lines, *keys):
    return [[*keys, *line] for line in lines]


def aligned(lines):
    return ["".join(f"{cell:>12}" for cell in line) for line in lines]


def commas(lines):
    return [[cell.replace(".", ",") for cell in line] for line in lines]


def relabelled(lines, label):
    return [[label(int(age)), *rest] for age, *rest in lines]


GAP = [[""]] * 101
MIXED = [line for pair in zip(keyed(rows("xq", WOMEN), "F"), keyed(rows("xq"), "M"), strict=True) for line in pair]

MEN_IN = {
    "no headings": (text(*rows("xmqldLTe")), {}),
    "unknown headings": (text("Ikäluokka,aa,bb,cc,dd,ee,ff", *rows("xLTlmqd")), {}),
    "m and q alone, unnamed": (text("x,first,second", *rows("xmq")), {}),
    "columns reversed": (text("ex,dx,lx,qx,mx,age", *rows("edlqmx")), {}),
    "l and L in capitals": (text("AGE,LX,LX,TX,EX", *rows("xLlTe")), {}),
    "l and d, unnamed": (text("a,b,c,f", *rows("xdlT")), {}),
    "survivors, unnamed": (text("Umri,Walio hai", *rows("xl")), {}),
    "survival probabilities": (text("x,px", *rows("xp")), {}),
    "per mille by arithmetic": (text("x,lx,qx", *rows("xlk")), {}),
    "per mille by heading": (text("Вік;Імовірність смерті, ‰", *commas(rows("xk")), separator=";"), {}),
    "1000 q": (text("x,1000qx", *rows("xk")), {}),
    "per mille by title": (text("Quotients de mortalité pour 1 000", "Âge,Hommes", *rows("xk")), {}),
    "per mille as told": (text("x,qx", *rows("xk")), {"kind": "per mille"}),
    "percent signs": (text("x,qx", *([x, f"{float(k) / 10:.4f}%"] for x, k in rows("xk"))), {}),
    "Polish": (text("Wiek,Prawdopodobieństwo zgonu", *rows("xq")), {}),
    "Japanese": (text("年齢,死亡率", *relabelled(rows("xq"), "{}歳".format)), {}),
    "weeks and months first": (
        text("x,qx", "0 weeks,0.001", "1,0.0002", "2,0.0001", "4,0.0001", "2 months,0.0002", "6,0.0003", *rows("xq")),
        {},
    ),
    "margins of error": (text("Age,qx,m.e.(qx)", *([x, q, round(float(q) / 50, 6)] for x, q in rows("xq"))), {}),
    "row numbers from 1": (text(",x,qx", *([k + 1, *line] for k, line in enumerate(rows("xq")))), {}),
    "row numbers, age unnamed": (
        text("№,Жас,qx", *([k + 1, *line] for k, line in enumerate(rows("xq")))),
        {},
    ),
    "numbered columns": (text("Вік,lx,dx,qx", "1,2,3,4", *rows("xldq")), {}),
    "one-year bands": (text("Age,qx", *relabelled(rows("xq"), lambda x: f"{x}–{x + 1}")), {}),
    "coded ages": (text("age,qx", *relabelled(rows("xq"), lambda x: f"Y{x}" if x else "Y_LT1")), {}),
    "oldest first": (text("age,qx", *rows("xq")[::-1]), {}),
    "ages across": (text(*zip(["Age", "lx", "qx"], *rows("xlq"), strict=True)), {}),
    "headings on each page": (
        text("x,lx,qx", *rows("xlq")[:50], "Continued", "x,lx,qx", *rows("xlq")[50:]),
        {},
    ),
    "two halves": (text("x,lx,x,lx", *beside(rows("xl")[:51], [*rows("xl")[51:], ["", ""]])), {}),
    "comments and spaces": (text("# x, lх, dх, qх", "", *aligned(rows("xldq"))), {}),
    "stacked years": (
        text(
            "Nowhere, period tables 1999-2000",
            *aligned(
                [
                    ["Year", "Age", "mx", "qx", "lx"],
                    *keyed(rows("xmql", WOMEN), 1999),
                    *keyed(rows("xmql"), 2000),
                ]
            ),
        ),
        {"pick": 2000},
    ),
    "stacked under labels": (
        text("Females", "x,qx", *rows("xq", WOMEN), "Males", *rows("xq")),
        {"pick": "male"},
    ),
    "stacked under titles": (
        text("Table 1. Females", "x,qx", *rows("xq", WOMEN), "", "Table 2. Males", "x,qx", *rows("xq")),
        {"pick": "MALES"},
    ),
    "stacked, unlabelled": (text("x,qx", *rows("xq", WOMEN), *rows("xq")), {"pick": "table 2"}),
    "sexes coded": (
        text("Płeć,Wiek,lx,qx", *keyed(rows("xlq"), 1), *keyed(rows("xlq", WOMEN), 2)),
        {"pick": 1},
    ),
    "rows mixed": (text("sex,age,qx", *MIXED), {"pick": "M"}),
    "rows mixed, with remarks": (
        text("sex,age,qx,remark", *([*line, "closing" if line[1] == "100" else "fitted"] for line in MIXED)),
        {"pick": "M"},
    ),
    "exponents": (text("x,qx", *([f"{float(cell):.6E}" for cell in line] for line in rows("xq"))), {}),
    "indicators stacked": (
        text(
            "Indicator,Age,Value",
            *keyed(rows("xm"), "nMx - age-specific death rate"),
            *keyed(rows("xq"), "nqx - probability of dying"),
            *keyed(rows("xe"), "ex - expectation of life"),
        ),
        {"pick": "nqx"},
    ),
    "merged headings": (
        text(",weiblich,,männlich,", "Alter,q(x),l(x),q(x),l(x)", *beside(rows("xql", WOMEN), rows("ql"))),
        {"pick": "mannlich"},
    ),
    "centred headings": (
        text(",,Women,,,Men,", "x,qx,lx,ex,qx,lx,ex", *beside(rows("xqle", WOMEN), rows("qle"))),
        {"pick": "men"},
    ),
    "sex in the heading": (
        text("age,qx_female,qx_male", *beside(rows("xq", WOMEN), rows("q"))),
        {"pick": "male"},
    ),
    "survivors of each sex": (text("age,TF,TH", *beside(rows("xl", WOMEN), rows("l"))), {"pick": "TH"}),
    "smokers": (text("x,q non-smoker,q smoker", *beside(rows("xq", WOMEN), rows("q"))), {"pick": "q smoker"}),
    "years across": (
        text("Probability of death", "Age,2019,2020", *beside(rows("xq", WOMEN), rows("q"))),
        {"column": 3},
    ),
    "a sheet for each period": (
        workbook(
            Notes=[["1", "A note"], ["2", "Another"], ["3", "A third"]],
            **{
                period: [
                    ["National tables"],
                    ["Males", "", "", "", "", "Females"],
                    ["age", "mx", "qx", "lx", "", "age", "mx", "qx", "lx"],
                    *beside(rows("xmql", people), GAP, rows("xmql", WOMEN)),
                ]
                for period, people in (("2019-2021", WOMEN), ("2020-2022", MEN))
            },
        ),
        {"pick": ["2020-2022", "Males"]},
    ),
}


@pytest.mark.parametrize("layout", MEN_IN)
def test_every_layout_gives_the_same_rates(layout):
    content, options = MEN_IN[layout]
    loaded = read(content, **options)
    assert list(loaded.q) == list(range(101))
    # Survivors are rounded to whole lives, which blurs their rates in the fifth decimal.
    assert [loaded.q[age] for age in range(90)] == pytest.approx(MEN["q"][:90], rel=4e-4, abs=1.1e-5)
    assert not loaded.warnings


def endings(content, **options):
    """Every table that following the offered choices leads to."""
    try:
        return [read(content, **options)]
    except ChoiceNeeded as doubt:
        choices = doubt.choices
    return [
        loaded
        for choice in choices
        for loaded in endings(
            content,
            pick=[*options.get("pick", []), *choice.pick],
            column=choice.column or options.get("column"),
            kind=[*options.get("kind", []), *filter(None, [choice.kind])],
        )
    ]


@pytest.mark.parametrize("layout", [name for name, (_, options) in MEN_IN.items() if options])
def test_a_doubt_is_refused_with_choices_that_lead_to_the_table(layout):
    content, _ = MEN_IN[layout]
    with pytest.raises(ChoiceNeeded):
        read(content)
    assert any(loaded.q[65] == pytest.approx(MEN["q"][65], rel=1e-3) for loaded in endings(content))


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (text("x,mx", *rows("xm")), "central death rates"),
        (text("Nowhere, Death rates (period 1x1)", "Age,Total", *rows("xm")), "central death rates"),
        (text("age,rate", *rows("xm")), "does not settle what"),
        (text("x,qx", *rows("xk")[10:29]), "their unit"),
        (text("x,qx", *([x, float(k) / 10] for x, k in rows("xk")[20:55])), "their unit"),
        (text("x,qx per mille", *rows("xq")), "their unit"),
        (text("x,Lx", *rows("xL")), "does not settle what"),
        (text("x,ex", *rows("xe")), "does not settle what"),
        (text("x,qx", *rows("xq")[20::5]), "go up by 5 years"),
        (text("x,qx", *relabelled(rows("xq")[20::5], lambda x: f"{x}-{x + 4}")), "go up by 5 years"),
    ],
)
def test_numbers_that_could_be_misread_are_not_guessed(content, doubt):
    with pytest.raises(ChoiceNeeded, match=doubt):
        read(content)


def test_central_rates_are_converted_on_request():
    assert read(text("x,mx", *rows("xm")), kind="m").q[90] == pytest.approx(MEN["q"][90], abs=1e-6)


def test_a_central_rate_beside_survivors_is_passed_over():
    assert "survivors" in read(text("x,a,b", *rows("xml")[:60])).account["As"]


@pytest.mark.parametrize("label", [lambda a, b: f"{a}-{b}", lambda a, b: f"{a} to {b - 1} years", lambda a, b: a])
def test_an_abridged_table_keeps_each_bands_rate(label):
    starts = [0, 1, *range(5, 101, 5)]
    alive = MEN["l"][starts]
    rates = (1 - alive[1:] / alive[:-1]).round(6)
    lines = [[label(a, b), q, n] for a, b, q, n in zip(starts, starts[1:], rates, alive, strict=False)]
    loaded = read(text("age,qx,lx", *lines, ["100+", "", alive[-1]]))
    assert (loaded.q[40], loaded.q[100], loaded.bands[1]) == (rates[9], 1, 4)
    assert loaded.table.survival(40, 5) == pytest.approx(1 - rates[9])
    assert loaded.table.survival(40, 2) == pytest.approx(1 - 0.4 * rates[9])


def test_yearly_rates_at_every_fifth_age_are_filled_in():
    loaded = read(text("x,qx", *rows("xq")[20::5]), kind="yearly q")
    assert loaded.q[60] == pytest.approx(MEN["q"][60])
    assert loaded.q[62] == pytest.approx(MEN["q"][62], rel=0.002)


def test_the_table_works_in_calculations():
    table = al.read_life_table(text("x,lx", *rows("xl")))
    by_hand = np.sum(MEN["l"][65:] * 1.05 ** -np.arange(36)) / MEN["l"][65]
    assert al.annuity(table, 65, i=0.05) == pytest.approx(by_hand)


def test_a_table_that_stops_early_warns_unless_it_is_an_extract():
    content = text("x,qx", *rows("xq")[30:41])
    with pytest.warns(UserWarning, match="stops at age 40 with 98% .* truncated"):
        al.read_life_table(content)
    assert not read(content, kind="extract").warnings


def with_line(age, line, symbols="xq"):
    lines = rows(symbols)
    lines[age : age + 1] = [line] if line else []
    return text(",".join(["age", *(f"{symbol}x" for symbol in symbols[1:])]), *lines)


@pytest.mark.parametrize(("line", "warning"), [("birth,0.008", "'birth' is not an age"), ("0,", "Age 0 is left out")])
def test_a_spoiled_first_row_is_not_dropped_in_silence(line, warning):
    assert warning in read(with_line(0, line)).warnings[0]


def test_a_rate_that_contradicts_the_survivors_is_pointed_out():
    (warning,) = read(with_line(70, [70, 0.06, MEN["l"][70]], "xql")).warnings
    assert "At age 70" in warning


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (with_line(40, None), {}, "row 42: age 41 follows 39: a row is missing"),
        (with_line(40, "39,0.002"), {}, "age 39 follows 39"),
        (with_line(40, "4O,0.002"), {}, "row 43: age 41 follows 39"),
        (with_line(40, "40,n/a"), {}, r"row 42 \(age 40\).*'n/a'"),
        (with_line(40, "40,"), {}, "row 42.*is empty"),
        (with_line(40, "40,2.5"), {}, "row 42.*holds 2.5"),
        (with_line(40, "40,-0.1"), {}, "row 42.*holds -0.1"),
        (with_line(40, "40,99999", "xl"), {}, "row 42.*rise"),
        (text("x,lx", *rows("xl")[:56])[:-4], {}, "truncated"),
        (text("x,qx,lx", *rows("xql")[:91])[:-9], {}, "truncated"),
        (text("x,lx", *rows("xl")[:91])[:-2], {}, "truncated"),
        (text("x,qx", *rows("xq")[:91])[:-7], {}, "truncated"),
        (text("x,qx", *["1,0.1", "2,0.2", "3,0.3"] * 5001), {}, "too large"),
        (text("x,qx"), {}, "no life table"),
        (text("id,price", *([k, 7 * k % 11] for k in range(1, 30))), {}, "no life table"),
        (text("month,balance", *([k, 1000 - 10 * k] for k in range(1, 30))), {}, "no life table"),
        (text("Dear reader,", "this is a letter."), {}, "no life table"),
        (text("x,qx", *rows("xq")), {"pick": "1970"}, "nothing in the file is named '1970'"),
        (MEN_IN["stacked years"][0], {"pick": "200"}, "No table in the file is named '200'"),
        (text("x,qx", *rows("xq")), {"column": 1}, "Column 1 holds no numbers"),
        (text("x,qx", *rows("xq")), {"column": 0}, "column must be at least 1"),
        (text("x,qx", *rows("xq")), {"kind": "survivors"}, "rise"),
        (text("x,qx", *rows("xq")), {"kind": "nonsense"}, "not a kind"),
        (text("x,qx", *rows("xq")), {"kind": ["q", "m"]}, "cannot be both"),
    ],
)
def test_a_flaw_is_named(content, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, **options)
