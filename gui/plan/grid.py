"""The plan grid: counts to type, copy, paste and pin."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.gui.chart.painter import Painter
from quayplan.gui.document import Document
from quayplan.gui.editing.clipboard import block_text, read_block
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.cells import Cells
from quayplan.gui.plan.draw_cells import Extents, draw_cells, draw_outline
from quayplan.gui.plan.grid_headers import PeriodHeader, PlaceHeader
from quayplan.gui.plan.grid_model import CountDelegate, GridModel, Index

Key = QKeySequence.StandardKey
Select = QItemSelectionModel.SelectionFlag


class PlanGrid(QTableView):
    """The counts by berth and yard. Its changes go through the `Adjuster`."""

    refused = Signal(str)  # why what was typed or pasted was not taken

    def __init__(self, document: Document, adjuster: Adjuster) -> None:
        super().__init__()
        self.setAccessibleName(_("Berths and yards"))
        self._document = document
        self._adjuster = adjuster
        self.table = GridModel(Cells(document.project, None, {}), self)
        self._of_selected_call: frozenset[Cell] = frozenset()
        self._places = PlaceHeader(self.table, self)
        self._periods = PeriodHeader(self.table, self)
        self.setHorizontalHeader(self._places)
        self.setVerticalHeader(self._periods)
        self.setModel(self.table)
        self.setItemDelegate(CountDelegate(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMinimumSize(200, 80)

        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._periods.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.pin_action = shortcut_action(self, _("Pin"), "Space", self._toggle_pins)
        self._clear_action = shortcut_action(self, _("Clear"), Key.Delete, self._clear)
        shortcut_action(self, _("Copy"), Key.Copy, self.copy)
        self._paste_action = shortcut_action(self, _("Paste"), Key.Paste, self.paste)
        self.pin_action.setToolTip(_("Keep the selected counts when planning again (Space)"))
        self._periods.addAction(self.pin_action)

        self.table.typed.connect(adjuster.set_counts)
        self.table.refused.connect(self.refused)
        self.clicked.connect(self._select_call_at)
        self.selectionModel().selectionChanged.connect(self._follow_selection)
        document.period_selected.connect(self._follow_period)
        document.call_selected.connect(self._follow_call)

    def show_plan(self, plan: Plan | None, *, read_only: bool) -> None:
        """The plan's counts, with pins and pending counts over them."""
        self.table.read_only = read_only
        self.table.show_cells(Cells(self._document.project, plan, self._adjuster.pending))
        self._periods.selected_period = self._document.selected_period
        self._mark_call()
        self._offer_actions()
        self.updateGeometries()
        self._places.fit_counts()

    def go_to(self, period: int, columns: tuple[int, ...]) -> None:
        """Select these cells, and bring them into view."""
        selection = QItemSelection()
        for column in columns:
            selection.select(*[self.table.index(period, column)] * 2)
        self.setCurrentIndex(self.table.index(period, columns[0] if columns else 0))
        self.selectionModel().select(selection, Select.ClearAndSelect)
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def copy(self) -> None:
        """The rows and columns that the selection touches."""
        if selected := self._selected():
            rows, columns = (sorted(set(indices)) for indices in zip(*selected, strict=True))
            block = ([self.table.index(t, c).data() for c in columns] for t in rows)
            QGuiApplication.clipboard().setText(block_text(block))

    def paste(self) -> None:
        """From the top left of the selection. One cell fills all of it; empty cells are skipped."""
        block = read_block(QGuiApplication.clipboard().text())
        selected = self._selected()
        if not block or not selected:
            return
        if len(block) == len(block[0]) == 1:
            texts = [(cell, block[0][0]) for cell in selected]
        else:
            top, left = (min(indices) for indices in zip(*selected, strict=True))
            texts = [((t, c), text) for t, row in enumerate(block, top) for c, text in enumerate(row, left)]
        texts = [(cell, text) for cell, text in texts if text.strip()]
        if any(t >= self.table.rowCount() or c >= self.table.columnCount() for (t, c), _text in texts):
            self.refused.emit(_("Nothing was pasted: the block does not fit the table from this cell on."))
        else:
            self.table.type_in(texts)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            self._document.select_period(current.row())

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.NoHint:
            self._adjuster.finish()  # the focus went elsewhere, perhaps to save or export
        elif hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter
            self.setCurrentIndex(self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier))

    def paintEvent(self, event: QPaintEvent) -> None:
        # All cells at once: called back for each, Python would wait each time behind a solver's threads.
        with QPainter(self.viewport()) as qt:
            painter = Painter(qt, self.font())
            area = self.viewport().size()
            rows = _in_view(self._periods, area.height())
            columns = _in_view(self._places, area.width())
            selected = set(self._selected())
            rects = draw_cells(painter, self.table.cells, rows, columns, selected)
            draw_outline(painter, rects, self._of_selected_call, painter.theme.text)
            draw_outline(painter, rects, selected, painter.theme.accent)
            current = self.currentIndex().row(), self.currentIndex().column()
            if self.hasFocus() and current in rects:
                painter.box(rects[current], None, painter.theme.accent, 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._places.fit_counts()

    def _follow_period(self, period: int | None) -> None:
        self._periods.selected_period = period
        self._periods.viewport().update()
        if period is not None and period != self.currentIndex().row() and period < self.table.rowCount():
            of_call = sorted(c for t, c in self._of_selected_call if t == period)
            column = of_call[0] if of_call else max(0, self.currentIndex().column())
            self.selectionModel().setCurrentIndex(self.table.index(period, column), Select.ClearAndSelect)

    def _select_call_at(self, index: Index) -> None:
        calls = self.table.cells.calls_at((index.row(), index.column()))
        if self._document.selected_call not in calls:
            self._document.select_call(calls[0] if calls else None)

    def _follow_call(self) -> None:
        self._mark_call()
        if (cells := self._of_selected_call) and not self.hasFocus():
            for cell in (max(cells), min(cells)):
                self.scrollTo(self.table.index(*cell))

    def _mark_call(self) -> None:
        cells = self.table.cells
        call = self._document.selected_call
        marked = (
            [] if call is None or call >= len(cells.case.calls) else cells.of_call(cells.case.calls[call])
        )
        self._of_selected_call = frozenset(marked)
        self.viewport().update()

    def _selected(self) -> list[Cell]:
        selection = self.selectionModel().selection()
        return [
            (t, c)
            for span in map(selection.at, range(selection.count()))
            for t in range(span.top(), span.bottom() + 1)
            for c in range(span.left(), span.right() + 1)
        ]

    def _pinnable(self) -> dict[Cell, int]:
        """The selected cells that have a count and may change."""
        cells = self._selected()
        counts = ((cell, self.table.cells.count(cell)) for cell in cells if self.table.can_change(cell[0]))
        return {cell: count for cell, count in counts if count is not None}

    def _all_pinned(self, counts: dict[Cell, int]) -> bool:
        return bool(counts) and counts.keys() <= self.table.cells.pins.keys()

    def _follow_selection(self) -> None:
        self._offer_actions()
        self.viewport().update()  # the outline also changes in cells that stay selected

    def _offer_actions(self) -> None:
        cells = self._pinnable()
        self.pin_action.setText(_("Unpin") if self._all_pinned(cells) else _("Pin"))
        self.pin_action.setEnabled(bool(cells))
        self._clear_action.setEnabled(bool(cells))
        self._paste_action.setEnabled(not self.table.read_only)
        for action in (self.pin_action, self._clear_action, self._paste_action):
            action.setVisible(self.table.cells.is_editable)

    def _toggle_pins(self) -> None:
        counts = self._pinnable()
        if self._all_pinned(counts):
            self._adjuster.unpin(counts)
        else:
            self._adjuster.pin(counts)

    def _clear(self) -> None:
        """A plan's counts become 0. Without a plan there are only pins, and they go."""
        cells = self._pinnable()
        if self.table.cells.plan:
            self._adjuster.set_counts(dict.fromkeys(cells, 0))
        else:
            self._adjuster.unpin(cells)


def _in_view(header: QHeaderView, length: int) -> Extents:
    first = header.logicalIndexAt(0)
    last = header.logicalIndexAt(length)
    sections = range(max(first, 0), header.count() if last < 0 else last + 1)
    return {k: (header.sectionViewportPosition(k), header.sectionSize(k)) for k in sections}
