"""Jobs on all cores, with results that do not depend on where each ran."""

from __future__ import annotations

import os
import pickle
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from quayplan.core.solvers.lp import Interrupted, MustEnd
from quayplan.core.solvers.workers.messages import CANCEL
from quayplan.core.solvers.workers.process import PULSE_SECONDS, Worker, WorkerLost

Shared = TypeVar("Shared")
Job = TypeVar("Job")
Result = TypeVar("Result")
Task = Callable[[Shared, Job, MustEnd], Result]
_MOST_CORES = 12  # a week's generation has no more children than this
_PATIENCE = 0.2  # seconds for a worker to drop a cancelled job

_libraries = cache(ThreadpoolController)


def cores() -> int:
    """How many jobs can run at once here."""
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(found or 1, _MOST_CORES)


class _Lane:
    """One core's jobs. Until its worker is ready, or if it has none, they run on a thread of this process."""

    def __init__(self, worker: Worker | None) -> None:
        self.worker, self.busy = worker, False
        self._known: bytes | None = None  # the shared object that the worker holds

    def run(
        self, function: Task[Shared, Job, Result], shared: Shared, packed: bytes, job: Job, must_end: MustEnd
    ) -> Result:
        if must_end():
            raise Interrupted
        if (worker := self.worker) and worker.ready.is_set() and not worker.lost:
            self.busy = True
            try:
                worker.send((function, None if packed is self._known else packed, job))
                self._known = packed
                result, error = worker.receive()
            except WorkerLost:
                return function(shared, job, must_end)
            finally:
                self.busy = False
            if error:
                raise error
            return result
        return function(shared, job, must_end)


class Pool:
    """Use it in a `with`. `pulse` is called many times a second while waiting, on the caller's thread."""

    def __init__(
        self, size: int, must_end: MustEnd, pulse: Callable[[], None], *, processes: bool = True
    ) -> None:
        self._must_end, self._pulse, self._closed = must_end, pulse, threading.Event()
        self._lanes = [_Lane(Worker.take() if k and processes else None) for k in range(size)]
        self._free: queue.SimpleQueue[_Lane] = queue.SimpleQueue()
        for lane in self._lanes:
            self._free.put(lane)
        self._threads = ThreadPoolExecutor(size, "quayplan-solver")
        self._pending: list[Future] = []
        self._packed: list[tuple[object, bytes]] = []

    def __enter__(self) -> Pool:
        # Our matrices are small, and numpy's own threads would only spin on the cores that we need.
        self._blas = _libraries().limit(limits=1, user_api="blas")
        return self

    def __exit__(self, *_error: object) -> None:
        self._closed.set()
        workers = [(lane, lane.worker) for lane in self._lanes if lane.worker]
        for lane, worker in workers:
            with suppress(WorkerLost):
                if lane.busy:
                    worker.send(CANCEL)
        self._threads.shutdown(wait=False, cancel_futures=True)
        wait([future for future in self._pending if not future.cancelled()], _PATIENCE)
        for lane, worker in workers:
            worker.lost |= lane.busy
            worker.give_back()
        self._blas.restore_original_limits()

    def leave_one_core(self) -> None:
        """From now on, while no job is running: the caller has work of its own for this process's core."""
        lanes = [self._free.get() for _lane in self._lanes]
        for lane in self._lanes[1:] or lanes:
            self._free.put(lane)

    def submit(self, function: Task[Shared, Job, Result], shared: Shared, job: Job) -> Future[Result]:
        """Start `function(shared, job, must_end)` when a core is free. A worker is sent `shared` once."""
        packed = self._pack(shared)

        def run() -> Result:
            lane = self._free.get()
            try:
                return lane.run(
                    function, shared, packed, job, lambda: self._closed.is_set() or self._must_end()
                )
            finally:
                self._free.put(lane)

        self._pending = [future for future in self._pending if not future.done()]
        self._pending.append(future := self._threads.submit(run))
        return future

    def result(self, future: Future[Result]) -> Result:
        """Wait for a job. Raises `Interrupted` as soon as the run must end."""
        while not wait([future], PULSE_SECONDS).done:
            self._pulse()
            if self._must_end():
                raise Interrupted
        self._pulse()
        return future.result()

    def map(
        self, function: Task[Shared, Job, Result], shared: Shared, jobs: Iterable[Job]
    ) -> Iterator[Result]:
        """Each job's result, in the jobs' order."""
        return map(self.result, [self.submit(function, shared, job) for job in jobs])

    def _pack(self, shared: object) -> bytes:
        """Pickled before its first job starts, since a job fills the object's caches."""
        for known, packed in self._packed:
            if known is shared:
                return packed
        needed = any(lane.worker for lane in self._lanes)
        self._packed.append((shared, pickle.dumps(shared, pickle.HIGHEST_PROTOCOL) if needed else b""))
        return self._packed[-1][1]
