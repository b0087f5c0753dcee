"""A definition at one set of numbers. Every call of an author's function is made here, so that its bugs are named."""

import inspect
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

import numpy as np

from ..plots.picture import Picture
from .answers import Formula
from .bugs import Bug, PassableBug, breaks_arithmetic, described, warn
from .definition import Definition, Template, free_givens
from .expressions import Unreadable, read
from .givens import Derived, NoSolution, Values, shown
from .judging import Key
from .places import Line, Place, failing_line, line_of
from .responses import values_at_points
from .shapes import malformed
from .steps import BadMark, Working
from .text import Formats, UnfilledBlank, fill, numbers_among

OtherKind = Literal["mistakes", "readings"]
# Takes a bug that the work can go on past. It may raise it instead.
OnBug = Callable[[Bug], None]

_THE_BOOKS = Path(__file__).parents[1] / "book"
_ROUND_OFF_PAST_A_BOUND = 1e-9


def warn_if_passable(bug: Bug) -> None:
    if not isinstance(bug, PassableBug):
        raise bug
    warn(bug)


class Case:
    """`call` is the line that defines the problem. A given that is not in `numbers` keeps the author's value.

    `like` is another case of this definition, whose findings about it are reused.
    """

    # A homework's card has no solver, and is marked by the key that came with it.
    stored_key: Key | None = None

    def __init__(
        self, definition: Definition, call: Line, numbers: Mapping[str, Any], like: "Case | None" = None
    ) -> None:
        self.definition, self.call = definition, call
        self.malformed: list[tuple[Place, str]] = like.malformed if like else list(malformed(definition))
        self._others: dict[Place, Any] = {}
        self.numbers = {name: numbers.get(name, given.value) for name, given in free_givens(definition).items()}
        values = dict(self.numbers)
        for name, given in definition.givens.items():
            if isinstance(given, Derived):
                value = self._solved(("givens", name), given.rule, values)
                values[name] = float(f"{value:.13g}") if isinstance(value, float) else value
                if isinstance(value, float) and abs(value) < 1e-15:  # what is left of 1 - 0.7 - 0.3
                    values[name] = 0.0
        self.givens = MappingProxyType({name: values[name] for name in definition.givens})

    def at(self, numbers: Mapping[str, Any]) -> "Case":
        """The same definition at other numbers, which are taken unchecked."""
        return Case(self.definition, self.call, numbers, like=self)

    @property
    def changed(self) -> dict[str, Any]:
        """The givens that differ from the author's."""
        own = free_givens(self.definition)
        return {
            name: value
            for name, value in self.numbers.items()
            if value is not own[name].value and not np.array_equal(value, own[name].value)
        }

    @property
    def is_from_a_book(self) -> bool:
        """False for a teacher's problem."""
        return Path(self.call.file).is_relative_to(_THE_BOOKS)

    def refuse_malformed(self, *arguments: str) -> None:
        """Raise if one of these arguments of `Problem` is of the wrong kind."""
        for place, what in self.malformed:
            if place[0] in arguments:
                raise self.bug(place, what)

    @cached_property
    def values(self) -> Mapping[str, Any]:
        """The givens, and everything that the solver names."""
        self.refuse_malformed("answers", "requires")
        for number, (holds, sentence) in enumerate(self.definition.requires):
            if not self._solved(("requires", number), holds, self.givens):
                raise NoSolution(self.text(("requires", number), sentence, self.givens))
        solved = self._solved(("solve",), self.definition.solve, self.givens)
        if not isinstance(solved, Mapping):
            raise self.bug(("solve",), f"the solver must return a dict of named values, got {type(solved).__name__}")
        if missing := [name for name in self.definition.answers if name not in solved]:
            raise self.bug(("solve",), f"the solver returns no value named {', '.join(missing)}")
        return {**self.givens, **solved}

    @cached_property
    def answers(self) -> Mapping[str, Any]:
        return MappingProxyType({part: self.answer(part) for part in self.definition.answers})

    @cached_property
    def constants(self) -> dict[str, float]:
        """The givens that a typed formula may name."""
        return numbers_among(self.givens)

    def other_value(self, kind: OtherKind, number: int, part: str) -> Any:
        """What one mistake or reading gives for a part. Where it does not apply: None, or `NoSolution`."""
        place, answer = (kind, number, part), self.definition.answers[part]
        function = getattr(self.definition, kind)[number].parts[part]
        if place not in self._others:
            again = partial(Case.other_value, kind=kind, number=number, part=part)
            self._others[place] = self._computed(place, function, self.values, again)
        value = self._others[place]
        if value is None or not (isinstance(value, str) or self._is_finite(place, value)):
            return None
        if isinstance(value, str) and not (answer.variables or answer.choices):
            raise self.bug(place, "it must give a number, not text")
        try:
            values_at_points(answer, value, self.constants)
        except Unreadable as error:
            raise self.unreadable_formula(place, error) from error
        return value

    def text(self, place: Place, template: Template, values: Mapping[str, Any]) -> str:
        """A text with its blanks filled."""
        with self._blaming(place, template):
            return fill(_unfilled(template, values), values, self._formats)

    @cached_property
    def working(self) -> Working:
        """The steps, with every marked number worked out."""
        self.refuse_malformed("steps")
        steps, values, texts = self.definition.steps, self.values, []
        for number, step in enumerate(steps):
            with self._blaming(("steps", number), step):
                texts.append(_unfilled(step, values))
        try:
            return Working(texts, values, self.definition.answers, self._formats)
        except BadMark as error:
            raise self._caught(Bug, ("steps", error.step), steps[error.step], error) from error

    def step(self, number: int, known: int | None = None, *, put_in: bool = False) -> str:
        """As `Working.text`."""
        working = self.working
        with self._blaming(("steps", number), self.definition.steps[number]):
            return working.text(number, known, put_in=put_in)

    def hint(self, number: int) -> str:
        return self.text(("hints", number), self.definition.hints[number], self.givens)

    def picture(self) -> Picture | None:
        draw, values = self.definition.picture, self.values
        if draw is None:
            return None
        with self._blaming(("picture",), draw):
            picture = draw(Values(**values))
        if not isinstance(picture, Picture | None):
            raise self.bug(("picture",), f"it must return a Picture, got {type(picture).__name__}")
        return picture

    def bug(self, place: Place, what: str, quote: str = "") -> Bug:
        """A bug in one piece, seen at these numbers. `quote` is some of the text at fault."""
        return Bug(line_of(place, self.call, quote), self.definition.id, place, what, self.changed)

    def answer(self, part: str) -> Any:
        answer, value = self.definition.answers[part], self.values[part]
        if answer.variables:
            formula = Formula(value, list(answer.variables), self.constants)
            try:
                read(formula, [*answer.variables, *self.constants])
            except Unreadable as error:
                raise self.unreadable_formula(("answers", part), error) from error
            return formula
        if answer.choices:
            if not (isinstance(value, str) and value in tuple(answer.choices)):
                what = f"the solver gives {value!r:.40}, which is not among the choices"
                raise PassableBug(*self.bug(("answers", part), what).args)
            return value
        low, high = answer.within
        finite = self._is_finite(("answers", part), value)
        if not (finite and low - _ROUND_OFF_PAST_A_BOUND <= value <= high + _ROUND_OFF_PAST_A_BOUND):
            raise NoSolution(f"With these numbers there is no possible value for “{answer.label}”.")
        return round(value) if answer.whole else float(min(max(value, low), high))

    @cached_property
    def _formats(self) -> Formats:
        return {name: partial(shown, given) for name, given in self.definition.givens.items()}

    @contextmanager
    def _blaming(self, place: Place, function: Any) -> Iterator[None]:
        try:
            yield
        except NoSolution:
            raise
        except Exception as error:
            raise self._caught(Bug, place, function, error) from error

    def _is_finite(self, place: Place, value: Any) -> bool:
        try:
            return not isinstance(value, complex) and math.isfinite(value)  # (-1) ** 0.5 is complex
        except (TypeError, OverflowError) as error:
            raise self.bug(place, f"its value must be one number, got {value!r:.40}") from error

    def _computed(
        self, place: Place, function: Callable[[Values], Any], values: Mapping[str, Any], again: Callable[["Case"], Any]
    ) -> Any:
        """Call an author's function. Other numbers that break its arithmetic have no solution; all else is a bug.

        `again` does the same work on another case: the numbers are not to blame if the author's own fail too.
        """
        try:
            with np.errstate(all="ignore"):  # an infinite or undefined answer is refused afterwards
                return function(Values(**values))
        except NoSolution:
            raise
        except Exception as error:
            if breaks_arithmetic(error) and self.changed and self._works_at_own_numbers(again):
                raise NoSolution(f"There is no solution with these numbers ({error}).") from error
            kind = PassableBug if isinstance(error, ValueError | ArithmeticError) else Bug
            raise self._caught(kind, place, function, error) from error

    def _solved(self, place: Place, function: Callable[[Values], Any], values: Mapping[str, Any]) -> Any:
        return self._computed(place, function, values, lambda own: own.values)

    def _works_at_own_numbers(self, work: Callable[["Case"], Any]) -> bool:
        try:
            work(self.at({}))
        except NoSolution:
            pass
        except Bug:
            return False
        return True

    def _caught(self, kind: type[Bug], place: Place, function: Any, error: BaseException) -> Bug:
        file = function.__code__.co_filename if inspect.isfunction(function) else self.call.file
        quote = error.blank if isinstance(error, UnfilledBlank) else ""
        line = failing_line(error, file) or line_of(place, self.call, quote)
        return kind(line, self.definition.id, place, described(error), self.changed)

    def unreadable_formula(self, place: Place, error: Unreadable) -> Bug:
        return self.bug(place, f"its formula cannot be worked out: {error}")


def _unfilled(template: Template, values: Mapping[str, Any]) -> str:
    return inspect.cleandoc(template if isinstance(template, str) else template(Values(**values)))
