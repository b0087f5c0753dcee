"""What Windows does with a file that is open in Excel, on any system."""

import errno
import io
import os
from contextlib import contextmanager
from pathlib import Path

import pytest


@contextmanager
def open_in_excel(locked, *, readable=True):
    """The file cannot be written, replaced or removed, and neither it nor a folder above it can be moved."""

    def refuse_if(forbidden, path):
        if forbidden:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))

    def guarded(real):
        def call(*paths, **options):
            for path in paths:
                refuse_if(locked.is_relative_to(path), path)
            return real(*paths, **options)

        return call

    def opening(path, mode="r", *others, real=io.open, **options):
        refuse_if(not isinstance(path, int) and Path(path) == locked and not (readable and mode in ("r", "rb")), path)
        return real(path, mode, *others, **options)

    with pytest.MonkeyPatch.context() as patch:
        for name in ("rename", "replace", "unlink"):
            patch.setattr(os, name, guarded(getattr(os, name)))
        patch.setattr(io, "open", opening)
        yield


def state(folder):
    """Every file with its content, and every folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
        if path.name != "lock"
    }
