"""A fresh Windows, as far as Wine is one."""

from __future__ import annotations

import struct
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from under_wine.debian import LOCALE
from under_wine.screen import Screen
from under_wine.steps import cached, emptied, run

# In a Korean Wine, Inno Setup's compiler and installers crash as they start.
FOR_INNO_SETUP = {"LC_ALL": "C.UTF-8"}
_MOUNTS = ("proc", "dev", "sys", "tmp/.X11-unix")  # without sys Wine counts no cores, so no worker starts
# A LOGFONTW of 9 points, in place of Malgun Gothic. Wine's own font has lines too low for Korean.
_FONT = struct.pack("<5l8x64s", -12, 0, 0, 0, 400, "NanumBarunGothic".encode("utf-16-le"))
_PATIENCE = 1800  # seconds for one program: a message box would wait for ever
_SILENT: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


@dataclass(frozen=True)
class Wine:
    """`prefix` is Wine's folder for one Windows, and lies within the Debian at `root`."""

    root: Path
    prefix: Path
    screen: Screen

    @property
    def drive(self) -> Path:
        """Its drive C:, as Linux sees it."""
        return self.prefix / "drive_c"

    def path(self, path: Path) -> str:
        """What Windows calls a path on `drive`."""
        return str(PureWindowsPath("C:/", path.relative_to(self.drive)))

    def run(
        self,
        *command: str | Path,
        folder: Path | None = None,
        variables: dict[str, str] | None = None,
        **options: Any,
    ) -> str:
        """Run a Windows program, which must succeed. Each `Path` is one on `drive`."""
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        inside = self._inside(folder or self.drive, variables or {})
        return run(*inside, "wine", *words, **{"timeout": _PATIENCE, **options})

    @contextmanager
    def booted(self) -> Iterator[Wine]:
        """Wine's services start here with no output, or they would keep a later program's pipe open."""
        server = (*self._inside(self.prefix, {}), "wineserver")
        run(*server, "--persistent", **_SILENT)
        try:
            run(*self._inside(self.prefix, {}), "wineboot", timeout=_PATIENCE, **_SILENT)
            yield self
        finally:
            run(*server, "--kill")
            run(*server, "--wait")

    def _inside(self, folder: Path, variables: dict[str, str]) -> list[str | Path]:
        variables = {
            "PATH": "/usr/bin",
            "HOME": "/root",
            "LC_ALL": LOCALE,
            "DISPLAY": self.screen.display,
            "WINEPREFIX": f"/{self.prefix.relative_to(self.root)}",
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml=;winedbg.exe,winemenubuilder.exe=d",
            **variables,
        }
        settings = (f"{name}={value}" for name, value in variables.items())
        return ["chroot", self.root, "env", "-i", f"--chdir=/{folder.relative_to(self.root)}", *settings]


def fresh_wine(root: Path, screen: Screen) -> Wine:
    """One with nothing installed. Only a process with a mount namespace of its own may call this."""
    for name in _MOUNTS:
        (root / name).mkdir(exist_ok=True)
        run("mount", "--rbind", f"/{name}", root / name)

    def make(prefix: Path) -> None:
        with Wine(root, prefix, screen).booted() as wine:
            value = ("/v", "MessageFont", "/t", "REG_BINARY", "/d", _FONT.hex(), "/f")
            wine.run("reg", "add", r"HKCU\Control Panel\Desktop\WindowMetrics", *value, **_SILENT)

    new = cached(root / "wine" / "new", (LOCALE, _FONT), make)
    used = emptied(root / "wine" / "used")
    run("cp", "--archive", "--no-target-directory", new, used)
    return Wine(root, used, screen)
