"""An upload button, with a drop-down for each point that the file leaves open."""

from __future__ import annotations

import html
import warnings
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple

import ipywidgets

from ..files import claims, portfolios
from ..files.choices import Choice, ChoiceNeeded, shown
from ..files.mortality import reading
from ..resources import DATA
from .look import display_live, widget
from .waking import kept

Account = dict[str, str]
_UNANSWERED = "Choose…"
_STYLE = """<style>
.al-upload { border: 1px solid var(--jp-border-color2, #ddd); border-left: 4px solid #1b9e77;
  border-radius: 6px; padding: .6em 1em; max-width: 68em; }
.al-upload > * { flex-shrink: 0; }
.al-upload .widget-upload { width: auto; align-self: flex-start; padding: 0 1.1em; border-radius: 4px; }
.al-upload .widget-dropdown { width: auto; max-width: 48em; }
.al-upload .widget-html { font-size: var(--jp-content-font-size1); margin: 0 2px; }
.al-upload .widget-html > .widget-html-content { line-height: 1.55 !important; min-width: 0; }
</style>"""


def _life_table(content: bytes, **options: Any) -> tuple[Any, Account]:
    found = reading.read(content, **options)
    for warning in found.warnings:
        warnings.warn(warning, stacklevel=1)
    rates = ", ".join(f"{name}\u00a0=\u00a0{rate:.6g}" for name, rate in found.samples().items())
    return found.table, found.account | {"Rates": rates}


def _claims(content: bytes, **options: Any) -> tuple[Any, Account]:
    values, taken = claims.read(content, **options)
    summary = f"{len(values):,} values from {values.min():,.8g} to {values.max():,.8g}, mean {values.mean():,.6g}"
    return values, {"Taken": taken, "Read": summary}


class _Kind(NamedTuple):
    read: Callable[..., tuple[Any, Account]]
    sample: str


_KINDS = {
    "life table": _Kind(_life_table, "life-tables.csv"),
    "claim amounts": _Kind(_claims, "claim-amounts.csv"),
    "claim counts": _Kind(_claims, "claim-counts.csv"),
    "portfolio": _Kind(portfolios.read, "portfolio.csv"),
}


def _options(answers: Sequence[Choice]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for choice in answers:
        if choice.pick:
            options["pick"] = [*options.get("pick", []), *choice.pick]
        if choice.kind:
            options["kind"] = [*options.get("kind", []), choice.kind]
        if choice.column:
            options["column"] = choice.column
        options |= choice.others
    return options


class Upload:
    """A form that holds one file. It shows at once, with a made-up sample, so that the cells below it always run."""

    def __init__(self, kind: _Kind) -> None:
        self._read = kind.read
        # Jupyter drops a message from the browser above 10 MB, and the kernel never hears of it.
        self._button = widget(ipywidgets.FileUpload, description="Upload your file, up to 10 MB")
        self._button.observe(self._receive, "value")
        self._file_line, self._account = widget(ipywidgets.HTML), widget(ipywidgets.HTML)
        self._questions = widget(ipywidgets.VBox)
        parts = [
            self._button,
            self._file_line,
            self._questions,
            self._account,
            widget(ipywidgets.HTML, _STYLE),
        ]
        self._board = widget(ipywidgets.VBox, parts, classes="al-upload")
        self._open(f"{kind.sample} (a made-up sample)", (DATA / "samples" / kind.sample).read_bytes())
        while self._doubt:
            self._answer(len(self._answers), self._doubt.choices[0])
        self.internal = SimpleNamespace(show=self._show)

    @property
    def value(self) -> Any:
        """What was read. While the file is unusable or a choice is open, this raises ValueError."""
        if self._doubt:
            raise ValueError(f"{self._name}: {self._doubt.args[0]} Choose in the drop-down of the form above.")
        if self._trouble:
            raise ValueError(f"{self._name}: {self._trouble}")
        return self._value

    def __repr__(self) -> str:
        return f"<Upload of {self._name}>"

    def _receive(self, _change: Any) -> None:
        if self._button.value:
            file = self._button.value[-1]
            self._open(file.name, bytes(file.content))

    def _open(self, name: str, content: bytes) -> None:
        self._name, self._content = shown(name, 100), content
        self._asked: list[ChoiceNeeded] = []
        self._answers: list[Choice] = []
        self._attempt()

    def _answer(self, place: int, choice: Choice | None) -> None:
        """Later questions depend on this answer, so they are asked afresh."""
        self._answers[place:] = [choice] if choice else []
        del self._asked[len(self._answers) :]
        self._attempt()

    def _attempt(self) -> None:
        self._doubt: ChoiceNeeded | None = None
        self._lines: Account = {}
        self._value, self._trouble = None, ""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            try:
                self._value, self._lines = self._read(self._content, **_options(self._answers))
            except ChoiceNeeded as doubt:
                self._doubt = doubt
                self._asked.append(doubt)
            except ValueError as error:
                self._trouble = str(error)
        notes = [str(warning.message) for warning in caught if warning.category is UserWarning]
        self._file_line.value = _line("File", self._name)
        self._account.value = "".join(
            [
                *(_line(name, text) for name, text in self._lines.items()),
                *(_line("Note", note, "#b26a00") for note in notes),
                _line("Not read", self._trouble, "#cf3b2f") if self._trouble else "",
            ]
        )
        self._questions.children = [part for place in range(len(self._asked)) for part in self._question(place)]

    def _question(self, place: int) -> list[ipywidgets.Widget]:
        doubt = self._asked[place]
        labels = [_UNANSWERED, *(_label(choice) for choice in doubt.choices)]
        chosen = doubt.choices.index(self._answers[place]) + 1 if place < len(self._answers) else 0
        menu = widget(ipywidgets.Dropdown, options=[(label, k) for k, label in enumerate(labels)], value=chosen)
        menu.observe(lambda change: self._answer(place, (None, *doubt.choices)[change.new]), "value")
        return [widget(ipywidgets.HTML, html.escape(doubt.args[0])), menu]

    def _show(self) -> None:
        text = "\n".join(f"{name}: {text}" for name, text in ({"File": self._name} | self._lines).items())
        display_live(self._board, {"text/html": self._file_line.value + self._account.value, "text/plain": text})


def _label(choice: Choice) -> str:
    if choice.column:
        return f"column {choice.column}: {choice.label}"
    names = ", ".join(choice.pick) or choice.kind or ""
    return choice.label if names in choice.label else f"{names}: {choice.label}"


def _line(name: str, text: str, colour: str = "inherit") -> str:
    return f'<div style="color:{colour}"><b>{name}:</b> {html.escape(text)}</div>'


def upload(what: str) -> Upload:
    """Show a button that uploads a file of your own, with a drop-down for each point that the file leaves open.

    The result's `value` is what `read_life_table`, `read_claims` or `read_portfolio` gives for that file. Until you
    upload one, it is read from a made-up sample.

    Parameters
    ----------
    what
        "life table", "claim amounts", "claim counts" or "portfolio".

    Examples
    --------
    >>> import actuarial_lab as al
    >>> form = al.upload("claim amounts")
    >>> amounts = form.value
    """
    if what not in _KINDS:
        raise ValueError(f"what must be one of {', '.join(map(repr, _KINDS))}, got {what!r:.60}")
    form = kept(lambda: Upload(_KINDS[what]))
    form.internal.show()
    return form
