"""A worker process, seen from the program that started it.

`multiprocessing` would import the caller's main module again in each worker, which runs any script that lacks
a `__main__` guard twice. So a worker is a plain subprocess, with pickles over its own two pipes.
"""

from __future__ import annotations

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from quayplan.core.solvers.workers.serve import serve

WORKER_FLAG = "--solver-worker"
PULSE_SECONDS = 0.05  # between two looks at whether a run must end, while waiting for a worker
_NO_BUSY_CURSOR = 0x80  # STARTF_FORCEOFFFEEDBACK, which Python names from 3.13

_executable_serves = False
_idle: list[Worker] = []  # kept for the next run: starting one takes longer than a small plan
_lock = threading.Lock()


class WorkerLost(Exception):
    """The process has gone. Its job can be done elsewhere."""


def serve_if_asked() -> None:
    """The first call of a packaged executable, which is its own worker. As a worker it never returns."""
    global _executable_serves
    _executable_serves = True
    if sys.argv[1:] == [WORKER_FLAG]:
        serve()


class Worker:
    """One job at a time. It ends by itself when its input closes, as it does however the program ends."""

    def __init__(self, command: list[str]) -> None:
        options: dict[str, Any] = {"process_group": 0}  # Ctrl+C is for the program alone
        if sys.platform == "win32":
            options = {
                "creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP,
                "startupinfo": subprocess.STARTUPINFO(dwFlags=_NO_BUSY_CURSOR),
            }
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        if command[-1] != WORKER_FLAG:
            environment["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment, **options
        )
        self._writing, self._parent = threading.Lock(), os.getpid()
        self.ready = threading.Event()  # it has loaded its libraries
        self.lost = False
        threading.Thread(target=self._await_greeting, name="quayplan-worker", daemon=True).start()

    @staticmethod
    def take() -> Worker | None:
        """An idle worker or a new one. None where no process can be started."""
        with _lock:
            while _idle:
                if (worker := _idle.pop())._parent == os.getpid() and worker._process.poll() is None:
                    return worker
        if _executable_serves:
            command = [sys.executable, WORKER_FLAG]
        elif not getattr(sys, "frozen", False) and Path(sys.executable or "").name.lower().startswith(
            "python"
        ):
            command = [sys.executable, "-P", "-m", "quayplan.core.solvers.workers.serve"]
        else:
            return None  # inside another program, which would take our arguments for its own
        try:
            return Worker(command)
        except OSError:
            return None

    def give_back(self) -> None:
        """Keep it for a later run."""
        if self.lost:
            self.end()
        else:
            with _lock:
                _idle.append(self)

    def send(self, message: object) -> None:
        """Any thread may send."""
        assert self._process.stdin
        try:
            with self._writing:
                pickle.dump(message, self._process.stdin, pickle.HIGHEST_PROTOCOL)
                self._process.stdin.flush()
        except (OSError, ValueError) as error:
            self.lost = True
            raise WorkerLost from error

    def receive(self) -> Any:
        """Wait for its next message."""
        assert self._process.stdout
        try:
            return pickle.load(self._process.stdout)
        except Exception as error:  # a pickle that is cut short can raise anything
            self.lost = True
            raise WorkerLost from error

    def end(self) -> None:
        """End the process, whatever it is doing."""
        self.lost = True
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _await_greeting(self) -> None:
        with suppress(WorkerLost):
            self.receive()
            self.ready.set()


@atexit.register
def _end_idle() -> None:
    for worker in _idle:
        if worker._parent == os.getpid():
            worker.end()
