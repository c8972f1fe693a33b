"""Jobs that a worker process can import."""

import os
import time

from quayplan.core.solvers.lp import Interrupted


def added(shared, job, _must_end):
    return shared + job, os.getpid()


def fails(_shared, message, _must_end):
    raise ArithmeticError(message)


def ends_the_worker(caller, job, _must_end):
    if os.getpid() != caller:
        os._exit(1)
    return job


def waits_for_the_end(_shared, _job, must_end):
    while not must_end():
        time.sleep(0.01)
    raise Interrupted


def echoes(word, line):
    while (told := line.latest()) is None:
        time.sleep(0.01)
    return word, told


def is_deaf(_nothing, line):
    line.report(os.getpid())
    time.sleep(3600)


def dies(_nothing, _line):
    os._exit(1)
