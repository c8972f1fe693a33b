"""One left-out row, as texts to correct."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Call, LeftOutRow
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.common.roles import Role
from quayplan.core.reading.mend import Draft, FieldError
from quayplan.gui.widgets import Banner, label, primary_button

_LEFT = (Role.VESSEL, Role.VOYAGE, Role.BERTH, Role.ARRIVAL, Role.DEPARTURE)


class MendDialog(QDialog):
    """After it is accepted, `call` is the mended row."""

    def __init__(self, row: LeftOutRow, terminal: Terminal, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Mend row {row}").format(row=row.row))
        self.row, self._terminal = row, terminal
        self.call: Call | None = None
        draft = Draft.of(row)
        self.fields = {role: QLineEdit(text) for role, text in draft.fields.items()}
        self.yards = {name: QLineEdit(text) for name, text in draft.yards.items()}
        self._berths = QComboBox(editable=True)
        self._berths.addItems(terminal.berth_names)
        self._berths.setLineEdit(self.fields[Role.BERTH])
        self._berths.setCompleter(None)  # type: ignore[arg-type]
        self._berths.setEditText(draft.fields[Role.BERTH])
        for role in (Role.ARRIVAL, Role.DEPARTURE):
            self.fields[role].setPlaceholderText("YYYY-MM-DD HH:MM")
        self.banner, self.additions = Banner(), label(role="warning", wrap=True)
        self.add_button = primary_button(_("Add to the schedule"))
        self._lay_out()
        self.banner.show_message(str(row.cause), "warning")
        for field in (self.fields[Role.BERTH], *self.yards.values()):
            field.textChanged.connect(self._show_additions)
        self._show_additions()
        self._try()

    def _lay_out(self) -> None:
        form = QWidget()
        grid = QGridLayout(form)
        grid.setContentsMargins(0, 0, 0, 0)
        left = [(role.label, self._berths if role is Role.BERTH else self.fields[role]) for role in _LEFT]
        right = [(role.label, field) for role, field in self.fields.items() if role not in _LEFT]
        yards = [(_("Yard {name}").format(name=name), field) for name, field in self.yards.items()]
        placed = [
            *((row, 0, *item) for row, item in enumerate(left)),
            *((row, 2, *item) for row, item in enumerate(right)),
            *((len(left) + place // 2, 2 * (place % 2), *item) for place, item in enumerate(yards)),
        ]
        for row, column, caption, field in placed:
            grid.addWidget(label(caption), row, column)
            grid.addWidget(field, row, column + 1)
            field.setAccessibleName(caption)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(3, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setWidget(form)
        scroll.setMinimumHeight(min(form.sizeHint().height(), 300))
        cancel = QPushButton(_("Cancel"), autoDefault=False)
        cancel.clicked.connect(self.reject)
        self.add_button.clicked.connect(self._add)
        self.add_button.setDefault(True)
        foot = QHBoxLayout()
        foot.addWidget(self.additions, 1)
        foot.addWidget(self.add_button)
        foot.addWidget(cancel)
        layout = QVBoxLayout(self)
        layout.addWidget(self.banner)
        layout.addWidget(scroll, 1)
        layout.addLayout(foot)
        self.setMinimumWidth(600)

    def _show_additions(self) -> None:
        berth = self.fields[Role.BERTH].text().strip()
        new = (
            [_("Berth {name}").format(name=berth)]
            if berth and berth not in self._terminal.berth_names
            else []
        )
        new += [
            _("Yard {name}").format(name=name)
            for name, field in self.yards.items()
            if field.text().strip(" 0") and name not in self._terminal.yard_names
        ]
        self.additions.setText(
            _("Will be added to the terminal: {names}").format(names=", ".join(new)) if new else ""
        )

    def _try(self) -> str:
        """Builds `call`. If that fails, it goes to the text that is wrong, and says why."""
        draft = Draft(
            {role: field.text() for role, field in self.fields.items()},
            {name: field.text() for name, field in self.yards.items()},
        )
        try:
            self.call = draft.call(self._terminal)
        except InputError as error:
            self.call = None
            if isinstance(error, FieldError):
                field = self.fields[error.field] if isinstance(error.field, Role) else self.yards[error.field]
                field.setFocus()
                field.selectAll()
            return str(error)
        return ""

    def _add(self) -> None:
        if problem := self._try():
            self.banner.show_message(problem, "bad")
        else:
            self.accept()
