"""What time it is for a project. Call it as `clock.now()`, so that a test can set the time."""

from datetime import datetime

from quayplan.core.model.schedule import Schedule


def now() -> datetime:
    """The computer's time, to the minute."""
    return datetime.now().replace(second=0, microsecond=0)


def is_running(schedule: Schedule) -> bool:
    """Whether the schedule's first ship has come, and its last has not left."""
    time = now()
    return any(call.arrival <= time for call in schedule.calls) and not is_over(schedule)


def is_over(schedule: Schedule) -> bool:
    """Whether every ship has left."""
    time = now()
    return all(call.departure <= time for call in schedule.calls)


def time_of(schedule: Schedule) -> datetime | None:
    """Now, unless the schedule is over. Then it is when it was downloaded, as far as its file shows that."""
    if not is_over(schedule):
        return now()
    reported = (time for call in schedule.calls for time in (call.work_start, call.work_end) if time)
    return schedule.downloaded or max(reported, default=None)
