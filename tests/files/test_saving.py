import errno
import os
import stat

import pytest

from actuarial_lab.files.saving import all_or_nothing, write_whole
from tests.files.locks import open_in_excel, state


@pytest.fixture
def old(tmp_path):
    (tmp_path / "marks.csv").write_bytes(b"old")
    return tmp_path / "marks.csv"


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_the_content_is_on_the_disk_before_it_gets_the_name_and_the_name_after(old, monkeypatch):
    synced = []

    def note(descriptor):
        found = os.fstat(descriptor)
        synced.append(("folder" if stat.S_ISDIR(found.st_mode) else found.st_size, old.read_bytes()))

    monkeypatch.setattr(os, "fsync", note)
    write_whole(old, b"newer")
    assert synced == [(5, b"old")] + ([] if os.name == "nt" else [("folder", b"newer")])


def test_a_folder_that_cannot_sync_is_still_written_to(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.EINVAL))
    write_whole(old, b"new")
    assert state(old.parent) == {"marks.csv": b"new"}


def test_a_full_disk_leaves_the_old_content_and_no_draft(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(OSError, match="space.*Nothing was changed"), all_or_nothing() as changes:
        changes.write(old, b"new")
    assert state(old.parent) == {"marks.csv": b"old"}


def test_ctrl_c_takes_back_every_kind_of_change(old, tmp_path):
    with pytest.raises(KeyboardInterrupt), all_or_nothing() as changes:
        changes.write(old, b"second")
        changes.write(old, b"third", sync=False)
        changes.move(old, tmp_path / "earlier" / "first" / old.name)
        changes.write(old, b"fourth")
        changes.write(tmp_path / "pages" / "page.html", b"page", sync=False)
        raise KeyboardInterrupt
    assert state(tmp_path) == {"marks.csv": b"old"}


def test_a_copy_stays_if_its_file_cannot_be_put_back(old, tmp_path):
    excel = open_in_excel(old)
    with pytest.raises(OSError, match="Not every change could be taken back: .*marks.csv"), all_or_nothing() as changes:
        changes.write(tmp_path / "copy.csv", b"old")
        changes.write(old, b"new")
        excel.__enter__()
        raise ValueError("a later step")
    excel.__exit__(None, None, None)
    assert state(tmp_path) == {"marks.csv": b"new", "copy.csv": b"old"}
