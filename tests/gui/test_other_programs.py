import os
import sys

from PySide6.QtGui import QDesktopServices

from quayplan.gui import dialogs, other_programs


def test_a_program_that_we_open_inherits_none_of_our_folders(qapp, tmp_path, monkeypatch):
    bundle = tmp_path / "_internal"
    users_folder = str(tmp_path / "_internal tools")
    ours = {
        "PATH": os.pathsep.join([str(bundle / "PySide6"), str(bundle), users_folder]),
        "LD_LIBRARY_PATH": str(bundle),
        "QT_PLUGIN_PATH": str(bundle / "PySide6" / "plugins"),
        "_PYI_ARCHIVE_FILE": "quayplan.exe",
    }
    for name, value in ours.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(sys, "_MEIPASS", str(bundle), raising=False)
    events = []

    def open_url(_url):
        events.append({name: os.environ[name] for name in ours if name in os.environ})
        return True

    monkeypatch.setattr(other_programs, "_set_dll_directory", events.append)
    monkeypatch.setattr(QDesktopServices, "openUrl", open_url)
    assert dialogs.open_file(None, tmp_path)
    assert events == [None, {"PATH": users_folder}, str(bundle)]
    assert {name: os.environ[name] for name in ours} == ours
