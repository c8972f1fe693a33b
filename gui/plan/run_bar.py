"""The buttons that start and stop a run, with its progress and its few options."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QToolButton, QWidget

from quayplan.core.i18n import _, pgettext
from quayplan.core.solvers.options import EFFORTS, Progress, effort_name
from quayplan.core.studies.reserve import RESERVES, reserve_help, reserve_label, with_reserve
from quayplan.gui.controls import ProgressBar, stacked
from quayplan.gui.document import Document
from quayplan.gui.widgets import ElidedLabel, plain_tooltip, set_primary

_PROGRESS_LINES = 10  # the width of the progress, in lines' heights


class RunBar(QWidget):
    """At rest it has Options and Plan, and during a run the progress and Stop."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._stopping = False
        self.plan_button = QPushButton(pgettext("button", "Plan"))
        self.stop_button = QPushButton(_("Stop"))
        self.stop_button.setToolTip(_("End the search and keep the best plan so far"))
        self.progress = ProgressBar()
        self.status = ElidedLabel("muted")
        self._progress = stacked(self.status, self.progress, spacing=0)
        self._progress.setFixedWidth(_PROGRESS_LINES * self.fontMetrics().height())

        self.afresh_action = QAction(_("Plan afresh"), self)
        self.afresh_action.setToolTip(_("Look for the cheapest plan, however much it differs from this one"))
        self.unpin_all_action = QAction(_("Unpin all"), self)
        self.options = QMenu(self, toolTipsVisible=True)
        self.options.aboutToShow.connect(self._list_options)
        self._options_button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._options_button.setText(_("Options"))
        self._options_button.setMenu(self.options)

        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 0, 0)
        row.addWidget(self._options_button)
        row.addWidget(self._progress)
        for button in (self.plan_button, self.stop_button):
            button.setMinimumWidth(72)
            row.addWidget(button)

    def show_state(self, *, running: bool, overtaken: bool) -> None:
        """Follow the project. After an edit during a run, which is `overtaken`, Plan starts again."""
        self._stopping &= running and not overtaken
        self.plan_button.setEnabled(overtaken or not running)
        self.plan_button.setVisible(overtaken or not running)
        self.stop_button.setEnabled(running and not self._stopping)
        self.stop_button.setVisible(running)
        set_primary(self.plan_button, overtaken or self._document.project.current_plan is None)
        set_primary(self.stop_button, not overtaken)
        self._options_button.setVisible(not running)
        self._progress.setVisible(running)
        if not running:
            self.progress.show_fraction(0)
            self.status.setText("")

    def show_stopping(self) -> None:
        """Say that Stop was heard, until the run ends."""
        self._stopping = True
        self.stop_button.setEnabled(False)
        self.status.setText(_("Stopping…"))

    def show_progress(self, progress: Progress) -> None:
        """The bar, the seconds and the generation."""
        if self._stopping:
            return
        self.progress.show_fraction(progress.fraction)
        said = [_("{seconds:.0f} s").format(seconds=progress.seconds)]
        if progress.generation:
            said.append(_("Generation {number:,}").format(number=progress.generation))
        self.status.setText(" · ".join(said))

    def _list_options(self) -> None:
        project = self._document.project
        self.options.clear()
        efforts = QActionGroup(self.options)
        self.options.addAction(_("How long to search")).setEnabled(False)
        for effort in EFFORTS:
            action = self.options.addAction(effort_name(effort), partial(self._choose_effort, effort))
            _offer_choice(efforts, action, chosen=effort == project.options.effort)
        self.options.addSeparator()
        reserves = QActionGroup(self.options)
        for percent in sorted({*RESERVES, project.studies.reserve}):
            action = self.options.addAction(reserve_label(percent), partial(self._choose_reserve, percent))
            action.setToolTip(plain_tooltip(reserve_help(project.terminal)))
            _offer_choice(reserves, action, chosen=percent == project.studies.reserve)
        self.options.addSeparator()
        self.afresh_action.setEnabled(project.plan is not None)
        pins = (project.pins, project.handover_pins, project.ship_pins, project.crew_pins)
        self.unpin_all_action.setEnabled(any(pins))
        self.options.addActions([self.afresh_action, self.unpin_all_action])

    def _choose_effort(self, effort: str) -> None:
        project = self._document.project
        options = replace(project.options, effort=effort)
        self._document.edit(_("Change the plan settings"), replace(project, options=options))

    def _choose_reserve(self, percent: float) -> None:
        self._document.edit(_("Change the reserve"), with_reserve(self._document.project, percent))


def _offer_choice(group: QActionGroup, action: QAction, *, chosen: bool) -> None:
    group.addAction(action)
    action.setCheckable(True)
    action.setChecked(chosen)
