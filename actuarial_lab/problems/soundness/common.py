"""What the checks share."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from ..bugs import Bug
from ..case import Case, OtherKind
from ..expressions import Unreadable
from ..keys import key_of
from ..marker import Marker
from ..places import Place

KINDS: tuple[OtherKind, OtherKind] = ("mistakes", "readings")


class Advice(Bug):
    """A weakness that gives no wrong key and no unfair mark."""


def advice(case: Case, place: Place, what: str) -> Advice:
    return Advice(*case.bug(place, what).args)


def verdicts_of(case: Case) -> Callable[..., str]:
    """Gives the kind of verdict on a part's value, which may stand beside those of other parts.

    A broken mistake or reading is a finding of its own, and must not hide those of its neighbours.
    """
    key = cache(lambda: key_of(case, _ignore, _ignore))

    def kind(part: str, value: Any, beside: Mapping[str, Any] | None = None) -> str:
        try:
            return Marker(key(), {**(beside or {}), part: value}).verdict(part).kind
        except (Bug, Unreadable):
            return ""

    return kind


def _ignore(_bug: Bug) -> None:
    pass
