"""Step 1: the new download, taken into the project."""

from dataclasses import replace

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.replanning.merge import Merge, merge_newer
from quayplan.gui.controls import button
from quayplan.gui.document import Document
from quayplan.gui.today import clock
from quayplan.gui.today.day import Day
from quayplan.gui.today.parts import Card
from quayplan.gui.today.review import ReviewDialog
from quayplan.gui.widgets import Action, ElidedLabel, set_role


class DownloadCard(Card):
    """A download is taken at once, with its news beside each ship. The review opens only for a decision."""

    def __init__(self, document: Document, day: Day, ask_for_file: Action) -> None:
        super().__init__(1, _("Download"))
        self._document = document
        self._day = day
        self._choices: dict[int, bool] = {}
        self._taken = document.project  # as the last update left it
        self.source = ElidedLabel("muted")
        self.summary = ElidedLabel()
        self.review_button = button(_("Review…"), self._review_again)
        self.review_button.setFlat(True)
        self.open_button = button(_("Open the new download…"), ask_for_file)
        self.header.addSpacing(8)
        self.header.addWidget(self.source, 1)
        self.header.addWidget(self.review_button)
        self.header.addWidget(self.open_button)
        self.column.addWidget(self.summary)

    @property
    def is_done(self) -> bool:
        """Whether the project has had news on this day."""
        project = self._document.project
        times = (project.schedule.downloaded, project.replan.start if project.replan else None)
        is_of_today = any(time and time.date() >= self._day.time.date() for time in times)
        return is_of_today or self._day.download is not None

    def take(self, newer: Schedule, terminal: Terminal) -> None:
        """Update the project. `terminal` is the one that reading `newer` gave."""
        project = self._document.project
        now = clock.time_of(newer)
        merge = merge_newer(project, newer, terminal, now)
        choices: dict[int, bool] | None = {}
        if merge.needs_decision:
            choices = self._reviewed(merge, {})
        if choices is None:
            return
        updated = merge.applied(choices)
        self._choices = choices
        self._taken = updated
        # Places that a file adds to an assumed terminal do not make it one of the user's own.
        self._document.edit(_("Update from a newer schedule"), updated, temporary=project.terminal.assumed)
        self._day.take_download(merge)

    def refresh(self) -> None:
        """Show which download the project rests on, and what the last one brought."""
        schedule = self._document.project.schedule
        merge = self._day.download
        downloaded = text.day_and_time(schedule.downloaded) if schedule.downloaded else ""
        self.source.setText(" · ".join(filter(None, (schedule.source, downloaded))))
        self.summary.setText(
            merge.summary if merge else _("Drop the terminal’s newest schedule on this window.")
        )
        set_role(self.summary, None if merge else "muted")
        self.review_button.setVisible(merge is not None)

    def _review_again(self) -> None:
        """The ticks can be changed until the schedule or its pins have been edited further."""
        merge = self._day.download
        project = self._document.project
        if merge is None:
            return
        is_as_taken = project.schedule == self._taken.schedule and project.ship_pins == self._taken.ship_pins
        choices = self._reviewed(merge, self._choices if is_as_taken else None)
        if choices is not None:
            self._choices = choices
            self._taken = merge.applied(choices)
            updated = replace(project, schedule=self._taken.schedule, ship_pins=self._taken.ship_pins)
            self._document.edit(_("Update from a newer schedule"), updated)

    def _reviewed(self, merge: Merge, choices: dict[int, bool] | None) -> dict[int, bool] | None:
        dialog = ReviewDialog(merge, clock.time_of(merge.newer) or self._day.time, choices, self)
        answer = dialog.choices if dialog.exec() else None
        dialog.deleteLater()
        return answer
