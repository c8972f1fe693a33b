"""A virtual environment that fills itself once, and after that needs no network."""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from linux_packages import provide_for_venv

OLDEST_PYTHON = (3, 11)


def require_python() -> None:
    if sys.version_info < OLDEST_PYTHON:
        needed, found = (".".join(map(str, version[:2])) for version in (OLDEST_PYTHON, sys.version_info))
        sys.exit(f"Quayplan needs Python {needed} or later. This is Python {found}.")


@dataclass(frozen=True)
class Environment:
    folder: Path

    @property
    def python(self) -> Path:
        return self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    def module(self, name: str, *arguments: str) -> list[str]:
        """The command that runs a module, which no file in the working folder can shadow."""
        return [str(self.python), "-P", "-m", name, *arguments]

    def install(self, arguments: list[str], *made_from: Path) -> None:
        """`pip install`, unless that was done since the files `made_from` last changed or moved."""
        stamp = self.folder / f"installed-{_digest(*arguments)}"
        state = _digest(*(f"{path}{path.read_text(encoding='utf-8')}" for path in made_from))
        if self.python.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == state:
            return
        print(f"Setting up {self.folder}. This takes a minute or two, once.", file=sys.stderr)
        if not self._works():
            self._create()
        if self.pip_install(*arguments):
            sys.exit("The set-up failed: see above. It needs the internet once. Run the same command again.")
        stamp.write_text(state, encoding="ascii")

    def pip_install(self, *arguments: str) -> int:
        """Its words go to standard error, so that the program's own output can be piped."""
        command = self.module("pip", "install", "--quiet", "--disable-pip-version-check", *arguments)
        return subprocess.call(command, cwd=self.folder.parent, stdout=sys.stderr)

    def _works(self) -> bool:
        probe = self.module("pip", "--version")
        return self.python.exists() and not subprocess.run(probe, capture_output=True, check=False).returncode

    def _create(self) -> None:
        if not find_spec("ensurepip"):
            provide_for_venv()
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(self.folder)], stdout=sys.stderr):
            sys.exit(f"{self.folder} could not be made: see above.")


def _digest(*texts: str) -> str:
    return hashlib.sha256(ascii(texts).encode("ascii")).hexdigest()[:16]
