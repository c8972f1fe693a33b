"""A table that edits like a spreadsheet, and explains a wrong value at its cell."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, QItemSelectionRange, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.split import apportion
from quayplan.gui.editing.clipboard import block_text, read_block
from quayplan.gui.editing.fields import Choice
from quayplan.gui.editing.model import Changes, FieldModel, Index
from quayplan.gui.widgets import Banner

_MESSAGE_MS = 10_000
_MEASURED = 100  # rows that decide a column's width


def shortcut_action(
    owner: QWidget, text: str, keys: QKeySequence.StandardKey | str, run: Callable[[], object]
) -> QAction:
    """An action of the owner's context menu, whose keys work only while the owner has the focus."""
    action = QAction(text, owner, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
    if isinstance(keys, str):
        action.setShortcut(QKeySequence(keys))
    else:
        action.setShortcuts(keys)
    action.triggered.connect(lambda: run())
    owner.addAction(action)
    return action


class EditTable(QTableView):
    """With copy, paste and fill. Enter moves down."""

    row_chosen = Signal(int)  # the current row, when it changes
    told = Signal(str)  # what went wrong, while the table is not there to say it

    def __init__(self, model: FieldModel, name: str) -> None:
        super().__init__(wordWrap=False)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.rows = model
        model.setParent(self)
        self.setModel(model)
        self.setItemDelegate(_Delegate(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        # With the table's selection, the header would ask about every selected cell each time it is drawn.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(model, self))
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.verticalHeader().setDefaultSectionSize(max(22, round(self.fontMetrics().capHeight() * 2.7)))
        self.message = Banner(self)
        self._message_timer = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._message_timer.timeout.connect(self._expire)
        self._refused = False
        self._widths: list[int] = []
        self._sized_by_user = False
        self.horizontalHeader().sectionResized.connect(self._note_resize)
        model.refused.connect(self._refuse)
        model.document.changed.connect(self.message.hide)
        self.pressed.connect(self._pressed)
        shortcut_action(self, _("Copy"), QKeySequence.StandardKey.Copy, self.copy)
        shortcut_action(self, _("Paste"), QKeySequence.StandardKey.Paste, self.paste)

    def _spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(n) for n in range(selection.count())]

    def selected_rows(self) -> list[int]:
        """Those with any cell selected, in order."""
        spans = (range(span.top(), span.bottom() + 1) for span in self._spans())
        return sorted({row for span in spans for row in span})

    def selected_columns(self) -> list[int]:
        """Those with any cell selected, in order."""
        spans = (range(span.left(), span.right() + 1) for span in self._spans())
        return sorted({column for span in spans for column in span})

    def fit_columns(self) -> None:
        """Each column gets the width of its contents, within reason, and they share what is left."""
        metrics, marked = self.fontMetrics(), self.rows.marked_fields()
        digit, self._widths = metrics.horizontalAdvance("0"), []
        for column, field in enumerate(self.rows.fields):
            title = metrics.size(0, self.rows.headerData(column, Qt.Orientation.Horizontal)).width()
            cells = (self.rows.index(row, column) for row in range(self.rows.rowCount())[:_MEASURED])
            texts = (self.rows.data(cell, Qt.ItemDataRole.DisplayRole) or "" for cell in cells)
            contents = min(max(map(metrics.horizontalAdvance, texts), default=0), 30 * digit)
            self._widths.append(max(title + 3 * digit, contents + (6 if field.key in marked else 2) * digit))
        self._share_width()

    def _share_width(self) -> None:
        if self._widths and not self._sized_by_user:
            spare = max(0, self.viewport().width() - sum(self._widths))
            for column, extra in enumerate(apportion(spare, self._widths)):
                self.setColumnWidth(column, self._widths[column] + extra)

    def _note_resize(self) -> None:
        if self.horizontalHeader().underMouse() and QGuiApplication.mouseButtons():
            self._sized_by_user = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def go_to(self, row: int, key: str | None = None) -> None:
        """Select one cell, or with no `key` the whole row."""
        flag = self.selectionModel().SelectionFlag
        index = self.rows.index(
            row, self.rows.column_of(key) if key else max(0, self.currentIndex().column())
        )
        self.selectionModel().setCurrentIndex(
            index, flag.ClearAndSelect if key else flag.ClearAndSelect | flag.Rows
        )
        self.scrollTo(index)

    def start_editing(self, row: int, key: str) -> None:
        """Open a cell for typing."""
        self.go_to(row, key)
        self.setFocus()
        self.edit(self.currentIndex())

    def copy(self) -> None:
        """Put the selection on the clipboard, as it would be typed."""
        model, fields = self.rows, [self.rows.fields[column] for column in self.selected_columns()]
        if fields:
            cells = ([f.to_edit(model.value(row, f.key)) for f in fields] for row in self.selected_rows())
            QGuiApplication.clipboard().setText(block_text(cells))

    def paste(self) -> None:
        """From the top left of the selection. One copied cell fills all of it."""
        block, rows = read_block(QGuiApplication.clipboard().text()), self.selected_rows()
        if not block or not rows:
            return
        if len(block) == len(block[0]) == 1:
            self.fill(block[0][0])
        else:
            self.write(range(rows[0], rows[0] + len(block)), self.selected_columns()[0], block)

    def fill(self, text: str) -> None:
        """Put the same into every selected cell that can be edited."""
        changes: Changes = {}
        try:
            for span in self._spans():
                fields = self.rows.fields[span.left() : span.right() + 1]
                values = {field.key: field.parse(text) for field in fields if field.editable}
                for row in range(span.top(), span.bottom() + 1) if values else ():
                    changes.setdefault(row, {}).update(values)
            self.rows.apply(changes)
        except InputError as error:
            self.explain(str(error))

    def write(self, rows: Sequence[int], left: int, block: Sequence[Sequence[str]]) -> bool:
        """All of the block, or none of it."""
        try:
            self.rows.apply(self.rows.read_block(rows, left, block))
        except InputError as error:
            self.explain(_("Nothing was pasted. {problem}").format(problem=error))
            return False
        return True

    def explain(self, text: str, tone: str = "bad") -> None:
        """Say it at the current cell."""
        if not self.isVisible():
            self.told.emit(text)
            return
        self.message.show_message(text, tone)
        view = self.viewport().geometry()
        cell = self.visualRect(self.currentIndex()).translated(view.topLeft())
        width = min(self.width() - 4, 440, self.fontMetrics().horizontalAdvance(text) + 56)
        height = self.message.heightForWidth(width)
        top = cell.bottom() + 2 if cell.bottom() + height < self.height() else cell.top() - height - 1
        left = max(2, min(cell.left(), self.width() - width - 2))
        self.message.setGeometry(left, max(0, min(top, self.height() - height)), width, height)
        self.message.raise_()
        self._message_timer.start()

    def _refuse(self, reason: str) -> None:
        self._refused = True
        self.explain(reason)

    def _pressed(self) -> None:
        if not self._message_timer.isActive() or self._message_timer.remainingTime() < _MESSAGE_MS - 300:
            self.message.hide()  # but not for the very click that ended a refused edit

    def _expire(self) -> None:
        if self.state() != QTableView.State.EditingState:
            self.message.hide()

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """After Enter or Tab, a refused value stays in its editor to be put right."""
        refused, self._refused = self._refused, False
        if hint == QAbstractItemDelegate.EndEditHint.RevertModelCache:
            self.message.hide()
        if refused and editor.hasFocus():
            return
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self._step(1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entered and self.state() != QTableView.State.EditingState:
            self._step(-1 if Qt.KeyboardModifier.ShiftModifier in event.modifiers() else 1)
        else:
            super().keyPressEvent(event)

    def _step(self, rows: int) -> None:
        target = self.currentIndex().siblingAtRow(self.currentIndex().row() + rows)
        if target.isValid():
            self.go_to(target.row(), self.rows.fields[target.column()].key)

    def currentChanged(self, current: Index, previous: Index) -> None:
        if self.state() == QTableView.State.EditingState:
            self.setFocus()  # ends the edit, whether it is taken or not
        super().currentChanged(current, previous)
        if current.isValid() and current.row() != previous.row():
            self.row_chosen.emit(current.row())


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: EditTable) -> None:
        super().__init__(table)
        self._model = table.rows

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.fields[index.column()]
        if not isinstance(field, Choice):
            side = Qt.AlignmentFlag.AlignRight if field.numeric else Qt.AlignmentFlag.AlignLeft
            return QLineEdit(parent, alignment=side | Qt.AlignmentFlag.AlignVCenter)
        box = QComboBox(parent)
        box.addItems([name for _value, name in field.options()])
        box.view().setMinimumWidth(box.sizeHint().width())
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            if editor.findText(text) < 0:
                editor.addItem(text)
            editor.setCurrentText(text)
        elif isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(text)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox | QLineEdit):
            text = editor.currentText() if isinstance(editor, QComboBox) else editor.text()
            model.setData(index, text)
