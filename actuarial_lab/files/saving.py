"""Replacing a file that may hold someone's work."""

import os
import shutil
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that a crash leaves either the old content or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except PermissionError as error:
        raise PermissionError(f"{path} cannot be written. If it is open in another program, close it") from error
    finally:
        draft.unlink(missing_ok=True)
