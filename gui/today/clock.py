"""What time it is for a project. Call it as `clock.now()`, so that a test can set the time."""

from datetime import datetime

from quayplan.core.model.schedule import Schedule


def now() -> datetime:
    """The computer's time, to the minute."""
    return datetime.now().replace(second=0, microsecond=0)


def is_running(schedule: Schedule) -> bool:
    """Whether the schedule's first ship has come, and its last has not left."""
    time = now()
    calls = schedule.calls
    return any(call.arrival <= time for call in calls) and any(call.departure > time for call in calls)


def time_of(schedule: Schedule) -> datetime | None:
    """Now, while the schedule is running. Otherwise when it was downloaded, as far as its file shows that."""
    if is_running(schedule):
        return now()
    reported = (time for call in schedule.calls for time in (call.work_start, call.work_end) if time)
    return schedule.downloaded or max(reported, default=None)
