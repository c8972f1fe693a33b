"""Ten years of calls: the time and memory to import them, and the window's longest stall meanwhile.

python benchmarks/reading.py [--rows 11000]
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

from report import peak_megabytes

HEADER = (
    "No 선석 항로 모선항차 선박명 선사항차 접안 선사 반입마감일시 "
    "입항일시 출항일시 작업시작일시 작업완료일시 양하 선적 S/H 상태"
)


def make_rows(count: int) -> list[list[object]]:
    draw, rows = random.Random(1), [list[object](HEADER.split())]
    for number in range(1, count + 1):
        arrival = datetime(2016, 1, 1) + timedelta(minutes=478 * number + draw.randrange(120))
        times = (arrival + timedelta(hours=hours) for hours in (-10, 0, 22, 1, 21))
        names = [
            f"{number % 4 + 1}B(S)",
            "AB1",
            f"SHIP-{number:05}",
            f"VESSEL {number % 400}",
            "01E-01W",
            "S",
            "ABC",
        ]
        rows.append(
            [number, *names, *times, *(draw.randrange(most) for most in (2000, 2000, 100)), "DEPARTED"]
        )
    return rows


def write_files(count: int, folder: Path) -> None:
    import openpyxl

    rows = make_rows(count)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(folder / "calls.xlsx")
    texts = [
        [f"{cell:%Y/%m/%d %H:%M}" if isinstance(cell, datetime) else cell for cell in row] for row in rows
    ]
    with (folder / "calls.csv").open("w", encoding="cp949", newline="") as stream:
        csv.writer(stream).writerows(texts)
    body = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in texts)
    with (folder / "no-berths.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(
            row if n % 10 == 0 else [row[0], "", *row[2:]] for n, row in enumerate(texts)
        )
    (folder / "calls.html").write_text(f"<html><table>{body}</table></html>", encoding="utf-8")


def measure_import(path: Path) -> None:
    """With the loading of the parsers, as for the first file that a user opens."""
    started, cpu = time.perf_counter(), time.process_time()
    from quayplan.core.reading.read import read_schedule

    calls = len(read_schedule(path).calls)
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    peak = peak_megabytes()
    print(f"{path.name:13} {calls:,} calls in {seconds:.2f} s ({cpu:.2f} s of CPU), peak {peak:.0f} MB")


def measure_window(path: Path) -> None:
    """From Open until the preview has been drawn."""
    from PySide6.QtCore import Qt, QTimer
    from PySide6.QtWidgets import QApplication, QPushButton

    from quayplan.gui.importing.importer import ScheduleImporter

    app, window = QApplication([]), QPushButton("Open")
    window.show()
    app.processEvents()
    importer, ticks = ScheduleImporter(window), [time.perf_counter()]

    def tick() -> None:
        ticks.append(time.perf_counter())
        if importer.preview and not done.isActive():
            done.start()

    timer, done = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer), QTimer(interval=200)
    timer.timeout.connect(tick)
    done.timeout.connect(lambda: app.exit(0))
    importer.failed.connect(lambda _reason: app.exit(1))
    timer.start()
    importer.open(path, None, preview=True)
    if app.exec():
        sys.exit(f"{path.name} was not read")
    stall = max(later - earlier for earlier, later in pairwise(ticks))
    print(f"{'':13} in the window: longest stall {1000 * stall:.0f} ms, peak {peak_megabytes():.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=11_000)
    parser.add_argument("--step", nargs=2, help=argparse.SUPPRESS)  # each in a process of its own
    args = parser.parse_args()
    if args.step:
        steps = {
            "write": lambda folder: write_files(args.rows, folder),
            "import": measure_import,
            "window": measure_window,
        }
        steps[args.step[0]](Path(args.step[1]))
        return
    with tempfile.TemporaryDirectory() as folder:
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "QUAYPLAN_HOME": folder}
        files = [
            str(Path(folder, name)) for name in ("calls.xlsx", "calls.csv", "calls.html", "no-berths.csv")
        ]
        for step in [("write", folder), *((step, file) for file in files for step in ("import", "window"))]:
            command = [sys.executable, __file__, "--rows", str(args.rows), "--step", *step]
            subprocess.run(command, check=True, env=environment)


if __name__ == "__main__":
    main()
