import threading

from quayplan.gui import task
from quayplan.gui.task import Task


class WindowsClock:
    """`monotonic` has just ticked whenever it is read, though only a millisecond has passed."""

    def __init__(self):
        self.readings, self.sleeps = 0, 0

    def monotonic(self):
        self.readings += 1
        return self.readings * 0.0156

    def perf_counter(self):
        self.readings += 1
        return self.readings * 0.001

    def sleep(self, _seconds):
        self.sleeps += 1


def asked_once(monkeypatch, qtbot, readings_since_the_poll):
    clock, asked, worker = WindowsClock(), threading.Event(), Task()
    monkeypatch.setattr(task, "time", clock)

    def work(_report, should_stop):
        clock.readings += readings_since_the_poll
        should_stop()
        asked.set()

    with qtbot.waitSignal(worker.succeeded):
        worker.start(work)
        assert asked.wait(30)
    return clock.sleeps


def test_a_tick_of_the_coarse_clock_does_not_hold_the_work_up(monkeypatch, qtbot):
    assert asked_once(monkeypatch, qtbot, 0) == 0


def test_the_work_gives_way_to_a_window_that_is_drawing(monkeypatch, qtbot):
    assert asked_once(monkeypatch, qtbot, 20) > 0
