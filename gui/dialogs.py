"""The standard questions and messages. Call them as `dialogs.name(...)`, so that a test can answer."""

import re
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from quayplan.core.errors import FileChangedError, WriteError
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.i18n import _
from quayplan.gui.other_programs import clean_environment
from quayplan.gui.settings import settings
from quayplan.gui.widgets import set_primary

Icon = QMessageBox.Icon


def message_box(parent: QWidget | None, text: str, icon: Icon) -> QMessageBox:
    """A box whose text can be copied, and is never read as HTML."""
    box = QMessageBox(icon, "Quayplan", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def show_error(parent: QWidget | None, text: str) -> None:
    """Tell the user what went wrong, and wait until that has been read."""
    box = message_box(parent, text, Icon.Warning)
    box.exec()
    box.deleteLater()


def choose(
    parent: QWidget | None,
    text: str,
    choices: Sequence[str],
    *,
    cancel_text: str | None = None,
    icon: Icon = Icon.NoIcon,
) -> int | None:
    """The index of the button pressed, or `None` for Cancel. The first is the default."""
    box = message_box(parent, text, icon)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.setEscapeButton(box.addButton(cancel_text or _("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    set_primary(buttons[0], True)
    box.exec()
    pressed = next((i for i, button in enumerate(buttons) if button is box.clickedButton()), None)
    box.deleteLater()
    return pressed


def confirm(parent: QWidget | None, text: str, yes_text: str | None = None) -> bool:
    """`yes_text` says what will happen, as in "Remove"."""
    return choose(parent, text, [yes_text or _("Continue")]) == 0


def ask_text(parent: QWidget | None, title: str, caption: str, text: str) -> str | None:
    """One line of text, or `None` for Cancel."""
    answer, accepted = QInputDialog.getText(parent, title, caption, text=text)
    return answer if accepted else None


def open_file(parent: QWidget | None, path: Path) -> bool:
    """Show a file in the program that the system has for it. If that fails, say so, and where the file is."""
    if not _exists(path):
        show_error(parent, _("{file}: there is no such file.").format(file=path))
        return False
    with clean_environment():
        opened = QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute()))
    if not opened:
        message = _("No program on this computer opens this kind of file. You will find it here:\n\n{file}")
        show_error(parent, message.format(file=path.absolute()))
    return opened


def ask_open_path(parent: QWidget | None, title: str, filters: str) -> Path | None:
    """`filters` is as Qt has it: `Workbooks (*.xlsx);;All files (*)`."""
    name, _filter = QFileDialog.getOpenFileName(parent, title, str(_last_folder()), filters)
    return _chosen(Path(name)) if name else None


def ask_folder(parent: QWidget | None, title: str) -> Path | None:
    """An existing folder, or `None` for Cancel."""
    name = QFileDialog.getExistingDirectory(parent, title, str(_last_folder()))
    return Path(name) if name else None


def ask_save_path(parent: QWidget | None, title: str, suggested: str | Path, filters: str) -> Path | None:
    """`suggested` is a path, or a name for the folder last used. The result has a filter's ending."""
    if isinstance(suggested, str) and not Path(suggested).is_absolute():
        suggested = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", suggested)
    name, used = QFileDialog.getSaveFileName(parent, title, str(_last_folder() / suggested), filters)
    if not name:
        return None
    path = Path(name)
    endings = re.findall(r"\*(\.\w+)", f"{used} {filters}")
    if endings and path.suffix.lower() not in endings:
        path = path.with_name(path.name + endings[0])
        question = _("{file} already exists. Replace it?").format(file=path)
        if _exists(path) and not confirm(parent, question, _("Replace")):
            return None
    return _chosen(path)


def save_with_retry(parent: QWidget | None, path: Path, write: Callable[[Path], object]) -> Path | None:
    """Call `write(path)`; while that fails, offer to try again or elsewhere. Returns where it was saved."""
    target: Path | None = path
    while target:
        try:
            write(target)
        except WriteError as error:
            target = ask_retry_path(parent, target, str(error))
        else:
            break
    return target


def save_guarded(
    parent: QWidget | None,
    path: Path,
    seen: SeenFile | None,
    write: Callable[[Path, SeenFile | None], SeenFile],
) -> SeenFile | None:
    """As `save_with_retry`, for a file that others may have saved since it was `seen`.

    Then the user chooses between a copy and replacing their work. `write` passes its second argument on to
    `write_atomically`. Returns the file that was written, or `None` if the user gave up.
    """
    target: Path | None = path
    while target:
        try:
            return write(target, seen)
        except FileChangedError:
            target, seen = _ask_about_changed_file(parent, target, seen)
        except WriteError as error:
            target = ask_retry_path(parent, target, str(error))
    return None


def _ask_about_changed_file(
    parent: QWidget | None, path: Path, seen: SeenFile | None
) -> tuple[Path | None, SeenFile | None]:
    """Where to write next, and the version of the file that may be replaced."""
    theirs = SeenFile.now(path)  # Replace holds for this version, and for none saved while the box is open
    question = _(
        "“{name}” has been changed in another window, or by somebody else, since you opened or saved it.\n\n"
        "Save a copy to keep both versions. If you replace the file, their changes are lost."
    )
    choices = [_("Save a copy…"), _("Replace")]
    choice = choose(parent, question.format(name=path.name), choices, icon=Icon.Warning)
    if choice == 0:
        copies = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
        suggested = next(copy for copy in copies if not _exists(copy))
        return ask_save_path(parent, _("Save as"), suggested, f"*{path.suffix}"), seen
    return (path if choice == 1 else None), theirs


def ask_retry_path(parent: QWidget | None, path: Path, reason: str) -> Path | None:
    """After a failed write: the same path, another one, or `None` to give up."""
    choice = choose(parent, reason, [_("Try again"), _("Save as…")], icon=Icon.Warning)
    if choice == 1:
        return ask_save_path(parent, _("Save as"), path, f"*{path.suffix}")
    return path if choice == 0 else None


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # a share that is lost
        return False


def _last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(settings().value("last_folder") or documents))


def _chosen(path: Path) -> Path:
    settings().setValue("last_folder", str(path.parent))
    return path
