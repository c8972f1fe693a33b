"""Estimating the counts that are missing, and saying what that was based on."""

from PySide6.QtWidgets import QInputDialog

from quayplan.core.assumptions.estimates import MOST_MOVES_PER_HOUR, usual_pace
from quayplan.core.i18n import _
from quayplan.core.project.estimate_edits import estimate_again, estimate_missing_counts
from quayplan.gui.document import Document
from quayplan.gui.widgets import Banner


class Estimator:
    """Each action is one step to undo, and reports in `notice`."""

    def __init__(self, document: Document, notice: Banner) -> None:
        self._document, self._notice = document, notice
        self._pace: int | None = None  # that the user gave

    def forget(self) -> None:
        self._pace = None

    def estimate(self) -> None:
        project = estimate_missing_counts(self._document.project, self._pace)
        self._document.edit(_("Estimate missing counts"), project)
        self._report()

    def change_pace(self) -> None:
        title, caption = _("Change the pace"), _("Moves for each hour that a ship stays:")
        pace, agreed = QInputDialog.getInt(
            self._notice, title, caption, self._pace_now(), 1, MOST_MOVES_PER_HOUR
        )
        if agreed:
            self._pace = pace
            self._document.edit(title, estimate_again(self._document.project, pace))
            self._report()

    def _pace_now(self) -> int:
        return self._pace or round(usual_pace(self._document.project.schedule.calls))

    def _report(self) -> None:
        text = _(
            "Counts marked ≈ are estimates: from other calls of the vessel or its service, or else at "
            "{pace:,} moves for each hour of the stay. Type over them once you know better."
        )
        self._notice.show_message(
            text.format(pace=self._pace_now()), "info", _("Change the pace…"), self.change_pace
        )
