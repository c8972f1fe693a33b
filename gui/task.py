"""Work on a background thread, with batched progress and Stop."""

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, ClassVar
from weakref import WeakSet

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from quayplan.core.errors import QuayplanError

Work = Callable[[Callable[[Any], None], Callable[[], bool]], Any]  # work(report, should_stop)
_POLL_MS, _REPORT_SECONDS = 8, 0.05
# Seconds since the last poll that mean the window is drawing. After longer, it is waiting for something.
# They are timed with `perf_counter`, since on Windows `monotonic` ticks only every 15.6 ms.
_DRAWING = (0.012, 0.25)


class Task(QObject):
    """Runs one piece of work at a time. The worker never touches Qt: a timer collects what it leaves.

    A `QuayplanError` arrives as `failed`. Any other error is raised again on the window's thread.
    """

    progressed = Signal(list)  # everything reported since the last time
    succeeded = Signal(object)  # also after `stop`, with whatever the work then returns
    failed = Signal(str)
    running_changed = Signal(bool)

    _all: ClassVar[WeakSet["_Job"]] = WeakSet()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._timer = QTimer(self, interval=_POLL_MS, timerType=Qt.TimerType.PreciseTimer)
        self._next_report = 0.0
        self._timer.timeout.connect(self._collect)

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(self, work: Work) -> None:
        """Any work still running is cancelled."""
        if self._job:
            self._job.stopping.set()
        self._job = _Job(work)
        Task._all.add(self._job)
        self._job.start()
        self._timer.start()
        self.running_changed.emit(True)

    def stop(self) -> None:
        """Ask the work to end early. Its result still arrives."""
        if self._job:
            self._job.stopping.set()

    def cancel(self) -> None:
        """Stop the work and drop its result."""
        if self._job:
            self.stop()
            self._finish()

    @classmethod
    def shut_down(cls) -> None:
        """Stop all work, drop its results and wait for it. Call this before a window goes."""
        jobs = list(cls._all)
        for job in jobs:
            job.dropped = True
            job.stopping.set()
        for job in jobs:
            job.join()

    def _finish(self) -> None:
        self._job = None
        self._timer.stop()
        self.running_changed.emit(False)

    def _collect(self) -> None:
        job = self._job
        if job is None:
            return
        if job.dropped:
            self._finish()
            return
        job.polled, ended = time.perf_counter(), not job.is_alive()
        if not ended and job.polled < self._next_report:
            return
        self._next_report = job.polled + _REPORT_SECONDS
        if reports := [job.reports.popleft() for _ in range(len(job.reports))]:
            self.progressed.emit(reports)
        if not ended or job is not self._job:
            return
        self._finish()
        if isinstance(job.error, QuayplanError):
            self.failed.emit(str(job.error))
        elif job.error:
            raise job.error
        else:
            self.succeeded.emit(job.result)


class _Job(threading.Thread):
    def __init__(self, work: Work) -> None:
        super().__init__(name="quayplan-task")
        self._work = work
        self.stopping = threading.Event()
        self.reports: deque[Any] = deque()
        self.result: Any = None
        self.error: Exception | None = None
        self.dropped = False
        self.polled = time.perf_counter()

    def _should_stop(self) -> bool:
        """Also gives way to the window. Drawing must win the GIL back after every call into Qt, and against
        two solver threads that makes it several times as slow.
        """
        while not self.stopping.is_set() and _DRAWING[0] < time.perf_counter() - self.polled < _DRAWING[1]:
            time.sleep(0.003)
        return self.stopping.is_set()

    def run(self) -> None:
        try:
            self.result = self._work(self.reports.append, self._should_stop)
        except Exception as error:
            self.error = error
