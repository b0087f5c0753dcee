"""A problem, defined once as a function of its givens."""

import dataclasses
import inspect
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from numbers import Integral, Real
from types import MappingProxyType
from typing import Any, NoReturn

import numpy as np

from ..plots.picture import Picture
from .answers import Answer, Formula, Misprint, Mistake, Reading
from .givens import Derived, Given, NoSolution, Values, accepted, drawn, shown
from .judging import Verdict, judge, same
from .text import fill

# Markdown with [[blanks]], or a function of the values that gives such text.
Template = str | Callable[[Values], str]

_ATTEMPTS_AT_A_VARIANT = 1000
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,39}")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Definition:
    """The arguments of `Problem`; docs/adding-a-problem.md explains each."""

    id: str
    title: str
    statement: Template
    givens: Mapping[str, Given | Derived]
    solve: Callable[[Values], Mapping[str, Any]]
    answers: Mapping[str, Answer]
    requires: Sequence[tuple[Callable[[Values], Any], str]] = ()
    steps: Sequence[Template] = ()
    hints: Sequence[Template] = ()
    mistakes: Sequence[Mistake] = ()
    readings: Sequence[Reading] = ()
    picture: Callable[[Values], Picture] | None = None
    on_release: bool = False
    note: str = ""
    printed: Mapping[str, str] = dataclasses.field(default_factory=dict)
    misprints: Sequence[Misprint] = ()

    def __post_init__(self) -> None:
        if not _ID.fullmatch(self.id):
            raise ValueError(f"The id {self.id!r} must be up to 40 letters, digits, dots and dashes")
        if not self.answers or not all(isinstance(answer, Answer) for answer in self.answers.values()):
            raise ValueError(f"{self.id}: answers must map at least one name to an Answer")
        if not all(isinstance(given, Given | Derived) for given in self.givens.values()):
            raise ValueError(f"{self.id}: givens must map each name to a Given or a Derived")
        named = {name for other in (*self.mistakes, *self.readings) for name in other.parts}
        if unknown := named.union(self.printed) - set(self.answers):
            raise ValueError(f"{self.id}: {', '.join(sorted(unknown))} is not among the answers")
        object.__setattr__(self, "givens", MappingProxyType(dict(self.givens)))
        object.__setattr__(self, "answers", MappingProxyType(dict(self.answers)))

    @property
    def _free(self) -> dict[str, Given]:
        """The givens that can be set, as against those derived from them."""
        return {name: given for name, given in self.givens.items() if isinstance(given, Given)}


class Problem:
    """A problem at particular numbers. It never changes: `with_givens` and `variant` make new ones."""

    definition: Definition
    givens: Mapping[str, Any]

    def __init__(self, **definition: Any) -> None:
        self._settle(Definition(**definition), {})

    def _settle(self, definition: Definition, changes: Mapping[str, Any]) -> "Problem":
        specs = definition.givens
        values = {name: changes.get(name, g.value) for name, g in definition._free.items()}
        for name, given in specs.items():
            if isinstance(given, Derived):
                value = _computed(given.rule, values)
                values[name] = float(f"{value:.13g}") if isinstance(value, float) else value
                if isinstance(value, float) and abs(value) < 1e-15:  # what is left of 1 - 0.7 - 0.3
                    values[name] = 0.0
        vars(self).update(definition=definition, givens=MappingProxyType({n: values[n] for n in specs}))
        return self

    def _at(self, values: Mapping[str, Any]) -> "Problem":
        return Problem.__new__(Problem)._settle(self.definition, values)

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
    def id(self) -> str:
        return self.definition.id

    @property
    def title(self) -> str:
        return self.definition.title

    @property
    def statement(self) -> str:
        """The statement in Markdown, at these numbers."""
        return self._fill(self.definition.statement, self.givens)

    @property
    def hints(self) -> tuple[str, ...]:
        return tuple(self._fill(hint, self.givens) for hint in self.definition.hints)

    @property
    def steps(self) -> tuple[str, ...]:
        """The worked steps in Markdown, at these numbers."""
        return tuple(self._fill(step, self._values) for step in self.definition.steps)

    @cached_property
    def answers(self) -> Mapping[str, Any]:
        """The right answers in the order asked. Raises `NoSolution` where the numbers allow none."""
        return MappingProxyType({name: self._answer(name) for name in self.definition.answers})

    def with_givens(self, /, **changes: Any) -> "Problem":
        """The same problem with other numbers, which may lie beyond the sliders."""
        specs = self.definition.givens
        if unknown := [name for name in changes if name not in specs]:
            raise ValueError(f"{self.id} has no given named {unknown[0]!r}. It has: {', '.join(specs)}")
        free = {n: accepted(n, g, changes[n]) for n, g in self.definition._free.items() if n in changes}
        changed = self._at({**self.givens, **free})
        for name in changes.keys() - free.keys():
            follows = changed.givens[name]
            if not (changes[name] == follows if isinstance(follows, str) else _close(changes[name], follows)):
                raise ValueError(
                    f"{name} ({specs[name].label}) follows from the other givens, which make it "
                    f"{shown(specs[name], follows)}. Change those instead"
                )
        return changed

    def variant(self, seed: int | str) -> "Problem":
        """The problem with round numbers drawn from a seed or a name, the same on every machine.

        A draw is rejected if it has no solution, or if a known mistake would pass for right.
        """
        if not isinstance(seed, Integral | str):
            raise TypeError(f"seed must be a whole number or a text, got {seed!r:.40}")
        free = self.definition._free
        for attempt in range(_ATTEMPTS_AT_A_VARIANT):
            try:
                candidate = self._at({n: drawn(g, f"{self.id}|{seed}|{attempt}|{n}") for n, g in free.items()})
                if not candidate._mistakes_that_pass():
                    return candidate
            except NoSolution:
                continue
        raise ValueError(f"{self.id}: no draw from the ranges gives a solution that differs from every mistake")

    def check(self, /, *in_order: Any, **by_name: Any) -> Verdict:
        """Judge answers given by position or by name: numbers, or text as people type it."""
        specs = self.definition.answers
        if len(in_order) > len(specs):
            raise ValueError(f"{self.id} asks only for {', '.join(specs)}, but got {len(in_order)} answers")
        typed = dict(zip(specs, in_order, strict=False))
        for name in by_name:
            if name not in specs or name in typed:
                fault = "was answered twice" if name in typed else "is not asked for"
                raise ValueError(f"{name!r} {fault}. {self.id} asks for: {', '.join(specs)}")
        typed |= by_name
        return Verdict(
            {
                name: judge(
                    answer,
                    typed.get(name),
                    self.answers[name],
                    partial(self._others, self.definition.readings, name),
                    partial(self._others, self.definition.mistakes, name),
                    self._constants,
                )
                for name, answer in specs.items()
            }
        )

    def _repeated_as(self, id: str, numbers: Mapping[str, Any] | None = None, **changes: Any) -> "Problem":
        """Another problem on the same solver, where a book sets one twice. `numbers` are its own givens."""
        givens = dict(changes.pop("givens", self.definition.givens))
        givens |= {name: dataclasses.replace(givens[name], value=new) for name, new in (numbers or {}).items()}
        own = {"id": id, "givens": givens, "printed": {}, "misprints": ()}
        return Problem(**vars(self.definition) | own | changes)

    def _picture(self) -> Picture | None:
        draw = self.definition.picture
        return draw(Values(**self._values)) if draw else None

    @cached_property
    def _values(self) -> Mapping[str, Any]:
        """The givens, and everything that the solver names."""
        for holds, otherwise in self.definition.requires:
            if not _computed(holds, self.givens):
                raise NoSolution(self._fill(otherwise, self.givens))
        solved = _computed(self.definition.solve, self.givens)
        if missing := [name for name in self.definition.answers if name not in solved]:
            raise ValueError(f"{self.id}: the solver returns no value named {', '.join(missing)}")
        return {**self.givens, **solved}

    @cached_property
    def _constants(self) -> dict[str, float]:
        """The givens that a typed formula may name."""
        return {name: float(value) for name, value in self.givens.items() if isinstance(value, Real)}

    def _answer(self, name: str) -> Any:
        answer, value = self.definition.answers[name], self._values[name]
        if answer.variables:
            return Formula(value, list(answer.variables), self._constants)
        if answer.choices:
            return value
        low, high = answer.within
        if not (math.isfinite(value) and low - 1e-9 <= value <= high + 1e-9):
            raise NoSolution(f"With these numbers there is no possible value for “{answer.label}”.")
        return round(value) if answer.whole else float(min(max(value, low), high))

    def _others(self, others: Sequence[Mistake | Reading], part: str) -> Iterator[tuple[str, Any]]:
        """The message and value of each mistake or reading that gives this part a value at these numbers."""
        for other in others:
            try:
                value = _computed(other.parts[part], self._values) if part in other.parts else None
            except NoSolution:
                continue
            if isinstance(value, str) or (value is not None and math.isfinite(value)):
                yield self._fill(other.message, self.givens), value

    def _mistakes_that_pass(self) -> list[str]:
        return [
            message
            for name, right in self.answers.items()
            for fair in [right, *(value for _, value in self._others(self.definition.readings, name))]
            for message, wrong in self._others(self.definition.mistakes, name)
            if same(self.definition.answers[name], wrong, fair, self._constants)
        ]

    def _fill(self, template: Template, values: Mapping[str, Any]) -> str:
        text = template if isinstance(template, str) else template(Values(**values))
        formats = {name: partial(shown, given) for name, given in self.definition.givens.items()}
        return fill(inspect.cleandoc(text), values, formats)


def _computed(function: Callable[[Values], Any], values: Mapping[str, Any]) -> Any:
    """Call an author's function, and report numbers that break its arithmetic as having no solution."""
    try:
        with np.errstate(all="ignore"):  # an infinite or undefined answer is refused afterwards
            return function(Values(**values))
    except NoSolution:
        raise
    except (ArithmeticError, ValueError) as error:
        raise NoSolution(f"There is no solution with these numbers ({error}).") from error


def _close(value: Any, other: Any) -> bool:
    try:
        return bool(np.allclose(value, other, rtol=1e-9, atol=1e-12))
    except (TypeError, ValueError):
        return False
