"""What a card does: the buttons that it offers, what a press changes, and what counts as solved."""

import secrets
from enum import Enum
from typing import NoReturn

from ..problems import wording
from ..problems.bugs import Bug, for_a_reader
from ..problems.definition import free_givens
from ..problems.givens import NoSolution, positions
from ..problems.judging import PartVerdict
from ..problems.problem import Problem, from_case
from . import progress
from .frames import Exploration, problem_exploration

# A problem with few variants may draw the numbers that the card already has.
_DRAWS_FOR_NEW_NUMBERS = 20


class Action(Enum):
    """A button, with its label."""

    CHECK = "Check"
    HINT = "Hint"
    NEW_NUMBERS = "New numbers"
    STEPS = "Worked steps"
    FIRST_NUMBERS = "First numbers"


class Attempt:
    """One learner's work on one problem. A view calls `type` and `press`, and then shows the attributes.

    `solutions` offers the worked steps, `practice` hints and new numbers, and `verdicts` the Check button.
    `statement`, `misprints`, `hints` and `steps` are Markdown. `notices` are plain text, and say what went wrong
    in the last press: a press never raises.
    """

    def __init__(
        self, problem: Problem, *, solutions: bool = True, practice: bool = True, verdicts: bool = True
    ) -> None:
        self._first, self._solutions, self._practice = problem, solutions, practice
        self._steps_seen: list[Problem] = []
        offered = {
            Action.CHECK: verdicts,
            Action.HINT: practice and problem.definition.hints,
            Action.NEW_NUMBERS: practice and _varies(problem),
            Action.STEPS: solutions,
        }
        self._always_offered = [action for action, wanted in offered.items() if wanted]
        self.notices: list[str] = []
        self._start(problem)

    @property
    def offered(self) -> list[Action]:
        """The buttons, in order."""
        return self._always_offered + ([] if self.problem is self._first else [Action.FIRST_NUMBERS])

    def enabled(self, action: Action) -> bool:
        no_hint_left = len(self.hints) == len(self.problem.definition.hints)
        return action in self.offered and not (action is Action.HINT and no_hint_left)

    def label(self, action: Action) -> str:
        return "Hide the steps" if action is Action.STEPS and self.steps else action.value

    def type(self, part: str, text: str) -> None:
        """A verdict is about what was typed, so it goes when that changes."""
        self.typed[part] = text
        self.verdicts.pop(part, None)

    def press(self, action: Action) -> None:
        if not self.enabled(action):
            return
        self.notices = []
        try:
            match action:
                case Action.CHECK:
                    self._check()
                case Action.HINT:
                    self.hints.append(self.problem.internal.hint(len(self.hints)))
                case Action.NEW_NUMBERS:
                    self._start(self._other_numbers())
                case Action.STEPS:
                    self._toggle_steps()
                case Action.FIRST_NUMBERS:
                    self._start(self._first)
        except Exception as error:  # an error in a button's handler would go to a log that nobody reads
            self._report(error)

    def _start(self, problem: Problem) -> None:
        self.statement = wording.statement(problem, misprints=False)  # first: if it fails, the card stays as it was
        self.problem = problem
        self.misprints: list[str] = []
        if self._solutions and not problem.internal.changed:
            try:
                self.misprints = wording.misprint_sentences(problem)
            except Bug as bug:
                self._report(bug)
        self.typed = dict.fromkeys(problem.definition.answers, "")
        self.verdicts: dict[str, PartVerdict] = {}
        self.hints: list[str] = []
        self.steps = ""
        self.exploration: Exploration | None = None

    def _check(self) -> None:
        self.verdicts = {}
        for part, text in self.typed.items():
            try:
                self.verdicts[part] = self.problem.internal.judge(
                    part, text, on_broken_mistake=self._report, on_broken_reading=_refuse
                )
            except Bug as bug:
                self._notice(f"“{self.problem.definition.answers[part].label}” could not be judged.")
                self._report(bug)
        all_right = all(self.verdicts.get(part) for part in self.typed)
        if all_right and self._practice and self.problem not in self._steps_seen:
            try:
                progress.record(self.problem.id)
            except (OSError, ValueError) as error:
                self._notice(f"Progress was not saved: {error}")

    def _other_numbers(self) -> Problem:
        seeds = (secrets.token_hex(8) for _ in range(_DRAWS_FOR_NEW_NUMBERS))
        draws = (from_case(self._first.internal.variant(seed, on_bug=self._report)) for seed in seeds)
        return next((draw for draw in draws if draw != self.problem), self.problem)

    def _toggle_steps(self) -> None:
        if self.steps:
            self.steps, self.exploration = "", None
            return
        self.steps = wording.worked_steps(self.problem)
        self._steps_seen.append(self.problem)
        if self.problem.definition.picture:
            self.exploration = problem_exploration(self.problem)

    def _report(self, error: Exception) -> None:
        if isinstance(error, Bug):
            self._notice(for_a_reader(error))
        else:
            self._notice(str(error) if isinstance(error, NoSolution) else f"That did not work ({error!r}).")

    def _notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)


def _refuse(bug: Bug) -> NoReturn:
    raise bug


def _varies(problem: Problem) -> bool:
    return any(given.draw and positions(given, given.value) for given in free_givens(problem.definition).values())
