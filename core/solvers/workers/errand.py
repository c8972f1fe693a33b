"""One long job that reports as it goes, can be told things, and can be ended at any moment."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from quayplan.core.solvers.workers.messages import Line, Note, Order
from quayplan.core.solvers.workers.process import PULSE_SECONDS, Worker, WorkerLost


class Errand:
    """Use it in a `with`, at whose end the worker is killed if it is still busy.

    Where no process can be started, the errand runs on a thread, and is only asked to end.
    """

    def __init__(self, function: Callable[[Any, Line], Any], argument: object) -> None:
        self._worker = Worker.take()
        self._messages: queue.SimpleQueue[Note | tuple[Any, Exception | None]] = queue.SimpleQueue()
        self._line = Line(self._messages.put)
        self._is_done = False
        self._has_begun = threading.Event()
        order = Order(function, argument)
        threading.Thread(target=self._run, args=(order,), name="quayplan-errand", daemon=True).start()

    def __enter__(self) -> Errand:
        return self

    def __exit__(self, *_error: object) -> None:
        self._line.closed.set()
        if self._worker:
            self._worker.lost |= not self._is_done
            self._worker.give_back()

    def tell(self, content: object) -> None:
        """Give the errand something to find as the `latest`."""
        self._line.told.append(content)

    def reports(self) -> list[Any]:
        """What has come, after waiting a moment for it. The last report of all is the function's result.

        Raises the function's error, or `WorkerLost`.
        """
        if self._worker and self._has_begun.is_set() and (told := self._line.latest()) is not None:
            self._worker.send(Note(told))
        messages = []
        with suppress(queue.Empty):
            messages.append(self._messages.get(timeout=PULSE_SECONDS))
        messages += [self._messages.get() for _waiting in range(self._messages.qsize())]
        contents = []
        for message in messages:
            if isinstance(message, Note):
                contents.append(message.content)
                continue
            self._is_done = True
            result, error = message
            if error:
                raise error
            contents.append(result)
        return contents

    def _run(self, order: Order) -> None:
        try:
            if self._worker is None:
                self._messages.put((order.function(order.argument, self._line), None))
            else:
                self._relay(self._worker, order)
        except Exception as error:
            self._messages.put((None, error))

    def _relay(self, worker: Worker, order: Order) -> None:
        while not worker.ready.wait(PULSE_SECONDS):
            if worker.lost:
                raise WorkerLost
        worker.send(order)
        self._has_begun.set()
        while isinstance(message := worker.receive(), Note):
            self._messages.put(message)
        self._messages.put(message)
