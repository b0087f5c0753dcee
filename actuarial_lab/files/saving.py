"""Replacing files that may hold someone's work: one at a time, or several that belong together."""

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Write a file and wait for the disk, so that a crash or a power cut leaves either the old content or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.getpid()}.part")
    try:
        with _naming_a_lock(path, "written"):
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                _sync(file.fileno())
            # On Windows the only mode is read-only, and such a draft could not be removed.
            if path.exists() and os.name != "nt":
                shutil.copymode(path, draft)
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    _sync_names_in(path.parent)


class Changes:
    """Writes and moves that take effect at once, and are remembered so that they can be taken back."""

    def __init__(self) -> None:
        self._steps_back: list[Callable[[], None]] = []

    def write(self, path: Path, content: bytes, *, sync: bool = True) -> None:
        """Without `sync` the disk is not waited for. That suits the many pages that can be made again."""
        with _naming_a_lock(path, "written"):
            before = _content(path)
            if before == content:
                return
            self._make_folder(path.parent)
            self._steps_back.append(partial(_put_back, path, before))
            if sync:
                write_whole(path, content)
            else:
                path.write_bytes(content)

    def move(self, path: Path, free: Path) -> None:
        """Give a file or folder a name that nothing has."""
        with _naming_a_lock(path, "moved"):
            self._make_folder(free.parent)
            self._steps_back.append(partial(_move_back, free, path))
            path.rename(free)
        _sync_names_in(free.parent)

    def take_back(self) -> None:
        """The last first, and no further than a step that fails: a copy is never removed before its file is back."""
        while self._steps_back:
            self._steps_back.pop()()

    def _make_folder(self, folder: Path) -> None:
        if not folder.exists():
            self._make_folder(folder.parent)
            folder.mkdir(exist_ok=True)
            self._steps_back.append(partial(_remove_if_empty, folder))
            _sync_names_in(folder.parent)


@contextmanager
def all_or_nothing() -> Iterator[Changes]:
    """If the block fails, as it does on Windows at a file that is open in Excel, its changes are taken back."""
    changes = Changes()
    try:
        yield changes
    except BaseException as error:
        try:
            changes.take_back()
        except OSError as second:
            raise OSError(f"{str(error) or 'Stopped'}. Not every change could be taken back: {second}") from error
        if isinstance(error, OSError):
            raise type(error)(f"{explained(error)}. Nothing was changed") from error
        raise


def explained(error: Exception) -> str:
    """The error's message, but advice for the system's "Permission denied": a program may forbid even reading."""
    return _locked(error.filename, "used") if isinstance(error, PermissionError) and error.filename else str(error)


@contextmanager
def _naming_a_lock(path: Path, verb: str) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise PermissionError(_locked(path, verb)) from error


def _locked(path: Path, verb: str) -> str:
    what = "a file in it" if os.path.isdir(path) else "it"
    return f"{path} cannot be {verb}: permission denied. If {what} is open in another program, close it"


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _put_back(path: Path, before: bytes | None) -> None:
    if before is None:
        path.unlink(missing_ok=True)
    elif _content(path) != before:
        write_whole(path, before)


def _move_back(moved: Path, home: Path) -> None:
    if os.path.lexists(moved):
        moved.rename(home)


def _remove_if_empty(folder: Path) -> None:
    if not any(folder.iterdir()):
        folder.rmdir()


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # a shared folder may not know how
            raise


def _sync_names_in(folder: Path) -> None:
    """A new name is on the disk only once its folder is. Windows cannot open a folder for that."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
