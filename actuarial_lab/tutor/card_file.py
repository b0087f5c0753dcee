"""A card's memory as one small file in the learner's folder."""

import hashlib
import json
import os
from collections.abc import Callable
from itertools import count
from pathlib import Path

from filelock import FileLock

from ..files.saving import write_whole
from ..problems.problem import Problem
from ..resources import STATE
from .memory import Damaged, FromLaterRelease, Memory, as_data, from_data, merged, numbers_of

_LOCK_SECONDS = 5
_NOT_KEPT = "This card works, but may forget your work at a restart"


class CardFile:
    """The file of the card that was asked with `problem`. Nothing here raises: `tell` hears of a trouble, once."""

    def __init__(self, folder: Path, problem: Problem, tell: Callable[[str], None]) -> None:
        self._path = folder / STATE / "cards" / _name(problem)
        self._tell = tell
        self._told: set[type] = set()

    def read(self) -> Memory | None:
        try:
            return self._stored()
        except (OSError, Damaged, FromLaterRelease) as error:
            self._explain(error)
            return None

    def write(self, before: Memory, now: Memory) -> bool:
        """Store the change from `before` to `now`, and say whether that worked."""
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            # One lock for all cards, since the threads of a kernel share the name of write_whole's draft.
            with FileLock(self._path.with_name(".lock"), timeout=_LOCK_SECONDS):
                try:
                    stored = self._stored()
                except Damaged as error:
                    self._explain(error)
                    self._set_aside()
                    stored = None
                memory = merged(stored, before, now) if stored else now
                write_whole(self._path, json.dumps(as_data(memory), indent=1).encode())
        except (OSError, FromLaterRelease, NotImplementedError) as error:  # the last: a disk that has no locks
            self._explain(error)
            return False
        self._told.clear()
        return True

    def _stored(self) -> Memory | None:
        try:
            data = json.loads(self._path.read_bytes())
        except FileNotFoundError:
            return None
        except (ValueError, RecursionError):
            raise Damaged from None
        return from_data(data)

    def _set_aside(self) -> None:
        names = (self._path.with_name(f"damaged-{number}-{self._path.name}") for number in count(1))
        self._path.rename(next(name for name in names if not os.path.lexists(name)))

    def _explain(self, error: Exception) -> None:
        kind: type
        if isinstance(error, Damaged):
            kind, text = Damaged, f"This card's saved work cannot be read. The damaged file is kept in {STATE}/cards."
        elif isinstance(error, FromLaterRelease):
            kind, text = FromLaterRelease, f"{_NOT_KEPT}: its file is from a later release. Upgrade actuarial-lab."
        else:
            kind, text = OSError, f"{_NOT_KEPT}: {str(error).rstrip('.')}."
        if kind not in self._told:
            self._told.add(kind)
            self._tell(text)


def _name(problem: Problem) -> str:
    """Only numbers other than the author's count, so the book's card keeps its file when the problem is corrected.

    Windows forbids names such as "con.json", and takes "A" for "a".
    """
    numbers = numbers_of(problem)
    changed = {name: numbers[name] for name in problem.internal.changed}
    if not changed and problem.id == problem.id.lower():
        return f"card-{problem.id}.json"
    digest = hashlib.sha256(json.dumps([problem.id, changed], sort_keys=True).encode()).hexdigest()
    return f"card-{problem.id.lower()}+{digest[:12]}.json"
