"""Checking a problem's definition. `actuarial-lab validate` and the tests of the lab's own problems both use this."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..bugs import Bug, described
from ..case import Case
from ..keys import variant
from ..places import Place
from . import answers, calculations, sliders, texts
from .common import Advice

__all__ = ["VARIANTS", "Advice", "findings", "quick_faults"]

VARIANTS = 200
# Reading HTML back is the slow check, and a fault of markup shows at almost any numbers.
_VARIANTS_TO_RENDER = 3


def quick_faults(case: Case) -> list[Bug]:
    """The faults that show at the problem's own numbers."""
    found = _Findings()
    found.at_own_numbers(case)
    return found.bugs


def findings(case: Case) -> list[Bug]:
    """Every fault and piece of `Advice`: at the problem's own numbers, over its variants and at its sliders' ends."""
    found = _Findings()
    if not found.at_own_numbers(case):
        return found.bugs
    for check in (
        answers.same_answers_again,
        answers.printed_results,
        texts.leaks,
        sliders.statement_shows_the_givens,
        sliders.ends_work,
        sliders.picture_is_painted,
        sliders.odd_givens,
        answers.rounded_wholes,
        texts.typing_slips,
    ):
        found.run(check, case)
    variants = found.variants(case)
    for each in variants:
        found.at_any_numbers(each)
    for each in [case, *variants[:_VARIANTS_TO_RENDER]]:
        found.run(texts.markup, each)
    if variants:
        found.run(answers.others_are_recognised, case, variants)
        found.run(sliders.variety, case, variants)
    return found.bugs


class _Findings:
    """One finding for each piece of the definition: a bug would otherwise repeat in every variant."""

    def __init__(self) -> None:
        self._by_place: dict[tuple[Place, bool], Bug] = {}

    @property
    def bugs(self) -> list[Bug]:
        return sorted(self._by_place.values(), key=lambda bug: (isinstance(bug, Advice), bug.line.number))

    def add(self, bug: Bug) -> None:
        self._by_place.setdefault((bug.place, isinstance(bug, Advice)), bug)

    def run(self, check: Callable[..., Iterator[Bug]], case: Case, *more: Any) -> None:
        with self._catching(case):
            for bug in check(case, *more):
                self.add(bug)

    def at_own_numbers(self, case: Case) -> bool:
        """False if there are no answers, and so nothing more to check."""
        for place, what in case.malformed:
            self.add(case.bug(place, what))
        if self._by_place:
            return False
        self.run(answers.solution, case)
        if self._by_place:
            self.run(texts.unfilled, case, texts.before_solving(case))
            return False
        self.at_any_numbers(case)
        self.run(sliders.picture_is_made, case)
        return True

    def at_any_numbers(self, case: Case) -> None:
        self.run(answers.key_is_accepted, case)
        self.run(texts.unfilled, case, texts.all_texts(case))
        self.run(answers.others_at_these_numbers, case)
        self.run(calculations.marks_agree_with_the_solver, case)
        self.run(calculations.parts_follow, case)

    def variants(self, case: Case) -> list[Case]:
        """As many as can be drawn before a bug stops the draws."""
        drawn: list[Case] = []
        with self._catching(case):
            drawn.extend(variant(case, seed, on_bug=self.add) for seed in range(VARIANTS))
        return drawn

    @contextmanager
    def _catching(self, case: Case) -> Iterator[None]:
        try:
            yield
        except Bug as bug:
            self.add(bug)
        except Exception as error:  # an argument that no check foresaw must not stop the file's other problems
            self.add(case.bug(("definition",), f"it cannot be checked: {described(error)}"))
