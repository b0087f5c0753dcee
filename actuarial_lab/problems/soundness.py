"""Checking a problem's definition. `actuarial-lab validate` and the tests of the lab's own problems both use this."""

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from inspect import cleandoc
from typing import Any

from .bugs import Bug
from .case import Case, Others
from .definition import free_givens
from .expressions import Unreadable, read
from .givens import NoSolution, positions
from .judging import RIGHT_KINDS
from .places import Place
from .text import show, to_html

VARIANTS = 200
# Enough for a class in which few students share an answer.
_FEWEST_DIFFERENT_ANSWERS = 50
# Reading HTML back is the slow check, and a fault of markup shows at almost any numbers.
_VARIANTS_TO_RENDER = 3
# A shorter number in a hint, such as 12 or 0.05, is too often the answer by chance.
_DIGITS_OF_A_LEAK = 3
# Half a unit in a printed number's last place, and a little for the book's own rounding on the way.
_PRINTED_ROUNDING = 0.51

_KINDS: tuple[Others, Others] = ("mistakes", "readings")
_NUMBER = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?%?")
_FORMULA = re.compile(r"\\\(.*?\\\)|\\\[.*?\\\]", re.DOTALL)
_BAD_MARKUP = {
    r"\$": "a $ has no partner. Write \\$ for a dollar sign",
    r"\\[a-z]+": "TeX stands outside a $formula$",
    r"\[\[": "a blank is not closed, or holds a bracket",
    r"<pre>": "an indented line shows as code",
    r"undefined": "a blank shows “undefined”",
}


class Advice(Bug):
    """A weakness that gives no wrong key and no unfair mark."""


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
    for check in (_same_answers_again, _printed_results, _leaks, _statement_shows_the_givens, _sliders, _painting):
        found.run(check, case)
    variants = found.variants(case)
    for variant in variants:
        found.at_any_numbers(variant)
    for each in [case, *variants[:_VARIANTS_TO_RENDER]]:
        found.run(_markup, each)
    if variants:
        found.run(_others_are_recognised, case, variants)
        found.run(_variety, case, variants)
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

    def run(self, check: Callable[..., Iterator[Bug]], *arguments: Any) -> None:
        try:
            for bug in check(*arguments):
                self.add(bug)
        except Bug as bug:
            self.add(bug)

    def at_own_numbers(self, case: Case) -> bool:
        """False if there are no answers, and so nothing more to check."""
        self.run(_solution, case)
        if self._by_place:
            self.run(_unfilled, case, _texts_of_the_givens(case))
            return False
        self.at_any_numbers(case)
        self.run(_picture, case)
        return True

    def at_any_numbers(self, case: Case) -> None:
        self.run(_key_is_accepted, case)
        self.run(_unfilled, case, _texts(case))
        self.run(_others, case)

    def variants(self, case: Case) -> list[Case]:
        drawn: list[Case] = []
        try:
            drawn.extend(case.variant(seed, on_bug=self.add) for seed in range(VARIANTS))
        except Bug as bug:
            self.add(bug)
        return drawn


# A text's place, its template, and the values that it may name.
_Text = tuple[Place, Any, Any]


def _texts_of_the_givens(case: Case) -> Iterator[_Text]:
    definition = case.definition
    yield ("statement",), definition.statement, case.givens
    yield from ((("hints", number), hint, case.givens) for number, hint in enumerate(definition.hints))
    for kind in _KINDS:
        yield from (((kind, n), other.message, case.givens) for n, other in enumerate(getattr(definition, kind)))


def _texts(case: Case) -> Iterator[_Text]:
    definition = case.definition
    yield from _texts_of_the_givens(case)
    yield from ((("steps", number), step, case.values) for number, step in enumerate(definition.steps))
    if not case.changed:
        yield from ((("requires", n), text, case.givens) for n, (_, text) in enumerate(definition.requires))
        yield from ((("misprints", n), m.right, case.values) for n, m in enumerate(definition.misprints))


def _filled(case: Case, texts: Iterator[_Text]) -> Iterator[tuple[Place, str | Bug]]:
    for place, template, values in texts:
        try:
            yield place, case.text(place, template, values)
        except Bug as bug:
            yield place, bug
        except NoSolution as error:
            yield place, case.bug(place, f"it raises NoSolution, which only the solver may: {error}")


def _unfilled(case: Case, texts: Iterator[_Text]) -> Iterator[Bug]:
    for name in ("steps", "hints"):
        if isinstance(texts_given := getattr(case.definition, name), str) and texts_given:
            yield case.bug((name,), "it must be a list of texts: put [ ] around it")
            return
    yield from (text for _, text in _filled(case, texts) if isinstance(text, Bug))


def _solution(case: Case) -> Iterator[Bug]:
    try:
        values = case.values
    except NoSolution as error:
        yield case.bug(("givens",), f"the problem's own numbers have no solution: {error}")
        return
    for part, answer in case.definition.answers.items():
        try:
            case.answer(part)
        except NoSolution:
            low, high = map(show, answer.within)
            what = f"the solver gives {show(values[part])}, but `within` allows only {low} to {high}"
            yield case.bug(("answers", part), what)


def _key_is_accepted(case: Case) -> Iterator[Bug]:
    for part, right in case.answers.items():
        verdict = case.judge(part, right)
        if verdict.kind != "right":
            yield case.bug(("answers", part), f"the solver's own answer, {right!r:.60}, is refused. {verdict.message}")


def _values_of_others(case: Case, kind: Others) -> Iterator[tuple[Place, str, Any]]:
    """The place, the part and the value, or else the error, of each mistake or reading that applies."""
    for number, other in enumerate(getattr(case.definition, kind)):
        for part in other.parts:
            try:
                value = case.other_value(kind, number, part, case.values)
            except (Bug, NoSolution) as error:
                value = error
            if value is not None:
                yield (kind, number, part), part, value


def _kind_of_verdict(case: Case, part: str, value: Any) -> str:
    """A broken mistake or reading is a finding of its own, and must not hide those of its neighbours."""
    try:
        return case.judge(part, value, on_broken_mistake=lambda _: None).kind
    except Bug:
        return ""


def _others(case: Case) -> Iterator[Bug]:
    for kind in _KINDS:
        for place, part, value in _values_of_others(case, kind):
            if isinstance(value, Bug):
                yield value
            elif not isinstance(value, NoSolution):
                verdict = _kind_of_verdict(case, part, value)
                if kind == "mistakes" and verdict in RIGHT_KINDS:
                    yield case.bug(place, f"it gives {show(value)}, which is marked right")
                elif verdict not in ("", *(("mistake", "too few digits") if kind == "mistakes" else RIGHT_KINDS)):
                    yield case.bug(place, f"it gives {show(value)}, whose verdict is “{verdict}”")


def _others_are_recognised(case: Case, variants: Sequence[Case]) -> Iterator[Bug]:
    for kind, wanted in zip(_KINDS, ("mistake", "other reading"), strict=True):
        unseen = dict.fromkeys(range(len(getattr(case.definition, kind))), "it gives no value")
        for each in [case, *variants]:
            for (_, number, _), part, value in _values_of_others(each, kind) if unseen else ():
                if number not in unseen:
                    continue
                if isinstance(value, NoSolution):
                    unseen[int(number)] = f"it fails: {value.__cause__ or value}"
                elif isinstance(value, Bug) or _kind_of_verdict(each, part, value) in (wanted, ""):
                    del unseen[int(number)]
                else:
                    unseen[int(number)] = "it cannot be told from the right answer"
        for number, why in unseen.items():
            yield case.bug((kind, number), f"no student would ever be told of it, in {len(variants)} variants: {why}")


def _same_answers_again(case: Case) -> Iterator[Bug]:
    if any(case.at(case.numbers).answers != case.answers for _ in range(3)):
        yield case.bug(("solve",), "the same numbers gave different answers. Give a simulation a fixed seed")


def _printed_results(case: Case) -> Iterator[Bug]:
    misprinted = {misprint.part for misprint in case.definition.misprints}
    for part, text in case.definition.printed.items():
        right = case.answers[part]
        if part in misprinted and _rounds_to(right, text):
            yield case.bug(("printed", part), f"{text} is listed as a misprint, but the solver agrees with it")
        elif not (part in misprinted or _rounds_to(right, text) or _kind_of_verdict(case, part, text) in RIGHT_KINDS):
            yield case.bug(("printed", part), f"it is {text}, but the solver gives {show(right)}")


def _rounds_to(value: Any, text: str) -> bool:
    with contextlib.suppress(Unreadable, TypeError):
        return any(abs(e.value() - value) <= _PRINTED_ROUNDING * (e.last_place or 0) for e in read(str(text)))
    return False


def _numbers_in(text: str) -> set[str]:
    return {number.replace(",", "") for number in _NUMBER.findall(text.replace("{,}", ",").replace("\\%", "%"))}


def _leaks(case: Case) -> Iterator[Bug]:
    """What a student sees before the worked steps must not hold an answer, unless the statement has that number."""
    texts = {place: text for place, text in _filled(case, _texts_of_the_givens(case)) if isinstance(text, str)}
    stated = _numbers_in(texts.pop(("statement",), ""))
    numeric = [part for part, value in case.answers.items() if not isinstance(value, str)]
    for place, text in (texts | {("note",): case.definition.note}).items():
        for number in sorted(_numbers_in(text) - stated):
            if len(number.rstrip("%").replace(".", "").strip("0")) >= _DIGITS_OF_A_LEAK:
                parts = (part for part in numeric if _kind_of_verdict(case, part, number) == "right")
                yield from (case.bug(place, f"it gives away the answer to part {part}, {number}") for part in parts)


def _markup(case: Case) -> Iterator[Bug]:
    for place, text in [*_filled(case, _texts(case)), (("note",), case.definition.note)]:
        if isinstance(text, str):
            prose = _FORMULA.sub("", to_html(cleandoc(text).replace("\\$", "")))
            yield from (case.bug(place, what) for pattern, what in _BAD_MARKUP.items() if re.search(pattern, prose))


def _slider_ends(case: Case) -> Iterator[tuple[str, list[Case]]]:
    """Each given that moves, with the problem at those ends of its slider where the derived givens have values."""
    for name, given in free_givens(case.definition).items():
        stops, ends = positions(given, case.numbers[name]), []
        for stop in stops[:1] + stops[-1:]:
            with contextlib.suppress(NoSolution):
                ends += [case.at(case.numbers | {name: stop})] if stop != case.numbers[name] else []
        yield name, ends


def _statement_shows_the_givens(case: Case) -> Iterator[Bug]:
    def statement(at: Case) -> str:
        return at.text(("statement",), at.definition.statement, at.givens)

    for name, ends in _slider_ends(case):
        with contextlib.suppress(NoSolution):
            if ends and all(statement(end) == statement(case) for end in ends):
                drawn = free_givens(case.definition)[name].draw
                unfair = drawn and any(_answers(end) not in (None, case.answers) for end in ends)
                bug = case.bug(("givens", name), f"it can change, but the statement never shows it. Write [[{name}]]")
                yield bug if unfair else Advice(*bug.args)


def _answers(case: Case) -> Any:
    with contextlib.suppress(NoSolution):
        return case.answers
    return None


def _picture(case: Case) -> Iterator[Bug]:
    try:
        case.picture()
    except NoSolution as error:
        yield case.bug(("picture",), f"it raises NoSolution at the problem's own numbers: {error}")


def _sliders(case: Case) -> Iterator[Bug]:
    for name, ends in _slider_ends(case):
        for end in ends:
            try:
                if end.answers:
                    end.picture()
            except Bug as bug:
                yield bug
            except NoSolution as error:
                if error.__cause__:
                    what = f"the arithmetic breaks ({error.__cause__}). Narrow the range, or say why in `requires`"
                    yield Advice(*end.bug(("givens", name), what).args)


def _painting(case: Case) -> Iterator[Bug]:
    from ..plots.painter import Painter  # the quick checks should not wait for matplotlib

    with contextlib.suppress(NoSolution):
        if picture := case.picture():
            try:
                Painter().jpeg(picture.internal)
            except Exception as error:
                yield case.bug(("picture",), f"it cannot be drawn: {error!r}")


def _variety(case: Case, variants: Sequence[Case]) -> Iterator[Bug]:
    numeric = [part for part, value in case.answers.items() if not isinstance(value, str)]
    different = len({tuple(f"{variant.answers[part]:.6g}" for part in numeric) for variant in variants})
    if numeric and different < _FEWEST_DIFFERENT_ANSWERS:
        what = f"{len(variants)} variants have only {different} different answers, so students will share them"
        yield Advice(*case.bug(("givens",), what).args)
