"""The buttons that choose the Plan page's chart, and whether it or the tables fill the page."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QMenu, QToolButton, QWidget

from quayplan.core.i18n import _
from quayplan.gui.settings import settings

_BOTH, _CHART_ONLY, _TABLES_ONLY = range(3)
_SETTING = "layout/plan_views"


class ViewSwitch(QWidget):
    """The layout is remembered. The chart starts as the berths', which works without a plan."""

    views_chosen = Signal(bool, bool)  # whether the chart shows, and whether the tables do
    cranes_chosen = Signal(bool)  # the crane chart, in place of the berth chart

    def __init__(self) -> None:
        super().__init__()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        self.charts = QButtonGroup(self)
        for number, name in enumerate((_("Berth chart"), _("Crane chart"))):
            button = QToolButton()
            button.setText(name)
            button.setCheckable(True)
            self.charts.addButton(button, number)
            row.addWidget(button)
        self.charts.button(0).setChecked(True)
        self.charts.button(1).setToolTip(_("Which quay crane works which ship, and when"))
        self.charts.idClicked.connect(self._choose_chart)

        menu = QMenu(self)
        group = QActionGroup(self)
        self.views = [
            menu.addAction(name) for name in (_("Chart and tables"), _("Chart only"), _("Tables only"))
        ]
        for view in self.views:
            view.setCheckable(True)
            group.addAction(view)
        group.triggered.connect(lambda view: self._choose_views(self.views.index(view)))
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        opener.setText(_("Layout"))
        opener.setMenu(menu)
        row.addWidget(opener)

    def restore(self) -> None:
        """Show the views that were last chosen."""
        number = {"1": _CHART_ONLY, "2": _TABLES_ONLY}.get(str(settings().value(_SETTING)), _BOTH)
        self.views[number].setChecked(True)
        self.views_chosen.emit(number != _TABLES_ONLY, number != _CHART_ONLY)

    def reveal_tables(self) -> None:
        """Bring the tables back, if the chart has the whole page."""
        if self.views[_CHART_ONLY].isChecked():
            self._choose_views(_BOTH)

    def _choose_chart(self, number: int) -> None:
        self.cranes_chosen.emit(bool(number))
        if self.views[_TABLES_ONLY].isChecked():
            self._choose_views(_BOTH)

    def _choose_views(self, number: int) -> None:
        settings().setValue(_SETTING, number)
        self.restore()
