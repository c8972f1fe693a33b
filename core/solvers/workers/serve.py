"""The life of a worker process: load the solver, then answer jobs until the input closes."""

import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO, NoReturn

from quayplan.core.solvers.workers.messages import CANCEL, Line, Note, Order


def serve() -> NoReturn:
    """A job is (function, pickled shared object or None for the last, argument), or an errand's `Order`.

    Either gets (result, error).
    """
    incoming, outgoing = _pipes()
    import quayplan.core.solvers.lp  # noqa: F401  # numpy and HiGHS are loaded before it says that it is ready

    def send(message: object) -> None:
        pickle.dump(message, outgoing, pickle.HIGHEST_PROTOCOL)
        outgoing.flush()

    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    line = Line(send)
    shared = None
    threading.Thread(target=_listen, args=(incoming, jobs, line), daemon=True).start()
    send("ready")
    while True:
        job = jobs.get()
        answer: tuple[object, Exception | None]
        try:
            if isinstance(job, Order):
                answer = job.function(job.argument, line), None
            else:
                function, new, argument = job
                shared = shared if new is None else pickle.loads(new)
                answer = function(shared, argument, line.is_closed), None
        except Exception as error:
            answer = None, error
        send(answer)


def _pipes() -> tuple[BinaryIO, BinaryIO]:
    """By number, since a windowed build has no `sys.stdin`. Whatever a library prints goes nowhere."""
    incoming, outgoing = os.dup(0), os.dup(1)
    if sys.platform == "win32":
        import msvcrt

        for pipe in (incoming, outgoing):
            msvcrt.setmode(pipe, os.O_BINARY)
    # On Windows a library that is loaded while a read waits on standard input can hang.
    for number in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), number)
    return os.fdopen(incoming, "rb"), os.fdopen(outgoing, "wb")


def _listen(incoming: BinaryIO, jobs: "queue.SimpleQueue[Any]", line: Line) -> None:
    try:
        while True:
            message = pickle.load(incoming)
            if isinstance(message, Note):
                line.told.append(message.content)
            elif message == CANCEL:
                line.closed.set()
            else:
                line.closed.clear()
                line.told.clear()
                jobs.put(message)
    finally:
        os._exit(0)


if __name__ == "__main__":
    serve()
