import os
import threading
import time

import pytest

from quayplan.core.solvers.lp import Interrupted
from quayplan.core.solvers.workers.pool import Pool
from quayplan.core.solvers.workers.process import Worker
from worker_jobs import added, ends_the_worker, fails, waits_for_the_end


@pytest.fixture
def stop():
    return threading.Event()


@pytest.fixture
def pool(stop):
    """Its one free lane is a worker process that is ready."""
    worker = Worker.take()
    assert worker.ready.wait(120)
    worker.give_back()
    with Pool(2, stop.is_set, lambda: None) as pool:
        pool.leave_one_core()
        yield pool


def test_jobs_run_in_another_process_and_come_back_in_order(pool):
    sums, processes = zip(*pool.map(added, 100, range(5)), strict=True)
    assert sums == (100, 101, 102, 103, 104)
    assert os.getpid() not in processes
    assert next(pool.map(added, 200, [1]))[0] == 201


def test_an_error_in_a_worker_is_raised_in_the_caller(pool):
    with pytest.raises(ArithmeticError, match="no luck"):
        next(pool.map(fails, None, ["no luck"]))
    assert next(pool.map(added, 1, [1]))[0] == 2


def test_the_job_of_a_worker_that_dies_is_done_here(pool):
    assert list(pool.map(ends_the_worker, os.getpid(), [1, 2])) == [1, 2]


def test_stop_ends_the_wait_for_a_job(pool, stop):
    future = pool.submit(waits_for_the_end, None, None)
    while not future.running():
        time.sleep(0.01)
    stop.set()
    with pytest.raises(Interrupted):
        pool.result(future)


def test_with_no_process_to_be_had_jobs_run_on_threads(monkeypatch):
    monkeypatch.setattr(Worker, "take", lambda: None)
    with Pool(2, bool, lambda: None) as pool:
        assert list(pool.map(added, 1, [1, 2])) == [(2, os.getpid()), (3, os.getpid())]
