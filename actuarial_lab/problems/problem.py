"""A problem as users hold it: defined once as a function of its givens, and standing at particular numbers."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any, NoReturn

import numpy as np

from ..plots.picture import Picture
from .answers import Answer, Misprint, Mistake, Reading
from .case import Case
from .definition import Definition, Template, free_givens
from .givens import Derived, Given, Values, accepted, shown
from .keys import judge_of, variant
from .places import calling_line
from .verdicts import Verdict


class Problem:
    """A problem with its numbers, its solver and its answers.

    It never changes: `with_givens` and `variant` make new ones. Every function below takes one argument, `g`,
    whose attributes are the givens. Steps, mistakes, readings and the picture also see what the solver returned.
    A text is Markdown with $formulas$ and blanks such as [[amount]], or a function of `g` that returns such text.

    Parameters
    ----------
    id
        A short name: up to 40 letters, digits, dots and dashes.
    title
        A few words.
    statement
        The text that the student reads.
    givens
        Each name with its `Given` or `Derived`.
    solve
        Returns a dict with every answer, and any values found on the way. It may raise `NoSolution`.
    answers
        Each name with its `Answer`, in the order asked.
    requires
        Pairs of a condition on the givens and the sentence to show when it fails.
    steps
        The texts of the worked steps. A mark such as [[?growth = (1 + i)^years]] shows a calculation and its result.
    hints
        Texts shown one at a time. They see only the givens.
    mistakes
        A `Mistake` for each wrong method that should be recognised.
    readings
        A `Reading` for each other fair way to understand the statement.
    picture
        Returns the `Picture` for the explorer.
    on_release
        True if the explorer should wait until a slider is let go, as for a simulation.
    note
        A remark under the statement, such as how it differs from a book's. It is shown at any numbers.
    printed
        The book's results as text, by the name of the answer.
    misprints
        A `Misprint` for each fault in the book's text of this problem.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> deposit = al.Problem(
    ...     id="deposit",
    ...     title="A deposit grows",
    ...     statement="What does 1,000 UAH grow to in two years at [[i]]?",
    ...     givens={"i": al.Given(0.1, "Interest rate", 0.01, 0.2, 0.01, "%")},
    ...     solve=lambda g: {"balance": 1000 * (1 + g.i) ** 2},
    ...     answers={"balance": al.Answer("Balance", "UAH")},
    ... )
    >>> deposit.statement
    'What does 1,000 UAH grow to in two years at 10%?'
    >>> deposit.check(1210)
    ✓ Balance: Right.
    """

    internal: Case

    def __init__(
        self,
        *,
        id: str,
        title: str,
        statement: Template,
        givens: Mapping[str, Given | Derived],
        solve: Callable[[Values], Mapping[str, Any]],
        answers: Mapping[str, Answer],
        requires: Sequence[tuple[Callable[[Values], Any], str]] = (),
        steps: Sequence[Template] = (),
        hints: Sequence[Template] = (),
        mistakes: Sequence[Mistake] = (),
        readings: Sequence[Reading] = (),
        picture: Callable[[Values], Picture] | None = None,
        on_release: bool = False,
        note: str = "",
        printed: Mapping[str, str] | None = None,
        misprints: Sequence[Misprint] = (),
    ) -> None:
        definition = Definition(
            id=id,
            title=title,
            statement=statement,
            givens=givens,
            solve=solve,
            answers=answers,
            requires=requires or (),
            steps=steps or (),
            hints=hints or (),
            mistakes=mistakes,
            readings=readings,
            picture=picture,
            on_release=on_release,
            note=note or "",
            printed=printed or {},
            misprints=misprints or (),
        )
        vars(self)["internal"] = Case(definition, calling_line(), {})

    def __setattr__(self, name: str, value: Any) -> NoReturn:
        raise AttributeError("A problem cannot be changed; with_givens(...) makes one with other numbers")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self.id, self.givens) == (other.id, other.givens)

    def __hash__(self) -> int:
        return hash((self.id, *self.givens.values()))

    def __repr__(self) -> str:
        return f"<Problem {self.id}: {self.title}>"

    def _repr_markdown_(self) -> str:
        return f"**{self.id} · {self.title}**\n\n{self.statement}"

    @property
    def definition(self) -> Definition:
        """The arguments that the problem was made from, under the same names."""
        return self.internal.definition

    @property
    def id(self) -> str:
        """The short name, such as "ex1.1"."""
        return self.definition.id

    @property
    def title(self) -> str:
        """What the problem is about, in a few words."""
        return self.definition.title

    @property
    def givens(self) -> Mapping[str, Any]:
        """The value of each given, by name. A percentage is a fraction: 0.05 means 5%."""
        return self.internal.givens

    @property
    def statement(self) -> str:
        """The statement in Markdown, at these numbers."""
        return self.internal.text(("statement",), self.definition.statement, self.givens)

    @property
    def hints(self) -> tuple[str, ...]:
        """The hints in Markdown, at these numbers."""
        return tuple(map(self.internal.hint, range(len(self.definition.hints))))

    @property
    def steps(self) -> tuple[str, ...]:
        """The worked steps in Markdown, at these numbers."""
        return tuple(filter(None, map(self.internal.step, range(len(self.definition.steps)))))

    @property
    def answers(self) -> Mapping[str, Any]:
        """The right answers by name, in the order asked. Raises `NoSolution` where the numbers allow none."""
        return self.internal.answers

    def with_givens(self, /, **changes: Any) -> Problem:
        """The same problem with other numbers.

        Parameters
        ----------
        **changes
            New values by name, as in `i=0.07` for 7%. They may lie beyond the sliders. `givens` shows the names.
        """
        specs = self.definition.givens
        if unknown := [name for name in changes if name not in specs]:
            raise ValueError(f"{self.id} has no given named {unknown[0]!r}. It has: {', '.join(specs)}")
        free = {n: accepted(n, g, changes[n]) for n, g in free_givens(self.definition).items() if n in changes}
        changed = at(self, {**self.givens, **free})
        for name in changes.keys() - free.keys():
            follows = changed.givens[name]
            if not (changes[name] == follows if isinstance(follows, str) else _close(changes[name], follows)):
                raise ValueError(
                    f"{name} ({specs[name].label}) follows from the other givens, which make it "
                    f"{shown(specs[name], follows)}. Change those instead"
                )
        return changed

    def variant(self, seed: int | str) -> Problem:
        """The same problem with round numbers drawn at random.

        A draw is rejected if it has no solution, or if a known mistake would pass for right.

        Parameters
        ----------
        seed
            A whole number or a text, such as a student's name. It gives the same numbers on every machine.
        """
        if not isinstance(seed, Integral | str):
            raise TypeError(f"seed must be a whole number or a text, got {seed!r:.40}")
        return from_case(variant(self.internal, seed))

    def check(self, /, *in_order: Any, **by_name: Any) -> Verdict:
        """Judge your answers. The verdict is true if every part is right.

        Parameters
        ----------
        *in_order
            Answers in the order asked: numbers, or text as you would type it, such as "5%" or "1000*1.1^2".
        **by_name
            Answers by the name of the part, as in `price=950`.
        """
        specs = self.definition.answers
        if len(in_order) > len(specs):
            raise ValueError(f"{self.id} asks only for {', '.join(specs)}, but got {len(in_order)} answers")
        typed = dict(zip(specs, in_order, strict=False))
        for name in by_name:
            if name not in specs or name in typed:
                fault = "was answered twice" if name in typed else "is not asked for"
                raise ValueError(f"{name!r} {fault}. {self.id} asks for: {', '.join(specs)}")
        typed |= by_name
        judge = judge_of(self.internal, typed)
        return Verdict({name: judge(name) for name in specs})


def from_case(case: Case) -> Problem:
    problem = Problem.__new__(Problem)
    vars(problem)["internal"] = case
    return problem


def at(problem: Problem, numbers: Mapping[str, Any]) -> Problem:
    """The problem at `numbers`, which are taken unchecked. Givens that are left out have the author's values."""
    return from_case(problem.internal.at(numbers))


def repeated(problem: Problem, id: str, numbers: Mapping[str, Any] | None = None, **changes: Any) -> Problem:
    """Another problem on the same solver, where a book sets one twice. `numbers` are its own givens."""
    givens = dict(changes.pop("givens", problem.definition.givens))
    givens |= {name: dataclasses.replace(givens[name], value=new) for name, new in (numbers or {}).items()}
    own: dict[str, Any] = {"id": id, "givens": givens, "printed": {}, "misprints": ()}
    return Problem(**vars(problem.definition) | own | changes)


def _close(value: Any, other: Any) -> bool:
    try:
        return bool(np.allclose(value, other, rtol=1e-9, atol=1e-12))
    except (TypeError, ValueError):
        return False
