"""Steps and mistakes that depend on the numbers, as an annuity's formula does when there is no interest."""

import math
from collections.abc import Callable, Sequence

from ..problems.definition import Template
from .kit import Values


def either(holds: Callable[[Values], object], step: Template, otherwise: Template = "") -> Callable[[Values], str]:
    def chosen(g: Values) -> str:
        text = step if holds(g) else otherwise
        return text if isinstance(text, str) else text(g)

    return chosen


def with_interest(step: str, otherwise: str = "") -> Callable[[Values], str]:
    return either(lambda g: g.i, step, otherwise)


def unless_unusual(is_unusual: Callable[[Values], bool], *, usual: Sequence[Template], unusual: str) -> list[Template]:
    """The usual steps, or one step in their place at numbers that they do not suit."""
    return [*(either(is_unusual, "", step) for step in usual), either(is_unusual, unusual)]


def unless_right(part: str, wrong: Callable[[Values], float], within: float = 1e-9) -> Callable[[Values], float | None]:
    """A wrong method that at some numbers gives the right value, to a relative `within`, and is then no mistake."""
    return lambda g: None if math.isclose(wrong(g), getattr(g, part), rel_tol=within, abs_tol=1e-9) else wrong(g)
