"""The life of the installed program, from its installer to its removal."""

from __future__ import annotations

import json
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from under_wine.steps import Failure, step, wait_for
from under_wine.wine import FOR_INNO_SETUP, Wine

_UNATTENDED = ("/VERYSILENT", "/SUPPRESSMSGBOXES", "/NORESTART")
_ENGLISH = {"QUAYPLAN_LANGUAGE": "en"}
_USERS_TYPES, _COMPUTERS_TYPES = r"HKCU\Software\Classes", r"HKLM\Software\Classes"
_PAGES = ("schedule", "terminal", "plan", "export")
_SECONDS_TO_DRAW = 8
# The keys of File > Save shift sheets as PDF, and a word of its dialog's title, in both languages.
_PDF_KEYS, _PDF_TITLE = ("alt+f", "f"), "PDF"


class Installation:
    """Quayplan in a folder with a space and Korean letters, and one project beside it."""

    def __init__(self, wine: Wine) -> None:
        self._wine, self._screen = wine, wine.screen
        self._folder = wine.drive / "부두 계획" / "Quayplan"
        self._console, self._windowed = self._folder / "quayplan-cli.exe", self._folder / "quayplan.exe"
        self._project = self._folder.parent / "주간 계획 1.quayplan"

    def install(self, installer: Path) -> None:
        """Install silently."""
        with step("Install"):
            place = f"/DIR={self._wine.path(self._folder)}"
            self._wine.run(installer, *_UNATTENDED, place, variables=FOR_INNO_SETUP)

    def self_test(self) -> None:
        """Run the self-test from each executable."""
        with step("Self-test quayplan-cli.exe"):
            self._wine.run(self._console, "self-test", folder=self._folder, variables=_ENGLISH)
        with step("Self-test quayplan.exe, in Korean and with no standard streams"):
            self._wine.run("start", "/wait", self._windowed, "self-test", folder=self._folder)

    def plan_the_sample(self) -> None:
        """Make the project on the command line, and read the JSON as Korean PowerShell would."""
        with step("Plan the sample week on the command line"):
            samples = self._folder / "_internal" / "quayplan" / "resources" / "samples"
            schedule = Path(shutil.copy(samples / "week.csv", self._project.with_suffix(".csv")))
            case = (schedule, "--terminal", samples / "week.terminal.json", "--generations", "1")
            results = ("--save-project", self._project, "--json", "-")
            output = self._wine.run(self._console, "plan", *case, *results, stdout=subprocess.PIPE)
            if not (output.isascii() and json.loads(output)):
                raise Failure("The JSON on standard output depends on the code page.")

    def use_project(self, project: Path) -> None:
        """From here on, open a copy of this one."""
        shutil.copy(project, self._project)

    def open_by_file_type(self) -> None:
        """As a double click does."""
        with step("Open a project by its file type"):
            # Windows reads the user's file types over the computer's. Wine reads only the computer's.
            self._wine.run("reg", "copy", _USERS_TYPES, _COMPUTERS_TYPES, "/s", "/f", stdout=subprocess.PIPE)
            with self._window({}):
                pass

    def take_pictures(self, folder: Path, language: str) -> None:
        """Save each page of the window as PNG, and the project's sheets as PDF, for a person to look at."""
        with step(f"Take pictures in {folder} ({language})"), self._window({"QUAYPLAN_LANGUAGE": language}):
            for number, page in enumerate(_PAGES, 1):
                self._screen.press(f"ctrl+{number}")
                time.sleep(_SECONDS_TO_DRAW)
                self._screen.photograph(folder / f"{language}-{page}.png")
            sheets = self._wine.drive / f"{language}-sheets.pdf"
            self._screen.press(*_PDF_KEYS)
            self._screen.focus(_PDF_TITLE)
            self._screen.press("Home", "shift+End")
            self._screen.type(self._wine.path(sheets))
            self._screen.press("Return")
            wait_for(sheets.name, sheets.exists)
            shutil.copy(sheets, folder)

    def uninstall(self) -> None:
        """The program and its file type must go, and the project must stay."""
        with step("Uninstall"):
            self._wine.run(self._folder / "unins000.exe", *_UNATTENDED, variables=FOR_INNO_SETUP)
            wait_for("the program's folder to go", lambda: not self._folder.exists())
            classes = self._wine.run("reg", "query", _USERS_TYPES, stdout=subprocess.PIPE)
            if "quayplan" in classes.lower():
                raise Failure("The file type is still registered.")
            if not self._project.exists():
                raise Failure("The project has gone with the program.")

    @contextmanager
    def _window(self, variables: dict[str, str]) -> Iterator[None]:
        title = "1.* Quayplan$"
        self._wine.run("start", self._project, variables=variables)
        self._screen.focus(title)
        yield
        self._screen.focus(title)
        self._screen.press("ctrl+q")
        wait_for("the program and its workers to end", lambda: "quayplan.exe" not in self._processes())

    def _processes(self) -> str:
        return self._wine.run("tasklist", stdout=subprocess.PIPE)
