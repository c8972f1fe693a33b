"""The shifts that are over: their crews ordered, called late and idle, and what they cost."""

from datetime import datetime

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.i18n import _, ngettext, pgettext
from quayplan.core.model.past import PastCrews, PastShift
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.replanning.history import past_until
from quayplan.gui.importing.tables import Picker, TextTable
from quayplan.gui.widgets import label, shortened

_FLEET_DIGITS = 24  # the width to which a fleet's name is cut


class PastView(QWidget):
    """One kind of crews at a time, with the latest shift first."""

    def __init__(self) -> None:
        super().__init__()
        self._shifts: tuple[PastShift, ...] = ()
        self._currency = ""
        self.kind = Picker()
        self.kind.setAccessibleName(_("Crews"))
        self.kind.setSizeAdjustPolicy(Picker.SizeAdjustPolicy.AdjustToContents)
        self.totals = label(wrap=True)
        titles = [_("Shift"), _("Rostered"), _("Ordered"), _("At work"), _("Called late"), _("Idle")]
        titles += [
            pgettext("amount", "Pay"),
            _("Of that, late"),
            _("Of that, idle"),
            _("Pay of all crews"),
        ]
        self.table = TextTable(titles, numbers=range(1, len(titles)))
        top = QHBoxLayout()
        top.addWidget(self.kind)
        top.addWidget(self.totals, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 6, 0, 0)
        column.addLayout(top)
        column.addWidget(self.table, 1)
        column.addWidget(label(_("At work is as each shift was last planned."), "muted", wrap=True))
        self.kind.activated.connect(self._fill)

    def show_past(self, project: Project, now: datetime) -> None:
        """The shifts that had ended by `now`."""
        terminal = project.terminal
        self._shifts = past_until(project, now).shifts[::-1]
        self._currency = terminal.currency
        names = ((shortened(terminal.label(kind), self, _FLEET_DIGITS), kind) for kind in Equipment)
        self.kind.offer(names, self.kind.value or Equipment.QUAY_CRANE)
        self._fill()

    def _fill(self) -> None:
        self.table.show_rows(len(self._shifts), self._texts)
        if not self._shifts:
            self.totals.setText(_("No shift is over yet."))
            return
        crews: list[PastCrews] = [shift[self.kind.value] for shift in self._shifts]
        message = ngettext(
            "{count:,} shift: {cost}. Called late: {late:,} ({late_cost}). Idle: {idle:,} ({idle_cost}).",
            "{count:,} shifts: {cost}. Called late: {late:,} ({late_cost}). Idle: {idle:,} ({idle_cost}).",
            len(crews),
        )
        self.totals.setText(
            message.format(
                count=len(crews),
                late=sum(each.late for each in crews),
                idle=sum(each.idle for each in crews),
                late_cost=text.money(sum(each.late_cost for each in crews), self._currency),
                idle_cost=text.money(sum(each.idle_cost for each in crews), self._currency),
                cost=text.money(sum(each.cost for each in crews), self._currency),
            )
        )

    def _texts(self, row: int) -> list[str]:
        shift = self._shifts[row]
        crews = shift[self.kind.value]
        return [
            f"{text.day(shift.start)} {shift.name}",
            f"{crews.rostered:,}",
            "–" if crews.ordered is None else f"{crews.ordered:,}",
            f"{crews.at_work:,}",
            *(f"{count:,}" if count else "" for count in (crews.late, crews.idle)),
            text.money(crews.cost),
            *(text.money(cost) if cost else "" for cost in (crews.late_cost, crews.idle_cost)),
            text.money(sum(shift[kind].cost for kind in Equipment)),
        ]
