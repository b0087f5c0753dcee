"""What a picture holds, as plain data. `Picture` fills it in, and the painter reads it."""

from dataclasses import dataclass, field
from typing import Any

from ..arguments import Floats

Limits = tuple[float | None, float | None]


@dataclass(frozen=True)
class Mark:
    kind: str
    x: Floats
    y: Floats
    label: str
    colour: str
    base: Floats | None = None
    width: Floats | None = None
    dashed: bool = False
    faint: bool = False
    text: str = ""
    side: str = "above"


@dataclass(frozen=True, eq=False)
class Panel:
    """One pair of axes and the marks on them. `labels` and `limits` are those of x, then y."""

    labels: tuple[str, str]
    limits: tuple[Limits, Limits]
    percent: str
    log: str
    xticks: tuple[tuple[Any, str], ...]
    marks: list[Mark] = field(default_factory=list)


@dataclass(eq=False)
class Scene:
    """Panels from left to right, and the label, value and unit of each number to show over them."""

    panels: list[Panel]
    reports: list[tuple[str, Any, str]] = field(default_factory=list)
