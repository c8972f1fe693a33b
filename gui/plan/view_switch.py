"""The buttons that choose the Plan page's chart, and whether it or the tables fill the page."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QToolButton, QWidget

from quayplan.core.i18n import _
from quayplan.gui.settings import settings

_BOTH, _CHART_ONLY, _TABLES_ONLY = range(3)
_SETTING = "layout/plan_views"


class ViewSwitch(QWidget):
    """The share of the page is remembered. The chart starts as the berths', which works without a plan."""

    views_chosen = Signal(bool, bool)  # whether the chart shows, and whether the tables do
    cranes_chosen = Signal(bool)  # the crane chart, in place of the berth chart

    def __init__(self) -> None:
        super().__init__()
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(2)
        self.charts = self._add_group(_("Berth chart"), _("Crane chart"))
        self._row.addSpacing(18)
        self.views = self._add_group(_("With tables"), _("Chart only"), _("Tables only"))
        self.charts.button(0).setChecked(True)
        self.charts.button(1).setToolTip(_("Which quay crane works which ship, and when"))
        self.charts.idClicked.connect(self._choose_chart)
        self.views.idClicked.connect(self._choose_views)

    def restore(self) -> None:
        """Show the views that were last chosen."""
        number = {"1": _CHART_ONLY, "2": _TABLES_ONLY}.get(str(settings().value(_SETTING)), _BOTH)
        self.views.button(number).setChecked(True)
        self.views_chosen.emit(number != _TABLES_ONLY, number != _CHART_ONLY)

    def reveal_tables(self) -> None:
        """Bring the tables back, if the chart has the whole page."""
        if self.views.checkedId() == _CHART_ONLY:
            self._choose_views(_BOTH)

    def _add_group(self, *names: str) -> QButtonGroup:
        group = QButtonGroup(self)
        for number, name in enumerate(names):
            button = QToolButton()
            button.setText(name)
            button.setCheckable(True)
            group.addButton(button, number)
            self._row.addWidget(button)
        return group

    def _choose_chart(self, number: int) -> None:
        self.cranes_chosen.emit(bool(number))
        if self.views.checkedId() == _TABLES_ONLY:
            self._choose_views(_BOTH)

    def _choose_views(self, number: int) -> None:
        settings().setValue(_SETTING, number)
        self.restore()
