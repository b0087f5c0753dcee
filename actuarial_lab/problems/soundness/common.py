"""What the checks share."""

from collections.abc import Mapping
from typing import Any

from ..bugs import Bug
from ..case import Case, OtherKind
from ..keys import judge_of
from ..places import Place

KINDS: tuple[OtherKind, OtherKind] = ("mistakes", "readings")


class Advice(Bug):
    """A weakness that gives no wrong key and no unfair mark."""


def advice(case: Case, place: Place, what: str) -> Advice:
    return Advice(*case.bug(place, what).args)


def kind_of_verdict(case: Case, part: str, value: Any, beside: Mapping[str, Any] | None = None) -> str:
    """A broken mistake or reading is a finding of its own, and must not hide those of its neighbours."""
    try:
        return judge_of(case, {**(beside or {}), part: value}, _ignore, _ignore)(part).kind
    except Bug:
        return ""


def _ignore(_bug: Bug) -> None:
    pass
