"""The sheets, the feedback and the report, from their templates."""

from pathlib import Path
from typing import Any

from ..pages.templating import templates_in
from ..problems.answers import precision
from .writing import counted, listed


def mark_text(mark: float) -> str:
    return f"{round(mark, 2):.10g}"


_TEMPLATES = templates_in(
    Path(__file__).with_name("templates"), mark=mark_text, precision=precision, counted=counted, listed=listed
)


def page(template: str, **values: Any) -> bytes:
    return _TEMPLATES.get_template(f"{template}.html").render(values).encode()
