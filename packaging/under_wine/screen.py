"""A virtual screen, and a user's eyes and fingers on it."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from under_wine.steps import Failure, run, wait_for


@dataclass(frozen=True)
class Screen:
    """`display` is X11's name for it."""

    display: str

    def windows(self, title: str) -> list[str]:
        """The visible windows whose title matches a regular expression."""
        search = ["xdotool", "search", "--onlyvisible", "--name", title]
        found = subprocess.run(search, env=self._variables, capture_output=True, check=False)
        return found.stdout.decode("ascii").split()

    def focus(self, title: str) -> None:
        """Wait for a window, and give it the keyboard, as a window manager would."""
        window = wait_for(f"a window called {title}", lambda: self.windows(title))[0]
        run("xdotool", "windowfocus", window, "sleep", "1", env=self._variables)

    def press(self, *keys: str) -> None:
        """Keys are named as in `ctrl+q`."""
        run("xdotool", "key", "--delay", "500", *keys, env=self._variables)

    def type(self, text: str) -> None:
        """Type into the window that has the keyboard."""
        run("xdotool", "type", "--delay", "50", text, env=self._variables)

    def photograph(self, picture: Path) -> None:
        """Save the whole screen."""
        run("import", "-silent", "-window", "root", picture, env=self._variables)

    @property
    def _variables(self) -> dict[str, str]:
        return {**os.environ, "DISPLAY": self.display, "LC_ALL": "C.UTF-8"}


@contextmanager
def virtual_screen() -> Iterator[Screen]:
    """A screen of the least size that Quayplan supports, on a display that nobody else has."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            if not (number := server.stdout.readline().strip()):
                raise Failure("Xvfb did not start.")
            yield Screen(f":{int(number)}")
        finally:
            server.terminate()
