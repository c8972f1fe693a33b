"""The row of buttons at the foot of these dialogs."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton

from quayplan.core.i18n import _
from quayplan.gui.widgets import primary_button


def accept_or_cancel(dialog: QDialog, accept_text: str) -> tuple[QDialogButtonBox, QPushButton]:
    box, accept = QDialogButtonBox(), primary_button(accept_text)
    box.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
    box.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
    accept.setDefault(True)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, accept
