"""What a card does: the buttons that it offers, what a press changes, and what counts as solved."""

import secrets
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from enum import Enum
from typing import NoReturn

from ..problems import wording
from ..problems.bugs import Bug, for_a_reader
from ..problems.definition import free_givens
from ..problems.givens import NoSolution, positions
from ..problems.judging import UNSURE
from ..problems.keys import judge_of, variant
from ..problems.problem import Problem, from_case
from ..problems.verdicts import PartVerdict
from ..resources import learner_folder
from . import progress
from .card_file import CardFile
from .frames import Exploration, problem_exploration
from .memory import Memory, Numbers, agree, at_numbers, joined, numbers_of
from .walk import Position, Walk

# A problem with few variants may draw the numbers that the card already has, or whose steps were seen.
_DRAWS_FOR_NEW_NUMBERS = 20


class Action(Enum):
    """A button, with its label."""

    CHECK = "Check"
    HINT = "Hint"
    NEW_NUMBERS = "New numbers"
    STEPS = "Worked steps"
    FIRST_NUMBERS = "First numbers"
    WALK = "Step by step"
    CHECK_STEP = "Check this step"
    SHOW_STEP = "Show this step"


class Attempt:
    """One learner's work on one problem. A view calls `type` and `press`, and then shows the attributes.

    `solutions` offers the steps, whole or one by one; `practice` hints and new numbers; `verdicts` the Check button.
    With `remembered`, it starts where the learner left it, and stores each change in their folder.
    `statement`, `misprints`, `hints` and `steps` are Markdown. `notices` are plain text, and say what went wrong
    in the last press or since: a press never raises.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        solutions: bool = True,
        practice: bool = True,
        verdicts: bool = True,
        remembered: bool = False,
    ) -> None:
        self.first, self._solutions, self._practice = problem, solutions, practice
        self._steps_seen: list[Numbers] = []
        self._solved_here = ""  # outlasts a progress file that cannot be written
        self._exploration: Exploration | None = None
        self._exploration_is_due = False
        offered = {
            Action.CHECK: verdicts,
            Action.HINT: practice and problem.definition.hints,
            Action.NEW_NUMBERS: practice and _varies(problem),
            Action.STEPS: solutions,
        }
        self._always_offered = [action for action, wanted in offered.items() if wanted]
        self.notices: list[str] = []
        self.verdicts: dict[str, PartVerdict] = {}
        self._start(problem)
        folder = learner_folder() if remembered else None
        self._file = CardFile(folder, problem, self._notice) if folder else None
        self._saved = self.memory()
        self.recall()

    @property
    def offered(self) -> list[Action]:
        """The buttons, in order."""
        walk = [Action.WALK] if self._walk_is_due else []
        return [*self._always_offered, *walk, *([] if self.problem is self.first else [Action.FIRST_NUMBERS])]

    @property
    def offered_in_walk(self) -> list[Action]:
        """The buttons under the box of Step by step."""
        return [Action.CHECK_STEP, Action.SHOW_STEP] if self.walk and self.walk.answer else []

    @property
    def exploration(self) -> Exploration | None:
        """The sliders under the open steps. They are painted when first asked for."""
        if self._exploration_is_due:
            self._exploration_is_due = False
            try:
                self._exploration = problem_exploration(self.problem)
            except Exception as error:
                self._report(error)
        return self._exploration

    @property
    def is_solved(self) -> bool:
        return bool(self._solved_sentence)

    @property
    def standing(self) -> str:
        """A plain sentence on whether the problem counts as solved, or "" if there is nothing to say."""
        if self.is_solved or not (self._practice and self._all_right() and self._has_seen_steps(self.problem)):
            return self._solved_sentence
        aided = "Right, but it does not count as solved, since you opened the worked steps or the solution"
        if Action.NEW_NUMBERS in self.offered:
            return f"{aided} for these numbers. Press {Action.NEW_NUMBERS.value} and solve it again."
        return f"{aided}. This problem has no other numbers, so go on to the next."

    @property
    def offer(self) -> str:
        """A plain sentence that offers Step by step, while a wrong answer has no name."""
        if self.walk or self.steps or not (self._walk_is_due and self._has_nameless_error()):
            return ""
        offer = f"Press {Action.WALK.value} to find where your work goes wrong."
        is_at_stake = self._practice and not (self.is_solved or self._has_seen_steps(self.problem))
        return f"{offer} These numbers will then not count as solved." if is_at_stake else offer

    def enabled(self, action: Action) -> bool:
        no_hint_left = len(self.hints) == len(self.problem.definition.hints)
        return action in (*self.offered, *self.offered_in_walk) and not (action is Action.HINT and no_hint_left)

    def label(self, action: Action) -> str:
        if action is Action.WALK and self.walk:
            return "Leave step by step"
        return "Hide the steps" if action is Action.STEPS and self.steps else action.value

    def type(self, part: str, text: str) -> None:
        """A verdict is about what was typed, so it goes when that changes. So does any that leaned on it."""
        if text != self.typed.get(part):
            self.typed[part] = text
            if self.verdicts.pop(part, None) is not None:
                before = self.verdicts
                self._judge(before)
                self.verdicts = {
                    name: verdict for name, verdict in before.items() if verdict == self.verdicts.get(name)
                }
            self._store()

    def type_step(self, text: str) -> None:
        if self.walk:
            self.walk.type(text)
            self._store()

    def press(self, action: Action) -> None:
        if not self.enabled(action):
            return
        self.notices = []
        self._catch_up()
        try:
            match action:
                case Action.CHECK:
                    self._check()
                case Action.HINT:
                    self._show_hint()
                case Action.NEW_NUMBERS:
                    self._start(self._other_numbers())
                case Action.STEPS:
                    self._show_steps(not self.steps)
                    _ = self.exploration  # a broken picture is among the notices of this press
                case Action.FIRST_NUMBERS:
                    self._start(self.first)
                case Action.WALK:
                    self._walk_from(None if self.walk else Position())
                case Action.CHECK_STEP if self.walk:
                    self.walk.check()
                case Action.SHOW_STEP if self.walk:
                    self.walk.show()
        except Exception as error:  # an error in a button's handler would go to a log that nobody reads
            self._report(error)
        self._store()

    def see_solution(self) -> None:
        """The notebook's solution was opened. It gives away the first numbers, as the worked steps would."""
        self._steps_seen = joined(self._steps_seen, [numbers_of(self.first)])
        self._store()

    def recall(self) -> None:
        """Take up what is stored now, which another kernel may have changed. Work that could not be stored stays."""
        all_stored = self.memory() == self._saved
        stored = self._catch_up()
        if stored and all_stored:
            self.restore(stored)
            self._saved = self.memory()

    def memory(self) -> Memory:
        return Memory(
            numbers=numbers_of(self.problem),
            drawn=self.problem is not self.first,
            typed=self.typed,
            checked=sorted(self.verdicts),
            hints=len(self.hints),
            steps_open=bool(self.steps),
            steps_seen=self._steps_seen,
            walk=self.walk.position if self.walk else None,
        )

    def restore(self, memory: Memory) -> None:
        """Take up as much of a memory as fits this card and its problem. It never counts as solving."""
        self._steps_seen = joined(memory.steps_seen, self._steps_seen)
        if memory == self.memory():
            return
        self._start(self.first)
        if memory.drawn and Action.NEW_NUMBERS in self.offered:
            with suppress(Exception):  # the problem has changed, and no longer works at those numbers
                drawn = at_numbers(self.first, memory.numbers)
                drawn.check()
                self._start(drawn)
        for part, answer in self.problem.definition.answers.items():
            text = memory.typed.get(part, "")
            self.typed[part] = text if not answer.choices or text in answer.choices else ""
        same_numbers = agree(memory.numbers, numbers_of(self.problem))
        if not same_numbers and any(self.typed.values()):
            self._notice("The numbers of this problem have changed since you typed your answer.")
        try:
            if same_numbers and Action.CHECK in self.offered:
                self._judge(part for part in self.typed if part in memory.checked)
            while len(self.hints) < memory.hints and self.enabled(Action.HINT):
                self._show_hint()
            self._show_steps(same_numbers and memory.steps_open and Action.STEPS in self.offered)
            if same_numbers and memory.walk and self._can_walk():
                self._walk_from(memory.walk)
        except Exception as error:
            self._report(error)

    def _catch_up(self) -> Memory | None:
        """Learn whether another card has solved this problem, or shown its steps."""
        self._solved_sentence = self._solved_here
        with suppress(OSError, ValueError):  # a right answer will say that progress cannot be saved
            if self._practice and self.problem.id in (days := progress.solved()):
                self._solved_sentence = progress.solved_sentence(days[self.problem.id])
        stored = self._file.read() if self._file else None
        if stored:
            self._steps_seen = joined(stored.steps_seen, self._steps_seen)
        return stored

    def _store(self) -> None:
        if self._file and (now := self.memory()) != self._saved and self._file.write(self._saved, now):
            self._saved = now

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
        self.verdicts = {}
        self.hints: list[str] = []
        self.walk: Walk | None = None
        self._walk_is_due = False
        self._show_steps(False)

    def _check(self) -> None:
        self._judge(self.typed)
        if self._practice and self._all_right() and not self._has_seen_steps(self.problem):
            if not self.is_solved:
                self._solved_sentence = self._solved_here = progress.solved_sentence(date.today())
            try:
                progress.record(self.problem.id)
            except (OSError, ValueError) as error:
                self._notice(f"Progress was not saved: {error}")

    def _judge(self, parts: Iterable[str]) -> None:
        self.verdicts = {}
        typed = {part: self.typed[part] for part in parts}
        judge = judge_of(self.problem.internal, typed, self._report, _refuse)
        for part in typed:
            try:
                self.verdicts[part] = judge(part)
            except Bug as bug:
                self._notice(f"“{self.problem.definition.answers[part].label}” could not be judged.")
                self._report(bug)
        self._walk_is_due = self._walk_is_due or (self._has_nameless_error() and self._can_walk())

    def _has_nameless_error(self) -> bool:
        return any(it.kind in ("wrong", "close") or it.message.endswith(UNSURE) for it in self.verdicts.values())

    def _can_walk(self) -> bool:
        with suppress(Bug):  # the worked steps will name it
            return self._solutions and bool(self.problem.internal.working.marks)
        return False

    def _walk_from(self, position: Position | None) -> None:
        self.walk = None
        if position:
            wording.worked_steps(self.problem)  # a broken step is refused now, and not halfway
            self.walk, self._walk_is_due = Walk(self.problem.internal, position), True
            self._show_steps(False)
            self._steps_seen = joined(self._steps_seen, [numbers_of(self.problem)])

    def _all_right(self) -> bool:
        return all(self.verdicts.get(part) for part in self.typed)

    def _has_seen_steps(self, problem: Problem) -> bool:
        numbers = numbers_of(problem)
        return any(agree(numbers, seen) for seen in self._steps_seen)

    def _other_numbers(self) -> Problem:
        other = self.problem
        for _ in range(_DRAWS_FOR_NEW_NUMBERS):
            draw = from_case(variant(self.first.internal, secrets.token_hex(8), on_bug=self._report))
            if draw != self.problem:
                other = draw
                if not self._has_seen_steps(draw):
                    break
        return other

    def _show_hint(self) -> None:
        self.hints.append(self.problem.internal.hint(len(self.hints)))

    def _show_steps(self, wanted: bool) -> None:
        self.steps = wording.worked_steps(self.problem) if wanted else ""
        self._exploration = None
        self._exploration_is_due = wanted and self.problem.definition.picture is not None
        if wanted:
            self.walk = None
            self._steps_seen = joined(self._steps_seen, [numbers_of(self.problem)])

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
