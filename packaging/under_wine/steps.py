"""How the check reports its steps, fails, and remembers its set-up."""

from __future__ import annotations

import shlex
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

Found = TypeVar("Found")


class Failure(Exception):
    """Ends the check. Its text says what went wrong."""


@contextmanager
def step(title: str) -> Iterator[None]:
    """Say what is being done, and then how long it took."""
    print(f"== {title}", flush=True)
    began = time.perf_counter()
    yield
    print(f"   ok, {time.perf_counter() - began:.0f} s", flush=True)


def run(*command: str | Path, **options: Any) -> str:
    """Run a command that must succeed, and give its output if `stdout` is a pipe."""
    words = list(map(str, command))
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, check=True, **options)
    except subprocess.CalledProcessError as error:
        raise Failure(f"Exit code {error.returncode} from: {shlex.join(words)}") from None
    except subprocess.TimeoutExpired as error:
        raise Failure(f"No end after {error.timeout:.0f} s of: {shlex.join(words)}") from None
    return (done.stdout or b"").decode("utf-8", "replace")


def cached(folder: Path, recipe: object, make: Callable[[Path], object]) -> Path:
    """`folder`, filled by `make` unless an earlier run finished doing so from the same recipe."""
    stamp = folder.with_name(f"{folder.name}.made")
    if not (folder.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == repr(recipe)):
        with step(f"Set up {folder}"):
            stamp.unlink(missing_ok=True)
            make(emptied(folder))
            stamp.write_text(repr(recipe), encoding="utf-8")
    return folder


def emptied(folder: Path) -> Path:
    """`folder`, existing and with nothing in it."""
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def wait_for(what: str, condition: Callable[[], Found], seconds: float = 300) -> Found:
    """The first result of `condition` that is true."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise Failure(f"Waited {seconds:.0f} s in vain for {what}.")
        time.sleep(0.5)
    return found
