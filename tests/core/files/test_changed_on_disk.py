"""Two programs that save one file, and a program that is killed while it saves."""

import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from quayplan.core.errors import FileChangedError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.on_disk import SeenFile, is_same_file

KILLED_WHILE_SAVING = """
import os, sys
from pathlib import Path
from quayplan.core.files.atomic import write_atomically
os.fsync = lambda _file: os._exit(9)
write_atomically(Path(sys.argv[1]), b"half")
"""


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _seconds: None)
    path = tmp_path / "주간 계획.quayplan"
    path.write_bytes(b"old")
    return path


def test_a_change_is_noticed_although_size_and_time_are_the_same(path):
    seen = SeenFile.now(path)
    before = path.stat()
    path.write_bytes(b"new")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(FileChangedError, match="주간 계획"):
        write_atomically(path, b"mine", seen)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"new"]


def test_a_file_that_has_appeared_is_a_change(path):
    seen = SeenFile.now(path.with_name("orders.json"))
    seen.path.write_bytes(b"theirs")
    with pytest.raises(FileChangedError):
        write_atomically(seen.path, b"mine", seen)


@pytest.mark.parametrize("meanwhile", [Path.touch, Path.unlink, lambda path: path.write_bytes(b"mine")])
def test_nothing_is_refused_where_nothing_would_be_lost(path, meanwhile):
    seen = SeenFile.now(path)
    meanwhile(path)
    seen = write_atomically(path, b"mine", seen)
    write_atomically(path, b"mine again", seen)
    assert path.read_bytes() == b"mine again"


def test_a_copy_can_be_saved_beside_a_changed_file(path):
    seen = SeenFile.now(path)
    path.write_bytes(b"theirs")
    assert write_atomically(path.with_name("copy"), b"mine", seen) == SeenFile.now(path.with_name("copy"))


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
def test_of_two_saves_at_the_same_moment_one_is_refused(path, monkeypatch, owner, step):
    seen = SeenFile.now(path)
    real_step = getattr(owner, step)

    def let_the_other_save_first(*arguments):
        monkeypatch.setattr(owner, step, real_step)
        write_atomically(path, b"theirs", seen)
        return real_step(*arguments)

    monkeypatch.setattr(owner, step, let_the_other_save_first)
    with pytest.raises(FileChangedError):
        write_atomically(path, b"mine", seen)
    assert path.read_bytes() == b"theirs"


def test_the_next_save_removes_what_a_killed_one_left(path):
    subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, path], check=False)
    assert sorted(each.read_bytes() for each in path.parent.iterdir()) == [b"half", b"old"]
    write_atomically(path, b"new")
    assert list(path.parent.iterdir()) == [path]


def test_another_files_draft_is_removed_only_once_it_is_old(path):
    for name in (".quayplan-in-use.tmp", ".quayplan-abandoned.tmp", "not-ours.tmp"):
        path.with_name(name).touch()
    for name in (".quayplan-abandoned.tmp", "not-ours.tmp"):
        os.utime(path.with_name(name), (1e9, 1e9))
    write_atomically(path, b"new")
    assert {each.name for each in path.parent.iterdir()} == {
        path.name,
        ".quayplan-in-use.tmp",
        "not-ours.tmp",
    }


def test_a_drive_that_cannot_follow_links_takes_files(path, monkeypatch):
    def refuse(*_arguments, **_options):
        raise OSError(errno.EINVAL, "The volume does not contain a recognized file system", None, 1005)

    with monkeypatch.context() as patch:
        patch.setattr(os.path, "realpath", refuse)
        write_atomically(path, b"new", SeenFile.now(path))
        assert is_same_file(path.parent / "a", path.parent / "b" / ".." / "a")
    assert path.read_bytes() == b"new"
