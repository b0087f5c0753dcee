"""What cards and explorers share: their style sheet, and a way to show a widget that also reads with no kernel."""

import functools
from pathlib import Path
from typing import Any

import ipywidgets
from IPython.display import display

# Each card and explorer carries the styles, since any one of them may be the only output on the page.
STYLE = f"<style>{Path(__file__).with_name('style.css').read_text(encoding='utf-8')}</style>"

# The widgets that were displayed in each of the last visits: loads of the page that woke this kernel.
_visits: list[list[ipywidgets.Widget]] = [[]]


@functools.cache
def _shared(kind: type) -> ipywidgets.Widget:
    return kind()


def widget(kind: type, *arguments: Any, classes: str = "", **options: Any) -> Any:
    """A widget with CSS classes. All share one layout and style, which cuts a chapter's messages by two thirds."""
    options["layout"] = _shared(ipywidgets.Layout)
    if hasattr(kind, "style"):
        options["style"] = _shared(kind.style.klass)
    return kind(*arguments, _dom_classes=classes.split(), **options)


def display_live(live: ipywidgets.Widget, stored: dict[str, str]) -> None:
    """Show a widget, with `stored` (by MIME type) in its place wherever there is no kernel."""
    _visits[-1].append(live)
    display({**live._repr_mimebundle_(), **stored}, raw=True)


def begin_visit() -> None:
    """A reloaded page gets new widgets, since JupyterLab fails to restore old ones from a busy kernel.

    Those of the last visit stay, as it may be another tab. Older ones are closed, or each reload would be slower.
    """
    _shared.cache_clear()
    _visits.append([])
    if len(_visits) > 2:
        for old in set(_visits.pop(0)) - set(_visits[0]):
            _close(old)


def _close(old: ipywidgets.Widget) -> None:
    for child in getattr(old, "children", ()):
        _close(child)
    old.close()
