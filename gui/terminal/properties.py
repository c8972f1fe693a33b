"""The terminal's properties: a tab for each of its lists, for its single figures and for its rules."""

from collections.abc import Sequence

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from quayplan.core.i18n import _
from quayplan.core.project.input_findings import Finding
from quayplan.gui.controls import scrolling
from quayplan.gui.document import Document
from quayplan.gui.editing.marks import tab_icon
from quayplan.gui.editing.table import EditTable
from quayplan.gui.terminal import fleet_sheets, place_sheets, shift_sheets
from quayplan.gui.terminal.calendar_tab import CalendarTab
from quayplan.gui.terminal.commands import GROUPS, TerminalCommands
from quayplan.gui.terminal.general import GeneralForm
from quayplan.gui.terminal.rules import RulesForm
from quayplan.gui.terminal.tabs import CrewsTab, GroupsTab, SheetTab

GENERAL, RULES = "", "working_rules"
# What every terminal needs comes first. Each is named as findings name it.
ORDER = (
    "berths",
    "yards",
    GROUPS,
    "equipment",
    "shifts",
    GENERAL,
    RULES,
    "quay_cranes",
    "crews",
    "calendar",
    "outages",
)
_WIDE = (RULES, "crews", "calendar", "outages")
_TABS = {GROUPS: GroupsTab, "crews": CrewsTab, "calendar": CalendarTab}


class Properties(QStackedWidget):
    """Its tab bar is wider than it is, and is for the page to place."""

    def __init__(self, document: Document, commands: TerminalCommands) -> None:
        super().__init__()
        sheets = (
            *(place_sheets.berths(), place_sheets.cranes(), place_sheets.yards(), place_sheets.groups()),
            *(fleet_sheets.equipment(), fleet_sheets.outages()),
            *(shift_sheets.shifts(), shift_sheets.crews(), shift_sheets.calendar()),
        )
        self.tabs = {s.key: _TABS.get(s.key, SheetTab)(document, s, commands) for s in sheets}
        self.general, self.rules = GeneralForm(document), RulesForm(document)
        self._general_area = scrolling(self.general)
        pages: dict[str, QWidget] = {**self.tabs, GENERAL: self._general_area, RULES: scrolling(self.rules)}
        titles = {sheet.key: sheet.title for sheet in sheets} | {GENERAL: _("General"), RULES: _("Rules")}
        self._bar = QTabBar(expanding=False)
        for key in ORDER:
            self.addWidget(pages[key])
            self._bar.addTab(titles[key])
        self._bar.currentChanged.connect(self.setCurrentIndex)
        self.currentChanged.connect(self._bar.setCurrentIndex)

    def tabBar(self) -> QTabBar:
        return self._bar

    @property
    def wants_whole_width(self) -> bool:
        """Whether the tab that is shown has nothing to do with the map."""
        return ORDER[self.currentIndex()] in _WIDE

    def refresh(self, findings: Sequence[Finding]) -> None:
        """Show the project's terminal, and mark the tabs and cells that have findings."""
        self.general.refresh()
        self.rules.refresh()
        for index, key in enumerate(ORDER):
            own = [finding for finding in findings if finding.table == key]
            self._bar.setTabIcon(index, tab_icon(own))
            if key in self.tabs:
                self.tabs[key].refresh(own)

    def show_tab(self, key: str) -> None:
        """`key` is one of `ORDER`."""
        self.setCurrentIndex(ORDER.index(key))

    def show_record(self, key: str, index: int, field: str | None = None) -> EditTable:
        """Select a row or one of its cells, and give its table."""
        self.show_tab(key)
        self.tabs[key].table.go_to(index, field)
        return self.tabs[key].table

    def show_finding(self, finding: Finding) -> None:
        """Take the focus to the cell that a finding is about."""
        self.show_tab(finding.table)
        if finding.table in self.tabs:
            self.show_record(finding.table, finding.index, finding.field).setFocus()
        elif finding.table == GENERAL:
            self._general_area.ensureWidgetVisible(self.general.entries[finding.field])
            self.general.entries[finding.field].setFocus()
