"""The row of buttons that starts and stops a run, with its progress."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QWidget

from quayplan.core.appraisal.review import review
from quayplan.core.i18n import N_, _, ngettext, pgettext
from quayplan.core.project.pins import typed_cells
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import EFFORTS, Progress
from quayplan.core.studies.reserve import RESERVES, reserve_help, reserve_label, with_reserve
from quayplan.gui.controls import ProgressBar
from quayplan.gui.document import Document
from quayplan.gui.plan.advanced import AdvancedDialog, unusual_settings
from quayplan.gui.plan.view_switch import ViewSwitch
from quayplan.gui.widgets import ElidedLabel, plain_tooltip, set_primary

_EFFORT_NAMES = {"quick": N_("Quick"), "normal": N_("Normal"), "thorough": N_("Thorough")}


class RunBar(QWidget):
    """Plan and Stop, the settings of a run, and the choice of views."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._stopping = False
        self.plan_button = QPushButton(pgettext("button", "Plan"))
        self.stop_button = QPushButton(_("Stop"))
        self.stop_button.setToolTip(_("End the search and keep the best plan so far"))
        self.effort = QComboBox()
        self.effort.setToolTip(_("How long to search for a cheaper plan"))
        self.effort.setAccessibleName(self.effort.toolTip())
        self.effort.addItems([_(_EFFORT_NAMES[effort]) for effort in EFFORTS])
        self.reserve = QComboBox()
        self.reserve.setAccessibleName(_("Reserve"))
        self.reserve.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.prove_button = QPushButton(_("Improve and prove"))
        self.prove_button.setToolTip(
            _("Let the exact solver better this plan, and prove how close it is to the best possible")
        )
        self.advanced_button = QPushButton(_("Advanced…"), flat=True)
        self.progress = ProgressBar()
        self.switch = ViewSwitch()
        self.status = ElidedLabel("muted")

        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for button in (self.plan_button, self.stop_button):
            button.setMinimumWidth(72)
            row.addWidget(button)
        for widget in (self.effort, self.reserve, self.prove_button, self.advanced_button):
            row.addWidget(widget)
        row.addWidget(self.progress, 1)
        row.addWidget(self.status, 2)
        row.addWidget(self.switch)
        self.effort.activated.connect(self._choose_effort)
        self.reserve.activated.connect(self._choose_reserve)
        self.advanced_button.clicked.connect(self._open_advanced)

    def show_state(self, *, running: bool, overtaken: bool) -> None:
        """Follow the project. After an edit during a run, which is `overtaken`, Plan starts again."""
        project = self._document.project
        current = project.current_plan
        self.plan_button.setEnabled(overtaken or not running)
        self._stopping &= running and not overtaken
        self.stop_button.setEnabled(running and not self._stopping)
        set_primary(self.plan_button, overtaken or (current is None and not running))
        set_primary(self.stop_button, running and not overtaken)
        self.prove_button.setEnabled(
            bool(current and not (running or current.origin.proven or review(current).violations))
        )
        self.effort.setCurrentIndex(EFFORTS.index(project.options.effort))
        self._show_reserve(project.studies.reserve)
        self.reserve.setToolTip(plain_tooltip(reserve_help(project.terminal)))
        for setting in (self.effort, self.reserve, self.advanced_button):
            setting.setEnabled(not running)
        self.progress.setVisible(running)
        if not running:
            self.progress.show_fraction(0)
            self.status.setText(" · ".join(filter(None, (*_pins(project), unusual_settings(project)))))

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

    def _choose_effort(self, index: int) -> None:
        project = self._document.project
        options = replace(project.options, effort=EFFORTS[index])
        self._document.edit(_("Change the plan settings"), replace(project, options=options))

    def _show_reserve(self, percent: float) -> None:
        steps = sorted({*RESERVES, percent})
        if steps != [self.reserve.itemData(k) for k in range(self.reserve.count())]:
            self.reserve.clear()
            for step in steps:
                self.reserve.addItem(reserve_label(step), step)
        self.reserve.setCurrentIndex(steps.index(percent))

    def _choose_reserve(self, index: int) -> None:
        project = with_reserve(self._document.project, self.reserve.itemData(index))
        self._document.edit(_("Change the reserve"), project)

    def _open_advanced(self) -> None:
        dialog = AdvancedDialog(self._document.project, self)
        dialog.accepted.connect(
            lambda: self._document.edit(
                _("Change the plan settings"), dialog.applied_to(self._document.project)
            )
        )
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


def _pins(project: Project) -> list[str]:
    typed = len(typed_cells(project))
    handovers = len(project.binding_handover_pins)
    pinned = len(project.case.cells(project.pins)) - typed
    kinds = (
        (typed, ngettext("{count:,} typed count kept", "{count:,} typed counts kept", typed)),
        (pinned, ngettext("{count:,} count pinned", "{count:,} counts pinned", pinned)),
        (handovers, ngettext("{count:,} hand-over pinned", "{count:,} hand-overs pinned", handovers)),
    )
    return [words.format(count=count) for count, words in kinds if count]
