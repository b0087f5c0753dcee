"""Jinja templates that extend the shared page.html, and escape whatever is put in them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2

from .offline import offline_html


def templates_in(folder: Path, **filters: Callable[..., Any]) -> jinja2.Environment:
    """The templates of `folder`, with the filter `markdown` and any others."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([folder, Path(__file__).with_name("templates")]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= dict(markdown=offline_html, **filters)
    return environment
