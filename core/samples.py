"""The samples that ship with the program. Each is an ordinary schedule file and terminal file."""

from dataclasses import dataclass, replace
from pathlib import Path

from quayplan import resources
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import N_, _, in_every_language, pgettext
from quayplan.core.model.case import Case
from quayplan.core.model.names import numbered_yard, yard_name
from quayplan.core.model.terminal import Terminal, TimeModel
from quayplan.core.project.place_edits import change_yard
from quayplan.core.project.project import Project
from quayplan.core.project.shift_edits import change_shifts


@dataclass(frozen=True)
class Sample:
    """A schedule and a terminal to try the program with. `key` is the stem of their files."""

    key: str
    _title: str
    _description: str
    _terminal_name: str = ""  # when given, the terminal's names are put into the user's language
    _history: str = ""  # the folder with its terminal's past downloads, if it has any

    @property
    def title(self) -> str:
        """Its name in the user's language."""
        return _(self._title)

    @property
    def description(self) -> str:
        """What it holds and what is assumed, in the user's language."""
        return _(self._description)

    @property
    def schedule_path(self) -> Path:
        """The CSV file among the program's resources."""
        return resources.FOLDER / "samples" / f"{self.key}.csv"

    @property
    def terminal_path(self) -> Path:
        """The terminal file among the program's resources."""
        return resources.FOLDER / "samples" / f"{self.key}.terminal.json"

    @property
    def history_folder(self) -> Path | None:
        """Past downloads among the program's resources, for the replay."""
        return resources.FOLDER / "samples" / self._history if self._history else None

    def terminal(self) -> Terminal:
        """What its terminal file holds. The invented terminal has its names in the user's language."""
        terminal = load_terminal(self.terminal_path)
        return _translated(terminal, _(self._terminal_name)) if self._terminal_name else terminal

    @property
    def terminal_names(self) -> set[str]:
        """What its terminal is called, in any language."""
        return in_every_language(self._terminal_name or load_terminal(self.terminal_path).name)

    def load(self) -> Project:
        """Read both files into a project that is ready to plan."""
        from quayplan.core.reading.read import read_schedule  # its parsers would slow the window's start

        terminal = self.terminal()
        return Project(terminal, read_schedule(self.schedule_path, terminal=terminal))


def _translated(terminal: Terminal, name: str) -> Terminal:
    project = Project(replace(terminal, name=name))
    for index, yard in enumerate(terminal.yards):
        if numbered := numbered_yard(yard.name):
            project = change_yard(project, index, name=yard_name(*numbered))
    names = {n: {"name": pgettext("shift", shift.name)} for n, shift in enumerate(terminal.shifts)}
    return change_shifts(project, names).terminal


SAMPLES = (
    Sample(
        "week",
        N_("A week at a modern terminal"),
        N_(
            "17 ships at three berths, with 9 quay cranes, 60 AGVs and 46 yard cranes. "
            "The ships are invented and the costs are assumptions."
        ),
        N_("Haneul Bay Terminal (sample, assumed costs)"),
        "history",
    ),
    Sample(
        "study",
        N_("Table 1 of the study"),
        N_(
            "20 ships from Jang, Jang, Yang and Park, “Study on the Resource Allocation Planning of "
            "Container Terminal”. The table prints only six of the twelve yards. The costs are assumptions."
        ),
    ),
)
STUDY_SAMPLE = SAMPLES[1]


def table_1_case() -> Case:
    """The case of the study's experiment. As there, a ship may use all of any shift that it touches."""
    project = STUDY_SAMPLE.load()
    return Case(replace(project.terminal, time_model=TimeModel.WHOLE_SHIFT), project.schedule)
