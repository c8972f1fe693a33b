"""All that describes the terminal, on four tabs: Quay, Yard, Labour and Rules."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QScrollArea,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import pgettext
from quayplan.core.project.input_findings import Finding
from quayplan.gui.controls import scrolling
from quayplan.gui.document import Document
from quayplan.gui.editing.marks import tab_icon
from quayplan.gui.editing.table import EditTable
from quayplan.gui.terminal import figures, fleet_sheets, place_sheets, shift_sheets
from quayplan.gui.terminal.calendar_section import CalendarSection
from quayplan.gui.terminal.commands import GROUPS, TerminalCommands
from quayplan.gui.terminal.ordering import ordering_form
from quayplan.gui.terminal.rules import RulesForm
from quayplan.gui.terminal.sections import (
    CranesSection,
    GroupsSection,
    Section,
    ShiftsSection,
    VesselsSection,
)

_SECTION_KINDS = {
    GROUPS: GroupsSection,
    "calendar": CalendarSection,
    "quay_cranes": CranesSection,
    "shifts": ShiftsSection,
    "vessels": VesselsSection,
}
_SECTION_GAP = 14  # pixels
_NESTED_LAYOUTS = 5  # the most between a table and its scroll area


class Properties(QStackedWidget):
    """`sections` and `entries` are keyed as findings name them. The tab bar is for the page to place."""

    explained = Signal(str)  # what the current cell's column means, or nothing

    def __init__(self, document: Document, commands: TerminalCommands) -> None:
        super().__init__()
        sheets = (
            *(place_sheets.berths(), place_sheets.cranes(), place_sheets.yards(), place_sheets.groups()),
            *(
                fleet_sheets.equipment(),
                fleet_sheets.extra_pay(),
                fleet_sheets.outages(),
                fleet_sheets.vessels(),
            ),
            *(shift_sheets.shifts(), shift_sheets.crews(), shift_sheets.calendar()),
        )
        self.sections: dict[str, Section] = {
            sheet.key: _SECTION_KINDS.get(sheet.key, Section)(document, sheet, commands) for sheet in sheets
        }
        self.rules = RulesForm(document)
        self.ships = figures.ShipsForm(document)
        self._transshipment = figures.FigureForm(document, [figures.transshipment()])
        self._other_berths = figures.FigureForm(document, [figures.other_berths()])
        self.ordering = ordering_form(document)
        self._forms = (self.ships, self._transshipment, self._other_berths, self.ordering)
        self.entries = {key: entry for form in self._forms for key, entry in form.entries.items()}
        self.tab_bar = QTabBar(expanding=False)
        self._add_tabs()
        self.tab_bar.currentChanged.connect(self.setCurrentIndex)
        self.currentChanged.connect(self.tab_bar.setCurrentIndex)
        self.currentChanged.connect(lambda: self.explained.emit(""))
        for section in self.sections.values():
            section.table.selectionModel().currentChanged.connect(partial(self._follow_cell, section))

    def _add_tabs(self) -> None:
        """What every terminal needs comes first."""
        part = self.sections
        quay = _column(
            part["equipment"], part["berths"], part["outages"], part["quay_cranes"], self._other_berths
        )
        yard = _column(part["yards"], part[GROUPS], self._transshipment)
        labour = _column(
            _side_by_side({part["shifts"]: 4, part["crews"]: 5}),
            _side_by_side({part["calendar"]: 3, part["extra_pay"]: 1}),
            self.ordering,
        )
        rules = _side_by_side({self.rules: 1, _column(self.ships, part["vessels"]): 1})
        self._beside_the_map = (quay, yard)
        for title, content in (
            (pgettext("tab", "Quay"), quay),
            (pgettext("tab", "Yard"), yard),
            (pgettext("tab", "Labour"), labour),
            (pgettext("tab", "Rules"), rules),
        ):
            content.setContentsMargins(4, 6, 6, 6)
            self.addWidget(scrolling(content))
            self.tab_bar.addTab(title)

    @property
    def shows_map(self) -> bool:
        """Whether the tab that is shown is about places, and has the map beside it."""
        return self.currentIndex() in map(self.tab_of, self._beside_the_map)

    def tab_of(self, part: QWidget) -> int:
        """The number of the tab that holds a section, a form or an entry."""
        return self.indexOf(self._area_of(part))

    def _area_of(self, part: QWidget) -> QScrollArea:
        areas = map(self.widget, range(self.count()))
        return next(area for area in areas if isinstance(area, QScrollArea) and area.isAncestorOf(part))

    def refresh(self, findings: Sequence[Finding]) -> None:
        """Show the project's terminal, and mark the tabs and cells that have findings."""
        for form in (self.rules, *self._forms):
            form.refresh()
        for key, section in self.sections.items():
            section.refresh([finding for finding in findings if finding.table == key])
        for tab in range(self.count()):
            own = [finding for finding in findings if self.tab_of(self._part_for(finding)) == tab]
            self.tab_bar.setTabIcon(tab, tab_icon(own))

    def show_part(self, part: QWidget) -> None:
        """Turn to a section, a form or an entry, and scroll it into view."""
        self.setCurrentIndex(self.tab_of(part))
        if isinstance(part, Section):
            part.unfold()
        for _level in range(_NESTED_LAYOUTS):  # a new row's height is passed up one layout at a time
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self._area_of(part).ensureWidgetVisible(part, 0, 0)

    def show_record(self, key: str, index: int, field: str | None = None) -> EditTable:
        """Select a row or one of its cells, and give its table."""
        section = self.sections[key]
        section.unfold()
        section.table.go_to(index, field)
        self.show_part(section)
        return section.table

    def show_finding(self, finding: Finding) -> None:
        """Take the focus to the cell that a finding is about."""
        if finding.table in self.sections:
            self.show_record(finding.table, finding.index, finding.field).setFocus()
        else:
            self.show_part(part := self._part_for(finding))
            part.setFocus()

    def _part_for(self, finding: Finding) -> QWidget:
        return self.sections.get(finding.table) or self.entries.get(finding.field) or self.rules

    def _follow_cell(self, section: Section, *_indices: object) -> None:
        """Only one table has a selection, so that only one offers to remove or move its rows."""
        cell = section.table.currentIndex()
        if not cell.isValid():
            return
        for other in self.sections.values():
            if other is not section:
                other.table.selectionModel().clear()
        field = section.table.rows.fields[cell.column()]
        self.explained.emit(f"{field.title}: {field.help}" if field.help else "")
        if not QApplication.mouseButtons():  # the keys may lead out of sight, but a click must not scroll
            area = self._area_of(section)
            middle = section.table.viewport().mapTo(
                area.widget() or area, section.table.visualRect(cell).center()
            )
            area.ensureVisible(0, middle.y(), 0, section.table.rowHeight(cell.row()))


def _column(*parts: QWidget) -> QWidget:
    widget = QWidget()
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(_SECTION_GAP)
    for part in parts:
        column.addWidget(part)
    column.addStretch(1)
    return widget


def _side_by_side(shares: dict[QWidget, int]) -> QWidget:
    widget = QWidget()
    row = QHBoxLayout(widget)
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(2 * _SECTION_GAP)
    for part, share in shares.items():
        row.addWidget(part, share)
    return widget
