"""The life of the installed program, from its installer to its removal."""

from __future__ import annotations

import json
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from under_wine.steps import Failure, step, wait_for
from under_wine.wine import FOR_INNO_SETUP, Wine

_UNATTENDED = ("/VERYSILENT", "/SUPPRESSMSGBOXES", "/NORESTART")
_ENGLISH = {"QUAYPLAN_LANGUAGE": "en"}
_USERS_TYPES, _COMPUTERS_TYPES = r"HKCU\Software\Classes", r"HKLM\Software\Classes"
_WINDOW_TITLE = "1.* Quayplan$"
_PAGES = ("schedule", "terminal", "plan", "export", "studies", "solvers", "today")  # as Ctrl+1 to Ctrl+7
_SECONDS_TO_DRAW = 8
_ORDER_DAY = "2027-03-10"  # within the sample week
# The keys of File > Save shift sheets as PDF, and a word of its dialog's title, in both languages.
_PDF_KEYS, _PDF_TITLE = ("alt+f", "f"), "PDF"


class Installation:
    """Quayplan in a folder with a space and Korean letters, and one project beside it."""

    def __init__(self, wine: Wine) -> None:
        self._wine, self._screen = wine, wine.screen
        self._folder = wine.drive / "부두 계획" / "Quayplan"
        self._console, self._windowed = self._folder / "quayplan-cli.exe", self._folder / "quayplan.exe"
        self._resources = self._folder / "_internal" / "quayplan" / "resources"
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
        """Make the project on the command line."""
        with step("Plan the sample week by ship"):
            samples = self._resources / "samples"
            schedule = Path(shutil.copy(samples / "week.csv", self._project.with_suffix(".csv")))
            case = (schedule, "--terminal", samples / "week.terminal.json", "--generations", "1")
            if not self._json_of("plan", *case, "--save-project", self._project).get("ships"):
                raise Failure("The plan is not by ship.")

    def place_an_order(self) -> None:
        """Order one day's crews from that plan, and save the project over itself."""
        with step("Place an order"):
            page = self._project.with_suffix(".xlsx")
            results = ("--save-project", self._project, "--out", page)
            placed = self._json_of("order", self._project, "--day", _ORDER_DAY, *results)["orders"]
            saved = json.loads(self._project.read_bytes())["orders"]
            gangs = [[order["quay_crane"] for order in orders] for orders in (placed, saved)]
            if not any(gangs[0]) or gangs[0] != gangs[1] or not page.exists():
                raise Failure("The order was not placed, kept and written.")

    def replay(self) -> None:
        """Replay the self-test's downloads, in which every ship comes as published."""
        with step("Replay a week of downloads"):
            files = self._resources / "self-test"
            case = (files / "history", "--terminal", files / "terminal.json", "--generations", "1")
            costs = {way["name"]: way["cost"] for way in self._json_of("replay", *case)["policies"]}
            if not 0 < costs["hindsight"] == costs["published"]:
                raise Failure(f"The published times should cost as much as hindsight: {costs}")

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
            self._screen.focus(_WINDOW_TITLE)
            self._screen.press("ctrl+s")  # the project remembers the export, so closing would ask to save it

    def uninstall_while_running(self) -> None:
        """The uninstaller must refuse, and leave the program where it is."""
        with step("Try to uninstall while the window is open"), self._window({}):
            with suppress(Failure):  # its exit code says that it was cancelled
                self._run_uninstaller()
            wait_for("the uninstaller to end", lambda: not re.search("unins|_iu", self._processes()))
            if not self._console.exists():
                raise Failure("The uninstaller removed a running Quayplan.")

    def uninstall(self) -> None:
        """The program and its file type must go, and the project must stay."""
        with step("Uninstall"):
            self._run_uninstaller()
            wait_for("the program's folder to go", lambda: not self._folder.exists())
            classes = self._wine.run("reg", "query", _USERS_TYPES, stdout=subprocess.PIPE)
            if "quayplan" in classes.lower():
                raise Failure("The file type is still registered.")
            if not self._project.exists():
                raise Failure("The project has gone with the program.")

    def _run_uninstaller(self) -> None:
        self._wine.run(self._folder / "unins000.exe", *_UNATTENDED, variables=FOR_INNO_SETUP)

    def _json_of(self, *command: str | Path) -> Any:
        """Run a subcommand, and read its JSON as Korean PowerShell would."""
        output = self._wine.run(self._console, *command, "--json", "-", stdout=subprocess.PIPE)
        if not output.isascii():
            raise Failure("The JSON on standard output depends on the code page.")
        return json.loads(output)

    @contextmanager
    def _window(self, variables: dict[str, str]) -> Iterator[None]:
        self._wine.run("start", self._project, variables=variables)
        self._screen.focus(_WINDOW_TITLE)
        yield
        self._screen.focus(_WINDOW_TITLE)
        self._screen.press("ctrl+q")
        wait_for("the program and its workers to end", lambda: "quayplan.exe" not in self._processes())

    def _processes(self) -> str:
        return self._wine.run("tasklist", stdout=subprocess.PIPE)
