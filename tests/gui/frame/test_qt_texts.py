"""Qt's own dialogs, buttons and menus speak the chosen language."""

import re
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QAbstractButton, QFileDialog, QLabel, QLineEdit, QMessageBox

from quayplan import resources
from quayplan.gui.frame.preferences import use_language


@pytest.fixture(autouse=True)
def korean(qapp):
    use_language("ko")
    yield
    use_language("en")


def test_nothing_in_a_file_dialog_a_message_or_a_fields_menu_is_english():
    box = QMessageBox(text="본문", detailedText="내용", standardButtons=QMessageBox.StandardButton.Ok)
    files, field = QFileDialog(options=QFileDialog.Option.DontUseNativeDialog), QLineEdit()
    parts = [
        part
        for each in (box, files)
        for kind in (QLabel, QAbstractButton)
        for part in each.findChildren(kind)
    ]
    texts = {part.text() for part in (*parts, *field.createStandardContextMenu().actions())} - {""}
    assert len(texts) > 10 and [text for text in texts if not re.search("[가-힣]", text)] == []


def test_the_compiled_supplement_is_that_of_its_source():
    source = ElementTree.parse(resources.FOLDER / "translations" / "qt-gaps_ko.ts")
    for context in source.iter("context"):
        for message in context.iter("message"):
            shown = QCoreApplication.translate(context.findtext("name"), message.findtext("source"))
            assert shown == message.findtext("translation")
    use_language("en")
    assert QCoreApplication.translate("QFileDialog", "&Look in:") == "&Look in:"
