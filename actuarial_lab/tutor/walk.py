"""Step by step: the worked steps with a box for each marked number, which stop at the first one that is off."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..problems import wording
from ..problems.answers import ANY_SIGN, Answer
from ..problems.case import Case
from ..problems.judging import Key, Other, Part
from ..problems.keys import judge_of
from ..problems.responses import Response
from ..problems.steps import Mark
from ..problems.verdicts import PartVerdict

_OFF = ("wrong", "close", "mistake", "slip")
_TABLE_PLACE = 1.01e-4
_OFF_HERE = "Not right. Your work goes wrong in this step."


@dataclass(frozen=True)
class Position:
    """`place` counts the marks that are done. `missed` holds those that were off, or were shown."""

    place: int = 0
    typed: str = ""
    checked: bool = False
    missed: tuple[int, ...] = ()


class Walk:
    """`text` is Markdown. `answer` describes the box, and is None once the last number is done."""

    def __init__(self, case: Case, position: Position | None = None) -> None:
        self._case, self._marks = case, case.working.marks
        position = position or Position()
        place = min(max(position.place, 0), len(self._marks))
        self.position = replace(position, place=place, missed=tuple(at for at in position.missed if 0 <= at <= place))
        if self.answer and self.answer.choices and position.typed not in self.answer.choices:
            self.position = replace(self.position, typed="")
        self.verdict = self._judged() if position.checked and self.answer else None

    @property
    def answer(self) -> Answer | None:
        if self.position.place == len(self._marks):
            return None
        mark = self._marks[self.position.place]
        return self._case.definition.answers.get(mark.name) or self._on_the_way(mark)

    @property
    def label(self) -> str:
        """Of the box."""
        answer = self.answer
        asked = "choice" if answer and answer.choices else "formula" if answer and answer.variables else "number"
        return f"Step {self._step_number(self.position.place)}: the missing {asked}"

    @property
    def text(self) -> str:
        """The steps so far. After a miss, the last one shows its calculation, to compare with one's own."""
        place = self.position.place
        if not self.answer:
            return wording.numbered(map(self._case.step, range(len(self._case.definition.steps))))
        put_in = place in self.position.missed
        return wording.numbered(self._case.step(n, place, put_in=put_in) for n in range(self._marks[place].step + 1))

    @property
    def remark(self) -> str:
        """A plain sentence on how it is going."""
        place, missed = self.position.place, self.position.missed
        if self.answer and place in missed:
            step = self._marks[place].step
            if self._case.step(step, place, put_in=True) == self._case.step(step, place):
                return ""
            return "The step now has its numbers put in. Compare them with yours, and try again."
        if self.answer:
            return "✓ Your last answer is right. Here is the next." if place and place - 1 not in missed else ""
        if missed:
            return f"That was the last step. The first that you missed was step {self._step_number(missed[0])}."
        return "✓ Every step is right. Look for a slip in how you typed or rounded your first answer."

    def type(self, text: str) -> None:
        if text != self.position.typed:
            self.position, self.verdict = replace(self.position, typed=text, checked=False), None

    def check(self) -> None:
        self.position, self.verdict = replace(self.position, checked=True), self._judged()
        if self.verdict:
            self._go_on()
        elif self.verdict.kind in _OFF:
            self._miss()

    def show(self) -> None:
        """Give this number away, so that nobody is stuck."""
        self._miss()
        self._go_on()

    def _miss(self) -> None:
        self.position = replace(self.position, missed=tuple(sorted({*self.position.missed, self.position.place})))

    def _go_on(self) -> None:
        self.position, self.verdict = Position(self.position.place + 1, missed=self.position.missed), None

    def _step_number(self, place: int) -> int:
        """A step that is empty at these numbers has none."""
        step = self._marks[min(place, len(self._marks) - 1)].step
        return sum(map(bool, self._case.working.texts[: step + 1]))

    def _judged(self) -> PartVerdict:
        mark, typed = self._marks[self.position.place], self.position.typed
        if mark.name in self._case.definition.answers:
            verdict = judge_of(self._case, {mark.name: typed})(mark.name)
        else:
            part = Part(self._key(mark), mark.name, typed)
            verdict = part.verdict
            if verdict.kind in _OFF and any(_is_cut_short(response, mark) for response in part.responses):
                return part.told("too few digits", "That may be right, but the next steps need more of its digits.")
        if verdict.kind == "other reading":  # the steps that come after it would not fit
            return replace(verdict, kind="mistake", message=f"{verdict.message} These steps keep to our own reading.")
        if verdict.kind == "close":
            return replace(verdict, message="Close, but not close enough. Use the numbers above with all their digits.")
        return replace(verdict, message=_OFF_HERE) if verdict.kind == "wrong" else verdict

    def _on_the_way(self, mark: Mark) -> Answer:
        if not isinstance(mark.value, str):
            return Answer("This number", mark.unit, within=ANY_SIGN)
        answers = self._case.definition.answers.values()
        like = next((answer for answer in answers if answer.variables.keys() >= {*mark.variables}), Answer(""))
        variables = like.variables or {name: self._case.working.variables[name] for name in mark.variables}
        return Answer("This formula", variables=variables, symbols=like.symbols)

    def _key(self, mark: Mark) -> Key:
        """On the way, all that tables and four digits may give is right."""
        answer, working = self._on_the_way(mark), self._case.working
        right: Any = mark.value
        fair: list[float] = []
        near: list[float] = []
        if answer.variables:

            def right(*values: float) -> float:
                return float(mark.value(**dict(zip(answer.variables, values, strict=True))))

        else:
            errors = [0, *(end - right for end in working.with_few_digits(mark.name))]
            ways: list[Mapping[str, float]] = [working.numbers, *working.with_the_table]
            fair = [numbers[mark.name] + error for numbers in ways for error in errors]
            lost = working.lost_inside_steps(mark.name)
            near = [right - lost, right + lost]

        def others(kind: Other, _part: str) -> list[tuple[str, Any]]:
            return [("", value) for value in {"by_hand": fair, "rounded": near}.get(kind, ())]

        return Key({mark.name: answer}, {mark.name: right}, others, self._case.constants)


def _is_cut_short(response: Response, mark: Mark) -> bool:
    """Such as the Poisson table's 0.0001 for 0.000123."""
    return bool(
        response.last_place
        and response.last_place <= _TABLE_PLACE
        and abs(response.values[0] - mark.value) <= response.last_place / 2
    )
