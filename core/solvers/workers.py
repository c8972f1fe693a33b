"""The second core. HiGHS lets go of the GIL while it solves, so threads are enough."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

T = TypeVar("T")
PULSE_SECONDS = 0.2

_libraries = cache(ThreadpoolController)


def in_parallel(jobs: Iterable[Callable[[], T]], threads: int, pulse: Callable[[], None]) -> Iterator[T]:
    """Each job's result, in the jobs' order. `pulse` is called a few times a second while waiting."""
    pool = ThreadPoolExecutor(threads, "quayplan-solver")
    # Our matrices are small, and numpy's own threads would only spin on the cores that we need.
    blas = _libraries().limit(limits=1, user_api="blas")
    try:
        futures: list[Future[T]] = [pool.submit(job) for job in jobs]
        while futures:
            while not wait(futures[:1], PULSE_SECONDS).done:
                pulse()
            pulse()
            yield futures.pop(0).result()
    finally:
        pool.shutdown(cancel_futures=True)
        blas.restore_original_limits()
