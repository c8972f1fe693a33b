"""The life of a worker process: load the solver, then answer jobs until the input closes."""

import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO, NoReturn

CANCEL = "cancel"  # the message that ends the job under way


def serve() -> NoReturn:
    """A job is (function, pickled shared object or None for the last, argument). It gets (result, error)."""
    incoming, outgoing = _pipes()
    import quayplan.core.solvers.lp  # noqa: F401  # numpy and HiGHS are loaded before it says that it is ready

    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    cancelled, shared = threading.Event(), None
    threading.Thread(target=_listen, args=(incoming, jobs, cancelled), daemon=True).start()
    answer: object = "ready"
    while True:
        pickle.dump(answer, outgoing, pickle.HIGHEST_PROTOCOL)
        outgoing.flush()
        function, new, argument = jobs.get()
        shared = shared if new is None else pickle.loads(new)
        try:
            answer = function(shared, argument, cancelled.is_set), None
        except Exception as error:
            answer = None, error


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


def _listen(incoming: BinaryIO, jobs: "queue.SimpleQueue[Any]", cancelled: threading.Event) -> None:
    try:
        while True:
            if (message := pickle.load(incoming)) == CANCEL:
                cancelled.set()
            else:
                cancelled.clear()
                jobs.put(message)
    finally:
        os._exit(0)


if __name__ == "__main__":
    serve()
