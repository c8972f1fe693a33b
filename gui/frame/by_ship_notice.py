"""The notice that a project which was planned by berth will next be planned by ship."""

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import STUDY_SOLVERS
from quayplan.gui.document import Document
from quayplan.gui.settings import settings
from quayplan.gui.widgets import Banner

SEEN = "by_ship_notice_seen"
MOST_LINES = 3  # of pins that cannot be kept; the tooltip has them all


class ByShipNotice(Banner):
    """It shows when such a project is opened, until it is closed or the project is planned again.

    Once closed, it comes back only for a project with pins that cannot be kept.
    """

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        document.replaced.connect(self.refresh)
        document.changed.connect(self._hide_when_planned)

    def refresh(self) -> None:
        """Show what applies to the project that has been opened."""
        project = self._document.project
        self.hide()
        if not _is_from_before(project):
            return
        not_kept = _pins_not_kept(project)
        if not not_kept and (project.plan is None or settings().contains(SEEN)):
            return
        lines = [_("The next plan will be made by ship, with cranes for each ship. Its figures will differ.")]
        lines += not_kept[:MOST_LINES]
        if more := len(not_kept[MOST_LINES:]):
            message = ngettext("{count} more pin cannot be kept.", "{count} more pins cannot be kept.", more)
            lines.append(message.format(count=more))
        self.show_message("\n".join(lines), "warning" if not_kept else "info", _("Close"), self._close)
        self.setToolTip("\n".join(not_kept) if more else "")

    def _hide_when_planned(self) -> None:
        if not self.isHidden() and not _is_from_before(self._document.project):
            self._close()

    def _close(self) -> None:
        settings().setValue(SEEN, True)
        self.hide()


def _is_from_before(project: Project) -> bool:
    """Whether the project has yet to be planned by ship, and will be. The study's solvers never do that."""
    plan = project.plan
    if not project.terminal.plans_by_ship or project.options.solver in STUDY_SOLVERS:
        return False
    return plan is None or (plan.spans is None and plan.origin.solver not in STUDY_SOLVERS)


def _pins_not_kept(project: Project) -> tuple[str, ...]:
    try:
        return with_berth_pins(project.case).not_kept
    except InputError:  # the Plan step says why there can be no plan
        return ()
