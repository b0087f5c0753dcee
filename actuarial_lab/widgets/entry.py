"""One answer's row on a card: its box, what was read from it, and its verdict."""

import html
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets

from ..problems.answers import Answer, precision
from ..problems.expressions import Unreadable
from ..problems.text import to_html
from ..problems.verdicts import PartVerdict, verdict_html
from ..problems.wording import as_read
from .look import widget


class Entry:
    def __init__(self, answer: Answer, on_typing: Callable[[str], None], on_enter: Callable[[], None]) -> None:
        if answer.choices:
            self.box = widget(
                ipywidgets.Dropdown, options=["", *answer.choices], description=answer.label, classes="al-entry"
            )
        else:
            classes = "al-entry al-formula" if answer.variables else "al-entry"
            self.box = widget(ipywidgets.Text, description=answer.label, placeholder=_example(answer), classes=classes)
        self.answer = answer
        self.verdict = widget(ipywidgets.HTMLMath, classes="al-verdict")
        self.reading: Any = None  # most boxes never hold a calculation, and each widget slows the waking of a page
        self.view = widget(ipywidgets.HBox, [self.box, self.verdict], classes="al-part")
        self.box.observe(lambda change: on_typing(change.new), "value")
        self.box.on_msg(lambda _box, message, _buffers: on_enter() if message.get("event") == "submit" else None)

    def ask_for(self, answer: Answer, label: str) -> None:
        """Use the box for another answer, which has the same choices or none."""
        self.answer, self.box.description = answer, label
        if not answer.choices:
            self.box.placeholder = _example(answer)
            (self.box.add_class if answer.variables else self.box.remove_class)("al-formula")

    def show(self, typed: str, verdict: PartVerdict | None, constants: Mapping[str, float]) -> None:
        self.box.value = typed
        if verdict is not None:
            self.verdict.value = verdict_html(verdict, labelled=False)
        else:
            asked = "" if self.answer.choices else html.escape(precision(self.answer))
            self.verdict.value = f'<span class="al-muted">{asked}</span>'
        try:
            read = as_read(self.answer, typed, constants)
            shown = read and to_html(f"Read as {read}")
        except Unreadable as error:
            # It may quote what was typed, which MathJax must leave alone.
            why = f'<p class="al-muted mathjax_ignore">Not readable yet: {html.escape(str(error))}.</p>'
            shown = why if verdict is None else ""
        if shown and not self.reading:
            self.reading = widget(ipywidgets.HTMLMath, classes="al-read")
            self.view.children = [*self.view.children, self.reading]
        if self.reading:
            self.reading.value = shown


def _example(answer: Answer) -> str:
    if answer.variables:
        return "with * / ^ exp( ) ln( ) sqrt( )"
    return "a fraction, or with %" if answer.unit == "%" else answer.unit
