"""A student's notebook. It holds their statements as data, and no solver, steps or hints."""

import base64
import json
import re
import string
import zlib
from dataclasses import replace
from typing import Any

from .record import Record, Student, Task, answer_fields
from .writing import counted

VERSION = 2

_INTRODUCTION = """\
# {title}

**{name}** · {problems}. The numbers here are your own, so your answers will differ from your classmates'.

1. Choose **Run > Run All Cells**. Each problem gets a card with a box for each answer.
2. Type a number such as `0.0894` or `8,94%`, or a calculation such as `1000*1.05^-2`. {checking}
3. Press **Save my answers** at the end, and send your teacher the small file that it makes.

What you type is kept as you go. After a break or a restart, run all the cells again and it comes back."""


def packed(value: Any) -> str:
    """Text that cannot be read at a glance. It is no secret: `unpacked` needs no key."""
    return base64.b64encode(zlib.compress(json.dumps(value).encode())).decode()


def unpacked(text: str) -> Any:
    return json.loads(zlib.decompress(base64.b64decode(text)))


def notebook_bytes(record: Record, student: Student) -> bytes:
    """Built as plain JSON, since nbformat's validation of each cell would take most of a large class's time."""
    paper = {
        "version": VERSION,
        "homework": record.code,
        "student": student.name,
        "file": student.file,
        "problems": {task.id: _question(task, student, record.verdicts) for task in record.tasks},
    }
    introduction = _INTRODUCTION.format(
        title=_plain(record.title),
        name=_plain(student.name),
        problems=counted(len(record.tasks), "problem"),
        checking="**Check** tells you whether it is right, and costs nothing." if record.verdicts else "",
    )
    # JSON never has three quotation marks in a row, so no name can end this string.
    setup = f'homework = al.Homework(r"""{json.dumps(paper, ensure_ascii=False, indent=1)}""")'
    cells = [
        _text(introduction),
        _code(f"import actuarial_lab as al  # Run this cell first. It holds your numbers.\n\n{setup}", hidden=True),
    ]
    for number, task in enumerate(record.tasks, 1):
        marks = f"{task.weight:g} mark{'' if task.weight == 1 else 's'}"
        cells += [
            _text(f"## {number}. {_plain(task.heading)}\n\n*{marks}*"),
            _code(f'homework.ask("{task.id}")', shows=student.variant(task).statement),
            _code("# Room for your own work. It is not handed in.\n"),
        ]
    cells += [_text("## Hand in"), _code("homework.hand_in()")]
    notebook = {
        "cells": [{"id": f"cell-{number}", **cell} for number, cell in enumerate(cells)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, ensure_ascii=False, indent=1) + "\n").encode()


def _question(task: Task, student: Student, verdicts: bool) -> dict[str, Any]:
    variant = student.variant(task)
    question = {
        "statement": variant.statement,
        "givens": variant.givens,
        # How a part follows from the others is half of its solution.
        "parts": {part: answer_fields(replace(answer, follows="")) for part, answer in task.answers.items()},
    }
    if verdicts:
        key = {name: value for name, value in vars(variant).items() if name not in ("givens", "statement", "steps")}
        question["checks"] = packed({"key": key, "follows": {part: it.follows for part, it in task.answers.items()}})
    return question


def _plain(text: str) -> str:
    """Markdown that shows this text as it is."""
    risky = re.escape(string.punctuation.translate(dict.fromkeys(map(ord, ".,'-()?"))))
    return re.sub(f"[{risky}]", lambda sign: "\\\\$" if sign[0] == "$" else f"&#{ord(sign[0])};", text)


def _text(source: str) -> dict[str, Any]:
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def _code(source: str, *, hidden: bool = False, shows: str = "") -> dict[str, Any]:
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {"jupyter": {"source_hidden": True}} if hidden else {},
        "outputs": [{"output_type": "display_data", "data": {"text/markdown": shows}, "metadata": {}}] if shows else [],
        "source": source,
    }
