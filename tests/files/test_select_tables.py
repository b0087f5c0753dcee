import numpy as np
import pytest

import actuarial_lab as al
from actuarial_lab.files.choices import ChoiceNeeded
from actuarial_lab.files.mortality.reading import read

from .look_alikes import population, text

Q = population(last=110)["q"]
ISSUE_AGES = range(20, 81)


def rate(issue_age, year, period=2):
    """Select mortality climbs from half of the ultimate rate to all of it."""
    return round(Q[issue_age + year] * (0.5 + 0.5 * min(year / period, 1)), 6)


BY_ISSUE = [[x, rate(x, 0), rate(x, 1), Q[x + 2]] for x in ISSUE_AGES]
BY_ATTAINED = [[x, rate(x, 0), rate(x - 1, 1), Q[x]] for x in ISSUE_AGES]
STAIRS = [[x, *(rate(x - t, t) if x - t <= 80 else "" for t in (0, 1)), Q[x]] for x in range(20, 111)]


def survivors(x):
    ultimate = 1e7 * np.prod(1 - Q[: x + 2])
    second = ultimate / (1 - rate(x, 1))
    return [x, round(second / (1 - rate(x, 0)), 3), round(second, 3), round(ultimate, 3), x + 2]


def xtbml(period=2, content="Insured Lives Mortality"):
    def entries(pairs):
        return "<Axis>" + "".join(f'<Y t="{t}">{value}</Y>' for t, value in pairs) + "</Axis>"

    def table(axes, values):
        definitions = "".join(f"<AxisDef><AxisName>{name}</AxisName></AxisDef>" for name in axes)
        return f"<Table><MetaData>{definitions}</MetaData><Values>{values}</Values></Table>"

    select = "".join(
        f'<Axis t="{x}">{entries((t + 1, rate(x, t, period)) for t in range(period))}</Axis>' for x in ISSUE_AGES
    )
    tables = table(["Age", "Duration"], select) * bool(period) + table(["Age"], entries(enumerate(Q)))
    return f'<?xml version="1.0"?><XTbML><ContentType>{content}</ContentType>{tables}</XTbML>'.encode()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (text("x,q[x],q[x]+1,qx+2", *BY_ISSUE), None),
        (text("x,q[x],q[x]+1,q_{x+2},x+2", *([*line, line[0] + 2] for line in BY_ISSUE)), None),
        (text("Issue age,1,2,Ultimate,Attained age", *([*line, line[0] + 2] for line in BY_ISSUE)), None),
        (text("x,q[x],q[x]+1,qx", *([*line[:3], Q[line[0]]] for line in BY_ISSUE)), None),
        (text("x,l[x],l[x]+1,lx+2,x+2", *map(survivors, ISSUE_AGES)), None),
        (text("x,q[x],q[x-1]+1,qx", *BY_ATTAINED), None),
        (text("Values of q[x-t]+t", "Age x,Duration 0,Duration 1,Durations 2+", *BY_ATTAINED), None),
        (text("x,q_sel0,q_sel1,q_ult", *STAIRS), None),
        (text("x,q_sel0,q_sel1,q_ult", *BY_ATTAINED), "attained age"),
        (text("x,q_sel0,q_sel1,q_ult", *BY_ISSUE), "issue age"),
        (text("x,first,second,later", *BY_ATTAINED), "attained age"),
        (text("Age,0,1,2", *BY_ATTAINED), "attained age"),
        (text("ult,sel1,sel0,x", *(line[::-1] for line in STAIRS)), None),
        (xtbml(), "issue age"),
    ],
)
def test_every_layout_gives_the_same_select_rates(content, kind):
    loaded = read(content, kind=kind)
    assert loaded.select[60] == pytest.approx([rate(60, 0), rate(60, 1)], abs=1e-8)
    assert loaded.q[62] == pytest.approx(Q[62], abs=1e-8)
    assert isinstance(loaded.table, al.SelectTable)
    assert loaded.table.survival(60, 3) == pytest.approx((1 - rate(60, 0)) * (1 - rate(60, 1)) * (1 - Q[62]))
    if kind:
        with pytest.raises(ChoiceNeeded):
            read(content)


def test_a_long_select_period_shows_its_layout_by_arithmetic():
    assert read(xtbml(period=15)).select[40] == [rate(40, year, 15) for year in range(15)]


def test_an_ultimate_table_below_may_be_listed_by_issue_age():
    select = [[x, *(rate(x, year, 10) for year in range(10))] for x in ISSUE_AGES]
    header = ["Issue age", *(f"Duration {year}" for year in range(10))]
    loaded = read(text(header, *select, "Age,Ultimate", *([x, Q[x + 10]] for x in ISSUE_AGES)))
    assert loaded.q[60] == Q[60]


def test_one_select_year_in_xml():
    assert read(xtbml(period=1)).select[60] == [rate(60, 0, 1)]


def test_an_issue_age_whose_later_rates_are_missing_is_left_out():
    assert max(read(text("x,q[x],q[x-1]+1,qx", *BY_ATTAINED, [81, "", "", Q[81]])).select) == 79


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_aggregate_table_in_xml(encoding):
    assert read(xtbml(period=0).decode().encode(encoding)).q == dict(enumerate(Q))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xtbml()[:3000], "truncated"),
        (xtbml(0, content="Termination Voluntary"), "does not settle what"),
        (xtbml(0).replace(b">Age<", b">Duration<"), "not by age"),
        (xtbml(0).replace(b"<MetaData>", b"<MetaData><ScalingFactor>3</ScalingFactor>"), "their unit"),
        (b'<!DOCTYPE XTbML [<!ENTITY a "aaaa">]><XTbML>&a;</XTbML>', "entities"),
        (b'<?xml version="1.0"?><quiz/>', "XML document"),
        (text("Issue age,Duration 1,Duration 2", *(line[:3] for line in BY_ISSUE)), "no ultimate rates"),
    ],
)
def test_a_flaw_is_named(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)
