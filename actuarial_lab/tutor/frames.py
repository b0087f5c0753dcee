"""What an explorer does: where its sliders stop, and the numbers and picture at each position."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..plots.describe import describe
from ..plots.painter import Painter
from ..plots.picture import Picture
from ..problems.answers import answer_text
from ..problems.bugs import Bug, for_a_reader
from ..problems.case import Case
from ..problems.definition import free_givens
from ..problems.givens import Derived, Given, NoSolution, positions, shown
from ..problems.problem import Problem
from ..problems.text import show, with_unit

# Each point of the stand-in picture is a call of the solver.
_MOST_POINTS = 50


class Frame(NamedTuple):
    """Each number's label and text, and the picture."""

    numbers: list[tuple[str, str]]
    picture: Picture


@dataclass(frozen=True)
class Slider:
    """`stops` holds the text and the value of each position."""

    label: str
    stops: list[tuple[str, Any]]
    start: Any

    def steps_left(self, before: Any, now: Any) -> float:
        """How many more moves like this one it can make. Named choices lead nowhere in particular."""
        values = [value for _, value in self.stops]
        if isinstance(now, str) or before == now or before not in values or now not in values:
            return 0
        old, new = values.index(before), values.index(now)
        return (len(values) - 1 - new if new > old else new) / abs(new - old)


class Exploration:
    """One set of sliders, and what they show now. `frame` turns the values of all givens into a frame.

    A first frame that fails raises. A later one sets `trouble`, and leaves the last good `numbers`, `image` and
    `description`, which is the image in words.
    """

    def __init__(
        self,
        frame: Callable[[dict[str, Any]], Frame],
        givens: Mapping[str, Given],
        start: Mapping[str, Any],
        on_release: bool,
    ) -> None:
        self.frame, self.start, self.on_release = frame, start, on_release
        self.sliders = {
            name: Slider(given.label, [(_with_unit(given, stop), stop) for stop in stops], start[name])
            for name, given in givens.items()
            if (stops := positions(given, start[name]))
        }
        self._painter, self._values = Painter(), start
        self.first = frame(dict(start))
        self._show(self.first, start)
        self.trouble: Exception | None = None

    @property
    def sentence(self) -> str:
        """Why this position shows nothing, or "" if it does."""
        if self.trouble is None:
            return ""
        if isinstance(self.trouble, Bug):
            return for_a_reader(self.trouble)
        return (
            str(self.trouble) if isinstance(self.trouble, ValueError) else f"This cannot be drawn ({self.trouble!r})."
        )

    def move(self, values: Mapping[str, Any]) -> None:
        """Go to these values. A slider that is left out is at its start."""
        values = {**self.start, **values}
        try:
            left = (slider.steps_left(self._values[name], values[name]) for name, slider in self.sliders.items())
            self._show(self.frame(dict(values)), values, max(left, default=0))
            self.trouble = None
        except Exception as error:  # whatever went wrong, a class sees a sentence and not a traceback
            self.trouble = error

    def reset(self) -> None:
        """Go back to the first frame, and to its axes."""
        self._painter = Painter()
        self.move({})

    def first_png(self) -> bytes:
        return Painter().png(self.first.picture.internal)

    def _show(self, frame: Frame, values: Mapping[str, Any], steps_left: float = 0) -> None:
        scene = frame.picture.internal
        self.image, self.description = self._painter.jpeg(scene, steps_left), describe(scene)
        self.numbers, self._values = frame.numbers, values


def problem_exploration(problem: Problem) -> Exploration:
    definition = problem.definition

    def frame(values: dict[str, Any]) -> Frame:
        case = problem.internal.at(values)
        derived = {name: given for name, given in definition.givens.items() if isinstance(given, Derived)}
        numbers = [(given.label, _with_unit(given, case.givens[name])) for name, given in derived.items()]
        numbers += [(a.label, answer_text(a, case.answers[name])) for name, a in definition.answers.items()]
        picture = case.picture() or _answer_against_given(case)
        return Frame(numbers + _reports(picture), picture)

    return Exploration(frame, free_givens(definition), problem.givens, definition.on_release)


def function_exploration(draw: Callable[..., Picture], givens: Mapping[str, Given], on_release: bool) -> Exploration:
    def frame(values: dict[str, Any]) -> Frame:
        picture = draw(**values)
        if not isinstance(picture, Picture):
            raise TypeError(f"The function must return a Picture, got {type(picture).__name__}")
        return Frame(_reports(picture), picture)

    return Exploration(frame, givens, {name: given.value for name, given in givens.items()}, on_release)


def _with_unit(given: Given | Derived, value: Any) -> str:
    return with_unit(shown(given, value), given.unit)


def _reports(picture: Picture) -> list[tuple[str, str]]:
    return [(label, with_unit(show(value, unit, 5), unit)) for label, value, unit in picture.internal.reports]


def _answer_against_given(case: Case) -> Picture:
    """The picture for a problem that has none: its first numeric answer against its first slider."""
    givens = free_givens(case.definition)
    moving = [n for n, g in givens.items() if positions(g, g.value) and not isinstance(g.value, str)]
    numeric = [name for name, value in case.answers.items() if not isinstance(value, str)]
    if not moving or not numeric:
        raise ValueError(f"{case.definition.id} needs a picture, or a given with a range and a numeric answer")
    name, part = moving[0], numeric[0]

    def answer_at(value: float) -> float:
        try:
            return case.at({**case.givens, name: value}).answers[part]
        except NoSolution:
            return float("nan")

    stops = positions(givens[name], case.givens[name])
    stops = stops[:: len(stops) // _MOST_POINTS + 1]
    given, answer = givens[name], case.definition.answers[part]
    picture = Picture(given.label, answer.label, percent="x" * (given.unit == "%") + "y" * (answer.unit == "%"))
    picture.line(stops, [answer_at(stop) for stop in stops])
    return picture.points(case.givens[name], case.answers[part], colour="red")
