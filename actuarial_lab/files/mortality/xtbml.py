"""XTbML, the XML in which the Society of Actuaries publishes tables, laid out as a sheet."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from ..decoding import decode
from ..sheet import Cell, Sheet, check_size, rectangle


def is_xtbml(content: bytes) -> bool:
    opening = content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return opening.startswith(b"<") and bool(re.search(rb"<(\w+:)?XTbML", opening, re.I))


def read_xtbml(content: bytes) -> Sheet:
    check_size(content.count(b"<") // 2, 1)
    try:
        root = ElementTree.fromstring(decode(content).lstrip())
    except ParseError as error:
        raise ValueError(f"the XML is truncated or damaged: {error}") from None
    except DefusedXmlException:
        raise ValueError("the XML defines entities, which no table needs and which are not read") from None
    rows = [
        ["Table Name:", _text(root, "TableName")],
        ["Content Type:", _text(root, "ContentType") or "mortality"],
    ]
    oldest = None
    for table in root.iterfind(".//{*}Table"):
        axes = [_text(axis, "AxisName") or axis.get("id", "") for axis in table.iterfind(".//{*}AxisDef")]
        if axes and "age" not in axes[0].casefold():
            raise ValueError(f"the table runs by {axes[0][:40]!r}, not by age")
        values = _values(table, axes[1] if len(axes) > 1 else "")
        ages = [int(row[0]) for row in values[1:] if row[0].isdecimal() and values[0][1:] == ["values"]]
        goes_on = oldest is not None and ages and 0 < ages[0] - oldest <= 5
        oldest = ages[-1] if ages else None
        if goes_on:  # an abridged table comes in two parts, since each must have one step of age
            rows += values[1:]
            continue
        rows.append(["Table Description:", _text(table, "TableDescription")])
        rows.append(["Scaling Factor:", _text(table, "ScalingFactor") or "0"])
        rows += values
    return Sheet("", rectangle([list(map(Cell, row)) for row in rows]))


def _values(table: Element, across: str) -> list[list[str]]:
    def entries(parent: Element) -> dict[str, str]:
        return {y.get("t", "").strip(): (y.text or "").strip() for y in parent.iterfind(".//{*}Y")}

    axes = table.findall("{*}Values/{*}Axis[@t]")
    if not axes:
        return [["Age", "values"], *map(list, entries(table).items())]
    if any(axis.find("{*}Axis[@t]") is not None for axis in axes):
        raise ValueError("the table has more than two dimensions")
    lines = {axis.get("t", "").strip(): entries(axis) for axis in axes}
    names = list(dict.fromkeys(name for line in lines.values() for name in line))
    check_size(len(lines), len(names))
    header = ["Age", *(f"{across} {name}".strip() for name in names)]
    return [header, *([age, *(line.get(name, "") for name in names)] for age, line in lines.items())]


def _text(parent: Element, tag: str) -> str:
    return " ".join(parent.findtext(f".//{{*}}{tag}", "").split())
