"""The samples that ship with the program. Each is an ordinary schedule file and terminal file."""

from dataclasses import dataclass
from pathlib import Path

from quayplan import resources
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import N_, _
from quayplan.core.project.project import Project


@dataclass(frozen=True)
class Sample:
    """A schedule and a terminal to try the program with. `key` is the stem of their files."""

    key: str
    _title: str
    _description: str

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

    def load(self) -> Project:
        """Read both files into a project that is ready to plan."""
        from quayplan.core.reading.read import read_schedule  # its parsers would slow the window's start

        terminal = load_terminal(self.terminal_path)
        return Project(terminal, read_schedule(self.schedule_path, terminal=terminal))


SAMPLES = (
    Sample(
        "week",
        N_("A week at a modern terminal"),
        N_(
            "17 ships at three berths, with 9 quay cranes, 60 AGVs and 46 yard cranes. "
            "The ships are invented and the costs are assumptions."
        ),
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
