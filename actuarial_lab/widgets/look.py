"""What cards and explorers share: their style sheet, and a way to show a widget that also reads with no kernel."""

import functools
from pathlib import Path
from typing import Any

import ipywidgets
from IPython.display import display

# Each card and explorer carries the styles, since any one of them may be the only output on the page.
STYLE = f"<style>{Path(__file__).with_name('style.css').read_text(encoding='utf-8')}</style>"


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
    display({**live._repr_mimebundle_(), **stored}, raw=True)
