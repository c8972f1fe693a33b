"""How long the schedule editor holds the window for each action, with ten years of calls.

python benchmarks/schedule_table.py [--calls N]
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.project.place_edits import change_berth
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.schedule.page import SchedulePage
from quayplan.gui.task import Task
from quayplan.gui.theme import apply_theme


def long_schedule(count: int) -> Schedule:
    """A call every eight hours at three berths. One in five overstays into the next at its berth."""
    calls = []
    for n in range(count):
        arrival = datetime(2016, 1, 4) + timedelta(hours=8 * n)
        departure = arrival + timedelta(hours=26 if n % 5 == 0 else 20)
        call = Call(f"Vessel {n % 400}", f"T{n % 3 + 1}", arrival, departure, 300 + n % 700, 900 - n % 500)
        calls.append(replace(call, voyage=f"V{n:05}"))
    return Schedule(tuple(calls))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=11_000)
    schedule = long_schedule(parser.parse_args().calls)
    app = QApplication([])
    apply_theme(app, "light")
    document = Document(Project(starter_terminal(schedule), schedule))
    page = SchedulePage(document)
    page.resize(1366, 640)
    table, model = page.table, page.table.rows

    def type_count() -> None:
        model.setData(model.index(model.rowCount() // 2, model.column_of("discharge")), "777")

    actions: dict[str, Callable[[], object]] = {
        "show the page": page.show,
        "scroll to the end": table.scrollToBottom,
        "select a call": lambda: document.select_call(len(schedule.calls) // 2),
        "type a count": type_count,
        "undo": document.undo_stack.undo,
        "delete a call": table.delete,
        "sort by vessel": lambda: table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder),
        "filter": lambda: page.tools.search.setText("t2 2019"),
        "clear the filter": page.tools.clear_filter,
        "rename a berth": lambda: document.edit("Rename", change_berth(document.project, 0, name="North")),
        "select all": table.selectAll,
        "copy all": table.copy,
    }
    print(f"{len(schedule.calls):,} calls; milliseconds of the window's thread, drawing included")
    for name, action in actions.items():
        began = time.thread_time()
        action()
        app.processEvents()
        print(f"{name:20}{1000 * (time.thread_time() - began):6.0f}")
        while any(task.running for task in page.findChildren(Task)):
            time.sleep(0.02)
            app.processEvents()


if __name__ == "__main__":
    main()
