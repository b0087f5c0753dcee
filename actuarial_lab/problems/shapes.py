"""Arguments of the wrong kind. They are found when used, so that one bad problem does not stop its whole file."""

from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

from .answers import Answer, Misprint
from .definition import Definition
from .places import Place


def malformed(definition: Definition) -> Iterator[tuple[Place, str]]:
    """Each piece that is of the wrong kind, with what it must be."""
    for part, answer in definition.answers.items():
        yield from ((("answers", part), what) for what in _faults(answer))
    for name in ("title", "note"):
        if not isinstance(getattr(definition, name), str):
            yield (name,), "it must be a text"
    lists = {}
    for name in ("steps", "hints", "requires", "misprints"):
        if isinstance(pieces := getattr(definition, name), str) or not hasattr(pieces, "__iter__"):
            yield (name,), "it must be a list: put [ ] around it"
        else:
            lists[name] = pieces
    for number, requirement in enumerate(lists.get("requires", ())):
        if not isinstance(requirement, tuple | list) or len(requirement) != 2:
            yield ("requires", number), "it must be a pair: (a condition, the sentence for when it fails)"
    for number, misprint in enumerate(lists.get("misprints", ())):
        if not isinstance(misprint, Misprint):
            yield ("misprints", number), "it must be a Misprint"
        elif misprint.part not in (None, *definition.answers):
            yield ("misprints", number), f"{misprint.part} is not among the answers"


def _faults(answer: Answer) -> Iterator[str]:
    """Only of the fields that this kind of answer uses: the others may hold anything."""
    if answer.choices:
        if not all(isinstance(choice, str) for choice in answer.choices):
            yield '`choices` must be texts, such as ("yes", "no")'
        if answer.follows:
            yield "a choice cannot have `follows`"
        return
    if not (isinstance(answer.follows, str | tuple | list) and all(isinstance(way, str) for way in answer.follows)):
        yield '`follows` must be a text such as "Phi(z)", or a list of texts'
    symbols = answer.symbols
    if not (isinstance(symbols, Mapping) and all(isinstance(it, str) or _is_range(it) for it in symbols.values())):
        yield '`symbols` must give each name a meaning or a range, such as {"d": "i/(1+i)"}'
    if variables := answer.variables:
        if not (isinstance(variables, Mapping) and all(map(_is_range, variables.values()))):
            yield '`variables` must give each name a range, such as {"x": (0, 50)}'
    elif not _is_range(answer.within):
        yield "`within` must be two numbers, such as (0, 1) or (-math.inf, math.inf)"
    accuracy = answer.digits if answer.tolerance is None else answer.tolerance
    if not (answer.whole or (isinstance(accuracy, Real) and isinstance(answer.absolute, Real))):
        yield "`digits`, `tolerance` and `absolute` must be numbers: 0.01 means 1%"


def _is_range(pair: Any) -> bool:
    return hasattr(pair, "__len__") and len(pair) == 2 and all(isinstance(end, Real) for end in pair)
