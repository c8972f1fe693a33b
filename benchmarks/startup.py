"""Seconds from starting the process to the window's first paint: `python benchmarks/startup.py`.

The window should be up in under 2 s. Without a screen, set QT_QPA_PLATFORM=offscreen.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

from quayplan.core.project.project_file import save_project
from quayplan.core.samples import SAMPLES

# The real entry point, with a watcher that reports the first paint of a widget and ends the process.
_WATCHED = """
import os, sys
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication
from quayplan.cli.main import main

def report():
    print("painted", flush=True)
    os._exit(0)

class Watcher(QObject):
    def eventFilter(self, target, event):
        if event.type() == QEvent.Type.Paint and type(target).__name__ == sys.argv[1]:
            QTimer.singleShot(0, report)
        return False

app, watcher = QApplication([]), Watcher()
app.installEventFilter(watcher)
main(sys.argv[2:])
"""


def seconds_until_painted(widget: str, arguments: list[str], environment: dict[str, str]) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-c", _WATCHED, widget, *arguments]
    result = subprocess.run(command, env=environment, capture_output=True, timeout=60, check=True)
    if b"painted" not in result.stdout:
        raise RuntimeError(f"{widget} was never painted: {result.stderr!r}")
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as folder:
        project = f"{folder}/week.quayplan"
        save_project(SAMPLES[0].load(), project)
        for title, language, widget, arguments in (
            ("welcome view, English", "en", "MainWindow", []),
            ("welcome view, Korean", "ko", "MainWindow", []),
            ("a week's project on screen", "en", "SchedulePage", [project]),
        ):
            environment = {**os.environ, "QUAYPLAN_HOME": folder, "QUAYPLAN_LANGUAGE": language}
            times = [seconds_until_painted(widget, arguments, environment) for _run in range(runs)]
            print(f"{title:28} median {statistics.median(times):.2f} s, worst {max(times):.2f} s")


if __name__ == "__main__":
    main()
