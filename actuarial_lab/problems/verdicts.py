"""What a student is told about an answer."""

import html
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from .text import lead_in, to_html

Kind = Literal[
    "right",
    "other reading",
    "follows",
    "close",
    "too few digits",
    "mistake",
    "slip",
    "wrong",
    "unreadable",
    "not answered",
]
RIGHT_KINDS = ("right", "other reading")

_LOOKS: dict[Kind, tuple[str, str]] = {
    "right": ("✓", "#1b8a4b"),
    "other reading": ("✓", "#1b8a4b"),
    "follows": ("→", "#1f6fb2"),
    "close": ("≈", "#b26a00"),
    "too few digits": ("≈", "#b26a00"),
    "unreadable": ("?", "#b26a00"),
    "not answered": ("–", "#777777"),
}
_LOOK_OF_WRONG = ("✗", "#cf3b2f")


@dataclass(frozen=True)
class PartVerdict:
    """The judgement of one part: its `kind`, and a `message` in Markdown. True if it counts as right."""

    label: str
    kind: Kind
    message: str

    def __bool__(self) -> bool:
        return self.kind in RIGHT_KINDS

    def __repr__(self) -> str:
        return f"{_LOOKS.get(self.kind, _LOOK_OF_WRONG)[0]} {lead_in(self.label)} {self.message}"

    def _repr_html_(self) -> str:
        return verdict_html(self, labelled=True)


def verdict_html(part: PartVerdict, *, labelled: bool) -> str:
    sign, colour = _LOOKS.get(part.kind, _LOOK_OF_WRONG)
    # An unreadable answer is quoted in the message, and must stay text.
    body = html.escape(part.message) if part.kind == "unreadable" else to_html(part.message).strip()[3:-4]
    label = f"{html.escape(lead_in(part.label))} " if labelled else ""
    return f'<div><b style="color:{colour}">{sign} {label}</b>{body}</div>'


@dataclass(frozen=True)
class Verdict:
    """The judgement of every part, by name. True only if all parts are right."""

    parts: Mapping[str, PartVerdict]

    def __bool__(self) -> bool:
        return all(self.parts.values())

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.parts.values()))

    def _repr_html_(self) -> str:
        return "".join(verdict_html(part, labelled=True) for part in self.parts.values())
