import errno
import os
import time
from pathlib import Path

import pytest

from quayplan.core.errors import InputError, WriteError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.source import read_source


@pytest.fixture
def old(tmp_path, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _seconds: None)
    path = tmp_path / "계획 1.xlsx"
    path.write_bytes(b"old")
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_new_content_replaces_the_old(old):
    write_atomically(old, b"new")
    assert contents(old.parent) == {old.name: b"new"}


@pytest.mark.parametrize(
    ("owner", "step"), [(Path, "is_dir"), (Path, "open"), (os, "fsync"), (Path, "replace")]
)
@pytest.mark.parametrize(
    ("code", "advice"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "Excel"), (errno.EIO, "Broken")]
)
def test_a_failure_at_any_step_leaves_only_the_old_file(old, monkeypatch, owner, step, code, advice):
    def fail(*_arguments):
        raise OSError(code, "Broken")

    with (
        monkeypatch.context() as patch,
        pytest.raises(WriteError, match=f"계획 1.xlsx was not saved.*{advice}"),
    ):
        patch.setattr(owner, step, fail)
        write_atomically(old, b"new")
    assert contents(old.parent) == {old.name: b"old"}


def test_a_file_that_is_held_briefly_is_still_saved(old, monkeypatch):
    refusals, replace = [PermissionError(errno.EACCES, "")] * 2, Path.replace

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"


def test_a_folder_or_a_missing_folder_is_explained(tmp_path):
    with pytest.raises(WriteError, match="name of a folder"):
        write_atomically(tmp_path, b"")
    with pytest.raises(WriteError, match="folder does not exist"):
        write_atomically(tmp_path / "gone" / "plan.xlsx", b"")
    with pytest.raises(WriteError, match="Try another name"):
        write_atomically(tmp_path / "a\0b", b"")


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_a_link_and_the_files_mode_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old)
    write_atomically(link, b"new")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_reading_stops_at_the_size_limit(old):
    assert read_source(old, 3) == b"old"
    with pytest.raises(InputError, match="larger than the limit"):
        read_source(old, 2)


def test_a_file_that_another_program_has_locked_is_explained(old, monkeypatch):
    def locked(*_arguments):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match="open in Excel"):
        read_source(old, 3)
