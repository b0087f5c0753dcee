"""Pointing at a piece of a problem's definition, in words and by its line in the author's file."""

import ast
import contextlib
import inspect
import linecache
import traceback
from dataclasses import dataclass
from pathlib import Path

# The way from the call of `Problem` to one piece: ("solve",), ("hints", 0), ("mistakes", 1, "price").
Place = tuple[str | int, ...]

_ONE_OF = {"answers": "part", "printed": "printed result of", "requires": "requirement"}


def in_words(place: Place) -> str:
    """Such as "mistake 2, part price"."""
    if len(place) == 1:
        return str(place[0])
    argument, item, *parts = place
    one = _ONE_OF.get(str(argument), str(argument).removesuffix("s"))
    return ", part ".join([f"{one} {item + 1 if isinstance(item, int) else item}", *map(str, parts)])


@dataclass(frozen=True)
class Line:
    file: str
    number: int

    def __str__(self) -> str:
        in_a_cell = self.file.startswith("<") or Path(self.file).parent.name.startswith("ipykernel_")
        return f"line {self.number} of its cell" if in_a_cell else f"{Path(self.file).name}, line {self.number}"


def calling_line() -> Line:
    """The nearest line on the stack that is outside this folder."""
    frame = inspect.currentframe()
    assert frame is not None
    ours = __name__.rpartition(".")[0]
    while frame.f_back and frame.f_globals.get("__package__") == ours:
        frame = frame.f_back
    return Line(frame.f_code.co_filename, frame.f_lineno)


def failing_line(error: BaseException, file: str) -> Line | None:
    """The last line of `file` that the error passed through."""
    numbers = [number for frame, number in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == file]
    return Line(file, numbers[-1]) if numbers else None


def line_of(place: Place, call: Line, quote: str = "") -> Line:
    """Where a piece is written, given the line of the call. `quote` is some of its text, if that is known."""
    linecache.checkcache(call.file)
    lines = linecache.getlines(call.file)
    first = last = call.number
    with contextlib.suppress(SyntaxError, StopIteration):  # a notebook's cell may hold more than Python
        calls = (node for node in ast.walk(ast.parse("".join(lines))) if isinstance(node, ast.Call))
        node: ast.expr = next(each for each in calls if each.lineno == call.number and _inside(each, place[0]))
        for step in place:
            if (inner := _inside(node, step)) is None:
                break
            node = inner
        first, last = node.lineno, node.end_lineno or node.lineno
    # A text may be written under a name of its own, above the call.
    nearest_first = [*range(first, min(last, len(lines)) + 1), *range(min(first, len(lines)), 0, -1)]
    return Line(call.file, next((n for n in nearest_first if quote and quote in lines[n - 1]), first))


def _inside(node: ast.expr, step: str | int) -> ast.expr | None:
    match node:
        case ast.Call(keywords=keywords):
            return next((keyword.value for keyword in keywords if keyword.arg == step), None)
        case ast.Dict(keys=keys, values=values):
            names = [getattr(key, "value", None) for key in keys]
            return values[names.index(step)] if step in names else None
        case ast.List(elts=items) | ast.Tuple(elts=items) if isinstance(step, int) and step < len(items):
            return items[step]
    return None
